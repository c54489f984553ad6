//! Limits on input, all well above real use. Past one, the result is an
//! [`ErrorKind::Limit`](crate::ErrorKind::Limit), quickly and in bounded memory.

/// Levels of brackets, quoted triples, JSON containers or XML elements. It is also the most terms
/// of one JSON-LD context that other terms may be defined by, since such definitions nest.
pub(crate) const MAX_NESTING: usize = 128;

/// Bytes in one term, table row, XML tag or XML text. In Turtle it bounds all the text between one
/// triple and the next.
pub(crate) const MAX_TERM_BYTES: usize = 16 << 20;

/// Triples, or table rows, in one file.
pub(crate) const MAX_TRIPLES: u32 = u32::MAX;

/// Bytes taken from a pipe or a reader, which are kept in a temporary file.
pub(crate) const MAX_SPOOLED_BYTES: u64 = 32 << 30;

/// How many times its own size compressed data, or XML with entities, may grow to.
pub(crate) const MAX_EXPANSION_RATIO: u64 = 200;

/// Bytes of expansion that are allowed on top of [`MAX_EXPANSION_RATIO`].
pub(crate) const FREE_EXPANSION_BYTES: u64 = 32 << 20;

/// Bytes that a zstd frame may refer back over. The `zstd` command has the same default.
pub(crate) const MAX_ZSTD_WINDOW_BYTES: u64 = 128 << 20;

/// Bytes that one XML entity expands to.
pub(crate) const MAX_ENTITY_BYTES: usize = 64 << 10;
