//! Reads xls, as Excel has written it since version 5.
//!
//! `calamine` does not tell a cell's format here, copies each shared string before it can be counted,
//! and panics on some damaged records. So the few records that hold cells are read without it.

mod globals;
mod records;
mod sheet;

use std::io::{Cursor, Read};

use cfb::CompoundFile;

use self::globals::{Globals, PASSWORD};
use self::records::Record;
use super::room::Room;
use super::{Written, damaged, encrypted, too_old};
use crate::base::error::Error;
use crate::read::guard::syntax_error;

/// An xls is not packed, so only its shared strings, merged cells and gaps can make it grow.
const MAX_EXPANSION_RATIO: u64 = 20;

/// The records around the globals, a sheet or a chart.
const BEGINNING: u16 = 0x809;
const END: u16 = 0xa;

/// The sheets whose names `is_wanted` takes.
pub(super) fn read(bytes: &[u8], mut is_wanted: impl FnMut(&str) -> bool) -> Result<Vec<Written>, Error> {
    let stream = stream(bytes, bytes.len())?;
    let globals = Globals::read(&stream)?;
    let mut room = Room::new(bytes, MAX_EXPANSION_RATIO);
    let (mut written, mut text_room, mut unread) = (Vec::new(), room.clone(), stream.len());
    for start in globals.sheets.iter().filter(|start| is_wanted(&start.name)) {
        let mut rest = stream.get(start.offset..).unwrap_or_default();
        let cells = sheet::read(&mut rest, &globals, &mut room)?;
        let length = stream.len() - start.offset - rest.len();
        unread = unread.checked_sub(length).ok_or_else(|| damaged("its sheets share their records"))?;
        written.push(cells.write(start.name.clone(), &mut text_room)?);
    }
    Ok(written)
}

/// Fails if the container holds no workbook, or one that is encrypted.
pub(super) fn check_kind(bytes: &[u8]) -> Result<(), Error> {
    /// The record of the password is among the first.
    const HEAD_BYTES: usize = 4096;
    let head = stream(bytes, HEAD_BYTES)?;
    let mut rest = &head[..];
    let mut kinds = std::iter::from_fn(|| Record::take(&mut rest).ok().map(|record| record.kind));
    if kinds.any(|kind| kind == PASSWORD) { Err(encrypted()) } else { Ok(()) }
}

/// The first bytes of the workbook's records, out of their container.
fn stream(bytes: &[u8], most: usize) -> Result<Vec<u8>, Error> {
    let locked_part: Vec<_> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let unless_locked = |error| memchr::memmem::find(bytes, &locked_part).map_or(error, |_| encrypted());
    let mut file = CompoundFile::open(Cursor::new(bytes)).map_err(|error| unless_locked(damaged(error)))?;
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        return Err(unless_locked(syntax_error("this is an old Office file, but no xls workbook")));
    };
    let mut stream = Vec::new();
    file.open_stream(name).and_then(|it| it.take(most as u64).read_to_end(&mut stream)).map_err(damaged)?;
    Ok(stream)
}
