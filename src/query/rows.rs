//! Evaluates a plan, for its certain rows and for its possible ones.

use std::sync::{Arc, PoisonError};

use spareval::QueryResults;
use spargebra::Query;
use spargebra::algebra::GraphPattern;

use super::dataset::Dataset;
use super::functions::{Failure, evaluator};
use super::limits::MAX_ROWS;
use super::merge::{AnswerRow, Bindings, merge};
use super::periods::PeriodTerms;
use super::polarity::{RowLimits, Scene};
use super::toql::NULL;
use super::truth::Mode;
use super::{Plan, QueryFault};
use crate::base::sorting::Sorting;
use crate::base::term::Term;

pub(super) fn evaluate(
    plan: &Plan,
    text: &str,
    dataset: &Dataset<'_>,
    periods: &Arc<PeriodTerms>,
    with_possible: bool,
) -> Result<Vec<AnswerRow>, QueryFault> {
    // The query's own OFFSET and LIMIT page through the answers as they are shown.
    let (pattern, limits) = match &plan.pattern {
        GraphPattern::Slice { inner, start, length } if plan.columns.is_some() => {
            (&**inner, RowLimits { offset: *start, limit: *length })
        }
        whole => (whole, RowLimits::default()),
    };
    let as_select = |pattern| Query::Select { dataset: None, pattern, base_iri: plan.base.clone() };
    let select = |pattern| collect(&as_select(pattern), dataset, periods, true, usize::MAX);
    let scene = Scene { text, periods, select: &select };
    let is_ordered = is_ordered(pattern);
    let wanted = if is_ordered && with_possible { usize::MAX } else { limits.end() };
    let run = |mode| {
        let mut directed = pattern.clone();
        scene.direct(&mut directed, mode)?;
        let query = match plan.columns {
            Some(_) => as_select(directed),
            None => Query::Ask { dataset: None, pattern: directed, base_iri: plan.base.clone() },
        };
        collect(&query, dataset, periods, is_ordered, wanted)
    };
    let mut rows = merge(run(Mode::Certain)?, if with_possible { run(Mode::Possible)? } else { Vec::new() });
    if !is_ordered {
        rows.order_by(|one, other| one.cells.cmp(&other.cells));
    }
    Ok(rows.into_iter().take(limits.end()).skip(limits.offset).collect())
}

fn is_ordered(pattern: &GraphPattern) -> bool {
    match pattern {
        GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } => is_ordered(inner),
        GraphPattern::Project { inner, .. } => matches!(**inner, GraphPattern::OrderBy { .. }),
        _ => false,
    }
}

/// At least the first `wanted` rows, in the query's order or else in that of their terms.
fn collect(
    query: &Query,
    dataset: &Dataset<'_>,
    periods: &Arc<PeriodTerms>,
    is_ordered: bool,
    wanted: usize,
) -> Result<Vec<Bindings>, QueryFault> {
    let failure = Failure::default();
    let refused = |error: spareval::QueryEvaluationError| QueryFault::usage(error.to_string());
    let mut rows = Vec::new();
    let evaluator = evaluator(periods, &failure).with_cancellation_token(dataset.stop.clone());
    match evaluator.prepare(query).execute(dataset).map_err(refused)? {
        QueryResults::Boolean(holds) => rows.extend(holds.then(Vec::new)),
        QueryResults::Graph(_) => {}
        QueryResults::Solutions(solutions) => {
            let (width, null) = (solutions.variables().len(), Term::iri(NULL));
            for solution in solutions.take(if is_ordered { wanted } else { usize::MAX }) {
                let solution = solution.map_err(refused)?;
                let cell = |at: usize| solution.get(at).map(Term::from).filter(|term| *term != null);
                rows.push((0..width).map(cell).collect());
                if rows.len() > wanted.saturating_mul(2) {
                    rows.select_nth_unstable(wanted);
                    rows.truncate(wanted);
                }
                if rows.len() > MAX_ROWS {
                    return Err(QueryFault::past_limit(MAX_ROWS, "rows"));
                }
            }
        }
    }
    let failure = failure.lock().unwrap_or_else(PoisonError::into_inner).take();
    failure.map_or(Ok(rows), |error| Err(error.into()))
}
