//! The Turtle family. [`rio`] parses it, and [`parser`] takes over where that refuses.

mod feed;
pub(super) mod parser;
pub(super) mod rio;
pub(super) mod scan;
mod terms;
pub(super) mod tokens;
