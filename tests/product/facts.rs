//! Facts that hold for a time. The stories are the worked examples of Krieger (2010) and of
//! Batsakis and Petrakis.

use owltime::{Graph, Loader, Options, Report};

use crate::{check, codes, graph, written};

/// Each fact as a line of five words, sorted.
fn facts(graph: &Graph) -> Vec<String> {
    let table = written(|out| graph.facts(&Options::new()).unwrap().write_tsv(out));
    let cells = |line: &str| {
        line.split('\t')
            .take(5)
            .map(|cell| cell.rsplit(['/', '#']).next().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut lines: Vec<_> = table.lines().skip(1).map(|line| cells(line).trim().to_owned()).collect();
    lines.sort();
    lines
}

fn held(fact: &str, start: &str, end: &str) -> String {
    let [s, p, o] = fact.split(' ').collect::<Vec<_>>()[..] else { panic!("{fact}") };
    format!(
        "[] rdf:subject {s} ; rdf:predicate {p} ; rdf:object {o} ; owt:start \"{start}\" ; owt:end \"{end}\" .\n"
    )
}

fn table(rows: &str, schema: &str) -> Graph {
    let schema =
        format!("@prefix : <urn:owltime:name:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . {schema}");
    Loader::new()
        .text("facts.csv", &format!("subject,predicate,object,start,end\n{rows}"))
        .text("schema.ttl", &schema)
        .load()
        .unwrap()
}

fn rows_cited(report: &Report) -> Vec<Vec<u64>> {
    let rows = |finding: &owltime::Finding| {
        let mut rows: Vec<_> = finding
            .evidence
            .iter()
            .filter(|cited| cited.file() == "facts.csv")
            .filter_map(|cited| cited.line())
            .collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    };
    report.findings().iter().map(rows).collect()
}

#[test]
fn every_encoding_tells_the_same_story() {
    let time = r#"[ owt:start "1995" ; owt:end "2005" ]"#;
    let encodings = [
        held(":js :ceoOf :dc", "1995", "2005"),
        format!("<< :js :ceoOf :dc >> time:hasTime {time} ."),
        format!(":js :ceoOf :dc {{| time:hasTime {time} |}} ."),
        format!(":g {{ :js :ceoOf :dc }} :g time:hasTime {time} ."),
        format!(":Post rdfs:subClassOf owt:Event . :js :ceoOf :e . :e a :Post ; :ceoOf :dc ; time:hasTime {time} ."),
        format!(
            ":of rdfs:subPropertyOf owt:timeSliceOf . :in rdfs:subPropertyOf time:hasTime . :Slice rdfs:subClassOf owt:TimeSlice .
             :s1 a :Slice ; :of :js ; :in {time} ; :ceoOf :s2 . :s2 :of :dc ; :in [] ."
        ),
        format!(":hasSlice owl:inverseOf owt:timeSliceOf . :js :hasSlice :s1 . :dc :hasSlice :s2 . :s1 :ceoOf :s2 . :s2 time:hasTime {time} ."),
    ];
    let expected = ["dc hasCeo js 1995 2005", "js ceoOf dc 1995 2005"];
    for turtle in encodings {
        assert_eq!(facts(&graph(&format!("{turtle} :hasCeo owl:inverseOf :ceoOf ."))), expected, "{turtle}");
    }
    assert_eq!(facts(&table("js,ceoOf,dc,1995-##-##,2005", ":hasCeo owl:inverseOf :ceoOf .")), expected);
}

#[test]
fn a_marriage_holds_both_ways() {
    let turtle = held(":aj :marriedWith :bbt", "2000", "2003") + ":marriedWith a owl:SymmetricProperty .";
    assert_eq!(facts(&graph(&turtle)), ["aj marriedWith bbt 2000 2003", "bbt marriedWith aj 2000 2003"]);
}

#[test]
fn a_transitive_fact_holds_where_both_certainly_do() {
    let rows = "dfki,contains,room,1990,2010\nroom,contains,chair,2002,2010\nroom,contains,desk,2010,2012";
    let facts = facts(&table(rows, ":contains a owl:TransitiveProperty ."));
    assert_eq!(facts[..2], ["dfki contains chair 2002 2010", "dfki contains room 1990 2010"]);
    assert_eq!(facts.len(), 4);
}

#[test]
fn the_schema_gives_facts_for_the_same_time() {
    let schema = ":leads rdfs:subPropertyOf :worksFor . :worksFor rdfs:domain :Worker ; rdfs:range :Firm .
        :Worker rdfs:subClassOf :Person . :acme owl:sameAs :acmeLtd .";
    let facts = facts(&graph(&(held(":ada :leads :acme", "2001", "2002") + schema)));
    for fact in ["ada worksFor acmeLtd", "ada type Person", "acmeLtd type Firm"] {
        assert!(facts.contains(&format!("{fact} 2001 2002")), "{fact}");
    }
    assert_eq!(facts.len(), 8);
}

#[test]
fn george_lives_in_athens_from_when_he_leaves_crete() {
    let turtle = r#"<< :george :livesIn :crete >> time:hasTime :first . :first owt:start "2004" ; owt:end "2010-06" .
        << :george :livesIn :athens >> time:hasTime [ time:intervalMetBy :first ] .
        :livesIn a owl:FunctionalProperty ."#;
    assert_eq!(facts(&graph(turtle))[1], "george livesIn crete 2004 2010-06");
    // The closing midnight of June is in July, so the year is all that holds the move.
    assert_eq!(facts(&graph(turtle))[0], "george livesIn athens 2010");
    assert_eq!(codes(&check(turtle)), [""; 0]);
}

#[test]
fn facts_merge_where_no_gap_can_be_or_the_property_is_continuous() {
    let rows = "a,in,x,1990,2001\na,in,x,2000,2005\na,in,x,2005,2010";
    assert_eq!(facts(&table(rows, "")), ["a in x 1990 2005", "a in x 2005 2010"]);
    assert_eq!(facts(&table(rows, ":in a <urn:owltime:ContinuousProperty> .")), ["a in x 1990 2010"]);
    let many: String =
        (0..40).rev().map(|at| format!("a,in,x,{},{}\n", 1900 + 2 * at, 1903 + 2 * at)).collect();
    assert_eq!(facts(&table(&many, "")), ["a in x 1900 1981"]);
}

#[test]
fn written_facts_read_back_the_same() {
    let original = table("a,p,b,19##,2003-07-??\n=a,p,c,-405,", "");
    let turtle = written(|out| original.facts(&Options::new()).unwrap().write_turtle(out));
    let tsv = |graph: &Graph| written(|out| graph.facts(&Options::new()).unwrap().write_tsv(out));
    assert_eq!(
        tsv(&original).lines().skip(1).collect::<Vec<_>>(),
        ["a\tp\tb\t19##\t2003-07\t", "'=a\tp\tc\t-0405\t\t"]
    );
    assert_eq!(tsv(&Loader::new().text("again.ttl", &turtle).load().unwrap()), tsv(&original));
}

#[test]
fn a_table_is_checked_with_its_rows_as_evidence() {
    let report = table("a,p,b,2001,2000\na,p,c,03/04/2020,\na,p,d,2000-05,2000-04-30\na,p,e,,", "")
        .check(&Options::new())
        .unwrap();
    assert_eq!(codes(&report), ["ends-before-beginning", "ends-before-beginning", "invalid-value"]);
    assert_eq!(rows_cited(&report), [[2], [3], [4]]);
    assert!(report.findings()[1].message.contains("ambiguous"));
}

#[test]
fn two_values_at_one_time_are_a_conflict_only_if_that_is_certain() {
    let conflicts =
        |rows: &str, schema: &str| rows_cited(&table(rows, schema).check(&Options::new()).unwrap());
    let functional = ":at a owl:FunctionalProperty .";
    assert_eq!(conflicts("a,at,x,1990,2000\na,at,y,2000,2010\na,at,z,1985,", functional), [[0; 0]; 0]);
    assert_eq!(conflicts("a,at,x,1990,2000\nb,at,y,1990,2000\na,at,y,1995,", functional), [[2, 4]]);
    assert_eq!(
        conflicts("a,at,x,1990,2000\na,at,y,1995,2005", &format!("{functional} :x owl:sameAs :y .")),
        [[0; 0]; 0]
    );
    assert_eq!(
        conflicts("a,at,x,1990,2000\nb,at,x,1995,2005", ":at a owl:InverseFunctionalProperty ."),
        [[2, 3]]
    );
    let mut rows: String =
        (0..40).map(|at| format!("a,at,x{at},{},{}\n", 1900 + 2 * at, 1902 + 2 * at)).collect();
    rows += "a,at,y,1921,1921";
    assert_eq!(conflicts(&rows, functional), [[12, 42]]);
}

#[test]
fn slices_that_a_fluent_joins_have_equal_intervals() {
    let turtle = ":s1 owt:timeSliceOf :a ; time:hasTime :t1 ; :knows :s2 . :s2 owt:timeSliceOf :b ; time:hasTime :t2 . :t1 time:before :t2 .";
    let report = check(turtle);
    assert_eq!((codes(&report), report.findings()[0].evidence.len()), (vec!["order-cycle"], 6));

    let joined = ":s1 owt:timeSliceOf :a ; :knows :s2 . :s2 owt:timeSliceOf :b .";
    for (more, expected) in [
        (":s1 time:before :s2 .", &["order-cycle"][..]),
        (":s1 time:before :s2 . :knows rdfs:domain owt:TimeSlice .", &["order-cycle"]),
        (":s1 time:before :s3 . :s2 :knows :s3 . :s3 owt:timeSliceOf :c .", &["order-cycle"]),
        (r#":s1 owt:end "2000" . :s2 time:hasTime [ owt:start "2005" ] ."#, &["date-conflict"]),
        (":s1 time:hasTime :t1, :t2 . :s2 time:hasTime :t2, :t1 . :t1 time:before :t2 .", &[]),
    ] {
        assert_eq!(codes(&check(&format!("{joined} {more}"))), expected, "{more}");
    }
    let halves = format!(r#"{joined} :s1 owt:start "1990" . :s2 owt:end "2005" ."#);
    assert_eq!(facts(&graph(&halves)), ["a knows b 1990 2005"]);
}

#[test]
fn facts_that_begin_together_share_their_first_moment() {
    let (nine, later) = ("2000-01-01T09:00:00Z", "2005-01-01T09:00:00Z");
    for (one, other) in [("", later), (nine, later), ("", ""), (nine, nine)] {
        let graph =
            table(&format!("a,at,x,{nine},{one}\na,at,y,{nine},{other}"), ":at a owl:FunctionalProperty .");
        assert_eq!(rows_cited(&graph.check(&Options::new()).unwrap()), [[2, 3]], "{one} {other}");
        assert!(graph.facts(&Options::new()).unwrap().notes().concat().contains("conflict"));
    }
    let in_turn =
        table(&format!("a,at,x,{nine},{later}\na,at,y,{later},{later}"), ":at a owl:FunctionalProperty .");
    assert_eq!(in_turn.check(&Options::new()).unwrap().findings().len(), 0);
    assert_eq!(in_turn.facts(&Options::new()).unwrap().notes(), [""; 0]);
}

#[test]
fn each_end_is_shown_on_its_own_clock() {
    let rows = "a,p,b,1990,2000-01-01T00:00:00Z\na,p,c,1990-03-04T12:00:00Z,2000-06-15";
    assert_eq!(
        facts(&table(rows, "")),
        ["a p b 1990 2000-01-01T00:00:00Z", "a p c 1990-03-04T12:00:00Z 2000-06-15"]
    );
}

#[test]
fn values_clash_only_if_they_certainly_differ() {
    let clashes = |one: &str, other: &str| {
        let facts = [one, other].map(|value| held(&format!(":a :w {value}"), "1990", "2000")).concat();
        codes(&check(&(facts + ":w a owl:FunctionalProperty ."))) == ["fact-conflict"]
    };
    assert!(clashes("10", "1") && clashes("\"1\"", "\"01\""));
    assert!(!clashes("\"P1D\"^^xsd:duration", "\"PT24H\"^^xsd:dayTimeDuration"));
    assert!(clashes("\"P1M\"^^xsd:duration", "\"P30D\"^^xsd:duration"));
    assert!(!clashes("10", "1.0e1") && !clashes(":x", "[]"));
    assert!(!clashes(
        "\"2000-01-01T00:00:00Z\"^^xsd:dateTime",
        "\"2000-01-01T01:00:00+01:00\"^^xsd:dateTime"
    ));
}

#[test]
fn a_table_says_what_it_cannot_check() {
    let report = table("a,http://www.w3.org/2006/time#before,b,,", "").check(&Options::new()).unwrap();
    assert_eq!((codes(&report), report.checked().temporal_triples), (vec!["uncompared-value"], 1));
    let error =
        Loader::new().text("t.csv", "subject,predicate,object,start,end,End\na,b,c,,,").load().err().unwrap();
    assert!(error.to_string().contains("more than one `end`"));
}

#[test]
fn a_quoted_triple_is_named_by_its_parts() {
    let report = check(r#"<< :a :w :x >> owt:start "2000" ; owt:end "1990" ."#);
    assert!(report.findings()[0].message.starts_with("the fact (:a :w :x) ends"));
}

fn case(name: &str) -> Graph {
    Graph::from_path(format!("tests/cases/exact/{name}")).unwrap()
}

#[test]
fn evidence_has_the_schema_that_it_needs_and_no_more() {
    let cites = |name: &str, word: &str| {
        let report = case(name).check(&Options::new()).unwrap();
        let triples = report.findings()[0].evidence.iter().map(|cited| cited.triple());
        triples.filter(|triple| triple.iter().any(|term| term.to_string().contains(word))).count()
    };
    assert_eq!(cites("evidence-event.ttl", "owltime:Event"), 2);
    assert_eq!(cites("evidence-same-as.ttl", "sameAs"), 0);
    assert_eq!(["Symmetric", "inverseOf"].map(|word| cites("evidence-schema.ttl", word)), [1, 1]);
}

#[test]
fn merging_keeps_a_moment_at_the_end() {
    let (start, end) = ("2002-01-01T00:00:00Z", "2003-01-01T00:00:00Z");
    let graph = case("merge-loses-instant-query.ttl");
    assert_eq!(facts(&graph), [format!("ada at gate {start} {end}"), format!("ada at gate {end} {end}")]);
    let renewed = table(&format!("a,at,x,{start},{end}\na,at,x,{end},"), "");
    assert_eq!(facts(&renewed), [format!("a at x {start}")]);
}

#[test]
#[cfg(feature = "query")]
fn a_query_finds_the_moment_at_the_end() {
    let query = r#"SELECT ?s { GRAPH ?t { ?s :at :gate } FILTER owt:sometimeAt(?t, "2003-01-01Z") }"#;
    let facts = case("merge-loses-instant-query.ttl").facts(&Options::new()).unwrap();
    assert_eq!(facts.query(query).unwrap().rows.len(), 1);
}

#[test]
fn a_conflict_may_need_a_merged_fact() {
    // Nothing says on which side of the renewal the move falls.
    let rows =
        "a,at,x,1990,2000-06-01T00:00:00\na,at,x,2000-06-01T00:00:00,2010\na,at,x,2009,2020\na,at,y,2000,";
    let report = table(rows, ":at a owl:FunctionalProperty .").check(&Options::new()).unwrap();
    assert_eq!(rows_cited(&report), [[2, 3, 5]]);
}

#[test]
fn an_open_fact_meets_a_long_one_among_many() {
    let mut rows: String = (0..20).map(|at| format!("a,at,z{at},{0},{0}\n", 1900 + at)).collect();
    rows += "a,at,x,1990,2000\na,at,x,1995,2010\na,at,y,1995,";
    let report = table(&rows, ":at a owl:FunctionalProperty .").check(&Options::new()).unwrap();
    assert_eq!(rows_cited(&report), [[22, 24]]);
}

#[test]
fn facts_that_all_overlap_are_each_cited_once() {
    let rows: String = (0..200).map(|at| format!("a,at,x{at},1990,2000\n")).collect();
    let report = table(&rows, ":at a owl:FunctionalProperty .").check(&Options::new()).unwrap();
    let mut cited = rows_cited(&report).concat();
    cited.sort_unstable();
    assert_eq!(cited, (2..202).collect::<Vec<_>>());
}

#[test]
fn a_statement_with_several_objects_stands_for_each() {
    let statement = |objects: &str| held(&format!(":a :p {objects}"), "1990", "2000");
    assert_eq!(facts(&graph(&statement(":x,:y"))), ["a p x 1990 2000", "a p y 1990 2000"]);
    let many: Vec<_> = (0..10_001).map(|at| format!(":x{at}")).collect();
    let error = graph(&statement(&many.join(","))).facts(&Options::new()).err().unwrap();
    assert_eq!(error.kind(), owltime::ErrorKind::Limit);
}

#[test]
fn axioms_alone_keep_no_unrelated_triples() {
    let kept = |more: &str| {
        let axioms = "time:hasTRS a owl:FunctionalProperty . time:disjoint owl:propertyDisjointWith time:notDisjoint .";
        let report = check(&format!("{axioms} :a time:hasTime :t ; :likes :b, :c . {more}"));
        report.stages()[0].tuples
    };
    assert_eq!((kept(""), kept(":g { :a :likes :d }")), (3, 6));
}

#[test]
fn a_conflict_of_slices_cites_only_the_schema_that_it_needs() {
    let schema = ":of rdfs:subPropertyOf owt:timeSliceOf . :has owl:inverseOf owt:timeSliceOf .
        :in a owl:FunctionalProperty . :s :in :x ; time:hasTime :t . :u :in :y ; time:hasTime :t . :t a time:Interval .";
    for (slices, links) in [
        (":s :of :a . :u :of :a . :other :has :v .", 1),
        (":a :has :s, :u . :v :of :other .", 1),
        (":s :of :a . :a :has :u .", 2),
        (":s owt:timeSliceOf :a . :u owt:timeSliceOf :a . :x :has :v .", 0),
    ] {
        let report = check(&format!("{schema} {slices}"));
        let evidence = report.findings()[0].evidence.iter();
        let cited = evidence.filter(|cited| cited.triple()[2].to_string().contains("timeSliceOf"));
        assert_eq!(cited.count(), links, "{slices}");
    }
}
