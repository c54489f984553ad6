//! Facts that hold for a time: `holds(subject, property, object, interval)`.

mod cite;
mod conflicts;
mod entail;
mod extract;
mod span;
mod sweep;

pub(crate) use conflicts::{FactConflict, find_conflicts, may_conflict};
pub(crate) use entail::{Fact, Holdings};
pub(crate) use span::{Moment, Span, Times};
