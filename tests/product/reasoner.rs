//! `relate`, `when` and `infer` on worked examples.

use std::collections::BTreeSet;

use owltime::Relation::{self, *};
use owltime::{ErrorKind, Inference, Options, Term, Window};

use crate::{graph, written};

fn entailed(turtle: &str, a: &str, b: &str) -> Vec<Relation> {
    let graph = graph(turtle);
    let [a, b] = [a, b].map(|name| graph.resolve(name).unwrap());
    graph.reasoner(&Options::new()).unwrap().relate(&a, &b).unwrap().entailed
}

/// The inferred triples, with local names alone.
fn inferred(turtle: &str, inference: &Inference) -> BTreeSet<String> {
    let text = written(|out| graph(turtle).reasoner(&Options::new()).unwrap().infer(inference, out));
    let short = |term: String| {
        let namespaces = [
            "http://example.org/",
            "http://www.w3.org/2006/time#",
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
            "urn:owltime:",
            "<",
            ">",
        ];
        namespaces.iter().fold(term, |term, namespace| term.replace(namespace, ""))
    };
    oxttl::TurtleParser::new().for_slice(&text).map(|triple| short(triple.unwrap().to_string())).collect()
}

fn at(hour: u32) -> String {
    format!("time:inXSDDateTime \"2024-05-01T{hour:02}:00:00Z\"^^xsd:dateTime")
}

fn between(from: u32, to: u32) -> String {
    format!("time:hasBeginning [ {} ] ; time:hasEnd [ {} ]", at(from), at(to))
}

/// Batsakis, Petrakis, Tachmazidis and Antoniou (2017). P2 and P3, like P4 and P5, differ only in
/// the paper's rule language, so here one of each pair has its own property.
#[test]
fn each_of_the_ten_representations_is_reasoned_over() {
    let own = ":earlier rdfs:subPropertyOf time:before .";
    let direct = ":from rdfs:subPropertyOf time:hasBeginning . :to rdfs:subPropertyOf time:hasEnd .";
    for (name, turtle, relation) in [
        ("P1", format!(":a {} . :c {} .", at(1), at(2)), Before),
        ("P2", ":a time:equals :b . :c time:after :b .".into(), Before),
        ("P3", format!("{own} :a :earlier :b . :b :earlier :c ."), Before),
        ("P4", format!(":a {} . :b {} ; time:before :c .", at(1), at(2)), Before),
        ("P5", format!("{own} :a :earlier :b . :b {} . :c {} .", at(1), at(1)), Before),
        ("I1", ":a time:intervalStarts :b . :b time:intervalDuring :c .".into(), IntervalDuring),
        ("I2", format!("{direct} :a :from \"1990\" ; :to \"2000\" . :c :from \"1995\" ; :to \"2005\" ."), IntervalOverlaps),
        ("I3", format!(":a {} . :c {} .", between(1, 2), between(2, 3)), IntervalMeets),
        ("I4", ":a time:hasBeginning :t ; time:hasEnd :u . :c time:hasBeginning :t ; time:hasEnd :v . :t time:before :u . :u time:before :v .".into(), IntervalStarts),
        ("I5", format!(":a {} . :b {} ; time:intervalContains :c .", between(1, 2), between(2, 5)), IntervalBefore),
    ] {
        assert!(entailed(&turtle, ":a", ":c").contains(&relation), "{name}");
    }
}

#[test]
fn durations_and_unions_count() {
    let lasting = r#":a time:hasBeginning :t ; time:hasXSDDuration "PT1H"^^xsd:duration .
        :b time:hasBeginning :t ; time:hasXSDDuration "P1M"^^xsd:duration ."#;
    assert_eq!(entailed(lasting, ":a", ":b"), [IntervalStarts, IntervalIn, NotDisjoint]);
    let by_cases = ":a time:disjoint :b ; time:hasBeginning :s . :b time:hasEnd :t . :s time:before :t .";
    assert_eq!(entailed(by_cases, ":a", ":b"), [Before, Disjoint]);
}

#[test]
fn a_proof_has_the_lines_that_matter_and_no_others() {
    let graph = graph(":a time:before :b .\n:x time:before :a .\n:b time:before :c .");
    let [a, c] = [":a", "http://example.org/c"].map(|name| graph.resolve(name).unwrap());
    let proof = graph.reasoner(&Options::new()).unwrap().relate_with_proof(&a, &c).unwrap().proof;
    assert_eq!(proof.iter().map(|cited| cited.line().unwrap()).collect::<BTreeSet<_>>(), [1, 3].into());
}

#[test]
fn windows_are_in_the_datas_own_terms() {
    let texts = |turtle: &str| {
        let when = graph(turtle)
            .reasoner(&Options::new())
            .unwrap()
            .when(&Term::iri("http://example.org/x"))
            .unwrap();
        let Window { earliest, latest, .. } = when.beginning;
        [earliest, latest].map(|limit| limit.map_or("open".into(), |limit| limit.text))
    };
    let years = r#":x time:after [ time:inXSDgYear "1066"^^xsd:gYear ] ; time:before [ time:inXSDgYearMonth "1087-09"^^xsd:gYearMonth ] ."#;
    assert_eq!(texts(years), ["1066", "1087-09"]);
    let ages = ":ma owt:positionOn <http://resource.geosciml.org/classifier/cgi/geologicage/ma> . :x time:after [ :ma 201.3 ] .";
    assert_eq!(texts(ages), ["201.3 Ma", "open"]);
    let counted_back = r#":x time:hasXSDDuration "PT90M"^^xsd:duration ; time:hasEnd [ time:inXSDDateTime "2024-05-01T12:00:00+02:00"^^xsd:dateTime ] ."#;
    assert_eq!(texts(counted_back), ["2024-05-01T10:30:00+02:00"; 2]);
}

/// Examples (40) and (41) of Robaldo and Batsakis (2026).
#[test]
fn an_endpoint_gets_no_endpoints_minted_in_any_order_of_triples() {
    let triples = [":T time:hasBeginning :tb .", ":tb a time:TemporalEntity ."];
    let expected = [
        "T hasBeginning tb",
        "T hasEnd end:T",
        "T type TemporalEntity",
        "end:T type Instant",
        "tb hasBeginning tb",
        "tb hasEnd tb",
        "tb type Instant",
        "tb type TemporalEntity",
    ];
    for turtle in [triples.concat(), [triples[1], triples[0]].concat()] {
        for is_ntriples in [false, true] {
            assert_eq!(
                inferred(&turtle, &Inference::new().ntriples(is_ntriples)),
                expected.map(String::from).into()
            );
        }
    }
}

#[test]
fn the_order_of_its_endpoints_gives_an_entity_its_kind() {
    let triples =
        inferred(&format!(":long {} . :short {} .", between(1, 2), between(3, 3)), &Inference::new());
    assert!(triples.contains("long type ProperInterval") && triples.contains("short type Instant"));
}

/// Rule (31): parking is barred from three to five, and John parks from four to six.
#[test]
fn overlapping_intervals_get_their_shared_part_once() {
    let turtle = format!(
        ":ban time:hasBeginning [ {} ] ; time:hasEnd :five . :five {} . :john time:hasBeginning :four ; time:hasEnd [ {} ] . :four {} .",
        at(15),
        at(17),
        at(18),
        at(16)
    );
    let shared = |turtle: &str| -> Vec<_> {
        inferred(turtle, &Inference::new().overlaps(true))
            .iter()
            .filter_map(|triple| triple.strip_prefix("overlap:ban#john ").map(String::from))
            .collect()
    };
    assert_eq!(
        shared(&turtle)[..4],
        ["hasBeginning four", "hasEnd five", "intervalFinishes ban", "intervalStarts john"]
    );
    assert_eq!(shared(&format!("{turtle} :fine {} .", between(16, 17))), [""; 0]);
}

#[test]
fn infer_can_be_narrowed_and_stops_at_its_limit() {
    let turtle = ":a time:before :b . :b time:before :c . :c time:before :d .";
    let before = |inference: Inference| -> Vec<_> {
        inferred(turtle, &inference.relations([Before]))
            .into_iter()
            .filter(|triple| triple.contains("before"))
            .collect()
    };
    assert_eq!(before(Inference::new()).len(), 6);
    assert_eq!(before(Inference::new().direct(true)), ["a before b", "b before c", "c before d"]);
    assert_eq!(
        before(Inference::new().about(Term::iri("http://example.org/b"))),
        ["a before b", "b before c", "b before d"]
    );
    let reasoner = graph(turtle).reasoner(&Options::new()).unwrap();
    assert_eq!(reasoner.infer(&Inference::new().limit(12), Vec::new()).unwrap(), 12);
    assert_eq!(reasoner.infer(&Inference::new().limit(11), Vec::new()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn contradictions_stop_the_reasoner_unless_they_are_set_aside() {
    let graph = graph(":a time:before :b, :b . :b time:before :a, :c . :c time:before :d .");
    assert_eq!(graph.reasoner(&Options::new()).err().unwrap().kind(), ErrorKind::Inconsistent);
    let reasoner = graph.reasoner(&Options::new().set_aside(true)).unwrap();
    let [a, b, d] = ["a", "b", "d"].map(|name| graph.resolve(name).unwrap());
    assert_eq!(reasoner.relate(&b, &d).unwrap().entailed, [Before, Disjoint]);
    assert_eq!(reasoner.relate(&a, &b).unwrap().entailed, []);
    assert!(reasoner.notes()[0].contains("1 contradiction"));
}

#[test]
fn a_bound_cites_every_field_of_its_description() {
    let graph = graph(":x time:hasDateTimeDescription [ time:year 2020 ; time:week 53 ] .");
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":x").unwrap()).unwrap();
    let latest = when.end.latest.unwrap();
    assert_eq!((latest.text.as_str(), latest.proof.len()), ("the start of 2021-01-04", 3));
}

#[test]
fn threads_ask_one_reasoner_and_get_the_limits_that_have_proofs() {
    let graph = owltime::Graph::from_path("examples/data/valid.ttl").unwrap();
    let reasoner = graph.reasoner(&Options::new()).unwrap();
    let limits = |when: owltime::When| {
        let all = [when.beginning.earliest, when.beginning.latest, when.end.earliest, when.end.latest];
        all.map(|limit| limit.map(|limit| (limit.text, limit.moment, limit.is_inclusive)))
    };
    std::thread::scope(|scope| {
        for name in [":moonwalk", ":mission", ":launch", ":landing"] {
            let (entity, reasoner) = (graph.resolve(name).unwrap(), &reasoner);
            let proved = limits(reasoner.when(&entity).unwrap());
            assert!(proved.iter().all(Option::is_some));
            scope.spawn(move || {
                (0..200)
                    .for_each(|_| assert_eq!(limits(reasoner.when_without_proof(&entity).unwrap()), proved))
            });
        }
    });
}

#[test]
fn inferred_terms_are_the_triples_that_are_written() {
    let reasoner =
        graph("[] time:intervalOverlaps :b . :b time:intervalMeets :c .").reasoner(&Options::new()).unwrap();
    let (inference, mut text) = (owltime::Inference::new().overlaps(true).ntriples(true), String::new());
    reasoner.infer_each(&inference, |[s, p, o]| text += &format!("{s} {p} {o} .\n")).unwrap();
    assert_eq!(text, written(|out| reasoner.infer(&inference, out)));
}

#[test]
fn oxrdf_quads_are_cited_by_number_and_keep_their_labels() {
    use owltime::oxrdf::{BlankNode, GraphName, NamedNode, Quad};
    // Labels order a tie, so these are fixed, and as large as random ones.
    let [a, b] = [1, 2].map(|number| BlankNode::new_from_unique_id((0xa << 124) + number));
    let before = NamedNode::new_unchecked("http://www.w3.org/2006/time#before");
    let quads = [(&a, &b), (&b, &a)]
        .map(|(x, y)| Quad::new(x.clone(), before.clone(), y.clone(), GraphName::DefaultGraph));
    let report = owltime::Loader::new().quads("store", quads).load().unwrap().check(&Options::new()).unwrap();
    let blamed = &report.findings()[0].blame.triples;
    assert_eq!(Vec::from_iter(blamed.iter().map(|it| it.line())), [Some(1), Some(2)]);
    assert_eq!(blamed[0].triple()[0], owltime::Term::Blank(format!("f0-{}", a.as_str())));
}

#[test]
fn evidence_has_the_column_of_its_part_of_a_line_however_long() {
    let report = crate::check(&format!("\n:é :p \"{}\" . :a time:before :a .", "é".repeat(100_000)));
    assert_eq!(report.findings()[0].evidence[0].column(), Some(100_015));
}

#[cfg(feature = "serde")]
#[test]
fn serde_gives_the_fields_of_the_json_report() {
    let report = crate::check(":a time:before :a .");
    let json: serde_json::Value = serde_json::from_str(&written(|out| report.write_json(out))).unwrap();
    assert_eq!(serde_json::to_value(&report).unwrap(), json);
    assert_eq!(serde_json::to_value(report.findings()).unwrap(), json["findings"]);
}

#[test]
fn too_many_relations_are_refused_before_any_is_written_and_with_no_flag_named() {
    let reasoner = graph(":a time:before :b . :b time:before :c . :c time:before :d .")
        .reasoner(&Options::new())
        .unwrap();
    let mut out = Vec::new();
    let error = reasoner.infer(&owltime::Inference::new().direct(true).limit(5), &mut out).unwrap_err();
    assert!(out.is_empty() && !error.to_string().contains("--"), "{error}");
    let advice = error.for_command_line().to_string();
    assert!(
        advice.contains("before") && advice.contains("--relations") && !advice.contains("--direct"),
        "{advice}"
    );
}

#[test]
fn a_bound_from_rival_dates_cites_both() {
    let graph = crate::graph(":a owt:possibleStart \"1900\",\n\"1910\" .");
    let when = graph.reasoner(&Options::new()).unwrap().when(&graph.resolve(":a").unwrap()).unwrap();
    let lines = when.beginning.latest.unwrap().proof.iter().map(|cited| cited.line()).collect::<Vec<_>>();
    assert!(lines.contains(&Some(1)) && lines.contains(&Some(2)), "{lines:?}");
}
