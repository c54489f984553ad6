//! Rows that must take turns, and rows that are asked for by the names in their cells.

use owltime::{Error, Graph, Loader, Options, Report, TableOptions};

use crate::codes;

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
