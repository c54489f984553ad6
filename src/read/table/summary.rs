//! What a pass over some rows finds besides their triples.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::body::NotedRows;
use super::details::{ColumnFault, Doubt, FaultyRow};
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
    /// The rows with a year of two digits in a date.
    pub(super) guessed_centuries: NotedRows,
    /// How many cells of each column have each placeholder.
    pub(super) placeholders: BTreeMap<(usize, String), u64>,
    /// By their column, and whether they are reversed.
    pub(super) column_faults: BTreeMap<(usize, bool), ColumnFault>,
    pub(super) rare_texts: Vec<u32>,
    pub(super) doubts: Vec<Doubt>,
    pub(super) expectations: BTreeSet<String>,
    pub(super) has_guesses: bool,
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
        self.doubts.extend(later.doubts.into_iter().map(|it| Doubt { place: self.places + it.place, ..it }));
        for (key, ColumnFault { header, start, examples, places }) in later.column_faults {
            let empty = || ColumnFault { header, start, examples: Vec::new(), places: Vec::new() };
            let fault = self.column_faults.entry(key).or_insert_with(empty);
            fault.places.extend(places.into_iter().map(|place| self.places + place));
            for example in examples {
                fault.add_example(&example);
            }
        }
        self.rare_texts.extend(later.rare_texts.into_iter().map(|place| self.places + place));
        for (placeholder, count) in later.placeholders {
            *self.placeholders.entry(placeholder).or_default() += count;
        }
        self.expectations.extend(later.expectations);
        self.has_guesses |= later.has_guesses;
        self.guessed_centuries.append(later.guessed_centuries);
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
