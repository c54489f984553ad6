//! Places the nodes of a system as early as its arcs allow, or finds cycles that cannot hold.
//!
//! This is Bellman-Ford with Tarjan's subtree disassembly, run a component at a time in
//! topological order. That makes it linear on plain order and on chains of durations.

use std::collections::VecDeque;

use super::system::{Gap, System, Vertex};
use crate::base::collections::{Bits, Lists};
use crate::base::error::{Error, ErrorKind};
use crate::reason::network::Components;
use crate::time::value::{Clock, INFINITY, Ticks};

/// Where a node lies that nothing dated comes before.
const LONG_AGO: Ticks = -4 * INFINITY;
const NO_ARC: u32 = u32::MAX;
const DETACHED: u32 = u32::MAX;

impl System {
    /// Sets `positions` and `components`, and gives cycles of arcs that share none.
    /// The positions satisfy the arcs if there is no cycle.
    pub(super) fn place(&mut self) -> Result<Vec<Vec<u32>>, Error> {
        let outgoing = Lists::by_key(self.nodes, &self.arcs, |arc| arc.from);
        let between_points =
            |arc: u32| Some(self.arcs[arc as usize].to).filter(|&to| to >= Self::FIRST_POINT);
        self.components = Components::of(&outgoing, between_points);
        let home = self.clocks().next().unwrap_or(Clock::Utc) as Vertex;
        let mut run = Run::new(self, &outgoing, home);
        run.scan(home)?;
        loop {
            for members in self.components.nodes.chunk_by(|&a, &b| self.components.are_together(a, b)).rev() {
                run.settle(members)?;
            }
            // The other clock's zero moves all that is dated on it, so it moves last.
            if !run.is_pending[1 - home as usize] {
                break;
            }
            run.scan(1 - home)?;
        }
        let Run { positions, cycles, .. } = run;
        self.positions = positions;
        Ok(cycles)
    }
}

/// A node's place in the forest of the arcs that last moved each node, threaded in preorder.
#[derive(Clone, Copy)]
struct Branch {
    arc: u32,
    depth: u32,
    previous: Vertex,
    next: Vertex,
}

struct Run<'a> {
    system: &'a System,
    outgoing: &'a Lists,
    /// The clock's zero that never moves.
    home: Vertex,
    positions: Vec<Gap>,
    forest: Vec<Branch>,
    is_pending: Vec<bool>,
    queue: VecDeque<Vertex>,
    /// The arcs that a cycle has taken, or that lead to one.
    spent: Bits,
    cycles: Vec<Vec<u32>>,
}

impl<'a> Run<'a> {
    fn new(system: &'a System, outgoing: &'a Lists, home: Vertex) -> Self {
        let count = system.nodes as u32;
        let mut positions = vec![Gap::new(LONG_AGO, false); system.nodes];
        positions[home as usize] = Gap::ZERO;
        let root = |node| Branch {
            arc: NO_ARC,
            depth: 0,
            previous: (node + count - 1) % count,
            next: (node + 1) % count,
        };
        Self {
            system,
            outgoing,
            home,
            positions,
            forest: (0..count).map(root).collect(),
            is_pending: (0..count).map(|node| node >= System::FIRST_POINT).collect(),
            queue: VecDeque::new(),
            spent: Bits::default(),
            cycles: Vec::new(),
        }
    }

    fn settle(&mut self, members: &[Vertex]) -> Result<(), Error> {
        self.queue.extend(members.iter().rev().filter(|&&node| node >= System::FIRST_POINT));
        while let Some(node) = self.queue.pop_front() {
            if self.is_pending[node as usize] {
                self.scan(node)?;
            }
        }
        Ok(())
    }

    fn scan(&mut self, node: Vertex) -> Result<(), Error> {
        self.is_pending[node as usize] = false;
        for &index in self.outgoing.of(node) {
            let arc = self.system.arcs[index as usize];
            let pushed = self.positions[node as usize] + self.system.gap(arc);
            if pushed <= self.positions[arc.to as usize] {
                continue;
            }
            if arc.to == self.home || self.is_within(node, arc.to) {
                self.note_cycle(index);
                return Ok(());
            }
            if pushed.ticks > 2 * INFINITY || (-3 * INFINITY..-2 * INFINITY).contains(&{ pushed.ticks }) {
                return Err(Error::new(
                    ErrorKind::Limit,
                    "a chain of durations is past the limit of 600 billion years",
                ));
            }
            self.positions[arc.to as usize] = pushed;
            self.detach(arc.to);
            self.attach(arc.to, node, index);
            let was_pending = std::mem::replace(&mut self.is_pending[arc.to as usize], true);
            if !was_pending && self.system.components.are_together(node, arc.to) {
                self.queue.push_back(arc.to);
            }
        }
        Ok(())
    }

    fn parent(&self, node: Vertex) -> Option<Vertex> {
        self.system.arcs.get(self.forest[node as usize].arc as usize).map(|arc| arc.from)
    }

    /// Whether `node` is in the subtree of `top`. It walks up and down at once, to pay for the shorter.
    fn is_within(&self, node: Vertex, top: Vertex) -> bool {
        let depth = |node: Vertex| self.forest[node as usize].depth;
        let (mut up, mut down) = (node, top);
        while depth(up) > depth(top) {
            down = self.forest[down as usize].next;
            if down == node || depth(down) <= depth(top) {
                return down == node && depth(down) > depth(top);
            }
            up = self.parent(up).unwrap_or(up);
        }
        up == top
    }

    /// Takes `top` and its subtree out. They will all move again, so none is worth scanning now.
    fn detach(&mut self, top: Vertex) {
        let Branch { depth, previous, mut next, .. } = self.forest[top as usize];
        if depth == DETACHED {
            return;
        }
        while self.forest[next as usize].depth > depth {
            self.forest[next as usize].depth = DETACHED;
            self.is_pending[next as usize] = false;
            next = self.forest[next as usize].next;
        }
        self.forest[previous as usize].next = next;
        self.forest[next as usize].previous = previous;
    }

    fn attach(&mut self, node: Vertex, parent: Vertex, arc: u32) {
        let Branch { depth, next, .. } = self.forest[parent as usize];
        self.forest[node as usize] = Branch { arc, depth: depth + 1, previous: parent, next };
        self.forest[parent as usize].next = node;
        self.forest[next as usize].previous = node;
    }

    fn note_cycle(&mut self, closing: u32) {
        let arc = self.system.arcs[closing as usize];
        let (mut cycle, mut node) = (vec![closing], arc.from);
        while node != arc.to {
            let above = self.forest[node as usize].arc;
            match self.parent(node) {
                Some(parent) if self.spent.insert(above) || parent.max(node) < System::FIRST_POINT => {
                    node = parent
                }
                _ => return,
            }
            cycle.push(above);
        }
        cycle.reverse();
        self.cycles.push(cycle);
    }
}
