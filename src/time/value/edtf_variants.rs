//! Spellings from the draft of EDTF, from ISO 8601-2 and from habit, put as EDTF has them.

use super::iso::is_digits;
use super::written;

/// The text with `..` for an end such as `open`, `unknown` or `Present`.
/// If it is typed as EDTF, `19` and `197` also become `19XX` and `197X`.
pub(super) fn respelt(text: &str, is_edtf: bool) -> String {
    let widened = |date: &str| with_masks(date).filter(|_| is_edtf);
    let Some((start, end)) = text.split_once('/').map(|(start, end)| (start.trim(), end.trim())) else {
        return widened(text).unwrap_or_else(|| text.to_owned());
    };
    let is_word = |side: &str| side.starts_with(char::is_alphabetic) && written::is_open(side);
    let is_open = is_word(start) && (start.eq_ignore_ascii_case("open") || !written::is_present(start));
    let new_start = if is_open { Some("..".to_owned()) } else { widened(start) };
    // After a full date, a short number is a day or a month.
    let may_be_short = new_start.is_some() || matches!(start, "" | "..");
    let new_end = if is_word(end) { Some("..".to_owned()) } else { widened(end).filter(|_| may_be_short) };
    format!("{}/{}", new_start.as_deref().unwrap_or(start), new_end.as_deref().unwrap_or(end))
}

/// A century or a decade with its masks. Nobody means the years 8000 to 8009 by `800`, so they end with 2199.
pub(super) fn with_masks(text: &str) -> Option<String> {
    let digits = text.trim_end_matches(['?', '~', '%']);
    let is_short = matches!(digits.len(), 2 | 3) && is_digits(digits) && digits < "22";
    is_short.then(|| format!("{digits:X<4}{}", &text[digits.len()..]))
}
