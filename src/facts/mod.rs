//! Facts that hold for a time: `holds(subject, property, object, interval)`.

mod cells;
mod cite;
mod conflicts;
mod declared;
mod derivation;
mod entail;
mod extract;
mod merge;
mod plain;
mod precedence;
mod sieve;
mod span;
mod subsets;
mod survey;
mod sweep;
mod things;
mod wanted;

pub(crate) use conflicts::{
    FactConflict, conflicts_among, find_conflicts, has_conflict, may_conflict, surroundings,
};
pub(crate) use entail::{Fact, Holdings};
pub(crate) use plain::{Uncleared, uncleared};
pub(crate) use span::{Moment, Span, Times};
pub(crate) use survey::Survey;
pub(crate) use wanted::add_wanted_conflicts;
