//! Counts the cases for and against a rule, and holds them against the thresholds.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::point::Point;
use super::{Thresholds, chance};
use crate::store::{Store, TermId};

/// How many cases are kept for the comparison with chance.
const SAMPLE: usize = 1000;
/// How far below the least confidence a near miss may be.
const NEAR: f64 = 0.15;
/// A near miss may be this likely by chance.
const NEAR_CHANCE: f64 = 0.01;

/// A place in a lottery among the cases. It comes from names, so the order of the input has no part in it.
pub(super) fn lot(store: &Store, terms: &[TermId]) -> u64 {
    terms.iter().fold(0, |lot: u64, &term| {
        let parts = store.terms.parts(term);
        FxBuildHasher.hash_one((lot, parts.stem, parts.text))
    })
}

/// The items with the lowest lots.
pub(super) struct Sample<const N: usize>(BinaryHeap<(u64, [u64; N])>);

impl<const N: usize> Default for Sample<N> {
    fn default() -> Self {
        Self(BinaryHeap::new())
    }
}

impl<const N: usize> Sample<N> {
    pub(super) fn offer(&mut self, lot: u64, item: [f64; N]) {
        let entry = (lot, item.map(f64::to_bits));
        if self.0.len() < SAMPLE {
            self.0.push(entry);
        } else if let Some(mut last) = self.0.peek_mut().filter(|last| entry < **last) {
            *last = entry;
        }
    }

    pub(super) fn items(&self) -> Vec<[f64; N]> {
        let entries = self.0.clone().into_sorted_vec();
        entries.into_iter().map(|entry| entry.1.map(f64::from_bits)).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Agrees,
    /// The dates are equal, too coarse or missing.
    Undecided,
    /// The end is dated just before the beginning. A check lets it pass, as an end may be at midnight.
    Borderline,
    /// A check reports it.
    Exception,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub support: u64,
    pub undecided: u64,
    pub borderline: u64,
    pub exceptions: u64,
}

impl Counts {
    pub(super) fn confidence(self) -> f64 {
        self.support as f64 / (self.support + self.borderline + self.exceptions).max(1) as f64
    }
}

/// The cases of one rule. `E` finds a case again, to show it.
pub(super) struct Tally<E> {
    pub counts: Counts,
    /// An exception if there is one.
    example: Option<((bool, u64), E)>,
    pub sample: Sample<2>,
}

impl<E> Default for Tally<E> {
    fn default() -> Self {
        Self { counts: Counts::default(), example: None, sample: Sample::default() }
    }
}

impl<E: Copy> Tally<E> {
    pub(super) fn add(&mut self, outcome: Outcome, lot: u64, case: E) {
        match outcome {
            Outcome::Agrees => self.counts.support += 1,
            Outcome::Exception => self.counts.exceptions += 1,
            Outcome::Undecided => return self.counts.undecided += 1,
            Outcome::Borderline => return self.counts.borderline += 1,
        }
        let rank = (outcome == Outcome::Agrees, lot);
        if self.example.is_none_or(|example| rank < example.0) {
            self.example = Some((rank, case));
        }
    }

    /// Adds a case of the rule that `first` is no later than `second`.
    pub(super) fn add_order(&mut self, outcome: Outcome, [first, second]: [Point; 2], lot: u64, case: E) {
        self.add(outcome, lot, case);
        if first.is_dated() && second.is_dated() {
            self.sample.offer(lot, [first.roughly()[0], second.roughly()[1]]);
        }
    }

    pub(super) fn example(&self) -> Option<E> {
        self.example.map(|example| example.1)
    }

    pub(super) fn chance_of_order(&self) -> f64 {
        chance::of_order(&self.sample.items())
    }
}

/// What came of `first` being no later than `second`, where `reported` is `second` as a check reads it.
pub(super) fn order(first: Point, second: Point, reported: Point) -> Outcome {
    if reported.is_before(first) {
        Outcome::Exception
    } else if second.is_before(first) {
        Outcome::Borderline
    } else if first.is_dated() && second.is_dated() && first.is_before(second) {
        Outcome::Agrees
    } else {
        Outcome::Undecided
    }
}

/// Whether a rule is proposed, or why it is only shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Proposed,
    FewCases,
    LowAgreement,
    MostlyUndecided,
    Chance,
    Inexpressible,
}

impl Thresholds {
    /// Nothing, if the rule is not even near. `tried` rules of its kind had the chance to pass by luck.
    pub(super) fn judge(
        self,
        counts: Counts,
        tried: usize,
        chance: impl FnOnce() -> f64,
    ) -> Option<Standing> {
        let confidence = counts.confidence();
        if counts.support < self.support.div_ceil(2)
            || confidence < self.confidence - NEAR
            || confidence <= 0.5
        {
            return None;
        }
        // Whoever asks for few cases accepts the luck that so few allow.
        let luck = 0.5_f64.powi(self.support.min(12) as i32 - 2) / (tried as f64 / 10.0).max(1.0);
        let chance = chance();
        if counts.support >= self.support && confidence >= self.confidence {
            return Some(if chance <= luck { Standing::Proposed } else { Standing::Chance });
        }
        let miss = if confidence < self.confidence { Standing::LowAgreement } else { Standing::FewCases };
        (chance <= luck.max(NEAR_CHANCE)).then_some(miss)
    }
}

impl Standing {
    /// A rule that only a few of its cases can decide is not proposed.
    pub(super) fn unless_undecided(self, counts: Counts, most_for_each_decided: u64) -> Self {
        let is_thin = counts.undecided > most_for_each_decided * counts.support;
        if self == Self::Proposed && is_thin { Self::MostlyUndecided } else { self }
    }
}
