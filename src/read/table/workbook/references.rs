//! The cell in which a spreadsheet shows a piece of a table's text, be that a sheet, CSV or TSV.

use super::Cell;
use crate::base::error::Error;
use crate::base::limits::MAX_TERM_BYTES;
use crate::base::sorting::Sorting;
use crate::read::locate::excerpt::{Mark, TableCell};
use crate::read::source::cursor::Cursor;
use crate::read::source::text::Text;
use crate::read::table::Table;
use crate::read::table::grid::Grid;
use crate::read::table::rows::{Header, Row};
use crate::read::{Excerpt, Source};

/// Gives each excerpt of a table the cell that its mark is in.
pub(in crate::read) fn name_cells(
    source: &Source,
    marks: &[Mark],
    excerpts: &mut [Option<Excerpt>],
) -> Result<(), Error> {
    let Some(table) = Table::open(source)? else { return Ok(()) };
    let mut rows = NumberedRows::open(source, table.plan.grid)?;
    let dates = standard_dates(source)?;
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.order_by_key(|&index| marks[index].anchor());
    for index in order {
        let Some(excerpt) = &mut excerpts[index] else { continue };
        rows.move_to(marks[index].anchor())?;
        let cell = rows.cell_at(marks[index], &dates);
        excerpt.cell =
            source.sheet().map(|sheet| Cell { sheet: sheet.clone(), reference: cell.reference.clone() });
        excerpt.in_table = Some(Box::new(cell));
    }
    Ok(())
}

/// One pass over a table that counts its rows as a spreadsheet does.
struct NumberedRows {
    cursor: Cursor,
    grid: Grid,
    row: Row,
    /// The number of `row`, from 1.
    number: u64,
    /// The lines so far that began no row.
    other_lines: u64,
}

impl NumberedRows {
    fn open(source: &Source, grid: Grid) -> Result<Self, Error> {
        let mut cursor = Cursor::open(source)?;
        // Excel does not show a line that declares the separator.
        let head = cursor.ahead(5);
        let is_declared = source.sheet().is_none() && (head.starts_with(b"sep=") || head == b"\"sep=");
        Ok(Self { cursor, grid, row: Row::default(), number: 0, other_lines: is_declared.into() })
    }

    /// Moves forward to the row that holds this offset.
    fn move_to(&mut self, offset: u64) -> Result<(), Error> {
        while self.row.end <= offset {
            // A line without a quote is one row, and need not be split.
            let length = self.cursor.distance_to(|byte| matches!(byte, b'\n' | b'"'), MAX_TERM_BYTES);
            if self.cursor.peek(length) == Some(b'\n') && self.cursor.offset() + (length as u64) < offset {
                self.cursor.advance(length + 1);
                continue;
            }
            if !self.row.read(&mut self.cursor, self.grid.separator, self.grid.width)? {
                break;
            }
            self.number = self.row.line - self.other_lines;
            self.other_lines += self.cursor.line().saturating_sub(self.row.line + 1);
        }
        Ok(())
    }

    /// `dates` are the columns to keep of a whole row.
    fn cell_at(&self, mark: Mark, dates: &[(&'static str, usize)]) -> TableCell {
        let column_at = |offset| self.row.spans.partition_point(|span| (span.end as u64) < offset);
        match mark {
            Mark::Object { start, end, .. } => self.cells(column_at(start), column_at(end)),
            Mark::Line(_) => TableCell {
                reference: self.reference(0, self.row.len().saturating_sub(1)),
                text: String::new(),
                dates: dates.iter().map(|&(name, column)| (name, self.cells(column, column))).collect(),
            },
        }
    }

    fn cells(&self, first: usize, last: usize) -> TableCell {
        let texts: Vec<_> = (first..=last).map(|column| self.row.cell(column)).collect();
        TableCell { reference: self.reference(first, last), text: texts.join(" "), dates: Vec::new() }
    }

    fn reference(&self, first: usize, last: usize) -> String {
        let one = |column| format!("{}{}", letters(column), self.number);
        if first == last { one(first) } else { format!("{}:{}", one(first), one(last)) }
    }
}

/// The columns `start` and `end` of the standard headers, under which a mark is a whole row.
fn standard_dates(source: &Source) -> Result<Vec<(&'static str, usize)>, Error> {
    let Some(header) = Header::find(&Text::head(source)?).filter(Header::is_complete) else {
        return Ok(Vec::new());
    };
    let mut rows = NumberedRows::open(source, Grid { separator: header.separator, offset: 0, width: None })?;
    rows.move_to(header.offset)?;
    Ok(["start", "end"]
        .into_iter()
        .filter_map(|name| Some((name, rows.row.positions(name).next()?)))
        .collect())
}

/// The letters of a column that is counted from 0.
fn letters(column: usize) -> String {
    let (mut number, mut letters) = (column + 1, String::new());
    while number > 0 {
        letters.insert(0, char::from(b'A' + ((number - 1) % 26) as u8));
        number = (number - 1) / 26;
    }
    letters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_have_the_letters_of_a_spreadsheet() {
        assert_eq!([0, 25, 26, 701, 702].map(letters), ["A", "Z", "AA", "ZZ", "AAA"]);
    }
}
