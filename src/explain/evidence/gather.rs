//! Runs the searches over some statements, the plainest first.

use super::found::{Found, Step, Tightness, Trace};
use super::{chains, own};
use crate::base::error::Error;
use crate::reason::network::{self, Network};
use crate::reason::solver::{Budget, Outcome, Partition, System};

#[derive(Default)]
pub(super) struct Traces {
    pub conflicts: Vec<Trace>,
    /// Whether a search ran out of budget on what the conflicts leave.
    pub is_undecided: bool,
}

pub(super) fn gather(found: Found<'_>) -> Result<Traces, Error> {
    gather_within(found, None)
}

/// Without a budget to share, each search gets the context's.
pub(super) fn gather_within(mut found: Found<'_>, shared_budget: Option<&Budget>) -> Result<Traces, Error> {
    let (model, budget) = (found.model, found.context.budget);
    let network = Network::with_causes(model);
    own::take_conflicts(&network, &mut found);
    chains::cycles(&network, &mut found);
    for clock in network::clocks(model) {
        chains::dates(&network, clock, &mut found);
    }
    while own::take_conflicts(&network, &mut found) {}

    let mut is_undecided = false;
    if let Some(partition) = Partition::if_hard(model, &network) {
        for &part in &partition.hard {
            while !found.is_full() {
                let mut system =
                    System::of_parts(model, &network, (&partition, &[part]), |cause| found.is_live(cause));
                match system.solve(shared_budget.unwrap_or(&Budget::new(budget)))? {
                    Outcome::Fails(conflicts) => {
                        for conflict in conflicts {
                            found.take(conflict);
                        }
                    }
                    Outcome::FailsSomewhere(causes) => {
                        found.record(causes.into_iter().map(Step::from).collect(), Tightness::Loose)
                    }
                    outcome => {
                        is_undecided |= matches!(outcome, Outcome::Undecided);
                        break;
                    }
                }
            }
        }
    }
    Ok(Traces { conflicts: found.conflicts, is_undecided })
}
