//! What a blank node stands for, apart from time: the triple that it quotes, or else what it belongs to.
//!
//! The store keeps no such triples as a rule, so this reads the files again.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::digest;
use super::spelling::spelt_in;
use crate::base::term::RDF;
use crate::read::{QUOTED, RawTerm, RawTriple};
use crate::store::{Kind, Store, TermId};

/// The digests of what is said of each label. A triple that is repeated counts once.
type Said = FxHashMap<String, BTreeSet<u64>>;

/// A digest for each blank node of the data that has an anchor.
pub(super) fn of(store: &Store) -> FxHashMap<TermId, u64> {
    let mut by_file = BTreeMap::<_, FxHashMap<_, _>>::new();
    for id in store.ids().filter(|&id| !store.is_from_table(id)) {
        for node in [store[id].subject, store[id].object] {
            let parts = store.terms.parts(node);
            if let Kind::Blank(file) = parts.kind {
                by_file.entry(file).or_default().insert(parts.text, node);
            }
        }
    }
    by_file.retain(|&file, _| store.files[file as usize].input.is_data() && store.has_unread());
    let unread: FxHashSet<_> = store.unread().map(|term| store.terms.parts(term).lexical()).collect();
    let mut anchors = FxHashMap::default();
    for (file, nodes) in by_file {
        let spelt = |term: RawTerm<'_>| spelt_in(&store.files[file as usize].input.source, &term.to_term());
        let (mut quotes, mut owners) = (Said::default(), Said::default());
        store.scan(file, |RawTriple { subject, predicate, object, .. }| match (subject, object) {
            (RawTerm::Blank(label), _)
                if matches!(predicate.strip_prefix(RDF), Some("subject" | "predicate" | "object"))
                    && (nodes.contains_key(label) || label.starts_with(QUOTED)) =>
            {
                // A reader gives a triple's parts before it quotes that triple in another.
                let part = match object {
                    RawTerm::Blank(inner) if inner.starts_with(QUOTED) => {
                        format!("{:x}", digest_of(&quotes, inner).unwrap_or_default())
                    }
                    _ => spelt(object),
                };
                quotes.entry(label.into()).or_default().insert(digest([predicate, &part]));
            }
            (RawTerm::Iri(_), RawTerm::Blank(label))
                if nodes.contains_key(label) && unread.contains(predicate) =>
            {
                owners.entry(label.into()).or_default().insert(digest([&spelt(subject), predicate]));
            }
            _ => {}
        });
        for (label, node) in nodes {
            let anchor = digest_of(&quotes, label).or_else(|| digest_of(&owners, label));
            anchors.extend(anchor.map(|anchor| (node, anchor)));
        }
    }
    anchors
}

fn digest_of(said: &Said, label: &str) -> Option<u64> {
    Some(digest(said.get(label)?.iter().map(|part| part.to_be_bytes())))
}
