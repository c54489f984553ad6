//! Shrunk graphs on which a property once failed.

use owltime::{Inference, Loader};

use crate::all_properties;
use crate::document::{Document, options, term};

fn holds_on(turtle: &str) {
    assert_eq!(all_properties(&Document::parse(turtle)), Ok(()));
}

#[test]
fn a_bound_through_the_unknown_offset_has_a_proof() {
    holds_on(
        r#":u time:inXSDDateTime "2024-01-01T12:00:00"^^xsd:dateTime .
        :u time:inXSDDate "2024-01-01Z"^^xsd:date .
        :t time:inXSDgYear "2024"^^xsd:gYear ."#,
    );
}

#[test]
fn a_value_with_a_zone_hides_no_reversal_of_those_without() {
    holds_on(
        r#":c time:hasBeginning :s .
        :s time:inXSDDateTimeStamp "2024-01-01T00:00:00Z"^^xsd:dateTimeStamp .
        :s time:inXSDDate "2024-01-01"^^xsd:date .
        :t time:inXSDDate "2023-12-31"^^xsd:date .
        :c time:hasEnd :t ."#,
    );
}

#[test]
fn an_instant_at_a_closing_midnight_may_be_its_own_endpoints() {
    holds_on(
        r#":b time:hasEnd :t .
        :t time:inXSDDate "2024-01-01Z"^^xsd:date .
        :t time:inXSDDate "2023-12-31Z"^^xsd:date ."#,
    );
}

#[test]
fn a_minted_endpoint_says_nothing_new() {
    let document = Document::parse(":b time:hasEnd :u .\n:u rdf:type time:plusInfinite .");
    let (reasoner, mut output) = (document.load().reasoner(&options()).unwrap(), Vec::new());
    reasoner.infer(&Inference::new(), &mut output).unwrap();
    let both =
        Loader::new().text("graph.ttl", &document.turtle()).reader("inferred.ttl", &output[..]).unwrap();
    let again = both.load().unwrap().reasoner(&options()).unwrap();
    let [before, after] = [reasoner, again].map(|it| it.relate(&term(":b"), &term(":u")).unwrap().entailed);
    assert_eq!(before, after);
}
