//! What is said about the input as a whole: what was read generously, and what was not read.

use std::collections::{BTreeMap, BTreeSet};

use super::options::Options;
use super::report::Finding;
use super::severity::{Fate, Triage};
use super::wording::headline::fits;
use crate::base::code::{Code, Severity};
use crate::base::error::printable;
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::model::{Help, Interpretation, Remark};
use crate::store::bundled::Mapping;
use crate::store::vocabulary::{Namespace, Word, is_built_in_ontology};
use crate::store::{Prefixes, Store, Triple};

/// A remark on the first triple of each file that misspells the namespace.
pub(super) fn wrong_namespaces(store: &Store) -> Vec<Remark> {
    let is_misspelt =
        |term| store.terms.namespace(term) == Some(Namespace::AlmostTime) && store.terms.word(term).is_some();
    let mut remarks: Vec<Remark> = Vec::new();
    if !store.terms.words().any(|(term, _)| is_misspelt(term)) {
        return remarks;
    }
    for id in store.ids() {
        let Triple { subject, predicate, object } = store[id];
        if let Some(term) = [predicate, object, subject].into_iter().find(|&term| is_misspelt(term))
            && store.terms.word(predicate) != Some(Word::Imports)
            && remarks.last().is_none_or(|last| store.file_of(last.triples[0]) != store.file_of(id))
        {
            let namespace = Term::iri(store.terms.parts(term).stem);
            let message =
                format!("{namespace} is not the namespace of OWL-Time; its terms are read as if it were");
            remarks.push(Remark {
                help: Some(Help::UseNamespace),
                ..Remark::new(Code::WrongNamespace, [id], message)
            });
        }
    }
    remarks
}

/// Sentences on dates and ontologies that might have counted, and were not read.
pub(super) fn unread(store: &Store) -> Vec<String> {
    let (mut notes, prefixes) = (Vec::new(), Prefixes::of(store));
    let mut unmapped = BTreeMap::<_, BTreeSet<_>>::new();
    for iri in store.unread().map(|term| store.terms.parts(term).lexical()) {
        if let Some(mapping) = Mapping::of_term(&iri) {
            unmapped.entry(mapping.name()).or_default().insert(prefixes.shorten(&iri));
        }
    }
    for (vocabulary, properties) in unmapped {
        let names = Vec::from_iter(properties).join(", ");
        notes.push(format!("the dates of {names} were not checked; `--vocab {vocabulary}` maps them"));
    }
    // An import matters only if some property or class in use might get a meaning from it.
    if let Some((imports, _)) = store.terms.words().find(|word| word.1 == Word::Imports && store.has_unread())
    {
        let imported = store.ids().map(|id| store[id]).filter(|triple| triple.predicate == imports);
        let mut others: Vec<_> = (imported.map(|triple| store.term(triple.object)))
            .filter(|term| !matches!(term, Term::Iri(iri) if is_built_in_ontology(iri)))
            .map(|term| term.to_string())
            .collect();
        others.order();
        others.dedup();
        if !others.is_empty() {
            let more =
                if others.len() > 3 { format!(" and {} more", others.len() - 3) } else { String::new() };
            let listed = others[..others.len().min(3)].join(", ");
            notes.push(format!(
                "owl:imports is not followed; if {listed}{more} maps terms to OWL-Time, give it as an input"
            ));
        }
    }
    notes
}

/// A sentence on the properties with dates that nothing gives a meaning, with their counts.
pub(super) fn unchecked_dates(store: &Store, interpretation: &Interpretation) -> Option<String> {
    /// How many properties the sentence names.
    const MOST_NAMED: usize = 50;
    let mut counts: BTreeMap<_, _> =
        store.date_counts().filter(|&(property, _)| !interpretation.schema.is_temporal(property)).collect();
    if !interpretation.chained.is_empty() {
        for id in store
            .ids()
            .filter(|id| interpretation.chained.contains(id.0) && store.terms.is_literal(store[*id].object))
        {
            counts.entry(store[id].predicate).and_modify(|count| *count = count.saturating_sub(1));
        }
    }
    let prefixes = Prefixes::of(store);
    let named = |(property, count)| {
        (std::cmp::Reverse(count), prefixes.shorten(&store.terms.parts(property).lexical()))
    };
    let mut unchecked: Vec<_> = counts.into_iter().filter(|counted| counted.1 > 0).map(named).collect();
    unchecked.order();
    let mut names: Vec<_> =
        unchecked.iter().take(MOST_NAMED).map(|(count, name)| format!("{name} ({})", count.0)).collect();
    names
        .extend((unchecked.len() > MOST_NAMED).then(|| format!("and {} more", unchecked.len() - MOST_NAMED)));
    (!names.is_empty()).then(|| {
        format!(
            "dates that no mapping reads, and that were not checked (try `owltime map`): {}",
            names.join(", ")
        )
    })
}

/// The finding, unless it is allowed. `hints` say what was not read.
pub(super) fn nothing_to_check(store: &Store, hints: Vec<String>, options: &Options) -> Option<Finding> {
    let lead = "the input holds no temporal statement, so nothing was checked".to_owned();
    let whole = [std::slice::from_ref(&lead), &hints].concat().join("; ");
    let unmapped = store.unread().filter_map(|term| Mapping::of_term(&store.terms.parts(term).lexical()));
    let vocabularies = Vec::from_iter(BTreeSet::from_iter(unmapped.map(|it| it.name()))).join(",");
    let (message, help) = if hints.is_empty() {
        (lead, Some("`owltime map` proposes a mapping of your date properties to OWL-Time; see `owltime explain nothing-to-check`".into()))
    } else if fits(&whole) {
        (whole, None)
    } else if vocabularies.is_empty() {
        (lead, Some(hints.join("; ")))
    } else {
        (format!("{lead}; try `--vocab {vocabularies}`"), Some(hints.join("; ")))
    };
    Some(without_evidence(Code::NothingToCheck, options.severity(Code::NothingToCheck)?, message, help))
}

/// Adds a finding for each file that looks like RDF and was skipped. Gives how many are allowed.
pub(super) fn add_unreadable_files(store: &Store, triage: &Triage<'_>, findings: &mut Vec<Finding>) -> usize {
    let (mut allowed, mut seen) = (0, BTreeSet::new());
    for file in store.unreadable_files().iter().filter(|file| seen.insert(&file.name)) {
        match triage.judge_file(Code::UnreadableFile, &file.name) {
            Fate::Shown(severity) => {
                let message = format!("{} looks like RDF, but cannot be read", printable(&file.name));
                let finding =
                    without_evidence(Code::UnreadableFile, severity, message, Some(file.reason.clone()));
                findings.push(Finding { graph: Some(file.name.clone()), ..finding });
            }
            Fate::Allowed => allowed += 1,
            Fate::Known => {}
        }
    }
    findings.order_by_key(|finding| finding.severity);
    allowed
}

fn without_evidence(code: Code, severity: Severity, message: String, help: Option<String>) -> Finding {
    Finding {
        code,
        severity,
        message,
        help,
        focus: None,
        evidence: Vec::new(),
        blame: Default::default(),
        repair: None,
        helped: None,
        stops_reasoning: false,
        graph: None,
        rule: None,
    }
}
