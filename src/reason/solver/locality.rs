//! Numbers the nodes of a large system so that neighbours lie near each other in memory.
//!
//! Nodes come numbered in the order of the input. If its lines are shuffled, each of the solver's
//! passes would otherwise wait for memory at every step.

use super::system::{System, Vertex};
use crate::base::collections::Lists;

/// Fewer nodes fit the processor's cache in any order.
const LEAST_NODES: usize = 1 << 14;
const MOST_NEIGHBOURS: usize = 64;
const UNSEEN: Vertex = Vertex::MAX;

impl System {
    /// The same unsolved system, for a caller who asks only whether it holds.
    pub(crate) fn renumbered(mut self) -> Self {
        if self.nodes < LEAST_NODES {
            return self;
        }
        let numbers = self.depth_first_numbers();
        let number = |node: Vertex| numbers[node as usize];
        for arc in &mut self.arcs {
            arc.from = number(arc.from);
            arc.to = number(arc.to);
        }
        for either in &mut self.clauses {
            either.corners = either.corners.map(number);
        }
        // The clocks keep the lowest numbers, so a node's bounds still come first.
        crate::base::threads::sort_by_key(&mut self.arcs, |arc| {
            u64::from(arc.from) << 32 | u64::from(arc.to)
        });
        crate::base::threads::sort_by_key(&mut self.clauses, |either| either.corners[0].into());
        self
    }

    fn depth_first_numbers(&self) -> Vec<Vertex> {
        let arcs = self.arcs.iter().map(|arc| (arc.from, arc.to));
        let clauses = self.clauses.iter().map(|either| (either.corners[0], either.corners[2]));
        let links = arcs.chain(clauses).filter(|&(one, other)| one.min(other) >= Self::FIRST_POINT);
        let neighbours = Lists::new(self.nodes, links.flat_map(|(one, other)| [(one, other), (other, one)]));
        let (mut numbers, mut next, mut pending) = (vec![UNSEEN; self.nodes], 0, Vec::new());
        let mut number_if_new = |node: &Vertex| {
            let is_new = numbers[*node as usize] == UNSEEN;
            if is_new {
                (numbers[*node as usize], next) = (next, next + 1);
            }
            is_new
        };
        for root in 0..self.nodes as Vertex {
            pending.extend(Some(root).filter(&mut number_if_new));
            while let Some(node) = pending.pop() {
                // A hub would number all its neighbours in the order of the input.
                if neighbours.of(node).len() <= MOST_NEIGHBOURS {
                    pending.extend(neighbours.of(node).iter().copied().filter(&mut number_if_new));
                }
            }
        }
        numbers
    }
}
