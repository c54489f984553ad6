//! The records of one sheet of an xls.

use super::globals::Globals;
use super::records::Record;
use super::{BEGINNING, END};
use crate::base::error::Error;
use crate::read::table::workbook::cells::{Cells, Merge, Position};
use crate::read::table::workbook::damaged;
use crate::read::table::workbook::room::Room;

const FORMULA: u16 = 0x6;
const SHORT_NUMBERS: u16 = 0xbd;
const RICH_TEXT: u16 = 0xd6;
const MERGES: u16 = 0xe5;
const SHARED_TEXT: u16 = 0xfd;
const NUMBER: u16 = 0x203;
const TEXT: u16 = 0x204;
const TRUTH_OR_ERROR: u16 = 0x205;
const TEXT_OF_FORMULA: u16 = 0x207;
const SHORT_NUMBER: u16 = 0x27e;

/// Takes a sheet off the stream.
pub(super) fn read(stream: &mut &[u8], globals: &Globals, room: &mut Room) -> Result<Cells, Error> {
    if Record::take(stream)?.kind != BEGINNING {
        return Err(damaged("a sheet is not where it is said to be"));
    }
    let (mut cells, mut merges, mut last_cell, mut depth) = (Cells::default(), Vec::new(), (0, 0), 1);
    while depth > 0 {
        let mut record = Record::take(stream)?;
        match record.kind {
            BEGINNING => depth += 1,
            END => depth -= 1,
            // A chart within the sheet has cells of its own.
            _ if depth > 1 => {}
            FORMULA | RICH_TEXT | SHARED_TEXT | NUMBER | TEXT | TRUTH_OR_ERROR | SHORT_NUMBER => {
                last_cell = position(&mut record)?;
                cells.set(last_cell, &value(&mut record, globals)?, room)?;
            }
            TEXT_OF_FORMULA => cells.set(last_cell, &record.string(globals.strings)?, room)?,
            SHORT_NUMBERS => {
                let (row, first) = position(&mut record)?;
                // Each has a style and a number, and the last column follows them.
                for column in (first..).take(record.left() / 6) {
                    cells.set((row, column), &value(&mut record, globals)?, room)?;
                }
            }
            MERGES => {
                for _ in 0..record.u16()? {
                    let [row, last_row, column, _] = [(); 4].map(|()| record.u16().map(u32::from));
                    merges.push(Merge { first: (row?, column?), last_row: last_row? });
                }
            }
            _ => {}
        }
    }
    merges.into_iter().try_for_each(|merge| cells.merge(merge, room))?;
    Ok(cells)
}

fn position(record: &mut Record<'_>) -> Result<Position, Error> {
    Ok((record.u16()?.into(), record.u16()?.into()))
}

/// The text of the cell whose position has just been read.
fn value(record: &mut Record<'_>, globals: &Globals) -> Result<String, Error> {
    let style = record.u16()?;
    Ok(match record.kind {
        TEXT | RICH_TEXT => record.string(globals.strings)?,
        SHARED_TEXT => {
            let text = globals.shared_strings.get(record.u32()? as usize);
            text.ok_or_else(|| damaged("the text of a cell is missing"))?.clone()
        }
        SHORT_NUMBER | SHORT_NUMBERS => globals.number(record.short_number()?, style),
        TRUTH_OR_ERROR => match record.bytes()? {
            [truth, 0] => (truth != 0).to_string(),
            [code, _] => error(code).into(),
        },
        kind => match (kind, record.bytes::<8>()?) {
            (FORMULA, [1, _, truth, .., 0xff, 0xff]) => (truth != 0).to_string(),
            (FORMULA, [2, _, code, .., 0xff, 0xff]) => error(code).into(),
            // Text, which has a record of its own unless it is empty.
            (FORMULA, [.., 0xff, 0xff]) => String::new(),
            (_, number) => globals.number(f64::from_le_bytes(number), style),
        },
    })
}

fn error(code: u8) -> &'static str {
    match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        0x2a => "#N/A",
        _ => "#VALUE!",
    }
}
