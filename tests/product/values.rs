//! Descriptions, durations and positions in all the ways that OWL-Time allows.

use chrono::{Datelike, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use owltime::{Graph, Options};

use crate::{check, codes, graph};

const CLEAN: &[&str] = &[];
const UNCOMPARED: &[&str] = &["uncompared-value"];
const MISMATCH: &[&str] = &["duration-mismatch"];
const DAY: &str = "time:year 2016 ; time:month 12 ; time:day 31";

#[track_caller]
fn expect(turtle: &str, expected: &[&str]) {
    assert_eq!(codes(&check(turtle)), expected, "{turtle}");
}

/// The earliest and the latest beginning of `:a`.
fn beginning(graph: &Graph) -> [String; 2] {
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":a").unwrap()).unwrap();
    [when.beginning.earliest, when.beginning.latest].map(|limit| limit.unwrap().moment.unwrap())
}

#[test]
fn each_field_is_used_or_reported() {
    let midnight = "2016-12-31T00:00:00";
    for (fields, earliest, expected) in [
        ("time:hour 24 ; time:minute 0", "2017-01-01T00:00:00", CLEAN),
        ("time:hour 1 ; time:minute 2 ; time:second 3.25", "2016-12-31T01:02:03.25", CLEAN),
        ("time:hour 1.00000000000000001e1", "2016-12-31T10:00:00", CLEAN),
        ("time:day '---31+02:00'^^xsd:gDay", "2016-12-30T22:00:00Z", CLEAN),
        ("time:monthOfYear <http://www.w3.org/ns/time/gregorian#December>", midnight, CLEAN),
        ("time:hour 23 ; time:minute 59 ; time:second 60.5", "2016-12-31T23:59:59", UNCOMPARED),
        ("time:hour 24 ; time:unitType time:unitDay", midnight, UNCOMPARED),
        ("time:minute 5", midnight, UNCOMPARED),
        ("time:dayOfWeek :samedi", midnight, UNCOMPARED),
        ("time:monthOfYear :nivose", midnight, UNCOMPARED),
        ("time:hours 3", midnight, UNCOMPARED),
    ] {
        let turtle = format!(":a time:inDateTime [ {DAY} ; {fields} ] .");
        expect(&turtle, expected);
        assert_eq!(beginning(&graph(&turtle))[0], earliest, "{fields}");
    }
    expect(":a time:hasDurationDescription [ time:year 1 ; time:months 2 ] .", UNCOMPARED);
    expect(":a time:hasDuration [ time:days 1 ; time:numericDuration 2 ] .", UNCOMPARED);
}

#[test]
fn fields_have_the_ranges_of_their_calendar() {
    for time in
        ["time:hour 24 ; time:minute 30", "time:hour 25", "time:hour 1 ; time:minute 1 ; time:second 60"]
    {
        expect(&format!(":a time:inDateTime [ {DAY} ; {time} ] ."), &["invalid-value"]);
    }
    for date in [
        "time:month '--13'^^time:generalMonth",
        "time:month 1 ; time:day '---45'^^time:generalDay",
        "time:week 0",
        "time:week 53",
    ] {
        expect(&format!(":a time:inDateTime [ time:year 2021 ; {date} ] ."), UNCOMPARED);
    }
    expect(":a time:inDateTime [ time:year 2021 ; time:month '--13'^^xsd:gMonth ] .", &["invalid-value"]);
}

#[test]
fn a_week_does_not_move_its_description_into_the_year_before() {
    let graph = graph(":a time:inDateTime [ time:year 2020 ; time:week 1 ; time:unitType time:unitYear ] .");
    assert_eq!(beginning(&graph)[0], "2020-01-01T00:00:00");
}

#[test]
fn january_is_the_first_month() {
    for fields in ["a time:January", "time:monthOfYear time:January", "time:monthOfYear [ a time:January ]"] {
        let graph = graph(&format!(":a time:inDateTime [ time:year 2020 ; {fields} ] ."));
        assert_eq!(beginning(&graph), ["2020-01-01T00:00:00", "2020-02-01T00:00:00"]);
    }
}

#[test]
fn a_class_fixes_a_field_however_the_node_comes_to_be_in_it() {
    let hebrew = ":Hebrew rdfs:subClassOf [ owl:onProperty time:hasTRS ; owl:hasValue :calendar ] .";
    for description in [
        "time:inDateTime [ a :Hebrew ; time:year 5761 ]",
        "time:inDateTime [ a :Feast ; time:year 5761 ] . :Feast rdfs:subClassOf :Hebrew",
        ":on [ time:year 5761 ] . :on rdfs:subPropertyOf time:inDateTime ; rdfs:range :Hebrew",
        "time:inDateTime [ :of :x ; time:year 5761 ] . :of rdfs:domain :Hebrew",
    ] {
        expect(&format!(":a time:inXSDgYear '2001'^^xsd:gYear ; {description} . {hebrew}"), UNCOMPARED);
    }
}

#[test]
fn evidence_cites_the_class_that_fixes_a_field() {
    let report = check(
        ":Hours rdfs:subClassOf time:Duration, [ owl:onProperty time:unitType ; owl:hasValue time:unitHour ] .
        :a time:hasDuration [ a :Hours ; time:numericDuration 2 ] ; time:hasXSDDuration 'PT3H'^^xsd:duration .",
    );
    assert_eq!(codes(&report), MISMATCH);
    assert_eq!(report.findings()[0].evidence.len(), 7);
}

#[test]
fn a_duration_is_read_in_any_unit_whose_length_is_given() {
    let units = ":fortnight time:days 14 . :shift time:numericDuration 8 ; time:unitType time:unitHour .";
    for (duration, expected) in [
        ("[ time:numericDuration 0.5 ; time:unitType :fortnight ]", CLEAN),
        ("[ time:numericDuration 1 ; time:unitType :fortnight ]", MISMATCH),
        ("[ time:numericDuration 21 ; time:unitType :shift ]", CLEAN),
        ("[ time:numericDuration 1 ; time:unitType :moon ]", UNCOMPARED),
        ("time:unitWeek", CLEAN),
        ("time:unitDay", MISMATCH),
        ("[ time:days 6 ; time:hasTRS <http://www.opengis.net/def/uom/ISO-8601/0/Gregorian> ]", MISMATCH),
        ("[ time:days 6 ; time:hasTRS :mars ]", UNCOMPARED),
    ] {
        expect(
            &format!("{units} :a time:hasXSDDuration 'P7D'^^xsd:duration ; time:hasDuration {duration} ."),
            expected,
        );
    }
}

#[test]
fn both_lengths_of_one_node_count() {
    let both = ":a time:hasDuration [ time:numericDuration 1 ; time:unitType time:unitMonth ; time:days 30 ]";
    expect(&format!("{both} ."), CLEAN);
    expect(&format!("{both} ; time:hasXSDDuration 'P31D'^^xsd:duration ."), MISMATCH);
}

#[test]
fn a_full_floating_point_number_stands_for_what_rounds_to_it() {
    for (third, fits) in [
        ("0.3333333333333333e0", true),
        ("0.333333333333333e0", true),
        ("'0.33333334'^^xsd:float", true),
        ("'0.333333'^^xsd:float", true),
        ("0.333333333333333314829616256247390992939472198486328125e0", true),
        ("0.3333333333333343e0", false),
        ("0.33333333333333e0", false),
        ("'0.33333'^^xsd:float", false),
        ("0.3333333333333333", false),
    ] {
        let duration = format!(
            ":a time:hasXSDDuration 'PT20M'^^xsd:duration ; time:hasDuration [ time:hours {third} ] ."
        );
        expect(&duration, if fits { CLEAN } else { MISMATCH });
        let position = format!(
            ":hours owt:origin '2020-01-01T00:00:00Z' ; owt:unit time:unitHour . :at owt:positionOn :hours .
            :a :at {third} ; time:inXSDDateTime '2020-01-01T00:20:00Z'^^xsd:dateTime ."
        );
        expect(&position, if fits { CLEAN } else { &["multiple-values"] });
    }
    let second = |second| {
        format!(
        ":a time:inDateTime [ {DAY} ; time:hour 0 ; time:minute 0 ; time:second {second} ; time:timeZone 'Z' ] ;
        time:inXSDDateTime '2016-12-31T00:00:16.9Z'^^xsd:dateTime ."
    )
    };
    expect(&second("16.899999999999999e0"), CLEAN);
    expect(&second("16.899999999999999"), &["multiple-values"]);
    expect(
        ":a time:hasXSDDuration 'P1M'^^xsd:duration ; time:hasDuration [ time:years 0.08333333333333333e0 ] .",
        CLEAN,
    );
}

#[test]
fn a_value_past_a_limit_is_not_compared_and_the_rest_is() {
    for value in [
        "time:inXSDDateTime '2024-01-01T00:00:00.0000000000000000001Z'^^xsd:dateTime",
        "time:inXSDDateTime '123456789012-01-01T00:00:00Z'^^xsd:dateTime",
        "time:inDateTime [ time:year 123456789012 ]",
        "time:hasDuration [ time:seconds 1e-30 ]",
        "time:hasDuration [ time:years 1e99999 ]",
        "time:hasDuration [ time:years 1.234567890123456e300 ]",
        "time:hasDuration [ time:days 0.12345678901234567890123456789012345678901234567890 ]",
    ] {
        expect(&format!(":a {value} . :b time:before :b ."), &["order-cycle", "uncompared-value"]);
    }
}

#[test]
fn months_are_counted_back_to_days_that_lead_to_the_end() {
    for (duration, end, earliest, latest) in [
        ("P1MT2H", "2020-04-01Z", "2020-03-01T00:00:00Z", "2020-03-01T22:00:00Z"),
        ("P1M", "2020-02-29T12:00:00Z", "2020-01-29T12:00:00Z", "2020-01-31T12:00:00Z"),
        ("P1M", "2020-03Z", "2020-02-01T00:00:00Z", "2020-03-01T00:00:00Z"),
        ("P1MT2H", "2020-03-01Z", "2020-01-29T22:00:00Z", "2020-02-01T22:00:00Z"),
        ("P1Y", "2020-02-29T00:00:00Z", "2019-02-28T00:00:00Z", "2019-02-28T00:00:00Z"),
    ] {
        let graph = graph(&format!(":a time:hasXSDDuration '{duration}'^^xsd:duration ; owt:end '{end}' ."));
        assert_eq!(beginning(&graph), [earliest, latest], "{duration} before {end}");
    }
}

#[test]
fn an_unknown_term_is_answered_with_the_one_that_was_meant() {
    for (written, meant) in [
        ("hasStart", "hasBeginning"),
        ("startDate", "hasBeginning"),
        ("hasFinish", "hasEnd"),
        ("precedes", "before"),
    ] {
        let report = check(&format!(":a time:{written} :b ; a time:Interval ."));
        assert!(report.findings()[0].help.as_ref().unwrap().ends_with(&format!("time:{meant}")), "{written}");
    }
    expect(":a a time:Interval ; <http://www.w3.org/2006/time#has/end> :b .", &["unknown-term"]);
}

#[test]
fn a_position_without_a_number_is_called_that() {
    let report = check(":a time:inTimePosition [ time:hasTRS :scale ] .");
    assert!(report.findings()[0].message.contains("no number"));
}

#[test]
fn the_ontologies_beside_owl_time_are_no_misspelt_namespace() {
    for sibling in ["http://www.w3.org/ns/time/gregorian", "https://www.w3.org/2006/time/rel"] {
        expect(
            &format!(":data owl:imports <{sibling}> . <{sibling}> owl:sameAs :copy . :a time:before :b ."),
            CLEAN,
        );
    }
}

#[test]
fn counting_months_back_agrees_with_adding_them_to_every_hour() {
    let hour = |count| {
        NaiveDate::from_ymd_opt(2022, 12, 1).unwrap().and_time(NaiveTime::MIN) + TimeDelta::hours(count)
    };
    let ends = (390..520).map(|day| hour(24 * day)).filter(|end| !(3..28).contains(&end.day()));
    for (end, (months, hours)) in
        ends.flat_map(|end| [(1, 0), (1, 2), (2, 30), (12, 5)].map(|length| (end, length)))
    {
        let sum = |start: NaiveDateTime| start + Months::new(months) + TimeDelta::hours(hours);
        let fits: Vec<_> = (0..24 * 520)
            .map(hour)
            .filter(|&start| (end..=end + TimeDelta::days(1)).contains(&sum(start)))
            .collect();
        let Some((first, &last)) = fits.first().zip(fits.last()) else { continue };
        let turtle = format!(
            ":a time:hasXSDDuration 'P{months}MT{hours}H'^^xsd:duration ; owt:end '{}' .",
            end.date()
        );
        let [earliest, latest] =
            beginning(&graph(&turtle)).map(|moment| moment.parse::<NaiveDateTime>().unwrap());
        assert_eq!(earliest, *first, "{turtle}");
        // The last hour of a day may fit up to its midnight.
        let fits_on = sum(last + TimeDelta::minutes(59)) <= end + TimeDelta::days(1);
        assert_eq!(latest, last + TimeDelta::hours(fits_on.into()), "{turtle}");
    }
}
