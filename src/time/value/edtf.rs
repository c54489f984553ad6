//! Single dates of the Extended Date/Time Format: masks, doubt, seasons and long years.

use super::calendar::Date;
use super::iso::is_digits;
use super::notation::NotationFault;
use super::{Form, Unit, Unreadable, Value, Window, YEAR_DIGITS, Zone, datetime};

const QUALIFIERS: [char; 3] = ['?', '~', '%'];
/// `u` and `x` are from the draft that library catalogues still follow.
const MASKS: [char; 3] = ['X', 'u', 'x'];

/// Reads a year, month, season or day. The text is ASCII.
pub(super) fn parse(text: &str) -> Result<Window, NotationFault> {
    let body = text.strip_prefix(QUALIFIERS).unwrap_or(text);
    let window = if body.starts_with('Y') || body.contains('S') {
        rounded_year(body.trim_end_matches(QUALIFIERS))?
    } else {
        let unsigned = body.strip_prefix('-');
        let fields = unsigned.unwrap_or(body).split('-').map(|field| field.trim_matches(QUALIFIERS));
        by_fields(unsigned.is_some(), &fields.collect::<Vec<_>>())?
    };
    Ok(if text.contains(QUALIFIERS) { window.doubted() } else { window })
}

fn within(date: Date, unit: Unit) -> Value {
    Value::new(date.midnight(), Zone::Absent, Form::Within(unit))
}

/// From one `unit` to another: as one value if they make up a larger unit.
fn stretch(first: Date, last: Date, unit: Unit) -> Window {
    let (start, end) = (first.midnight(), unit.end(last.midnight()));
    let is_whole = |&whole: &Unit| whole.min(Unit::Year).start(start) == start && whole.end(start) == end;
    match [Unit::Month, Unit::Year, Unit::Decade, Unit::Century, Unit::Millennium].into_iter().find(is_whole)
    {
        Some(whole) => within(first, whole).into(),
        None => Window { first: Some(within(first, unit)), last: Some(within(last, unit)) },
    }
}

/// Reads `Y170000002`, `Y-17E7` and `1950S2`.
fn rounded_year(text: &str) -> Result<Window, NotationFault> {
    let (year, significant) = text.split_once('S').map_or((text, None), |(year, count)| (year, Some(count)));
    let long = year.strip_prefix('Y');
    let (digits, exponent) = long.map_or((year, "0"), |year| year.split_once('E').unwrap_or((year, "0")));
    let (sign, digits) = digits.strip_prefix('-').map_or((1, digits), |digits| (-1, digits));
    let is_year = if long.is_some() { digits.len() > 4 || year.contains('E') } else { digits.len() == 4 };
    if !(is_year && is_digits(digits) && is_digits(exponent) && significant.is_none_or(is_digits)) {
        return Err(NotationFault::OtherForm);
    }
    let size = || digits.parse::<i64>().ok()?.checked_mul(10_i64.checked_pow(exponent.parse().ok()?)?);
    let size = size().filter(|&size| size < 10_i64.pow(YEAR_DIGITS as u32)).ok_or(Unreadable::TOO_LARGE)?;
    let length = size.to_string().len().max(if long.is_some() { 1 } else { 4 });
    let step = match significant.map_or(Ok(length), str::parse) {
        Ok(count) if (1..=length).contains(&count) => 10_i64.pow((length - count) as u32),
        _ => return Err(Unreadable::invalid(format!("the year has 1 to {length} significant digits")).into()),
    };
    let least = size - size % step;
    let (one, other) = (sign * least, sign * (least + step - 1));
    Ok(stretch(Date::new_year(one.min(other)), Date::new_year(one.max(other)), Unit::Year))
}

/// The numbers that a field can stand for, least first.
fn fillings(field: &str) -> Vec<u32> {
    field.chars().fold(vec![0], |numbers, c| {
        let digits = c.to_digit(10).map_or(0..=9, |digit| digit..=digit);
        numbers.iter().flat_map(|number| digits.clone().map(move |digit| number * 10 + digit)).collect()
    })
}

fn by_fields(is_negative: bool, fields: &[&str]) -> Result<Window, NotationFault> {
    let (unit, year, month, day) = match *fields {
        [year] => (Unit::Year, year, "01", "01"),
        [year, month] => (Unit::Month, year, month, "01"),
        [year, month, day] => (Unit::Day, year, month, day),
        _ => return Err(NotationFault::OtherForm),
    };
    let is_field = |(field, width): (&str, usize)| {
        field.len() == width && field.chars().all(|c| c.is_ascii_digit() || MASKS.contains(&c))
    };
    if ![(year, 4), (month, 2), (day, 2)].into_iter().all(is_field) {
        return Err(NotationFault::OtherForm);
    }
    let is_any_year = year.chars().all(|c| MASKS.contains(&c));
    // The year 0 is a leap year, so it has every day that any year has.
    let years = fillings(if is_any_year { "0" } else { year }).into_iter().map(i64::from);
    let years: Vec<_> = if is_negative { years.rev().map(|year| -year).collect() } else { years.collect() };
    let window = match month.parse().ok().and_then(months_of_part) {
        Some((first, last)) if unit == Unit::Month => {
            let month = |year, month: i64| Date::new_year(year).plus_months(month - 1);
            stretch(month(years[0], first), month(years[years.len() - 1], last), unit)
        }
        _ => matching_days(&years, &fillings(month), &fillings(day), unit)?,
    };
    Ok(if is_any_year { Window::default() } else { window })
}

/// From the first to the last date that the calendar has with these fields.
fn matching_days(years: &[i64], months: &[u32], days: &[u32], unit: Unit) -> Result<Window, Unreadable> {
    let exists = |date: &Date| date.checked_days().is_some();
    let leap_days =
        months.iter().flat_map(|&month| days.iter().map(move |&day| Date { year: 0, month, day }));
    let leap_days: Vec<_> = leap_days.filter(exists).collect();
    let dates = years.iter().flat_map(|&year| leap_days.iter().map(move |&date| Date { year, ..date }));
    if let Some((first, last)) = dates.clone().find(exists).zip(dates.rev().find(exists)) {
        return Ok(stretch(first, last, unit));
    }
    if let (&[year], &[month], &[day]) = (years, months, days) {
        datetime::midnight(Date { year, month, day })?;
    }
    Err(Unreadable::invalid("no date has those digits"))
}

/// The first and last month that a season or other part of a year can touch. 0 is the December before.
///
/// A season may be reckoned by months or by the sun, and one over New Year may be named for either year.
pub(super) fn months_of_part(code: i64) -> Option<(i64, i64)> {
    Some(match code {
        // Spring and autumn, in either hemisphere.
        21 | 23 => (3, 12),
        22 | 24 | 28 | 30 => (0, 15),
        25 | 31 => (3, 6),
        26 | 32 => (6, 9),
        27 | 29 => (9, 12),
        33..=36 => (3 * (code - 33) + 1, 3 * (code - 32)),
        37..=39 => (4 * (code - 37) + 1, 4 * (code - 36)),
        40..=41 => (6 * (code - 40) + 1, 6 * (code - 39)),
        _ => return None,
    })
}
