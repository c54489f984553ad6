//! Words for conflicts between facts.

use super::worded::Worded;
use crate::datalog::fact_violations::Axiom;
use crate::facts::FactConflict;
use crate::graph::Names;

pub(super) fn word(names: &Names<'_>, conflict: FactConflict) -> Worded {
    let FactConflict { code, focus, axiom, facts, triples } = conflict;
    let first = facts[0].0;
    let [one, other] = facts.map(|(triple, [beginning, end])| {
        let value = names.of(match axiom {
            Axiom::Functional => triple.object,
            Axiom::InverseFunctional => triple.subject,
            Axiom::DisjointProperties => triple.predicate,
        });
        match (beginning, end) {
            (Some(beginning), Some(end)) => format!("{value} ({beginning} to {end})"),
            (Some(beginning), None) => format!("{value} (from {beginning})"),
            (None, Some(end)) => format!("{value} (until {end})"),
            (None, None) => value,
        }
    });
    let (holder, property) = (names.of(focus), names.of(first.predicate));
    let message = match axiom {
        Axiom::Functional => format!("{holder} has two values of {property} at one time: {one} and {other}"),
        Axiom::InverseFunctional => {
            format!("{holder} is the {property} of both {one} and {other} at one time")
        }
        Axiom::DisjointProperties => format!(
            "{holder} has {} as a value of two disjoint properties at one time: {one} and {other}",
            names.of(first.object)
        ),
    };
    let evidence = triples.into_iter().map(|triple| (triple, None)).collect();
    Worded { code, message, help: None, focus: Some(focus), evidence }
}
