//! What the graph entails without its wrong lines.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::collections::{Bits, DisjointSets, Lists};
use crate::base::error::Error;
use crate::model::{Says, Statement};
use crate::reason::Context;
use crate::reason::inference::Engine;
use crate::reason::network::Network;
use crate::store::ids::Entity;
use crate::store::{TermId, Triple};
use crate::time::allen::Relation;

/// Each search over disjunctions gets the budget divided by this.
const SHARE_FOR_SEARCH: u64 = 500;
/// How many statements are looked at to find the entities near one.
const MOST_NEAR: usize = 400;

pub(super) struct Rest {
    pub engine: Engine,
    /// The statements that mention each entity.
    statements: Lists,
    /// One bit for each relation that the input uses.
    relations: Bits,
}

impl Rest {
    /// The statements that are connected with `blamed` ones, without some triples.
    pub(super) fn around(
        context: &Context<'_>,
        blamed: &[Statement],
        without: &FxHashSet<Triple>,
    ) -> Result<Option<Self>, Error> {
        if blamed.is_empty() {
            return Ok(None);
        }
        let whole = &context.interpretation.model;
        let mut parts = DisjointSets::new(whole.entities.len());
        for statement in &whole.statements {
            statement.other().into_iter().for_each(|other| parts.join(statement.subject.0, other.0));
        }
        let wanted: Bits = blamed.iter().map(|statement| parts.root(statement.subject.0)).collect();
        let mut model = whole
            .part(whole.statements.iter().copied().filter(|it| wanted.contains(parts.root(it.subject.0))));
        let in_use = |statement: &Statement| {
            if let Says::Related(it) = statement.says { Some(it as u32) } else { None }
        };
        let relations = model.statements.iter().filter_map(in_use).collect();
        model = model.without(|id| without.contains(&context.store[id]));
        let mentions = model.statements.iter().zip(0..).flat_map(|(it, at)| {
            [Some(it.subject), it.other()].into_iter().flatten().map(move |x| (x.0, at))
        });
        let (statements, network) = (Lists::new(model.entities.len(), mentions), Network::compact(&model));
        let engine = Engine::new(Arc::new(model), network, context.budget / SHARE_FOR_SEARCH)?;
        Ok(engine.map(|engine| Self { engine, statements, relations }))
    }

    pub(super) fn term(&self, entity: Entity) -> TermId {
        self.engine.model.term(entity)
    }

    pub(super) fn uses(&self, relation: Relation) -> bool {
        self.relations.contains(relation as u32)
    }

    fn about(&self, x: Entity) -> impl Iterator<Item = Statement> {
        self.statements.of(x.0).iter().map(|&at| self.engine.model.statements[at as usize])
    }

    pub(super) fn states(&self, x: Entity, says: Says, y: Entity) -> bool {
        let fewer = [x, y].into_iter().min_by_key(|it| self.statements.of(it.0).len()).unwrap_or(x);
        self.about(fewer)
            .any(|statement| (statement.subject, statement.says, statement.other()) == (x, says, Some(y)))
    }

    /// The entities within some statements of `x`, the nearest first.
    pub(super) fn near(&self, x: Entity, hops: usize) -> Vec<Entity> {
        let (mut found, mut seen, mut from) = (vec![x], FxHashSet::from_iter([x]), 0);
        for _ in 0..hops {
            let onward = found[from..].iter().flat_map(|&entity| self.about(entity)).take(MOST_NEAR);
            let onward: Vec<_> =
                onward.flat_map(Statement::entities).filter(|&entity| seen.insert(entity)).collect();
            from = found.len();
            found.extend(onward);
        }
        found.split_off(1)
    }
}
