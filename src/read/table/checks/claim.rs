//! What a row says beside its own dates, or is expected to keep.
//!
//! The reader only clears the rows that plainly keep what is usual. For each of the others it states an
//! `owt:Expectation`, and the rules on those decide.

use std::fmt::Write as _;

use crate::read::table::details::{CHECKS, Check, Doubt};
use crate::time::allen::layout::Side;

/// A row's period, as other rows call it.
#[derive(Clone)]
pub(in crate::read::table) enum NodeName {
    /// The fact in the row of data with this ordinal, in the same table.
    Row(u64),
    Named(String),
}

#[derive(Clone)]
pub(in crate::read::table) enum End {
    /// One of this row's periods, or of its other dates.
    Period(usize),
    /// A date within the claim's cell.
    Written(String),
    Other(NodeName),
}

#[derive(Clone)]
pub(in crate::read::table) struct Claim {
    pub from: End,
    pub to: End,
    /// The cell that findings point to.
    pub column: usize,
    pub says: Says,
}

#[derive(Clone)]
pub(in crate::read::table) enum Says {
    /// This property leads from one end to the other.
    Link(&'static str),
    /// The first end has this property, with this duration.
    Duration(&'static str, String),
    Expected(Box<(Expectation, Doubt)>),
}

/// Limits on a gap, each an `xsd:duration`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read::table) struct Expectation {
    pub check: Check,
    pub from: Side,
    /// There is none if the gap runs to today.
    pub to: Option<Side>,
    pub at_least: Option<String>,
    pub at_most: Option<String>,
    /// The year that the gap runs to, if it runs to no row.
    pub year: Option<i64>,
}

impl Expectation {
    pub(in crate::read::table) fn new(check: Check, from: Side, to: Side) -> Self {
        Self { check, from, to: Some(to), at_least: None, at_most: None, year: None }
    }

    /// That the first side comes no later than the second.
    pub(in crate::read::table) fn in_order(check: Check, from: Side, to: Side) -> Self {
        Self { at_least: Some("P0D".into()), ..Self::new(check, from, to) }
    }

    fn gap(&self) -> String {
        let from = if self.from == Side::Beginning { "beginning" } else { "end" };
        let to = self.to.map_or("Today", |side| if side == Side::Beginning { "Beginning" } else { "End" });
        format!("{from}To{to}")
    }

    /// The rule, which is also the property or the class that brings a row under it. It ends in the check's name.
    pub(in crate::read::table) fn iri(&self) -> String {
        let [least, most] = [&self.at_least, &self.at_most].map(|limit| limit.as_deref().unwrap_or_default());
        format!("{CHECKS}{}/{least}/{most}/{}", self.gap(), self.check.name())
    }

    pub(in crate::read::table) fn year_iri(&self) -> Option<String> {
        self.year.map(|year| format!("{CHECKS}{year}/usual-limit"))
    }

    pub(in crate::read::table) fn turtle(&self) -> String {
        let (iri, scope) = (self.iri(), if self.to.is_some() { "forProperty" } else { "forClass" });
        let mut text =
            format!("<{iri}> a owt:Expectation ; owt:{scope} <{iri}> ; owt:gap owt:{}", self.gap());
        for (property, limit) in [("atLeast", &self.at_least), ("atMost", &self.at_most)] {
            if let Some(limit) = limit {
                let _ = write!(text, " ; owt:{property} \"{limit}\"^^xsd:duration");
            }
        }
        if let Some((node, year)) = self.year_iri().zip(self.year) {
            let _ = write!(text, " .\n<{node}> owt:start \"{year:04}\"");
        }
        text + " .\n"
    }
}

impl Claim {
    pub(in crate::read::table) fn expected(
        [from, to]: [End; 2],
        column: usize,
        rule: Expectation,
        doubt: Doubt,
    ) -> Self {
        Self { from, to, column, says: Says::Expected(Box::new((rule, doubt))) }
    }

    /// The row's own periods that it is about.
    pub(in crate::read::table) fn periods(&self) -> impl Iterator<Item = usize> {
        [&self.from, &self.to]
            .into_iter()
            .filter_map(|end| if let End::Period(at) = end { Some(*at) } else { None })
    }
}
