//! Two dates in one cell: `1914–18`, `3 to 5 March 1801`, `44-30 BC`, `since 1990`.

use super::words::{self, Token};
use super::{LONGEST, is_open};
use crate::time::value::is_date;

const LINKS: [&str; 10] = [" to ", " until ", " bis ", " à ", " tot ", "–", "—", "..", "-", "/"];

/// The beginning and the end that a text gives, each in full, unless it is one date or none.
pub(crate) fn split_range(text: &str) -> Option<[String; 2]> {
    if text.len() > LONGEST || is_date(text) || is_open(text) {
        return None;
    }
    if let Some(start) = words::after(text, "since from seit ab depuis").filter(|rest| is_date(rest)) {
        return Some([start.into(), String::new()]);
    }
    if let Some(end) = words::after(text, "until till to bis").filter(|rest| is_date(rest)) {
        return Some([String::new(), end.into()]);
    }
    let text = words::after(text, "from von").unwrap_or(text);
    let cuts = LINKS.iter().flat_map(|link| text.match_indices(link));
    cuts.into_iter().find_map(|(at, link)| completed(text[..at].trim(), text[at + link.len()..].trim(), link))
}

/// Gives each side what it shares with the other.
fn completed(start: &str, end: &str, link: &str) -> Option<[String; 2]> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    let last_number = &start[start.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let (start, end) = if is_open(start) || is_open(end) {
        // `2020-13-` and `3/4/` are broken dates.
        if digits(start) + digits(end) < 3 || (start.is_empty() && link == "-") {
            return None;
        }
        (start.to_owned(), end.to_owned())
    } else if is_number(end) && end.len() <= 2 && digits(start) > 2 {
        // `2020-13` is no month, and no range either.
        let (century, within) = last_number.split_at(last_number.len().checked_sub(end.len())?);
        if digits(start) != last_number.len() || end <= within {
            return None;
        }
        (start.to_owned(), format!("{century}{end}"))
    } else {
        (with_tail(start, end).unwrap_or_else(|| start.to_owned()), end.to_owned())
    };
    // A short number alone is a day or a month that has lost its year.
    let is_side = |side: &str| is_open(side) || (is_date(side) && (side.len() > 2 && !is_short(side)));
    (is_side(&start) && is_side(&end)).then_some([start, end])
}

fn is_short(side: &str) -> bool {
    side.split('-').next().is_some_and(|year| (1..=2).contains(&year.len())) && side.len() <= "00-00".len()
}

/// The start with the month, year, `century` or era that only the end has.
fn with_tail(start: &str, end: &str) -> Option<String> {
    let own = words::tokens(words::after(start, words::ABOUT).unwrap_or(start))?;
    let ends_with_era = matches!(words::tokens(end)?.last(), Some(Token::Era { .. }));
    let lacks_era = ends_with_era && !own.iter().any(|token| matches!(token, Token::Era { .. }));
    if is_date(start) && start.len() > 2 && !lacks_era {
        return None;
    }
    let mut tails = end.match_indices(' ').map(|(at, _)| format!("{start}{}", &end[at..]));
    tails.find(|whole| is_date(whole))
}
