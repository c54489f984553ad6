//! Reads the terms, directives and punctuation of the Turtle family, and words what is wrong with them.

use std::collections::HashMap;

use oxiri::Iri;
use oxrdf::vocab::{rdf, xsd};

use super::parser::Step;
use super::tokens;
use crate::base::error::Error;
use crate::read::locate::fault::{Fault, usual_namespace};
use crate::read::locate::outline::{ByteRange, Outline};
use crate::read::node::Node;
use crate::read::source::cursor::Cursor;
use crate::read::{Source, blank};

/// Which grammar the text has shown itself to have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grammar {
    Either,
    /// N-Triples or N-Quads.
    Lines,
    /// Turtle or TriG.
    Turtle,
}

pub(super) struct TermReader {
    pub(super) cursor: Cursor,
    pub(super) grammar: Grammar,
    pub(super) prefixes: HashMap<String, String>,
    /// Where the last language tag starts, if it has a `_`.
    pub(super) underscored_tag: Option<u64>,
    /// Kept only for editing.
    pub(super) outline: Option<Outline>,
    base: Iri<String>,
    /// Where the last token ended, and where the space after it did.
    gap: (u64, u64),
    /// The line on which the last token ended.
    last_line: u64,
}

impl TermReader {
    pub(super) fn open(source: &Source, grammar: Grammar) -> Result<Self, Error> {
        Ok(Self {
            cursor: Cursor::open(source)?,
            grammar,
            prefixes: HashMap::new(),
            base: Iri::parse_unchecked(source.base_iri().to_owned()),
            underscored_tag: None,
            outline: None,
            gap: (0, 0),
            last_line: 1,
        })
    }

    /// Moves to the next token, and gives its first byte.
    pub(super) fn next(&mut self) -> Option<u8> {
        let end = self.cursor.offset();
        if end != self.gap.1 {
            (self.gap.0, self.last_line) = (end, self.cursor.line());
        }
        tokens::skip_space(&mut self.cursor);
        self.gap.1 = self.cursor.offset();
        self.cursor.peek(0)
    }

    /// Where the next token starts.
    pub(super) fn start(&mut self) -> usize {
        self.next();
        self.gap.1 as usize
    }

    /// From `start` to the end of the last token.
    pub(super) fn since(&mut self, start: usize) -> ByteRange {
        self.next();
        start..self.gap.0 as usize
    }

    /// Where `token` stands, if it is next.
    pub(super) fn span_of(&mut self, token: &str) -> Option<ByteRange> {
        let start = self.start();
        self.sees(token).then_some(start..start + token.len())
    }

    pub(super) fn sees(&mut self, token: &str) -> bool {
        self.next() == token.bytes().next() && self.cursor.ahead(token.len()) == token.as_bytes()
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_there = self.sees(token);
        if is_there {
            self.cursor.advance(token.len());
        }
        is_there
    }

    /// Takes a token that N-Triples lacks.
    pub(super) fn eat_turtle(&mut self, token: &str) -> Step<bool> {
        if self.sees(token) {
            self.needs_turtle()?;
        }
        Ok(self.eat(token))
    }

    pub(super) fn expect(&mut self, token: &str) -> Step {
        if self.eat(token) { Ok(()) } else { Err(self.missing(&format!("`{token}`"))) }
    }

    /// Takes the token that ends a list of properties.
    pub(super) fn end_of_list(&mut self, token: &str) -> Step {
        if self.eat(token) {
            return Ok(());
        }
        let is_new_line = self.cursor.line() > self.last_line;
        let touches = self.gap.0 == self.gap.1;
        Err(if self.grammar != Grammar::Turtle || matches!(self.next(), None | Some(b'@')) {
            self.missing(&format!("`{token}`"))
        } else if self.sees_literal() && !touches {
            self.missing("`,`")
        } else if self.sees_name() && (is_new_line || self.word().contains(':')) || self.sees("[") {
            self.missing(&format!("`;` or `{token}`"))
        } else {
            self.unexpected(&format!("`,`, `;` or `{token}`"))
        })
    }

    pub(super) fn needs_turtle(&mut self) -> Step {
        self.needs_turtle_at(self.cursor.offset())
    }

    fn needs_turtle_at(&mut self, offset: u64) -> Step {
        if self.grammar == Grammar::Lines {
            let cause =
                "N-Triples and N-Quads allow only absolute IRIs, labels and \"strings\", with no short forms";
            return Err(Fault::syntax(offset, cause));
        }
        self.grammar = Grammar::Turtle;
        Ok(())
    }

    /// The text up to the next space, to be quoted.
    fn word(&mut self) -> String {
        let word = self.cursor.ahead(60).split(u8::is_ascii_whitespace).next().unwrap_or_default();
        word.utf8_chunks().next().map_or("", |chunk| chunk.valid()).into()
    }

    pub(super) fn missing(&mut self, what: &str) -> Fault {
        if self.next().is_none() {
            return Fault::syntax(self.gap.0, &format!("{what} is missing at the end of the file"));
        }
        let cause = format!("{what} is missing before `{}`", self.word());
        Fault::syntax(self.gap.1, &cause)
    }

    pub(super) fn unexpected(&mut self, wanted: &str) -> Fault {
        if self.next().is_none() {
            return self.missing(wanted);
        }
        let word = self.word();
        not_wanted(self.gap.1, wanted, &word)
    }

    /// Whether an IRI, a prefixed name or a label may start here.
    pub(super) fn sees_name(&mut self) -> bool {
        match self.next() {
            Some(b'<') => !self.sees("<<"),
            Some(byte) => byte.is_ascii_alphabetic() || matches!(byte, b':' | b'_' | 0x80..),
            None => false,
        }
    }

    pub(super) fn sees_literal(&mut self) -> bool {
        match self.next() {
            Some(b'"' | b'\'' | b'0'..=b'9' | b'+' | b'-') => true,
            Some(b'.') => self.cursor.peek(1).is_some_and(|byte| byte.is_ascii_digit()),
            _ => ["true", "false"].iter().any(|word| self.sees(word) && self.ends_word(word.len())),
        }
    }

    /// As in rio, `true.a:b` is a name unless it is an object.
    pub(super) fn sees_literal_object(&mut self) -> bool {
        self.sees_literal() || self.sees("true.") || self.sees("false.")
    }

    /// Whether a keyword of this length is not the start of a prefixed name.
    fn ends_word(&mut self, length: usize) -> bool {
        !self.cursor.peek(length).is_some_and(|byte| tokens::in_word(byte) || matches!(byte, b':' | b'.'))
    }

    /// Takes a keyword in any letter case.
    pub(super) fn keyword(&mut self, word: &str) -> bool {
        self.next();
        let is_there =
            self.cursor.ahead(word.len()).eq_ignore_ascii_case(word.as_bytes()) && self.ends_word(word.len());
        if is_there {
            self.cursor.advance(word.len());
        }
        is_there
    }

    pub(super) fn directive(&mut self) -> Step<bool> {
        let (start, has_dot) = (self.cursor.offset(), self.sees("@"));
        let mut is = |name: &str| if has_dot { self.eat(&format!("@{name}")) } else { self.keyword(name) };
        let Some(name) = ["prefix", "base", "version"].into_iter().find(|name| is(name)) else {
            return if has_dot {
                Err(self.unexpected("`@prefix`, `@base` or `@version`"))
            } else {
                Ok(false)
            };
        };
        if has_dot || name != "version" {
            self.needs_turtle_at(start)?;
        }
        match name {
            "prefix" => {
                self.next();
                let prefix = self.cursor.record(tokens::skip_word);
                if !is_prefix(&prefix) {
                    return Err(not_wanted(self.gap.1, "a prefix", &prefix));
                }
                self.expect(":")?;
                let (start, namespace) = (self.start(), self.bracketed_iri()?);
                if let Some(outline) = &mut self.outline {
                    outline.declare(&prefix, &namespace, start..self.cursor.offset() as usize);
                }
                self.prefixes.insert(prefix, namespace);
            }
            "base" => {
                self.base = Iri::parse_unchecked(self.bracketed_iri()?);
                if let Some(outline) = &mut self.outline {
                    outline.bases.push((start as usize, self.base.to_string()));
                }
            }
            _ if self.sees("\"\"\"") || self.sees("'''") || !(self.sees("\"") || self.sees("'")) => {
                return Err(self.unexpected("a version such as \"1.2\""));
            }
            _ => drop(self.string()?),
        }
        if has_dot {
            self.expect(".")?;
        }
        Ok(true)
    }

    pub(super) fn predicate(&mut self) -> Step<Node> {
        if self.sees("a") && self.ends_word(1) {
            self.eat_turtle("a")?;
            return Ok(Node::iri(rdf::TYPE.as_str()));
        }
        if self.sees_literal() {
            return Err(
                self.unexpected("a predicate (if this is an object, check the `.`, `;` or `,` before it)")
            );
        }
        self.iri("a predicate").map(Node::Iri)
    }

    /// The fourth term on a line of N-Quads.
    pub(super) fn graph_of_quad(&mut self) -> Step<Option<Node>> {
        if self.grammar == Grammar::Turtle {
            return Ok(None);
        }
        if !(self.sees("_:") || self.sees("<")) || self.cursor.line() > self.last_line {
            return Ok(None);
        }
        self.grammar = Grammar::Lines;
        self.resource("the name of a graph").map(Some)
    }

    /// An IRI or a labelled blank node.
    pub(super) fn resource(&mut self, role: &str) -> Step<Node> {
        if !self.eat("_:") {
            return self.iri(role).map(Node::Iri);
        }
        let start = self.cursor.offset();
        let label = self.cursor.record(tokens::skip_word);
        if oxrdf::BlankNodeRef::new(&label).is_err() {
            return Err(Fault::syntax(start, "`_:` must be followed by a label of letters and digits"));
        }
        Ok(Node::Blank(blank::unlike_quoted(blank::unlike_generated(&label)).into_owned()))
    }

    fn iri(&mut self, role: &str) -> Step<String> {
        if !self.sees_name() || self.sees("_") {
            return Err(self.unexpected(role));
        }
        if self.sees("<") {
            return self.bracketed_iri();
        }
        let start = self.cursor.offset();
        let name = self.cursor.record(tokens::skip_iri);
        let Some((prefix, local)) = name.split_once(':').filter(|name| is_prefix(name.0)) else {
            return Err(not_wanted(start, role, &name));
        };
        self.needs_turtle_at(start)?;
        if let Some(outline) = &mut self.outline {
            outline.count_use(prefix);
        }
        let Some(namespace) = self.prefixes.get(prefix) else {
            let cure = match usual_namespace(prefix) {
                _ if self.cursor.ahead(2) == b"//" => "a full IRI goes between `<` and `>`".into(),
                known => format!("add `@prefix {prefix}: <{}> .` above", known.unwrap_or("...")),
            };
            return Err(Fault::syntax(start, &format!("unknown prefix '{prefix}'; {cure}")));
        };
        let cause = || format!("`{name}` is no prefixed name; write the full IRI between `<` and `>`");
        let iri = unescape_local(local).ok_or_else(|| Fault::syntax(start, &cause()))?;
        if matches!(self.cursor.peek(0), Some(b'/' | b'?' | b'&' | b'=')) {
            let cause =
                "a prefixed name cannot hold this character; put `\\` before it, or write the full IRI";
            return Err(Fault::syntax(self.cursor.offset(), cause));
        }
        Ok(format!("{namespace}{iri}"))
    }

    fn bracketed_iri(&mut self) -> Step<String> {
        self.expect("<")?;
        let start = self.gap.1;
        let text = self.cursor.record(|it| it.skip_while(|byte| !matches!(byte, b'>' | b'<' | b'\n')));
        // With a space and a quote, the `>` is more likely part of a later string.
        if self.cursor.peek(0) != Some(b'>') || text.contains(" \"") || text.contains(" #") {
            return Err(Fault::syntax(start, "this IRI is not closed; `>` is missing"));
        }
        self.cursor.advance(1);
        let text = unescape(text, start + 1, |_| None)?;
        if Iri::parse(text.as_str()).is_err() && !has_scheme(&text) {
            self.needs_turtle_at(start)?;
        }
        Ok(match self.base.resolve(&text) {
            Ok(_) if self.grammar != Grammar::Turtle => text,
            Ok(iri) => iri.into_inner(),
            Err(_) if has_scheme(&text) => text,
            Err(_) => self.base.resolve_unchecked(&text).into_inner(),
        })
    }

    pub(super) fn literal(&mut self) -> Step<Node> {
        let typed = |text, datatype: oxrdf::NamedNodeRef<'_>| Node::Literal {
            text,
            datatype: datatype.as_str().into(),
        };
        if !matches!(self.next(), Some(b'"' | b'\'')) {
            self.needs_turtle()?;
            if let Some(word) = ["true", "false"].into_iter().find(|word| self.eat(word)) {
                return Ok(typed(word.into(), xsd::BOOLEAN));
            }
            let (start, word) = (self.cursor.offset(), self.word());
            let text = self.cursor.record(tokens::skip_number);
            return match text.parse::<f64>() {
                Ok(_) if text.contains(['e', 'E']) => Ok(typed(text, xsd::DOUBLE)),
                Ok(_) if text.contains('.') => Ok(typed(text, xsd::DECIMAL)),
                Ok(_) => Ok(typed(text, xsd::INTEGER)),
                Err(_) => Err(not_wanted(start, "a number", &word)),
            };
        }
        let text = self.string()?;
        if self.eat("^^") {
            return Ok(Node::Literal { text, datatype: self.iri("a datatype")? });
        }
        if !self.eat("@") {
            return Ok(typed(text, xsd::STRING));
        }
        let tag = self.cursor.record(tokens::skip_language);
        let mut language = tokens::without_direction(&tag).unwrap_or(&tag).to_ascii_lowercase();
        if !language.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Err(Fault::syntax(self.gap.1, "`@` must be followed by a language, such as `en`"));
        }
        // rio gives a triple with `en` before it stops at the rest of `en_GB`.
        self.underscored_tag = language.contains('_').then_some(self.gap.1);
        language.truncate(language.find('_').unwrap_or(language.len()));
        Ok(Node::Tagged { text, language })
    }

    fn string(&mut self) -> Step<String> {
        let (start, quote) = (self.cursor.offset(), self.cursor.peek(0).unwrap_or_default());
        let width = if self.cursor.ahead(3) == [quote; 3] { 3 } else { 1 };
        if width == 3 || quote == b'\'' {
            self.needs_turtle()?;
        }
        let mut is_closed = false;
        let text = self.cursor.record(|cursor| is_closed = tokens::skip_string(cursor, quote));
        if !is_closed {
            let cause = "this string is not closed; add its last quote, or use \"\"\" around several lines";
            return Err(Fault::syntax(start, cause));
        }
        unescape(text[width..text.len() - width].into(), start + width as u64, |letter| {
            "tbnrf\"'\\".find(letter).map(|index| char::from(b"\t\x08\n\r\x0c\"'\\"[index]))
        })
    }
}

fn not_wanted(offset: u64, wanted: &str, word: &str) -> Fault {
    let cure = match word.chars().next() {
        Some('“' | '”' | '‘' | '’' | '„') => "; use straight quotes",
        Some('\u{a0}') => "; replace the no-break space by a plain one",
        Some('-') => "; a date needs quotes",
        Some(first) if first.is_alphanumeric() && !word.contains(':') => {
            "; a name needs a prefix, and text or a date needs quotes, with `\\\"` for a quote within"
        }
        _ => "",
    };
    Fault::syntax(offset, &format!("expected {wanted}, found `{word}`{cure}"))
}

fn has_scheme(iri: &str) -> bool {
    iri.split_once(':').is_some_and(|(scheme, _)| Iri::parse(format!("{scheme}:")).is_ok())
}

/// Labels have the letters of prefixes, but may also begin with a digit or `_`.
fn is_prefix(text: &str) -> bool {
    text.is_empty()
        || oxrdf::BlankNodeRef::new(text).is_ok()
            && !text.starts_with(|c: char| c == '_' || c.is_ascii_digit())
}

fn unescape_local(local: &str) -> Option<String> {
    let (mut name, mut rest) = (String::new(), local.chars());
    while let Some(c) = rest.next() {
        let is_valid = match c {
            '%' => rest.clone().take(2).filter(char::is_ascii_hexdigit).count() == 2,
            _ if c.is_ascii() => true,
            _ => oxrdf::BlankNodeRef::new(&if name.is_empty() { c.into() } else { format!("a{c}") }).is_ok(),
        };
        if !is_valid {
            return None;
        }
        name.push(if c == '\\' { rest.next().filter(|&c| "_~.-!$&'()*+,;=/?#@%".contains(c))? } else { c });
    }
    Some(name)
}

/// Undoes `\u`, `\U` and the escapes that `short` knows, in text that starts at `offset`.
fn unescape(text: String, offset: u64, short: impl Fn(char) -> Option<char>) -> Step<String> {
    if !text.contains('\\') {
        return Ok(text);
    }
    let (mut plain, mut rest) = (String::new(), text.as_str());
    while let Some((before, after)) = rest.split_once('\\') {
        let coded = |length: usize| {
            let digits = after.get(1..length).filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
        };
        let escape = match after.chars().next() {
            Some('u') => coded(5),
            Some('U') => coded(9),
            letter => letter.and_then(&short).map(|c| (c, 1)),
        };
        let Some((c, length)) = escape else {
            let cause = "this is no valid escape; a backslash is `\\\\` in a string and `%5C` in an IRI";
            return Err(Fault::syntax(offset + (text.len() - after.len() - 1) as u64, cause));
        };
        plain.push_str(before);
        plain.push(c);
        rest = &after[length..];
    }
    Ok(plain + rest)
}
