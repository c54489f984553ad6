//! The entry points of the library.

mod cell_names;
pub mod config;
mod debug;
mod facts;
mod fixed;
mod fixing;
mod graph;
mod lasting;
mod learning;
mod loader;
#[cfg(feature = "query")]
mod query;
mod reasoner;
mod relate;
mod when;

pub use facts::{Fact, Facts};
pub use fixed::{Fixed, FixedFile};
pub use fixing::Fixing;
pub use graph::Graph;
pub use lasting::{Lasting, Length};
pub use loader::Loader;
#[cfg(feature = "query")]
pub use query::{Answers, QueryError};
pub use reasoner::Reasoner;
pub use relate::Relations;
pub use when::{Limit, When, Window};
