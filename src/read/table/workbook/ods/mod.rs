//! Reads ods. `calamine` spells out every repeated row and cell, so their size is added up first.

mod styles;
mod survey;

use std::io::Cursor;

use calamine::{Data, Ods, OdsError, Reader};
use zip::ZipArchive;

use self::styles::Styles;
use super::archive::no_workbook;
use super::cells::Cells;
use super::dates::{Reckoning, is_libreoffice};
use super::room::Room;
use super::{Written, damaged, encrypted};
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
    let about = part("meta.xml").unwrap_or_default();
    let program = about.split("meta:generator>").nth(1).unwrap_or_default();
    let reckoning = Reckoning { is_libreoffice: is_libreoffice(program), ..Reckoning::default() };
    let mut styles = Styles::default();
    for name in ["styles.xml", "content.xml"] {
        if let Ok(part) = zip.by_name(name) {
            styles.add(part)?;
        }
    }
    let surveys = survey::of_sheets(zip.by_name("content.xml").map_err(damaged)?, &styles, room.clone())?;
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
            let text = match value {
                Data::DateTimeIso(stored) => reckoning.iso(stored, survey.shown_at(at)),
                Data::DurationIso(time) => time.replace(['H', 'M'], ":").replace(['P', 'T', 'S'], ""),
                _ => value.to_string(),
            };
            cells.set(at, &text, &mut room)?;
        }
        for (at, error) in &survey.errors {
            cells.set(*at, error, &mut room)?;
        }
        for merge in survey.merges {
            cells.merge(merge, &mut room)?;
        }
        written.push(cells.write(name, &mut text_room)?);
    }
    Ok(written)
}
