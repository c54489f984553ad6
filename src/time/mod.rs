//! Time itself: dates, durations and Allen's relations.

pub(crate) mod allen;
pub(crate) mod value;
