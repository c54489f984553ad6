//! Dates that are filled up to a date and time, whatever their precision, as Wikibase writes them.

use crate::time::value::calendar::Date;
use crate::time::value::{DAY, Form, Ticks, Unit, Value, Window, Zone};

const YEAR: u8 = 9;
const MONTH: u8 = 10;

/// Where a padded date may lie. Each precision below that of a year is ten times as coarse.
/// Without one, a first day or month is taken for padding.
pub(crate) fn window(padded: Value, precision: Option<u8>, is_julian: bool) -> Window {
    let date = Date::of(padded.start);
    let within = |unit: Unit, moment| Value::new(unit.start(moment), Zone::Absent, Form::Within(unit));
    let unit = match (precision, date.month, date.day) {
        (Some(coarse @ ..YEAR), ..) => {
            let [first, last] = years_of(date.year, 10_i64.pow(u32::from(YEAR - coarse))).map(whole_year);
            return Window { first: Some(first), last: Some(last) };
        }
        (Some(YEAR), ..) | (None, 1, 1) => Unit::Year,
        (Some(MONTH), ..) | (None, _, 1) => Unit::Month,
        _ => Unit::Day,
    };
    let value = within(unit, padded.start);
    // Exports convert a Julian day, and leave a month or a year as it is.
    if !is_julian || (unit == Unit::Day && precision.is_some()) {
        return Window { first: Some(value), last: Some(value) };
    }
    let lag = Ticks::from(date.year.div_euclid(100) - date.year.div_euclid(400) - 2) * DAY;
    let (first, last) = (value.start + lag.min(0), unit.end(value.start) - DAY + lag.max(0));
    Window { first: Some(within(Unit::Day, first)), last: Some(within(Unit::Day, last)) }
}

/// The first and the last year of the decade, century or longer unit that a year stands for.
fn years_of(year: i64, length: i64) -> [i64; 2] {
    match length {
        // Before the common era, conventions differ on which way to count.
        _ if year <= 0 => [year - length, year + length],
        10 => [year / 10 * 10, year / 10 * 10 + 9],
        // 1900 ends the 19th century, and begins the 1900s.
        _ => [(year - 1) / length * length, year / length * length + length],
    }
}

/// All that a date without a precision may stand for. A decade is stored as its first year, and a
/// century or a millennium as its first or its last.
pub(crate) fn coarsest(padded: Value) -> Option<Window> {
    let Date { year, month: 1, day: 1 } = Date::of(padded.start) else { return None };
    let (first, last) = match [1000, 100].into_iter().find(|&length| year.rem_euclid(length) <= 1) {
        // Before the common era, centuries are counted the other way.
        Some(length) if year < 0 => (year - length + 1, year + length - 1),
        Some(length) if year % length == 0 => (year - length + 1, year + 9),
        Some(length) => (year, year + length - 1),
        None if year % 10 == 0 => (if year < 0 { year - 9 } else { year }, year + 9),
        None => return None,
    };
    Some(Window { first: Some(whole_year(first)), last: Some(whole_year(last)) })
}

fn whole_year(year: i64) -> Value {
    Value::new(Date::new_year(year).midnight(), Zone::Absent, Form::Within(Unit::Year))
}
