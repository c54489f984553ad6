//! Puts each date that may be wrong among its like: those of its column or property, and their lengths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::crowds::Crowds;
use super::date_line::{DateLine, Like, Placed};
use super::dependents;
use super::sides::Sides;
use super::spread::Spread;
use crate::explain::blame::Cost;
use crate::reason::Context;
use crate::store::ids::Entity;
use crate::store::{TermId, Triple};
use crate::time::value::{Form, MEAN_YEAR, SECOND, Unit};

pub(super) const YEAR: f64 = (MEAN_YEAR / SECOND) as f64;
/// With fewer dates or lengths than this, a property is judged among all those of the graph.
const FEWEST_OF_A_KIND: usize = 8;
/// With fewer dates than this, nothing is odd or ordinary.
const FEWEST_TO_JUDGE: usize = 6;
const WIDTH_OF_FEW: f64 = 30.0 * YEAR;
/// A date gains at most this for being odd, so that it still costs something.
const MOST_ODDNESS: f64 = 55.0;
/// A date may be this much rarer than the typical one for nothing.
const FREE_ODDNESS: f64 = 10.0;
/// What is assumed of lengths counts as this many of them.
const ASSUMED_LENGTHS: f64 = 2.0;
/// A number on a scale is taken to be written to this share of the width of its like.
const GRAIN_OF_NUMBERS: f64 = 0.002;

/// Numbers by their like. Those of no like are all of them.
#[derive(Default)]
struct Spreads(FxHashMap<Option<Like>, Spread>);

impl Spreads {
    /// A number that may be a slip counts once, however often it was copied.
    fn of(
        numbers: impl Iterator<Item = (Placed, i64)> + Clone,
        wanted: &FxHashSet<Like>,
        near: &FxHashSet<Triple>,
        width_of_few: f64,
    ) -> Self {
        let gather = |key: &dyn Fn(Like) -> Option<Like>| {
            let (mut lists, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
            for (Placed { triple, like, .. }, number) in numbers.clone() {
                if !near.contains(&triple) || seen.insert((key(like), number)) {
                    lists.entry(key(like)).or_default().push(number);
                }
            }
            lists
        };
        let mut lists = gather(&Some);
        lists.retain(|like, list| {
            list.len() >= FEWEST_OF_A_KIND && like.is_some_and(|it| wanted.contains(&it))
        });
        if lists.len() < wanted.len() {
            lists.extend(gather(&|_| None));
        }
        lists.entry(None).or_default();
        let spread = |list: Vec<i64>| {
            let least_width = if list.len() < FEWEST_TO_JUDGE { width_of_few } else { 0.0 };
            Spread::new(list, least_width)
        };
        Self(lists.into_iter().map(|(like, list)| (like, spread(list))).collect())
    }

    fn like(&self, like: Like) -> &Spread {
        self.0.get(&Some(like)).unwrap_or_else(|| &self.0[&None])
    }
}

pub(crate) struct Likes<'a> {
    pub context: &'a Context<'a>,
    lines: FxHashMap<Triple, DateLine>,
    dates: Spreads,
    lengths: Spreads,
    dependents: FxHashMap<TermId, usize>,
    crowds: Crowds,
}

impl<'a> Likes<'a> {
    /// `near` are the triples that may be wrong.
    pub(crate) fn new(context: &'a Context<'a>, near: &FxHashSet<Triple>) -> Self {
        let (dates, lengths, dependents, crowds) = Default::default();
        let mut likes = Self { context, lines: FxHashMap::default(), dates, lengths, dependents, crowds };
        if !near.iter().any(|triple| context.store.terms.is_literal(triple.object)) {
            return likes;
        }
        let sides = Sides::of(context);
        likes.lines = sides.lines(near);
        let lines = || likes.lines.values();
        let wanted =
            lines().flat_map(|line| [Some(line.date), line.partner]).flatten().map(|it| it.like).collect();
        let dates = sides.model.statements.iter().filter_map(|&statement| sides.place(statement));
        likes.dates = Spreads::of(dates.map(|date| (date, date.at)), &wanted, near, WIDTH_OF_FEW);
        let records = sides.model.all_entities().filter_map(|x| sides.both(x));
        let lengths = records.map(|[beginning, end]| (beginning, end.at.saturating_sub(beginning.at)));
        let wanted = lines().filter_map(DateLine::like_of_length).collect();
        likes.lengths = Spreads::of(lengths.filter(|&(_, length)| length >= 0), &wanted, near, 0.0);
        let resting = dependents::by_relations(sides.model);
        let records = lines().flat_map(|line| line.records.iter().copied()).collect();
        likes.crowds = Crowds::of(&sides, &resting, &records);
        likes.dependents = dependents::count(context, &resting, near);
        likes
    }

    /// Counts these too as resting on each record.
    pub(crate) fn with_dependents(mut self, more: FxHashMap<TermId, usize>) -> Self {
        self.dependents.extend(more);
        self
    }

    pub(crate) fn line(&self, triple: Triple) -> Option<&DateLine> {
        self.lines.get(&triple)
    }

    /// How many records rest on the date. It may be the boundary between two periods.
    pub(crate) fn dependents(&self, line: &DateLine) -> usize {
        let ([_] | [_, _]) = line.records[..] else { return 0 };
        let model = &self.context.interpretation.model;
        line.records.iter().filter_map(|&record| self.dependents.get(&model.term(record))).sum()
    }

    /// The line's record, if it is one of a thin few that lie past this bound of their period.
    pub(crate) fn stray(&self, line: &DateLine, bound: &DateLine) -> Option<Entity> {
        let grain = self.grain(line).max(self.grain(bound));
        let strays = |&record: &Entity| self.crowds.strays(record, line.date.at, bound.date.at, grain);
        line.records.iter().copied().find(strays)
    }

    /// How much likelier the date is to be wrong for lying far from its like, with no ordinary length to excuse it.
    pub(crate) fn oddness(&self, line: &DateLine) -> Cost {
        if !self.has_peers(line) {
            return 0;
        }
        let at = line.date.at as f64;
        let usual =
            self.position(line.date, at, line) / self.dates.like(line.date.like).typical(self.grain(line));
        let excuse = self.length(line, at).map_or(0.0, |density| density / self.typical(line));
        (-10.0 * usual.max(excuse / 10.0).ln() - FREE_ODDNESS).clamp(0.0, MOST_ODDNESS) as Cost
    }

    pub(super) fn has_peers(&self, line: &DateLine) -> bool {
        self.dates.like(line.date.like).len() >= FEWEST_TO_JUDGE
    }

    /// Whether others of its like lie on both sides of `at`, or near it.
    pub(super) fn surround(&self, line: &DateLine, at: f64) -> bool {
        self.has_peers(line) && self.dates.like(line.date.like).surrounds(at, line.date.at, self.grain(line))
    }

    /// How finely the date is written, in seconds. A moment at a midnight stands for its day.
    pub(super) fn grain(&self, line: &DateLine) -> f64 {
        let start = line.value.start;
        let unit = match line.value.form {
            Form::Position(_) => return 1.0 + GRAIN_OF_NUMBERS * self.dates.like(line.date.like).width(0.0),
            Form::Within(unit) | Form::Closing(unit) | Form::Turn(unit) => unit,
            _ => [Unit::Day, Unit::Hour, Unit::Minute]
                .into_iter()
                .find(|unit| unit.start(start) == start)
                .unwrap_or(Unit::Second),
        };
        let (months, fixed) = unit.length();
        months as f64 * YEAR / 12.0 + (fixed / SECOND) as f64
    }

    /// The density at `at` of the like of `date`, which is the line's own or its partner.
    pub(super) fn position(&self, date: Placed, at: f64, line: &DateLine) -> f64 {
        self.dates.like(date.like).density(at, Some(date.at), self.grain(line))
    }

    /// The density of the length that the line's record would have if it lay at `at`, unless it were reversed.
    pub(super) fn length(&self, line: &DateLine, at: f64) -> Option<f64> {
        line.length_at(at).filter(|&length| length >= 0.0).map(|length| self.of_length(line, length))
    }

    pub(super) fn of_length(&self, line: &DateLine, length: f64) -> f64 {
        let (grain, width) = (self.grain(line), self.dates.like(line.date.like).width(self.grain(line)));
        let assumed = 1.0 / (width * (1.0 + length / width).powi(2));
        let Some(lengths) = line.like_of_length().map(|like| self.lengths.like(like)) else { return assumed };
        let own = line.length_at(line.date.at as f64).filter(|&own| own >= 0.0).map(|own| own as i64);
        let count = lengths.len().saturating_sub(usize::from(own.is_some())) as f64;
        (count * lengths.density(length, own, grain) + ASSUMED_LENGTHS * assumed) / (count + ASSUMED_LENGTHS)
    }

    /// The density of the date at `at`, given its partner if it has one.
    pub(super) fn density(&self, line: &DateLine, at: f64) -> f64 {
        let position = self.position(line.date, at, line);
        match (line.partner, line.length_at(at)) {
            // A coarse date may begin before its partner, and not be reversed.
            (Some(partner), Some(length)) if length > -self.grain(line) => {
                let partners = self.position(partner, partner.at as f64, line);
                self.of_length(line, length.max(0.0)) * (position / partners).sqrt()
            }
            _ => position,
        }
    }

    /// Where the date would most likely lie if nothing were known but its like and its partner.
    pub(super) fn expected(&self, line: &DateLine) -> f64 {
        let by_length =
            line.like_of_length().and_then(|like| line.at_length(self.lengths.like(like).median()));
        by_length.unwrap_or_else(|| self.dates.like(line.date.like).median())
    }

    /// The density of an ordinary date in the line's place.
    pub(super) fn typical(&self, line: &DateLine) -> f64 {
        match line.like_of_length() {
            Some(like) => self.of_length(line, self.lengths.like(like).median()),
            None => self.dates.like(line.date.like).typical(self.grain(line)),
        }
    }
}
