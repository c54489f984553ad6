//! The Turtle family, and the only module that uses rio.
//!
//! rio is no longer maintained, but it parses over twice as fast as its successor `oxttl`, and
//! parsing is most of a run. Replacing it means rewriting this file, and keeping
//! [`scan`](super::scan) in step with the order in which the new parser gives triples.

use std::borrow::Cow;
use std::io::BufReader;
use std::rc::Rc;

use oxiri::Iri;
use oxrdf::vocab::{rdf, xsd};
use rio_api::model::{GraphName, Literal, Quad, Term, Triple};
use rio_api::parser::{ParseError, QuadsParser};
use rio_turtle::{NQuadsParser, TriGParser, TurtleError};

use super::feed::{Feed, Shared};
use super::guard::{syntax_error, too_deep};
use super::text::Text;
use super::triple::{RawTerm, RawTriple, Sink, next_place};
use super::{Parsed, Source, Syntax, blank};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_NESTING;

/// rio recurses on annotations without counting them, so the stack itself is watched.
const MAX_STACK_BYTES: usize = 1 << 20;

/// Parses with one of two grammars: N-Quads includes N-Triples, and TriG includes Turtle.
///
/// No look at the start of a file tells which it needs. So N-Quads is tried first, which on most
/// Turtle fails at the first statement, and TriG takes over after the triples already given.
pub(super) fn parse(source: &Source, forced: Option<Syntax>, sink: &mut impl Sink) -> Result<Parsed, Error> {
    let mut lines = Pass::new(sink, true, 0);
    if !matches!(forced, Some(Syntax::Turtle | Syntax::TriG)) {
        match lines.run(source, NQuadsParser::new, |_| Vec::new()) {
            Err(Stop::Syntax(_)) if forced.is_none() && !lines.saw_graph => {}
            result => return result.map_err(Stop::into_error),
        }
    }
    let given = lines.count;
    let base = Iri::parse(source.base_iri().to_owned()).ok();
    Pass::new(sink, false, given)
        .run(
            source,
            |feed| TriGParser::new(feed, base),
            |parser| parser.prefixes().clone().into_iter().collect(),
        )
        .map_err(Stop::into_error)
}

/// Why a pass ended early.
enum Stop {
    /// Another grammar may do better.
    Syntax(Error),
    Other(Error),
}

impl Stop {
    fn into_error(self) -> Error {
        match self {
            Self::Syntax(error) | Self::Other(error) => error,
        }
    }
}

impl From<TurtleError> for Stop {
    #[cold]
    fn from(error: TurtleError) -> Self {
        let line = error.textual_position().map_or(1, |it| it.line_number().max(1));
        match Complaint::of(&error) {
            Complaint::TooDeep => Self::Other(too_deep().at_line(line)),
            Complaint::Syntax(cause) => Self::Syntax(syntax_error(&cause).at_line(line)),
        }
    }
}

/// What an error of rio's says. rio keeps the kind private, so this alone reads the message.
#[derive(Debug, PartialEq)]
enum Complaint {
    TooDeep,
    /// The cause, without its position.
    Syntax(String),
}

impl Complaint {
    fn of(error: &TurtleError) -> Self {
        let message = error.to_string();
        if message.starts_with("The parser encountered more than") {
            return Self::TooDeep;
        }
        Self::Syntax(message.rsplit_once(" on line ").map_or(&*message, |it| it.0).into())
    }
}

/// One run of one grammar over the file.
struct Pass<'a, S> {
    sink: &'a mut S,
    line_based: bool,
    /// How many triples an earlier pass gave to the sink.
    given: u32,
    count: u32,
    saw_graph: bool,
    stack_start: usize,
}

impl<'a, S: Sink> Pass<'a, S> {
    fn new(sink: &'a mut S, line_based: bool, given: u32) -> Self {
        Self { sink, line_based, given, count: 0, saw_graph: false, stack_start: stack_address() }
    }

    fn run<P: QuadsParser<Error = TurtleError>>(
        &mut self,
        source: &Source,
        new_parser: impl FnOnce(BufReader<Feed>) -> P,
        prefixes: impl FnOnce(&P) -> Vec<(String, String)>,
    ) -> Result<Parsed, Stop> {
        let shared = Rc::new(Shared::default());
        let text = Text::open(source).map_err(Stop::Other)?;
        // rio asks for `BufRead` but only calls `read`, which bypasses an empty buffer.
        let mut parser = new_parser(BufReader::with_capacity(0, Feed { text, shared: shared.clone() }));
        let mut result = Ok(());
        while result.is_ok() && !parser.is_end() {
            shared.bytes_since_triple.set(0);
            result = parser.parse_step(&mut |quad| {
                shared.bytes_since_triple.set(0);
                self.take(quad).map_err(Stop::Other)
            });
        }
        if let Some(failure) = shared.failure.take() {
            let line = result.err().and_then(|stop| stop.into_error().line());
            return Err(Stop::Other(match line {
                Some(line) => failure.at_line(line),
                None => failure,
            }));
        }
        result?;
        let syntax = match (self.line_based && self.count > 0, self.saw_graph) {
            (true, false) => Syntax::NTriples,
            (true, true) => Syntax::NQuads,
            (false, false) => Syntax::Turtle,
            (false, true) => Syntax::TriG,
        };
        Ok(Parsed { syntax, prefixes: prefixes(&parser), triples: self.count.into() })
    }

    #[inline]
    fn take(&mut self, quad: Quad<'_>) -> Result<(), Error> {
        let place = next_place(&mut self.count)?;
        if place < self.given {
            return Ok(());
        }
        let graph_label;
        let graph = match quad.graph_name {
            None => None,
            Some(GraphName::NamedNode(node)) => Some(RawTerm::Iri(node.iri)),
            Some(GraphName::BlankNode(node)) => {
                graph_label = self.label(node.id);
                Some(RawTerm::Blank(&graph_label))
            }
        };
        self.saw_graph |= graph.is_some();
        let context = Context { graph, place, depth: 0 };
        let (mut subject_label, mut object_label) = (Cow::default(), Cow::default());
        let subject = self.term(quad.subject.into(), &mut subject_label, context)?;
        let object = self.term(quad.object, &mut object_label, context)?;
        (self.sink)(RawTriple { subject, predicate: quad.predicate.iri, object, graph, place })
    }

    /// Converts a term; `label` is room for a blank node's label.
    #[inline(always)]
    fn term<'t: 'l, 'l>(
        &mut self,
        term: Term<'t>,
        label: &'l mut Cow<'t, str>,
        context: Context<'_>,
    ) -> Result<RawTerm<'l>, Error> {
        Ok(match term {
            Term::NamedNode(node) => RawTerm::Iri(node.iri),
            Term::Literal(Literal::Simple { value: text }) => {
                RawTerm::Literal { text, datatype: xsd::STRING.as_str() }
            }
            Term::Literal(Literal::Typed { value: text, datatype }) => {
                RawTerm::Literal { text, datatype: datatype.iri }
            }
            Term::Literal(Literal::LanguageTaggedString { value: text, language }) => {
                RawTerm::Tagged { text, language }
            }
            Term::BlankNode(node) => {
                // rio's counter has eight digits, and wraps around to this.
                if node.id == "riog00000000" && !self.line_based {
                    let cause = "a file may hold at most 99,999,999 unlabelled blank nodes";
                    return Err(Error::new(ErrorKind::Limit, cause));
                }
                *label = self.label(node.id);
                RawTerm::Blank(label)
            }
            Term::Triple(triple) => {
                *label = Cow::Owned(self.reify(triple, context)?);
                RawTerm::Blank(label)
            }
        })
    }

    #[inline]
    fn label<'t>(&self, id: &'t str) -> Cow<'t, str> {
        blank::unlike_quoted(if self.line_based { blank::unlike_generated(id) } else { id.into() })
    }

    /// Gives the sink the three parts of a quoted triple, and returns its label.
    #[inline(never)]
    fn reify(&mut self, triple: &Triple<'_>, context: Context<'_>) -> Result<String, Error> {
        let Context { graph, place, depth } = context;
        if depth >= MAX_NESTING || stack_address().abs_diff(self.stack_start) > MAX_STACK_BYTES {
            return Err(too_deep());
        }
        let inner = Context { depth: depth + 1, ..context };
        let (mut subject_label, mut object_label) = (Cow::default(), Cow::default());
        let parts = [
            self.term(triple.subject.into(), &mut subject_label, inner)?,
            RawTerm::Iri(triple.predicate.iri),
            self.term(triple.object, &mut object_label, inner)?,
        ];
        let label = blank::quoted(parts);
        for (predicate, object) in [rdf::SUBJECT, rdf::PREDICATE, rdf::OBJECT].into_iter().zip(parts) {
            let (subject, predicate) = (RawTerm::Blank(&label), predicate.as_str());
            (self.sink)(RawTriple { subject, predicate, object, graph, place })?;
        }
        Ok(label)
    }
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Context<'a> {
    graph: Option<RawTerm<'a>>,
    place: u32,
    /// How many quoted triples enclose it.
    depth: usize,
}

fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rio_words_its_errors_as_we_read_them() {
        let complaint = |text: &str| {
            let result = TriGParser::new(text.as_bytes(), None).parse_all(&mut |_| Ok::<_, TurtleError>(()));
            Complaint::of(&result.unwrap_err())
        };
        assert_eq!(complaint(&"<< ".repeat(200)), Complaint::TooDeep);
        assert_eq!(complaint("y:a"), Complaint::Syntax("unknown prefix 'y'".into()));
    }
}
