//! What a column tells of its cells that their text does not. A cell's datatype carries it.

use std::borrow::Cow;

use super::ages::AgeUnit;
use super::calendar::Date;
use super::written::{self, DateOrder};
use super::{DAY, Form, SECOND, Unit, Value, Zone};

/// The datatype of a cell that is read as it stands. The others begin with it.
pub(crate) const PLAIN: &str = "urn:owltime:tableDate";
const DAY_FIRST: &str = "urn:owltime:tableDateDayFirst";
const MONTH_FIRST: &str = "urn:owltime:tableDateMonthFirst";

/// What a bare number stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbers {
    #[default]
    Years,
    /// Days as a spreadsheet counts them.
    Serials,
    Ages(AgeUnit),
}

/// How to read one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CellStyle {
    pub order: Option<DateOrder>,
    /// The first of the hundred years that a year of two digits lies in.
    pub century_from: Option<i16>,
    pub numbers: Numbers,
    /// The reading is a guess, so no error may rest on it.
    pub is_guess: bool,
}

impl CellStyle {
    pub(crate) const PLAIN: Self =
        Self { order: None, century_from: None, numbers: Numbers::Years, is_guess: false };

    /// Such as `urn:owltime:tableDateDayFirst;1950;guess`.
    pub(crate) fn datatype(self) -> Cow<'static, str> {
        let mut datatype = Cow::Borrowed(match self.order {
            None => PLAIN,
            Some(DateOrder::DayFirst) => DAY_FIRST,
            Some(DateOrder::MonthFirst) => MONTH_FIRST,
        });
        let mut add = |part: &str| datatype.to_mut().extend([";", part]);
        if let Some(year) = self.century_from {
            add(&year.to_string());
        }
        match self.numbers {
            Numbers::Years => {}
            Numbers::Serials => add("serial"),
            Numbers::Ages(unit) => add(unit.name()),
        }
        if self.is_guess {
            add("guess");
        }
        datatype
    }

    /// There is none if the datatype is not a cell's.
    pub(crate) fn of(datatype: &str) -> Option<Self> {
        let mut parts = datatype.strip_prefix(PLAIN)?.split(';');
        let order = match parts.next()? {
            "" => None,
            "DayFirst" => Some(DateOrder::DayFirst),
            "MonthFirst" => Some(DateOrder::MonthFirst),
            _ => return None,
        };
        let mut style = Self { order, ..Self::default() };
        for part in parts {
            match part {
                "serial" => style.numbers = Numbers::Serials,
                "guess" => style.is_guess = true,
                _ if let Some(unit) = AgeUnit::named(part) => style.numbers = Numbers::Ages(unit),
                _ => style.century_from = Some(part.parse().ok()?),
            }
        }
        Some(style)
    }

    /// The text with its year in full.
    pub(crate) fn widened(self, text: &str) -> Cow<'_, str> {
        let Some((from, at)) = self.century_from.and_then(|from| Some((from, written::short_year(text)?)))
        else {
            return text.into();
        };
        let (from, digits) = (i32::from(from), text[at..at + 2].parse::<i32>().unwrap_or_default());
        format!("{}{}{}", &text[..at], from + (digits - from).rem_euclid(100), &text[at + 2..]).into()
    }
}

/// The day, or the moment to the second, that a spreadsheet means by a number.
pub(super) fn serial(text: &str) -> Option<Value> {
    /// Up to here spreadsheets differ on 29 February 1900.
    const FIRST: f64 = 61.0;
    const LAST: f64 = 2_958_465.0;
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let number = text.parse::<f64>().ok().filter(|number| is_plain && (FIRST..=LAST).contains(number))?;
    let day = Date { year: 1899, month: 12, day: 30 }.midnight() + number as i128 * DAY;
    Some(match (number.fract() * 86_400.0).round() as i128 {
        0 => Value::new(day, Zone::Absent, Form::Within(Unit::Day)),
        seconds => Value::new(day + seconds * SECOND, Zone::Absent, Form::Moment),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::value::{Dialect, Scale, parse, show};

    #[test]
    fn a_datatype_gives_its_style_back() {
        let order = Some(DateOrder::MonthFirst);
        for numbers in [Numbers::Years, Numbers::Serials, Numbers::Ages(AgeUnit::Thousands)] {
            let style = CellStyle { order, century_from: Some(1950), numbers, is_guess: true };
            assert_eq!(CellStyle::of(&style.datatype()), Some(style));
        }
        assert_eq!(CellStyle::of("urn:owltime:tableDateDayFirst").unwrap().order, Some(DateOrder::DayFirst));
        assert_eq!(CellStyle::of("urn:owltime:tableDates"), None);
    }

    #[test]
    fn a_style_settles_what_a_cell_leaves_open() {
        for (text, style, expected) in [
            ("1/21/77", "MonthFirst;1950", "1977-01-21"),
            ("3-Mar-01", ";1950", "2001-03-03"),
            ("Mar-50", ";1950", "1950-03"),
            ("2.1.49 10:30", "DayFirst;1950", "2049-01-02T10:30:00"),
            ("35868", ";serial", "1998-03-14"),
            ("35868.75", ";serial", "1998-03-14T18:00:00"),
            ("412.5", ";Ma", "412.5 Ma"),
            ("541.0 ± 1.0", ";Ma", "542 Ma or later, 540 Ma or earlier"),
            ("c. 11,700", ";BP", "about 11700 years BP"),
            ("12 ka", ";Ma", "12 ka"),
            ("3500 cal BP", "", "3500 years BP"),
            ("1488/1493", "", "1488 or later, 1493 or earlier"),
            ("1850-60", "", "1850 or later, 1860 or earlier"),
        ] {
            let style = CellStyle::of(&format!("{PLAIN}{style}")).unwrap();
            let parsed = parse(text, Dialect::Cell { is_year: false, style }).unwrap().unwrap();
            let shown: Vec<_> =
                parsed.period.window().values().map(|it| show::value(it, &Scale::built_in())).collect();
            assert_eq!(shown.join(", "), expected, "{text}");
        }
    }
}
