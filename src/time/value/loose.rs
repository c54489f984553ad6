//! Days in figures that no standard allows, in the literals of a graph: `1927/09/18`, `23.04.1866`.

use super::iso::is_digits;
use super::{Unreadable, datetime};

const SEPARATORS: [char; 3] = ['/', '.', '-'];

/// Three numbers as they are written, and any time of day or zone after them.
struct Figures<'a> {
    fields: [&'a str; 3],
    rest: &'a str,
}

impl<'a> Figures<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let separator = text.chars().find(|c| !c.is_ascii_digit()).filter(|c| SEPARATORS.contains(c))?;
        let (first, rest) = text.split_once(separator)?;
        let (second, rest) = rest.split_once(separator)?;
        let (third, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let fields = [first, second, third];
        // Anything else is EDTF: a mask, a doubt or the end of an interval.
        let is_time_or_zone = rest.starts_with(['T', ' ', 'Z', '+', '-']) && !rest.contains('/');
        (fields.into_iter().all(is_digits) && (rest.is_empty() || is_time_or_zone))
            .then_some(Self { fields, rest })
    }

    fn widths(&self) -> [usize; 3] {
        self.fields.map(str::len)
    }

    fn with_hyphens(&self, year: &str, month: &str, day: &str) -> String {
        format!("{year}-{month:0>2}-{day:0>2}{}", self.rest)
    }
}

fn is_past_months(field: &str) -> bool {
    field.parse().is_ok_and(|number: u8| number > 12)
}

/// The text as year, month and day with hyphens, if it has a year of four digits and two short numbers.
pub(crate) fn in_standard_order(text: &str) -> Option<Result<String, Unreadable>> {
    let figures = Figures::of(text)?;
    let [first, second, third] = figures.fields;
    let is_same = first.trim_start_matches('0') == second.trim_start_matches('0');
    Some(match figures.widths() {
        [4, ..=2, ..=2] => Ok(figures.with_hyphens(first, second, third)),
        [..=2, ..=2, 4] if is_past_months(first) || is_same => Ok(figures.with_hyphens(third, second, first)),
        [..=2, ..=2, 4] if is_past_months(second) => Ok(figures.with_hyphens(third, first, second)),
        [..=2, ..=2, 4] => {
            Err(Unreadable::invalid("the order of its day and month is ambiguous; write it as YYYY-MM-DD"))
        }
        _ => return None,
    })
}

/// The only date that has the numbers of one such as `1925-31-12`.
pub(crate) fn with_day_and_month_exchanged(text: &str) -> Option<String> {
    let figures = Figures::of(text).filter(|figures| matches!(figures.widths(), [4, 2, ..=2]))?;
    let [year, day, month] = figures.fields;
    Some(figures.with_hyphens(year, month, day))
        .filter(|it| is_past_months(day) && datetime::parse(it).is_ok())
}

/// Whether the text is a month and a day, as a template leaves them when the year is empty: `-01-01`.
pub(super) fn lacks_year(text: &str) -> bool {
    match text.strip_prefix('-').unwrap_or(text).as_bytes() {
        [b'0', b'0'..=b'9', b'-', rest @ ..] | [b'1', b'0'..=b'2', b'-', rest @ ..] => {
            // `-01-01-01` has all three fields, and `-01-01-01:00` a zone.
            matches!(rest, [_, _] | [_, _, b'T' | b'Z' | b'+', ..] | [_, _, b'-', _, _, b':', ..])
        }
        _ => false,
    }
}
