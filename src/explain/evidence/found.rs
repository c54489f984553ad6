//! Keeps the conflicts found so far, and uses their triples up.

use crate::base::collections::Bits;
use crate::model::Model;
use crate::reason::Context;
use crate::reason::network::Edge;
use crate::store::TripleId;
use crate::store::ids::Cause;

/// A step of an argument: a statement, and the edge of it that the argument takes, if one.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub cause: Cause,
    pub edge: Option<Edge>,
}

impl From<Cause> for Step {
    fn from(cause: Cause) -> Self {
        Self { cause, edge: None }
    }
}

impl From<Edge> for Step {
    fn from(edge: Edge) -> Self {
        Self { cause: edge.cause, edge: Some(edge) }
    }
}

/// A conflict as a search finds it, before the rules have judged it.
#[derive(Default)]
pub(super) struct Trace {
    /// In the order of the argument, with the schema last.
    pub triples: Vec<TripleId>,
    /// They are steps in the searched model, so reduced triples have none.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tightness {
    Chain,
    /// Many of the statements may play no part.
    Loose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    FirstAsFound,
    AllAsFound,
    AllIrreducible,
}

pub(super) struct Found<'a> {
    pub context: &'a Context<'a>,
    pub model: &'a Model,
    wanted: Wanted,
    used: Bits,
    pub conflicts: Vec<Trace>,
}

impl<'a> Found<'a> {
    pub(super) fn new(context: &'a Context<'a>, model: &'a Model, wanted: Wanted) -> Self {
        Self { context, model, wanted, used: Bits::default(), conflicts: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.wanted == Wanted::FirstAsFound && !self.conflicts.is_empty()
    }

    /// Keeps the conflict, unless an earlier one has used up a statement of it.
    pub(super) fn record(&mut self, steps: Vec<Step>, shape: Tightness) {
        if !steps.iter().all(|step| self.is_live(step.cause)) {
            return;
        }
        let mut triples = self.context.triples(self.model, steps.iter().map(|step| step.cause));
        if self.wanted == Wanted::FirstAsFound {
            return self.conflicts.push(Trace { triples, steps });
        }
        if self.wanted == Wanted::AllIrreducible {
            self.context.reduce(&mut triples, shape == Tightness::Loose, |model, budget| {
                self.context.fails(&model, budget)
            });
        }
        self.used
            .extend(triples.iter().filter(|&&triple| !self.context.is_schema(triple)).map(|triple| triple.0));
        // Schema triples can be given a meaning in time themselves; then they are used up too.
        if steps.iter().all(|step| self.is_live(step.cause)) {
            self.used.extend(triples.iter().map(|triple| triple.0));
        }
        self.conflicts.push(Trace { triples, steps: Vec::new() });
    }

    /// Whether no triple of the statement is used up.
    pub(super) fn is_live(&self, cause: Cause) -> bool {
        let is_unused = |triple: TripleId| !self.used.contains(triple.0);
        !self.is_full()
            && self
                .model
                .statement(cause)
                .is_none_or(|statement| self.model.triples(statement.support).all(is_unused))
    }

    pub(super) fn take(&mut self, conflict: Vec<Cause>) {
        self.record(conflict.into_iter().map(Step::from).collect(), Tightness::Chain);
    }
}
