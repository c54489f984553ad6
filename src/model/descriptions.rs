//! Reads date-time descriptions and duration descriptions.

use super::fields::{Node, Object, Remarked};
use crate::graph::vocabulary::{Field, Word};
use crate::value::calendar::Date;
use crate::value::{Decimal, Duration, Form, SECOND, Ticks, Unit, Unreadable, Value, Zone, datetime};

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

/// The calendar unit that a description names.
#[derive(Clone, Copy)]
pub(super) struct Described {
    pub value: Value,
    /// False where `unitType` is finer than the fields, so that only a unit around it is known.
    pub is_whole: bool,
}

pub(super) fn date_time(node: &mut Node<'_, '_>) -> Result<Described, Remarked> {
    let is_gregorian = |system: &Object<'_>| {
        let name = system.parts.text.to_ascii_lowercase();
        matches!(
            name.as_str(),
            "gregorian" | "gregorian_calendar" | "proleptic_gregorian_calendar" | "iso_8601"
        )
    };
    let mut systems = node.all(Field::ReferenceSystem).map(|(_, system)| system);
    if let Some(other) = systems.find(|system| !is_gregorian(system)) {
        return Err(node.uncompared(Some(other.term), "dates in the calendar {t} are not compared"));
    }
    let Some((year, zone_of_year)) = node.read(Field::Calendar(Unit::Year), year)? else {
        return Err(node.uncompared(None, "a description without a year is not compared"));
    };
    let (date, mut finest) = date(node, year)?;
    let mut start = node.together(datetime::midnight(date))?;
    if finest == Unit::Day {
        for (unit, most) in [(Unit::Hour, 24), (Unit::Minute, 59), (Unit::Second, 59)] {
            let Some(count) = node.read(Field::Calendar(unit), |object| count(object, unit, most))? else {
                break;
            };
            (start, finest) = (start + Ticks::from(count) * unit.length().1, unit);
        }
    }
    let stated = node.read(Field::UnitType, |object| Ok(unit_of(object)))?.flatten();
    let unit = stated.map_or(finest, |stated| stated.max(finest));
    if unit > finest {
        start = unit.start(start);
    }
    let zone = match node.read(Field::TimeZone, |object| Ok(offset_of(object).ok_or(object.term)))? {
        Some(Ok(minutes)) => Zone::Offset(minutes),
        Some(Err(zone)) => {
            let message =
                "the time zone {t} has no known offset, so its values are compared only to within 14 hours";
            node.uncompared(Some(zone), message);
            Zone::Unresolved
        }
        None => zone_of_year,
    };
    let value = Value { start, zone, form: Form::Within(unit) };
    Ok(Described { value, is_whole: stated.is_none_or(|stated| stated >= finest) })
}

/// The first day that the fields name, and how fine they are.
fn date(node: &mut Node<'_, '_>, year: i64) -> Result<(Date, Unit), Remarked> {
    let month = match node.read(Field::Calendar(Unit::Month), month)? {
        None => node.read(Field::MonthOfYear, month)?,
        known => known,
    };
    if let Some(month) = month
        && let Some(day) = node.read(Field::Calendar(Unit::Day), |object| count(object, Unit::Day, 31))?
    {
        return Ok((Date { year, month, day }, Unit::Day));
    }
    let lacking = |what: &str, number| Unreadable::invalid(format!("the year {year} has no {what} {number}"));
    if let Some(day) = node.read(Field::DayOfYear, |object| count(object, Unit::Day, 366))? {
        return Ok((node.together(Date::from_ordinal(year, day).ok_or(lacking("day", day)))?, Unit::Day));
    }
    if let Some(week) = node.read(Field::Calendar(Unit::Week), |object| count(object, Unit::Week, 53))? {
        let monday = node.together(Date::from_week(year, week).ok_or(lacking("ISO week", week)))?;
        return Ok(match node.read(Field::DayOfWeek, |object| Ok(object.word))?.flatten() {
            Some(Word::Weekday(days)) => (Date::from_days(monday.days() + i64::from(days)), Unit::Day),
            _ => (monday, Unit::Week),
        });
    }
    Ok(month.map_or((Date::new_year(year), Unit::Year), |month| (Date { year, month, day: 1 }, Unit::Month)))
}

fn year(object: Object<'_>) -> Result<(i64, Zone), Unreadable> {
    let text = object.text()?;
    match datetime::parse(text.strip_suffix(".0").unwrap_or(text)).map(|parsed| parsed.value) {
        Ok(Value { start, zone, form: Form::Within(Unit::Year) }) => Ok((Date::of(start).year, zone)),
        Err(limit @ Unreadable::PastLimit(_)) => Err(limit),
        _ => Err(Unreadable::invalid("it is no year")),
    }
}

fn month(object: Object<'_>) -> Result<u32, Unreadable> {
    let named = (1..).zip(MONTHS).find(|(_, name)| name.eq_ignore_ascii_case(object.parts.text.trim()));
    named.map_or_else(|| count(object, Unit::Month, 12), |(month, _)| Ok(month))
}

/// A field's number: `--03`, `---31`, `7`, `"07"`, or seconds with a fraction, which is dropped.
fn count(object: Object<'_>, unit: Unit, most: u32) -> Result<u32, Unreadable> {
    let text = object.text()?;
    let digits = match text.strip_prefix("--") {
        Some(rest) => rest.trim_start_matches('-').split(['Z', '+', '-']).next().unwrap_or(rest),
        None => text,
    };
    let exact = Decimal::parse(digits).and_then(|number| number.times(SECOND)).ok();
    let least = u32::from(unit >= Unit::Day);
    exact
        .filter(|exact| unit == Unit::Second || exact % SECOND == 0)
        .and_then(|exact| u32::try_from(exact.div_euclid(SECOND)).ok())
        .filter(|count| (least..=most).contains(count))
        .ok_or_else(|| Unreadable::invalid(format!("it is no whole number from {least} to {most}")))
}

fn unit_of(object: Object<'_>) -> Option<Unit> {
    if let Some(Word::Unit(unit)) = object.word { Some(unit) } else { None }
}

/// The offset of a zone whose name is one: `Z`, `UTC`, `+02:00`, `UTC-5` or `UTC+05:30`.
fn offset_of(zone: Object<'_>) -> Option<i16> {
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

/// Reads a `time:Duration` or a `time:DurationDescription`.
pub(super) fn duration(node: &mut Node<'_, '_>) -> Result<Duration, Remarked> {
    if let Some(count) = node.read(Field::NumericDuration, Object::number)? {
        return match node.read(Field::UnitType, |object| Ok(unit_of(object).ok_or(object.term)))? {
            Some(Ok(unit)) => node.together(Duration::default().plus(count, unit)),
            Some(Err(unit)) => Err(node.uncompared(Some(unit), "durations in the unit {t} are not compared")),
            None => Err(node.uncompared(None, "a numeric duration without a time:unitType is not compared")),
        };
    }
    let mut sum = Duration::default();
    for unit in [Unit::Year, Unit::Month, Unit::Week, Unit::Day, Unit::Hour, Unit::Minute, Unit::Second] {
        if let Some(count) = node.read(Field::Count(unit), Object::number)? {
            sum = node.together(sum.plus(count, unit))?;
        }
    }
    if node.used.is_empty() {
        return Err(node.uncompared(None, "a duration whose length the input does not give is not compared"));
    }
    Ok(sum)
}
