//! N-Triples and N-Quads in chunks. A line that nobody wants gets only a check of its shape.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::shape::first_line;
use super::{Chunk, Progress, Stop, Taker, chunks, each_chunk};
use crate::read::Source;
use crate::read::triple::{RawTerm, RawTriple};
use crate::read::turtle::rio;

/// A line that states a triple.
struct Line {
    span: Range<u32>,
    /// The number of its predicate within the chunk. A line that must be taken has none.
    predicate: Option<u32>,
}

struct Sorted {
    text: String,
    lines: Vec<Line>,
    predicates: Vec<Box<str>>,
    is_last: bool,
}

/// Whether the first statement in `head` is a line of N-Triples or N-Quads.
pub(super) fn begin(source: &Source, head: &str) -> bool {
    let mut lines = head.lines().map(str::trim_start);
    lines
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .is_some_and(|line| count_triples(source, line) == Some(1))
}

fn count_triples(source: &Source, line: &str) -> Option<u32> {
    let mut count = 0;
    rio::parse_lines(source, line, &mut |_: RawTriple<'_>| {
        count += 1;
        Ok(())
    })
    .ok()?
    .then_some(count)
}

pub(super) fn parse<T: Taker>(source: &Source, progress: &mut Progress, taker: &mut T) -> Result<(), Stop> {
    let (chunks, is_notable) =
        (chunks(source, |text| Some(memchr::memrchr(b'\n', text)? + 1)), T::is_notable);
    each_chunk(
        chunks,
        |chunk| sort(source, chunk, is_notable),
        |sorted| give(source, sorted.ok_or(Stop::Unusual)?, progress, taker),
    )
}

fn sort(
    source: &Source,
    Chunk { text, is_last }: Chunk,
    is_notable: fn(RawTerm<'_>) -> bool,
) -> Option<Sorted> {
    let text = String::from_utf8(text).ok()?;
    let (mut lines, mut numbers, mut predicates) = (Vec::new(), FxHashMap::default(), Vec::new());
    let (mut start, mut has_graph) = (0, false);
    while start < text.len() {
        let rest = &text[start..];
        let Some(shape) = first_line(rest) else {
            let end = start + rest.find('\n').map_or(rest.len(), |at| at + 1);
            match count_triples(source, &text[start..end])? {
                0 => {}
                1 => lines.push(Line { span: start as u32..end as u32, predicate: None }),
                _ => return None,
            }
            start = end;
            continue;
        };
        let RawTriple { predicate, object, graph, .. } = shape.triple;
        let is_first_quad = graph.is_some() && !std::mem::replace(&mut has_graph, true);
        let predicate = (!is_first_quad && !is_notable(object)).then(|| {
            *numbers.entry(predicate).or_insert_with(|| {
                predicates.push(predicate.into());
                predicates.len() as u32 - 1
            })
        });
        lines.push(Line { span: start as u32..(start + shape.length) as u32, predicate });
        start += shape.length;
    }
    drop(numbers);
    Some(Sorted { text, lines, predicates, is_last })
}

fn give(
    source: &Source,
    sorted: Sorted,
    progress: &mut Progress,
    taker: &mut impl Taker,
) -> Result<(), Stop> {
    progress.has_room_for(sorted.lines.len())?;
    let mut ignored_at = vec![None; sorted.predicates.len()];
    for Line { span, predicate } in sorted.lines {
        let is_ignored = predicate.is_some_and(|number| {
            let (number, now) = (number as usize, Some(taker.revision()));
            if ignored_at[number] != now && taker.ignores(&sorted.predicates[number]) {
                ignored_at[number] = now;
            }
            ignored_at[number] == now
        });
        if !is_ignored {
            let line = &sorted.text[span.start as usize..span.end as usize];
            let mut take = |triple: RawTriple<'_>| {
                progress.has_graph |= triple.graph.is_some();
                taker.take(RawTriple { place: progress.count, ..triple })
            };
            match first_line(line) {
                Some(shape) if shape.is_verbatim => take(shape.triple)?,
                _ if rio::parse_lines(source, line, &mut take)? => {}
                _ => return Err(Stop::Unusual),
            }
        }
        progress.count += 1;
    }
    progress.is_at_end = sorted.is_last;
    Ok(())
}
