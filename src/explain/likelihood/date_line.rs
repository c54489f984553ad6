//! A triple that gives a date, with the record that it dates.

use crate::model::Statement;
use crate::store::ids::Entity;
use crate::store::{TermId, Triple};
use crate::time::allen::layout::Side;
use crate::time::value::calendar::Date;
use crate::time::value::{Form, SECOND, Value};

/// What dates have in common that are alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Like {
    pub table: Option<usize>,
    pub property: TermId,
    pub side: Option<Side>,
}

/// A date, and where it lies.
#[derive(Clone, Copy)]
pub(crate) struct Placed {
    pub(super) triple: Triple,
    pub(super) like: Like,
    /// In seconds.
    pub at: i64,
}

/// A triple that gives a date.
#[derive(Clone)]
pub(crate) struct DateLine {
    pub date: Placed,
    pub value: Value,
    /// What it says, in the whole model.
    pub statements: Vec<Statement>,
    /// The entities that begin or end at it, or else its own.
    pub records: Vec<Entity>,
    /// The date at the other side of its one record.
    pub(super) partner: Option<Placed>,
    /// Whether no other date is given for the same thing.
    pub(super) is_alone: bool,
}

impl DateLine {
    pub(super) fn day(&self) -> Option<Date> {
        (!matches!(self.value.form, Form::Position(_))).then(|| Date::of(self.value.start))
    }

    pub(crate) fn year(&self) -> Option<i64> {
        self.day().map(|day| day.year)
    }

    /// The length of its record, if it lay at `at`. It is negative if the record is reversed.
    pub(super) fn length_at(&self, at: f64) -> Option<f64> {
        let other = self.partner?.at as f64;
        Some(if self.date.like.side == Some(Side::End) { at - other } else { other - at })
    }

    /// Where it would lie to give its record this length.
    pub(super) fn at_length(&self, length: f64) -> Option<f64> {
        let other = self.partner?.at as f64;
        Some(if self.date.like.side == Some(Side::End) { other + length } else { other - length })
    }

    /// Lengths go by the like of their beginnings.
    pub(super) fn like_of_length(&self) -> Option<Like> {
        self.partner.map(|other| if other.like.side == Some(Side::End) { self.date.like } else { other.like })
    }
}

/// Where the value starts, in UTC if it has a zone.
pub(super) fn seconds(value: Value) -> i64 {
    ((value.start - value.zone.offset()) / SECOND) as i64
}
