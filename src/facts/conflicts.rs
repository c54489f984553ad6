//! Finds functional properties that certainly have two values at one time.

use rustc_hash::FxHashMap;

use super::cite::Citer;
use super::sweep::{Met, touching};
use super::{Fact, Holdings, Times};
use crate::collections::{Bits, DisjointSets};
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::graph::vocabulary::{Trait, Word};
use crate::graph::{Store, Triple, TripleId};
use crate::inference::Engine;
use crate::term::XSD;
use crate::value::{Clock, Decimal, Duration, Range, datetime};

pub(crate) struct FactConflict {
    pub is_inverse: bool,
    /// Each fact, with its beginning and end as far as they are known.
    pub facts: [(Triple, [Option<String>; 2]); 2],
    pub triples: Vec<TripleId>,
}

/// Whether the input declares a property to have one value and has any time to give to facts.
pub(crate) fn may_conflict(store: &Store) -> bool {
    let has = |wanted: &[Word]| store.terms.words().any(|(_, word)| wanted.contains(&word));
    has(&[Trait::Functional, Trait::InverseFunctional].map(Word::Trait)) && !store.is_partial()
}

/// The conflicts, or the first `most` of them.
pub(crate) fn find_conflicts(
    checker: &SubsetChecker<'_>,
    engine: &Engine,
    holdings: &Holdings,
    most: usize,
) -> Result<Vec<FactConflict>, Error> {
    let store = checker.store;
    let mut things = DisjointSets::new(store.terms.len());
    holdings.same.iter().for_each(|&id| things.join(store[id].subject.0, store[id].object.0));
    join_equal_literals(store, holdings, &mut things);
    let citer = Citer::new(checker, engine, holdings);
    let (mut times, mut used, mut conflicts) = (Times::new(engine), Bits::default(), Vec::new());
    for (kind, is_inverse) in [(Trait::Functional, false), (Trait::InverseFunctional, true)] {
        let mut keyed: Vec<_> = (holdings.facts.iter())
            .filter(|fact| holdings.traits.contains_key(&(fact.triple.predicate, kind)))
            // A blank node may stand for any of the other values.
            .filter(|fact| {
                !store
                    .terms
                    .parts(if is_inverse { fact.triple.subject } else { fact.triple.object })
                    .is_blank()
            })
            .map(|fact| {
                let [subject, object] =
                    [fact.triple.subject, fact.triple.object].map(|term| things.root(term.0));
                let (holder, value) = if is_inverse { (object, subject) } else { (subject, object) };
                ((holder, fact.triple.predicate), value, fact)
            })
            .collect();
        keyed.sort_by_key(|item| item.0);
        for group in keyed.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1) {
            let spans: Vec<_> = group.iter().map(|item| &item.2.span).collect();
            touching(&mut times, &spans, &mut |times, one, other| {
                let facts = [group[one].2, group[other].2];
                if conflicts.len() == most {
                    return Ok(Met::BothDone);
                }
                if group[one].1 == group[other].1 {
                    return Ok(Met::Alike);
                }
                if !times.share_time(spans[one], spans[other])? {
                    return Ok(Met::Nothing);
                }
                // One wrong row shows in several facts, as with a symmetric property. It is cited once.
                let origins = facts.map(|fact| holdings.origins(fact));
                if origins.iter().any(|origins| origins.iter().all(|&origin| used.contains(origin as u32))) {
                    return Ok(Met::Nothing);
                }
                let origins = origins.map(|origins| {
                    origins.into_iter().filter(|&origin| !used.contains(origin as u32)).collect()
                });
                let (triples, cited) = citer.cite(times, facts, origins, kind)?;
                used.extend(cited.into_iter().map(|origin| origin as u32));
                let scales = &checker.reading.scales;
                let dated = |fact: &Fact| {
                    (
                        fact.triple,
                        [
                            times.show(&fact.span.beginning, false, scales),
                            times.show(&fact.span.end, true, scales),
                        ],
                    )
                };
                conflicts.push(FactConflict { is_inverse, facts: facts.map(dated), triples });
                Ok(Met::BothDone)
            })?;
        }
    }
    Ok(conflicts)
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

/// Joins the objects of facts that are one value, however they are spelt.
fn join_equal_literals(store: &Store, holdings: &Holdings, things: &mut DisjointSets) {
    let mut spellings = FxHashMap::default();
    for object in holdings.facts.iter().map(|fact| fact.triple.object) {
        let literal = store.terms.parts(object);
        let xsd_type = literal.stem.strip_prefix(XSD).filter(|_| literal.is_literal());
        if let Some(value) = xsd_type.and_then(|name| LiteralValue::of(literal.text, name)) {
            things.join(object.0, *spellings.entry(value).or_insert(object.0));
        }
    }
}
