//! How findings read: blame in each format, and headlines.

use owltime::{Loader, Options, Report};
use serde_json::Value;

use crate::{check, graph, loader, written};

/// Line 4 is wrong.
const WRONG_YEAR: &str = r#":a time:inXSDgYear "1670"^^xsd:gYear ; time:before :x .
:b time:inXSDgYear "1689"^^xsd:gYear ; time:after :x .
:c time:inXSDgYear "1690"^^xsd:gYear ; time:after :x .
:x time:inXSDgYear "1865"^^xsd:gYear ."#;
const TIE: &str = ":a time:before :b .\n:b time:before :a .";

fn text(report: &Report) -> String {
    written(|out| report.write_text(out, false))
}

fn headline(turtle: &str) -> String {
    check(turtle).findings()[0].message.clone()
}

fn reversed(subject: &str) -> String {
    format!(
        r#"{subject} time:hasBeginning [ time:inXSDgYear "1603"^^xsd:gYear ] ;
           time:hasEnd [ time:inXSDgYear "1558"^^xsd:gYear ] ."#
    )
}

#[test]
fn the_blamed_line_comes_first_with_its_reason() {
    let text = text(&check(WRONG_YEAR));
    assert!(text.lines().nth(1).unwrap().contains("--> test.ttl:4:"), "{text}");
    assert_eq!(text.matches("other statements disagree with this one").count(), 1, "{text}");
    assert!(text.contains("help: line 4: "), "{text}");
    assert_eq!(text.matches("`owltime fix").count(), 1, "{text}");
}

#[test]
fn sarif_shacl_and_the_timeline_point_to_the_blamed_line() {
    let report = check(WRONG_YEAR);
    let sarif: Value = serde_json::from_str(&written(|out| report.write_sarif(out))).unwrap();
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!(result["locations"][0]["physicalLocation"]["region"]["startLine"], 4);
    assert!(result["message"]["text"].as_str().unwrap().contains("disagree with this one"));
    let shacl = written(|out| report.write_shacl(out));
    let blame = shacl.split("report:blame").nth(1).unwrap().split("report:evidence").next().unwrap();
    assert!(blame.contains("report:line 4 ") && blame.contains("disagree with this one"), "{shacl}");
    let page = written(|out| graph(WRONG_YEAR).write_timeline(out, &Options::new()));
    assert!(page.contains(r#""mark":"likely wrong: "#));
}

#[test]
fn a_tie_marks_every_candidate_and_says_so() {
    let text = text(&check(TIE));
    assert_eq!(text.matches("may be wrong").count(), 2, "{text}");
    assert!(text.contains("cannot tell") && !text.contains("likely wrong"), "{text}");
}

#[test]
fn a_guess_is_called_a_guess() {
    // Every pair is ordered, at odds with many others, which leaves too many ways to mend it.
    let pairs = (0..30).flat_map(|x| (0..x).map(move |y| (x, y)));
    let ordered = pairs.map(|(x, y)| if (x * x + 3 * y * y + x * y) % 7 < 3 { (x, y) } else { (y, x) });
    let turtle: String = ordered.map(|(x, y)| format!(":i{x} time:before :i{y} .\n")).collect();
    let report = graph(&turtle).check(&Options::new().budget(100)).unwrap();
    assert_eq!(report.findings()[0].blame.confidence, owltime::Confidence::Guess);
    let text = text(&report);
    assert!(text.contains("the marks are a guess") && !text.contains("likely wrong"), "{text}");
}

#[test]
fn a_converse_is_shown_and_findings_that_share_their_blame_are_one() {
    let report = check(
        ":a time:before :b , :c , :d .\n:b time:before :z .\n:c time:before :z .\n:d time:before :z .
         :z time:before :a .\n:a time:after :z .",
    );
    let text = text(&report);
    assert_eq!(report.findings().len(), 2);
    assert_eq!(text.matches("error[").count(), 1, "{text}");
    assert_eq!(text.matches("likely wrong").count(), 2, "{text}");
    assert!(text.contains("the same mistake gives") && text.contains("invalid: 2 errors"), "{text}");
}

#[test]
fn crossed_bounds_are_one_slip_and_their_mapping_one_line() {
    let turtle = r#"@prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
        :t crm:P82a_begin_of_the_begin "1700"^^xsd:gYear ; crm:P81a_end_of_the_begin "1600"^^xsd:gYear ."#;
    let report = loader(turtle).vocabulary("crm").unwrap().load().unwrap().check(&Options::new()).unwrap();
    let text = text(&report);
    assert!(text.contains(":t has an earliest date (1700) after its latest (1600)"), "{text}");
    assert!(text.contains("read with the vocabulary crm") && !text.contains("subPropertyOf"), "{text}");
}

#[test]
fn one_slip_is_worded_as_one() {
    assert_eq!(headline(":u time:before :u ."), "the data says that :u is before itself");
    assert_eq!(headline(TIE), ":a is before :b, yet :b is before :a");
    let table =
        Loader::new().text("t.csv", "subject,predicate,object,start,end\nAda,held,Warden,1531,1515\n");
    let text = text(&table.load().unwrap().check(&Options::new()).unwrap());
    assert!(text.contains("ends (1515) before it begins (1531)"), "{text}");
    assert!(!text.contains("(1)") && !text.contains("may be wrong"), "{text}");
}

#[test]
fn an_iri_without_a_prefix_gives_way_to_its_label_or_its_end() {
    let iri = "<https://museum.example/collection/periods/p0123>";
    assert!(headline(&reversed(iri)).starts_with("<…/p0123> ends"));
    let labels = format!(r#"{iri} rdfs:label "Herrschaft"@de , "Tudor\n\u001b reign"@en ."#);
    let finding = check(&(reversed(iri) + &labels)).findings()[0].clone();
    assert!(finding.message.starts_with(r"“Tudor \u{1b} reign” ends"), "{}", finding.message);
    assert_eq!(finding.focus.unwrap().to_string(), iri);
}

#[test]
fn short_names_keep_things_apart() {
    let [one, other] = ["a", "b"].map(|part| format!("<https://museum.example/collection/{part}/1>"));
    let turtle = format!(
        r#"{one} time:before {other} ; rdfs:label "x" . {other} time:before {one} ; rdfs:label "x" ."#
    );
    assert_eq!(headline(&turtle), "<…/a/1> is before <…/b/1>, yet <…/b/1> is before <…/a/1>");
}

#[test]
fn a_headline_fits_whatever_the_names() {
    let long = format!(":{}", "long".repeat(60));
    for turtle in [
        reversed(&long),
        format!("{long}A time:before {long}B . {long}B time:before {long}A ."),
        format!(r#"{long} time:hasEnd [ time:inXSDDate "{long}"^^xsd:date ] ."#),
    ] {
        let headline = headline(&turtle);
        assert!(headline.chars().count() <= 120, "{headline}");
    }
}

#[test]
fn the_offending_value_is_shown() {
    let wrapped =
        headline(":t time:inTemporalPosition [ time:numericPosition [ rdf:value 0.76 ] ; time:hasTRS :s ] .");
    assert!(wrapped.contains(r#""0.76""#), "{wrapped}");
    let two = headline(r#":t time:inDateTime [ time:year "1500"^^xsd:gYear , "1600"^^xsd:gYear ] ."#);
    assert!(two.contains(r#""1500" and "1600""#), "{two}");
}

#[test]
fn contradictions_are_summed_up_in_a_few_lines() {
    let turtle: String = (0..10).map(|at| format!(":i{at} time:before :i{at} .\n")).collect();
    let graph = graph(&(turtle + r#":t time:inXSDDate "?"^^xsd:date ."#));
    let summary = written(|out| graph.check(&Options::new()).unwrap().write_contradictions(out));
    let lines: Vec<_> = summary.lines().collect();
    assert_eq!(lines[0], "test.ttl:1: the data says that :i0 is before itself [order-cycle]");
    assert_eq!(lines[3..], ["and 7 more"]);
}

#[test]
fn a_crowd_of_warnings_under_one_property_is_one_in_the_text() {
    let slashed =
        |count| (0..count).map(|at| format!(":a{at} owt:start '1927/09/18' .\n")).collect::<String>();
    let report = check(&(slashed(1200) + ":b owt:end '1927/09/18' ."));
    let shown = text(&report);
    assert_eq!((report.findings().len(), shown.matches("warning[").count()), (1201, 2), "{shown}");
    assert!(shown.contains("the first of 1,200 such warnings under `start`"), "{shown}");
    assert!(shown.contains("1,201 warnings") && !shown.contains("not shown"), "{shown}");
    assert_eq!(text(&check(&slashed(20))).matches("warning[").count(), 20);
}

#[test]
fn ties_between_the_same_lines_are_one_in_any_order() {
    let report = check(":d owt:end '1910', '1905', '1990' . :a owt:start '1905' . :d owt:start '1920' .");
    let [one, other] = report.findings() else { panic!("{}", text(&report)) };
    assert_ne!(one.blame.triples[0].triple(), other.blame.triples[0].triple());
    assert_eq!(text(&report).matches("error[").count(), 1, "{}", text(&report));
}

#[test]
fn a_time_span_goes_by_what_it_dates_and_not_by_its_date() {
    let headline = |links: &str, span: &str, label: &str| {
        let turtle = format!(
            "@prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> . {links}
            {span} rdfs:label '{label}' ; crm:P82a_begin_of_the_begin '1881' ; crm:P82b_end_of_the_end '1801' ."
        );
        let report =
            loader(&turtle).vocabulary("crm").unwrap().load().unwrap().check(&Options::new()).unwrap();
        report.findings()[0].message.split(" ends (").next().unwrap().to_owned()
    };
    let iri = "<https://museum.example/spans/t77>";
    for span in [iri, "_:span"] {
        let birth = format!(":ann crm:P98i_was_born [ crm:P4_has_time-span {span} ] .");
        for label in ["1801", "c. 1801", "1801 - 1850", "3 March 1801"] {
            assert_eq!(headline(&birth, span, label), "the time of the birth of :ann", "{label}");
        }
        assert_eq!(headline(&birth, span, "Siege of 1801"), "“Siege of 1801”");
    }
    let shared = format!(":one crm:P4_has_time-span {iri} . :other crm:P4_has_time-span {iri} .");
    assert_eq!(headline(&shared, iri, "1801"), "<…/t77>");
    assert_eq!(headline("", "[]", "1801"), "a blank node labelled “1801”");
}
