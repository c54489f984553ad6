//! RDF/XML.

use std::io::{self, Read};

use oxrdf::GraphNameRef;
use oxrdfxml::{RdfXmlParseError, RdfXmlParser, ReaderRdfXmlParser};

use super::cursor::Cursor;
use super::excerpt::Mark;
use super::guard::syntax_error;
use super::oxigraph::Relay;
use super::text::Text;
use super::triple::Sink;
use super::{Parsed, Source, Syntax, xml_limits};
use crate::error::Error;

pub(super) fn parse(source: &Source, sink: &mut impl Sink) -> Result<Parsed, Error> {
    xml_limits::check(&source.with_progress(None))?;
    let mut parser = open(source)?;
    let mut relay = Relay::default();
    let mut prefixes = Vec::new();
    while let Some(result) = parser.next() {
        let triple = match result {
            Ok(triple) => triple,
            Err(RdfXmlParseError::Io(error)) => return Err(error.into()),
            Err(RdfXmlParseError::Syntax(error)) => {
                let mut cursor = Cursor::open(source)?;
                cursor.skip_to(parser.buffer_position().saturating_sub(1));
                return Err(syntax_error(&error.to_string()).at_line(cursor.line()));
            }
        };
        // Namespaces go out of scope with the root element, so they cannot wait for the end.
        if relay.count() == 0 {
            prefixes.extend(parser.prefixes().map(|(name, iri)| (name.into(), iri.into())));
        }
        relay.pass(triple.as_ref().in_graph(GraphNameRef::DefaultGraph), sink)?;
    }
    Ok(Parsed { syntax: Syntax::RdfXml, prefixes, triples: relay.count() })
}

/// Marks the line of the tag that completes each triple.
pub(super) fn marks(source: &Source, places: &[u32]) -> Result<Vec<Mark>, Error> {
    let mut parser = open(source)?;
    let mut marks = Vec::new();
    for place in 0..=places.last().copied().unwrap_or_default() {
        let Some(Ok(_)) = parser.next() else { break };
        if places.get(marks.len()) == Some(&place) {
            marks.push(Mark::Line(parser.buffer_position().saturating_sub(1)));
        }
    }
    Ok(marks)
}

fn open(source: &Source) -> Result<ReaderRdfXmlParser<impl Read + use<>>, Error> {
    let mut text = Text::open(source)?;
    let mut start = Vec::new();
    text.by_ref().take(512).read_to_end(&mut start)?;
    // The text is UTF-8 by now, and the parser would refuse any other declared encoding.
    if start.trim_ascii_start().starts_with(b"<?xml")
        && let Some(end) = memchr::memmem::find(&start, b"?>")
    {
        start[..end + 2].fill(b' ');
    }
    let parser = RdfXmlParser::new()
        .lenient()
        .with_base_iri(source.base_iri())
        .map_err(|error| syntax_error(&error.to_string()))?;
    Ok(parser.for_reader(io::Cursor::new(start).chain(text)))
}
