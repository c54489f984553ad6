//! Tells the code page of a file that is not Unicode.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

use super::unpack;
use crate::base::error::printable;
use crate::read::{Source, Syntax};

/// How much text that is not UTF-8 a guess rests on.
const TELLING_BYTES: usize = 64 << 10;

/// The code page that the user names, or else the likeliest.
pub(super) fn of(source: &Source) -> &'static Encoding {
    let is_rdf = Syntax::of_ending(source.name()).is_some_and(|syntax| syntax != Syntax::Table);
    match source.tables.options.encoding {
        // UTF-16 shows by itself, and is no code page.
        Some(named) if named.is_ascii_compatible() => named,
        // RDF has to be UTF-8, so other bytes in it are a few strays.
        _ if is_rdf => WINDOWS_1252,
        // If the file cannot be read, the parse says so.
        _ => guess(source).unwrap_or(WINDOWS_1252),
    }
}

/// A sentence on the code page, if one had to be guessed.
pub(in crate::read) fn note(source: &Source) -> Option<String> {
    let code_page = source.code_page().filter(|&it| Some(it) != source.tables.options.encoding)?;
    Some(format!(
        "{} is not UTF-8, and is read as {}; if its names look wrong, give `--encoding` or save it as UTF-8",
        printable(source.name()),
        code_page.name().replace("windows", "Windows")
    ))
}

fn guess(source: &Source) -> io::Result<&'static Encoding> {
    let (mut bytes, mut line) = (BufReader::new(unpack::open(source)?), Vec::new());
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut legacy_bytes, mut unicode_bytes) = (0, 0);
    while legacy_bytes < TELLING_BYTES
        && bytes.by_ref().take(TELLING_BYTES as u64).read_until(b'\n', &mut line)? > 0
    {
        if str::from_utf8(&line).is_err() {
            legacy_bytes += line.len();
            detector.feed(&line, false);
        } else if !line.is_ascii() {
            unicode_bytes += line.len();
        }
        line.clear();
    }
    // Only Windows-1252 is read in among UTF-8.
    Ok(if 2 * unicode_bytes > legacy_bytes {
        WINDOWS_1252
    } else {
        detector.guess(None, Utf8Detection::Deny)
    })
}
