//! Turns changes of triples into edits of the files that state them.
//!
//! The readers say where the tokens stand. [`turtle`] and [`table`] plan edits of the decoded text,
//! [`encoding`] carries them over to the file's own bytes, and [`proof`] reads the result again.

pub(crate) mod diff;
mod encoding;
mod gaps;
mod proof;
pub(crate) mod replace;
mod spelling;
mod table;
#[cfg(test)]
mod tests;
mod turtle;

use std::fmt;

use rustc_hash::FxHashMap;

use self::encoding::Encoded;
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::read::locate::outline::{ByteRange, Record};
use crate::read::{Source, Syntax};
use crate::store::{Store, TripleId};

/// What becomes of one triple in one file.
#[derive(Clone, Debug)]
pub(crate) struct Rewrite {
    pub source: Source,
    pub syntax: Syntax,
    /// Whether the file is data, and no mapping.
    pub is_data: bool,
    pub place: u32,
    /// Blank nodes have the labels of their file.
    pub old: [Term; 3],
    pub new: Option<[Term; 3]>,
}

impl Rewrite {
    pub(crate) fn new(store: &Store, triple: TripleId, replacement: Option<[Term; 3]>) -> Self {
        let file = &store.files[store.file_of(triple)];
        let within_file = |term| match term {
            Term::Blank(label) => Term::Blank(label.split_once('-').unwrap_or_default().1.into()),
            term => term,
        };
        Self {
            source: file.input.source.clone(),
            syntax: file.parsed.syntax,
            is_data: file.input.is_data(),
            place: store.place(triple),
            old: store.terms_of(triple).map(within_file),
            new: replacement.map(|terms| terms.map(within_file)),
        }
    }

    /// Why no triple of its file is edited, if none is.
    pub(crate) fn obstacle_of_file(&self) -> Option<Obstacle> {
        match self.syntax {
            _ if !self.is_data => Some(Obstacle::Mapping),
            _ if self.source.sheet().is_some() => Some(Obstacle::Workbook),
            _ if self.source.is_packed() => Some(Obstacle::Packed),
            Syntax::RdfXml | Syntax::JsonLd => Some(Obstacle::OtherSyntax),
            _ => None,
        }
    }

    pub(crate) fn is_in_read_only_file(&self) -> bool {
        self.source.path().is_some_and(replace::is_read_only)
    }
}

/// Why a repair is not made in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Unsafe,
    OtherSyntax,
    Packed,
    Workbook,
    Mapping,
    Stream,
    ReadOnly,
    NotFound,
    Annotated,
    Nested,
    BlankNode,
    Encoding,
    OtherTriples,
    NewContradiction,
    Undecided,
    TooManyRounds,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Unsafe => "the data does not prove this repair; --unsafe makes it",
            Self::OtherSyntax => "only Turtle, TriG, N-Triples, N-Quads, CSV and TSV are edited",
            Self::Packed => "a compressed file is not edited",
            Self::Workbook => "a workbook is not edited; make this change in it yourself",
            Self::Mapping => "a mapping is not edited",
            Self::Stream => "the input is no file that could be replaced",
            Self::ReadOnly => "a read-only file is not edited",
            Self::NotFound => "the triple has no tokens of its own in the file",
            Self::Annotated => "an annotation would change with the triple",
            Self::Nested => "other triples are written inside this one",
            Self::BlankNode => "the repair needs a name for a blank node",
            Self::Encoding => "the file's encoding cannot hold the new text",
            Self::OtherTriples => "the edit would change other triples too",
            Self::NewContradiction => "the edit would bring a new contradiction",
            Self::Undecided => "the result could not be decided; raise --budget",
            Self::TooManyRounds => "the limit on rounds of repairs was reached; run it again",
        })
    }
}

/// Text to put in the place of a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit<T = String> {
    pub span: ByteRange,
    pub new: T,
}

/// `old` with the edits, which are sorted and apart.
fn spliced<T: AsRef<[u8]>>(old: &[u8], edits: &[Edit<T>]) -> Vec<u8> {
    let (mut new, mut done) = (Vec::with_capacity(old.len()), 0);
    for edit in edits {
        new.extend_from_slice(&old[done..edit.span.start]);
        new.extend_from_slice(edit.new.as_ref());
        done = edit.span.end;
    }
    new.extend_from_slice(&old[done..]);
    new
}

/// A file, read once for any number of plans.
pub(crate) struct Document {
    /// A copy in memory, so that all passes see the same.
    source: Source,
    syntax: Syntax,
    pub encoded: Encoded,
    layout: Structure,
}

enum Structure {
    Turtle(turtle::Tokens),
    Table(Vec<Record>),
}

/// A file after some edits.
pub(crate) struct Edited {
    pub source: Source,
    pub in_text: Vec<Edit>,
    pub in_bytes: Vec<Edit<Vec<u8>>>,
}

/// The files that some rewrites are in, by the identity of their source.
pub(crate) struct Documents(FxHashMap<usize, Result<Document, Obstacle>>);

impl Documents {
    pub(crate) fn open<'a>(rewrites: impl IntoIterator<Item = &'a Rewrite>) -> Self {
        let open = |file: Vec<&Rewrite>| (file[0].source.identity(), Document::open(&file));
        Self(by_file(rewrites).into_iter().map(open).collect())
    }

    /// The file of a rewrite that was given to [`Self::open`].
    pub(crate) fn of(&self, rewrite: &Rewrite) -> Result<&Document, Obstacle> {
        self.0[&rewrite.source.identity()].as_ref().map_err(|&obstacle| obstacle)
    }
}

/// The rewrites of each file, in the order in which the files first appear.
pub(crate) fn by_file<'a>(rewrites: impl IntoIterator<Item = &'a Rewrite>) -> Vec<Vec<&'a Rewrite>> {
    let (mut files, mut index) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for rewrite in rewrites {
        let at = *index.entry(rewrite.source.identity()).or_insert(files.len());
        files.resize_with(index.len(), Vec::new);
        files[at].push(rewrite);
    }
    files
}

impl Document {
    fn open(rewrites: &[&Rewrite]) -> Result<Self, Obstacle> {
        if let Some(obstacle) = rewrites[0].obstacle_of_file() {
            return Err(obstacle);
        }
        let Rewrite { source, syntax, .. } = rewrites[0];
        let mut places: Vec<_> = rewrites.iter().map(|rewrite| rewrite.place).collect();
        places.order();
        places.dedup();
        let read = || {
            let bytes = source.bytes()?;
            let source = source.with_bytes(bytes.clone());
            let layout = match syntax {
                Syntax::Table => Structure::Table(source.records(&places)?),
                _ => Structure::Turtle(turtle::Tokens::new(source.outline(*syntax, &places)?, *syntax)),
            };
            Encoded::new(bytes, &source).map(|encoded| Self { source, syntax: *syntax, encoded, layout })
        };
        // It was read before, so it has changed since.
        read().map_err(|_| Obstacle::NotFound)
    }

    /// The edits of the text that make the rewrites, sorted and apart. No triple may have two.
    pub(crate) fn plan(&self, rewrites: &[&Rewrite]) -> Result<Vec<Edit>, Obstacle> {
        let text = &self.encoded.text;
        let mut edits = match &self.layout {
            Structure::Turtle(layout) => layout.plan(text, rewrites)?,
            Structure::Table(records) => table::plan(text, records, rewrites)?,
        };
        edits.retain(|edit| text[edit.span.clone()] != edit.new);
        edits.order_by_key(|edit| (edit.span.start, edit.span.end));
        edits.dedup();
        let are_apart = edits.is_sorted_by(|a, b| a.span.end <= b.span.start);
        if are_apart { Ok(edits) } else { Err(Obstacle::OtherTriples) }
    }

    /// The file with the rewrites, once it is seen to parse to just the triples that it should.
    pub(crate) fn edit(&self, rewrites: &[&Rewrite]) -> Result<Edited, Obstacle> {
        let in_text = self.plan(rewrites)?;
        let in_bytes = self.encoded.carry_over(&in_text).ok_or(Obstacle::Encoding)?;
        let source = self.source.with_bytes(spliced(&self.encoded.bytes, &in_bytes));
        if !source.text().is_ok_and(|text| text.as_bytes() == spliced(self.encoded.text.as_bytes(), &in_text))
        {
            return Err(Obstacle::Encoding);
        }
        if !proof::holds(&self.source, &source, self.syntax, rewrites) {
            return Err(Obstacle::OtherTriples);
        }
        Ok(Edited { source, in_text, in_bytes })
    }
}
