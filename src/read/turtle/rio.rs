//! The Turtle family, and the only module that uses rio.
//!
//! rio is no longer maintained, but it parses over twice as fast as its successor `oxttl`, and
//! parsing is most of a run. What it refuses goes to [`parser`], which like [`scan`] follows the order
//! in which rio gives triples.

use std::borrow::Cow;
use std::io::{BufReader, Read};
use std::rc::Rc;

use oxiri::Iri;
use oxrdf::vocab::{rdf, xsd};
use rio_api::model::{GraphName, Literal, Quad, Subject, Term, Triple};
use rio_api::parser::{ParseError, QuadsParser};
use rio_turtle::{NQuadsParser, TriGParser, TurtleError};

use super::feed::{Feed, Shared};
use super::{parser, scan};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::MAX_NESTING;
use crate::read::guard::too_deep;
use crate::read::source::text::Text;
use crate::read::triple::{RawTerm, RawTriple, Sink, next_place};
use crate::read::{Parsed, Source, Syntax, blank};

/// rio recurses on annotations without counting them, so the stack itself is watched.
const MAX_STACK_BYTES: usize = 1 << 20;

/// Parses with one of two grammars: N-Quads includes N-Triples, and TriG includes Turtle.
///
/// No look at the start of a file tells which it needs. So N-Quads is tried first, which on most
/// Turtle fails at the first statement, and TriG takes over after the triples already given.
pub(crate) fn parse(source: &Source, forced: Option<Syntax>, sink: &mut impl Sink) -> Result<Parsed, Error> {
    let mut pass = Pass::new(source, sink);
    let mut result = Err(Stop::Refused(None));
    if !matches!(forced, Some(Syntax::Turtle | Syntax::TriG)) {
        result = pass.run(NQuadsParser::new, |_| Vec::new());
    }
    let may_be_trig = match result {
        _ if pass.saw_graph || matches!(forced, Some(Syntax::NTriples | Syntax::NQuads)) => false,
        // TriG would give the triple of a quad, in the wrong graph, before it stops.
        Err(Stop::Refused(Some(line))) => !scan::is_quad(source, line)?,
        Err(Stop::Refused(None)) => true,
        _ => false,
    };
    if may_be_trig {
        (pass.line_based, pass.given, pass.count) = (false, pass.count, 0);
        let base = Iri::parse(source.base_iri().to_owned()).ok();
        result = pass.run(
            |feed| TriGParser::new(feed, base),
            |parser| parser.prefixes().clone().into_iter().collect(),
        );
    }
    match result {
        Ok(parsed) => Ok(parsed),
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::Refused(_)) => {
            let given = pass.given.max(pass.count);
            parser::parse(source, forced, given, sink)
        }
    }
}

/// Parses some lines of N-Quads by themselves. Gives whether they were well formed and quoted no triple.
pub(crate) fn parse_lines(source: &Source, text: &str, sink: &mut impl Sink) -> Result<bool, Error> {
    match Pass::new(source, sink).run_on_part(&mut NQuadsParser::new(text.as_bytes())) {
        Err(Stop::Failed(error)) => Err(error),
        result => Ok(result.is_ok()),
    }
}

/// The same for some statements of TriG, which are `parts` end to end. Gives the prefixes at their end.
pub(crate) fn parse_statements(
    source: &Source,
    parts: [&[u8]; 3],
    base: &str,
    sink: &mut impl Sink,
) -> Option<Vec<(String, String)>> {
    let mut parser =
        TriGParser::new(parts[0].chain(parts[1]).chain(parts[2]), Iri::parse(base.to_owned()).ok());
    Pass { line_based: false, ..Pass::new(source, sink) }.run_on_part(&mut parser).ok()?;
    Some(parser.prefixes().clone().into_iter().collect())
}

/// The narrowest syntax of a file that has been read.
pub(crate) fn syntax(is_line_based: bool, has_graph: bool) -> Syntax {
    match (is_line_based, has_graph) {
        (true, false) => Syntax::NTriples,
        (true, true) => Syntax::NQuads,
        (false, false) => Syntax::Turtle,
        (false, true) => Syntax::TriG,
    }
}

/// Why a pass ended early.
enum Stop {
    /// Another parser may do better. It holds the line, if rio gave one.
    Refused(Option<u64>),
    Failed(Error),
}

impl From<TurtleError> for Stop {
    #[cold]
    fn from(error: TurtleError) -> Self {
        Self::Refused(error.textual_position().map(|it| it.line_number().max(1)))
    }
}

/// The runs of rio's grammars over a file.
struct Pass<'a, S> {
    source: &'a Source,
    sink: &'a mut S,
    /// Whether the file has RDF 1.2 syntax, once a quoted triple has raised the question.
    is_rdf12: Option<bool>,
    line_based: bool,
    /// How many triples an earlier pass gave to the sink.
    given: u32,
    count: u32,
    saw_graph: bool,
    stack_start: usize,
}

impl<'a, S: Sink> Pass<'a, S> {
    fn new(source: &'a Source, sink: &'a mut S) -> Self {
        let stack_start = stack_address();
        Self {
            source,
            sink,
            is_rdf12: None,
            line_based: true,
            given: 0,
            count: 0,
            saw_graph: false,
            stack_start,
        }
    }

    fn run<P: QuadsParser<Error = TurtleError>>(
        &mut self,
        new_parser: impl FnOnce(BufReader<Feed>) -> P,
        prefixes: impl FnOnce(&P) -> Vec<(String, String)>,
    ) -> Result<Parsed, Stop> {
        let shared = Rc::new(Shared::default());
        let text = Text::open(self.source).map_err(Stop::Failed)?;
        // rio asks for `BufRead` but only calls `read`, which bypasses an empty buffer.
        let mut parser = new_parser(BufReader::with_capacity(0, Feed { text, shared: shared.clone() }));
        let mut result = Ok(());
        while result.is_ok() && !parser.is_end() {
            shared.bytes_since_triple.set(0);
            result = parser.parse_step(&mut |quad| {
                shared.bytes_since_triple.set(0);
                if quotes_triple(&quad) {
                    self.refuse_rdf12()?;
                }
                self.take(quad).map_err(Stop::Failed)
            });
        }
        if let Some(failure) = shared.failure.take() {
            return Err(Stop::Failed(match result {
                Err(Stop::Refused(Some(line))) => failure.at_line(line),
                _ => failure,
            }));
        }
        result?;
        let syntax = syntax(self.line_based && self.count > 0, self.saw_graph);
        Ok(Parsed { syntax, prefixes: prefixes(&parser), triples: self.count.into(), notes: Vec::new() })
    }

    /// What a quoted triple means depends on the whole file.
    fn run_on_part(&mut self, parser: &mut impl QuadsParser<Error = TurtleError>) -> Result<(), Stop> {
        parser.parse_all(&mut |quad| {
            if quotes_triple(&quad) {
                Err(Stop::Refused(None))
            } else {
                self.take(quad).map_err(Stop::Failed)
            }
        })
    }

    /// A quoted triple means something else in RDF 1.2, even if the new syntax comes later.
    #[inline(never)]
    fn refuse_rdf12(&mut self) -> Result<(), Stop> {
        if self.is_rdf12.is_none() {
            self.is_rdf12 = Some(scan::uses_rdf12(self.source).map_err(Stop::Failed)?);
        }
        if self.is_rdf12 == Some(true) { Err(Stop::Refused(None)) } else { Ok(()) }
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

fn quotes_triple(quad: &Quad<'_>) -> bool {
    matches!(quad.subject, Subject::Triple(_)) || matches!(quad.object, Term::Triple(_))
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
