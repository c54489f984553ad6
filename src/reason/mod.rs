//! Decides whether statements can all hold, and what follows if they can.

pub(crate) mod consistency;
mod context;
pub(crate) mod expectations;
pub(crate) mod facts;
pub(crate) mod inference;
pub(crate) mod network;
pub(crate) mod solver;

pub(crate) use context::Context;
