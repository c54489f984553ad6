//! `relate` and `when` give the oracle's answers, and their proofs stand by themselves.

use std::collections::BTreeSet;

use owltime::{ErrorKind, Limit, Reasoner, Relation};

use crate::calendar::{HOUR, read_value};
use crate::document::{Document, options, term};
use crate::generate::small;
use crate::oracle::{Months, Oracle};
use crate::timelines::{Gap, INFINITY, LOCAL, Point, UTC};
use crate::{Outcome, ensure, for_all};

/// Both sides of a comparison, for a graph that has one answer.
pub fn reasoners(document: &Document) -> Result<Option<(Oracle, Reasoner)>, String> {
    let oracle = Oracle::new(document);
    // Shrinking can take a month's beginning away, and leave its meaning open.
    let has = |text: &str| document.0.iter().flatten().any(|term| term.contains(text));
    let is_open = has("M\"^^") && document.0.iter().flatten().filter(|term| *term == ":start").count() < 2;
    match document.load().reasoner(&options()) {
        _ if is_open => Ok(None),
        Ok(reasoner) => Ok(oracle.is_consistent().then_some((oracle, reasoner))),
        Err(error) if error.kind() == ErrorKind::Inconsistent && !oracle.is_consistent() => Ok(None),
        Err(error) => Err(error.to_string()),
    }
}

pub fn names(relations: &[Relation]) -> BTreeSet<&'static str> {
    relations.iter().map(|relation| relation.name()).collect()
}

pub fn relate_is_right(document: &Document) -> Outcome {
    let Some((oracle, reasoner)) = reasoners(document)? else { return Ok(()) };
    for (x, y) in oracle.entities.keys().flat_map(|x| oracle.entities.keys().map(move |y| (x, y))) {
        let answer = reasoner.relate_with_proof(&term(x), &term(y)).map_err(|error| error.to_string())?;
        let (given, expected) = ([names(&answer.entailed), names(&answer.possible)], oracle.relate(x, y));
        ensure!(given == expected, "{x} to {y}: {given:?}, not {expected:?}");
        let proof = document.cited(&answer.proof)?;
        let [proved, _] = Oracle::of_part(&proof, document, Months::ByCalendar).relate(x, y);
        ensure!(proved == expected[0], "{x} to {y}: {proof} proves {proved:?}, not {:?}", expected[0]);
    }
    Ok(())
}

/// Whether the point can lie at the tick or outside it: later for a latest limit, else earlier.
fn reaches(oracle: &Oracle, point: Point, clock: Point, tick: i64, is_latest: bool) -> bool {
    oracle.timelines.allow(&[if is_latest { Gap(clock, point, tick) } else { Gap(point, clock, -tick) }])
}

/// A limit's clock, the first tick that it rules out, and one that it must let the point reach.
fn ticks(limit: &Limit, outward: i64) -> (Point, i64, i64) {
    let (clock, tick) = match limit.moment.as_deref().map(read_value) {
        Some(value) => (if value.has_zone { UTC } else { LOCAL }, value.first),
        None => (UTC, if limit.text.starts_with("minus") { -INFINITY } else { INFINITY }),
    };
    if limit.is_inclusive { (clock, tick + outward, tick) } else { (clock, tick, tick - outward * HOUR / 2) }
}

pub fn when_is_right(document: &Document) -> Outcome {
    let Some((oracle, reasoner)) = reasoners(document)? else { return Ok(()) };
    for (x, points) in &oracle.entities {
        let when = reasoner.when(&term(x)).map_err(|error| error.to_string())?;
        for (side, window) in [when.beginning, when.end].into_iter().enumerate() {
            for (limit, is_latest, outward) in [(window.earliest, false, -1), (window.latest, true, 1)] {
                let what = format!(
                    "{x}: the {} {}",
                    ["earliest", "latest"][usize::from(is_latest)],
                    ["beginning", "end"][side]
                );
                let reached = |clock, tick| reaches(&oracle, points[side], clock, tick, is_latest);
                let Some(limit) = limit else {
                    ensure!(reached(UTC, outward * INFINITY / 2), "{what} is missing");
                    continue;
                };
                let what =
                    format!("{what}, {} ({:?}, inclusive: {})", limit.text, limit.moment, limit.is_inclusive);
                let (clock, outside, inside) = ticks(&limit, outward);
                ensure!(!reached(clock, outside), "{what}, is too tight");
                ensure!(reached(clock, inside), "{what}, is too loose");
                let proof = document.cited(&limit.proof)?;
                let part = Oracle::of_part(&proof, document, Months::ByCalendar);
                let is_proved = part
                    .entities
                    .get(x)
                    .is_some_and(|ends| !reaches(&part, ends[side], clock, outside, is_latest));
                ensure!(is_proved, "{what}, does not follow from {proof}");
            }
        }
    }
    Ok(())
}

#[test]
fn relate_equals_the_oracle() {
    for_all(500, small, relate_is_right);
}

#[test]
fn when_equals_the_oracle() {
    for_all(2000, small, when_is_right);
}
