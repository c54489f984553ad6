//! Finds the values of a property that may equal a given one, so that TOQL's `IN` tries no others.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::values::{is_typed_as_date, number, plain_text};
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::store::TermId;
use crate::time::value::{Clock, Dialect, Ticks, parse_value};

/// Followed by a property, it leads from any term to the values of that property that may equal it.
pub(super) const ALIKE: &str = "urn:owltime:toql:alike:";

#[derive(Default)]
pub(super) struct Alike {
    by_key: FxHashMap<Key, Vec<TermId>>,
    /// The values that read as dates, sorted by their start: by whether they are typed as one, and
    /// by how many bits their length takes.
    dates: BTreeMap<(bool, u32), Vec<(Ticks, TermId)>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Number(u64),
    Text(String),
}

fn key(text: String) -> Key {
    // Adding zero makes -0 and 0 one.
    number(&text).map_or(Key::Text(text), |number| Key::Number((number + 0.0).to_bits()))
}

fn stretch(text: &str) -> Option<(Ticks, Ticks)> {
    let range = parse_value(text, Dialect::Xsd).ok()?.range_on(Clock::Utc)?;
    Some((range.earliest.floor(), range.latest.ceiling()))
}

impl Alike {
    pub(super) fn among(values: impl Iterator<Item = (TermId, Term)>) -> Self {
        let mut alike = Self::default();
        for (id, value) in values {
            let text = plain_text(&value);
            if let Some((start, end)) = stretch(&text) {
                let class = (is_typed_as_date(&value), (end - start + 1).ilog2() + 1);
                alike.dates.entry(class).or_default().push((start, id));
            }
            alike.by_key.entry(key(text)).or_default().push(id);
        }
        alike.dates.values_mut().for_each(|dates| dates.order());
        alike
    }

    /// The values that `compare` finds equal to the term, and perhaps a few more. Sorted.
    pub(super) fn to(&self, term: &Term) -> Vec<TermId> {
        let (text, mut found) = (plain_text(term), Vec::new());
        if let Some((start, end)) = stretch(&text) {
            for (&(_, bits), dates) in
                self.dates.iter().filter(|(class, _)| class.0 || is_typed_as_date(term))
            {
                let later = &dates[dates.partition_point(|date| date.0 < start - (1 << bits))..];
                found.extend(later.iter().take_while(|date| date.0 <= end).map(|date| date.1));
            }
        }
        found.extend(self.by_key.get(&key(text)).into_iter().flatten());
        found.order();
        found.dedup();
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::term::XSD;
    use crate::query::values::compare;

    #[test]
    fn every_equal_value_is_found_and_few_others() {
        let texts = [
            "0",
            "-0",
            "2003",
            "2003.0",
            "02003",
            "2e3",
            "2000",
            "2003-05",
            "2003-05-01",
            "2003-05-01T23:00:00Z",
            "2004-01-01T05:00:00Z",
            "1990-01-01",
            "a",
            "b",
            "NaN",
        ];
        let spellings = |text| {
            let typed = ["string", "integer", "date"].map(|name| Term::literal(text, format!("{XSD}{name}")));
            typed.into_iter().chain([Term::iri(format!("urn:owltime:name:{text}"))])
        };
        let terms: Vec<_> = texts.into_iter().flat_map(spellings).collect();
        let alike = Alike::among((0..).map(TermId).zip(terms.iter().cloned()));
        for term in &terms {
            let found = alike.to(term);
            for (id, other) in (0..).map(TermId).zip(&terms) {
                assert!(
                    found.contains(&id) || compare(term, other) != Some(std::cmp::Ordering::Equal),
                    "{term} {other}"
                );
            }
        }
        assert_eq!(alike.to(&Term::literal("1990-01-01", format!("{XSD}date"))).len(), 4);
    }
}
