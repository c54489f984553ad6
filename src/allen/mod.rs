//! Allen's interval algebra, computed from the order of endpoints.

pub(crate) mod clauses;
pub(crate) mod layout;
mod relation;
mod set;

pub use relation::Relation;
pub(crate) use relation::{APART, NOT_EQUAL};
pub use set::AllenSet;
