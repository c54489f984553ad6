//! What a table says of its rows that triples cannot: which are faulty, which are in doubt, and which must not overlap.
//!
//! Each such row has a triple too, for findings to cite. Its object is only a name. Baselines store
//! it, so its spelling must not change, and any file can hold it, so nothing may be read from it.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

/// The functional property from a cell's value to each row that has it.
pub(crate) const HAS_ROW: &str = "urn:owltime:name:has%20the%20row";
/// The datatype of the literal that names a row's fault. It stands in place of the row's end.
pub(crate) const ROW_FAULT: &str = "urn:owltime:rowFault";
/// The datatype of a cell that is left unread with much of its column.
pub(crate) const UNREAD: &str = "urn:owltime:unreadCell";
/// The namespace of what a table's rows are expected to keep.
pub(crate) const CHECKS: &str = "urn:owltime:check:";
const ROWS: &str = "urn:owltime:name:row/";

/// The details of one table. Its lists are in the order of their places.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct RowDetails {
    pub(super) faults: Vec<FaultyRow>,
    pub(super) comparison: Option<RowComparison>,
    pub(super) columns: Vec<ColumnFault>,
    /// The places of words that stand here and there among dates.
    pub(crate) rare_texts: Vec<u32>,
    pub(super) doubts: Vec<Doubt>,
    /// The expectations behind the doubts, as Turtle.
    pub(crate) expectations: BTreeSet<String>,
    /// Whether the reading of some date is a guess.
    pub(crate) has_guesses: bool,
    /// Whether all the rows' facts have the header of their objects for a predicate.
    pub(crate) has_header_as_predicate: bool,
}

impl RowDetails {
    pub(crate) fn fault_at(&self, place: u32) -> Option<&RowFault> {
        let at = self.faults.binary_search_by_key(&place, |row| row.place).ok()?;
        Some(&self.faults[at].fault)
    }

    pub(crate) fn column_fault_at(&self, place: u32) -> Option<&ColumnFault> {
        self.columns.iter().find(|column| column.places.binary_search(&place).is_ok())
    }

    pub(crate) fn doubt_at(&self, place: u32) -> Option<&Doubt> {
        Some(&self.doubts[self.doubts.binary_search_by_key(&place, |doubt| doubt.place).ok()?])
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

/// The cells of one column that fail alike.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ColumnFault {
    pub(crate) header: String,
    /// If the cells are ends that come too early, the header of their starts. Otherwise they cannot be read.
    pub(crate) start: Option<String>,
    /// The first few that differ.
    pub(crate) examples: Vec<String>,
    pub(super) places: Vec<u32>,
}

impl ColumnFault {
    const MOST_EXAMPLES: usize = 3;

    pub(super) fn add_example(&mut self, text: &str) {
        if self.examples.len() < Self::MOST_EXAMPLES && !self.examples.iter().any(|known| known == text) {
            self.examples.push(text.to_owned());
        }
    }
}

/// What a row may be expected to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Check {
    WrittenDate,
    WrittenLength,
    WithinLife,
    UsualOrder,
    UsualLength,
    UsualDate,
    NotInFuture,
    AfterPredecessor,
    AfterParent,
    NoGaps,
    StillHeld,
    UsuallyOneAtATime,
}

impl Check {
    /// The name of each, as `--allow` takes it, in their order.
    pub(crate) const NAMES: [&str; 12] = [
        "written-date",
        "written-length",
        "within-life",
        "usual-order",
        "usual-length",
        "usual-date",
        "not-in-future",
        "after-predecessor",
        "after-parent",
        "no-gaps",
        "still-held",
        "usually-one-at-a-time",
    ];

    pub(super) fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// Whether a cell of its own brings a row under the check, so that this cell may be the wrong one.
    pub(crate) fn has_own_cell(self) -> bool {
        matches!(self, Self::WrittenLength | Self::AfterPredecessor | Self::AfterParent)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quote {
    pub(crate) header: String,
    pub(crate) text: String,
}

/// What to say if a row breaks an expectation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub(super) place: u32,
    pub(crate) check: Check,
    /// The name of the row.
    pub(crate) row: String,
    /// The dates at the two ends of the gap, and then any cell that says otherwise.
    pub(crate) cells: Vec<Quote>,
    /// The name of the other row, and which of the cells is its.
    pub(crate) other: Option<(String, usize)>,
}

impl Doubt {
    /// Its row and place are filled in when it is stated.
    pub(super) fn new(check: Check, cells: Vec<Quote>) -> Self {
        Self { place: 0, check, row: String::new(), cells, other: None }
    }
}

/// The rows that must not overlap where they have the same value in one column.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct RowComparison {
    /// The header of that column, or of several. It is empty if all the rows are compared.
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
