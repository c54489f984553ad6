//! The columns whose values sort rows into successions.

use super::body::DITTOS;
use super::layout::TableLayout;
use super::named;
use super::plan::Table;
use super::rows::Row;
use crate::time::value::written::is_open;

pub(super) struct Key {
    /// There are none if the whole table is one succession.
    pub(super) columns: Vec<usize>,
    /// What a ditto mark stands for in each.
    previous: Vec<String>,
}

impl Key {
    pub(super) fn of(columns: Vec<usize>) -> Self {
        Self { previous: vec![String::new(); columns.len()], columns }
    }

    /// `Office`, `Town+Office` or `*`.
    pub(super) fn named(layout: &TableLayout, name: &str) -> Option<Self> {
        named::columns(&layout.header, name).or_else(|| (name.trim() == "*").then(Vec::new)).map(Self::of)
    }

    pub(super) fn header(&self, layout: &TableLayout) -> String {
        self.columns.iter().map(|&column| layout.label(column)).collect::<Vec<_>>().join("+")
    }

    /// The value in the next row. It is empty if any of the cells is.
    pub(super) fn value(&mut self, table: &Table<'_>, row: &Row, subject: &str) -> String {
        for (&column, previous) in self.columns.iter().zip(&mut self.previous) {
            match row.cell(column) {
                _ if table.plan.layout.subject == [column] => subject.clone_into(previous),
                cell if DITTOS.contains(&cell) => {}
                cell if is_open(cell) => previous.clear(),
                cell => cell.clone_into(previous),
            }
        }
        match &self.previous[..] {
            [] => table.source.name().to_owned(),
            parts if parts.iter().any(String::is_empty) => String::new(),
            [only] => only.clone(),
            // Two rows must not become alike by where their commas stand.
            parts => parts.iter().map(|part| part.replace(',', ",,")).collect::<Vec<_>>().join(", "),
        }
    }
}
