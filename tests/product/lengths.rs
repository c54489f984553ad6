//! Limits on lengths, rules and expectations.

use std::fmt::Write;

use owltime::{Code, Finding, Loader, Options, Report, Severity, Term, Verdict, When};

use crate::{check, codes, graph, loader};

const CHRONOLAND: &str = include_str!("../../examples/data/chronoland.ttl");
const LIFE: &str = ":life a owt:Expectation ; owt:forClass :Person ; owt:atMost 'P125Y'^^xsd:duration . ";
const CURING: &str = ":curing a owt:Rule ; owt:forProperty :curesBefore ; owt:gap owt:endToBeginning ; \
    owt:atLeast 'P28D'^^xsd:duration . :pour owt:end '2031-04-01' . :walls owt:start '2031-04-10' . ";

fn when(loader: &Loader, name: &str) -> When {
    let graph = loader.load().unwrap();
    graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(name).unwrap()).unwrap()
}

/// The years of the four limits, and the two lengths.
fn figures(when: &When) -> String {
    let limits = [&when.beginning.earliest, &when.beginning.latest, &when.end.earliest, &when.end.latest];
    let years = limits.map(|limit| {
        let text = &limit.as_ref().unwrap().text;
        text[..text[1..].find('-').map_or(text.len(), |at| at + 1)].to_owned()
    });
    let lengths =
        [&when.duration.shortest, &when.duration.longest].map(|it| it.as_ref().map_or("-", |it| &it.text));
    format!("{}; {}", years.join(" "), lengths.join(" to "))
}

fn messages(report: &Report) -> Vec<&str> {
    report.findings().iter().map(|finding| finding.message.as_str()).collect()
}

fn blamed_first(finding: &Finding) -> u64 {
    finding.blame.triples[0].line().unwrap()
}

/// The figures are those of Levy, Geeraerts, Pluquet, Piasetzky and Fantalkin (2020), figures 6 and 7.
#[test]
fn chronoland_has_its_published_windows() {
    // Their years are points. Ours last a year, which a length may take in.
    let [whole_year, point] = ["1300", "1300-01-01T00:00:00"]
        .map(|end| Loader::new().text("a.ttl", &CHRONOLAND.replace("\"1300\"", &format!("\"{end}\""))));
    for (name, published) in [
        (":king1", "1200 1260 1200 1265; - to 10 years"),
        (":king2", "1200 1265 1240 1300; 35 years to 100 years"),
        (":layer1", "1200 1260 1220 1280; 20 years to 80 years"),
        (":layer2", "1220 1280 1240 1300; 20 years to 80 years"),
    ] {
        assert_eq!(figures(&when(&point, name)), published, "{name}");
        assert_eq!(figures(&when(&whole_year, name)).split(';').next(), published.split(';').next());
    }
    let hypothesis = CHRONOLAND.replace("minDuration \"P35Y", "maxDuration \"P25Y");
    let report = Loader::new().text("a.ttl", &hypothesis).load().unwrap().check(&Options::new()).unwrap();
    assert_eq!(codes(&report), ["duration-mismatch"]);
}

/// Their figure 2, after Kitchen. The year 664 BC is -0663.
#[test]
fn the_26th_dynasty_has_its_published_reigns() {
    let reigns =
        [(54, 664, 610), (15, 610, 595), (6, 595, 589), (19, 589, 570), (44, 570, 526), (1, 526, 525)];
    for properties in [&["owt:minDuration", "owt:maxDuration"][..], &["time:hasXSDDuration"]] {
        let mut turtle = ":k0 owt:start '-0663'^^xsd:gYear . ".to_owned();
        for (at, (years, ..)) in reigns.iter().enumerate() {
            write!(turtle, ":k{at} time:intervalMeets :k{} . ", at + 1).unwrap();
            for property in properties {
                write!(turtle, ":k{at} {property} 'P{years}Y'^^xsd:duration . ").unwrap();
            }
        }
        for (at, (years, first, last)) in reigns.into_iter().enumerate() {
            let (first, last, unit) = (first - 1, last - 1, if years == 1 { "year" } else { "years" });
            let published =
                format!("-0{first} -0{first} -0{last} -0{last}; {years} {unit} to {years} {unit}");
            assert_eq!(figures(&when(&loader(&turtle), &format!(":k{at}"))), published, "{properties:?}");
        }
    }
}

#[test]
fn a_long_chain_with_negative_gaps_loses_no_day() {
    let mut turtle = ":overlap a owt:Rule ; owt:forProperty :next ; owt:gap owt:endToBeginning ; \
        owt:atLeast '-P2Y'^^xsd:duration ; owt:atMost 'P1Y'^^xsd:duration . :e0 owt:start '1000' . "
        .to_owned();
    for at in (0..1000).map(|at| at * 7 % 1000) {
        let lengths = "owt:minDuration 'P3Y'^^xsd:duration ; owt:maxDuration 'P5Y'^^xsd:duration";
        write!(turtle, ":e{at} :next :e{} ; {lengths} . ", at + 1).unwrap();
    }
    let reasoner = graph(&turtle).reasoner(&Options::new()).unwrap();
    let window = reasoner.when_without_proof(&Term::iri("http://example.org/e1000")).unwrap().beginning;
    assert_eq!([window.earliest, window.latest].map(|limit| limit.unwrap().text), ["2000", "7000"]);
}

#[test]
fn a_rule_follows_subproperties_inverses_and_chains() {
    for link in [
        ":setsBefore rdfs:subPropertyOf :curesBefore . :pour :setsBefore :walls .",
        ":waitsFor owl:inverseOf :curesBefore . :walls :waitsFor :pour .",
        ":curesBefore owl:propertyChainAxiom (:bears :for) . :pour :bears :slab . :slab :for :walls .",
    ] {
        let report = check(&format!("{CURING}{link}"));
        let expected =
            ":walls must begin at least 28 days after :pour ends, but the dates give at most 10 days";
        assert_eq!(messages(&report), [expected], "{link}");
        assert_eq!(report.findings()[0].rule, Some(Term::iri("http://example.org/curing")));
    }
}

#[test]
fn a_class_narrows_the_subject_and_an_exception_is_let_off() {
    for (more, count) in [
        (":curing owt:forClass :Concrete .", 0),
        (":curing owt:forClass :Concrete . :pour a :Concrete .", 1),
        (":curing owt:forClass :Concrete . :curesBefore rdfs:domain :Concrete .", 1),
        (":curing owt:except :pour .", 0),
        (":curing owt:except :walls .", 0),
    ] {
        assert_eq!(
            check(&format!("{CURING} :pour :curesBefore :walls . {more}")).findings().len(),
            count,
            "{more}"
        );
    }
}

#[test]
fn a_member_is_measured_by_its_time() {
    let report =
        check(&format!("{LIFE} :ann a :Person ; time:hasTime [ owt:start '1650' ; owt:end '1920' ] ."));
    assert_eq!(messages(&report), ["the time of :ann lives at least 269 years; at most 125 are expected"]);
}

#[test]
fn the_facts_of_two_properties_are_ordered_by_any_endpoints() {
    for (strength, code) in [("Rule", "duration-mismatch"), ("Expectation", "implausible")] {
        let report = check(&format!(
            ":r a owt:{strength} ; owt:forFacts :playsFor ; owt:toFacts :dies ; owt:gap owt:endToBeginning ;
                owt:atLeast 'P0D'^^xsd:duration .
             << :ada :dies :here >> owt:start '1950' . << :bob :playsFor :town >> owt:end '2000' .
             << :ada :playsFor :town >> owt:start '1930' ; owt:end '2040' ."
        ));
        assert_eq!(codes(&report), [code]);
    }
}

#[test]
fn a_true_rule_lists_each_wrong_fact_and_tightens_the_others() {
    let age = ":age a owt:Rule ; owt:forFacts :playsFor ; owt:gap owt:beginningToBeginning ; owt:atLeast 'P5Y'^^xsd:duration .
        :ada owt:start '1970' . ";
    let jobs = [1950, 1940, 1990, 1994, 1999, 2003]
        .map(|year| format!("\n<< :ada :playsFor :t{year} >> owt:start '{year}' ."));
    let report = check(&format!("{age}{}", jobs.concat()));
    assert_eq!(Vec::from_iter(report.findings().iter().map(blamed_first)), [3, 4]);
    let job = ":job rdf:subject :ada ; rdf:predicate :playsFor ; rdf:object :town ; owt:end '1990' .";
    assert_eq!(when(&loader(&format!("{age}{job}")), ":job").beginning.earliest.unwrap().text, "1975");
}

#[test]
fn one_value_is_expected_ever() {
    let rule = ":once a owt:Expectation ; owt:forFacts :born ; owt:oneValue true .
        << :ada :born :here >> owt:start '1950' ; owt:end '1950' . << :bob :born :there >> owt:start '1950' . ";
    assert!(check(rule).findings().is_empty());
    let second = format!("{rule} << :ada :born :there >> owt:start '1970' .");
    assert_eq!(messages(&check(&second)), [":ada has 2 values of :born (:here, :there); one is expected"]);
    assert!(check(&format!("{second} :here owl:sameAs :there .")).findings().is_empty());
}

#[test]
fn a_birth_is_expected_to_have_happened() {
    let graph = graph(
        ":born a owt:Expectation ; owt:forClass :Person ; owt:gap owt:beginningToToday ; owt:atLeast 'P0D'^^xsd:duration .
         :ann a :Person ; owt:start '2047-03-01' . :bob a :Person ; owt:start '9047' . :cy a :Person ; time:after :bob .",
    );
    let on = |day: &str| graph.check(&Options::new().today(day).unwrap()).unwrap();
    assert_eq!(
        messages(&on("2026-12-25"))[0],
        ":ann begins at least 20 years after today; it is expected to begin no later than today"
    );
    assert_eq!(["2047-02-28", "2047-03-01", "9048-01-01"].map(|day| on(day).findings().len()), [3, 2, 0]);
    assert!(graph.check(&Options::new()).unwrap().findings().len() >= 2);
    assert!(Options::new().today("2047").unwrap_err().to_string().contains("no day"));
}

#[test]
fn an_expectation_is_no_premise() {
    let clerk = when(&loader(&format!("{LIFE} :clerk a :Person ; owt:start '1600' .")), ":clerk");
    assert!(clerk.end.latest.is_none() && clerk.duration.longest.is_none());
}

#[test]
fn a_figure_just_past_the_limit_is_not_rounded_to_it() {
    let report = check(&format!("{LIFE} :ann a :Person ; owt:start '1800-01-01' ; owt:end '1925-02-01' ."));
    let [message] = messages(&report)[..] else { panic!("{report:?}") };
    assert!(
        message.starts_with(":ann lives at least 125 years 2") && message.contains("days; at most 125"),
        "{message}"
    );
}

#[test]
fn a_malformed_rule_is_an_error_on_its_line() {
    let day = "'P1D'^^xsd:duration";
    for (rule, cause) in [
        (format!("a owt:Rule ;\nowt:atMost {day} ; a owt:Expectation ; owt:forClass :C"), "both"),
        (format!("rdfs:label 'r' ;\nowt:forClass :C ; owt:atMost {day}"), "typed neither"),
        (format!("owt:atMost {day} ;\na owt:Rule"), "needs owt:forClass"),
        ("owt:forClass :C ;\na owt:Rule".to_owned(), "needs owt:atLeast"),
        (format!("owt:forProperty :p ; owt:atMost {day} ;\na owt:Rule"), "needs an owt:gap"),
        (format!("a owt:Rule ; owt:forProperty :p ; owt:atMost {day} ;\nowt:gap :wide"), "no gap"),
        (
            format!("a owt:Rule ; owt:forClass :C ; owt:atMost {day} ;\nowt:gap owt:endToEnd"),
            "where it runs to",
        ),
        (
            format!("a owt:Rule ; owt:forClass :C ; owt:atMost {day} ;\nowt:gap owt:endToToday"),
            "today changes",
        ),
        (format!("a owt:Rule ; owt:forClass :C ; owt:atLeast 'P1Y' ;\nowt:atMost {day}"), "is less than"),
        (format!("a owt:Rule ; owt:forClass :C ; owt:atMost {day} ,\n'P2D'"), "more than one"),
        (format!("a owt:Rule ; owt:atMost {day} ;\nowt:forClass 'C'"), "takes an IRI"),
        (format!("a owt:Rule ; owt:atMost {day} ;\nowt:toFacts :p"), "needs owt:forFacts"),
        ("a owt:Rule ; owt:forFacts :p ;\nowt:oneValue true".to_owned(), "only an owt:Expectation"),
        ("a owt:Rule ; owt:forClass :C ;\nowt:atMost '125 years'".to_owned(), "no duration"),
    ] {
        let report = check(&format!(":r {rule} . :a time:before :b ."));
        let [finding] = report.findings() else { panic!("{rule}: {:?}", messages(&report)) };
        assert_eq!(
            (finding.code, finding.severity, blamed_first(finding)),
            (Code::InvalidValue, Severity::Error, 2),
            "{rule}"
        );
        assert!(
            format!("{} {:?}", finding.message, finding.help).contains(cause),
            "{rule}: {}",
            finding.message
        );
    }
}

#[test]
fn a_rule_is_weighed_by_its_name_and_hides_nothing() {
    let graph = graph(&format!(
        "{LIFE}{CURING} :pour :curesBefore :walls . :drogo a :Person ; owt:start '1650' ; owt:end '1920' ."
    ));
    let severities = |options: Options| {
        let report = graph.check(&options).unwrap();
        Vec::from_iter(
            report.findings().iter().map(|finding| format!("{} {}", finding.severity, finding.code)),
        )
    };
    for name in ["life", ":life", "http://example.org/life", "<http://example.org/life>"] {
        assert_eq!(severities(Options::new().for_rule(name, None)), ["error duration-mismatch"], "{name}");
    }
    let turned = Options::new().allow(Code::Implausible).for_rule("life", Some(Severity::Error));
    assert_eq!(
        severities(turned.for_rule("curing", Some(Severity::Warning))),
        ["error implausible", "warning duration-mismatch"]
    );
    let refusal = graph.check(&Options::new().for_rule("lfe", None)).unwrap_err().to_string();
    assert_eq!(refusal, "there is no code or rule `lfe`; the nearest is `life`");

    let sharing =
        format!("{CURING} :pour :curesBefore :walls . :walls owt:maxDuration 'P1D' ; owt:end '2031-05-01' .");
    let report = crate::graph(&sharing).check(&Options::new().for_rule("curing", None)).unwrap();
    assert_eq!((report.verdict(), report.findings().len()), (Verdict::Invalid, 1));
}

#[cfg(feature = "cli")]
#[test]
fn the_command_takes_a_rule_for_a_code() {
    use crate::cli::owltime;
    let run = |flags: &[&str]| {
        owltime(&[&["check", "examples/data/lives.ttl", "--format", "json"], flags].concat(), "")
    };
    assert!(run(&[]).out.contains(r#""rule":"<http://example.org/life>""#));
    assert_eq!(
        [["--deny", ":life"], ["--allow", "life"], ["--allow", "implausable"]].map(|it| run(&it).status),
        [1, 0, 2]
    );
    assert!(run(&["--allow", ":gone"]).out.contains("the input has no rule :gone"));
}

#[test]
fn a_limit_or_a_length_of_nothing_is_told_by_its_ends() {
    let moment = "'2001-01-01T00:00:00Z'";
    for (terms, data, expected) in [
        (
            "owt:forClass :Job ; owt:atLeast 'P1D'^^xsd:duration",
            format!(":a a :Job ; owt:start {moment} ; owt:end {moment} ."),
            ":a ends no later than it begins; it is expected to last at least 1 day",
        ),
        (
            "owt:forClass :Job ; owt:atMost 'P0D'^^xsd:duration",
            format!(":a a :Job ; owt:start {moment} ; owt:end '2001-01-03T00:00:00Z' ."),
            ":a lasts at least 2 days; it is expected to end no later than it begins",
        ),
        (
            "owt:forProperty :then ; owt:gap owt:endToBeginning ; owt:atLeast 'P0D'^^xsd:duration",
            format!(":a :then :b ; owt:end '2001-01-03T00:00:00Z' . :b owt:start {moment} ."),
            ":b begins at least 2 days before :a ends; it is expected to begin no earlier than :a ends",
        ),
    ] {
        assert_eq!(messages(&check(&format!(":usual a owt:Expectation ; {terms} . {data}"))), [expected]);
    }
}
