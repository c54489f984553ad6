//! What every stage needs, and that knows nothing of time.

pub(crate) mod code;
pub(crate) mod collections;
pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod numerals;
pub(crate) mod sorting;
pub(crate) mod stats;
pub(crate) mod term;
pub(crate) mod threads;
