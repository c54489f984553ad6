//! A window on streamed text, for the scanners that we write ourselves.

use std::io::BufRead;

use super::Source;
use super::text::Text;
use crate::base::error::Error;
use crate::base::limits::MAX_TERM_BYTES;
use crate::read::guard::too_long;

/// A position in the text, with any amount of look-ahead.
pub(in crate::read) struct Cursor {
    /// There is none if the window has all of it.
    text: Option<Text>,
    window: Vec<u8>,
    /// The position within `window`.
    index: usize,
    /// Where in the text `window` starts.
    window_offset: u64,
    /// The line that `window[counted]` is on.
    line: u64,
    /// The characters before it on that line.
    column: u64,
    counted: usize,
    /// Where in `window` the text being recorded starts.
    recording: Option<usize>,
    failure: Option<Error>,
}

impl Cursor {
    pub(in crate::read) fn open(source: &Source) -> Result<Self, Error> {
        Ok(Self { text: Some(Text::open(source)?), ..Self::over(Vec::new(), 0, 1) })
    }

    /// A cursor on some lines, which start at this offset and line of their text.
    pub(in crate::read) fn over(window: Vec<u8>, window_offset: u64, line: u64) -> Self {
        Self {
            text: None,
            window,
            index: 0,
            window_offset,
            line,
            column: 0,
            counted: 0,
            recording: None,
            failure: None,
        }
    }

    /// How many bytes lie before the first that is `wanted`, or before the end. It stops looking past `most`.
    #[inline]
    pub(in crate::read) fn distance_to(&mut self, wanted: impl Fn(u8) -> bool, most: usize) -> usize {
        let mut distance = 0;
        while distance <= most && self.peek(distance).is_some() {
            let unseen = &self.window[self.index + distance..];
            match unseen.iter().position(|&byte| wanted(byte)) {
                Some(more) => return distance + more,
                None => distance += unseen.len(),
            }
        }
        distance
    }

    /// The byte `distance` ahead. A failure to read looks like the end: see [`Self::check`].
    #[inline]
    pub(in crate::read) fn peek(&mut self, distance: usize) -> Option<u8> {
        match self.window.get(self.index + distance) {
            Some(&byte) => Some(byte),
            None => self.ahead(distance + 1).get(distance).copied(),
        }
    }

    /// The next `count` bytes, or as many as there are.
    pub(in crate::read) fn ahead(&mut self, count: usize) -> &[u8] {
        while self.window.len() < self.index + count && self.refill() {}
        &self.window[self.index..self.window.len().min(self.index + count)]
    }

    /// Moves past bytes that have been looked at.
    #[inline]
    pub(in crate::read) fn advance(&mut self, count: usize) {
        self.index = self.window.len().min(self.index + count);
    }

    #[inline]
    pub(in crate::read) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.peek(0).is_some_and(&wanted) {
            self.index += 1;
        }
    }

    /// The text that `skip` moves past.
    pub(in crate::read) fn record(&mut self, skip: impl FnOnce(&mut Self)) -> String {
        self.recording = Some(self.index);
        skip(self);
        let start = self.recording.take().unwrap_or(self.index);
        String::from_utf8_lossy(&self.window[start..self.index]).into_owned()
    }

    /// Moves forward to `offset`, or to the end.
    pub(in crate::read) fn skip_to(&mut self, offset: u64) {
        while self.offset() < offset && self.peek(0).is_some() {
            self.advance((offset - self.offset()).min(self.window.len() as u64) as usize);
        }
    }

    pub(in crate::read) fn offset(&self) -> u64 {
        self.window_offset + self.index as u64
    }

    /// The current line, from 1. Asking often is cheap: no byte is counted twice.
    pub(in crate::read) fn line(&mut self) -> u64 {
        let uncounted = &self.window[self.counted..self.index];
        self.line += memchr::memchr_iter(b'\n', uncounted).count() as u64;
        self.column = column_after(uncounted, self.column);
        self.counted = self.index;
        self.line
    }

    /// How many characters of the current line lie behind.
    pub(in crate::read) fn column(&mut self) -> u64 {
        self.line();
        self.column
    }

    /// Fails if the text seemed to end because it could not be read.
    pub(in crate::read) fn check(&mut self) -> Result<(), Error> {
        self.failure.take().map_or(Ok(()), Err)
    }

    #[cold]
    fn refill(&mut self) -> bool {
        if self.failure.is_some() {
            return false;
        }
        self.line();
        let done = self.recording.unwrap_or(self.index);
        if self.index - done > MAX_TERM_BYTES {
            self.failure = Some(too_long("a term"));
            return false;
        }
        let Some(text) = &mut self.text else { return false };
        let chunk = match text.fill_buf() {
            Ok([]) => return false,
            Ok(chunk) => chunk,
            Err(error) => {
                self.failure = Some(error.into());
                return false;
            }
        };
        self.window.drain(..done);
        self.window.extend_from_slice(chunk);
        let length = chunk.len();
        text.consume(length);
        self.window_offset += done as u64;
        self.index -= done;
        self.counted = self.index;
        self.recording = self.recording.and(Some(0));
        true
    }
}

/// How many characters the last line has after `text`, which begins after `column` of them.
pub(in crate::read) fn column_after(text: &[u8], column: u64) -> u64 {
    let (before, line) = memchr::memrchr(b'\n', text).map_or((column, text), |end| (0, &text[end + 1..]));
    before + line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u64
}
