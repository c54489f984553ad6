//! Copies of a store with some triples changed, to try repairs on.

use rustc_hash::FxHashMap;

use super::{Store, Triple, TripleId};
use crate::base::error::Error;
use crate::base::term::{TIME, Term};
use crate::read::RawTerm;
use crate::store::{Parts, TermId};

impl Store {
    pub(crate) fn terms_of(&self, triple: TripleId) -> [Term; 3] {
        let Triple { subject, predicate, object } = self[triple];
        [subject, predicate, object].map(|term| self.term(term))
    }

    /// The ordinal of the triple, or of its row, in its file.
    pub(crate) fn place(&self, triple: TripleId) -> u32 {
        self.places.1.of(triple.0) << 8 | u32::from(self.places.0[triple.0 as usize])
    }

    /// For each of the triples, all the places where the input states it.
    pub(crate) fn copies(&self, triples: impl Iterator<Item = TripleId>) -> FxHashMap<Triple, Vec<TripleId>> {
        let mut copies: FxHashMap<_, _> = triples.map(|id| (self[id], Vec::new())).collect();
        if !copies.is_empty() {
            for id in self.ids() {
                if let Some(list) = copies.get_mut(&self[id]) {
                    list.push(id);
                }
            }
        }
        copies
    }

    /// A copy with these triples replaced or dropped. The last change to a triple counts.
    pub(crate) fn edited<'a>(
        &self,
        changes: impl Iterator<Item = (TripleId, Option<&'a [Term; 3]>)>,
    ) -> Result<Self, Error> {
        let mut edited = self.clone();
        // A dropped triple keeps its place, so that ids hold, under a predicate that says nothing.
        let inert = edited.intern(&Term::Iri(format!("{TIME}TRS")))?;
        for (id, replacement) in changes {
            edited.triples[id.0 as usize] = match replacement {
                Some([subject, predicate, object]) => Triple {
                    subject: edited.intern(subject)?,
                    predicate: edited.intern(predicate)?,
                    object: edited.intern(object)?,
                },
                None => Triple { predicate: inert, ..self[id] },
            };
        }
        Ok(edited)
    }

    fn intern(&mut self, term: &Term) -> Result<TermId, Error> {
        self.terms.intern(parts_of(term))
    }

    /// The inverse of [`Self::term`].
    pub(crate) fn find(&self, term: &Term) -> Option<TermId> {
        self.terms.find(parts_of(term))
    }
}

fn parts_of(term: &Term) -> Parts<'_> {
    match term {
        Term::Iri(iri) => Parts::of(RawTerm::Iri(iri), 0),
        Term::Literal { text, datatype } => Parts::of(RawTerm::Literal { text, datatype }, 0),
        Term::Tagged { text, language } => Parts::of(RawTerm::Tagged { text, language }, 0),
        Term::Blank(label) => {
            let numbered = label.strip_prefix('f').and_then(|rest| rest.split_once('-'));
            let numbered = numbered.and_then(|(file, label)| Some((file.parse().ok()?, label)));
            // No file has this number, so a label of another form names nothing.
            let (file, label) = numbered.unwrap_or((u32::MAX, label));
            Parts::of(RawTerm::Blank(label), file)
        }
    }
}
