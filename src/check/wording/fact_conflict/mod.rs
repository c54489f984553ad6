//! Words for conflicts between facts.

mod compared_rows;

use super::headline::{Detail, fit};
use super::worded::Worded;
use super::years::Years;
use crate::datalog::fact_violations::Axiom;
use crate::explain::facts::FactConflict;
use crate::store::Names;

pub(crate) fn word(names: &Names<'_>, mut conflict: FactConflict) -> Worded {
    let years = Years::of(names.store, &conflict.triples);
    for date in conflict.facts.iter_mut().flat_map(|(_, dates)| dates).flatten() {
        *date = years.written(std::mem::take(date));
    }
    let in_headers = compared_rows::message(names, &conflict);
    let FactConflict { code, focus, axiom, facts, triples } = conflict;
    let first = facts[0].0;
    let message = fit(names, |wording| {
        let [one, other] = facts.each_ref().map(|(triple, period)| {
            let value = match axiom {
                Axiom::Functional => wording.name(triple.object),
                Axiom::InverseFunctional => wording.name(triple.subject),
                Axiom::Precedes if wording.detail == Detail::Full => {
                    format!("{} {}", wording.name(triple.predicate), wording.name(triple.object))
                }
                Axiom::DisjointProperties | Axiom::Precedes => wording.name(triple.predicate),
            };
            match period {
                // The beginnings are the point of this conflict, so they stay in the shortest wording.
                [Some(beginning), _] if axiom == Axiom::Precedes => format!("{value} (from {beginning})"),
                _ if wording.detail < Detail::Full => value,
                [Some(beginning), Some(end)] => format!("{value} ({beginning} to {end})"),
                [Some(beginning), None] => format!("{value} (from {beginning})"),
                [None, Some(end)] => format!("{value} (until {end})"),
                [None, None] => value,
            }
        });
        let (holder, property) = (wording.name(focus), wording.name(first.predicate));
        match axiom {
            Axiom::Functional => {
                format!("{holder} has two values of {property} at one time: {one} and {other}")
            }
            Axiom::InverseFunctional => {
                format!("`{property} {holder}` is said of two at one time: {one} and {other}")
            }
            Axiom::DisjointProperties => format!(
                "{holder} cannot have {} as both {one} and {other} at one time",
                wording.name(first.object)
            ),
            Axiom::Precedes => format!("{holder} {one} begins before {other}, but must follow it"),
        }
    });
    let evidence = triples.into_iter().map(|triple| (triple, None)).collect();
    Worded { code, message: in_headers.unwrap_or(message), help: None, focus: Some(focus), evidence }
}
