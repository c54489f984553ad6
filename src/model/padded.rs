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
            // Any year of a century may stand for it, and conventions differ on where it begins.
            let years = 10_i64.pow(u32::from(YEAR - coarse));
            return Window {
                first: Some(whole_year(date.year - years)),
                last: Some(whole_year(date.year + years)),
            };
        }
        (Some(YEAR), ..) | (None, 1, 1) => Unit::Year,
        (Some(MONTH), ..) | (None, _, 1) => Unit::Month,
        _ => Unit::Day,
    };
    let value = within(unit, padded.start);
    if !is_julian {
        return Window { first: Some(value), last: Some(value) };
    }
    // Exports convert some Julian dates and not others, so both readings count.
    let lag = Ticks::from(date.year.div_euclid(100) - date.year.div_euclid(400) - 2) * DAY;
    let (first, last) = (value.start + lag.min(0), unit.end(value.start) - DAY + lag.max(0));
    Window { first: Some(within(Unit::Day, first)), last: Some(within(Unit::Day, last)) }
}

/// The century that a date without a precision may stand for: it is stored as its first or last year.
pub(crate) fn century(padded: Value) -> Option<Window> {
    let date = Date::of(padded.start);
    let first = match (date.year.rem_euclid(100), date.month, date.day) {
        (0, 1, 1) => date.year - 99,
        (1, 1, 1) => date.year,
        _ => return None,
    };
    // Before the common era, centuries are counted the other way.
    let last = if date.year < 0 { date.year + 99 } else { first + 99 };
    Some(Window { first: Some(whole_year(first)), last: Some(whole_year(last)) })
}

fn whole_year(year: i64) -> Value {
    Value::new(Date::new_year(year).midnight(), Zone::Absent, Form::Within(Unit::Year))
}
