//! The Turtle family. [`rio`] parses it, and [`parser`] takes over where that refuses.
//!
//! [`scan`] finds a triple again without parsing.

mod feed;
pub(super) mod parser;
pub(super) mod rio;
pub(super) mod scan;
mod terms;
mod tokens;
