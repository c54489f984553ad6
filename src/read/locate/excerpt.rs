//! Cuts the source lines that a report shows.

use std::ops::Range;

use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::read::source::Source;
use crate::read::source::cursor::{Cursor, column_after};
use crate::read::table::workbook::Cell;

/// The most characters of a line that are shown.
const WIDTH: usize = 200;
/// Enough bytes for [`WIDTH`] characters and one that is cut in two.
const REACH: usize = 4 * (WIDTH + 1);

/// A source line with a part to underline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    /// Counted from 1.
    pub(crate) line: u64,
    /// Where the span begins, in characters and counted from 1.
    pub(crate) column: u64,
    /// The line, cut to about 200 characters around the span.
    pub(crate) text: String,
    /// The bytes of `text` to underline, on character boundaries.
    pub(crate) span: Range<usize>,
    /// Where the span is, in a workbook.
    pub(crate) cell: Option<Cell>,
    /// Where the span is in a table of any kind.
    pub(crate) in_table: Option<Box<TableCell>>,
}

/// A cell, or a whole row, as a spreadsheet shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TableCell {
    /// Such as `C4` or `A4:E4`.
    pub(crate) reference: String,
    /// Without its quotes. A whole row has none.
    pub(crate) text: String,
    /// For a whole row under the standard headers: its `start` and its `end`.
    pub(crate) dates: Vec<(&'static str, Self)>,
}

/// What to underline, in offsets into the decoded text.
#[derive(Clone, Copy)]
pub(in crate::read) enum Mark {
    /// An object, and its predicate too if that is near and on the same line.
    Object { predicate: u64, start: u64, end: u64 },
    /// The whole line that holds this offset.
    Line(u64),
}

impl Mark {
    pub(in crate::read) fn anchor(self) -> u64 {
        match self {
            Self::Object { start, .. } | Self::Line(start) => start,
        }
    }
}

/// The excerpt for each mark, in one pass over the text.
pub(in crate::read) fn cut(source: &Source, marks: &[Mark]) -> Result<Vec<Option<Excerpt>>, Error> {
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.order_by_key(|&index| marks[index].anchor());
    let mut excerpts = vec![None; marks.len()];
    let mut cursor = Cursor::open(source)?;
    for index in order {
        let mark = marks[index];
        cursor.skip_to(mark.anchor().saturating_sub(REACH as u64));
        let (offset, line) = (cursor.offset(), (cursor.line(), cursor.column()));
        excerpts[index] = cut_window(cursor.ahead(2 * REACH), offset, line, mark);
    }
    Ok(excerpts)
}

/// Cuts from `window`, which starts at `offset` on a line and after a column, and surrounds the mark.
fn cut_window(
    window: &[u8],
    offset: u64,
    (first_line, first_column): (u64, u64),
    mark: Mark,
) -> Option<Excerpt> {
    let (before, after) = window.split_at_checked(usize::try_from(mark.anchor() - offset).ok()?)?;
    let line = first_line + memchr::memchr_iter(b'\n', before).count() as u64;
    let from = memchr::memrchr(b'\n', before).map_or(0, |index| index + 1);
    let to = before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len());
    // The window may begin or end inside a character.
    let from = from + before[from..].iter().take_while(|&&byte| byte & 0xc0 == 0x80).count();
    let text = window[from..to].utf8_chunks().next()?.valid();
    let anchor = before.len() - from;
    let (before, after) = text.split_at_checked(anchor)?;

    let room_before = WIDTH - after.chars().take(WIDTH / 2).count();
    let (left, _) = before.char_indices().rev().take(room_before).last().unwrap_or_default();
    let shown = &text[left..];
    let shown = shown.char_indices().nth(WIDTH).map_or(shown, |(end, _)| &shown[..end]);
    let anchor = anchor - left;
    let span = match mark {
        Mark::Line(_) => shown.len() - shown.trim_start().len()..shown.trim_end().len(),
        Mark::Object { predicate, start, end } => {
            let back = |distance: u64| anchor.checked_sub(usize::try_from(distance).ok()?);
            let end = (anchor as u64 + (end - start)).min(shown.len() as u64);
            back(start - predicate).unwrap_or(anchor)..end as usize
        }
    };
    shown.get(span.clone())?;
    let column = column_after(&window[..from + left + span.start], first_column) + 1;
    Some(Excerpt { line, cell: None, in_table: None, column, text: shown.to_owned(), span })
}
