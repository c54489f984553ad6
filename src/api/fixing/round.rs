//! One round of repairs: those that go together are made, and the result is checked.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FixedFile, Fixing, Loader};
use crate::base::error::Error;
use crate::check::options::Options;
use crate::check::report::{Finding, Repair, Report, Verdict};
use crate::edit::{Documents, Edited, Obstacle, Rewrite, by_file};

/// The inputs as they stand, checked.
pub(super) struct State {
    loader: Loader,
    pub report: Report,
}

impl State {
    pub(super) fn of(loader: Loader, options: &Options) -> Result<Self, Error> {
        Ok(Self { report: loader.load()?.check(options)?, loader })
    }

    fn candidates(&self) -> impl Iterator<Item = Candidate<'_>> {
        let findings = self.report.findings().iter().enumerate();
        findings.filter_map(|(finding, it)| Some(Candidate { finding, repair: it.repair.as_ref()? }))
    }
}

#[derive(Clone, Copy)]
struct Candidate<'a> {
    finding: usize,
    repair: &'a Repair,
}

/// It keeps nothing from earlier rounds, so a second run ends where the first did.
pub(super) struct Round<'a> {
    state: &'a State,
    options: &'a Options,
    pub documents: Documents,
    /// For each finding, why its repair is not made, once that is known.
    pub obstacles: Vec<Option<Obstacle>>,
}

pub(super) struct Outcome<'a> {
    pub mended: Vec<usize>,
    /// Each edited file, with one of its rewrites.
    pub files: Vec<(&'a Rewrite, Edited)>,
    pub state: State,
}

/// What went wrong, and through which repairs if that can be told.
type Failure<'a> = (Obstacle, Vec<Candidate<'a>>);

impl<'a> Round<'a> {
    pub(super) fn new(state: &'a State, options: &'a Options, fixing: Fixing, edited: &[FixedFile]) -> Self {
        let documents = Documents::open(state.candidates().flat_map(|it| &it.repair.rewrites));
        let is_file = |it: &Rewrite| it.source.path().is_some() || edited.iter().any(|file| file.holds(it));
        let admit = |candidate: Candidate<'_>| {
            for file in by_file(&candidate.repair.rewrites) {
                documents.of(file[0])?.plan(&file)?;
                if fixing.is_for_files && !is_file(file[0]) {
                    return Err(Obstacle::Stream);
                }
            }
            if candidate.repair.safe || fixing.includes_unsafe { Ok(()) } else { Err(Obstacle::Unsafe) }
        };
        let mut obstacles = vec![None; state.report.findings().len()];
        state.candidates().for_each(|candidate| obstacles[candidate.finding] = admit(candidate).err());
        Self { state, options, documents, obstacles }
    }

    /// The repairs that may still be made.
    fn open(&self) -> impl Iterator<Item = Candidate<'a>> {
        self.state.candidates().filter(|candidate| self.obstacles[candidate.finding].is_none())
    }

    fn refuse(&mut self, candidates: &[Candidate<'_>], obstacle: Obstacle) {
        candidates.iter().for_each(|candidate| self.obstacles[candidate.finding] = Some(obstacle));
    }

    pub(super) fn refuse_all(&mut self, obstacle: Obstacle) {
        self.refuse(&self.open().collect::<Vec<_>>(), obstacle);
    }

    /// Makes as many repairs as go together, if any can be made. A batch that fails for no known one is halved.
    pub(super) fn run(&mut self) -> Result<Option<Outcome<'a>>, Error> {
        let mut most = usize::MAX;
        loop {
            let has_safe = self.open().any(|it| it.repair.safe);
            let (batch, rewrites) =
                compatible(self.open().filter(|it| it.repair.safe == has_safe).take(most));
            if batch.is_empty() {
                return Ok(None);
            }
            let (obstacle, culprits) = match self.attempt(&batch, rewrites)? {
                Ok(outcome) => return Ok(Some(outcome)),
                Err(failure) => failure,
            };
            if culprits.is_empty() && batch.len() > 1 {
                most = batch.len() / 2;
            } else {
                self.refuse(if culprits.is_empty() { &batch } else { &culprits }, obstacle);
                most = usize::MAX;
            }
        }
    }

    fn attempt(
        &self,
        batch: &[Candidate<'a>],
        rewrites: Vec<&'a Rewrite>,
    ) -> Result<Result<Outcome<'a>, Failure<'a>>, Error> {
        let (mut loader, mut files) = (self.state.loader.clone(), Vec::new());
        for file in by_file(rewrites) {
            match self.documents.of(file[0]).and_then(|document| document.edit(&file)) {
                Ok(edited) => {
                    loader.replace(&file[0].source, &edited.source);
                    files.push((file[0], edited));
                }
                Err(obstacle) => return Ok(Err((obstacle, Vec::new()))),
            }
        }
        let (before, state) = (&self.state.report, State::of(loader, self.options)?);
        if state.report.verdict() == Verdict::Undecided && before.verdict() != Verdict::Undecided {
            return Ok(Err((Obstacle::Undecided, Vec::new())));
        }
        let culprits = bring_contradictions(batch, before, &state.report);
        if !culprits.is_empty() {
            return Ok(Err((Obstacle::NewContradiction, culprits)));
        }
        Ok(Ok(Outcome { mended: batch.iter().map(|it| it.finding).collect(), files, state }))
    }
}

/// The repairs that agree with those before them on every triple, and their rewrites, each once.
fn compatible<'a>(candidates: impl Iterator<Item = Candidate<'a>>) -> (Vec<Candidate<'a>>, Vec<&'a Rewrite>) {
    let key = |rewrite: &'a Rewrite| (rewrite.source.identity(), rewrite.place, &rewrite.old);
    let (mut taken, mut batch, mut rewrites) = (FxHashMap::default(), Vec::new(), Vec::new());
    for candidate in candidates {
        if candidate.repair.rewrites.iter().any(|it| taken.get(&key(it)).is_some_and(|&new| new != &it.new)) {
            continue;
        }
        for rewrite in &candidate.repair.rewrites {
            if let Entry::Vacant(entry) = taken.entry(key(rewrite)) {
                entry.insert(&rewrite.new);
                rewrites.push(rewrite);
            }
        }
        batch.push(candidate);
    }
    (batch, rewrites)
}

/// The repairs that add a triple to a contradiction which cannot be put down to one that was left.
fn bring_contradictions<'a>(batch: &[Candidate<'a>], before: &Report, after: &Report) -> Vec<Candidate<'a>> {
    let mended: FxHashSet<_> = batch.iter().map(|it| it.finding).collect();
    let left = before
        .findings()
        .iter()
        .enumerate()
        .filter(|(at, it)| !mended.contains(at) && it.code.is_contradiction());
    let cited = left.flat_map(|(_, finding)| finding.evidence.iter().chain(&finding.blame.triples));
    let mut disputed: FxHashSet<_> = cited.map(|cited| cited.triple()).collect();
    // A respelt triple is as disputed as it was.
    for repair in batch.iter().map(|it| it.repair).filter(|it| it.remove.len() == it.add.len()) {
        for (old, new) in repair.remove.iter().zip(&repair.add) {
            if disputed.contains(old) {
                disputed.insert(new);
            }
        }
    }
    let is_new = |finding: &&Finding| {
        finding.code.is_contradiction()
            && !finding.evidence.iter().any(|cited| disputed.contains(cited.triple()))
    };
    let in_new: FxHashSet<_> = after
        .findings()
        .iter()
        .filter(is_new)
        .flat_map(|it| &it.evidence)
        .map(|cited| cited.triple())
        .collect();
    batch.iter().filter(|it| it.repair.add.iter().any(|triple| in_new.contains(triple))).copied().collect()
}
