//! Queries over the facts, and their answers.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::{Map, Value, json};

use super::Facts;
use crate::error::{Error, printable};
use crate::facts::Holdings;
use crate::graph::{Names, Store};
use crate::inference::Engine;
use crate::model::Reading;
use crate::query::{self, Knowledge, Periods, Row, Solutions};
use crate::report::cells;
use crate::report::json::{Safe, write_array};
use crate::term::{Term, XSD};

/// A longer cell sticks out of its column, and does not widen it.
const WIDEST_COLUMN: usize = 60;

/// The answers to a query.
#[non_exhaustive]
pub struct Answers {
    /// The headings, all different. `ASK` has `answer`; [`Facts::query_possible`] adds `certainty`.
    pub columns: Vec<String>,
    /// A term for each column, or `None` where it has no value.
    pub rows: Vec<Vec<Option<Term>>>,
    is_ask: bool,
    periods: Arc<Periods>,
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

    fn reading(&self) -> &Reading {
        self.reasoner.graph.reading()
    }

    fn engine(&self) -> &Engine {
        &self.reasoner.engine
    }

    fn holdings(&self) -> &Holdings {
        &self.holdings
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
        self.answer(query, false)
    }

    /// The same with the answers that are not ruled out. A last column says `certain` or `possible`.
    pub fn query_possible(&self, query: &str) -> Result<Answers, QueryError> {
        self.answer(query, true)
    }

    fn answer(&self, text: &str, with_possible: bool) -> Result<Answers, QueryError> {
        let shared = Self { reasoner: Arc::clone(&self.reasoner), holdings: Arc::clone(&self.holdings) };
        let text = text.trim_start_matches('\u{feff}');
        match query::answer(Arc::new(shared), text, with_possible).map_err(|fault| fault.locate(text)) {
            Ok(solutions) => Ok(Answers::new(solutions, with_possible)),
            Err((cause, excerpt)) => Err(QueryError { cause, excerpt }),
        }
    }
}

impl Answers {
    fn new(Solutions { columns, mut rows, periods }: Solutions, with_possible: bool) -> Self {
        let literal = |text: &str, datatype| Some(Term::literal(text, [XSD, datatype].concat()));
        let is_ask = columns.is_none();
        if is_ask {
            let cells = vec![literal(if rows.is_empty() { "false" } else { "true" }, "boolean")];
            rows = vec![Row { cells, is_certain: rows.iter().all(|row| row.is_certain) }];
        }
        let mut columns = columns.unwrap_or_else(|| vec!["answer".into()]);
        columns.extend(with_possible.then(|| "certainty".into()));
        let mut taken = FxHashSet::default();
        for column in &mut columns {
            while !taken.insert(column.clone()) {
                column.push('_');
            }
        }
        let rows = rows.into_iter().map(|Row { mut cells, is_certain }| {
            cells.extend(
                with_possible.then(|| literal(if is_certain { "certain" } else { "possible" }, "string")),
            );
            cells
        });
        Self { columns, rows: rows.collect(), is_ask, periods }
    }

    /// The headings and then each row, as text.
    fn lines(&self, show: impl Fn(&Term) -> String) -> impl Iterator<Item = Vec<String>> {
        let line = move |row: &Vec<Option<Term>>| {
            row.iter().map(|cell| cell.as_ref().map(&show).unwrap_or_default()).collect()
        };
        [self.columns.clone()].into_iter().chain(self.rows.iter().map(line))
    }

    /// Writes aligned columns, with the input's prefixes. A time without a name is shown by its dates.
    pub fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        let store = self.periods.knowledge.store();
        let blank = |term: &Term| matches!(term, Term::Blank(_)).then(|| store.find(term))?;
        let names = Names::new(store, self.rows.iter().flatten().flatten().filter_map(blank));
        let show = |term: &Term| {
            let unnamed = self.periods.describe(term).or_else(|| blank(term).map(|node| names.of(node)));
            unnamed.unwrap_or_else(|| match (term, cells::text(term)) {
                (Term::Iri(iri), text) if *iri == text => names.prefixes.shorten(iri),
                (_, text) => text,
            })
        };
        let safe = |line: Vec<String>| line.iter().map(|cell| printable(cell).into_owned()).collect();
        let mut lines: Vec<Vec<String>> = self.lines(show).map(safe).collect();
        let width = |at: usize| lines.iter().filter_map(|line| Some(line.get(at)?.chars().count())).max();
        let widths: Vec<_> =
            (0..self.columns.len()).map(|at| width(at).unwrap_or(0).min(WIDEST_COLUMN)).collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        for line in lines {
            let padded: Vec<_> =
                line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
            writeln!(out, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
    }

    /// Writes CSV with a header. No cell is a formula to a spreadsheet.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        self.lines(cells::text).try_for_each(|line| cells::write_row(&mut out, &line, ','))
    }

    /// Writes the SPARQL 1.1 Query Results JSON Format.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        if let (true, Some([Some(answer), certainty @ ..])) =
            (self.is_ask, self.rows.first().map(Vec::as_slice))
        {
            let mut result = json!({"head": {}, "boolean": cells::text(answer) == "true"});
            certainty
                .iter()
                .flatten()
                .for_each(|certainty| result["certainty"] = cells::text(certainty).into());
            return writeln!(out, "{}", Safe(&result));
        }
        write!(out, "{{\"head\":{},\"results\":{{\"bindings\":", Safe(&json!({"vars": self.columns})))?;
        let binding = |row: &Vec<Option<Term>>| {
            let bound = self
                .columns
                .iter()
                .zip(row)
                .filter_map(|(name, cell)| Some((name.clone(), as_json(cell.as_ref()?))));
            bound.collect::<Map<_, _>>().into()
        };
        write_array(&mut out, self.rows.iter().map(binding))?;
        writeln!(out, "}}}}")
    }
}

fn as_json(term: &Term) -> Value {
    match term {
        Term::Iri(iri) => json!({"type": "uri", "value": iri}),
        Term::Blank(label) => json!({"type": "bnode", "value": label}),
        Term::Literal { text, datatype } if datatype.strip_prefix(XSD) == Some("string") => {
            json!({"type": "literal", "value": text})
        }
        Term::Literal { text, datatype } => json!({"type": "literal", "value": text, "datatype": datatype}),
        Term::Tagged { text, language } => json!({"type": "literal", "value": text, "xml:lang": language}),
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
