//! Decides whether a model is consistent: the sieve clears what it can, and a strategy's rules
//! derive the violations.

mod closure;
mod condensed;
mod extremes;
mod inputs;
mod sieve;
mod strategy;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod written;

pub(crate) use closure::too_many_for;
pub(crate) use sieve::Sifted;
pub use strategy::Strategy;

use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::stats::Stopwatch;
use crate::model::Model;
use crate::reason::network::Network;
use crate::reason::solver::Budget;
use crate::store::Store;
use crate::store::ids::Entity;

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
    let sifted = Sifted::of(store, model, || Budget::new(budget), watch)?;
    let (mut violations, tuples) = match strategy {
        Strategy::Axioms => closure::by_axioms(store, model, &sifted.network)?,
        Strategy::Endpoints => closure::by_endpoints(store, model, &sifted.network)?,
        Strategy::Condensed => (sifted.violations(store, model).all, 0),
    };
    // No closure can decide what lies outside the paper's fragment.
    if strategy != Strategy::Condensed && !sifted.refuted.is_empty() {
        violations.extend(sifted.violations(store, model).refutations);
    }
    let mut involved = Bits::default();
    if !violations.is_empty() {
        let mut groups = sifted.groups(model);
        let at_fault: Bits = violations.iter().map(|(_, x)| groups.root(x.0)).collect();
        involved.extend(model.all_entities().map(|x| x.0).filter(|&x| at_fault.contains(groups.root(x))));
    }
    let stage = if strategy == Strategy::Condensed { "violations" } else { "closure and violations" };
    watch.lap(stage, tuples + violations.len());
    Ok(Decision { network: sifted.network, violations, involved, is_undecided: sifted.is_undecided })
}
