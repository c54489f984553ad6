//! Learning on seeded data: planted rules are found with their exceptions, and noise gives none.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use owltime::{Code, Finding, Loader, Options, Report, Severity, Verdict};

use crate::seeds;

const PREFIXES: &str = "@prefix : <urn:x:> . @prefix owt: <urn:owltime:> . @prefix time: <http://www.w3.org/2006/time#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix schema: <https://schema.org/> .\n";

fn loader(turtle: &str) -> Loader {
    Loader::new().detect_vocabularies().text("data.ttl", &format!("{PREFIXES}{turtle}"))
}

/// The exceptions and statements of some proposals.
type Learnt = Vec<(u64, Vec<String>)>;

/// The proposals that are not expectations, those that are, and the mapping.
fn learn(loader: &Loader) -> (Learnt, Learnt, String) {
    let (proposals, mut text) = (loader.load().unwrap().learn(&Options::new()).unwrap(), Vec::new());
    proposals.write_turtle(&mut text).unwrap();
    let proposed = proposals.iter().filter(|proposal| proposal.objection.is_none());
    let (expectations, axioms) = proposed
        .map(|it| (it.exceptions, it.statements.clone()))
        .partition(|(_, statements)| statements[0].contains("owt:Expectation"));
    (axioms, expectations, String::from_utf8(text).unwrap())
}

fn exceptions(learnt: &Learnt) -> u64 {
    learnt.iter().map(|proposal| proposal.0).sum()
}

fn implausible(report: &Report) -> impl Iterator<Item = &Finding> {
    report.findings().iter().filter(|finding| finding.code == Code::Implausible)
}

/// Holds that `check` finds just the planted mistakes with the mapping, that `--learn` only warns of them,
/// and that there is no more to learn. Gives the statements that were proposed, expectations aside.
fn round_trip(turtle: &str, planted: u64) -> Vec<String> {
    let (proposals, expectations, mapping) = learn(&loader(turtle));
    assert_eq!(exceptions(&proposals), planted, "{mapping}\n{turtle}");
    let mapped = loader(turtle).text("mapping.ttl", &mapping);
    let report = mapped.load().unwrap().check(&Options::new()).unwrap();
    let errors = report.findings().iter().filter(|finding| finding.severity == Severity::Error);
    assert_eq!(errors.count() as u64, planted, "{mapping}\n{turtle}");
    assert_eq!(implausible(&report).count() as u64, exceptions(&expectations), "{mapping}\n{turtle}");
    let at_once = loader(turtle).load().unwrap().check(&Options::new().learn(true)).unwrap();
    assert_eq!(at_once.verdict(), Verdict::Valid, "{mapping}\n{turtle}");
    assert_eq!(
        implausible(&at_once).count() as u64,
        planted + exceptions(&expectations),
        "{mapping}\n{turtle}"
    );
    let (more, more_expectations, again) = learn(&mapped);
    assert!(more.is_empty() && more_expectations.is_empty(), "{mapping}\nand then\n{again}");

    let reversed: Vec<_> = turtle.lines().rev().collect();
    if !turtle.contains('[') {
        assert_eq!(learn(&loader(&reversed.join("\n"))).2, mapping);
    }
    proposals.into_iter().flat_map(|proposal| proposal.1).collect()
}

/// The year in one of the ways that data has it.
fn spelt(year: i32, way: u8, rng: &mut Rng) -> String {
    match way {
        0 => format!("{year}"),
        1 => format!("\"{year}\""),
        2 => format!("\"{year}\"^^xsd:gYear"),
        3 => format!("\"{year}-{:02}-{:02}\"", rng.u8(1..=12), rng.u8(1..=28)),
        4 => format!("\"{year}-06-01T12:00:00Z\"^^xsd:dateTime"),
        _ => spelt(year, rng.u8(1..5), rng),
    }
}

#[test]
fn a_beginning_and_an_end_are_found_however_they_are_written() {
    for seed in seeds(60) {
        let (rng, mut turtle) = (&mut Rng::with_seed(seed), String::new());
        let (way, shape, planted) = (rng.u8(..6), seed % 6, rng.u64(..3));
        for at in 0..80 {
            let start = rng.i32(1700..1950);
            let end = if at < planted { start - 5 } else { start + rng.i32(1..40) };
            let [a, b, rival] = [start, end, start - 1].map(|year| spelt(year, way, rng));
            let says = match shape {
                0 => format!(":u [ :on {a} ] ; :v [ :on {b} ]"),
                1 => format!(":u :u{at} ; :v :v{at} . :u{at} :on {a} . :v{at} :on {b}"),
                2 if at % 9 == 0 => format!(":u {a}, {rival} ; :v {b}"),
                3 if at % 9 == 8 => format!(":u {a} ; :v \"unknown\""),
                4 => format!("schema:birthDate {a} ; :v {b}"),
                _ if at % 9 == 7 => format!(":u {a}"),
                _ => format!(":u {a} ; :v {b}"),
            };
            writeln!(turtle, ":s{at} :listed \"{}-03-04\" ; {says} .", rng.i32(2005..2020)).unwrap();
        }
        let expected: &[&str] = match shape {
            0 | 1 => &[
                "time:hasBeginning owl:propertyChainAxiom ( :u :on ) .",
                "time:hasEnd owl:propertyChainAxiom ( :v :on ) .",
            ],
            2 => &[":u rdfs:subPropertyOf owt:possibleStart .", ":v rdfs:subPropertyOf time:hasEnd ."],
            3 => &[
                ":u rdfs:subPropertyOf time:hasBeginning .",
                ":v rdfs:subPropertyOf time:hasEnd .",
                ":v a owt:TextProperty .",
            ],
            4 => &[":v rdfs:subPropertyOf time:hasEnd ."],
            _ => &[":u rdfs:subPropertyOf time:hasBeginning .", ":v rdfs:subPropertyOf time:hasEnd ."],
        };
        assert_eq!(round_trip(&turtle, planted), expected, "seed {seed}");
    }
}

#[test]
fn a_second_pair_of_dates_is_a_period_of_its_own() {
    for seed in seeds(10) {
        let (rng, mut turtle) = (&mut Rng::with_seed(seed), String::new());
        for at in 0..60 {
            let [a, c] = [(); 2].map(|()| rng.i32(1800..1950));
            let [b, d] = [a + rng.i32(1..9), if at == 0 { c - 3 } else { c + rng.i32(1..9) }];
            writeln!(turtle, ":s{at} :a {a} ; :b {b} ; :c {c} ; :d {d} .").unwrap();
        }
        let statements = round_trip(&turtle, 1);
        assert_eq!(statements.len(), 4, "{statements:#?}");
        assert_eq!(statements[2], ":c owt:beginsPeriod <urn:owltime:period:c-to-d> .");
    }
}

#[test]
fn a_link_gets_the_order_that_it_keeps_and_no_more() {
    for seed in seeds(24) {
        let (rng, mut turtle) = (&mut Rng::with_seed(seed), String::new());
        let (kind, shape) = (seed % 3, seed / 3 % 4);
        let dated = |name: String, [a, b]: [i32; 2]| match shape {
            0 => format!("{name} :u \"{a}\" ; :v \"{b}\" ."),
            1 => format!("{name} schema:startDate \"{a}\" ; schema:endDate \"{b}\" ."),
            2 => format!("{name} time:hasTime {name}t . {name}t :u \"{a}\" ; :v \"{b}\" ."),
            _ => format!("{name} :u [ :on \"{a}\" ] ; :v [ :on \"{b}\" ] ."),
        };
        for at in 0..80 {
            let start = rng.i32(1500..1900);
            let end = start + rng.i32(40..80);
            let other = match (kind, at) {
                (0, 0) => [end - 9, end + 30],
                (0, _) => [end + rng.i32(0..4), end + 30],
                (1, 0) => [start - 5, end - 9],
                (1, _) => [start + rng.i32(1..9), end - rng.i32(1..9)],
                _ => [start + rng.i32(-20..20), end + rng.i32(-15..20)],
            };
            let [a, b] = [dated(format!(":a{at}"), [start, end]), dated(format!(":b{at}"), other)];
            writeln!(turtle, "{a} {b} :b{at} :link :a{at} .").unwrap();
        }
        let statements = round_trip(&turtle, u64::from(kind < 2));
        let links = statements.iter().filter(|statement| statement.contains(":link"));
        let terms: Vec<_> =
            links.filter_map(|it| it.split(' ').find(|word| word.starts_with("owt:"))).collect();
        let expected: [&[&str]; 3] =
            [&["owt:endsByBeginning"], &["owt:beginsByBeginning", "owt:endsByEnd"], &["owt:beginsByEnd"; 2]];
        assert_eq!(terms, expected[kind as usize], "seed {seed}: {statements:#?}");
    }
}

#[test]
fn things_with_one_date_are_linked_by_it() {
    let (rng, mut turtle) = (&mut Rng::with_seed(1), String::new());
    for at in 0..40 {
        let year = rng.i32(1700..1900);
        let child = if at == 0 { year - 1 } else { year + rng.i32(20..40) };
        writeln!(turtle, ":a{at} :x {year} . :b{at} :x {child} ; :parent :a{at} .").unwrap();
    }
    let order = ":parent rdfs:subPropertyOf [ owl:inverseOf owt:beginsByBeginning ] .";
    assert_eq!(round_trip(&turtle, 1), [order, ":x rdfs:subPropertyOf time:hasBeginning ."]);
}

fn fact(triple: String, start: i32, end: Option<i32>) -> String {
    let end = end.map_or(String::new(), |end| format!("; owt:end \"{end}\""));
    format!("<< {triple} >> owt:start \"{start}\" {end} .\n")
}

#[test]
fn facts_get_their_order_and_one_value_at_a_time() {
    for seed in seeds(10) {
        let (rng, mut turtle) = (&mut Rng::with_seed(seed), String::new());
        for at in 0..60 {
            let born = rng.i32(1900..1960);
            turtle += &fact(format!(":s{at} :p :town{}", at % 3), born, Some(born));
            let mut start = if at == 0 { born - 3 } else { born + rng.i32(18..25) };
            for job in 0..3 {
                let end = start + rng.i32(5..12);
                turtle += &fact(format!(":s{at} :q :firm{job}"), start, (job < 2).then_some(end));
                start = if (at, job) == (1, 0) { end - 2 } else { end };
                // Prizes, with no end or with no length.
                let year = born + rng.i32(5..60);
                turtle += &fact(format!(":s{at} :r :prize{job}"), year, (seed % 2 == 0).then_some(year));
            }
        }
        let expected = [":p owt:precedes :q .", ":p owt:precedes :r .", ":q a owl:FunctionalProperty ."];
        assert_eq!(round_trip(&turtle, 2), expected, "seed {seed}");
    }
}

#[test]
fn unrelated_dates_give_no_proposal() {
    for seed in seeds(100) {
        let (rng, mut turtle) = (&mut Rng::with_seed(seed), String::new());
        let (subjects, way) = (rng.usize(10..120), rng.u8(..6));
        // Each property has an era of its own. Some eras lie apart, and some barely overlap.
        let eras: Vec<_> = (0..6).map(|_| (rng.i32(1700..1950), rng.i32(5..100))).collect();
        for at in 0..subjects {
            for (property, &(first, length)) in eras.iter().enumerate() {
                let year = first + rng.i32(0..length);
                if property < 4 {
                    writeln!(turtle, ":s{at} :d{property} {} .", spelt(year, way, rng)).unwrap();
                    continue;
                }
                for (value, year) in [year, first + rng.i32(0..length)].into_iter().enumerate() {
                    turtle += &fact(
                        format!(":s{at} :p{property} :o{at}-{value}"),
                        year,
                        Some(year + rng.i32(0..4)),
                    );
                }
            }
            writeln!(turtle, ":s{at} :link :s{} .", rng.usize(..subjects)).unwrap();
        }
        let (proposals, expectations, mapping) = learn(&loader(&turtle));
        // Only the two dates of one fact have to do with each other.
        let is_length = |(exceptions, statements): &(u64, Vec<String>)| {
            *exceptions == 0 && statements[0].contains("-length>")
        };
        assert!(proposals.is_empty() && expectations.iter().all(is_length), "seed {seed}:\n{mapping}");
    }
}

/// The years of the rule's `owt:atLeast` or `owt:atMost`.
fn years(mapping: &str, rule: &str, limit: &str) -> i32 {
    let line = mapping.lines().find(|line| line.starts_with(&format!("<urn:owltime:learnt:{rule}>")));
    let literal = line.and_then(|line| line.split_once(&format!("owt:{limit} \"P"))).expect(mapping).1;
    literal[..literal.find(['Y', 'D']).unwrap()].parse().unwrap()
}

#[test]
fn a_tenth_of_wrong_data_is_found_and_shifts_no_limit() {
    for seed in seeds(6) {
        let (rng, mut clean, mut noisy) = (&mut Rng::with_seed(seed), String::new(), String::new());
        for at in 0..200 {
            let born = rng.i32(1800..1950);
            let start = born + rng.i32(18..30);
            let end = start + rng.i32(1..9);
            let wrong = match at % 20 {
                0 => [start, end + rng.i32(60..150)],
                1 => [-rng.i32(40..90); 2].map(|shift| start + shift),
                _ => [start, end],
            };
            for (turtle, [start, end]) in [(&mut clean, [start, end]), (&mut noisy, wrong)] {
                *turtle += &fact(format!(":s{at} :p :town"), born, Some(born));
                *turtle += &fact(format!(":s{at} :q :club"), start, Some(end));
            }
        }
        let [(_, of_clean, before), (_, _, after)] = [&clean, &noisy].map(|turtle| learn(&loader(turtle)));
        assert_eq!(exceptions(&of_clean), 0, "seed {seed}: {before}");
        for (rule, limit) in [("q-length", "atMost"), ("p-q-beginningToEnd", "atMost")] {
            let [before, after] = [&before, &after].map(|mapping| years(mapping, rule, limit));
            assert!((after - before).abs() * 2 <= before, "seed {seed}: {rule} from {before} to {after}");
        }
        let report = loader(&noisy).load().unwrap().check(&Options::new().learn(true)).unwrap();
        // After the prefixes, each subject has two lines.
        let subject = |finding: &Finding| (finding.blame.triples[0].line().unwrap() - 2) / 2;
        let blamed: BTreeSet<_> = implausible(&report).map(subject).collect();
        assert_eq!(blamed, (0..200).filter(|at| at % 20 < 2).collect(), "seed {seed}: {after}");
    }
}
