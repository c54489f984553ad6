//! A model's contradictions, and what is left without them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::options::Options;
use crate::base::collections::Bits;
use crate::base::error::{Error, ErrorKind};
use crate::base::stats::Stopwatch;
use crate::explain::blame::Surroundings;
use crate::explain::evidence::{Conflict, explain};
use crate::explain::facts::{FactConflict, add_wanted_conflicts, find_conflicts, surroundings};
use crate::model::{Model, Statement};
use crate::reason::Context;
use crate::reason::consistency::decide;
use crate::reason::facts::{FactBase, Uncleared, uncleared};
use crate::reason::inference::{Engine, undecided};
use crate::reason::network::Network;
use crate::store::{Triple, TripleId};

pub(crate) struct Diagnosis {
    pub conflicts: Vec<Conflict>,
    pub is_undecided: bool,
    pub(super) around: Surroundings,
    model: Arc<Model>,
    /// The network of the model, if it is consistent.
    network: Option<Network>,
}

impl Diagnosis {
    /// That of the whole graph.
    pub(crate) fn of(context: &Context<'_>, options: &Options, watch: &mut Stopwatch) -> Result<Self, Error> {
        Self::of_model(context, Arc::clone(&context.interpretation.model), options, watch)
    }

    /// That of the graph without some triples. They go by content, since the input may repeat one.
    pub(crate) fn without(
        context: &Context<'_>,
        triples: &FxHashSet<Triple>,
        options: &Options,
    ) -> Result<Self, Error> {
        let rest = context.interpretation.model.without(|id| triples.contains(&context.store[id]));
        Self::of_model(context, Arc::new(rest), options, &mut Stopwatch::default())
    }

    /// That of the graph without what detected vocabularies and guesses add to contradictions, so that reasoning
    /// works wherever it does without them. Gives too how many contradictions that removes.
    pub(crate) fn without_detected_conflicts(
        context: &Context<'_>,
        options: &Options,
    ) -> Result<(Self, usize), Error> {
        /// After this many rounds, all that they add is left out.
        const MOST_ROUNDS: usize = 4;
        let (store, schema) = (context.store, &context.interpretation.schema);
        let is_detected =
            |triple: &Triple| schema.needs_detection(store, *triple) || store.is_guessed_cell(*triple);
        let mut diagnosis = Self::of(context, options, &mut Stopwatch::default())?;
        let (mut aside, mut count) = (FxHashSet::default(), 0);
        for round in 0..=MOST_ROUNDS {
            let conflicts = diagnosis.conflicts.iter();
            let needing = conflicts
                .filter(|conflict| context.stated(&conflict.triples).any(|it| is_detected(&it)))
                .count();
            if needing == 0 {
                break;
            }
            count += needing;
            aside.extend(diagnosis.cited(context).into_iter().filter(is_detected));
            if round == MOST_ROUNDS {
                aside.extend(store.ids().map(|id| store[id]).filter(is_detected));
            }
            diagnosis = Self::without(context, &aside, options)?;
        }
        Ok((diagnosis, count))
    }

    /// Adds the contradictions that the whole graph has beside those that are known.
    pub(super) fn add_remaining(&mut self, context: &Context<'_>, options: &Options) -> Result<(), Error> {
        let (mut rest, whole) =
            (Self::without(context, &self.cited(context), options)?, &context.interpretation.model);
        let regions = [&self.around.timeline, &rest.around.timeline];
        let involved: Bits = regions.iter().flat_map(|region| &region.entities).map(|term| term.0).collect();
        let is_involved = |it: &Statement| it.entities().all(|x| involved.contains(whole.term(x).0));
        self.around.timeline = whole.part(whole.statements.iter().copied().filter(is_involved));
        self.conflicts.append(&mut rest.conflicts);
        Ok(())
    }

    fn of_model(
        context: &Context<'_>,
        model: Arc<Model>,
        options: &Options,
        watch: &mut Stopwatch,
    ) -> Result<Self, Error> {
        let decision = decide(context.store, &model, options.strategy, options.budget, watch)?;
        let network = decision.violations.is_empty().then_some(decision.network);
        let (timeline, explanation) = explain(context, &model, &decision.violations, &decision.involved)?;
        watch.lap("evidence", explanation.conflicts.iter().map(|conflict| conflict.triples.len()).sum());
        let is_undecided = decision.is_undecided || explanation.is_undecided;
        let around = Surroundings { timeline, facts: Vec::new() };
        Ok(Self { conflicts: explanation.conflicts, is_undecided, around, model, network })
    }

    /// The triples of the contradictions, schema aside.
    pub(crate) fn cited(&self, context: &Context<'_>) -> FxHashSet<Triple> {
        self.conflicts.iter().flat_map(|conflict| context.stated(&conflict.triples)).collect()
    }

    /// The engine for what is left when the contradictions' triples are set aside.
    pub(crate) fn engine(&mut self, context: &Context<'_>) -> Result<Engine, Error> {
        if self.is_undecided {
            return Err(undecided());
        }
        let (model, network) = self.take_rest(context);
        engine_of(context, model, network)
    }

    /// What is left when the contradictions' triples are set aside, and its network if that is at hand.
    fn take_rest(&mut self, context: &Context<'_>) -> (Arc<Model>, Option<Network>) {
        if self.conflicts.is_empty() {
            return (Arc::clone(&self.model), self.network.take());
        }
        let aside = self.cited(context);
        (Arc::new(self.model.without(|id| aside.contains(&context.store[id]))), None)
    }

    /// The engine for the times of the facts that may conflict, if any may.
    fn engine_for_facts(&mut self, context: &Context<'_>) -> Result<Option<Engine>, Error> {
        if self.is_undecided {
            return Err(undecided());
        }
        // The network is seldom of use here, and cheap beside an engine.
        let (store, (model, _)) = (context.store, self.take_rest(context));
        let model = match uncleared(store, store.ids(), &context.interpretation.schema, &model)? {
            Uncleared::Nothing => return Ok(None),
            Uncleared::Some(part) => Arc::new(part),
            Uncleared::All => model,
        };
        engine_of(context, model, None).map(Some)
    }

    /// The conflicts among the facts that are left, or nothing if they could not be decided.
    pub(super) fn fact_conflicts(&mut self, context: &Context<'_>) -> Result<Vec<FactConflict>, Error> {
        let mut found = Vec::new();
        self.search_facts(context, &mut found, |engine, fact_base, found| {
            found.extend(find_conflicts(context, engine, fact_base)?);
            Ok(())
        })?;
        Ok(found)
    }

    /// Adds the wanted conflicts among the facts that are left, however many others share their facts.
    pub(super) fn add_wanted_fact_conflicts(
        &mut self,
        context: &Context<'_>,
        is_wanted: &dyn Fn(&[TripleId]) -> bool,
        found: &mut Vec<FactConflict>,
    ) -> Result<(), Error> {
        self.search_facts(context, found, |engine, fact_base, found| {
            add_wanted_conflicts(context, engine, fact_base, is_wanted, found)
        })
    }

    fn search_facts(
        &mut self,
        context: &Context<'_>,
        found: &mut Vec<FactConflict>,
        search: impl FnOnce(&Engine, &FactBase, &mut Vec<FactConflict>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let result = self.engine_for_facts(context).and_then(|engine| {
            let Some(engine) = engine else { return Ok(()) };
            let fact_base = FactBase::of(context.store, &context.interpretation.schema, &engine)?;
            let before = found.len();
            let result = search(&engine, &fact_base, found);
            self.around.facts.extend(surroundings(context, &engine, &fact_base, &found[before..]));
            result
        });
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Undecided) {
            self.is_undecided = true;
            return Ok(());
        }
        result
    }
}

fn engine_of(context: &Context<'_>, model: Arc<Model>, network: Option<Network>) -> Result<Engine, Error> {
    let network = network.unwrap_or_else(|| Network::compact(&model));
    let unexplained = || {
        Error::new(ErrorKind::Inconsistent, "the input is inconsistent even without the findings' evidence")
    };
    Engine::new(model, network, context.budget)?.ok_or_else(unexplained)
}
