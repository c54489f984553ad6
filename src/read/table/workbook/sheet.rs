//! The names of a sheet and of its cells.

use std::fmt;
use std::sync::Arc;

/// What parts the cells of a sheet in its text.
pub(in crate::read) const SEPARATOR: u8 = b'|';

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sheet {
    /// The workbook's path as it was given.
    pub book: Arc<str>,
    pub name: Arc<str>,
}

/// One cell, or those of a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub sheet: Sheet,
    /// Such as `C4` or `A4:E4`.
    pub reference: String,
}

/// As a formula has it: `Offices!C4`.
impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}!{}", self.sheet.name, self.reference)
    }
}
