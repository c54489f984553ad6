//! The input triples that prove an answer: those that contradict its denial.

use rustc_hash::FxHashSet;

use crate::base::collections::Lists;
use crate::base::error::Error;
use crate::explain::evidence::refute;
use crate::model::{Model, Says, Support};
use crate::reason::Context;
use crate::reason::inference::{Engine, Extreme};
use crate::store::TripleId;
use crate::store::ids::{Endpoint, Entity};
use crate::time::allen::Relation;
use crate::time::allen::clauses::{Atom, Clause, satisfies};
use crate::time::allen::layout::{Corner, Layout};
use crate::time::value::{Bound, Duration, Measures};

pub(crate) struct Prover<'a> {
    engine: &'a Engine,
    context: &'a Context<'a>,
    /// The statements of each part of the network.
    statements: Lists,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(engine: &'a Engine, context: &'a Context<'a>) -> Self {
        let statements = Lists::by_key(engine.partition.dates.keys(), &engine.model.statements, |s| {
            engine.part(s.subject)
        });
        Self { engine, context, statements }
    }

    fn model_around(&self, entities: [Entity; 2]) -> Model {
        let indices = self.engine.parts(entities).flat_map(|part| self.statements.of(part));
        self.engine.model.part(indices.map(|&index| self.engine.model.statements[index as usize]))
    }

    /// The triples from which all of `relations`, which are entailed, follow.
    pub(crate) fn relations(
        &self,
        x: Entity,
        y: Entity,
        relations: &[Relation],
    ) -> Result<Vec<TripleId>, Error> {
        let mut clauses: Vec<Clause> =
            relations.iter().flat_map(|relation| relation.definition()).copied().collect();
        for at in (0..clauses.len()).rev() {
            let clause = clauses.remove(at);
            let escapes = |&layout: &Layout| {
                !satisfies(layout, clause) && clauses.iter().all(|other| satisfies(layout, other))
            };
            if Layout::all().iter().any(escapes) {
                clauses.insert(at, clause);
            }
        }
        let mut triples = Vec::new();
        for clause in clauses {
            // What is cited already often proves the next clause too.
            let cited = self.context.model(&triples);
            if self.clause_in(cited, x, y, clause)?.is_empty() {
                triples.extend(self.clause(x, y, clause)?);
            }
        }
        let mut seen = FxHashSet::default();
        triples.retain(|&triple| seen.insert(triple));
        Ok(triples)
    }

    /// The triples from which a clause about the two entities follows.
    pub(crate) fn clause(
        &self,
        x: Entity,
        y: Entity,
        clause: &[Atom<Corner>],
    ) -> Result<Vec<TripleId>, Error> {
        self.clause_in(self.model_around([x, y]), x, y, clause)
    }

    fn clause_in(
        &self,
        model: Model,
        x: Entity,
        y: Entity,
        clause: &[Atom<Corner>],
    ) -> Result<Vec<TripleId>, Error> {
        refute(self.context, model, |model| {
            let [x, y] = [x, y].map(|entity| model.entity_for(self.engine.model.term(entity)));
            for Atom(left, comparison, right) in clause.iter().flat_map(|atom| atom.denial()) {
                model.suppose(x.corners(y)[left], comparison, x.corners(y)[right]);
            }
        })
    }

    /// The triples from which the shortest or the longest that the entity lasts follows.
    pub(crate) fn length(&self, x: Entity, bound: Bound, is_longest: bool) -> Result<Vec<TripleId>, Error> {
        let beyond = match (is_longest, bound.is_open()) {
            (true, true) => Duration::fixed(bound.ceiling()).measuring(Measures::AtLeast),
            (true, false) => Duration::fixed(bound.ceiling()).measuring(Measures::MoreThan),
            (false, true) => Duration::fixed(bound.floor()).measuring(Measures::AtMost),
            (false, false) => Duration::fixed(bound.floor()).measuring(Measures::LessThan),
        };
        refute(self.context, self.model_around([x; 2]), |model| {
            let x = model.entity_for(self.engine.model.term(x));
            model.suppose_apart([x.beginning(), x.end()], beyond);
        })
    }

    /// The triples from which a bound of the endpoint follows.
    pub(crate) fn extreme(&self, endpoint: Endpoint, extreme: Extreme) -> Result<Vec<TripleId>, Error> {
        refute(self.context, self.model_around([endpoint.entity(); 2]), |model| {
            let entity = model.entity_for(self.engine.model.term(endpoint.entity()));
            model.add_value(entity, Says::Bounded(endpoint.side()), extreme.beyond(), Support::NONE);
        })
    }
}
