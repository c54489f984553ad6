//! Unpacks the blocks of bzip2 data side by side.
//!
//! Each block starts with a mark, at any bit, and is given a stream of its own to be unpacked in.
//! On anything unusual, be it damage or data that only looks like a mark, one decoder takes over
//! from the start and passes over what has been given.

use std::collections::VecDeque;
use std::io::{self, BufReader, Cursor, Read};

use bzip2::bufread::{BzDecoder, MultiBzDecoder};

use super::{Decoder, Packed};
use crate::base::threads;
use crate::read::source::{RawBytes, Source};

const BLOCK_MARK: u64 = 0x3141_5926_5359;
const END_MARK: u64 = 0x1772_4538_5090;
const MARK_BITS: usize = 48;
const CHECKSUM_BITS: usize = 32;
/// No packed block is longer.
const LONGEST_PACKED: usize = 2 << 20;
/// Only a block of long runs unpacks to more.
const LONGEST_UNPACKED: u64 = 4 << 20;

pub(super) struct Blocks {
    source: Source,
    splitter: Splitter,
    /// The unpacked blocks, each with the offset at which it ends in the packed data.
    ready: VecDeque<(Cursor<Vec<u8>>, u64)>,
    /// How many blocks to unpack next. It starts low, as many passes read only the start of a file.
    at_once: usize,
    given: u64,
    whole: Option<MultiBzDecoder<Packed>>,
}

impl Blocks {
    pub(super) fn new(source: &Source) -> Self {
        let splitter = Splitter { raw: source.open(), bytes: Vec::new(), at: 0, stream: None };
        Self { source: source.clone(), splitter, ready: VecDeque::new(), at_once: 1, given: 0, whole: None }
    }

    /// Unpacks some more blocks, or none at the end.
    fn refill(&mut self) -> Option<()> {
        let mut streams = Vec::new();
        while streams.len() < self.at_once
            && let Some(stream) = self.splitter.next()?
        {
            streams.push((stream, self.splitter.offset()));
        }
        self.at_once = (2 * self.at_once).min(2 * threads::count());
        let unpack = |(stream, end): (Vec<u8>, u64)| {
            let mut text = Vec::new();
            let length = BzDecoder::new(&stream[..]).take(LONGEST_UNPACKED).read_to_end(&mut text).ok()?;
            (1..LONGEST_UNPACKED).contains(&(length as u64)).then(|| (Cursor::new(text), end))
        };
        self.ready = threads::side_by_side(streams, unpack).into_iter().collect::<Option<_>>()?;
        Some(())
    }
}

impl Read for Blocks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(whole) = &mut self.whole {
            return whole.read(buffer);
        }
        self.ready.pop_front_if(|(text, _)| text.position() == text.get_ref().len() as u64);
        if self.ready.is_empty() && self.refill().is_none() {
            let whole = self.whole.insert(MultiBzDecoder::new(BufReader::new(self.source.open())));
            io::copy(&mut whole.take(self.given), &mut io::sink())?;
            return whole.read(buffer);
        }
        let count = self.ready.front_mut().map_or(Ok(0), |(text, _)| text.read(buffer))?;
        self.given += count as u64;
        Ok(count)
    }
}

impl Decoder for Blocks {
    const FORMAT: &str = "bzip2";

    fn taken(&self) -> u64 {
        match &self.whole {
            Some(whole) => whole.get_ref().get_ref().offset(),
            None => self.ready.front().map_or(0, |block| block.1),
        }
    }
}

struct Splitter {
    raw: RawBytes,
    bytes: Vec<u8>,
    /// The bit of `bytes` at which the next header or mark starts.
    at: usize,
    /// Within a stream: the digit in its header, and the checksum of its blocks so far.
    stream: Option<(u8, u32)>,
}

impl Splitter {
    fn offset(&self) -> u64 {
        self.raw.offset() - (self.bytes.len() - self.at / 8) as u64
    }

    fn has_bytes(&mut self, count: usize) -> Option<bool> {
        while self.bytes.len() < count
            && self.raw.by_ref().take(64 << 10).read_to_end(&mut self.bytes).ok()? > 0
        {}
        Some(self.bytes.len() >= count)
    }

    /// At most 56 bits, from the bit `from` on.
    fn bits(&mut self, from: usize, count: usize) -> Option<u64> {
        let end = (from + count).div_ceil(8);
        self.has_bytes(end)?.then_some(())?;
        let number = self.bytes[from / 8..end].iter().fold(0, |number, &byte| number << 8 | u64::from(byte));
        Some(number >> (8 * end - from - count) & ((1 << count) - 1))
    }

    /// The next block as a stream, or the proper end; or nothing if the data is unusual.
    fn next(&mut self) -> Option<Option<Vec<u8>>> {
        loop {
            self.bytes.drain(..self.at / 8);
            self.at %= 8;
            let Some((level, so_far)) = self.stream else {
                if !self.has_bytes(1)? {
                    return Some(None);
                }
                let [b'B', b'Z', b'h', level @ b'1'..=b'9'] = (self.bits(0, 32)? as u32).to_be_bytes() else {
                    return None;
                };
                (self.at, self.stream) = (32, Some((level, 0)));
                continue;
            };
            let checksum = self.bits(self.at + MARK_BITS, CHECKSUM_BITS)? as u32;
            match self.bits(self.at, MARK_BITS)? {
                END_MARK if checksum == so_far => {
                    (self.at, self.stream) = ((self.at + MARK_BITS + CHECKSUM_BITS).next_multiple_of(8), None)
                }
                BLOCK_MARK => {
                    self.stream = Some((level, so_far.rotate_left(1) ^ checksum));
                    return self.block(level, checksum).map(Some);
                }
                _ => return None,
            }
        }
    }

    fn block(&mut self, level: u8, checksum: u32) -> Option<Vec<u8>> {
        let (start, end) = (self.at, self.next_mark()?);
        let (mut stream, spare) = (vec![b'B', b'Z', b'h', level], (end - start) % 8);
        let shifted =
            self.bytes.windows(2).map(|pair| (u16::from_be_bytes([pair[0], pair[1]]) >> (8 - start)) as u8);
        stream.extend(shifted.take((end - start) / 8));
        // The checksum of a stream with one block is that block's.
        let tail =
            (u128::from(self.bits(end - spare, spare)?) << MARK_BITS | u128::from(END_MARK)) << CHECKSUM_BITS;
        let length = spare + MARK_BITS + CHECKSUM_BITS;
        stream.extend(&((tail | u128::from(checksum)) << (128 - length)).to_be_bytes()[..length.div_ceil(8)]);
        self.at = end;
        Some(stream)
    }

    /// The bit at which the mark after the present one starts.
    fn next_mark(&mut self) -> Option<usize> {
        let mut window = 0_u64;
        for index in (self.at + MARK_BITS).div_ceil(8)..LONGEST_PACKED {
            self.has_bytes(index + 1)?.then_some(())?;
            window = window << 8 | u64::from(self.bytes[index]);
            let is_mark =
                |shift: &usize| matches!(window >> shift & ((1 << MARK_BITS) - 1), BLOCK_MARK | END_MARK);
            if let Some(shift) = (0..8).find(is_mark) {
                return Some(8 * (index + 1) - shift - MARK_BITS);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_at_any_bit_and_in_several_streams_need_no_other_decoder() {
        let mut random = fastrand::Rng::with_seed(1);
        let text: Vec<u8> = std::iter::repeat_with(|| random.u8(b'a'..=b'z')).take(1_300_000).collect();
        let mut packed = Vec::new();
        for part in [&text[..900_000], b"", &text[900_000..]] {
            bzip2::read::BzEncoder::new(part, bzip2::Compression::fast()).read_to_end(&mut packed).unwrap();
        }
        let unpack = |packed: &[u8], threads| {
            threads::with_threads(threads, || {
                let (mut blocks, mut unpacked) =
                    (Blocks::new(&Source::from_reader("a", packed).unwrap()), Vec::new());
                (blocks.read_to_end(&mut unpacked).is_ok(), blocks.whole.is_none(), unpacked)
            })
        };
        for threads in [1, 8] {
            assert!(unpack(&packed, threads) == (true, true, text.clone()));
            let (is_read, _, start) = unpack(&packed[..packed.len() / 2], threads);
            assert!(!is_read && start.len() > 500_000 && text.starts_with(&start));
        }
    }
}
