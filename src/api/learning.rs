//! Learns in two steps: first what the data's terms mean, and then, with that, what is usual.

use super::Graph;
use crate::base::error::{Error, ErrorKind};
use crate::base::stats::Stopwatch;
use crate::check::options::Options;
use crate::learn::{self, Proposals, Thresholds};
use crate::read::Source;
use crate::store::{Input, Origin, Store};

impl Graph {
    /// All that `map` proposes. The graph has every triple.
    pub(super) fn proposals(&self, options: &Options) -> Result<Proposals, Error> {
        let mut proposals = self.learn_in_steps(options, true)?;
        if proposals.has_expectations() {
            let report = self.with(&proposals, Origin::Mapping)?.check(&options.for_trial())?;
            proposals.recount(&report, Thresholds::of(options)?);
        }
        Ok(proposals)
    }

    /// The graph with what can be learnt from it as expectations, and the notes that say what that is.
    pub(super) fn with_learnt(&self, options: &Options) -> Result<(Self, Vec<String>), Error> {
        Thresholds::of(options)?;
        match self.store().with_learning_tables()? {
            Some(store) => self.of_store(store)?.with_learnt_rules(options),
            None => self.with_learnt_rules(options),
        }
    }

    fn with_learnt_rules(&self, options: &Options) -> Result<(Self, Vec<String>), Error> {
        let store = self.store();
        let near_dates = if !store.is_fit_for_learning() {
            self.of_store(store.for_learning(Some(learn::terms_near_dates(store, self.interpretation())))?)?
        } else {
            self.clone()
        };
        // A fact is in one conflict at a time, so a learnt axiom could hide a breach of a true one.
        let learnt = near_dates.learn_in_steps(options, !store.may_have_fact_conflicts());
        drop(near_dates);
        match learnt {
            Ok(proposals) => Ok((self.with(&proposals, Origin::Learnt)?, proposals.summary())),
            Err(error) if matches!(error.kind(), ErrorKind::Undecided | ErrorKind::Limit) => {
                Ok((self.clone(), vec![format!("nothing was learnt: {error}")]))
            }
            Err(error) => Err(error),
        }
    }

    fn learn_in_steps(&self, options: &Options, with_axioms_of_facts: bool) -> Result<Proposals, Error> {
        let (thresholds, trial) = (Thresholds::of(options)?, options.for_trial());
        let mut reasoner = self.reasoner(&trial)?;
        let mut proposals =
            learn::meanings(&reasoner.context(), &reasoner.engine, thresholds, with_axioms_of_facts)?;
        proposals.notes.splice(..0, reasoner.notes());
        while proposals.proposed().next().is_some() {
            let mapped = self.with(&proposals, Origin::Mapping)?;
            if !proposals.recount(&mapped.check(&trial)?, thresholds) {
                drop(reasoner);
                reasoner = mapped.reasoner(&trial)?;
                break;
            }
        }
        proposals.append(learn::expectations(&reasoner.context(), &reasoner.engine, thresholds)?);
        Ok(proposals)
    }

    fn with(&self, proposals: &Proposals, origin: Origin) -> Result<Self, Error> {
        if proposals.proposed().next().is_none() {
            return Ok(self.clone());
        }
        let source = Source::from_text(learn::FILE, &proposals.mapping());
        self.of_store(self.store().with_input(Input { source, origin })?)
    }

    pub(super) fn of_store(&self, store: Store) -> Result<Self, Error> {
        Self::new(store, self.interpretation().background.timezone, Stopwatch::default())
    }
}
