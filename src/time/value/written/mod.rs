//! Dates as people write them in tables: `3 March 1801`, `17.05.1903`, `c. 44 BC`, `12th century`.

mod figures;
mod range;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use figures::short_year;
pub(crate) use range::split_range;
pub(super) use range::within_range;

use self::figures::Figures;
use self::words::{Token, tokens};
use super::calendar::Date;
use super::notation::{self, NotationFault};
use super::parse::is_long_number;
use super::{Dialect, Form, Period, Unit, Unreadable, Value, Window, Zone, datetime};

/// No date is written at greater length.
const LONGEST: usize = 100;

/// Which comes first in a date such as `01/04/1803`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year: `dmy`.
    DayFirst,
    /// Month, day, year: `mdy`.
    MonthFirst,
}

/// What a date in figures, with its year last, shows of its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shows {
    Only(DateOrder),
    /// It is another date in each order.
    Either,
}

/// There is no answer for a text that does not depend on the order.
pub(crate) fn order_shown(text: &str) -> Option<Shows> {
    if let Some(Figures { first, second, year }) = Figures::of(text) {
        return match (first > 12, second > 12) {
            (false, false) => (first != second).then_some(Shows::Either),
            _ if in_figures(year, first, second, None).is_err() => None,
            (true, _) => Some(Shows::Only(DateOrder::DayFirst)),
            (_, true) => Some(Shows::Only(DateOrder::MonthFirst)),
        };
    }
    // This is asked of every cell, and most begin with their year.
    let mut numbers = text.as_bytes().split(|byte| !byte.is_ascii_digit()).filter(|it| !it.is_empty());
    if numbers.next().is_none_or(|first| first.len() > 2) || numbers.nth(1).is_none() {
        return None;
    }
    match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| parse(text, Some(order))) {
        [Ok(one), Ok(other)] => (one != other).then_some(Shows::Either),
        [Ok(_), Err(_)] => Some(Shows::Only(DateOrder::DayFirst)),
        [Err(_), Ok(_)] => Some(Shows::Only(DateOrder::MonthFirst)),
        [Err(_), Err(_)] => None,
    }
}

/// Whether the text says that there is no date, or none yet.
pub(crate) fn is_open(text: &str) -> bool {
    !text.starts_with(|c: char| c.is_ascii_digit())
        && (text.chars().all(|c| "-–—?.…".contains(c)) || words::is_open(&text.to_lowercase()))
}

/// Whether the text says that the end has not come yet.
pub(crate) fn is_present(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && words::is_present(&text.to_lowercase())
}

/// Whether a date has the era BC.
pub(crate) fn is_before_christ(text: &str) -> bool {
    let date = without_doubt(text).unwrap_or(text);
    let date = words::after(date, words::BEFORE).or(words::after(date, words::AFTER)).unwrap_or(date);
    tokens(date).is_some_and(|tokens| tokens.contains(&Token::Era { is_before: true }))
}

/// The number of the month that a word names.
pub(crate) fn month_number(text: &str) -> Option<i64> {
    if let [Token::Month(month)] = tokens(text)?[..] { Some(month) } else { None }
}

/// Whether a text that cannot be read is plainly meant as a day, as `31 April 1801` and `2020-13-01` are.
pub(crate) fn has_shape_of_day(text: &str) -> bool {
    use Token::{Month, Number, Ordinal};
    let date =
        text.find(':').map_or(text, |colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()));
    let Some(tokens) = tokens(date.trim_end_matches('T')) else { return false };
    let number =
        |wanted| tokens.iter().any(|token| matches!(*token, Number(it, _) | Ordinal(it) if it == wanted));
    let is_julian_leap_day = number(29)
        && (number(2) || tokens.contains(&Month(2)))
        && tokens.iter().any(|token| matches!(token, Number(year @ ..=1900, 3..) if year % 100 == 0));
    let is_field = |token: &Token| matches!(token, Number(_, ..=2) | Ordinal(_) | Month(_));
    match &tokens[..] {
        [Number(_, 3..), one, other] | [one, other, Number(_, 2..)] => {
            is_field(one) && is_field(other) && !is_julian_leap_day
        }
        _ => false,
    }
}

/// The day, if the text is in figures alone, with its year last, and the order leaves no doubt.
#[inline]
pub(super) fn in_plain_figures(text: &str, order: Option<DateOrder>) -> Option<Value> {
    let Figures { first, second, year } = Figures::of(text)?;
    in_figures(year, first, second, order).ok()
}

/// Reads a date. One that is open or unknown gives a window without bounds.
pub(super) fn parse(text: &str, order: Option<DateOrder>) -> Result<Window, NotationFault> {
    if text.len() > LONGEST {
        return Err(NotationFault::OtherForm);
    }
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ").replace(['−', '‐', '‑'], "-");
    if is_open(&text) {
        return Ok(Window::default());
    }
    match alternatives(&text) {
        Some([one, other]) => Ok(qualified(&one, order)?.hull(qualified(&other, order)?)),
        None => qualified(&text, order),
    }
}

/// The two dates in `1450 or 1451`, `between 1450 and 1460` and `11 Feb 1731/32`.
fn alternatives(text: &str) -> Option<[String; 2]> {
    if let Some(rest) = words::after(text, words::BETWEEN) {
        let links = [" and ", " AND ", " & ", " und ", " et ", " en ", " y ", " e "];
        let (one, other) = links.iter().find_map(|link| rest.split_once(link)).or(rest.split_once('-'))?;
        return range::completed(one.trim(), other.trim(), "and");
    }
    if let Some((one, other)) = text.split_once(" or ") {
        return (other.len() >= one.len()).then(|| [one.into(), other.into()]);
    }
    // Until 1752 the English year began in March, so its first weeks are given in both counts.
    let (date, next) = text.rsplit_once('/')?;
    let (day, year) = date.rsplit_once(' ').filter(|(day, _)| day.contains(char::is_alphabetic))?;
    let following = (u32::from(year.parse::<u16>().ok()?) + 1).to_string();
    (year.len() == 4 && !next.is_empty() && following.ends_with(next))
        .then(|| [date.into(), format!("{day} {following}")])
}

/// What is left of a text that begins or ends with a sign of doubt.
pub(super) fn without_doubt(text: &str) -> Option<&str> {
    let rest = (text.strip_suffix("(?)").or_else(|| text.strip_suffix(['?', '~'])))
        .or_else(|| text.strip_prefix(['~', '?', '≈']))
        .or_else(|| words::after(text, words::ABOUT))
        .or_else(|| text.strip_prefix('[')?.strip_suffix(']'));
    rest.map(str::trim)
}

/// Cataloguers put a date that they have inferred in brackets. EDTF would read it as a list of one.
pub(super) fn is_inferred(text: &str) -> bool {
    text.starts_with('[') && !text.contains(',') && !text.contains("..")
}

/// A date with any signs of doubt, and any `before` or `after`.
fn qualified(text: &str, order: Option<DateOrder>) -> Result<Window, NotationFault> {
    if let Some(window) = standard(text).filter(|_| !is_inferred(text)) {
        return Ok(window);
    }
    if let Some(rest) = without_doubt(text) {
        return Ok(qualified(rest, order)?.doubted());
    }
    if let Some(rest) = words::after(text, words::BEFORE) {
        return Ok(Window { first: None, ..qualified(rest, order)? });
    }
    if let Some(rest) = words::after(text, words::AFTER) {
        return Ok(Window { last: None, ..qualified(rest, order)? });
    }
    let (date, time) = split_time(text)?;
    let window = match standard(date) {
        Some(window) => window,
        None => in_words(date, order)?,
    };
    let Some(time) = time else { return Ok(window) };
    match window.first {
        Some(day) if window.first == window.last && day.form == Form::Within(Unit::Day) => {
            Ok(Value { start: day.start + time.start, ..time }.into())
        }
        _ => Err(NotationFault::OtherForm),
    }
}

/// A date in a form of XSD or EDTF, with or without masks.
fn standard(text: &str) -> Option<Window> {
    if is_long_number(text) {
        return None;
    }
    // An interval is no date, and one that runs backwards is no window.
    let dialect = if text.contains('/') { Dialect::Masked } else { Dialect::Standard };
    Some(super::parse(text, dialect).ok()??.period.window())
}

/// The date, and any time of day after it as a value on 1970-01-01.
fn split_time(text: &str) -> Result<(&str, Option<Value>), NotationFault> {
    let Some(colon) = text.find(':') else { return Ok((text, None)) };
    let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let mut hour: u32 = text[date.len()..colon].parse().or(Err(NotationFault::OtherForm))?;
    let rest = text[colon..].to_uppercase().replace(' ', "").replace("UTC", "Z").replace("GMT", "Z");
    let mut rest = rest.replace("Z+", "+").replace("Z-", "-");
    for (half, hours) in [("AM", 0), ("A.M.", 0), ("PM", 12), ("P.M.", 12)] {
        if rest.contains(half) && (1..=12).contains(&hour) {
            (hour, rest) = (hour % 12 + hours, rest.replacen(half, "", 1));
        }
    }
    let time = datetime::parse(&format!("1970-01-01T{hour:02}{rest}"))?.value;
    Ok((date.trim_end_matches([' ', ',', 'T']).trim_end_matches(" at"), Some(time)))
}

fn in_words(text: &str, order: Option<DateOrder>) -> Result<Window, NotationFault> {
    use Token::{Century, Decade, Month, Number, Ordinal, Part, Season};
    // As programs write a column of years that has gaps.
    if let Some(window) = text.strip_suffix(".0").filter(|year| year.len() > 2).and_then(standard) {
        return Ok(window);
    }
    let mut tokens = tokens(text).ok_or(NotationFault::OtherForm)?;
    let eras: Vec<_> = tokens.extract_if(.., |token| matches!(token, Token::Era { .. })).collect();
    let era = match eras[..] {
        [] => None,
        [Token::Era { is_before }] => Some(is_before),
        _ => return Err(NotationFault::OtherForm),
    };
    let count = |year: i64| if era == Some(true) { 1 - year } else { year };
    let year = |number: i64, digits: usize| match (era, digits) {
        (None, ..=2) => {
            Err(Unreadable::invalid("its year is missing or has two digits; write all four, or add AD or BC"))
        }
        (None, 5..) => Err(Unreadable::invalid("a year of five digits or more needs AD or BC")),
        (Some(_), _) if number == 0 => Err(Unreadable::invalid("1 BC is followed by AD 1")),
        _ => Ok(count(number)),
    };
    let years = |one: i64, other: i64| {
        let [first, last] = [count(one).min(count(other)), count(one).max(count(other))];
        Ok(Window {
            first: Some(within(first, 1, 1, Unit::Year)?),
            last: Some(within(last, 1, 1, Unit::Year)?),
        })
    };
    // "Early" and "late" have no agreed bounds, so the whole is taken.
    let whole = tokens.strip_prefix(&[Part]).unwrap_or(&tokens);
    let value = match *whole {
        [Number(y, digits)] if era.is_some() || whole.len() < tokens.len() => {
            within(year(y, digits)?, 1, 1, Unit::Year)
        }
        // The 1900s may be a decade or a century.
        [Number(y, digits), Decade] if y % 10 == 0 => {
            year(y, digits)?;
            return years(y, y + if y % 100 == 0 { 99 } else { 9 });
        }
        // A century is said to begin in 1100 or in 1101.
        [Number(n @ 1..100, _) | Ordinal(n @ 1..100), Century] | [Century, Ordinal(n @ 1..100)] => {
            return years((100 * (n - 1)).max(1), 100 * n);
        }
        [Season(code), Number(y, 4)] | [Number(y, 4), Season(code)] if era.is_none() => {
            return notation::parse(&format!("{y:04}-{code}")).map(Period::window);
        }
        [Month(m), Number(y, digits)] | [Number(y, digits), Month(m)] => {
            within(year(y, digits)?, m, 1, Unit::Month)
        }
        [Number(m, ..=2), Number(y, 4)] if m <= 12 && text.contains(['/', '.', '-']) => {
            within(count(y), m, 1, Unit::Month)
        }
        // `1910/11` may be two years.
        [Number(y, 4), Number(m @ ..=12, 2)] if text.contains('/') && m != (y + 1) % 100 => {
            within(count(y), m, 1, Unit::Month)
        }
        // Databases write an unknown day or month as zero.
        [Number(y @ 1.., 4), Number(0, 2), Number(0, 2)]
        | [Number(0, 2), Number(0, 2), Number(y @ 1.., 4)] => within(count(y), 1, 1, Unit::Year),
        [Number(y, 4), Number(m, 2), Number(0, 2)]
        | [Number(0, 2), Number(m, 2), Number(y, 4)]
        | [Number(m, 2), Number(0, 2), Number(y, 4)] => within(count(y), m, 1, Unit::Month),
        [Number(y, digits @ 3..), Month(m) | Number(m, ..=2), Number(d, ..=2) | Ordinal(d)]
        | [Number(d, ..=2) | Ordinal(d), Month(m), Number(y, digits)]
        | [Month(m), Number(d, ..=2) | Ordinal(d), Number(y, digits)] => {
            within(year(y, digits)?, m, d, Unit::Day)
        }
        [Number(first, ..=2), Number(second, ..=2), Number(y, digits)] => {
            in_figures(year(y, digits)?, first, second, order)
        }
        _ => return Err(NotationFault::OtherForm),
    };
    Ok(value?.into())
}

fn in_figures(year: i64, first: i64, second: i64, order: Option<DateOrder>) -> Result<Value, Unreadable> {
    match order {
        Some(DateOrder::DayFirst) => within(year, second, first, Unit::Day),
        Some(DateOrder::MonthFirst) => within(year, first, second, Unit::Day),
        None if first > 12 || first == second => within(year, second, first, Unit::Day),
        None if second > 12 || first == 0 || second == 0 => within(year, first, second, Unit::Day),
        None => {
            Err(Unreadable::invalid("the order of its day and month is ambiguous; write it as YYYY-MM-DD"))
        }
    }
}

fn within(year: i64, month: i64, day: i64, unit: Unit) -> Result<Value, Unreadable> {
    let [month, day] = [month, day].map(|field| u32::try_from(field).unwrap_or(u32::MAX));
    Ok(Value::new(datetime::midnight(Date { year, month, day })?, Zone::Absent, Form::Within(unit)))
}
