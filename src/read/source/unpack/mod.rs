//! Undoes gzip, bzip2 and zstd, and refuses to expand without bound.

mod ahead;
mod blocks;

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use self::ahead::Ahead;
use self::blocks::Blocks;
use super::{RawBytes, Source};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::{FREE_EXPANSION_BYTES, MAX_EXPANSION_RATIO, MAX_ZSTD_WINDOW_BYTES};
use crate::base::threads;

type Packed = BufReader<RawBytes>;

/// One pass over the bytes of `source`, unpacked if their start says that they are packed.
pub(super) fn open(source: &Source) -> io::Result<Box<dyn Read>> {
    let packed = || BufReader::with_capacity(32 << 10, source.open());
    Ok(match packing(source)? {
        Some(Packing::Gzip) => ahead(Gzip(Some(GzDecoder::new(packed())))),
        Some(Packing::Bzip2) => Box::new(Bounded { decoder: Blocks::new(source), total: 0 }),
        Some(Packing::Zstd) => ahead(Zstd::new(packed())),
        None => Box::new(source.open()),
    })
}

pub(in crate::read) enum Packing {
    Gzip,
    Bzip2,
    Zstd,
}

pub(in crate::read) fn packing(source: &Source) -> io::Result<Option<Packing>> {
    let mut magic = Vec::new();
    source.open().take(10).read_to_end(&mut magic)?;
    Ok(match &magic[..] {
        [0x1f, 0x8b, ..] => Some(Packing::Gzip),
        // A table could start with `BZh1`, so the mark of the first block, or of the end, has to follow.
        [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..] if mark == b"1AY&SY" || mark == b"\x17rE8P\x90" => {
            Some(Packing::Bzip2)
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Packing::Zstd),
        _ => None,
    })
}

trait Decoder: Read + 'static {
    const FORMAT: &str;

    /// How many packed bytes it has taken.
    fn taken(&self) -> u64;
}

/// For the formats whose parts cannot be unpacked side by side.
fn ahead(decoder: impl Decoder + Send) -> Box<dyn Read> {
    let bounded = Bounded { decoder, total: 0 };
    if threads::count() == 1 { Box::new(bounded) } else { Box::new(Ahead::Here(bounded, 0)) }
}

struct Bounded<D> {
    decoder: D,
    total: u64,
}

impl<D: Decoder> Read for Bounded<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.decoder.read(buffer).map_err(|error| match error.downcast::<Error>() {
            Ok(ours) => io::Error::other(ours),
            Err(error) => io::Error::new(
                error.kind(),
                format!("the {} data is damaged or cut short: {error}", D::FORMAT),
            ),
        })?;
        self.total += count as u64;
        if count > 0 && self.total > FREE_EXPANSION_BYTES + self.decoder.taken() * MAX_EXPANSION_RATIO {
            let fault = format!("the {} data expands more than {MAX_EXPANSION_RATIO} times", D::FORMAT);
            return Err(past_limit(&fault));
        }
        Ok(count)
    }
}

fn past_limit(fault: &str) -> io::Error {
    io::Error::other(Error::new(
        ErrorKind::Limit,
        format!("{fault}; if that is expected, decompress it first"),
    ))
}

/// Gzip members in a row. Tapes and block devices pad them with zeros.
struct Gzip(Option<GzDecoder<Packed>>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            let finished = self.0.take();
            if has_more {
                self.0 = finished.map(|member| GzDecoder::new(member.into_inner()));
            }
        }
        Ok(0)
    }
}

/// Tells whether anything follows the zeros.
fn skip_zeros(bytes: &mut Packed) -> io::Result<bool> {
    loop {
        let ahead = bytes.fill_buf()?;
        match ahead.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => bytes.consume(zeros),
        }
    }
}

impl Decoder for Gzip {
    const FORMAT: &str = "gzip";

    fn taken(&self) -> u64 {
        self.0.as_ref().map_or(0, |member| member.get_ref().get_ref().offset())
    }
}

/// Zstandard frames in a row.
struct Zstd {
    packed: Packed,
    frame: FrameDecoder,
    in_frame: bool,
}

impl Zstd {
    fn new(packed: Packed) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(MAX_ZSTD_WINDOW_BYTES);
        Self { packed, frame, in_frame: false }
    }

    /// Starts the next frame, or passes it if it holds only metadata.
    fn next_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                if io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                let mebibytes = MAX_ZSTD_WINDOW_BYTES >> 20;
                return Err(past_limit(&format!(
                    "the zstd data needs a window of more than {mebibytes} MiB"
                )));
            }
            Err(error) => return Err(self.fault(error)),
        }
        Ok(())
    }

    /// The decoder's own words for a file that ends early are obscure.
    fn fault(&mut self, error: FrameDecoderError) -> io::Error {
        match self.packed.fill_buf() {
            Ok([]) => io::ErrorKind::UnexpectedEof.into(),
            _ => io::Error::other(error),
        }
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.next_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.packed, one_block).map_err(|error| self.fault(error))?;
            } else {
                self.in_frame = false;
                let stated = self.frame.get_checksum_from_data();
                if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("the checksum does not match"));
                }
            }
        }
    }
}

impl Decoder for Zstd {
    const FORMAT: &str = "zstd";

    fn taken(&self) -> u64 {
        self.packed.get_ref().offset()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ruzstd::encoding::{CompressionLevel, compress_to_vec};

    fn unpack(bytes: &[u8]) -> Result<String, Error> {
        Ok(io::read_to_string(open(&Source::from_reader("test", bytes)?)?)?)
    }

    fn all(reader: impl Read) -> Vec<u8> {
        BufReader::new(reader).bytes().map(Result::unwrap).collect()
    }

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        all(flate2::read::GzEncoder::new(bytes, flate2::Compression::best()))
    }

    fn bzip2(bytes: &[u8]) -> Vec<u8> {
        all(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast()))
    }

    fn zstd(bytes: &[u8]) -> Vec<u8> {
        compress_to_vec(bytes, CompressionLevel::Fastest)
    }

    #[test]
    fn parts_are_joined_up_to_the_limit() {
        for pack in [gzip, bzip2, zstd] {
            assert_eq!(unpack(&[pack(b""), pack(b"a"), pack(b""), pack(b"b")].concat()).unwrap(), "ab");
            let bomb = pack(&vec![b' '; 1 << 20]).repeat(100);
            assert_eq!(unpack(&bomb).unwrap_err().kind(), ErrorKind::Limit);
        }
    }

    #[test]
    fn data_that_is_cut_or_damaged_is_refused() {
        for pack in [gzip, bzip2, zstd] {
            let part = pack(b"some text");
            for length in 1..part.len() {
                let message = unpack(&[&part, &part[..length]].concat()).unwrap_err().to_string();
                assert!(message.contains("damaged or cut short"), "{message}");
            }
            let mut damaged = part.clone();
            damaged[part.len() - 2] ^= 1;
            assert!(unpack(&damaged).is_err());
        }
    }

    #[test]
    fn padding_and_metadata_are_passed_over() {
        let padded = [gzip(b"a"), vec![0; 3], gzip(b"b"), vec![0; 100_000]].concat();
        assert_eq!(unpack(&padded).unwrap(), "ab");
        assert!(unpack(&[&padded[..], b"lost"].concat()).is_err());
        let metadata = b"\x50\x2a\x4d\x18\x02\0\0\0..";
        assert_eq!(unpack(&[metadata, &zstd(b"a")[..], metadata].concat()).unwrap(), "a");
        assert_eq!(unpack(b"BZh1,subject").unwrap(), "BZh1,subject");
    }

    #[test]
    fn the_window_of_zstd_is_bounded() {
        let frame = |log: u8| [0x28, 0xb5, 0x2f, 0xfd, 0, (log - 10) << 3, 9, 0, 0, b'a'];
        assert_eq!(unpack(&frame(27)).unwrap(), "a");
        assert_eq!(unpack(&frame(28)).unwrap_err().kind(), ErrorKind::Limit);
    }
}
