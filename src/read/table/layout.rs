//! Finds the header among the first rows, and gives the columns their roles.

use super::headers::{self, Naming, Units};
use super::options::{Role, TableOptions};
use super::periods::{self, Content, PeriodColumns};
use super::rows::{COLUMNS, Row};
use crate::base::error::{Error, ErrorKind};
use crate::base::sorting::Sorting;
use crate::read::guard::syntax_error;

/// How far down the header may be, blank rows aside.
const HEADER_ROWS: usize = 100;
/// The most columns of a table whose roles are not its five headers.
pub(in crate::read) const MOST_COLUMNS: usize = 1000;
/// The most headers that a message lists.
const MOST_LISTED: usize = 30;

/// What the columns of a table mean.
pub(super) struct TableLayout {
    pub(super) header: Row,
    /// Several columns make one name.
    pub(super) subject: Vec<usize>,
    /// Without it, the header of the object is the predicate.
    pub(super) predicate: Option<usize>,
    pub(super) object: Option<usize>,
    /// The first is that of the fact, if rows are facts.
    pub(super) periods: Vec<PeriodColumns>,
    /// The columns that seem to hold dates, and are not read.
    pub(super) unread_dates: Vec<usize>,
    /// The headers are `subject`, `predicate`, `object`, `start` and `end`, so nothing was guessed.
    pub(super) is_standard: bool,
}

impl TableLayout {
    /// The layout under a header that has all of [`COLUMNS`].
    pub(super) fn standard(header: &Row) -> Result<Self, Error> {
        let mut columns = [0; 5];
        for (index, name) in columns.iter_mut().zip(COLUMNS) {
            let cause = match header.positions(name).collect::<Vec<_>>()[..] {
                [only] => {
                    *index = only;
                    continue;
                }
                [] => format!("the table has no `{name}` column; it needs {}", COLUMNS.join(", ")),
                _ => format!("the table has more than one `{name}` column"),
            };
            return Err(syntax_error(&cause).at_line(header.line));
        }
        let [subject, predicate, object, start, end] = columns;
        Ok(Self {
            header: header.clone(),
            subject: vec![subject],
            predicate: Some(predicate),
            object: Some(object),
            periods: vec![PeriodColumns::Between { start: Some(start), end: Some(end), is_life: false }],
            unread_dates: Vec::new(),
            is_standard: true,
        })
    }

    /// The layout of a table whose first rows are `sample`.
    pub(super) fn find(sample: &[Row], options: &TableOptions) -> Result<Self, Error> {
        if let Some(row) = sample.iter().find(|row| row.filled().any(|(column, _)| column >= MOST_COLUMNS)) {
            let cause = format!("the table is wider than the limit of {MOST_COLUMNS} columns");
            return Err(Error::new(ErrorKind::Limit, cause).at_line(row.line));
        }
        let count =
            |header: &Row| COLUMNS.iter().filter(|name| header.positions(name).next().is_some()).count();
        let mut best: Option<Self> = None;
        for (at, header) in sample.iter().enumerate().take(HEADER_ROWS) {
            let found = Self::under(header, &sample[at + 1..], options);
            // A table that has the five columns needs no names for them, even beside one that does.
            let is_standard = match &found {
                Some(_) if !options.columns.is_empty() => false,
                Some(layout) if count(header) == 4 => {
                    layout.predicate.is_some() && layout.date_columns().count() == 1
                }
                _ => count(header) == 5,
            };
            if is_standard {
                return Self::standard(header);
            }
            if found.as_ref().map(Self::merit) > best.as_ref().map(Self::merit) {
                best = found;
            }
            // The header stands above the dates.
            if best.as_ref().is_some_and(|best| best.periods[0].is_pair() && best.has_dates(header)) {
                break;
            }
        }
        let Some(layout) = best else { return Err(no_layout(sample, options)) };
        if !layout.is_clear(sample) && !names_dates(options) {
            let cause = "cannot tell which columns are a start and an end";
            return Err(ask_for_columns(ErrorKind::Usage, cause, &layout.header));
        }
        if let Some(column) =
            layout.date_columns().find(|&column| Units::of(layout.header.cell(column)).is_age)
        {
            let cause =
                format!("`{}` holds ages, and a table can only hold dates", layout.header.cell(column));
            return Err(Error::new(ErrorKind::Usage, cause).at_line(layout.header.line));
        }
        Ok(layout)
    }

    /// Whether no two columns might be a start and an end without being read as such.
    fn is_clear(&self, sample: &[Row]) -> bool {
        let rows = &sample[sample.partition_point(|row| row.line <= self.header.line)..];
        let is_numbers = |&column: &usize| Content::of(rows, column).is_numbers();
        match self.periods[..] {
            // A column of years beside one of full dates is no end to them.
            [PeriodColumns::Within(column)] if !is_numbers(&column) => {
                self.unread_dates.iter().all(is_numbers)
            }
            [_] if self.unread_dates.is_empty() => true,
            _ => self.periods[0].is_pair(),
        }
    }

    /// Of two readings of a table, the one with the greater merit is taken.
    pub(super) fn merit(&self) -> (bool, bool, usize) {
        (self.is_standard, self.periods[0].is_pair(), self.header.filled().count().min(2))
    }

    pub(super) fn date_columns(&self) -> impl Iterator<Item = usize> {
        self.periods.iter().flat_map(|period| period.columns())
    }

    /// Whether a date cell of the row has a digit.
    pub(super) fn has_dates(&self, row: &Row) -> bool {
        row.line != self.header.line
            && self.date_columns().any(|column| row.cell(column).contains(|c: char| c.is_ascii_digit()))
    }

    /// The layout, if `header` is a header of dates and has each column that the options name.
    fn under(header: &Row, rows: &[Row], options: &TableOptions) -> Option<Self> {
        let mut named = Vec::new();
        for (role, name) in options.columns.iter().filter(|(_, name)| !name.trim().is_empty()) {
            named.push((*role, column_named(header, name)?));
        }
        let given = |wanted| named.iter().filter(move |it| it.0 == wanted).map(|it| it.1);
        let is_given = |role| options.columns.iter().any(|it| it.0 == role);
        let mut periods: Vec<_> = given(Role::Date).map(PeriodColumns::Within).collect();
        let (mut starts, mut ends) = (given(Role::Start), given(Role::End));
        let pairs = std::iter::from_fn(|| match (starts.next(), ends.next()) {
            (None, None) => None,
            (start, end) => Some(PeriodColumns::Between { start, end, is_life: false }),
        });
        periods.splice(..0, pairs);
        let is_named = |column| named.iter().any(|it| it.1 == column);
        match &mut periods[..] {
            [] => {
                periods = periods::guess(header, rows);
                periods.retain(|period| !period.columns().any(is_named));
            }
            // One side is named, and the header of the other may speak for itself.
            [PeriodColumns::Between { start, end, .. }] if !is_given(Role::Start) || !is_given(Role::End) => {
                for guessed in periods::guess(header, rows) {
                    if let PeriodColumns::Between { start: first, end: last, .. } = guessed
                        && guessed.columns().filter(|&column| !is_named(column)).count() == 1
                    {
                        *start = start.or(first.filter(|&column| !is_named(column)));
                        *end = end.or(last.filter(|&column| !is_named(column)));
                    }
                }
            }
            _ => {}
        }
        let first = *periods.first()?;
        let is_free = |&column: &usize| {
            !is_named(column) && !periods.iter().any(|it| it.columns().any(|c| c == column))
        };
        let contents =
            (0..header.len().min(MOST_COLUMNS)).filter(is_free).map(|it| (it, Content::of(rows, it)));
        let (dated, free): (Vec<_>, Vec<_>) = contents.partition(|(column, content)| {
            content.is_clearly_dates() && headers::naming(header.cell(*column)) == Naming::Unknown
        });
        let pick = |role, guessed: Option<usize>| if is_given(role) { given(role).next() } else { guessed };
        let free_columns = || free.iter().map(|it| it.0);
        let predicate =
            pick(Role::Predicate, free_columns().find(|&it| headers::is_predicate(header.cell(it))));
        let subject = if is_given(Role::Subject) {
            given(Role::Subject).collect()
        } else {
            guess_subject(header, &free, predicate)
        };
        let others =
            || free_columns().filter(|column| !subject.contains(column) && Some(*column) != predicate);
        let ranked =
            others().filter_map(|column| Some((headers::object_rank(header.cell(column))?, column))).min();
        let is_thing = subject.iter().any(|&column| headers::naming(header.cell(column)) == Naming::Thing);
        let guessed = match predicate {
            Some(_) => ranked.map(|it| it.1).or_else(|| others().find(|&column| Some(column) > predicate)),
            None if is_thing
                || matches!(first, PeriodColumns::Within(_))
                || first.is_life()
                || subject.is_empty() =>
            {
                None
            }
            None => ranked.map(|it| it.1),
        };
        let object = pick(Role::Object, guessed);
        Some(Self {
            header: header.clone(),
            subject,
            predicate: object.and(predicate),
            object,
            periods,
            unread_dates: dated.into_iter().map(|it| it.0).collect(),
            is_standard: false,
        })
    }
}

fn names_dates(options: &TableOptions) -> bool {
    options.columns.iter().any(|it| matches!(it.0, Role::Start | Role::End | Role::Date))
}

pub(super) fn column_named(header: &Row, name: &str) -> Option<usize> {
    let exact = header.cells().position(|cell| cell == name.trim());
    exact.or_else(|| header.cells().position(|cell| headers::are_alike(cell, name)))
}

fn guess_subject(header: &Row, free: &[(usize, Content)], predicate: Option<usize>) -> Vec<usize> {
    let find =
        |is_wanted: fn(&str) -> bool| free.iter().map(|it| it.0).find(|&it| is_wanted(header.cell(it)));
    if let (Some(given), Some(family)) = (find(headers::is_given_name), find(headers::is_family_name)) {
        return vec![given, family];
    }
    let rank = |(column, content): &(usize, Content)| {
        let (text, is_object) = (header.cell(*column), headers::object_rank(header.cell(*column)).is_some());
        match headers::naming(text) {
            _ if Some(*column) == predicate => None,
            Naming::Identifier if text.is_empty() && !content.is_text() => None,
            // An identifier names a row better than an amount does, or a column of remarks.
            Naming::Unknown if !content.is_text() || !content.starts_filled => {
                Some((Naming::Identifier, true, *column))
            }
            // `Officer, Title` has its subject first.
            Naming::Title if is_object && (1..=2).contains(column) => Some((Naming::Unknown, false, *column)),
            naming => Some((naming, false, *column)),
        }
    };
    free.iter().filter_map(rank).min().map(|it| it.2).into_iter().collect()
}

/// The first row that is as wide as most are, which is the header as a rule.
pub(super) fn widest(sample: &[Row]) -> Option<&Row> {
    let widths = || sample.iter().map(|row| row.filled().last().map_or(0, |it| it.0));
    let mut sorted: Vec<_> = widths().collect();
    sorted.order();
    let usual = sorted.get(sorted.len() / 2)?;
    sample.get(widths().position(|width| width >= *usual)?)
}

fn no_layout(sample: &[Row], options: &TableOptions) -> Error {
    let Some(header) = widest(sample) else { return Error::new(ErrorKind::NoDates, "the table is empty") };
    let mut names = options.columns.iter().map(|it| it.1.trim()).filter(|name| !name.is_empty());
    if let Some(missing) = names.find(|name| column_named(header, name).is_none()) {
        let cause = format!("the table has no column `{missing}`");
        return ask_for_columns(ErrorKind::Usage, &cause, header);
    }
    ask_for_columns(ErrorKind::NoDates, "cannot tell which columns hold dates", header)
}

fn ask_for_columns(kind: ErrorKind, cause: &str, header: &Row) -> Error {
    let shown = header.filled().take(MOST_LISTED).map(|(_, cell)| format!("`{}`", shortened(cell)));
    let more = if header.filled().nth(MOST_LISTED).is_some() { " and more" } else { "" };
    let cause = format!("{cause}; the headers are {}{more}", shown.collect::<Vec<_>>().join(", "));
    let advice = |how| {
        format!(
            "name them {how}subject=HEADER,start=HEADER,end=HEADER`, or with `date=HEADER` for a single date"
        )
    };
    Error::new(kind, cause)
        .advising(advice("in the table's options as `"), advice("with `--columns "))
        .at_line(header.line)
}

/// A header at a length that suits a message.
pub(super) fn shortened(cell: &str) -> String {
    let cell = cell.replace('\n', " ");
    cell.char_indices().nth(60).map_or(cell.clone(), |(end, _)| format!("{}…", &cell[..end]))
}
