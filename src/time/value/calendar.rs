//! The proleptic Gregorian calendar, for any year.
//!
//! `chrono` ends near the year 262,000, so years are folded into the calendar's 400-year cycle.

use chrono::{Datelike, NaiveDate, Weekday};

use super::{DAY, HOUR, MINUTE, SECOND, Ticks};

pub(crate) const CYCLE_DAYS: i64 = 146_097;
const CYCLE_YEARS: i64 = 400;
/// Days from 0000-12-31, where `chrono` counts from, to 1970-01-01.
const EPOCH: i64 = 719_163;

/// A calendar unit, finest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Unit {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Year,
    Decade,
    Century,
    Millennium,
}

impl Unit {
    /// The unit's length as whole months and a fixed part. One of them is zero.
    pub(crate) fn length(self) -> (i64, Ticks) {
        match self {
            Self::Second => (0, SECOND),
            Self::Minute => (0, MINUTE),
            Self::Hour => (0, HOUR),
            Self::Day => (0, DAY),
            Self::Week => (0, 7 * DAY),
            Self::Month => (1, 0),
            Self::Year => (12, 0),
            Self::Decade => (120, 0),
            Self::Century => (1200, 0),
            Self::Millennium => (12_000, 0),
        }
    }

    /// The first moment after the unit that begins at `start`.
    pub(crate) fn end(self, start: Ticks) -> Ticks {
        match self.length() {
            (0, fixed) => start + fixed,
            (months, _) => Date::of(start).plus_months(months).midnight(),
        }
    }

    /// The first moment of the unit that holds `moment`.
    pub(crate) fn start(self, moment: Ticks) -> Ticks {
        // 1970-01-05 was a Monday.
        const MONDAY: Ticks = 4 * DAY;
        let Date { year, month, .. } = Date::of(moment);
        match self.length() {
            (0, fixed) => moment - (moment - MONDAY).rem_euclid(fixed),
            (1, _) => Date { year, month, day: 1 }.midnight(),
            // A century is said to begin in 1900 or in 1901; either is kept.
            (months, _) => match year.rem_euclid(months / 12) {
                0 | 1 => Date::new_year(year).midnight(),
                into => Date::new_year(year - into).midnight(),
            },
        }
    }
}

/// A day of the calendar. Year 0 is 1 BCE, as in XSD 1.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Date {
    pub year: i64,
    pub month: u32,
    pub day: u32,
}

/// Days since 1970-01-01 of the date that `build` makes in `year`.
fn days_in_year(year: i64, build: impl FnOnce(i32) -> Option<NaiveDate>) -> Option<i64> {
    let date = build(year.rem_euclid(CYCLE_YEARS) as i32)?;
    Some(i64::from(date.num_days_from_ce()) - EPOCH + year.div_euclid(CYCLE_YEARS) * CYCLE_DAYS)
}

/// The day that holds `moment`, counted from 1970-01-01.
pub(crate) fn day_of(moment: Ticks) -> i64 {
    moment.div_euclid(DAY) as i64
}

impl Date {
    pub(crate) fn new_year(year: i64) -> Self {
        Self { year, month: 1, day: 1 }
    }

    pub(crate) fn of(moment: Ticks) -> Self {
        Self::from_days(day_of(moment))
    }

    pub(crate) fn from_days(days: i64) -> Self {
        let days = days + EPOCH;
        let folded =
            NaiveDate::from_num_days_from_ce_opt(days.rem_euclid(CYCLE_DAYS) as i32).unwrap_or_default();
        let year = i64::from(folded.year()) + days.div_euclid(CYCLE_DAYS) * CYCLE_YEARS;
        Self { year, month: folded.month(), day: folded.day() }
    }

    pub(crate) fn from_ordinal(year: i64, day: u32) -> Option<Self> {
        days_in_year(year, |year| NaiveDate::from_yo_opt(year, day)).map(Self::from_days)
    }

    /// The Monday of an ISO 8601 week.
    pub(crate) fn from_week(year: i64, week: u32) -> Option<Self> {
        days_in_year(year, |year| NaiveDate::from_isoywd_opt(year, week, Weekday::Mon)).map(Self::from_days)
    }

    /// Days since 1970-01-01, if the calendar has this date.
    pub(crate) fn checked_days(self) -> Option<i64> {
        days_in_year(self.year, |year| NaiveDate::from_ymd_opt(year, self.month, self.day))
    }

    /// Days since 1970-01-01. A day past the month's end counts as its last, as in XSD sums.
    pub(crate) fn days(self) -> i64 {
        (1..=self.day).rev().find_map(|day| Self { day, ..self }.checked_days()).unwrap_or_default()
    }

    pub(crate) fn midnight(self) -> Ticks {
        Ticks::from(self.days()) * DAY
    }

    pub(crate) fn plus_months(self, months: i64) -> Self {
        let index = self.year * 12 + i64::from(self.month) - 1 + months;
        Self { year: index.div_euclid(12), month: index.rem_euclid(12) as u32 + 1, day: self.day }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_and_dates_convert_both_ways_far_from_the_present() {
        assert_eq!(Date::new_year(1970).days(), 0);
        assert_eq!(Date::new_year(0).days(), -719_528);
        for year in [-13_800_000_000, -401, -1, 0, 400, 2024, 9_999_999] {
            let date = Date { year, month: 12, day: 31 };
            assert_eq!(Date::from_days(date.days()), date);
            assert_eq!(Date::from_days(date.days() + 1), Date::new_year(year + 1));
        }
    }

    #[test]
    fn a_month_later_is_pinned_to_the_months_end() {
        let later = Date { year: 2024, month: 1, day: 31 }.plus_months(1);
        assert_eq!(Date::from_days(later.days()), Date { year: 2024, month: 2, day: 29 });
    }

    #[test]
    fn weeks_begin_on_monday() {
        let monday = Date { year: 2019, month: 12, day: 30 };
        assert_eq!(Date::from_week(2020, 1), Some(monday));
        assert_eq!(Unit::Week.start(Date::new_year(2020).midnight()), monday.midnight());
    }
}
