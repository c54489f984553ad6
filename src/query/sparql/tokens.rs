//! Splits SPARQL into tokens, well enough to measure its depth and to point into it.

use crate::query::QueryFault;
use crate::query::fault::Place;
use crate::query::limits::{MAX_DEPTH, MAX_REREAD_DEPTH};

/// What the parser reads twice: it tries one form to the end, and then the next.
const REREAD: [&str; 5] = ["!", "SUBSTR", "REPLACE", "REGEX", "GROUP_CONCAT"];

/// The tokens and their places, without comments.
pub(in crate::query) fn tokens(text: &str) -> impl Iterator<Item = (&str, Place)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[at..].trim_start();
            let start = text.len() - rest.len();
            at = start + token_length(rest)?;
            if !rest.starts_with('#') {
                return Some((&text[start..at], start..at));
            }
        }
    })
}

fn token_length(rest: &str) -> Option<usize> {
    let first = rest.chars().next()?;
    let is_operator = ["&&", "||", "^^", "!=", "<=", ">="].iter().any(|operator| rest.starts_with(operator));
    let length = match first {
        '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
        '"' | '\'' => string_length(rest),
        '<' => {
            let end = rest[1..].find(|c: char| c <= ' ' || "<>\"{}|^`".contains(c));
            end.filter(|&end| rest[1 + end..].starts_with('>')).map_or(0, |end| end + 2)
        }
        _ => word_length(rest),
    };
    Some(length.max(if is_operator { 2 } else { first.len_utf8() }))
}

fn string_length(rest: &str) -> usize {
    let quote = ["\"\"\"", "'''"].into_iter().find(|long| rest.starts_with(long)).unwrap_or(&rest[..1]);
    let mut characters = rest.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if rest[at..].starts_with(quote) {
            return at + quote.len();
        }
    }
    rest.len()
}

fn word_length(rest: &str) -> usize {
    let mut is_escaped = false;
    let is_past = |&(at, c): &(usize, char)| {
        let belongs =
            is_escaped || c.is_alphanumeric() || "_-:.%\\".contains(c) || at == 0 && "?$@".contains(c);
        is_escaped = c == '\\' && !is_escaped;
        !belongs
    };
    let end = rest.char_indices().find(is_past).map_or(rest.len(), |(at, _)| at);
    rest[..end].trim_end_matches('.').len()
}

pub(super) fn check_depth(text: &str) -> Result<(), QueryFault> {
    // For each open bracket, how many times over the time for its content has doubled.
    let mut open: Vec<usize> = Vec::new();
    let mut doublings = 0;
    for (token, place) in tokens(text) {
        match token {
            "(" | "[" | "{" => open.push(doublings),
            ")" | "]" | "}" | "&&" | "||" | "," => {
                open.truncate(open.len().saturating_sub(usize::from(matches!(token, ")" | "]" | "}"))));
                doublings = open.last().copied().unwrap_or(0);
            }
            _ => doublings += usize::from(REREAD.iter().any(|word| token.eq_ignore_ascii_case(word))),
        }
        if open.len() > MAX_DEPTH {
            return Err(QueryFault::past_limit(MAX_DEPTH, "levels of nesting").at(place));
        } else if doublings > MAX_REREAD_DEPTH {
            let of = format!("nested uses of {}", REREAD.join(", "));
            return Err(QueryFault::past_limit(MAX_REREAD_DEPTH, &of).at(place));
        }
    }
    Ok(())
}

/// Where a keyword, a literal's text or an IRI is first written.
pub(in crate::query) fn place_of(text: &str, wanted: &str) -> Option<Place> {
    let local = wanted.rsplit(['#', '/', ':']).next().unwrap_or(wanted);
    let is_it = |token: &str| {
        token.trim_matches(['"', '\'', '<', '>']).eq_ignore_ascii_case(wanted)
            || (local != wanted && token.split_once(':').is_some_and(|name| name.1 == local))
    };
    tokens(text).find(|token| is_it(token.0)).map(|token| token.1)
}
