//! The contradictions that appear when doubtful values are taken as certain.

use rustc_hash::FxHashSet;

use super::diagnosis::Diagnosis;
use super::draft::Draft;
use super::severity::Triage;
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::explain::evidence::uncover;
use crate::explain::facts::{FactConflict, may_conflict};
use crate::reason::Context;
use crate::reason::solver::Budget;
use crate::store::TripleId;

/// What the certain contradictions leave is consistent, so each of these needs a doubtful value.
pub(super) fn drafts(
    context: &Context<'_>,
    triage: &Triage<'_>,
    certain: &Diagnosis,
    fact_conflicts: &[FactConflict],
) -> Result<Vec<Draft>, Error> {
    let Some(doubting) = context.with_doubt() else { return Ok(Vec::new()) };
    let options = triage.options;
    let mut diagnosis = Diagnosis::without(&doubting, &certain.cited(context), options)?;
    if options.is_recording || options.baseline.is_some() {
        let whole = Diagnosis::without(&doubting, &FxHashSet::default(), options)?;
        triage.meet(diagnosis.conflicts.iter().map(|it| &it.triples[..]), &whole.around.timeline);
    }
    let mut drafts = Vec::new();
    if may_conflict(context.store) {
        let known: FxHashSet<_> =
            fact_conflicts.iter().flat_map(|it| it.facts.iter().map(|fact| fact.0)).collect();
        let is_new = |conflict: &FactConflict| !conflict.facts.iter().all(|fact| known.contains(&fact.0));
        let new = diagnosis.fact_conflicts(&doubting)?.into_iter().filter(is_new);
        drafts.extend(
            new.map(|conflict| Draft::Fact(FactConflict { code: Code::DoubtfulConflict, ..conflict })),
        );
    }
    if triage.is_selective() {
        let is_wanted =
            |_, triples: &[TripleId]| triage.wants(Severity::Warning, Code::DoubtfulConflict, triples);
        let (found, _) = uncover(
            &doubting,
            &doubting.interpretation.model,
            certain.conflicts.iter().chain(&diagnosis.conflicts),
            &is_wanted,
        )?;
        let is_certain =
            |triples: &[TripleId]| context.fails(&context.model(triples), &Budget::new(context.budget));
        diagnosis.conflicts.extend(found.conflicts.into_iter().filter(|it| !is_certain(&it.triples)));
    }
    drafts.extend(diagnosis.conflicts.into_iter().map(|conflict| Draft::Doubtful(Box::new(conflict))));
    Ok(drafts)
}
