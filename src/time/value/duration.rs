//! Durations, and how long their months can be.

use std::sync::OnceLock;

use super::calendar::{CYCLE_DAYS, Date};
use super::decimal::quotient;
use super::{DAY, HOUR, LARGEST, MEAN_YEAR, MINUTE, Number, SECOND, Ticks, Unit, Unreadable};

const UNITS: [Unit; 6] = [Unit::Year, Unit::Month, Unit::Day, Unit::Hour, Unit::Minute, Unit::Second];
const CYCLE_MONTHS: i64 = 4800;
/// Fractions of a month are counted in these parts.
const MONTH_PARTS: Ticks = SECOND;

/// What a duration says of the length that it is given for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Measures {
    #[default]
    Exactly,
    AtLeast,
    AtMost,
    /// No input says these two, but proofs and answers do.
    MoreThan,
    LessThan,
}

impl Measures {
    pub(crate) fn has_floor(self) -> bool {
        matches!(self, Self::Exactly | Self::AtLeast | Self::MoreThan)
    }

    pub(crate) fn has_ceiling(self) -> bool {
        matches!(self, Self::Exactly | Self::AtMost | Self::LessThan)
    }

    /// What the same says of the length the other way round.
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Exactly => Self::Exactly,
            Self::AtLeast => Self::AtMost,
            Self::AtMost => Self::AtLeast,
            Self::MoreThan => Self::LessThan,
            Self::LessThan => Self::MoreThan,
        }
    }

    pub(crate) fn is_strict(self) -> bool {
        matches!(self, Self::MoreThan | Self::LessThan)
    }
}

/// A number of months and a fixed length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Duration {
    month_parts: Ticks,
    fixed: Ticks,
    /// How much longer or shorter it may be, where floating point has rounded it.
    play: Ticks,
    pub measures: Measures,
}

impl Duration {
    /// Reads an `xsd:duration`, also with weeks or with a fraction in any field.
    pub(crate) fn parse(text: &str) -> Result<Self, Unreadable> {
        let malformed = || Unreadable::invalid("it is no duration such as P1Y2M3D or PT4H5M6S");
        let text = text.trim_ascii();
        let unsigned = text.strip_prefix('-');
        let fields = unsigned.unwrap_or(text).strip_prefix('P').ok_or_else(malformed)?;
        if fields.is_empty() || fields.ends_with('T') {
            return Err(malformed());
        }
        let (date, time) = fields.split_once('T').unwrap_or((fields, ""));
        let date_units = [('Y', Unit::Year), ('M', Unit::Month), ('W', Unit::Week), ('D', Unit::Day)];
        let time_units = [('H', Unit::Hour), ('M', Unit::Minute), ('S', Unit::Second)];
        let mut sum = Self::default();
        for (mut rest, units) in [(date, &date_units[..]), (time, &time_units[..])] {
            for &(letter, unit) in units {
                let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(0);
                if let Some(after) = rest[end..].strip_prefix(letter) {
                    sum = sum.plus(Number::parse(&rest[..end], None)?, Self::of(unit))?;
                    rest = after;
                }
            }
            if !rest.is_empty() {
                return Err(malformed());
            }
        }
        let sign = if unsigned.is_some() { -1 } else { 1 };
        Ok(Self { month_parts: sign * sum.month_parts, fixed: sign * sum.fixed, ..Self::default() })
    }

    /// One of the unit.
    pub(crate) fn of(unit: Unit) -> Self {
        let (months, fixed) = unit.length();
        Self { month_parts: Ticks::from(months) * MONTH_PARTS, fixed, ..Self::default() }
    }

    pub(crate) fn fixed(length: Ticks) -> Self {
        Self { fixed: length, ..Self::default() }
    }

    pub(crate) fn measuring(self, measures: Measures) -> Self {
        Self { measures, ..self }
    }

    /// The exact sum of the two.
    pub(crate) fn and(self, other: Self) -> Self {
        let (month_parts, fixed) =
            (self.month_parts.saturating_add(other.month_parts), self.fixed.saturating_add(other.fixed));
        Self { month_parts, fixed, play: self.play + other.play, ..Self::default() }
    }

    pub(crate) fn negated(self) -> Self {
        Self { month_parts: -self.month_parts, fixed: -self.fixed, ..self }
    }

    /// The duration without its sign, as an exact one.
    pub(crate) fn size(self) -> Self {
        Self {
            month_parts: self.month_parts.abs(),
            fixed: self.fixed.abs(),
            play: self.play,
            ..Self::default()
        }
    }

    /// The largest unit that it is written in.
    pub(crate) fn unit(self) -> Unit {
        let months = self.month_parts.abs() / MONTH_PARTS;
        let is_within = |unit: &Unit| match unit.length() {
            (0, fixed) => fixed <= self.fixed.abs(),
            (count, _) => Ticks::from(count) <= months,
        };
        UNITS.into_iter().find(is_within).unwrap_or(Unit::Second)
    }

    /// How many of the unit the length holds, and what is left over. Years count as whole if
    /// they can be that long somewhere on the calendar.
    pub(crate) fn count(length: Ticks, unit: Unit) -> (Self, Ticks) {
        let one = Self::of(unit);
        let times =
            |count: Ticks| Self { month_parts: count * one.month_parts, fixed: count * one.fixed, ..one };
        let count = length / one.mean_length();
        let whole = times(if times(count + 1).lengths().0 <= length { count + 1 } else { count });
        (whole, (length - whole.lengths().1).max(0))
    }

    /// A length that is not negative, as people would say it: in years and days, or in what is finer.
    pub(crate) fn spanning(length: Ticks) -> Self {
        let (years, rest) = Self::count(length, Unit::Year);
        Self { fixed: rest, ..years }
    }

    /// A length that is not negative, as an `xsd:dayTimeDuration`.
    pub(crate) fn in_xsd(length: Ticks) -> String {
        let field = |count: Ticks, one, letter| {
            if count == 0 { String::new() } else { format!("{}{letter}", quotient(count, one)) }
        };
        let time = field(length % DAY / HOUR, 1, 'H')
            + &field(length % HOUR / MINUTE, 1, 'M')
            + &field(length % MINUTE, SECOND, 'S');
        match (length / DAY, time.is_empty()) {
            (days, true) => format!("P{days}D"),
            (days, false) => format!("P{}T{time}", field(days, 1, 'D')),
        }
    }

    /// This duration and `count` times `unit`.
    pub(crate) fn plus(self, count: Number, unit: Self) -> Result<Self, Unreadable> {
        let (months, rest) = (count.times(unit.month_parts)?, count.times(unit.fixed)?);
        let (month_parts, fixed) = (self.month_parts + months.ticks, self.fixed + rest.ticks);
        if fixed.abs() > LARGEST || month_parts.abs() / MONTH_PARTS > LARGEST / MEAN_YEAR * 12 {
            return Err(Unreadable::TOO_LARGE);
        }
        let of_unit = if unit.play == 0 { 0 } else { count.times_roughly(unit.play)?.abs() + 1 };
        let play = self.play + rest.play + months.play * (31 * DAY / MONTH_PARTS) + of_unit;
        Ok(Self { month_parts, fixed, play, ..self })
    }

    /// The whole months.
    pub(crate) fn months(self) -> i64 {
        self.month_parts.div_euclid(MONTH_PARTS) as i64
    }

    /// The shortest and longest length of what comes on top of the whole months.
    pub(crate) fn beyond_months(self) -> (Ticks, Ticks) {
        let day_share = self.month_parts.rem_euclid(MONTH_PARTS) * (DAY / MONTH_PARTS);
        (self.fixed + 28 * day_share - self.play, self.fixed + 31 * day_share + self.play)
    }

    /// The shortest and longest length, wherever on the calendar it begins.
    pub(crate) fn lengths(self) -> (Ticks, Ticks) {
        let (fewest, most) = days_in_months(self.months());
        let (shortest, longest) = self.beyond_months();
        (Ticks::from(fewest) * DAY + shortest, Ticks::from(most) * DAY + longest)
    }

    /// The length with years of 365.2425 days, for the unit of a scale.
    pub(crate) fn mean_length(self) -> Ticks {
        self.fixed + self.month_parts * (MEAN_YEAR / 12 / MONTH_PARTS)
    }
}

impl std::fmt::Display for Duration {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (parts, fixed) = (self.month_parts, self.fixed);
        let fields = [
            (parts / (12 * MONTH_PARTS), 1, "year"),
            (parts % (12 * MONTH_PARTS), MONTH_PARTS, "month"),
            (fixed / DAY, 1, "day"),
            (fixed % DAY / HOUR, 1, "hour"),
            (fixed % HOUR / MINUTE, 1, "minute"),
            (fixed % MINUTE, SECOND, "second"),
        ];
        let words: Vec<_> = (fields.into_iter().filter(|field| field.0 != 0))
            .map(|(count, one, unit)| {
                format!("{} {unit}{}", quotient(count, one), if count.abs() == one { "" } else { "s" })
            })
            .collect();
        out.write_str(match self.measures {
            Measures::Exactly => "",
            Measures::AtLeast => "at least ",
            Measures::AtMost => "at most ",
            Measures::MoreThan => "more than ",
            Measures::LessThan => "less than ",
        })?;
        if self.play > 0 {
            out.write_str("about ")?;
        }
        if words.is_empty() { out.write_str("no time") } else { out.write_str(&words.join(" ")) }
    }
}

/// The fewest and most days that `months` months in a row can have.
fn days_in_months(months: i64) -> (i64, i64) {
    static KNOWN: [OnceLock<(i64, i64)>; CYCLE_MONTHS as usize] =
        [const { OnceLock::new() }; CYCLE_MONTHS as usize];
    let rest = months.rem_euclid(CYCLE_MONTHS);
    let whole = months.div_euclid(CYCLE_MONTHS) * CYCLE_DAYS;
    if rest == 0 {
        return (whole, whole);
    }
    let (fewest, most) = *KNOWN[rest as usize].get_or_init(|| {
        let firsts = (0..CYCLE_MONTHS).map(|month| Date::new_year(0).plus_months(month));
        firsts
            .map(|first| first.plus_months(rest).days() - first.days())
            .fold((i64::MAX, 0), |(fewest, most), days| (fewest.min(days), most.max(days)))
    });
    (whole + fewest, whole + most)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lengths(text: &str) -> (Ticks, Ticks) {
        Duration::parse(text).unwrap().lengths()
    }

    #[test]
    fn months_have_a_shortest_and_a_longest_length() {
        assert_eq!(lengths("P1M"), (28 * DAY, 31 * DAY));
        assert_eq!(lengths("P2M1D"), (60 * DAY, 63 * DAY));
        assert_eq!(lengths("P1Y"), (365 * DAY, 366 * DAY));
        assert_eq!(lengths("P400Y"), (146_097 * DAY, 146_097 * DAY));
        assert_eq!(lengths("P0.5M"), (14 * DAY, 31 * DAY / 2));
    }

    #[test]
    fn fixed_fields_add_up() {
        assert_eq!(lengths("P1WT1M0.5S").0, 7 * DAY + MINUTE + SECOND / 2);
        assert_eq!(lengths("-PT3H").1, -3 * HOUR);
        assert_eq!(Duration::parse("P14MT1H").unwrap().to_string(), "1 year 2 months 1 hour");
    }

    #[test]
    fn malformed_durations_are_invalid() {
        for text in ["", "P", "PT", "P1", "P1H", "P1DT", "P1D1Y", "P-1D", "PY", "3 days"] {
            assert!(matches!(Duration::parse(text), Err(Unreadable::Invalid(_))), "{text}");
        }
    }
}
