//! Notices, while the input streams by, which bundled mappings it calls for and where it has dates.

use rustc_hash::FxHashMap;

use super::bundled::Mapping;
use super::input::{Input, Origin};
use super::terms::TermId;
use crate::base::term::XSD;
use crate::read::RawTerm;

const EDTF: &str = "http://id.loc.gov/datatypes/edtf";
/// How many spellings of namespaces are followed. Real data has two or three.
const MOST_MAPPINGS: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Detection {
    pub is_on: bool,
    named: Vec<Mapping>,
    /// The mappings to read after the user's inputs.
    pub found: Vec<Input>,
    /// How many dates each predicate has for objects, if it is not built in.
    pub dates: FxHashMap<TermId, u64>,
    /// Whether a predicate's name makes its bare numbers years.
    pub has_years: FxHashMap<TermId, bool>,
}

impl Detection {
    pub(super) fn new(is_on: bool, inputs: &[Input]) -> Self {
        Self { is_on, named: inputs.iter().filter_map(Input::bundled).cloned().collect(), ..Self::default() }
    }

    /// Notes a term in use, and gives the mapping that it newly calls for.
    pub(super) fn see(&mut self, iri: &str) -> Option<Mapping> {
        if (!self.is_on && self.named.is_empty()) || self.found.len() >= MOST_MAPPINGS {
            return None;
        }
        let mapping = Mapping::of_term(iri)?;
        // A vocabulary that was named counts under each spelling of its namespace.
        let is_named = self.named.iter().any(|named| named.name() == mapping.name());
        if self.has(&mapping) || !(is_named || self.is_on) {
            return None;
        }
        self.found.push(mapping.input(if is_named { Origin::Named } else { Origin::Detected }));
        Some(mapping)
    }

    /// Whether a vocabulary that may yet be called for speaks of the class.
    pub(super) fn may_need(&self, class: &str) -> bool {
        (self.is_on || !self.named.is_empty()) && Mapping::has_class(class)
    }

    fn has(&self, mapping: &Mapping) -> bool {
        self.named.contains(mapping) || self.found.iter().any(|found| found.bundled() == Some(mapping))
    }

    /// Whether a mapping in use has literals of this datatype checked by themselves.
    pub(super) fn checks(&self, datatype: &str) -> bool {
        Mapping::of_term(datatype).is_some_and(|mapping| self.has(&mapping))
    }
}

pub(crate) const DERIVED_FROM: &str = "http://www.w3.org/ns/prov#wasDerivedFrom";

/// Whether an IRI or its stem is that of a Wikibase reference. Each statement is "derived" from those, which have no time.
pub(crate) fn is_citation(iri: &str) -> bool {
    iri.contains("/reference/")
}

/// The name without a code before it, such as `P79_`.
pub(super) fn without_code(name: &str) -> &str {
    let is_code = |code: &str| {
        code.len() <= 6 && code.get(1..).is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
    };
    name.split_once('_').filter(|(code, _)| is_code(code)).map_or(name, |(_, rest)| rest)
}

/// Whether a literal is short enough for a date, and has a digit.
pub(super) fn may_be_date(text: &str) -> bool {
    text.len() <= 64 && text.bytes().any(|byte| byte.is_ascii_digit())
}

/// Whether a literal could be a year, under a name that speaks of time.
pub(super) fn is_bare_year(object: RawTerm<'_>) -> bool {
    matches!(object, RawTerm::Literal { text, .. } if text.len() >= 3 && text.parse().is_ok_and(|it: i16| it < 2200))
}

pub(crate) fn is_edtf(datatype: &str) -> bool {
    datatype.starts_with(EDTF)
}

/// The literal's datatype, if it is one of EDTF's.
pub(super) fn edtf_type(object: RawTerm<'_>) -> Option<&str> {
    match object {
        RawTerm::Literal { datatype, .. } if is_edtf(datatype) => Some(datatype),
        _ => None,
    }
}

/// Whether the term is typed as a date, or is a string that begins as `2024-03-31` does.
pub(crate) fn is_date(object: RawTerm<'_>) -> bool {
    let RawTerm::Literal { text, datatype } = object else { return false };
    match datatype.strip_prefix(XSD) {
        Some("date" | "dateTime" | "dateTimeStamp" | "gYear" | "gYearMonth" | "edtf") => true,
        Some("string") => {
            let shape = |byte: u8| if byte.is_ascii_digit() { b'0' } else { byte };
            text.len() <= 64 && text.bytes().take(10).map(shape).eq(*b"0000-00-00")
        }
        Some(_) => false,
        None => {
            ["schema.org/Date", "schema.org/DateTime"].iter().any(|name| datatype.ends_with(name))
                || is_edtf(datatype)
        }
    }
}
