//! Rows that are faulty or must not overlap, and rows that are asked for by the names in their cells.

use owltime::{Baseline, Error, Graph, Loader, Options, Report, TableOptions};

use crate::{check, codes, graph, loader, written};

const TERMS: &str = "Name,Office,Room,From,To\nPiers Holt,Warden,East,1515,1531\nAlys Verne,Warden,West,1529,1532\n\
    Jon Reede,Warden,East,1533,1544\nJon Reede,Clerk,West,1531,1540\n";

fn compared(table: &str, column: &str) -> Result<Report, Error> {
    Loader::new()
        .tables(TableOptions::new().one_at_a_time(column))
        .text("t.csv", table)
        .load()?
        .check(&Options::new())
}

fn messages(table: &str, column: &str) -> Vec<String> {
    compared(table, column).unwrap().findings().iter().map(|finding| finding.message.clone()).collect()
}

#[test]
fn any_column_can_hold_one_row_at_a_time() {
    for (column, message) in [
        (
            "office",
            "Office Warden has two values of Name at one time: Piers Holt (1515 to 1531) and Alys Verne (1529 to 1532)",
        ),
        (
            "Name",
            "Name Jon Reede has two values of Office at one time: Warden (1533 to 1544) and Clerk (1531 to 1540)",
        ),
        (
            "Room",
            "Room West has two values of Name at one time: Alys Verne (1529 to 1532) and Jon Reede (1531 to 1540)",
        ),
    ] {
        assert_eq!(messages(TERMS, column), [message]);
    }
    assert!(compared(TERMS, "Ofice").unwrap_err().to_string().contains("the nearest is `Office`"));
}

#[test]
fn rows_that_differ_only_in_their_dates_are_compared_too() {
    let twice = "Event,Hall,From,To\nFair,A,1500,1510\nFair,A,1505,1512\nPlay,,1505,1512\nBall,,1505,1512";
    assert_eq!(
        messages(twice, "Hall"),
        ["Hall A has two rows at one time: row 2 (1500 to 1510) and row 3 (1505 to 1512)"]
    );
    assert!(
        compared(twice, "Hall")
            .unwrap()
            .notes()
            .iter()
            .any(|note| note.contains("not compared with the others (lines 4, 5)"))
    );
}

#[test]
fn only_a_certain_overlap_is_a_conflict() {
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..150 {
        let [one, other] = [(); 2].map(|()| {
            let start = random.u32(1500..1506);
            (start, start + random.u32(0..4))
        });
        let (header, middle) =
            [("Name,Office,From,To", ""), ("subject,predicate,object,start,end", "holds,")]
                [random.usize(..2)];
        let table = format!("{header}\nA,{middle}W,{},{}\nB,{middle}W,{},{}", one.0, one.1, other.0, other.1);
        let report = compared(&table, if middle.is_empty() { "Office" } else { "object" }).unwrap();
        let must_overlap = one.0 < other.1 && other.0 < one.1;
        assert_eq!(codes(&report), ["fact-conflict"][..usize::from(must_overlap)], "{table}");
    }
    let meeting =
        "Name,Office,From,To\nA,W,2020-01-01T09:00:00,2020-01-01T10:00:00\nB,W,2020-01-01T10:00:00,present";
    assert_eq!(messages(meeting, "Office"), [""; 0]);
}

#[test]
fn only_a_table_words_the_fault_of_a_row() {
    let sentence = "the `object` cell of this row is empty";
    let turtle = |datatype| format!(":a owt:start '{sentence}'^^owt:{datatype} .");
    let ordinary = check(&turtle("other")).findings()[0].message.replace("other", "rowFault");
    assert!(ordinary.contains("cannot be read"), "{ordinary}");

    // The very literal that the table has, at the same place in another file.
    let table = "subject,predicate,object,start,end\nAda,knows,,1800,1900";
    let graph = loader(&turtle("rowFault")).text("t.csv", table).load().unwrap();
    let report = graph.check(&Options::new()).unwrap();
    let mut messages: Vec<_> = report.findings().iter().map(|finding| finding.message.as_str()).collect();
    messages.sort_unstable();
    assert_eq!(messages, [sentence, &ordinary]);
}

#[test]
fn only_a_table_has_rows_that_are_compared() {
    let turtle = "@prefix name: <urn:owltime:name:> . name:has%20the%20row a owl:FunctionalProperty .
        :one { :w name:has%20the%20row <urn:owltime:name:row/t/Office/Name/Ada/2> }
        :two { :w name:has%20the%20row <urn:owltime:name:row/t/Office/Name/Bob/3> }
        :one owt:start '1500'^^xsd:gYear ; owt:end '1520'^^xsd:gYear .
        :two owt:start '1510'^^xsd:gYear ; owt:end '1530'^^xsd:gYear .";
    let report = check(turtle);
    assert_eq!(codes(&report), ["fact-conflict"]);
    let message = &report.findings()[0].message;
    assert!(message.contains("has two values of has the row at one time"), "{message}");
    assert_eq!(graph(turtle).facts(&Options::new()).unwrap().iter().count(), 2);
}

#[test]
fn a_fault_is_found_in_its_row_of_a_long_table_on_any_number_of_threads() {
    let mut table = "Name,Office,From,To\n".to_owned();
    for row in 0..6000 {
        let name = format!("{row:0>200}");
        table += &match row {
            10 => format!("{name},Warden,East,1500,1510\n"),
            5900 => format!("{name},Warden,East,West,1500,1510\n"),
            _ => format!("{name},Warden,1500,1510\n"),
        };
    }
    for threads in [1, 3] {
        let check = || Loader::new().text("t.csv", &table).load().unwrap().check(&Options::new()).unwrap();
        let report = owltime::with_threads(threads, check);
        let starts: Vec<_> = report.findings().iter().map(|finding| &finding.message[..19]).collect();
        assert_eq!(starts, ["the row has 5 cells", "the row has 6 cells"]);
    }
}

#[test]
fn a_released_baseline_knows_faulty_and_overlapping_rows() {
    let released = r#"owltime baseline 1

fact-conflict "t.csv"
  _:677a10ecdc owt:end "1520"^^owt:tableDate .
  _:6d461eb7e5 owt:end "1530"^^owt:tableDate .
  _:6d461eb7e5 owt:start "1510"^^owt:tableDate .
  name:"W" name:"has the row" name:"row/t.csv/Office/Name/Ada/3" .
  name:"W" name:"has the row" name:"row/t.csv/Office/Name/Bob/4" .
  name:"has the row" rdf:type <http://www.w3.org/2002/07/owl#FunctionalProperty> .

invalid-value "t.csv"
  _:549c8fd7d0 owt:end "the `Name` cell of this row is empty"^^owt:rowFault .

invalid-value "t.csv"
  _:7665e4c48b owt:end "the row has 5 cells where the header has 4, and is not checked; put quotes around a cell that holds the separator"^^owt:rowFault .

near "t.csv"
  577a19f6d39c6a87
  5f65399c4faa97d3
  7a63338a56dde8db
  7c56f33f7b559bc1
  c80d3d98413baf1e
"#;
    let table = "Name,Office,From,To\n,W,1400,1410\nAda,W,1500,1520\nBob,W,1510,1530\nCy,W,x,1600,1610\n";
    let graph = Loader::new()
        .tables(TableOptions::new().columns("subject=Name").unwrap().one_at_a_time("Office"))
        .text("t.csv", table)
        .load()
        .unwrap();
    let report = graph.check(&Options::new().record_baseline()).unwrap();
    assert_eq!(codes(&report), ["fact-conflict", "invalid-value", "invalid-value"]);
    let entries = (released.split_once("near").unwrap().0)
        .replace("baseline 1", "baseline 2")
        .replace(r#"name:"row/t.csv/Office/Name/Ada/3""#, r##"row:"Office/Name/Ada"#677a10ecdc"##)
        .replace(r#"name:"row/t.csv/Office/Name/Bob/4""#, r##"row:"Office/Name/Bob"#6d461eb7e5"##);
    let near = "35130dadb566f141 577a19f6d39c6a87 5f65399c4faa97d3 7a63338a56dde8db 7c56f33f7b559bc1";
    let current = format!("{entries}near \"t.csv\"\n  {}\n", near.replace(' ', "\n  "));
    assert_eq!(written(|out| report.write_baseline(out, ".")), current);
    let known = Options::new().baseline(Baseline::from_text("known.txt", released).unwrap());
    assert_eq!(codes(&graph.check(&known).unwrap()), [""; 0]);
}

fn begins(graph: &Graph, name: &str) -> Result<String, Error> {
    Ok(graph.reasoner(&Options::new())?.when(&graph.resolve(name)?)?.beginning.earliest.unwrap().text)
}

#[test]
fn a_name_is_given_as_it_stands_in_its_cell() {
    let events = "Event,From,To\nSiege: the 50% cut,1400,1401\nFair,1402,1403\nFair,1404,1405";
    let graph = Loader::new().text("t.csv", TERMS).text("e.csv", events).load().unwrap();
    for (name, year) in [
        ("Piers Holt", "1515"),
        ("Clerk", "1531"),
        ("Jon Reede (Clerk)", "1531"),
        ("Jon Reede (line 4)", "1533"),
        ("Siege: the 50% cut", "1400"),
        ("Fair (line 4)", "1404"),
    ] {
        assert_eq!(begins(&graph, name).unwrap(), year);
    }
    for (name, hint) in [
        ("Peirs Holt", "the nearest is `Piers Holt`"),
        ("Jon Reede", "`Jon Reede (Warden)`, `Jon Reede (Clerk)`"),
        ("Fair", "`Fair (line 3)`, `Fair (line 4)`"),
    ] {
        let error = begins(&graph, name).unwrap_err().to_string();
        assert!(error.contains(hint), "{error}");
    }
}

#[cfg(feature = "query")]
#[test]
fn a_query_takes_the_names_in_cells() {
    let facts = Loader::new().text("t.csv", TERMS).load().unwrap().facts(&Options::new()).unwrap();
    for pattern in [
        "GRAPH ?t { 'Piers Holt' 'Office' ?o }",
        "GRAPH ?t { <Piers Holt> :Office ?o }",
        "GRAPH ?t { ?s :Office ?o } FILTER (?s = \"Piers Holt\")",
        "VALUES ?s { 'Piers Holt' 'Nobody' } GRAPH ?t { ?s :Office ?o } FILTER CONTAINS(STR(?o), 'Warden')",
    ] {
        let answers = facts.query(&format!("SELECT ?o {{ {pattern} }}")).unwrap();
        assert_eq!(answers.rows, [[Some(owltime::Term::iri("urn:owltime:name:Warden"))]], "{pattern}");
    }
    for name in ["'Peirs Holt'", "<Peirs Holt>", ":Piers_Holt"] {
        let error = facts.query(&format!("ASK {{ GRAPH ?t {{ {name} :Office ?o }} }}")).unwrap_err();
        assert!(error.to_string().contains("the nearest is `Piers Holt`"), "{error}");
    }
}
