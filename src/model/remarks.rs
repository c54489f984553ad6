//! What is amiss with single triples, as opposed to contradictions among them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::code::Code;
use crate::store::{Store, TermId, TripleId};
use crate::time::value::Unreadable;

/// What the user can do about a remark.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Help {
    AddZone,
    DeclareScale,
    UseNamespace,
}

#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub code: Code,
    pub triples: Vec<TripleId>,
    /// `{s}`, `{p}` and `{o}` stand for the terms of the first triple, `{v}` for its object as
    /// a value of its subject, and `{t}` for `topic`.
    pub message: String,
    pub topic: Option<TermId>,
    /// The further places that the remark holds for.
    pub elsewhere: Vec<TripleId>,
    pub help: Option<Help>,
}

impl Remark {
    pub(crate) fn new(code: Code, triples: impl Into<Vec<TripleId>>, message: impl Into<String>) -> Self {
        Self {
            code,
            triples: triples.into(),
            message: message.into(),
            topic: None,
            elsewhere: Vec::new(),
            help: None,
        }
    }
}

#[derive(Default)]
pub(super) struct Remarks {
    list: Vec<Remark>,
    /// Where in `list` each remark that is made only once stands.
    grouped: FxHashMap<(Option<TermId>, Cow<'static, str>), usize>,
    /// The places that each of those has counted, since a triple may be read in several senses.
    counted: FxHashSet<(usize, TripleId)>,
}

impl Remarks {
    pub(super) fn add(
        &mut self,
        code: Code,
        triples: impl Into<Vec<TripleId>>,
        message: impl Into<String>,
    ) -> &mut Remark {
        let at = self.list.len();
        self.list.push(Remark::new(code, triples, message));
        &mut self.list[at]
    }

    /// Adds a remark, or counts one more place for the one with this topic and message.
    pub(super) fn add_once(
        &mut self,
        code: Code,
        triple: TripleId,
        topic: Option<TermId>,
        message: impl Into<Cow<'static, str>>,
    ) -> &mut Remark {
        let (message, next) = (message.into(), self.list.len());
        let at = *self.grouped.entry((topic, message.clone())).or_insert(next);
        let is_new_place = self.counted.insert((at, triple));
        if at == next {
            self.add(code, [triple], message).topic = topic;
        } else if is_new_place {
            self.list[at].elsewhere.push(triple);
        }
        &mut self.list[at]
    }

    pub(super) fn uncompared(
        &mut self,
        triple: TripleId,
        topic: Option<TermId>,
        message: &'static str,
    ) -> &mut Remark {
        self.add_once(Code::UncomparedValue, triple, topic, message)
    }

    /// The result's value, or a remark on why the triple's object has none.
    pub(super) fn readable<T>(&mut self, triple: TripleId, result: Result<T, Unreadable>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(Unreadable::PastLimit(limit)) => {
                let message = format!("{{v}} cannot be held exactly, and is not compared: {limit}");
                self.add_once(Code::UncomparedValue, triple, None, message);
            }
            Err(Unreadable::Invalid(why)) => {
                self.add(Code::InvalidValue, [triple], format!("{{v}} cannot be read: {why}"));
            }
        }
        None
    }

    /// The same as making each of the `later` remarks here.
    pub(super) fn append(&mut self, later: Self) {
        let once: FxHashSet<_> = later.grouped.into_values().collect();
        for (at, remark) in later.list.into_iter().enumerate() {
            if !once.contains(&at) {
                self.list.push(remark);
                continue;
            }
            for &triple in remark.triples.iter().chain(&remark.elsewhere) {
                self.add_once(remark.code, triple, remark.topic, remark.message.clone()).help = remark.help;
            }
        }
    }

    /// The remarks, without the repeats that a repeated triple brings.
    pub(super) fn finish(mut self, store: &Store) -> Vec<Remark> {
        let mut seen = FxHashSet::default();
        self.list.retain(|remark| {
            // One description can have several things that are not compared.
            let reason = (remark.code == Code::UncomparedValue).then(|| remark.message.clone());
            seen.insert((remark.code, remark.topic, store[remark.triples[0]], reason))
        });
        self.list
    }
}
