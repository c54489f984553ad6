//! Inputs of any size, for the benchmarks and for `examples/workload.rs`.

use std::io::{self, Write};

use fastrand::Rng;
use owltime::{AllenSet, Relation};

const HEAD: &str = "@prefix : <http://example.org/data/> .
@prefix owt: <urn:owltime:> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix time: <http://www.w3.org/2006/time#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
";

type Generator = fn(&mut dyn Write, usize) -> io::Result<()>;

/// Each workload's name and what writes it. All are valid but `cycle`, `reversed`, `mistakes`, `slips` and `typos`.
pub const KINDS: &[(&str, Generator)] = &[
    ("mixed", |out, size| intervals(out, size, 2, 0.5)),
    ("dated", |out, size| intervals(out, size, 0, 1.0)),
    ("qualitative", |out, size| intervals(out, size, 2, 0.0)),
    ("chain", |out, size| lines(out, size, |at| format!(":i{at} time:intervalMeets :i{} .", at + 1))),
    ("zigzag", |out, size| {
        lines(out, size, |at| format!(":p{at} a time:Instant ; time:hasEnd :q{at}, :q{} .", at + 1))
    }),
    ("hub", |out, size| lines(out, size, |at| format!(":i{at} time:intervalDuring :hub ."))),
    ("equal", |out, size| {
        lines(out, size, |at| format!(":t{at} time:equals :t0 ; time:inXSDDateTime {} .", stamp(0)))
    }),
    ("cycle", |out, size| lines(out, size, |at| format!(":i{at} time:before :i{} .", (at + 1) % size))),
    ("reversed", |out, size| {
        lines(out, size, |at| {
            format!(":t{at} time:before :t{} ; time:inXSDDateTime {} .", at + 1, stamp(size - at))
        })
    }),
    ("slips", |out, size| {
        lines(out, size, |at| format!(":i{at} owt:start {} ; owt:end {} .", stamp(at + 1), stamp(at)))
    }),
    ("typos", |out, size| {
        lines(out, size, |at| {
            let wrong =
                if at % 1000 == 500 { format!("; time:intervalAfter :i{} ", at + 2) } else { String::new() };
            let (next, second) = (at + 1, at + 2);
            format!(
                ":i{at} time:intervalMeets :i{next} ; time:intervalBefore :i{second}, :i{} {wrong}.",
                at + 3
            )
        })
    }),
    ("disjoint", |out, size| {
        lines(out, size, |at| format!(":i{at} time:intervalIn :all ; time:intervalDisjoint :i{} .", at + 1))
    }),
    ("mistakes", |out, size| lines(out, size, |at| format!(":i{at} time:before :hub ; time:after :hub ."))),
    ("subproperties", |out, size| {
        lines(out, size, |at| format!(":i{at} :p{at} :i{0} . :p{0} rdfs:subPropertyOf :p{at} .", at + 1))?;
        writeln!(out, ":p0 rdfs:subPropertyOf time:before .")
    }),
    ("durations", |out, size| {
        lines(out, size, |at| {
            format!(":i{at} time:hasXSDDuration \"PT1M\"^^xsd:duration ; time:intervalMeets :i{} .", at + 1)
        })
    }),
    ("nested", |out, size| tree(out, size, "intervalIn", "intervalMeets")),
    ("apart", |out, size| tree(out, size, "intervalDuring", "intervalDisjoint")),
    ("unrelated", |out, size| {
        lines(out, size, |at| format!(":i{at} a :Thing ; rdfs:label \"thing {at}\" ; :link :i{} .", at / 2))
    }),
    ("unmapped", |out, size| {
        lines(out, size, |at| {
            let (opened, closed) = (stamp(3 * at), stamp(3 * at + 2));
            format!(":i{at} :opened {opened} ; :closed {closed} ; :successor :i{} .", at + 1)
        })
    }),
    ("dump", dump),
    ("jobs", jobs),
    ("facts", |out, size| facts(out, size, 10)),
    ("facts-of-one", |out, size| facts(out, size, size)),
];

/// The schema that goes with the two tables of facts.
#[allow(dead_code, reason = "only the benchmarks use it")]
pub const FACT_SCHEMA: &str =
    "@prefix : <urn:owltime:name:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    :worksFor a owl:FunctionalProperty ; owl:inverseOf :employs .";

pub fn write(kind: &str, size: usize, out: &mut dyn Write) -> io::Result<()> {
    let known = || KINDS.iter().map(|kind| kind.0).collect::<Vec<_>>().join(", ");
    let found = KINDS.iter().find(|known| known.0 == kind);
    found.ok_or_else(|| io::Error::other(format!("the kinds are {}", known())))?.1(out, size)
}

/// Intervals with five parts each, and a relation from each part to the next.
fn tree(out: &mut dyn Write, size: usize, to_whole: &str, to_next: &str) -> io::Result<()> {
    lines(out, size, |at| {
        let next = if at % 5 < 4 { format!("; time:{to_next} :i{} ", at + 2) } else { String::new() };
        format!(":i{} time:{to_whole} :i{} {next}.", at + 1, at / 5)
    })
}

/// Writes the lines in order, or shuffled if the variable `SHUFFLE` is set.
fn lines(out: &mut dyn Write, count: usize, line: impl Fn(usize) -> String) -> io::Result<()> {
    let mut order: Vec<_> = (0..count).collect();
    if std::env::var_os("SHUFFLE").is_some() {
        Rng::with_seed(1).shuffle(&mut order);
    }
    out.write_all(HEAD.as_bytes())?;
    order.into_iter().try_for_each(|at| writeln!(out, "{}", line(at)))
}

/// Months of 28 days keep this simple, and keep the order of the minutes.
fn stamp(minute: usize) -> String {
    let (day, month) = (minute / 1440, minute / 1440 / 28);
    let date = format!("{}-{:02}-{:02}", 2000 + month / 12, month % 12 + 1, day % 28 + 1);
    format!("\"{date}T{:02}:{:02}:00Z\"^^xsd:dateTime", minute / 60 % 24, minute % 60)
}

type Span = (usize, usize);

fn relation((b1, e1): Span, (b2, e2): Span) -> Relation {
    use std::cmp::Ordering::{Equal, Greater, Less};
    match (b1.cmp(&b2), e1.cmp(&e2), e1.cmp(&b2)) {
        (Greater, ..) | (Equal, Greater, _) => converse(relation((b2, e2), (b1, e1))),
        (Equal, Equal, _) => Relation::IntervalEquals,
        (Equal, Less, _) => Relation::IntervalStarts,
        (Less, Greater, _) => Relation::IntervalContains,
        (Less, Equal, _) => Relation::IntervalFinishedBy,
        (Less, Less, Greater) => Relation::IntervalOverlaps,
        (Less, Less, Equal) => Relation::IntervalMeets,
        (Less, Less, Less) => Relation::IntervalBefore,
    }
}

fn converse(relation: Relation) -> Relation {
    AllenSet::from(relation).converse().iter().next().unwrap_or(relation)
}

/// Intervals cut from a hidden timeline, each related to some neighbours, and a share of them dated.
fn intervals(out: &mut dyn Write, count: usize, relations: usize, dated: f64) -> io::Result<()> {
    let mut random = Rng::with_seed(7);
    let spans: Vec<Span> = (0..count)
        .map(|at| 2 * at + random.usize(..7))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|start| (start, start + random.usize(1..13)))
        .collect();
    lines(out, count, |at| {
        let (mut random, mut line) = (Rng::with_seed(at as u64), format!(":i{at} a time:ProperInterval"));
        for other in (0..relations)
            .map(|_| random.usize(at.saturating_sub(8)..count.min(at + 9)))
            .filter(|&other| other != at)
        {
            line += &format!(" ;\n  time:{} :i{other}", relation(spans[at], spans[other]));
        }
        if random.f64() < dated {
            line += &format!(" ;\n  time:hasBeginning :b{at} ;\n  time:hasEnd :e{at} .\n");
            line += &format!(
                ":b{at} time:inXSDDateTime {} .\n:e{at} time:inXSDDateTime {}",
                stamp(spans[at].0),
                stamp(spans[at].1)
            );
        }
        line + " ."
    })
}

/// N-Triples as a knowledge base exports them. Of each thing's 42 triples, 4 are about time.
fn dump(out: &mut dyn Write, count: usize) -> io::Result<()> {
    let (data, time, mut random) =
        ("http://example.org/data/", "http://www.w3.org/2006/time#", Rng::with_seed(7));
    let (label, year_type) =
        ("http://www.w3.org/2000/01/rdf-schema#label", "http://www.w3.org/2001/XMLSchema#gYear");
    for at in 0..count {
        let (thing, year) = (format!("<{data}Q{at}>"), random.u32(1000..=1950));
        for language in ["en", "de", "fr", "es", "it", "nl", "pl", "sv"] {
            writeln!(out, "{thing} <{label}> \"Thing {:x}\"@{language} .", random.u64(..1 << 40))?;
        }
        for _ in 0..30 {
            writeln!(out, "{thing} <{data}P{}> <{data}Q{}> .", random.u32(1..=900), random.usize(..count))?;
        }
        for (side, year) in [("hasBeginning", year), ("hasEnd", year + random.u32(1..=70))] {
            writeln!(out, "{thing} <{time}{side}> <{data}Q{at}-{side}> .")?;
            writeln!(out, "<{data}Q{at}-{side}> <{time}inXSDgYear> \"{year}\"^^<{year_type}> .")?;
        }
    }
    Ok(())
}

/// A table of five jobs a person, by the day, of which no two overlap.
fn jobs(out: &mut dyn Write, count: usize) -> io::Result<()> {
    let (mut random, mut day) = (Rng::with_seed(7), 0);
    let date = |day: u32| format!("{}-{:02}-{:02}", 1950 + day / 336, day / 28 % 12 + 1, day % 28 + 1);
    writeln!(out, "subject,predicate,object,start,end")?;
    for at in 0..count {
        let start = if at % 5 == 0 { random.u32(..9000) } else { day + random.u32(1..=90) };
        day = start + random.u32(30..=3000);
        writeln!(
            out,
            "person{},worksFor,firm{},{},{}",
            at / 5,
            random.u32(..50_000),
            date(start),
            date(day)
        )?;
    }
    Ok(())
}

/// A table of jobs that follow one another.
fn facts(out: &mut dyn Write, count: usize, each: usize) -> io::Result<()> {
    writeln!(out, "subject\tpredicate\tobject\tstart\tend")?;
    let month = |months: usize| format!("{:04}-{:02}", 1000 + months / 12 % 9000, months % 12 + 1);
    (0..count).try_for_each(|at| {
        writeln!(
            out,
            "p{}\tworksFor\tc{}\t{}\t{}",
            at / each,
            at % 997,
            month(at % each),
            month(at % each + 1)
        )
    })
}

/// A network in which each interval has a union with `degree` others on average. `pick` gives a
/// union; with `is_planted`, only those that a hidden timeline satisfies are taken.
#[allow(dead_code, reason = "only the benchmarks use it")]
pub fn allen_network(
    count: usize,
    degree: f64,
    is_planted: bool,
    seed: u64,
    pick: impl Fn(&mut Rng) -> AllenSet,
) -> String {
    let (mut random, mut text) = (Rng::with_seed(seed), HEAD.to_owned());
    let spans: Vec<Span> = std::iter::repeat_with(|| (random.usize(..count), random.usize(1..count)))
        .map(|(start, length)| (start, start + length))
        .take(count)
        .collect();
    for (one, other) in (0..count).flat_map(|one| (0..one).map(move |other| (one, other))) {
        if random.f64() < degree / (count - 1) as f64 {
            let fits = |set: &AllenSet| {
                !set.is_empty() && (!is_planted || set.contains(relation(spans[one], spans[other])))
            };
            let set = std::iter::repeat_with(|| pick(&mut random)).find(fits).unwrap_or(AllenSet::ALL);
            let members: Vec<_> = set.iter().map(|relation| format!("time:{relation}")).collect();
            let name = set.iter().map(|relation| (relation as u8 + b'a') as char).collect::<String>();
            if !text.contains(&format!("\n:u-{name} ")) {
                text += &format!(":u-{name} owt:anyOf ({}) .\n", members.join(" "));
            }
            text += &format!(":i{one} :u-{name} :i{other} .\n");
        }
    }
    text
}
