//! Evaluates a plan, and puts the certain and the possible rows in one order.

use std::sync::{Arc, PoisonError};

use rustc_hash::FxHashMap;
use spareval::QueryResults;
use spargebra::Query;
use spargebra::algebra::GraphPattern;

use super::dataset::Dataset;
use super::functions::{Failure, evaluator};
use super::limits::MAX_ROWS;
use super::periods::Periods;
use super::toql::NULL;
use super::truth::Mode;
use super::values::from_rdf;
use super::{Fault, Plan, polarity};
use crate::term::Term;

type Cells = Vec<Option<Term>>;

pub(crate) struct Row {
    pub cells: Cells,
    pub is_certain: bool,
}

pub(super) fn evaluate(
    plan: &Plan,
    text: &str,
    dataset: &Dataset<'_>,
    periods: &Arc<Periods>,
    with_possible: bool,
) -> Result<Vec<Row>, Fault> {
    // OFFSET and LIMIT count the rows as they are shown, sorted and of both kinds.
    let (pattern, offset, limit) = match &plan.pattern {
        GraphPattern::Slice { inner, start, length } if plan.columns.is_some() => {
            (&**inner, *start, length.unwrap_or(usize::MAX))
        }
        whole => (whole, 0, usize::MAX),
    };
    let is_ordered = is_ordered(pattern);
    let run = |mode| {
        let (mut pattern, base_iri) = (pattern.clone(), plan.base.clone());
        polarity::direct(&mut pattern, mode, text, periods)?;
        let query = match plan.columns {
            Some(_) => Query::Select { dataset: None, pattern, base_iri },
            None => Query::Ask { dataset: None, pattern, base_iri },
        };
        let wanted = if is_ordered && with_possible { usize::MAX } else { offset.saturating_add(limit) };
        collect(&query, dataset, periods, is_ordered, wanted)
    };
    let mut rows = merge(run(Mode::Certain)?, if with_possible { run(Mode::Possible)? } else { Vec::new() });
    if !is_ordered {
        rows.sort_by(|one, other| one.cells.cmp(&other.cells));
    }
    Ok(rows.into_iter().skip(offset).take(limit).collect())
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
    periods: &Arc<Periods>,
    is_ordered: bool,
    wanted: usize,
) -> Result<Vec<Cells>, Fault> {
    let failure = Failure::default();
    let refused = |error: spareval::QueryEvaluationError| Fault::usage(error.to_string());
    let mut rows = Vec::new();
    match evaluator(periods, &failure).prepare(query).execute(dataset).map_err(refused)? {
        QueryResults::Boolean(holds) => rows.extend(holds.then(Vec::new)),
        QueryResults::Graph(_) => {}
        QueryResults::Solutions(solutions) => {
            let (width, null) = (solutions.variables().len(), Term::iri(NULL));
            for solution in solutions.take(if is_ordered { wanted } else { usize::MAX }) {
                let solution = solution.map_err(refused)?;
                let cell = |at: usize| solution.get(at).map(from_rdf).filter(|term| *term != null);
                rows.push((0..width).map(cell).collect());
                if rows.len() > wanted.saturating_mul(2) {
                    rows.select_nth_unstable(wanted);
                    rows.truncate(wanted);
                }
                if rows.len() > MAX_ROWS {
                    return Err(Fault::past_limit(MAX_ROWS, "rows"));
                }
            }
        }
    }
    let failure = failure.lock().unwrap_or_else(PoisonError::into_inner).take();
    failure.map_or(Ok(rows), |error| Err(error.into()))
}

/// The possible rows in their order, after any certain ones that are not among them, such as
/// a count of the certain matches.
fn merge(certain: Vec<Cells>, possible: Vec<Cells>) -> Vec<Row> {
    let mut unmatched = FxHashMap::<&Cells, Vec<usize>>::default();
    for (at, cells) in certain.iter().enumerate().take_while(|_| !possible.is_empty()) {
        unmatched.entry(cells).or_default().push(at);
    }
    let mut is_matched = vec![false; certain.len()];
    let mut mark =
        |cells| unmatched.get_mut(cells).and_then(Vec::pop).map(|at| is_matched[at] = true).is_some();
    let marks: Vec<_> = possible.iter().map(&mut mark).collect();
    let only_certain = certain.into_iter().zip(is_matched).filter(|row| !row.1).map(|row| (row.0, true));
    only_certain
        .chain(possible.into_iter().zip(marks))
        .map(|(cells, is_certain)| Row { cells, is_certain })
        .collect()
}
