//! Reads and writes the XSD 1.1 forms of years, months, dates and date-times.

use super::calendar::Date;
use super::{DAY, Form, HOUR, MINUTE, SECOND, Ticks, Unit, Unreadable, Value, YEAR_DIGITS, Zone};

/// A calendar value, and whether XSD allows the way it was spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct XsdDate {
    pub value: Value,
    pub is_xsd: bool,
}

/// Reads whichever of the forms the text has, and the common slips that leave no doubt:
/// a short year, a space for the `T`, no seconds, a zone without its colon or with seconds.
pub(super) fn parse(text: &str) -> Result<XsdDate, Unreadable> {
    let mut text = Cursor { rest: text.trim_ascii().as_bytes(), is_xsd: true };
    let mut date = Date::new_year(text.year()?);
    let (mut form, mut time) = (Form::Within(Unit::Year), 0);
    if let Some(month) = text.date_field() {
        (date.month, form) = (month, Form::Within(Unit::Month));
        if let Some(day) = text.date_field() {
            (date.day, form) = (day, Form::Within(Unit::Day));
            if let Some(clock) = text.time_of_day()? {
                (time, form) = clock;
            }
        }
    }
    // "1914-1918" and "2020-0315" are no years with a zone.
    if time == 0 && form != Form::Moment && matches!(text.rest, [b'-', _, _] | [b'-', _, _, _, _]) {
        return Err(malformed());
    }
    if form == Form::Moment
        && let Some(offset) = text.mean_time_offset()
    {
        let value = Value::new(midnight(date)? + time - offset, Zone::Offset(0), form);
        return Ok(XsdDate { value, is_xsd: false });
    }
    let zone = text.zone()?;
    let start = midnight(date)? + time;
    Ok(XsdDate { value: Value::new(start, zone, form), is_xsd: text.is_xsd })
}

/// Reads `Z`, `+02:00`, `+0200` or `+02`.
pub(crate) fn parse_zone(text: &str) -> Option<i16> {
    match (Cursor { rest: text.as_bytes(), is_xsd: true }).zone() {
        Ok(Zone::Offset(minutes)) => Some(minutes),
        _ => None,
    }
}

/// The first moment of a date that the user wrote.
pub(crate) fn midnight(date: Date) -> Result<Ticks, Unreadable> {
    let Date { year, month, day } = date;
    match date.checked_days() {
        Some(days) => Ok(Ticks::from(days) * DAY),
        None if (1..=12).contains(&month) => {
            Err(Unreadable::invalid(format!("{}-{month:02} has no day {day}", show_year(year))))
        }
        None => Err(Unreadable::invalid(format!("there is no month {month}"))),
    }
}

fn malformed() -> Unreadable {
    Unreadable::invalid("it is not like 2024, 2024-03, 2024-03-31 or 2024-03-31T12:00:00Z")
}

struct Cursor<'a> {
    rest: &'a [u8],
    is_xsd: bool,
}

impl<'a> Cursor<'a> {
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.rest.first() == Some(&byte);
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn digits(&mut self) -> &'a [u8] {
        let count = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let digits;
        (digits, self.rest) = self.rest.split_at(count);
        digits
    }

    fn two_digits(&mut self) -> Result<u32, Unreadable> {
        match self.digits() {
            digits @ [_, _] => Ok(number(digits) as u32),
            _ => Err(malformed()),
        }
    }

    fn year(&mut self) -> Result<i64, Unreadable> {
        let negative = self.eat(b'-');
        self.is_xsd &= negative || !self.eat(b'+');
        let digits = self.digits();
        let significant = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
        if digits.is_empty() {
            return Err(malformed());
        }
        if significant.len() > YEAR_DIGITS {
            return Err(Unreadable::TOO_LARGE);
        }
        self.is_xsd &= digits.len() == significant.len().max(4);
        Ok(if negative { -number(significant) } else { number(significant) })
    }

    /// A month or day, unless what follows the hyphen is a zone.
    fn date_field(&mut self) -> Option<u32> {
        match self.rest {
            [b'-', _, _, b':' | b'0'..=b'9', ..] => None,
            [b'-', tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] => {
                self.rest = rest;
                Some(number(&[*tens, *ones]) as u32)
            }
            _ => None,
        }
    }

    fn time_of_day(&mut self) -> Result<Option<(Ticks, Form)>, Unreadable> {
        if !self.eat(b'T') {
            if !(self.eat(b' ') || self.eat(b't')) {
                return Ok(None);
            }
            self.is_xsd = false;
        }
        let hour = self.two_digits()?;
        let minute = if self.eat(b':') { self.two_digits()? } else { return Err(malformed()) };
        let (second, fraction, form) = if self.eat(b':') {
            (self.two_digits()?, self.fraction()?, Form::Moment)
        } else {
            self.is_xsd = false;
            (0, 0, Form::Within(Unit::Minute))
        };
        let whole = Ticks::from(hour) * HOUR + Ticks::from(minute) * MINUTE;
        let time = whole + Ticks::from(second) * SECOND + fraction;
        if minute > 59 || second > 59 || time > DAY {
            return Err(Unreadable::invalid("no day has that time"));
        }
        Ok(Some((time, form)))
    }

    fn fraction(&mut self) -> Result<Ticks, Unreadable> {
        if !self.eat(b'.') {
            return Ok(0);
        }
        let digits = self.digits();
        let (kept, beyond) = digits.split_at(digits.len().min(18));
        if kept.is_empty() {
            return Err(malformed());
        }
        if beyond.iter().any(|&digit| digit != b'0') {
            return Err(Unreadable::TOO_FINE);
        }
        Ok(Ticks::from(number(kept) * 10_i64.pow(18 - kept.len() as u32)))
    }

    /// An offset with seconds that ends the text, as places had before there were zones: `+00:09:21`.
    /// Alaska and the Philippines were then over 15 hours from UTC.
    fn mean_time_offset(&self) -> Option<Ticks> {
        let [sign @ (b'+' | b'-'), a, b, b':', c, d, b':', e, f] = *self.rest else { return None };
        let field = |digits: [u8; 2], bound| {
            digits
                .iter()
                .all(u8::is_ascii_digit)
                .then(|| Ticks::from(number(&digits)))
                .filter(|&it| it < bound)
        };
        let offset = field([a, b], 16)? * HOUR + field([c, d], 60)? * MINUTE + field([e, f], 60)? * SECOND;
        Some(if sign == b'-' { -offset } else { offset })
    }

    /// The zone, which ends the text.
    fn zone(&mut self) -> Result<Zone, Unreadable> {
        let (sign, hours, minutes) = match *self.rest {
            [] => return Ok(Zone::Absent),
            [b'Z'] => return Ok(Zone::Offset(0)),
            [b'z'] => (b'+', [b'0'; 2], [b'0'; 2]),
            [sign, a, b, b':', c, d] | [sign, a, b, c, d] => (sign, [a, b], [c, d]),
            [sign, a, b] => (sign, [a, b], [b'0'; 2]),
            _ => return Err(malformed()),
        };
        if !matches!(sign, b'+' | b'-') || !hours.iter().chain(&minutes).all(u8::is_ascii_digit) {
            return Err(malformed());
        }
        self.is_xsd &= self.rest.len() == 6;
        let offset = (number(&hours) * 60 + number(&minutes)) as i16;
        if offset > 14 * 60 || number(&minutes) > 59 {
            return Err(Unreadable::invalid("a time zone lies between -14:00 and +14:00"));
        }
        Ok(Zone::Offset(if sign == b'-' { -offset } else { offset }))
    }
}

fn number(digits: &[u8]) -> i64 {
    digits.iter().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'))
}

pub(super) fn show_year(year: i64) -> String {
    format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs())
}

/// The XSD form of a wall-clock moment, down to `unit` if one is given.
pub(crate) fn show(wall: Ticks, unit: Option<Unit>, zone: Zone) -> String {
    let Date { year, month, day } = Date::of(wall);
    let (year, time) = (show_year(year), wall.rem_euclid(DAY));
    let text = match unit {
        Some(unit) if unit >= Unit::Year => year,
        Some(Unit::Month) => format!("{year}-{month:02}"),
        Some(Unit::Week | Unit::Day) => format!("{year}-{month:02}-{day:02}"),
        _ => {
            let (hour, minute, second) = (time / HOUR, time % HOUR / MINUTE, time % MINUTE / SECOND);
            let fraction = format!(".{:018}", time % SECOND);
            let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}")
        }
    };
    match zone {
        Zone::Offset(0) | Zone::Roughly(_) => text + "Z",
        Zone::Offset(minutes) => {
            let sign = if minutes < 0 { '-' } else { '+' };
            format!("{text}{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
        }
        Zone::Absent | Zone::Unresolved => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn earliest(text: &str) -> Ticks {
        parse(text).unwrap().value.range().earliest.floor()
    }

    #[test]
    fn xsd_forms_are_read_and_written_back() {
        for text in [
            "0000",
            "-2600000",
            "2020-05:00",
            "2020-05",
            "2020-05-05:00",
            "2024-02-29+14:00",
            "-0001-12-31T23:59:59.000000000000000001Z",
        ] {
            let XsdDate { value, is_xsd } = parse(text).unwrap();
            let unit = if let Form::Within(unit) = value.form { Some(unit) } else { None };
            assert!(is_xsd, "{text}");
            assert_eq!(show(value.start, unit, value.zone), text);
        }
    }

    #[test]
    fn zones_and_the_closing_hour_give_the_same_moment() {
        assert_eq!(earliest("2023-11-14T22:13:20Z"), 1_700_000_000 * SECOND);
        assert_eq!(earliest("1999-12-31T24:00:00Z"), earliest("2000-01-01T02:00:00+02:00"));
    }

    #[test]
    fn slips_are_read_but_are_not_xsd() {
        for text in ["800", "02020", "2020-01-01 10:00:00", "2020-01-01T10:00Z", "2020-01-01+0200"] {
            assert!(!parse(text).unwrap().is_xsd, "{text}");
        }
    }

    #[test]
    fn impossible_values_are_invalid() {
        for text in [
            "",
            "?",
            "2023-02-29",
            "2023-13",
            "2023-01-01T24:00:01",
            "2023-01-01T10:00:60",
            "2023-01-01T10:00:00.",
            "2023-01-01+14:01",
            "307-13047-09",
            "1914-1918",
        ] {
            assert!(matches!(parse(text), Err(Unreadable::Invalid(_))), "{text}");
        }
    }
}
