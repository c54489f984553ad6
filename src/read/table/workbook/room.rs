//! How far a workbook may grow as it is read.

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::FREE_EXPANSION_BYTES;

/// The bytes that one form of the workbook may still take: unpacked, as cells, or as text.
#[derive(Clone)]
pub(super) struct Room {
    left: u64,
    ratio: u64,
}

impl Room {
    /// For a file that may grow to `ratio` times its size.
    pub(super) fn new(file: &[u8], ratio: u64) -> Self {
        Self { left: FREE_EXPANSION_BYTES + file.len() as u64 * ratio, ratio }
    }

    pub(super) fn left(&self) -> u64 {
        self.left
    }

    pub(super) fn take(&mut self, bytes: u64) -> Result<(), Error> {
        self.left = self.left.checked_sub(bytes).ok_or_else(|| {
            let cause = format!(
                "the workbook expands more than {} times; if that is expected, save the sheet as CSV",
                self.ratio
            );
            Error::new(ErrorKind::Limit, cause)
        })?;
        Ok(())
    }
}
