//! Where rows of cells come from. What they mean is decided elsewhere.

use super::rows::Row;
use crate::base::error::Error;
use crate::read::Source;
use crate::read::source::cursor::Cursor;

/// How the text of a table is cut into cells. A sheet is such a text too, with typed dates as in XSD.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) separator: u8,
    /// Where in the text the table starts.
    pub(super) offset: u64,
    /// How many headers there are, once that is known.
    pub(super) width: Option<usize>,
}

impl Grid {
    /// Starts a pass.
    pub(super) fn rows(self, source: &Source) -> Result<Rows, Error> {
        Ok(self.rows_at(Cursor::open(source)?))
    }

    pub(super) fn rows_at(self, mut cursor: Cursor) -> Rows {
        cursor.skip_to(self.offset);
        Rows { cursor, grid: self }
    }
}

/// One pass over a table.
pub(super) struct Rows {
    cursor: Cursor,
    grid: Grid,
}

impl Rows {
    /// Reads the next row that is not blank, and tells whether there was one.
    pub(super) fn next(&mut self, row: &mut Row) -> Result<bool, Error> {
        row.read(&mut self.cursor, self.grid.separator, self.grid.width)
    }
}
