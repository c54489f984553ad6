//! Finds, among the suspects, the contradictions and the few triples that make each.
//!
//! The plainest come first: an entity's own statements, then cycles of relations, then dates,
//! then all that needs the solver. Each one found uses its triples up, so no two share any,
//! and the search ends when what is left is consistent.

mod chains;
mod conflict;
mod found;
mod gather;
mod hidden;
mod own;
mod reduce;
mod region;

pub(crate) use conflict::Conflict;
pub(crate) use found::Step;
pub(crate) use hidden::{IsWanted, Reach, uncover};

use self::conflict::Explanation;
use self::found::{Found, Trace, Wanted};
use self::gather::{gather, gather_within};
use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::reason::solver::Budget;
use crate::store::TripleId;
use crate::store::ids::Entity;

/// The statements that mention a suspect, and all the independent contradictions among them.
/// If there is a violation, there is a conflict.
pub(crate) fn explain(
    context: &Context<'_>,
    model: &Model,
    violations: &[(Code, Entity)],
    suspects: &Bits,
) -> Result<(Model, Explanation), Error> {
    let by_name = |&&(code, focus): &&(Code, Entity)| (code, context.store.terms.parts(model.term(focus)));
    let Some(&(code, focus)) = violations.iter().min_by_key(by_name) else { return Ok(Default::default()) };
    let region = region::around(context.store, model, suspects);
    let mut explanation =
        Explanation::of(context, gather(Found::new(context, &region, Wanted::AllIrreducible))?)?;
    // The rules decide. A search that falls short of them must not make the graph valid.
    if explanation.conflicts.is_empty() {
        let mut around = region.clone();
        let focus = around.entity_for(model.term(focus));
        explanation.conflicts.push(Conflict::untraced(context, around, code, focus));
    }
    Ok((region, explanation))
}

/// The statements that the sieve does not clear, in groups that no contradiction spans.
pub(crate) fn groups(context: &Context<'_>, model: &Model) -> Result<Vec<Model>, Error> {
    Ok(region::groups(context.store, model, &context.sift(model)?))
}

/// The triples of contradictions that share none, unreduced; or nothing if that cannot be decided.
pub(crate) fn conflicts_as_found(context: &Context<'_>, model: &Model) -> Option<Vec<Vec<TripleId>>> {
    conflicts_within(context, model, Wanted::AllAsFound, None)
}

/// The same, but they may share dates, and all searches have one budget.
pub(crate) fn conflicts_sharing_dates(
    context: &Context<'_>,
    model: &Model,
    budget: &Budget,
) -> Option<Vec<Vec<TripleId>>> {
    conflicts_within(context, model, Wanted::AllSharingDates, Some(budget))
}

fn conflicts_within(
    context: &Context<'_>,
    model: &Model,
    wanted: Wanted,
    shared_budget: Option<&Budget>,
) -> Option<Vec<Vec<TripleId>>> {
    let sifted = match shared_budget {
        Some(budget) => context.sift_within(model, budget).ok()?,
        None => context.sift(model).ok()?,
    };
    if sifted.is_clear() {
        return (!sifted.is_undecided).then(Vec::new);
    }
    let is_near = |statement: &Statement| statement.entities().any(|x| sifted.suspects.contains(x.0));
    let region = model.part(model.statements.iter().copied().filter(is_near));
    let found = gather_within(Found::new(context, &region, wanted), shared_budget).ok()?.conflicts;
    (!found.is_empty()).then(|| found.into_iter().map(|conflict| conflict.triples).collect())
}

/// Input triples that contradict what `suppose` adds to a model, and so prove it false.
/// `model` is consistent by itself.
pub(crate) fn refute(
    context: &Context<'_>,
    mut model: Model,
    suppose: impl Fn(&mut Model),
) -> Result<Vec<TripleId>, Error> {
    suppose(&mut model);
    let suspects = context.sift(&model)?.suspects;
    let region = region::around(context.store, &model, &suspects);
    let Some(Trace { mut triples, steps }) = first_trace(context, &region)? else {
        return Ok(Vec::new());
    };
    let is_loose = steps.iter().all(|step| step.edge.is_none());
    context.reduce(&mut triples, is_loose, |mut model, budget| {
        suppose(&mut model);
        context.fails(&model, budget)
    });
    // Any one rival date is read as the hull of all, so it proves nothing without the others.
    for statement in steps.iter().filter_map(|step| region.statement(step.cause)) {
        if let Says::Bounded(side) = statement.says
            && context.interpretation.background.has_rivals(region.term(statement.subject), side)
            && region.triples(statement.support).any(|triple| triples.contains(&triple))
        {
            triples = context.with_schema(triples.into_iter().chain(region.triples(statement.support)));
        }
    }
    Ok(triples)
}

/// One contradiction of the model, as it is found.
fn first_trace(context: &Context<'_>, model: &Model) -> Result<Option<Trace>, Error> {
    Ok(gather(Found::new(context, model, Wanted::FirstAsFound))?.conflicts.into_iter().next())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reason::consistency::tests::load;

    #[test]
    fn a_violation_that_no_search_traces_is_a_conflict_all_the_same() {
        let (store, interpretation) = load(":a time:before :b . :c time:before :d .");
        let context = Context { store: &store, interpretation: &interpretation, budget: Budget::DEFAULT };
        let violations = [(Code::OrderCycle, Entity(0))];
        let (_, found) =
            explain(&context, &interpretation.model, &violations, &Bits::from_iter([0])).unwrap();
        let [conflict] = &found.conflicts[..] else { panic!("there is not just one conflict") };
        assert_eq!(conflict.violation.code, Code::OrderCycle);
        assert_eq!(conflict.triples, [TripleId(0)]);
    }
}
