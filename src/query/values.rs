//! Terms as the SPARQL engine has them, and as TOQL compares them.

use std::cmp::Ordering;

use oxrdf::{BlankNode, NamedNode};
use spargebra::term::GroundTerm;

use crate::base::term::{Term, XSD};
use crate::output::cells;
use crate::time::value::{Dialect, parse_value};

/// Followed by its label, a blank node in `VALUES`, which can hold none.
const BLANK: &str = "urn:owltime:blank:";

pub(super) fn to_ground(term: Term) -> GroundTerm {
    match term.into() {
        oxrdf::Term::NamedNode(iri) => iri.into(),
        oxrdf::Term::BlankNode(node) => NamedNode::new_unchecked([BLANK, node.as_str()].concat()).into(),
        oxrdf::Term::Literal(literal) => literal.into(),
    }
}

/// Undoes [`to_ground`].
pub(super) fn from_ground(term: oxrdf::Term) -> oxrdf::Term {
    let oxrdf::Term::NamedNode(iri) = &term else { return term };
    iri.as_str().strip_prefix(BLANK).map(BlankNode::new_unchecked).map_or(term, Into::into)
}

/// A literal's text, a table's cell, or the local name of any other IRI.
pub(super) fn plain_text(term: &Term) -> String {
    let text = cells::text(term);
    match term {
        Term::Iri(iri) if *iri == text => iri.rsplit(['#', '/', ':']).next().unwrap_or(iri).into(),
        _ => text,
    }
}

fn has_type(term: &Term, names: &[&str]) -> bool {
    matches!(term, Term::Literal { datatype, .. } if datatype.strip_prefix(XSD).is_some_and(|name| names.contains(&name)))
}

pub(super) fn is_typed_as_date(term: &Term) -> bool {
    has_type(term, &["dateTime", "dateTimeStamp", "date", "gYearMonth", "gYear"])
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Compares as dates, as numbers or else as text. Tables have no datatypes to go by.
pub(super) fn compare(one: &Term, other: &Term) -> Option<Ordering> {
    let both = [one, other];
    let texts = both.map(plain_text);
    if both.into_iter().any(is_typed_as_date) {
        let [one, other] = texts.each_ref().map(|text| parse_value(text, Dialect::Xsd).ok());
        // A day is neither before nor after the year that it is in.
        return Some(other?.is_before(one?).cmp(&one?.is_before(other?)));
    }
    if !both.iter().all(|term| has_type(term, &["string"])) {
        if let [Ok(one), Ok(other)] = texts.each_ref().map(|text| text.parse::<i128>()) {
            return Some(one.cmp(&other));
        }
        match texts.each_ref().map(|text| number(text)) {
            [Some(one), Some(other)] => return one.partial_cmp(&other),
            [None, None] => {}
            _ if both.iter().any(|term| has_type(term, &["integer", "decimal", "double"])) => return None,
            _ => {}
        }
    }
    // Two things may share a local name.
    let are_things = both.iter().all(|term| matches!(term, Term::Iri(_) | Term::Blank(_)));
    Some(texts[0].cmp(&texts[1]).then_with(|| if are_things { one.cmp(other) } else { Ordering::Equal }))
}

/// SQL's `LIKE`: `%` stands for any text and `_` for one character.
pub(super) fn is_like(text: &str, pattern: &str) -> bool {
    let (text, pattern): (Vec<_>, Vec<_>) = (text.chars().collect(), pattern.chars().collect());
    let (mut in_text, mut in_pattern) = (0, 0);
    // Only the latest `%` ever has to take more.
    let mut retry = None;
    while let Some(&next) = text.get(in_text) {
        (in_text, in_pattern) = match (pattern.get(in_pattern), retry) {
            (Some('%'), _) => *retry.insert((in_text, in_pattern + 1)),
            (Some(&wanted), _) if wanted == '_' || wanted == next => (in_text + 1, in_pattern + 1),
            (_, Some((taken, after))) => *retry.insert((taken + 1, after)),
            (_, None) => return false,
        };
    }
    pattern[in_pattern..].iter().all(|&rest| rest == '%')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_matches_the_whole_text() {
        let patterns = ["banana", "b%", "%ana", "%an%n_", "%", "ban", "_anana_", "B%", ""];
        let matching: Vec<_> = patterns.into_iter().filter(|pattern| is_like("banana", pattern)).collect();
        assert_eq!(matching, patterns[..5]);
    }

    #[test]
    fn values_compare_by_what_they_hold() {
        let typed = |text, name| Term::literal(text, format!("{XSD}{name}"));
        assert_eq!(compare(&Term::iri("urn:owltime:name:9"), &typed("10", "integer")), Some(Ordering::Less));
        assert_eq!(compare(&typed("9", "string"), &typed("10", "string")), Some(Ordering::Greater));
        assert_eq!(compare(&typed("2003-05-01", "date"), &typed("2003", "integer")), Some(Ordering::Equal));
        assert_eq!(compare(&typed("many", "string"), &typed("10", "integer")), None);
    }
}
