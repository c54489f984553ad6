//! SPARQL and TOQL over the facts.
//!
//! `sparql` and `toql` turn text into SPARQL algebra, `polarity` decides what each temporal test
//! in it asks, and `rows` evaluates it over `dataset` with `functions`.

mod alike;
mod classes;
mod dataset;
mod entailed;
mod fault;
mod functions;
mod graphs;
mod index;
mod limits;
mod lookups;
mod merge;
mod options;
mod periods;
mod polarity;
mod rows;
mod sparql;
mod toql;
mod truth;
mod values;

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use spareval::CancellationToken;
use spargebra::algebra::GraphPattern;
use spargebra::term::TriplePattern;

use crate::base::error::{Error, ErrorKind};
use crate::model::Interpretation;
use crate::reason::facts::FactBase;
use crate::reason::inference::Engine;
use crate::store::{Prefixes, Store};
use dataset::{Dataset, View};
pub(crate) use fault::QueryFault;
pub(crate) use merge::AnswerRow;
pub use options::QueryOptions;
pub(crate) use periods::PeriodTerms;

/// What queries are answered from.
pub(crate) trait Knowledge: Send + Sync {
    fn store(&self) -> &Store;
    fn interpretation(&self) -> &Interpretation;
    fn engine(&self) -> &Engine;
    fn fact_base(&self) -> &FactBase;
}

/// A query in either language, as SPARQL algebra.
struct Plan {
    pattern: GraphPattern,
    /// The name of each variable that the pattern projects. `ASK` has none.
    columns: Option<Vec<String>>,
    base: Option<oxiri::Iri<String>>,
    gives: Gives,
}

/// What is made of a query's rows.
enum Gives {
    Rows,
    Construction(Vec<TriplePattern>),
    Description,
}

pub(crate) struct Solutions {
    /// `None` for `ASK`, which has one empty row if the answer is yes.
    pub columns: Option<Vec<String>>,
    pub rows: Vec<AnswerRow>,
    pub periods: Arc<PeriodTerms>,
    /// Whether the rows are the triples of a graph.
    pub is_graph: bool,
    pub may_miss_entailed: bool,
}

pub(crate) fn answer(
    knowledge: Arc<dyn Knowledge>,
    text: &str,
    options: QueryOptions,
) -> Result<Solutions, QueryFault> {
    limits::check_length(text)?;
    let (stop, (sender, receiver)) = (CancellationToken::new(), channel());
    let (text, stop_signal) = (text.to_owned(), stop.clone());
    // Parsing, planning and evaluating all recurse, and the caller's stack may be small.
    let thread = std::thread::Builder::new().name("query".into()).stack_size(limits::STACK_BYTES);
    thread
        .spawn(move || drop(sender.send(solve(knowledge, &text, options, stop_signal))))
        .map_err(Error::from)?;
    let timeout = options.timeout.unwrap_or(Duration::MAX);
    receiver.recv_timeout(timeout).map_err(|error| {
        stop.cancel();
        match error {
            RecvTimeoutError::Timeout => {
                Error::new(ErrorKind::Limit, format!("the query is past its time limit of {timeout:?}"))
            }
            RecvTimeoutError::Disconnected => {
                Error::new(ErrorKind::Usage, "the SPARQL engine failed on this query")
            }
        }
    })?
}

fn solve(
    knowledge: Arc<dyn Knowledge>,
    text: &str,
    options: QueryOptions,
    stop: CancellationToken,
) -> Result<Solutions, QueryFault> {
    let periods = Arc::new(PeriodTerms::new(knowledge));
    let (plan, dataset) = if toql::is_toql(text) {
        if options.entails {
            return Err(QueryFault::usage("only SPARQL has patterns that can match what is entailed"));
        }
        let query = toql::parse(text)?;
        let dataset = Dataset::new(&periods, View::WithoutEncoding, stop)?;
        (toql::translate(&query, &dataset, &periods)?, dataset)
    } else {
        let store = periods.knowledge.store();
        let spelt = sparql::cells::spell(text, store)?;
        let plan =
            sparql::parse(&spelt.text, &Prefixes::of(store)).map_err(|fault| spelt.as_written(fault))?;
        (plan, Dataset::new(&periods, if options.entails { View::Entailed } else { View::Whole }, stop)?)
    };
    let rows = rows::evaluate(&plan, text, &dataset, &periods, options.with_possible)?;
    let (rows, is_graph) = match &plan.gives {
        Gives::Rows => (rows, false),
        Gives::Construction(template) => {
            (graphs::construct(template, plan.columns.as_deref().unwrap_or_default(), &rows)?, true)
        }
        Gives::Description => (graphs::describe(&dataset, &rows)?, true),
    };
    dataset.was_whole()?;
    let columns = if is_graph {
        Some(["subject", "predicate", "object"].map(String::from).into())
    } else {
        plan.columns
    };
    let may_miss_entailed = dataset.may_miss_entailed.get();
    Ok(Solutions { columns, rows, periods: Arc::clone(&periods), is_graph, may_miss_entailed })
}
