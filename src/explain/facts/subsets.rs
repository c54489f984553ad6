//! Runs the whole flow of facts on some triples, as if they were all.

use std::sync::Arc;

use crate::base::error::Error;
use crate::model::{Model, Schema};
use crate::reason::Context;
use crate::reason::facts::sieve::{Clash, Grain, Sieve};
use crate::reason::facts::{FactBase, Times};
use crate::reason::inference::Engine;
use crate::reason::network::Network;
use crate::store::{TermId, TripleId};

/// A conflict among some triples. Its spans mean nothing outside them, so it has `times` too.
pub(super) struct SubsetClash {
    pub clash: Clash,
    /// For each fact, the temporal entity that it begins with.
    pub times: [TermId; 2],
}

impl SubsetClash {
    pub(super) fn new(clash: Clash, engine: &Engine) -> Self {
        let first = clash.runs.each_ref().map(|run| run.span.beginning.endpoints()[0].entity());
        Self { clash, times: first.map(|entity| engine.model.term(entity)) }
    }
}

/// The timeline and the facts of the triples, if that timeline holds. `model` is theirs.
pub(super) fn facts_among(
    context: &Context<'_>,
    triples: &[TripleId],
    model: Model,
) -> Result<Option<(Engine, FactBase)>, Error> {
    let (store, network) = (context.store, Network::compact(&model));
    let Some(engine) = Engine::new(Arc::new(model), network, context.budget)? else { return Ok(None) };
    let fact_base = FactBase::among(store, triples.iter().copied(), &Schema::among(store, triples), &engine)?;
    Ok(Some((engine, fact_base)))
}

/// Some conflicts of the triples, if they have any and their timeline holds. `model` is theirs.
pub(super) fn clashes_among(
    context: &Context<'_>,
    triples: &[TripleId],
    model: Model,
) -> Result<Vec<SubsetClash>, Error> {
    let Some((engine, fact_base)) = facts_among(context, triples, model)? else { return Ok(Vec::new()) };
    let (sieve, mut times, mut found) =
        (Sieve::new(context.store, &fact_base), Times::new(&engine), Vec::new());
    for grain in Grain::BOTH {
        let mut groups = sieve.suspects(&mut times, grain)?;
        let clashes = sieve.clashes(&mut times, &mut groups, grain)?;
        found.extend(clashes.into_iter().map(|clash| SubsetClash::new(clash, &engine)));
    }
    Ok(found)
}
