//! Workbooks. Each sheet becomes a source of its own: a table of text with one line a row.

#[cfg(feature = "workbooks")]
mod archive;
#[cfg(feature = "workbooks")]
mod cells;
#[cfg(feature = "workbooks")]
mod dates;
#[cfg(feature = "workbooks")]
mod ods;
mod references;
#[cfg(feature = "workbooks")]
mod room;
mod sheet;
#[cfg(feature = "workbooks")]
mod shown;
#[cfg(feature = "workbooks")]
mod xls;
#[cfg(feature = "workbooks")]
mod xlsx;

use std::io::Read;

pub(in crate::read) use self::references::name_cells;
pub(in crate::read) use self::sheet::SEPARATOR;
pub(crate) use self::sheet::{Cell, Sheet};
use crate::base::code::nearest;
use crate::base::error::{Error, ErrorKind, printable};
use crate::read::guard::syntax_error;
use crate::read::{Source, syntax, table};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of xls, and of an xlsx that has a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// How the files of Excel 2, 3 and 4 begin, which have no container.
const BARE_RECORDS: [&[u8]; 3] = [b"\x09\0\x04\0", b"\x09\x02\x06\0", b"\x09\x04\x06\0"];

/// A sheet as it was read.
struct Written {
    name: String,
    text: String,
    /// Whether it has cells too far to the right to be read.
    is_cut: bool,
}

/// Whether the ending is that of a workbook, and the file is not the lock that Excel keeps beside one.
pub(in crate::read) fn has_ending(name: &str) -> bool {
    let is_lock = name.rsplit(['/', '\\']).next().is_some_and(|file| file.starts_with("~$"));
    matches!(syntax::ending(name).as_deref(), Some("xlsx" | "xlsm" | "xls" | "ods")) && !is_lock
}

/// Whether the bytes may be a workbook. One of a kind that cannot be read is an error.
pub(in crate::read) fn is_workbook(source: &Source) -> Result<bool, Error> {
    let mut magic = Vec::new();
    source.open().take(4).read_to_end(&mut magic).map_err(|it| Error::from(it).in_file(source.name()))?;
    let is_markup =
        magic.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&magic).trim_ascii_start().starts_with(b"<");
    let checked = match &magic[..] {
        ZIP | COMPOUND_FILE => check_kind(source, &magic),
        magic if BARE_RECORDS.contains(&magic) => Err(too_old()),
        // Many a web site exports its tables so.
        _ if is_markup && has_ending(source.name()) => Err(syntax_error(
            "this is HTML or XML with the ending of a workbook; open it and save it as xlsx, ods or CSV",
        )),
        _ => return Ok(false),
    };
    checked.map(|()| true).map_err(|error| error.in_file(source.name()))
}

fn too_old() -> Error {
    syntax_error("this workbook is from Excel 4 or earlier; save it as xlsx, ods or CSV")
}

#[cfg(feature = "workbooks")]
fn encrypted() -> Error {
    syntax_error("this workbook is encrypted; save a copy without the password")
}

#[cfg(feature = "workbooks")]
fn damaged(cause: impl std::fmt::Display) -> Error {
    syntax_error(&format!("the workbook is damaged or cut short: {cause}"))
}

#[cfg(feature = "workbooks")]
fn check_kind(source: &Source, magic: &[u8]) -> Result<(), Error> {
    if magic == COMPOUND_FILE { xls::check_kind(&source.bytes()?) } else { Ok(()) }
}

/// The sheets whose names `is_wanted` takes.
#[cfg(feature = "workbooks")]
fn read(bytes: &[u8], is_wanted: impl FnMut(&str) -> bool) -> Result<Vec<Written>, Error> {
    if bytes.starts_with(ZIP) { archive::read(bytes, is_wanted) } else { xls::read(bytes, is_wanted) }
}

#[cfg(not(feature = "workbooks"))]
fn left_out() -> Error {
    let cause = "this is a workbook or another zip file, and this build lacks the feature `workbooks`; save it as CSV";
    Error::new(ErrorKind::Usage, cause)
}

#[cfg(not(feature = "workbooks"))]
fn check_kind(_: &Source, _: &[u8]) -> Result<(), Error> {
    Err(left_out())
}

#[cfg(not(feature = "workbooks"))]
fn read(_: &[u8], _: impl FnMut(&str) -> bool) -> Result<Vec<Written>, Error> {
    Err(left_out())
}

impl Source {
    /// The sheets that are tables of dates, if this is a workbook. `notes` get a word on the others.
    pub(crate) fn sheets(&self, notes: &mut Vec<String>) -> Result<Option<Vec<Self>>, Error> {
        if !is_workbook(self)? {
            return Ok(None);
        }
        let (wanted, mut names) = (&self.tables.options.sheets, Vec::new());
        let is_same = |one: &str, other: &str| one.trim().to_lowercase() == other.trim().to_lowercase();
        let written = read(&self.bytes()?, |name| {
            names.push(name.to_owned());
            wanted.is_empty() || wanted.iter().any(|it| is_same(it, name))
        });
        let written = written.map_err(|error| error.in_file(self.name()))?;
        if let Some(missing) = wanted.iter().find(|it| !names.iter().any(|name| is_same(it, name))) {
            let nearest = nearest(missing, names.iter().map(String::as_str));
            let cause = format!("the workbook has no sheet `{missing}`; the nearest is `{nearest}`");
            return Err(Error::new(ErrorKind::Usage, cause).in_file(self.name()));
        }
        let (mut sheets, mut refusals) = (Vec::new(), Vec::new());
        for Written { name, text, is_cut } in written {
            let is_empty = text.is_empty();
            let sheet = self.with_sheet(Sheet { book: self.name().into(), name: name.into() }, text);
            if is_cut {
                let (name, most) = (printable(sheet.name()), table::MOST_COLUMNS);
                notes.push(format!("{name}: cells to the right of the first {most} columns are not read"));
            }
            match table::check_header(&sheet).map_err(|error| error.in_file(sheet.name())) {
                Ok(()) if is_empty => {}
                Ok(()) => sheets.push(sheet),
                Err(error)
                    if wanted.is_empty() && matches!(error.kind(), ErrorKind::NoDates | ErrorKind::Usage) =>
                {
                    refusals.push(error);
                }
                Err(error) => return Err(error),
            }
        }
        if sheets.is_empty() {
            // A sheet that has dates and leaves doubt is the one that was meant.
            let telling = refusals.into_iter().min_by_key(|error| error.kind() == ErrorKind::NoDates);
            let empty = || Error::new(ErrorKind::NoDates, "there is no cell to read").in_file(self.name());
            return Err(telling.unwrap_or_else(empty));
        }
        notes.extend(
            refusals.into_iter().map(|error| format!("skipped the sheet {}", error.for_command_line())),
        );
        Ok(Some(sheets))
    }
}
