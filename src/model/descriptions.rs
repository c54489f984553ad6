//! Reads date-time descriptions.

use super::field_values::{
    count, is_gregorian, month, month_of_year, offset_of, split_zone, unit_of, weekday, year,
};
use super::fields::{FieldReader, Object, Remarked};
use crate::base::term::TIME;
use crate::store::vocabulary::Field;
use crate::time::value::calendar::{Date, day_of};
use crate::time::value::{
    DAY, Form, HOUR, MINUTE, Measure, Play, SECOND, Ticks, Unit, Unreadable, Value, Zone, datetime,
};

const INCOMPLETE: &str =
    "a field is not compared where a coarser one is missing, as with a day without its month";

/// The calendar unit that a description names.
#[derive(Clone, Copy)]
pub(super) struct Described {
    pub value: Value,
    /// A `unitType` whose bounds the fields do not give. Then `value` is only a unit around it, or its start.
    pub finer: Option<Unit>,
}

/// Whether the field is one that names a date or a time of day.
pub(super) fn is_date_field(field: Field) -> bool {
    matches!(
        field,
        Field::Calendar(_) | Field::DayOfYear | Field::DayOfWeek | Field::MonthOfYear | Field::January
    )
}

pub(super) fn date_time(node: &mut FieldReader<'_, '_>) -> Result<Described, Remarked> {
    expect_gregorian(node)?;
    let Some(year) = node.read(Field::Calendar(Unit::Year), year)? else {
        return Err(node.uncompared(None, "a description without a year is not compared"));
    };
    let (date, date_unit) = date(node, year)?;
    let midnight = node.together(datetime::midnight(date))?;
    let (time, form) = time_of_day(node, date_unit)?;
    let finest = if let Form::Within(unit) = form { unit } else { Unit::Second };
    let (stated, zone) = (unit_type(node)?, zone(node)?);
    node.report_unread();
    let Some(unit) = stated.filter(|&stated| stated > finest) else {
        let finer = stated.filter(|&stated| form != Form::Within(stated));
        return Ok(Described { value: Value::new(midnight + time, zone, form), finer });
    };
    // A day picks its week, and a year its decade; any finer field picks nothing.
    let picking = if unit == Unit::Week { Unit::Day } else { unit.min(Unit::Year) };
    let within = match unit {
        _ if unit >= Unit::Year => Date::new_year(year).midnight(),
        // A week belongs to the month of its Thursday, unless the month is given.
        Unit::Month if date_unit == Unit::Week => {
            let month = node.read(Field::Calendar(Unit::Month), month)?;
            month.map_or(midnight + 3 * DAY, |month| Date { year, month, day: 1 }.midnight())
        }
        _ if unit >= Unit::Day => midnight,
        _ => midnight + time,
    };
    if picking.start(within) != midnight + time {
        node.uncompared(None, "fields finer than the time:unitType of their description are not compared");
    }
    Ok(Described { value: Value::new(unit.start(within), zone, Form::Within(unit)), finer: None })
}

/// Without a `time:hasTRS` the calendar is Gregorian, unless only another can have the date.
fn expect_gregorian(node: &mut FieldReader<'_, '_>) -> Result<(), Remarked> {
    node.pass_over(Field::ReferenceSystem);
    if let Some((_, other)) = node.all(Field::ReferenceSystem).find(|&(_, system)| !is_gregorian(system)) {
        return Err(node.uncompared(Some(other.term), "dates in the calendar {t} are not compared"));
    }
    let [years, months, days] =
        [Unit::Year, Unit::Month, Unit::Day].map(|unit| Some(node.all(Field::Calendar(unit)).next()?.1));
    let is_general = |object: Object<'_>| {
        matches!(object.parts.stem.strip_prefix(TIME), Some("generalYear" | "generalMonth" | "generalDay"))
    };
    if !node.has(Field::ReferenceSystem)
        && [years, months, days].into_iter().flatten().any(is_general)
        && let Ok(year) = years.map_or(Ok(0), year)
        && let Ok(month) = months.map_or(Ok(1), |object| count(object, 1, 20))
        && let Ok(day) = days.map_or(Ok(1), |object| count(object, 1, 99))
        && (Date { year, month, day }).checked_days().is_none()
    {
        let message = "a date that is not Gregorian, and has no time:hasTRS, is not compared";
        return Err(node.uncompared(None, message));
    }
    Ok(())
}

fn unit_type(node: &mut FieldReader<'_, '_>) -> Result<Option<Unit>, Remarked> {
    let unknown = "descriptions with the unit {t} are not compared";
    match node.read_known(Field::UnitType, unknown, |_, unit| Ok(unit_of(unit)))? {
        None if node.has(Field::UnitType) => Err(Remarked),
        None if node.has(Field::January) => Ok(Some(Unit::Month)),
        stated => Ok(stated),
    }
}

/// The `time:timeZone`, or else the zone that ends a year, month or day.
fn zone(node: &mut FieldReader<'_, '_>) -> Result<Zone, Remarked> {
    let unknown = "the time zone {t} has no known offset, so its values are compared only to within 14 hours";
    match node.read_known(Field::TimeZone, unknown, |_, zone| Ok(offset_of(zone)))? {
        None if node.has(Field::TimeZone) => Ok(Zone::Unresolved),
        stated => {
            let fields = [Unit::Year, Unit::Month, Unit::Day].map(|unit| node.all(Field::Calendar(unit)));
            let suffixes = fields
                .into_iter()
                .flatten()
                .filter_map(|(triple, field)| Some((triple, split_zone(field.parts.text.trim()).1?)));
            let mut offset = stated;
            for (triple, minutes) in suffixes {
                if offset.is_none() && !node.used.contains(&triple) {
                    node.used.push(triple);
                }
                if *offset.get_or_insert(minutes) != minutes {
                    node.uncompared(None, "a description with two time zones is compared in one: that of time:timeZone, or else of its coarsest field");
                }
            }
            Ok(offset.map_or(Zone::Absent, Zone::Offset))
        }
    }
}

/// The time since midnight, and how exactly the fields give it.
fn time_of_day(node: &mut FieldReader<'_, '_>, date_unit: Unit) -> Result<(Ticks, Form), Remarked> {
    let [hours, minutes, seconds] = [Unit::Hour, Unit::Minute, Unit::Second].map(Field::Calendar);
    let hour = node.read(hours, |object| count(object, 0, 24))?.map(Ticks::from);
    let minute = node.read(minutes, |object| count(object, 0, 59))?.map(Ticks::from);
    let second = node.number(seconds)?.map(|second| node.together(second.times(SECOND))).transpose()?;
    let (time, form) = match (date_unit, hour, minute, second) {
        (Unit::Day, Some(hour), Some(minute), Some(second)) => {
            let (time, form) = within_minute(node, minute, second)?;
            (hour * HOUR + minute * MINUTE + time, form)
        }
        (Unit::Day, Some(hour), Some(minute), None) => {
            (hour * HOUR + minute * MINUTE, Form::Within(Unit::Minute))
        }
        (Unit::Day, Some(hour), ..) => (hour * HOUR, Form::Within(Unit::Hour)),
        _ => (0, Form::Within(date_unit)),
    };
    let is_unused =
        |unit| matches!(form, Form::Within(finest) if unit < finest) && node.has(Field::Calendar(unit));
    if [Unit::Hour, Unit::Minute, Unit::Second].into_iter().any(is_unused) {
        node.uncompared(None, INCOMPLETE);
    }
    node.together(if time > DAY {
        Err(Unreadable::invalid("no day has that time"))
    } else {
        Ok((time, form))
    })
}

fn within_minute(
    node: &mut FieldReader<'_, '_>,
    minute: Ticks,
    second: Measure,
) -> Result<(Ticks, Form), Remarked> {
    let Measure { ticks, play } = second;
    // A leap second ends an hour of UTC, which in some zones is another quarter of the hour.
    if (MINUTE..MINUTE + SECOND).contains(&ticks) && minute % 15 == 14 {
        node.uncompared(None, "the timeline has no leap seconds, so one is compared as the second before it");
        return Ok((MINUTE - SECOND, Form::Closing(Unit::Second)));
    }
    node.together(match play {
        _ if !(0..MINUTE).contains(&ticks) => Err(Unreadable::invalid("its minute has no such second")),
        0 if ticks % SECOND == 0 => Ok((ticks, Form::Within(Unit::Second))),
        0 => Ok((ticks, Form::Moment)),
        _ => Ok((ticks, Form::About(Play::at_least(play)))),
    })
}

/// The first day that the fields name, and how fine they are. Fields that say the same twice must agree.
fn date(node: &mut FieldReader<'_, '_>, year: i64) -> Result<(Date, Unit), Remarked> {
    let months = [
        node.read(Field::Calendar(Unit::Month), month)?,
        node.read_known(
            Field::MonthOfYear,
            "the month {t} has no known number, and is not compared",
            month_of_year,
        )?,
        node.read(Field::January, |_| Ok(1))?,
    ];
    let day = node.read(Field::Calendar(Unit::Day), |object| count(object, 1, 31))?;
    let ordinal = node.read(Field::DayOfYear, |object| count(object, 1, 366))?;
    // Outside ISO 8601, the days around the full weeks of a year may be its week 0 or 54.
    let week = node.read(Field::Calendar(Unit::Week), |object| count(object, 0, 54))?;
    let weekday =
        node.read_known(Field::DayOfWeek, "the day of the week {t} is not compared", |_, day| {
            Ok(weekday(day))
        })?;
    let month = months.into_iter().flatten().next();
    let lacking = |what: &str, number| Unreadable::invalid(format!("the year {year} has no {what} {number}"));
    let monday = week.and_then(|week| {
        // The first week may begin in December, and the last may end in January.
        let week_year =
            year + i64::from((month, week) == (Some(12), 1)) - i64::from(month == Some(1) && week >= 52);
        Date::from_week(week_year, week)
    });
    let (date, unit) = match (month.zip(day), ordinal, monday) {
        (Some((month, day)), ..) => (Date { year, month, day }, Unit::Day),
        (_, Some(day), _) => {
            (node.together(Date::from_ordinal(year, day).ok_or(lacking("day", day)))?, Unit::Day)
        }
        (.., Some(monday)) => (
            Date::from_days(monday.days() + weekday.unwrap_or(0)),
            if weekday.is_some() { Unit::Day } else { Unit::Week },
        ),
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
    } else if week.is_some() && monday.is_none() {
        node.uncompared(None, "a week that ISO 8601 does not have in its year is not compared");
    } else if day.is_some() || weekday.is_some() {
        node.uncompared(None, INCOMPLETE);
    }
    let disagreement = Unreadable::invalid("its fields name different days");
    node.together(if agreements.contains(&false) { Err(disagreement) } else { Ok((date, unit)) })
}
