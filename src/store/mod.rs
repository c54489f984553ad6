//! The input as relations of interned ids.

pub(crate) mod bundled;
pub(crate) mod detection;
pub(crate) mod ids;
mod input;
mod interest;
mod names;
mod periods;
mod terms;
mod triples;
pub(crate) mod vocabulary;

pub(crate) use input::{Input, Origin};
pub(crate) use names::{Names, Prefixes, years_in_labels};
pub(crate) use periods::{PeriodOf, Periods};
pub(crate) use terms::{Kind, Parts, TermId};
#[cfg(feature = "query")]
pub(crate) use triples::File;
pub(crate) use triples::{LoadSettings, Store, Triple, TripleId};
