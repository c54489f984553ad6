//! Random networks of Allen unions where they are hardest, judged by plain backtracking.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use fastrand::Rng;
use owltime::Verdict;

use crate::document::{Document, options};
use crate::evidence::keeps_promises;
use crate::meaning::{RELATIONS, holds};
use crate::{ensure, for_all, seeds};

/// A bit for each of the 13 relations.
type Union = u16;
const ALL: Union = (1 << 13) - 1;

fn members(union: Union) -> impl Iterator<Item = usize> {
    (0..13).filter(move |member| union >> member & 1 == 1)
}

fn relation(x: [i64; 2], y: [i64; 2]) -> usize {
    (0..13).find(|&member| holds(RELATIONS[member], [x[0], x[1], y[0], y[1]])).unwrap()
}

/// Each relation's converse, and what each two compose to, from every way to lay out three intervals.
static TABLES: LazyLock<([usize; 13], [[Union; 13]; 13])> = LazyLock::new(|| {
    let spans: Vec<_> = (0..6).flat_map(|end| (0..end).map(move |beginning| [beginning, end])).collect();
    let (mut converse, mut composed) = ([0; 13], [[0; 13]; 13]);
    for (&x, &y) in spans.iter().flat_map(|x| spans.iter().map(move |y| (x, y))) {
        converse[relation(x, y)] = relation(y, x);
        spans.iter().for_each(|&z| composed[relation(x, y)][relation(y, z)] |= 1 << relation(x, z));
    }
    (converse, composed)
});

type Labels = Vec<Vec<Union>>;

/// Narrows one label, and the others until every triangle agrees. Gives whether none is left empty.
fn narrow(labels: &mut Labels, x: usize, y: usize, union: Union) -> bool {
    let (converse, composed) = &*TABLES;
    let compose = |one, other| {
        members(one).flat_map(|a| members(other).map(move |b| composed[a][b])).fold(0, |a, b| a | b)
    };
    let mut pending = vec![(x, y, union)];
    while let Some((x, y, union)) = pending.pop() {
        let narrowed = labels[x][y] & union;
        if narrowed == 0 {
            return false;
        }
        if narrowed != labels[x][y] {
            labels[x][y] = narrowed;
            labels[y][x] = members(narrowed).map(|member| 1 << converse[member]).sum();
            for z in (0..labels.len()).filter(|&z| z != x && z != y) {
                pending.extend([
                    (x, z, compose(narrowed, labels[y][z])),
                    (z, y, compose(labels[z][x], narrowed)),
                ]);
            }
        }
    }
    true
}

/// Triangles decide a network whose stated pairs each have one relation.
fn can_hold(labels: &Labels, stated: &[(usize, usize)]) -> bool {
    let open = stated.iter().filter(|&&(x, y)| labels[x][y].count_ones() > 1);
    let Some(&(x, y)) = open.min_by_key(|&&(x, y)| labels[x][y].count_ones()) else { return true };
    members(labels[x][y]).any(|member| {
        let mut labels = labels.clone();
        narrow(&mut labels, x, y, 1 << member) && can_hold(&labels, stated)
    })
}

const SMALL: usize = 9;

fn is_consistent(document: &Document) -> bool {
    let has = |list: &str, member: usize| {
        list.split(['(', ' ', ')']).any(|name| name.strip_prefix("time:") == Some(RELATIONS[member]))
    };
    let union = |list: &str| (0..13).filter(|&member| has(list, member)).map(|member| 1 << member).sum();
    let definitions = document.0.iter().filter(|[_, predicate, _]| predicate == "owt:anyOf");
    let unions: BTreeMap<_, Union> = definitions.map(|[name, _, list]| (name, union(list))).collect();
    let (mut labels, mut stated) = (vec![vec![ALL; SMALL]; SMALL], Vec::new());
    document.0.iter().filter(|[_, predicate, _]| unions.contains_key(predicate)).all(|[x, predicate, y]| {
        let [x, y] = [x, y].map(|name| name[2..].parse().unwrap());
        stated.push((x, y));
        narrow(&mut labels, x, y, unions[predicate])
    }) && can_hold(&labels, &stated)
}

/// Each interval has about `degree` unions. Those of a planted network hold on one timeline.
fn network(seed: u64, size: usize, degree: usize, is_planted: bool) -> Document {
    let (mut rng, mut out) = (Rng::with_seed(seed), Document::default());
    let spans: Vec<_> =
        (0..size).map(|_| [rng.i64(0..20), rng.i64(1..20)]).map(|[b, l]| [b, b + l]).collect();
    for (x, y) in (0..size).flat_map(|x| (0..x).map(move |y| (x, y))) {
        if rng.usize(1..size) <= degree {
            let union = rng.u16(1..ALL) | Union::from(is_planted) << relation(spans[x], spans[y]);
            let list: Vec<_> = members(union).map(|member| format!("time:{}", RELATIONS[member])).collect();
            out.add(&format!(":u{x}-{y}"), "owt:anyOf", &format!("({})", list.join(" ")));
            out.add(&format!(":i{x}"), &format!(":u{x}-{y}"), &format!(":i{y}"));
        }
    }
    out
}

#[test]
fn verdicts_and_evidence_equal_backtracking() {
    let small = |seed| network(seed, SMALL, SMALL, false);
    let consistent = (0..40).filter(|&seed| is_consistent(&small(seed))).count();
    assert!((8..=32).contains(&consistent), "{consistent} of 40 are consistent");
    for_all(120, small, |document| keeps_promises(document, |part, _| is_consistent(part)));
}

#[test]
fn fifty_intervals_need_few_dead_ends() {
    for_all(
        6,
        |seed| network(seed, 50, 10, true),
        |document| {
            let verdict = document.load().check(&options().budget(20_000)).unwrap().verdict();
            ensure!(verdict == Verdict::Valid, "wrongly {verdict}");
            Ok(())
        },
    );
}

#[test]
fn every_dead_end_counts_against_the_budget() {
    for seed in seeds(3) {
        let graph = network(seed, 100, 12, true).load();
        assert_eq!(graph.check(&options().budget(20)).unwrap().verdict(), Verdict::Undecided);
    }
}
