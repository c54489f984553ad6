//! Carries edits of the decoded text over to a file's own encoding and line ends.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::Edit;
use crate::base::error::Error;
use crate::read::{Source, encoding_of};

/// A file's bytes beside the text that parsers see.
pub(crate) struct Encoded {
    pub bytes: Vec<u8>,
    pub text: String,
    /// The file's first line end.
    pub line_end: &'static str,
    encoding: &'static Encoding,
    mark_length: usize,
}

impl Encoded {
    pub(super) fn new(bytes: Vec<u8>, source: &Source) -> Result<Self, Error> {
        let (text, (encoding, mark_length)) = (source.text()?, encoding_of(&bytes)?);
        let encoding = source.code_page().unwrap_or(encoding);
        let mut encoded = Self { bytes, text, line_end: "\n", encoding, mark_length };
        let first_line = encoded.text.split('\n').next().unwrap_or_default();
        encoded.line_end = encoded.line_end_at(encoded.skip(mark_length, first_line));
        Ok(encoded)
    }

    /// Whether it is UTF-16, which tools for lines cannot read.
    pub(crate) fn is_wide(&self) -> bool {
        self.encoding == UTF_16LE || self.encoding == UTF_16BE
    }

    /// The same edits, which are sorted, of the bytes. There are none if the encoding lacks a letter.
    pub(super) fn carry_over(&self, edits: &[Edit]) -> Option<Vec<Edit<Vec<u8>>>> {
        let (mut in_text, mut in_bytes) = (0, self.mark_length);
        let carry = |edit: &Edit| {
            let start = self.skip(in_bytes, &self.text[in_text..edit.span.start]);
            (in_text, in_bytes) = (edit.span.end, self.skip(start, &self.text[edit.span.clone()]));
            Some(Edit { span: start..in_bytes, new: self.encode(&edit.new.replace('\n', self.line_end))? })
        };
        edits.iter().map(carry).collect()
    }

    /// Where `text` ends in the bytes, if it starts at `at`.
    fn skip(&self, at: usize, text: &str) -> usize {
        let unit = if self.is_wide() { 2 } else { 1 };
        text.chars().fold(at, |at, c| {
            let units = match c {
                '\n' => self.line_end_at(at).len(),
                _ if self.is_wide() => c.len_utf16(),
                // A legacy file may have stretches of UTF-8.
                _ if !c.is_ascii() && self.bytes[at..].starts_with(c.encode_utf8(&mut [0; 4]).as_bytes()) => {
                    c.len_utf8()
                }
                _ if c.is_ascii() => 1,
                _ => self.encode(c.encode_utf8(&mut [0; 4])).map_or(1, |bytes| bytes.len()),
            };
            self.bytes.len().min(at + units * unit)
        })
    }

    fn line_end_at(&self, at: usize) -> &'static str {
        let is_there = |end: &&str| self.encode(end).is_some_and(|end| self.bytes[at..].starts_with(&end));
        ["\n", "\r\n", "\r"].into_iter().find(is_there).unwrap_or("\n")
    }

    fn encode(&self, text: &str) -> Option<Vec<u8>> {
        if self.is_wide() {
            let in_order = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(in_order).collect());
        }
        let (bytes, _, has_lost) = self.encoding.encode(text);
        (!has_lost).then(|| bytes.into_owned())
    }
}
