//! Reads ods. `calamine` spells out every repeated row and cell, so their size is added up first.

use std::io::{BufReader, Cursor};

use calamine::{Data, Ods, OdsError, Reader};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::archive::{Room, damaged, no_workbook};
use super::cells::{CELL_BYTES, Cells, Position, as_shown};
use super::{Written, encrypted};
use crate::base::error::Error;

pub(super) fn read(
    bytes: &[u8],
    mut room: Room,
    mut is_wanted: impl FnMut(&str) -> bool,
) -> Result<Vec<Written>, Error> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut part = |name| std::io::read_to_string(zip.by_name(name).map_err(damaged)?).map_err(damaged);
    if !part("mimetype")?.starts_with("application/vnd.oasis.opendocument.spreadsheet") {
        return Err(no_workbook());
    } else if part("META-INF/manifest.xml")?.contains(":encryption-data") {
        return Err(encrypted());
    }
    let surveys = survey(zip.by_name("content.xml").map_err(damaged)?, room.clone())?;
    let mut book = Ods::new(Cursor::new(bytes)).map_err(|error: OdsError| damaged(error))?;
    let (mut written, mut text_room) = (Vec::new(), room.clone());
    for (name, survey) in book.sheet_names().into_iter().zip(surveys) {
        if !is_wanted(&name) {
            continue;
        }
        let (range, mut cells) = (book.worksheet_range(&name).map_err(damaged)?, Cells::default());
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            let text = match (value, survey.short_dates.get(&at)) {
                (Data::DateTimeIso(date), Some(&fields)) => as_shown(date, fields).to_owned(),
                (Data::DurationIso(time), _) => time.replace(['H', 'M'], ":").replace(['P', 'T', 'S'], ""),
                _ => value.to_string(),
            };
            cells.set(at, &text, &mut room)?;
        }
        for (first, last_row) in survey.merges {
            cells.merge(first, last_row, &mut room)?;
        }
        written.push(cells.write(name, &mut text_room)?);
    }
    Ok(written)
}

/// What `calamine` does not tell of a sheet.
#[derive(Default)]
struct Survey {
    /// The first cell and the last row of each.
    merges: Vec<(Position, u32)>,
    /// The dates that show fewer than three fields, and how many.
    short_dates: FxHashMap<Position, usize>,
    /// The rows and columns up to the last cell that holds something.
    height: u64,
    width: u64,
}

/// The cell that is being read.
struct OpenCell {
    repeats: u64,
    bytes: u64,
    is_filled: bool,
    /// The text of a date.
    shown: Option<String>,
}

/// A count that an attribute gives, which is one where it is absent.
fn count(tag: &BytesStart<'_>, attribute: &str) -> Result<u64, Error> {
    let Some(attribute) = tag.try_get_attribute(attribute).map_err(damaged)? else { return Ok(1) };
    attribute.value.parse::<u32>().map(u64::from).map_err(damaged)
}

fn survey(content: impl std::io::Read, mut room: Room) -> Result<Vec<Survey>, Error> {
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    xml.config_mut().expand_empty_elements = true;
    let (mut sheets, mut sheet, mut open) = (Vec::new(), Survey::default(), None::<OpenCell>);
    let (mut row, mut row_repeats, mut column, mut last_start) = (0_u64, 1, 0_u64, 0_u64);
    let is_cell = |name: &str| matches!(name, "table:table-cell" | "table:covered-table-cell");
    loop {
        buffer.clear();
        let at = (row as u32, column as u32);
        match (xml.read_event_into(&mut buffer).map_err(damaged)?, &mut open) {
            (Event::Eof, _) => return Ok(sheets),
            (Event::Start(tag), None) if tag.name().as_ref() == "table:table-row" => {
                (row_repeats, column, last_start) = (count(&tag, "table:number-rows-repeated")?, 0, 0);
            }
            (Event::Start(tag), None) if is_cell(tag.name().as_ref()) => {
                let spanned = count(&tag, "table:number-rows-spanned")?;
                if spanned > 1 {
                    sheet.merges.push((at, (row + spanned - 1) as u32));
                }
                open = Some(OpenCell {
                    repeats: count(&tag, "table:number-columns-repeated")?,
                    bytes: tag.len() as u64,
                    is_filled: tag.contains("value") || tag.contains("formula"),
                    shown: tag.contains("office:date-value").then(String::new),
                });
            }
            (Event::Start(tag), Some(_)) if is_cell(tag.name().as_ref()) => {
                return Err(damaged("a cell holds another table"));
            }
            (Event::Start(tag), Some(cell)) => cell.bytes += count(&tag, "text:c")?,
            (Event::GeneralRef(_), Some(cell)) => cell.bytes += 4,
            (Event::Text(text), Some(cell)) => {
                cell.bytes += text.len() as u64;
                cell.shown.iter_mut().for_each(|shown| shown.extend([&*text, " "]));
            }
            (Event::End(tag), Some(cell)) if is_cell(tag.name().as_ref()) => {
                let words = cell.shown.iter().flat_map(|shown| shown.split(|c: char| !c.is_alphanumeric()));
                // `20200301` is a whole date.
                let fields = words
                    .map(|word| {
                        if word.parse::<u32>().is_ok() && word.len() > 4 {
                            3
                        } else {
                            usize::from(!word.is_empty())
                        }
                    })
                    .sum();
                if matches!(fields, 1 | 2) {
                    sheet.short_dates.insert(at, fields);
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
