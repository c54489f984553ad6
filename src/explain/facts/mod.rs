//! The conflicts between facts, with their evidence.

mod cite;
mod conflicts;
mod subsets;
mod wanted;

pub(crate) use conflicts::{
    FactConflict, conflicts_among, find_conflicts, has_conflict, may_conflict, surroundings,
};
pub(crate) use wanted::add_wanted_conflicts;
