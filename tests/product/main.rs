//! Tests of the product as its users meet it.

mod blame;
#[cfg(feature = "cli")]
mod cli;
mod facts;
mod findings;
mod fix;
mod formats;
mod guesses;
mod harmless;
mod inexact;
mod layers;
#[cfg(feature = "cli")]
mod learning;
mod lengths;
#[cfg(feature = "workbooks")]
mod libreoffice;
#[cfg(feature = "cli")]
mod manual;
mod profiles;
#[cfg(feature = "query")]
mod query;
mod reasoner;
#[cfg(feature = "cli")]
mod repository;
mod row_checks;
mod shared_lines;
mod spellings;
mod syntaxes;
mod table_rows;
mod tables;
mod threads;
mod timeline;
mod values;
mod vocabularies;
mod words;
#[cfg(feature = "workbooks")]
mod workbooks;
#[cfg(all(unix, feature = "cli"))]
mod writing;
#[cfg(feature = "workbooks")]
mod xls;

use owltime::{Graph, Loader, Options, Report};

const PREFIXES: &str = "@prefix : <http://example.org/> . @prefix time: <http://www.w3.org/2006/time#> . \
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . \
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
    @prefix owt: <urn:owltime:> . ";

/// The prefixes share the first line, so that lines count as in `turtle`.
fn loader(turtle: &str) -> Loader {
    Loader::new().text("test.ttl", &format!("{PREFIXES}{turtle}"))
}

fn graph(turtle: &str) -> Graph {
    loader(turtle).load().unwrap()
}

fn check(turtle: &str) -> Report {
    graph(turtle).check(&Options::new()).unwrap()
}

fn codes(report: &Report) -> Vec<&'static str> {
    let mut codes: Vec<_> = report.findings().iter().map(|finding| finding.code.name()).collect();
    codes.sort_unstable();
    codes
}

/// What `write` writes.
fn written<T, E: std::fmt::Debug>(write: impl FnOnce(&mut Vec<u8>) -> Result<T, E>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
