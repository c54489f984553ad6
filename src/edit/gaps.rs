//! Takes tokens out of a text, with the space that they leave empty. Comments stay.

use super::Edit;
use crate::base::sorting::Sorting;
use crate::read::locate::outline::ByteRange;

const BLANKS: [char; 2] = [' ', '\t'];

pub(super) fn close(text: &str, mut tokens: Vec<ByteRange>) -> Vec<Edit> {
    tokens.order_by_key(|token| token.start);
    let mut runs: Vec<ByteRange> = Vec::new();
    for token in tokens {
        match runs.last_mut() {
            Some(run) if text[..token.start].trim_end_matches(BLANKS).len() <= run.end => {
                run.end = run.end.max(token.end);
            }
            _ => runs.push(token),
        }
    }
    runs.into_iter().map(|run| removal(text, run)).collect()
}

fn removal(text: &str, run: ByteRange) -> Edit {
    let before = text[..run.start].trim_end_matches(BLANKS);
    let after = text[run.end..].trim_start_matches(BLANKS);
    let (start, end) = (before.len(), text.len() - after.len());
    let begins_line = before.is_empty() || before.ends_with('\n');
    let ends_line = after.is_empty() || after.starts_with('\n');
    let is_closing = |rest: &str| rest.is_empty() || rest.starts_with(char::is_whitespace);
    let (span, new) = match (begins_line, ends_line) {
        (true, true) => (start..text.len().min(end + 1), ""),
        (true, false) => (run.start..end, ""),
        (false, true) => (start..end, ""),
        _ if end > run.end || after.strip_prefix('.').is_some_and(is_closing) => (start..run.end, ""),
        // The neighbours must not grow into one token.
        _ => (start..run.end, " "),
    };
    Edit { span, new: new.into() }
}

/// What stands before `at` on its line, if that is only space.
pub(super) fn indent(text: &str, at: usize) -> Option<&str> {
    let before = text[..at].trim_end_matches(BLANKS);
    (before.is_empty() || before.ends_with('\n')).then(|| &text[before.len()..at])
}
