//! What a pass over some rows has met.

use rustc_hash::FxHashMap;

use super::body::Tally;
use super::statements::Turns;
use crate::time::value::written::DateOrder;

#[derive(Default)]
pub(in crate::read) struct Met {
    pub rows: u64,
    pub places: u32,
    /// Whether the first row would take its name from one above.
    pub may_repeat_name: bool,
    /// Whether a quote would run on into any text below.
    pub has_open_quote: bool,
    /// The order that a column's ambiguous dates were read in, where the table itself showed it.
    pub(super) orders: FxHashMap<usize, DateOrder>,
    pub(super) passed_over: Tally,
    pub(super) dittos: Tally,
    pub(super) short: Tally,
    pub(super) repeated_names: Tally,
    pub(super) short_years: Tally,
    pub(super) turns: Option<Turns>,
    /// The column that should hold one row at a time, if the table lacks it.
    pub(super) lacks: Option<String>,
}

impl Met {
    /// Adds what notes say of the rows that follow. None of them may take turns.
    pub(in crate::read) fn append(&mut self, later: Self) {
        self.rows += later.rows;
        self.orders.extend(later.orders);
        self.passed_over.append(later.passed_over);
        self.dittos.append(later.dittos);
        self.short.append(later.short);
        self.repeated_names.append(later.repeated_names);
        self.short_years.append(later.short_years);
    }
}
