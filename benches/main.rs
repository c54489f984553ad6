//! Criterion benchmarks. Read each group as ratios between its members.

mod workloads;

use std::hint::black_box;
use std::io::sink;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use fastrand::Rng;
use owltime::{AllenSet, Graph, Inference, Loader, Options, Relation, Strategy, Verdict};
use rio_api::parser::TriplesParser;
use rio_turtle::{TurtleError, TurtleParser};

fn workload(kind: &str, size: usize) -> String {
    let mut text = Vec::new();
    workloads::write(kind, size, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn load(text: &str) -> Graph {
    Loader::new().text("workload", text).load().unwrap()
}

fn verdict(graph: &Graph, strategy: Strategy) -> Verdict {
    graph.check(&Options::new().strategy(strategy)).unwrap().verdict()
}

fn strategies(criterion: &mut Criterion) {
    for kind in ["mixed", "dated", "chain", "zigzag"] {
        let mut group = criterion.benchmark_group(format!("strategies/{kind}"));
        for (size, strategies) in [(50, 3), (500, 2), (100_000, 1)] {
            let text = workload(kind, size);
            group.bench_function(BenchmarkId::new("parse only", size), |bencher| {
                let parse = || {
                    TurtleParser::new(text.as_bytes(), None)
                        .parse_all(&mut |triple| Ok::<_, TurtleError>(_ = black_box(triple)))
                };
                bencher.iter(|| parse().unwrap());
            });
            for strategy in Strategy::all().skip(3 - strategies) {
                group.bench_function(BenchmarkId::new(strategy.name(), size), |bencher| {
                    bencher.iter(|| assert_eq!(verdict(&load(&text), strategy), Verdict::Valid));
                });
            }
        }
    }
}

/// A random ORD-Horn union. The class is closed under intersection and composition, so these are
/// built from members of it: the basic relations, and "anything but" one that makes endpoints meet.
fn ord_horn(random: &mut Rng) -> AllenSet {
    use Relation::*;
    let basics: Vec<_> = AllenSet::ALL.iter().collect();
    let [one, other] = [(); 2].map(|()| AllenSet::from(basics[random.usize(..13)]));
    let thin = [IntervalEquals, IntervalMeets, IntervalMetBy].into_iter().filter(|_| random.bool());
    thin.fold(one.compose(other), |set, barred| set.iter().filter(|&relation| relation != barred).collect())
}

fn any_union(random: &mut Rng) -> AllenSet {
    AllenSet::ALL.iter().filter(|_| random.bool()).collect()
}

fn disjunction(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("disjunction");
    let complete = workloads::allen_network(100, 99.0, true, 1, ord_horn);
    group.bench_function("ord-horn/100", |bencher| {
        // With no budget at all, any search would end undecided.
        bencher.iter(|| {
            assert_eq!(load(&complete).check(&Options::new().budget(0)).unwrap().verdict(), Verdict::Valid)
        });
    });
    // Near ten unions an interval, half of such networks can be satisfied, and they are hardest.
    for (size, degree) in [20, 50, 100].into_iter().flat_map(|size| [(size, 6.0), (size, 10.0)]) {
        let texts =
            [1, 2, 3, 4, 5].map(|seed| workloads::allen_network(size, degree, false, seed, any_union));
        group.bench_function(format!("full/{size}/degree {degree}, five networks"), |bencher| {
            let is_decided = |text: &String| verdict(&load(text), Strategy::Condensed) != Verdict::Undecided;
            bencher.iter(|| assert!(texts.iter().all(is_decided)));
        });
    }
}

fn inference(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("infer");
    let infer = |text: &str, inference: &Inference| {
        load(text).reasoner(&Options::new()).unwrap().infer(inference, sink()).unwrap()
    };
    let qualitative = workload("qualitative", 500);
    group.bench_function("all relations/500", |bencher| {
        bencher.iter(|| infer(&qualitative, &Inference::new().relations(Relation::all())))
    });
    let chain = workload("chain", 1_000_000);
    group.bench_function("chain/check", |bencher| {
        bencher.iter(|| verdict(&load(&chain), Strategy::Condensed))
    });
    group.bench_function("chain/intervalMeets", |bencher| {
        bencher.iter(|| {
            assert_eq!(infer(&chain, &Inference::new().relations([Relation::IntervalMeets])), 1_000_000)
        });
    });
}

fn facts(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("facts");
    for (kind, size) in
        [("facts", 100_000), ("facts", 1_000_000), ("facts-of-one", 10_000), ("facts-of-one", 100_000)]
    {
        group.bench_function(BenchmarkId::new(kind, size), |bencher| {
            let loader = Loader::new()
                .text("facts.tsv", &workload(kind, size))
                .text("schema.ttl", workloads::FACT_SCHEMA);
            bencher
                .iter(|| assert_eq!(verdict(&loader.load().unwrap(), Strategy::Condensed), Verdict::Valid));
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = strategies, disjunction, inference, facts
}
criterion_main!(benches);
