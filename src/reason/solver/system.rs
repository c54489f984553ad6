//! Systems of difference constraints, with clauses.

use std::ops::{Add, Sub};

use rustc_hash::FxHashSet;

use crate::reason::network::{Components, Disjunction, Length};
use crate::store::ids::Cause;
use crate::time::allen::clauses::{self, Atom, Comparison};
use crate::time::value::{Bound, Clock, Range, Ticks, ZONE_SPREAD};

/// A point of a system. The first two are the zero of each clock.
pub(crate) type Vertex = u32;

/// A signed length, and a number of steps that are each smaller than any length.
/// Steps stand for strictness: time is dense, so there is always room for them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed(8))]
pub(crate) struct Gap {
    pub ticks: Ticks,
    pub steps: i64,
}

impl Gap {
    pub(crate) const ZERO: Self = Self { ticks: 0, steps: 0 };
    pub(crate) const STEP: Self = Self { ticks: 0, steps: 1 };

    pub(crate) fn new(ticks: Ticks, is_strict: bool) -> Self {
        Self { ticks, steps: is_strict.into() }
    }

    /// As a point's least distance after a clock's zero.
    pub(crate) fn as_earliest(self) -> Bound {
        if self.steps > 0 { Bound::at(self.ticks).just_after() } else { Bound::at(self.ticks) }
    }

    /// As the least distance of a clock's zero after a point.
    pub(crate) fn as_latest(self) -> Bound {
        if self.steps > 0 { Bound::at(-self.ticks).just_before() } else { Bound::at(-self.ticks) }
    }

    pub(crate) fn from_earliest(bound: Bound) -> Option<Self> {
        (bound != Bound::EVER).then(|| Self::new(bound.floor(), bound.is_open()))
    }

    pub(crate) fn from_latest(bound: Bound) -> Option<Self> {
        (bound != Bound::NEVER).then(|| Self::new(-bound.ceiling(), bound.is_open()))
    }
}

impl Add for Gap {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { ticks: { self.ticks }.saturating_add(other.ticks), steps: self.steps + other.steps }
    }
}

impl Sub for Gap {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { ticks: { self.ticks }.saturating_sub(other.ticks), steps: self.steps - other.steps }
    }
}

/// `to` lies at least a gap after `from`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub from: Vertex,
    pub to: Vertex,
    gap: u32,
    pub cause: Cause,
}

/// Causes from here on are indices into `System::reasons`.
const FIRST_DERIVED: u32 = 1 << 31;

#[derive(Default)]
pub(crate) struct System {
    pub(super) nodes: usize,
    pub(super) arcs: Vec<Arc>,
    gaps: Vec<Gap>,
    /// The clauses that no arc has settled.
    pub(super) clauses: Vec<Disjunction>,
    /// The causes of each derived cause.
    reasons: Vec<Vec<Cause>>,
    pub(super) uses_clock: [bool; 2],
    /// Once solved: where each node lies on a timeline that satisfies the arcs.
    pub positions: Vec<Gap>,
    /// Once solved: the components of the arcs between points.
    pub components: Components,
}

impl System {
    pub(crate) const FIRST_POINT: Vertex = 2;

    pub(super) fn with_points(points: usize) -> Self {
        Self {
            nodes: points + Self::FIRST_POINT as usize,
            gaps: vec![Gap::ZERO, Gap::STEP],
            ..Self::default()
        }
    }

    pub(super) fn add_arc(&mut self, from: Vertex, to: Vertex, gap: Gap, cause: Cause) {
        let index = self.gaps[..2].iter().position(|&common| common == gap).unwrap_or_else(|| {
            self.gaps.push(gap);
            self.gaps.len() - 1
        });
        self.arcs.push(Arc { from, to, gap: index as u32, cause });
    }

    /// Adds an arc that no statement makes.
    pub(crate) fn suppose_gap(&mut self, from: Vertex, to: Vertex, gap: Gap) {
        self.add_arc(from, to, gap, Cause::NONE);
    }

    /// Adds a `<` or a `<=`.
    pub(crate) fn add_atom(&mut self, Atom(from, comparison, to): Atom<Vertex>, cause: Cause) {
        self.add_arc(from, to, Gap::new(0, comparison == Comparison::Less), cause);
    }

    pub(crate) fn add_range(&mut self, node: Vertex, clock: Clock, range: Range, cause: Cause) {
        self.use_clock(clock);
        if let Some(gap) = Gap::from_earliest(range.earliest) {
            self.add_arc(clock as Vertex, node, gap, cause);
        }
        if let Some(gap) = Gap::from_latest(range.latest) {
            self.add_arc(node, clock as Vertex, gap, cause);
        }
    }

    pub(crate) fn use_clock(&mut self, clock: Clock) {
        let was_used = std::mem::replace(&mut self.uses_clock[clock as usize], true);
        if !was_used && self.uses_clock == [true; 2] {
            let (utc, local) = (Clock::Utc as Vertex, Clock::Local as Vertex);
            self.add_arc(utc, local, Gap::new(-ZONE_SPREAD, false), Cause::NONE);
            self.add_arc(local, utc, Gap::new(-ZONE_SPREAD, false), Cause::NONE);
        }
    }

    pub(crate) fn clocks(&self) -> impl Iterator<Item = Clock> {
        Clock::BOTH.into_iter().filter(|&clock| self.uses_clock[clock as usize])
    }

    pub(super) fn add_length(&mut self, length: &Length, (shortest, longest): (Ticks, Ticks), cause: Cause) {
        let measures = length.duration.measures;
        if measures.has_floor() {
            self.add_arc(length.beginning, length.end, Gap::new(shortest, measures.is_strict()), cause);
        }
        if measures.has_ceiling() {
            self.add_arc(length.end, length.beginning, Gap::new(-longest, measures.is_strict()), cause);
        }
    }

    pub(super) fn gap(&self, arc: Arc) -> Gap {
        self.gaps[arc.gap as usize]
    }

    /// How much further apart the arc's ends lie than it asks.
    pub(super) fn slack(&self, arc: Arc) -> Gap {
        self.positions[arc.to as usize] - self.positions[arc.from as usize] - self.gap(arc)
    }

    pub(crate) fn needs_search(&self) -> bool {
        self.clauses.iter().any(|either| !clauses::is_horn(either.clause))
    }

    /// A cause that stands for all of `causes`.
    pub(super) fn derive(&mut self, causes: Vec<Cause>) -> Cause {
        self.reasons.push(causes);
        Cause(FIRST_DERIVED + self.reasons.len() as u32 - 1)
    }

    /// The statements behind `causes`, in order and each once.
    pub(super) fn statements(&self, causes: impl DoubleEndedIterator<Item = Cause>) -> Vec<Cause> {
        let (mut pending, mut seen): (Vec<_>, _) = (causes.rev().collect(), FxHashSet::default());
        let mut statements = Vec::new();
        while let Some(cause) = pending.pop() {
            if cause != Cause::NONE && seen.insert(cause) {
                match cause.0.checked_sub(FIRST_DERIVED) {
                    Some(index) => pending.extend(self.reasons[index as usize].iter().rev()),
                    None => statements.push(cause),
                }
            }
        }
        statements
    }
}
