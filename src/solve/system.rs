//! Systems of difference constraints, with clauses.

use std::ops::{Add, Sub};

use rustc_hash::FxHashSet;

use super::Partition;
use super::months::Calendar;
use crate::allen::clauses::{self, Atom, Comparison};
use crate::datalog::Cause;
use crate::model::Model;
use crate::network::{Components, Dated, Disjunction, Edge, Length, Link, Network, Point};
use crate::value::{Bound, Clock, Range, Ticks, ZONE_SPREAD};

/// A point of a system. The first two are the zero of each clock.
pub(crate) type Node = u32;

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
    pub from: Node,
    pub to: Node,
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
    pub(crate) const FIRST_POINT: Node = 2;

    /// The system of a whole network. Its points keep their order.
    pub(crate) fn whole(model: &Model, network: &Network) -> Self {
        let mut system = Self::with_points(network.points);
        let node = |point| point + Self::FIRST_POINT;
        system.add(model, network.dates.iter(), network.edges.iter(), network.lengths.iter(), node);
        system.add_clauses(network.disjunctions.iter(), node);
        system
    }

    /// The system of some parts of a network, without the statements that are not live.
    pub(crate) fn of_parts(
        model: &Model,
        network: &Network,
        (partition, parts): (&Partition, &[u32]),
        is_live: impl Fn(Cause) -> bool,
    ) -> Self {
        let mut system = Self::with_points(parts.iter().map(|&part| partition.size(part) as usize).sum());
        let node = |point| Self::node_in(partition, parts, point);
        fn pick<'a, T>(
            items: &'a [T],
            lists: &'a crate::collections::Lists,
            parts: &'a [u32],
        ) -> impl Iterator<Item = &'a T> + Clone {
            parts.iter().flat_map(|&part| lists.of(part)).map(|&index| &items[index as usize])
        }
        system.add(
            model,
            pick(&network.dates, &partition.dates, parts).filter(|dated| is_live(dated.cause)),
            pick(&network.edges, &partition.edges, parts).filter(|edge| is_live(edge.cause)),
            pick(&network.lengths, &partition.lengths, parts).filter(|length| is_live(length.cause)),
            node,
        );
        let disjunctions = pick(&network.disjunctions, &partition.disjunctions, parts);
        system.add_clauses(disjunctions.filter(|either| is_live(either.cause)), node);
        system
    }

    /// A point's node in the system of `parts`.
    pub(crate) fn node_in(partition: &Partition, parts: &[u32], point: Point) -> Node {
        Self::FIRST_POINT + partition.number(parts, point)
    }

    fn with_points(points: usize) -> Self {
        Self {
            nodes: points + Self::FIRST_POINT as usize,
            gaps: vec![Gap::ZERO, Gap::STEP],
            ..Self::default()
        }
    }

    fn add<'a>(
        &mut self,
        model: &Model,
        dates: impl Iterator<Item = &'a Dated> + Clone,
        edges: impl Iterator<Item = &'a Edge> + Clone,
        lengths: impl Iterator<Item = &'a Length>,
        node: impl Fn(Point) -> Node,
    ) {
        // Bounds come first, so that a point is held to its own dates before it moves others.
        for dated in dates.clone() {
            let value = model.value(dated.value);
            self.add_range(node(dated.point), value.clock(), value.range(), dated.cause);
        }
        for edge in edges.clone() {
            self.add_arc(node(edge.from), node(edge.to), Gap::new(0, edge.link == Link::Less), edge.cause);
        }
        let lengths: Vec<_> = lengths
            .map(|&length| Length { beginning: node(length.beginning), end: node(length.end), ..length })
            .collect();
        for length in &lengths {
            self.add_length(length, length.duration.lengths(), length.cause);
        }
        if lengths.iter().any(|length| length.duration.months() != 0) {
            let equalities = edges.filter(|edge| edge.link == Link::Same);
            let equalities =
                equalities.map(|&edge| Edge { from: node(edge.from), to: node(edge.to), ..edge }).collect();
            let dates = dates.map(|dated| (node(dated.point), model.value(dated.value), dated.cause));
            Calendar::new(self.nodes, &lengths, equalities).narrow(self, dates);
        }
    }

    fn add_clauses<'a>(
        &mut self,
        clauses: impl Iterator<Item = &'a Disjunction>,
        node: impl Fn(Point) -> Node,
    ) {
        self.clauses
            .extend(clauses.map(|&either| Disjunction { corners: either.corners.map(&node), ..either }));
    }

    pub(super) fn add_arc(&mut self, from: Node, to: Node, gap: Gap, cause: Cause) {
        let index = self.gaps[..2].iter().position(|&common| common == gap).unwrap_or_else(|| {
            self.gaps.push(gap);
            self.gaps.len() - 1
        });
        self.arcs.push(Arc { from, to, gap: index as u32, cause });
    }

    /// Adds a `<` or a `<=`.
    pub(crate) fn add_atom(&mut self, Atom(from, comparison, to): Atom<Node>, cause: Cause) {
        self.add_arc(from, to, Gap::new(0, comparison == Comparison::Less), cause);
    }

    pub(crate) fn add_range(&mut self, node: Node, clock: Clock, range: Range, cause: Cause) {
        self.use_clock(clock);
        if let Some(gap) = Gap::from_earliest(range.earliest) {
            self.add_arc(clock as Node, node, gap, cause);
        }
        if let Some(gap) = Gap::from_latest(range.latest) {
            self.add_arc(node, clock as Node, gap, cause);
        }
    }

    pub(crate) fn use_clock(&mut self, clock: Clock) {
        let was_used = std::mem::replace(&mut self.uses_clock[clock as usize], true);
        if !was_used && self.uses_clock == [true; 2] {
            let (utc, local) = (Clock::Utc as Node, Clock::Local as Node);
            self.add_arc(utc, local, Gap::new(-ZONE_SPREAD, false), Cause::NONE);
            self.add_arc(local, utc, Gap::new(-ZONE_SPREAD, false), Cause::NONE);
        }
    }

    pub(crate) fn clocks(&self) -> impl Iterator<Item = Clock> {
        Clock::BOTH.into_iter().filter(|&clock| self.uses_clock[clock as usize])
    }

    pub(super) fn add_length(&mut self, length: &Length, (shortest, longest): (Ticks, Ticks), cause: Cause) {
        self.add_arc(length.beginning, length.end, Gap::new(shortest, false), cause);
        self.add_arc(length.end, length.beginning, Gap::new(-longest, false), cause);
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
