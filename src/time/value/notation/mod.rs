//! Reads what EDTF and ISO 8601 add to the XSD forms: sets and intervals, and the dates in them.

use super::iso::{self, is_digits};
use super::{Duration, Form, Period, Unit, Unreadable, Value, Window, Zone, datetime, edtf};

/// Why a text gives no date here.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum NotationFault {
    /// It has none of the forms, so another reader's reason is the better one.
    OtherForm,
    Unreadable(Unreadable),
}

impl From<Unreadable> for NotationFault {
    fn from(why: Unreadable) -> Self {
        Self::Unreadable(why)
    }
}

impl NotationFault {
    /// The reason, or `other` for a text of another form.
    pub(super) fn or(self, other: Unreadable) -> Unreadable {
        if let Self::Unreadable(why) = self { why } else { other }
    }
}

/// Reads an interval, or a date or set as a period that begins and ends within it.
pub(super) fn parse(text: &str) -> Result<Period, NotationFault> {
    if !text.is_ascii() {
        return Err(NotationFault::OtherForm);
    }
    match text.split_once('/') {
        Some((start, end)) => interval(start.trim(), end.trim()),
        None => date_or_set(text.trim()).map(Period::within),
    }
}

/// Whether a season's code could as well be a year soon after, as in `1936-39`.
pub(super) fn could_be_two_years(text: &str) -> bool {
    let numbers =
        text.split_once('-').and_then(|(year, code)| year.parse::<u16>().ok().zip(code.parse().ok()));
    text.len() == 7
        && numbers.is_some_and(|(year, code)| {
            edtf::months_of_part(code).is_some() && (1..=10).contains(&(code - i64::from(year % 100)))
        })
}

fn interval(start: &str, end: &str) -> Result<Period, NotationFault> {
    let side = |text| if matches!(text, "" | "..") { Ok(Window::default()) } else { date_or_set(text) };
    let open = Period::default();
    match (start.starts_with('P'), end.starts_with('P')) {
        _ if start.is_empty() && end.is_empty() => Err(NotationFault::OtherForm),
        (true, _) => Ok(Period { end: date_or_set(end)?, duration: Some(duration(start)?), ..open }),
        (_, true) => Ok(Period { beginning: date_or_set(start)?, duration: Some(duration(end)?), ..open }),
        _ => {
            let beginning = side(start)?;
            let completed = if matches!(end, "" | "..") { None } else { iso::completed(start, end) };
            let end = match completed.map(|end| exact(&end)) {
                Some(Ok(value)) => value.into(),
                Some(Err(fault)) => side(end).or(Err(fault))?,
                None => side(end)?,
            };
            Ok(Period { beginning, end: in_zone_of(beginning, end), duration: None })
        }
    }
}

/// The start's zone holds for a time of day at the end that has none.
fn in_zone_of(start: Window, end: Window) -> Window {
    let Some(Value { zone, .. }) = start.first else { return end };
    end.map(|value| {
        let is_time = !matches!(value.form, Form::Within(unit) if unit >= Unit::Day);
        if is_time && value.zone == Zone::Absent { Value { zone, ..value } } else { value }
    })
}

fn duration(text: &str) -> Result<Duration, Unreadable> {
    Duration::parse(&text.replace(',', "."))
}

fn date_or_set(text: &str) -> Result<Window, NotationFault> {
    let between = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let Some(members) = between('[', ']').or_else(|| between('{', '}')) else { return date(text) };
    let members: Vec<_> = members.split(',').map(|text| member(text.trim())).collect::<Result<_, _>>()?;
    members.into_iter().reduce(Window::hull).ok_or(NotationFault::OtherForm)
}

/// A date of a set, or a run of them.
fn member(text: &str) -> Result<Window, NotationFault> {
    let window = match text.split_once("..") {
        None => return date(text),
        Some(("", last)) => Window { first: None, ..date(last)? },
        Some((first, "")) => Window { last: None, ..date(first)? },
        Some((first, last)) => Window { first: date(first)?.first, last: date(last)?.last },
    };
    if window.first.zip(window.last).is_some_and(|(first, last)| last.is_before(first)) {
        return Err(Unreadable::invalid(format!("{text} runs backwards")).into());
    }
    Ok(window)
}

fn date(text: &str) -> Result<Window, NotationFault> {
    match edtf::parse(text) {
        Err(NotationFault::OtherForm) => {}
        read => return read,
    }
    match text.strip_suffix(['?', '~', '%']) {
        Some(text) => Ok(exact(text)?.doubted().into()),
        None => Ok(exact(text)?.into()),
    }
}

/// A date without masks or doubt.
fn exact(text: &str) -> Result<Value, NotationFault> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let year_digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    // A short year would make dates of `03/04` and `1914/18`. A long one needs a sign or a month.
    let may_be_xsd = year_digits == 4 || (year_digits > 4 && !is_digits(text));
    match datetime::parse(text) {
        Ok(parsed) if may_be_xsd => Ok(parsed.value),
        Err(limit @ Unreadable::PastLimit(_)) if may_be_xsd => Err(limit.into()),
        _ => iso::parse(text),
    }
}

#[cfg(test)]
mod tests;
