//! The Turtle family, and the only module that uses rio.
//!
//! rio is no longer maintained, but it parses over twice as fast as its successor `oxttl`, and
//! parsing is most of a run. What it refuses goes to [`parser`], which like [`scan`] follows the order
//! in which rio gives triples.

use std::borrow::Cow;
use std::io::{BufReader, Read};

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
use crate::read::{Parsed, Prefixes, Source, Syntax, blank};

/// rio recurses on annotations without counting them, so the stack itself is watched.
const MAX_STACK_BYTES: usize = 1 << 20;

/// Parses with one of two grammars: N-Quads includes N-Triples, and TriG includes Turtle.
///
/// No look at the start of a file tells which it needs. So N-Quads is tried first, which on most
/// Turtle fails at the first statement, and TriG takes over after the triples already given.
pub(in crate::read) fn parse(
    source: &Source,
    forced: Option<Syntax>,
    sink: Sink<'_>,
) -> Result<Parsed, Error> {
    let mut pass = Pass::new(source, sink);
    let mut result = Err(Stop::Refused(None));
    if !matches!(forced, Some(Syntax::Turtle | Syntax::TriG)) {
        result = pass.parse_file();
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
        result = pass.parse_file();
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
pub(in crate::read) fn parse_lines(source: &Source, text: &str, sink: Sink<'_>) -> Result<bool, Error> {
    match Pass::new(source, sink).parse_text(&mut text.as_bytes(), "", None) {
        Err(Stop::Failed(error)) => Err(error),
        result => Ok(result.is_ok()),
    }
}

/// The same for some statements of TriG, which are `parts` end to end. Gives the prefixes at their end.
pub(in crate::read) fn parse_statements(
    source: &Source,
    parts: [&[u8]; 3],
    base: &str,
    sink: Sink<'_>,
) -> Option<Prefixes> {
    let mut text = parts[0].chain(parts[1]).chain(parts[2]);
    Pass { line_based: false, ..Pass::new(source, sink) }.parse_text(&mut text, base, None).ok()
}

/// The narrowest syntax of a file that has been read.
pub(in crate::read) fn syntax(is_line_based: bool, has_graph: bool) -> Syntax {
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
struct Pass<'a> {
    source: &'a Source,
    sink: Sink<'a>,
    /// Whether the file has RDF 1.2 syntax, once a quoted triple has raised the question.
    is_rdf12: Option<bool>,
    line_based: bool,
    /// How many triples an earlier pass gave to the sink.
    given: u32,
    count: u32,
    saw_graph: bool,
    stack_start: usize,
}

impl<'a> Pass<'a> {
    fn new(source: &'a Source, sink: Sink<'a>) -> Self {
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

    fn parse_file(&mut self) -> Result<Parsed, Stop> {
        let source = self.source;
        let shared = Shared::default();
        let mut feed = Feed { text: Text::open(source).map_err(Stop::Failed)?, shared: &shared };
        let result = self.parse_text(&mut feed, source.base_iri(), Some(&shared));
        if let Some(failure) = shared.failure.take() {
            return Err(Stop::Failed(match result {
                Err(Stop::Refused(Some(line))) => failure.at_line(line),
                _ => failure,
            }));
        }
        let syntax = syntax(self.line_based && self.count > 0, self.saw_graph);
        Ok(Parsed::new(syntax, result?, self.count.into()))
    }

    /// Gives the prefixes at the end of `text`. `whole_file` is what its [`Feed`] shares; a part has none.
    ///
    /// rio is compiled anew for each type of reader and of callback, so all text comes through here.
    #[inline(never)]
    fn parse_text(
        &mut self,
        text: &mut dyn Read,
        base: &str,
        whole_file: Option<&Shared>,
    ) -> Result<Prefixes, Stop> {
        // rio asks for `BufRead` but only calls `read`, which bypasses an empty buffer.
        let text = BufReader::with_capacity(0, text);
        if self.line_based {
            self.take_all(&mut NQuadsParser::new(text), whole_file)?;
            return Ok(Prefixes::new());
        }
        let mut parser = TriGParser::new(text, Iri::parse(base.to_owned()).ok());
        self.take_all(&mut parser, whole_file)?;
        Ok(parser.prefixes().clone().into_iter().collect())
    }

    fn take_all(
        &mut self,
        parser: &mut impl QuadsParser<Error = TurtleError>,
        whole_file: Option<&Shared>,
    ) -> Result<(), Stop> {
        let note_progress = || {
            if let Some(shared) = whole_file {
                shared.bytes_since_triple.set(0);
            }
        };
        while !parser.is_end() {
            note_progress();
            parser.parse_step(&mut |quad| {
                note_progress();
                if quotes_triple(&quad) {
                    // What a quoted triple means depends on the whole file.
                    if whole_file.is_none() {
                        return Err(Stop::Refused(None));
                    }
                    self.refuse_rdf12()?;
                }
                self.take(quad).map_err(Stop::Failed)
            })?;
        }
        Ok(())
    }

    /// A quoted triple means something else in RDF 1.2, even if the new syntax comes later.
    #[inline(never)]
    fn refuse_rdf12(&mut self) -> Result<(), Stop> {
        if self.is_rdf12.is_none() {
            self.is_rdf12 = Some(scan::uses_rdf12(self.source).map_err(Stop::Failed)?);
        }
        if self.is_rdf12 == Some(true) { Err(Stop::Refused(None)) } else { Ok(()) }
    }

    // rio has many places that give a triple.
    #[inline(never)]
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
