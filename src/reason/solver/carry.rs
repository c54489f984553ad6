//! Carries earliest and latest dates over limits on lengths, by XSD date arithmetic.
//!
//! The arcs take thirty years for the fewest or most days that they can have. From a known date
//! they have one length, so along a chain the arcs alone would lose a day at each step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::system::{System, Vertex};
use crate::base::collections::{Bits, Lists};
use crate::reason::network::{Edge, Length, Link};
use crate::store::ids::Cause;
use crate::time::value::sums::{backward, forward};
use crate::time::value::{Bound, Clock, DAY, Duration, Measures, Range, Ticks, Value, Zone};

/// Few passes are needed. What is left undone only loosens a bound by days.
const MOST_PASSES: usize = 24;
/// From within so many days, months have few lengths.
const NARROW: Ticks = 62 * DAY;

/// A bound of a node, on the wall clock of the date that it comes from.
#[derive(Clone, Copy)]
struct Carried {
    wall: Bound,
    zone: Zone,
    cause: Cause,
    /// Whether it has come over a limit. Exact durations alone are the job of `months.rs`.
    is_over_limit: bool,
    /// The statement that it came over last.
    over: Cause,
}

impl Carried {
    fn bound(self) -> Bound {
        self.wall.shifted(-self.zone.offset())
    }
}

/// A way for a bound to pass from one node to another.
#[derive(Clone, Copy)]
struct Passage {
    from: Vertex,
    to: Vertex,
    duration: Duration,
    is_forward: bool,
    is_strict: bool,
    cause: Cause,
}

/// The earliest, or the latest, of each node on one clock.
struct Frontier {
    is_latest: bool,
    bounds: Vec<Option<Carried>>,
}

pub(super) fn over_limits(
    system: &mut System,
    dates: &[(Vertex, Value, Cause)],
    edges: &[Edge],
    lengths: &[Length],
) {
    // The arcs alone give the order to go in. If they fail, there is nothing to add.
    if dates.is_empty() || !system.place().is_ok_and(|cycles| cycles.is_empty()) {
        return;
    }
    for clock in Clock::BOTH {
        let dates: Vec<_> = dates.iter().copied().filter(|(_, value, _)| value.clock() == clock).collect();
        if dates.is_empty() {
            continue;
        }
        let [earliest, latest] = [false, true].map(|is_latest| {
            let mut frontier = Frontier { is_latest, bounds: vec![None; system.nodes] };
            frontier.start(&dates);
            frontier.spread(system, &passages(edges, lengths, is_latest));
            frontier.add_to(system, clock);
            frontier
        });
        for length in
            lengths.iter().filter(|length| is_limit(length.duration) && length.duration.months() != 0)
        {
            let at = length.beginning as usize;
            let Some((first, last)) = earliest.bounds[at].zip(latest.bounds[at]) else { continue };
            if first.zone == last.zone && (0..=NARROW).contains(&(last.wall.floor() - first.wall.floor())) {
                let wall = Range { earliest: first.wall, latest: last.wall };
                let cause = system.derive(vec![first.cause, last.cause, length.cause]);
                system.add_length(length, forward(wall, length.duration).0, cause);
            }
        }
    }
}

pub(super) fn is_limit(duration: Duration) -> bool {
    duration.measures != Measures::Exactly
}

fn passages(edges: &[Edge], lengths: &[Length], is_latest: bool) -> Vec<Passage> {
    let mut passages = Vec::new();
    for &Edge { cause, from, to, link } in edges {
        let (from, to) = if is_latest { (to, from) } else { (from, to) };
        let (duration, is_strict) = (Duration::default(), link == Link::Less);
        passages.push(Passage { from, to, duration, is_forward: true, is_strict, cause });
    }
    for &Length { cause, beginning, end, duration } in lengths {
        let Duration { measures, .. } = duration;
        // A floor pushes the end later and the beginning earlier; a ceiling pulls them together.
        for (holds, is_forward) in [(measures.has_floor(), !is_latest), (measures.has_ceiling(), is_latest)] {
            let (from, to) = if is_forward { (beginning, end) } else { (end, beginning) };
            let is_strict = measures.is_strict();
            passages.extend(holds.then_some(Passage { from, to, duration, is_forward, is_strict, cause }));
        }
    }
    passages
}

impl Frontier {
    fn start(&mut self, dates: &[(Vertex, Value, Cause)]) {
        for &(node, value, cause) in dates {
            let wall = self.of(value.wall_range());
            self.offer(
                node,
                Carried { wall, zone: value.zone, cause, is_over_limit: false, over: Cause::NONE },
            );
        }
    }

    fn of(&self, range: Range) -> Bound {
        if self.is_latest { range.latest } else { range.earliest }
    }

    fn range(&self, bound: Bound) -> Range {
        if self.is_latest {
            Range { latest: bound, ..Range::ANY }
        } else {
            Range { earliest: bound, ..Range::ANY }
        }
    }

    fn is_tighter(&self, node: Vertex, new: Carried) -> bool {
        let beats =
            |old: Carried| if self.is_latest { new.bound() < old.bound() } else { new.bound() > old.bound() };
        new.wall.is_finite() && self.bounds[node as usize].is_none_or(beats)
    }

    fn offer(&mut self, node: Vertex, new: Carried) {
        if self.is_tighter(node, new) {
            self.bounds[node as usize] = Some(new);
        }
    }

    /// Each pass is Dijkstra's search by the slack that a bound leaves against the solution at hand.
    /// The calendar takes a little slack away, so a node may move after its turn, and waits for the next pass.
    fn spread(&mut self, system: &mut System, passages: &[Passage]) {
        let leaving = Lists::by_key(self.bounds.len(), passages, |passage| passage.from);
        let mut moved: Vec<_> = (0..self.bounds.len() as Vertex).collect();
        for _ in 0..MOST_PASSES {
            let mut turns = 0_u64..;
            let mut waiting: BinaryHeap<_> = (moved.drain(..))
                .filter_map(|node| Some(Reverse((self.slack(system, node)?, turns.next(), node))))
                .collect();
            let mut has_had_turn = Bits::default();
            while let Some(Reverse((slack, _, node))) = waiting.pop() {
                let Some(carried) = self.bounds[node as usize].filter(|_| has_had_turn.insert(node)) else {
                    continue;
                };
                for passage in leaving.of(node).iter().map(|&at| passages[at as usize]) {
                    if !self.pass(system, carried, passage) {
                        continue;
                    }
                    match self.slack(system, passage.to) {
                        Some(own) if !has_had_turn.contains(passage.to) => {
                            waiting.push(Reverse((own.max(slack), turns.next(), passage.to)))
                        }
                        _ => moved.push(passage.to),
                    }
                }
            }
        }
    }

    fn slack(&self, system: &System, node: Vertex) -> Option<Ticks> {
        let (bound, position) =
            (self.bounds[node as usize]?.bound().floor(), system.positions[node as usize].ticks);
        Some(if self.is_latest { bound - position } else { position - bound })
    }

    /// Gives whether that moved the bound at the far end.
    fn pass(&mut self, system: &mut System, carried: Carried, passage: Passage) -> bool {
        if passage.cause == carried.over && passage.duration.months() != 0 && !is_limit(passage.duration) {
            return false;
        }
        let sum = if passage.is_forward { forward } else { backward };
        let wall = match self.of(sum(self.range(carried.wall), passage.duration).1) {
            wall if !passage.is_strict => wall,
            wall if self.is_latest => wall.just_before(),
            wall => wall.just_after(),
        };
        let is_over_limit = carried.is_over_limit || is_limit(passage.duration);
        let mut new = Carried { wall, is_over_limit, over: passage.cause, ..carried };
        let is_tighter = self.is_tighter(passage.to, new);
        if is_tighter {
            new.cause = system.derive(vec![carried.cause, passage.cause]);
            self.bounds[passage.to as usize] = Some(new);
        }
        is_tighter
    }

    fn add_to(&self, system: &mut System, clock: Clock) {
        for (carried, node) in self.bounds.iter().zip(0..) {
            if let Some(carried) = carried.filter(|carried| carried.is_over_limit) {
                system.add_range(node, clock, self.range(carried.bound()), carried.cause);
            }
        }
    }
}
