//! The functions that queries can call.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use oxrdf::{Literal, NamedNode};
use spareval::QueryEvaluator;
use spargebra::algebra::{self, Expression};

use super::periods::PeriodTerms;
use super::truth::{Mode, Test, may_cover_together};
use super::values::{compare, is_like, plain_text};
use crate::base::error::Error;
use crate::base::term::{OWT, TIME, Term};
use crate::store::{TermId, Triple};
use crate::time::allen::Relation;

#[derive(Clone, Copy)]
pub(super) enum Function {
    Test(Test),
    Start,
    End,
    /// TOQL's comparison, which gives -1, 0 or 1.
    Compare,
    /// TOQL's `LIKE`.
    Like,
}

/// Stands for any term, in the triples that a test is told of.
pub(super) const ANY: &str = "urn:owltime:any";

/// An error that a function met. SPARQL lets a function fail only silently.
pub(super) type Failure = Arc<Mutex<Option<Error>>>;

impl Function {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let tests = Relation::all().map(Test::Relation).chain([Test::AlwaysAt, Test::SometimeAt]);
        tests.map(Self::Test).chain([Self::Start, Self::End, Self::Compare, Self::Like])
    }

    pub(super) fn iri(self) -> String {
        match self {
            Self::Test(Test::Relation(relation)) => [TIME, relation.name()],
            Self::Test(Test::AlwaysAt) => [OWT, "alwaysAt"],
            Self::Test(Test::SometimeAt) => [OWT, "sometimeAt"],
            Self::Start => [OWT, "start"],
            Self::End => [OWT, "end"],
            Self::Compare => [OWT, "toql:compare"],
            Self::Like => [OWT, "toql:like"],
        }
        .concat()
    }

    pub(super) fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::Test(Test::AlwaysAt | Test::SometimeAt) => 2..=3,
            Self::Start | Self::End => 1..=1,
            _ => 2..=2,
        }
    }

    pub(super) fn call(self, arguments: Vec<Expression>) -> Expression {
        Expression::FunctionCall(algebra::Function::Custom(NamedNode::new_unchecked(self.iri())), arguments)
    }

    fn apply(self, arguments: &[Term], periods: &PeriodTerms) -> Result<Option<oxrdf::Term>, Error> {
        Ok(match (self, arguments) {
            (Self::Test(test), [mode, time, rest @ ..]) => {
                let (period, triples) = rest.split_at(rest.len() % 3);
                decide(test, mode, time, period, triples, periods)?.map(|holds| Literal::from(holds).into())
            }
            (Self::Start, [time]) => periods.endpoint(time, false).map(oxrdf::Term::from),
            (Self::End, [time]) => periods.endpoint(time, true).map(oxrdf::Term::from),
            (Self::Compare, [one, other]) => {
                compare(one, other).map(|order| Literal::from(order as i64).into())
            }
            (Self::Like, [text, pattern]) => {
                Some(Literal::from(is_like(&plain_text(text), &plain_text(pattern))).into())
            }
            _ => None,
        })
    }
}

/// The extra first argument of a test. Without a mode, a test that could go either way has no value.
pub(super) fn mode_argument(mode: Option<Mode>) -> Expression {
    Literal::from(mode_name(mode)).into()
}

fn mode_name(mode: Option<Mode>) -> &'static str {
    match mode {
        Some(Mode::Certain) => "certain",
        Some(Mode::Possible) => "possible",
        None => "settled",
    }
}

fn mode_of(argument: &Term) -> Option<Mode> {
    let name = plain_text(argument);
    [Mode::Certain, Mode::Possible].into_iter().find(|&mode| mode_name(Some(mode)) == name)
}

fn decide(
    test: Test,
    mode: &Term,
    time: &Term,
    period: &[Term],
    triples: &[Term],
    periods: &PeriodTerms,
) -> Result<Option<bool>, Error> {
    let period = match period {
        [whole] => periods.span(whole),
        [from, to] => periods.between(from, to),
        _ => return Ok(None),
    };
    let (Ok(span), Ok(period)) = (periods.span(time), period) else { return Ok(None) };
    let engine = periods.knowledge.engine();
    let holds = |mode| {
        let by_itself = test.holds(mode, engine, &span, &period)?;
        if (test, mode) != (Test::AlwaysAt, Mode::Possible) {
            return Ok(by_itself);
        }
        periods
            .recurrences(time)
            .filter(|facts| is_among(facts[0].triple, triples, periods))
            .try_fold(by_itself, |any, facts| {
                Ok::<_, Error>(any || may_cover_together(engine, &span, facts, &period)?)
            })
    };
    Ok(match mode_of(mode) {
        Some(mode) => Some(holds(mode)?),
        None if holds(Mode::Certain)? => Some(true),
        None => (!holds(Mode::Possible)?).then_some(false),
    })
}

/// Whether the triple fits one of `patterns`, of three terms each. With none, any triple does.
fn is_among(triple: Triple, patterns: &[Term], periods: &PeriodTerms) -> bool {
    let fits = |(term, id): (&Term, TermId)| {
        matches!(term, Term::Iri(iri) if iri == ANY) || periods.find(term) == Some(id)
    };
    let ids = [triple.subject, triple.predicate, triple.object];
    patterns.is_empty() || patterns.chunks(3).any(|pattern| pattern.iter().zip(ids).all(fits))
}

pub(super) fn evaluator(periods: &Arc<PeriodTerms>, failure: &Failure) -> QueryEvaluator {
    Function::all().fold(QueryEvaluator::new(), |evaluator, function| {
        let (periods, failure) = (Arc::clone(periods), Arc::clone(failure));
        evaluator.with_custom_function(NamedNode::new_unchecked(function.iri()), move |arguments| {
            let mut failure = failure.lock().unwrap_or_else(PoisonError::into_inner);
            // After one search has run out of budget, no more are worth starting.
            if failure.is_some() {
                return None;
            }
            let arguments: Vec<_> = arguments.iter().map(Term::from).collect();
            function.apply(&arguments, &periods).map_err(|error| *failure = Some(error)).ok()?
        })
    })
}
