//! Decides what the order and bounds alone cannot: durations, the offset of values without a
//! zone, and disjunction. It runs only on the connected parts of a network that have those.
//!
//! A part becomes a system of difference constraints. Its Horn clauses are settled by
//! propagation, and only what then remains goes to a SAT solver.

mod build;
mod carry;
mod choices;
mod distances;
mod guess;
mod horn;
mod locality;
mod merging;
mod months;
mod partition;
mod potentials;
mod precedence;
mod search;
mod system;

use std::cell::Cell;

pub(crate) use distances::{Direction, Distances, Solved};
pub(crate) use partition::Partition;
pub(crate) use system::{Gap, System, Vertex};

use crate::base::error::Error;
use crate::store::ids::Cause;

/// How many more steps a search may take. A step is a dead end, or as much other work.
pub(crate) struct Budget(Cell<u64>);

impl Budget {
    pub(crate) const DEFAULT: u64 = 500_000;

    pub(crate) fn new(steps: u64) -> Self {
        Self(Cell::new(steps))
    }

    fn spend(&self, steps: u64) {
        self.0.set(self.0.get().saturating_sub(steps));
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

pub(crate) enum Outcome {
    Holds,
    /// Each list of statements cannot hold. Other conflicts may remain.
    Fails(Vec<Vec<Cause>>),
    /// These statements cannot hold, though many of them may play no part.
    FailsSomewhere(Vec<Cause>),
    /// The budget ran out.
    Undecided,
}

impl System {
    /// Decides the system. If it holds, it is left with arcs that settle each choice, and
    /// with positions that satisfy those.
    pub(crate) fn solve(&mut self, budget: &Budget) -> Result<Outcome, Error> {
        Ok(match self.propagate()? {
            Outcome::Holds if self.needs_search() => search::decide(self, budget),
            outcome => outcome,
        })
    }
}
