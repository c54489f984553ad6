//! The quick ways through facts give what the plain way gives.

use std::collections::BTreeSet;

use fastrand::Rng;
use owltime::{Code, Graph, Loader, Options};

use crate::seeds;

const PREFIXES: &str = "@prefix : <urn:owltime:name:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix time: <http://www.w3.org/2006/time#> .
    @prefix owt: <urn:owltime:> .\n";

/// A date in 2000 or 2001, of some grain. The seed says whether any has a zone.
fn date(rng: &mut Rng, seed: u64) -> String {
    let day = format!("200{}-01-0{}", rng.u8(..2), rng.u8(1..4));
    let zone = if seed.is_multiple_of(3) { rng.choice(["", "Z", "+09:00"]).unwrap() } else { "" };
    match rng.u8(..9) {
        0 => String::new(),
        1 => day[..4].into(),
        2..5 => day,
        _ => format!("{day}T{}:00:00{zone}", rng.choice(["00", "00", "12"]).unwrap()),
    }
}

/// A few facts of `:p` and `:q`, each with a time of its own, and now and then a relation between two.
fn facts(rng: &mut Rng, seed: u64, things: &[&str]) -> String {
    let (count, mut text) = (rng.usize(2..8), String::new());
    for at in 0..count {
        let [subject, object] = [(); 2].map(|()| rng.choice(things).unwrap());
        let mut dates = [date(rng, seed), date(rng, seed)];
        if !dates[1].is_empty() {
            dates.sort();
        }
        let property = if rng.u8(..6) == 0 { "q" } else { "p" };
        text += &format!(
            "<<:{subject} :{property} :{object}>> time:hasTime :t{at} . :t{at} a time:TemporalEntity .\n"
        );
        for (side, date) in ["start", "end"].iter().zip(dates).filter(|(_, date)| !date.is_empty()) {
            text += &format!(":t{at} owt:{side} \"{date}\" .\n");
        }
        if rng.u8(..8) == 0 {
            let relation = rng.choice(["intervalDuring", "intervalMeets", "equals", "hasTime"]).unwrap();
            let from =
                if relation == "hasTime" { format!("<<:{subject} :p :z>>") } else { format!(":t{at}") };
            text += &format!("{from} time:{relation} :t{} .\n", rng.usize(..count));
        }
    }
    text
}

fn load(text: &str) -> Graph {
    Loader::new().text("facts.ttl", &format!("{PREFIXES}{text}")).load().unwrap()
}

#[test]
fn the_sweep_over_plain_dates_clears_no_conflict() {
    let axioms = [
        ":p a owl:InverseFunctionalProperty .",
        ":a owl:sameAs :b .",
        ":q rdfs:subPropertyOf :p .",
        ":q a owl:FunctionalProperty ; rdfs:range :Thing .",
        ":p a owt:ContinuousProperty .",
    ];
    let mut with_conflict = 0;
    for seed in seeds(1500) {
        let mut rng = Rng::with_seed(seed);
        let more = String::from_iter(axioms.into_iter().filter(|_| rng.u8(..8) == 0));
        let text =
            format!(":p a owl:FunctionalProperty . {more}\n{}", facts(&mut rng, seed, &["a", "b", "c"]));
        let conflicts = |text: &str| {
            let report = load(text).check(&Options::new()).unwrap();
            let found = report.findings().iter().filter(|finding| finding.code == Code::FactConflict);
            BTreeSet::from_iter(found.map(|finding| finding.message.clone()))
        };
        // A property that entails another is never swept.
        let expected =
            conflicts(&format!("{text}:p rdfs:subPropertyOf :wider . :q rdfs:subPropertyOf :wider ."));
        assert_eq!(conflicts(&text), expected, "seed {seed}:\n{text}");
        with_conflict += usize::from(!expected.is_empty());
    }
    assert!(with_conflict > 200, "only {with_conflict} had a conflict");
}

#[test]
fn a_transitive_property_gives_the_same_facts_through_hubs() {
    let crowd = (0..130).map(|at| format!("<<:b :r :c>> time:hasTime [ owt:start \"1{at:03}\" ] .\n"));
    let (crowd, mut joined) = (String::from_iter(crowd), 0);
    for seed in seeds(400) {
        let stated = facts(&mut Rng::with_seed(seed), seed, &["a", "b", "b", "c"]);
        let of_p = |text: &str| {
            let facts = load(text).facts(&Options::new().set_aside(true)).unwrap();
            let of_p = facts.iter().filter(|fact| fact.triple[1].to_string().ends_with(":p>"));
            BTreeSet::from_iter(of_p.map(|fact| (fact.triple, fact.start, fact.end)))
        };
        // The crowd's clock is in use either way.
        let text = format!("{stated}:p a owl:TransitiveProperty . [] owt:start \"1000\" .\n");
        let expected = of_p(&text);
        assert_eq!(of_p(&format!("{text}{crowd}")), expected, "seed {seed}:\n{text}");
        joined += usize::from(expected.len() > of_p(&stated).len());
    }
    assert!(joined > 40, "only {joined} had a chain");
}
