//! Limits on queries. Within them, nothing outgrows the stack that a query runs on.

use super::QueryFault;

/// Bytes of query text.
pub(super) const MAX_BYTES: usize = 64 << 10;

/// Levels of brackets, and in TOQL of `NOT` too.
pub(super) const MAX_DEPTH: usize = 32;

/// Levels of the constructs that the SPARQL parser reads twice, each of which doubles its time.
pub(super) const MAX_REREAD_DEPTH: usize = 8;

/// Opening brackets, wherever they stand. Only a parser can tell `<'>` the IRI from `<` and a
/// string, so this bounds the depth even of text that is split into the wrong tokens.
pub(super) const MAX_BRACKETS: usize = 2000;

/// Patterns and operators. A chain of them is a tree as deep as it is long.
pub(super) const MAX_PARTS: usize = 500;

/// The same, in the copies that ask the other mode. Each level of nesting doubles them.
pub(super) const MAX_COPIED_PARTS: usize = 10_000;

/// Triple patterns and paths. The time to order their joins grows with the cube of their number, or faster.
pub(super) const MAX_TRIPLE_PATTERNS: usize = 100;

/// Rows held at once.
pub(super) const MAX_ROWS: usize = 5_000_000;

/// Class memberships that follow from the schema.
pub(super) const MAX_MEMBERSHIPS: usize = 50_000_000;

/// Address space only: pages that a query does not reach cost no memory.
pub(super) const STACK_BYTES: usize = 256 << 20;

pub(super) fn check_length(text: &str) -> Result<(), QueryFault> {
    if text.len() > MAX_BYTES {
        return Err(QueryFault::past_limit(MAX_BYTES >> 10, "KiB of text"));
    }
    match text.match_indices(['(', '[', '{']).nth(MAX_BRACKETS) {
        Some((at, _)) => Err(QueryFault::past_limit(MAX_BRACKETS, "opening brackets").at(at..at + 1)),
        None => Ok(()),
    }
}
