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
    let edit = |rewrite: &&Rewrite| {
        let record = &records[records.binary_search_by_key(&rewrite.place, |record| record.place).ok()?];
        if dropped.contains(&rewrite.place) {
            return Some(Edit { span: record.span.clone(), new: String::new() });
        }
        let (span, is_quoted) = content(text, cell(record, &rewrite.old[1])?);
        let new = match &rewrite.new {
            None => String::new(),
            Some(new) if new[..2] == rewrite.old[..2] => cell_text(&new[2])?,
            Some(_) => return None,
        };
        let new = match new.replace('"', "\"\"") {
            escaped if is_quoted => escaped,
            escaped if new.contains([record.separator, '"', '\n']) => format!("\"{escaped}\""),
            _ => new,
        };
        Some(Edit { span, new })
    };
    rewrites.iter().map(edit).collect::<Option<_>>().ok_or(Obstacle::NotFound)
}

fn cell_text(term: &Term) -> Option<String> {
    match term {
        Term::Iri(iri) => Some(cell_name(iri).unwrap_or_else(|| iri.clone())),
        Term::Literal { text, .. } => Some(text.clone()),
        Term::Blank(_) | Term::Tagged { .. } => None,
    }
}

fn cell(record: &Record, property: &Term) -> Option<ByteRange> {
    let Term::Iri(property) = property else { return None };
    record.cells.iter().find(|cell| cell.0 == property).map(|cell| cell.1.clone())
}

/// A cell without its spaces and quotes, and whether it has quotes.
fn content(text: &str, cell: ByteRange) -> (ByteRange, bool) {
    let written = &text[cell.clone()];
    let (start, trimmed) = (cell.end - written.trim_start().len(), written.trim());
    let is_quoted = trimmed.len() > 1 && trimmed.starts_with('"') && trimmed.ends_with('"');
    (start + usize::from(is_quoted)..start + trimmed.len() - usize::from(is_quoted), is_quoted)
}
