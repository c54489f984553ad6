//! Cuts evidence down to what it needs, by trying sets of triples by themselves.

use rustc_hash::FxHashSet;

use crate::code::Code;
use crate::consistency::Residue;
use crate::constraints::Budget;
use crate::datalog::violations::Violations;
use crate::error::{Error, ErrorKind};
use crate::graph::vocabulary::{Field, Word};
use crate::graph::{Store, Triple, TripleId};
use crate::ids::Cause;
use crate::model::{Model, Reading, is_schema_triple, read_some};
use crate::network::Network;
use crate::stats::Stopwatch;
use crate::value::{Duration, Form, Value};

/// Up to this many triples, evidence is irreducible. Above it, a shortest chain is enough.
const MOST_TO_REDUCE: usize = 64;
/// Into how many pieces at most larger evidence from a search is cut, to try leaving each out.
const MOST_PIECES: usize = 512;
/// Such evidence need not be irreducible, so it gets the search's budget divided by this.
const SHARE_FOR_THINNING: u64 = 100;

/// Checks subsets of a graph's triples by themselves.
pub(crate) struct SubsetChecker<'a> {
    pub store: &'a Store,
    pub reading: &'a Reading,
    pub budget: u64,
}

/// What the violation rules make of a contradiction's evidence.
pub(crate) struct Judgement {
    pub code: Code,
    pub violations: Violations,
    pub network: Network,
}

impl SubsetChecker<'_> {
    /// Runs the violation rules on the model of a contradiction's evidence.
    pub(crate) fn judge(&self, evidence: &Model) -> Result<Judgement, Error> {
        let residue = Residue::of_evidence(self.store, evidence)?;
        let violations = residue.violations(self.store, evidence);
        let unnamed = || Error::new(ErrorKind::Undecided, "no rule names a contradiction that was found");
        let &(code, _) = violations.plainest.first().ok_or_else(unnamed)?;
        Ok(Judgement { code, violations, network: residue.network })
    }

    /// The checker that takes doubtful values as certain, if there are any.
    pub(crate) fn with_doubt(&self) -> Option<Self> {
        Some(Self { reading: self.reading.with_doubt.as_deref()?, ..*self })
    }

    /// The triples that are no schema.
    pub(crate) fn stated(&self, triples: &[TripleId]) -> impl Iterator<Item = Triple> {
        triples.iter().filter(|&&id| !self.is_schema(id)).map(|&id| self.store[id])
    }

    pub(crate) fn model(&self, triples: &[TripleId]) -> Model {
        read_some(self.store, triples, &self.reading.context).0
    }

    pub(super) fn sift(&self, model: &Model) -> Result<Residue, Error> {
        Residue::of(self.store, model, || Budget::new(self.budget), &mut Stopwatch::default())
    }

    pub(super) fn sift_within(&self, model: &Model, budget: &Budget) -> Result<Residue, Error> {
        Residue::of(self.store, model, || budget, &mut Stopwatch::default())
    }

    /// Whether the model is known to be inconsistent.
    pub(crate) fn fails(&self, model: &Model, budget: &Budget) -> bool {
        self.sift_within(model, budget).is_ok_and(|residue| !residue.is_clear())
    }

    /// The triples behind some statements, each once, followed by their schema.
    pub(crate) fn triples(&self, model: &Model, causes: impl Iterator<Item = Cause>) -> Vec<TripleId> {
        let statements = causes.filter_map(|cause| model.statement(cause));
        self.with_schema(statements.flat_map(|statement| model.triples(statement.support)))
    }

    /// The triples, each once, followed by their schema.
    pub(crate) fn with_schema(&self, triples: impl Iterator<Item = TripleId>) -> Vec<TripleId> {
        let mut seen = FxHashSet::default();
        let mut triples: Vec<_> = triples.filter(|&id| seen.insert(id)).collect();
        let mut usages = FxHashSet::default();
        for at in 0..triples.len() {
            let triple = self.store[triples[at]];
            let class = self.reading.schema.as_word(triple, Word::Type).map(|(_, class)| class);
            triples.extend(
                self.reading.schema.datatype_behind(self.store, triple).filter(|&id| seen.insert(id)),
            );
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
        let has_fields = triples
            .iter()
            .any(|&id| matches!(self.store.terms.word(self.store[id].predicate), Some(Word::Field(_))));
        let as_written = has_fields.then(|| exact_readings(&self.model(triples)));
        // A description that loses a field may name another interval or duration. What follows
        // from that does not follow from the input.
        let is_enough = |rest: &[TripleId], budget: &Budget| {
            let model = self.model(rest);
            as_written.as_ref().is_none_or(|known| exact_readings(&model).is_subset(known))
                && still_holds(model, budget)
        };
        if is_loose && triples.len() > MOST_TO_REDUCE {
            let budget = Budget::new(self.budget / SHARE_FOR_THINNING);
            *triples = self.thin(triples, |rest| !budget.is_spent() && is_enough(rest, &budget));
        }
        let budget = Budget::new(self.budget);
        // Leaving one field out can free another, so one pass may not do.
        while triples.len() <= MOST_TO_REDUCE && leave_out(triples, 1, |rest| is_enough(rest, &budget)) {}
    }

    /// Leaves out ever smaller pieces. The schema comes and goes with the triples that it is for.
    fn thin(&self, triples: &[TripleId], is_enough: impl Fn(&[TripleId]) -> bool) -> Vec<TripleId> {
        let stated = triples.iter().copied().filter(|&id| !self.is_schema(id));
        let schema: FxHashSet<_> =
            self.with_schema(stated).into_iter().filter(|&id| self.is_schema(id)).collect();
        let mut kept: Vec<_> = triples.iter().copied().filter(|id| !schema.contains(id)).collect();
        let whole = |kept: &[TripleId]| self.with_schema(kept.iter().copied());
        let mut piece = kept.len() / 2;
        while piece > 0 && kept.len() / piece <= MOST_PIECES {
            leave_out(&mut kept, piece, |rest| is_enough(&whole(rest)));
            piece /= 2;
        }
        whole(&kept)
    }

    /// Whether the triple says what terms mean, so that any number of findings may cite it.
    pub(crate) fn is_schema(&self, triple: TripleId) -> bool {
        use Field::{ScaleDirection, ScaleOrigin, ScaleUnit};
        let word = self.store.terms.word(self.store[triple].predicate);
        matches!(word, Some(Word::Field(ScaleOrigin | ScaleUnit | ScaleDirection)))
            || is_schema_triple(self.store, self.store[triple])
    }
}

/// Tries leaving out each piece of this size, the last first. Gives whether any went.
fn leave_out(triples: &mut Vec<TripleId>, piece: usize, is_enough: impl Fn(&[TripleId]) -> bool) -> bool {
    let (before, mut end) = (triples.len(), triples.len());
    while end > 0 {
        let start = end.saturating_sub(piece);
        let rest = [&triples[..start], &triples[end..]].concat();
        if !rest.is_empty() && is_enough(&rest) {
            *triples = rest;
        }
        end = start;
    }
    triples.len() < before
}

/// The calendar units that intervals are said to be, and the durations.
fn exact_readings(model: &Model) -> FxHashSet<(Option<Value>, Option<Duration>)> {
    let turns = model.values.iter().copied().filter(|value| matches!(value.form, Form::Turn(_)));
    turns
        .map(|turn| (Some(turn), None))
        .chain(model.durations.iter().map(|&duration| (None, Some(duration))))
        .collect()
}
