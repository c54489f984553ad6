//! Holds the SAT solver's choices against the arcs of a system, and tells it what they imply.

use std::collections::VecDeque;

use batsat::{Lit, Solver, SolverInterface, Theory, TheoryArg, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Budget;
use super::precedence::{Precedence, Precedes};
use super::system::{Gap, System, Vertex};
use crate::base::collections::Lists;
use crate::store::ids::Cause;
use crate::time::allen::clauses::{Atom, Comparison};

/// Looking at this many arcs takes about as long as a dead end.
const ARCS_A_STEP: u64 = 10_000;

/// Where an arc comes from: the system, or a choice.
#[derive(Clone, Copy)]
enum Mover {
    Arc(Cause),
    Choice(Lit),
}

struct Variable {
    /// The literal that says the first node is no later than the second.
    says_no_later: Lit,
    nodes: [Vertex; 2],
    /// If the order implied its value, how many links that had then.
    implied_by: usize,
}

impl Variable {
    fn meaning(&self, literal: Lit) -> Precedes {
        let [from, to] = self.nodes;
        let no_later = Precedes { from, to, is_strict: false };
        if literal == self.says_no_later { no_later } else { no_later.denial() }
    }
}

/// How long each trail was when a decision level began.
#[derive(Clone, Copy)]
struct Level {
    literals: usize,
    moves: usize,
    links: usize,
}

/// The system's arcs, and those of the solver's choices so far.
pub(super) struct Choices<'a> {
    system: &'a System,
    outgoing: Lists,
    /// The literal that says the first node is no later than the second.
    no_later: FxHashMap<(Vertex, Vertex), Lit>,
    variables: Vec<Variable>,
    order: Precedence<Mover>,
    /// The choices that imply the literal last asked about.
    reasons: Vec<Lit>,
    chosen: Vec<Vec<(Vertex, Gap, Lit)>>,
    /// The node that each literal taken so far gave an arc, if it needed one.
    taken: Vec<Option<Vertex>>,
    positions: Vec<Gap>,
    /// The earlier position of each node that was moved.
    moves: Vec<(Vertex, Gap)>,
    movers: Vec<(Vertex, Mover)>,
    queue: VecDeque<(Vertex, Gap)>,
    levels: Vec<Level>,
    /// The positions when all choices were last made.
    pub timeline: Vec<Gap>,
    /// The causes of the arcs that have had a part in a dead end.
    pub blamed: FxHashSet<Cause>,
    budget: &'a Budget,
    work: u64,
}

impl<'a> Choices<'a> {
    pub(super) fn new(system: &'a System, budget: &'a Budget) -> Self {
        Self {
            system,
            outgoing: Lists::by_key(system.nodes, &system.arcs, |arc| arc.from),
            no_later: FxHashMap::default(),
            variables: Vec::new(),
            order: Precedence::of(system, Mover::Arc),
            reasons: Vec::new(),
            chosen: vec![Vec::new(); system.nodes],
            taken: Vec::new(),
            positions: system.positions.clone(),
            moves: Vec::new(),
            movers: vec![(0, Mover::Arc(Cause::NONE)); system.nodes],
            queue: VecDeque::new(),
            levels: Vec::new(),
            timeline: system.positions.clone(),
            blamed: FxHashSet::default(),
            budget,
            work: 0,
        }
    }

    pub(super) fn charge(&mut self, arcs: usize) {
        self.work += arcs as u64;
        self.budget.spend(self.work / ARCS_A_STEP);
        self.work %= ARCS_A_STEP;
    }

    /// Literals of which one is true exactly when the atom is.
    pub(super) fn literals(
        &mut self,
        Atom(one, comparison, other): Atom<Vertex>,
        solver: &mut Solver<&Budget>,
    ) -> Vec<Lit> {
        let mut no_later = |earlier, later| match self.no_later.get(&(earlier, later)) {
            Some(&literal) => literal,
            None => self.add_variable(earlier, later, solver),
        };
        match comparison {
            Comparison::AtMost => vec![no_later(one, other)],
            Comparison::Less => vec![!no_later(other, one)],
            Comparison::Differs => vec![!no_later(other, one), !no_later(one, other)],
        }
    }

    fn add_variable(&mut self, earlier: Vertex, later: Vertex, solver: &mut Solver<&Budget>) -> Lit {
        // The solver tries false first, so that is what the last timeline has.
        let holds = self.timeline[earlier as usize] <= self.timeline[later as usize];
        let says_no_later = Lit::new(solver.new_var_default(), !holds);
        self.no_later.insert((earlier, later), says_no_later);
        self.variables.push(Variable {
            says_no_later,
            nodes: [earlier, later],
            implied_by: self.order.links(),
        });
        self.order.watch(earlier, later);
        for literal in [says_no_later, !says_no_later] {
            if self.order.implies(self.meaning(literal)) {
                self.explain_propagation(literal);
                solver.add_clause_reuse(&mut vec![literal]);
            }
        }
        says_no_later
    }

    fn meaning(&self, literal: Lit) -> Precedes {
        self.variables[literal.var().idx() as usize].meaning(literal)
    }

    /// Takes the literal as true and passes on what follows, or gives the clause that forbids it.
    fn take(&mut self, literal: Lit, solver: &mut TheoryArg<'_>) -> Result<(), Vec<Lit>> {
        let link = self.meaning(literal);
        if self.order.implies(link) {
            self.taken.push(None);
            return Ok(());
        }
        self.add_arc(link, literal)?;
        self.taken.push(Some(link.from));
        self.charge(self.order.size());
        for implied in self.order.add(link, Mover::Choice(literal)) {
            let no_later = if implied.is_strict { implied.denial() } else { implied };
            let Some(&literal) = self.no_later.get(&(no_later.from, no_later.to)) else { continue };
            if solver.value(literal.var()) == lbool::UNDEF {
                let literal = literal ^ implied.is_strict;
                self.variables[literal.var().idx() as usize].implied_by = self.order.links();
                solver.propagate(literal);
                // The solver never asks about what holds before its first choice.
                if self.levels.is_empty() {
                    self.explain_propagation(literal);
                }
            }
        }
        Ok(())
    }

    fn add_arc(&mut self, Precedes { from, to, is_strict }: Precedes, literal: Lit) -> Result<(), Vec<Lit>> {
        let gap = Gap::new(0, is_strict);
        let moves_before = self.moves.len();
        self.queue.clear();
        let mut is_cycle = self.push(from, to, gap, Mover::Choice(literal)) && to == from;
        while !is_cycle && let Some((node, position)) = self.queue.pop_front() {
            if position == self.positions[node as usize] {
                is_cycle = self.push_on(node, from);
            }
        }
        if is_cycle {
            let clause = self.blame(from);
            self.move_back(moves_before);
            return Err(clause);
        }
        self.chosen[from as usize].push((to, gap, literal));
        Ok(())
    }

    /// Moves all that must follow `node`. Gives whether that moves `start`, and then stops.
    fn push_on(&mut self, node: Vertex, start: Vertex) -> bool {
        let (arcs, choices) = (self.outgoing.of(node).len(), self.chosen[node as usize].len());
        self.charge(arcs + choices);
        (0..arcs + choices).any(|at| {
            let (to, gap, mover) = if at < arcs {
                let arc = self.system.arcs[self.outgoing.of(node)[at] as usize];
                (arc.to, self.system.gap(arc), Mover::Arc(arc.cause))
            } else {
                let (to, gap, literal) = self.chosen[node as usize][at - arcs];
                (to, gap, Mover::Choice(literal))
            };
            self.push(node, to, gap, mover) && to == start
        })
    }

    /// Moves `to` if it is less than `gap` after `from`, and gives whether it did.
    fn push(&mut self, from: Vertex, to: Vertex, gap: Gap, mover: Mover) -> bool {
        let (pushed, position) = (self.positions[from as usize] + gap, &mut self.positions[to as usize]);
        if pushed <= *position {
            return false;
        }
        self.moves.push((to, std::mem::replace(position, pushed)));
        self.movers[to as usize] = (from, mover);
        self.queue.push_back((to, pushed));
        true
    }

    /// The denial of the choices on the cycle that has just moved `start`.
    fn blame(&mut self, start: Vertex) -> Vec<Lit> {
        let (mut clause, mut node) = (Vec::new(), start);
        loop {
            let (from, mover) = self.movers[node as usize];
            match mover {
                Mover::Arc(cause) => drop(self.blamed.insert(cause)),
                Mover::Choice(literal) => clause.push(!literal),
            }
            node = from;
            if node == start {
                return clause;
            }
        }
    }

    fn move_back(&mut self, moves: usize) {
        for (node, position) in self.moves.drain(moves..).rev() {
            self.positions[node as usize] = position;
        }
    }
}

impl Theory for Choices<'_> {
    fn partial_check(&mut self, solver: &mut TheoryArg<'_>) {
        while let Some(&literal) = solver.model().get(self.taken.len()) {
            if let Err(clause) = self.take(literal, solver) {
                return solver.raise_conflict(&clause, false);
            }
        }
    }

    fn final_check(&mut self, solver: &mut TheoryArg<'_>) {
        self.partial_check(solver);
        self.timeline.clone_from(&self.positions);
    }

    fn create_level(&mut self) {
        self.levels.push(Level {
            literals: self.taken.len(),
            moves: self.moves.len(),
            links: self.order.links(),
        });
    }

    fn pop_levels(&mut self, count: usize) {
        let kept = self.levels.len() - count;
        let Some(level) = self.levels.drain(kept..).next() else { return };
        for from in self.taken.drain(level.literals..).flatten() {
            self.chosen[from as usize].pop();
        }
        self.move_back(level.moves);
        self.order.keep(level.links);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, literal: Lit) -> &[Lit] {
        let variable = &self.variables[literal.var().idx() as usize];
        self.reasons.clear();
        for mover in self.order.chain(variable.meaning(literal), variable.implied_by) {
            match mover {
                Mover::Arc(cause) => drop(self.blamed.insert(cause)),
                Mover::Choice(literal) => self.reasons.push(literal),
            }
        }
        self.charge(self.order.size());
        &self.reasons
    }
}
