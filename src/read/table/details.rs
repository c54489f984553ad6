//! What a table says of its rows that triples cannot: which are faulty, and which must not overlap.
//!
//! Each such row has a triple too, for findings to cite. Its object is only a name. Baselines store
//! it, so its spelling must not change, and any file can hold it, so nothing may be read from it.

use std::fmt::{self, Write};

/// The functional property from a cell's value to each row that has it.
pub(crate) const HAS_ROW: &str = "urn:owltime:name:has%20the%20row";
/// The datatype of the literal that names a row's fault. It stands in place of the row's end.
pub(crate) const ROW_FAULT: &str = "urn:owltime:rowFault";
const ROWS: &str = "urn:owltime:name:row/";

/// The details of one table. Its lists are in the order of their places.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct RowDetails {
    pub(super) faults: Vec<FaultyRow>,
    pub(super) comparison: Option<RowComparison>,
}

impl RowDetails {
    pub(crate) fn fault_at(&self, place: u32) -> Option<&RowFault> {
        let at = self.faults.binary_search_by_key(&place, |row| row.place).ok()?;
        Some(&self.faults[at].fault)
    }

    /// There is one if the table has the column that is to hold one row at a time.
    pub(crate) fn comparison(&self) -> Option<&RowComparison> {
        self.comparison.as_ref()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct FaultyRow {
    pub(super) place: u32,
    pub(super) fault: RowFault,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum RowFault {
    /// A separator within a cell has pushed the others out of their columns.
    Shifted { cells: usize, headers: usize, can_quote_separator: bool },
    /// A cell that the row needs is empty.
    EmptyCell { header: String },
}

/// The sentence of the finding. It is also the text of the literal that baselines store.
impl fmt::Display for RowFault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shifted { cells, headers, can_quote_separator } => {
                let advice = if *can_quote_separator {
                    "put quotes around a cell that holds the separator"
                } else {
                    "a tab ends a cell even within quotes, so take it out or save the table as CSV"
                };
                write!(
                    out,
                    "the row has {cells} cells where the header has {headers}, and is not checked; {advice}"
                )
            }
            Self::EmptyCell { header } => write!(out, "the `{header}` cell of this row is empty"),
        }
    }
}

/// The rows that must not overlap where they have the same value in one column.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct RowComparison {
    /// The header of that column.
    pub(crate) header: String,
    /// The header of the rows' labels. It may be empty.
    pub(crate) label_header: String,
    pub(super) rows: Vec<ComparedRow>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ComparedRow {
    pub(super) place: u32,
    pub(crate) line: u64,
    /// The cell that tells it from the others. It may be empty.
    pub(crate) label: String,
}

impl RowComparison {
    pub(crate) fn row_at(&self, place: u32) -> Option<&ComparedRow> {
        let at = self.rows.binary_search_by_key(&place, |row| row.place).ok()?;
        Some(&self.rows[at])
    }

    /// If the IRI names a compared row, that name without the row's table and line.
    pub(crate) fn without_place(iri: &str) -> Option<&str> {
        let (_table, rest) = iri.strip_prefix(ROWS)?.split_once('/')?;
        rest.rsplit_once('/').map(|(name, _line)| name)
    }

    /// A name that no other row has.
    pub(super) fn iri(&self, table: &str, row: &ComparedRow) -> String {
        let mut iri = ROWS.to_owned();
        for part in [table, &self.header, &self.label_header, &row.label] {
            for byte in part.bytes() {
                if byte.is_ascii_alphanumeric() {
                    iri.push(char::from(byte));
                } else {
                    let _ = write!(iri, "%{byte:02X}");
                }
            }
            iri.push('/');
        }
        iri + &row.line.to_string()
    }
}
