//! Finds, among the suspects, the contradictions and the few triples that make each.
//!
//! The plainest come first: an entity's own statements, then cycles of relations, then dates,
//! then all that needs the solver. Each one found uses its triples up, so no two share any,
//! and the search ends when what is left is consistent.

mod hunts;
mod ledger;
mod region;
mod subsets;

pub(crate) use ledger::{Conflict, Step};
pub(crate) use subsets::SubsetChecker;

use self::ledger::{Ledger, Shape};
use crate::collections::Bits;
use crate::consistency::own::{self, Tally};
use crate::consistency::{Strategy, decide};
use crate::constraints::{Budget, Outcome, Partition, System};
use crate::error::Error;
use crate::graph::TripleId;
use crate::model::Model;
use crate::network::{self, Network};
use crate::stats::Stopwatch;

#[derive(Default)]
pub(crate) struct Explanation {
    pub conflicts: Vec<Conflict>,
    /// Whether a search ran out of budget on what the conflicts leave.
    pub is_undecided: bool,
}

/// All the independent contradictions among the statements that mention a suspect.
pub(crate) fn explain(
    checker: &SubsetChecker<'_>,
    model: &Model,
    suspects: &Bits,
) -> Result<Explanation, Error> {
    if suspects.is_empty() {
        return Ok(Explanation::default());
    }
    let region = region::around(checker.store, model, suspects);
    gather(Ledger::new(checker, &region, Ledger::ALL_IRREDUCIBLE))
}

/// Input triples that contradict what `suppose` adds to a model, and so prove it false.
/// `model` is consistent by itself.
pub(crate) fn refute(
    checker: &SubsetChecker<'_>,
    mut model: Model,
    suppose: impl Fn(&mut Model),
) -> Result<Vec<TripleId>, Error> {
    suppose(&mut model);
    let budget = || Budget::new(checker.budget);
    let suspects =
        decide(checker.store, &model, Strategy::Condensed, budget, &mut Stopwatch::default())?.suspects;
    let region = region::around(checker.store, &model, &suspects);
    let Some(Conflict { mut triples, steps }) = first_conflict(checker, &region)? else {
        return Ok(Vec::new());
    };
    let is_loose = steps.iter().all(|step| step.edge.is_none());
    checker.reduce(&mut triples, is_loose, |mut model, budget| {
        suppose(&mut model);
        checker.fails(&model, budget)
    });
    Ok(triples)
}

/// One contradiction of the model, as it is found.
pub(crate) fn first_conflict(checker: &SubsetChecker<'_>, model: &Model) -> Result<Option<Conflict>, Error> {
    Ok(gather(Ledger::new(checker, model, Ledger::FIRST_AS_FOUND))?.conflicts.into_iter().next())
}

fn gather(mut ledger: Ledger<'_>) -> Result<Explanation, Error> {
    let (model, store, budget) = (ledger.model, ledger.checker.store, ledger.checker.budget);
    let network = Network::with_causes(model);
    own::two_date_times(store, model, &mut ledger);
    own::both_kinds(&network, &mut ledger);
    own::reversed(model, &mut ledger);
    hunts::cycles(&network, &mut ledger);
    for clock in network::clocks(model) {
        hunts::dates(&network, clock, &mut ledger);
    }
    while own::reversed(model, &mut ledger) {}

    let mut is_undecided = false;
    if let Some(partition) = Partition::if_hard(model, &network) {
        for &part in &partition.hard {
            while !ledger.is_full() {
                let mut system =
                    System::of_parts(model, &network, (&partition, &[part]), |cause| ledger.is_live(cause));
                match system.solve(&Budget::new(budget))? {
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
