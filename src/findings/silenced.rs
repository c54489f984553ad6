//! What warnings and allowed findings would hide, by using up triples that others need.

use rustc_hash::FxHashSet;

use super::diagnosis::Diagnosis;
use crate::code::{Code, Severity};
use crate::error::Error;
use crate::evidence::{Reach, SubsetChecker, uncover};
use crate::facts::FactConflict;
use crate::options::Options;

/// How many triples of each silenced contradiction are left out in turn, to compare the facts.
const MOST_TURNS: usize = 16;

fn is_at_least(options: &Options, code: Code, least: Severity) -> bool {
    options.severity(code).is_some_and(|severity| severity <= least)
}

fn silences_any(options: &Options, least: Severity) -> bool {
    Code::all().any(|code| code.default_severity() == Severity::Error && !is_at_least(options, code, least))
}

/// Adds the contradictions that share a triple with one of a lower severity.
/// Gives a note if some may be left.
pub(super) fn add_contradictions(
    checker: &SubsetChecker<'_>,
    options: &Options,
    diagnosis: &mut Diagnosis,
) -> Result<Option<String>, Error> {
    let mut least_reach = Reach::Whole;
    for least in [Severity::Error, Severity::Warning] {
        if silences_any(options, least) {
            let is_wanted = |code| is_at_least(options, code, least);
            let (mut found, reach) = uncover(checker, diagnosis.conflicts.iter(), &is_wanted)?;
            least_reach = least_reach.min(reach);
            diagnosis.is_undecided |= found.is_undecided;
            diagnosis.conflicts.append(&mut found.conflicts);
        }
    }
    let note =
        "many silenced contradictions touch, so one that needs lines of several of them may not be shown";
    Ok((least_reach == Reach::Partial).then(|| note.into()))
}

/// Adds the conflicts between facts that share a triple with a contradiction of a lower severity.
pub(super) fn add_fact_conflicts(
    checker: &SubsetChecker<'_>,
    options: &Options,
    diagnosis: &mut Diagnosis,
    found: &mut Vec<FactConflict>,
) -> Result<(), Error> {
    let Some(least) = options.severity(Code::FactConflict).filter(|&least| silences_any(options, least))
    else {
        return Ok(());
    };
    let (mut used, mut silenced) = (FxHashSet::default(), Vec::new());
    for conflict in &diagnosis.conflicts {
        let stated: Vec<_> = checker.stated(&conflict.triples).collect();
        if is_at_least(options, checker.judge(&checker.model(&conflict.triples))?.code, least) {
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
            Diagnosis::without(checker, &used.iter().copied().chain(one_of_each).collect(), options)?;
        found.extend(
            rest.fact_conflicts(checker)?.into_iter().filter(|conflict| seen.insert(facts(conflict))),
        );
        diagnosis.is_undecided |= rest.is_undecided;
        diagnosis.around.facts.append(&mut rest.around.facts);
    }
    Ok(())
}
