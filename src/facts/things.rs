//! Which terms name one thing.

use rustc_hash::FxHashMap;

use super::Holdings;
use crate::collections::DisjointSets;
use crate::graph::{Store, TermId};
use crate::term::XSD;
use crate::value::{Clock, Decimal, Duration, Range, datetime};

/// Each map leads to the term that stands for the key, and lacks the terms that stand alone.
pub(super) struct Things {
    by_value: FxHashMap<TermId, TermId>,
    by_any_link: FxHashMap<TermId, TermId>,
}

impl Things {
    pub(super) fn of(store: &Store, holdings: &Holdings) -> Self {
        let (mut spellings, mut by_value) = (FxHashMap::default(), FxHashMap::default());
        for object in holdings.facts.iter().map(|fact| fact.triple.object) {
            let literal = store.terms.parts(object);
            if literal.is_literal()
                && let Some(xsd_type) = literal.stem.strip_prefix(XSD)
                && let Some(value) = LiteralValue::of(literal.text, xsd_type)
            {
                by_value.insert(object, *spellings.entry(value).or_insert(object));
            }
        }
        let same = holdings.declared.same.iter().map(|link| [link.0, link.1]);
        let links: Vec<_> = same.chain(by_value.iter().map(|(&one, &other)| [one, other])).collect();
        let mut terms = links.concat();
        terms.sort_unstable();
        terms.dedup();
        let mut sets = DisjointSets::new(terms.len());
        for link in links {
            let [one, other] = link.map(|term| terms.partition_point(|&lower| lower < term) as u32);
            sets.join(one, other);
        }
        let by_any_link =
            terms.iter().zip(0..).map(|(&term, at)| (term, terms[sets.root(at) as usize])).collect();
        Self { by_value, by_any_link }
    }

    /// One spelling for all the literals of a value. Other terms give themselves.
    pub(super) fn spelling(&self, term: TermId) -> TermId {
        self.by_value.get(&term).copied().unwrap_or(term)
    }

    /// One term for all that `owl:sameAs` and equal values join.
    pub(super) fn named_by(&self, term: TermId) -> TermId {
        self.by_any_link.get(&term).copied().unwrap_or(term)
    }
}

/// A key to sort terms by that the order of the input has no part in. Row 9 comes before row 10.
pub(super) fn name_order(store: &Store, term: TermId) -> (usize, &str, &str) {
    let parts = store.terms.parts(term);
    (parts.text.len(), parts.text, parts.stem)
}

#[derive(PartialEq, Eq, Hash)]
enum LiteralValue {
    Number(Decimal),
    Date(Clock, Range),
    Duration(Duration),
}

impl LiteralValue {
    fn of(text: &str, xsd_type: &str) -> Option<Self> {
        match xsd_type {
            "string" => None,
            "boolean" => Self::of(if matches!(text, "true" | "1") { "1" } else { "0" }, "integer"),
            "duration" | "dayTimeDuration" | "yearMonthDuration" => {
                Duration::parse(text).ok().map(Self::Duration)
            }
            name if name.starts_with("date") || name.starts_with("gYear") => datetime::parse(text)
                .ok()
                .map(|parsed| Self::Date(parsed.value.clock(), parsed.value.range())),
            _ => Decimal::parse(text).ok().map(Self::Number),
        }
    }
}
