//! What findings say, and where they point.

use std::fmt::Write;

use owltime::{Code, ErrorKind, Finding, Options, Severity, Strategy, Verdict};

use crate::{check, codes, graph, loader, written};

fn only_finding(turtle: &str) -> Finding {
    let report = check(turtle);
    assert_eq!(report.findings().len(), 1, "{:?}", codes(&report));
    report.findings()[0].clone()
}

fn lines(finding: &Finding) -> Vec<u64> {
    finding.evidence.iter().map(|cited| cited.line().unwrap()).collect()
}

fn chain(links: usize, relation: &str) -> String {
    (0..links).fold(String::new(), |mut text, at| {
        writeln!(text, ":i{at} time:{relation} :i{} .", at + 1).unwrap();
        text
    })
}

#[test]
fn a_blank_node_is_named_by_how_it_is_reached() {
    let finding = only_finding(r#":book :covers [ time:hasBeginning "2020"^^xsd:gYear ] ."#);
    assert!(finding.message.contains("the :covers of :book"), "{}", finding.message);
    let finding = only_finding(r#":reign time:hasEnd [ time:inXSDDate "?"^^xsd:date ] ."#);
    assert!(finding.message.contains("the end of :reign"), "{}", finding.message);
}

#[test]
fn evidence_follows_the_argument_and_ends_with_the_schema() {
    let finding = only_finding(
        ":then rdfs:subPropertyOf time:before .
         :c time:inXSDgYear \"1990\"^^xsd:gYear .
         :b :then :c .
         :unrelated time:before :a .
         :a time:before :b .
         :a time:inXSDgYear \"2000\"^^xsd:gYear .",
    );
    assert_eq!(lines(&finding), [6, 5, 3, 2, 1]);
}

#[test]
fn the_shortest_contradiction_is_the_one_reported() {
    let finding = only_finding(
        ":late time:intervalDuring :whole .
         :late time:intervalMeets :next .
         :next time:intervalMetBy :whole .
         :whole time:intervalFinishedBy :late .",
    );
    assert_eq!(lines(&finding), [1, 4]);
}

#[test]
fn the_usual_slips_get_their_help() {
    let stamp = |time: &str| format!("[ time:inXSDDateTime \"2024-01-{time}Z\"^^xsd:dateTime ]");
    let short_day = format!(
        ":a time:hasEnd {} ; time:intervalMeets :b . :b time:hasBeginning {} .",
        stamp("01T23:59:59"),
        stamp("02T00:00:00")
    );
    for (turtle, repair) in [
        (
            ":a time:intervalDuring :b . :b time:intervalFinishedBy :a .",
            "write `intervalFinishes` for `intervalDuring`",
        ),
        (
            ":a time:intervalContains :b ; time:hasBeginning :t . :b time:hasBeginning :t .",
            "`intervalStartedBy`",
        ),
        (":a time:intervalIn :b . :b time:intervalEquals :a .", "write `intervalEquals` for `intervalIn`"),
        (
            ":a time:intervalStartedBy [ time:hasDateTimeDescription [ time:year 1500 ] ] ;
                time:intervalFinishedBy [ time:hasDateTimeDescription [ time:year 1500 ] ] .",
            "`intervalEquals` says",
        ),
        (&short_day, "24:00:00"),
        (r#":a owt:start "1603" ; owt:end "1558" ."#, "swapped"),
    ] {
        let help = only_finding(turtle).help.unwrap();
        assert!(help.contains(repair), "{help}");
    }
}

#[test]
fn an_unknown_term_is_reported_once_with_the_nearest() {
    let finding = only_finding(":a a time:Instant ; time:hasBeggining :b, :c .");
    assert!(finding.message.ends_with("(2 places); the nearest is time:hasBeginning"), "{}", finding.message);
}

#[test]
fn what_was_not_read_is_said() {
    let dated =
        r#":p <http://www.w3.org/ns/dcat#startDate> "2019" ; <http://www.w3.org/ns/dcat#endDate> "2018" ."#;
    assert!(only_finding(dated).message.contains("`--vocab dcat`"));
    let mapped = loader(dated).vocabulary("dcat").unwrap().load().unwrap().check(&Options::new()).unwrap();
    assert_eq!((codes(&mapped), mapped.checked().files), (vec!["ends-before-beginning"], 1));
    let report = check(":o owl:imports :mapping . :a time:before :b ; :other :c .");
    assert!(report.notes()[0].contains("<http://example.org/mapping>"));
    assert!(
        check(":o owl:imports <http://www.w3.org/2006/time> . :a time:before :b ; :other :c .")
            .notes()
            .is_empty()
    );
}

#[test]
fn every_bundled_mapping_loads() {
    for name in ["dcat", "edm", "prov", "schema", "sem"] {
        let report = loader(":a time:before :b .")
            .vocabulary(name)
            .unwrap()
            .load()
            .unwrap()
            .check(&Options::new())
            .unwrap();
        assert_eq!(codes(&report), [""; 0]);
    }
}

#[test]
fn a_time_zone_pins_the_values_that_have_none() {
    let turtle = r#":a time:inXSDDate "2020-01-02"^^xsd:date ; time:before :b .
        :b time:inXSDDateTimeStamp "2020-01-01T23:00:00Z"^^xsd:dateTimeStamp ."#;
    let verdict = |zone| {
        loader(turtle).timezone(zone).unwrap().load().unwrap().check(&Options::new()).unwrap().verdict()
    };
    assert_eq!([verdict("+02:00"), verdict("Z")], [Verdict::Valid, Verdict::Invalid]);
}

#[test]
fn severities_can_be_changed() {
    let graph = graph(":a time:before :a ; time:befor :b .");
    let report = graph.check(&Options::new().warn(Code::OrderCycle)).unwrap();
    assert_eq!((report.verdict(), report.findings().len()), (Verdict::Valid, 2));
    let report = graph.check(&Options::new().allow(Code::OrderCycle).deny(Code::UnknownTerm)).unwrap();
    assert_eq!((codes(&report), report.findings()[0].severity), (vec!["unknown-term"], Severity::Error));
    assert!(report.notes()[0].contains("allowed: 1"));
}

#[test]
fn a_long_cycle_is_whole_in_the_finding_and_shortened_in_text() {
    let report = check(&(chain(30_000, "intervalMeets") + ":i30000 time:before :i0 ."));
    assert_eq!(report.findings()[0].evidence.len(), 30_001);
    let text = written(|out| report.write_text(out, false));
    assert!(text.contains("29,985 more in the middle are not shown") && text.lines().count() < 100);
}

#[test]
fn many_findings_of_one_code_are_folded_in_text() {
    let report = check(&(chain(50, "before") + &chain(50, "after")));
    assert_eq!(report.findings().len(), 50);
    assert!(written(|out| report.write_text(out, false)).contains("30 more of `order-cycle` are not shown"));
}

#[test]
fn the_closure_strategies_refuse_large_input_and_name_the_default() {
    let graph = graph(&chain(5000, "before"));
    for strategy in [Strategy::Axioms, Strategy::Endpoints] {
        let error = graph.check(&Options::new().strategy(strategy)).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("`condensed`"));
    }
}

#[test]
fn a_search_that_runs_out_of_budget_is_undecided() {
    // Seven hours that are all apart do not fit in six and a half, and only a search shows it.
    let mut turtle = String::from(":day time:hasXSDDuration \"PT6H30M\"^^xsd:duration .");
    for one in 0..7 {
        write!(turtle, ":h{one} time:hasXSDDuration \"PT1H\"^^xsd:duration ; time:intervalDuring :day .")
            .unwrap();
        (0..one).for_each(|other| write!(turtle, ":h{one} time:disjoint :h{other} .").unwrap());
    }
    let graph = graph(&turtle);
    assert_eq!(graph.check(&Options::new().budget(10)).unwrap().verdict(), Verdict::Undecided);
    assert_eq!(graph.reasoner(&Options::new().budget(10)).err().unwrap().kind(), ErrorKind::Undecided);
}

#[test]
fn a_large_and_easy_network_of_disjunctions_needs_next_to_no_search() {
    let mut turtle = String::new();
    for at in 1..3000 {
        write!(turtle, ":i{at} time:intervalDuring :i{} .", (at - 1) / 5).unwrap();
        if at % 5 != 0 {
            write!(turtle, ":i{at} time:intervalDisjoint :i{} .", at + 1).unwrap();
        }
    }
    assert_eq!(graph(&turtle).check(&Options::new().budget(10)).unwrap().verdict(), Verdict::Valid);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let report = check(":a time:inXSDDate \"\u{1b}[2J\u{9b}\u{202e}{s}\" . # \u{7}");
    for text in [
        written(|out| report.write_text(out, false)),
        written(|out| report.write_json(out)),
        written(|out| report.write_shacl(out)),
        written(|out| report.write_sarif(out)),
        written(|out| report.write_csv(out)),
    ] {
        assert!(!text.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}']), "{text:?}");
    }
    assert!(report.findings()[0].message.contains("{s}"));
}

#[test]
fn the_blank_nodes_of_two_files_stay_apart() {
    let time = "<http://www.w3.org/2006/time#";
    let graph = loader("_:x time:before :a .")
        .text("other.nt", &format!("_:x {time}after> <http://example.org/a> ."))
        .load()
        .unwrap();
    let report = graph.check(&Options::new()).unwrap();
    assert_eq!((report.verdict(), report.checked().entities), (Verdict::Valid, 3));
}

#[test]
fn evidence_keeps_the_fields_that_make_a_description_what_it_is() {
    let finding = only_finding(
        ":march time:hasDateTimeDescription [ time:year 2020 ; time:month 3 ] ; time:after :may .
         :may time:hasDateTimeDescription [ time:year 2020 ; time:month 5 ] .",
    );
    assert_eq!(finding.evidence.len(), 7);
    assert!(finding.message.contains("the start of 2020-03"), "{}", finding.message);
}

#[test]
fn a_silenced_contradiction_hides_no_conflict_of_facts() {
    let graph = crate::graph(
        r#":at a owl:FunctionalProperty .
        << :ada :at :x >> time:hasTime [ owt:start "2000" ; time:hasEnd :e ] .
        << :ada :at :y >> owt:start "2002" ; owt:end "2003" .
        :e time:inXSDDateTime "2005-01-01T00:00:00Z"^^xsd:dateTime, "2005-01-01T01:00:00+01:00"^^xsd:dateTime ."#,
    );
    let by = |options| codes(&graph.check(&options).unwrap());
    assert_eq!(by(Options::new().allow(Code::MultipleValues)), ["fact-conflict"]);
    assert_eq!(by(Options::new().warn(Code::MultipleValues)), ["fact-conflict", "multiple-values"]);
}

#[test]
fn a_warning_and_an_error_may_share_a_line() {
    let graph = owltime::Graph::from_path("tests/cases/exact/allow-multiple-values-hides.ttl").unwrap();
    let report = graph.check(&Options::new().warn(Code::MultipleValues)).unwrap();
    assert_eq!(codes(&report), ["ends-before-beginning", "multiple-values"]);
    assert_eq!(report.verdict(), owltime::Verdict::Invalid);
}

#[test]
fn silenced_contradictions_that_are_too_tangled_to_search_are_noted() {
    let each = |n| format!(":x{n} owt:start '2030' ; owt:end '2020' ; time:intervalIn :all . ");
    let graph = crate::graph(&(0..30).map(each).collect::<String>());
    let report = graph.check(&Options::new().budget(1000).allow(Code::EndsBeforeBeginning)).unwrap();
    assert_eq!(report.verdict(), owltime::Verdict::Valid);
    assert!(report.notes().concat().contains("silenced contradictions touch"));
}

#[test]
fn each_explanation_has_an_example_that_gives_its_code_and_one_that_is_clean() {
    for code in Code::all() {
        let examples: Vec<_> = code.explanation().split("```").skip(1).step_by(2).collect();
        let [broken, mended] = examples[..] else { panic!("{code} needs two examples") };
        assert_eq!(codes(&check_example(broken)), [code.name()]);
        assert_eq!(codes(&check_example(mended)), [""; 0], "{code}");
    }
}

/// An example in JSON is a file in a folder.
fn check_example(block: &str) -> owltime::Report {
    let Some(json) = block.strip_prefix("json") else { return check(block.trim_start_matches("turtle")) };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("example.json"), json).unwrap();
    std::fs::copy("examples/data/valid.ttl", folder.path().join("valid.ttl")).unwrap();
    owltime::Graph::from_path(folder.path()).unwrap().check(&Options::new()).unwrap()
}
