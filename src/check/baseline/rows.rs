//! What tells a table's rows apart, where their names and places cannot.

use rustc_hash::FxHashMap;

use super::digest;
use crate::base::term::cell_name;
use crate::store::{Store, TermId};

#[derive(Default)]
pub(super) struct Rows {
    /// For each period that is named by a cell, a digest of its dates.
    pub dates: FxHashMap<TermId, u64>,
    /// For each row that must not overlap others, its period.
    pub periods: FxHashMap<TermId, TermId>,
}

impl Rows {
    pub(super) fn of(store: &Store) -> Self {
        let (mut rows, row_property) = (Self::default(), store.row_property());
        for id in store.ids().filter(|&id| store.is_from_table(id)) {
            let triple = store[id];
            let [subject, predicate, object] =
                [triple.subject, triple.predicate, triple.object].map(|term| store.terms.parts(term));
            if Some(triple.predicate) == row_property {
                rows.periods.extend(store.graph_of(id).map(|period| (triple.object, period)));
            } else if object.is_literal() && cell_name(&subject.lexical()).is_some() {
                let date = digest([predicate.lexical(), object.lexical()]);
                let dates = rows.dates.entry(triple.subject).or_default();
                *dates = dates.wrapping_add(digest([date.to_be_bytes()]));
            }
        }
        rows
    }
}
