//! Words for two rows of a table that overlap, where a column holds one row at a time.

use crate::base::error::printable;
use crate::check::wording::headline::fits;
use crate::explain::facts::FactConflict;
use crate::read::{ComparedRow, RowComparison};
use crate::store::Names;

/// One of the two rows.
struct Side<'a> {
    comparison: &'a RowComparison,
    row: &'a ComparedRow,
    dates: &'a [Option<String>; 2],
}

/// The sentence in the table's own headers, if the conflict is between such rows.
pub(super) fn message(names: &Names<'_>, conflict: &FactConflict) -> Option<String> {
    let store = names.store;
    let side = |at: usize| {
        let (fact, dates) = &conflict.facts[at];
        let mut cited = conflict.triples.iter().filter(|&&triple| store[triple].object == fact.object);
        let (comparison, row) = cited.find_map(|&triple| store.compared_row(triple))?;
        Some(Side { comparison, row, dates })
    };
    let mut sides = [side(0)?, side(1)?];
    if sides[0].row.line > sides[1].row.line {
        sides.reverse();
    }
    let RowComparison { header, label_header, .. } = sides[0].comparison;
    let [one, other] = sides.each_ref().map(|side| side.row);
    let has_labels = one.label != other.label && !one.label.is_empty() && !other.label.is_empty();
    let what = if has_labels && !label_header.is_empty() {
        format!("values of {label_header}")
    } else {
        "rows".to_owned()
    };
    let sentence = |with_dates: bool| {
        let [first, second] = sides.each_ref().map(|Side { row, dates, .. }| {
            let name = if has_labels { row.label.clone() } else { format!("row {}", row.line) };
            match dates {
                _ if !with_dates => name,
                [Some(beginning), Some(end)] => format!("{name} ({beginning} to {end})"),
                [Some(beginning), None] => format!("{name} (from {beginning})"),
                [None, Some(end)] => format!("{name} (until {end})"),
                [None, None] => name,
            }
        });
        let holder = match header.is_empty() {
            true => "the table".to_owned(),
            false => format!("{header} {}", names.briefly(conflict.focus, 48)),
        };
        printable(&format!("{holder} has two {what} at one time: {first} and {second}")).into_owned()
    };
    Some(Some(sentence(true)).filter(|full| fits(full)).unwrap_or_else(|| sentence(false)))
}
