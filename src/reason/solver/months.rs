//! Narrows exact durations with months by XSD date arithmetic, wherever an end is known.
//!
//! A date is carried along equalities and durations with the zone that it was written in,
//! since the zone decides which day it is. The narrowest date reaches each node first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::system::{System, Vertex};
use crate::base::collections::Lists;
use crate::base::sorting::Sorting;
use crate::reason::network::{Edge, Length};
use crate::store::ids::Cause;
use crate::time::value::calendar::day_of;
use crate::time::value::sums::{backward, forward};
use crate::time::value::{Clock, DAY, Range, Value, Zone};

/// Where on the calendar a node is known to be.
#[derive(Clone, Copy)]
struct Anchor {
    node: Vertex,
    wall: Range,
    zone: Zone,
    cause: Cause,
    /// The index of the length that the anchor came over, if it came over one.
    over: Option<u32>,
}

impl Anchor {
    /// Holds another node to a range on this anchor's wall clock.
    fn place(self, system: &mut System, node: Vertex, wall: Range, cause: Cause) {
        let clock = if self.zone == Zone::Absent { Clock::Local } else { Clock::Utc };
        system.add_range(node, clock, wall.shifted(-self.zone.offset()), cause);
    }
}

pub(super) struct Calendar<'a> {
    lengths: &'a [Length],
    equalities: Vec<Edge>,
    lengths_at: Lists,
    equalities_at: Lists,
    offers: Vec<Anchor>,
    /// Days spanned, steps from a written date, and index in `offers`.
    best_first: BinaryHeap<Reverse<(i64, u32, u32)>>,
}

impl<'a> Calendar<'a> {
    pub(super) fn new(nodes: usize, lengths: &'a [Length], equalities: Vec<Edge>) -> Self {
        let ends =
            lengths.iter().zip(0..).flat_map(|(length, at)| [(length.beginning, at), (length.end, at)]);
        Self {
            lengths,
            lengths_at: Lists::new(nodes, ends),
            equalities_at: Lists::by_key(nodes, &equalities, |edge| edge.from),
            equalities,
            offers: Vec::new(),
            best_first: BinaryHeap::new(),
        }
    }

    pub(super) fn narrow(mut self, system: &mut System, dates: impl Iterator<Item = (Vertex, Value, Cause)>) {
        let mut bounds = Vec::new();
        for (node, value, cause) in dates {
            if value.is_on_calendar() {
                let anchor = Anchor { node, wall: value.wall_range(), zone: value.zone, cause, over: None };
                if value.is_lower_bound() || value.is_upper_bound() {
                    bounds.push(anchor);
                } else {
                    self.offer(anchor, 0);
                }
            }
        }
        self.offer_bounds(system, bounds);
        let anchors = self.spread(system);
        for (length, index) in
            self.lengths.iter().zip(0..).filter(|(length, _)| length.duration.months() != 0)
        {
            let anchor = |node: Vertex| anchors[node as usize].map(|at| self.offers[at as usize]);
            let own = |node| anchor(node).filter(|anchor| anchor.over != Some(index));
            let (beginning, end) = (own(length.beginning), own(length.end));
            if let Some(beginning) = beginning {
                let cause = system.derive(vec![beginning.cause, length.cause]);
                let (lengths, wall) = forward(beginning.wall, length.duration);
                system.add_length(length, lengths, cause);
                beginning.place(system, length.end, wall, cause);
            }
            // Where the zones differ, the sum is made in that of the beginning.
            if let Some(end) = end
                && beginning.is_none_or(|beginning| beginning.zone == end.zone)
            {
                let cause = system.derive(vec![length.cause, end.cause]);
                let (lengths, wall) = backward(end.wall, length.duration);
                system.add_length(length, lengths, cause);
                end.place(system, length.beginning, wall, cause);
            }
        }
    }

    /// Offers each node's tightest bounds, and what lies between them if they are in one zone.
    fn offer_bounds(&mut self, system: &mut System, mut bounds: Vec<Anchor>) {
        bounds.order_by_key(|bound| bound.node);
        for of_node in bounds.chunk_by(|one, other| one.node == other.node) {
            let lower = of_node.iter().max_by_key(|bound| bound.wall.earliest);
            let upper = of_node.iter().min_by_key(|bound| bound.wall.latest);
            let Some((&lower, &upper)) = lower.zip(upper) else { continue };
            let wall = lower.wall.intersection(upper.wall);
            if lower.zone == upper.zone && wall != lower.wall && wall != upper.wall && !wall.is_empty() {
                let cause = system.derive(vec![lower.cause, upper.cause]);
                self.offer(Anchor { wall, cause, ..lower }, 0);
            } else {
                self.offer(if lower.wall.earliest.is_finite() { lower } else { upper }, 0);
            }
        }
    }

    fn offer(&mut self, anchor: Anchor, steps: u32) {
        let Range { earliest, latest } = anchor.wall;
        if earliest.is_finite() || latest.is_finite() {
            let is_closed = earliest.is_finite() && latest.is_finite();
            let days =
                if is_closed { day_of(latest.ceiling() - earliest.floor() + DAY - 1) } else { i64::MAX };
            self.best_first.push(Reverse((days, steps, self.offers.len() as u32)));
            self.offers.push(anchor);
        }
    }

    /// Gives each node's anchor, as an index in `offers`.
    fn spread(&mut self, system: &mut System) -> Vec<Option<u32>> {
        let mut anchors = vec![None; system.nodes];
        while let Some(Reverse((_, steps, at))) = self.best_first.pop() {
            let anchor = self.offers[at as usize];
            if anchors[anchor.node as usize].is_some() {
                continue;
            }
            anchors[anchor.node as usize] = Some(at);
            let equal = self.equalities_at.of(anchor.node).iter().map(|&at| self.equalities[at as usize]);
            let mut onward: Vec<_> = equal.map(|edge| (edge.to, anchor.wall, edge.cause, None)).collect();
            for &index in self.lengths_at.of(anchor.node) {
                let Length { cause, beginning, end, duration } = self.lengths[index as usize];
                let is_forward = beginning == anchor.node;
                let (node, (_, wall)) = if is_forward {
                    (end, forward(anchor.wall, duration))
                } else {
                    (beginning, backward(anchor.wall, duration))
                };
                onward.push((node, wall, cause, Some(index)));
            }
            for (node, wall, cause, over) in
                onward.into_iter().filter(|next| anchors[next.0 as usize].is_none())
            {
                let cause = system.derive(vec![anchor.cause, cause]);
                self.offer(Anchor { node, wall, cause, over, ..anchor }, steps + 1);
            }
        }
        anchors
    }
}
