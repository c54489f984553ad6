//! Decides whether a model is consistent: the sieve clears what it can, and a strategy's rules
//! derive the violations.

mod closure;
mod condensed;
mod extremes;
mod inputs;
mod sieve;
mod strategy;
pub(crate) mod written;

pub(crate) use closure::too_many_for;
pub(crate) use sieve::Residue;
pub use strategy::Strategy;

use crate::code::Code;
use crate::collections::Bits;
use crate::constraints::Budget;
use crate::error::Error;
use crate::graph::Store;
use crate::ids::Entity;
use crate::model::Model;
use crate::network::Network;
use crate::stats::Stopwatch;

pub(crate) struct Decision {
    pub network: Network,
    /// The code and focus of each violation. The model is consistent if there is none.
    pub violations: Vec<(Code, Entity)>,
    /// The evidence of the violations lies among the statements that mention these entities.
    pub involved: Bits,
    /// Whether a search ran out of budget on a part that is otherwise clear.
    pub is_undecided: bool,
}

pub(crate) fn decide(
    store: &Store,
    model: &Model,
    strategy: Strategy,
    budget: u64,
    watch: &mut Stopwatch,
) -> Result<Decision, Error> {
    let residue = Residue::of(store, model, || Budget::new(budget), watch)?;
    let (mut violations, tuples) = match strategy {
        Strategy::Axioms => closure::by_axioms(store, model, &residue.network)?,
        Strategy::Endpoints => closure::by_endpoints(store, model, &residue.network)?,
        Strategy::Condensed => (residue.violations(store, model).all, 0),
    };
    // No closure can decide what lies outside the paper's fragment.
    if strategy != Strategy::Condensed && !residue.refuted.is_empty() {
        violations.extend(residue.violations(store, model).refutations);
    }
    let mut involved = Bits::default();
    if !violations.is_empty() {
        let mut groups = residue.groups(model);
        let at_fault: Bits = violations.iter().map(|(_, x)| groups.root(x.0)).collect();
        involved.extend(model.all_entities().map(|x| x.0).filter(|&x| at_fault.contains(groups.root(x))));
    }
    let stage = if strategy == Strategy::Condensed { "violations" } else { "closure and violations" };
    watch.lap(stage, tuples + violations.len());
    Ok(Decision { network: residue.network, violations, involved, is_undecided: residue.is_undecided })
}
