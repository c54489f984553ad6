//! Reads xlsx cell by cell, so that the range that a sheet claims costs nothing.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::Written;
use super::archive::{Room, damaged};
use super::cells::{Cells, as_shown};
use crate::base::error::Error;
use crate::time::value::calendar::Date;

const MILLISECONDS_A_DAY: i64 = 86_400_000;
/// Past the year 9999, in days.
const LATEST_SERIAL: f64 = 3e6;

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
    let (mut written, mut text_room) = (Vec::new(), room.clone());
    for sheet in book.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && is_wanted(&sheet.name) {
            written.push(cells(&mut book, &sheet.name, &mut room)?.write(sheet.name, &mut text_room)?);
        }
    }
    Ok(written)
}

fn cells(book: &mut Xlsx<FewPasses<'_>>, sheet: &str, room: &mut Room) -> Result<Cells, Error> {
    let (is_1904, mut cells, mut has_empty) = (book.has_1904_epoch(), Cells::default(), false);
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let shown: Vec<_> =
        formats.map(|it| it.map(|format| Shown::by(&format.format_code)).unwrap_or_default()).collect();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let text = match cell.get_value() {
            DataRef::Empty => {
                has_empty = true;
                continue;
            }
            DataRef::DateTime(it) if it.is_duration() => {
                clock((it.as_f64() * MILLISECONDS_A_DAY as f64).round() as i64)
            }
            DataRef::DateTime(it) => {
                moment(it.as_f64(), is_1904, shown.get(style).copied().unwrap_or_default())
            }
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
        cells.merge(range.start, range.end.0, room)?;
    }
    Ok(cells)
}

/// Which parts of a moment a number format shows.
#[derive(Clone, Copy, Default)]
struct Shown {
    year: bool,
    month: bool,
    day: bool,
    time: bool,
}

impl Shown {
    fn by(format: &str) -> Self {
        let unquoted: String = format.split('"').step_by(2).collect();
        let letters = unquoted.split(['[', ']']).step_by(2).collect::<String>().to_ascii_lowercase();
        let has = |letter| letters.contains(letter);
        Self { year: has('y'), month: has('m'), day: has('d'), time: has('h') || has('s') }
    }
}

/// A count of days from the workbook's epoch, as XSD writes it.
fn moment(serial: f64, is_1904: bool, shown: Shown) -> String {
    if !(-LATEST_SERIAL..LATEST_SERIAL).contains(&serial) {
        return format!("day {serial} of the workbook");
    }
    let milliseconds = (serial * MILLISECONDS_A_DAY as f64).round() as i64;
    let (days, time) =
        (milliseconds.div_euclid(MILLISECONDS_A_DAY), milliseconds.rem_euclid(MILLISECONDS_A_DAY));
    let (year, month, day) = match days {
        0 if !is_1904 || !(shown.year || shown.day) => return clock(time),
        _ if is_1904 => (1904, 1, 1),
        // Excel takes 1900 for a leap year.
        1..60 => (1899, 12, 31),
        60 => return "1900-02-29".into(),
        _ => (1899, 12, 30),
    };
    let Date { year, month, day } = Date::from_days(Date { year, month, day }.days() + days);
    let date = format!("{}{:04}-{month:02}-{day:02}", if year < 0 { "-" } else { "" }, year.abs());
    if shown.time || time > 0 {
        format!("{date}T{}", clock(time))
    } else if shown.year && !shown.day {
        as_shown(&date, 1 + usize::from(shown.month)).to_owned()
    } else {
        date
    }
}

fn clock(milliseconds: i64) -> String {
    let (seconds, fraction) = (milliseconds / 1000, milliseconds % 1000);
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if fraction == 0 { clock } else { format!("{clock}.{fraction:03}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_serial_is_read_from_its_epoch_as_it_shows() {
        for (serial, is_1904, format, expected) in [
            (43831.0, false, "mm-dd-yy", "2020-01-01"),
            (42369.0, true, "mm-dd-yy", "2020-01-01"),
            (0.0, true, "mm-dd-yy", "1904-01-01"),
            (59.0, false, "mm-dd-yy", "1900-02-28"),
            (61.0, false, "mm-dd-yy", "1900-03-01"),
            (-36522.0, false, "mm-dd-yy", "1800-01-01"),
            (43831.0, false, "[$-de-DE]mmm-yy", "2020-01"),
            (43831.0, false, "yyyy\" AD\"", "2020"),
            (43832.0, false, "mmm-yy", "2020-01-02"),
            (43831.0, false, "m/d/yy h:mm", "2020-01-01T00:00:00"),
            (43831.395833333, false, "mm-dd-yy", "2020-01-01T09:30:00"),
            (0.75, true, "h:mm", "18:00:00"),
        ] {
            assert_eq!(moment(serial, is_1904, Shown::by(format)), expected);
        }
    }
}
