//! Finds the predicates and classes that rules could be learnt from, without keeping any triple.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::dates::may_be_year;
use super::periods::side_of_name;
use crate::base::term::RDF;
use crate::model::Interpretation;
use crate::read::{RawTerm, RawTriple};
use crate::store::{Parts, Store, detection};
use crate::time::value::is_date;

/// Nodes by their hashes. Two that collide only have some more triples kept.
#[derive(Default)]
struct Nodes(FxHashSet<u64>);

impl Nodes {
    fn insert(&mut self, node: Parts<'_>) {
        self.0.insert(Self::hash(node));
    }

    fn contains(&self, node: Parts<'_>) -> bool {
        self.0.contains(&Self::hash(node))
    }

    fn hash(Parts { kind, stem, text }: Parts<'_>) -> u64 {
        FxBuildHasher.hash_one((kind, stem, text))
    }
}

fn scan(store: &Store, visit: &mut dyn FnMut(RawTriple<'_>, u32)) {
    for (file, _) in (0..).zip(&store.files).filter(|(_, file)| file.input.bundled().is_none()) {
        store.scan(file, |triple| visit(triple, file));
    }
}

fn looks_dated(RawTriple { predicate, object, .. }: RawTriple<'_>) -> bool {
    let (RawTerm::Literal { text, .. } | RawTerm::Tagged { text, .. }) = object else { return false };
    let text = text.trim();
    if detection::is_date(object) {
        true
    } else if text.parse::<f64>().is_ok() {
        may_be_year(text, || side_of_name(Parts::of(RawTerm::Iri(predicate), 0).text).is_some())
    } else {
        text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '[') && is_date(text)
    }
}

fn note(terms: &mut FxHashSet<String>, iri: &str) {
    if !terms.contains(iri) {
        terms.insert(iri.to_owned());
    }
}

/// The properties that have dates, the links to and between dated things, and the classes of those.
pub(crate) fn terms_near_dates(store: &Store, interpretation: &Interpretation) -> Vec<String> {
    let (mut dated, mut counts) = (Nodes::default(), FxHashMap::<String, [u64; 2]>::default());
    for &term in &interpretation.model.entities {
        dated.insert(store.terms.parts(store.periods.owner(term)));
    }
    scan(store, &mut |triple, file| {
        let is_dated = looks_dated(triple);
        if is_dated {
            dated.insert(Parts::of(triple.subject, file));
        }
        match counts.get_mut(triple.predicate) {
            Some(count) => count[usize::from(is_dated)] += 1,
            None => drop(counts.insert(triple.predicate.into(), [!is_dated, is_dated].map(u64::from))),
        }
    });
    counts.retain(|_, &mut [others, dates]| dates * 2 >= others);
    let mut terms: FxHashSet<_> = counts.into_keys().collect();

    // A thing may have its dates on a node of their own.
    let mut holders = Nodes::default();
    scan(store, &mut |triple, file| {
        if dated.contains(Parts::of(triple.object, file)) {
            holders.insert(Parts::of(triple.subject, file));
            note(&mut terms, triple.predicate);
        }
    });
    scan(store, &mut |triple, file| {
        let is_timed = |node| [&dated, &holders].iter().any(|it| it.contains(Parts::of(node, file)));
        match (triple.predicate.strip_prefix(RDF), triple.object) {
            (Some("type"), RawTerm::Iri(class)) if is_timed(triple.subject) => note(&mut terms, class),
            (Some("subject"), _) if is_timed(triple.subject) => note(&mut terms, triple.predicate),
            _ if (is_timed(triple.subject) && is_timed(triple.object))
                || triple.graph.is_some_and(is_timed) =>
            {
                note(&mut terms, triple.predicate);
            }
            _ => {}
        }
    });
    let mut terms = Vec::from_iter(terms);
    terms.sort_unstable();
    terms
}
