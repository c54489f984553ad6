//! Bounds, EDTF and ISO 8601, together with relations and durations.

use owltime::Options;

use crate::{check, codes, graph, written};

const EDTF: &str = "^^<http://id.loc.gov/datatypes/edtf/EDTF>";

#[track_caller]
fn expect(turtle: &str, expected: &[&str]) {
    assert_eq!(codes(&check(turtle)), expected, "{turtle}");
}

#[test]
fn a_form_that_the_datatype_or_property_excludes_is_read_with_a_remark() {
    expect(":a owt:start '2024-W10' ; owt:end '20240303' .", &["ends-before-beginning"]);
    expect(":a owt:start '178X'^^xsd:gYear ; owt:end '1779' .", &["ends-before-beginning", "loose-value"]);
    expect(":a time:inXSDDate '2024-091'^^xsd:date .", &["loose-value"]);
    expect(":a time:inXSDDateTime '20240331T120000Z'^^xsd:dateTime .", &["wrong-datatype"]);
}

#[test]
fn text_with_two_readings_is_not_guessed_at() {
    for literal in ["'1914-1918'", "'1936-39'", "2024091", "'45000'", "'03/04/2020'^^owt:tableDate"] {
        expect(&format!(":a owt:start {literal} ."), &["invalid-value"]);
    }
    expect(&format!(":a owt:start '1936-39'{EDTF} ; owt:end '1936-08' ."), &["ends-before-beginning"]);
}

#[test]
fn bounds_take_part_in_the_sum_of_months() {
    let month = |first, last| {
        format!(
            ":a owt:beginsNoEarlierThan '{first}' ; time:hasXSDDuration 'P1M'^^xsd:duration ; \
             owt:endsNoLaterThan '{last}' ."
        )
    };
    expect(&month("2021-01-01", "2021-01-31"), &[]);
    expect(&month("2021-01-01", "2021-01-30"), &["duration-mismatch"]);
    expect(&month("2021-02-01", "2021-02-28"), &[]);
}

#[test]
fn when_gives_a_bound_and_leaves_the_other_side_open() {
    let graph = graph(":a owt:beginsNoEarlierThan '1700' ; time:before :b . :b owt:end '1750~' .");
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":b").unwrap()).unwrap();
    assert_eq!(when.beginning.earliest.unwrap().moment.unwrap(), "1700-01-01T00:00:00");
    assert!(when.end.latest.is_none());
}

#[test]
fn one_line_that_gives_both_bounds_is_the_proof_of_both() {
    let graph = graph(":a owt:start '[1840..1860]' .");
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":a").unwrap()).unwrap();
    assert!(written(|out| when.write_text(out, false)).contains("the beginning, 1840 to 1860, follows"));
}

#[test]
fn the_timeline_marks_bounds_and_doubt() {
    let graph = graph(":a owt:start '1850~' ; owt:end '[1900..1905]' .");
    let page = written(|out| graph.write_timeline(out, &Options::new()));
    assert!(page.contains(r#""text":"about 1850","isDoubtful":true"#));
    assert!(page.contains(r#""text":"between 1900 and 1905","isBound":true"#));
}
