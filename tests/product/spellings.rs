//! Dates as publishers of RDF spell them, beside the standards.

use owltime::{Fixing, Loader, Options};

use crate::{PREFIXES, check, codes, graph, loader, written};

const EDTF: &str = "^^<http://id.loc.gov/datatypes/edtf/EDTF>";

/// The earliest beginning and the latest end that the literal allows.
fn extent(literal: &str) -> [String; 2] {
    let graph = graph(&format!(":a owt:start {literal} ; owt:end {literal} ."));
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":a").unwrap()).unwrap();
    [when.beginning.earliest, when.end.latest].map(|limit| limit.and_then(|it| it.moment).unwrap_or_default())
}

fn earliest(literal: &str) -> String {
    let graph = graph(&format!(":a owt:start {literal} ."));
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":a").unwrap()).unwrap();
    when.beginning.earliest.unwrap().moment.unwrap()
}

/// The text after `fix`, if that changes it.
fn fixed(turtle: &str, includes_unsafe: bool) -> Option<String> {
    let fixed = loader(turtle).fix(&Options::new(), Fixing::new().include_unsafe(includes_unsafe)).unwrap();
    fixed.files().first().map(|file| file.text().replace(PREFIXES, ""))
}

#[test]
fn a_day_in_figures_is_read_if_it_has_one_reading() {
    for (text, moment) in [
        ("1927/09/18", "1927-09-18T00:00:00"),
        ("1927.9.8", "1927-09-08T00:00:00"),
        ("1927-9-8", "1927-09-08T00:00:00"),
        ("1927/09/18 10:30:00", "1927-09-18T10:30:00"),
        ("23.04.1866", "1866-04-23T00:00:00"),
        ("4/23/1866", "1866-04-23T00:00:00"),
        ("23-04-1866", "1866-04-23T00:00:00"),
        ("05.5.1866", "1866-05-05T00:00:00"),
    ] {
        assert_eq!(earliest(&format!("'{text}'")), moment);
        for datatype in ["", "^^xsd:date"] {
            assert_eq!(
                codes(&check(&format!(":a owt:start '{text}'{datatype} ."))),
                ["loose-value"],
                "{text}"
            );
        }
    }
    for text in
        ["03.04.1866", "03-04-1866", "31.04.1866", "23.04.66", "1927/18/09", "1927/09.18", "13/13/1866"]
    {
        assert_eq!(codes(&check(&format!(":a owt:start '{text}' ."))), ["invalid-value"], "{text}");
    }
    assert_eq!(earliest("'1931-12-3X'"), "1931-12-30T00:00:00");
    let mended = fixed(r#":a owt:start "23.04.1866"^^xsd:date ."#, false);
    assert_eq!(mended.unwrap(), r#":a owt:start "1866-04-23"^^xsd:date ."#);
}

#[test]
fn a_month_and_a_day_are_no_early_year() {
    for text in ["-01-01", "-12-31", "01-01", "-01-01Z", "-01-01-05:00", "-01-01T00:00:00"] {
        let report = check(&format!(":a owt:start '{text}' ."));
        assert!(report.findings()[0].message.ends_with("it has no year"), "{text}");
    }
    for (text, day) in [("-0001-01", "-0001-01-01"), ("-44-03", "-0044-03-01"), ("-01-02-03", "-0001-02-03")]
    {
        assert_eq!(earliest(&format!("'{text}'")), format!("{day}T00:00:00"));
    }
}

#[test]
fn day_and_month_are_exchanged_only_on_request_and_if_the_date_then_fits() {
    let span =
        |start: &str, end: &str| format!(r#":a owt:start "{start}"^^xsd:date ; owt:end "{end}"^^xsd:date ."#);
    assert_eq!(fixed(&span("1925-01-01", "1925-31-12"), true), Some(span("1925-01-01", "1925-12-31")));
    assert_eq!(fixed(&span("1925-01-01", "1925-31-12"), false), None);
    assert_eq!(fixed(&span("1925-01-01", "1925-31-11"), true), None);
    assert_eq!(fixed(&span("1926-06-01", "1925-31-12"), true), None);
    assert_eq!(fixed(&span("1926/06/01", "1925-31-12"), true), Some(span("1926-06-01", "1925-31-12")));
}

#[test]
fn an_end_may_be_a_word() {
    for (text, standard) in [
        ("2004-06-01/open", "2004-06-01/.."),
        ("2009-01-01/Present", "2009-01-01/.."),
        ("2004/unknown", "2004/.."),
        ("unknown/2006", "../2006"),
    ] {
        for datatype in ["", EDTF] {
            assert_eq!(extent(&format!("'{text}'{datatype}")), extent(&format!("'{standard}'")), "{text}");
            assert_eq!(codes(&check(&format!(":a owt:period '{text}'{datatype} ."))), [""; 0], "{text}");
        }
    }
    assert_eq!(codes(&check(":a owt:start 'present/2006' .")), ["invalid-value"]);
}

#[test]
fn edtf_shortens_centuries_and_decades() {
    for (text, first, last) in [
        ("19", "1900-01-01", "2000-01-01"),
        ("197", "1970-01-01", "1980-01-01"),
        ("197/198", "1970-01-01", "1990-01-01"),
        ("2004-06-01/15", "2004-06-01", "2004-06-16"),
        ("800", "0800-01-01", "0801-01-01"),
    ] {
        assert_eq!(extent(&format!("'{text}'{EDTF}")), [first, last].map(|day| format!("{day}T00:00:00")));
    }
    assert_eq!(earliest("'197'"), "0197-01-01T00:00:00");
}

#[test]
fn an_offset_of_local_mean_time_gives_its_moment() {
    assert_eq!(earliest("'1890-01-01T12:00:00+00:09:21'"), "1890-01-01T11:50:39Z");
    assert_eq!(earliest("'1840-01-01T12:00:00-15:56:08'"), "1840-01-02T03:56:08Z");
    assert_eq!(codes(&check(":a owt:start '1890-01-01T12:00:00+00:09:61' .")), ["invalid-value"]);
    let rows = "subject,predicate,object,start,end\nAda,in,Paris,1890-01-01 12:00:00+00:09:21,2020\n";
    let table = Loader::new().text("t.csv", rows).load().unwrap();
    assert_eq!(codes(&table.check(&Options::new()).unwrap()), [""; 0]);
    let facts = written(|out| table.facts(&Options::new()).unwrap().write_tsv(out));
    assert!(facts.contains("1890-01-01T11:50:39Z"), "{facts}");
}
