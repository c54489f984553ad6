//! Splits TOQL into tokens.

use crate::query::fault::Place;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A keyword or a name.
    Word,
    /// A name in backticks.
    QuotedName,
    Text,
    /// A number, or a date without quotes.
    Number,
    Symbol,
    /// A quote that nothing closes.
    Unclosed,
    End,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: TokenKind,
    /// Without its quotes.
    pub text: String,
    pub place: Place,
}

impl Token {
    /// Whether this is the symbol, or the keyword in any letter case.
    pub(super) fn is(&self, wanted: &str) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Symbol) && self.text.eq_ignore_ascii_case(wanted)
    }
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        while rest.starts_with("--") || rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |line| line.1.trim_start());
        }
        let (kind, content, length) = first_token(rest)?;
        let start = text.len() - rest.len();
        rest = &rest[length..];
        Some(Token { kind, text: content, place: start..start + length })
    })
}

/// The kind, the text and the length in the source.
fn first_token(rest: &str) -> Option<(TokenKind, String, usize)> {
    let first = rest.chars().next()?;
    let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
    let (kind, length) = match first {
        '"' | '\'' | '`' => return Some(quoted(rest, first)),
        _ if rest.strip_prefix('-').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) => {
            (TokenKind::Number, run(|c| c.is_ascii_digit() || "-+:.TZeE".contains(c)))
        }
        _ if first.is_alphabetic() || first == '_' => {
            (TokenKind::Word, run(|c| c.is_alphanumeric() || "_-".contains(c)))
        }
        _ if ["<=", ">=", "<>", "!="].iter().any(|symbol| rest.starts_with(symbol)) => (TokenKind::Symbol, 2),
        _ => (TokenKind::Symbol, first.len_utf8()),
    };
    Some((kind, rest[..length].to_owned(), length))
}

/// As in SQL, a quote that is written twice stands for itself.
fn quoted(rest: &str, quote: char) -> (TokenKind, String, usize) {
    let (mut content, mut characters) = (String::new(), rest.char_indices().skip(1).peekable());
    while let Some((at, character)) = characters.next() {
        if character == quote && characters.next_if(|next| next.1 == quote).is_none() {
            return (if quote == '`' { TokenKind::QuotedName } else { TokenKind::Text }, content, at + 1);
        }
        content.push(character);
    }
    (TokenKind::Unclosed, content, rest.len())
}
