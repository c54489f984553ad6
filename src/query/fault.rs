//! Errors that point at a place in the query.

use std::ops::Range;

use crate::base::code::nearest;
use crate::base::error::{Error, ErrorKind, printable};

/// The most characters shown on each side of the start of the place.
const REACH: usize = 60;

/// Bytes of the query's text.
pub(super) type Place = Range<usize>;

pub(crate) struct QueryFault {
    error: Error,
    place: Option<Place>,
}

impl From<Error> for QueryFault {
    fn from(error: Error) -> Self {
        Self { error, place: None }
    }
}

impl QueryFault {
    pub(super) fn syntax(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Syntax, message).into()
    }

    pub(super) fn usage(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Usage, message).into()
    }

    pub(super) fn past_limit(most: usize, of: &str) -> Self {
        Error::new(ErrorKind::Limit, format!("the query is past the limit of {most} {of}")).into()
    }

    pub(super) fn at(self, place: impl Into<Option<Place>>) -> Self {
        Self { place: place.into(), ..self }
    }

    /// The same fault in a text whose offsets `moved` gives.
    pub(super) fn moved(self, moved: impl Fn(usize) -> usize) -> Self {
        Self { place: self.place.map(|place| moved(place.start)..moved(place.end)), ..self }
    }

    /// The error with its line number, and that line of `text` with carets under the place.
    pub(crate) fn locate(self, text: &str) -> (Error, Option<String>) {
        let split = self.place.and_then(|place| Some((text.split_at_checked(place.start)?, place.len())));
        let Some(((before, after), length)) = split else { return (self.error, None) };
        let number = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let before = before.char_indices().rev().nth(REACH).map_or(before, |(cut, _)| &before[cut..]);
        let after = after.lines().next().unwrap_or_default();
        let after = after.char_indices().nth(REACH).map_or(after, |(cut, _)| &after[..cut]);
        let shown = |part: &str| printable(&part.replace('\t', " ")).into_owned();
        let blank = |part: &str| " ".repeat(part.chars().count());
        let carets = "^".repeat(shown(after.get(..length).unwrap_or(after)).chars().count().max(1));
        let (label, before, after) = (number.to_string(), shown(before), shown(after));
        let excerpt = format!(" {label} | {before}{after}\n {} | {}{carets}", blank(&label), blank(&before));
        (self.error.at_line(number as u64), Some(excerpt))
    }
}

/// The end of a sentence that names the nearest of `known`, if there is any.
pub(super) fn hint<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let mut known = known.peekable();
    if known.peek().is_none() {
        String::new()
    } else {
        format!("; the nearest is `{}`", nearest(name, known))
    }
}
