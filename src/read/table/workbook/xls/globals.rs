//! The records at the start of an xls, which hold for all its sheets.

use encoding_rs::WINDOWS_1252;
use rustc_hash::FxHashMap;

use super::records::{Record, Strings};
use super::{BEGINNING, END, too_old};
use crate::base::error::Error;
use crate::read::table::workbook::dates::Reckoning;
use crate::read::table::workbook::shown::Shown;
use crate::read::table::workbook::{damaged, encrypted};

const DATE_SYSTEM: u16 = 0x22;
pub(super) const PASSWORD: u16 = 0x2f;
const CODE_PAGE: u16 = 0x42;
const LAST_AUTHOR: u16 = 0x5c;
const SHEET: u16 = 0x85;
const STYLE: u16 = 0xe0;
const SHARED_STRINGS: u16 = 0xfc;
const FORMAT: u16 = 0x41e;

pub(super) struct Globals {
    pub strings: Strings,
    pub shared_strings: Vec<String>,
    pub sheets: Vec<SheetStart>,
    reckoning: Reckoning,
    /// The number of each style's format.
    styles: Vec<u16>,
    /// The formats that are spelt out, by their numbers.
    formats: FxHashMap<u16, Option<Shown>>,
}

pub(super) struct SheetStart {
    pub name: String,
    /// Where in the stream its records begin.
    pub offset: usize,
}

impl Globals {
    pub(super) fn read(mut stream: &[u8]) -> Result<Self, Error> {
        let mut first = Record::take(&mut stream)?;
        let strings = match (first.kind, first.u16()?) {
            (BEGINNING, 0x600) => Strings::Unicode,
            (BEGINNING, 0x500) => Strings::CodePage(WINDOWS_1252),
            (0x9 | 0x209 | 0x409, _) => return Err(too_old()),
            _ => return Err(damaged("it does not begin as an xls does")),
        };
        let mut globals = Self {
            strings,
            shared_strings: Vec::new(),
            sheets: Vec::new(),
            reckoning: Reckoning::default(),
            styles: Vec::new(),
            formats: FxHashMap::default(),
        };
        loop {
            match Record::take(&mut stream)? {
                Record { kind: END, .. } => return Ok(globals),
                record => globals.add(record)?,
            }
        }
    }

    fn add(&mut self, mut record: Record<'_>) -> Result<(), Error> {
        match (record.kind, self.strings) {
            (PASSWORD, _) => return Err(encrypted()),
            (DATE_SYSTEM, _) => self.reckoning.is_1904 = record.u16()? == 1,
            (CODE_PAGE, Strings::CodePage(_)) => {
                // Excel has a number of its own for Mac Roman.
                let page = record.u16().map(|page| if page == 0x8000 { 10_000 } else { page })?;
                self.strings = Strings::CodePage(codepage::to_encoding(page).unwrap_or(WINDOWS_1252));
            }
            // LibreOffice signs with this name, whoever uses it.
            (LAST_AUTHOR, strings) => {
                self.reckoning.is_libreoffice = record.string(strings).is_ok_and(|name| name == "Calc");
            }
            (SHEET, strings) => {
                let (offset, [_visibility, kind]) = (record.u32()? as usize, record.bytes()?);
                // The other kinds are charts and macros.
                if kind == 0 {
                    self.sheets.push(SheetStart { name: record.short_string(strings)?, offset });
                }
            }
            (STYLE, _) => {
                record.skip(2)?;
                self.styles.push(record.u16()?);
            }
            (SHARED_STRINGS, strings) => {
                let (_uses, count) = (record.u32()?, record.u32()? as usize);
                while self.shared_strings.len() < count && record.left() > 0 {
                    self.shared_strings.push(record.string(strings)?);
                }
            }
            (FORMAT, strings) => {
                let id = record.u16()?;
                let code = match strings {
                    Strings::Unicode => record.string(strings)?,
                    Strings::CodePage(_) => record.short_string(strings)?,
                };
                self.formats.insert(id, Shown::by_code(&code));
            }
            _ => {}
        }
        Ok(())
    }

    /// The text of a number, which is a date if its style shows one.
    pub(super) fn number(&self, number: f64, style: u16) -> String {
        let format = |&id: &u16| self.formats.get(&id).copied().unwrap_or_else(|| Shown::built_in(id.into()));
        match self.styles.get(usize::from(style)).and_then(format) {
            Some(shown) => self.reckoning.serial(number, shown),
            None => number.to_string(),
        }
    }
}
