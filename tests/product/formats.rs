//! The formats for machines, read back by parsers that are not ours.

use owltime::{Loader, Options};
use oxrdf::{NamedNode, TermRef};
use serde_json::{Value, json};

use crate::{check, written};

const BROKEN: &str = ":a time:before :b .\n:b time:before :a .\n[] time:hasEnd \"2020\"^^xsd:gYear .";

#[test]
fn json_has_the_promised_fields() {
    let report: Value = serde_json::from_str(&written(|out| check(BROKEN).write_json(out))).unwrap();
    assert_eq!(report["verdict"], "invalid");
    assert_eq!(
        report["checked"],
        json!({"files": 1, "triples": 3, "temporal_triples": 3, "entities": 3, "dated_entities": 1})
    );
    let finding = &report["findings"][0];
    assert_eq!(
        [&finding["code"], &finding["severity"], &finding["focus"]],
        ["order-cycle", "error", "<http://example.org/a>"]
    );
    let cited = &finding["evidence"][1];
    assert_eq!(
        cited["triple"],
        "<http://example.org/b> <http://www.w3.org/2006/time#before> <http://example.org/a> ."
    );
    assert_eq!((&cited["file"], &cited["line"]), (&json!("test.ttl"), &json!(2)));
}

#[test]
fn each_shacl_result_has_what_the_specification_requires() {
    let shacl = |name: &str| NamedNode::new(format!("http://www.w3.org/ns/shacl#{name}")).unwrap();
    for (turtle, conforms, results) in
        [(BROKEN, "false", 2), (":a :b :c .", "false", 1), (":a time:before :b .", "true", 0)]
    {
        let text = written(|out| check(turtle).write_shacl(out));
        let graph: oxrdf::Graph = oxttl::TurtleParser::new().for_slice(&text).map(Result::unwrap).collect();
        let report =
            graph.subject_for_predicate_object(oxrdf::vocab::rdf::TYPE, &shacl("ValidationReport")).unwrap();
        let said = graph.object_for_subject_predicate(report, &shacl("conforms")).unwrap();
        assert_eq!(said.to_string(), format!("\"{conforms}\"^^<http://www.w3.org/2001/XMLSchema#boolean>"));
        let found: Vec<_> = graph.objects_for_subject_predicate(report, &shacl("result")).collect();
        assert_eq!(found.len(), results);
        for result in found {
            let TermRef::BlankNode(result) = result else { panic!("{result}") };
            for property in ["focusNode", "resultSeverity", "sourceConstraintComponent", "resultMessage"] {
                assert_eq!(
                    graph.objects_for_subject_predicate(result, &shacl(property)).count(),
                    1,
                    "{property}"
                );
            }
        }
    }
}

#[test]
fn sarif_puts_the_evidence_on_its_lines() {
    let log: Value = serde_json::from_str(&written(|out| check(BROKEN).write_sarif(out))).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!((&log["version"], &result["level"]), (&json!("2.1.0"), &json!("error")));
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
        result["ruleId"]
    );
    let place = |line: u64, column: u64| {
        let region =
            json!({"startLine": line, "startColumn": column, "endLine": line, "endColumn": column + 14});
        json!({"artifactLocation": {"uri": "test.ttl"}, "region": region})
    };
    assert_eq!(result["locations"][0]["physicalLocation"], place(1, 331));
    assert_eq!(result["relatedLocations"][1]["physicalLocation"], place(2, 4));
}

#[test]
fn no_label_can_leave_the_timelines_data() {
    let graph = crate::graph(r#":a a time:Instant ; rdfs:label "</script><!-- /*SCRIPT*/" ."#);
    let page = written(|out| graph.write_timeline(out, &Options::new()));
    let data = page.split_once("id=\"data\">").unwrap().1.split_once("</script>").unwrap().0;
    let data: Value = serde_json::from_str(data).unwrap();
    assert_eq!(data["entities"][0]["label"], "</script><!-- /*SCRIPT*/");
}

/// The rows of `--format csv` for a table, without the header.
fn csv_rows(table: &str) -> Vec<String> {
    let report = Loader::new().text("t.csv", table).load().unwrap().check(&Options::new()).unwrap();
    let csv = written(|out| report.write_csv(out));
    let rows = csv.strip_prefix("\u{feff}file,sheet,cell,value,code,message,suggestion,severity,line\n");
    rows.unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn csv_names_the_cell_that_a_spreadsheet_shows() {
    let body = "Al|is|\"a\r\nb\"|clerk|1900|1910\r\n\r\nBo|is||clerk|1900|1910\r\n\
                Cy|is|\"c,;\r\nd\"|clerk|1900| \"19y0\" ";
    // Under the standard headers the line is the first of the row.
    for (header, line) in
        [("subject|predicate|note|object|start|end", 6), ("Name|Kind|Notes|Office|From|To", 7)]
    {
        for (above, separator) in [("", ","), ("", "\t"), ("sep=;\n", ";")] {
            let rows = csv_rows(&format!("{above}{header}\r\n{body}").replace('|', separator));
            let [only] = &rows[..] else { panic!("{rows:?}") };
            assert!(only.starts_with("t.csv,,F5,19y0,invalid-value,"), "{only}");
            assert!(only.ends_with(&format!(",error,{}", line + above.lines().count())), "{only}");
        }
    }
}

#[test]
fn no_cell_of_the_csv_is_a_formula() {
    let row = |name: &str, start: &str, end: &str| {
        csv_rows(&format!("subject,predicate,object,start,end\n{name},is,clerk,{start},{end}\n")).remove(0)
    };
    for (end, value) in [
        ("=1+1", "'=1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("x;=1", "\"x;'=1\""),
        ("\"é,\"\"\n\"\"\"", "\"é,\"\"\\n\"\"\""),
        ("-0043-02-30", "'-0043-02-30"),
    ] {
        let row = row("Al", "", end);
        assert!(row.starts_with(&format!("t.csv,,E2,{value},invalid-value,")), "{row}");
    }
    let years = row("Al", "-0030", "-0043");
    assert!(years.contains(",E2,-0043,") || years.contains(",D2,-0030,"), "{years}");
}

#[cfg(feature = "cli")]
#[test]
fn the_notes_and_the_summary_of_csv_go_to_standard_error() {
    let check = ["check", "examples/data/wardens.csv", "--format", "csv", "--max-findings", "0"];
    let run = crate::cli::owltime(&check, "");
    assert_eq!((run.status, run.out.lines().count()), (1, 1));
    assert!(run.err.starts_with("note: ") && run.err.contains("left out past the maximum"), "{}", run.err);
    assert!(run.err.lines().last().unwrap().starts_with("invalid: 1 error"), "{}", run.err);
}
