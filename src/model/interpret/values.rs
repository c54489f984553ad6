//! The part of reading that takes positions, descriptions and durations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Interpreter, Said};
use crate::datalog::schema::Sense;
use crate::model::descriptions::{self, Described};
use crate::model::durations::{self, Lengths};
use crate::model::field_values::{is_gregorian, unit_of};
use crate::model::fields::{FieldReader, Remarked};
use crate::model::{Help, Model, Says, Statement, Support, literals};
use crate::store::vocabulary::{Class, Field, Word};
use crate::store::{TermId, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::{
    Clock, Dialect, Duration, Form, Measures, Number, SECOND, Unit, Value, parse_value,
};

/// What a node's fields say, and the triples that say it.
type Read<T> = Option<(T, Vec<TripleId>)>;

/// The nodes read so far. Many entities may share one, which is then read and remarked on once.
#[derive(Default)]
pub(super) struct ReadOnce {
    positions: FxHashMap<TermId, Read<Described>>,
    durations: FxHashMap<TermId, Lengths>,
}

const UNKNOWN_SCALE: &str = "positions on the scale {t} are not compared, as its origin and unit are unknown";

impl Interpreter<'_> {
    fn add_lengths(&mut self, said: Said, lengths: Lengths) {
        if lengths.is_empty() {
            self.state(said, Class::Entity);
        }
        for (duration, fields) in lengths {
            let (subject, support) = (self.entity(said.subject), self.support(said, &fields));
            self.model.add_duration(subject, duration, support);
        }
    }

    fn support(&mut self, said: Said, fields: &[TripleId]) -> Support {
        let triples: Vec<_> = self.model.triples(said.support).chain(fields.iter().copied()).collect();
        self.model.support(triples)
    }

    pub(super) fn read_xsd_duration(&mut self, said: Said) {
        let duration = literals::duration(said.triple, self.object(said), &mut self.remarks);
        self.add_lengths(said, without_fields(duration));
    }

    /// The limit is a duration in any of its forms.
    pub(super) fn read_limit_on_length(&mut self, said: Said, measures: Measures) {
        if !self.store.terms.is_literal(said.object) {
            self.deferred.push((said, Sense::Property(Word::LimitOnLength(measures))));
            return;
        }
        let duration = literals::any_duration(said.triple, self.object(said), &mut self.remarks);
        self.add_lengths(said, without_fields(duration.map(|duration| duration.measuring(measures))));
    }

    pub(super) fn read_deferred(&mut self, said: Said, sense: Sense) {
        let read = match sense {
            Sense::Property(Word::HasDuration) => {
                let read = self.lengths_of(said);
                return self.add_lengths(said, read);
            }
            Sense::Property(Word::LimitOnLength(measures)) => {
                let read = self.lengths_of(said).into_iter();
                return self
                    .add_lengths(said, read.map(|(it, fields)| (it.measuring(measures), fields)).collect());
            }
            Sense::PositionOn(scale) => literals::number(said.triple, self.object(said), &mut self.remarks)
                .and_then(|number| self.position_on(said.triple, scale, number, Vec::new())),
            Sense::Property(word) => self.position_of(said, word),
            _ => None,
        };
        let is_interval = sense == Sense::Property(Word::HasDescription);
        self.state(said, if is_interval { Class::ProperInterval } else { Class::Instant });
        let Some((Described { value, finer }, fields)) = read else { return };
        let said = Said { support: self.support(said, &fields), ..said };
        if !is_interval {
            return self.add_value(said, Says::Dated, value);
        }
        if let Some(unit) = finer {
            let subject = self.entity(said.subject);
            self.model.add_duration(subject, Duration::of(unit), said.support);
        }
        let turn = |start, unit| Value { start, form: Form::Turn(unit), ..value };
        let (beginning, end) = match value.form {
            Form::Within(unit) if finer.is_none() => {
                (turn(value.start, unit), Some(turn(unit.end(value.start), unit)))
            }
            Form::Within(_) => (value, Some(value.closing())),
            _ => (value, None),
        };
        self.add_value(said, Says::Bounded(Side::Beginning), beginning);
        if let Some(end) = end {
            self.add_value(said, Says::Bounded(Side::End), end);
        }
    }

    /// Unix time counts whole seconds. Beside a finer value in that second, it is that value cut short.
    pub(super) fn drop_truncated_unix_times(&mut self) {
        let Model { statements, values, .. } = &mut self.model;
        let is_whole_unix = |value: &Value| {
            matches!(value.form, Form::Position(scale) if scale.is_unix()) && value.start % SECOND == 0
        };
        if !values.iter().any(is_whole_unix) {
            return;
        }
        let value_of = |statement: &Statement| statement.value().map(|id| values[id.0 as usize]);
        let second_of_finer = |statement: &Statement| {
            let range = value_of(statement).filter(|value| value.clock() == Clock::Utc)?.range();
            let moment = range.earliest.floor();
            (range.is_pinned() && moment % SECOND != 0)
                .then_some((statement.subject, moment.div_euclid(SECOND)))
        };
        let is_dated = |statement: &&Statement| matches!(statement.says, Says::Dated | Says::DateTime);
        let finer: FxHashSet<_> = statements.iter().filter(is_dated).filter_map(second_of_finer).collect();
        statements.retain(|statement| {
            !value_of(statement).is_some_and(|unix| {
                is_whole_unix(&unix) && finer.contains(&(statement.subject, unix.start / SECOND))
            })
        });
    }

    fn lengths_of(&mut self, said: Said) -> Lengths {
        let object = self.object(said);
        if object.parts.is_literal() {
            let duration = literals::any_duration(said.triple, object, &mut self.remarks);
            if duration.is_some() {
                self.expect_node(said, Word::HasDuration);
            }
            return without_fields(duration);
        }
        // A unit is a duration too.
        if let Some(unit) = unit_of(object) {
            return without_fields(Some(Duration::of(unit)));
        }
        let known = self.nodes.durations.entry(said.object).or_insert_with(|| {
            let mut node = self.fields.of(self.store, said.triple, said.object, &mut self.remarks);
            durations::read(&mut node).unwrap_or_default()
        });
        known.clone()
    }

    fn position_of(&mut self, said: Said, word: Word) -> Read<Described> {
        if self.store.terms.is_literal(said.object) {
            let window = self.any_window(said)?;
            self.expect_node(said, word);
            if let (Some(value), true) = (window.first, window.first == window.last) {
                return Some((Described { value, finer: None }, Vec::new()));
            }
            if word == Word::HasDescription {
                Side::BOTH
                    .into_iter()
                    .for_each(|side| self.add_window(said, Says::Bounded(side), Some(window)));
            } else {
                self.add_window(said, Says::Dated, Some(window));
            }
            return None;
        }
        // A chain has read what the node says in terms of its own.
        if self.chained.contains(said.triple.0)
            && self.fields.of(self.store, said.triple, said.object, &mut self.remarks).is_empty()
        {
            return None;
        }
        if let Some(known) = self.nodes.positions.get(&said.object) {
            return known.clone();
        }
        let read = self.read_position(said).ok().flatten();
        self.nodes.positions.insert(said.object, read.clone());
        read
    }

    fn read_position(&mut self, said: Said) -> Result<Read<Described>, Remarked> {
        let mut node = self.fields.of(self.store, said.triple, said.object, &mut self.remarks);
        if let Some(dated) = date_as_position(&node) {
            return Ok(Some(dated));
        }
        let Some(number) = node.number(Field::NumericPosition)? else {
            if node.has(Field::NominalPosition) && !node.has(Field::Calendar(Unit::Year)) {
                return Err(node.uncompared(None, "a nominal position is a name, and is not compared"));
            }
            if node.is_empty() {
                return Err(node.uncompared(
                    None,
                    "a position or description that the input does not spell out is not compared",
                ));
            }
            if !node.has_any(descriptions::is_date_field) {
                let message =
                    "a position that has no number in time:numericPosition, and no date, is not compared";
                return Err(node.uncompared(None, message));
            }
            return Ok(Some((descriptions::date_time(&mut node)?, node.used)));
        };
        let (numbers, systems) = (node.all(Field::NumericPosition), node.all(Field::ReferenceSystem));
        let systems: Vec<_> = systems.map(|(triple, system)| (triple, system.term)).collect();
        if systems.is_empty() {
            return Err(node.uncompared(None, "a numeric position without a time:hasTRS is not compared"));
        }
        node.pass_over(Field::ReferenceSystem);
        node.report_unread();
        let mut fields = node.used;
        for (triple, object) in numbers.collect::<Vec<_>>() {
            literals::expect_typed_number(triple, object, &mut self.remarks);
        }
        for &(triple, scale) in &systems {
            self.scales.learn(self.store, &self.fields, triple, scale, &mut self.remarks);
        }
        let &(system, scale) =
            systems.iter().find(|system| self.scales.is_known(system.1)).unwrap_or(&systems[0]);
        fields.push(system);
        Ok(self.position_on(system, scale, number, fields))
    }

    /// `link` is the triple that refers to the scale.
    fn position_on(
        &mut self,
        link: TripleId,
        scale: TermId,
        number: Number,
        mut fields: Vec<TripleId>,
    ) -> Read<Described> {
        self.scales.learn(self.store, &self.fields, link, scale, &mut self.remarks);
        let Some(result) = self.scales.value(scale, number) else {
            self.remarks.uncompared(link, Some(scale), UNKNOWN_SCALE).help = Some(Help::DeclareScale);
            return None;
        };
        let (value, declaration) = self.remarks.readable(fields.first().copied().unwrap_or(link), result)?;
        fields.extend(declaration);
        Some((Described { value, finer: None }, fields))
    }
}

/// A position on the Gregorian calendar that is written as a date, as ISO 19108 has it.
fn date_as_position(node: &FieldReader<'_, '_>) -> Read<Described> {
    let (system, _) = node.all(Field::ReferenceSystem).find(|&(_, system)| is_gregorian(system))?;
    let (position, date) = node.all(Field::NumericPosition).find(|(_, date)| date.number().is_err())?;
    let value = parse_value(date.text().ok()?, Dialect::Xsd).ok()?;
    Some((Described { value, finer: None }, vec![position, system]))
}

fn without_fields(duration: Option<Duration>) -> Lengths {
    duration.into_iter().map(|duration| (duration, Vec::new())).collect()
}
