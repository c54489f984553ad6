//! Reads xlsx cell by cell, so that the range that a sheet claims costs nothing.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use calamine::{DataRef, NumberFormat, Reader, SheetType, Xlsx};

use super::cells::{Cells, Merge};
use super::dates::{Reckoning, is_libreoffice};
use super::room::Room;
use super::shown::Shown;
use super::{Written, damaged};
use crate::base::error::Error;

/// Each sheet is passed over three times. Many more passes mean that many sheets name one part.
struct FewPasses<'a> {
    bytes: Cursor<&'a [u8]>,
    left: usize,
}

impl Read for FewPasses<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.left =
            self.left.checked_sub(count).ok_or_else(|| io::Error::other("its sheets share a part"))?;
        Ok(count)
    }
}

impl Seek for FewPasses<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

pub(super) fn read(
    bytes: &[u8],
    mut room: Room,
    mut is_wanted: impl FnMut(&str) -> bool,
) -> Result<Vec<Written>, Error> {
    let passes = FewPasses { bytes: Cursor::new(bytes), left: 8 * bytes.len() + (64 << 10) };
    let mut book = Xlsx::new(passes).map_err(damaged)?;
    let program = book.workbook_properties().ok().and_then(|it| it.application).unwrap_or_default();
    let reckoning = Reckoning { is_1904: book.has_1904_epoch(), is_libreoffice: is_libreoffice(&program) };
    let (mut written, mut text_room) = (Vec::new(), room.clone());
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && is_wanted(&sheet.name) {
            let cells = cells(&mut book, &sheet.name, reckoning, &mut room)?;
            written.push(cells.write(sheet.name, &mut text_room)?);
        }
    }
    Ok(written)
}

fn cells(
    book: &mut Xlsx<FewPasses<'_>>,
    sheet: &str,
    reckoning: Reckoning,
    room: &mut Room,
) -> Result<Cells, Error> {
    let (mut cells, mut has_empty) = (Cells::default(), false);
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let by_style: Vec<_> =
        reader.styles().iter().map(|style| shown_by(style.number_format.as_ref()?)).collect();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let shown = by_style.get(style).copied().flatten().unwrap_or_default();
        let text = match cell.get_value() {
            DataRef::Empty => {
                has_empty = true;
                continue;
            }
            DataRef::DateTime(it) => reckoning.serial(it.as_f64(), shown),
            DataRef::DateTimeIso(stored) => reckoning.iso(stored, shown),
            other => calamine::Data::from(other.clone()).to_string(),
        };
        cells.set(cell.get_position(), &text, room)?;
    }
    drop(reader);
    if has_empty {
        // A formula that was never worked out must not pass for an unknown date.
        let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                cells.set(cell.pos, "=formula without a stored value", room)?;
            }
        }
    }
    for range in book.merge_cells_by_sheet_name(sheet).map_err(damaged)? {
        cells.merge(Merge { first: range.start, last_row: range.end.0 }, room)?;
    }
    Ok(cells)
}

fn shown_by(format: &NumberFormat) -> Option<Shown> {
    Shown::by_code(&format.format_code).or_else(|| Shown::built_in(format.format_id?))
}
