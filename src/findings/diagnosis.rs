//! A model's contradictions, and what is left without them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::mends::Surroundings;
use crate::consistency::decide;
use crate::error::{Error, ErrorKind};
use crate::evidence::{Conflict, SubsetChecker, explain};
use crate::facts::{
    FactConflict, Holdings, Uncleared, add_wanted_conflicts, find_conflicts, surroundings, uncleared,
};
use crate::graph::{Triple, TripleId};
use crate::inference::{Engine, undecided};
use crate::model::Model;
use crate::network::Network;
use crate::options::Options;
use crate::stats::Stopwatch;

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
    pub(crate) fn of(
        checker: &SubsetChecker<'_>,
        options: &Options,
        watch: &mut Stopwatch,
    ) -> Result<Self, Error> {
        Self::of_model(checker, Arc::clone(&checker.reading.model), options, watch)
    }

    /// That of the graph without some triples. They go by content, since the input may repeat one.
    pub(crate) fn without(
        checker: &SubsetChecker<'_>,
        triples: &FxHashSet<Triple>,
        options: &Options,
    ) -> Result<Self, Error> {
        let rest = checker.reading.model.without(|id| triples.contains(&checker.store[id]));
        Self::of_model(checker, Arc::new(rest), options, &mut Stopwatch::default())
    }

    /// That of the graph without what detected vocabularies add to contradictions, so that reasoning
    /// works wherever it does without them. Gives too how many contradictions that removes.
    pub(crate) fn without_detected_conflicts(
        checker: &SubsetChecker<'_>,
        options: &Options,
    ) -> Result<(Self, usize), Error> {
        /// After this many rounds, all that they add is left out.
        const MOST_ROUNDS: usize = 4;
        let (store, schema) = (checker.store, &checker.reading.schema);
        let is_detected = |triple: &Triple| schema.needs_detection(store, *triple);
        let mut diagnosis = Self::of(checker, options, &mut Stopwatch::default())?;
        let (mut aside, mut count) = (FxHashSet::default(), 0);
        for round in 0..=MOST_ROUNDS {
            let conflicts = diagnosis.conflicts.iter();
            let needing = conflicts
                .filter(|conflict| checker.stated(&conflict.triples).any(|it| is_detected(&it)))
                .count();
            if needing == 0 {
                break;
            }
            count += needing;
            aside.extend(diagnosis.cited(checker).into_iter().filter(is_detected));
            if round == MOST_ROUNDS {
                aside.extend(store.ids().map(|id| store[id]).filter(is_detected));
            }
            diagnosis = Self::without(checker, &aside, options)?;
        }
        Ok((diagnosis, count))
    }

    fn of_model(
        checker: &SubsetChecker<'_>,
        model: Arc<Model>,
        options: &Options,
        watch: &mut Stopwatch,
    ) -> Result<Self, Error> {
        let decision = decide(checker.store, &model, options.strategy, options.budget, watch)?;
        let network = decision.violations.is_empty().then_some(decision.network);
        let (timeline, explanation) = explain(checker, &model, &decision.involved)?;
        watch.lap("evidence", explanation.conflicts.iter().map(|conflict| conflict.triples.len()).sum());
        let is_undecided = decision.is_undecided || explanation.is_undecided;
        let around = Surroundings { timeline, facts: Vec::new() };
        Ok(Self { conflicts: explanation.conflicts, is_undecided, around, model, network })
    }

    /// The triples of the contradictions, schema aside.
    pub(crate) fn cited(&self, checker: &SubsetChecker<'_>) -> FxHashSet<Triple> {
        self.conflicts.iter().flat_map(|conflict| checker.stated(&conflict.triples)).collect()
    }

    /// The engine for what is left when the contradictions' triples are set aside.
    pub(crate) fn engine(&mut self, checker: &SubsetChecker<'_>) -> Result<Engine, Error> {
        if self.is_undecided {
            return Err(undecided());
        }
        let (model, network) = self.take_rest(checker);
        engine_of(checker, model, network)
    }

    /// What is left when the contradictions' triples are set aside, and its network if that is at hand.
    fn take_rest(&mut self, checker: &SubsetChecker<'_>) -> (Arc<Model>, Option<Network>) {
        if self.conflicts.is_empty() {
            return (Arc::clone(&self.model), self.network.take());
        }
        let aside = self.cited(checker);
        (Arc::new(self.model.without(|id| aside.contains(&checker.store[id]))), None)
    }

    /// The engine for the times of the facts that may conflict, if any may.
    fn engine_for_facts(&mut self, checker: &SubsetChecker<'_>) -> Result<Option<Engine>, Error> {
        if self.is_undecided {
            return Err(undecided());
        }
        // The network is seldom of use here, and cheap beside an engine.
        let (store, (model, _)) = (checker.store, self.take_rest(checker));
        let model = match uncleared(store, store.ids(), &checker.reading.schema, &model)? {
            Uncleared::Nothing => return Ok(None),
            Uncleared::Some(part) => Arc::new(part),
            Uncleared::All => model,
        };
        engine_of(checker, model, None).map(Some)
    }

    /// The conflicts among the facts that are left, or nothing if they could not be decided.
    pub(super) fn fact_conflicts(&mut self, checker: &SubsetChecker<'_>) -> Result<Vec<FactConflict>, Error> {
        let mut found = Vec::new();
        self.search_facts(checker, &mut found, |engine, holdings, found| {
            found.extend(find_conflicts(checker, engine, holdings)?);
            Ok(())
        })?;
        Ok(found)
    }

    /// Adds the wanted conflicts among the facts that are left, however many others share their facts.
    pub(super) fn add_wanted_fact_conflicts(
        &mut self,
        checker: &SubsetChecker<'_>,
        is_wanted: &dyn Fn(&[TripleId]) -> bool,
        found: &mut Vec<FactConflict>,
    ) -> Result<(), Error> {
        self.search_facts(checker, found, |engine, holdings, found| {
            add_wanted_conflicts(checker, engine, holdings, is_wanted, found)
        })
    }

    fn search_facts(
        &mut self,
        checker: &SubsetChecker<'_>,
        found: &mut Vec<FactConflict>,
        search: impl FnOnce(&Engine, &Holdings, &mut Vec<FactConflict>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let result = self.engine_for_facts(checker).and_then(|engine| {
            let Some(engine) = engine else { return Ok(()) };
            let holdings = Holdings::of(checker.store, &checker.reading.schema, &engine)?;
            let before = found.len();
            let result = search(&engine, &holdings, found);
            self.around.facts.extend(surroundings(checker, &engine, &holdings, &found[before..]));
            result
        });
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Undecided) {
            self.is_undecided = true;
            return Ok(());
        }
        result
    }
}

fn engine_of(
    checker: &SubsetChecker<'_>,
    model: Arc<Model>,
    network: Option<Network>,
) -> Result<Engine, Error> {
    let network = network.unwrap_or_else(|| Network::compact(&model));
    let unexplained = || {
        Error::new(ErrorKind::Inconsistent, "the input is inconsistent even without the findings' evidence")
    };
    Engine::new(model, network, checker.budget)?.ok_or_else(unexplained)
}
