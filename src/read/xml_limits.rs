//! A pass over XML that enforces the limits which `oxrdfxml` lacks.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::guard::{syntax_error, too_deep, too_long};
use super::source::Source;
use crate::error::{Error, ErrorKind};
use crate::limits::{
    FREE_EXPANSION_BYTES, MAX_ENTITY_BYTES, MAX_EXPANSION_RATIO, MAX_NESTING, MAX_TERM_BYTES,
};

/// Refuses deep nesting, huge tokens, runaway or external entities, and a file that is cut short.
pub(super) fn check(source: &Source) -> Result<(), Error> {
    let mut cursor = Cursor::open(source)?;
    let mut tally = Tally::default();
    while cursor.peek(0).is_some() {
        let line = cursor.line();
        tally.take_token(&mut cursor).map_err(|error| error.at_line(line))?;
    }
    cursor.check()?;
    if tally.depth > 0 {
        let cause = "the file ends before all its XML elements are closed";
        return Err(syntax_error(cause).at_line(cursor.line()));
    }
    Ok(())
}

#[derive(Default)]
struct Tally {
    depth: usize,
    /// The expanded length of each entity.
    entities: HashMap<Vec<u8>, usize>,
    declared_bytes: usize,
    expanded_bytes: u64,
}

impl Tally {
    fn take_token(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let length = token_length(cursor)?;
        let allowance = FREE_EXPANSION_BYTES + cursor.offset() * MAX_EXPANSION_RATIO;
        let token = cursor.ahead(length);
        match token {
            [b'<', b'!', b'D' | b'd', ..] => self.declare(&String::from_utf8_lossy(token))?,
            [b'<', b'!' | b'?', ..] => {}
            [b'<', b'/', ..] => self.depth = self.depth.saturating_sub(1),
            _ => {
                self.depth += usize::from(token.starts_with(b"<") && !token.ends_with(b"/>"));
                if self.depth > MAX_NESTING {
                    return Err(too_deep());
                }
                let expanded = self.expanded_length(token);
                self.expanded_bytes += expanded.min(MAX_TERM_BYTES) as u64;
                if expanded > MAX_TERM_BYTES || self.expanded_bytes > allowance {
                    return Err(expands_too_far());
                }
            }
        }
        cursor.advance(length);
        Ok(())
    }

    /// Finds entities wherever `oxrdfxml` does, which includes comments.
    fn declare(&mut self, doctype: &str) -> Result<(), Error> {
        for declaration in doctype.split('<').filter_map(|it| it.strip_prefix("!ENTITY")) {
            let declaration = declaration.trim_start();
            let declaration = declaration.strip_prefix('%').unwrap_or(declaration).trim_start();
            let (name, rest) = declaration.split_once(|c: char| c.is_ascii_whitespace()).unwrap_or_default();
            if ["SYSTEM", "PUBLIC"].iter().any(|it| rest.trim_start().starts_with(it)) {
                return Err(syntax_error(&format!("external XML entities are never read: `{name}`")));
            }
            let length = self.expanded_length(rest.split('"').nth(1).unwrap_or("").as_bytes());
            self.declared_bytes = self.declared_bytes.saturating_add(length).saturating_add(name.len());
            if length > MAX_ENTITY_BYTES || self.declared_bytes > MAX_TERM_BYTES {
                return Err(expands_too_far());
            }
            self.entities.insert(name.into(), length);
        }
        Ok(())
    }

    fn expanded_length(&self, text: &[u8]) -> usize {
        let references = text.split(|&byte| byte == b'&').skip(1);
        references
            .filter_map(|rest| self.entities.get(rest.split(|&byte| byte == b';').next()?))
            .fold(text.len(), |total, &length| total.saturating_add(length))
    }
}

/// The length of the tag, text, comment or declaration at the cursor.
fn token_length(cursor: &mut Cursor) -> Result<usize, Error> {
    let opening = [cursor.peek(0), cursor.peek(1), cursor.peek(2)].map(Option::unwrap_or_default);
    let mut recent = [0; 3];
    let mut quote = None;
    let mut open_brackets = 0_usize;
    for index in 0..MAX_TERM_BYTES {
        let Some(byte) = cursor.peek(index) else {
            return Ok(index);
        };
        recent = [recent[1], recent[2], byte];
        let is_last = match opening {
            [b'<', b'!', b'-'] => index >= 6 && recent == *b"-->",
            [b'<', b'!', b'['] => recent == *b"]]>",
            [b'<', b'?', _] => recent.ends_with(b"?>"),
            [b'<', b'!', _] => {
                open_brackets = open_brackets + usize::from(byte == b'<') - usize::from(byte == b'>');
                open_brackets == 0
            }
            [b'<', ..] => {
                if quote == Some(byte) {
                    quote = None;
                } else if quote.is_none() && matches!(byte, b'"' | b'\'') {
                    quote = Some(byte);
                }
                quote.is_none() && byte == b'>'
            }
            _ => cursor.peek(index + 1) == Some(b'<'),
        };
        if is_last {
            return Ok(index + 1);
        }
    }
    Err(too_long("an XML tag or text"))
}

fn expands_too_far() -> Error {
    let cause = format!(
        "XML entities expand past the limit ({} KiB each, {MAX_EXPANSION_RATIO} times the file in all)",
        MAX_ENTITY_BYTES >> 10
    );
    Error::new(ErrorKind::Limit, cause)
}
