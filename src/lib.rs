#![doc = include_str!("../docs/library.md")]

// In the order of the flow. Each uses only those above it; `tests/product/layers.rs` holds them to that.
mod base;

mod time;

mod read;

mod store;

#[path = "../datalog/mod.rs"]
mod datalog;

mod model;

mod reason;

mod explain;

mod edit;

mod check;

mod output;

mod learn;

#[cfg(feature = "query")]
mod query;

mod api;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[doc(hidden)]
pub use api::config;
#[cfg(feature = "query")]
pub use api::{Answers, QueryError};
pub use api::{
    Fact, Facts, Fixed, FixedFile, Fixing, Graph, Lasting, Length, Limit, Loader, Reasoner, Relations, When,
    Window,
};
pub use base::code::{Code, Severity};
pub use base::error::{Error, ErrorKind};
pub use base::stats::Stage;
pub use base::term::Term;
pub use base::threads::{side_by_side, with_threads};
pub use check::baseline::Baseline;
pub use check::options::Options;
pub use check::report::{Blame, Checked, Evidence, Finding, Repair, Report, Verdict};
pub use explain::blame::Confidence;
pub use learn::{Proposal, Proposals};
pub use output::rdf::Inference;
pub use output::timeline::Selection;
/// The version of `oxrdf` whose terms convert to and from [`Term`].
pub use oxrdf;
#[cfg(feature = "query")]
pub use query::QueryOptions;
pub use read::{Syntax, TableOptions, input_files};
pub use reason::consistency::Strategy;
pub use time::allen::{AllenSet, Relation};
pub use time::value::written::DateOrder;
