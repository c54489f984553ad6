//! Reads an edited file again, to see that only the intended triples have changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Rewrite, table};
use crate::base::term::Term;
use crate::read::{QUOTED, RawTerm, ReadOptions, Source, Syntax, is_made_up};

/// Whether `new` parses to the triples of `old` with the rewrites, each in its graph.
pub(super) fn holds(old: &Source, new: &Source, syntax: Syntax, rewrites: &[&Rewrite]) -> bool {
    let expected = hashes(old, syntax, rewrites);
    expected.is_some() && expected == hashes(new, syntax, &[])
}

/// The hash of each triple. There are none if a rewrite finds no triple.
fn hashes(source: &Source, syntax: Syntax, rewrites: &[&Rewrite]) -> Option<FxHashSet<u64>> {
    let mut by_place = FxHashMap::<_, Vec<_>>::default();
    rewrites.iter().for_each(|&rewrite| by_place.entry(rewrite.place).or_default().push(rewrite));
    let (is_table, mut numbers) = (syntax == Syntax::Table, FxHashMap::default());
    let (mut hashes, mut found) = (FxHashSet::default(), 0);
    let options = ReadOptions { syntax: Some(syntax), ..ReadOptions::default() };
    let parsed = source.without_doubts().parse(&options, &mut |raw| {
        let old = [raw.subject, RawTerm::Iri(raw.predicate), raw.object].map(RawTerm::to_term);
        let here = by_place.get(&raw.place).map_or(&[][..], Vec::as_slice);
        let rewrite = here.iter().find(|rewrite| rewrite.old == old);
        found += usize::from(rewrite.is_some());
        let terms = match rewrite.map(|rewrite| &rewrite.new) {
            _ if is_table && here.iter().any(|rewrite| table::drops_row(rewrite)) => return Ok(()),
            None => &old,
            Some(Some(new)) => new,
            Some(None) => return Ok(()),
        };
        // An empty cell says nothing.
        if is_table && matches!(&terms[2], Term::Literal { text, .. } if text.is_empty()) {
            return Ok(());
        }
        let mut hasher = DefaultHasher::new();
        for term in terms.iter().chain(&raw.graph.map(RawTerm::to_term)) {
            match term {
                // The label of a quoted triple comes from those of its parts, which are compared themselves.
                Term::Blank(label) if label.starts_with(QUOTED) => QUOTED.hash(&mut hasher),
                // Such labels count up through the file, so they shift when a node goes.
                Term::Blank(label) if is_table || is_made_up(label) => {
                    let next = numbers.len();
                    numbers.entry(label.clone()).or_insert(next).hash(&mut hasher);
                }
                _ => term.hash(&mut hasher),
            }
        }
        hashes.insert(hasher.finish());
        Ok(())
    });
    (parsed.is_ok() && found == rewrites.len()).then_some(hashes)
}
