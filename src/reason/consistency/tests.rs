//! The sieve only spares the rules work: without it they derive the same.

use fastrand::Rng;

use super::Sifted;
use crate::base::code::Code;
use crate::base::sorting::Sorting;
use crate::base::stats::Stopwatch;
use crate::model::{Interpretation, interpret_all};
use crate::read::Source;
use crate::reason::solver::Budget;
use crate::store::{Input, LoadSettings, Origin, Store};
use crate::time::allen::Relation;

pub(crate) fn load(turtle: &str) -> (Store, Interpretation) {
    let prefixes =
        "@prefix : <urn:x:> . @prefix time: <http://www.w3.org/2006/time#> . @prefix owt: <urn:owltime:> .";
    let source = Source::from_text("test.ttl", &format!("{prefixes}{turtle}"));
    let mut store = Store::load(&[Input { source, origin: Origin::Data }], LoadSettings::default()).unwrap();
    let interpretation = interpret_all(&mut store, None).unwrap();
    (store, interpretation)
}

fn line(rng: &mut Rng) -> String {
    let [x, y] = [rng.u8(..6), rng.u8(..6)];
    let day = format!("200{}-01-0{}", rng.u8(..3), rng.u8(1..3));
    let moment = format!("{day}T00:00:00{}", rng.choice(["", "Z", "+09:00"]).unwrap());
    let date = rng.choice([&day[..4], &day, &moment]).unwrap();
    let side = rng.usize(..2);
    let said = match rng.u8(..16) {
        0..4 => format!("time:{} :e{y}", rng.choice(Vec::from_iter(Relation::all())).unwrap().name()),
        4..6 => format!("time:{} :t{y}", ["hasBeginning", "hasEnd"][side]),
        6..10 => format!("owt:{} '{date}'", ["start", "end"][side]),
        10 | 11 => return format!(":t{x} time:inXSDDate '{date}' .\n"),
        12 => return format!(":t{x} time:inXSDDateTime '{moment}' .\n"),
        13 => return format!(":t{x} a time:{} .\n", ["minusInfinite", "plusInfinite"][side]),
        14 => format!("time:hasXSDDuration 'P{y}Y'"),
        _ => format!("a time:{}", ["Instant", "ProperInterval"][side]),
    };
    format!(":e{x} {said} .\n")
}

#[test]
fn with_every_entity_for_a_suspect_the_rules_derive_the_same() {
    let mut codes = Vec::new();
    let mut partly_cleared = 0;
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let turtle: String = (0..rng.usize(2..14)).map(|_| line(&mut rng)).collect();
        let (store, Interpretation { model, .. }) = load(&turtle);
        let violations = |sifted: &Sifted| {
            let mut violations = sifted.violations(&store, &model).all;
            violations.order();
            violations
        };
        let budget = || Budget::new(Budget::DEFAULT);
        let mut sifted = Sifted::of(&store, &model, budget, &mut Stopwatch::default()).unwrap();
        let expected = violations(&sifted);
        assert_eq!(expected.is_empty(), sifted.is_clear(), "seed {seed}:\n{turtle}");
        partly_cleared += usize::from((1..model.entities.len()).contains(&sifted.suspects.len()));
        sifted.suspects = model.all_entities().map(|x| x.0).collect();
        assert_eq!(violations(&sifted), expected, "seed {seed}:\n{turtle}");
        codes.extend(expected.into_iter().map(|(code, _)| code));
    }
    assert!(partly_cleared > 300, "only {partly_cleared} were partly cleared");
    for code in Code::all().filter(|&code| code.is_contradiction() && code != Code::FactConflict) {
        assert!(codes.contains(&code), "no graph gave {code}");
    }
}
