//! What tables say of the rows behind their triples. It goes by place, so no other input can imitate it.

use std::collections::BTreeSet;

use super::{Store, Triple, TripleId};
use crate::read::{
    CHECKS, ColumnFault, ComparedRow, Doubt, HAS_ROW, ROW_FAULT, RowComparison, RowDetails, RowFault, Source,
    UNREAD,
};
use crate::store::{Input, Origin, TermId};
use crate::time::value::CellStyle;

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

    /// The fault of its column that the triple's cell has.
    pub(crate) fn column_fault(&self, triple: TripleId) -> Option<&ColumnFault> {
        if self.terms.parts(self[triple].object).stem != UNREAD {
            return None;
        }
        self.row_details(triple).column_fault_at(self.place(triple))
    }

    /// Whether the triple is one of a few cells of words, in a column that nobody has said is of dates.
    pub(crate) fn is_rare_text(&self, triple: TripleId) -> bool {
        self.row_details(triple).rare_texts.binary_search(&self.place(triple)).is_ok()
    }

    /// The doubt that the triple stands for, if it brings a row under a check.
    pub(crate) fn doubt(&self, triple: TripleId) -> Option<&Doubt> {
        let doubt = self.row_details(triple).doubt_at(self.place(triple))?;
        let Triple { predicate, object, .. } = self[triple];
        [predicate, object]
            .iter()
            .any(|&term| self.terms.parts(term).stem.starts_with(CHECKS))
            .then_some(doubt)
    }

    pub(crate) fn has_checks(&self) -> bool {
        self.files.last().is_some_and(|file| file.input.origin == Origin::Checks)
    }

    /// Whether the triple is a table's check, or brings a row under one with no cell that says so.
    pub(crate) fn is_of_check(&self, triple: TripleId) -> bool {
        self.has_checks()
            && (*self.origin(triple) == Origin::Checks
                || self.doubt(triple).is_some_and(|it| !it.check.has_own_cell()))
    }

    /// The expectations that the tables so far have rows in doubt of, as a mapping.
    pub(super) fn checks_of_tables(&self) -> Option<Input> {
        const PREFIXES: &str =
            "@prefix owt: <urn:owltime:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";
        let all = self.files.iter().flat_map(|file| &file.parsed.rows.expectations);
        let text: String = all.map(String::as_str).collect::<BTreeSet<_>>().into_iter().collect();
        let source = (!text.is_empty())
            .then(|| Source::from_text("<checks of tables>", &(PREFIXES.to_owned() + &text)));
        Some(Input { source: source?, origin: Origin::Checks })
    }

    pub(crate) fn has_guessed_cells(&self) -> bool {
        self.files.iter().any(|file| file.parsed.rows.has_guesses)
    }

    /// Whether the triple is a date whose reading is a guess.
    pub(crate) fn is_guessed_cell(&self, triple: Triple) -> bool {
        let date = self.terms.parts(triple.object);
        date.is_literal() && CellStyle::of(date.stem).is_some_and(|style| style.is_guess)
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
