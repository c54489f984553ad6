//! A pass over JSON-LD that finds its keys, and enforces the limits which `oxjsonld` lacks.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{MAX_NESTING, MAX_TERM_BYTES};
use crate::read::Source;
use crate::read::guard::{too_deep, too_long};
use crate::read::source::cursor::Cursor;

/// Gives each key outside the contexts with its place, quotes included. Refuses what would make
/// the parser recurse or buffer without bound.
pub(super) fn walk(source: &Source, on_key: &mut dyn FnMut(&str, Range<usize>)) -> Result<(), Error> {
    let mut cursor = Cursor::open(source)?;
    walk_from(&mut cursor, on_key).map_err(|error| error.at_line(cursor.line()))?;
    cursor.check()
}

fn walk_from(cursor: &mut Cursor, on_key: &mut dyn FnMut(&str, Range<usize>)) -> Result<(), Error> {
    let mut depth = 0_usize;
    let mut contexts: Vec<Context> = Vec::new();
    while let Some(byte) = cursor.peek(0) {
        if byte == b'"' {
            let start = cursor.offset() as usize;
            let string = take_string(cursor)?;
            let place = start..cursor.offset() as usize;
            cursor.skip_while(|byte| byte.is_ascii_whitespace());
            let is_key = cursor.peek(0) == Some(b':');
            if is_key && string == "@context" {
                if contexts.is_empty() {
                    on_key(&string, place);
                }
                contexts.push(Context { depth, ..Context::default() });
            } else if let Some(context) = contexts.last_mut() {
                context.note(string, is_key);
            } else if is_key {
                on_key(&string, place);
            }
            continue;
        }
        match byte {
            b'{' | b'[' if depth == MAX_NESTING => return Err(too_deep()),
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        while let Some(context) = contexts.pop_if(|it| depth <= it.depth && b",]}".contains(&byte)) {
            let chain = context.longest_chain() + context.longest_within;
            if chain > MAX_NESTING {
                let cause =
                    format!("a context may chain at most {MAX_NESTING} terms, each defined by the next");
                return Err(Error::new(ErrorKind::Limit, cause));
            }
            if let Some(outer) = contexts.last_mut() {
                outer.longest_within = outer.longest_within.max(chain);
            }
        }
        cursor.advance(1);
    }
    Ok(())
}

fn take_string(cursor: &mut Cursor) -> Result<String, Error> {
    let mut end = 1;
    while let Some(byte) = cursor.peek(end).filter(|&byte| byte != b'"') {
        end += if byte == b'\\' { 2 } else { 1 };
        if end >= MAX_TERM_BYTES {
            return Err(too_long("a string"));
        }
    }
    // A malformed string is left for the parser to report.
    let string = serde_json::from_slice(cursor.ahead(end + 1)).unwrap_or_default();
    cursor.advance(end + 1);
    Ok(string)
}

/// The terms of one context. The parser recurses along each chain of terms that define each other.
#[derive(Default)]
struct Context {
    depth: usize,
    latest: String,
    /// For each term, the names in its definition.
    uses: HashMap<String, HashSet<String>>,
    /// The longest chain in the contexts that its terms carry.
    longest_within: usize,
}

impl Context {
    fn note(&mut self, string: String, is_key: bool) {
        if string.starts_with('@') && is_key {
            return;
        }
        if is_key {
            self.latest.clone_from(&string);
        }
        let prefix = string.split_once(':').map(|name| name.0.to_owned());
        let names = prefix.into_iter().chain([string]).filter(|name| *name != self.latest);
        self.uses.entry(self.latest.clone()).or_default().extend(names);
    }

    /// No less than the number of steps in any chain.
    fn longest_chain(&self) -> usize {
        let mut reached: HashSet<_> = self.uses.keys().collect();
        for steps in 0..=MAX_NESTING + 1 {
            let used = reached.iter().flat_map(|&term| &self.uses[term]);
            let next: HashSet<_> = used.filter(|&name| self.uses.contains_key(name)).collect();
            // What is left is on a circle or behind one, and a chain passes each term once.
            if next.len() == reached.len() {
                return steps.saturating_sub(1) + next.len();
            }
            reached = next;
        }
        MAX_NESTING + 1
    }
}
