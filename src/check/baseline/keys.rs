//! Triples as the lines of a baseline, in which a blank node is named by what is said of it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{digest, spelt};
use crate::base::code::Code;
use crate::base::term::Term;
use crate::model::{Interpretation, Says};
use crate::store::vocabulary::Namespace;
use crate::store::{Store, TermId, Triple, TripleId};

/// How far a value is passed on: from a description to its instant, its interval and that's other end.
const ROUNDS: usize = 4;

pub(crate) struct Keys<'a> {
    store: &'a Store,
    blanks: FxHashMap<TermId, u64>,
}

impl<'a> Keys<'a> {
    /// A node's values and owner name it, so that a further type or relation leaves the name alone.
    /// Only a node that has neither is named by its relations.
    pub(crate) fn new(store: &'a Store, interpretation: &Interpretation) -> Self {
        let mut lines = Self { store, blanks: FxHashMap::default() };
        let model = &interpretation.with_doubt.as_deref().unwrap_or(interpretation).model;
        let (mut parts, mut relations) = (FxHashSet::default(), FxHashSet::default());
        for statement in &model.statements {
            let triples =
                model.triples(statement.support).map(|id| store[id]).filter(|&it| lines.has_blank(it));
            match statement.says {
                Says::Is(_) => {}
                Says::Related(_) | Says::AnyOf(_) | Says::Ordered(..) => relations.extend(triples),
                _ => parts.extend(triples),
            }
        }
        let remarked =
            interpretation.remarks.iter().flat_map(|it| it.triples.iter().chain(&it.elsewhere).copied());
        let others = remarked.chain(store.ids().filter(|&id| store.is_from_table(id)));
        parts.extend(others.map(|id| store[id]).filter(|&it| lines.has_blank(it)));
        for _ in 0..ROUNDS {
            lines.blanks = lines.named_by(&parts);
        }
        for (node, name) in lines.named_by(&relations) {
            lines.blanks.entry(node).or_insert(name);
        }
        lines
    }

    fn is_blank(&self, term: TermId) -> bool {
        self.store.terms.parts(term).is_blank()
    }

    fn has_blank(&self, triple: Triple) -> bool {
        self.is_blank(triple.subject) || self.is_blank(triple.object)
    }

    /// For each blank node, a digest of its triples in any order.
    fn named_by(&self, triples: &FxHashSet<Triple>) -> FxHashMap<TermId, u64> {
        let mut names = FxHashMap::<_, u64>::default();
        for &triple in triples {
            let line = self.of_triple(triple);
            for (node, side) in [(triple.subject, "subject"), (triple.object, "object")] {
                if self.is_blank(node) {
                    // FNV's low bits are weak, and a sum would let swapped values cancel.
                    let mixed = digest([digest([&line, side]).to_be_bytes()]);
                    let name = names.entry(node).or_default();
                    *name = name.wrapping_add(mixed);
                }
            }
        }
        names
    }

    fn of_triple(&self, Triple { subject, predicate, object }: Triple) -> String {
        let [subject, predicate, object] =
            [subject, predicate, object].map(|term| match self.blanks.get(&term) {
                Some(name) => format!("_:{:010x}", name >> 24),
                None => spelt(&self.store.term(term)),
            });
        format!("{subject} {predicate} {object} .")
    }

    /// The line of a triple in a finding of this class.
    pub(crate) fn of(&self, class: Option<Code>, id: TripleId) -> String {
        let (terms, triple) = (&self.store.terms, self.store[id]);
        let is_misspelt = |&term: &TermId| terms.namespace(term) == Some(Namespace::AlmostTime);
        match [triple.predicate, triple.object, triple.subject].into_iter().find(is_misspelt) {
            // That finding cites whichever triple comes first in its file.
            Some(term) if class == Some(Code::WrongNamespace) => {
                Term::iri(terms.parts(term).stem).to_string()
            }
            _ => self.of_triple(triple),
        }
    }
}
