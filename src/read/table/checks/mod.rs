//! What a table's own rows show to be usual, so that each can be held to it.
//!
//! [`choose`] picks the checks from the first rows. Those that need other rows are in [`links`] and [`succession`].

mod choose;
pub(super) mod claim;
pub(super) mod dated;
pub(super) mod links;
mod noted;
mod restated;
pub(super) mod succession;
mod usual;

use self::claim::{Claim, End, Expectation, NodeName, Says};
use self::dated::{At, DatedRow, Point};
use self::restated::Counting;
use super::details::{Check, Doubt, Quote};
use super::layout::{TableLayout, shortened};
use super::periods::Period;
use super::span::{DAY, Span, YEAR};
use crate::time::allen::layout::Side;
use crate::time::value::CellStyle;

/// Something that one row can break by itself.
#[derive(Clone, Copy)]
enum RowCheck {
    /// The text in the column gives the period's dates again.
    Written {
        column: usize,
        period: usize,
    },
    /// The column gives the time between two dates.
    Lasts {
        column: usize,
        ends: [At; 2],
        counting: Counting,
    },
    /// The first date comes no later than the second.
    InOrder {
        ends: [At; 2],
        is_of_life: bool,
    },
    /// The date has passed. Those before `from` are not asked.
    Past {
        at: At,
        from: f64,
    },
    NoLonger {
        period: usize,
        most: f64,
    },
    Among {
        at: At,
        extent: [f64; 2],
    },
}

/// An order that most rows keep, and too many break to be told of each.
pub(super) struct Unreported {
    pub(super) later: String,
    pub(super) earlier: String,
    pub(super) rows: usize,
}

#[derive(Default)]
pub(super) struct RowChecks {
    /// Where several would speak of one period, the first does.
    all: Vec<RowCheck>,
    /// The columns of lengths that the user has named.
    stated: Vec<RowCheck>,
    /// The table's periods, and then its other dates as far as they are compared.
    pub(super) periods: Vec<Period>,
    pub(super) unreported: Vec<Unreported>,
}

impl RowChecks {
    /// The columns that are read for a check alone.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.all.iter().chain(&self.stated).flat_map(|check| match *check {
            RowCheck::Written { column, .. } | RowCheck::Lasts { column, .. } => vec![column],
            RowCheck::InOrder { ends, .. } => {
                ends.iter().filter_map(|at| self.periods[at.period].at(at.side)).collect()
            }
            _ => Vec::new(),
        })
    }

    /// Adds what the row states, and what it may break. One slip is told of once.
    pub(super) fn add_claims(&self, layout: &TableLayout, row: &DatedRow<'_>, claims: &mut Vec<Claim>) {
        for check in &self.all {
            if check.is_broken(row) != Some(true) {
                continue;
            }
            let Some(claim) = check.claim(layout, row) else { continue };
            let shares_period =
                |other: &Claim| other.periods().any(|it| claim.periods().any(|own| own == it));
            if !claims.iter().any(|it| matches!(it.says, Says::Expected(_)) && shares_period(it)) {
                claims.push(claim);
            }
        }
        for &check in &self.stated {
            let RowCheck::Lasts { column, ends: [At { period, .. }, _], counting } = check else { continue };
            let Some(limits) = counting.limits(row.row.cell(column)) else { continue };
            for (property, limit) in
                ["urn:owltime:minDuration", "urn:owltime:maxDuration"].into_iter().zip(limits.in_xsd())
            {
                let says = Says::Duration(property, limit);
                claims.push(Claim { from: End::Period(period), to: End::Period(period), column, says });
            }
        }
    }
}

/// A date in a text, beside the one that it should repeat.
struct Repeated {
    text: String,
    written: Span,
    own: Point,
}

impl Repeated {
    fn all(row: &DatedRow<'_>, column: usize, period: usize) -> impl Iterator<Item = Self> {
        let sides = restated::range_in(row.row.cell(column)).into_iter().flatten();
        sides.zip(At::both(period)).filter_map(|(text, at)| {
            let mut written = Span::of(&text, CellStyle::PLAIN).ok()?.filter(|span| !span.is_doubtful)?;
            // Most tables write 44 BC as -44, with no year 0.
            if written.first < -1969.0 * YEAR {
                written.first -= YEAR + DAY;
            }
            Some(Self { text, written, own: row.point(at)? })
        })
    }

    fn differs(&self) -> bool {
        self.written.is_before(self.own.span) || self.own.span.is_before(self.written)
    }
}

impl RowCheck {
    /// There is no answer if the row lacks what is compared.
    fn is_broken(self, row: &DatedRow<'_>) -> Option<bool> {
        Some(match self {
            Self::Written { column, period } => {
                Repeated::all(row, column, period).map(|it| it.differs()).reduce(|one, other| one || other)?
            }
            Self::Lasts { column, ends: [from, to], counting } => {
                let [shortest, longest] = row.point(from)?.until(row.point(to)?);
                let [least, most] = counting.limits(row.row.cell(column))?.seconds();
                shortest > most || longest < least
            }
            Self::InOrder { ends: [earlier, later], .. } => row.point(later)?.is_before(row.point(earlier)?),
            Self::Past { at, from } => row.point(at)?.span.first >= from,
            Self::NoLonger { period, most } => {
                let [start, end] = At::both(period);
                row.point(start)?.until(row.point(end)?)[0] > most
            }
            Self::Among { at, extent: [earliest, latest] } => {
                let span = row.point(at)?.span;
                span.last < earliest || span.first > latest
            }
        })
    }

    fn claim(self, layout: &TableLayout, row: &DatedRow<'_>) -> Option<Claim> {
        let quote = |column| Quote { header: layout.label(column), text: shortened(row.row.cell(column)) };
        let of_dates = |ends: &[At]| ends.iter().map(|&at| row.quote(layout, at)).collect::<Vec<_>>();
        let periods = |ends: [At; 2]| ends.map(|at| End::Period(at.period));
        let claim = |ends, column, rule: Expectation, cells| {
            let doubt = Doubt::new(rule.check, cells);
            Some(Claim::expected(ends, column, rule, doubt))
        };
        match self {
            Self::Written { column, period } => {
                let Repeated { text, written, own } =
                    Repeated::all(row, column, period).find(Repeated::differs)?;
                let mut rule = Expectation::in_order(Check::WrittenDate, own.side, Side::Beginning);
                if own.span.is_before(written) {
                    // An end in 2003 may be the midnight that opens 2004, but it is not written so.
                    let limit = if own.side == Side::End { "-PT1S" } else { "P0D" };
                    rule = Expectation { at_least: None, at_most: Some(limit.into()), ..rule };
                }
                let cells = vec![row.quote(layout, At { period, side: own.side }), quote(column)];
                claim([End::Period(period), End::Written(text)], column, rule, cells)
            }
            Self::Lasts { column, ends, counting } => {
                let [at_least, at_most] = counting.limits(row.row.cell(column))?.in_xsd().map(Some);
                let rule = Expectation::new(Check::WrittenLength, ends[0].side, ends[1].side);
                let cells = [of_dates(&ends), vec![quote(column)]].concat();
                claim(periods(ends), column, Expectation { at_least, at_most, ..rule }, cells)
            }
            Self::InOrder { ends, is_of_life } => {
                let check = if is_of_life { Check::WithinLife } else { Check::UsualOrder };
                let rule = Expectation::in_order(check, ends[0].side, ends[1].side);
                claim(periods(ends), row.column(ends[1]), rule, of_dates(&ends))
            }
            Self::Past { at, .. } => {
                let rule =
                    Expectation { to: None, ..Expectation::in_order(Check::NotInFuture, at.side, at.side) };
                claim(periods([at; 2]), row.column(at), rule, of_dates(&[at]))
            }
            Self::NoLonger { period, most } => {
                let at_most = if most >= YEAR {
                    format!("P{}Y", (most / YEAR).round())
                } else {
                    format!("P{}D", most / DAY)
                };
                let (ends, rule) =
                    (At::both(period), Expectation::new(Check::UsualLength, Side::Beginning, Side::End));
                claim(
                    periods(ends),
                    row.column(ends[1]),
                    Expectation { at_most: Some(at_most), ..rule },
                    of_dates(&ends),
                )
            }
            Self::Among { at, extent } => {
                let is_early = row.point(at)?.span.first < extent[0];
                let year = (1970.0 + extent[usize::from(!is_early)] / YEAR) as i64;
                let rule = Expectation::in_order(Check::UsualDate, at.side, Side::Beginning);
                let rule = if is_early {
                    Expectation { at_least: None, at_most: rule.at_least.clone(), ..rule }
                } else {
                    rule
                };
                let rule = Expectation { year: Some(year), ..rule };
                let ends = [End::Period(at.period), End::Other(NodeName::Named(rule.year_iri()?))];
                claim(ends, row.column(at), rule, of_dates(&[at]))
            }
        }
    }
}
