//! `owt:Rule` and `owt:Expectation`: how long things last, and how far apart they lie.

mod read;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::statement::{Spacing, SpacingId};
use super::{Model, Support};
use crate::base::sorting::Sorting;
use crate::store::ids::{Endpoint, Entity};
use crate::store::vocabulary::Strength;
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::Duration;

/// What a rule is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Over {
    Members,
    Links(TermId),
    Facts(TermId),
    /// The facts of two properties that have one subject.
    FactPairs(TermId, TermId),
}

/// What a rule measures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Length,
    Gap(Side, Side),
    /// How long ago this side is.
    Age(Side),
    /// How many values a subject has.
    Values,
}

/// One with several classes or properties is one of these for each.
pub(crate) struct Rule {
    pub node: TermId,
    pub strength: Strength,
    pub over: Over,
    /// The class that the subjects must have.
    pub class: Option<TermId>,
    pub measure: Measure,
    /// The triples that say all this.
    pub frame: Vec<TripleId>,
    pub limits: Vec<(Duration, TripleId)>,
    pub except: FxHashSet<TermId>,
}

impl Rule {
    /// The endpoints that the measure runs between. Today is none.
    pub(crate) fn endpoints(&self, case: &Case) -> (Endpoint, Option<Endpoint>) {
        match self.measure {
            Measure::Length | Measure::Values => (case.from.beginning(), Some(case.from.end())),
            Measure::Gap(from, to) => (case.from.at(from), Some(case.to.at(to))),
            Measure::Age(side) => (case.from.at(side), None),
        }
    }
}

/// Something that an expectation is about. Both entities are one, unless it is about a gap.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub rule: u32,
    pub from: Entity,
    pub to: Entity,
    /// The triples that bring it under the rule, in the whole model.
    pub by: Support,
}

/// A value of a property that is expected to have only one.
#[derive(Clone, Copy)]
pub(crate) struct Holding {
    pub rule: u32,
    pub subject: TermId,
    pub value: TermId,
    pub by: Support,
}

#[derive(Default)]
pub(crate) struct Expected {
    pub cases: Vec<Case>,
    pub holdings: Vec<Holding>,
}

#[derive(Default)]
pub(crate) struct Rules {
    pub all: Vec<Rule>,
    /// The rules that each triple gives a limit, or the demand for one value.
    by_limit: FxHashMap<Triple, Vec<u32>>,
    spacings: Option<Arc<Vec<Spacing>>>,
}

impl Rules {
    fn new(store: &Store, all: Vec<Rule>) -> Self {
        let (mut by_limit, mut spacings) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (rule, at) in all.iter().zip(0..) {
            for &(duration, id) in &rule.limits {
                by_limit.entry(store[id]).or_default().push(at);
                if let (Strength::Rule, Measure::Gap(from, to)) = (rule.strength, rule.measure) {
                    spacings.push(Spacing { from, to, duration });
                }
            }
        }
        spacings.order();
        spacings.dedup();
        Self { all, by_limit, spacings: (!spacings.is_empty()).then(|| Arc::new(spacings)) }
    }

    /// The rules that these triples give a limit of, each once.
    pub(crate) fn among(&self, triples: impl Iterator<Item = Triple>) -> Vec<u32> {
        if self.all.is_empty() {
            return Vec::new();
        }
        let mut places: Vec<_> = triples.filter_map(|it| self.by_limit.get(&it)).flatten().copied().collect();
        places.order();
        places.dedup();
        places
    }

    /// The id that one of the rules' spacings has in the model.
    pub(super) fn spacing(&self, spacing: Spacing, model: &mut Model) -> Option<SpacingId> {
        let spacings = model.spacings.get_or_insert(Arc::clone(self.spacings.as_ref()?));
        spacings.binary_search(&spacing).ok().map(SpacingId::at)
    }
}
