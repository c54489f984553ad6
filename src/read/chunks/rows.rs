//! Tables in chunks. A chunk counts only if its rows owe nothing to the text around it.

use super::{Chunk, Progress, Stop, Taker, chunks, each_chunk};
use crate::read::table::{Summary, Table, renumber_row};
use crate::read::{Batch, Parsed, Source};

/// The length of the text up to the last line that most likely ends outside quotes.
fn cut(text: &[u8]) -> Option<usize> {
    let count_quotes = |part: &[u8]| memchr::memchr_iter(b'"', part).count();
    let (mut quotes, mut end) = (count_quotes(text), text.len());
    let ends_row = |&line_end: &usize| {
        quotes -= count_quotes(&text[line_end..std::mem::replace(&mut end, line_end)]);
        quotes % 2 == 0
    };
    memchr::memrchr_iter(b'\n', text).find(ends_row).map(|end| end + 1)
}

pub(super) fn parse(
    source: &Source,
    progress: &mut Progress,
    taker: &mut impl Taker,
) -> Result<Parsed, Stop> {
    if crate::base::threads::count() == 1 || source.compares_rows() || source.links_rows() {
        return Err(Stop::Unusual);
    }
    let table = Table::open(source).ok().flatten().ok_or(Stop::Unusual)?;
    let (mut offset, mut line, mut all) = (0, 1, Summary::default());
    let placed = chunks(source, cut).map(|chunk| {
        let start = (offset, line);
        offset += chunk.text.len() as u64;
        line += memchr::memchr_iter(b'\n', &chunk.text).count() as u64;
        (chunk, start)
    });
    let read = |(Chunk { text, is_last }, (offset, line))| {
        let mut batch = Batch::for_text(2 * text.len());
        let summary = table.parse_part(text, offset, line, &mut |triple| batch.add_if_room(triple)).ok()?;
        let leans_on_others = (summary.may_repeat_name && offset > 0) || (summary.has_open_quote && !is_last);
        (!leans_on_others).then_some((batch, summary, is_last))
    };
    each_chunk(placed, read, |part| {
        let (mut batch, summary, is_last) = part.ok_or(Stop::Unusual)?;
        progress.has_room_for(summary.places as usize)?;
        batch.move_on(progress.count, |old, new| renumber_row(old, all.rows, new));
        (progress.count, progress.is_at_end) = (progress.count + summary.places, is_last);
        all.append(summary);
        Ok(taker.take_batch(&batch)?)
    })?;
    Ok(table.parsed(all))
}
