//! Which terms name one thing.

use rustc_hash::FxHashMap;

use super::FactBase;
use crate::base::collections::DisjointSets;
use crate::base::sorting::Sorting;
use crate::base::term::XSD;
use crate::store::{Store, TermId};
use crate::time::value::{Clock, Decimal, Dialect, Duration, Range, parse_value};

/// Each map leads to the term that stands for the key, and lacks the terms that stand alone.
pub(crate) struct Aliases {
    by_value: FxHashMap<TermId, TermId>,
    by_any_link: FxHashMap<TermId, TermId>,
}

impl Aliases {
    pub(crate) fn of(store: &Store, fact_base: &FactBase) -> Self {
        let (mut spellings, mut by_value) = (FxHashMap::default(), FxHashMap::default());
        for object in fact_base.facts.iter().map(|fact| fact.triple.object) {
            let literal = store.terms.parts(object);
            if literal.is_literal()
                && let Some(xsd_type) = literal.stem.strip_prefix(XSD)
                && let Some(value) = LiteralValue::of(literal.text, xsd_type)
            {
                by_value.insert(object, *spellings.entry(value).or_insert(object));
            }
        }
        let same = fact_base.declared.same.iter().map(|link| [link.0, link.1]);
        let links: Vec<_> = same.chain(by_value.iter().map(|(&one, &other)| [one, other])).collect();
        let mut terms = links.concat();
        terms.order();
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
    pub(crate) fn spelling(&self, term: TermId) -> TermId {
        self.by_value.get(&term).copied().unwrap_or(term)
    }

    /// One term for all that `owl:sameAs` and equal values join.
    pub(crate) fn named_by(&self, term: TermId) -> TermId {
        self.by_any_link.get(&term).copied().unwrap_or(term)
    }
}

/// A key to sort terms by that the order of the input has no part in. Row 9 comes before row 10.
pub(crate) fn name_order(store: &Store, term: TermId) -> (usize, &str, &str) {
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
            name if name.starts_with("date") || name.starts_with("gYear") => {
                parse_value(text, Dialect::Xsd).ok().map(|value| Self::Date(value.clock(), value.range()))
            }
            _ => Decimal::parse(text).ok().map(Self::Number),
        }
    }
}
