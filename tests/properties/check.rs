//! The verdict is the oracle's, whatever the strategy and the order of the lines.

use std::collections::BTreeSet;

use owltime::{Report, Severity, Strategy, Verdict};

use crate::document::{Document, options};
use crate::generate::{FAMILIES, family, small};
use crate::meaning::{LAYOUTS, RELATIONS, holds};
use crate::oracle::{Months, Oracle};
use crate::{Outcome, ensure, for_all};

fn json(report: &Report) -> String {
    let mut out = Vec::new();
    report.write_json(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn errors(report: &Report) -> Vec<&'static str> {
    let errors = report.findings().iter().filter(|finding| finding.severity == Severity::Error);
    let mut codes: Vec<_> = errors.map(|finding| finding.code.name()).collect();
    codes.sort_unstable();
    codes
}

pub fn verdict_is_right(document: &Document) -> Outcome {
    let (graph, report) = (document.load(), document.check());
    let is_right = match report.verdict() {
        Verdict::Valid => Oracle::of_part(document, document, Months::ByLength).is_consistent(),
        Verdict::Invalid => !Oracle::new(document).is_consistent(),
        Verdict::Undecided => false,
    };
    ensure!(is_right, "wrongly {} {:?}", report.verdict(), errors(&report));
    let violations = |strategy| graph.violations(&options().strategy(strategy)).unwrap();
    let expected = violations(Strategy::Condensed);
    ensure!(expected.is_empty() == (report.verdict() == Verdict::Valid), "violations {expected:?}");
    for strategy in Strategy::all() {
        ensure!(
            violations(strategy) == expected,
            "{strategy:?} derives {:?}, not {expected:?}",
            violations(strategy)
        );
        let other = graph.check(&options().strategy(strategy)).map_err(|error| error.to_string())?;
        ensure!(json(&other) == json(&report), "{strategy:?} gives {} for {}", json(&other), json(&report));
    }
    Ok(())
}

pub fn order_of_lines_is_nothing(document: &Document) -> Outcome {
    let (report, mut shuffled) = (document.check(), document.clone());
    for seed in 0..2 {
        fastrand::Rng::with_seed(seed).shuffle(&mut shuffled.0);
        let other = shuffled.check();
        ensure!(other.verdict() == report.verdict(), "{} as {shuffled}", other.verdict());
        ensure!(other.checked() == report.checked(), "{:?} as {shuffled}", other.checked());
        ensure!(
            errors(&other) == errors(&report),
            "{:?}, but {:?} as {shuffled}",
            errors(&report),
            errors(&other)
        );
    }
    Ok(())
}

#[test]
fn every_strategy_gives_the_oracles_verdict() {
    for_all(3000, small, verdict_is_right);
}

#[test]
fn shuffled_lines_give_the_same_codes() {
    for_all(2000, small, order_of_lines_is_nothing);
}

#[test]
fn every_family_has_valid_and_invalid_graphs() {
    for wanted in FAMILIES {
        let graphs = (0..).filter(|&seed| family(seed) == wanted).take(200).map(small);
        let valid = graphs.filter(|document| Oracle::new(document).is_consistent()).count();
        assert!((50..=150).contains(&valid), "{valid} of 200 graphs of {wanted:?} are valid");
    }
}

#[test]
fn the_graphs_use_every_relation() {
    let used: BTreeSet<_> =
        (0..500).flat_map(|seed| small(seed).0).map(|[_, predicate, _]| predicate).collect();
    assert!(RELATIONS.iter().all(|name| used.contains(&format!("time:{name}"))));
    assert_eq!(BTreeSet::from(RELATIONS), owltime::Relation::all().map(|relation| relation.name()).collect());
}

/// The oracle's backtracking is itself held against a plain count through every timeline.
#[test]
fn the_oracle_misses_no_timeline() {
    assert_eq!(LAYOUTS.len(), 26);
    let spans: Vec<_> = (0..6).flat_map(|b| (b..6).map(move |e| [b, e])).collect();
    for seed in crate::seeds(300) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut document = Document::default();
        let stated = [(0, 1), (1, 2), (2, 0)].map(|(x, y)| (x, RELATIONS[rng.usize(..22)], y));
        for (x, name, y) in stated {
            document.add(&format!(":e{x}"), &format!("time:{name}"), &format!(":e{y}"));
        }
        let exists = (0..spans.len().pow(3)).any(|digits| {
            let at = [0, 1, 2].map(|place| spans[digits / spans.len().pow(place) % spans.len()]);
            stated.iter().all(|&(x, name, y)| holds(name, [at[x][0], at[x][1], at[y][0], at[y][1]]))
        });
        assert_eq!(Oracle::new(&document).is_consistent(), exists, "{document}");
    }
}
