//! The entry points of the library.

mod facts;
mod graph;
mod loader;
#[cfg(feature = "query")]
mod query;
mod reasoner;
mod relate;
mod when;

pub use facts::{Fact, Facts};
pub use graph::Graph;
pub use loader::Loader;
#[cfg(feature = "query")]
pub use query::{Answers, QueryError};
pub use reasoner::Reasoner;
pub use relate::Relations;
pub use when::{Limit, When, Window};
