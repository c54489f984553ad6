//! Which columns hold dates, and which of them belong together.

use super::headers::DateHeader;
use super::options::Role;
use super::rows::Row;
use crate::base::sorting::Sorting;
use crate::time::value::is_date;
use crate::time::value::written::{is_open, split_range};

/// The columns that give a row one stretch of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PeriodColumns {
    /// At least one of the two is there.
    Between { start: Option<usize>, end: Option<usize>, is_life: bool },
    /// One cell with a date or a range.
    Within(usize),
}

impl PeriodColumns {
    pub(super) fn columns(self) -> impl Iterator<Item = usize> {
        match self {
            Self::Between { start, end, .. } => [start, end],
            Self::Within(column) => [Some(column), None],
        }
        .into_iter()
        .flatten()
    }

    pub(super) fn is_life(self) -> bool {
        matches!(self, Self::Between { is_life: true, .. })
    }

    pub(super) fn is_pair(self) -> bool {
        self.columns().count() == 2
    }
}

/// What the first cells of a column hold, leaving out the empty and open ones.
#[derive(Default)]
pub(super) struct Content {
    pub(super) starts_filled: bool,
    filled: usize,
    /// A number under 100 is not counted among these.
    dates: usize,
    /// Dates that could hardly be counts or amounts.
    clear_dates: usize,
    /// Cells with a digit, other than bare numbers.
    figures: usize,
    times_of_day: usize,
    numbers: usize,
}

impl Content {
    pub(super) fn of(rows: &[Row], column: usize) -> Self {
        let mut content = Self::default();
        // A row of one cell may be a heading or a footer.
        let full = rows.iter().filter(|row| row.filled().nth(1).is_some() || is_date(row.cell(column)));
        content.starts_filled = full.clone().next().is_some_and(|row| !row.cell(column).is_empty());
        for cell in full.map(|row| row.cell(column)).filter(|cell| !is_open(cell)) {
            let number = cell.parse::<f64>().ok();
            let is_dated = is_date(cell) || (number.is_none() && split_range(cell).is_some());
            content.filled += 1;
            content.dates += usize::from(is_dated && cell.len() > 2);
            content.clear_dates +=
                usize::from(is_dated && number.is_none_or(|it| (1000.0..2200.0).contains(&it)));
            content.figures += usize::from(number.is_none() && cell.contains(|c: char| c.is_ascii_digit()));
            content.times_of_day += usize::from(cell.find(':').is_some_and(|at| at <= 2));
            content.numbers += usize::from(number.is_some());
        }
        content
    }

    pub(super) fn is_clearly_dates(&self) -> bool {
        2 * self.clear_dates > self.filled
    }

    pub(super) fn is_text(&self) -> bool {
        2 * (self.numbers + self.clear_dates) < self.filled
    }

    pub(super) fn is_numbers(&self) -> bool {
        2 * self.numbers > self.filled
    }

    fn is_times_of_day(&self) -> bool {
        2 * self.times_of_day > self.filled
    }

    /// The plainer the header, the less the cells have to show.
    fn bears_out(&self, header: &DateHeader) -> bool {
        match header {
            _ if self.is_times_of_day() => false,
            _ if header.topic.is_empty() => 3 * self.dates.max(self.figures) >= self.filled,
            DateHeader { names_measure: true, .. } => self.is_clearly_dates() && self.numbers == 0,
            DateHeader { names_time: true, .. } => 2 * self.dates.max(self.figures) > self.filled,
            _ => self.is_clearly_dates(),
        }
    }
}

struct Candidate {
    column: usize,
    header: DateHeader,
    is_borne_out: bool,
    is_numbers: bool,
}

/// The periods that the headers and the rows under them suggest. Single dates count only without a pair.
pub(super) fn guess(header: &Row, rows: &[Row]) -> Vec<PeriodColumns> {
    let candidate = |(column, text)| {
        let (header, content) = (DateHeader::of(text)?, Content::of(rows, column));
        let is_borne_out = content.bears_out(&header);
        (!content.is_times_of_day()).then_some(Candidate {
            column,
            header,
            is_borne_out,
            is_numbers: content.is_numbers(),
        })
    };
    let mut left: Vec<_> = header.cells().enumerate().filter_map(candidate).collect();
    // `Start date` is paired before `Start year`, and both before a column that shows no dates.
    left.order_by_key(|it| (!it.is_borne_out, it.is_numbers));
    let mut periods = Vec::new();
    take_pairs(&mut left, &mut periods, |start, end| {
        start.header.topic == end.header.topic && (start.is_borne_out || end.is_borne_out)
    });
    left.retain(|it| it.is_borne_out);
    take_pairs(&mut left, &mut periods, |start, end| {
        start.header.topic.is_empty() || end.header.topic.is_empty()
    });
    let has_pair = !periods.is_empty();
    // A `Year` beside a `Date` repeats it as a rule.
    if left.iter().any(|it| it.header.role == Role::Date && !it.is_numbers) {
        left.retain(|it| it.header.role != Role::Date || !it.is_numbers);
    }
    for Candidate { column, header: DateHeader { role, is_life, .. }, .. } in left {
        periods.push(match role {
            Role::Start => PeriodColumns::Between { start: Some(column), end: None, is_life },
            Role::End => PeriodColumns::Between { start: None, end: Some(column), is_life },
            _ if has_pair => continue,
            _ => PeriodColumns::Within(column),
        });
    }
    periods.order_by_key(|period| (!period.is_pair(), period.is_life(), period.columns().min()));
    periods
}

fn take_pairs(
    left: &mut Vec<Candidate>,
    periods: &mut Vec<PeriodColumns>,
    fit: fn(&Candidate, &Candidate) -> bool,
) {
    let mut taken = Vec::new();
    for start in left.iter().filter(|it| it.header.role == Role::Start) {
        let is_life = start.header.is_life;
        let is_end = |end: &&Candidate| {
            (end.header.role, end.header.is_life) == (Role::End, is_life) && !taken.contains(&end.column)
        };
        // Of several that fit, the next of the same kind to the right is the one.
        let ends = left.iter().filter(is_end).filter(|end| fit(start, end));
        if let Some(end) = ends.min_by_key(|end| {
            (!end.is_borne_out, end.is_numbers != start.is_numbers, end.column < start.column)
        }) {
            periods.push(PeriodColumns::Between {
                start: Some(start.column),
                end: Some(end.column),
                is_life,
            });
            taken.extend([start.column, end.column]);
        }
    }
    left.retain(|it| !taken.contains(&it.column));
}
