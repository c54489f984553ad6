//! RDF/XML. [`xml`] makes it plain enough for `oxrdfxml`, which parses it.

mod xml;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use oxrdf::GraphNameRef;
use oxrdfxml::{RdfXmlParser, ReaderRdfXmlParser};

use self::xml::markers::Unmarker;
use self::xml::{Progress, Rewriter};
use super::guard::syntax_error;
use super::locate::excerpt::Mark;
use super::locate::fault::Fault;
use super::quads::Relay;
use super::source::cursor::Cursor;
use super::triple::Sink;
use super::{Parsed, Source, Syntax};
use crate::base::error::{Error, ErrorKind};

pub(super) fn parse(source: &Source, sink: Sink<'_>) -> Result<Parsed, Error> {
    let progress = Rc::default();
    let mut parser = open(source, &progress)?;
    let mut relay = Relay::default();
    let mut unmarker = Unmarker::new(sink);
    let mut prefixes = Vec::new();
    let at_tag = |error| {
        let Progress { fault, tag, .. } = progress.take();
        fault.unwrap_or(Fault::at(tag.start, error)).locate(source)
    };
    while let Some(result) = parser.next() {
        let triple = result.map_err(|error| at_tag(syntax_error(&error.to_string())))?;
        // Namespaces go out of scope with the root element, so they cannot wait for the end.
        if relay.count() == 0 {
            prefixes.extend(parser.prefixes().map(|(name, iri)| (name.into(), iri.into())));
        }
        relay
            .pass(triple.as_ref().in_graph(GraphNameRef::DefaultGraph), &mut |triple| unmarker.take(triple))
            .map_err(|error| if error.kind() == ErrorKind::Syntax { at_tag(error) } else { error })?;
    }
    Ok(Parsed::new(Syntax::RdfXml, prefixes, unmarker.count))
}

/// The line of the first stray text, and how many there are.
pub(super) fn stray_text(source: &Source) -> Option<(u64, u64)> {
    let progress = Rc::<RefCell<Progress>>::default();
    io::copy(&mut Rewriter::new(Cursor::open(source).ok()?, progress.clone()), &mut io::sink()).ok()?;
    progress.take().stray_text
}

/// Marks the line of the tag that completes each triple.
pub(super) fn marks(source: &Source, places: &[u32]) -> Result<Vec<Mark>, Error> {
    let progress = Rc::default();
    let mut parser = open(source, &progress)?;
    let mut marks = Vec::new();
    for place in 0..=places.last().copied().unwrap_or_default() {
        let Some(Ok(_)) = parser.next() else { break };
        if places.get(marks.len()) == Some(&place) {
            marks.push(Mark::Line(progress.borrow().tag.end.saturating_sub(1)));
        }
    }
    Ok(marks)
}

fn open(source: &Source, progress: &Rc<RefCell<Progress>>) -> Result<ReaderRdfXmlParser<Rewriter>, Error> {
    let parser = RdfXmlParser::new()
        .lenient()
        .with_base_iri(source.base_iri())
        .map_err(|error| syntax_error(&error.to_string()))?;
    Ok(parser.for_reader(Rewriter::new(Cursor::open(source)?, progress.clone())))
}
