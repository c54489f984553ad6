//! What each cell style of an ods shows of a date.

use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use crate::base::error::Error;
use crate::read::table::workbook::damaged;
use crate::read::table::workbook::shown::Shown;

/// More parents than this are taken for a circle.
const MOST_PARENTS: usize = 16;

#[derive(Default)]
pub(super) struct Styles {
    formats: FxHashMap<String, Shown>,
    of_cells: FxHashMap<String, CellStyle>,
}

struct CellStyle {
    format: Option<String>,
    parent: Option<String>,
}

pub(super) fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, Error> {
    Ok(tag.try_get_attribute(name).map_err(damaged)?.map(|it| it.value.into_owned()))
}

impl Styles {
    /// Adds the styles of a part, which stand before its body.
    pub(super) fn add(&mut self, part: impl Read) -> Result<(), Error> {
        let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
        xml.config_mut().expand_empty_elements = true;
        let mut open_format = None;
        loop {
            buffer.clear();
            let tag = match xml.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) => tag,
                Event::End(tag) if tag.name().as_ref() == "number:date-style" => {
                    open_format = None;
                    continue;
                }
                Event::Eof => return Ok(()),
                _ => continue,
            };
            match tag.name().as_ref() {
                "office:body" => return Ok(()),
                "number:date-style" => open_format = attribute(&tag, "style:name")?,
                "style:style" => self.add_cell_style(&tag)?,
                element => {
                    if let (Some(name), Some(part)) = (&open_format, shown_by(element)) {
                        let finest = self.formats.entry(name.clone()).or_insert(part);
                        *finest = part.max(*finest);
                    }
                }
            }
        }
    }

    fn add_cell_style(&mut self, tag: &BytesStart<'_>) -> Result<(), Error> {
        if attribute(tag, "style:family")?.is_some_and(|family| family == "table-cell") {
            let style = CellStyle {
                format: attribute(tag, "style:data-style-name")?,
                parent: attribute(tag, "style:parent-style-name")?,
            };
            self.of_cells.insert(attribute(tag, "style:name")?.unwrap_or_default(), style);
        }
        Ok(())
    }

    pub(super) fn has_date_formats(&self) -> bool {
        !self.formats.is_empty()
    }

    /// What the style shows that this attribute names, if the tag has it.
    pub(super) fn named_by(&self, tag: &BytesStart<'_>, name: &str) -> Result<Option<Shown>, Error> {
        Ok(attribute(tag, name)?.map(|style| self.shown(&style).unwrap_or_default()))
    }

    fn shown(&self, style: &str) -> Option<Shown> {
        let parent = |style: &&CellStyle| self.of_cells.get(style.parent.as_ref()?);
        let mut line = std::iter::successors(self.of_cells.get(style), parent).take(MOST_PARENTS);
        self.formats.get(line.find_map(|style| style.format.as_ref())?).copied()
    }
}

fn shown_by(element: &str) -> Option<Shown> {
    match element.strip_prefix("number:")? {
        "year" => Some(Shown::Year),
        "quarter" => Some(Shown::Quarter),
        "month" => Some(Shown::Month),
        "day" | "day-of-week" | "week-of-year" => Some(Shown::Day),
        "hours" | "minutes" | "seconds" => Some(Shown::Moment),
        _ => None,
    }
}

/// What a date shows in a file without formats, as some scripts write them. Only its text can tell.
pub(super) fn shown_in(text: &str) -> Shown {
    let parts: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let is_number = |part: &str| part.len() <= 4 && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_field = |part: &str| is_number(part) || part.chars().all(char::is_alphabetic);
    match parts[..] {
        [year] if is_number(year) => Shown::Year,
        [one, other] if is_field(one) && is_field(other) => Shown::Month,
        _ if text.contains(':') => Shown::Moment,
        _ => Shown::Day,
    }
}
