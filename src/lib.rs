#![doc = include_str!("../docs/library.md")]

// Each module uses only those above it.
mod collections;
mod error;
mod limits;
mod term;
mod threads;

mod allen;
mod code;
mod ids;
mod value;

mod baseline;
mod read;

mod graph;

#[path = "../datalog/mod.rs"]
mod datalog;

mod model;

mod network;

mod constraints;
mod stats;

mod consistency;

mod evidence;

mod inference;

mod facts;
mod fix;
mod options;
mod report;

mod blame;
mod repair;

mod findings;

mod inferred_graph;
mod learn;
mod timeline;

#[cfg(feature = "query")]
mod query;

mod api;

pub use allen::{AllenSet, Relation};
#[cfg(feature = "query")]
pub use api::{Answers, QueryError};
pub use api::{
    Fact, Facts, Fixed, FixedFile, Fixing, Graph, Limit, Loader, Reasoner, Relations, When, Window,
};
pub use baseline::Baseline;
pub use code::{Code, Severity};
pub use consistency::Strategy;
pub use error::{Error, ErrorKind};
pub use inferred_graph::Inference;
pub use learn::{Proposal, Proposals};
pub use options::Options;
/// The version of `oxrdf` whose terms convert to and from [`Term`].
pub use oxrdf;
#[cfg(feature = "query")]
pub use query::QueryOptions;
pub use read::{Syntax, TableOptions, input_files};
pub use report::{Blame, Checked, Confidence, Evidence, Finding, Repair, Report, Verdict};
pub use stats::Stage;
pub use term::Term;
pub use threads::{side_by_side, with_threads};
pub use timeline::Selection;
pub use value::written::DateOrder;
