//! SPARQL and TOQL, through the library and the command.

use owltime::{Answers, ErrorKind, Facts, Inference, Loader, Options, QueryOptions, Term};

const PREFIXES: &str = "@prefix : <urn:owltime:name:> . @prefix owt: <urn:owltime:> .
    @prefix time: <http://www.w3.org/2006/time#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n";
const COMPANIES: &str = "examples/data/companies.ttl";

fn load(files: &[(&str, &str)]) -> Facts {
    let add = |loader: Loader, &(name, text): &(&str, &str)| {
        loader.text(name, &format!("{}{text}", if name.ends_with(".csv") { "" } else { PREFIXES }))
    };
    files.iter().fold(Loader::new(), add).load().unwrap().facts(&Options::new()).unwrap()
}

fn companies() -> Facts {
    owltime::Graph::from_path(COMPANIES).unwrap().facts(&Options::new()).unwrap()
}

/// The rows on one line: `a,1 b,2`.
fn line(answers: Answers) -> String {
    let mut csv = Vec::new();
    answers.write_csv(&mut csv).unwrap();
    let csv = String::from_utf8(csv).unwrap().replace("http://example.org/", "");
    csv.lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn certain(facts: &Facts, query: &str) -> String {
    line(facts.query(query).unwrap_or_else(|error| panic!("{error}")))
}

#[track_caller]
fn possible(facts: &Facts, query: &str) -> String {
    line(facts.query_possible(query).unwrap_or_else(|error| panic!("{error}")))
}

fn who(test: &str) -> String {
    format!("SELECT DISTINCT ?who {{ GRAPH ?t {{ ?who :worksFor ?firm }} FILTER({test}) }}")
}

/// Company, employee, first and last year. The first two jobs merge.
const JOBS: [(&str, &str, u8, u8); 5] =
    [("c1", "x", 1, 4), ("c1", "x", 3, 6), ("c1", "y", 8, 9), ("c2", "y", 1, 2), ("c2", "x", 8, 9)];

fn story(encoding: &str) -> Facts {
    let timeless = r#":hasEmployee rdfs:domain :Company ; rdfs:range :Employee ; owl:inverseOf :worksFor .
        :c1 :companyName "C1" . :c2 :companyName "C2" . :x :employeeName "x" . :y :employeeName "y" ."#;
    let jobs = JOBS.iter().enumerate().map(|(n, (firm, person, from, to))| {
        let dates = format!("owt:start \"000{from}\"^^xsd:gYear ; owt:end \"000{to}\"^^xsd:gYear");
        let time = format!("time:hasTime :t{n} . :t{n} {dates} .\n");
        match encoding {
            "star.ttl" => format!("<< :{firm} :hasEmployee :{person} >> {time}"),
            "reified.ttl" => format!(":r{n} rdf:subject :{firm} ; rdf:predicate :hasEmployee ; rdf:object :{person} ; {time}"),
            "slices.ttl" => format!(
                ":b{n} owt:timeSliceOf :{person} ; time:hasTime :t{n} . :a{n} owt:timeSliceOf :{firm} ; :hasEmployee :b{n} ; {time}"
            ),
            "events.ttl" => format!(":{firm} :hasEmployee :e{n} . :e{n} a owt:Event ; :hasEmployee :{person} ; {time}"),
            "graphs.trig" => format!(":g{n} {{ :{firm} :hasEmployee :{person} }} :g{n} {time}"),
            _ => format!("{firm},hasEmployee,{person},000{from},000{to}\n"),
        }
    });
    let header = if encoding.ends_with(".csv") { "subject,predicate,object,start,end\n" } else { "" };
    load(&[("timeless.ttl", timeless), (encoding, &(header.to_owned() + &jobs.collect::<String>()))])
}

#[test]
fn one_story_in_each_encoding_answers_the_papers_queries_alike() {
    let at = r#"SELECT Company.companyName FROM Company, Employee
        WHERE Company.hasEmployee:Employee AT(3,5) AND Employee.employeeName LIKE "x""#;
    let before = r#"SELECT Company.companyName FROM Company, Employee AS E1, Employee AS E2
        WHERE Company.hasEmployee:E1 BEFORE Company.hasEmployee:E2
        AND E1.employeeName like "x" AND E2.employeeName LIKE "y""#;
    let dated = "SELECT ?who ?firm (owt:start(?t) AS ?from) (owt:end(?t) AS ?to) { GRAPH ?t { ?who :worksFor ?firm } }";
    for encoding in ["star.ttl", "reified.ttl", "slices.ttl", "events.ttl", "graphs.trig", "table.csv"] {
        let facts = story(encoding);
        let columns = "SELECT Company, Company.hasEmployee FROM Company";
        let answers =
            [at, before, dated, columns, "SELECT ?x { ?x a :Employee }"].map(|query| certain(&facts, query));
        let jobs = "x,c1,0001,0006 x,c2,0008,0009 y,c1,0008,0009 y,c2,0001,0002";
        assert_eq!(answers, ["C1", "C1", jobs, "c1,x c1,y c2,x c2,y", "x y"], "{encoding}");
        assert_eq!(possible(&facts, &who("owt:alwaysAt(?t, 1, 2)")), "x,possible y,possible", "{encoding}");
    }
}

#[test]
fn periods_are_whole_units_dates_or_entities() {
    let facts = companies();
    for (test, expected) in [
        ("owt:alwaysAt(?t, 2003)", "ada ben"),
        ("owt:alwaysAt(?t, 2002)", "ada"),
        ("owt:sometimeAt(?t, 2002)", "ada ben"),
        ("owt:sometimeAt(?t, 2000)", "ada"),
        ("owt:sometimeAt(?t, '2004-09'^^xsd:gYearMonth, '2005-01-01')", "ada ben cy"),
        ("owt:alwaysAt(?t, :mergerTalks)", "di"),
        ("time:intervalDuring(?t, '200#')", "ben"),
        ("owt:sometimeAt(?t, '2004-09/20050101')", "ada ben cy"),
        ("owt:alwaysAt(?t, '2003-W10')", "ada ben"),
        ("owt:start(?t) > '2001'^^xsd:gYear", "ben"),
    ] {
        assert_eq!(certain(&facts, &who(test)), expected, "{test}");
    }
    assert_eq!(possible(&facts, &who("owt:alwaysAt(?t, 2008)")), "ada,certain cy,possible di,possible");
}

#[test]
fn a_fact_has_its_first_moment_and_lacks_its_last() {
    let facts = load(&[(
        "park.csv",
        "subject,predicate,object,start,end\nJo,in,park,2020-05-01T16:00:00,2020-05-01T17:00:00",
    )]);
    for (period, expected) in [
        ("'2020-05-01T16:00:00'", "true"),
        ("'2020-05-01T17:00:00'", "false"),
        ("'2020-05-01T17:00:00', 2021", "false"),
    ] {
        for function in ["alwaysAt", "sometimeAt"] {
            let query = format!("ASK {{ GRAPH ?t {{ :Jo :in :park }} FILTER owt:{function}(?t, {period}) }}");
            assert_eq!(possible(&facts, &query), format!("{expected},certain"), "{query}");
        }
    }
}

#[test]
fn the_relations_agree_with_the_reasoner() {
    let data =
        ":a time:intervalMeets :b . :b time:intervalOverlaps :c . :c time:inside :i . :a time:disjoint :d .
        :e time:intervalIn :b . :a :is 1 . :b :is 1 . :c :is 1 . :d :is 1 . :e :is 1 . :i :is 1 .";
    let facts = load(&[("order.ttl", data)]);
    for relation in owltime::Relation::all() {
        let mut expected = Vec::new();
        for (one, other) in "abcdei".chars().flat_map(|one| "abcdei".chars().map(move |other| (one, other))) {
            let [a, b] = [one, other].map(|name| owltime::Term::iri(format!("urn:owltime:name:{name}")));
            let relations = facts.reasoner().relate(&a, &b).unwrap();
            let mark = if relations.entailed.contains(&relation) { "certain" } else { "possible" };
            expected.extend(relations.possible.contains(&relation).then(|| format!("{one},{other},{mark}")));
        }
        let query = format!("SELECT ?x ?y {{ ?x :is 1 . ?y :is 1 FILTER time:{relation}(?x, ?y) }}");
        assert_eq!(possible(&facts, &query), expected.join(" "), "{relation}");
    }
}

#[test]
fn negation_gives_only_what_is_certainly_false() {
    let facts = companies();
    let job = "GRAPH ?t { ?who :worksFor ?firm }";
    for query in [
        format!("SELECT ?who {{ ?who a :Employee FILTER NOT EXISTS {{ {job} FILTER owt:sometimeAt(?t, 2008) }} }}"),
        format!("SELECT ?who {{ ?who a :Employee MINUS {{ {job} FILTER owt:sometimeAt(?t, 2008) }} }}"),
        format!("SELECT ?who {{ {job} BIND(owt:sometimeAt(?t, 2008) AS ?then) FILTER(!?then && ?who != :ada) }}"),
        who("!owt:sometimeAt(?t, 2008) && ?who != :ada"),
        who("owt:sometimeAt(?t, 2008) = false && ?who != :ada"),
        "SELECT Employee FROM Employee WHERE NOT Employee.worksFor SOMETIME_AT(2008)".into(),
        "SELECT Employee FROM Employee MINUS SELECT Employee FROM Employee WHERE Employee.worksFor SOMETIME_AT(2008)".into(),
    ] {
        assert_eq!(certain(&facts, &query), "ben", "{query}");
        assert_eq!(possible(&facts, &query), "ben,certain cy,possible di,possible", "{query}");
    }
}

#[test]
fn order_limit_and_aggregates_take_in_both_kinds_of_row() {
    let (facts, query) = (companies(), who("owt:sometimeAt(?t, 2008)"));
    assert_eq!(possible(&facts, &format!("{query} ORDER BY DESC(?who) OFFSET 1")), "cy,possible ada,certain");
    assert_eq!(possible(&facts, &format!("{query} LIMIT 1")), "ada,certain");
    assert_eq!(
        possible(&facts, &query.replace("DISTINCT ?who", "(COUNT(*) AS ?n)")),
        "1,possible 3,possible"
    );
}

#[test]
fn toql_has_the_operators_of_sql() {
    let (facts, names) = (companies(), "SELECT E.employeeName FROM Employee AS E");
    let at = |firm| format!("{names}, Company WHERE E.worksFor:Company AND Company.companyName = '{firm}'");
    for (query, expected) in [
        (format!("{names} LIMIT 2 OFFSET 1"), "Ben Cy"),
        (format!("{names} WHERE E.employeeName LIKE '_e%' OR E.salary > 50000"), "Ada Ben"),
        (format!("{names} WHERE E.salary > 10000 AND E.salary < 20000"), ""),
        (format!("{names} WHERE E.salary AT(1997) < E.salary AT(2005)"), "Ada"),
        (format!("{names} WHERE E.employeeName NOT IN ('Ada', 'Di')"), "Ben Cy"),
        (format!("{names} WHERE E IN (SELECT Manager FROM Manager)"), "Ada"),
        (format!("{names} WHERE E.salary <= ALL (SELECT Employee.salary FROM Employee)"), "Ben"),
        (format!("{names} WHERE E.salary > ANY (SELECT Employee.salary FROM Employee)"), "Ada"),
        (
            format!(
                "{names} WHERE NOT EXISTS (SELECT * FROM Company WHERE E.worksFor:Company AND Company = 'acme')"
            ),
            "Cy",
        ),
        (format!("{names}, Company WHERE E.worksFor:Company ALWAYS_AT(mergerTalks)"), "Di"),
        (format!("{names}, Manager AS M WHERE E.worksFor DURING M.worksFor"), "Ben"),
        (format!("{} UNION {}", at("Acme"), at("Bolt")), "Ada Ben Cy Di"),
        (format!("{} UNION ALL {}", at("Acme"), at("Bolt")), "Ada Ada Ben Cy Di"),
        (format!("{} INTERSECT {}", at("Acme"), at("Bolt")), "Ada"),
        (format!("{} MINUS {}", at("Acme"), at("Bolt")), "Ben Di"),
        (
            "-- pay\nselect E, E.salary AT(2003-05-01) from `:Employee` as E;".into(),
            "ada,65000 ben,9000 cy, di,",
        ),
    ] {
        assert_eq!(certain(&facts, &query), expected, "{query}");
    }
}

#[test]
fn errors_point_at_the_place() {
    let facts = companies();
    for (query, cause, place) in [
        ("SELECT Company.name\nFROM Compny", "the nearest is `Company`", "Compny"),
        ("SELECT Company.companyNam FROM Company", "the nearest is `companyName`", "companyNam"),
        ("SELECT Firm FROM Company", "not in FROM", "Firm"),
        ("SELECT Company FROM Company WHERE Company.hasEmployee AT(2005, 2003)", "ends before", "2003"),
        ("SELECT Company FROM Company WHERE Company LIKE 'é", "never closed", "'é"),
        ("SELECT ?x { ?x tim:before ?y }", "the nearest is `time`", "tim:before"),
        ("SELECT ?x { ?x ?p ?y FILTER(?x > ) ?a ?b ?c }", "does not allow", ")"),
        ("SELECT ?x { ?x ?p ?y FILTER owt:alwaysat(?x, 1) }", "`owt:alwaysAt`", "owt:alwaysat"),
        ("SELECT ?x { ?x ?p ?y FILTER time:before(?x) }", "takes 2 arguments", "time:before"),
        ("ASK { FILTER time:before(:mergerTalks, '2023-02-30') }", "is no date", "'2023-02-30'"),
        ("ASK { FILTER time:before(:ada, 2000) }", "no temporal entity", ":ada"),
        ("ASK { SERVICE SILENT <urn:x:y> { ?s ?p ?o } }", "refused", "SERVICE"),
        ("SELECT * FROM <urn:x:y> { ?s ?p ?o }", "refused", "FROM"),
        ("DESCRIBE :ada FROM <urn:x:y>", "refused", "FROM"),
    ] {
        let error = facts.query(query).unwrap_err().to_string();
        let [message, source, carets] = error.lines().collect::<Vec<_>>()[..] else { panic!("{error}") };
        let marked: String =
            source.chars().zip(carets.chars()).filter(|pair| pair.1 == '^').map(|pair| pair.0).collect();
        assert!(message.contains(cause) && marked == place, "{error}");
    }
}

#[test]
fn a_name_in_two_namespaces_needs_its_prefix() {
    let facts = load(&[("two.ttl", "@prefix b: <urn:b:> . :x a :Firm . :y a b:Firm .")]);
    assert!(facts.query("SELECT * FROM Firm").unwrap_err().to_string().contains("write `b:Firm` or `:Firm`"));
    assert_eq!(certain(&facts, "SELECT * FROM `b:Firm`"), "y");
}

#[test]
fn queries_past_the_limits_are_refused() {
    let facts = companies();
    let nest = |open: &str, close: &str, depth| {
        format!("ASK {{ FILTER({}1{}) }}", open.repeat(depth), close.repeat(depth))
    };
    for query in [
        nest("(", ")", 31),
        nest("(", ")", 30_000),
        nest("!(", ")", 9),
        nest("SUBSTR(", ", 1)", 9),
        nest("!", "", 30_000),
        nest("1+", "", 30_000),
        nest(" ", " ", 40_000),
        format!("ASK {{ ?s {}a ?o }}", "a|".repeat(30_000)),
        format!("ASK {{ ?s a {}1 }}", "1,".repeat(30_000)),
        format!("ASK {{ {}{{}} }}", "{} UNION ".repeat(1500)),
        format!("SELECT * FROM Company WHERE {}1 = 1", "NOT ".repeat(10_000)),
        format!("SELECT * FROM Company WHERE {}1 = 1", "1=1 OR ".repeat(9000)),
    ] {
        assert_eq!(facts.query(&query).unwrap_err().cause.kind(), ErrorKind::Limit, "{}", &query[..40]);
    }
    assert_eq!(certain(&facts, &nest("(", ")", 30)), "true");
    assert_eq!(certain(&facts, &nest("1+", "", 200)), "true");
}

#[test]
fn no_cut_of_a_query_panics() {
    let facts = companies();
    for query in [
        "SELECT E.salary AT('2003', 2004) AS `é` FROM Employee AS E WHERE NOT (E IN ('é''', 1) OR E.worksFor ENDS E.salary)",
        "PREFIX é: <urn:é#> SELECT * { GRAPH ?t { ?é é:a\\. '''é\\'''' } FILTER(!time:before(?t, -5)) } # é",
    ] {
        assert!(facts.query(query).is_ok(), "{query}");
        for (cut, _) in query.char_indices() {
            let error = facts.query(&query[..cut]).err().map(|error| error.to_string());
            assert!(!error.unwrap_or_default().contains("engine failed"), "{}", &query[..cut]);
        }
    }
}

#[test]
fn output_is_safe_for_spreadsheets_and_terminals() {
    let facts = load(&[("odd.ttl", r#":x :says "=1+1", "\u001B[2J\u009B" ."#)]);
    let answers = facts.query("SELECT ?text { :x :says ?text }").unwrap();
    let mut written = Vec::new();
    answers.write_table(&mut written).and_then(|()| answers.write_json(&mut written)).unwrap();
    assert!(!String::from_utf8(written).unwrap().contains(['\u{1b}', '\u{9b}']));
    assert_eq!(line(answers), r"\u{1b}[2J\u{9b} '=1+1");
}

#[cfg(feature = "cli")]
#[test]
fn the_command_takes_text_or_a_file() {
    let run = |query: &str, format: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_owltime"));
        let output = command.args(["query", query, COMPANIES, "--format", format]).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let table =
        "who   t\n----  ------------------------\n:ada  2001-03-01 to 2010-06-30\n:cy   2004-09 to ?\n";
    assert_eq!(run("SELECT ?who ?t { GRAPH ?t { ?who :worksFor :bolt } }", "table"), (0, table.into()));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "SELECT Manager.employeeName AS name FROM Manager").unwrap();
    let json: serde_json::Value =
        serde_json::from_str(&run(file.path().to_str().unwrap(), "json").1).unwrap();
    assert_eq!(
        json["results"]["bindings"],
        serde_json::json!([{"name": {"type": "literal", "value": "Ada"}}])
    );
    assert_eq!(run("ASK { :ada a :Employee }", "json").1, "{\"head\":{},\"boolean\":true}\n");
    assert_eq!([run("missing.rq", "csv").0, run("SELECT ?x {", "csv").0], [2, 2]);
}

#[test]
fn a_negated_timed_column_is_certain_only_where_the_fact_cannot_hold() {
    let facts = load(&[("t.csv", "subject,predicate,object,start,end\nbo,a,P,,\nbo,w,x,1950,")]);
    let query = |year| format!("SELECT P FROM P WHERE NOT P.w SOMETIME_AT({year}) = \"x\"");
    assert_eq!([1900, 1950, 2003].map(|year| certain(&facts, &query(year))), ["bo", "", ""]);
    assert!(possible(&facts, &query(2003)).starts_with("bo"));
}

#[test]
fn facts_that_may_meet_may_cover_a_period_together() {
    let rows = "subject,predicate,object,start,end
ada,a,P,,\nada,w,x,1990-01-01,1999-12-31\nada,w,x,2000-01-01,2005-12-31
bo,a,P,,\nbo,w,x,1990-01-01,1999-12-30\nbo,w,x,2000-01-01,2005-12-31
cy,a,P,,\ncy,w,x,1990-01-01,1999-12-31\ncy,w,y,2000-01-01,2005-12-31";
    let facts = load(&[("t.csv", rows)]);
    assert_eq!(possible(&facts, "SELECT P FROM P WHERE P.w AT(1998, 2002)"), "ada,possible");
    assert_eq!(certain(&facts, "SELECT P FROM P WHERE NOT P.w AT(1998, 2002)"), "bo cy");
    assert_eq!(possible(&facts, "SELECT P FROM P WHERE P.w AT(1998, 2007)"), "");
}

#[test]
fn a_thing_is_looked_up_in_a_subquery() {
    let rows = "subject,predicate,object,start,end
ada,a,P,,\nbo,a,P,,\ncy,a,P,,\nx,a,C,,\ny,a,C,,\nada,w,x,1990,2005\nbo,w,z,1990,";
    let facts = load(&[("t.csv", rows)]);
    for (query, answers) in [
        ("P FROM P WHERE P IN (SELECT Q FROM P AS Q WHERE Q.w AT(2000))", "ada,certain bo,possible"),
        ("P FROM P WHERE P NOT IN (SELECT * FROM P WHERE P.w AT(2000))", "bo,possible cy,certain"),
        ("C FROM C WHERE C IN (SELECT P.w AT(2000) FROM P)", "x,certain"),
        ("P FROM P WHERE P.w IN (SELECT C FROM C)", "ada,certain"),
        ("P FROM P WHERE P.w NOT IN (SELECT C FROM C)", "bo,certain cy,certain"),
    ] {
        assert_eq!(possible(&facts, &format!("SELECT {query}")), answers, "{query}");
    }
}

#[test]
fn a_value_is_looked_up_in_a_subquery() {
    let facts = load(&[(
        "t.ttl",
        r#":a a :P ; :v 7 . :b a :P ; :v "2003-05-01"^^xsd:date . :c a :P ; :v "x" . :d a :P . :e a :P ; :v :k .
        :m a :Q ; :w 7.0, "y" . :n a :Q ; :w 2003, :k . :o :w "x" ."#,
    )]);
    for (condition, answers) in [
        ("P.v IN (SELECT Q.w FROM Q)", "a b e"),
        // A column without a value fails every comparison.
        ("P.v <> ALL (SELECT Q.w FROM Q)", "c"),
        ("P.v NOT IN (SELECT Q.w FROM Q)", "c d"),
        ("P.v IN (SELECT Q.w FROM Q WHERE Q = 'm')", "a"),
        ("P.v IN (SELECT P.v FROM Q)", "a b c e"),
    ] {
        assert_eq!(certain(&facts, &format!("SELECT P FROM P WHERE {condition}")), answers, "{condition}");
    }
}

#[test]
fn exists_gives_what_the_same_join_gives() {
    let facts = companies();
    for pattern in [
        "?who :worksFor ?firm . ?firm :companyName ?name",
        "?who :worksFor [ :companyName ?name ] . ?who a :Manager",
        "GRAPH ?t { ?who :worksFor ?firm } ?firm :companyName ?name FILTER owt:alwaysAt(?t, 1998)",
        "?who :worksFor ?firm OPTIONAL { ?who a ?class FILTER(?class = :Manager) } FILTER(!BOUND(?class))",
        "?who :worksFor ?firm . { ?who a :Manager } UNION { ?who :worksFor :acme }",
    ] {
        let joined = certain(&facts, &format!("SELECT DISTINCT ?who {{ ?who a :Employee {{ {pattern} }} }}"));
        let tested =
            certain(&facts, &format!("SELECT ?who {{ ?who a :Employee FILTER EXISTS {{ {pattern} }} }}"));
        assert_eq!(tested, joined, "{pattern}");
        assert!(!joined.is_empty(), "{pattern}");
    }
}

#[test]
fn what_more_matches_could_change_is_only_possible() {
    let facts = companies();
    let job = "GRAPH ?t { ?who :worksFor ?firm } FILTER owt:sometimeAt(?t, 2008)";
    let optional = format!("?who a :Employee OPTIONAL {{ {job} }}");
    for (query, expected) in [
        (format!("?who {{ {optional} FILTER(!BOUND(?firm)) }}"), "ben,certain cy,possible di,possible"),
        (
            format!("?who ?firm {{ {optional} FILTER(?who != :di) }}"),
            "ada,bolt,certain ben,,certain cy,,possible cy,bolt,possible",
        ),
        (format!("(MIN(?who) AS ?first) {{ {job} }}"), "ada,certain"),
        (
            format!("?firm (COUNT(*) AS ?n) {{ {job} }} GROUP BY ?firm"),
            "acme,1,possible bolt,1,possible bolt,2,possible",
        ),
        (
            format!("?who {{ {{ SELECT ?who {{ {job} }} ORDER BY ?who LIMIT 2 }} }}"),
            "ada,certain cy,possible di,possible",
        ),
        (
            format!("?who {{ {{ SELECT ?who {{ {job} }} ORDER BY DESC(?who) LIMIT 1 }} }}"),
            "ada,possible cy,possible di,possible",
        ),
        (format!("?who {{ {job} }} ORDER BY DESC(?who) LIMIT 3"), "di,possible cy,possible ada,certain"),
        (
            format!("?who ?has {{ ?who a :Employee BIND(EXISTS {{ {job} }} AS ?has) FILTER(!?has) }}"),
            "ben,false,certain cy,,possible di,,possible",
        ),
    ] {
        assert_eq!(possible(&facts, &format!("SELECT {query}")), expected, "{query}");
    }
}

#[test]
fn a_blank_node_comes_out_of_a_limited_subquery_as_itself() {
    let facts = load(&[("t.ttl", "_:x :name 'x' . << _:x :w :y >> owt:start '2000' ; owt:end '2005' .")]);
    let first = "SELECT ?s { GRAPH ?t { ?s :w ?o } FILTER owt:alwaysAt(?t, 2002) } LIMIT 1";
    assert_eq!(certain(&facts, &format!("SELECT ?name {{ {{ {first} }} ?s :name ?name }}")), "x");
}

fn case(name: &str) -> Facts {
    owltime::Graph::from_path(format!("tests/cases/exact/{name}")).unwrap().facts(&Options::new()).unwrap()
}

#[test]
fn only_facts_of_the_same_triple_cover_a_period_together() {
    let facts = case("always-impossible.ttl");
    let query = "SELECT ?t { GRAPH ?t { :c :p :d } FILTER owt:alwaysAt(?t, 2000) }";
    assert_eq!(possible(&facts, query), "");
    let query = "SELECT DISTINCT ?s ?o { GRAPH ?t { ?s :p ?o } FILTER owt:alwaysAt(?t, 2000, 2003) }";
    assert_eq!(possible(&facts, query), "c,c,possible");
}

#[test]
fn different_values_give_different_cells() {
    assert_eq!(certain(&case("csv-cells.ttl"), "SELECT ?v { :a :p ?v }"), r"'-1+2 '-T1 a\nb a\\nb");
}

/// Queries in which one more match can take a row away. `JOB` is a pattern with a test.
const FRAGILE: [&str; 19] = [
    "?s ?o { ?s a :P OPTIONAL { JOB } }",
    "?s ?o { ?s a :P OPTIONAL { { JOB } } OPTIONAL { GRAPH ?u { ?s :w ?p } FILTER owt:alwaysAt(?u, 2002) } FILTER(!BOUND(?p)) }",
    "?s { ?s a :P MINUS { ?s a :P OPTIONAL { JOB } FILTER(!BOUND(?o)) } }",
    "?s { ?s a :P FILTER NOT EXISTS { ?s a :P OPTIONAL { JOB } FILTER(!BOUND(?o)) } }",
    "?s { ?s a :P FILTER(EXISTS { JOB } = false) }",
    "(COUNT(*) AS ?n) { JOB }",
    "?o (MIN(?s) AS ?m) (COUNT(DISTINCT ?s) AS ?n) { JOB } GROUP BY ?o",
    "?o (AVG(?k) AS ?n) { JOB ?s :k ?k } GROUP BY ?o",
    "?o (COUNT(*) AS ?n) { ?s a :P OPTIONAL { JOB } } GROUP BY ?o",
    "?s { ?s a :P MINUS { SELECT ?s { JOB } GROUP BY ?s HAVING(COUNT(*) = 2) } }",
    "?n (COUNT(*) AS ?m) { SELECT ?s (COUNT(?o) AS ?n) { ?s a :P OPTIONAL { JOB } } GROUP BY ?s } GROUP BY ?n",
    "?s (SUM(IF(TEST, 1, 0)) AS ?n) { GRAPH ?t { ?s :w ?o } } GROUP BY ?s",
    "?v (COUNT(*) AS ?n) { GRAPH ?t { ?s :w ?o } BIND(TEST AS ?v) } GROUP BY ?v",
    "?s ?o { GRAPH ?t { ?s :w ?o } BIND(TEST AS ?v) VALUES ?v { true } }",
    "?s ?o { { SELECT ?s ?o { JOB } ORDER BY ?s ?o LIMIT 2 OFFSET 1 } }",
    "?s { { SELECT DISTINCT ?s { JOB } ORDER BY ?o DESC(?s) LIMIT 2 } }",
    "?s { { SELECT ?s { JOB } ORDER BY DESC(?o) ?s LIMIT 2 OFFSET 1 } }",
    "?s { ?s a :P MINUS { SELECT DISTINCT ?s { JOB } ORDER BY ?o ?s LIMIT 1 OFFSET 1 } }",
    "?o { { SELECT ?o { JOB } GROUP BY ?o ORDER BY DESC(COUNT(*)) ?o LIMIT 1 } }",
];

#[test]
fn a_certain_row_is_a_row_on_each_timeline() {
    let mut checked = [0; FRAGILE.len()];
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut jobs = Vec::new();
        for (person, firm) in (0..9).map(|pair| (pair / 3, pair % 3)) {
            let start = random.u16(2000..2003);
            jobs.extend((random.u8(..3) > 0).then_some((person, firm, start, start + random.u16(1..4))));
        }
        let story = |date: &mut dyn FnMut(u16) -> String| {
            let people = (0..3).map(|n| format!(":p{n} a :P ; :k {n} .\n"));
            let jobs = jobs.iter().map(|&(person, firm, start, end)| {
                format!(
                    "<< :p{person} :w :f{firm} >> owt:start '{}' ; owt:end '{}' .\n",
                    date(start),
                    date(end)
                )
            });
            load(&[("t.ttl", &people.chain(jobs).collect::<String>())])
        };
        let coarse = story(&mut |year| year.to_string());
        let mut pin = |year| format!("{year}-{}-15T00:00:00", ["02", "11"][random.usize(..2)]);
        let timelines: Vec<_> = (0..3).map(|_| story(&mut pin)).collect();
        let function = ["owt:alwaysAt", "owt:sometimeAt", "!owt:alwaysAt", "time:before"][random.usize(..4)];
        let test = format!("{function}(?t, '{}-06')", random.u16(2001..2004));
        for (query, checked) in FRAGILE.iter().zip(&mut checked) {
            let query = format!("SELECT {query}")
                .replace("JOB", "GRAPH ?t { ?s :w ?o } FILTER(TEST)")
                .replace("TEST", &test);
            let rows = coarse.query(&query).unwrap().rows;
            let both = possible(&coarse, &query);
            let marked: Vec<_> = both.split(' ').filter_map(|row| row.strip_suffix(",certain")).collect();
            assert_eq!(marked.join(" "), certain(&coarse, &query), "seed {seed}: {query}");
            if rows.is_empty() {
                continue;
            }
            for timeline in &timelines {
                let mut actual = timeline.query(&query).unwrap().rows;
                for row in &rows {
                    let at = actual.iter().position(|other| other == row);
                    actual.swap_remove(at.unwrap_or_else(|| panic!("seed {seed}: {query} gives {row:?}")));
                    *checked += 1;
                }
            }
        }
    }
    assert!(checked.iter().all(|&rows| rows > 0), "{checked:?}");
}

fn ntriples(facts: &Facts, query: &str) -> String {
    let mut text = Vec::new();
    facts.query(query).unwrap().write_ntriples(&mut text).unwrap();
    String::from_utf8(text).unwrap().replace("urn:owltime:name:", "")
}

#[test]
fn construct_fills_its_template_once_for_each_row() {
    let facts = load(&[("a.ttl", ":a :p :b, 1 . :c :p :b .")]);
    assert_eq!(ntriples(&facts, "CONSTRUCT { ?o :q :x . ?o :r ?unbound } { ?s :p ?o }"), "<b> <q> <x> .\n");
    assert_eq!(ntriples(&facts, "CONSTRUCT WHERE { ?s :p :b } ORDER BY DESC(?s) LIMIT 1"), "<c> <p> <b> .\n");
    assert_eq!(
        ntriples(&facts, "CONSTRUCT { [] :of ?s } { ?s :p :b }"),
        "_:row0-0 <of> <a> .\n_:row1-0 <of> <c> .\n"
    );
    assert_eq!(
        facts.query("SELECT * { ?s ?p ?o }").unwrap().write_turtle(Vec::new()).unwrap_err().kind(),
        ErrorKind::Usage
    );
}

#[test]
fn a_merely_possible_triple_is_marked_and_is_never_written_as_rdf() {
    let (facts, query) = (
        companies(),
        "CONSTRUCT { ?who :at ?firm } { GRAPH ?t { ?who :worksFor ?firm } FILTER owt:sometimeAt(?t, 2008) }",
    );
    assert_eq!(certain(&facts, query), "ada,at,bolt");
    assert_eq!(possible(&facts, query), "ada,at,bolt,certain cy,at,bolt,possible di,at,acme,possible");
    assert!(facts.query_possible(query).unwrap().write_ntriples(Vec::new()).is_err());
}

#[test]
fn describe_follows_blank_nodes_only() {
    let facts = load(&[("a.ttl", ":a :p _:x, :b . _:x :q _:x . :b :p :c .")]);
    let about_a = "<a> <p> <b> .\n<a> <p> _:f0-x .\n_:f0-x <q> _:f0-x .\n";
    assert_eq!(ntriples(&facts, "DESCRIBE :a"), about_a);
    assert_eq!(ntriples(&facts, "DESCRIBE ?s { ?s :p :b }"), about_a);
}

#[test]
fn with_entailment_patterns_match_the_input_and_what_infer_writes() {
    let facts = owltime::Graph::from_path("examples/data/valid.ttl").unwrap().facts(&Options::new()).unwrap();
    let ask = |query, entails| facts.query_with(query, &QueryOptions::new().entail(entails)).unwrap();
    let mut expected = ask("SELECT ?s ?p ?o { ?s ?p ?o }", false).rows;
    facts.reasoner().infer_each(&Inference::new(), |triple| expected.push(triple.map(Some).into())).unwrap();
    expected.sort();
    expected.dedup();
    assert_eq!(ask("SELECT ?s ?p ?o { ?s ?p ?o }", true).rows, expected);

    let query = "SELECT ?b { :moonwalk time:intervalIn ?b }";
    assert!(ask(query, true).rows.contains(&vec![Some(Term::iri("http://example.org/apollo/mission"))]));
    assert_eq!([true, false].map(|entails| ask(query, entails).may_miss_entailed()), [false, true]);
    assert!(!ask("SELECT * { ?s ?p ?o }", false).may_miss_entailed());
}

#[test]
fn a_query_without_end_stops_at_its_timeout() {
    let patterns: String = (0..12).map(|n| format!("?s{n} ?p{n} ?o{n} . ")).collect();
    let options = QueryOptions::new().timeout(std::time::Duration::from_millis(50));
    let error =
        companies().query_with(&format!("SELECT (COUNT(*) AS ?n) {{ {patterns} }}"), &options).unwrap_err();
    assert_eq!(error.cause.kind(), ErrorKind::Limit);
}

#[test]
fn text_stays_text_in_tsv_and_xml() {
    let facts = load(&[("a.ttl", r#":a :p "<&\t\u0001"@en ."#)]);
    let answers = facts.query("SELECT ?s ?none ?o { ?s :p ?o }").unwrap();
    let (mut tsv, mut xml) = (Vec::new(), Vec::new());
    answers.write_tsv(&mut tsv).and(answers.write_xml(&mut xml)).unwrap();
    assert_eq!(tsv, b"?s\t?none\t?o\n<urn:owltime:name:a>\t\t\"<&\\u0009\\u0001\"@en\n");
    let row = "<result><binding name=\"s\"><uri>urn:owltime:name:a</uri></binding>\
               <binding name=\"o\"><literal xml:lang=\"en\">&#60;&#38;&#9;\u{fffd}</literal></binding></result>";
    assert!(String::from_utf8(xml).unwrap().contains(row));
}
