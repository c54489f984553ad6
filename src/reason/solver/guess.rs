//! Guesses a timeline for the search to start from.
//!
//! The search moves nodes choice by choice, which in a large and easy network takes quadratic
//! time. A guess makes all choices at once, and places the nodes in one pass.

use super::horn::atoms;
use super::system::{System, Vertex};
use crate::base::collections::Bits;
use crate::reason::network::Disjunction;
use crate::store::ids::Cause;
use crate::time::allen::clauses::{self, Atom, Comparison};

/// How often choices that clash are dropped before the guess is given up.
const MOST_TRIES: usize = 8;
/// How often the clauses whose choices were dropped get to choose.
const MOST_ROUNDS: usize = 3;

impl System {
    /// Moves the nodes to where more clauses may hold. The arcs stay as they are, and satisfied.
    pub(super) fn guess(&mut self) {
        let stated = self.arcs.len();
        // Horn clauses mostly keep nodes apart, which any order of the rest leaves room for.
        let (horn, others) = self.clauses.iter().partition(|either| clauses::is_horn(either.clause));
        if self.choose_for(others).is_some() {
            self.choose_for(horn);
        }
        self.arcs.truncate(stated);
    }

    fn choose_for(&mut self, mut open: Vec<Disjunction>) -> Option<()> {
        for _ in 0..MOST_ROUNDS {
            if !open.is_empty() {
                open = self.place_with(open)?;
            }
        }
        Some(())
    }

    /// Adds an arc for each clause and places the nodes. Gives the clauses whose arcs clashed and
    /// were dropped, or else gives up and leaves the positions be.
    fn place_with(&mut self, open: Vec<Disjunction>) -> Option<Vec<Disjunction>> {
        let (before, positions, mut dropped) = (self.arcs.len(), self.positions.clone(), Vec::new());
        let mut choices: Vec<_> =
            open.into_iter().filter_map(|either| Some((either, self.nearest_atom(either)?))).collect();
        for _ in 0..MOST_TRIES {
            self.arcs.truncate(before);
            choices.iter().for_each(|&(_, atom)| self.add_atom(atom, Cause::NONE));
            let Ok(cycles) = self.place() else { break };
            if cycles.is_empty() {
                return Some(dropped);
            }
            let (clashing, mut arcs): (Bits, _) = (cycles.into_iter().flatten().collect(), before as u32..);
            let clashes = |_: &mut _| arcs.next().is_some_and(|arc| clashing.contains(arc));
            dropped.extend(choices.extract_if(.., clashes).map(|(either, _)| either));
        }
        self.positions = positions;
        None
    }

    /// The `<` or `<=` that satisfies the clause with the least move. Ties go by the arcs' order.
    pub(super) fn nearest_atom(&self, either: Disjunction) -> Option<Atom<Vertex>> {
        let position = |node: Vertex| self.positions[node as usize];
        let place = |node| (position(node), std::cmp::Reverse(self.components.of_node(node)), node);
        let ordered = |Atom(one, comparison, other)| match comparison {
            Comparison::Differs if place(one) < place(other) => Atom(one, Comparison::Less, other),
            Comparison::Differs => Atom(other, Comparison::Less, one),
            _ => Atom(one, comparison, other),
        };
        let cost = |atom: &Atom<Vertex>| {
            let Atom(one, _, other) = *atom;
            let is_hopeless = self.components.are_together(one, other);
            (!atom.holds(position), is_hopeless, position(one) - position(other), place(one))
        };
        atoms(either).map(ordered).min_by_key(cost)
    }
}
