//! The rows under the header: which are data, whom each is about, and which are passed over.

use super::grid::Rows;
use super::layout::TableLayout;
use super::rows::Row;
use crate::base::error::Error;
use crate::time::value::is_date;
use crate::time::value::written::{is_open, split_range};

pub(super) const DITTOS: [&str; 7] = ["\"", "''", "〃", "”", "do.", "ditto", "idem"];
const TOTALS: [&str; 10] =
    ["total", "totals", "subtotal", "grand total", "sum", "count", "summe", "gesamt", "totale", "totaal"];
const REMARKS: [&str; 10] =
    ["source", "sources", "note", "notes", "quelle", "anmerkung", "fuente", "fonte", "bron", "total"];
/// In a row of totals, a number from here on is a sum of years.
const LEAST_SUM: u32 = 2200;
/// The most lines that a note names.
const MOST_NAMED: usize = 5;

/// Some rows that a note speaks of.
#[derive(Clone, Default)]
pub(super) struct NotedRows {
    pub(super) count: u64,
    pub(super) first_lines: Vec<u64>,
    last_line: u64,
}

impl NotedRows {
    pub(super) fn add(&mut self, line: u64) {
        if std::mem::replace(&mut self.last_line, line) == line {
            return;
        }
        self.count += 1;
        if self.first_lines.len() < MOST_NAMED {
            self.first_lines.push(line);
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        self.count += later.count;
        self.first_lines.extend(later.first_lines);
        self.first_lines.truncate(MOST_NAMED);
    }
}

/// One pass over the rows of data.
pub(super) struct Body<'a> {
    layout: &'a TableLayout,
    rows: Rows,
    pub(super) row: Row,
    /// The name in the row, or the one above that a ditto stands for.
    pub(super) subject: String,
    pub(super) passed_over: NotedRows,
    pub(super) dittos: NotedRows,
    pub(super) short: NotedRows,
    /// Whether the first row of data has no name of its own, once there is such a row.
    pub(super) starts_unnamed: Option<bool>,
}

impl<'a> Body<'a> {
    pub(super) fn new(layout: &'a TableLayout, rows: Rows) -> Self {
        let (row, subject, passed_over, dittos, short) = Default::default();
        Self { layout, rows, row, subject, passed_over, dittos, short, starts_unnamed: None }
    }

    /// Moves to the next row of data, and tells whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        while self.rows.next(&mut self.row)? {
            let line = self.row.line;
            if line <= self.layout.header.line {
                // A title is no loss, but a row of dates above the header would be.
                if self.layout.date_columns().all(|column| is_date(self.row.cell(column))) {
                    self.passed_over.add(line);
                }
            } else if self.is_data() {
                let is_unnamed = !self.take_subject() && self.takes_name_above();
                self.starts_unnamed.get_or_insert(is_unnamed && !self.layout.subject.is_empty());
                if is_unnamed && !self.subject.is_empty() {
                    self.dittos.add(line);
                }
                if !self.layout.is_standard && self.layout.date_columns().any(|it| it >= self.row.len()) {
                    self.short.add(line);
                }
                return Ok(true);
            } else {
                self.passed_over.add(line);
                // A name alone may head the rows below it. Nothing else that is passed over has dittos.
                if self.row.filled().nth(1).is_some() || !self.take_subject() {
                    self.subject.clear();
                }
            }
        }
        Ok(false)
    }

    /// Whether a separator in some cell has pushed the others out of their columns.
    pub(super) fn is_shifted(&self) -> bool {
        let (layout, row) = (self.layout, &self.row);
        if layout.is_standard || row.len() <= layout.header.len() {
            return false;
        }
        let is_readable = |cell: &str| is_open(cell) || is_date(cell) || split_range(cell).is_some();
        let last = layout.header.len() - 1;
        // Only a last column of text can spill over without harm.
        row.filled().any(|(column, _)| column > last)
            && !layout.date_columns().all(|column| column < last && is_readable(row.cell(column)))
    }

    /// A row with no name takes the one above by a ditto mark, or where the table is kept so. Otherwise it has none.
    fn takes_name_above(&mut self) -> bool {
        let has_mark = self.layout.subject.iter().any(|&column| !self.row.cell(column).is_empty());
        if !has_mark && !self.layout.takes_name_above {
            self.subject.clear();
        }
        has_mark || self.layout.takes_name_above
    }

    /// Whether the row is a few words under the table, such as `Checked by,,last spring`.
    fn is_remark(&self) -> bool {
        let (layout, row) = (self.layout, &self.row);
        let dates = || layout.date_columns().map(|column| row.cell(column));
        let is_unnamed =
            || !layout.subject.is_empty() && layout.subject.iter().all(|&it| row.cell(it).is_empty());
        !dates().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
            && 2 * row.filled().count() <= layout.header.len()
            && (is_unnamed() || dates().any(|cell| !is_open(cell)))
            && !layout.is_standard
    }

    /// Tells whether the row has a name of its own.
    fn take_subject(&mut self) -> bool {
        let is_name = |cell: &&str| !cell.is_empty() && (self.layout.is_standard || !DITTOS.contains(cell));
        let mut parts = self.layout.subject.iter().map(|&column| self.row.cell(column)).filter(is_name);
        let Some(first) = parts.next() else { return false };
        self.subject.clear();
        self.subject.push_str(first);
        self.subject.extend(parts.flat_map(|part| [" ", part]));
        true
    }

    fn is_data(&self) -> bool {
        let (layout, row) = (self.layout, &self.row);
        let is_header = layout.date_columns().all(|column| row.cell(column) == layout.header.cell(column));
        if (is_header && layout.has_header()) || self.is_remark() {
            return false;
        }
        let mut parts = layout.subject.iter().chain(&layout.predicate).chain(&layout.object);
        if layout.is_standard && parts.all(|&column| !row.cell(column).is_empty()) {
            return true;
        }
        let Some((column, first)) = row.filled().next() else { return false };
        if row.filled().nth(1).is_none() {
            let is_in_dates = layout.date_columns().any(|it| it == column);
            return is_in_dates
                && (column > 0 || is_date(first) || first.starts_with(|c: char| c.is_ascii_digit()));
        }
        let is_among =
            |words: &[&str], text: &str| words.iter().any(|word| word.eq_ignore_ascii_case(text.trim()));
        if first.split_once(':').is_some_and(|(word, _)| is_among(&REMARKS, word)) {
            return false;
        }
        if first.starts_with(['#', '*', '©']) || is_among(&TOTALS, first) || is_among(&REMARKS, first) {
            // A firm may be called Total, and a name may begin with a star.
            let is_full_date = |cell: &str| {
                let is_sum = cell.parse().is_ok_and(|number: u32| (LEAST_SUM..10_000).contains(&number));
                let is_long = cell.len() >= 4 || cell.starts_with('-');
                is_long && !is_sum && (is_date(cell) || split_range(cell).is_some())
            };
            return row.len() >= layout.header.len()
                && layout.date_columns().any(|it| is_full_date(row.cell(it)));
        }
        true
    }
}
