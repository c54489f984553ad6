//! `owltime map`, and the order between facts that it can propose.

use std::fmt::Write;

use owltime::{Confidence, Loader, Options, Report};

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
    assert!(statements.len() == 1 && statements[0].contains("owt:precedes"), "{mapping}");
    assert!(!mapping.contains(['\r', '\u{1b}']));
    assert!(Loader::new().text("mapping.ttl", &mapping).load().is_ok());
}
