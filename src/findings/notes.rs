//! What is said about the input as a whole: what was read generously, and what was not read.

use crate::code::Code;
use crate::graph::vocabulary::{Namespace, Word, is_built_in_ontology};
use crate::graph::{Prefixes, Store, Triple, bundled};
use crate::model::{Help, Remark};
use crate::options::Options;
use crate::report::Finding;
use crate::term::Term;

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
            let message = format!(
                "{namespace} is not the namespace of OWL-Time; its terms in this file are read as if it were"
            );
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
    let unmapped = bundled::unmapped(store);
    for properties in unmapped.chunk_by(|one, other| one.1 == other.1) {
        let names: Vec<_> = properties.iter().map(|property| prefixes.shorten(property.0)).collect();
        notes.push(format!(
            "the dates of {} were not checked; `--vocab {}` maps them",
            names.join(", "),
            properties[0].1
        ));
    }
    // An import matters only if some property or class in use might get a meaning from it.
    if let Some((imports, _)) = store.terms.words().find(|word| word.1 == Word::Imports && store.is_partial())
    {
        let imported = store.ids().map(|id| store[id]).filter(|triple| triple.predicate == imports);
        let mut others: Vec<_> = (imported.map(|triple| store.term(triple.object)))
            .filter(|term| !matches!(term, Term::Iri(iri) if is_built_in_ontology(iri)))
            .map(|term| term.to_string())
            .collect();
        others.sort();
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

/// The finding, unless it is allowed. `hints` say what was not read.
pub(super) fn nothing_to_check(hints: Vec<String>, options: &Options) -> Option<Finding> {
    let lead = "the input holds no temporal statement, so nothing was checked".to_owned();
    Some(Finding {
        code: Code::NothingToCheck,
        severity: options.severity(Code::NothingToCheck)?,
        help: hints
            .is_empty()
            .then(|| "map your date properties to OWL-Time; see `owltime explain nothing-to-check`".into()),
        message: [vec![lead], hints].concat().join("; "),
        focus: None,
        evidence: Vec::new(),
    })
}
