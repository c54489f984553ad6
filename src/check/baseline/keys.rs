//! Triples as the lines of a baseline, in which a blank node or a row is named by what is said of it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rows::Rows;
use super::spelling::{spelt_as_at_first, spelt_in};
use super::{Version, anchors, digest};
use crate::base::code::Code;
use crate::base::term::Term;
use crate::model::{Interpretation, Says};
use crate::store::vocabulary::Namespace;
use crate::store::{Store, TermId, Triple, TripleId};

/// How far a value is passed on: from a description to its instant, its interval and that's other end.
const ROUNDS: usize = 4;

/// A triple, and the place of its file among the inputs.
type Stated = (Triple, usize);

pub(super) struct Keys<'a> {
    store: &'a Store,
    version: Version,
    anchors: FxHashMap<TermId, u64>,
    rows: Rows,
    blanks: FxHashMap<TermId, u64>,
}

impl<'a> Keys<'a> {
    /// A node's values and owner name it, so that a further type or relation leaves the name alone.
    /// Only a node that has neither is named by its relations.
    pub(super) fn new(store: &'a Store, interpretation: &Interpretation, version: Version) -> Self {
        let (anchors, rows) = match version {
            Version::First => Default::default(),
            Version::Current => (anchors::of(store), Rows::of(store)),
        };
        let mut keys = Self { store, version, anchors, rows, blanks: FxHashMap::default() };
        let model = &interpretation.with_doubt.as_deref().unwrap_or(interpretation).model;
        let with_blank = |id| keys.has_blank(store[id]).then(|| (store[id], store.file_of(id)));
        let (mut parts, mut relations) = (FxHashSet::default(), FxHashSet::default());
        for statement in &model.statements {
            let triples = model.triples(statement.support).filter_map(with_blank);
            match statement.says {
                Says::Is(_) => {}
                _ if statement.is_relation() => relations.extend(triples),
                _ => parts.extend(triples),
            }
        }
        let remarked =
            interpretation.remarks.iter().flat_map(|it| it.triples.iter().chain(&it.elsewhere).copied());
        let others = remarked.chain(store.ids().filter(|&id| store.is_from_table(id)));
        parts.extend(others.filter_map(with_blank));
        for _ in 0..ROUNDS {
            keys.blanks = keys.named_by(&parts);
        }
        for (node, name) in keys.named_by(&relations) {
            keys.blanks.entry(node).or_insert(name);
        }
        keys
    }

    fn is_blank(&self, term: TermId) -> bool {
        self.store.terms.parts(term).is_blank()
    }

    fn has_blank(&self, triple: Triple) -> bool {
        self.is_blank(triple.subject) || self.is_blank(triple.object)
    }

    /// For each blank node, a digest of its anchor and its triples in any order.
    fn named_by(&self, triples: &FxHashSet<Stated>) -> FxHashMap<TermId, u64> {
        let mut names = self.anchors.clone();
        for &(triple, file) in triples {
            let line = line_of(self.terms_of(triple, file));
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

    fn terms_of(&self, Triple { subject, predicate, object }: Triple, file: usize) -> [String; 3] {
        [subject, predicate, object].map(|term| match (self.blanks.get(&term), self.version) {
            (Some(&name), _) => format!("_:{}", shortened(name)),
            (None, Version::First) => spelt_as_at_first(&self.store.term(term)),
            (None, Version::Current) => {
                spelt_in(&self.store.files[file].input.source, &self.store.term(term))
            }
        })
    }

    /// A contradiction joins cells, so each says which row it is of. Otherwise cells of two known rows
    /// of one name would make a third.
    fn with_rows(&self, triple: Triple, [mut subject, predicate, mut object]: [String; 3]) -> [String; 3] {
        let mark = |row: Option<&u64>| row.map(|&row| format!("#{}", shortened(row)));
        if let Some(period) = self.rows.periods.get(&triple.object) {
            object.extend(mark(self.rows.dates.get(period).or(self.blanks.get(period))));
        } else if self.store.terms.is_literal(triple.object) {
            subject.extend(mark(self.rows.dates.get(&triple.subject)));
        }
        [subject, predicate, object]
    }

    /// The line of a triple in a finding of this class.
    pub(super) fn of(&self, class: Option<Code>, id: TripleId) -> String {
        let (terms, triple) = (&self.store.terms, self.store[id]);
        let is_misspelt = |&term: &TermId| terms.namespace(term) == Some(Namespace::AlmostTime);
        match [triple.predicate, triple.object, triple.subject].into_iter().find(is_misspelt) {
            // That finding cites whichever triple comes first in its file.
            Some(term) if class == Some(Code::WrongNamespace) => {
                Term::iri(terms.parts(term).stem).to_string()
            }
            _ => {
                let spelt = self.terms_of(triple, self.store.file_of(id));
                line_of(if class.is_none() { self.with_rows(triple, spelt) } else { spelt })
            }
        }
    }
}

fn line_of([subject, predicate, object]: [String; 3]) -> String {
    format!("{subject} {predicate} {object} .")
}

fn shortened(digest: u64) -> String {
    format!("{:010x}", digest >> 24)
}
