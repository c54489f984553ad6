//! Reads date-time descriptions and duration descriptions.

use super::fields::{FieldReader, Object, Remarked};
use crate::code::Code;
use crate::graph::vocabulary::{Field, Word};
use crate::value::calendar::{Date, day_of};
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

const INCOMPLETE: &str =
    "a field is not compared where a coarser one is missing, as with a day without its month";

/// The calendar unit that a description names.
#[derive(Clone, Copy)]
pub(super) struct Described {
    pub value: Value,
    /// A `unitType` that is finer than the fields. Then `value` is only a unit around it.
    pub finer: Option<Unit>,
}

pub(super) fn date_time(node: &mut FieldReader<'_, '_>) -> Result<Described, Remarked> {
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
    if [Unit::Hour, Unit::Minute, Unit::Second]
        .into_iter()
        .any(|unit| unit < finest && node.has(Field::Calendar(unit)))
    {
        node.uncompared(None, INCOMPLETE);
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
    Ok(Described { value, finer: stated.filter(|&stated| stated < finest) })
}

/// The first day that the fields name, and how fine they are. Fields that say the same twice must agree.
fn date(node: &mut FieldReader<'_, '_>, year: i64) -> Result<(Date, Unit), Remarked> {
    let months = [node.read(Field::Calendar(Unit::Month), month)?, node.read(Field::MonthOfYear, month)?];
    let day = node.read(Field::Calendar(Unit::Day), |object| count(object, Unit::Day, 31))?;
    let ordinal = node.read(Field::DayOfYear, |object| count(object, Unit::Day, 366))?;
    let week = node.read(Field::Calendar(Unit::Week), |object| count(object, Unit::Week, 53))?;
    let weekday = match node.read(Field::DayOfWeek, |object| Ok(object.word))?.flatten() {
        Some(Word::Weekday(days)) => Some(i64::from(days)),
        _ => None,
    };
    let month = months[0].or(months[1]);
    let lacking = |what: &str, number| Unreadable::invalid(format!("the year {year} has no {what} {number}"));
    let (date, unit) = match (month.zip(day), ordinal, week) {
        (Some((month, day)), ..) => (Date { year, month, day }, Unit::Day),
        (_, Some(day), _) => {
            (node.together(Date::from_ordinal(year, day).ok_or(lacking("day", day)))?, Unit::Day)
        }
        (.., Some(week)) => {
            // The first week may begin in December, and the last may end in January.
            let week_year =
                year + i64::from((month, week) == (Some(12), 1)) - i64::from(month == Some(1) && week >= 52);
            let monday = node.together(Date::from_week(week_year, week).ok_or(lacking("ISO week", week)))?;
            (
                Date::from_days(monday.days() + weekday.unwrap_or(0)),
                if weekday.is_some() { Unit::Day } else { Unit::Week },
            )
        }
        _ => (
            Date { year, month: month.unwrap_or(1), day: 1 },
            if month.is_some() { Unit::Month } else { Unit::Year },
        ),
    };
    let start = node.together(datetime::midnight(date))?;
    let last = Date::of(unit.end(start) - 1);
    let into_year = date.days() - Date::new_year(year).days();
    let mut agreements = vec![
        months
            .into_iter()
            .flatten()
            .all(|month| month == date.month || (unit == Unit::Week && month == last.month)),
    ];
    if unit == Unit::Day {
        agreements.extend([
            day.is_none_or(|day| day == date.day),
            ordinal.is_none_or(|ordinal| i64::from(ordinal) == into_year + 1),
            weekday.is_none_or(|weekday| weekday == day_of(start - Unit::Week.start(start))),
            // Conventions differ on which week is the first, so a week may be one off.
            week.is_none_or(|week| {
                matches!((i64::from(week) - 1 - into_year / 7).rem_euclid(52), 0 | 1 | 51)
            }),
        ]);
    } else if day.is_some() || weekday.is_some() {
        node.uncompared(None, INCOMPLETE);
    }
    let disagreement = Unreadable::invalid("its fields name different days");
    node.together(if agreements.contains(&false) { Err(disagreement) } else { Ok((date, unit)) })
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
pub(super) fn duration(node: &mut FieldReader<'_, '_>) -> Result<Duration, Remarked> {
    let mut described: Option<Duration> = None;
    for unit in [Unit::Year, Unit::Month, Unit::Week, Unit::Day, Unit::Hour, Unit::Minute, Unit::Second] {
        if let Some(count) = node.read(Field::Count(unit), Object::number)? {
            described = Some(node.together(described.unwrap_or_default().plus(count, unit))?);
        }
    }
    let Some(count) = node.read(Field::NumericDuration, Object::number)? else {
        return described.ok_or_else(|| {
            node.uncompared(None, "a duration whose length the input does not give is not compared")
        });
    };
    let numeric = match node.read(Field::UnitType, |object| Ok(unit_of(object).ok_or(object.term)))? {
        Some(Ok(unit)) => node.together(Duration::default().plus(count, unit))?,
        Some(Err(unit)) => {
            return described
                .ok_or(node.uncompared(Some(unit), "durations in the unit {t} are not compared"));
        }
        None => {
            return described
                .ok_or(node.uncompared(None, "a numeric duration without a time:unitType is not compared"));
        }
    };
    match described.map(|described| (described, described.lengths(), numeric.lengths())) {
        Some((described, one, other)) if one.1 < other.0 || other.1 < one.0 => {
            Err(node
                .fault(Code::DurationMismatch, format!("{{s}} cannot last both {numeric} and {described}")))
        }
        _ => Ok(numeric),
    }
}
