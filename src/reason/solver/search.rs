//! Searches for a way to satisfy the clauses that propagation leaves open.
//!
//! A SAT solver chooses, for pairs of nodes, whether one is no later than the other, and the
//! arcs check each choice. It gets only the clauses that some timeline so far has broken.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::choices::Choices;
use super::horn::atoms;
use super::system::{Gap, System};
use super::{Budget, Outcome};
use crate::base::sorting::Sorting;
use crate::reason::network::Disjunction;
use crate::store::ids::Cause;

pub(super) fn decide(system: &mut System, budget: &Budget) -> Outcome {
    let is_settled = |system: &System| system.clauses.iter().all(|&either| holds(either, &system.positions));
    let mut needs_search = !is_settled(system);
    if needs_search && !budget.is_spent() {
        system.guess();
        needs_search = !is_settled(system);
    }
    if needs_search {
        match search(system, budget) {
            Ok(timeline) => system.positions = timeline,
            Err(outcome) => return outcome,
        }
    }
    let chosen: Vec<_> = system.clauses.iter().filter_map(|&either| system.nearest_atom(either)).collect();
    system.clauses.clear();
    chosen.into_iter().for_each(|atom| system.add_atom(atom, Cause::NONE));
    Outcome::Holds
}

fn holds(either: Disjunction, timeline: &[Gap]) -> bool {
    atoms(either).any(|atom| atom.holds(|node| timeline[node as usize]))
}

/// A timeline on which every clause holds, or why there is none.
fn search(system: &System, budget: &Budget) -> Result<Vec<Gap>, Outcome> {
    let mut solver = Solver::new(SolverOpts::default(), budget);
    let mut choices = Choices::new(system, budget);
    let (mut waiting, mut given) = (system.clauses.clone(), Vec::new());
    loop {
        let broken: Vec<_> = waiting.extract_if(.., |either| !holds(*either, &choices.timeline)).collect();
        if broken.is_empty() {
            return Ok(choices.timeline);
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
                blamed.order();
                return Err(Outcome::FailsSomewhere(system.statements(given.into_iter().chain(blamed))));
            }
            _ => return Err(Outcome::Undecided),
        }
    }
}

impl Callbacks for &Budget {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.spend(u64::from(kind != ClauseKind::Axiom));
    }

    fn stop(&self) -> bool {
        self.is_spent()
    }
}
