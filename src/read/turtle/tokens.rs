//! Steps over the tokens of the Turtle family.
//!
//! Tokens are only told apart here, never checked.

use crate::base::limits::MAX_TERM_BYTES;
use crate::read::source::cursor::Cursor;

pub(super) fn skip_space(cursor: &mut Cursor) {
    loop {
        cursor.skip_while(|byte| byte.is_ascii_whitespace());
        if cursor.peek(0) != Some(b'#') {
            return;
        }
        cursor.skip_while(|byte| byte != b'\n');
    }
}

/// Skips a version directive up to its dot, if one starts here.
pub(super) fn skip_version(cursor: &mut Cursor) -> bool {
    if !matches!(cursor.peek(0), Some(b'@' | b'v' | b'V')) {
        return false;
    }
    let ahead = cursor.ahead(9);
    let word =
        ahead.split(|&byte| byte.is_ascii_whitespace() || b"\"'#".contains(&byte)).next().unwrap_or_default();
    let (length, is_version) = (word.len(), word == b"@version" || word.eq_ignore_ascii_case(b"version"));
    if is_version {
        cursor.advance(length);
        skip_space(cursor);
        let quote = cursor.peek(0).unwrap_or_default();
        skip_string(cursor, quote);
    }
    is_version
}

/// Skips `GRAPH`, or a prefix or base directive up to its dot, if one starts here.
pub(super) fn skip_directive(cursor: &mut Cursor) -> bool {
    let ahead = cursor.ahead(7);
    let mut words = ahead.split(|&byte| byte.is_ascii_whitespace() || matches!(byte, b'<' | b'[' | b'#'));
    let word = words.next().unwrap_or_default();
    if word.eq_ignore_ascii_case(b"graph") {
        cursor.advance(5);
        return true;
    }
    if !(word.starts_with(b"@") || word.eq_ignore_ascii_case(b"prefix") || word.eq_ignore_ascii_case(b"base"))
    {
        return false;
    }
    while cursor.peek(0).is_some_and(|byte| byte != b'<') {
        cursor.advance(1);
        skip_space(cursor);
    }
    skip_iri(cursor);
    true
}

/// Skips a term, counting a quoted triple as one, and gives its end.
///
/// Sets `is_rdf12` if the term has syntax that is new in RDF 1.2.
pub(super) fn skip_term(cursor: &mut Cursor, is_object: bool, is_rdf12: &mut bool) -> u64 {
    // Anywhere else, `true.a:b` is one name.
    if is_object && (cursor.ahead(5) == b"true." || cursor.ahead(6) == b"false.") {
        cursor.skip_while(|byte| byte != b'.');
        return cursor.offset();
    }
    let mut depth = 0_usize;
    loop {
        let start = cursor.offset();
        match (cursor.peek(0), cursor.peek(1)) {
            (None, _) => return start,
            (Some(b'<'), Some(b'<')) => {
                depth += 1;
                cursor.advance(2);
                *is_rdf12 |= cursor.peek(0) == Some(b'(');
            }
            (Some(b'~'), _) => *is_rdf12 = true,
            (Some(b'>'), Some(b'>')) => {
                depth = depth.saturating_sub(1);
                cursor.advance(2);
            }
            (Some(quote @ (b'"' | b'\'')), _) => {
                let end = skip_literal(cursor, quote, is_rdf12);
                if depth == 0 {
                    return end;
                }
            }
            (Some(b'0'..=b'9' | b'+' | b'-' | b'.'), _) => skip_number(cursor),
            _ => skip_iri(cursor),
        }
        if cursor.offset() == start {
            cursor.advance(1);
        }
        if depth == 0 {
            return cursor.offset();
        }
        skip_space(cursor);
    }
}

/// Skips `<...>`, or else a prefixed name, label or keyword.
pub(super) fn skip_iri(cursor: &mut Cursor) {
    if cursor.peek(0) == Some(b'<') {
        cursor.skip_while(|byte| byte != b'>');
        return cursor.advance(1);
    }
    if cursor.ahead(2) == b"_:" {
        cursor.advance(2);
        return skip_word(cursor);
    }
    skip_word(cursor);
    if cursor.peek(0) == Some(b':') {
        cursor.advance(1);
        skip_local_name(cursor);
    }
}

pub(super) fn in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | 0x80..)
}

/// Skips a prefix, label or keyword. These hold no colon, and rio takes only single dots in them.
pub(super) fn skip_word(cursor: &mut Cursor) {
    cursor.skip_while(in_word);
    while cursor.peek(0) == Some(b'.') && cursor.peek(1).is_some_and(in_word) {
        cursor.advance(1);
        cursor.skip_while(in_word);
    }
}

fn skip_local_name(cursor: &mut Cursor) {
    // The name is empty, and a number or the statement's dot follows.
    if matches!(cursor.peek(0), Some(b'-' | b'.')) {
        return;
    }
    let in_name = |byte: u8| in_word(byte) || matches!(byte, b':' | b'%');
    loop {
        cursor.skip_while(in_name);
        let dots = (0..MAX_TERM_BYTES).take_while(|&index| cursor.peek(index) == Some(b'.')).count();
        match cursor.peek(dots) {
            Some(b'\\') if cursor.peek(dots + 1).is_some() => cursor.advance(dots + 2),
            Some(byte) if in_name(byte) => cursor.advance(dots),
            _ => return,
        }
    }
}

pub(super) fn skip_number(cursor: &mut Cursor) {
    skip_integer(cursor);
    if cursor.peek(0) == Some(b'.') && matches!(cursor.peek(1), Some(b'0'..=b'9' | b'e' | b'E')) {
        cursor.advance(1);
        skip_integer(cursor);
    }
    if matches!(cursor.peek(0), Some(b'e' | b'E')) {
        cursor.advance(1);
        skip_integer(cursor);
    }
}

fn skip_integer(cursor: &mut Cursor) {
    if matches!(cursor.peek(0), Some(b'+' | b'-')) {
        cursor.advance(1);
    }
    cursor.skip_while(|byte| byte.is_ascii_digit());
}

/// Skips a string, and tells whether it is closed.
pub(super) fn skip_string(cursor: &mut Cursor, quote: u8) -> bool {
    let quotes = [quote; 3];
    let delimiter = if cursor.ahead(3) == quotes { &quotes[..] } else { &quotes[..1] };
    cursor.advance(delimiter.len());
    loop {
        cursor.skip_while(|byte| byte != quote && byte != b'\\' && byte != b'\n');
        match cursor.ahead(3) {
            [] => return false,
            [b'\n', ..] if delimiter.len() == 1 => return false,
            ahead if ahead.starts_with(delimiter) => break,
            [b'\\', ..] => cursor.advance(2),
            _ => cursor.advance(1),
        }
    }
    cursor.advance(delimiter.len());
    true
}

pub(super) fn skip_language(cursor: &mut Cursor) {
    cursor.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    // `en_GB` is a slip, but `_:` starts a label.
    while cursor.peek(0) == Some(b'_') && cursor.peek(1) != Some(b':') {
        cursor.advance(1);
        cursor.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    }
}

/// The language of a tag that also has a direction.
pub(super) fn without_direction(tag: &str) -> Option<&str> {
    tag.strip_suffix("--ltr").or(tag.strip_suffix("--rtl"))
}

/// Skips a string with its language or datatype, and gives their end.
fn skip_literal(cursor: &mut Cursor, quote: u8, is_rdf12: &mut bool) -> u64 {
    skip_string(cursor, quote);
    let end = cursor.offset();
    skip_space(cursor);
    match cursor.ahead(2) {
        [b'@', ..] => {
            cursor.advance(1);
            *is_rdf12 |= without_direction(&cursor.record(skip_language)).is_some();
        }
        b"^^" => {
            cursor.advance(2);
            skip_space(cursor);
            skip_iri(cursor);
        }
        _ => return end,
    }
    cursor.offset()
}
