//! Counts the cases for and against a rule, and holds them against the thresholds.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::ranges::milliseconds;
use super::{Thresholds, chance};
use crate::store::{Store, TermId};
use crate::time::allen::layout::Side;
use crate::time::value::ClockRange;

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
        entries.into_iter().map(|(_, bits)| bits.map(f64::from_bits)).collect()
    }
}

/// How one case bears on a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Agreement {
    Agrees,
    /// The dates are equal, too coarse or missing.
    Undecided,
    /// The end is dated just before the beginning. A check lets it pass, as an end may be at midnight.
    Borderline,
    /// A check reports it.
    Exception,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
pub(super) struct RuleCases<E> {
    pub counts: Counts,
    example: Option<Example<E>>,
    /// For each case: the earliest of what should come first, and the latest of what should follow.
    pub sample: Sample<2>,
}

/// The case to show: an exception if there is one, and among equals the one with the lowest lot.
#[derive(Clone, Copy)]
struct Example<E> {
    agrees: bool,
    lot: u64,
    case: E,
}

impl<E> Default for RuleCases<E> {
    fn default() -> Self {
        Self { counts: Counts::default(), example: None, sample: Sample::default() }
    }
}

impl<E: Copy> RuleCases<E> {
    pub(super) fn add(&mut self, agreement: Agreement, lot: u64, case: E) {
        match agreement {
            Agreement::Agrees => self.counts.support += 1,
            Agreement::Exception => self.counts.exceptions += 1,
            Agreement::Undecided => self.counts.undecided += 1,
            Agreement::Borderline => self.counts.borderline += 1,
        }
        let agrees = agreement == Agreement::Agrees;
        let is_decided = agrees || agreement == Agreement::Exception;
        if is_decided && self.example.is_none_or(|example| (agrees, lot) < (example.agrees, example.lot)) {
            self.example = Some(Example { agrees, lot, case });
        }
    }

    /// Adds a case of the rule that `first` is no later than `second`.
    pub(super) fn add_order(
        &mut self,
        agreement: Agreement,
        [first, second]: [ClockRange; 2],
        lot: u64,
        case: E,
    ) {
        self.add(agreement, lot, case);
        if first.is_dated() && second.is_dated() {
            self.sample.offer(lot, [first.range.earliest, second.range.latest].map(milliseconds));
        }
    }

    pub(super) fn example(&self) -> Option<E> {
        self.example.map(|example| example.case)
    }

    pub(super) fn chance_of_order(&self) -> f64 {
        chance::of_order(&self.sample.items())
    }
}

/// How the dates bear on `first` being no later than `second`, which a check reads as this side of its thing.
pub(super) fn order(first: ClockRange, second: ClockRange, side: Side) -> Agreement {
    let reported = if side == Side::End { second.closing() } else { second };
    if reported.is_before(first) {
        Agreement::Exception
    } else if second.is_before(first) {
        Agreement::Borderline
    } else if first.is_dated() && second.is_dated() && first.is_before(second) {
        Agreement::Agrees
    } else {
        Agreement::Undecided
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
    /// How likely a rule may be by chance. Whoever asks for few cases accepts the luck that so few allow.
    pub(super) fn luck(self, tried: usize) -> f64 {
        0.5_f64.powi(self.support.min(12) as i32 - 2) / (tried as f64 / 10.0).max(1.0)
    }

    /// An expectation only warns, so it may have as many exceptions as a near miss.
    pub(super) fn is_usual(self, counts: Counts) -> bool {
        counts.support >= self.support && counts.confidence() >= self.confidence - NEAR
    }

    /// A rule that is not even a near miss has no standing. `tried` rules of its kind had the chance to pass by luck.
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
        let (luck, chance) = (self.luck(tried), chance());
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
