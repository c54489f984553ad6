//! The contradictions that appear when doubtful values are taken as certain.

use rustc_hash::FxHashSet;

use super::diagnosis::Diagnosis;
use super::draft::Draft;
use crate::code::Code;
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::facts::{FactConflict, may_conflict};
use crate::options::Options;

/// What the certain contradictions leave is consistent, so each of these needs a doubtful value.
pub(super) fn drafts(
    checker: &SubsetChecker<'_>,
    options: &Options,
    certain: &Diagnosis,
    fact_conflicts: &[FactConflict],
) -> Result<Vec<Draft>, Error> {
    let Some(doubting) = checker.with_doubt() else { return Ok(Vec::new()) };
    let mut diagnosis = Diagnosis::without(&doubting, &certain.cited(checker), options)?;
    let mut drafts = Vec::new();
    if may_conflict(checker.store) {
        let known: FxHashSet<_> =
            fact_conflicts.iter().flat_map(|it| it.facts.iter().map(|fact| fact.0)).collect();
        let is_new = |conflict: &FactConflict| !conflict.facts.iter().all(|fact| known.contains(&fact.0));
        let new = diagnosis.fact_conflicts(&doubting)?.into_iter().filter(is_new);
        drafts.extend(
            new.map(|conflict| Draft::Fact(FactConflict { code: Code::DoubtfulConflict, ..conflict })),
        );
    }
    drafts.extend(diagnosis.conflicts.into_iter().map(|conflict| Draft::Doubtful(conflict.triples)));
    Ok(drafts)
}
