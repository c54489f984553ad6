//! The unified diff of a file.
//!
//! The edits are known, so no search is needed: a line is kept if it stands where they have moved it.
//! That is linear however many lines change.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{MAIN_SEPARATOR, Path};

use super::Edit;

const CONTEXT: usize = 3;

/// A text, and where each of its lines has moved to.
#[derive(Clone, Debug)]
pub(crate) struct Trail {
    old: Vec<u8>,
    starts: Vec<usize>,
}

/// Old lines, and the new ones in their place.
type Change = [Range<usize>; 2];

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn starts(lines: &[&[u8]]) -> Vec<usize> {
    lines.iter().scan(0, |at, line| Some(std::mem::replace(at, *at + line.len()))).collect()
}

impl Trail {
    pub(crate) fn new(old: &[u8]) -> Self {
        Self { old: old.into(), starts: starts(&lines(old)) }
    }

    /// Follows one round of edits, which are sorted.
    pub(crate) fn follow<T: AsRef<[u8]>>(&mut self, edits: &[Edit<T>]) {
        let (mut edits, mut added, mut removed) = (edits.iter().peekable(), 0, 0);
        for start in &mut self.starts {
            while let Some(edit) = edits.next_if(|edit| edit.span.end <= *start) {
                (added, removed) = (added + edit.new.as_ref().len(), removed + edit.span.len());
            }
            let outside_edits = edits.peek().map_or(*start, |edit| edit.span.start.min(*start));
            *start = outside_edits + added - removed;
        }
    }

    fn changes(&self, old: &[&[u8]], new: &[&[u8]]) -> Vec<Change> {
        let (new_starts, mut changes, mut done) = (starts(new), Vec::new(), [0, 0]);
        let kept = self.starts.iter().enumerate().filter_map(|(from, start)| {
            new_starts.binary_search(start).ok().filter(|&to| old[from] == new[to]).map(|to| [from, to])
        });
        for [from, to] in kept.chain([[old.len(), new.len()]]) {
            if to < done[1] {
                continue;
            }
            if [from, to] != done {
                changes.push([done[0]..from, done[1]..to]);
            }
            done = [from + 1, to + 1];
        }
        changes
    }

    pub(crate) fn write(&self, name: &str, new: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let (old, new, name) = (lines(&self.old), lines(new), label(name));
        writeln!(out, "--- {name}\n+++ {name}")?;
        for hunk in self.changes(&old, &new).chunk_by(|a, b| b[0].start - a[0].end <= 2 * CONTEXT) {
            let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
            let (before, after) = (first[0].start.min(CONTEXT), (old.len() - last[0].end).min(CONTEXT));
            let [from, to] = [0, 1].map(|side| {
                let shown = first[side].start - before..last[side].end + after;
                format!("{},{}", shown.start + usize::from(!shown.is_empty()), shown.len())
            });
            writeln!(out, "@@ -{from} +{to} @@")?;
            let mut done = first[0].start - before;
            for [removed, added] in hunk {
                write_lines(out, b' ', &old[done..removed.start])?;
                write_lines(out, b'-', &old[removed.clone()])?;
                write_lines(out, b'+', &new[added.clone()])?;
                done = removed.end;
            }
            write_lines(out, b' ', &old[done..done + after])?;
        }
        Ok(())
    }
}

fn write_lines(out: &mut dyn Write, sign: u8, lines: &[&[u8]]) -> io::Result<()> {
    for line in lines {
        out.write_all(&[sign])?;
        out.write_all(line)?;
        if !line.ends_with(b"\n") {
            out.write_all(b"\n\\ No newline at end of file\n")?;
        }
    }
    Ok(())
}

/// The name in a header. With `./` before it, it suits both `patch -p0` and `git apply`, which drops one part.
fn label(name: &str) -> String {
    let (path, here) = (Path::new(name), std::env::current_dir().unwrap_or_default());
    let path =
        Path::new(".").join(path.strip_prefix(here).or_else(|_| path.strip_prefix(".")).unwrap_or(path));
    let name = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    if name.contains(|c: char| crate::base::term::is_unprintable(c) || matches!(c, '"' | '\\')) {
        let escape = |byte: u8| match byte {
            b' '..=b'~' if !b"\"\\".contains(&byte) => char::from(byte).to_string(),
            _ => format!("\\{byte:03o}"),
        };
        format!("\"{}\"", name.bytes().map(escape).collect::<String>())
    } else if name.contains(' ') {
        name + "\t"
    } else {
        name
    }
}
