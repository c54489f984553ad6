//! Turtle and TriG in chunks.
//!
//! A chunk is parsed on a guess: that it starts at a statement, with the prefixes and the base that
//! are known so far. The chunk before it proves the guess, by parsing to its end and changing
//! neither. Otherwise it is parsed again, joined to what was left over.

use std::fmt::Write;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Chunk, LONGEST_CHUNK, Progress, Stop, Taker, chunks, each_chunk};
use crate::base::sorting::Sorting;
use crate::read::batch::Batch;
use crate::read::triple::{RawTerm, RawTriple};
use crate::read::turtle::rio;
use crate::read::{Prefixes, Source, blank};

/// No unfinished statement can go on with this. Its triple shows the parser's count of blank nodes, and its base.
const PROBE: &str = "\n[] <urn:owltime:base> <> .\n";
/// Every chunk repeats them.
const MOST_PREFIXES: usize = 2000;
/// rio's counter has eight digits.
const MOST_UNLABELLED: usize = 99_999_999;

/// What the statements so far have declared.
#[derive(PartialEq, Eq)]
struct Declared {
    base: String,
    /// Sorted.
    prefixes: Prefixes,
}

struct Statements {
    triples: Batch,
    /// How many blank nodes they have without a label.
    unlabelled: usize,
    declared: Declared,
}

/// The length of the text up to the last line that most likely ends a statement.
fn cut(text: &[u8]) -> Option<usize> {
    let mut rest = text;
    loop {
        let end = memchr::memrchr(b'\n', rest)?;
        // A run of blank lines is passed once, not once for each of its lines.
        rest = rest[..end].trim_ascii_end();
        if matches!(rest, [.., b' ' | b'\n' | b'\t' | b'>' | b']' | b'"', b'.']) {
            return Some(end + 1);
        }
    }
}

fn read(source: &Source, text: &[u8], before: &Declared) -> Option<Statements> {
    // rio takes quadratic time over a run of dots, and a whole parse refuses that.
    if memchr::memmem::find(text, &[b'.'; 256]).is_some() || before.prefixes.len() > MOST_PREFIXES {
        return None;
    }
    let header: String =
        before.prefixes.iter().map(|(name, iri)| format!("@prefix {name}: <{iri}> .\n")).collect();
    let mut triples = Batch::for_text(text.len());
    let parts = [header.as_bytes(), text, PROBE.as_bytes()];
    let mut prefixes = rio::parse_statements(source, parts, &before.base, &mut |triple: RawTriple<'_>| {
        triples.add_if_room(triple)
    })?;
    prefixes.order();
    let RawTriple { subject: RawTerm::Blank(label), object: RawTerm::Iri(base), .. } = triples.pop()? else {
        return None;
    };
    let (unlabelled, base) = (blank::number_of(label)? - 1, base.to_owned());
    Some(Statements { triples, unlabelled, declared: Declared { base, prefixes } })
}

/// Gives the file's prefixes.
pub(super) fn parse(
    source: &Source,
    progress: &mut Progress,
    taker: &mut impl Taker,
) -> Result<Prefixes, Stop> {
    let mut chunks = chunks(source, cut).peekable();
    if crate::base::threads::count() == 1 || chunks.peek().is_none_or(|first| first.is_last) {
        return Err(Stop::Unusual);
    }
    let declared = Mutex::new(Arc::new(Declared { base: source.base_iri().into(), prefixes: Vec::new() }));
    let latest = || declared.lock().unwrap_or_else(PoisonError::into_inner);
    let guess = |chunk: Chunk| {
        let assumed = Arc::clone(&latest());
        (read(source, &chunk.text, &assumed), assumed, chunk)
    };
    let (mut left_over, mut unlabelled) = (Vec::new(), 0);
    each_chunk(chunks, guess, |(guessed, assumed, chunk)| {
        let actual = Arc::clone(&latest());
        let is_proved = left_over.is_empty() && assumed == actual;
        if !is_proved || guessed.is_none() {
            left_over.extend(chunk.text);
        }
        let Some(mut statements) = (if is_proved { guessed } else { read(source, &left_over, &actual) })
        else {
            return if left_over.len() < LONGEST_CHUNK { Ok(()) } else { Err(Stop::Unusual) };
        };
        left_over.clear();
        give(&mut statements, unlabelled, progress, taker)?;
        unlabelled += statements.unlabelled;
        *latest() = Arc::new(statements.declared);
        progress.is_at_end = chunk.is_last;
        Ok(())
    })?;
    Ok(latest().prefixes.clone())
}

/// `unlabelled` blank nodes came before these statements.
fn give(
    statements: &mut Statements,
    unlabelled: usize,
    progress: &mut Progress,
    taker: &mut impl Taker,
) -> Result<(), Stop> {
    if unlabelled + statements.unlabelled >= MOST_UNLABELLED {
        return Err(Stop::Unusual);
    }
    progress.has_room_for(statements.triples.triples().len())?;
    statements.triples.move_on(progress.count, |old, new| {
        blank::number_of(old)
            .is_some_and(|number| write!(new, "{}", blank::Generated(number + unlabelled)).is_ok())
    });
    progress.has_graph |= statements.triples.has_graph();
    progress.count += statements.triples.triples().len() as u32;
    Ok(taker.take_batch(&statements.triples)?)
}
