//! The slips that people make in writing a date or a number, and how often.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::time::value::calendar::Date;

/// Of all wrong values, the share that has each kind of slip.
const ONE_DIGIT: f64 = 0.4;
const EXCHANGED_DIGITS: f64 = 0.2;
const LOST_DIGIT: f64 = 0.06;
const DOUBLED_DIGIT: f64 = 0.04;
/// As 1905 for 2005.
const NEXT_CENTURY: f64 = 0.03;
/// These count only among the values that can have them.
const LAST_YEAR_IN_JANUARY: f64 = 0.2;
const DAY_AND_MONTH: f64 = 0.1;
pub(super) const LOST_ERA: f64 = 0.3;
const MOVED_POINT: f64 = 0.1;

/// Longer texts are not searched.
const LONGEST: usize = 40;

/// For each text that may have been meant, the chance that it came out as the written one.
pub(super) type Meant = BTreeMap<String, f64>;

/// `date` is the day that the text names, unless it is a number on a scale. `era` is how its like
/// spell a year before Christ, if not with a minus sign.
pub(super) fn meant_by(text: &str, date: Option<Date>, era: Option<&str>) -> Meant {
    let mut slips = Slips { text, meant: Meant::new() };
    if text.len() > LONGEST {
        return slips.meant;
    }
    let runs = digit_runs(text);
    // People mistype the date, and leave the clock and the zone alone.
    let runs = &runs[..runs.len().min(3)];
    slips.in_digits(runs, date.is_none());
    match date {
        Some(date) => slips.in_fields(runs, date, era),
        None => slips.in_point(),
    }
    let is_padded = is_oddly_padded(text);
    slips
        .meant
        .retain(|meant, _| meant != text && !is_no_day(meant) && (is_padded || !is_oddly_padded(meant)));
    slips.meant
}

/// The text as a year before Christ.
pub(super) fn before_christ(text: &str, era: Option<&str>) -> String {
    era.map_or_else(|| format!("-{text}"), |era| format!("{text} {era}"))
}

fn digit_runs(text: &str) -> Vec<Range<usize>> {
    let mut runs = Vec::<Range<usize>>::new();
    for (at, _) in text.char_indices().filter(|(_, c)| c.is_ascii_digit()) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// Whether a text such as `1979-41-20` has no such month or day. Every grammar would be tried on it in vain.
fn is_no_day(text: &str) -> bool {
    let [_, _, _, b'0'..=b'9', b'-', _, _, b'-', _, _] = text.as_bytes() else { return false };
    &text[5..7] > "12" || &text[8..] > "31"
}

/// Whether a year or a number is padded with a zero to a width that nobody pads to.
fn is_oddly_padded(text: &str) -> bool {
    let runs = digit_runs(text);
    runs.iter().take(3).any(|run| {
        let is_field = run.len() == 2 && runs.len() > 1;
        let is_fraction = text[..run.start].ends_with('.');
        text[run.start..].starts_with('0') && !matches!(run.len(), 1 | 4) && !is_field && !is_fraction
    })
}

struct Slips<'a> {
    text: &'a str,
    meant: Meant,
}

impl Slips<'_> {
    fn add(&mut self, span: Range<usize>, new: &str, chance: f64) {
        let meant = [&self.text[..span.start], new, &self.text[span.end..]].concat();
        *self.meant.entry(meant).or_default() += chance;
    }

    fn in_digits(&mut self, runs: &[Range<usize>], is_number: bool) {
        let text = self.text;
        let digits = runs.iter().map(ExactSizeIterator::len).sum::<usize>() as f64;
        let pairs = (digits - runs.len() as f64).max(1.0);
        for run in runs {
            for at in run.clone() {
                for digit in 0..10 {
                    self.add(at..at + 1, &digit.to_string(), ONE_DIGIT / (9.0 * digits));
                }
                if at + 1 < run.end {
                    let [one, other] = [&text[at..=at], &text[at + 1..at + 2]];
                    self.add(at..at + 2, &[other, one].concat(), EXCHANGED_DIGITS / pairs);
                    if one == other && (is_number || run.len() > 3) {
                        self.add(at..at + 1, "", DOUBLED_DIGIT / digits);
                    }
                }
            }
            // A year that has lost a digit may have been padded again.
            let is_padded = run.len() == 4 && text[run.clone()].starts_with('0');
            if is_number || run.len() == 3 || is_padded {
                let short = &text[run.start + usize::from(is_padded)..run.end];
                for (at, digit) in (0..=short.len()).flat_map(|at| (0..10).map(move |digit| (at, digit))) {
                    let whole = format!("{}{digit}{}", &short[..at], &short[at..]);
                    if !whole.starts_with('0') {
                        self.add(run.clone(), &whole, LOST_DIGIT / (digits + 1.0));
                    }
                }
            }
        }
    }

    fn in_fields(&mut self, runs: &[Range<usize>], date: Date, era: Option<&str>) {
        let text = self.text;
        let is_year = |run: &&Range<usize>| run.len() > 2 && text[(*run).clone()].parse() == Ok(date.year);
        let Some(year) = runs.iter().find(is_year).or(runs.first().filter(|_| runs.len() == 1)) else {
            return;
        };
        if date.year > 0 {
            let mut with_year = |new: i64, chance| {
                self.add(year.clone(), &format!("{new:0width$}", width = year.len()), chance);
            };
            with_year(date.year + 100, NEXT_CENTURY);
            if date.year > 100 {
                with_year(date.year - 100, NEXT_CENTURY);
            }
            // A first of January mostly stands for its year.
            if date.month == 1 && date.day > 1 {
                with_year(date.year + 1, LAST_YEAR_IN_JANUARY);
            }
            self.add(0..text.len(), &before_christ(text, era), LOST_ERA);
        }
        if let [one, other] = &runs.iter().filter(|run| *run != year).cloned().collect::<Vec<_>>()[..]
            && (one.end <= year.start) == (other.end <= year.start)
        {
            let exchanged = [&text[other.clone()], &text[one.end..other.start], &text[one.clone()]].concat();
            self.add(one.start..other.end, &exchanged, DAY_AND_MONTH);
        }
    }

    fn in_point(&mut self) {
        let text = self.text;
        if !text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return;
        }
        let digits = format!("0{}0", text.replace('.', ""));
        for (whole, fraction) in (1..=digits.len()).map(|point| digits.split_at(point)) {
            let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
            let point = if fraction.is_empty() && !text.contains('.') { "" } else { "." };
            let moved = format!("{whole:0>1}{point}{fraction:0<places$}", places = point.len());
            self.add(0..text.len(), &moved, MOVED_POINT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_slip_is_undone() {
        for (written, [year, month, day], meant) in [
            ("7015", [7015, 1, 1], "2015"),
            ("1865", [1865, 1, 1], "1685"),
            ("1905", [1905, 1, 1], "2005"),
            ("198-10-05", [198, 10, 5], "1998-10-05"),
            ("0198-10-05", [198, 10, 5], "1988-10-05"),
            ("19988-10-05", [19988, 10, 5], "1998-10-05"),
            ("2019-01-07", [2019, 1, 7], "2020-01-07"),
            ("2020-03-11T10:00:00Z", [2020, 3, 11], "2020-11-03T10:00:00Z"),
            ("11/03/2020", [2020, 3, 11], "03/11/2020"),
            ("44", [44, 1, 1], "-44"),
        ] {
            let date = Date { year, month: month as u32, day: day as u32 };
            assert!(meant_by(written, Some(date), None).contains_key(meant), "{written}");
        }
        let doubled = meant_by("20012", Some(Date { year: 20012, month: 1, day: 1 }), None);
        assert!(doubled.contains_key("2012") && !doubled.contains_key("02012"));
        assert!(!meant_by("62 AD", Some(Date { year: 62, month: 1, day: 1 }), None).contains_key("02 AD"));
        let of_number = meant_by("14.5", None, None);
        assert!(["145.0", "1.45", "41.5", "74.5"].iter().all(|meant| of_number.contains_key(*meant)));
    }
}
