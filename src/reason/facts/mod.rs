//! Facts that hold for a time: `holds(subject, property, object, interval)`.

pub(crate) mod aliases;
pub(crate) mod derivation;
pub(crate) mod entail;
mod merge;
pub(crate) mod plain;
mod precedence;
pub(crate) mod sieve;
mod span;
mod survey;
mod sweep;
mod time_keys;

pub(crate) use entail::{Fact, FactBase};
pub(crate) use plain::{Uncleared, uncleared};
pub(crate) use span::{Moment, Span, Times};
pub(crate) use survey::Survey;
