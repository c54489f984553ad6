//! The input as relations of interned ids.

pub(crate) mod bundled;
pub(crate) mod detection;
mod input;
mod interest;
mod names;
mod periods;
mod store;
mod terms;
pub(crate) mod vocabulary;

pub(crate) use input::{Input, Origin};
pub(crate) use names::{Names, Prefixes};
pub(crate) use periods::{PeriodOf, Periods};
#[cfg(feature = "query")]
pub(crate) use store::File;
pub(crate) use store::{Settings, Store, Triple, TripleId};
pub(crate) use terms::{Kind, Parts, TermId};
