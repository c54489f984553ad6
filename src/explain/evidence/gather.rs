//! Runs the hunts over some statements, the plainest first.

use super::found::{Conflict, Found, Step, Tightness};
use super::{chains, own};
use crate::base::error::Error;
use crate::reason::network::{self, Network};
use crate::reason::solver::{Budget, Outcome, Partition, System};

#[derive(Default)]
pub(crate) struct Explanation {
    pub conflicts: Vec<Conflict>,
    /// Whether a search ran out of budget on what the conflicts leave.
    pub is_undecided: bool,
}

pub(super) fn gather(found_so_far: Found<'_>) -> Result<Explanation, Error> {
    gather_within(found_so_far, None)
}

/// Without a budget to share, each search gets the checker's.
pub(super) fn gather_within(
    mut found_so_far: Found<'_>,
    shared_budget: Option<&Budget>,
) -> Result<Explanation, Error> {
    let (model, budget) = (found_so_far.model, found_so_far.context.budget);
    let network = Network::with_causes(model);
    own::two_date_times(&mut found_so_far);
    own::both_kinds(&network, &mut found_so_far);
    own::reversed(&mut found_so_far);
    chains::cycles(&network, &mut found_so_far);
    for clock in network::clocks(model) {
        chains::dates(&network, clock, &mut found_so_far);
    }
    while own::reversed(&mut found_so_far) {}

    let mut is_undecided = false;
    if let Some(partition) = Partition::if_hard(model, &network) {
        for &part in &partition.hard {
            while !found_so_far.is_full() {
                let mut system = System::of_parts(model, &network, (&partition, &[part]), |cause| {
                    found_so_far.is_live(cause)
                });
                match system.solve(shared_budget.unwrap_or(&Budget::new(budget)))? {
                    Outcome::Fails(conflicts) => {
                        conflicts.into_iter().for_each(|conflict| found_so_far.take(conflict))
                    }
                    Outcome::FailsSomewhere(causes) => {
                        found_so_far.record(causes.into_iter().map(Step::from).collect(), Tightness::Loose)
                    }
                    outcome => {
                        is_undecided |= matches!(outcome, Outcome::Undecided);
                        break;
                    }
                }
            }
        }
    }
    Ok(Explanation { conflicts: found_so_far.conflicts, is_undecided })
}
