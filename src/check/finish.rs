//! Turns drafts into findings, with words, blame and source lines.

use rustc_hash::FxHashSet;

use super::advice::{self, Advised};
use super::cite::cite;
use super::draft::Draft;
use super::guesses;
use super::report::{Blame, Finding, Repair};
use super::rule_names::cited_rules;
use super::severity::{Fate, Triage};
use super::wording::worded::Worded;
use super::wording::{conflict, fact_conflict, help, lengths, remark, rows};
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::stats::Stopwatch;
use crate::base::threads;
use crate::edit::Rewrite;
use crate::explain::blame::{Culprits, Surroundings};
use crate::explain::repair::{Action, Candidate};
use crate::reason::Context;
use crate::store::{Names, Store, TermId, Triple};

/// To word a finding takes about as long as to derive this many tuples.
const WORK_OF_WORDING: usize = 500;

/// A finding that is shown, before its lines are looked up.
struct Kept {
    severity: Severity,
    words: Worded,
    culprits: Culprits,
    repair: Option<Candidate>,
    stops_reasoning: bool,
    rule: Option<TermId>,
}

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
    let first_line =
        |draft: &Draft| draft.triples().iter().copied().filter(|&id| !context.is_schema(id)).min();
    drafts.order_by_cached_key(first_line);
    let mut advised = advice::of(context, drafts, around)?;
    advised.order_by_cached_key(|advised| first_line(&advised.draft));
    watch.lap("blame and repair", advised.iter().filter(|advised| advised.repair.is_some()).count());
    let names = names_for(store, &advised);
    let work = advised.len() * WORK_OF_WORDING;
    let worded =
        threads::map(advised.iter().collect(), work, |advised| word(context, &names, &advised.draft));
    let mut kept = Vec::new();
    for (words, Advised { draft, culprits, mut repair }) in worded.into_iter().zip(advised) {
        let (mut words, is_guess) = (words?, guesses::is_behind(context, &draft));
        if is_guess {
            repair = None;
            words.code = if words.code.is_contradiction() { Code::Implausible } else { words.code };
        }
        let (mut default, mut elsewhere) = (words.code.default_severity(), &[][..]);
        if let Draft::Remark(remark) = &draft {
            elsewhere = &remark.elsewhere;
            // Nobody asked for a detected vocabulary, so what it cannot read must not fail the check.
            // Nor must words in a table that may well be a date of a kind that we do not know.
            let first = remark.triples[0];
            if is_guess
                || context.interpretation.schema.needs_detection(store, store[first])
                || store.is_rare_text(first)
            {
                default = Severity::Warning;
            }
        }
        let stops_reasoning = matches!(draft, Draft::Conflict(_)) && !is_guess;
        let rule =
            cited_rules(context, draft.triples()).next().filter(|_| !matches!(draft, Draft::Remark(_)));
        match triage.judge(words.code, default, draft.triples(), elsewhere) {
            Fate::Shown(severity) => {
                kept.push(Kept { severity, words, culprits, repair, stops_reasoning, rule })
            }
            Fate::Allowed => allowed += 1,
            Fate::Known => {}
        }
    }
    kept.order_by_key(|kept| kept.severity);
    Ok((with_lines(store, &names, kept), allowed))
}

fn names_for<'a>(store: &'a Store, advised: &[Advised]) -> Names<'a> {
    let proposed = advised.iter().filter_map(|advised| match advised.repair.as_ref()? {
        Candidate { action: Action::Object(object), changes, .. } => {
            Some(Triple { object: *object, ..store[changes[0].triple] })
        }
        _ => None,
    });
    let cited = advised.iter().flat_map(|advised| advised.draft.triples()).map(|&id| store[id]);
    let topics = advised.iter().filter_map(|advised| match &advised.draft {
        Draft::Remark(remark) => Some(Triple { object: remark.topic?, ..store[remark.triples[0]] }),
        _ => None,
    });
    Names::for_sentences(store, cited.chain(proposed).chain(topics))
}

fn with_lines(store: &Store, names: &Names<'_>, mut kept: Vec<Kept>) -> Vec<Finding> {
    let copies =
        store.copies(kept.iter().flat_map(|kept| kept.culprits.statements.iter().flatten().copied()));
    let mut lists = Vec::new();
    for Kept { words, culprits, .. } in &mut kept {
        let blamed = culprits.statements.iter().flatten().flat_map(|&id| &copies[&store[id]]);
        lists.extend([std::mem::take(&mut words.evidence), blamed.map(|&id| (id, None)).collect()]);
    }
    let mut lists = cite(store, names, lists).into_iter();
    let finding = |Kept { severity, words, culprits, repair, stops_reasoning, rule }| {
        let [evidence, triples] = [(); 2].map(|()| lists.next().unwrap_or_default());
        let helped = help::subject(repair.as_ref(), &culprits).map(|id| store.terms_of(id));
        Finding {
            helped: helped.and_then(|terms| triples.iter().position(|blamed| blamed.terms == terms)),
            stops_reasoning,
            graph: None,
            rule: rule.map(|node| store.term(node)),
            code: words.code,
            severity,
            message: words.message,
            help: help::word(store, names, repair.as_ref(), &culprits, words.help),
            focus: words.focus.map(|term| store.term(store.periods.owner(term))),
            evidence,
            blame: Blame { triples, confidence: culprits.confidence, opposed_by: culprits.opposed_by },
            repair: repair
                .filter(|proposal| !matches!(proposal.action, Action::Conceivable(_)))
                .map(|proposal| public_repair(store, proposal)),
        }
    };
    kept.into_iter().map(finding).collect()
}

fn word(context: &Context<'_>, names: &Names<'_>, draft: &Draft) -> Result<Worded, Error> {
    match draft {
        Draft::Conflict(conflict) => conflict::word(context, names, conflict),
        Draft::Doubtful(conflict) => {
            let words = conflict::word(context.with_doubt().as_ref().unwrap_or(context), names, conflict)?;
            Ok(Worded { code: Code::DoubtfulConflict, ..words })
        }
        Draft::Breach(cited) => {
            Ok(rows::breach(context, cited).unwrap_or_else(|| lengths::breach(context, names, cited)))
        }
        Draft::SeveralValues { holdings, triples } => {
            Ok(lengths::several_values(context, names, holdings, triples))
        }
        Draft::Fact(conflict) => Ok(fact_conflict::word(names, conflict.clone())),
        Draft::Remark(remark) => Ok(remark::word(context.store, names, remark.clone())),
    }
}

fn public_repair(store: &Store, Candidate { changes, is_safe, .. }: Candidate) -> Repair {
    let mut seen = FxHashSet::default();
    let distinct: Vec<_> = changes.iter().filter(|change| seen.insert(store[change.triple])).collect();
    let remove = distinct.iter().map(|change| store.terms_of(change.triple)).collect();
    let add = distinct.iter().filter_map(|change| change.replacement.clone()).collect();
    let rewrites = changes.into_iter().map(|it| Rewrite::new(store, it.triple, it.replacement)).collect();
    Repair { safe: is_safe, remove, add, rewrites }
}
