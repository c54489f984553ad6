//! Graphs cut from a hidden timeline, which proves them consistent at sizes beyond the oracle.

use std::collections::BTreeSet;

use fastrand::Rng;
use owltime::{Code, Verdict};

use crate::calendar::write_moment;
use crate::document::{Document, is_literal, options, term};
use crate::evidence::keeps_promises;
use crate::infer::{pairwise, writes};
use crate::meaning::{RELATIONS, holds};
use crate::reason::names;
use crate::{Outcome, ensure, for_all};

/// Each entity's beginning and end, in hours.
fn hidden(rng: &mut Rng) -> Vec<[i64; 2]> {
    let span = |rng: &mut Rng| {
        let beginning = 6 * rng.i64(-16..16);
        [beginning, beginning + 6 * rng.i64(-1..8).max(0)]
    };
    (0..rng.usize(30..=60)).map(|_| span(rng)).collect()
}

/// Adds one statement that is true of the timeline.
fn describe(rng: &mut Rng, timeline: &[[i64; 2]], seed: u64, out: &mut Document) {
    let (x, y) = (rng.usize(..timeline.len()), rng.usize(..timeline.len()));
    let ([b, e], name, other) = (timeline[x], format!(":e{x}"), format!(":e{y}"));
    let layout = [b, e, timeline[y][0], timeline[y][1]];
    let true_ones: Vec<_> = RELATIONS.into_iter().filter(|relation| holds(relation, layout)).collect();
    // The seed's low bits switch dates, durations and disjunction on, since each takes its own path.
    let [has_dates, has_durations, has_unions] = [1, 2, 4].map(|bit| seed & bit != 0);
    match rng.u8(..10) {
        0..2 if has_dates => {
            let side = rng.usize(..2);
            let (end, text) = (format!("{name}{}", ["b", "e"][side]), write_moment(timeline[x][side]));
            out.add(&name, ["time:hasBeginning", "time:hasEnd"][side], &end);
            if rng.bool() {
                out.add(&end, "time:inXSDDateTimeStamp", &format!("\"{text}Z\"^^xsd:dateTimeStamp"));
            } else {
                let zone = if seed & 8 == 0 { "Z" } else { "" };
                out.add(&end, "time:inXSDDate", &format!("\"{}{zone}\"^^xsd:date", &text[..10]));
            }
        }
        2 if has_durations => {
            out.add(&name, "time:hasXSDDuration", &format!("\"PT{}H\"^^xsd:duration", e - b))
        }
        3..7 if has_unions
            && (timeline.len() < 10 || rng.u8(..4) == 0)
            && true_ones[0].starts_with("interval") =>
        {
            let members: BTreeSet<_> =
                [true_ones[0], RELATIONS[rng.usize(..13)], RELATIONS[rng.usize(..13)]].into();
            let members: Vec<_> = members.iter().map(|member| format!("time:{member}")).collect();
            let union = format!(":union{}", out.0.len());
            out.add(&union, "owt:anyOf", &format!("({})", members.join(" ")));
            out.add(&name, &union, &other);
        }
        _ => {
            let is_allowed =
                |relation: &&str| has_unions || !matches!(*relation, "disjoint" | "intervalDisjoint");
            let allowed: Vec<_> = true_ones.into_iter().filter(is_allowed).collect();
            out.add(&name, &format!("time:{}", allowed[rng.usize(..allowed.len())]), &other);
        }
    }
}

/// A mistake is a statement that is true of another timeline.
fn large(seed: u64, mistakes: usize) -> Document {
    let (mut rng, mut out) = (Rng::with_seed(seed), Document::default());
    let mut timeline = hidden(&mut rng);
    for _ in 0..timeline.len() * rng.usize(2..=4) {
        describe(&mut rng, &timeline, seed, &mut out);
    }
    rng.shuffle(&mut timeline);
    for _ in 0..mistakes {
        describe(&mut rng, &timeline, seed, &mut out);
    }
    rng.shuffle(&mut out.0);
    out
}

/// Few enough entities for the oracle, and more said of them than chance would leave consistent.
fn dense(seed: u64) -> Document {
    let (mut rng, mut out) = (Rng::with_seed(seed), Document::default());
    let span = |beginning: i64, rng: &mut Rng| [6 * beginning, 6 * (beginning + rng.i64(1..4))];
    let mut timeline: Vec<_> = (0..rng.usize(3..=5)).map(|_| span(rng.i64(-3..3), &mut rng)).collect();
    for count in [rng.usize(6..16), rng.usize(..3)] {
        (0..count).for_each(|_| describe(&mut rng, &timeline, seed | 4, &mut out));
        rng.shuffle(&mut timeline);
    }
    out
}

fn is_valid(document: &Document) -> Outcome {
    let verdict = document.check().verdict();
    ensure!(verdict == Verdict::Valid, "wrongly {verdict}");
    Ok(())
}

fn infer_equals_relate(document: &Document) -> Outcome {
    let graph = document.load();
    let reasoner = graph.reasoner(&options()).map_err(|error| error.to_string())?;
    let nodes: BTreeSet<_> = document.0.iter().flat_map(|[s, _, o]| [s, o]).collect();
    let entities: Vec<_> = nodes.into_iter().filter(|node| graph.resolve(node).is_ok()).collect();
    let entailed = pairwise(&entities, |x, y| names(&reasoner.relate(&term(x), &term(y)).unwrap().entailed));
    writes(&reasoner, &entities, &entailed)
}

fn evidence_stands_a_second_check(document: &Document) -> Outcome {
    keeps_promises(document, |part, _| {
        // An entity of its own keeps each dated end an end, and constrains nothing.
        let mut kept = part.clone();
        for [end, ..] in part.0.iter().filter(|triple| is_literal(&triple[2])) {
            if document.0.iter().any(|[_, p, o]| p == "time:hasEnd" && o == end) {
                kept.add(&format!("{end}Owner"), "time:hasEnd", end);
            }
        }
        kept.check().verdict() == Verdict::Valid
    })
}

#[test]
fn dense_networks_of_unions_equal_the_oracle() {
    for_all(100, dense, crate::all_properties);
}

#[test]
fn what_is_cut_from_a_timeline_is_valid() {
    for_all(160, |seed| large(seed, 0), is_valid);
}

#[test]
fn infer_equals_pairwise_relate() {
    for_all(8, |seed| large(seed, 0), infer_equals_relate);
}

#[test]
fn infer_by_cases_equals_pairwise_relate() {
    let with_few_choices = |seed: u64| {
        let (mut rng, mut out) = (Rng::with_seed(seed), Document::default());
        let timeline = &hidden(&mut rng)[..9];
        (0..14).for_each(|_| describe(&mut rng, timeline, seed & !4, &mut out));
        (0..8).for_each(|_| describe(&mut rng, timeline, seed & 8 | 4, &mut out));
        out
    };
    for_all(24, with_few_choices, infer_equals_relate);
}

#[test]
fn planted_mistakes_get_sound_evidence() {
    let invalid = (0..16).filter(|&seed| large(seed, 10).check().verdict() == Verdict::Invalid).count();
    assert!(invalid >= 12, "only {invalid} of 16 graphs have a contradiction");
    for_all(96, |seed| large(seed, 10), evidence_stands_a_second_check);
}

#[test]
fn infer_finds_an_order_that_only_the_second_clock_gives() {
    let document = Document::parse(
        r#":a time:hasEnd :ae .
        :ae time:inXSDDate "2024-01-02"^^xsd:date .
        :a time:hasXSDDuration "PT18H"^^xsd:duration .
        :b time:hasBeginning :bb .
        :c time:hasEnd :ce .
        :ce time:inXSDDate "2024-01-01"^^xsd:date .
        :bb time:inXSDDateTimeStamp "2024-01-03T06:00:00Z"^^xsd:dateTimeStamp .
        :b time:intervalOverlappedBy :d .
        :d time:hasXSDDuration "PT42H"^^xsd:duration .
        :d time:intervalMetBy :c ."#,
    );
    assert_eq!(infer_equals_relate(&document), Ok(()));
}

/// The same graph about other entities.
fn renamed(document: Document, mark: u64) -> Document {
    let rename = |term: String| term.strip_prefix(':').map_or(term.clone(), |name| format!(":g{mark}{name}"));
    Document(document.0.into_iter().map(|triple| triple.map(rename)).collect())
}

#[test]
fn the_violations_of_many_graphs_are_those_of_each() {
    let violations =
        |document: &Document| BTreeSet::from_iter(document.load().violations(&options()).unwrap());
    // With dates alone the rules run in shards. With unions the solver has a say, and they run at once.
    for features in [1, 5] {
        let parts = (0..200).map(|at| renamed(large(16 * at + features, 20), at));
        // `intervalIn` and `hasInside` need the solver too.
        let is_kept = |triple: &[String; 3]| {
            features == 5 || !["time:intervalIn", "time:hasInside"].contains(&&*triple[1])
        };
        let parts: Vec<_> =
            parts.map(|part| Document(part.0.into_iter().filter(is_kept).collect())).collect();
        let mut whole = Document(parts.iter().flat_map(|part| part.0.clone()).collect());
        Rng::with_seed(features).shuffle(&mut whole.0);
        let of_each: BTreeSet<_> = parts.iter().flat_map(violations).collect();
        assert!(of_each.len() > 4000, "too few for shards: {}", of_each.len());
        assert!(violations(&whole) == of_each, "features {features}");
    }
}

#[test]
fn a_conflict_longer_than_a_shard_is_named_by_its_plainest_rule() {
    let mut chain = Document::default();
    (0..5000).for_each(|at| chain.add(&format!(":t{at}"), "time:before", &format!(":t{}", at + 1)));
    let (mut cycle, mut dated) = (chain.clone(), chain);
    cycle.add(":t5000", "time:before", ":t0");
    dated.add(":t0", "time:inXSDgYear", "\"2001Z\"^^xsd:gYear");
    dated.add(":t5000", "time:inXSDgYear", "\"1999Z\"^^xsd:gYear");
    for (document, code, lines) in [(cycle, Code::OrderCycle, 5001), (dated, Code::DateConflict, 5002)] {
        let report = document.check();
        let found: Vec<_> = report.findings().iter().map(|it| (it.code, it.evidence.len())).collect();
        assert_eq!(found, [(code, lines)]);
    }
}

#[test]
fn a_search_over_many_shuffled_lines_finds_the_one_pair_that_cannot_be_apart() {
    let mut document = Document::default();
    for at in 0..9000 {
        document.add(&format!(":i{at}"), "time:intervalIn", ":all");
        document.add(&format!(":i{at}"), "time:intervalDisjoint", &format!(":i{}", at + 1));
    }
    Rng::with_seed(1).shuffle(&mut document.0);
    assert_eq!(document.check().verdict(), Verdict::Valid);
    document.add(":i7", "time:intervalOverlaps", ":i8");
    let report = document.check();
    assert_eq!(Vec::from_iter(report.findings().iter().map(|it| it.evidence.len())), [2]);
}
