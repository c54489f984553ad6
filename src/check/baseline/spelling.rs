//! Terms in a spelling that does not change when a file or a row moves.

use crate::base::term::{OWT, Quoted, RDF, TIME, Term, XSD, cell_name};

/// The term as a baseline has it. A blank node is `[]`.
pub(crate) fn spelt(term: &Term) -> String {
    match term {
        Term::Iri(iri) => spelt_iri(iri),
        Term::Blank(_) => "[]".into(),
        Term::Literal { text, datatype } => match datatype.strip_prefix(XSD) {
            Some("string") => term.to_string(),
            _ => format!("{}^^{}", Quoted(text), spelt_iri(datatype)),
        },
        _ => term.to_string(),
    }
}

fn spelt_iri(iri: &str) -> String {
    if let Some(name) = cell_name(iri) {
        return format!("name:{}", Quoted(&without_row(&name)));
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
