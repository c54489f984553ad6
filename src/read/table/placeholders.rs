//! Values that stand in a column of dates for "none": `0`, `-9`, `9999`, `1753-01-01`.

use rustc_hash::FxHashMap;

use super::span::{DAY, Span, YEAR, ticks};
use crate::time::value::calendar::Date;

/// A year this far from all others has no neighbours, and a day this far.
const FAR_IN_YEARS: f64 = 150.0 * YEAR;
const FAR_IN_DAYS: f64 = 10.0 * YEAR;
/// A value is in a crowd from this many rows on, if it also has this many times the rows of any neighbour.
const CROWD: usize = 5;

/// How likely a value is to be a placeholder, by itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Repute {
    Ordinary,
    /// The first or last day of a year, or a round year.
    Round,
    /// Programs use it, but it is a real date as well.
    Usual,
    /// Next to nothing happened then.
    Sure,
}

fn repute(span: Span) -> Repute {
    let Date { year, month, day } = Date::of(ticks(span.first));
    let is_year = span.width() > 360.0 * DAY;
    match (year, month, day) {
        _ if span.is_doubtful || !span.is_bounded() || span.width() > 370.0 * DAY => Repute::Ordinary,
        (9998 | 9999 | 8888 | -9999 | -999 | -99, ..) => Repute::Sure,
        (-9..=0, ..) if is_year => Repute::Sure,
        (99 | 999 | 1900, ..) if is_year => Repute::Usual,
        _ if is_year && matches!(year % 100, 0 | 99) => Repute::Round,
        _ if is_year => Repute::Ordinary,
        (0 | 1 | 1753, 1, 1) | (1899, 12, 30) | (2999 | 4712, 12, 31) => Repute::Sure,
        (1800 | 1900 | 1904 | 1970, 1, 1) | (1899 | 1969, 12, 31) | (2079, 6, 6) => Repute::Usual,
        (_, 1, 1) | (_, 12, 31) => Repute::Round,
        _ => Repute::Ordinary,
    }
}

fn far(span: Span) -> f64 {
    if span.width() > 360.0 * DAY { FAR_IN_YEARS } else { FAR_IN_DAYS }
}

/// Whether a text that is no date says "none", as `0000-00-00` and `99999999` do.
pub(super) fn is_filler(text: &str) -> bool {
    let digits = || text.split([' ', 'T']).next().unwrap_or_default().bytes().filter(u8::is_ascii_digit);
    let is_figures = !text.contains(|c: char| c.is_alphabetic() && c != 'T');
    let is_all = |digit| digits().all(|byte| byte == digit);
    is_figures && (is_all(b'0') || is_all(b'9') || text.starts_with("1900-01-00") || text == "1/0/1900")
}

/// Whether a date that reverses its row is likelier to be a placeholder than a slip.
pub(super) fn excuses_reversal(span: Span, partner: Span) -> bool {
    let is_year = span.width() > 360.0 * DAY;
    match repute(span) {
        Repute::Sure => (span.first - partner.first).abs() > far(span),
        Repute::Usual => !is_year && (span.first - partner.first).abs() > YEAR,
        Repute::Ordinary | Repute::Round => false,
    }
}

/// Those of one column.
#[derive(Clone)]
pub(super) struct Placeholders {
    found: Vec<Span>,
    /// The earliest and the latest of the dates that are surely real.
    real: [f64; 2],
}

impl Default for Placeholders {
    fn default() -> Self {
        Self { found: Vec::new(), real: [f64::NEG_INFINITY, f64::INFINITY] }
    }
}

impl Placeholders {
    /// `own` are the column's dates, and `beside` those of the other end of its period.
    pub(super) fn among(own: &[Span], beside: &[Span]) -> Self {
        let (own, beside) = (counted(own), counted(beside));
        let rows: usize = own.iter().map(|value| value.count).sum();
        let is_suspect = |it: &Counted| {
            it.repute >= Repute::Usual || (it.repute == Repute::Round && it.count >= CROWD.max(rows / 100))
        };
        let real: Vec<_> = own.iter().chain(&beside).filter(|it| !is_suspect(it)).collect();
        let firsts = || real.iter().map(|it| it.span.first);
        let [earliest, latest] =
            [firsts().fold(f64::INFINITY, f64::min), firsts().fold(f64::NEG_INFINITY, f64::max)];
        let is_placeholder = |it: &&Counted| {
            let outside = (earliest - it.span.first).max(it.span.first - latest);
            let near = real.iter().filter(|other| (other.span.first - it.span.first).abs() <= far(it.span));
            let most_near = near.map(|other| other.count).max().unwrap_or(0);
            let is_in_crowd = it.count >= CROWD * most_near.max(1);
            match it.repute {
                Repute::Sure => most_near == 0 || is_in_crowd,
                _ if real.len() < 2 => false,
                Repute::Usual => it.count > 1 && outside > far(it.span),
                _ => is_in_crowd && outside > (30.0 * YEAR).max(latest - earliest),
            }
        };
        let found = own.iter().filter(|it| is_suspect(it)).filter(is_placeholder).map(|it| it.span).collect();
        Self { found, real: [earliest, latest] }
    }

    /// One that the first rows lack is known by lying far outside them.
    pub(super) fn contain(&self, span: Span) -> bool {
        let outside = (self.real[0] - span.first).max(span.first - self.real[1]);
        self.found.contains(&span) || (outside > far(span) && repute(span) == Repute::Sure)
    }

    /// Whether a placeholder lies after all the real dates, so that as an end it means "not yet".
    pub(super) fn is_late(&self, span: Span) -> bool {
        span.first > self.real[1] && span.first > 60.0 * YEAR
    }
}

struct Counted {
    span: Span,
    count: usize,
    repute: Repute,
}

fn counted(spans: &[Span]) -> Vec<Counted> {
    let mut counts = FxHashMap::default();
    for &span in spans.iter().filter(|span| span.is_bounded()) {
        let key = [span.first.to_bits(), span.last.to_bits()];
        counts.entry(key).or_insert_with(|| Counted { span, count: 0, repute: repute(span) }).count += 1;
    }
    counts.into_values().collect()
}
