//! The `primaryLocationLineHash` of GitHub's `upload-sarif`, which warns of any other value.
//!
//! A line's hash covers 100 UTF-16 units from its start, without spaces and tabs. After it comes the
//! number of lines so far that have that hash.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};

use rustc_hash::FxHashMap;

const UNITS: usize = 100;
const BASE: u64 = 37;
const END_OF_FILE: u16 = u16::MAX;

/// The values of these lines. What is no readable file has none.
pub(super) fn of_lines(path: &str, lines: &BTreeSet<u64>) -> BTreeMap<u64, String> {
    // A pipe cannot be read again.
    let is_file = fs::metadata(path).is_ok_and(|it| it.is_file());
    let open = || File::open(path).map(BufReader::new);
    if is_file { numbered(open, lines).unwrap_or_default() } else { BTreeMap::new() }
}

/// The text is read twice, so that memory follows the findings and not the file.
fn numbered<R: BufRead>(
    open: impl Fn() -> io::Result<R>,
    lines: &BTreeSet<u64>,
) -> io::Result<BTreeMap<u64, String>> {
    let (mut counts, mut values) = (FxHashMap::default(), BTreeMap::new());
    let last = lines.last().copied().unwrap_or_default();
    each_hash(open()?, last, &mut |line, hash| {
        counts.extend(lines.contains(&line).then_some((hash, 0_u64)))
    })?;
    each_hash(open()?, last, &mut |line, hash| {
        if let Some(count) = counts.get_mut(&hash) {
            *count += 1;
            values.extend(lines.contains(&line).then(|| (line, format!("{hash:x}:{count}"))));
        }
    })?;
    Ok(values)
}

/// Visits the number and the hash of each line, at least up to the `last`.
fn each_hash(mut text: impl BufRead, last: u64, visit: &mut dyn FnMut(u64, u64)) -> io::Result<()> {
    let (mut window, mut bytes) = (Window::default(), Vec::new());
    while window.finished < last && text.read_until(b'\n', &mut bytes)? > 0 {
        let line = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        for unit in line.encode_utf16().filter(|&unit| unit != u16::from(b' ') && unit != u16::from(b'\t')) {
            window.push(unit, visit);
        }
        bytes.clear();
    }
    if window.finished < last {
        window.push(END_OF_FILE, visit);
        (0..UNITS).for_each(|_| window.push(0, visit));
    }
    Ok(())
}

/// A line whose hash still takes units.
#[derive(Default)]
struct Unfinished {
    hash: u64,
    units: usize,
}

#[derive(Default)]
struct Window {
    lines: VecDeque<Unfinished>,
    finished: u64,
    is_within_line: bool,
}

impl Window {
    fn push(&mut self, unit: u16, visit: &mut dyn FnMut(u64, u64)) {
        if !self.is_within_line {
            self.lines.push_back(Unfinished::default());
        }
        self.is_within_line = unit != u16::from(b'\n');
        for line in &mut self.lines {
            line.hash = line.hash.wrapping_mul(BASE).wrapping_add(unit.into());
            line.units += 1;
        }
        if let Some(line) = self.lines.pop_front_if(|line| line.units == UNITS) {
            self.finished += 1;
            visit(self.finished, line.hash);
        }
    }
}
