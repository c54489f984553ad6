//! What tables say of the rows behind their triples. It goes by place, so no other input can imitate it.

use super::{Store, TripleId};
use crate::read::{ComparedRow, HAS_ROW, ROW_FAULT, RowComparison, RowDetails, RowFault};
use crate::store::TermId;

impl Store {
    fn row_details(&self, triple: TripleId) -> &RowDetails {
        &self.files[self.file_of(triple)].parsed.rows
    }

    /// The fault that the triple stands for.
    pub(crate) fn row_fault(&self, triple: TripleId) -> Option<&RowFault> {
        // The other triples of the row may have the same place.
        if self.terms.parts(self[triple].object).stem != ROW_FAULT {
            return None;
        }
        self.row_details(triple).fault_at(self.place(triple))
    }

    /// The row that the triple's object names, if that row must not overlap others.
    pub(crate) fn compared_row(&self, triple: TripleId) -> Option<(&RowComparison, &ComparedRow)> {
        let comparison = self.row_details(triple).comparison()?;
        Some((comparison, comparison.row_at(self.place(triple))?))
    }

    /// The property that only serves to compare rows, if some table's are compared.
    pub(crate) fn row_property(&self) -> Option<TermId> {
        let compares_rows = self.files.iter().any(|file| file.parsed.rows.comparison().is_some());
        if compares_rows { self.terms.find_iri(HAS_ROW) } else { None }
    }
}
