//! The refusals that several parsers share.

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{MAX_NESTING, MAX_TERM_BYTES};

/// Parsers quote the offending text, which may be megabytes long.
const MAX_CAUSE_CHARACTERS: usize = 400;

pub(super) fn syntax_error(cause: &str) -> Error {
    let cause = match cause.char_indices().nth(MAX_CAUSE_CHARACTERS) {
        Some((end, _)) => format!("{}…", &cause[..end]),
        None => cause.to_owned(),
    };
    Error::new(ErrorKind::Syntax, cause)
}

pub(super) fn too_deep() -> Error {
    let cause = format!("nesting is deeper than the limit of {MAX_NESTING} levels");
    Error::new(ErrorKind::Limit, cause)
}

pub(super) fn too_long(what: &str) -> Error {
    let cause = format!("{what} is longer than the limit of {} MiB", MAX_TERM_BYTES >> 20);
    Error::new(ErrorKind::Limit, cause)
}
