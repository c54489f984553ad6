//! If one date is wrong: what may have been meant, and how likely that makes what was written.
//!
//! Each weight is the chance of the written data under a slip, over its chance if nothing bound it.

use super::date_line::{DateLine, seconds};
use super::likes::Likes;
use super::typing::{self, LOST_ERA};
use crate::store::Triple;
use crate::time::value::calendar::Date;
use crate::time::value::{CellStyle, Range, SECOND, Value};

/// Of all wrong values, the share that no slip of typing explains.
const OTHERWISE_WRONG: f64 = 0.06;
/// Such a value is as often a near miss as another record's. Misses thin out over about this many e-folds.
const REACH_OF_MISSES: f64 = 16.0;
/// Even a date that would have to move somewhere strange keeps this much of that share.
const LEAST_ROOM: f64 = 0.02;
const EXCHANGED_CELLS: f64 = 0.2;
/// How much likelier a year is for standing in the record's label.
const IN_LABEL: f64 = 20.0;
/// A correction must be at least this dense, as a share of a typical date.
const LEAST_USUAL: f64 = 0.01;
/// The days that programs write for "unknown".
const PLACEHOLDERS: [(i64, u32, u32); 6] =
    [(1, 1, 1), (1753, 1, 1), (1899, 12, 30), (1899, 12, 31), (1900, 1, 1), (1970, 1, 1)];

/// New texts for one date, or for both of a record.
pub(super) struct Meant {
    pub texts: Vec<(Triple, String)>,
    pub weight: f64,
    pub is_ordinary: bool,
    pub is_exchange: bool,
}

/// A date that is supposed wrong, and what is known around it.
pub(super) struct Supposed<'a> {
    pub likes: &'a Likes<'a>,
    pub line: &'a DateLine,
    /// What is left for each of its statements.
    pub ranges: Vec<Range>,
    pub years_in_label: &'a [i64],
    /// In a conflict of facts, the dates of which it must pass one.
    pub must_pass: &'a [i64],
}

pub(super) fn is_placeholder(line: &DateLine) -> bool {
    line.day().is_some_and(|Date { year, month, day }| {
        matches!(year, 0 | 9999 | -9999) || PLACEHOLDERS.contains(&(year, month, day))
    })
}

impl Supposed<'_> {
    /// The earliest and the latest that is left, in seconds.
    fn limits(&self) -> [f64; 2] {
        let range = self.ranges[0];
        [range.earliest.floor(), range.latest.ceiling()].map(|moment| (moment / SECOND) as f64)
    }

    fn is_enclosed(&self) -> bool {
        self.ranges[0].earliest.is_finite() && self.ranges[0].latest.is_finite()
    }

    fn label_factor(&self, value: Value) -> f64 {
        let is_named = self.line.day().is_some() && self.years_in_label.contains(&Date::of(value.start).year);
        if is_named { IN_LABEL } else { 1.0 }
    }

    fn density_as_written(&self) -> f64 {
        self.likes.density(self.line, self.line.date.at as f64) * self.label_factor(self.line.value)
    }

    /// The weight of its being wrong in some way that nobody could undo.
    pub(super) fn otherwise_wrong(&self) -> f64 {
        let Self { likes, line, .. } = *self;
        let ([first, last], written) = (self.limits(), line.date.at as f64);
        let within = |at: f64| at.max(first).min(last);
        let miss = 1.0 / (REACH_OF_MISSES * ((written - within(written)).abs() + likes.grain(line)));
        // Without a range there is no telling how far off it is.
        let is_outside = within(written) != written;
        let stray = likes.position(line.date, written, line);
        let chance = if is_outside { (stray + miss) / 2.0 } else { stray };
        let room = 10.0 * likes.density(line, within(likes.expected(line))) / likes.typical(line);
        OTHERWISE_WRONG * room.clamp(LEAST_ROOM, 1.0) * chance / self.density_as_written()
    }

    /// The texts that fit, and that are one slip of typing away.
    pub(super) fn mistyped(&self, text: &str) -> Vec<Meant> {
        let Self { likes, line, .. } = *self;
        let ([first, last], typical, as_written) =
            (self.limits(), likes.typical(line), self.density_as_written());
        let is_cell = CellStyle::of(likes.context.store.terms.parts(line.date.triple.object).stem).is_some();
        let mut all = Vec::<Meant>::new();
        for (text, chance) in typing::meant_by(text, line.day(), self.era()) {
            // A table writes the year 712 without a zero before it.
            let is_bare_year = is_cell && text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
            let text = if is_bare_year && !text.starts_with("00") {
                text.trim_start_matches('0').into()
            } else {
                text
            };
            let Some(new) = likes.reread(line, &text).filter(|&new| self.allows(new)) else { continue };
            let at = seconds(new) as f64;
            let density = likes.density(line, at) * self.label_factor(new);
            // The narrower the range, the less is it chance that a text fits.
            let share_left = ((last - first).max(likes.grain(line)) * typical.max(density)).min(1.0);
            let weight = chance * density / share_left / as_written;
            if let Some(same) = all.iter_mut().find(|it| is_bare_year && it.texts[0].1 == text) {
                same.weight += weight;
                continue;
            }
            all.push(Meant {
                texts: vec![(line.date.triple, text)],
                weight,
                is_ordinary: density >= LEAST_USUAL * typical
                    && (self.is_enclosed() || likes.surround(line, at)),
                is_exchange: false,
            });
        }
        all
    }

    fn allows(&self, new: Value) -> bool {
        let (old, at) = (self.line.date.at, seconds(new));
        let passes = |&other: &i64| (old.min(at)..=old.max(at)).contains(&other);
        at != old
            && self.likes.fits(self.line, new, &self.ranges)
            && (self.must_pass.is_empty() || self.must_pass.iter().any(passes))
    }

    /// How the partner spells a year before Christ, if in letters.
    fn era(&self) -> Option<&'static str> {
        let text = self.likes.context.store.terms.parts(self.line.partner?.triple.object).text.trim();
        ["BCE", "BC", "B.C."].into_iter().find(|era| text.ends_with(era))
    }
}

/// The slips that touch both dates of a reversed record: their cells exchanged, or both without their sign.
pub(super) fn of_both(pair: [&Supposed<'_>; 2]) -> Vec<Meant> {
    let likes = pair[0].likes;
    let [Some(one), Some(other)] = pair.map(|side| likes.text(side.line)) else { return Vec::new() };
    let exchanged =
        [(other, pair[1]), (one, pair[0])].map(|(text, from)| (text.to_owned(), Some(from.line.value)));
    let signed = [(one, pair[0]), (other, pair[1])].map(|(text, side)| {
        let text = typing::before_christ(text, None);
        let value = likes.reread(side.line, &text).filter(|_| side.line.day().is_some());
        (text, value)
    });
    let weigh = |new: [(String, Option<Value>); 2], chance: f64, is_exchange: bool| {
        let values = [new[0].1?, new[1].1?];
        let length = (seconds(values[0]) as f64 - seconds(values[1]) as f64).abs();
        let of_length = likes.of_length(pair[0].line, length);
        let mut meant = Meant {
            texts: pair.iter().zip(new).map(|(side, (text, _))| (side.line.date.triple, text)).collect(),
            weight: chance * of_length,
            is_ordinary: of_length >= LEAST_USUAL * likes.typical(pair[0].line),
            is_exchange,
        };
        for (side, value) in pair.into_iter().zip(values) {
            let (line, at) = (side.line, seconds(value) as f64);
            if !likes.fits(line, value, &side.ranges) {
                return None;
            }
            let [new, old] = [at, line.date.at as f64].map(|at| likes.position(line.date, at, line));
            meant.weight *= new.sqrt() / old;
            meant.is_ordinary &= likes.surround(line, at);
        }
        Some(meant)
    };
    [weigh(exchanged, EXCHANGED_CELLS, true), weigh(signed, LOST_ERA, false)].into_iter().flatten().collect()
}
