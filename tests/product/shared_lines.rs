//! Findings that share the lines that they contradict: each wrong record once, and each mistake once.

use std::collections::BTreeSet;
use std::fmt::Write;

use owltime::{Confidence, Report};

use crate::blame::blamed_lines;
use crate::check;

fn blamed_first(report: &Report) -> BTreeSet<u64> {
    report.findings().iter().map(|finding| blamed_lines(finding)[0]).collect()
}

fn event(name: usize, period: usize, year: usize) -> String {
    format!(":e{name} time:intervalDuring :p{period} ; owt:start \"{year}\" ; owt:end \"{}\" .\n", year + 1)
}

#[test]
fn each_event_under_a_wrong_period_is_listed() {
    let mut turtle = String::new();
    for period in 0..10 {
        let start = 1000 + 100 * period;
        writeln!(turtle, ":p{period} owt:start \"{start}\" ; owt:end \"{}\" .", start + 99).unwrap();
    }
    let year = |n: usize| 1005 + 100 * (n % 10) + n * 37 % 89;
    turtle.extend((0..46).map(|n| event(n, (n + 1 + n / 10) % 10, year(n))));
    turtle.extend((46..346).map(|n| event(n, n % 10, year(n))));
    let report = check(&turtle);
    assert_eq!(report.findings().len(), 46);
    assert_eq!(blamed_first(&report), (11..=56).collect());
}

#[test]
fn a_wrong_period_is_one_finding() {
    let mut turtle = String::from(":p0 owt:start \"1485\" ;\n owt:end \"1503\" .\n");
    turtle.extend((0..1000).map(|n| event(n, 0, 1490 + n % 110)));
    let report = check(&turtle);
    assert_eq!((report.findings().len(), blamed_first(&report)), (1, [2].into()));
}

/// Enough wrong records would outvote any period, were it not that they thin out past its bounds.
#[test]
fn many_strays_do_not_outvote_their_periods() {
    let stated =
        |n: usize, start: usize| format!(":p{n} owt:start '{start}' ; owt:end '{}' .\n", start + 100);
    let shared = |n: usize, start: usize| {
        let dated = |n, year| format!(":b{n} time:inXSDgYear '{year}'^^xsd:gYear .");
        let bounds = format!("{} {}", dated(n, start), dated(n + 1, start + 100));
        format!(":p{n} time:hasBeginning :b{n} ; time:hasEnd :b{} . {bounds}\n", n + 1)
    };
    for period in [stated, shared] {
        let mut turtle: String = (0..4).map(|n| period(n, 1000 + 100 * n)).collect();
        let is_wrong = |n: &usize| n.is_multiple_of(9);
        for n in 0..800 {
            let under = if is_wrong(&n) { (n + 1 + n / 36 % 3) % 4 } else { n % 4 };
            turtle += &event(n, under, 1005 + 100 * (n % 4) + n * 37 % 89);
        }
        let (report, wrong) = (check(&turtle), (0..800).filter(is_wrong).map(|n| n as u64 + 5));
        assert_eq!(blamed_first(&report), wrong.collect());
    }
}

#[test]
fn a_bound_that_cuts_off_a_few_of_many_is_still_the_one_mistake() {
    let mut turtle = String::from(":p0 owt:start \"1485\" ;\n owt:end \"1583\" .\n");
    turtle.extend((0..500).map(|n| event(n, 0, 1490 + n % 110)));
    let report = check(&turtle);
    assert_eq!((report.findings().len(), blamed_first(&report)), (1, [2].into()));
}

fn career(birth: u16, jobs: &[u16]) -> Report {
    let mut turtle =
        format!(":born owt:precedes :playsFor . << :ada :born :here >> owt:start \"{birth}\" .\n");
    for year in jobs {
        writeln!(turtle, "<< :ada :playsFor :club{year} >> owt:start \"{year}\" .").unwrap();
    }
    check(&turtle)
}

#[test]
fn a_birth_hides_none_of_the_jobs_before_it() {
    let report = career(1970, &[1950, 1940, 1990, 1992, 1994, 1996, 1999, 2001]);
    assert_eq!(blamed_first(&report), [2, 3].into());
}

#[test]
fn a_birth_after_all_the_jobs_is_the_one_mistake() {
    let report = career(2070, &[1990, 1992, 1994, 1996, 1999, 2001]);
    assert_eq!(blamed_first(&report), [1].into());
    assert!(report.findings().iter().all(|finding| finding.blame.confidence == Confidence::SingledOut));
}
