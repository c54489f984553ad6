//! The part of reading that follows property chains.

use rustc_hash::FxHashMap;

use super::{Interpreter, Said};
use crate::base::sorting::Sorting;
use crate::datalog::chains::{self, Chained, Edge, FirstCell, LastCell, NextCell};
use crate::datalog::schema::Sense;
use crate::model::schema::Chain;
use crate::store::{TermId, TripleId};

/// How deep chains may build on what chains give.
const MOST_ROUNDS: usize = 4;
/// How many paths one chain may have beyond one for each of its steps' triples.
const MOST_EXTRA_PATHS: u64 = 5_000_000;

/// A cell of a chain's list, and a triple that its property says.
pub(super) type ChainStep = (TermId, Said);

impl Interpreter<'_> {
    pub(super) fn follow_chains(&mut self) {
        let (mut steps, mut round, copies) = (Vec::new(), 0, self.take_repeated_steps());
        while !self.steps.is_empty() {
            if round == MOST_ROUNDS {
                let message = "chains are followed through four levels of other chains, and no deeper";
                self.remarks.uncompared(self.steps[0].1.triple, None, message);
                break;
            }
            let first_new = steps.len() as u32;
            steps.append(&mut self.steps);
            let mut found = self.paths(&steps);
            found.retain(|chained| chained.3.edges().any(|edge| edge >= first_new));
            found.order_by_key(|chained| (chained.3, chained.1));
            for Chained(subject, property, object, path) in found {
                let supports = path.edges().map(|edge| steps[edge as usize].1.support);
                let triples: Vec<_> = supports.flat_map(|support| self.model.triples(support)).collect();
                self.chained.extend(triples.iter().map(|triple| triple.0));
                let said = Said { triple: triples[0], support: self.model.support(triples), subject, object };
                self.read_senses(said, property, Sense::can_end_a_chain);
            }
            round += 1;
        }
        let chained = copies.into_iter().filter(|(_, first)| self.chained.contains(first.0));
        let chained: Vec<_> = chained.map(|(copy, _)| copy.0).collect();
        self.chained.extend(chained);
    }

    /// Repeated lines would multiply the paths. Gives each with the first of its kind.
    fn take_repeated_steps(&mut self) -> Vec<(TripleId, TripleId)> {
        let (store, mut firsts, mut copies) = (self.store, FxHashMap::default(), Vec::new());
        self.steps.retain(|&(cell, said)| {
            let first = *firsts.entry((cell, said.subject, store[said.triple])).or_insert(said.triple);
            let is_copy = first != said.triple && said.support == said.triple.into();
            copies.extend(is_copy.then_some((said.triple, first)));
            !is_copy
        });
        copies
    }

    fn paths(&mut self, steps: &[ChainStep]) -> Vec<Chained> {
        let mut by_cell = FxHashMap::<_, Vec<_>>::default();
        steps.iter().for_each(|&(cell, said)| by_cell.entry(cell).or_default().push(said));
        let mut program = chains::Program::new();
        for chain in self.schema.chains() {
            if count_paths(chain, &by_cell) > steps.len() as u64 + MOST_EXTRA_PATHS {
                let message = "the chain of {t} has over five million paths, and is not followed";
                self.remarks.uncompared(chain.axiom, Some(chain.property), message);
                continue;
            }
            program.extend(chain.cells.first().map(|&cell| FirstCell(cell)));
            program.extend(chain.cells.windows(2).map(|pair| NextCell(pair[0], pair[1])));
            program.extend(chain.cells.last().map(|&cell| LastCell(cell, chain.property)));
        }
        program.extend(
            steps.iter().zip(0..).map(|(&(cell, said), at)| Edge(cell, said.subject, said.object, at)),
        );
        chains::evaluate(program)
    }
}

/// The most walks that any step of the chain has. Through a hub they multiply.
fn count_paths(chain: &Chain, by_cell: &FxHashMap<TermId, Vec<Said>>) -> u64 {
    let (mut reaching, mut most) = (None::<FxHashMap<TermId, u64>>, 0);
    for cell in &chain.cells {
        let mut onward = FxHashMap::<_, u64>::default();
        for said in by_cell.get(cell).into_iter().flatten() {
            let walks =
                reaching.as_ref().map_or(1, |reaching| reaching.get(&said.subject).copied().unwrap_or(0));
            onward.entry(said.object).and_modify(|sum| *sum = sum.saturating_add(walks)).or_insert(walks);
        }
        most = onward.values().copied().fold(0, u64::saturating_add).max(most);
        reaching = Some(onward);
    }
    most
}
