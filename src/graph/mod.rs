//! The input as relations of interned ids.

mod batch;
pub(crate) mod bundled;
mod interest;
mod names;
mod store;
mod terms;
pub(crate) mod vocabulary;

pub(crate) use names::{Names, Prefixes};
pub(crate) use store::{Input, Store, Triple, TripleId};
pub(crate) use terms::{Kind, Parts, TermId};
