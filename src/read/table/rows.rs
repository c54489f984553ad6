//! Splits CSV and TSV into rows of cells, and finds the header.
//!
//! Unlike in RFC 4180, a quote opens a quoted cell only if the cell also closes properly. Real
//! tables hold names such as `"Heroes"_(song)` and stray quotes, which must not swallow later rows.

use crate::base::error::Error;
use crate::base::limits::MAX_TERM_BYTES;
use crate::read::guard::too_long;
use crate::read::locate::outline::ByteRange;
use crate::read::source::cursor::Cursor;

/// The standard columns, which leave nothing to guess.
pub(super) const COLUMNS: [&str; 5] = ["subject", "predicate", "object", "start", "end"];

/// The separators that a text may have, first any that it declares.
pub(super) fn separators(head: &str) -> impl Iterator<Item = u8> {
    let declared = head.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    declared.filter(|byte| byte.is_ascii() && *byte != b'\n').into_iter().chain(*b",\t;|")
}

/// The line that names the standard columns.
pub(super) struct Header {
    /// Where in the text the line starts.
    pub(super) offset: u64,
    pub(super) separator: u8,
    known_columns: usize,
    /// Whether Turtle would take the line for a comment.
    is_comment: bool,
}

impl Header {
    /// The first of the lines that name the most columns, with the separator that shows them.
    pub(super) fn find(head: &str) -> Option<Self> {
        let mut best: Option<Self> = None;
        let mut offset = 0;
        for line in head.split_inclusive('\n').take(100) {
            for separator in separators(head) {
                let names = |column: &&&str| {
                    let mut cells = line.split(char::from(separator));
                    cells.any(|cell| cell.trim().trim_matches('"').trim().eq_ignore_ascii_case(column))
                };
                let known_columns = COLUMNS.iter().filter(names).count();
                if known_columns > best.as_ref().map_or(0, |it| it.known_columns) {
                    let is_comment = line.starts_with('#');
                    best = Some(Self { offset, separator, known_columns, is_comment });
                }
            }
            offset += line.len() as u64;
        }
        best
    }

    pub(super) fn is_complete(&self) -> bool {
        self.known_columns == COLUMNS.len()
    }

    /// Whether this shows a file to be a table, whatever its ending.
    pub(super) fn is_likely(&self) -> bool {
        self.known_columns >= 3 && !self.is_comment
    }
}

/// One row; its buffers are reused for the next.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) offset: u64,
    /// Where in the text the next line starts.
    pub(super) end: u64,
    pub(super) line: u64,
    text: String,
    cell_ends: Vec<usize>,
    /// Where each cell stands in the file's text.
    pub(super) spans: Vec<ByteRange>,
    /// Whether the text has ended within a quote, in this row or an earlier one.
    pub(super) has_open_quote: bool,
}

impl Row {
    /// The header of a table that has none.
    pub(super) fn blank(width: usize, line: u64) -> Self {
        Self { cell_ends: vec![0; width], line, ..Self::default() }
    }

    /// A copy without the places of its cells.
    pub(super) fn text_only(&self) -> Self {
        Self {
            line: self.line,
            text: self.text.clone(),
            cell_ends: self.cell_ends.clone(),
            ..Self::default()
        }
    }

    /// The bytes that its cells take.
    pub(super) fn size(&self) -> usize {
        self.text.len() + self.len()
    }

    /// Reads the next row that is not blank, and tells whether there was one.
    /// Rows have `width` cells as a rule. Without that, this one is taken to be as wide as the last.
    pub(super) fn read(
        &mut self,
        cursor: &mut Cursor,
        separator: u8,
        width: Option<usize>,
    ) -> Result<bool, Error> {
        let width = width.unwrap_or(self.len());
        while cursor.peek(0).is_some() {
            (self.offset, self.line) = (cursor.offset(), cursor.line());
            self.text.clear();
            self.cell_ends.clear();
            self.spans.clear();
            loop {
                self.read_cell(cursor, separator, width);
                if cursor.offset() - self.offset > MAX_TERM_BYTES as u64 {
                    return Err(too_long("a row").at_line(self.line));
                }
                let has_more = cursor.peek(0) == Some(separator);
                cursor.advance(1);
                if !has_more {
                    break;
                }
            }
            cursor.check()?;
            self.end = cursor.offset();
            if !self.text.is_empty() {
                return Ok(true);
            }
        }
        cursor.check().map(|()| false)
    }

    /// The trimmed text of a cell, which is empty past the end of a short row.
    pub(super) fn cell(&self, index: usize) -> &str {
        let Some(&end) = self.cell_ends.get(index) else {
            return "";
        };
        &self.text[index.checked_sub(1).map_or(0, |previous| self.cell_ends[previous])..end]
    }

    pub(super) fn len(&self) -> usize {
        self.cell_ends.len()
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.cell(index))
    }

    /// The cells that are not empty, with their indices.
    pub(super) fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells().enumerate().filter(|(_, cell)| !cell.is_empty())
    }

    /// The indices of the cells that hold `name`, in any letter case.
    pub(super) fn positions(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.cell_ends.len()).filter(move |&index| self.cell(index).eq_ignore_ascii_case(name))
    }

    fn read_cell(&mut self, cursor: &mut Cursor, separator: u8, width: usize) {
        let quoted = quoted_length(cursor, separator, &mut self.has_open_quote)
            .filter(|&length| !joins_dittos(cursor, length, separator, self.len(), width));
        let length = quoted
            .unwrap_or_else(|| cursor.distance_to(|byte| ends_cell(Some(byte), separator), MAX_TERM_BYTES));
        let bytes = cursor.ahead(length);
        let cell = str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Into::into);
        let cell = cell.trim();
        match quoted.and_then(|_| cell.strip_prefix('"')?.strip_suffix('"')) {
            Some(inner) => self.text.push_str(inner.replace("\"\"", "\"").trim()),
            None => self.text.push_str(cell),
        }
        self.cell_ends.push(self.text.len());
        let start = cursor.offset() as usize;
        self.spans.push(start..start + length);
        cursor.advance(length);
    }
}

fn ends_cell(byte: Option<u8>, separator: u8) -> bool {
    byte.is_none_or(|byte| byte == separator || byte == b'\n')
}

/// Whether what looks like a quoted cell runs from one ditto mark to another: each quote stands alone
/// in a cell, and their lines have `width` cells just if it is read so. `before` cells precede it.
fn joins_dittos(cursor: &mut Cursor, length: usize, separator: u8, before: usize, width: usize) -> bool {
    let is_edge = |byte: &u8| ends_cell(Some(*byte), separator);
    let inner = cursor.ahead(length).trim_ascii();
    let inner = &inner[1..inner.len() - 1];
    let unpadded = || inner.iter().filter(|&&byte| byte != b' ');
    if !unpadded().next().is_some_and(is_edge) || !unpadded().next_back().is_some_and(is_edge) {
        return false;
    }
    let count = |line: &[u8]| line.iter().filter(|&&byte| byte == separator).count();
    let lines: Vec<_> = inner.split(|&byte| byte == b'\n').map(count).collect();
    let (mut after, mut is_quoted) = (0, false);
    for index in length..MAX_TERM_BYTES {
        match cursor.peek(index) {
            None | Some(b'\n') => break,
            // A quote between two separators is one more ditto mark.
            Some(b'"')
                if cursor.peek(index - 1) != Some(separator)
                    || !ends_cell(cursor.peek(index + 1), separator) =>
            {
                is_quoted = !is_quoted;
            }
            Some(byte) => after += usize::from(byte == separator && !is_quoted),
        }
    }
    match lines[..] {
        [only] => before + only + after + 1 == width,
        [first, .., last] => before + first + 1 == width && last + after + 1 == width,
        [] => false,
    }
}

/// The length of the cell at the cursor, with any spaces around it, if it is properly quoted.
fn quoted_length(cursor: &mut Cursor, separator: u8, has_open_quote: &mut bool) -> Option<usize> {
    let after_spaces = |cursor: &mut Cursor, from: usize| {
        (from..MAX_TERM_BYTES).find(|&index| separator == b' ' || cursor.peek(index) != Some(b' '))
    };
    let mut index = after_spaces(cursor, 0)?;
    if cursor.peek(index)? != b'"' {
        return None;
    }
    while index < MAX_TERM_BYTES {
        index += 1;
        *has_open_quote |= cursor.peek(index).is_none();
        match cursor.peek(index)? {
            b'"' if cursor.peek(index + 1) == Some(b'"') => index += 1,
            b'"' => {
                let end = after_spaces(cursor, index + 1)?;
                return ends_cell(cursor.peek(end), separator).then_some(end);
            }
            // Most TSV is written without quoting, so a tab always ends a cell.
            b'\t' if separator == b'\t' => return None,
            _ => {}
        }
    }
    None
}
