//! `owltime map`, and the order between facts that it can propose.

use std::fmt::Write;

use owltime::{Code, Confidence, Loader, Options, Report, Verdict};

use crate::cli::owltime;

const SHIPS: &str = "examples/data/ships.ttl";

fn check_rows(rows: &str) -> Report {
    let schema = "<urn:owltime:name:born> <urn:owltime:precedes> <urn:owltime:name:plays> .";
    let loader = Loader::new().text("facts.csv", &format!("subject,predicate,object,start,end\n{rows}"));
    loader.text("schema.ttl", schema).load().unwrap().check(&Options::new()).unwrap()
}

#[test]
fn a_fact_that_begins_too_early_is_a_conflict() {
    let report = check_rows("Ada,born,Leeds,1990,1990\nAda,plays,York,1985,1999");
    let expected = "Ada plays York (from 1985) begins before born Leeds (from 1990), but must follow it";
    assert_eq!(report.findings()[0].message, expected);
    assert_eq!(check_rows("Ada,born,Leeds,1990,\nAda,plays,York,,1985").findings().len(), 1);
}

#[test]
fn only_a_certain_breach_is_one() {
    for rows in [
        "Ada,born,Leeds,1990-06-01,\nAda,plays,York,1990,",
        "Ada,born,Leeds,1990,\nAda,plays,York,,1999",
        "Ada,born,Leeds,1990,\nBob,plays,York,1985,",
        // The second row carries the first on, and is no new beginning.
        "Ada,born,Leeds,1980,1995\nAda,born,Leeds,1990,2000\nAda,plays,York,1985,",
    ] {
        assert!(check_rows(rows).findings().is_empty(), "{rows}");
    }
}

#[test]
fn a_birth_that_several_facts_oppose_is_blamed() {
    let report =
        check_rows("Ada,born,Leeds,2090,\nAda,plays,York,2010,\nAda,plays,Hull,2012,\nAda,plays,Bath,2015,");
    let [finding] = report.findings() else { panic!("{report:?}") };
    assert_ne!(finding.blame.confidence, Confidence::Guess);
    assert!(
        !finding.blame.triples.is_empty()
            && finding.blame.triples.iter().all(|cited| cited.line() == Some(2))
    );
}

#[test]
fn the_worked_example_goes_from_unknown_terms_to_its_two_errors() {
    let unmapped = owltime(&["check", SHIPS], "");
    assert!(format!("{}{}", unmapped.out, unmapped.err).contains("owltime map"));
    let mapping = owltime(&["map", SHIPS], "").out;
    assert!(std::fs::read_to_string("docs/learning.md").unwrap().contains(&mapping));
    let checked = owltime(&["check", SHIPS, "-"], &mapping);
    assert_eq!(checked.status, 1);
    assert!(
        ["2 errors", ":Heron", ":Petrel"].iter().all(|text| checked.out.contains(text)),
        "{}",
        checked.out
    );
}

#[test]
fn a_near_miss_is_commented_out() {
    for flags in [["--min-support", "30"], ["--min-confidence", "0.99"], ["--min-confidence", "99%"]] {
        let run = owltime(&[&["map", SHIPS], &flags[..]].concat(), "");
        assert!(run.out.contains("\n# :d2 rdfs:subPropertyOf time:hasEnd ."), "{}", run.out);
        assert!(run.out.contains("not proposed: its"));
    }
    for flags in [["--min-support", "0"], ["--min-confidence", "7"], ["--min-confidence", "NaN"]] {
        let run = owltime(&[&["map", SHIPS], &flags[..]].concat(), "");
        assert!(run.status == 2 && run.err.contains("minimum"), "{}", run.err);
    }
}

#[test]
fn names_stay_in_their_comments() {
    let mut rows = "subject,predicate,object,start,end\n".to_owned();
    for at in 0..20 {
        let (name, year) = (format!("\"{at}\n<urn:a> <urn:b> <urn:c> .\r\u{1b}\""), 1900 + 5 * at);
        writeln!(rows, "{name},\"a> .\nb\",x,{year},\n{name},c d,y,{},", year + 2).unwrap();
    }
    let mapping = owltime(&["map", "--input-format", "csv", "-"], &rows).out;
    let statements: Vec<_> =
        mapping.lines().filter(|line| !line.is_empty() && !line.starts_with(['#', '@'])).collect();
    let [order, expectations @ ..] = &statements[..] else { panic!("{mapping}") };
    assert!(order.contains("owt:precedes") && expectations.len() == 3, "{mapping}");
    assert!(expectations.iter().all(|it| it.starts_with("<urn:owltime:learnt:")), "{mapping}");
    assert!(!mapping.contains(['\r', '\u{1b}']));
    assert!(Loader::new().text("mapping.ttl", &mapping).load().is_ok());
}

const PREFIXES: &str = "@prefix : <urn:x:> . @prefix time: <http://www.w3.org/2006/time#> . \
    @prefix owt: <urn:owltime:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";

fn lines(head: &str, count: i32, line: impl Fn(i32) -> String) -> String {
    (0..count).fold(head.to_owned(), |text, at| text + &line(at) + "\n")
}

fn check_learning(name: &str, text: &str) -> Report {
    Loader::new().text(name, text).load().unwrap().check(&Options::new().learn(true)).unwrap()
}

fn blamed_lines(report: &Report) -> Vec<u64> {
    let mut lines: Vec<_> = report.findings().iter().filter_map(|it| it.blame.triples[0].line()).collect();
    lines.dedup();
    lines
}

#[test]
fn learning_in_a_check_only_warns_and_lists_its_rules() {
    let run = owltime(&["check", "--learn", SHIPS], "");
    assert_eq!(run.status, 0);
    for text in [
        "0 errors, 2 warnings",
        "warning[implausible]: :Heron",
        ":Petrel",
        "note: learnt: :d1 is the beginning",
    ] {
        assert!(run.out.contains(text), "{}", run.out);
    }
    assert_eq!(owltime(&["check", "--learn", "--deny", "implausible", SHIPS], "").status, 1);
    assert!(
        owltime(&["check", "--learn", "--min-support", "30", SHIPS], "").out.contains("no rule was learnt")
    );
}

#[test]
fn a_plain_table_gets_a_limit_that_can_be_allowed_by_name() {
    let end = |at| if at == 7 { 7015 } else { 1702 + 3 * at + at % 9 };
    let table = lines("name,start,end\n", 40, |at| format!("King {at},{},{}", 1700 + 3 * at, end(at)));
    let report = check_learning("reigns.csv", &table);
    assert_eq!((report.verdict(), blamed_lines(&report)), (Verdict::Valid, vec![9]));
    let allowed = owltime(
        &["check", "--learn", "--allow", "length,usual-length", "--input-format", "csv", "-"],
        &table,
    );
    assert!(allowed.out.contains("0 warnings"), "{}{}", allowed.out, allowed.err);
}

#[test]
fn long_stays_among_short_visits_are_no_exceptions() {
    let table = lines("name,start,end\n", 100, |at| {
        let (month, day) =
            (format!("{}-0{}", 2000 + at / 9, 1 + at % 9), if at % 10 == 0 { 4 + at / 10 } else { 1 });
        format!("visit {at},{month}-01T08:00:00,{month}-{day:02}T08:{}:00", 15 + at % 30)
    });
    let report = check_learning("visits.csv", &table);
    assert!(
        report.findings().is_empty() && report.notes().iter().any(|it| it.contains("learnt length")),
        "{report:?}"
    );
}

#[test]
fn classes_and_links_get_limits_of_their_own() {
    let turtle = lines(PREFIXES, 40, |at| {
        let born = 1500 + 10 * at;
        let (dog, pup) = (if at == 3 { 70 } else { 9 + at % 5 }, if at == 5 { 80 } else { 20 + at % 5 });
        format!(
            ":p{at} a :Person ; owt:start \"{born}\" ; owt:end \"{}\" ; :name \"x\" . \
             :d{at} a :Dog ; owt:start \"{}\" ; owt:end \"{}\" ; :owner :p{at} .",
            born + 100 + at % 20,
            born + pup,
            born + pup + dog
        )
    });
    let report = check_learning("pets.ttl", &turtle);
    let rules: Vec<_> = report.findings().iter().map(|it| it.rule.as_ref().unwrap().to_string()).collect();
    assert_eq!(blamed_lines(&report), [5, 7], "{rules:?}");
    let count = |name: &str| rules.iter().filter(|rule| rule.contains(name)).count();
    assert_eq!([count("Dog-length"), count("owner-endToEnd"), rules.len()], [1, 2, 3], "{rules:?}");
}

#[test]
fn of_two_births_the_odd_one_is_blamed() {
    let table = lines("subject,predicate,object,start,end\n", 60, |at| {
        let born = 1950 + at / 2;
        let second = if at == 0 { "s0,born,Hull,1850,1850\n" } else { "" };
        let plays = format!("\ns{at},plays,York,{},{}", born + 20 + at % 4, born + 26);
        format!("s{at},born,Leeds,{born},{born}\n{second}s{at},knows,x,,{}", if at > 0 { &plays } else { "" })
    });
    let report = check_learning("facts.csv", &table);
    assert_eq!(blamed_lines(&report), [3], "{report:?}");
    assert!(report.findings()[0].message.contains("one is expected"));
}

#[test]
fn what_is_learnt_hides_no_error() {
    let ships =
        lines(PREFIXES, 40, |at| format!(":s{at} :start {} ; :end {} .", 1900 + at, 1903 + at + at % 3));
    let turtle = ships + ":s9 time:before :s0 . :s0 time:before :s1 . :s1 time:before :s9 .";
    let report = check_learning("ships.ttl", &turtle);
    assert!(report.notes().iter().any(|note| note.contains(":start is the beginning")), "{report:?}");
    assert_eq!((report.verdict(), report.findings()[0].code), (Verdict::Invalid, Code::OrderCycle));
}

#[test]
fn dates_that_stated_durations_contradict_count_as_exceptions() {
    let turtle = lines(PREFIXES, 20, |at| {
        format!(
            ":t{at} :start \"{0}-03-01\" ; :end \"{0}-03-15\" ; time:hasXSDDuration \"P10D\"^^xsd:duration .",
            2000 + at
        )
    });
    let proposals = Loader::new().text("plan.ttl", &turtle).load().unwrap().learn(&Options::new()).unwrap();
    let period = proposals.iter().find(|it| it.claim.contains(":start is the beginning")).unwrap();
    assert!(period.exceptions == 20 && period.objection.is_some(), "{period:?}");
}
