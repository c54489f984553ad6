//! Where a triple or a fault stands in its file.

pub(crate) mod excerpt;
pub(crate) mod fault;
pub(crate) mod outline;
