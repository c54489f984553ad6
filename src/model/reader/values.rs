//! The part of reading that gives entities their values and durations.

use rustc_hash::FxHashMap;

use super::{Reader, Said};
use crate::allen::layout::Side;
use crate::code::Code;
use crate::datalog::schema::Sense;
use crate::graph::vocabulary::{Class, Field, Word, XsdForm};
use crate::graph::{TermId, TripleId};
use crate::model::descriptions::{self, Described};
use crate::model::fields::{Object, Remarked};
use crate::model::{Says, Support, literals};
use crate::value::{Decimal, Duration, Form, Value, Zone};

/// What a node's fields say, and the triples that say it.
type Read<T> = Option<(T, Vec<TripleId>)>;

/// The nodes read so far. Many entities may share one, which is then read and remarked on once.
#[derive(Default)]
pub(super) struct ReadOnce {
    positions: FxHashMap<TermId, Read<Described>>,
    durations: FxHashMap<TermId, Read<Duration>>,
}

const UNKNOWN_SCALE: &str = "positions on the scale {t} are not compared, as its origin and unit are unknown";
const LITERAL_FOR_NODE: &str =
    "{p} leads to a node, but {s} has the literal {o} there; it is read all the same";

impl Reader<'_> {
    pub(super) fn add_value(&mut self, subject: TermId, says: Says, mut value: Value, support: Support) {
        if let (Zone::Absent, Some(minutes)) = (value.zone, self.context.timezone) {
            value.zone = Zone::Offset(minutes);
        }
        let subject = self.entity(subject);
        self.model.add_value(subject, says, value, support);
    }

    fn add_duration(&mut self, said: Said, read: Read<Duration>) {
        let Some((duration, fields)) = read else {
            return self.state(said.subject, Class::Entity, said.triple);
        };
        let (subject, support) = (self.entity(said.subject), self.support(said, &fields));
        self.model.add_duration(subject, duration, support);
    }

    fn support(&mut self, said: Said, fields: &[TripleId]) -> Support {
        self.model.support([said.triple].into_iter().chain(fields.iter().copied()))
    }

    pub(super) fn read_xsd(&mut self, said: Said, form: XsdForm) {
        let object = self.object(said);
        let (says, value) = match form {
            XsdForm::DateTime => {
                (Says::DateTime, literals::date_time(said.triple, object, &mut self.remarks))
            }
            _ => (Says::Dated, literals::date(said.triple, object, form, &mut self.remarks)),
        };
        match value {
            Some(value) => self.add_value(said.subject, says, value, said.triple.into()),
            None => self.state(said.subject, Class::Instant, said.triple),
        }
    }

    pub(super) fn read_literal_endpoint(&mut self, said: Said, side: Side, word: Word) {
        let Some(value) = literals::any_date(said.triple, self.object(said), &mut self.remarks) else {
            return self.state(said.subject, Class::Entity, said.triple);
        };
        // A literal is the usual thing for `owt:start`, `owt:end` and mapped properties.
        if matches!(word, Word::HasBeginning | Word::HasEnd) {
            self.expect_node(said, word);
        }
        let value = if side == Side::End { value.closing() } else { value };
        self.add_value(said.subject, Says::Bounded(side), value, said.triple.into());
    }

    fn expect_node(&mut self, said: Said, word: Word) {
        if self.store.terms.word(self.store[said.triple].predicate) == Some(word) {
            self.remarks.add(Code::LooseValue, [said.triple], LITERAL_FOR_NODE);
        }
    }

    pub(super) fn read_interval_start(&mut self, said: Said) {
        self.state(said.subject, Class::ProperInterval, said.triple);
        if let Some(value) =
            literals::date(said.triple, self.object(said), XsdForm::DateTime, &mut self.remarks)
        {
            self.add_value(said.subject, Says::Bounded(Side::Beginning), value, said.triple.into());
        }
    }

    pub(super) fn read_xsd_duration(&mut self, said: Said) {
        let duration = literals::duration(said.triple, self.object(said), &mut self.remarks);
        self.add_duration(said, duration.map(|duration| (duration, Vec::new())));
    }

    pub(super) fn read_deferred(&mut self, said: Said, sense: Sense) {
        let read = match sense {
            Sense::Property(Word::HasDuration) => {
                let read = self.duration_of(said);
                return self.add_duration(said, read);
            }
            Sense::PositionOn(scale) => literals::number(said.triple, self.object(said), &mut self.remarks)
                .and_then(|number| self.position_on(said.triple, scale, number, Vec::new())),
            Sense::Property(word) => self.position_of(said, word),
            _ => None,
        };
        let is_interval = sense == Sense::Property(Word::HasDescription);
        self.state(
            said.subject,
            if is_interval { Class::ProperInterval } else { Class::Instant },
            said.triple,
        );
        let Some((Described { value, finer }, fields)) = read else { return };
        let support = self.support(said, &fields);
        if !is_interval {
            return self.add_value(said.subject, Says::Dated, value, support);
        }
        if let Some(unit) = finer {
            let subject = self.entity(said.subject);
            self.model.add_duration(subject, Duration::of(unit), support);
        }
        let turn = |start, unit| Value { start, form: Form::Turn(unit), ..value };
        let (beginning, end) = match value.form {
            Form::Within(unit) if finer.is_none() => {
                (turn(value.start, unit), Some(turn(unit.end(value.start), unit)))
            }
            Form::Within(_) => (value, Some(value.closing())),
            _ => (value, None),
        };
        self.add_value(said.subject, Says::Bounded(Side::Beginning), beginning, support);
        if let Some(end) = end {
            self.add_value(said.subject, Says::Bounded(Side::End), end, support);
        }
    }

    fn duration_of(&mut self, said: Said) -> Read<Duration> {
        if let Ok(text) = self.object(said).text() {
            let duration = self.remarks.readable(said.triple, Duration::parse(text))?;
            self.expect_node(said, Word::HasDuration);
            return Some((duration, Vec::new()));
        }
        let known = self.nodes.durations.entry(said.object).or_insert_with(|| {
            let mut node = self.fields.of(self.store, said.triple, said.object, &mut self.remarks);
            Some((descriptions::duration(&mut node).ok()?, node.used))
        });
        known.clone()
    }

    fn position_of(&mut self, said: Said, word: Word) -> Read<Described> {
        if self.store.terms.is_literal(said.object) {
            let value = literals::any_date(said.triple, self.object(said), &mut self.remarks)?;
            self.expect_node(said, word);
            return Some((Described { value, finer: None }, Vec::new()));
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
        let Some(number) = node.read(Field::NumericPosition, Object::number)? else {
            if node.has(Field::NominalPosition) {
                return Err(node.uncompared(None, "a nominal position is a name, and is not compared"));
            }
            if node.is_empty() {
                return Err(node.uncompared(
                    None,
                    "a position or description that the input does not spell out is not compared",
                ));
            }
            return Ok(Some((descriptions::date_time(&mut node)?, node.used)));
        };
        let (numbers, systems) = (node.all(Field::NumericPosition), node.all(Field::ReferenceSystem));
        let systems: Vec<_> = systems.map(|(triple, system)| (triple, system.term)).collect();
        if systems.is_empty() {
            return Err(node.uncompared(None, "a numeric position without a time:hasTRS is not compared"));
        }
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
        number: Decimal,
        mut fields: Vec<TripleId>,
    ) -> Read<Described> {
        self.scales.learn(self.store, &self.fields, link, scale, &mut self.remarks);
        let Some(result) = self.scales.value(scale, number) else {
            self.remarks.uncompared(link, Some(scale), UNKNOWN_SCALE);
            return None;
        };
        let (value, declaration) = self.remarks.readable(fields.first().copied().unwrap_or(link), result)?;
        fields.extend(declaration);
        Some((Described { value, finer: None }, fields))
    }
}
