//! Puts findings into words.

mod case;
pub(super) mod conflict;
pub(super) mod fact_conflict;
pub(super) mod headline;
pub(super) mod help;
mod hints;
pub(crate) mod lengths;
mod limits;
pub(super) mod remark;
pub(super) mod rows;
mod sentence;
pub(super) mod worded;
mod years;
