//! SPARQL and TOQL over the facts.
//!
//! `sparql` and `toql` turn text into SPARQL algebra, `polarity` decides what each temporal test
//! in it asks, and `rows` evaluates it over `dataset` with `functions`.

mod classes;
mod dataset;
mod fault;
mod functions;
mod index;
mod limits;
mod lookups;
mod merge;
mod periods;
mod polarity;
mod rows;
mod sparql;
mod toql;
mod truth;
mod values;

use std::sync::Arc;

use spargebra::algebra::GraphPattern;

use crate::error::{Error, ErrorKind};
use crate::facts::Holdings;
use crate::graph::{Prefixes, Store};
use crate::inference::Engine;
use crate::model::Reading;
use dataset::{Dataset, View};
pub(crate) use fault::Fault;
pub(crate) use merge::Row;
pub(crate) use periods::Periods;

/// What queries are answered from.
pub(crate) trait Knowledge: Send + Sync {
    fn store(&self) -> &Store;
    fn reading(&self) -> &Reading;
    fn engine(&self) -> &Engine;
    fn holdings(&self) -> &Holdings;
}

/// A query in either language, as SPARQL algebra.
struct Plan {
    pattern: GraphPattern,
    /// The name of each variable that the pattern projects. `ASK` has none.
    columns: Option<Vec<String>>,
    base: Option<oxiri::Iri<String>>,
}

pub(crate) struct Solutions {
    /// `None` for `ASK`, which has one empty row if the answer is yes.
    pub columns: Option<Vec<String>>,
    pub rows: Vec<Row>,
    pub periods: Arc<Periods>,
}

/// Answers the query. `with_possible` adds the rows that are not ruled out.
pub(crate) fn answer(
    knowledge: Arc<dyn Knowledge>,
    text: &str,
    with_possible: bool,
) -> Result<Solutions, Fault> {
    limits::check_length(text)?;
    // Parsing, planning and evaluating all recurse, and the caller's stack may be small.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("query".into()).stack_size(limits::STACK_BYTES);
        let work =
            thread.spawn_scoped(scope, || solve(knowledge, text, with_possible)).map_err(Error::from)?;
        work.join().map_err(|_| Error::new(ErrorKind::Usage, "the SPARQL engine failed on this query"))?
    })
}

fn solve(knowledge: Arc<dyn Knowledge>, text: &str, with_possible: bool) -> Result<Solutions, Fault> {
    let periods = Arc::new(Periods::new(knowledge));
    let (plan, dataset) = if toql::is_toql(text) {
        let query = toql::parse(text)?;
        let dataset = Dataset::new(&periods, View::WithoutEncoding)?;
        (toql::translate(&query, &dataset, &periods)?, dataset)
    } else {
        let plan = sparql::parse(text, &Prefixes::of(periods.knowledge.store()))?;
        (plan, Dataset::new(&periods, View::Whole)?)
    };
    let rows = rows::evaluate(&plan, text, &dataset, &periods, with_possible)?;
    Ok(Solutions { columns: plan.columns, rows, periods: Arc::clone(&periods) })
}
