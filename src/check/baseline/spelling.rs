//! Terms in a spelling that does not change when a file or a row moves.

use crate::base::term::{OWT, Quoted, RDF, TIME, Term, XSD, cell_name};
use crate::read::{CHECKS, RowComparison, Source};

/// The term as a baseline has it. A blank node is `[]`.
pub(crate) fn spelt(term: &Term) -> String {
    match term {
        Term::Iri(iri) => match RowComparison::without_place(iri) {
            Some(row) => format!("row:{}", Quoted(row)),
            None => spelt_iri(iri),
        },
        Term::Blank(_) => "[]".into(),
        Term::Literal { text, datatype } => match datatype.strip_prefix(XSD) {
            Some("string") => term.to_string(),
            _ => format!("{}^^{}", Quoted(text), spelt_iri(datatype)),
        },
        _ => term.to_string(),
    }
}

/// The same for a term in this file, whose own name it does not hold.
pub(super) fn spelt_in(file: &Source, term: &Term) -> String {
    let Term::Iri(iri) = term else { return spelt(term) };
    let before_line = format!("{}:", file.name());
    match (iri.strip_prefix(file.base_iri()), cell_name(iri)) {
        (Some(fragment), _) if fragment.is_empty() || fragment.starts_with('#') => {
            Term::iri(fragment).to_string()
        }
        // A file's name may hold the commas and brackets that set a place off.
        (_, Some(name)) if name.contains(&before_line) => spelt_name(&name.replace(&before_line, "line ")),
        _ => spelt(term),
    }
}

/// The term as the first version of the format has it.
pub(super) fn spelt_as_at_first(term: &Term) -> String {
    if let Term::Iri(iri) = term { spelt_iri(iri) } else { spelt(term) }
}

fn spelt_name(name: &str) -> String {
    format!("name:{}", Quoted(&without_row(name)))
}

fn spelt_iri(iri: &str) -> String {
    if let Some(name) = cell_name(iri) {
        return spelt_name(&name);
    }
    // The limits of a table's check follow its rows.
    if let Some((_, name)) = iri.strip_prefix(CHECKS).and_then(|rest| rest.rsplit_once('/')) {
        return format!("check:{name}");
    }
    // A relative IRI is resolved against the file, wherever that is checked out.
    if iri.starts_with("file:///") {
        let path = iri.split('#').next().unwrap_or(iri);
        return Term::iri(&iri[path.rfind('/').map_or(0, |at| at + 1)..]).to_string();
    }
    let short =
        [("time", TIME), ("xsd", XSD), ("rdf", RDF), ("owt", OWT)].into_iter().find_map(|(prefix, stem)| {
            let name = iri
                .strip_prefix(stem)
                .filter(|name| name.bytes().all(|byte| byte.is_ascii_alphanumeric()))?;
            Some(format!("{prefix}:{name}"))
        });
    short.unwrap_or_else(|| Term::iri(iri).to_string())
}

/// A table tells rows of one name apart by their place, as in `Ada (line 7)`.
fn without_row(name: &str) -> String {
    let is_place = |detail: &str| {
        let lead = detail.trim_end_matches(|c: char| c.is_ascii_digit());
        lead.len() < detail.len() && (lead.ends_with(':') || lead == "line " || lead == "row ")
    };
    let details = name.strip_suffix(')').unwrap_or(name);
    match (details.rsplit_once(", "), details.rsplit_once(" (")) {
        (Some((rest, last)), _) if is_place(last) && !last.contains(" (") => {
            format!("{rest}{}", &name[details.len()..])
        }
        (_, Some((rest, last))) if is_place(last) => rest.to_owned(),
        _ if is_place(name) => String::new(),
        _ => name.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_loses_its_row_and_nothing_else() {
        for (name, expected) in [
            ("Ada (line 7)", "Ada"),
            ("King, Ada (a/b.csv:7)", "King, Ada"),
            ("Ada (born–died, row 12)", "Ada (born–died)"),
            ("line 3", ""),
            ("Apollo (11)", "Apollo (11)"),
        ] {
            assert_eq!(without_row(name), expected);
        }
    }
}
