//! Which triples of a graph a baseline knows, and what a new baseline should hold.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::Keys;
use super::{Baseline, Entry, Known, Version, class, spelt, token};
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
    /// The keys of each version, made on first use, as that may read the files again.
    keys: [OnceCell<Keys<'a>>; 2],
    /// That of the baseline.
    version: Version,
    baseline: Option<&'a Baseline>,
    /// What it has on the graph's files.
    known: BTreeMap<&'a str, &'a Known>,
    /// The entries that a finding about a whole file or column has taken, by file and place.
    taken: FxHashSet<(&'a str, usize)>,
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
        let inputs = inputs.chain(context.store.unreadable_files().iter().map(|file| file.name.as_str()));
        let baseline_match = BaselineMatch { has_baseline: baseline.is_some(), ..BaselineMatch::default() };
        let known = baseline.map(|baseline| baseline.of_inputs(inputs)).unwrap_or_default();
        let mut left = FxHashMap::default();
        for known in known.values() {
            for token in known.entries.iter().flat_map(Entry::tokens).chain(known.near.iter().copied()) {
                *left.entry(token).or_default() += 1;
            }
        }
        let version = baseline.map_or(Version::Current, |baseline| baseline.0.version);
        let (keys, taken, met, recorded) = Default::default();
        Self { context, keys, version, baseline, known, taken, left, met, recorded, baseline_match }
    }

    fn line(&self, version: Version, class: Option<Code>, id: TripleId) -> String {
        let Context { store, interpretation, .. } = self.context;
        self.keys[version as usize].get_or_init(|| Keys::new(store, interpretation, version)).of(class, id)
    }

    /// The token that the baseline would have for the triple.
    fn token(&self, class: Option<Code>, id: TripleId) -> u64 {
        token(class, &self.line(self.version, class, id))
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
                let token = self.token(class, id);
                let is_known = self.take(token);
                self.met.insert(key, Met { id, token, is_known });
            }
            knows_all &= self.met[&key].is_known;
        }
        knows_all
    }

    /// Lets a contradiction that is known as a whole have its tokens before any like triple does.
    pub(crate) fn prefer(&mut self, triples: &[TripleId]) {
        let is_there = |&id: &TripleId| self.left.contains_key(&self.token(None, id));
        if self.own(triples).iter().all(is_there) {
            self.knows(None, triples);
        }
    }

    /// Whether the baseline has a finding about the whole input.
    pub(crate) fn knows_of_input(&mut self, code: Code) -> bool {
        self.take(token(class(code), ""))
    }

    /// Whether the baseline has this finding about a whole file or column. Another file's does not count.
    pub(crate) fn knows_of_file(&mut self, file: &str, entry: &Entry) -> bool {
        for (name, known) in self.baseline.into_iter().flat_map(|baseline| baseline.of_input(file)) {
            for (at, _) in known.entries.iter().enumerate().filter(|(_, other)| *other == entry) {
                if self.taken.insert((name, at)) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the baseline has a column's finding as the first version wrote it: cell by cell.
    pub(crate) fn knows_some_cell(&mut self, code: Code, cells: &[TripleId]) -> bool {
        // Each is met, so that none counts as gone.
        self.version == Version::First
            && cells.iter().filter(|&&cell| self.knows(class(code), &[cell])).count() > 0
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
        let mut lines: Vec<_> = own.iter().map(|&id| self.line(Version::Current, class(code), id)).collect();
        lines.order();
        self.recorded.extend(own.iter().map(|&id| (class(code), store[id])));
        let places = own.iter().map(|&id| (self.context.is_schema(id), file_name(store, id)));
        let file = places.min().map_or(first_file(store), |place| place.1);
        self.record_in(file, Entry { code, lines });
    }

    pub(crate) fn record_in(&mut self, file: &str, entry: Entry) {
        self.known_in(file).entries.push(entry);
    }

    pub(crate) fn finish(mut self, is_recording: bool) -> BaselineMatch {
        let (mut seen, store) = (FxHashMap::<_, usize>::default(), self.context.store);
        for (key, met) in std::mem::take(&mut self.met) {
            *seen.entry(met.token).or_default() += 1;
            if is_recording && key.0.is_none() && !self.recorded.contains(&key) {
                let token = token(None, &self.line(Version::Current, None, met.id));
                self.known_in(file_name(store, met.id)).near.push(token);
            }
            if self.version != Version::Current && met.is_known && !self.baseline_match.is_outdated {
                let current = token(key.0, &self.line(Version::Current, key.0, met.id));
                self.baseline_match.is_outdated = current != met.token;
            }
        }
        // Of like entries, as many are there as the graph has copies of their triples.
        let mut copies = FxHashMap::<_, usize>::default();
        for (&file, known) in &self.known {
            for (at, entry) in known.entries.iter().enumerate() {
                let copy = *copies.entry(entry).and_modify(|count| *count += 1).or_insert(1);
                let counts: Vec<_> =
                    entry.tokens().map(|token| seen.get(&token).copied().unwrap_or(0)).collect();
                let is_there = if self.taken.contains(&(file, at)) {
                    true
                } else if entry.lines.is_empty() {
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

/// The entry for the column of this cell, whose order of day and month is unknown.
pub(crate) fn column_entry(store: &Store, code: Code, cell: TripleId) -> Entry {
    let column = spelt(&store.term(store[cell].predicate));
    Entry { code, lines: vec![format!("the order of day and month in {column}")] }
}

pub(crate) fn file_name(store: &Store, triple: TripleId) -> &str {
    store.files[store.file_of(triple)].input.source.name()
}

/// Where a finding about the whole input is placed.
pub(crate) fn first_file(store: &Store) -> &str {
    store.files.iter().find(|file| file.input.is_data()).map_or("", |file| file.input.source.file_name())
}
