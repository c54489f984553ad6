//! Finds the header among the first rows, and gives the columns their roles.

use super::headers::{self, Naming};
use super::named::{self, Named};
use super::options::{Role, TableOptions};
use super::periods::{self, Guessed, Parts, Period};
use super::rows::{COLUMNS, Row};
use super::sample::{Below, Sample};
use super::subject;
use crate::base::error::{Error, ErrorKind};
use crate::base::sorting::Sorting;
use crate::read::guard::syntax_error;
use crate::read::naming::DateName;

/// How far down the header may be, blank rows aside.
const HEADER_ROWS: usize = 100;
/// Below this many rows of data, only the names of a start and an end make a header.
const ROWS_OF_DATA: usize = 3;
/// The most columns of a table whose roles are not its five headers.
pub(in crate::read) const MOST_COLUMNS: usize = 1000;
/// The most headers that a message lists.
const MOST_LISTED: usize = 30;

/// What the columns of a table mean.
#[derive(Default)]
pub(super) struct TableLayout {
    /// It is blank if the table has none.
    pub(super) header: Row,
    /// Several columns make one name.
    pub(super) subject: Vec<usize>,
    /// Without it, the header of the object is the predicate.
    pub(super) predicate: Option<usize>,
    pub(super) object: Option<usize>,
    /// The first is that of the fact, if rows are facts.
    pub(super) periods: Vec<Period>,
    pub(super) parts: Vec<Parts>,
    /// The columns that seem to hold dates, and belong to no period.
    pub(super) unread_dates: Vec<usize>,
    /// What the user has said of the columns.
    pub(super) named: Named,
    /// Whether a blank subject stands for the one above it.
    pub(super) takes_name_above: bool,
    /// The headers are `subject`, `predicate`, `object`, `start` and `end`, so nothing was guessed.
    pub(super) is_standard: bool,
    is_unclear: bool,
}

/// Of two readings of a table, the one with the greater merit is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    stated_columns: usize,
    has_plain_pair: bool,
    /// Some header over dates speaks of time.
    has_date_name: bool,
    /// Of the columns of dates, how many have a word above them, up to two.
    headed_dates: usize,
    /// A title has one cell.
    has_two_cells: bool,
}

impl TableLayout {
    /// Whether the subject's column was stated, so that a row without a name is at fault.
    pub(super) fn needs_name(&self) -> bool {
        self.is_standard || self.named.gives(Role::Subject)
    }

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
            periods: vec![Period::between(Some(start), Some(end))],
            takes_name_above: true,
            is_standard: true,
            ..Self::default()
        })
    }

    pub(super) fn find(sample: &Sample, options: &TableOptions) -> Result<Self, Error> {
        let rows = &sample.rows[..];
        if let Some(row) = rows.iter().find(|row| row.filled().any(|(column, _)| column >= MOST_COLUMNS)) {
            let cause = format!("the table is wider than the limit of {MOST_COLUMNS} columns");
            return Err(Error::new(ErrorKind::Limit, cause).at_line(row.line));
        }
        let width = widest(rows).map_or(0, |row| row.len().min(MOST_COLUMNS));
        let (mut best, mut data_rows) = (None::<Self>, Vec::new());
        for (at, header) in rows.iter().enumerate().take(HEADER_ROWS) {
            if sample.is_like_data(at) {
                data_rows.extend((2 * header.filled().count() >= width).then_some(at));
                // The header stands above the dates.
                if best.as_ref().is_some_and(|best| best.periods[0].is_pair() && !data_rows.is_empty()) {
                    break;
                }
                continue;
            }
            let found = Self::under(header, sample.from(at + 1), options);
            if is_standard(header, found.as_ref()) {
                let named = found.map(|layout| layout.named).unwrap_or_default();
                return Ok(Self { named, ..Self::standard(header)? });
            }
            let Some(found) = found else { continue };
            let (merit, other) = (found.merit(), best.as_ref().map(Self::merit));
            let may_be_header = match data_rows.len() {
                0 => merit.headed_dates > 0,
                1..ROWS_OF_DATA => merit.has_date_name || merit.has_plain_pair,
                _ => merit.has_plain_pair,
            };
            // Where no word tells, the header is the row next to the data.
            if may_be_header && (Some(merit) > other || (Some(merit) == other && !merit.has_date_name)) {
                best = Some(found);
            }
        }
        if let Some(&at) =
            data_rows.first().filter(|_| best.as_ref().is_none_or(|it| !it.merit().has_two_cells))
        {
            let headless = Self::under(&Row::blank(width, rows[at].line - 1), sample.from(at), options);
            best = best.filter(|best| best.merit().has_date_name).or(headless);
        }
        match best {
            Some(layout) if layout.is_unclear && missing_column(&[&layout.header], options).is_some() => {
                Err(no_layout(rows, options))
            }
            Some(layout) if layout.is_unclear => {
                let cause = "cannot tell which columns are a start and an end";
                Err(ask_for_columns(ErrorKind::Usage, cause, &layout.header))
            }
            Some(layout) => Ok(layout),
            None => Err(no_layout(rows, options)),
        }
    }

    fn merit(&self) -> Merit {
        let headers = || self.date_columns().map(|column| self.header.cell(column));
        Merit {
            stated_columns: self.named.columns().count(),
            has_plain_pair: self.periods[0].is_pair() && !self.periods[0].is_guess,
            has_date_name: headers().any(|header| DateName::of(header).is_some()),
            headed_dates: headers().filter(|header| header.contains(char::is_alphabetic)).count().min(2),
            has_two_cells: self.header.filled().nth(1).is_some(),
        }
    }

    pub(super) fn has_header(&self) -> bool {
        self.header.filled().next().is_some()
    }

    pub(super) fn date_columns(&self) -> impl Iterator<Item = usize> {
        self.periods.iter().flat_map(|period| period.columns())
    }

    pub(super) fn parts_of(&self, column: usize) -> Option<Parts> {
        self.parts.iter().copied().find(|parts| parts.year == column)
    }

    /// Whether the user or the standard headers say that the column holds dates.
    pub(super) fn is_stated(&self, column: usize) -> bool {
        self.is_standard || self.named.periods.iter().any(|period| period.columns().any(|it| it == column))
    }

    /// Whether the column is part of a row's name, its fact or its periods.
    pub(super) fn is_read(&self, column: usize) -> bool {
        let of_date =
            |date| date == column || self.parts_of(date).is_some_and(|it| it.columns().any(|c| c == column));
        self.subject.iter().chain(&self.predicate).chain(&self.object).any(|&it| it == column)
            || self.date_columns().any(of_date)
    }

    /// The column as `--columns` would name it.
    pub(super) fn label(&self, column: usize) -> String {
        let one = |column: usize| match self.header.cell(column) {
            "" => format!("#{}", column + 1),
            header => shortened(header),
        };
        match self.parts_of(column) {
            Some(parts) => parts.columns().map(one).collect::<Vec<_>>().join("+"),
            None => one(column),
        }
    }

    /// The layout, if there are dates under `header`.
    fn under(header: &Row, below: Below<'_>, options: &TableOptions) -> Option<Self> {
        let named = Named::under(header, options);
        let mut layout = Self { header: header.clone(), named, ..Self::default() };
        layout.find_periods(below);
        let first = *layout.periods.first()?;
        let named = &layout.named;
        // An id may well name its row too.
        let is_free = |&column: &usize| {
            let is_link = [Role::Id, Role::Within].iter().any(|&role| named.of(role).any(|it| it == column));
            let is_part =
                layout.parts.iter().any(|it| it.year != column && it.columns().any(|c| c == column));
            !layout.is_read(column) && !is_part && (is_link || named.columns().all(|it| it != column))
        };
        let is_dated = |&column: &usize| {
            let (content, text) = (below.content(column), header.cell(column));
            let is_named = DateName::of(text).is_some_and(|name| name.names_time && !name.names_measure);
            content.is_clearly_dates()
                && (!content.is_numbers() || is_named || headers::naming(text) == Naming::Unknown)
        };
        let (dated, mut free): (Vec<_>, Vec<_>) =
            (0..header.len().min(MOST_COLUMNS)).filter(is_free).partition(is_dated);
        let pick =
            |role, guessed: Option<usize>| if named.gives(role) { named.of(role).next() } else { guessed };
        let predicate =
            pick(Role::Predicate, free.iter().copied().find(|&it| headers::is_predicate(header.cell(it))));
        free.retain(|&column| Some(column) != predicate);
        let is_stated = named.gives(Role::Subject);
        let subject =
            if is_stated { named.of(Role::Subject).collect() } else { subject::guess(header, below, &free) };
        free.retain(|column| !subject.contains(column));
        let rank = |&column: &usize| Some((headers::object_rank(header.cell(column))?, column));
        let ranked = free.iter().filter_map(rank).min().map(|(_, column)| column);
        let is_thing = subject.iter().any(|&column| headers::naming(header.cell(column)) == Naming::Thing);
        let guessed = match predicate {
            Some(_) => ranked.or_else(|| free.iter().copied().find(|&column| Some(column) > predicate)),
            None if is_thing || first.is_one_column() || first.is_life || subject.is_empty() => None,
            None => ranked,
        };
        let object = pick(Role::Object, guessed);
        // Each row of lives is another person's.
        let has_dittos = |&column: &usize| !first.is_life && subject::may_have_dittos(below, column);
        let takes_name_above = is_stated || subject.iter().any(has_dittos);
        Some(Self {
            subject,
            predicate: object.and(predicate),
            object,
            unread_dates: dated,
            takes_name_above,
            ..layout
        })
    }

    fn find_periods(&mut self, below: Below<'_>) {
        let (header, named) = (&self.header, &self.named);
        self.periods.clone_from(&named.periods);
        self.parts.clone_from(&named.parts);
        let is_named = |column| named.columns().any(|it| it == column);
        let guess = |parts: &[Parts], is_free: &dyn Fn(usize) -> bool| {
            let is_part =
                |column| parts.iter().any(|it| it.year != column && it.columns().any(|c| c == column));
            periods::guess(header, below, &|column| {
                column < MOST_COLUMNS && is_free(column) && !is_part(column)
            })
        };
        match &mut self.periods[..] {
            [] => {
                self.parts = Parts::find(header, below);
                let Guessed { periods, is_unclear } = guess(&self.parts, &|column| !is_named(column));
                (self.periods, self.is_unclear) = (periods, is_unclear);
            }
            // One side is named, and the header of the other may speak for itself.
            [Period { start, end, .. }] if !named.gives(Role::Start) && !named.gives(Role::End) => {
                for guessed in guess(&[], &|_| true).periods.into_iter().filter(|it| !it.is_guess) {
                    if !guessed.is_one_column() && guessed.columns().filter(|&it| !is_named(it)).count() == 1
                    {
                        *start = start.or(guessed.start.filter(|&column| !is_named(column)));
                        *end = end.or(guessed.end.filter(|&column| !is_named(column)));
                    }
                }
            }
            _ => {}
        }
        let is_life = |side: Option<usize>| {
            side.is_none_or(|it| DateName::of(header.cell(it)).is_some_and(|it| it.is_life))
        };
        for period in &mut self.periods {
            period.is_life |= is_life(period.start) && is_life(period.end);
        }
    }
}

/// A table that has the five columns needs no names for them, even beside one that does.
fn is_standard(header: &Row, found: Option<&TableLayout>) -> bool {
    let count = COLUMNS.iter().filter(|name| header.positions(name).next().is_some()).count();
    let is_renamed = |named: &Named| {
        let roles = [Role::Subject, Role::Predicate, Role::Object];
        !named.periods.is_empty() || roles.into_iter().any(|role| named.gives(role))
    };
    match found {
        Some(layout) if is_renamed(&layout.named) => false,
        Some(layout) if count == 4 => layout.predicate.is_some() && layout.date_columns().count() == 1,
        _ => count == 5,
    }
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
    match missing_column(&[header], options) {
        Some(missing) => no_such_column(missing, header),
        None => ask_for_columns(ErrorKind::NoDates, "cannot tell which columns hold dates", header),
    }
}

/// A name in the options that is under none of the headers.
pub(super) fn missing_column<'a>(headers: &[&Row], options: &'a TableOptions) -> Option<&'a str> {
    let mut names = options.columns.iter().map(|(_, name)| name.trim()).filter(|name| !name.is_empty());
    names.find(|name| headers.iter().all(|header| named::columns(header, name).is_none()))
}

pub(super) fn no_such_column(name: &str, header: &Row) -> Error {
    ask_for_columns(ErrorKind::Usage, &format!("the table has no column `{name}`"), header)
}

fn ask_for_columns(kind: ErrorKind, cause: &str, header: &Row) -> Error {
    let shown = header.filled().take(MOST_LISTED).map(|(_, cell)| format!("`{}`", shortened(cell)));
    let more = if header.filled().nth(MOST_LISTED).is_some() { " and more" } else { "" };
    let cause = match shown.collect::<Vec<_>>().join(", ") {
        shown if shown.is_empty() => {
            format!("{cause}; it has no header, so its columns are #1 to #{}", header.len())
        }
        shown => format!("{cause}; the headers are {shown}{more}"),
    };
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
