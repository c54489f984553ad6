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

pub(crate) use hidden::{IsWanted, Reach, uncover};
pub(crate) use ledger::{Conflict, Step};
pub(crate) use subsets::{Judgement, SubsetChecker};

use self::gather::{Explanation, gather, gather_within};
use self::ledger::{Ledger, Wanted};
use crate::collections::Bits;
use crate::constraints::Budget;
use crate::error::Error;
use crate::graph::TripleId;
use crate::model::{Model, Says, Statement};

/// The statements that mention a suspect, and all the independent contradictions among them.
pub(crate) fn explain(
    checker: &SubsetChecker<'_>,
    model: &Model,
    suspects: &Bits,
) -> Result<(Model, Explanation), Error> {
    if suspects.is_empty() {
        return Ok(Default::default());
    }
    let region = region::around(checker.store, model, suspects);
    let explanation = gather(Ledger::new(checker, &region, Wanted::AllIrreducible))?;
    Ok((region, explanation))
}

/// The statements that the sieve does not clear, in groups that no contradiction spans.
pub(crate) fn groups(checker: &SubsetChecker<'_>, model: &Model) -> Result<Vec<Model>, Error> {
    Ok(region::groups(checker.store, model, &checker.sift(model)?))
}

/// The triples of contradictions that share none, unreduced; or nothing if that cannot be decided.
pub(crate) fn conflicts_as_found(checker: &SubsetChecker<'_>, model: &Model) -> Option<Vec<Vec<TripleId>>> {
    conflicts_within(checker, model, None)
}

/// The same, with one budget for all searches if it is given.
pub(crate) fn conflicts_within(
    checker: &SubsetChecker<'_>,
    model: &Model,
    shared_budget: Option<&Budget>,
) -> Option<Vec<Vec<TripleId>>> {
    let residue = match shared_budget {
        Some(budget) => checker.sift_within(model, budget).ok()?,
        None => checker.sift(model).ok()?,
    };
    if residue.is_clear() {
        return (!residue.is_undecided).then(Vec::new);
    }
    let is_near = |statement: &Statement| statement.entities().any(|x| residue.suspects.contains(x.0));
    let region = model.part(model.statements.iter().copied().filter(is_near));
    let found =
        gather_within(Ledger::new(checker, &region, Wanted::AllAsFound), shared_budget).ok()?.conflicts;
    (!found.is_empty()).then(|| found.into_iter().map(|conflict| conflict.triples).collect())
}

/// Input triples that contradict what `suppose` adds to a model, and so prove it false.
/// `model` is consistent by itself.
pub(crate) fn refute(
    checker: &SubsetChecker<'_>,
    mut model: Model,
    suppose: impl Fn(&mut Model),
) -> Result<Vec<TripleId>, Error> {
    suppose(&mut model);
    let suspects = checker.sift(&model)?.suspects;
    let region = region::around(checker.store, &model, &suspects);
    let Some(Conflict { mut triples, steps }) = first_conflict(checker, &region)? else {
        return Ok(Vec::new());
    };
    let is_loose = steps.iter().all(|step| step.edge.is_none());
    checker.reduce(&mut triples, is_loose, |mut model, budget| {
        suppose(&mut model);
        checker.fails(&model, budget)
    });
    // Any one rival date is read as the hull of all, so it proves nothing without the others.
    for statement in steps.iter().filter_map(|step| region.statement(step.cause)) {
        if let Says::Bounded(side) = statement.says
            && checker.reading.context.has_rivals(region.term(statement.subject), side)
            && region.triples(statement.support).any(|triple| triples.contains(&triple))
        {
            triples = checker.with_schema(triples.into_iter().chain(region.triples(statement.support)));
        }
    }
    Ok(triples)
}

/// One contradiction of the model, as it is found.
pub(crate) fn first_conflict(checker: &SubsetChecker<'_>, model: &Model) -> Result<Option<Conflict>, Error> {
    Ok(gather(Ledger::new(checker, model, Wanted::FirstAsFound))?.conflicts.into_iter().next())
}
