//! Which columns say whom a row is about.

use super::headers::{self, Naming};
use super::rows::Row;
use super::sample::{Below, Content};

/// A column with this many times fewer values than another sorts rows into kinds, and names no holder.
const FEWER_VALUES: usize = 4;

/// Several columns make one name. `free` are those that have no other role.
pub(super) fn guess(header: &Row, below: Below<'_>, free: &[usize]) -> Vec<usize> {
    let contents: Vec<_> = free.iter().map(|&column| (column, below.content(column))).collect();
    let find = |is_wanted: fn(&str) -> bool| {
        contents.iter().find(|(column, content)| is_wanted(header.cell(*column)) && !content.is_numbers())
    };
    let is_object = |column| headers::object_rank(header.cell(column)).is_some();
    let naming = |(column, content): &(usize, Content)| match headers::naming(header.cell(*column)) {
        Naming::Identifier if header.cell(*column).is_empty() => {
            let is_varied = FEWER_VALUES * FEWER_VALUES * below.distinct(*column) >= below.rows.len();
            (content.is_text() && is_varied).then_some(Naming::Identifier)
        }
        // An identifier names a row better than an amount does, or a column of remarks.
        Naming::Unknown if !content.is_text() || !content.starts_filled => Some(Naming::Attribute),
        // `Officer, Title` has its subject first.
        Naming::Title if is_object(*column) && (1..=2).contains(column) => Some(Naming::Unknown),
        naming => Some(naming),
    };
    let is_holder = |it: &&(usize, Content)| {
        matches!(naming(it), Some(Naming::Holder | Naming::Unknown)) && !is_object(it.0) && !it.1.is_prose()
    };
    let most_values = contents.iter().filter(is_holder).map(|(column, _)| below.distinct(*column)).max();
    let has_gaps = |(column, content): &(usize, Content)| {
        !content.is_nearly_full() && !is_kept_with_dittos(below, *column) && !content.is_empty()
    };
    let rank = |it: &(usize, Content)| {
        let naming = naming(it)?;
        let is_kind = matches!(naming, Naming::OtherName | Naming::Unknown)
            && Some(FEWER_VALUES * below.distinct(it.0)) <= most_values
            && !is_kept_with_dittos(below, it.0);
        Some((has_gaps(it) && naming > Naming::Name, if is_kind { Naming::Attribute } else { naming }, it.0))
    };
    match (find(headers::is_given_name), find(headers::is_family_name)) {
        (Some(given), Some(family)) if !has_gaps(family) || family.0 == 1 => vec![given.0, family.0],
        _ => contents.iter().filter_map(rank).min().map(|(.., column)| column).into_iter().collect(),
    }
}

/// Whether blanks in the column plainly stand for the name above: it is blank together with all that
/// lies to its left, and a name is never written twice in a row.
fn is_kept_with_dittos(below: Below<'_>, column: usize) -> bool {
    below.rows.iter().any(|row| row.cell(column).is_empty()) && may_have_dittos(below, column)
}

/// The same, as far as the first rows show, which may have no blank.
pub(super) fn may_have_dittos(below: Below<'_>, column: usize) -> bool {
    let rows: Vec<_> = below.rows.iter().filter(|row| row.filled().nth(1).is_some()).collect();
    let is_blank = |row: &Row| row.cell(column).is_empty();
    let starts_blank = |row: &Row| row.filled().next().is_some_and(|(first, _)| first > column);
    let repeats = |pair: &[&Row]| !is_blank(pair[0]) && pair[0].cell(column) == pair[1].cell(column);
    (column == 0 || rows.iter().any(|row| is_blank(row)))
        && rows.iter().all(|row| !is_blank(row) || starts_blank(row))
        && !rows.windows(2).any(repeats)
}
