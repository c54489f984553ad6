//! The text as rio is given it: rio has no limits of its own on what it buffers.

use std::cell::Cell;
use std::io::{self, Read};

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::MAX_TERM_BYTES;
use crate::read::guard::too_long;
use crate::read::source::text::Text;

/// What the parser's input and its callback both need to see.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) bytes_since_triple: Cell<usize>,
    pub(super) failure: Cell<Option<Error>>,
}

/// The text, with a bound on how much rio may buffer.
pub(super) struct Feed<'a> {
    pub(super) text: Text,
    pub(super) shared: &'a Shared,
}

impl Feed<'_> {
    fn read_within_limits(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        let count = self.text.read(buffer)?;
        let unparsed = self.shared.bytes_since_triple.get() + count;
        self.shared.bytes_since_triple.set(unparsed);
        if unparsed > MAX_TERM_BYTES {
            return Err(too_long("the text of one triple"));
        }
        // rio takes quadratic time over a run of dots in a name.
        if count >= 4096 && buffer[..count].iter().all(|&byte| byte == b'.') {
            return Err(Error::new(ErrorKind::Limit, "thousands of dots in a row"));
        }
        Ok(count)
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // rio drops some read errors, so a failure is kept aside and shown to it as the end.
        let failure = match self.shared.failure.take() {
            Some(failure) => failure,
            None => match self.read_within_limits(buffer) {
                Ok(count) => return Ok(count),
                Err(failure) => failure,
            },
        };
        self.shared.failure.set(Some(failure));
        Ok(0)
    }
}
