//! Which triples of a graph a baseline knows, and what a new baseline should hold.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::Keys;
use super::{Baseline, Entry, Known, class, token};
use crate::base::code::{Code, Severity};
use crate::base::sorting::Sorting;
use crate::check::report::BaselineMatch;
use crate::reason::Context;
use crate::store::{Store, Triple, TripleId};

/// A triple in the findings of one class.
type Key = (Option<Code>, Triple);

struct Met {
    id: TripleId,
    token: u64,
    is_known: bool,
}

pub(crate) struct Matcher<'a> {
    context: &'a Context<'a>,
    lines: Keys<'a>,
    baseline: BTreeMap<&'a str, &'a Known>,
    /// How many more triples each token can stand for. Like rows and blank nodes share one.
    left: FxHashMap<u64, usize>,
    met: FxHashMap<Key, Met>,
    /// The triples of the entries that were recorded.
    recorded: FxHashSet<Key>,
    baseline_match: BaselineMatch,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(context: &'a Context<'a>, baseline: Option<&'a Baseline>) -> Self {
        let inputs = context.store.files.iter().map(|file| file.input.source.name());
        let baseline_match = BaselineMatch { has_baseline: baseline.is_some(), ..BaselineMatch::default() };
        let baseline = baseline.map(|baseline| baseline.of_inputs(inputs)).unwrap_or_default();
        let mut left = FxHashMap::default();
        for known in baseline.values() {
            for token in known.entries.iter().flat_map(Entry::tokens).chain(known.near.iter().copied()) {
                *left.entry(token).or_default() += 1;
            }
        }
        let (lines, met, recorded) =
            (Keys::new(context.store, context.interpretation), Default::default(), Default::default());
        Self { context, lines, baseline, left, met, recorded, baseline_match }
    }

    /// Bundled mappings are no part of the user's data, and may change with a release.
    fn own(&self, triples: &[TripleId]) -> Vec<TripleId> {
        let store = self.context.store;
        triples
            .iter()
            .copied()
            .filter(|&id| store.files[store.file_of(id)].input.bundled().is_none())
            .collect()
    }

    fn take(&mut self, token: u64) -> bool {
        self.left.get_mut(&token).filter(|left| **left > 0).map(|left| *left -= 1).is_some()
    }

    /// Whether the baseline has all the triples. Each of them counts as met.
    pub(crate) fn knows(&mut self, class: Option<Code>, triples: &[TripleId]) -> bool {
        let mut knows_all = true;
        for id in self.own(triples) {
            let key = (class, self.context.store[id]);
            if !self.met.contains_key(&key) {
                let token = token(class, &self.lines.of(class, id));
                let is_known = self.take(token);
                self.met.insert(key, Met { id, token, is_known });
            }
            knows_all &= self.met[&key].is_known;
        }
        knows_all
    }

    /// Lets a contradiction that is known as a whole have its tokens before any like triple does.
    pub(crate) fn prefer(&mut self, triples: &[TripleId]) {
        let is_there = |&id: &TripleId| self.left.contains_key(&token(None, &self.lines.of(None, id)));
        if self.own(triples).iter().all(is_there) {
            self.knows(None, triples);
        }
    }

    /// Whether the baseline has a finding about the whole input.
    pub(crate) fn knows_of_input(&mut self, code: Code) -> bool {
        self.take(token(class(code), ""))
    }

    pub(crate) fn count_as_known(&mut self, severity: Severity) {
        self.baseline_match.known.add(severity);
    }

    fn known_in(&mut self, file: &str) -> &mut Known {
        self.baseline_match.recorded.entry(file.to_owned()).or_default()
    }

    /// Adds an entry to the new baseline.
    pub(crate) fn record(&mut self, code: Code, triples: &[TripleId]) {
        let (store, own) = (self.context.store, self.own(triples));
        let mut lines: Vec<_> = own.iter().map(|&id| self.lines.of(class(code), id)).collect();
        lines.order();
        self.recorded.extend(own.iter().map(|&id| (class(code), store[id])));
        let places = own.iter().map(|&id| (self.context.is_schema(id), file_name(store, id)));
        let file = places.min().map_or(first_file(store), |place| place.1);
        self.known_in(file).entries.push(Entry { code, lines });
    }

    pub(crate) fn finish(mut self, is_recording: bool) -> BaselineMatch {
        let (mut seen, store) = (FxHashMap::<_, usize>::default(), self.context.store);
        for (key, met) in std::mem::take(&mut self.met) {
            *seen.entry(met.token).or_default() += 1;
            if is_recording && key.0.is_none() && !self.recorded.contains(&key) {
                self.known_in(file_name(store, met.id)).near.push(met.token);
            }
        }
        // Of like entries, as many are there as the graph has copies of their triples.
        let mut copies = FxHashMap::<_, usize>::default();
        for (&file, known) in &self.baseline {
            for (at, entry) in known.entries.iter().enumerate() {
                let copy = *copies.entry(entry).and_modify(|count| *count += 1).or_insert(1);
                let counts: Vec<_> =
                    entry.tokens().map(|token| seen.get(&token).copied().unwrap_or(0)).collect();
                let is_there = if entry.lines.is_empty() {
                    self.context.interpretation.model.statements.is_empty()
                } else {
                    !counts.contains(&0) && counts.iter().any(|&count| count >= copy)
                };
                self.baseline_match.entries.insert((file.to_owned(), at), (!is_there).then(|| entry.clone()));
            }
        }
        self.baseline_match
    }
}

pub(crate) fn file_name(store: &Store, triple: TripleId) -> &str {
    store.files[store.file_of(triple)].input.source.name()
}

/// Where a finding about the whole input is placed.
pub(crate) fn first_file(store: &Store) -> &str {
    store.files.iter().find(|file| file.input.is_data()).map_or("", |file| file.input.source.file_name())
}
