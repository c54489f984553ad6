//! Puts each date that may be wrong among its like: those of its column or property, and their lengths.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dependents;
use super::spread::Spread;
use crate::explain::blame::Cost;
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::store::ids::Entity;
use crate::store::vocabulary::Word;
use crate::store::{TermId, Triple, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::calendar::Date;
use crate::time::value::{Form, MEAN_YEAR, SECOND, Unit, Value};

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

/// What dates have in common that are alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Like {
    table: Option<usize>,
    property: TermId,
    side: Option<Side>,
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
    fn at_length(&self, length: f64) -> Option<f64> {
        let other = self.partner?.at as f64;
        Some(if self.date.like.side == Some(Side::End) { other + length } else { other - length })
    }

    /// Lengths go by the like of their beginnings.
    fn like_of_length(&self) -> Option<Like> {
        self.partner.map(|other| if other.like.side == Some(Side::End) { self.date.like } else { other.like })
    }
}

pub(super) fn seconds(value: Value) -> i64 {
    (value.start / SECOND) as i64
}

/// The one thing that was offered, unless there were several.
#[derive(Clone, Copy, Default)]
enum Only<T> {
    #[default]
    None,
    One(T),
    Several,
}

impl<T: Copy> Only<T> {
    fn offer(&mut self, offered: T, is_same: impl Fn(T) -> bool) {
        *self = match *self {
            Self::None => Self::One(offered),
            Self::One(known) if is_same(known) => Self::One(known),
            _ => Self::Several,
        };
    }

    fn get(self) -> Option<T> {
        if let Self::One(only) = self { Some(only) } else { None }
    }
}

/// The dated statements of the whole model, by the sides that they date.
struct Sides<'a> {
    context: &'a Context<'a>,
    model: &'a Model,
    /// For each instant, the side that it is of others.
    roles: FxHashMap<Entity, Only<Side>>,
    /// For each entity and side, the place of a statement.
    dates: Vec<[Only<u32>; 2]>,
}

impl<'a> Sides<'a> {
    fn of(context: &'a Context<'a>) -> Self {
        let model = &*context.interpretation.model;
        let (roles, dates) = (FxHashMap::default(), vec![Default::default(); model.entities.len()]);
        let mut sides = Self { context, model, roles, dates };
        for (statement, at) in model.statements.iter().zip(0..) {
            if sides.date(*statement).is_some() {
                // An instant keeps its date as its beginning.
                let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
                sides.offer(statement.subject, side, at);
            }
        }
        for statement in &model.statements {
            if let (Says::Has(side), Some(instant)) = (statement.says, statement.other()) {
                sides.roles.entry(instant).or_default().offer(side, |known| known == side);
                match sides.dates[instant.index()][0] {
                    Only::One(at) => sides.offer(statement.subject, side, at),
                    Only::Several => sides.dates[statement.subject.index()][side as usize] = Only::Several,
                    Only::None => {}
                }
            }
        }
        sides
    }

    fn offer(&mut self, x: Entity, side: Side, at: u32) {
        let model = self.model;
        let start = |at: u32| model.value_of(model.statements[at as usize]).map(seconds);
        self.dates[x.index()][side as usize].offer(at, |known| start(known) == start(at));
    }

    fn date(&self, statement: Statement) -> Option<Value> {
        self.model.value_of(statement).filter(|value| value.is_date())
    }

    /// The triples that spell out the statement's date.
    fn literals(&self, statement: Statement) -> impl Iterator<Item = TripleId> {
        let (store, schema) = (self.context.store, &self.context.interpretation.schema);
        self.model.triples(statement.support).filter(move |&id| {
            store.terms.is_literal(store[id].object)
                && !self.context.is_schema(id)
                && schema.as_word(store[id], Word::Precision).is_none()
        })
    }

    fn place(&self, statement: Statement) -> Option<Placed> {
        let (store, value, id) =
            (self.context.store, self.date(statement)?, self.literals(statement).next()?);
        let side = match statement.says {
            Says::Bounded(side) => Some(side),
            _ => self.roles.get(&statement.subject).and_then(|role| role.get()),
        };
        let table = store.is_from_table(id).then(|| store.file_of(id));
        Some(Placed {
            triple: store[id],
            like: Like { table, property: store[id].predicate, side },
            at: seconds(value),
        })
    }

    /// The beginning and the end, if each has one triple of its own.
    fn both(&self, x: Entity) -> Option<[Placed; 2]> {
        let [beginning, end] = self.dates[x.index()].map(Only::get);
        let [beginning, end] = [beginning?, end?].map(|at| self.place(self.model.statements[at as usize]));
        Some([beginning?, end?]).filter(|[beginning, end]| beginning.triple != end.triple)
    }

    fn lines(&self, near: &FxHashSet<Triple>) -> FxHashMap<Triple, DateLine> {
        let (store, mut lines) = (self.context.store, FxHashMap::<_, DateLine>::default());
        let mut owners = FxHashMap::<Entity, Vec<Entity>>::default();
        for &statement in &self.model.statements {
            for triple in self.literals(statement).map(|id| store[id]).filter(|triple| near.contains(triple))
            {
                let Some((date, value)) = self.place(statement).zip(self.date(statement)) else { continue };
                let (date, statements, records) = (Placed { triple, ..date }, Vec::new(), Vec::new());
                let line = DateLine { date, value, statements, records, partner: None, is_alone: true };
                lines.entry(triple).or_insert(line).statements.push(statement);
                owners.entry(statement.subject).or_default();
            }
        }
        for statement in
            self.model.statements.iter().filter(|statement| matches!(statement.says, Says::Has(_)))
        {
            if let Some(owners) = owners.get_mut(&Entity(statement.object)) {
                owners.push(statement.subject);
            }
        }
        for line in lines.values_mut() {
            let x = line.statements[0].subject;
            line.records = if owners[&x].is_empty() { vec![x] } else { owners[&x].clone() };
            line.records.sort_unstable();
            line.records.dedup();
            let own_side =
                if let Says::Bounded(side) = line.statements[0].says { side } else { Side::Beginning };
            line.is_alone = self.dates[x.index()][own_side as usize].get().is_some();
            if let ([record], Some(side)) = (&line.records[..], line.date.like.side) {
                line.partner = self.both(*record).map(|both| both[1 - side as usize]);
            }
        }
        lines
    }
}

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
}

impl<'a> Likes<'a> {
    /// `near` are the triples that may be wrong.
    pub(crate) fn new(context: &'a Context<'a>, near: &FxHashSet<Triple>) -> Self {
        let (dates, lengths, dependents) = Default::default();
        let mut likes = Self { context, lines: FxHashMap::default(), dates, lengths, dependents };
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
        likes.dependents = dependents::count(context, near);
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

    /// How many records rest on the date.
    pub(crate) fn dependents(&self, line: &DateLine) -> usize {
        let [record] = line.records[..] else { return 0 };
        self.dependents.get(&self.context.interpretation.model.term(record)).copied().unwrap_or(0)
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
