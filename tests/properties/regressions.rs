//! Shrunk graphs on which a property once failed.

use owltime::{Inference, Loader};

use crate::document::{Document, options, term};
use crate::{check, evidence, infer, reason};

fn holds_on(turtle: &str) {
    let document = Document::parse(turtle);
    let properties = [
        check::verdict_is_right,
        check::order_of_lines_is_nothing,
        evidence::evidence_is_right,
        reason::relate_is_right,
        reason::when_is_right,
        infer::infer_is_right,
    ];
    for property in properties {
        assert_eq!(property(&document), Ok(()));
    }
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
#[ignore = "known fault: a minted beginning keeps its entity off plus infinity"]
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
