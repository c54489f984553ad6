//! The records that an xls is made of, and the numbers and strings in them.

use encoding_rs::Encoding;

use crate::base::error::Error;
use crate::read::table::workbook::damaged;

/// Carries on the record before it, since one holds only 8 KiB.
const CONTINUE: u16 = 0x3c;

/// How strings are stored.
#[derive(Clone, Copy)]
pub(super) enum Strings {
    /// Since Excel 97.
    Unicode,
    CodePage(&'static Encoding),
}

/// A record, which is used up as its fields are read.
pub(super) struct Record<'a> {
    pub kind: u16,
    data: &'a [u8],
    /// The records that continue it, with their headers.
    continued: &'a [u8],
}

fn cut_short() -> Error {
    damaged("a record ends too early")
}

/// Takes one record off the stream, without what continues it.
fn piece<'a>(stream: &mut &'a [u8]) -> Result<Record<'a>, Error> {
    let mut header = Record { kind: 0, data: stream, continued: &[] };
    let (kind, length) = (header.u16()?, header.u16()?);
    let (data, rest) = header.data.split_at_checked(length.into()).ok_or_else(cut_short)?;
    *stream = rest;
    Ok(Record { kind, data, continued: &[] })
}

impl<'a> Record<'a> {
    /// Takes the next record off the stream.
    pub(super) fn take(stream: &mut &'a [u8]) -> Result<Self, Error> {
        let first = piece(stream)?;
        let after = *stream;
        while stream.starts_with(&CONTINUE.to_le_bytes()) {
            piece(stream)?;
        }
        Ok(Self { continued: &after[..after.len() - stream.len()], ..first })
    }

    /// How many bytes are left, at most.
    pub(super) fn left(&self) -> usize {
        self.data.len() + self.continued.len()
    }

    /// Up to `most` bytes, and fewer where the record is continued.
    fn some(&mut self, most: usize) -> Result<&'a [u8], Error> {
        if self.data.is_empty() && !self.continued.is_empty() {
            self.data = piece(&mut self.continued)?.data;
        } else if self.data.is_empty() {
            return Err(cut_short());
        }
        let (taken, rest) = self.data.split_at(most.min(self.data.len()));
        self.data = rest;
        Ok(taken)
    }

    pub(super) fn skip(&mut self, mut count: usize) -> Result<(), Error> {
        while count > 0 {
            count -= self.some(count)?.len();
        }
        Ok(())
    }

    pub(super) fn bytes<const COUNT: usize>(&mut self) -> Result<[u8; COUNT], Error> {
        self.some(COUNT)?.try_into().map_err(|_| cut_short())
    }

    pub(super) fn u8(&mut self) -> Result<u8, Error> {
        self.bytes().map(u8::from_le_bytes)
    }

    pub(super) fn u16(&mut self) -> Result<u16, Error> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub(super) fn u32(&mut self) -> Result<u32, Error> {
        self.bytes().map(u32::from_le_bytes)
    }

    /// A number in four bytes, "RK": an integer or the top of a float, perhaps in hundredths.
    pub(super) fn short_number(&mut self) -> Result<f64, Error> {
        let bits = self.u32()?;
        let number = match bits & 2 {
            0 => f64::from_bits(u64::from(bits & !3) << 32),
            _ => f64::from(bits.cast_signed() >> 2),
        };
        Ok(if bits & 1 == 0 { number } else { number / 100.0 })
    }

    /// A string whose length takes two bytes.
    pub(super) fn string(&mut self, strings: Strings) -> Result<String, Error> {
        let length = self.u16()?;
        self.characters(length.into(), strings)
    }

    /// A string whose length takes one byte.
    pub(super) fn short_string(&mut self, strings: Strings) -> Result<String, Error> {
        let length = self.u8()?;
        self.characters(length.into(), strings)
    }

    fn characters(&mut self, length: usize, strings: Strings) -> Result<String, Error> {
        let Strings::CodePage(encoding) = strings else { return self.unicode(length) };
        let mut bytes = Vec::new();
        while bytes.len() < length {
            bytes.extend(self.some(length - bytes.len())?);
        }
        Ok(encoding.decode_without_bom_handling(&bytes).0.into_owned())
    }

    fn unicode(&mut self, length: usize) -> Result<String, Error> {
        const IS_WIDE: u8 = 1;
        const HAS_PHONETICS: u8 = 4;
        const HAS_FONTS: u8 = 8;
        // Some writers leave out the flags of an empty string.
        let mut flags = if length == 0 && self.left() == 0 { 0 } else { self.u8()? };
        let fonts = if flags & HAS_FONTS == 0 { 0 } else { 4 * usize::from(self.u16()?) };
        let phonetics = if flags & HAS_PHONETICS == 0 { 0 } else { self.u32()? as usize };
        let mut units = Vec::new();
        while units.len() < length {
            // Each continuation says anew how wide its characters are.
            if self.data.is_empty() {
                flags = self.u8()?;
            }
            units.push(if flags & IS_WIDE == 0 { self.u8()?.into() } else { self.u16()? });
        }
        self.skip(fonts)?;
        self.skip(phonetics)?;
        Ok(String::from_utf16_lossy(&units))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_may_change_its_width_where_it_is_continued() {
        let stream = b"\xfc\0\x07\0\x03\0\x08\x01\0a\xe9\x3c\0\x05\0\x01\x41\x01ff\x3c\0\x06\0ff\x01\0\0z";
        let mut record = Record::take(&mut &stream[..]).unwrap();
        assert_eq!([(); 2].map(|()| record.string(Strings::Unicode).unwrap()), ["aéŁ", "z"]);
        assert!(record.string(Strings::Unicode).is_err());
    }
}
