//! Keeps the conflicts found so far, cuts each down to what it needs, and uses its triples up.

use rustc_hash::FxHashSet;

use crate::collections::Bits;
use crate::datalog::Cause;
use crate::decide::own::Tally;
use crate::decide::{Strategy, decide};
use crate::graph::vocabulary::{Field, Word};
use crate::graph::{Store, TripleId};
use crate::model::{Model, Reading, read_some};
use crate::network::Edge;
use crate::solve::Budget;
use crate::stats::Stopwatch;
use crate::value::{Duration, Form, Value};

/// Up to this many triples, evidence is irreducible. Above it, a shortest chain is enough.
const MOST_TO_REDUCE: usize = 64;
/// Into how many pieces at most larger evidence from a search is cut, to try leaving each out.
const MOST_PIECES: usize = 512;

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

pub(crate) struct Conflict {
    /// In the order of the argument, with the schema last.
    pub triples: Vec<TripleId>,
    /// Only for a conflict that is kept as it was found.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Chain,
    /// Many of the statements may play no part.
    Loose,
}

/// Tries sets of triples by themselves.
pub(crate) struct Trial<'a> {
    pub store: &'a Store,
    pub reading: &'a Reading,
    pub budget: u64,
}

impl Trial<'_> {
    pub(crate) fn model(&self, triples: &[TripleId]) -> Model {
        read_some(self.store, triples, &self.reading.context).0
    }

    /// Whether the model is known to be inconsistent.
    pub(crate) fn fails(&self, model: &Model, budget: &Budget) -> bool {
        let decision = decide(self.store, model, Strategy::Condensed, || budget, &mut Stopwatch::default());
        decision.is_ok_and(|decision| !decision.suspects.is_empty())
    }

    /// The triples behind some statements, each once, followed by their schema.
    pub(crate) fn triples(&self, model: &Model, causes: impl Iterator<Item = Cause>) -> Vec<TripleId> {
        let mut seen = FxHashSet::default();
        let statements = causes.filter_map(|cause| model.statement(cause));
        let mut triples: Vec<_> =
            statements.flat_map(|s| model.triples(s.support)).filter(|&id| seen.insert(id)).collect();
        let mut usages = FxHashSet::default();
        for at in 0..triples.len() {
            let triple = self.store[triples[at]];
            let class = self.reading.schema.as_word(triple, Word::Type).map(|(_, class)| class);
            if usages.insert((triple.predicate, class)) {
                triples.extend(
                    self.reading.schema.behind(self.store, triple).into_iter().filter(|&id| seen.insert(id)),
                );
            }
        }
        triples
    }

    /// Leaves out triples for as long as `still_holds` is true of the rest.
    pub(crate) fn reduce(
        &self,
        triples: &mut Vec<TripleId>,
        is_loose: bool,
        still_holds: impl Fn(Model, &Budget) -> bool,
    ) {
        let budget = Budget::new(self.budget);
        let has_fields = triples
            .iter()
            .any(|&id| matches!(self.store.terms.word(self.store[id].predicate), Some(Word::Field(_))));
        let as_written = has_fields.then(|| exact_readings(&self.model(triples)));
        // A description that loses a field may name another interval or duration. What follows
        // from that does not follow from the input.
        let still_holds = |model: Model, budget: &Budget| {
            as_written.as_ref().is_none_or(|known| exact_readings(&model).is_subset(known))
                && still_holds(model, budget)
        };
        let leave_out = |triples: &mut Vec<TripleId>, piece: usize| {
            let (before, mut end) = (triples.len(), triples.len());
            while end > 0 {
                let start = end.saturating_sub(piece);
                let rest = [&triples[..start], &triples[end..]].concat();
                if !rest.is_empty() && still_holds(self.model(&rest), &budget) {
                    *triples = rest;
                }
                end = start;
            }
            triples.len() < before
        };
        let mut piece = triples.len() / 2;
        while is_loose && triples.len() > MOST_TO_REDUCE && piece > 0 && triples.len() / piece <= MOST_PIECES
        {
            leave_out(triples, piece);
            piece /= 2;
        }
        // Leaving one field out can free another, so one pass may not do.
        while triples.len() <= MOST_TO_REDUCE && leave_out(triples, 1) {}
    }

    /// Whether the triple says what terms mean, so that any number of findings may cite it.
    pub(crate) fn is_schema(&self, triple: TripleId) -> bool {
        use Field::{ScaleDirection, ScaleOrigin, ScaleUnit};
        let word = self.store.terms.word(self.store[triple].predicate);
        matches!(
            word,
            Some(
                Word::Schema(_)
                    | Word::First
                    | Word::Rest
                    | Word::Field(ScaleOrigin | ScaleUnit | ScaleDirection)
            )
        )
    }
}

/// The calendar units that intervals are said to be, and the durations.
fn exact_readings(model: &Model) -> FxHashSet<(Option<Value>, Option<Duration>)> {
    let turns = model.values.iter().copied().filter(|value| matches!(value.form, Form::Turn(_)));
    turns
        .map(|turn| (Some(turn), None))
        .chain(model.durations.iter().map(|&duration| (None, Some(duration))))
        .collect()
}

pub(super) struct Ledger<'a> {
    pub trial: &'a Trial<'a>,
    pub model: &'a Model,
    wants_all: bool,
    used: Bits,
    pub conflicts: Vec<Conflict>,
}

impl<'a> Ledger<'a> {
    pub(super) const ALL_IRREDUCIBLE: bool = true;
    pub(super) const FIRST_AS_FOUND: bool = false;

    pub(super) fn new(trial: &'a Trial<'a>, model: &'a Model, wants_all: bool) -> Self {
        Self { trial, model, wants_all, used: Bits::default(), conflicts: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        !self.wants_all && !self.conflicts.is_empty()
    }

    /// Keeps the conflict, unless an earlier one has used up a statement of it.
    pub(super) fn record(&mut self, steps: Vec<Step>, shape: Shape) {
        if !steps.iter().all(|step| self.is_live(step.cause)) {
            return;
        }
        let mut triples = self.trial.triples(self.model, steps.iter().map(|step| step.cause));
        if !self.wants_all {
            return self.conflicts.push(Conflict { triples, steps });
        }
        self.trial
            .reduce(&mut triples, shape == Shape::Loose, |model, budget| self.trial.fails(&model, budget));
        self.used
            .extend(triples.iter().filter(|&&triple| !self.trial.is_schema(triple)).map(|triple| triple.0));
        // Schema triples can be given a meaning in time themselves; then they are used up too.
        if steps.iter().all(|step| self.is_live(step.cause)) {
            self.used.extend(triples.iter().map(|triple| triple.0));
        }
        self.conflicts.push(Conflict { triples, steps: Vec::new() });
    }
}

impl Tally for Ledger<'_> {
    fn is_live(&self, cause: Cause) -> bool {
        let is_unused = |triple: TripleId| !self.used.contains(triple.0);
        !self.is_full()
            && self
                .model
                .statement(cause)
                .is_none_or(|statement| self.model.triples(statement.support).all(is_unused))
    }

    fn take(&mut self, conflict: Vec<Cause>) {
        self.record(conflict.into_iter().map(Step::from).collect(), Shape::Chain);
    }
}
