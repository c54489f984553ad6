//! Turns what was found into findings, with names and source lines.

use std::sync::Arc;

use super::worded::Worded;
use super::{conflict, fact_conflict, remark};
use crate::code::Severity;
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::facts::FactConflict;
use crate::graph::{Names, Store, TripleId};
use crate::model::Remark;
use crate::options::Options;
use crate::report::{Evidence, Finding};

/// Repairs take a reasoner each, so they are looked for in this many findings.
const MOST_REPAIRS: usize = 5000;

pub(super) enum Draft {
    Conflict(Vec<TripleId>),
    Doubtful(Vec<TripleId>),
    Fact(FactConflict),
    Remark(Remark),
}

impl Draft {
    fn triples(&self) -> &[TripleId] {
        match self {
            Self::Conflict(triples)
            | Self::Doubtful(triples)
            | Self::Fact(FactConflict { triples, .. })
            | Self::Remark(Remark { triples, .. }) => triples,
        }
    }
}

/// The findings in the order of the input, and how many were left out as allowed.
pub(super) fn finish(
    checker: &SubsetChecker<'_>,
    mut drafts: Vec<Draft>,
    options: &Options,
) -> Result<(Vec<Finding>, usize), Error> {
    let (store, count) = (checker.store, drafts.len());
    drafts.retain(|draft| !matches!(draft, Draft::Remark(remark) if options.severity(remark.code).is_none()));
    drafts.sort_by_cached_key(|draft| {
        draft.triples().iter().copied().filter(|&id| !checker.is_schema(id)).min()
    });
    let cited = drafts.iter().flat_map(Draft::triples).flat_map(|&id| [store[id].subject, store[id].object]);
    let names = Names::new(store, cited);
    let mut worded = Vec::new();
    for draft in drafts {
        // Nobody asked for a detected vocabulary, so what it cannot read must not fail the check.
        let is_lenient = matches!(&draft, Draft::Remark(remark) if checker.reading.schema.needs_detection(store, store[remark.triples[0]]));
        let words = match draft {
            Draft::Doubtful(triples) => {
                conflict::word(checker.with_doubt().as_ref().unwrap_or(checker), &names, &triples, false)?
            }
            Draft::Conflict(triples) => {
                conflict::word(checker, &names, &triples, worded.len() < MOST_REPAIRS)?
            }
            Draft::Fact(conflict) => fact_conflict::word(&names, conflict),
            Draft::Remark(remark) => remark::word(store, &names, remark),
        };
        let default = if is_lenient { Severity::Warning } else { words.code.default_severity() };
        worded.extend(options.severity_or(words.code, default).map(|severity| (severity, words)));
    }
    worded.sort_by_key(|(severity, _)| *severity);
    let all = worded.iter_mut().map(|(_, words)| std::mem::take(&mut words.evidence)).collect();
    let findings: Vec<_> = (worded.into_iter().zip(cite(store, &names, all)))
        .map(|((severity, Worded { code, message, help, focus, .. }), evidence)| Finding {
            code,
            severity,
            message,
            help,
            focus: focus.map(|term| store.term(store.periods.owner(term))),
            evidence,
            blame: Default::default(),
            repair: None,
        })
        .collect();
    let allowed = count - findings.len();
    Ok((findings, allowed))
}

/// Gives lists of triples their files and lines, reading each file once for all of them.
pub(crate) fn cite(
    store: &Store,
    names: &Names<'_>,
    lists: Vec<Vec<(TripleId, Option<String>)>>,
) -> Vec<Vec<Evidence>> {
    let mut ids: Vec<_> = lists.iter().flatten().map(|cited| cited.0).collect();
    ids.sort_unstable();
    ids.dedup();
    let excerpts: Vec<_> = store.locate(&ids).into_iter().map(|excerpt| excerpt.map(Arc::new)).collect();
    let files: Vec<Arc<str>> = store.files.iter().map(|file| file.input.source.name().into()).collect();
    let evidence = |(id, says): (TripleId, Option<String>)| {
        let terms = [store[id].subject, store[id].predicate, store[id].object];
        let excerpt = ids.binary_search(&id).ok().and_then(|at| excerpts[at].clone());
        let in_words = excerpt.is_none().then(|| names.of_triple(store[id]));
        Evidence {
            terms: terms.map(|term| store.term(term)),
            file: files[store.file_of(id)].clone(),
            excerpt,
            in_words,
            says,
        }
    };
    lists.into_iter().map(|list| list.into_iter().map(evidence).collect()).collect()
}
