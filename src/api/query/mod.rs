//! Queries over the facts, and their answers.

mod formats;

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Facts;
use crate::base::error::Error;
use crate::base::term::{Term, XSD};
use crate::model::Interpretation;
use crate::query::{self, AnswerRow, Knowledge, PeriodTerms, QueryOptions, Solutions};
use crate::reason::facts::FactBase;
use crate::reason::inference::Engine;
use crate::store::Store;

/// The answers to a query.
#[non_exhaustive]
pub struct Answers {
    /// The headings, all different. `ASK` has `answer`, and a graph `subject`, `predicate` and `object`;
    /// [`Facts::query_possible`] adds `certainty`.
    pub columns: Vec<String>,
    /// A term for each column, or `None` where it has no value.
    pub rows: Vec<Vec<Option<Term>>>,
    is_ask: bool,
    is_graph: bool,
    may_miss_entailed: bool,
    periods: Arc<PeriodTerms>,
}

/// Why a query gave no answers. It displays as the cause, and below that the line of the query
/// with carets under the place.
#[derive(Debug)]
#[non_exhaustive]
pub struct QueryError {
    /// The cause. Its line is one of the query.
    pub cause: Error,
    excerpt: Option<String>,
}

impl Knowledge for Facts {
    fn store(&self) -> &Store {
        self.reasoner.graph.store()
    }

    fn interpretation(&self) -> &Interpretation {
        self.reasoner.graph.interpretation()
    }

    fn engine(&self) -> &Engine {
        &self.reasoner.engine
    }

    fn fact_base(&self) -> &FactBase {
        &self.fact_base
    }
}

impl Facts {
    /// The certain answers to a query in SPARQL or TOQL.
    ///
    /// ```
    /// use owltime::{Graph, Options, Term};
    ///
    /// let facts = Graph::from_path("examples/data/companies.ttl")?.facts(&Options::new())?;
    /// let answers = facts
    ///     .query("SELECT ?firm { GRAPH ?t { :ada :worksFor ?firm } FILTER owt:alwaysAt(?t, 1998) }")?;
    /// assert_eq!(answers.rows, [[Some(Term::iri("http://example.org/acme"))]]);
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn query(&self, query: &str) -> Result<Answers, QueryError> {
        self.query_with(query, &QueryOptions::new())
    }

    /// The same with the answers that are not ruled out. A last column says `certain` or `possible`.
    pub fn query_possible(&self, query: &str) -> Result<Answers, QueryError> {
        self.query_with(query, &QueryOptions::new().possible(true))
    }

    /// The same, with options.
    pub fn query_with(&self, query: &str, options: &QueryOptions) -> Result<Answers, QueryError> {
        let shared = Self { reasoner: Arc::clone(&self.reasoner), fact_base: Arc::clone(&self.fact_base) };
        let text = query.trim_start_matches('\u{feff}');
        match query::answer(Arc::new(shared), text, *options).map_err(|fault| fault.locate(text)) {
            Ok(solutions) => Ok(Answers::new(solutions, options.with_possible)),
            Err((cause, excerpt)) => Err(QueryError { cause, excerpt }),
        }
    }
}

impl Answers {
    fn new(
        Solutions { columns, mut rows, periods, is_graph, may_miss_entailed }: Solutions,
        with_possible: bool,
    ) -> Self {
        let literal = |text: &str, datatype| Some(Term::literal(text, [XSD, datatype].concat()));
        let is_ask = columns.is_none();
        if is_ask {
            let cells = vec![literal(if rows.is_empty() { "false" } else { "true" }, "boolean")];
            rows = vec![AnswerRow { cells, is_certain: rows.iter().all(|row| row.is_certain) }];
        }
        let mut columns = columns.unwrap_or_else(|| vec!["answer".into()]);
        columns.extend(with_possible.then(|| "certainty".into()));
        let mut taken = FxHashSet::default();
        for column in &mut columns {
            while !taken.insert(column.clone()) {
                column.push('_');
            }
        }
        let rows = rows.into_iter().map(|AnswerRow { mut cells, is_certain }| {
            cells.extend(
                with_possible.then(|| literal(if is_certain { "certain" } else { "possible" }, "string")),
            );
            cells
        });
        Self { columns, rows: rows.collect(), is_ask, is_graph, may_miss_entailed, periods }
    }

    /// Whether the rows are the triples of a `CONSTRUCT` or `DESCRIBE`.
    pub fn is_graph(&self) -> bool {
        self.is_graph
    }

    /// Whether a pattern asked for a relation of OWL-Time without [`QueryOptions::entail`],
    /// and so matched only where that is stated.
    pub fn may_miss_entailed(&self) -> bool {
        self.may_miss_entailed
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Answers")
            .field("columns", &self.columns)
            .field("rows", &self.rows)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.cause)?;
        self.excerpt.iter().try_for_each(|excerpt| write!(out, "\n{excerpt}"))
    }
}

impl std::error::Error for QueryError {}

impl From<QueryError> for Error {
    fn from(error: QueryError) -> Self {
        error.cause
    }
}
