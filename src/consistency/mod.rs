//! Decides whether a model is consistent, and if not, which entities to look at.

mod closure;
mod condensed;
pub(crate) mod own;

use std::fmt;
use std::str::FromStr;

use crate::collections::Bits;
use crate::constraints::{Budget, Outcome, Partition, System};
use crate::error::{Error, ErrorKind};
use crate::graph::Store;
use crate::ids::Cause;
use crate::model::Model;
use crate::network::Network;
use crate::stats::Stopwatch;

/// How the order of endpoints is evaluated. All strategies give the same findings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's tables, a rule an axiom, with the full closure. For small inputs.
    Axioms,
    /// The closure of the order of endpoints, in pure Datalog. For small inputs.
    Endpoints,
    /// Components and bounds in one linear pass.
    #[default]
    Condensed,
}

impl Strategy {
    /// Every strategy.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        [Self::Axioms, Self::Endpoints, Self::Condensed].into_iter()
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Axioms => "axioms",
            Self::Endpoints => "endpoints",
            Self::Condensed => "condensed",
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown =
            || Error::new(ErrorKind::Usage, format!("`{name}` is none of axioms, endpoints and condensed"));
        Self::all().find(|strategy| strategy.name() == name).ok_or_else(unknown)
    }
}

pub(crate) struct Decision {
    pub network: Network,
    /// Every contradiction lies among the statements that mention these entities.
    pub suspects: Bits,
    /// Whether a search ran out of budget on a part that holds no suspect.
    pub is_undecided: bool,
}

/// `budget` gives the budget for each part that needs a search.
pub(crate) fn decide<B: std::borrow::Borrow<Budget>>(
    store: &Store,
    model: &Model,
    strategy: Strategy,
    budget: impl Fn() -> B,
    watch: &mut Stopwatch,
) -> Result<Decision, Error> {
    let network = Network::compact(model);
    watch.lap("types, endpoints and order", network.tuples);
    let (mut suspects, tuples) = match strategy {
        Strategy::Axioms => closure::by_axioms(model, &network)?,
        Strategy::Endpoints => closure::by_endpoints(model, &network)?,
        Strategy::Condensed => condensed::suspects(model, &network),
    };
    suspects.extend(own::suspects(store, model));
    watch.lap(
        if strategy == Strategy::Condensed { "components and violations" } else { "closure and violations" },
        tuples,
    );

    let mut is_undecided = false;
    if let Some(partition) = Partition::if_hard(model, &network) {
        let suspect_entities = model.all_entities().filter(|entity| suspects.contains(entity.0));
        let troubled: Bits =
            suspect_entities.map(|entity| partition.part_of(network.point(entity.end()))).collect();
        let mut failed = Bits::default();
        for &part in &partition.hard {
            let system = || System::of_parts(model, &network, (&partition, &[part]), |_: Cause| true);
            match if troubled.contains(part) { None } else { Some(system().solve(budget().borrow())?) } {
                Some(Outcome::Holds) => {}
                Some(Outcome::Undecided) => is_undecided = true,
                _ => drop(failed.insert(part)),
            }
        }
        suspects.extend(network.entities_at(|point| failed.contains(partition.part_of(point))));
        watch.lap("durations and disjunction", network.lengths.len() + network.disjunctions.len());
    }
    Ok(Decision { network, suspects, is_undecided })
}
