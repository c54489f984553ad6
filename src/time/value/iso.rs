//! Single dates of ISO 8601 that XSD lacks: the basic format, weeks, ordinal days and short times.

use super::calendar::Date;
use super::datetime::{self, show_year};
use super::notation::NotationFault;
use super::{DAY, Decimal, Form, HOUR, MINUTE, Ticks, Unit, Unreadable, Value, Zone};

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number that exactly `width` digits spell.
fn field(text: &str, width: usize) -> Result<u32, NotationFault> {
    if text.len() == width && is_digits(text) {
        text.parse().or(Err(NotationFault::OtherForm))
    } else {
        Err(NotationFault::OtherForm)
    }
}

/// Reads a date, with or without a time of day. The text is ASCII.
pub(super) fn parse(text: &str) -> Result<Value, NotationFault> {
    let Some((date, time)) = text.split_once(['T', ' ']) else {
        let (start, unit) = date(text)?;
        return Ok(Value::new(start, Zone::Absent, Form::Within(unit)));
    };
    let (midnight, Unit::Day) = self::date(date)? else { return Err(NotationFault::OtherForm) };
    let time = time_of_day(time)?;
    Ok(Value { start: midnight + time.start, ..time })
}

/// The first moment and the unit of a date whose year has four digits.
fn date(text: &str) -> Result<(Ticks, Unit), NotationFault> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (year, rest) = unsigned.split_at_checked(4).ok_or(NotationFault::OtherForm)?;
    let year = i64::from(field(year, 4)?) * if text.starts_with('-') { -1 } else { 1 };
    let lacks = |what| Unreadable::invalid(format!("{} has no {what}", show_year(year)));
    let is_extended = rest.starts_with('-');
    let rest = &rest[usize::from(is_extended)..];
    if let Some(rest) = rest.strip_prefix('W') {
        let (week, day) = rest.split_at_checked(2).ok_or(NotationFault::OtherForm)?;
        let week = field(week, 2)?;
        let monday = Date::from_week(year, week).ok_or_else(|| lacks(format!("week {week}")))?.midnight();
        if day.is_empty() {
            return Ok((monday, Unit::Week));
        }
        return match field(day.strip_prefix('-').unwrap_or(day), 1)? {
            day @ 1..=7 => Ok((monday + Ticks::from(day - 1) * DAY, Unit::Day)),
            day => Err(Unreadable::invalid(format!("a week has no day {day}")).into()),
        };
    }
    let (month, day) = match (is_extended, rest.len()) {
        (_, 3) => {
            let day = field(rest, 3)?;
            let date = Date::from_ordinal(year, day).ok_or_else(|| lacks(format!("day {day}")))?;
            return Ok((date.midnight(), Unit::Day));
        }
        (false, 4) => rest.split_at(2),
        (true, 5) => rest.split_once('-').ok_or(NotationFault::OtherForm)?,
        _ => return Err(NotationFault::OtherForm),
    };
    Ok((datetime::midnight(Date { year, month: field(month, 2)?, day: field(day, 2)? })?, Unit::Day))
}

/// A time of day and its zone, as a value on 1970-01-01.
fn time_of_day(text: &str) -> Result<Value, NotationFault> {
    let (clock, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    let (clock, fraction) = clock.split_once([',', '.']).map_or((clock, None), |(a, b)| (a, Some(b)));
    let fields: Vec<_> = match clock.len() {
        4 | 6 if is_digits(clock) => (0..clock.len()).step_by(2).map(|at| &clock[at..at + 2]).collect(),
        _ => clock.split(':').collect(),
    };
    if !fields.iter().all(|text| field(text, 2).is_ok()) || !fraction.is_none_or(is_digits) {
        return Err(NotationFault::OtherForm);
    }
    // The XSD reader knows which times and zones there are.
    let read =
        |clock: String| datetime::parse(&format!("1970-01-01T{clock}{zone}")).map(|parsed| parsed.value);
    let (whole, unit, length) = match fields[..] {
        [hour] => (read(format!("{hour}:00"))?, Unit::Hour, HOUR),
        [hour, minute] => (read(format!("{hour}:{minute}"))?, Unit::Minute, MINUTE),
        [hour, minute, second] => {
            return Ok(read(format!("{hour}:{minute}:{second}.{}", fraction.unwrap_or("0")))?);
        }
        _ => return Err(NotationFault::OtherForm),
    };
    let Some(fraction) = fraction else { return Ok(Value { form: Form::Within(unit), ..whole }) };
    let start = whole.start + Decimal::parse(&format!("0.{fraction}"))?.times(length)?;
    if start > DAY {
        return Err(Unreadable::invalid("no day has that time").into());
    }
    Ok(Value::new(start, whole.zone, Form::Moment))
}

/// The end of an interval in full, if it leaves out what it shares with the start.
pub(super) fn completed(start: &str, end: &str) -> Option<String> {
    let (start_date, start_time) = start.split_once('T').unwrap_or((start, ""));
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let is_time = end.get(2..3) == Some(":") || (digits(end) >= 4 && digits(end) == digits(start_time));
    if is_time && !start_time.is_empty() && !end.contains('T') {
        return Some(format!("{start_date}T{end}"));
    }
    let own = end.find('T').unwrap_or(end.len());
    let shared = &start_date[..start_date.len().checked_sub(own)?];
    let is_basic = start_date.len() == 8 && !start_date.contains('-');
    let ends_a_field = own == 0 || shared.ends_with('-') || (is_basic && matches!(shared.len(), 4 | 6));
    (shared.len() >= 4 && ends_a_field).then(|| format!("{shared}{end}"))
}
