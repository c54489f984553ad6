//! The axioms, as crepe programs. Table, shape and rule numbers are those of Robaldo and
//! Batsakis (2026); a rule that the paper lacks is marked "ours".
//!
//! Each program sits behind a plain function. The programs that run on the whole input have
//! no joins, so they can be fed in batches that fit the processor's cache.

pub(crate) mod axioms;
pub(crate) mod chains;
pub(crate) mod endpoints;
pub(crate) mod entailment;
pub(crate) mod expectations;
pub(crate) mod fact_violations;
pub(crate) mod infinity;
pub(crate) mod meaning;
#[cfg(test)]
mod rule_tests;
pub(crate) mod schema;
pub(crate) mod skolem;
pub(crate) mod violations;

type Hasher = rustc_hash::FxBuildHasher;
