//! Cells of CSV and TSV, in which the user's text stays text.

use std::io::{self, Write};

use crate::error::printable;
use crate::term::{Term, cell_name};

/// A term as a table has it: a name as it was written, an IRI in full, a literal's text.
pub(crate) fn text(term: &Term) -> String {
    match term {
        Term::Iri(iri) => cell_name(iri).unwrap_or_else(|| iri.clone()),
        Term::Literal { text, .. } | Term::Tagged { text, .. } => text.clone(),
        Term::Blank(_) => term.to_string(),
    }
}

pub(crate) fn write_row(out: &mut dyn Write, cells: &[String], separator: char) -> io::Result<()> {
    let cells: Vec<_> = cells.iter().map(|cell| escaped(cell, separator)).collect();
    writeln!(out, "{}", cells.join(separator.encode_utf8(&mut [0; 4])))
}

fn escaped(cell: &str, separator: char) -> String {
    let cell = printable(cell);
    // A negative number or year calls no function, and must read back as it is.
    let is_plain = cell.strip_prefix('-').is_some_and(|rest| {
        rest.chars().all(|c| c.is_ascii_digit() || ".-#:TZ+".contains(c)) && !rest.is_empty()
    });
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_plain { "'" } else { "" };
    // A spreadsheet may split at a comma or semicolon whatever the file's ending.
    if cell.contains([separator, '"', ';']) || cell.contains(',') && cell.contains(['=', '+', '@']) {
        format!("\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        format!("{guard}{cell}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_is_a_formula() {
        let cells =
            ["=1+1", " @SUM(A1)", "-2+cmd|x", "-0405", "a,\"b\"", "x;=1"].map(|cell| escaped(cell, ','));
        assert_eq!(cells, ["'=1+1", "' @SUM(A1)", "'-2+cmd|x", "-0405", "\"a,\"\"b\"\"\"", "\"x;=1\""]);
    }

    #[test]
    fn names_come_back_as_they_were_written() {
        assert_eq!(text(&Term::iri("urn:owltime:name:Ada%20L%C3%B6v%25")), "Ada Löv%");
    }
}
