//! Searches for a way to satisfy the clauses that propagation leaves open.
//!
//! A SAT solver chooses, for pairs of nodes, whether one is no later than the other, and the
//! arcs check each choice. It gets only the clauses that some timeline so far has broken.

use std::collections::VecDeque;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, Theory, TheoryArg, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use super::horn::atoms;
use super::system::{Gap, Node, System};
use super::{Budget, Outcome};
use crate::allen::clauses::{Atom, Comparison};
use crate::collections::Lists;
use crate::datalog::Cause;
use crate::network::Disjunction;

/// Looking at this many arcs takes about as long as a dead end.
const ARCS_A_STEP: u64 = 10_000;

pub(super) fn decide(system: &mut System, budget: &Budget) -> Outcome {
    let mut solver = Solver::new(SolverOpts::default(), budget);
    let mut choices = Choices::new(system, budget);
    let (mut waiting, mut given) = (system.clauses.clone(), Vec::new());
    loop {
        let timeline = &choices.timeline;
        let is_broken =
            |either: &mut Disjunction| !atoms(*either).any(|atom| atom.holds(|node| timeline[node as usize]));
        let broken: Vec<_> = waiting.extract_if(.., is_broken).collect();
        if broken.is_empty() {
            break;
        }
        choices.charge(waiting.len() + system.nodes);
        for either in broken {
            let mut literals = atoms(either).flat_map(|atom| choices.literals(atom, &mut solver)).collect();
            solver.add_clause_reuse(&mut literals);
            given.push(either.cause);
        }
        match solver.solve_limited_th(&mut choices, &[]) {
            answer if answer == lbool::TRUE => {}
            answer if answer == lbool::FALSE => {
                let mut blamed: Vec<_> = choices.blamed.into_iter().collect();
                blamed.sort_unstable();
                return Outcome::FailsSomewhere(system.statements(given.into_iter().chain(blamed)));
            }
            _ => return Outcome::Undecided,
        }
    }
    system.positions = choices.timeline;
    let positions = &system.positions;
    let true_atom =
        |either: Disjunction| atoms(either).find(|atom| atom.holds(|node| positions[node as usize]));
    let ordered = |Atom(one, comparison, other): Atom<Node>| match comparison {
        Comparison::Differs if positions[one as usize] < positions[other as usize] => {
            Atom(one, Comparison::Less, other)
        }
        Comparison::Differs => Atom(other, Comparison::Less, one),
        _ => Atom(one, comparison, other),
    };
    let chosen: Vec<_> = system.clauses.drain(..).filter_map(true_atom).map(ordered).collect();
    chosen.into_iter().for_each(|atom| system.add_atom(atom, Cause::NONE));
    Outcome::Holds
}

impl Callbacks for &Budget {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.spend(u64::from(kind == ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.is_spent()
    }
}

/// What last moved a node: an arc of the system, or a choice.
#[derive(Clone, Copy)]
enum Mover {
    Arc(Cause),
    Choice(Lit),
}

/// How long each trail was when a decision level began.
#[derive(Clone, Copy)]
struct Level {
    literals: usize,
    moves: usize,
}

/// The system's arcs, and those of the solver's choices so far.
struct Choices<'a> {
    system: &'a System,
    outgoing: Lists,
    /// The literal that says the first node is no later than the second.
    no_later: FxHashMap<(Node, Node), Lit>,
    /// For each variable, that literal and its nodes.
    variables: Vec<(Lit, Node, Node)>,
    chosen: Vec<Vec<(Node, Gap, Lit)>>,
    /// The node that each literal taken so far gave an arc.
    taken: Vec<Node>,
    positions: Vec<Gap>,
    /// The earlier position of each node that was moved.
    moves: Vec<(Node, Gap)>,
    movers: Vec<(Node, Mover)>,
    queue: VecDeque<(Node, Gap)>,
    levels: Vec<Level>,
    /// The positions when all choices were last made.
    timeline: Vec<Gap>,
    /// The causes of the arcs that have had a part in a dead end.
    blamed: FxHashSet<Cause>,
    budget: &'a Budget,
    work: u64,
}

impl<'a> Choices<'a> {
    fn new(system: &'a System, budget: &'a Budget) -> Self {
        Self {
            system,
            outgoing: Lists::by_key(system.nodes, &system.arcs, |arc| arc.from),
            no_later: FxHashMap::default(),
            variables: Vec::new(),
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

    fn charge(&mut self, arcs: usize) {
        self.work += arcs as u64;
        self.budget.spend(self.work / ARCS_A_STEP);
        self.work %= ARCS_A_STEP;
    }

    /// Literals of which one is true exactly when the atom is.
    fn literals(
        &mut self,
        Atom(one, comparison, other): Atom<Node>,
        solver: &mut Solver<&Budget>,
    ) -> Vec<Lit> {
        let mut no_later = |earlier: Node, later: Node| {
            *self.no_later.entry((earlier, later)).or_insert_with(|| {
                // The solver tries false first, so that is what the last timeline has.
                let holds = self.timeline[earlier as usize] <= self.timeline[later as usize];
                let literal = Lit::new(solver.new_var_default(), !holds);
                self.variables.push((literal, earlier, later));
                literal
            })
        };
        match comparison {
            Comparison::AtMost => vec![no_later(one, other)],
            Comparison::Less => vec![!no_later(other, one)],
            Comparison::Differs => vec![!no_later(other, one), !no_later(one, other)],
        }
    }

    /// Adds the literal's arc, or gives the clause that forbids it.
    fn take(&mut self, literal: Lit) -> Result<(), Vec<Lit>> {
        let (says_no_later, one, other) = self.variables[literal.var().idx() as usize];
        let (from, to, gap) =
            if literal == says_no_later { (one, other, Gap::ZERO) } else { (other, one, Gap::STEP) };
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
        self.taken.push(from);
        Ok(())
    }

    /// Moves all that must follow `node`. Gives whether that moves `start`, and then stops.
    fn push_on(&mut self, node: Node, start: Node) -> bool {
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
    fn push(&mut self, from: Node, to: Node, gap: Gap, mover: Mover) -> bool {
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
    fn blame(&mut self, start: Node) -> Vec<Lit> {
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
            if let Err(clause) = self.take(literal) {
                return solver.raise_conflict(&clause, false);
            }
        }
    }

    fn final_check(&mut self, solver: &mut TheoryArg<'_>) {
        self.partial_check(solver);
        self.timeline.clone_from(&self.positions);
    }

    fn create_level(&mut self) {
        self.levels.push(Level { literals: self.taken.len(), moves: self.moves.len() });
    }

    fn pop_levels(&mut self, count: usize) {
        let kept = self.levels.len() - count;
        let Some(level) = self.levels.drain(kept..).next() else { return };
        for from in self.taken.drain(level.literals..) {
            self.chosen[from as usize].pop();
        }
        self.move_back(level.moves);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    /// The arcs only ever refuse a choice; they make none.
    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        &[]
    }
}
