//! Which columns hold dates, and which of them belong together.

use super::headers::{self, Naming, Units};
use super::rows::Row;
use super::sample::{Below, Content, Order, counts_back, number};
use crate::base::sorting::Sorting;
use crate::read::naming::{self, DateName, Named, Pair};
use crate::time::allen::layout::Side;

/// With this many rows that keep no order, two columns of dates are shown to be no period.
const ROWS_TO_TELL: usize = 10;
/// How many columns of dates are tried with each other.
const MOST_TRIED: usize = 12;

/// The columns that give a row one stretch of time. If they are one, it holds a date or a range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Period {
    pub(super) start: Option<usize>,
    pub(super) end: Option<usize>,
    pub(super) is_life: bool,
    /// No name says plainly that the two are a start and an end.
    pub(super) is_guess: bool,
}

impl Period {
    pub(super) fn between(start: Option<usize>, end: Option<usize>) -> Self {
        Self { start, end, ..Self::default() }
    }

    pub(super) fn within(column: usize) -> Self {
        Self::between(Some(column), Some(column))
    }

    pub(super) fn at(self, side: Side) -> Option<usize> {
        if side == Side::Beginning { self.start } else { self.end }
    }

    pub(super) fn is_one_column(self) -> bool {
        self.start == self.end
    }

    pub(super) fn is_pair(self) -> bool {
        self.columns().count() == 2
    }

    pub(super) fn columns(self) -> impl Iterator<Item = usize> {
        self.start.into_iter().chain(self.end.filter(|_| !self.is_one_column()))
    }
}

/// A date in several columns. It goes by that of its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Parts {
    pub(super) year: usize,
    pub(super) month: usize,
    pub(super) day: Option<usize>,
}

impl Parts {
    pub(super) fn columns(self) -> impl Iterator<Item = usize> {
        [self.year, self.month].into_iter().chain(self.day)
    }

    /// Those whose headers differ only in the words for year, month and day.
    pub(super) fn find(header: &Row, below: Below<'_>) -> Vec<Self> {
        const WORDS: [[&str; 3]; 10] = [
            ["year", "month", "day"],
            ["year", "mon", "day"],
            ["yr", "mo", "day"],
            ["yr", "mo", "dy"],
            ["yyyy", "mm", "dd"],
            ["jahr", "monat", "tag"],
            ["annee", "mois", "jour"],
            ["ano", "mes", "dia"],
            ["anno", "mese", "giorno"],
            ["jaar", "maand", "dag"],
        ];
        let names: Vec<_> = header.cells().map(|cell| naming::words(cell).concat()).collect();
        let stays_within = |column: usize, most: f64| {
            let numbers = || below.rows.iter().filter_map(|row| number(row.cell(column)));
            5 * numbers().filter(|&it| it > most && it != 99.0).count() <= numbers().count()
        };
        let find = |year: usize, [of_year, of_month, of_day]: [&str; 3]| {
            let with = |part, most| {
                let mut others = naming::with_part(&names[year], of_year, part);
                let column = others.find_map(|other| names.iter().position(|name| *name == other))?;
                stays_within(column, most).then_some(column)
            };
            let month = with(of_month, 12.0).filter(|_| below.content(year).is_numbers())?;
            Some(Self { year, month, day: with(of_day, 31.0) })
        };
        (0..names.len()).filter_map(|year| WORDS.into_iter().find_map(|words| find(year, words))).collect()
    }
}

struct Candidate {
    column: usize,
    name: Option<DateName>,
    content: Content,
    has_dates: bool,
}

impl Candidate {
    fn side(&self) -> Option<Side> {
        self.name.as_ref()?.side
    }
}

/// What the headers and the rows under them suggest.
#[derive(Default)]
pub(super) struct Guessed {
    pub(super) periods: Vec<Period>,
    /// Two columns may be a start and an end, and there are too few rows to tell.
    pub(super) is_unclear: bool,
}

/// Names pair columns first, and failing that their order does. Single dates count only without a pair.
pub(super) fn guess(header: &Row, below: Below<'_>, is_free: &dyn Fn(usize) -> bool) -> Guessed {
    let candidate = |column| {
        let (text, content) = (header.cell(column), below.content(column));
        // A sentence is no header.
        let name = DateName::of(text).filter(|_| text.split(' ').nth(7).is_none());
        let is_amount = !text.is_empty() && headers::naming(text) <= Naming::Holder
            || (content.is_numbers() && headers::naming(text) == Naming::Identifier && !text.is_empty());
        let has_dates = match &name {
            _ if Units::of(text).age.is_some() && content.is_numbers() => true,
            Some(name) => content.bears_out(name),
            None => content.is_clearly_dates() && !is_amount,
        };
        (!content.is_times_of_day() && !content.is_prose()).then_some(Candidate {
            column,
            name,
            content,
            has_dates,
        })
    };
    let mut left: Vec<_> =
        (0..header.len()).filter(|&column| is_free(column)).filter_map(candidate).collect();
    let mut periods = named_pairs(header, below, &left);
    left.retain(|it| it.has_dates && !periods.iter().any(|period| period.columns().any(|c| c == it.column)));
    let mut is_unclear = false;
    if periods.is_empty() {
        match ordered_pair(below, &left) {
            Ok(period) => {
                left.retain(|it| period.columns().all(|column| column != it.column));
                periods.push(period);
            }
            Err(unclear) => is_unclear = unclear,
        }
    }
    let has_pair = !periods.is_empty();
    // A number is a year only under a name that says so, and a `Year` beside a `Date` repeats it as a rule.
    let has_days = left.iter().any(|it| it.side().is_none() && !it.content.is_numbers());
    let has_names = left.iter().any(|it| it.name.is_some());
    for it in left {
        let is_life = it.name.as_ref().is_some_and(|name| name.is_life);
        let is_vague = if it.name.is_some() {
            has_days && it.content.is_numbers()
        } else {
            has_names || it.content.is_numbers()
        };
        periods.push(match it.side() {
            Some(Side::Beginning) => Period { is_life, ..Period::between(Some(it.column), None) },
            Some(Side::End) => Period { is_life, ..Period::between(None, Some(it.column)) },
            None if has_pair || is_vague => continue,
            None => Period { is_guess: it.name.is_none(), ..Period::within(it.column) },
        });
    }
    periods
        .order_by_key(|period| (!period.is_pair(), period.is_guess, period.is_life, period.columns().min()));
    Guessed { periods, is_unclear }
}

fn named_pairs(header: &Row, below: Below<'_>, all: &[Candidate]) -> Vec<Period> {
    let named = |it: &Candidate| Named {
        name: header.cell(it.column),
        has_dates: it.has_dates,
        has_numbers: it.content.is_numbers(),
    };
    let fit = |start: usize, end: usize| {
        let [start, end] = [&all[start], &all[end]];
        let is_plain =
            |it: &Candidate| it.side().is_some() && it.name.as_ref().is_some_and(|it| it.topic.is_empty());
        let allows = |it: &Candidate| it.has_dates || it.side().is_some() || it.content.is_empty();
        ((start.has_dates || end.has_dates) && allows(start) && allows(end))
            || (is_plain(start) && is_plain(end) && counts_back(below.rows, start.column, end.column))
    };
    let period = |Pair { start, end, is_life, is_plain }| {
        let [start, end] = [&all[start], &all[end]];
        // Numbers that no word calls dates may be amounts.
        let is_guess =
            !is_plain || (start.name.is_none() && [start, end].iter().all(|it| it.content.is_numbers()));
        let text = header.cell(start.column);
        // The greatest age is the earliest.
        let is_turned = Units::of(text).age.is_some() && text.to_lowercase().contains("min");
        let [start, end] = if is_turned { [end, start] } else { [start, end] };
        Period { start: Some(start.column), end: Some(end.column), is_life, is_guess }
    };
    naming::pairs(&all.iter().map(named).collect::<Vec<_>>(), &fit).into_iter().map(period).collect()
}

/// The first two columns of which one nearly always comes first. Without any, tells whether that is for want of rows.
fn ordered_pair(below: Below<'_>, all: &[Candidate]) -> Result<Period, bool> {
    let all = &all[..all.len().min(MOST_TRIED)];
    let mut pairs: Vec<_> =
        (0..all.len()).flat_map(|one| (0..all.len()).map(move |other| (one, other))).collect();
    pairs.order_by_key(|&(one, other)| (one.abs_diff(other), one.min(other), one > other));
    let mut is_unclear = false;
    for (start, end) in pairs.into_iter().map(|(one, other)| (&all[one], &all[other])) {
        let is_life = |it: &Candidate| it.name.as_ref().is_some_and(|name| name.is_life);
        let may_pair = start.column != end.column
            && start.content.is_numbers() == end.content.is_numbers()
            && start.side() != Some(Side::End)
            && end.side() != Some(Side::Beginning)
            && !is_life(start)
            && !is_life(end);
        if !may_pair {
            continue;
        }
        let Order { rising, falling, level } = below.order(start.column, end.column);
        let rows = rising + falling + level;
        let (least_rising, most_falling) = match rows {
            ..ROWS_TO_TELL if start.content.is_numbers() && start.name.is_none() => (3, 0),
            ..ROWS_TO_TELL => (2, 1),
            _ => (rows / 10, (rows / 20).max(1)),
        };
        if rising >= least_rising.max(2 * falling) && falling <= most_falling {
            return Ok(Period { is_guess: true, ..Period::between(Some(start.column), Some(end.column)) });
        }
        is_unclear |= (1..ROWS_TO_TELL).contains(&rows) && falling > 0;
    }
    Err(is_unclear)
}
