//! Splits XML into tokens, and a start tag into its parts.

use crate::base::limits::MAX_TERM_BYTES;
use crate::read::guard::too_long;
use crate::read::locate::fault::Fault;
use crate::read::source::cursor::Cursor;

/// Takes a tag, text, comment or declaration. A DOCTYPE ends where its own declarations begin.
pub(super) fn take_token(cursor: &mut Cursor) -> Result<String, Fault> {
    let opening = [cursor.peek(0), cursor.peek(1), cursor.peek(2)].map(Option::unwrap_or_default);
    let mut recent = [0; 3];
    let mut quote = None;
    for index in 0..MAX_TERM_BYTES {
        let Some(byte) = cursor.peek(index) else {
            return Err(Fault::syntax(
                cursor.offset(),
                "this is never closed; a `>` or a quote may be missing",
            ));
        };
        recent = [recent[1], recent[2], byte];
        let is_last = match opening {
            [b'<', b'!', b'-'] => index >= 6 && recent == *b"-->",
            [b'<', b'!', b'['] => recent == *b"]]>",
            [b'<', b'?', _] => recent.ends_with(b"?>"),
            [b'<', second, _] => {
                if quote == Some(byte) {
                    quote = None;
                } else if quote.is_none() && matches!(byte, b'"' | b'\'') {
                    quote = Some(byte);
                }
                quote.is_none() && (byte == b'>' || byte == b'[' && second == b'!')
            }
            _ => matches!(cursor.peek(index + 1), None | Some(b'<')),
        };
        if is_last {
            return Ok(cursor.record(|cursor| cursor.advance(index + 1)));
        }
    }
    Err(Fault::at(cursor.offset(), too_long("an XML tag or text")))
}

/// The text between the quotes that `text` starts with, and what follows them.
pub(super) fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

pub(super) struct Attribute<'a> {
    pub(super) name: &'a str,
    pub(super) value: &'a str,
    /// Where the value starts in the text.
    pub(super) offset: u64,
}

/// The name and attributes of the start tag at `offset`.
pub(super) fn split(tag: &str, offset: u64) -> Result<(&str, Vec<Attribute<'_>>), Fault> {
    let at = |rest: &str| offset + (tag.len() - rest.len()) as u64;
    let (name, mut rest) = split_name(&tag[1..]);
    if name.is_empty() {
        return Err(Fault::syntax(offset, "a lone `<` must be written `&lt;`"));
    }
    let mut attributes = Vec::<Attribute<'_>>::new();
    while rest != ">" && rest != "/>" {
        let (name, after) = split_name(rest);
        let start = after.strip_prefix('=').unwrap_or_default().trim_start();
        let (Some((value, after)), false) = (quoted(start), name.is_empty()) else {
            return Err(
                match attributes.iter().find(|it| it.value.contains('<') || it.value.ends_with('=')) {
                    Some(runaway) => {
                        Fault::syntax(runaway.offset - 1, "this value is not closed; a quote is missing")
                    }
                    None if rest.starts_with('<') => {
                        Fault::syntax(offset, "this tag is not closed; `>` is missing")
                    }
                    None => Fault::syntax(at(rest), "expected `>`, or an attribute with its value in quotes"),
                },
            );
        };
        attributes.push(Attribute { name, value, offset: at(start) + 1 });
        rest = after.trim_start();
    }
    Ok((name, attributes))
}

fn split_name(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| c.is_whitespace() || matches!(c, '=' | '/' | '>' | '<' | '"' | '\''));
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    (name, rest.trim_start())
}
