//! The least distances that a solved system forces between its nodes.
//!
//! With a solution at hand, every arc has a slack of zero or more, and the path that forces
//! the most is the one with the least slack. Dijkstra's algorithm finds it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::system::{Arc, Gap, System, Vertex};
use crate::base::collections::Lists;
use crate::time::value::{Bound, Clock, Range};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// How far at least the others lie after the source.
    Later,
    /// How far at least the others lie before it.
    Earlier,
}

/// A solved system that no more arcs are added to.
pub(crate) struct Solved {
    pub system: System,
    /// The arcs that lead on from each node, by direction.
    arcs: [OnceLock<Lists>; 2],
    /// The clauses that let each node differ from another.
    pub(super) clauses_at: OnceLock<Lists>,
}

impl Solved {
    pub(crate) fn new(system: System) -> Self {
        Self { system, arcs: Default::default(), clauses_at: OnceLock::new() }
    }

    /// The nodes next to `node`, and the slack of the arc to each.
    pub(crate) fn next(&self, node: Vertex, direction: Direction) -> impl Iterator<Item = (Vertex, Gap)> {
        self.leading_on(node, direction).map(|(next, arc)| (next, self.system.slack(arc)))
    }

    /// The nodes next to `node`, and the arc to each.
    pub(super) fn leading_on(
        &self,
        node: Vertex,
        direction: Direction,
    ) -> impl Iterator<Item = (Vertex, Arc)> {
        let system = &self.system;
        let is_forward = direction == Direction::Later;
        let near_end = move |arc: &Arc| if is_forward { arc.from } else { arc.to };
        let far_end = move |arc: &Arc| if is_forward { arc.to } else { arc.from };
        let arcs =
            self.arcs[direction as usize].get_or_init(|| Lists::by_key(system.nodes, &system.arcs, near_end));
        arcs.of(node).iter().map(|&arc| system.arcs[arc as usize]).map(move |arc| (far_end(&arc), arc))
    }

    /// Paths between points never go down in rank.
    pub(crate) fn rank(&self, node: Vertex) -> u32 {
        u32::MAX - self.system.components.of_node(node)
    }

    /// The least that one node lies after another, by a path or by their dates. For one question only.
    pub(crate) fn least_gap(&self, from: Vertex, to: Vertex) -> Option<Gap> {
        let by_dates = self.system.clocks().filter_map(|clock| {
            let before = Distances::new(Direction::Earlier).between(self, clock as Vertex, from)?;
            Some(before + Distances::new(Direction::Later).between(self, clock as Vertex, to)?)
        });
        by_dates.max().max(Distances::new(Direction::Later).between(self, from, to))
    }

    /// The range of each node on a clock.
    pub(crate) fn ranges(&self, clock: Clock) -> Vec<Range> {
        let mut after = Distances::new(Direction::Later);
        let mut before = Distances::new(Direction::Earlier);
        let range = |node| Range {
            earliest: after.between(self, clock as Vertex, node).map_or(Bound::EVER, Gap::as_earliest),
            latest: before.between(self, clock as Vertex, node).map_or(Bound::NEVER, Gap::as_latest),
        };
        (0..self.system.nodes as Vertex).map(range).collect()
    }
}

/// A node that a search has come to.
struct Seen {
    node: Vertex,
    /// The least slack of the paths to the node that are known so far.
    slack: Gap,
    /// Whether no path has less slack.
    is_settled: bool,
}

/// A node that waits to be settled. The order of the fields is the order of the search.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    rank: u32,
    slack: Gap,
    node: Vertex,
}

/// A search that goes only as far as the questions put to it need, and goes on from there
/// for as long as they have the same source.
pub(crate) struct Distances {
    direction: Direction,
    source: Vertex,
    /// For each node, one more than its index in `seen`, or zero. Zeroed memory costs nothing until it is used.
    entries: Vec<u32>,
    seen: Vec<Seen>,
    heap: BinaryHeap<Reverse<Waiting>>,
}

impl Distances {
    pub(crate) fn new(direction: Direction) -> Self {
        Self {
            direction,
            source: Vertex::MAX,
            entries: Vec::new(),
            seen: Vec::new(),
            heap: BinaryHeap::new(),
        }
    }

    /// The least distance from `source` to `node`, if any path leads there. Paths from a point
    /// keep off the clocks; those from a clock's zero may go anywhere.
    pub(crate) fn between(&mut self, solved: &Solved, source: Vertex, node: Vertex) -> Option<Gap> {
        self.start(solved, source);
        loop {
            if let Some(&mut Seen { slack, is_settled: true, .. }) = self.seen_mut(node) {
                let from = solved.system.positions[source as usize];
                let to = solved.system.positions[node as usize];
                let distance = if self.direction == Direction::Later { to - from } else { from - to };
                return Some(distance - slack);
            }
            let Reverse(next) = self.heap.peek()?;
            if next.rank > self.rank(solved, node) {
                return None;
            }
            self.settle_next(solved);
        }
    }

    /// Every node that a path from `source` leads to.
    pub(crate) fn reached(&mut self, solved: &Solved, source: Vertex) -> impl Iterator<Item = Vertex> {
        self.start(solved, source);
        while !self.heap.is_empty() {
            self.settle_next(solved);
        }
        self.seen.iter().map(|seen| seen.node)
    }

    fn start(&mut self, solved: &Solved, source: Vertex) {
        if self.source == source {
            return;
        }
        self.source = source;
        if self.entries.is_empty() {
            self.entries = vec![0; solved.system.nodes];
        }
        for seen in self.seen.drain(..) {
            self.entries[seen.node as usize] = 0;
        }
        self.heap.clear();
        self.offer(solved, source, Gap::ZERO);
    }

    /// Searching in the order of rank lets a search for a node stop at that node's rank.
    fn rank(&self, solved: &Solved, node: Vertex) -> u32 {
        match self.direction {
            _ if self.is_from_clock() => 0,
            Direction::Later => solved.rank(node),
            Direction::Earlier => u32::MAX - solved.rank(node),
        }
    }

    fn is_from_clock(&self) -> bool {
        self.source < System::FIRST_POINT
    }

    fn seen_mut(&mut self, node: Vertex) -> Option<&mut Seen> {
        let index = self.entries[node as usize].checked_sub(1)?;
        Some(&mut self.seen[index as usize])
    }

    /// Notes a path to `node`, unless one with as little slack is known.
    fn offer(&mut self, solved: &Solved, node: Vertex, slack: Gap) {
        match self.seen_mut(node) {
            None => {
                self.seen.push(Seen { node, slack, is_settled: false });
                self.entries[node as usize] = self.seen.len() as u32;
            }
            Some(seen) if !seen.is_settled && slack < seen.slack => seen.slack = slack,
            Some(_) => return,
        }
        self.heap.push(Reverse(Waiting { rank: self.rank(solved, node), slack, node }));
    }

    fn settle_next(&mut self, solved: &Solved) {
        let Some(Reverse(Waiting { slack, node, .. })) = self.heap.pop() else { return };
        // A node waits once for each path that was the best so far, and only its first turn counts.
        match self.seen_mut(node) {
            Some(seen) if !seen.is_settled => seen.is_settled = true,
            _ => return,
        }
        for (next, more) in solved.next(node, self.direction) {
            if next >= System::FIRST_POINT || self.is_from_clock() {
                self.offer(solved, next, slack + more);
            }
        }
    }
}
