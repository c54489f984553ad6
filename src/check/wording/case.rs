//! A contradiction's evidence, read by itself and judged by the rules.

use crate::base::code::Code;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::datalog::violations::Violations;
use crate::explain::evidence::{Judgement, Step, first_conflict};
use crate::model::{Model, interpret_some};
use crate::reason::Context;
use crate::reason::network::Network;
use crate::store::ids::Entity;
use crate::store::{Names, TripleId};
use crate::time::value::{Scale, Value};

pub(super) struct Case<'a> {
    pub names: &'a Names<'a>,
    pub model: Model,
    pub network: Network,
    pub scales: Vec<Scale>,
    /// The argument, and its triples in that order.
    pub steps: Vec<Step>,
    pub in_order: Vec<TripleId>,
    pub code: Code,
    violations: Violations,
}

impl<'a> Case<'a> {
    pub(super) fn of(
        context: &Context<'_>,
        names: &'a Names<'a>,
        triples: &[TripleId],
    ) -> Result<Self, Error> {
        let (model, scales) = interpret_some(context.store, triples, &context.interpretation.background);
        let (in_order, steps) =
            first_conflict(context, &model)?.map(|found| (found.triples, found.steps)).unwrap_or_default();
        let Judgement { code, mut violations, network } = context.judge(&model)?;
        violations.plainest.order();
        Ok(Self { names, model, network, scales, steps, in_order, code, violations })
    }

    /// The code of the finding: that of the violation, unless it rests on a doubtful value.
    pub(super) fn reported_code(&self) -> Code {
        self.violations.doubted.first().map_or(self.code, |doubted| doubted.0)
    }

    pub(super) fn name(&self, entity: Entity) -> String {
        self.names.of(self.model.term(entity))
    }

    /// The violation's focus. Of several, as on a cycle, it is the first that `preferred` has.
    pub(super) fn focus(&self, mut preferred: impl Iterator<Item = Entity>) -> Entity {
        let plainest = &self.violations.plainest;
        preferred.find(|&x| plainest.binary_search(&(self.code, x)).is_ok()).unwrap_or(plainest[0].1)
    }

    /// The two values that the rules hold against the entity, in the order of the evidence.
    pub(super) fn values(&self, focus: Entity) -> Option<[Value; 2]> {
        let Violations { two_values, reversed, .. } = &self.violations;
        let pairs = if self.code == Code::EndsBeforeBeginning { reversed } else { two_values };
        let place = |value: Value| self.model.values.iter().position(|&other| other == value);
        pairs.iter().filter(|pair| pair.0 == focus).map(|pair| pair.1).min_by_key(|pair| pair.map(place))
    }
}
