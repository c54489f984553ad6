//! The relations that follow from the input, each worked out when a pattern first asks for it.

use std::cell::{Cell, OnceCell};

use spareval::CancellationToken;

use super::Knowledge;
use super::index::{Index, Quad};
use crate::base::error::{Error, ErrorKind};
use crate::reason::inference::{Request, entailed_relations};
use crate::store::TermId;
use crate::time::allen::Relation;

/// Triples of one relation.
const MOST_ENTAILED: usize = 20_000_000;

pub(super) struct Entailed {
    pub relation: Relation,
    pub predicate: TermId,
    index: OnceCell<Index>,
    /// Patterns cannot fail, so the error is kept for the end.
    pub failure: Cell<Option<Error>>,
}

impl Entailed {
    pub(super) fn new(relation: Relation, predicate: TermId) -> Self {
        Self { relation, predicate, index: OnceCell::new(), failure: Cell::new(None) }
    }

    /// Those that `stated` does not have.
    pub(super) fn beyond(
        &self,
        stated: &Index,
        knowledge: &dyn Knowledge,
        stop: &CancellationToken,
    ) -> &Index {
        self.index.get_or_init(|| {
            let (engine, mut quads) = (knowledge.engine(), Vec::<Quad>::new());
            let request = Request { relations: vec![self.relation], is_direct: false, about: None };
            let outcome = entailed_relations(engine, &request, &mut |x, _, y| {
                let quad = [engine.model.term(x).0, self.predicate.0, engine.model.term(y).0, 0];
                quads.extend(stated.matching(quad.map(Some)).is_empty().then_some(quad));
                if quads.len() > MOST_ENTAILED || stop.is_cancelled() {
                    let cause = format!("more than {MOST_ENTAILED} triples of time:{0} are entailed; test fewer pairs with FILTER time:{0}(?a, ?b)", self.relation);
                    return Err(Error::new(ErrorKind::Limit, cause));
                }
                Ok(())
            });
            if let Err(error) = outcome {
                self.failure.set(Some(error));
                quads.clear();
            }
            Index::new(quads)
        })
    }
}
