//! Which line is blamed, and how it is mended.

use std::fmt::Write;

use owltime::{Confidence, Finding, Loader, Options, input_files};

use crate::{check, graph};

pub fn blamed_lines(finding: &Finding) -> Vec<u64> {
    finding.blame.triples.iter().map(|triple| triple.line().unwrap()).collect()
}

fn only(turtle: &str) -> Finding {
    let report = check(turtle);
    let [finding] = report.findings() else { panic!("{:?}", report.findings()) };
    finding.clone()
}

fn case(name: &str) -> Finding {
    only(&std::fs::read_to_string(format!("tests/cases/blame/{name}")).unwrap())
}

/// Whether the repair is safe, and the triples that it adds, without namespaces.
fn mend(finding: &Finding) -> (bool, Vec<String>) {
    let repair = finding.repair.as_ref().unwrap_or_else(|| panic!("no repair: {finding:?}"));
    let plain = |triple: &[owltime::Term; 3]| {
        let text = triple.each_ref().map(ToString::to_string).join(" ");
        let namespaces = [
            "<http://example.org/",
            "<http://www.w3.org/2006/time#",
            "<http://www.w3.org/2001/XMLSchema#",
            ">",
        ];
        namespaces.iter().fold(text, |text, namespace| text.replace(namespace, ""))
    };
    (repair.safe, repair.add.iter().map(plain).collect())
}

#[test]
fn each_case_blames_exactly_its_marked_lines() {
    for file in input_files("tests/cases/blame".as_ref()).unwrap() {
        let text = std::fs::read_to_string(&file).unwrap();
        let marked: Vec<_> =
            (1..).zip(text.lines()).filter(|it| it.1.ends_with("# here")).map(|it| it.0).collect();
        let report = Loader::new().path(&file).unwrap().load().unwrap().check(&Options::new()).unwrap();
        assert_eq!(Vec::from_iter(report.findings().iter().flat_map(blamed_lines)), marked, "{file:?}");
    }
}

#[test]
fn what_the_rest_entails_is_a_safe_repair() {
    assert_eq!(mend(&case("wrong-end.ttl")), (true, vec!["morning hasEnd dusk".into()]));
    assert_eq!(mend(&case("wrong-object.ttl")), (true, vec!["third intervalMetBy second".into()]));
}

#[test]
fn an_infinity_elsewhere_does_not_make_two_statements_one() {
    for rivals in [
        r#":a time:hasXSDDuration "P1Y"^^xsd:duration, "P4Y"^^xsd:duration ."#,
        ":a time:hasEnd :p, :q . :p time:before :q .",
    ] {
        let [alone, beside] = ["", ":z a time:plusInfinite ."].map(|more| only(&format!("{rivals} {more}")));
        assert_eq!((alone.blame.confidence, beside.blame.confidence), (Confidence::Tied, Confidence::Tied));
        assert_eq!(alone.blame.triples.len(), beside.blame.triples.len());
    }
}

#[test]
fn a_tie_has_no_repair_and_a_guessed_date_is_not_safe() {
    let (tie, year) = (case("cannot-tell.ttl"), case("one-wrong-year.ttl"));
    assert_eq!((tie.blame.confidence, tie.repair.is_none()), (Confidence::Tied, true));
    assert!(tie.help.unwrap().contains("if this line is the wrong one, write `after` for `before`"));
    assert_eq!(mend(&year), (false, vec!["crowning inXSDgYear \"1685\"^^gYear".into()]));
    let help = year.help.unwrap();
    assert!(help.contains("1660") && help.contains("1689") && !help.contains("swap"), "{help}");
}

#[test]
fn a_triple_and_its_converse_are_blamed_and_mended_together() {
    let report = check(
        ":a time:intervalMeets :b . :b time:intervalMeets :c .
         :a time:intervalMeets :c .
         :c time:intervalMetBy :a .
         :a time:hasEnd :t . :b time:hasBeginning :t . :b time:hasEnd :u . :c time:hasBeginning :u .
         :b a time:ProperInterval . :t time:before :u .",
    );
    assert!(!report.findings().is_empty());
    for finding in report.findings() {
        assert_eq!((blamed_lines(finding), finding.blame.confidence), (vec![2, 3], Confidence::SingledOut));
        assert_eq!(mend(finding), (true, vec!["a intervalBefore c".into(), "c intervalAfter a".into()]));
    }
}

#[test]
fn durations_unions_and_facts_are_blamed() {
    let day = |day: u8| format!("[ time:inXSDDateTime \"2024-01-0{day}T00:00:00Z\"^^xsd:dateTime ]");
    let duration = format!(
        ":a time:hasBeginning {0} ; time:hasEnd {1} ; time:intervalEquals :b . :b time:hasBeginning {0} ; time:hasEnd {1} .
         :a time:hasXSDDuration \"P5D\"^^xsd:duration .",
        day(1),
        day(3)
    );
    let union = ":a time:intervalDuring :b ; time:intervalStarts :c . :c time:intervalDuring :b .
                 :a time:intervalDisjoint :b .";
    let fact = |object: &str, from: u16, to: u16| {
        format!(
            "[ rdf:subject :x ; rdf:predicate :in ; rdf:object :{object} ; time:hasTime [ time:hasBeginning \
             [ time:inXSDgYear \"{from}\"^^xsd:gYear ] ; time:hasEnd [ time:inXSDgYear \"{to}\"^^xsd:gYear ] ] ] ."
        )
    };
    let facts = format!(
        ":in a owl:FunctionalProperty . {} {}\n{}",
        fact("b", 1510, 1515),
        fact("c", 1520, 1525),
        fact("a", 1500, 1905)
    );
    // A date that was copied is one slip, as the duration is.
    let tie = only(&duration);
    assert_eq!((tie.blame.confidence, tie.repair.is_none()), (Confidence::Tied, true));
    assert!(blamed_lines(&tie).contains(&2), "{tie:?}");
    // So is `intervalDuring :b`, given to two records.
    assert_eq!(blamed_lines(&only(union)), [2, 1, 1]);
    let report = check(&facts);
    assert!(!report.findings().is_empty());
    for finding in report.findings() {
        assert!(blamed_lines(finding).iter().all(|&line| line == 2), "{finding:?}");
    }
}

#[test]
fn a_change_of_spelling_is_safe() {
    let report = check(":t time:inXSDDateTime \"2024-01-01\"^^xsd:date .");
    assert_eq!(mend(&report.findings()[0]), (true, vec!["t inXSDDate \"2024-01-01\"^^date".into()]));
    let plain = only(":t time:inXSDgYear \"1603\" .");
    assert_eq!(mend(&plain), (true, vec!["t inXSDgYear \"1603\"^^gYear".into()]));
}

#[test]
fn independent_mistakes_all_get_their_blame() {
    let mut turtle = String::new();
    for n in 0..2000 {
        let right = format!(":a{n} time:before :b{n}, :c{n} . :b{n} time:before :c{n} .");
        writeln!(turtle, "{right}\n:c{n} time:before :a{n} .").unwrap();
    }
    let report = check(&turtle);
    let blamed: Vec<_> = report.findings().iter().flat_map(blamed_lines).collect();
    assert_eq!(blamed, Vec::from_iter((1..=2000).map(|n| 2 * n)));
}

#[test]
fn past_the_budget_blame_is_a_guess_and_has_no_repair() {
    let (mut rng, mut turtle) = (fastrand::Rng::with_seed(1), String::new());
    for _ in 0..900 {
        writeln!(turtle, ":n{} time:before :n{} .", rng.u8(..60), rng.u8(..60)).unwrap();
    }
    let report = graph(&turtle).check(&Options::new()).unwrap();
    let guesses: Vec<_> =
        report.findings().iter().filter(|it| it.blame.confidence == Confidence::Guess).collect();
    assert!(!guesses.is_empty());
    assert!(guesses.iter().all(|guess| guess.repair.is_none() && !guess.blame.triples.is_empty()));
}

#[test]
fn a_respelling_that_makes_a_contradiction_is_not_offered() {
    let is_offered = |other: &str| {
        let report = check(&format!(":t time:inXSDDate \"2024-01-01T18:00:00Z\"^^xsd:dateTime . {other}"));
        let [finding] = report.findings() else { panic!("{:?}", report.findings()) };
        finding.repair.is_some()
    };
    // An instant may have only one `inXSDDateTime`, even if the two are one moment.
    let others = ["", ":t time:inXSDDateTime \"2024-01-01T19:00:00+01:00\"^^xsd:dateTime ."];
    assert_eq!(others.map(is_offered), [true, false]);
}
