//! Words for two rows of a table that should take turns, and overlap.

use crate::base::error::printable;
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::check::wording::headline::fits;
use crate::explain::facts::FactConflict;
use crate::read::Turn;
use crate::store::Names;

/// The sentence in the table's own headers, if the conflict is between such rows.
pub(super) fn message(names: &Names<'_>, conflict: &FactConflict) -> Option<String> {
    let turn = |side: usize| match names.term(conflict.facts[side].0.object) {
        Term::Iri(iri) => Some((Turn::of(&iri)?, &conflict.facts[side].1)),
        _ => None,
    };
    let mut sides = [turn(0)?, turn(1)?];
    sides.order_by_key(|side| side.0.line);
    let [(one, _), (other, _)] = &sides;
    let has_labels = one.label != other.label && !one.label.is_empty() && !other.label.is_empty();
    let what = match &one.label_header {
        header if has_labels && !header.is_empty() => format!("values of {header}"),
        _ => "rows".to_owned(),
    };
    let sentence = |with_dates: bool| {
        let [first, second] = sides.each_ref().map(|(turn, dates)| {
            let name = if has_labels { turn.label.clone() } else { format!("row {}", turn.line) };
            match dates {
                _ if !with_dates => name,
                [Some(beginning), Some(end)] => format!("{name} ({beginning} to {end})"),
                [Some(beginning), None] => format!("{name} (from {beginning})"),
                [None, Some(end)] => format!("{name} (until {end})"),
                [None, None] => name,
            }
        });
        let value = names.briefly(conflict.focus, 48);
        printable(&format!("{} {value} has two {what} at one time: {first} and {second}", one.header))
            .into_owned()
    };
    Some(Some(sentence(true)).filter(|full| fits(full)).unwrap_or_else(|| sentence(false)))
}
