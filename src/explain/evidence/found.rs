//! Keeps the conflicts found so far, and uses their triples up.

use rustc_hash::FxHashMap;

use crate::base::collections::Bits;
use crate::base::sorting::Sorting;
use crate::model::Model;
use crate::reason::Context;
use crate::reason::network::Edge;
use crate::store::TripleId;
use crate::store::ids::Cause;

/// Each search from a date goes over all the records that rest on it, so it is shared only so often.
const MOST_SHARED: u32 = 512;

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
    /// As found, but a conflict with relations uses up only those, so that every record that
    /// contradicts one date is met in one pass.
    AllSharingDates,
    AllIrreducible,
}

pub(super) struct Found<'a> {
    pub context: &'a Context<'a>,
    pub model: &'a Model,
    wanted: Wanted,
    used: Bits,
    times_shared: FxHashMap<TripleId, u32>,
    pub conflicts: Vec<Trace>,
}

impl<'a> Found<'a> {
    pub(super) fn new(context: &'a Context<'a>, model: &'a Model, wanted: Wanted) -> Self {
        Self {
            context,
            model,
            wanted,
            used: Bits::default(),
            times_shared: FxHashMap::default(),
            conflicts: Vec::new(),
        }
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
        let relations =
            if self.wanted == Wanted::AllSharingDates { self.relations(&steps) } else { Vec::new() };
        for &triple in triples.iter().filter(|&&triple| !self.context.is_schema(triple)) {
            if relations.is_empty() || relations.binary_search(&triple).is_ok() {
                self.used.insert(triple.0);
                continue;
            }
            let times = self.times_shared.entry(triple).or_default();
            *times += 1;
            if *times == MOST_SHARED {
                self.used.insert(triple.0);
            }
        }
        // Schema triples can be given a meaning in time themselves; then they are used up too.
        if steps.iter().all(|step| self.is_live(step.cause)) {
            self.used.extend(triples.iter().map(|triple| triple.0));
        }
        self.conflicts.push(Trace { triples, steps: Vec::new() });
    }

    /// The triples of the relations among the steps, sorted.
    fn relations(&self, steps: &[Step]) -> Vec<TripleId> {
        let statements = steps.iter().filter_map(|step| self.model.statement(step.cause));
        let relations = statements.filter(|statement| statement.is_relation());
        let mut triples: Vec<_> = relations.flat_map(|it| self.model.triples(it.support)).collect();
        triples.order();
        triples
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
