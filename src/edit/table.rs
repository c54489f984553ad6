//! Edits of the cells of CSV and TSV.

use rustc_hash::FxHashSet;

use super::{Edit, Obstacle, Rewrite};
use crate::base::term::{Term, cell_name};
use crate::read::locate::outline::{ByteRange, Record};

/// A row without a date has an empty cell, but one without a subject, predicate or object is no row.
pub(super) fn drops_row(rewrite: &Rewrite) -> bool {
    rewrite.new.is_none() && !matches!(rewrite.old[2], Term::Literal { .. })
}

pub(super) fn plan(text: &str, records: &[Record], rewrites: &[&Rewrite]) -> Result<Vec<Edit>, Obstacle> {
    let dropped: FxHashSet<_> = rewrites.iter().filter(|it| drops_row(it)).map(|it| it.place).collect();
    let edits = |rewrite: &&Rewrite| {
        let record = &records[records.binary_search_by_key(&rewrite.place, |record| record.place).ok()?];
        if dropped.contains(&rewrite.place) {
            return Some(vec![Edit { span: record.span.clone(), new: String::new() }]);
        }
        let (old, cells) = (cell_text(&rewrite.old[2])?, cells(record, &rewrite.old[1]));
        let new = match &rewrite.new {
            None => String::new(),
            Some(new) if new[..2] == rewrite.old[..2] => cell_text(&new[2])?,
            Some(_) => return None,
        };
        match &cells[..] {
            [] => None,
            [only] => Some(vec![in_cell(text, only.clone(), [&old, &new], record.separator)]),
            parts => in_parts(text, parts, [&old, &new]),
        }
    };
    let edits: Option<Vec<_>> = rewrites.iter().map(edits).collect();
    Ok(edits.ok_or(Obstacle::NotFound)?.into_iter().flatten().collect())
}

fn in_cell(text: &str, cell: ByteRange, [old, new]: [&str; 2], separator: char) -> Edit {
    let (mut span, is_quoted) = content(text, cell);
    // One date of a range changes by itself.
    let written = &text[span.clone()];
    if let Some(at) =
        written.find(old).filter(|&at| written.rfind(old) == Some(at) && !new.contains(separator))
    {
        span = span.start + at..span.start + at + old.len();
    }
    let new = match new.replace('"', "\"\"") {
        escaped if is_quoted => escaped,
        escaped if new.contains([separator, '"', '\n']) => format!("\"{escaped}\""),
        _ => new.to_owned(),
    };
    Edit { span, new }
}

/// Edits those of a date's year, month and day that change.
fn in_parts(text: &str, cells: &[ByteRange], dates: [&str; 2]) -> Option<Vec<Edit>> {
    let [old, new] =
        dates.map(|date| date.split('-').map(str::parse::<u32>).collect::<Result<Vec<_>, _>>().ok());
    let (old, new) = old.zip(new).filter(|(old, new)| old.len() == new.len())?;
    let changed = cells.iter().zip(old).zip(new).filter(|((_, old), new)| old != new);
    Some(
        changed
            .map(|((cell, _), new)| Edit { span: content(text, cell.clone()).0, new: new.to_string() })
            .collect(),
    )
}

fn cell_text(term: &Term) -> Option<String> {
    match term {
        Term::Iri(iri) => Some(cell_name(iri).unwrap_or_else(|| iri.clone())),
        Term::Literal { text, .. } => Some(text.clone()),
        Term::Blank(_) | Term::Tagged { .. } => None,
    }
}

fn cells(record: &Record, property: &Term) -> Vec<ByteRange> {
    let gives = |name: &String| matches!(property, Term::Iri(iri) if iri == name);
    record.cells.iter().filter(|(name, _)| gives(name)).map(|(_, cell)| cell.clone()).collect()
}

/// A cell without its spaces and quotes, and whether it has quotes.
fn content(text: &str, cell: ByteRange) -> (ByteRange, bool) {
    let written = &text[cell.clone()];
    let (start, trimmed) = (cell.end - written.trim_start().len(), written.trim());
    let is_quoted = trimmed.len() > 1 && trimmed.starts_with('"') && trimmed.ends_with('"');
    (start + usize::from(is_quoted)..start + trimmed.len() - usize::from(is_quoted), is_quoted)
}
