//! Turns files into a stream of triples, and finds a triple's source line again on request.
//!
//! Bytes flow from [`source`], which undoes compression, encodings and line ends, to the parser that
//! [`syntax`] picks: [`turtle`], [`jsonld`], [`rdfxml`] or [`table`]. [`chunks`] spreads that work over
//! threads. No position is tracked on the way: [`Source::locate`] reads the file again, and only when
//! there is something to show.

mod batch;
mod blank;
mod chunks;
mod guard;
mod jsonld;
pub(crate) mod locate;
pub(crate) mod naming;
mod node;
mod quads;
mod rdfxml;
mod source;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod triple;
mod turtle;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use self::batch::Batch;
pub(crate) use self::blank::{ALIAS, QUOTED, is_made_up};
pub(crate) use self::chunks::Taker;
pub(crate) use self::locate::excerpt::{Excerpt, TableCell};
pub(crate) use self::source::Source;
pub use self::source::files::input_files;
pub(crate) use self::source::files::{FileFilter, Listing, UnreadableFile};
pub(crate) use self::source::text::encoding_of;
pub use self::syntax::Syntax;
pub use self::table::TableOptions;
pub(crate) use self::table::details::{
    CHECKS, Check, ColumnFault, ComparedRow, Doubt, HAS_ROW, Quote, ROW_FAULT, RowComparison, RowDetails,
    RowFault, UNREAD,
};
pub(crate) use self::table::name_iri;
pub(crate) use self::table::workbook::Cell;
pub(crate) use self::table::{Run as TableRun, Settings as TableSettings};
pub(crate) use self::triple::{RawTerm, RawTriple};

use self::locate::excerpt;
use self::locate::outline::{Outline, Record};
use self::source::text::Text;
use self::source::{code_page, unpack};
use self::triple::Sink;
use self::turtle::{rio, scan};
use crate::base::error::{Error, ErrorKind, printable};
use crate::base::sorting::Sorting;

/// Files up to this size are parsed whole, many side by side.
const SMALL_BYTES: u64 = 1 << 20;

/// Prefixes, each with its namespace.
type Prefixes = Vec<(String, String)>;

/// How to read a [`Source`].
#[derive(Clone, Default)]
pub(crate) struct ReadOptions {
    /// The syntax, if it is not to be told from the content.
    pub(crate) syntax: Option<Syntax>,
    /// The local file that stands for each remote JSON-LD context.
    pub(crate) contexts: Vec<(String, PathBuf)>,
    /// Notes on the files that folders hold and that are not read.
    pub(crate) skipped: Vec<String>,
    /// Those of them that look like RDF.
    pub(crate) unreadable: Vec<UnreadableFile>,
    /// Called now and then with the number of raw bytes newly read.
    pub(crate) progress: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

/// What a parse learnt besides the triples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parsed {
    pub(crate) syntax: Syntax,
    /// The file's prefixes and their namespaces, sorted.
    pub(crate) prefixes: Prefixes,
    /// Triples as the user counts them: rows, for a table.
    pub(crate) triples: u64,
    /// Sentences on how a table was read.
    pub(crate) notes: Vec<String>,
    /// Only a table has any. Copies of a store share them.
    pub(crate) rows: Arc<RowDetails>,
}

impl Parsed {
    fn new(syntax: Syntax, prefixes: Prefixes, triples: u64) -> Self {
        Self { syntax, prefixes, triples, notes: Vec::new(), rows: Arc::default() }
    }
}

impl Source {
    /// Streams every triple to `sink`, with the same labels and places on every call.
    pub(crate) fn parse(&self, options: &ReadOptions, sink: Sink<'_>) -> Result<Parsed, Error> {
        let mut parsed = self
            .with_progress(options.progress.clone())
            .dispatch(options, sink)
            .map_err(|error| error.in_file(self.name()))?;
        parsed.prefixes.order();
        parsed.prefixes.dedup();
        Ok(parsed)
    }

    /// The same on as many threads as it may use. Triples that `taker` ignores may be left out.
    pub(crate) fn parse_into(&self, options: &ReadOptions, taker: &mut impl Taker) -> Result<Parsed, Error> {
        let (source, mut given) = (self.with_progress(options.progress.clone()), 0);
        if self.quads().is_none()
            && let Ok((head, syntax)) = self.head_and_syntax(options)
        {
            match chunks::parse(&source, (syntax, options.syntax.is_some()), &head, taker)? {
                chunks::Reached::End(parsed) => return Ok(parsed),
                chunks::Reached::Place(place) => given = place,
            }
        }
        chunks::alongside::parse(&source, &ReadOptions { progress: None, ..options.clone() }, given, taker)
    }

    /// All the triples of a small file, so that many such can be parsed side by side.
    /// There are none if the file is larger or has a fault; [`Self::parse_into`] then reads it.
    pub(crate) fn parse_if_small(&self, options: &ReadOptions) -> Option<(Batch, Parsed)> {
        if self.length()? > SMALL_BYTES || self.is_packed() {
            return None;
        }
        let mut batch = Batch::default();
        let parsed = self.parse(options, &mut |triple| batch.add_if_room(triple)).ok()?;
        Some((batch, parsed))
    }

    /// The start of the text, and the syntax that is given or that it shows.
    fn head_and_syntax(&self, options: &ReadOptions) -> Result<(String, Syntax), Error> {
        let head = Text::head(self)?;
        let given = if self.sheet().is_some() { Some(Syntax::Table) } else { options.syntax };
        let syntax = given.map_or_else(|| syntax::detect(self, &head), Ok)?;
        Ok((head, syntax))
    }

    /// Whether the source will be read as a table. What is wrong with it shows when it is parsed.
    pub(crate) fn is_table(&self, options: &ReadOptions) -> bool {
        self.quads().is_none() && matches!(self.head_and_syntax(options), Ok((_, Syntax::Table)))
    }

    fn dispatch(&self, options: &ReadOptions, sink: Sink<'_>) -> Result<Parsed, Error> {
        if let Some(quads) = self.quads() {
            return quads::pass_all(quads, sink);
        }
        let (head, syntax) = self.head_and_syntax(options)?;
        let result = match syntax {
            Syntax::RdfXml => rdfxml::parse(self, sink),
            Syntax::JsonLd => jsonld::parse(self, &options.contexts, sink),
            Syntax::Table => table::parse(self, sink),
            Syntax::Turtle | Syntax::NTriples | Syntax::TriG | Syntax::NQuads => {
                rio::parse(self, options.syntax, sink)
            }
        };
        result.map_err(|error| {
            if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::NoDates) && syntax::is_binary(&head) {
                let cause = "this is binary data, not RDF or a table in a known text encoding";
                Error::new(ErrorKind::Syntax, cause).at_line(error.line().unwrap_or(1))
            } else {
                error
            }
        })
    }

    /// A sentence on the code page, if one had to be guessed.
    pub(crate) fn code_page_note(&self) -> Option<String> {
        code_page::note(self)
    }

    /// A sentence on the text that a parse passed over, if any. This reads RDF/XML again.
    pub(crate) fn stray_text_note(&self, syntax: Syntax) -> Option<String> {
        if syntax != Syntax::RdfXml {
            return None;
        }
        let (line, count) = rdfxml::stray_text(self)?;
        let more = if count > 1 { format!(" (and {} more)", count - 1) } else { String::new() };
        Some(format!(
            "{}:{line}: stray text, where RDF/XML allows none, is passed over{more}",
            printable(self.name())
        ))
    }

    /// Whether the bytes are compressed.
    pub(crate) fn is_packed(&self) -> bool {
        matches!(unpack::packing(self), Ok(Some(_)))
    }

    /// The whole text as parsers see it: UTF-8, with `\n` line ends and no byte-order mark.
    pub(crate) fn text(&self) -> Result<String, Error> {
        Ok(std::io::read_to_string(Text::open(self)?)?)
    }

    /// The tokens of the triples at `places`, which are sorted, in a file of the Turtle family.
    pub(crate) fn outline(&self, syntax: Syntax, places: &[u32]) -> Result<Outline, Error> {
        turtle::parser::outline(self, syntax, places)
    }

    /// The cells of a table's rows at `places`, which are sorted and distinct.
    pub(crate) fn records(&self, places: &[u32]) -> Result<Vec<Record>, Error> {
        table::records(self, places)
    }

    /// The source line of each of `places`, which are sorted and distinct.
    ///
    /// There is none if the file can no longer be read.
    pub(crate) fn locate(
        &self,
        syntax: Syntax,
        options: &ReadOptions,
        places: &[u32],
    ) -> Vec<Option<Excerpt>> {
        let marks = match syntax {
            _ if places.is_empty() => Ok(Vec::new()),
            Syntax::JsonLd => jsonld::marks(self, &options.contexts, places),
            Syntax::RdfXml => rdfxml::marks(self, places),
            Syntax::Table => table::marks(self, places),
            Syntax::Turtle | Syntax::NTriples | Syntax::TriG | Syntax::NQuads => scan::marks(self, places),
        };
        let cut = |marks: Vec<_>| {
            let mut excerpts = excerpt::cut(self, &marks)?;
            if syntax == Syntax::Table && !marks.is_empty() {
                table::workbook::name_cells(self, &marks, &mut excerpts)?;
            }
            Ok(excerpts)
        };
        let mut excerpts = marks.and_then(cut).unwrap_or_default();
        excerpts.resize(places.len(), None);
        excerpts
    }
}
