//! Puts the certain and the possible rows in one order.

use rustc_hash::FxHashMap;

use crate::base::term::Term;

pub(super) type Bindings = Vec<Option<Term>>;

pub(crate) struct AnswerRow {
    pub cells: Bindings,
    pub is_certain: bool,
}

/// The possible rows in their order, after any certain ones that are not among them.
pub(super) fn merge(certain: Vec<Bindings>, possible: Vec<Bindings>) -> Vec<AnswerRow> {
    if possible.is_empty() {
        return certain.into_iter().map(|cells| AnswerRow { cells, is_certain: true }).collect();
    }
    let mut unmatched = FxHashMap::<&Bindings, Vec<usize>>::default();
    for (at, cells) in certain.iter().enumerate() {
        unmatched.entry(cells).or_default().push(at);
    }
    let mut is_matched = vec![false; certain.len()];
    let mut mark =
        |cells| unmatched.get_mut(cells).and_then(Vec::pop).map(|at| is_matched[at] = true).is_some();
    let marks: Vec<_> = possible.iter().map(&mut mark).collect();
    let only_certain = certain.into_iter().zip(is_matched).filter(|row| !row.1).map(|row| (row.0, true));
    only_certain
        .chain(possible.into_iter().zip(marks))
        .map(|(cells, is_certain)| AnswerRow { cells, is_certain })
        .collect()
}
