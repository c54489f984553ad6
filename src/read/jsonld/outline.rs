//! Where the values of well-formed JSON are.

use std::ops::Range;

/// A string, number, word, array or object.
pub(super) struct JsonValue {
    pub(super) span: Range<usize>,
    /// The key that it stands under, directly or in arrays, with its quotes.
    pub(super) key: Option<Range<usize>>,
    /// The index of the object that has that key.
    pub(super) owner: Option<usize>,
    /// Whether it is, or is part of, the value of a `@context`.
    pub(super) in_context: bool,
}

/// The values of `text`, in the order in which they start.
pub(super) fn outline(text: &str) -> Vec<JsonValue> {
    let bytes = text.as_bytes();
    let mut values: Vec<JsonValue> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut key = None;
    let mut end = 0;
    while let Some(&byte) = bytes.get(end) {
        let start = end;
        end = token_end(bytes, start);
        if matches!(byte, b'}' | b']') {
            if let Some(closed) = open.pop() {
                values[closed].span.end = end;
            }
        } else if byte == b'"' && bytes[end..].trim_ascii_start().starts_with(b":") {
            key = Some(start..end);
        } else if !is_separator(byte) {
            let parent = open.last().map(|&index| &values[index]);
            let in_context = parent.is_some_and(|it| it.in_context)
                || key.clone().is_some_and(|key| string(text, key).as_deref() == Some("@context"));
            let (key, owner) = match key.take() {
                Some(key) => (Some(key), open.last().copied()),
                None => parent.map(|array| (array.key.clone(), array.owner)).unwrap_or_default(),
            };
            if matches!(byte, b'{' | b'[') {
                open.push(values.len());
            }
            values.push(JsonValue { span: start..end, key, owner, in_context });
        }
    }
    values
}

/// What the string at `span` says, if it is a string.
pub(super) fn string(text: &str, span: Range<usize>) -> Option<String> {
    serde_json::from_str(text.get(span)?).ok()
}

fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b",:]}".contains(&byte)
}

fn token_end(bytes: &[u8], start: usize) -> usize {
    let mut end = start + 1;
    if bytes[start] == b'"' {
        while let Some(&byte) = bytes.get(end) {
            end += if byte == b'\\' { 2 } else { 1 };
            if byte == b'"' {
                break;
            }
        }
    } else if !is_separator(bytes[start]) && !b"{[".contains(&bytes[start]) {
        end += bytes[end..].iter().take_while(|&&byte| !is_separator(byte)).count();
    }
    end.min(bytes.len())
}
