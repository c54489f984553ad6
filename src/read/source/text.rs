//! Any file as UTF-8 with `\n` line ends and no byte-order mark, which is all that parsers see.

use std::io::{self, BufRead, Read};
use std::mem;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Source;
use super::{code_page, unpack};
use crate::base::error::{Error, ErrorKind};

const CHUNK_BYTES: usize = 64 << 10;
/// How much of the start tells the encoding.
const TELLING_BYTES: usize = 512;

/// One pass over the decoded text of a [`Source`].
pub(in crate::read) struct Text {
    bytes: Box<dyn Read>,
    /// `None` for UTF-8, which needs no copy.
    decoder: Option<Decoder>,
    /// Bytes read but not yet decoded.
    pending: Vec<u8>,
    chunk: Vec<u8>,
    consumed: usize,
    after_carriage_return: bool,
    finished: bool,
    source: Source,
}

impl Text {
    pub(in crate::read) fn open(source: &Source) -> Result<Self, Error> {
        let mut bytes = unpack::open(source)?;
        let mut pending = Vec::new();
        bytes.by_ref().take(TELLING_BYTES as u64).read_to_end(&mut pending)?;
        let (encoding, mark_length) = encoding_of(&pending)?;
        pending.drain(..mark_length);
        Ok(Self {
            bytes,
            decoder: (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling()),
            pending,
            chunk: Vec::new(),
            consumed: 0,
            after_carriage_return: false,
            finished: false,
            source: source.clone(),
        })
    }

    /// Enough of the start of the text to tell what it is.
    pub(in crate::read) fn head(source: &Source) -> Result<String, Error> {
        Ok(String::from_utf8_lossy(Self::open(source)?.fill_buf()?).into_owned())
    }

    fn decode_chunk(&mut self) -> io::Result<()> {
        self.pending.reserve(CHUNK_BYTES);
        let mut next_bytes = self.bytes.by_ref().take(CHUNK_BYTES as u64);
        self.finished = next_bytes.read_to_end(&mut self.pending)? < CHUNK_BYTES;
        self.chunk.clear();
        self.consumed = 0;
        let is_utf8 =
            self.decoder.is_none() && Encoding::utf8_valid_up_to(&self.pending) == self.pending.len();
        if self.decoder.is_none() && !is_utf8 && self.has_legacy_bytes() {
            let source = self.source.with_progress(None);
            let code_page =
                *self.source.code_page.get_or_init(|| crate::base::threads::alone(|| code_page::of(&source)));
            self.decoder = (code_page != WINDOWS_1252).then(|| code_page.new_decoder_without_bom_handling());
        }
        if let Some(decoder) = &mut self.decoder {
            let room = decoder.max_utf8_buffer_length(self.pending.len());
            self.chunk.resize(room.unwrap_or_default(), 0);
            let (_, _, written, _) = decoder.decode_to_utf8(&self.pending, &mut self.chunk, self.finished);
            self.chunk.truncate(written);
            self.pending.clear();
        } else if is_utf8 {
            mem::swap(&mut self.chunk, &mut self.pending);
        } else {
            self.repair_utf8();
        }
        self.unify_line_ends();
        Ok(())
    }

    /// Whether the pending bytes are no UTF-8, apart from a character that the next chunk may complete.
    fn has_legacy_bytes(&self) -> bool {
        str::from_utf8(&self.pending).is_err_and(|error| error.error_len().is_some() || self.finished)
    }

    /// Reads bytes that are not UTF-8 as Windows-1252, which files also have in among UTF-8.
    fn repair_utf8(&mut self) {
        let pending = mem::take(&mut self.pending);
        let mut parts = pending.utf8_chunks().peekable();
        while let Some(part) = parts.next() {
            self.chunk.extend_from_slice(part.valid().as_bytes());
            if parts.peek().is_none() && !self.finished {
                // The next chunk may complete this character.
                self.pending.extend_from_slice(part.invalid());
            } else {
                let (legacy, _) = WINDOWS_1252.decode_without_bom_handling(part.invalid());
                self.chunk.extend_from_slice(legacy.as_bytes());
            }
        }
    }

    fn unify_line_ends(&mut self) {
        if !self.after_carriage_return && memchr::memchr(b'\r', &self.chunk).is_none() {
            return;
        }
        self.chunk.retain_mut(|byte| {
            let follows_return = mem::replace(&mut self.after_carriage_return, *byte == b'\r');
            let keep = !(follows_return && *byte == b'\n');
            if *byte == b'\r' {
                *byte = b'\n';
            }
            keep
        });
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.chunk.len() && !self.finished {
            self.decode_chunk()?;
        }
        Ok(&self.chunk[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// The encoding that the start of a file shows, and the length of its byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> Result<(&'static Encoding, usize), Error> {
    match Encoding::for_bom(bytes) {
        Some(marked) => Ok(marked),
        None => Ok((unmarked_encoding(&bytes[..bytes.len().min(TELLING_BYTES)])?, 0)),
    }
}

/// The encoding of a file that has no byte-order mark.
fn unmarked_encoding(start: &[u8]) -> Result<&'static Encoding, Error> {
    // In UTF-16, one byte of each ASCII character is zero.
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) > start.len() / 8 + 4 * even.min(odd) {
        return Ok(if odd > even { UTF_16LE } else { UTF_16BE });
    }
    let start = String::from_utf8_lossy(start);
    let Some(label) = declared_xml_encoding(&start) else {
        return Ok(UTF_8);
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that could be read as ASCII is wrong if it says UTF-16.
        Some(encoding) => Ok(encoding.output_encoding()),
        None => {
            let cause = format!("the encoding `{label}` is not supported; save the file as UTF-8");
            Err(Error::new(ErrorKind::Syntax, cause).at_line(1))
        }
    }
}

fn declared_xml_encoding(start: &str) -> Option<&str> {
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Result<String, Error> {
        let source = Source::from_reader("test.rdf", bytes)?;
        Ok(io::read_to_string(Text::open(&source)?)?)
    }

    #[test]
    fn encodings_and_line_ends_change_nothing_even_across_chunks() {
        // The odd length puts every byte of the unit at the end of some chunk.
        let text = "é€\r\nab\r𝄞\n".repeat(CHUNK_BYTES + 1);
        let expected = text.replace("\r\n", "\n").replace('\r', "\n");
        for text in [format!("\u{feff}{text}"), text] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.into_bytes()] {
                assert!(decode(&bytes).unwrap() == expected);
            }
        }
    }

    #[test]
    fn legacy_text_is_windows_1252_unless_xml_declares_otherwise() {
        assert_eq!(decode(b"\x80 caf\xe9").unwrap(), "€ café");
        let xml = decode(b"<?xml version='1.0' encoding='ISO-8859-2'?>\xb3").unwrap();
        assert!(xml.ends_with('ł'));
    }
}
