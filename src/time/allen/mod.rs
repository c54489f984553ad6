//! Allen's interval algebra, computed from the order of endpoints.

pub(crate) mod clauses;
mod definition;
pub(crate) mod layout;
mod relation;
mod set;
#[path = "../../../datalog/table4.rs"]
pub(crate) mod table4;

pub(crate) use definition::{APART, NOT_EQUAL};
pub use relation::Relation;
pub use set::AllenSet;
