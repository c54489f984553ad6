//! Literals, and their place on the oracle's grid.

use chrono::{Datelike, Months, NaiveDate, TimeDelta};

/// Values are whole hours. An hour has more ticks than a graph has endpoints, so the grid has room
/// for every order that dense time allows.
pub const HOUR: i64 = 1 << 10;
pub const DAY: i64 = 24 * HOUR;

const ORIGIN: NaiveDate = NaiveDate::from_ymd_opt(2024, 1, 1).unwrap();

fn date(day: i64) -> NaiveDate {
    ORIGIN + TimeDelta::days(day)
}

fn midnight(date: NaiveDate) -> i64 {
    (date - ORIGIN).num_days() * DAY
}

/// The length of so many months from a day, which XSD pins to the end of a shorter month.
pub fn months_from(day: i64, months: u32) -> i64 {
    midnight(date(day) + Months::new(months)) - day * DAY
}

/// `2024-01-01T00:00:00` and so many hours.
pub fn write_moment(hours: i64) -> String {
    let day = date(hours.div_euclid(24));
    format!("{}-{:02}-{:02}T{:02}:00:00", day.year(), day.month(), day.day(), hours.rem_euclid(24))
}

/// A moment, or a calendar unit up to its closing midnight.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub first: i64,
    pub close: Option<i64>,
    pub has_zone: bool,
}

pub fn lexical(literal: &str) -> &str {
    literal.split('"').nth(1).unwrap_or(literal)
}

pub fn read_value(literal: &str) -> Value {
    let text = lexical(literal);
    let (text, zone) = match (text.strip_suffix('Z'), text.split_once('+')) {
        (Some(text), _) => (text, Some(0)),
        (_, Some((text, zone))) => (text, Some(zone[..2].parse::<i64>().unwrap() * HOUR)),
        _ => (text, None),
    };
    let fields: Vec<u32> = text.split(['-', 'T', ':']).map(|field| field.parse().expect(text)).collect();
    assert!(fields.iter().skip(4).all(|&field| field == 0), "{text} is no whole hour");
    let field = |at: usize| fields.get(at).copied().unwrap_or(1);
    let day = NaiveDate::from_ymd_opt(fields[0] as i32, field(1), field(2)).unwrap();
    let (hour, next) = match fields.len() {
        1 => (0, Some(day + Months::new(12))),
        2 => (0, Some(day + Months::new(1))),
        3 => (0, day.succ_opt()),
        _ => (i64::from(fields[3]), None),
    };
    let place = |day| midnight(day) + hour * HOUR - zone.unwrap_or(0);
    Value { first: place(day), close: next.map(place), has_zone: zone.is_some() }
}

pub enum Length {
    Fixed(i64),
    Months(u32),
}

/// Reads a duration with one field.
pub fn read_length(literal: &str) -> Length {
    let text = lexical(literal);
    let count: u32 = text.trim_matches(|letter: char| !letter.is_ascii_digit()).parse().unwrap();
    let sign = if text.starts_with('-') { -1 } else { 1 };
    match text.chars().last() {
        Some('M') => Length::Months(count),
        Some('D') => Length::Fixed(sign * i64::from(count) * DAY),
        _ => Length::Fixed(sign * i64::from(count) * HOUR),
    }
}
