//! With detection on, neither the triples that are skipped nor the order of lines changes a report.

use fastrand::Rng;
use owltime::{Loader, Report, Severity};

use crate::document::{Document, options};
use crate::generate::inexact;
use crate::{Outcome, ensure, for_all};

/// A namespace, properties that take dates, and properties that take nodes.
const VOCABULARIES: [(&str, &[&str], &[&str]); 7] = [
    (
        "http://schema.org/",
        &["birthDate", "endDate", "validFrom", "temporalCoverage", "dateCreated"],
        &["parent"],
    ),
    ("https://schema.org/", &["startDate", "validThrough", "startTime"], &["children", "knows"]),
    (
        "http://erlangen-crm.org/current/",
        &["P82a_begin_of_the_begin", "P82_at_some_time_within", "P81_ongoing_throughout"],
        &["P4_has_time-span", "P98i_was_born", "P100i_died_in", "P9_consists_of"],
    ),
    ("http://www.w3.org/ns/prov#", &["atTime", "endedAtTime"], &["qualifiedStart", "qualifiedUsage"]),
    (
        "http://www.wikidata.org/prop/",
        &["direct/P569", "direct/P570", "statement/P569"],
        &["P569", "direct/P22"],
    ),
    (
        "https://www.ica.org/standards/RiC/ontology#",
        &["normalizedDateValue", "endDate"],
        &["hasBeginningDate"],
    ),
    (
        "http://dbpedia.org/ontology/",
        &["activeYearsStartYear", "activeYearsEndYear", "deathDate"],
        &["spouse"],
    ),
];

const DATES: [&str; 9] = [
    "\"2001-01-01T00:00:00Z\"^^xsd:dateTime",
    "\"2023-12-31\"^^xsd:date",
    "\"2024-01-02\"",
    "\"2030\"",
    "\"2020~\"",
    "\"2025/2022\"^^<http://id.loc.gov/datatypes/edtf/EDTF>",
    "\"2024-02-30\"",
    "\"soon\"",
    "\"\"",
];

fn published(seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let mut document = if rng.bool() { inexact(seed) } else { Document::default() };
    let vocabularies = rng.choose_multiple(VOCABULARIES, 2);
    for line in 0..rng.usize(3..10) {
        let (namespace, dated, linking) = vocabularies[rng.usize(..2)];
        let [subject, other] = [(); 2].map(|()| [":a", ":b", ":c"][rng.usize(..3)]);
        let (names, object) =
            if rng.u8(..3) > 0 { (dated, DATES[rng.usize(..DATES.len())]) } else { (linking, other) };
        let (property, own) =
            (format!("<{namespace}{}>", names[rng.usize(..names.len())]), format!(":mine{line}"));
        match rng.u8(..8) {
            0 => document.add(subject, &own, object),
            1 => {
                document.add(&own, "rdfs:subPropertyOf", &property);
                document.add(subject, &own, object);
            }
            _ => document.add(subject, &property, object),
        }
    }
    rng.shuffle(&mut document.0);
    document
}

/// Also with a pair that only its names make.
fn with_own_pair(seed: u64) -> Document {
    let (mut document, mut rng) = (published(seed), Rng::with_seed(seed));
    for subject in [":a", ":b", ":c"] {
        for property in [":born", ":died"] {
            document.add(subject, property, DATES[rng.usize(..4)]);
        }
    }
    document
}

fn loader(document: &Document) -> Loader {
    Loader::new().text("graph.ttl", &document.turtle()).detect_vocabularies()
}

fn check(loader: &Loader) -> Report {
    loader.load().unwrap().check(&options()).unwrap()
}

fn json(loader: &Loader) -> String {
    let mut out = Vec::new();
    check(loader).write_json(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn report_is_stable(document: &Document) -> Outcome {
    let (skipping, keeping) = (json(&loader(document)), json(&loader(document).keep_all()));
    ensure!(skipping == keeping, "{skipping}, but with every triple kept {keeping}");
    let reversed = Document(document.0.iter().rev().cloned().collect());
    let [one, other] = [document, &reversed].map(|document| check(&loader(document)));
    let summary =
        |report: &Report| (report.verdict(), format!("{:?}", report.checked()), report.notes().to_vec());
    ensure!(summary(&one) == summary(&other), "{:?}, but reversed {:?}", summary(&one), summary(&other));
    Ok(())
}

#[test]
fn skipping_and_order_change_no_report() {
    for_all(200, published, report_is_stable);
}

#[test]
fn a_guessed_pair_changes_no_error() {
    for_all(200, with_own_pair, |document| {
        let is_guessed = |line: &&[String; 3]| [":born", ":died"].contains(&&*line[1]);
        let without = Document(document.0.iter().filter(|line| !is_guessed(line)).cloned().collect());
        let [with, without] = [document, &without].map(|document| {
            let report = check(&loader(document));
            let errors = report.findings().iter().filter(|it| it.severity == Severity::Error);
            let mut codes = Vec::from_iter(errors.map(|it| it.code.to_string()));
            codes.sort();
            codes
        });
        ensure!(with == without, "{with:?}, but without the pair {without:?}");
        Ok(())
    });
}

#[test]
fn detection_never_stops_reasoning() {
    for_all(200, published, |document| {
        let (with, without) = (loader(document).load().unwrap(), document.load());
        let stops = without.reasoner(&options()).is_ok() && with.reasoner(&options()).is_err();
        ensure!(!stops, "only without detection is there a reasoner");
        Ok(())
    });
}
