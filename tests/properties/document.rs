//! Graphs as lines of Turtle, one triple a line, and the way to and from the library.

use owltime::{Code, Evidence, Graph, Loader, Options, Report, Term};

const PREFIXES: [(&str, &str); 7] = [
    ("", "http://example.org/"),
    ("time", "http://www.w3.org/2006/time#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("owt", "urn:owltime:"),
];

/// Subject, predicate and object as Turtle writes them. A whole list counts as one object.
pub type Triple = [String; 3];

pub fn triple(subject: &str, predicate: &str, object: &str) -> Triple {
    [subject, predicate, object].map(str::to_owned)
}

pub fn is_schema([_, predicate, object]: &Triple) -> bool {
    let statements = ["owl:sameAs", "owt:begins", "owt:ends", "owt:minDuration", "owt:maxDuration"];
    let is_statement = statements.iter().any(|name| predicate.starts_with(name));
    let types_a_rule = predicate == "rdf:type" && object.starts_with("owt:");
    types_a_rule
        || (!is_statement && ["rdfs:", "owl:", "owt:"].iter().any(|prefix| predicate.starts_with(prefix)))
}

pub fn is_literal(term: &str) -> bool {
    term.starts_with('"')
}

pub fn term(name: &str) -> Term {
    Term::iri(format!("{}{}", PREFIXES[0].1, &name[1..]))
}

/// The prefixed form of a term in N-Triples syntax.
pub fn shorten(term: &str) -> String {
    let Some((head, iri)) = term.strip_suffix('>').and_then(|term| term.split_once('<')) else {
        return term.into();
    };
    let short = PREFIXES
        .iter()
        .filter(|(prefix, _)| *prefix != "owt" || iri.matches(':').count() == 2)
        .find_map(|(prefix, namespace)| Some(format!("{head}{prefix}:{}", iri.strip_prefix(namespace)?)));
    short.unwrap_or_else(|| term.into())
}

/// A value without a zone is a mistake only of form, which the oracle does not judge.
pub fn options() -> Options {
    Options::new().allow(Code::MissingTimezone)
}

#[derive(Clone, Debug, Default)]
pub struct Document(pub Vec<Triple>);

impl Document {
    /// Reads lines such as `:a time:before :b .`
    pub fn parse(text: &str) -> Self {
        let parse = |line: &str| {
            let parts: Vec<_> = line.trim().strip_suffix(" .")?.splitn(3, ' ').collect();
            Some(triple(parts[0], parts[1], parts[2]))
        };
        Self(text.lines().filter_map(parse).collect())
    }

    pub fn add(&mut self, subject: &str, predicate: &str, object: &str) {
        self.0.push(triple(subject, predicate, object));
    }

    /// The graph without any copy of these triples.
    pub fn without(&self, triples: &[Triple]) -> Self {
        Self(self.0.iter().filter(|triple| !triples.contains(triple)).cloned().collect())
    }

    /// The prefixes take the first line.
    pub fn turtle(&self) -> String {
        let mut text = PREFIXES.map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .")).join(" ") + "\n";
        text.extend(self.0.iter().map(|triple| triple.join(" ") + " .\n"));
        text
    }

    pub fn load(&self) -> Graph {
        Loader::new().text("graph.ttl", &self.turtle()).load().expect("the graph loads")
    }

    pub fn check(&self) -> Report {
        self.load().check(&options()).expect("the check runs")
    }

    /// The lines that are cited, each of which must hold the triple it is cited for.
    pub fn cited(&self, evidence: &[Evidence]) -> Result<Self, String> {
        let mut lines = Self::default();
        for cited in evidence {
            let written = cited.line().and_then(|line| self.0.get((line as usize).checked_sub(2)?));
            let terms = cited.triple().each_ref().map(|term| shorten(&term.to_string()));
            let is_right = |written: &&Triple| {
                let is_of_list =
                    terms[0].starts_with("_:") || terms[0] == written[0] && terms[2].starts_with("_:");
                cited.file() == "graph.ttl"
                    && (**written == terms || written[2].starts_with('(') && is_of_list)
            };
            let written =
                written.filter(is_right).ok_or(format!("{cited} is not on line {:?}", cited.line()))?;
            if !lines.0.contains(written) {
                lines.0.push(written.clone());
            }
        }
        Ok(lines)
    }
}

impl std::fmt::Display for Document {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{{{}}}", self.0.iter().map(|triple| triple.join(" ")).collect::<Vec<_>>().join(" . "))
    }
}
