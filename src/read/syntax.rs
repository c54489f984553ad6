//! The syntaxes, and how to tell them apart.

use std::str::FromStr;

use super::{Source, table};
use crate::base::error::{Error, ErrorKind};

/// A syntax that input can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Turtle, with RDF-star.
    Turtle,
    /// N-Triples, with RDF-star.
    NTriples,
    /// TriG, with RDF-star.
    TriG,
    /// N-Quads, with RDF-star.
    NQuads,
    /// RDF/XML.
    RdfXml,
    /// JSON-LD.
    JsonLd,
    /// CSV or TSV with columns of dates; see [`TableOptions`](crate::TableOptions).
    Table,
}

impl FromStr for Syntax {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(match name.to_ascii_lowercase().as_str() {
            "turtle" | "ttl" => Self::Turtle,
            "ntriples" | "nt" => Self::NTriples,
            "trig" => Self::TriG,
            "nquads" | "nq" => Self::NQuads,
            "rdfxml" | "xml" => Self::RdfXml,
            "jsonld" => Self::JsonLd,
            "csv" | "tsv" => Self::Table,
            _ => {
                let known = "turtle, ntriples, trig, nquads, rdfxml, jsonld, csv or tsv";
                let cause = format!("unknown syntax `{name}`; use {known}");
                return Err(Error::new(ErrorKind::Usage, cause));
            }
        })
    }
}

impl Syntax {
    /// What a file's ending suggests. `.xml` and `.json` suggest nothing: most are not RDF.
    pub(super) fn of_ending(name: &str) -> Option<Self> {
        match ending(name)?.as_str() {
            "rdf" | "rdfs" | "owl" => Some(Self::RdfXml),
            "n3" | "ttls" => Some(Self::Turtle),
            "xml" => None,
            ending => ending.parse().ok(),
        }
    }
}

/// A file's ending in lower case, before that of any compression.
pub(super) fn ending(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let unpacked = [".gz", ".bz2", ".zst", ".zstd"].iter().find_map(|packed| name.strip_suffix(packed));
    Some(unpacked.unwrap_or(&name).rsplit_once('.')?.1.to_owned())
}

/// Whether XML is RDF as a whole, and does not merely hold some, as an SVG image may.
pub(super) fn has_rdf_root(head: &str) -> bool {
    let mut rest = head;
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some(comment) = tag.strip_prefix("!--") {
            rest = comment.split_once("-->").unwrap_or_default().1;
        } else if !tag.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            // A declaration, or damage such as the marks of a merge.
            rest = tag;
        } else {
            let mut words = tag.split('>').next().unwrap_or_default().split_whitespace();
            let name = words.next().unwrap_or_default();
            let is_rdf = name.rsplit(':').next() == Some("RDF")
                || words.any(|attribute| attribute.starts_with("rdf:about"));
            return name == "rdf:RDF"
                || is_rdf && head.contains("http://www.w3.org/1999/02/22-rdf-syntax-ns#");
        }
    }
    false
}

/// Tells the syntax from the start of the text; the file's ending only settles doubt.
///
/// `Turtle` stands for its whole family, whose members are told apart while parsing.
pub(super) fn detect(source: &Source, head: &str) -> Result<Syntax, Error> {
    let ending = Syntax::of_ending(source.name());
    let start = head.trim_start();
    if is_html(start) {
        let cause = "this is an HTML page, not RDF; download the raw file instead";
        return Err(Error::new(ErrorKind::Syntax, cause).at_line(1));
    }
    Ok(if is_xml(start) {
        Syntax::RdfXml
    } else if is_json(start, ending) {
        Syntax::JsonLd
    } else if is_turtle(start) {
        Syntax::Turtle
    } else if ending == Some(Syntax::Table) || table::is_likely(head, &source.tables.options) {
        Syntax::Table
    } else {
        Syntax::Turtle
    })
}

/// Whether text that failed to parse is better described as no text at all.
pub(super) fn is_binary(head: &str) -> bool {
    let controls = head.bytes().filter(|byte| *byte < b' ' && !byte.is_ascii_whitespace());
    controls.count() > head.len() / 50
}

fn is_html(start: &str) -> bool {
    if !start.starts_with('<') {
        return false;
    }
    let start = start.to_ascii_lowercase();
    let has_prolog = start.starts_with("<?") || start.starts_with("<!");
    let before_rdf = start.split("rdf").next().unwrap_or_default();
    ["<!doctype html", "<html>", "<html ", "<html\n", "<head>", "<body>"]
        .iter()
        .any(|tag| start.starts_with(tag) || has_prolog && before_rdf.contains(tag))
}

fn is_xml(start: &str) -> bool {
    let Some(tag) = start.strip_prefix('<') else {
        return false;
    };
    // An IRI holds no space, and the root of RDF/XML has to declare a namespace.
    let mut words = tag.split('>').next().unwrap_or_default().split_whitespace();
    ["?xml", "!--", "!DOCTYPE"].iter().any(|opening| tag.starts_with(opening))
        || words.by_ref().skip(1).any(|word| word.starts_with("xmlns"))
}

fn is_json(start: &str, ending: Option<Syntax>) -> bool {
    let mut marks = start.chars().filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next(), marks.next()) {
        (Some('{'), Some('"'), _) | (Some('['), Some('{'), _) => true,
        (Some('{'), Some('}'), None) | (Some('['), Some(']'), None) => true,
        (Some('{'), ..) => ending == Some(Syntax::JsonLd),
        _ => false,
    }
}

fn is_turtle(start: &str) -> bool {
    let mut lines = start.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    let first = first.unwrap_or_default().to_ascii_lowercase();
    let is_directive = ["@prefix", "@base", "prefix ", "base "].iter().any(|it| first.starts_with(it));
    is_directive && first.contains('<')
        || (first.starts_with('<') || first.starts_with("_:")) && first.trim_end().ends_with(['.', ';'])
}
