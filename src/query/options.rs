//! How a query is answered.

use std::time::Duration;

/// How [`Facts::query_with`](crate::Facts::query_with) answers.
///
/// ```
/// use owltime::{Graph, Options, QueryOptions};
///
/// let facts = Graph::from_path("examples/data/valid.ttl")?.facts(&Options::new())?;
/// let query = "SELECT ?later { :launch time:before ?later }";
/// assert!(facts.query_with(query, &QueryOptions::new().entail(true))?.rows.len() > 1);
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct QueryOptions {
    pub(crate) with_possible: bool,
    pub(crate) entails: bool,
    pub(crate) timeout: Option<Duration>,
}

impl QueryOptions {
    /// The certain answers, from the stated triples and the facts, however long they take.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the answers that are not ruled out. A last column says `certain` or `possible`.
    pub fn possible(self, with_possible: bool) -> Self {
        Self { with_possible, ..self }
    }

    /// Lets patterns match what [`Reasoner::infer`](crate::Reasoner::infer) would write, too.
    pub fn entail(self, entails: bool) -> Self {
        Self { entails, ..self }
    }

    /// Fails with [`ErrorKind::Limit`](crate::ErrorKind::Limit) if the answers take longer.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }
}
