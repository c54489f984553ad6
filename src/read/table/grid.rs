//! Where rows of cells come from. What they mean is decided elsewhere.

use super::rows::Row;
use crate::base::error::Error;
use crate::read::Source;
use crate::read::source::cursor::Cursor;

/// How many rows, and how much of their text, columns are judged by.
const SAMPLE_ROWS: usize = 300;
const SAMPLE_BYTES: usize = 1 << 20;

/// Rows of text that can be read many times. A cell that is typed as a date is written as in XSD.
pub(super) trait Grid {
    /// Starts a pass.
    fn rows(&self) -> Result<impl Rows, Error>;

    /// The name of the whole, as notes give it.
    fn name(&self) -> &str;

    /// What [`Row::line`] counts.
    fn row_word(&self) -> &'static str {
        if self.is_sheet() { "row" } else { "line" }
    }

    /// Whether findings name its cells, and not its lines.
    fn is_sheet(&self) -> bool;

    /// Whether quotes keep a separator within a cell.
    fn can_quote_separator(&self) -> bool;

    /// The first rows.
    fn sample(&self) -> Result<Vec<Row>, Error> {
        let (mut rows, mut row, mut sample, mut bytes) = (self.rows()?, Row::default(), Vec::new(), 0);
        while sample.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES && rows.next(&mut row)? {
            bytes += row.cells().map(|cell| cell.len() + 1).sum::<usize>();
            sample.push(row.clone());
        }
        Ok(sample)
    }
}

/// One pass over a [`Grid`].
pub(super) trait Rows {
    /// Reads the next row that is not blank, and tells whether there was one.
    fn next(&mut self, row: &mut Row) -> Result<bool, Error>;
}

/// CSV or TSV, from `offset` in the text on.
pub(super) struct Delimited<'a> {
    pub(super) source: &'a Source,
    pub(super) separator: u8,
    pub(super) offset: u64,
}

struct DelimitedRows {
    cursor: Cursor,
    separator: u8,
}

impl Delimited<'_> {
    pub(super) fn rows_at(&self, mut cursor: Cursor) -> impl Rows + use<> {
        cursor.skip_to(self.offset);
        DelimitedRows { cursor, separator: self.separator }
    }
}

impl Grid for Delimited<'_> {
    fn rows(&self) -> Result<impl Rows, Error> {
        Ok(self.rows_at(Cursor::open(self.source)?))
    }

    fn name(&self) -> &str {
        self.source.name()
    }

    fn is_sheet(&self) -> bool {
        self.source.sheet().is_some()
    }

    fn can_quote_separator(&self) -> bool {
        self.separator != b'\t'
    }
}

impl Rows for DelimitedRows {
    fn next(&mut self, row: &mut Row) -> Result<bool, Error> {
        row.read(&mut self.cursor, self.separator)
    }
}
