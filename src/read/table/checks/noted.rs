//! A row that is kept in mind while other rows are read, and the claims between two such.

use std::ops::ControlFlow;

use super::claim::{Claim, End, Expectation, NodeName};
use super::dated::{At, DatedRow, Point};
use super::links::Links;
use crate::base::error::Error;
use crate::read::table::body::Body;
use crate::read::table::dates::Holds;
use crate::read::table::details::{Check, Doubt, Quote};
use crate::read::table::layout::shortened;
use crate::read::table::plan::Table;
use crate::time::allen::layout::Side;

/// One period of one row.
#[derive(Clone)]
pub(super) struct Noted {
    pub table: usize,
    pub line: u64,
    ordinal: u64,
    period: usize,
    is_fact: bool,
    subject: String,
    name: String,
    pub points: [Option<Point>; 2],
    texts: [String; 2],
    pub is_present: bool,
}

type Visit<'v> = dyn FnMut(&Body<'_>, u64) -> Result<ControlFlow<()>, Error> + 'v;

/// Visits the rows of data that have their cells in place, each with its ordinal.
pub(super) fn each_row(table: &Table<'_>, visit: &mut Visit<'_>) -> Result<(), Error> {
    let (mut body, mut ordinal) = (table.body()?, 0);
    while body.advance()? && (body.is_shifted() || visit(&body, ordinal)?.is_continue()) {
        ordinal += 1;
    }
    Ok(())
}

impl Noted {
    pub(super) fn of(
        tables: &[Table<'_>],
        at: usize,
        body: &Body<'_>,
        ordinal: u64,
        period: usize,
    ) -> Result<Self, Error> {
        let (table, row, subject) = (&tables[at], &body.row, &body.subject);
        let dated = DatedRow::read(&table.dates(), row, &table.plan.layout.periods[period..=period])?;
        Ok(Self {
            table: at,
            line: row.line,
            ordinal,
            period,
            is_fact: period == 0 && table.object_in(row, subject).is_some(),
            subject: subject.clone(),
            name: table.row_name(row, subject),
            points: At::both(0).map(|side| dated.point(side)),
            texts: dated.cells[0].each_ref().map(|cell| shortened(&cell.text)),
            is_present: matches!(dated.cells[0][1].holds, Holds::Present { .. }),
        })
    }

    pub(super) fn point(&self, side: Side) -> Option<Point> {
        self.points[side as usize]
    }

    pub(super) fn column(&self, tables: &[Table<'_>], side: Side) -> usize {
        let period = tables[self.table].plan.layout.periods[self.period];
        period.at(side).or(period.start).or(period.end).unwrap_or_default()
    }

    pub(super) fn own(&self) -> End {
        End::Period(self.period)
    }

    /// The period as `speaker` must call it. A fact gets a name if that is in another table.
    pub(super) fn as_seen_from(
        &self,
        speaker: &Self,
        tables: &[Table<'_>],
        links: &mut [Links],
    ) -> Result<End, Error> {
        let table = &tables[self.table];
        if !self.is_fact {
            let columns: Vec<_> = table.plan.layout.periods[self.period].columns().collect();
            return Ok(End::Other(NodeName::Named(
                table.period_name(&self.subject, self.line, &columns)?.name,
            )));
        }
        if speaker.table == self.table {
            return Ok(End::Other(NodeName::Row(self.ordinal)));
        }
        let name = format!("{} ({}:{})", self.name, table.source.name(), self.line);
        links[self.table].named_facts.insert(self.ordinal, name.clone());
        Ok(End::Other(NodeName::Named(name)))
    }

    fn quote(&self, tables: &[Table<'_>], side: Side) -> Quote {
        let header = tables[self.table].plan.layout.label(self.column(tables, side));
        Quote { header, text: self.texts[side as usize].clone() }
    }
}

/// An expectation between two rows, which one of them states.
pub(super) struct Between<'a> {
    pub rows: [&'a Noted; 2],
    pub speaker: usize,
    /// The speaker's cell that makes the link. Without one, it is its date.
    pub column: Option<usize>,
    pub rule: Expectation,
}

impl Between<'_> {
    pub(super) fn add(self, tables: &[Table<'_>], links: &mut [Links]) -> Result<(), Error> {
        let (speaker, other) = (self.rows[self.speaker], self.rows[1 - self.speaker]);
        let sides = [self.rule.from, self.rule.to.unwrap_or(self.rule.from)];
        let mut ends = [speaker.own(), other.as_seen_from(speaker, tables, links)?];
        ends.rotate_left(self.speaker);
        let mut cells = vec![self.rows[0].quote(tables, sides[0]), self.rows[1].quote(tables, sides[1])];
        if self.rule.check == Check::StillHeld {
            cells[0] = speaker.quote(tables, Side::End);
        }
        let name = if other.table == speaker.table && other.name != speaker.name {
            other.name.clone()
        } else if other.table == speaker.table {
            format!("{} {}", tables[other.table].row_word(), other.line)
        } else {
            format!("{}:{}", tables[other.table].source.name(), other.line)
        };
        let doubt = Doubt { other: Some((name, 1 - self.speaker)), ..Doubt::new(self.rule.check, cells) };
        let column = self.column.unwrap_or_else(|| speaker.column(tables, sides[self.speaker]));
        links[speaker.table].add(speaker.line, Claim::expected(ends, column, self.rule, doubt));
        Ok(())
    }
}
