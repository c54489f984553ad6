//! Inputs large enough for every chunk, shard and batch, on any number of threads.

use std::io::Read;

use owltime::{Code, ErrorKind, Loader, Options, Strategy, with_threads};

use crate::{PREFIXES, written};

/// The report in JSON, or the error. It has to be the same on 1, 2 and 8 threads.
#[track_caller]
fn outcome(loader: &Loader) -> String {
    let on = |threads| {
        let report = with_threads(threads, || loader.load()?.check(&Options::new()));
        report.map_or_else(|error| error.to_string(), |report| written(|out| report.write_json(out)))
    };
    let [one, two, eight] = [1, 2, 8].map(on);
    assert!(one == two && one == eight, "the outcome depends on the threads");
    one
}

fn count(outcome: &str, code: Code) -> usize {
    outcome.matches(&format!("\"{}\"", code.name())).count()
}

/// Over a mebibyte, with a mistake in every hundredth period and two remarks that span the file.
fn periods() -> String {
    let period = |at: usize| {
        let (start, end) = if at % 100 == 7 { (1990, 1980) } else { (1980, 1990) };
        let odd = if at % 2500 == 1 { "time:begins 1 ; time:hasXSDDuration \"P10Y\" ;" } else { "" };
        format!(
            ":period{at} {odd} time:hasBeginning [ time:inXSDgYear \"{start}\"^^xsd:gYear ] ;\n  \
             time:hasEnd [ time:inXSDgYear \"{end}\"^^xsd:gYear ] .\n"
        )
    };
    format!("{PREFIXES}\n{}", String::from_iter((0..10_000).map(period)))
}

#[test]
fn turtle_gives_the_same_bytes_plain_packed_and_cut_short() {
    let text = periods();
    let of = |bytes: &[u8]| outcome(&Loader::new().reader("periods.ttl", bytes).unwrap());
    let plain = of(text.as_bytes());
    assert_eq!(
        [Code::EndsBeforeBeginning, Code::UnknownTerm, Code::LooseValue].map(|it| count(&plain, it)),
        [100, 1, 4]
    );
    let (mut gzip, mut bzip2) = (Vec::new(), Vec::new());
    flate2::read::GzEncoder::new(text.as_bytes(), flate2::Compression::fast())
        .read_to_end(&mut gzip)
        .unwrap();
    bzip2::read::BzEncoder::new(text.as_bytes(), bzip2::Compression::fast()).read_to_end(&mut bzip2).unwrap();
    for packed in [gzip, bzip2] {
        assert!(of(&packed) == plain);
        assert!(of(&packed[..packed.len() - 3]).contains("cut short"));
    }
    assert!(of(&text.as_bytes()[..text.len() - 20]).starts_with("periods.ttl:20001"));
}

#[test]
fn a_table_and_many_small_files_give_the_same_bytes() {
    let job = |at: usize| {
        let start = if at % 5000 == 3 { 1925 } else { 1900 + 10 * (at % 5) };
        format!("\"Person, no. {}\",worksFor,firm{},{start}-01-01,{}-12-31\n", at / 5, at % 97, start + 9)
    };
    let table = format!("subject,predicate,object,start,end\n{}", String::from_iter((0..25_000).map(job)));
    let schema = format!("{PREFIXES}<urn:owltime:name:worksFor> a owl:FunctionalProperty .");
    let loader = Loader::new().text("jobs.csv", &table).text("schema.ttl", &schema);
    let link = |at: usize| format!("{PREFIXES}:t{at} time:before :t{}, [] .", (at + 1) % 40);
    let whole = outcome(&(0..40).fold(loader, |loader, at| loader.text(&format!("{at}.ttl"), &link(at))));
    assert_eq!([Code::FactConflict, Code::OrderCycle].map(|code| count(&whole, code)), [5, 1]);
    let broken = (0..40).fold(Loader::new(), |loader, at| {
        loader.text(&format!("{at}.ttl"), &if at % 9 == 8 { "<a> <b> .".into() } else { link(at) })
    });
    assert!(outcome(&broken).starts_with("8.ttl:1"));
}

#[test]
fn a_closure_strategy_refuses_before_the_input_is_read_to_its_end() {
    let pairs = String::from_iter((0..60_000).map(|at| format!(":a{at} time:before :b{at} .\n")));
    let loader = Loader::new().text("pairs.ttl", &format!("{PREFIXES}{pairs} not Turtle"));
    let kind = |strategy| loader.clone().for_strategy(strategy).load().unwrap_err().kind();
    assert_eq!(kind(Strategy::Endpoints), ErrorKind::Limit);
    assert_eq!(kind(Strategy::Condensed), ErrorKind::Syntax);
}
