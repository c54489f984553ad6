//! Reads the value of one field of a description.

use super::fields::{FieldReader, Object, Remarked};
use crate::store::vocabulary::{Field, Word};
use crate::time::value::calendar::Date;
use crate::time::value::{
    Dialect, Form, Measure, Number, SECOND, Ticks, Unit, Unreadable, Value, datetime, parse_value,
};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

pub(super) fn is_gregorian(system: Object<'_>) -> bool {
    let name = system.parts.text.to_ascii_lowercase().replace(['_', '-', ' '], "");
    matches!(name.trim_end_matches("calendar"), "gregorian" | "prolepticgregorian" | "iso8601")
}

pub(super) fn year(object: Object<'_>) -> Result<i64, Unreadable> {
    match parse_value(object.text()?, Dialect::Xsd) {
        Ok(Value { start, form: Form::Within(Unit::Year), .. }) => Ok(Date::of(start).year),
        Err(limit @ Unreadable::PastLimit(_)) => Err(limit),
        _ => {
            let year =
                object.number().ok().and_then(whole).ok_or_else(|| Unreadable::invalid("it is no year"))?;
            Ok(Date::of(parse_value(&year.to_string(), Dialect::Xsd)?.start).year)
        }
    }
}

fn named_month(object: Object<'_>) -> Option<u32> {
    let named = (1..).zip(MONTHS).find(|(_, name)| name.eq_ignore_ascii_case(object.parts.text.trim()));
    if object.parts.is_blank() { None } else { named.map(|(month, _)| month) }
}

pub(super) fn month(object: Object<'_>) -> Result<u32, Unreadable> {
    named_month(object).map_or_else(|| count(object, 1, 12), Ok)
}

/// The month that a `time:MonthOfYear` is, by its name or by its own fields.
pub(super) fn month_of_year(
    node: &mut FieldReader<'_, '_>,
    object: Object<'_>,
) -> Result<Option<u32>, Remarked> {
    if object.parts.is_literal() {
        return node.together(month(object)).map(Some);
    }
    if node.all(Field::ReferenceSystem).any(|(_, system)| !is_gregorian(system)) {
        return Ok(None);
    }
    match named_month(object) {
        None if node.has(Field::January) => node.read(Field::January, |_| Ok(1)),
        None => node.read(Field::Calendar(Unit::Month), month),
        named => Ok(named),
    }
}

pub(super) fn weekday(object: Object<'_>) -> Option<i64> {
    if let Some(Word::Weekday(days)) = object.word { Some(days.into()) } else { None }
}

/// Takes the zone off the end of a year, month or day.
pub(super) fn split_zone(text: &str) -> (&str, Option<i16>) {
    let length = if text.ends_with('Z') { 1 } else { "+00:00".len() };
    let parts = text.split_at_checked(text.len().saturating_sub(length));
    match parts.filter(|(_, zone)| *zone == "Z" || zone.contains(':')) {
        Some((field, zone)) => {
            datetime::parse_zone(zone).map_or((text, None), |minutes| (field, Some(minutes)))
        }
        None => (text, None),
    }
}

/// The whole number that a number is, or that it was rounded from.
fn whole(number: Number) -> Option<Ticks> {
    let Measure { ticks, play } = number.times(SECOND).ok()?;
    let nearest = (ticks + SECOND / 2).div_euclid(SECOND);
    ((ticks - nearest * SECOND).abs() <= play).then_some(nearest)
}

/// A field's number: `--03`, `---31`, `7` or `"07"`.
pub(super) fn count(object: Object<'_>, least: u32, most: u32) -> Result<u32, Unreadable> {
    let number = match object.text()?.strip_prefix("--") {
        // XSD 1.0 first wrote a month as `--03--`.
        Some(rest) => Number::parse(split_zone(rest).0.trim_matches('-'), None),
        None => object.number(),
    };
    let count = number.ok().and_then(whole).and_then(|count| u32::try_from(count).ok());
    count
        .filter(|count| (least..=most).contains(count))
        .ok_or_else(|| Unreadable::invalid(format!("it is no whole number from {least} to {most}")))
}

pub(super) fn unit_of(object: Object<'_>) -> Option<Unit> {
    if let Some(Word::Unit(unit)) = object.word { Some(unit) } else { None }
}

/// The offset of a zone whose name is one: `Z`, `UTC`, `+02:00`, `UTC-5` or `UTC+05:30`.
pub(super) fn offset_of(zone: Object<'_>) -> Option<i16> {
    let whole = zone.parts.lexical().to_ascii_uppercase().replace("%2B", "+").replace("%3A", ":");
    let name = whole.trim().rsplit(['/', '#']).next()?;
    // The tz database writes the sign of `Etc/GMT+5` the other way round.
    let sign = if whole.contains("ETC/GMT") { -1 } else { 1 };
    let offset = name.strip_prefix("UTC").or(name.strip_prefix("GMT")).unwrap_or(name);
    let minutes = match offset.as_bytes() {
        [] if !name.is_empty() => Some(0),
        [b'+' | b'-', _] | [b'+' | b'-', _, b':', ..] => {
            datetime::parse_zone(&format!("{}0{}", &offset[..1], &offset[1..]))
        }
        _ => datetime::parse_zone(offset),
    };
    minutes.map(|minutes| sign * minutes)
}
