//! Finds the terms of an ordinary line of N-Triples or N-Quads, without validating its IRIs.

use crate::read::triple::{RawTerm, RawTriple};

const STRING: &str = oxrdf::vocab::xsd::STRING.as_str();

/// The bytes that an IRI may hold as they are.
static IN_IRI: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!' as usize);
    while byte < 256 {
        table[byte] =
            !matches!(byte as u8, b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\' | 0x7f);
        byte += 1;
    }
    table
};

pub(super) struct Shape<'a> {
    /// Its place is not set.
    pub triple: RawTriple<'a>,
    /// Whether the terms are just as a parser would give them: with no escape or capital to undo.
    pub is_verbatim: bool,
    /// Of the line, with its end.
    pub length: usize,
}

/// The first line of `text`, if it is one ordinary statement and nothing more.
#[inline]
pub(super) fn first_line(text: &str) -> Option<Shape<'_>> {
    let mut line = Line { rest: text, is_verbatim: true };
    let (subject, predicate) = (line.node()?, line.iri()?);
    let object = if line.rest.starts_with('"') { line.literal()? } else { line.node()? };
    let graph = if line.rest.starts_with('.') { None } else { Some(line.node()?) };
    line.rest = line.rest.strip_prefix('.')?;
    line.advance(0);
    let rest = if line.rest.is_empty() { "" } else { line.rest.strip_prefix('\n')? };
    let triple = RawTriple { subject, predicate, object, graph, place: 0 };
    Some(Shape { triple, is_verbatim: line.is_verbatim, length: text.len() - rest.len() })
}

struct Line<'a> {
    rest: &'a str,
    is_verbatim: bool,
}

impl<'a> Line<'a> {
    /// Goes past some bytes, and the spaces after them.
    #[inline]
    fn advance(&mut self, length: usize) {
        let spaces = self.rest.as_bytes()[length..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        self.rest = &self.rest[length + spaces.count()..];
    }

    /// Where the run of such bytes that begins at `start` ends.
    #[inline]
    fn end_of_run(&self, start: usize, is_in_run: impl Fn(u8) -> bool) -> usize {
        let bytes = self.rest.as_bytes();
        bytes[start..].iter().position(|&byte| !is_in_run(byte)).map_or(bytes.len(), |length| start + length)
    }

    #[inline]
    fn node(&mut self) -> Option<RawTerm<'a>> {
        if !self.rest.starts_with("_:") {
            return self.iri().map(RawTerm::Iri);
        }
        let end = self.end_of_run(2, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'));
        let label = &self.rest[2..end];
        // Such labels are kept apart from the ones that we make up.
        self.is_verbatim &= !label.trim_start_matches('_').starts_with(['r', 'q']);
        self.advance(end);
        label.starts_with(|first| first != '-').then_some(RawTerm::Blank(label))
    }

    #[inline]
    fn iri(&mut self) -> Option<&'a str> {
        let bytes = self.rest.as_bytes();
        let (b'<', b'a'..=b'z' | b'A'..=b'Z') = (*bytes.first()?, *bytes.get(1)?) else { return None };
        let mut end = self.end_of_run(1, |byte| byte.is_ascii_alphanumeric());
        if bytes.get(end) != Some(&b':') {
            return None;
        }
        loop {
            end = self.end_of_run(end, |byte| IN_IRI[usize::from(byte)]);
            match bytes.get(end)? {
                b'>' => break,
                b'\\' => end = self.end_of_code(end)?,
                _ => return None,
            }
        }
        let iri = &self.rest[1..end];
        self.advance(end + 1);
        Some(iri)
    }

    /// Where the `\u` or `\U` escape at `start` ends.
    fn end_of_code(&mut self, start: usize) -> Option<usize> {
        let length = match self.rest.as_bytes().get(start + 1)? {
            b'u' => 4,
            b'U' => 8,
            _ => return None,
        };
        let digits =
            self.rest.get(start + 2..start + 2 + length).filter(|digits| !digits.starts_with('+'))?;
        self.is_verbatim = false;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?).map(|_| start + 2 + length)
    }

    #[inline]
    fn literal(&mut self) -> Option<RawTerm<'a>> {
        let (bytes, mut end) = (self.rest.as_bytes(), 1);
        loop {
            end += memchr::memchr3(b'"', b'\\', b'\n', &bytes[end..])?;
            match (bytes[end], bytes.get(end + 1)?) {
                (b'"', _) => break,
                (b'\\', b't' | b'b' | b'n' | b'r' | b'f' | b'"' | b'\'' | b'\\') => {
                    (end, self.is_verbatim) = (end + 2, false)
                }
                (b'\\', _) => end = self.end_of_code(end)?,
                _ => return None,
            }
        }
        let text = &self.rest[1..end];
        self.advance(end + 1);
        if self.rest.starts_with("^^") {
            self.advance(2);
            // What the datatype is decides whether the line counts.
            let datatype = self.iri().filter(|iri| self.is_verbatim || !iri.contains('\\'))?;
            return Some(RawTerm::Literal { text, datatype });
        }
        if !self.rest.starts_with('@') {
            return Some(RawTerm::Literal { text, datatype: STRING });
        }
        let end = self.end_of_run(1, |byte| byte.is_ascii_alphanumeric() || byte == b'-');
        let language = &self.rest[1..end];
        self.is_verbatim &= !language.bytes().any(|byte| byte.is_ascii_uppercase());
        self.advance(end);
        let is_tag = language.starts_with(|first: char| first.is_ascii_alphabetic())
            && !language.as_bytes().windows(2).any(|pair| pair == b"--")
            && !language.ends_with('-');
        is_tag.then_some(RawTerm::Tagged { text, language })
    }
}
