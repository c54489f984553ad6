//! What warnings and allowed or known findings would hide, by using up triples that others need.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::baseline::vicinity::Vicinity;
use super::diagnosis::Diagnosis;
use super::severity::Triage;
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::explain::evidence::{IsWanted, Reach, uncover};
use crate::explain::facts::FactConflict;
use crate::model::{Model, Statement};
use crate::reason::Context;
use crate::store::TripleId;

/// How many triples of each silenced contradiction are left out in turn, to compare the facts.
const MOST_TURNS: usize = 16;

/// Adds the contradictions that those of allowed or lowered rules have hidden.
pub(super) fn add_behind_rules(
    context: &Context<'_>,
    triage: &Triage<'_>,
    diagnosis: &mut Diagnosis,
) -> Result<(), Error> {
    let is_lowered =
        |triples: &[TripleId]| triage.severity_by_rule(triples).is_some_and(|it| it != Some(Severity::Error));
    if !diagnosis.conflicts.iter().any(|conflict| is_lowered(&conflict.triples)) {
        return Ok(());
    }
    let limits = context.interpretation.background.rules.all.iter().flat_map(|rule| &rule.limits);
    let cited: FxHashSet<_> =
        diagnosis.conflicts.iter().filter(|it| is_lowered(&it.triples)).flat_map(|it| &it.triples).collect();
    let lowered = limits.map(|&(_, id)| id).filter(|id| {
        is_lowered(&[*id]) || (cited.contains(id) && !triage.rule_names.among(context, &[*id]).is_empty())
    });
    let mut rest =
        Diagnosis::without(context, &lowered.map(|id| context.store[id]).collect(), triage.options)?;
    diagnosis.conflicts.retain(|conflict| is_lowered(&conflict.triples));
    diagnosis.conflicts.append(&mut rest.conflicts);
    diagnosis.is_undecided |= rest.is_undecided;
    Ok(())
}

/// Adds the contradictions that share a triple with one that weighs less.
/// Gives a note if some may be left.
pub(super) fn add_contradictions(
    context: &Context<'_>,
    triage: &Triage<'_>,
    diagnosis: &mut Diagnosis,
) -> Result<Option<String>, Error> {
    let (has_baseline, whole) = (triage.options.baseline.is_some(), &context.interpretation.model);
    let least_reach = if has_baseline && !diagnosis.conflicts.is_empty() {
        // To search the whole graph takes a pass for each combination of its known contradictions.
        let Vicinity { model, is_complete } = vicinity_of_new_lines(context, triage)?;
        match add_among(context, triage, diagnosis, &Arc::new(model))? {
            Reach::Whole if is_complete => Reach::Whole,
            _ => add_among(context, triage, diagnosis, whole)?,
        }
    } else {
        add_among(context, triage, diagnosis, whole)?
    };
    diagnosis.is_undecided |= has_baseline && least_reach == Reach::Partial;
    let note = if has_baseline {
        "new lines touch so many known contradictions that not every combination was tried"
    } else {
        "many silenced contradictions touch, so one that needs lines of several of them may not be shown"
    };
    Ok((least_reach != Reach::Whole).then(|| note.into()))
}

fn vicinity_of_new_lines(context: &Context<'_>, triage: &Triage<'_>) -> Result<Vicinity, Error> {
    let whole = &context.interpretation.model;
    let suspects = context.sift(whole)?.suspects;
    let is_suspect = |statement: &Statement| statement.entities().any(|entity| suspects.contains(entity.0));
    let region = whole.part(whole.statements.iter().copied().filter(is_suspect));
    let is_new = |it: Statement| !triage.knows(None, &context.with_schema(region.triples(it.support)));
    Ok(Vicinity::of(&region, is_new))
}

fn add_among(
    context: &Context<'_>,
    triage: &Triage<'_>,
    diagnosis: &mut Diagnosis,
    statements: &Arc<Model>,
) -> Result<Reach, Error> {
    let mut least_reach = Reach::Whole;
    for least in [Severity::Error, Severity::Warning] {
        if triage.may_silence(least) {
            let is_wanted = |code, triples: &[TripleId]| triage.wants(least, code, triples);
            let (mut found, reach) = uncover(context, statements, diagnosis.conflicts.iter(), &is_wanted)?;
            least_reach = least_reach.min(reach);
            diagnosis.is_undecided |= found.is_undecided;
            diagnosis.conflicts.append(&mut found.conflicts);
        }
    }
    Ok(least_reach)
}

/// Adds the conflicts between facts that share a triple with a finding that weighs less.
pub(super) fn add_fact_conflicts(
    context: &Context<'_>,
    triage: &Triage<'_>,
    diagnosis: &mut Diagnosis,
    found: &mut Vec<FactConflict>,
) -> Result<(), Error> {
    if triage.options.is_recording {
        // The search that a check against the new baseline will make, so that it meets nothing new.
        let only_meets = |_, triples: &[TripleId]| {
            triage.knows(None, triples);
            false
        };
        add_wanted(context, triage, diagnosis, &only_meets, &mut Vec::new())?;
    }
    let Some(least) = triage.options.strictest(Code::FactConflict).filter(|&least| triage.may_silence(least))
    else {
        return Ok(());
    };
    let is_wanted = |code, triples: &[TripleId]| triage.wants(least, code, triples);
    let mut wanted = found.extract_if(.., |it| is_wanted(it.code, &it.triples)).collect();
    add_wanted(context, triage, diagnosis, &is_wanted, &mut wanted)?;
    found.append(&mut wanted);
    Ok(())
}

fn add_wanted(
    context: &Context<'_>,
    triage: &Triage<'_>,
    diagnosis: &mut Diagnosis,
    is_wanted: IsWanted<'_>,
    found: &mut Vec<FactConflict>,
) -> Result<(), Error> {
    let is_wanted_fact = |triples: &[TripleId]| is_wanted(Code::FactConflict, triples);
    let is_selective = triage.is_selective() || triage.options.is_recording;
    if is_selective {
        diagnosis.add_wanted_fact_conflicts(context, &is_wanted_fact, found)?;
    }
    let (mut used, mut silenced) = (FxHashSet::default(), Vec::new());
    for conflict in &diagnosis.conflicts {
        let stated: Vec<_> = context.stated(&conflict.triples).collect();
        if is_wanted(conflict.violation.code, &conflict.triples) {
            used.extend(stated);
        } else if !stated.is_empty() {
            silenced.push(stated);
        }
    }
    let facts = |conflict: &FactConflict| conflict.facts.each_ref().map(|fact| fact.0);
    let mut seen: FxHashSet<_> = found.iter().map(facts).collect();
    for turn in 0..silenced.iter().map(Vec::len).max().unwrap_or(0).min(MOST_TURNS) {
        let one_of_each = silenced.iter().map(|triples| triples[turn % triples.len()]);
        let mut rest =
            Diagnosis::without(context, &used.iter().copied().chain(one_of_each).collect(), triage.options)?;
        if is_selective {
            rest.add_wanted_fact_conflicts(context, &is_wanted_fact, found)?;
        } else {
            found.extend(
                rest.fact_conflicts(context)?.into_iter().filter(|conflict| seen.insert(facts(conflict))),
            );
        }
        diagnosis.is_undecided |= rest.is_undecided;
        diagnosis.around.facts.append(&mut rest.around.facts);
    }
    Ok(())
}
