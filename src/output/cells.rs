//! Cells of CSV and TSV, in which the user's text stays text.

use std::io::{self, Write};

use crate::base::error::printable;
use crate::base::term::{Term, cell_name, is_unprintable};
use crate::time::value::{Dialect, parse_value};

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

const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// Different texts give different cells.
fn escaped(cell: &str, separator: char) -> String {
    let cell = unlike_escapes(cell);
    guarded(&printable(&cell), separator, is_negative_value)
}

/// A cell of CSV that a person reads in a spreadsheet, and that no program has to read back.
pub(crate) fn for_reading(cell: &str) -> String {
    let mut cell = printable(cell).into_owned();
    // Where Excel splits at semicolons, it takes no heed of quotes that open after a comma.
    for start in FORMULA_STARTS.into_iter().chain(['"']) {
        cell = cell.replace(&format!(";{start}"), &format!(";'{start}"));
    }
    // Excel would work out the date -0044-03-15 as -62.
    guarded(&cell, ',', is_negative_number)
}

/// `stays_bare` tells the cells that may begin as a formula does.
fn guarded(cell: &str, separator: char, stays_bare: fn(&str) -> bool) -> String {
    // Text that looks guarded already is guarded again.
    let start = cell.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    let guard = if start.starts_with(FORMULA_STARTS) && !stays_bare(cell) { "'" } else { "" };
    // A spreadsheet may split at a comma or semicolon whatever the file's ending.
    let hides_formula = cell.split(',').skip(1).any(|part| part.trim_start().starts_with(FORMULA_STARTS));
    if cell.contains([separator, '"', ';']) || hides_formula {
        format!("\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        format!("{guard}{cell}")
    }
}

fn is_negative_number(cell: &str) -> bool {
    cell.starts_with('-') && cell.parse::<f64>().is_ok_and(f64::is_finite)
}

/// A negative number or a date before the year 0, which must read back as it is.
fn is_negative_value(cell: &str) -> bool {
    let is_date = || {
        cell.chars().all(|c| c.is_ascii_digit() || ".-#:TZ+".contains(c))
            && parse_value(cell, Dialect::Masked).is_ok()
    };
    is_negative_number(cell) || cell.starts_with('-') && is_date()
}

/// Doubles the backslashes that could be taken for the escape of a control character, and no others.
fn unlike_escapes(cell: &str) -> String {
    let (mut doubled, mut rest) = (String::new(), cell);
    while let Some(at) = rest.find('\\') {
        let after = rest[at..].trim_start_matches('\\');
        let end = rest.len() - after.len();
        doubled.push_str(&rest[..end]);
        if after.starts_with(['n', 'r', 't']) || after.starts_with("u{") || after.starts_with(is_unprintable)
        {
            doubled.push_str(&rest[at..end]);
        }
        rest = after;
    }
    doubled + rest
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
    fn only_numbers_and_dates_keep_a_bare_minus() {
        for cell in ["-1", "-1.5", "-2e3", "-0405-03-01", "-4##", "-0044-03-15T12:00:00+01:00", r"AC\DC"] {
            assert_eq!(escaped(cell, '\t'), cell);
        }
        for cell in ["-1+2", "-1-2", "-T1", "-Z1:Z9", "-", "--1", "-inf", "'=1"] {
            assert_eq!(escaped(cell, '\t'), format!("'{cell}"));
        }
    }

    #[test]
    fn different_texts_give_different_cells_and_no_formula() {
        let pieces = ["", "\\", "n", "\n", "\t", "'", "\"", "=", "-", "1", " ", ",", "\u{1b}", "u{1b}"];
        let longer = |texts: Vec<String>, _| {
            texts.iter().flat_map(|text| pieces.map(|piece| format!("{text}{piece}"))).collect()
        };
        let texts: Vec<String> = (0..4).fold(vec![String::new()], longer);
        for separator in [',', '\t'] {
            let mut seen = std::collections::HashMap::new();
            for text in &texts {
                let cell = escaped(text, separator);
                let content = cell.strip_prefix('"').unwrap_or(&cell).trim_start();
                assert!(!content.starts_with(FORMULA_STARTS) || content.parse::<i32>().is_ok(), "{cell}");
                assert_eq!(*seen.entry(cell).or_insert(text), text);
            }
        }
    }

    #[test]
    fn names_come_back_as_they_were_written() {
        assert_eq!(text(&Term::iri("urn:owltime:name:Ada%20L%C3%B6v%25")), "Ada Löv%");
    }
}
