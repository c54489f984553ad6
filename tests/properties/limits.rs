//! Limits on lengths, rules and expectations, among all else that the oracle judges.

use owltime::{Code, Length, Verdict};

use crate::calendar::{DAY, HOUR};
use crate::document::{Document, term};
use crate::generate::limited;
use crate::oracle::{Months, Oracle};
use crate::timelines::{Gap, INFINITY, Point};
use crate::{Outcome, check, ensure, evidence, for_all, infer, reason};

#[test]
fn verdicts_equal_the_oracle() {
    for_all(600, limited, check::verdict_is_right);
    for_all(300, limited, check::order_of_lines_is_nothing);
}

#[test]
fn evidence_keeps_its_promises() {
    for_all(1000, limited, evidence::evidence_is_right);
}

#[test]
fn answers_equal_the_oracle() {
    for_all(100, limited, reason::relate_is_right);
    for_all(400, limited, reason::when_is_right);
    for_all(50, limited, infer::infer_is_right);
}

/// The ticks of a duration in days and hours.
fn ticks(length: &Length) -> i64 {
    let (days, hours) = length.duration[1..].split_once('T').unwrap_or((&length.duration[1..], ""));
    let count = |text: &str| text.trim_end_matches(['D', 'H']).parse::<i64>().unwrap_or(0);
    count(days) * DAY + count(hours) * HOUR
}

/// Whether the entity can last so long or beyond: longer for the longest, else shorter.
fn reaches(oracle: &Oracle, [b, e]: [Point; 2], ticks: i64, is_longest: bool) -> bool {
    oracle.timelines.allow(&[if is_longest { Gap(b, e, ticks) } else { Gap(e, b, -ticks) }])
}

fn duration_is_right(document: &Document) -> Outcome {
    let Some((oracle, reasoner)) = reason::reasoners(document)? else { return Ok(()) };
    for (x, &points) in &oracle.entities {
        let lasting = reasoner.when(&term(x)).map_err(|error| error.to_string())?.duration;
        for (length, is_longest, outward) in [(lasting.shortest, false, -1), (lasting.longest, true, 1)] {
            let what = format!("{x}: the {}", if is_longest { "longest" } else { "shortest" });
            let Some(length) = length else {
                let is_open = reaches(&oracle, points, if is_longest { INFINITY / 4 } else { 0 }, is_longest);
                // An infinite length is no duration.
                let is_infinite = document.0.iter().any(|[_, _, class]| class.ends_with("Infinite"));
                ensure!(is_open || is_infinite, "{what} is missing");
                continue;
            };
            let (what, at) =
                (format!("{what}, {} (inclusive: {})", length.duration, length.is_inclusive), ticks(&length));
            let (outside, inside) =
                if length.is_inclusive { (at + outward, at) } else { (at, at - outward * HOUR / 2) };
            ensure!(!reaches(&oracle, points, outside, is_longest), "{what}, is too tight");
            ensure!(reaches(&oracle, points, inside, is_longest), "{what}, is too loose");
            let proof = document.cited(&length.proof)?;
            let part = Oracle::of_part(&proof, document, Months::ByCalendar);
            let is_proved =
                part.entities.get(x).is_some_and(|&ends| !reaches(&part, ends, outside, is_longest));
            ensure!(is_proved, "{what}, does not follow from {proof}");
        }
    }
    Ok(())
}

#[test]
fn the_shortest_and_the_longest_equal_the_oracle() {
    for_all(600, limited, duration_is_right);
}

/// How many cases of the expectations no timeline of the oracle keeps.
fn broken(oracle: &Oracle) -> usize {
    let is_broken = |limit: &_| {
        let mut hopeful = oracle.clone();
        hopeful.limit(limit, Months::ByCalendar);
        !hopeful.is_consistent()
    };
    let limits = oracle.limits_of("owt:Expectation");
    limits
        .iter()
        .filter(|limit| limit.ends.iter().all(|(x, _)| oracle.entities.contains_key(x)) && is_broken(limit))
        .count()
}

fn warnings_are_right(document: &Document) -> Outcome {
    let report = document.check();
    let warnings: Vec<_> = report.findings().iter().filter(|it| it.code == Code::Implausible).collect();
    for warning in &warnings {
        let cited = document.cited(&warning.evidence)?;
        let mut part = Oracle::of_part(&cited, document, Months::ByCalendar);
        ensure!(part.is_consistent(), "{cited} is an error");
        for limit in part.limits_of("owt:Expectation") {
            part.limit(&limit, Months::ByCalendar);
        }
        ensure!(!part.is_consistent(), "{cited} can be as expected");
        ensure!(
            warning.rule.is_some() && !warning.blame.triples.is_empty(),
            "{cited} has no rule or no blame"
        );
    }
    // What takes a choice between relations, or an infinity, to show is not sought.
    let unsought = ["anyOf", "isjoint", "intervalIn", "hasInside", "Infinite"];
    let is_sought = !document.0.iter().flatten().any(|term| unsought.iter().any(|name| term.contains(name)));
    if is_sought && report.verdict() == Verdict::Valid {
        let expected = broken(&Oracle::new(document));
        ensure!(warnings.len() == expected, "{} warnings, not {expected}", warnings.len());
    }
    Ok(())
}

#[test]
fn an_expectation_warns_just_if_no_timeline_keeps_it() {
    for_all(2000, limited, warnings_are_right);
}

#[test]
fn the_graphs_have_every_outcome() {
    let reports: Vec<_> = (0..300).map(|seed| limited(seed).check()).collect();
    let valid = reports.iter().filter(|report| report.verdict() == Verdict::Valid).count();
    assert!((75..=225).contains(&valid), "{valid} of 300 are valid");
    for code in [Code::Implausible, Code::DurationMismatch] {
        assert!(
            reports
                .iter()
                .flat_map(|report| report.findings())
                .any(|it| it.code == code && it.rule.is_some())
        );
    }
}
