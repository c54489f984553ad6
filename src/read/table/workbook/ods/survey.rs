//! A pass over an ods for its size, and for what `calamine` does not tell of it.

use std::collections::BTreeMap;
use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};

use super::styles::{Styles, attribute, shown_in};
use crate::base::error::Error;
use crate::read::table::workbook::cells::{CELL_BYTES, Merge, Position};
use crate::read::table::workbook::damaged;
use crate::read::table::workbook::room::Room;
use crate::read::table::workbook::shown::Shown;

const DEFAULT_STYLE: &str = "table:default-cell-style-name";
const REPEATED_COLUMNS: &str = "table:number-columns-repeated";

/// What is known of one sheet.
#[derive(Default)]
pub(super) struct Survey {
    pub merges: Vec<Merge>,
    /// The formulas that failed, which are stored as blank or as 0, with what they show.
    pub errors: Vec<(Position, String)>,
    /// The first cell of each repeated date, with what its own style or its row's shows.
    dates: BTreeMap<Position, Option<Shown>>,
    /// What the style of each run of columns shows, by the first of them.
    columns: BTreeMap<u64, Shown>,
    declared_columns: u64,
    /// The rows and columns up to the last cell that holds something.
    height: u64,
    width: u64,
}

impl Survey {
    /// What the date in this cell shows.
    pub(super) fn shown_at(&self, (row, column): Position) -> Shown {
        let own = || {
            let (&(first_row, _), _) = self.dates.range(..=(row, u32::MAX)).next_back()?;
            *self.dates.range(..=(first_row, column)).next_back()?.1
        };
        let of_column = || self.columns.range(..=u64::from(column)).next_back().map(|run| *run.1);
        own().or_else(of_column).unwrap_or_default()
    }
}

/// The cell that is being read.
struct OpenCell {
    repeats: u64,
    bytes: u64,
    is_filled: bool,
    is_error: bool,
    is_date_without_format: bool,
    /// The last text in it, which is what it shows. A comment comes before that.
    text: String,
}

/// A count that an attribute gives, which is one where it is absent.
fn count(tag: &BytesStart<'_>, name: &str) -> Result<u64, Error> {
    attribute(tag, name)?.map_or(Ok(1), |count| count.parse::<u32>().map(u64::from).map_err(damaged))
}

pub(super) fn of_sheets(content: impl Read, styles: &Styles, mut room: Room) -> Result<Vec<Survey>, Error> {
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    xml.config_mut().expand_empty_elements = true;
    let (mut sheets, mut sheet, mut open) = (Vec::new(), Survey::default(), None::<OpenCell>);
    let (mut row, mut row_repeats, mut column, mut last_start) = (0_u64, 1, 0_u64, 0_u64);
    let mut shown_in_row = None;
    let is_cell = |name: &str| matches!(name, "table:table-cell" | "table:covered-table-cell");
    loop {
        buffer.clear();
        let at = (row as u32, column as u32);
        match (xml.read_event_into(&mut buffer).map_err(damaged)?, &mut open) {
            (Event::Eof, _) => return Ok(sheets),
            (Event::Start(tag), None) if tag.name().as_ref() == "table:table-column" => {
                let shown = styles.named_by(&tag, DEFAULT_STYLE)?.unwrap_or_default();
                sheet.columns.insert(sheet.declared_columns, shown);
                sheet.declared_columns += count(&tag, REPEATED_COLUMNS)?;
            }
            (Event::Start(tag), None) if tag.name().as_ref() == "table:table-row" => {
                (row_repeats, column, last_start) = (count(&tag, "table:number-rows-repeated")?, 0, 0);
                shown_in_row = styles.named_by(&tag, DEFAULT_STYLE)?;
            }
            (Event::Start(tag), None) if is_cell(tag.name().as_ref()) => {
                let spanned = count(&tag, "table:number-rows-spanned")?;
                if spanned > 1 {
                    sheet.merges.push(Merge { first: at, last_row: (row + spanned - 1) as u32 });
                }
                let is_date = tag.contains("office:date-value");
                if is_date {
                    sheet.dates.insert(at, styles.named_by(&tag, "table:style-name")?.or(shown_in_row));
                }
                open = Some(OpenCell {
                    repeats: count(&tag, REPEATED_COLUMNS)?,
                    bytes: tag.len() as u64,
                    is_filled: tag.contains("value") || tag.contains("formula"),
                    is_error: tag.contains(r#"calcext:value-type="error""#),
                    is_date_without_format: is_date && !styles.has_date_formats(),
                    text: String::new(),
                });
            }
            (Event::Start(tag), Some(_)) if is_cell(tag.name().as_ref()) => {
                return Err(damaged("a cell holds another table"));
            }
            (Event::Start(tag), Some(cell)) => cell.bytes += count(&tag, "text:c")?,
            (Event::GeneralRef(_), Some(cell)) => cell.bytes += 4,
            (Event::Text(text), Some(cell)) => {
                cell.bytes += text.len() as u64;
                if (cell.is_error || cell.is_date_without_format) && !text.trim().is_empty() {
                    (*text).clone_into(&mut cell.text);
                }
            }
            (Event::End(tag), Some(cell)) if is_cell(tag.name().as_ref()) => {
                if cell.is_error {
                    sheet.errors.push((at, cell.text.clone()));
                } else if cell.is_date_without_format {
                    sheet.dates.insert(at, Some(shown_in(&cell.text)));
                }
                (last_start, column) = (column, column + cell.repeats);
                if cell.is_filled {
                    room.take(cell.bytes.saturating_mul(cell.repeats).saturating_mul(row_repeats.max(1)))?;
                    (sheet.height, sheet.width) = (row + row_repeats, sheet.width.max(column));
                }
                open = None;
            }
            (Event::End(tag), None) if tag.name().as_ref() == "table:table-row" => {
                // Only the blank cells at the very end of a row are not spelt out.
                room.take(last_start.saturating_mul(CELL_BYTES))?;
                row += row_repeats;
            }
            (Event::End(tag), None) if tag.name().as_ref() == "table:table" => {
                room.take(sheet.height.saturating_mul(sheet.width).saturating_mul(CELL_BYTES))?;
                sheets.push(std::mem::take(&mut sheet));
                row = 0;
            }
            _ => {}
        }
    }
}
