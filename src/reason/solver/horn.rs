//! Settles Horn clauses by propagation, with no search.
//!
//! The solutions of the arcs form a convex set, so all the pairs that the arcs do not force
//! together can differ at once. A Horn clause therefore matters only when each pair that it
//! lets differ is forced together; then its remaining atom must hold.

use super::Outcome;
use super::system::{Gap, System, Vertex};
use crate::base::collections::Lists;
use crate::base::error::Error;
use crate::reason::network::{Components, Disjunction, Effort, PathFinder, Search};
use crate::store::ids::Cause;
use crate::time::allen::clauses::{self, Atom, Comparison};

impl System {
    /// Decides the arcs and the Horn clauses, and adds the arcs that those force.
    pub(crate) fn propagate(&mut self) -> Result<Outcome, Error> {
        loop {
            let cycles = self.place()?;
            if !cycles.is_empty() {
                let causes = |cycle: &Vec<u32>| {
                    self.statements(cycle.iter().map(|&arc| self.arcs[arc as usize].cause))
                };
                return Ok(Outcome::Fails(cycles.iter().map(causes).collect()));
            }
            let forced = self.take_forced();
            if forced.is_empty() {
                return Ok(Outcome::Holds);
            }
            let mut conflicts = Vec::new();
            for (atom, causes) in forced {
                match atom {
                    Some(atom) => {
                        let cause = self.derive(causes);
                        self.add_atom(atom, cause);
                    }
                    None => conflicts.push(self.statements(causes.into_iter())),
                }
            }
            if !conflicts.is_empty() {
                return Ok(Outcome::Fails(conflicts));
            }
        }
    }

    /// The components of the arcs without slack. Within one, all distances are fixed.
    pub(crate) fn rigid_components(&self) -> Components {
        let tight = self.arcs.iter().filter(|&&arc| self.slack(arc) == Gap::ZERO);
        Components::of(&Lists::new(self.nodes, tight.map(|arc| (arc.from, arc.to))), Some)
    }

    /// Whether the arcs force the two together.
    pub(super) fn are_one(&self, rigid: &Components, one: Vertex, other: Vertex) -> bool {
        rigid.are_together(one, other) && self.positions[one as usize] == self.positions[other as usize]
    }

    /// Removes the Horn clauses with nothing left to differ. Gives the remaining atom of each,
    /// if it has one, and the causes that force it.
    fn take_forced(&mut self) -> Vec<(Option<Atom<Vertex>>, Vec<Cause>)> {
        if !self.clauses.iter().any(|either| clauses::is_horn(either.clause)) {
            return Vec::new();
        }
        let rigid = self.rigid_components();
        let mut clauses = std::mem::take(&mut self.clauses);
        let is_one = |Atom(one, _, other): Atom<Vertex>| self.are_one(&rigid, one, other);
        let is_forced =
            |either: &mut Disjunction| clauses::is_horn(either.clause) && differing(*either).all(is_one);
        let forced: Vec<_> = clauses.extract_if(.., is_forced).collect();
        self.clauses = clauses;
        if forced.is_empty() {
            return Vec::new();
        }
        let arc = |index: u32| self.arcs[index as usize];
        let is_rigid = |&index: &u32| {
            self.slack(arc(index)) == Gap::ZERO && rigid.are_together(arc(index).from, arc(index).to)
        };
        let mut paths = PathFinder::new(self.nodes, (0..self.arcs.len() as u32).filter(is_rigid), |index| {
            [arc(index).from, arc(index).to]
        });
        let explain = |either: Disjunction| {
            let mut causes = vec![either.cause];
            let both_ways = differing(either).flat_map(|Atom(one, _, other)| [(one, other), (other, one)]);
            if either.cause != Cause::NONE {
                for (from, to) in both_ways {
                    if let Search::Found(path) = paths.find(from, to, Effort::NONE, |_| true) {
                        causes.extend(path.into_iter().map(|index| arc(index).cause));
                    }
                }
            }
            (atoms(either).find(|atom| atom.1 != Comparison::Differs), causes)
        };
        forced.into_iter().map(explain).collect()
    }
}

pub(super) fn atoms(either: Disjunction) -> impl Iterator<Item = Atom<Vertex>> + Clone {
    either.clause.iter().map(move |atom| atom.map(|corner| either.corners[corner]))
}

pub(super) fn differing(either: Disjunction) -> impl Iterator<Item = Atom<Vertex>> + Clone {
    atoms(either).filter(|atom| atom.1 == Comparison::Differs)
}
