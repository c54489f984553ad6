//! Runs the whole flow of facts on some triples, as if they were all.

use std::sync::Arc;

use super::sieve::{Clash, Grain, Sieve};
use super::{Holdings, Times};
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::graph::{TermId, TripleId};
use crate::inference::Engine;
use crate::model::{Model, Schema};
use crate::network::Network;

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
    checker: &SubsetChecker<'_>,
    triples: &[TripleId],
    model: Model,
) -> Result<Option<(Engine, Holdings)>, Error> {
    let (store, network) = (checker.store, Network::compact(&model));
    let Some(engine) = Engine::new(Arc::new(model), network, checker.budget)? else { return Ok(None) };
    let holdings = Holdings::among(store, triples.iter().copied(), &Schema::among(store, triples), &engine)?;
    Ok(Some((engine, holdings)))
}

/// Some conflicts of the triples, if they have any and their timeline holds. `model` is theirs.
pub(super) fn clashes_among(
    checker: &SubsetChecker<'_>,
    triples: &[TripleId],
    model: Model,
) -> Result<Vec<SubsetClash>, Error> {
    let Some((engine, holdings)) = facts_among(checker, triples, model)? else { return Ok(Vec::new()) };
    let (sieve, mut times, mut found) =
        (Sieve::new(checker.store, &holdings), Times::new(&engine), Vec::new());
    for grain in Grain::BOTH {
        let mut groups = sieve.suspects(&mut times, grain)?;
        let clashes = sieve.clashes(&mut times, &mut groups, grain)?;
        found.extend(clashes.into_iter().map(|clash| SubsetClash::new(clash, &engine)));
    }
    Ok(found)
}
