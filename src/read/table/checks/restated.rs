//! Cells that say again what a row's dates say: a range in a text, a length, an age.

use crate::read::table::headers::unit_of_length;
use crate::read::table::sample::number;
use crate::read::table::span::{DAY, YEAR};
use crate::time::value::written::split_range;
use crate::time::value::{SECOND, Unit, is_date};

/// The start and the end that a text gives, as in `1947–2003`, `Dutch, 1868–1944` and `Swiss, born 1938`.
pub(super) fn range_in(text: &str) -> Option<[String; 2]> {
    let text = text.split_once(" (").map_or(text, |(before, _)| before).trim();
    if text.bytes().filter(u8::is_ascii_digit).count() < 3 {
        return None;
    }
    let after_comma = text.rsplit(", ").next()?;
    // The point of `c.` ends no sentence.
    let sentence = after_comma.rsplit_once(". ").filter(|(before, _)| before.len() > "approx".len() + 1);
    let last = sentence.filter(|(before, _)| !before.ends_with(" c") && !before.ends_with(" ca"));
    let last = last.map_or(after_comma, |(_, last)| last);
    // Digits further left are another date, or another person's.
    if text[..text.len() - last.len()].contains(char::is_numeric) {
        return split_range(text);
    }
    let dated =
        |words: [&str; 2]| words.iter().find_map(|word| last.strip_prefix(word)).filter(|it| is_date(it));
    if let Some(birth) = dated(["born ", "b. "]) {
        return Some([birth.into(), String::new()]);
    }
    if let Some(death) = dated(["died ", "d. "]) {
        return Some([String::new(), death.into()]);
    }
    split_range(last).or_else(|| split_range(text))
}

/// What a column of lengths counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Counting {
    pub unit: Unit,
    /// It leaves out weekends and holidays.
    pub is_of_work: bool,
}

/// The least and the most that a length allows, in whole units.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    unit: Unit,
    counts: [f64; 2],
}

impl Counting {
    /// Those that a header leaves open, the likeliest first.
    pub(super) fn all_under(header: &str) -> Vec<Self> {
        let any = [Unit::Day, Unit::Year, Unit::Month, Unit::Week, Unit::Hour, Unit::Minute, Unit::Second];
        let units = unit_of_length(header).map_or(any.to_vec(), |unit| vec![unit]);
        let of_work = units.contains(&Unit::Day).then_some(Self { unit: Unit::Day, is_of_work: true });
        units.into_iter().map(|unit| Self { unit, is_of_work: false }).chain(of_work).collect()
    }

    pub(super) fn seconds(self) -> f64 {
        seconds(self.unit)
    }

    /// One unit either way covers rounding, and counting both the first day and the last.
    pub(super) fn limits(self, cell: &str) -> Option<Limits> {
        let (figures, words) = cell.split_once(' ').unwrap_or((cell, ""));
        let count = number(figures).filter(|&count| count > 0.0 && count < 1e10)?;
        let unit = if words.is_empty() {
            self.unit
        } else {
            unit_of_length(words).filter(|_| !words.contains(' '))?
        };
        // Days are often reckoned as 365 to the year.
        let slack = 1.0 + count / 1000.0;
        let most = if self.is_of_work && unit == Unit::Day { count * 1.6 + 5.0 } else { count + slack };
        Some(Limits { unit, counts: [(count - slack).round().max(0.0), most.round()] })
    }
}

impl Limits {
    pub(super) fn seconds(self) -> [f64; 2] {
        self.counts.map(|count| count * seconds(self.unit))
    }

    pub(super) fn in_xsd(self) -> [String; 2] {
        self.counts.map(|count| match self.unit {
            Unit::Year => format!("P{count}Y"),
            Unit::Month => format!("P{count}M"),
            unit if unit >= Unit::Day => format!("P{}D", count * seconds(unit) / DAY),
            unit => format!("PT{}S", count * seconds(unit)),
        })
    }
}

fn seconds(unit: Unit) -> f64 {
    let (months, fixed) = unit.length();
    months as f64 * YEAR / 12.0 + (fixed / SECOND) as f64
}
