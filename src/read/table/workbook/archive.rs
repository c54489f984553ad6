//! Tells what a zip file holds, and measures it.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::room::Room;
use super::{Written, damaged, encrypted, ods, xlsx};
use crate::base::error::Error;
use crate::base::limits::MAX_EXPANSION_RATIO;
use crate::read::guard::syntax_error;

/// The sheets whose names `is_wanted` takes.
pub(super) fn read(bytes: &[u8], is_wanted: impl FnMut(&str) -> bool) -> Result<Vec<Written>, Error> {
    let room = Room::new(bytes, MAX_EXPANSION_RATIO);
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that the archive states prove nothing, so each part is unpacked once to be measured.
    let mut unpacked = room.clone();
    for index in 0..zip.len() {
        if zip.by_index_raw(index).map_err(damaged)?.encrypted() {
            return Err(encrypted());
        }
        let mut part = zip.by_index(index).map_err(damaged)?.take(unpacked.left() + 1);
        unpacked.take(io::copy(&mut part, &mut io::sink()).map_err(damaged)?)?;
    }
    let has = |name: &str| zip.index_for_name(name).is_some();
    if has("encrypted-package") {
        Err(encrypted())
    } else if has("xl/workbook.bin") {
        Err(syntax_error("this is an xlsb workbook; save it as xlsx, ods or CSV"))
    } else if has("mimetype") && has("content.xml") {
        ods::read(bytes, room, is_wanted)
    } else if has("_rels/.rels") && !has("word/document.xml") || has("xl/workbook.xml") {
        xlsx::read(bytes, room, is_wanted)
    } else {
        Err(no_workbook())
    }
}

pub(super) fn no_workbook() -> Error {
    syntax_error("this is a zip file, but no xlsx or ods workbook; if it holds data files, unpack it first")
}
