//! Where in a workbook a piece of a sheet's text stands.

use std::fmt;
use std::sync::Arc;

use crate::base::error::Error;
use crate::read::locate::excerpt::Mark;
use crate::read::{Excerpt, Source};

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

/// Gives each excerpt the cell that its mark is in, if the source is a sheet.
pub(in crate::read) fn name_cells(
    source: &Source,
    marks: &[Mark],
    excerpts: &mut [Option<Excerpt>],
) -> Result<(), Error> {
    let Some(sheet) = source.sheet() else { return Ok(()) };
    let text = source.bytes()?;
    for (&mark, excerpt) in marks.iter().zip(excerpts) {
        let (Mark::Object { start, .. } | Mark::Line(start)) = mark;
        let (Some(excerpt), Some((before, after))) = (excerpt, text.split_at_checked(start as usize)) else {
            continue;
        };
        let row = excerpt.line;
        let reference = match mark {
            Mark::Object { .. } => format!("{}{row}", last_column(before.rsplit(|&it| it == b'\n').next())),
            Mark::Line(_) => format!("A{row}:{}{row}", last_column(after.split(|&it| it == b'\n').next())),
        };
        excerpt.cell = Some(Cell { sheet: sheet.clone(), reference });
    }
    Ok(())
}

/// The letters of the column that the start of a line ends in.
fn last_column(line: Option<&[u8]>) -> String {
    let unquoted = line.unwrap_or_default().split(|&byte| byte == b'"').step_by(2);
    let mut number = unquoted.flatten().filter(|&&byte| byte == SEPARATOR).count() + 1;
    let mut letters = String::new();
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
        let letters = [0, 25, 26, 701, 702].map(|count| last_column(Some(&vec![SEPARATOR; count])));
        assert_eq!(letters, ["A", "Z", "AA", "ZZ", "AAA"]);
        assert_eq!(last_column(Some(br#""a|""|" | b"#)), "B");
    }
}
