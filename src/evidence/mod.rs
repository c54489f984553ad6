//! Finds, among the suspects, the contradictions and the few triples that make each.
//!
//! The plainest come first: an entity's own statements, then cycles of relations, then dates,
//! then all that needs the solver. Each one found uses its triples up, so no two share any,
//! and the search ends when what is left is consistent.

mod gather;
mod hidden;
mod hunts;
mod ledger;
mod own;
mod region;
mod subsets;

pub(crate) use hidden::{Reach, uncover};
pub(crate) use ledger::{Conflict, Step};
pub(crate) use subsets::{Judgement, SubsetChecker};

use self::gather::{Explanation, gather};
use self::ledger::Ledger;
use crate::collections::Bits;
use crate::consistency::Residue;
use crate::constraints::Budget;
use crate::error::Error;
use crate::graph::TripleId;
use crate::model::Model;
use crate::stats::Stopwatch;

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
    let suspects = Residue::of(checker.store, &model, budget, &mut Stopwatch::default())?.suspects;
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
