//! Where a triple or a fault stands in its file.
//!
//! An [`excerpt`] is for a report, a [`fault`] for an error, and an [`outline`] for an edit.

pub(super) mod excerpt;
pub(super) mod fault;
pub(crate) mod outline;
