//! The term for a row that must not overlap others. It holds what a finding says of the row.

use std::fmt::Write;

use crate::base::term::cell_name;

/// The functional property from a cell's value to each row that has it.
pub(crate) const HAS_ROW: &str = "urn:owltime:name:has%20the%20row";
const ROWS: &str = "urn:owltime:name:row/";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Turn {
    /// The header of the column whose value the rows share.
    pub header: String,
    /// The header and the cell that tell the rows apart. Either may be empty.
    pub label_header: String,
    pub label: String,
    pub line: u64,
}

impl Turn {
    pub(crate) fn iri(&self, table: &str) -> String {
        let mut iri = ROWS.to_owned();
        for part in [table, &self.header, &self.label_header, &self.label] {
            for byte in part.bytes() {
                if byte.is_ascii_alphanumeric() {
                    iri.push(char::from(byte));
                } else {
                    let _ = write!(iri, "%{byte:02X}");
                }
            }
            iri.push('/');
        }
        iri + &self.line.to_string()
    }

    pub(crate) fn of(iri: &str) -> Option<Self> {
        let mut parts = iri.strip_prefix(ROWS)?.split('/').skip(1);
        let mut next = || cell_name(&format!("urn:owltime:name:{}", parts.next()?));
        Some(Self { header: next()?, label_header: next()?, label: next()?, line: next()?.parse().ok()? })
    }
}
