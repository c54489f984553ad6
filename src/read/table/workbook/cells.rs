//! Gathers the cells of a sheet, and writes them as a table.

use std::collections::BTreeMap;

use super::room::Room;
use super::{SEPARATOR, Written};
use crate::base::error::Error;
use crate::read::table::MOST_COLUMNS;

/// What a cell counts for, beside its text.
pub(super) const CELL_BYTES: u64 = 16;

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

/// Cells that are merged into the first of them.
pub(super) struct Merge {
    pub first: Position,
    pub last_row: u32,
}

/// The cells that are not blank.
#[derive(Default)]
pub(super) struct Cells {
    rows: BTreeMap<u32, Vec<(u32, Box<str>)>>,
    is_cut: bool,
}

impl Cells {
    pub(super) fn set(&mut self, (row, column): Position, text: &str, room: &mut Room) -> Result<(), Error> {
        room.take(CELL_BYTES + text.len() as u64)?;
        match text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}') {
            "" => {}
            _ if column as usize >= MOST_COLUMNS => self.is_cut = true,
            text => {
                let cells = self.rows.entry(row).or_default();
                match cells.binary_search_by_key(&column, |cell| cell.0) {
                    Ok(at) => cells[at].1 = text.into(),
                    Err(at) => cells.insert(at, (column, text.into())),
                }
            }
        }
        Ok(())
    }

    /// A cell that is merged downwards holds for each of its rows that has anything else.
    pub(super) fn merge(
        &mut self,
        Merge { first: (row, column), last_row }: Merge,
        room: &mut Room,
    ) -> Result<(), Error> {
        let first = self.rows.get(&row).and_then(|cells| cells.iter().find(|cell| cell.0 == column));
        let Some((_, text)) = first.cloned() else { return Ok(()) };
        let covered: Vec<_> = self.rows.range(row..=last_row.max(row)).skip(1).map(|it| *it.0).collect();
        covered.into_iter().try_for_each(|row| self.set((row, column), &text, room))
    }

    /// Row 4 is line 4, and all rows that are not blank have the same number of cells.
    pub(super) fn write(self, name: String, room: &mut Room) -> Result<Written, Error> {
        let last_column = self.rows.values().filter_map(|cells| cells.last()).map(|cell| cell.0).max();
        let (separator, mut text, mut next_row) = (char::from(SEPARATOR), String::new(), 0);
        for (row, cells) in self.rows {
            let blank_rows = u64::from(row) - next_row;
            room.take(blank_rows)?;
            text.push_str(&"\n".repeat(blank_rows as usize));
            next_row = u64::from(row) + 1;
            let (start, mut cells) = (text.len(), cells.into_iter().peekable());
            for column in 0..=last_column.unwrap_or(0) {
                if column > 0 {
                    text.push(separator);
                }
                let Some((_, cell)) = cells.next_if(|cell| cell.0 == column) else { continue };
                let cell = cell.replace("\r\n", " ").replace(char::is_control, " ");
                if cell.contains([separator, '"']) {
                    text.push_str(&format!("\"{}\"", cell.replace('"', "\"\"")));
                } else {
                    text.push_str(&cell);
                }
            }
            text.push('\n');
            room.take((text.len() - start) as u64)?;
        }
        Ok(Written { name, text, is_cut: self.is_cut })
    }
}
