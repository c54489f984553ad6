//! What is amiss with single triples, as opposed to contradictions among them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::Code;
use crate::error::{Error, ErrorKind};
use crate::graph::{Store, TermId, TripleId};
use crate::value::Unreadable;

#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub code: Code,
    pub triples: Vec<TripleId>,
    /// `{s}`, `{p}` and `{o}` stand for the terms of the first triple, `{v}` for its object as
    /// a value of its subject, and `{t}` for `topic`.
    pub message: String,
    pub topic: Option<TermId>,
    /// How many more places the remark holds for.
    pub others: usize,
}

#[derive(Default)]
pub(super) struct Remarks {
    list: Vec<Remark>,
    /// Where in `list` each remark that is made only once stands.
    grouped: FxHashMap<(Option<TermId>, &'static str), usize>,
    past_limit: Option<(TripleId, &'static str)>,
}

impl Remarks {
    pub(super) fn add(&mut self, code: Code, triples: impl Into<Vec<TripleId>>, message: impl Into<String>) {
        self.list.push(Remark {
            code,
            triples: triples.into(),
            message: message.into(),
            topic: None,
            others: 0,
        });
    }

    /// Adds a remark, or counts one more place for the one with this topic and message.
    pub(super) fn add_once(
        &mut self,
        code: Code,
        triple: TripleId,
        topic: Option<TermId>,
        message: &'static str,
    ) {
        match self.grouped.get(&(topic, message)) {
            Some(&at) => self.list[at].others += 1,
            None => {
                self.grouped.insert((topic, message), self.list.len());
                self.list.push(Remark {
                    code,
                    triples: vec![triple],
                    message: message.into(),
                    topic,
                    others: 0,
                });
            }
        }
    }

    pub(super) fn uncompared(&mut self, triple: TripleId, topic: Option<TermId>, message: &'static str) {
        self.add_once(Code::UncomparedValue, triple, topic, message);
    }

    /// The result's value, or a remark on why the triple's object has none.
    pub(super) fn readable<T>(&mut self, triple: TripleId, result: Result<T, Unreadable>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(Unreadable::PastLimit(limit)) => drop(self.past_limit.get_or_insert((triple, limit))),
            Err(Unreadable::Invalid(why)) => {
                self.add(Code::InvalidValue, [triple], format!("{{v}} cannot be read: {why}"));
            }
        }
        None
    }

    /// The remarks, without the repeats that a repeated triple brings.
    pub(super) fn finish(mut self, store: &Store) -> Result<Vec<Remark>, Error> {
        if let Some((triple, limit)) = self.past_limit {
            let error = Error::new(ErrorKind::Limit, format!("a value cannot be held exactly: {limit}"));
            let error = error.in_file(store.files[store.file_of(triple)].input.source.name());
            return Err(match store.locate(&[triple]).pop().flatten() {
                Some(excerpt) => error.at_line(excerpt.line),
                None => error,
            });
        }
        let mut seen = FxHashSet::default();
        self.list.retain(|remark| seen.insert((remark.code, remark.topic, store[remark.triples[0]])));
        Ok(self.list)
    }
}
