//! What follows from a consistent model: relations between entities, and when each can be.

mod cases;
mod direct;
mod engine;
mod followers;
mod judge;
mod lengths;
mod pair;
mod relations;
mod windows;

pub(crate) use engine::{Engine, Key, Known, Scratch, undecided};
pub(crate) use pair::Pair;
pub(crate) use relations::{Request, entailed_relations};
pub(crate) use windows::Extreme;
