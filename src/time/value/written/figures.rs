//! Dates in figures with the year last. Whole columns are written so, and they are read with no search.

use super::words::{self, Token};

/// `31/12/1999`, `12-31-1999` or `1.4.1803`.
#[derive(Clone, Copy)]
pub(super) struct Figures {
    pub first: i64,
    pub second: i64,
    pub year: i64,
}

impl Figures {
    pub(super) fn of(text: &str) -> Option<Self> {
        let mut fields = text.as_bytes().split(|byte| matches!(byte, b'/' | b'.' | b'-'));
        let mut number = |least: usize, most: usize| {
            let digits = fields.next().filter(|digits| (least..=most).contains(&digits.len()))?;
            digits.iter().try_fold(0, |sum, &byte| Some(10 * sum + i64::from(char::from(byte).to_digit(10)?)))
        };
        let figures = Self { first: number(1, 2)?, second: number(1, 2)?, year: number(4, 4)? };
        (fields.next().is_none() && figures.first > 0 && figures.second > 0).then_some(figures)
    }
}

/// Where the year stands in a date that gives it only two digits: `1/21/77`, `3-Mar-01`, `Mar-70`.
pub(crate) fn short_year(text: &str) -> Option<usize> {
    use Token::{Month, Number};
    let is_digit = |c: char| c.is_ascii_digit();
    let date = text.find(':').map_or(text, |colon| text[..colon].trim_end_matches(is_digit).trim_end());
    let at = date.trim_end_matches(is_digit).len();
    // Most cells begin with a full year.
    if date.len() != at + 2 || date.len() > 20 || date.bytes().take(3).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let has_year = match words::tokens(date)?[..] {
        [Number(_, ..=2) | Month(_), Number(_, ..=2) | Month(_), Number(..)] => true,
        [Month(_), Number(..)] => date.contains(['-', '\'', '’']),
        _ => false,
    };
    has_year.then_some(at)
}
