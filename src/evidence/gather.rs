//! Runs the hunts over some statements, the plainest first.

use super::ledger::{Conflict, Ledger, Shape, Step};
use super::{hunts, own};
use crate::constraints::{Budget, Outcome, Partition, System};
use crate::error::Error;
use crate::network::{self, Network};

#[derive(Default)]
pub(crate) struct Explanation {
    pub conflicts: Vec<Conflict>,
    /// Whether a search ran out of budget on what the conflicts leave.
    pub is_undecided: bool,
}

pub(super) fn gather(ledger: Ledger<'_>) -> Result<Explanation, Error> {
    gather_within(ledger, None)
}

/// Without a budget to share, each search gets the checker's.
pub(super) fn gather_within(
    mut ledger: Ledger<'_>,
    shared_budget: Option<&Budget>,
) -> Result<Explanation, Error> {
    let (model, budget) = (ledger.model, ledger.checker.budget);
    let network = Network::with_causes(model);
    own::two_date_times(&mut ledger);
    own::both_kinds(&network, &mut ledger);
    own::reversed(&mut ledger);
    hunts::cycles(&network, &mut ledger);
    for clock in network::clocks(model) {
        hunts::dates(&network, clock, &mut ledger);
    }
    while own::reversed(&mut ledger) {}

    let mut is_undecided = false;
    if let Some(partition) = Partition::if_hard(model, &network) {
        for &part in &partition.hard {
            while !ledger.is_full() {
                let mut system =
                    System::of_parts(model, &network, (&partition, &[part]), |cause| ledger.is_live(cause));
                match system.solve(shared_budget.unwrap_or(&Budget::new(budget)))? {
                    Outcome::Fails(conflicts) => {
                        conflicts.into_iter().for_each(|conflict| ledger.take(conflict))
                    }
                    Outcome::FailsSomewhere(causes) => {
                        ledger.record(causes.into_iter().map(Step::from).collect(), Shape::Loose)
                    }
                    outcome => {
                        is_undecided |= matches!(outcome, Outcome::Undecided);
                        break;
                    }
                }
            }
        }
    }
    Ok(Explanation { conflicts: ledger.conflicts, is_undecided })
}
