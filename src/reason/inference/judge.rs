//! Says which relations are entailed between two entities: by cases where those spare a search.

use std::sync::MutexGuard;

use super::direct::Emit;
use super::{Engine, Pair, Scratch};
use crate::base::error::Error;
use crate::store::ids::Entity;
use crate::time::allen::Relation;

pub(super) struct Judge<'a> {
    pub engine: &'a Engine,
    pub scratch: MutexGuard<'a, Scratch>,
    cases: Vec<(&'a Engine, MutexGuard<'a, Scratch>)>,
}

impl<'a> Judge<'a> {
    /// `cases` are all of the engine's, or none.
    pub(super) fn new(engine: &'a Engine, cases: &'a [Engine]) -> Self {
        Self {
            engine,
            scratch: engine.scratch(),
            cases: cases.iter().map(|case| (case, case.scratch())).collect(),
        }
    }

    /// The pair on each engine that has to agree.
    fn pairs(&mut self, x: Entity, y: Entity) -> impl Iterator<Item = Pair<'_>> {
        let is_by_cases = !self.cases.is_empty() && self.engine.needs_search([x, y]);
        let own = (!is_by_cases).then(|| Pair::new(self.engine, &mut self.scratch, x, y));
        let cases = if is_by_cases { &mut self.cases[..] } else { &mut [] };
        own.into_iter().chain(cases.iter_mut().map(move |(case, scratch)| Pair::new(case, scratch, x, y)))
    }

    /// Whether the relation holds from `x` to `y`, or back. Questions with one `x` share their searches.
    pub(super) fn entails(
        &mut self,
        [x, y]: [Entity; 2],
        relation: Relation,
        is_back: bool,
    ) -> Result<bool, Error> {
        for mut pair in self.pairs(x, y) {
            if !if is_back { pair.entails_back(relation)? } else { pair.entails(relation)? } {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Emits those of `relations` that hold between the two, either way round.
    pub(super) fn emit(
        &mut self,
        [x, y]: [Entity; 2],
        relations: &[Relation],
        emit: &mut Emit<'_>,
    ) -> Result<(), Error> {
        let mut pairs = self.pairs(x, y);
        let (Some(mut first), mut others) = (pairs.next(), pairs.collect::<Vec<_>>()) else { return Ok(()) };
        let mut on_all = |test: &dyn Fn(&mut Pair<'_>) -> Result<bool, Error>| {
            others
                .iter_mut()
                .try_fold(test(&mut first)?, |so_far, pair| Ok::<_, Error>(so_far && test(pair)?))
        };
        for &relation in relations {
            if on_all(&|pair| pair.entails(relation))? {
                emit(x, relation, y)?;
            }
            if on_all(&|pair| pair.entails_back(relation))? {
                emit(y, relation, x)?;
            }
        }
        Ok(())
    }
}
