//! Repairs leave right lines alone, and guess only what is clearly likeliest.

use std::fmt::Write;
use std::fs;

use owltime::{Confidence, Finding, Fixing, Loader, Options, Severity, input_files};

use crate::blame::blamed_lines;
use crate::{check, loader};

fn marked(text: &str, mark: &str) -> Vec<u64> {
    (1..).zip(text.lines()).filter(|(_, line)| line.ends_with(mark)).map(|(at, _)| at).collect()
}

/// The new text of the one input, if `fix` changes it.
fn fixed(loader: &Loader, includes_unsafe: bool) -> Option<String> {
    let fixed = loader.fix(&Options::new(), Fixing::new().include_unsafe(includes_unsafe)).unwrap();
    fixed.files().first().map(|file| file.text())
}

#[test]
fn no_line_marked_right_is_singled_out_or_changed() {
    let files = input_files("tests/harmless".as_ref()).unwrap();
    assert!(files.len() >= 14);
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let loader = Loader::new().detect_vocabularies().text("case.ttl", &text);
        let report = loader.load().unwrap().check(&Options::new()).unwrap();
        assert_eq!(text.lines().next().unwrap(), format!("# expect: {}", report.verdict()), "{file:?}");
        assert_eq!(fixed(&loader, false), None, "{file:?}");

        // A remark on the spelling of one line has no other to blame.
        let contradictions = report.findings().iter().filter(|it| it.severity == Severity::Error);
        let singled_out = contradictions.filter(|it| it.blame.confidence == Confidence::SingledOut);
        let singled_out: Vec<_> = singled_out.flat_map(blamed_lines).collect();
        let guessed = fixed(&loader, true).unwrap_or_else(|| text.clone());
        for at in marked(&text, "# right") {
            let line = text.lines().nth(at as usize - 1).unwrap();
            assert!(!singled_out.contains(&at), "{file:?}: singled out {line}");
            assert!(guessed.lines().any(|kept| kept == line), "{file:?}: changed {line}");
        }
        let blamed: Vec<_> = report.findings().iter().flat_map(blamed_lines).collect();
        assert!(marked(&text, "# here").iter().all(|at| blamed.contains(at)), "{file:?}: {blamed:?}");
    }
}

#[test]
fn a_respelling_that_would_change_the_value_is_not_offered() {
    for (turtle, is_offered) in [
        (r#":t time:inXSDDate "20010203"^^xsd:date ."#, false),
        (r#":t time:inXSDgYear "20010203"^^xsd:date ."#, false),
        (r#":t time:inXSDgYear "200102" ."#, false),
        (r#":t time:inXSDDate "1230"^^xsd:time ."#, false),
        (r#":t time:inXSDgYear "-120000" ."#, true),
        (r#":t time:inXSDgYear "1445"^^:hijriYear ."#, false),
        (r#":t time:inXSDDate "2001"^^xsd:gYear ."#, true),
    ] {
        assert_eq!(fixed(&loader(turtle), true).is_some(), is_offered, "{turtle}");
    }
}

#[test]
fn a_property_that_means_more_than_time_keeps_its_object() {
    let text = fs::read_to_string("tests/cases/blame/wrong-object.ttl").unwrap();
    let own = text.replace("time:intervalMetBy", ":succeeds")
        + ":succeeds <http://www.w3.org/2000/01/rdf-schema#subPropertyOf> time:intervalMetBy .";
    let [plain, own] = [text, own].map(|text| Loader::new().text("case.ttl", &text));
    assert_eq!(own.load().unwrap().check(&Options::new()).unwrap().findings().len(), 1);
    assert!(fixed(&plain, false).is_some());
    assert_eq!(fixed(&own, true), None);
}

/// Forty terms of office between 1950 and 2012, and one more row in line 42.
fn terms(row: &str) -> Loader {
    Loader::new().text("terms.csv", &table_of_terms(row))
}

fn table_of_terms(row: &str) -> String {
    let mut table = String::from("Name,Start,End\n");
    for n in 0..40 {
        let (year, month, day) = (1950 + n * 3 / 2, 1 + n * 5 % 12, 1 + n * 11 % 28);
        let end = format!("{}-{:02}-{:02}", year + 1 + n % 4, 1 + n * 7 % 12, 1 + n * 3 % 28);
        writeln!(table, "Member {n},{year}-{month:02}-{day:02},{end}").unwrap();
    }
    format!("{table}Ada,{row}\n")
}

fn only_finding(loader: &Loader) -> Finding {
    let report = loader.load().unwrap().check(&Options::new()).unwrap();
    let [finding] = report.findings() else { panic!("{:?}", report.findings()) };
    finding.clone()
}

#[test]
fn a_slip_of_typing_is_undone_on_request() {
    for (written, meant) in [
        ("1996-10-07,198-10-05", "1996-10-07,1998-10-05"),
        ("7005-03-02,2007-06-01", "2005-03-02,2007-06-01"),
        ("1975-03-02,1877-06-01", "1975-03-02,1977-06-01"),
        ("9175-03-02,1977-06-01", "1975-03-02,1977-06-01"),
        ("19775-03-02,1977-06-01", "1975-03-02,1977-06-01"),
    ] {
        assert_eq!(fixed(&terms(written), false), None, "{written}");
        let text = fixed(&terms(written), true).unwrap_or_default();
        assert_eq!(text.lines().last(), Some(&*format!("Ada,{meant}")), "{written}");
    }
}

#[test]
fn a_slip_is_not_mended_to_years_after_all_its_like() {
    let mut turtle = String::new();
    for n in 0..60 {
        let (born, died) = (1900 + n, (1950 + n * 3 / 2).min(2024));
        writeln!(turtle, ":p{n} owt:start '{born}-03-04' ; owt:end '{died}-05-06' .").unwrap();
    }
    for (died, is_mended) in [(1015, true), (1028, false)] {
        let life = loader(&format!("{turtle}:ada owt:start '1955-02-03' ; owt:end '{died}-10-05' ."));
        assert_eq!(fixed(&life, true).is_some(), is_mended, "{died}");
    }
}

#[test]
fn a_date_far_from_its_column_is_blamed() {
    for (row, wrong) in [("1975-03-02,1677-06-01", "1677"), ("2975-03-02,1977-06-01", "2975")] {
        let blame = only_finding(&terms(row)).blame;
        assert_eq!(blame.confidence, Confidence::SingledOut, "{row}");
        assert!(blame.triples[0].triple()[2].to_string().contains(wrong), "{row}");
    }
}

#[test]
fn a_placeholder_is_blamed_and_stays() {
    for (row, placeholder) in [("1975-03-02,1900-01-01", "1900"), ("9999-12-31,1977-06-01", "9999")] {
        // Only the standard headers take a placeholder at its word.
        let facts =
            table_of_terms(row).replace('\n', "\nis,member,").replace("Name,", "predicate,object,subject,");
        let finding = only_finding(&Loader::new().text("terms.csv", facts.trim_end_matches("is,member,")));
        assert!(finding.blame.triples[0].triple()[2].to_string().contains(placeholder), "{row}");
        assert!(finding.repair.is_none(), "{row}");
    }
}

#[test]
fn where_several_slips_fit_the_help_has_the_range_and_no_repair() {
    let finding = only_finding(&terms("1977-03-02,1975-06-01"));
    assert_eq!((finding.blame.confidence, finding.repair.is_none()), (Confidence::Tied, true));
    let help = finding.help.unwrap();
    assert!(help.contains("the other lines put it") && help.contains("swapped"), "{help}");
}

#[test]
fn dates_of_one_record_that_are_not_one_slip_are_not_singled_out() {
    let turtle = r#":c owt:start "1902" ; owt:end "1898" ; time:equals :d .
        :d owt:start "1906" ; owt:end "1908" . :e owt:start "1900" ; owt:endsByEnd :c ."#;
    assert_eq!(only_finding(&loader(turtle)).blame.confidence, Confidence::Tied);
}

#[test]
fn a_year_in_the_label_tells_which_date_is_wrong() {
    for (label, wrong) in [("Ada (1851-1892)", "1829"), ("Ada (1815-1829)", "1851")] {
        let turtle = format!(r#":ada rdfs:label "{label}" ; owt:start "1851" ; owt:end "1829" ."#);
        let blamed = check(&turtle).findings()[0].blame.triples[0].triple()[2].to_string();
        assert!(blamed.contains(wrong), "{label}: {blamed}");
    }
}
