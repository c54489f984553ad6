//! What a pass over some rows finds besides their triples.

use rustc_hash::FxHashMap;

use super::body::NotedRows;
use super::details::FaultyRow;
use super::statements::ComparedColumn;
use crate::time::value::written::DateOrder;

#[derive(Default)]
pub(in crate::read) struct Summary {
    pub(in crate::read) rows: u64,
    pub(in crate::read) places: u32,
    /// Whether the first row would take its name from one above.
    pub(in crate::read) may_repeat_name: bool,
    /// Whether a quote would run on into any text below.
    pub(in crate::read) has_open_quote: bool,
    /// The order that a column's ambiguous dates were read in, where the table itself showed it.
    pub(super) orders: FxHashMap<usize, DateOrder>,
    pub(super) passed_over: NotedRows,
    pub(super) dittos: NotedRows,
    pub(super) short: NotedRows,
    pub(super) repeated_names: NotedRows,
    pub(super) short_years: NotedRows,
    pub(super) faults: Vec<FaultyRow>,
    pub(super) compared: Option<ComparedColumn>,
    /// The column that should hold one row at a time, if the table lacks it.
    pub(super) missing_column: Option<String>,
}

impl Summary {
    /// Adds the rows that follow, whose places count from zero. Compared rows are never read in parts.
    pub(in crate::read) fn append(&mut self, later: Self) {
        for row in later.faults {
            self.faults.push(FaultyRow { place: self.places + row.place, ..row });
        }
        self.rows += later.rows;
        self.places += later.places;
        self.orders.extend(later.orders);
        self.passed_over.append(later.passed_over);
        self.dittos.append(later.dittos);
        self.short.append(later.short);
        self.repeated_names.append(later.repeated_names);
        self.short_years.append(later.short_years);
    }
}
