//! What the timeline page holds.

use owltime::{ErrorKind, Graph, Options, Selection, Term};
use serde_json::Value;

use crate::{graph, written};

fn page(graph: &Graph, selection: &Selection) -> Value {
    let html = written(|out| graph.write_timeline_of(selection, out, &Options::new()));
    let data = &html[html.find("{\"title\":").unwrap()..];
    serde_json::Deserializer::from_str(data).into_iter().next().unwrap().unwrap()
}

/// Those that are no endpoint.
fn names(page: &Value) -> Vec<&str> {
    let entities = page["entities"].as_array().unwrap().iter().filter(|entity| entity["isEndpoint"] == false);
    entities.map(|entity| entity["name"].as_str().unwrap()).collect()
}

fn reigns() -> Graph {
    let reign = |(name, from, to)| {
        format!(":{name} owt:start \"{from}\"^^xsd:gYear ; owt:end \"{to}\"^^xsd:gYear . ")
    };
    let dated = [("a", 1500, 1520), ("b", 1510, 1560), ("c", 1570, 1600), ("wrong", 1900, 1800)].map(reign);
    graph(&(dated.concat() + ":later time:intervalAfter :a . :undated a time:Interval ."))
}

#[test]
fn a_selection_keeps_what_findings_cite_and_says_what_it_leaves_out() {
    let about = page(&reigns(), &Selection::new().about(Term::iri("http://example.org/a")));
    assert_eq!(names(&about), [":wrong", ":a", ":later", ":b"]);
    assert_eq!(about["entities"][about["focus"].as_u64().unwrap() as usize]["name"], ":a");
    let stretch = page(&reigns(), &Selection::new().from("1561").to("1570"));
    assert_eq!(names(&stretch), [":wrong", ":c", ":later"]);
    assert_eq!(
        (&stretch["omitted"]["unselected"], &stretch["omitted"]["selection"]),
        (&3.into(), &"dated from 1561 to 1570".into())
    );
}

#[test]
fn a_stretch_that_is_none_is_refused() {
    for selection in [Selection::new().from("soon"), Selection::new().from("1600").to("1500")] {
        let error = reigns().write_timeline_of(&selection, Vec::new(), &Options::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
    }
}

#[test]
fn one_moment_on_two_scales_reads_as_one() {
    let age = |number, scale| {
        format!(
            "[ time:inTemporalPosition [ time:numericPosition {number} ; time:hasTRS <http://resource.geosciml.org/classifier/cgi/geologicage/{scale}> ] ]"
        )
    };
    let turtle = format!(
        ":p time:hasEnd {} ; time:intervalMeets :h . :h time:hasBeginning {} .",
        age("0.0117", "ma"),
        age("11700", "bp")
    );
    let graph = crate::loader(&turtle).vocabulary("geology").unwrap().load().unwrap();
    let page = page(&graph, &Selection::new().from("0.02 Ma").to("5000 BP"));
    for (name, side, text) in [(":p", "end", "0.0117 Ma"), (":h", "beginning", "11700 years BP")] {
        let entity =
            page["entities"].as_array().unwrap().iter().find(|entity| entity["name"] == name).unwrap();
        assert_eq!([&entity[side]["text"], &entity["written"][side]["text"]], [text; 2]);
    }
}
