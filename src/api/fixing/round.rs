//! One round of repairs: those that go together are made, and the result is checked.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FixedFile, Fixing, Loader};
use crate::base::error::Error;
use crate::check::options::Options;
use crate::check::report::{Repair, Report, Verdict};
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
        findings.filter_map(|(at, finding)| Some(Candidate { finding: at, repair: finding.repair.as_ref()? }))
    }
}

/// A repair that the report offers.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    /// The place of its finding in the report.
    finding: usize,
    repair: &'a Repair,
}

/// Repairs that agree on every triple, and so can be made together.
#[derive(Default)]
struct Batch<'a> {
    candidates: Vec<Candidate<'a>>,
    /// The rewrites of all the repairs, each once.
    rewrites: Vec<&'a Rewrite>,
}

/// A round keeps nothing from earlier rounds, so a second run ends where the first did.
pub(super) struct Round<'a> {
    state: &'a State,
    options: &'a Options,
    pub documents: Documents,
    /// For each finding, why its repair is not made, once that is known.
    pub obstacles: Vec<Option<Obstacle>>,
}

/// The inputs after a batch of repairs.
pub(super) struct Repaired<'a> {
    /// The places of the mended findings in the earlier report.
    pub mended: Vec<usize>,
    pub files: Vec<EditedFile<'a>>,
    pub state: State,
}

pub(super) struct EditedFile<'a> {
    /// Any one of the file's rewrites, which tells the file from others.
    pub rewrite: &'a Rewrite,
    pub edited: Edited,
}

/// What came of making a batch of repairs.
enum Attempt<'a> {
    Made(Box<Repaired<'a>>),
    /// These repairs each bring a new contradiction.
    Contradicts(Vec<Candidate<'a>>),
    /// The batch failed, and there is no telling through which repair.
    Failed(Obstacle),
}

impl<'a> Round<'a> {
    pub(super) fn new(state: &'a State, options: &'a Options, fixing: Fixing, edited: &[FixedFile]) -> Self {
        let documents = Documents::open(state.candidates().flat_map(|candidate| &candidate.repair.rewrites));
        let is_in_file = |rewrite: &Rewrite| {
            rewrite.source.path().is_some() || edited.iter().any(|file| file.holds(rewrite))
        };
        let admit = |repair: &Repair| {
            for rewrites in by_file(&repair.rewrites) {
                documents.of(rewrites[0])?.plan(&rewrites)?;
                if fixing.is_for_files && !is_in_file(rewrites[0]) {
                    return Err(Obstacle::Stream);
                }
                if fixing.is_for_files && rewrites[0].is_in_read_only_file() {
                    return Err(Obstacle::ReadOnly);
                }
            }
            if repair.safe || fixing.includes_unsafe { Ok(()) } else { Err(Obstacle::Unsafe) }
        };
        let mut obstacles = vec![None; state.report.findings().len()];
        for candidate in state.candidates() {
            obstacles[candidate.finding] = admit(candidate.repair).err();
        }
        Self { state, options, documents, obstacles }
    }

    /// The repairs that may still be made.
    fn open(&self) -> impl Iterator<Item = Candidate<'a>> {
        self.state.candidates().filter(|candidate| self.obstacles[candidate.finding].is_none())
    }

    fn refuse(&mut self, candidates: &[Candidate<'_>], obstacle: Obstacle) {
        for candidate in candidates {
            self.obstacles[candidate.finding] = Some(obstacle);
        }
    }

    pub(super) fn refuse_all(&mut self, obstacle: Obstacle) {
        self.refuse(&self.open().collect::<Vec<_>>(), obstacle);
    }

    /// Makes as many repairs as go together, if any can be made. Safe repairs come first.
    pub(super) fn run(&mut self) -> Result<Option<Repaired<'a>>, Error> {
        let mut most = usize::MAX;
        loop {
            let has_safe = self.open().any(|candidate| candidate.repair.safe);
            let batch =
                Batch::of(self.open().filter(|candidate| candidate.repair.safe == has_safe).take(most));
            if batch.candidates.is_empty() {
                return Ok(None);
            }
            most = usize::MAX;
            match self.attempt(&batch)? {
                Attempt::Made(repaired) => return Ok(Some(*repaired)),
                Attempt::Contradicts(culprits) => self.refuse(&culprits, Obstacle::NewContradiction),
                // Halving the batch leads to the repair that is at fault.
                Attempt::Failed(_) if batch.candidates.len() > 1 => most = batch.candidates.len() / 2,
                Attempt::Failed(obstacle) => self.refuse(&batch.candidates, obstacle),
            }
        }
    }

    /// Makes the repairs in copies of the inputs, and checks the copies.
    fn attempt(&self, batch: &Batch<'a>) -> Result<Attempt<'a>, Error> {
        let mut loader = self.state.loader.clone();
        let mut files = Vec::new();
        for rewrites in by_file(batch.rewrites.iter().copied()) {
            let rewrite = rewrites[0];
            let edited = match self.documents.of(rewrite).and_then(|document| document.edit(&rewrites)) {
                Ok(edited) => edited,
                Err(obstacle) => return Ok(Attempt::Failed(obstacle)),
            };
            loader.replace(&rewrite.source, &edited.source);
            files.push(EditedFile { rewrite, edited });
        }
        let before = &self.state.report;
        let state = State::of(loader, self.options)?;
        if state.report.verdict() == Verdict::Undecided && before.verdict() != Verdict::Undecided {
            return Ok(Attempt::Failed(Obstacle::Undecided));
        }
        let culprits = batch.culprits(before, &state.report);
        if !culprits.is_empty() {
            return Ok(Attempt::Contradicts(culprits));
        }
        let mended = batch.candidates.iter().map(|candidate| candidate.finding).collect();
        Ok(Attempt::Made(Box::new(Repaired { mended, files, state })))
    }
}

impl<'a> Batch<'a> {
    /// Takes each repair that agrees on every triple with the repairs taken before it.
    fn of(candidates: impl Iterator<Item = Candidate<'a>>) -> Self {
        let target = |rewrite: &'a Rewrite| (rewrite.source.identity(), rewrite.place, &rewrite.old);
        let mut replacements = FxHashMap::default();
        let mut batch = Self::default();
        for candidate in candidates {
            let disagrees = |rewrite: &'a Rewrite| {
                replacements.get(&target(rewrite)).is_some_and(|&new| new != &rewrite.new)
            };
            if candidate.repair.rewrites.iter().any(disagrees) {
                continue;
            }
            for rewrite in &candidate.repair.rewrites {
                if let Entry::Vacant(entry) = replacements.entry(target(rewrite)) {
                    entry.insert(&rewrite.new);
                    batch.rewrites.push(rewrite);
                }
            }
            batch.candidates.push(candidate);
        }
        batch
    }

    /// The repairs that add a triple to a new contradiction: one that shares no triple with those left unmended.
    fn culprits(&self, before: &Report, after: &Report) -> Vec<Candidate<'a>> {
        let mended: FxHashSet<_> = self.candidates.iter().map(|candidate| candidate.finding).collect();
        let mut disputed = FxHashSet::default();
        for (at, finding) in before.findings().iter().enumerate() {
            if finding.code.is_contradiction() && !mended.contains(&at) {
                disputed.extend(
                    finding.evidence.iter().chain(&finding.blame.triples).map(|cited| cited.triple()),
                );
            }
        }
        // A respelt triple is as disputed as it was.
        for Candidate { repair, .. } in &self.candidates {
            if repair.remove.len() != repair.add.len() {
                continue;
            }
            for (old, new) in repair.remove.iter().zip(&repair.add) {
                if disputed.contains(old) {
                    disputed.insert(new);
                }
            }
        }
        let mut newly_disputed = FxHashSet::default();
        for finding in after.findings() {
            let triples = || finding.evidence.iter().map(|cited| cited.triple());
            if finding.code.is_contradiction() && !triples().any(|triple| disputed.contains(triple)) {
                newly_disputed.extend(triples());
            }
        }
        let is_culprit = |candidate: &Candidate<'_>| {
            candidate.repair.add.iter().any(|triple| newly_disputed.contains(triple))
        };
        self.candidates.iter().copied().filter(is_culprit).collect()
    }
}
