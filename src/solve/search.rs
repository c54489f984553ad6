//! Searches for a way to satisfy the clauses that propagation leaves open.
//!
//! A SAT solver chooses, for pairs of nodes, whether one is no later than the other, and the
//! arcs check each choice. It gets only the clauses that some timeline so far has broken.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::choices::Choices;
use super::horn::atoms;
use super::system::{Node, System};
use super::{Budget, Outcome};
use crate::allen::clauses::{Atom, Comparison};
use crate::datalog::Cause;
use crate::network::Disjunction;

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
        self.spend(u64::from(kind != ClauseKind::Axiom));
    }

    fn stop(&self) -> bool {
        self.is_spent()
    }
}
