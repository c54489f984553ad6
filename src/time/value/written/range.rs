//! Two dates in one cell: `1914–18`, `3 to 5 March 1801`, `44-30 BC`, `since 1990`, `1919-1943, 1944`.

use super::words::{self, Token};
use super::{DateOrder, LONGEST, is_open};
use crate::time::value::parse::is_long_number;
use crate::time::value::{Window, is_date};

const LINKS: [&str; 10] = [" to ", " until ", " bis ", " à ", " tot ", "–", "—", "..", "-", "/"];

/// The beginning and the end that a text gives, each in full, unless it is one date or none.
pub(crate) fn split_range(text: &str) -> Option<[String; 2]> {
    if text.len() > LONGEST || is_date(text) || is_open(text) {
        return None;
    }
    one_range(text).or_else(|| list(text))
}

/// A range where one date is called for stands for some time within it, unless it runs backwards.
pub(in crate::time::value) fn within_range(text: &str, order: Option<DateOrder>) -> Option<Window> {
    let [start, end] = split_range(text)?.map(|side| super::parse(&side, order).ok());
    let (first, last) = (start?.first?, end?.last?);
    (!last.is_before(first)).then_some(Window { first: Some(first), last: Some(last) })
}

/// The earliest and the latest of an archive's list, or else a range in it that runs backwards.
fn list(text: &str) -> Option<[String; 2]> {
    let text = text.to_lowercase().replace(['(', ')'], ",").replace(" and ", ",");
    let mut sides = Vec::new();
    for item in text.split([',', ';']).map(str::trim).filter(|item| !is_open(item)) {
        // Most of the papers lie in the bulk dates, which so lie within the others.
        let item = words::after(item, "bulk inclusive predominant predominantly mostly").unwrap_or(item);
        let item = item.trim_start_matches([':', ' ']).trim_end_matches(" inclusive");
        // Anything shorter than a year may be a piece of a date or of a number.
        let range = if is_date(item) { [item.to_owned(), item.to_owned()] } else { one_range(item)? };
        let [start, end] =
            range.each_ref().map(|side| super::parse(side, None).ok().filter(|_| side.len() > 3));
        let (first, last) = (start?.first?, end?.last?);
        if last.is_before(first) {
            return Some(range);
        }
        let [start, end] = range;
        sides.extend([(first.start, start), (last.start, end)]);
    }
    Some([sides.iter().min()?.1.clone(), sides.iter().max()?.1.clone()])
}

fn one_range(text: &str) -> Option<[String; 2]> {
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
pub(super) fn completed(start: &str, end: &str, link: &str) -> Option<[String; 2]> {
    let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    let (start, end) = if is_open(start) || is_open(end) {
        // `2020-13-` and `3/4/` are broken dates.
        if digits(start) + digits(end) < 3 || (start.is_empty() && link == "-") {
            return None;
        }
        (start.to_owned(), end.to_owned())
    } else {
        let mut end = with_leading_digits(start, end, link)?;
        // `AD 14-37`.
        if words::after(start, "ad").is_some() && end.len() <= 2 {
            end.insert_str(0, "AD ");
        }
        (with_tail(start, &end).unwrap_or_else(|| start.to_owned()), end)
    };
    // A short number alone is a day or a month that has lost its year.
    let is_side = |side: &str| {
        is_open(side) || (is_date(side) && side.len() > 2 && !is_short(side) && !has_long_year(side))
    };
    (is_side(&start) && is_side(&end)).then_some([start, end])
}

/// The end in full, where it gives only the last digits of its year: `1914–18`, `71/2 AD`, `133/2 BC`.
fn with_leading_digits(start: &str, end: &str, link: &str) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (short, tail) = end.split_at(end.len() - end.trim_start_matches(is_digit).len());
    let year = &start[start.trim_end_matches(is_digit).len()..];
    let is_before_christ = match words::tokens(tail.trim_end_matches('?')).as_deref() {
        Some([]) => false,
        Some([Token::Era { is_before }]) => *is_before,
        _ => return Some(end.into()),
    };
    let is_bare = !tail.contains(char::is_alphabetic);
    if !(1..=2).contains(&short.len()) || short.len() >= year.len() || (is_bare && year.len() < 3) {
        // `2021-02-30` is a broken date.
        let has_one_number = !start[..start.len() - year.len()].contains(is_digit);
        return (!is_bare || !(1..=2).contains(&short.len()) || has_one_number).then(|| end.into());
    }
    if start[..start.len() - year.len()].contains(is_digit) {
        return None;
    }
    let whole = format!("{}{short}", &year[..year.len() - short.len()]);
    let (year, number) = (year.parse::<u32>().ok()?, whole.parse::<u32>().ok()?);
    let next = if is_before_christ { year.checked_sub(1)? } else { year.checked_add(1)? };
    if next.to_string().ends_with(short) && (link == "/" || !is_before_christ) {
        Some(format!("{next}{tail}"))
    } else if is_before_christ {
        // `120-90 BC` is written out.
        Some(end.into())
    } else {
        // `2020-13` is no month, and no range either.
        (number > year).then(|| whole + tail)
    }
}

fn is_short(side: &str) -> bool {
    side.split('-').next().is_some_and(|year| (1..=2).contains(&year.len())) && side.len() <= "00-00".len()
}

/// Whether it is such as the `13047-09` of `307-13047-09`, which is a broken date and no range.
fn has_long_year(side: &str) -> bool {
    side.split_once('-').is_some_and(|(year, _)| is_long_number(year))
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
