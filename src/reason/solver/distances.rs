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

    pub(super) fn leading_on(
        &self,
        node: Vertex,
        direction: Direction,
    ) -> impl Iterator<Item = (Vertex, Arc)> {
        let system = &self.system;
        let ends = move |arc: &Arc| {
            if direction == Direction::Later { (arc.from, arc.to) } else { (arc.to, arc.from) }
        };
        let arcs = self.arcs[direction as usize]
            .get_or_init(|| Lists::by_key(system.nodes, &system.arcs, |arc| ends(arc).0));
        arcs.of(node).iter().map(|&arc| system.arcs[arc as usize]).map(move |arc| (ends(&arc).1, arc))
    }

    /// Paths between points never go down in rank.
    pub(crate) fn rank(&self, node: Vertex) -> u32 {
        u32::MAX - self.system.components.of_node(node)
    }

    /// The range of each node on a clock.
    pub(crate) fn ranges(&self, clock: Clock) -> Vec<Range> {
        let [mut after, mut before] = [Direction::Later, Direction::Earlier].map(Distances::new);
        let range = |node| Range {
            earliest: after.between(self, clock as Vertex, node).map_or(Bound::EVER, Gap::as_earliest),
            latest: before.between(self, clock as Vertex, node).map_or(Bound::NEVER, Gap::as_latest),
        };
        (0..self.system.nodes as Vertex).map(range).collect()
    }
}

/// A search that goes only as far as the questions put to it need, and goes on from there
/// for as long as they have the same source.
pub(crate) struct Distances {
    direction: Direction,
    source: Vertex,
    /// For each node seen, one more than its index in `seen`.
    entries: Vec<u32>,
    /// Each node seen, its least slack so far, and whether that is final.
    seen: Vec<(Vertex, Gap, bool)>,
    heap: BinaryHeap<Reverse<(u32, Gap, Vertex)>>,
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
            if let Some(&(_, slack, true)) =
                self.seen.get((self.entries[node as usize] as usize).wrapping_sub(1))
            {
                let [from, to] = [source, node].map(|node| solved.system.positions[node as usize]);
                return Some(if self.direction == Direction::Later { to - from } else { from - to } - slack);
            }
            self.heap.peek().filter(|Reverse((rank, ..))| *rank <= self.rank(solved, node))?;
            self.settle_next(solved);
        }
    }

    /// Every node that a path from `source` leads to.
    pub(crate) fn reached(&mut self, solved: &Solved, source: Vertex) -> impl Iterator<Item = Vertex> {
        self.start(solved, source);
        while !self.heap.is_empty() {
            self.settle_next(solved);
        }
        self.seen.iter().map(|seen| seen.0)
    }

    fn start(&mut self, solved: &Solved, source: Vertex) {
        if std::mem::replace(&mut self.source, source) == source {
            return;
        }
        if self.entries.is_empty() {
            self.entries = vec![0; solved.system.nodes];
        }
        for (node, ..) in self.seen.drain(..) {
            self.entries[node as usize] = 0;
        }
        self.heap.clear();
        self.offer(solved, source, Gap::ZERO);
    }

    /// Searching in the order of rank lets a search for a node stop at that node's rank.
    fn rank(&self, solved: &Solved, node: Vertex) -> u32 {
        match self.direction {
            _ if self.source < System::FIRST_POINT => 0,
            Direction::Later => solved.rank(node),
            Direction::Earlier => u32::MAX - solved.rank(node),
        }
    }

    fn offer(&mut self, solved: &Solved, node: Vertex, slack: Gap) {
        let entry = &mut self.entries[node as usize];
        match self.seen.get_mut((*entry as usize).wrapping_sub(1)) {
            None => {
                self.seen.push((node, slack, false));
                *entry = self.seen.len() as u32;
            }
            Some((_, least, false)) if slack < *least => *least = slack,
            Some(_) => return,
        }
        self.heap.push(Reverse((self.rank(solved, node), slack, node)));
    }

    fn settle_next(&mut self, solved: &Solved) {
        let Some(Reverse((_, slack, node))) = self.heap.pop() else { return };
        if std::mem::replace(&mut self.seen[self.entries[node as usize] as usize - 1].2, true) {
            return;
        }
        for (next, more) in solved.next(node, self.direction) {
            if next >= System::FIRST_POINT || self.source < System::FIRST_POINT {
                self.offer(solved, next, slack + more);
            }
        }
    }
}
