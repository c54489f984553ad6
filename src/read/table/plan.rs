//! All that is settled about a table before its rows are read.

use std::sync::Arc;

use super::body::Body;
use super::checks::RowChecks;
use super::dates::{DateReader, Reading};
use super::grid::Grid;
use super::layout::{self, TableLayout};
use super::names::written_iri;
use super::rows::{Header, Row, separators};
use super::sample::Sample;
use super::survey::Surveys;
use super::{checks, profile, workbook};
use crate::base::error::Error;
use crate::read::Source;
use crate::read::source::text::Text;

pub(super) struct Plan {
    pub(super) grid: Grid,
    pub(super) layout: TableLayout,
    pub(super) readings: Vec<Reading>,
    pub(super) checks: RowChecks,
    /// The column by which other rows can name one of these.
    pub(super) id: Option<usize>,
    surveys: Surveys,
}

impl Plan {
    /// An empty file has none.
    pub(super) fn of(source: &Source) -> Result<Option<Self>, Error> {
        let Some((grid, layout)) = find_layout(source)? else { return Ok(None) };
        let (grid, surveys) = (Grid { width: Some(layout.header.len()), ..grid }, Surveys::default());
        let mut rows = Vec::new();
        if !layout.is_standard || layout.named.columns().next().is_some() {
            rows = profile::first_rows(Body::new(&layout, grid.rows(source)?))?;
        }
        let reader =
            DateReader { source, grid, layout: &layout, surveys: &surveys, readings: &[], parses: true };
        let readings = profile::readings(reader, &rows)?;
        let checks = RowChecks::choose(&DateReader { readings: &readings, ..reader }, &rows)?;
        let id = checks::links::id_column(&layout, &rows);
        Ok(Some(Self { grid, layout, readings, checks, id, surveys }))
    }
}

/// A table whose plan is known.
pub(in crate::read) struct Table<'a> {
    pub(super) source: &'a Source,
    pub(super) plan: Arc<Plan>,
}

/// The name of one period of one row.
pub(super) struct PeriodName {
    pub(super) name: String,
    /// It stands for the row's subject, which other rows have too.
    pub(super) is_shared: bool,
}

impl<'a> Table<'a> {
    /// An empty file is none.
    pub(in crate::read) fn open(source: &'a Source) -> Result<Option<Self>, Error> {
        let plan = match &source.tables.plan {
            Some(plan) => Some(Arc::clone(plan)),
            None => Plan::of(source)?.map(Arc::new),
        };
        Ok(plan.map(|plan| Self { source, plan }))
    }

    pub(super) fn body(&self) -> Result<Body<'_>, Error> {
        Ok(Body::new(&self.plan.layout, self.plan.grid.rows(self.source)?))
    }

    pub(super) fn dates(&self) -> DateReader<'_> {
        let Plan { grid, layout, readings, surveys, .. } = &*self.plan;
        DateReader { source: self.source, grid: *grid, layout, surveys, readings, parses: true }
    }

    pub(super) fn surveys(&self) -> &Surveys {
        &self.plan.surveys
    }

    /// What [`Row::line`] counts.
    pub(super) fn row_word(&self) -> &'static str {
        if self.source.sheet().is_some() { "row" } else { "line" }
    }

    /// The column of the object, if the row is a fact. Without a predicate, a row that lacks its subject or
    /// its object still is an interval.
    pub(super) fn object_in(&self, row: &Row, subject: &str) -> Option<usize> {
        let layout = &self.plan.layout;
        let is_about_one = !subject.is_empty() || layout.subject.is_empty() || layout.needs_name();
        layout.object.filter(|&it| layout.predicate.is_some() || (is_about_one && !row.cell(it).is_empty()))
    }

    /// The row in a sentence: `Piers Holt, Warden`.
    pub(super) fn row_name(&self, row: &Row, subject: &str) -> String {
        let object = self.object_in(row, subject).map(|column| row.cell(column));
        let parts: Vec<_> = [subject].into_iter().chain(object).filter(|part| !part.is_empty()).collect();
        if parts.is_empty() { format!("{} {}", self.row_word(), row.line) } else { parts.join(", ") }
    }

    /// A name that no other period has, unless the table says that they are one by giving an IRI.
    /// `columns` are those of its dates.
    pub(super) fn period_name(
        &self,
        subject: &str,
        line: u64,
        columns: &[usize],
    ) -> Result<PeriodName, Error> {
        let layout = &self.plan.layout;
        // Where rows are facts, the subject itself lasts for its life.
        let own = match layout.object {
            Some(_) => layout.periods[1..].iter().find(|period| period.is_life),
            None => layout.periods.first(),
        };
        let is_own = own.is_some_and(|own| own.columns().eq(columns.iter().copied()));
        if is_own && written_iri(subject).is_some() {
            return Ok(PeriodName { name: subject.to_owned(), is_shared: false });
        }
        let mut details = Vec::new();
        if !is_own {
            details.push(columns.iter().map(|&it| layout.label(it)).collect::<Vec<_>>().join("–"));
        }
        let in_other_tables = self.source.tables.shared_names.repeats(subject);
        let is_repeated =
            in_other_tables || subject.is_empty() || self.surveys().names(self)?.repeats(subject);
        if in_other_tables {
            details.push(format!("{}:{line}", self.source.name()));
        } else if is_repeated {
            details.push(format!("{} {line}", self.row_word()));
        }
        let name = match details.join(", ") {
            details if details.is_empty() => subject.to_owned(),
            details if subject.is_empty() => details,
            details => format!("{subject} ({details})"),
        };
        Ok(PeriodName { name, is_shared: is_repeated && is_own && !subject.is_empty() })
    }
}

/// Fails if the roles of the columns cannot be told.
pub(in crate::read) fn check_header(source: &Source) -> Result<(), Error> {
    find_layout(source).map(drop)
}

/// Finds the separator and the header. An empty file has none.
fn find_layout(source: &Source) -> Result<Option<(Grid, TableLayout)>, Error> {
    let (head, options) = (Text::head(source)?, &source.tables.options);
    let from_start = |separator| Grid { separator, offset: 0, width: None };
    if source.sheet().is_some() && !head.is_empty() {
        let grid = from_start(workbook::SEPARATOR);
        return TableLayout::find(&Sample::of(grid.rows(source)?)?, options)
            .map(|layout| Some((grid, layout)));
    }
    if let Some(Header { offset, separator, .. }) = Header::find(&head).filter(Header::is_complete)
        && options.columns.is_empty()
    {
        let (grid, mut header) = (Grid { separator, offset, width: None }, Row::default());
        grid.rows(source)?.next(&mut header)?;
        return Ok(Some((grid, TableLayout::standard(&header)?)));
    }
    let mut readings = Vec::new();
    // A separator that the text lacks reads it as the first does.
    let occurs = |&(at, separator): &(usize, u8)| at == 0 || head.contains(char::from(separator));
    for (_, separator) in separators(&head).enumerate().filter(occurs) {
        let grid = from_start(separator);
        let sample = Sample::of(grid.rows(source)?)?;
        let Some(width) = layout::widest(&sample.rows).map(Row::len) else { return Ok(None) };
        let layout = TableLayout::find(&sample, options);
        // A start and an end show the separator. Otherwise it is the one that splits the most rows alike.
        let has_pair = layout.as_ref().is_ok_and(|it| it.periods[0].is_pair() && !it.periods[0].is_guess);
        let alike = sample.rows.iter().filter(|row| width > 1 && row.len() == width).count();
        readings.push(((has_pair, alike, width), layout.map(|layout| (grid, layout))));
    }
    readings.into_iter().rev().max_by_key(|reading| reading.0).map(|reading| reading.1).transpose()
}
