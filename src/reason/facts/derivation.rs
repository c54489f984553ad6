//! The shortest derivation of each fact, out of the steps that the rules took.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::FactBase;
use super::aliases::name_order;
use crate::base::sorting::Sorting;
use crate::datalog::entailment::{Holds, Step};
use crate::model::Model;
use crate::store::{Store, TripleId};

/// The last step to each fact. A stated fact has none.
pub(crate) struct Derivations(FxHashMap<Holds, Option<Step>>);

/// What some facts rest on.
#[derive(Default)]
pub(crate) struct Grounds {
    /// Indices of stated facts.
    pub origins: Vec<u32>,
    pub schema: Vec<TripleId>,
}

impl Derivations {
    /// Among derivations of one length, names decide. `model` has the facts' times.
    pub(crate) fn of(store: &Store, model: &Model, fact_base: &FactBase) -> Self {
        let names = |fact: Holds| {
            let time = fact_base.span(fact).beginning.endpoints()[0].entity();
            [fact.0, fact.1, fact.2, model.term(time)].map(|term| name_order(store, term))
        };
        let mut uses = FxHashMap::<_, Vec<_>>::default();
        for step in &fact_base.steps {
            step.premises.iter().for_each(|&premise| uses.entry(premise).or_default().push(step));
        }
        let mut queue: VecDeque<_> = fact_base.stated_holds().collect();
        queue.make_contiguous().order_by_cached_key(|&fact| names(fact));
        let mut last_steps: FxHashMap<_, _> = queue.iter().map(|&fact| (fact, None)).collect();
        while let Some(fact) = queue.pop_front() {
            let mut steps = uses.remove(&fact).unwrap_or_default();
            steps.order_by_cached_key(|&&step| (step.premises.map(names), names(step.conclusion), step));
            for &step in steps {
                let is_known = |fact| last_steps.contains_key(fact);
                if step.premises.iter().all(is_known) && !is_known(&step.conclusion) {
                    last_steps.insert(step.conclusion, Some(step));
                    queue.push_back(step.conclusion);
                }
            }
        }
        Self(last_steps)
    }

    pub(crate) fn grounds(&self, facts: &[Holds]) -> Grounds {
        let (mut pending, mut seen, mut grounds) = (facts.to_vec(), FxHashSet::default(), Grounds::default());
        while let Some(fact) = pending.pop() {
            if seen.insert(fact) {
                match self.0[&fact] {
                    Some(step) => {
                        pending.extend(step.premises);
                        grounds.schema.push(step.by);
                    }
                    None => grounds.origins.push(fact.3.0),
                }
            }
        }
        grounds.origins.order();
        grounds
    }
}
