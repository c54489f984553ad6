//! `infer` writes exactly what is entailed, as RDF that says nothing more.

use std::collections::BTreeSet;

use owltime::{Inference, Loader, Reasoner, Relation, Verdict};

use crate::document::{Document, Triple, options, shorten, term, triple};
use crate::generate::small;
use crate::meaning::RELATIONS;
use crate::reason::reasoners;
use crate::{Outcome, ensure, for_all};

type Triples = BTreeSet<Triple>;

/// The relations that `direct` thins out. Equalities have no one reduction, and stay whole.
const TRANSITIVE: [&str; 12] = [
    "before",
    "after",
    "intervalBefore",
    "intervalAfter",
    "intervalStarts",
    "intervalStartedBy",
    "intervalDuring",
    "intervalContains",
    "intervalFinishes",
    "intervalFinishedBy",
    "intervalIn",
    "hasInside",
];

fn everything() -> Inference {
    Inference::new().relations(Relation::all())
}

/// The output, and its triples as another parser reads them.
fn infer(reasoner: &Reasoner, inference: &Inference) -> Result<(String, Triples), String> {
    let mut out = Vec::new();
    let count = reasoner.infer(inference, &mut out).map_err(|error| error.to_string())?;
    let mut triples = Vec::new();
    for parsed in oxttl::TurtleParser::new().for_slice(&out) {
        let parsed = parsed.map_err(|error| error.to_string())?;
        let terms = [parsed.subject.to_string(), parsed.predicate.to_string(), parsed.object.to_string()];
        triples.push(terms.map(|term| shorten(&term)));
    }
    let written = triples.iter().filter(|triple| is_relation(triple)).count();
    let triples: Triples = triples.into_iter().collect();
    let distinct = triples.iter().filter(|triple| is_relation(triple)).count();
    ensure!(
        written == distinct && count == written as u64,
        "counts {count}, writes {written}, {distinct} distinct"
    );
    Ok((String::from_utf8(out).unwrap(), triples))
}

fn is_relation([_, predicate, _]: &Triple) -> bool {
    predicate.strip_prefix("time:").is_some_and(|name| RELATIONS.contains(&name))
}

/// Minted names have no prefix.
fn among_input(triples: &Triples) -> Triples {
    let is_wanted =
        |triple: &&Triple| is_relation(triple) && triple[0].starts_with(':') && triple[2].starts_with(':');
    triples.iter().filter(is_wanted).cloned().collect()
}

fn same(what: &str, given: &Triples, expected: &Triples) -> Outcome {
    let [extra, missing] = [given - expected, expected - given];
    ensure!(given == expected, "{what} adds {extra:?} and lacks {missing:?}");
    Ok(())
}

/// What `relate` entails between distinct entities.
pub fn pairwise(entities: &[&String], relate: impl Fn(&str, &str) -> BTreeSet<&'static str>) -> Triples {
    let pairs = entities.iter().flat_map(|x| entities.iter().map(move |y| (x, y))).filter(|(x, y)| x != y);
    pairs
        .flat_map(|(x, y)| relate(x, y).into_iter().map(move |name| triple(x, &format!("time:{name}"), y)))
        .collect()
}

/// Holds all relations, `direct` and `about` against what is entailed.
pub fn writes(reasoner: &Reasoner, entities: &[&String], entailed: &Triples) -> Outcome {
    let relations = |inference| infer(reasoner, &inference).map(|(_, triples)| among_input(&triples));
    same("infer", &relations(everything())?, entailed)?;
    let has_detour = |[x, p, z]: &Triple| {
        TRANSITIVE.contains(&&p[5..])
            && entities
                .iter()
                .any(|y| entailed.contains(&triple(x, p, y)) && entailed.contains(&triple(y, p, z)))
    };
    let direct: Triples = entailed.iter().filter(|triple| !has_detour(triple)).cloned().collect();
    same("direct", &relations(everything().direct(true))?, &direct)?;
    for &x in entities.iter().step_by(entities.len() / 4 + 1) {
        for (is_direct, all) in [(false, entailed), (true, &direct)] {
            let expected = all.iter().filter(|triple| triple.contains(x)).cloned().collect();
            let given = relations(everything().about(term(x)).direct(is_direct))?;
            same(&format!("about {x} (direct: {is_direct})"), &given, &expected)?;
        }
    }
    // One relation alone may take another path than all together.
    for relation in Relation::all() {
        let expected = entailed.iter().filter(|triple| triple[1][5..] == *relation.name()).cloned().collect();
        same(relation.name(), &relations(Inference::new().relations([relation]))?, &expected)?;
    }
    Ok(())
}

pub fn infer_is_right(document: &Document) -> Outcome {
    let Some((oracle, reasoner)) = reasoners(document)? else { return Ok(()) };
    let entities: Vec<_> = oracle.entities.keys().collect();
    let entailed = pairwise(&entities, |x, y| oracle.relate(x, y)[0].clone());
    writes(&reasoner, &entities, &entailed)?;
    let (_, triples) = infer(&reasoner, &everything())?;
    let (_, lines) = infer(&reasoner, &everything().ntriples(true))?;
    same("N-Triples", &lines, &triples)?;
    for x in &entities {
        let [must, may] = oracle.relate(x, x);
        let kinds = [
            ("Instant", !may.contains("intervalEquals")),
            ("ProperInterval", must.contains("intervalEquals")),
        ];
        for (class, is_entailed) in kinds {
            let is_written = triples.contains(&triple(x, "rdf:type", &format!("time:{class}")));
            ensure!(is_written == is_entailed, "{x} is written as {class}: {is_written}");
        }
    }
    for has_overlaps in [false, true] {
        let (output, _) = infer(&reasoner, &everything().overlaps(has_overlaps))?;
        let alone = Loader::new().text("inferred.ttl", &output);
        for (what, loader) in
            [("alone", alone.clone()), ("with the input", alone.text("graph.ttl", &document.turtle()))]
        {
            let graph = loader.load().map_err(|error| error.to_string())?;
            let report = graph.check(&options()).map_err(|error| error.to_string())?;
            ensure!(
                report.verdict() == Verdict::Valid,
                "the output {what} is {}:\n{output}",
                report.verdict()
            );
            let again = graph.reasoner(&options()).map_err(|error| error.to_string())?;
            same(&format!("the output {what}"), &among_input(&infer(&again, &everything())?.1), &entailed)?;
        }
    }
    Ok(())
}

#[test]
fn infer_equals_the_oracle() {
    for_all(400, small, infer_is_right);
}
