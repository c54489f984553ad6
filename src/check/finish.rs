//! Turns drafts into findings, with words, blame and source lines.

use rustc_hash::FxHashSet;

use super::advice::{self, Surroundings};
use super::cite::cite;
use super::draft::Draft;
use super::report::{Blame, Finding, Repair};
use super::severity::{Fate, Triage};
use super::wording::worded::Worded;
use super::wording::{conflict, fact_conflict, help, remark};
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::stats::Stopwatch;
use crate::base::threads;
use crate::edit::Rewrite;
use crate::explain::repair::{Action, Candidate};
use crate::reason::Context;
use crate::store::{Names, Store, Triple};

/// To word a finding takes about as long as to derive this many tuples.
const WORK_OF_WORDING: usize = 500;

/// The findings in the order of the input, and how many were left out as allowed.
pub(super) fn finish(
    context: &Context<'_>,
    mut drafts: Vec<Draft>,
    around: &Surroundings,
    triage: &Triage<'_>,
    watch: &mut Stopwatch,
) -> Result<(Vec<Finding>, usize), Error> {
    let (store, count) = (context.store, drafts.len());
    drafts.retain(|draft| !matches!(draft, Draft::Remark(remark) if triage.severity(remark.code, Severity::Error, &remark.triples).is_none()));
    let mut allowed = count - drafts.len();
    drafts.order_by_cached_key(|draft| {
        draft.triples().iter().copied().filter(|&id| !context.is_schema(id)).min()
    });
    let mends = advice::of(context, &drafts, around)?;
    watch.lap("blame and repair", mends.iter().filter(|mend| mend.1.repair.is_some()).count());
    let proposed = mends.iter().filter_map(|(_, advice)| match advice.repair.as_ref()? {
        Candidate { action: Action::Object(object), changes, .. } => {
            Some(Triple { object: *object, ..store[changes[0].triple] })
        }
        _ => None,
    });
    let cited = drafts.iter().flat_map(Draft::triples).map(|&id| store[id]);
    let topics = drafts.iter().filter_map(|draft| match draft {
        Draft::Remark(remark) => Some(Triple { object: remark.topic?, ..store[remark.triples[0]] }),
        _ => None,
    });
    let names = Names::for_sentences(store, cited.chain(proposed).chain(topics));
    let (mut kept, work) = (Vec::new(), drafts.len() * WORK_OF_WORDING);
    let worded = threads::map(drafts, work, |draft| {
        // Nobody asked for a detected vocabulary, so what it cannot read must not fail the check.
        let is_lenient = matches!(&draft, Draft::Remark(remark) if context.interpretation.schema.needs_detection(store, store[remark.triples[0]]));
        let stops_reasoning = matches!(draft, Draft::Conflict(_));
        let triples = draft.triples().to_vec();
        let elsewhere =
            if let Draft::Remark(remark) = &draft { remark.elsewhere.clone() } else { Vec::new() };
        word(context, &names, draft).map(|words| (words, triples, elsewhere, is_lenient, stops_reasoning))
    });
    for (worded, mend) in worded.into_iter().zip(mends) {
        let (words, triples, elsewhere, is_lenient, stops_reasoning) = worded?;
        let default = if is_lenient { Severity::Warning } else { words.code.default_severity() };
        match triage.judge(words.code, default, &triples, &elsewhere) {
            Fate::Shown(severity) => kept.push((severity, words, mend, stops_reasoning)),
            Fate::Allowed => allowed += 1,
            Fate::Known => {}
        }
    }
    kept.order_by_key(|(severity, ..)| *severity);

    let copies = store.copies(
        kept.iter().flat_map(|(_, _, (culprits, _), _)| culprits.statements.iter().flatten().copied()),
    );
    let mut lists = Vec::new();
    for (_, words, (culprits, _), _) in &mut kept {
        let blamed = culprits.statements.iter().flatten().flat_map(|&id| &copies[&store[id]]);
        lists.extend([std::mem::take(&mut words.evidence), blamed.map(|&id| (id, None)).collect()]);
    }
    let mut lists = cite(store, &names, lists).into_iter();
    let mut findings = Vec::with_capacity(kept.len());
    for (severity, Worded { code, message, help, focus, .. }, (culprits, advice), stops_reasoning) in kept {
        let [evidence, triples] = [(); 2].map(|()| lists.next().unwrap_or_default());
        let helped = help::subject(&advice, &culprits).map(|id| store.terms_of(id));
        findings.push(Finding {
            helped: helped.and_then(|terms| triples.iter().position(|blamed| blamed.terms == terms)),
            stops_reasoning,
            graph: None,
            code,
            severity,
            message,
            help: help::word(store, &names, &advice, culprits.confidence, help),
            focus: focus.map(|term| store.term(store.periods.owner(term))),
            evidence,
            blame: Blame { triples, confidence: culprits.confidence, opposed_by: culprits.opposed_by },
            repair: advice.repair.map(|proposal| repair(store, proposal)),
        });
    }
    Ok((findings, allowed))
}

fn word(context: &Context<'_>, names: &Names<'_>, draft: Draft) -> Result<Worded, Error> {
    match draft {
        Draft::Conflict(conflict) => conflict::word(context, names, &conflict),
        Draft::Doubtful(conflict) => {
            let words = conflict::word(context.with_doubt().as_ref().unwrap_or(context), names, &conflict)?;
            Ok(Worded { code: Code::DoubtfulConflict, ..words })
        }
        Draft::Fact(conflict) => Ok(fact_conflict::word(names, conflict)),
        Draft::Remark(remark) => Ok(remark::word(context.store, names, remark)),
    }
}

fn repair(store: &Store, Candidate { changes, is_safe, .. }: Candidate) -> Repair {
    let mut seen = FxHashSet::default();
    let distinct: Vec<_> = changes.iter().filter(|change| seen.insert(store[change.triple])).collect();
    let remove = distinct.iter().map(|change| store.terms_of(change.triple)).collect();
    let add = distinct.iter().filter_map(|change| change.replacement.clone()).collect();
    let rewrites = changes.into_iter().map(|it| Rewrite::new(store, it.triple, it.replacement)).collect();
    Repair { safe: is_safe, remove, add, rewrites }
}
