//! Reads tables and the Turtle family in chunks, which threads parse side by side.
//!
//! Whatever is out of the ordinary, an error included, ends this. The file is then parsed whole,
//! and gives the triples that are still missing, so results and messages are always those of a whole parse.

pub(super) mod alongside;
mod lines;
mod rows;
mod shape;
mod statements;
#[cfg(test)]
mod tests;

use std::io::Read;

use super::source::text::Text;
use super::triple::{RawTerm, RawTriple};
use super::turtle::rio;
use super::{Batch, Parsed, Source, Syntax};
use crate::base::error::Error;
use crate::base::limits::MAX_TRIPLES;

const CHUNK_BYTES: usize = if cfg!(test) { 1 << 7 } else { 1 << 18 };
/// Text that cannot be cut within this length is parsed whole.
const LONGEST_CHUNK: usize = 16 * CHUNK_BYTES;

/// Whatever takes a file's triples in order, and has no use for some.
pub(crate) trait Taker {
    fn take(&mut self, triple: RawTriple<'_>) -> Result<(), Error>;

    fn take_batch(&mut self, batch: &Batch) -> Result<(), Error> {
        batch.triples().iter().try_for_each(|&triple| self.take(batch.triple(triple)))
    }

    /// Whether a triple with this object must be taken whatever its predicate.
    fn is_notable(object: RawTerm<'_>) -> bool;

    /// Whether taking a triple with this predicate would change nothing, unless its object is notable.
    fn ignores(&self, predicate: &str) -> bool;

    /// What is ignored stays so until this changes.
    fn revision(&self) -> usize;
}

/// How far the chunks got.
pub(super) enum Reached {
    End(Parsed),
    /// The place of the first triple that was not given.
    Place(u32),
}

/// What the chunks so far have given.
#[derive(Default)]
struct Progress {
    count: u32,
    has_graph: bool,
    is_at_end: bool,
}

/// Why no more chunks are taken.
enum Stop {
    Unusual,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl Progress {
    fn has_room_for(&self, triples: usize) -> Result<(), Stop> {
        if triples < (MAX_TRIPLES - self.count) as usize { Ok(()) } else { Err(Stop::Unusual) }
    }
}

/// `head` is the start of the text, and `syntax` what it is or seems to be.
pub(super) fn parse(
    source: &Source,
    (syntax, is_forced): (Syntax, bool),
    head: &str,
    taker: &mut impl Taker,
) -> Result<Reached, Error> {
    let mut progress = Progress::default();
    let parsed = |is_line_based, prefixes, progress: &Progress| {
        let syntax = rio::syntax(is_line_based, progress.has_graph);
        Parsed::new(syntax, prefixes, progress.count.into())
    };
    let outcome = match syntax {
        Syntax::RdfXml | Syntax::JsonLd => Err(Stop::Unusual),
        Syntax::Table => rows::parse(source, &mut progress, taker),
        _ if !(is_forced && matches!(syntax, Syntax::Turtle | Syntax::TriG))
            && lines::begin(source, head) =>
        {
            lines::parse(source, &mut progress, taker).map(|()| parsed(true, Vec::new(), &progress))
        }
        Syntax::NTriples | Syntax::NQuads => Err(Stop::Unusual),
        Syntax::Turtle | Syntax::TriG => {
            statements::parse(source, &mut progress, taker).map(|prefixes| parsed(false, prefixes, &progress))
        }
    };
    match outcome {
        Ok(parsed) if progress.is_at_end => Ok(Reached::End(parsed)),
        Err(Stop::Failed(error)) => Err(error),
        _ => Ok(Reached::Place(progress.count)),
    }
}

struct Chunk {
    text: Vec<u8>,
    is_last: bool,
}

/// The text in chunks. `cut` gives the length of the longest start of some text that may be one.
/// They end early if the text cannot be read or cut.
fn chunks(source: &Source, cut: fn(&[u8]) -> Option<usize>) -> impl Iterator<Item = Chunk> {
    let (mut reader, mut rest) = (Text::open(source).ok(), Vec::new());
    std::iter::from_fn(move || {
        let (mut open, mut text) = (reader.take()?, std::mem::take(&mut rest));
        while text.len() < LONGEST_CHUNK {
            text.reserve(CHUNK_BYTES);
            if open.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut text).ok()? < CHUNK_BYTES {
                return Some(Chunk { text, is_last: true });
            }
            if let Some(length) = cut(&text) {
                (reader, rest) = (Some(open), text.split_off(length));
                return Some(Chunk { text, is_last: false });
            }
        }
        None
    })
}

/// Calls `take` on the output of `work` for each chunk, in order, until that stops.
fn each_chunk<Item: Send, Output: Send>(
    chunks: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Output + Sync,
    mut take: impl FnMut(Output) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut outcome = Ok(());
    crate::base::threads::in_order(chunks, work, |output| {
        outcome = take(output);
        outcome.is_ok()
    });
    outcome
}
