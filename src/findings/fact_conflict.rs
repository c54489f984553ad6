//! Words for conflicts between facts.

use super::worded::Worded;
use crate::code::Code;
use crate::facts::FactConflict;
use crate::graph::Names;

pub(super) fn word(names: &Names<'_>, conflict: FactConflict) -> Worded {
    let FactConflict { is_inverse, facts, triples } = conflict;
    let first = facts[0].0;
    let [one, other] = facts.map(|(triple, [beginning, end])| {
        let value = names.of(if is_inverse { triple.subject } else { triple.object });
        match (beginning, end) {
            (Some(beginning), Some(end)) => format!("{value} ({beginning} to {end})"),
            (Some(beginning), None) => format!("{value} (from {beginning})"),
            (None, Some(end)) => format!("{value} (until {end})"),
            (None, None) => value,
        }
    });
    let (focus, property) =
        (if is_inverse { first.object } else { first.subject }, names.of(first.predicate));
    let message = if is_inverse {
        format!("{} is the {property} of both {one} and {other} at one time", names.of(focus))
    } else {
        format!("{} has two values of {property} at one time: {one} and {other}", names.of(focus))
    };
    let evidence = triples.into_iter().map(|triple| (triple, None)).collect();
    Worded { code: Code::FactConflict, message, help: None, focus: Some(focus), evidence }
}
