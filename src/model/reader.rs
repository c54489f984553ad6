//! Turns triples into statements.

mod values;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Fields, Object};
use super::remarks::{Remark, Remarks};
use super::scales::Scales;
use super::{Model, Says, Schema, Statement, Support, infinity, same_as, slices};
use crate::allen::Relation;
use crate::allen::layout::Side;
use crate::code::Code;
use crate::collections::Bits;
use crate::datalog::schema::Sense;
use crate::graph::vocabulary::{Class, Field, Namespace, Word};
use crate::graph::{Store, TermId, Triple, TripleId};
use crate::ids::Entity;
use crate::value::{Form, INFINITY, Scale, Value};

/// What reading a few triples needs to know about the whole graph. Without it, leaving a
/// triple out could make the others say more than they do.
#[derive(Clone, Default)]
pub(crate) struct Context {
    /// The zone, in minutes, of values that have none.
    pub timezone: Option<i16>,
    /// The terms that are the end of another.
    ends: Bits,
    instant_like: FxHashSet<TermId>,
}

/// All that was read from a graph.
pub(crate) struct Reading {
    pub model: Arc<Model>,
    pub schema: Schema,
    pub scales: Vec<Scale>,
    pub remarks: Vec<Remark>,
    pub context: Context,
    /// How many triples went into a statement or a remark.
    pub temporal_triples: usize,
}

/// Reads the whole graph.
pub(crate) fn read_all(store: &Store, timezone: Option<i16>) -> Reading {
    let mut remarks = Remarks::default();
    let schema = Schema::read(store, store.ids(), &store.terms.words().collect(), &mut remarks);
    let context = Context { timezone, ..Context::default() };
    let numbers = Numbers::Dense(vec![u32::MAX; store.terms.len()]);
    let mut reader = Reader::new(store, &schema, &context, numbers, remarks);
    reader.model.statements.reserve(store.ids().len());
    let found = reader.read(store.ids());
    let Reader { model, scales, remarks, temporal_triples, .. } = reader;
    Reading {
        model: Arc::new(model),
        schema,
        scales: scales.list,
        remarks: remarks.finish(store),
        context: found,
        temporal_triples,
    }
}

/// Reads some triples as if they were all. The scales go with the model's positions.
pub(crate) fn read_some(store: &Store, triples: &[TripleId], context: &Context) -> (Model, Vec<Scale>) {
    let terms = triples.iter().flat_map(|&id| [store[id].subject, store[id].predicate, store[id].object]);
    let words = terms.filter_map(|term| Some((term, store.terms.word(term)?))).collect();
    let mut remarks = Remarks::default();
    let schema = Schema::read(store, triples.iter().copied(), &words, &mut remarks);
    let mut reader = Reader::new(store, &schema, context, Numbers::Sparse(FxHashMap::default()), remarks);
    reader.read(triples.iter().copied());
    (reader.model, reader.scales.list)
}

/// The entity of each term, or `u32::MAX`.
enum Numbers {
    Dense(Vec<u32>),
    Sparse(FxHashMap<TermId, u32>),
}

impl Numbers {
    fn slot(&mut self, term: TermId) -> &mut u32 {
        match self {
            Self::Dense(numbers) => &mut numbers[term.0 as usize],
            Self::Sparse(numbers) => numbers.entry(term).or_insert(u32::MAX),
        }
    }

    fn has(&self, term: TermId) -> bool {
        match self {
            Self::Dense(numbers) => numbers[term.0 as usize] != u32::MAX,
            Self::Sparse(numbers) => numbers.contains_key(&term),
        }
    }
}

/// One sense of one triple, with subject and object the right way round.
#[derive(Clone, Copy)]
struct Said {
    triple: TripleId,
    subject: TermId,
    object: TermId,
}

struct Reader<'a> {
    store: &'a Store,
    schema: &'a Schema,
    context: &'a Context,
    numbers: Numbers,
    model: Model,
    remarks: Remarks,
    fields: Fields,
    scales: Scales,
    same_as: Vec<same_as::Link>,
    /// The senses that need a node's fields, which may come later in the input.
    deferred: Vec<(Said, Sense)>,
    nodes: values::ReadOnce,
    ends: Bits,
    has_infinity: bool,
    temporal_triples: usize,
}

impl<'a> Reader<'a> {
    fn new(
        store: &'a Store,
        schema: &'a Schema,
        context: &'a Context,
        numbers: Numbers,
        remarks: Remarks,
    ) -> Self {
        Self {
            store,
            schema,
            context,
            numbers,
            remarks,
            model: Model::default(),
            fields: Fields::default(),
            scales: Scales::default(),
            same_as: Vec::new(),
            deferred: Vec::new(),
            nodes: values::ReadOnce::default(),
            ends: Bits::default(),
            has_infinity: false,
            temporal_triples: 0,
        }
    }

    /// Reads the triples, and gives the context that they make.
    fn read(&mut self, triples: impl Iterator<Item = TripleId> + Clone) -> Context {
        for triple in triples.clone() {
            self.read_triple(triple);
        }
        self.fields.sort(self.store);
        for (said, sense) in std::mem::take(&mut self.deferred) {
            self.read_deferred(said, sense);
        }
        for (one, other, support) in slices::equal_intervals(self.store, self.schema, triples) {
            let support = self.model.support(support);
            self.relate(one, Says::Related(Relation::Equals), other, support);
        }
        for (triple, one, other) in same_as::between_entities(&self.same_as, |term| self.numbers.has(term)) {
            self.temporal_triples += 1;
            self.relate(one, Says::Related(Relation::Equals), other, triple.into());
        }
        self.allow_closing_midnights();
        let mut context = Context { timezone: self.context.timezone, ..Context::default() };
        if self.has_infinity {
            context.instant_like = infinity::add_limits(&mut self.model, &self.context.instant_like);
        }
        Context { ends: std::mem::take(&mut self.ends), ..context }
    }

    fn read_triple(&mut self, triple: TripleId) {
        let Triple { subject, predicate, object } = self.store[triple];
        let statements_before = self.model.statements.len();
        let mut is_temporal = false;
        for &(sense, flipped) in self.schema.senses(predicate) {
            let (subject, object) = if flipped { (object, subject) } else { (subject, object) };
            if !(flipped && self.store.terms.is_literal(subject)) {
                is_temporal |= self.read_sense(Said { triple, subject, object }, sense);
            }
        }
        self.temporal_triples += usize::from(is_temporal || self.model.statements.len() > statements_before);
    }

    /// Gives whether the triple is about time though it made no statement yet.
    fn read_sense(&mut self, said: Said, sense: Sense) -> bool {
        let word = match sense {
            Sense::Property(word) => word,
            Sense::Typed(word) => return self.classify(said, word),
            Sense::AnyOf(set) => return self.relate_nodes(said, Says::AnyOf(set)),
            Sense::PositionOn(_) => return self.defer(said, sense),
        };
        match word {
            Word::Type => {
                for &class in self.schema.classes(said.object) {
                    self.classify(said, class);
                }
                return self.expect_known(said.triple, said.object);
            }
            Word::Relation(relation) => return self.relate_nodes(said, Says::Related(relation)),
            Word::HasBeginning | Word::Start => self.read_endpoint(said, Side::Beginning, word),
            Word::End if self.store.is_from_table(said.triple) => {
                // A row counts once, and its start has been counted.
                self.temporal_triples = self.temporal_triples.saturating_sub(1);
                self.read_endpoint(said, Side::End, word);
            }
            Word::HasEnd | Word::End => self.read_endpoint(said, Side::End, word),
            Word::HasTime if self.store.terms.is_literal(said.object) => self.skip_literal(said),
            Word::HasTime => self.state(said.object, Class::Entity, said.triple),
            Word::InXsd(form) => self.read_xsd(said, form),
            Word::XsdDateTime => self.read_interval_start(said),
            Word::HasXsdDuration => self.read_xsd_duration(said),
            Word::InPosition | Word::HasDescription | Word::HasDuration => return self.defer(said, sense),
            Word::Field(field) => {
                self.fields.add(said.subject, field, said.object, said.triple);
                self.expect_known(said.triple, said.object);
            }
            Word::Predicate
                if self.store.is_from_table(said.triple)
                    && self.store.terms.namespace(said.object).is_some_and(Namespace::is_time) =>
            {
                let message = "a row is a fact that holds for a time, so what {t} says in it is not compared; state it in RDF";
                self.remarks.uncompared(said.triple, Some(said.object), message);
                return false;
            }
            Word::Unknown => return self.expect_known(said.triple, self.store[said.triple].predicate),
            Word::Schema(_) | Word::First => {
                self.expect_known(said.triple, said.subject);
                self.expect_known(said.triple, said.object);
                return false;
            }
            Word::SameAs if !self.store.terms.is_literal(said.object) => {
                self.same_as.push((said.triple, said.subject, said.object));
                return false;
            }
            _ => return false,
        }
        true
    }

    fn defer(&mut self, said: Said, sense: Sense) -> bool {
        self.deferred.push((said, sense));
        true
    }

    /// Remarks on a term that its namespace lacks, and gives whether it is one.
    fn expect_known(&mut self, triple: TripleId, term: TermId) -> bool {
        let is_unknown = self.store.terms.word(term) == Some(Word::Unknown);
        if is_unknown {
            self.remarks.add_once(
                Code::UnknownTerm,
                triple,
                Some(term),
                "there is no term {t}, so what it says is not checked",
            );
        }
        is_unknown
    }

    fn entity(&mut self, term: TermId) -> Entity {
        let number = self.numbers.slot(term);
        if *number == u32::MAX {
            *number = self.model.entities.len() as u32;
            self.model.entities.push(term);
        }
        Entity(*number)
    }

    fn state(&mut self, term: TermId, class: Class, triple: TripleId) {
        let subject = self.entity(term);
        self.model.statements.push(Statement {
            subject,
            says: Says::Is(class),
            object: 0,
            support: triple.into(),
        });
    }

    fn classify(&mut self, said: Said, class: Word) -> bool {
        let fixed = match class {
            Word::Having(field, value) => Some((field, value)),
            Word::January => Some((Field::January, said.subject)),
            _ => None,
        };
        if let Some((field, value)) = fixed {
            self.fields.add(said.subject, field, value, said.triple);
            return true;
        }
        let Word::Class(class) = class else { return false };
        self.state(said.subject, class, said.triple);
        if let Class::MinusInfinite | Class::PlusInfinite = class {
            let at = if class == Class::PlusInfinite { INFINITY } else { -INFINITY };
            self.has_infinity = true;
            self.add_value(
                said.subject,
                Says::Dated,
                Value::absolute(at, Form::Infinite),
                said.triple.into(),
            );
        }
        true
    }

    fn relate(&mut self, subject: TermId, says: Says, object: TermId, support: Support) {
        let (subject, object) = (self.entity(subject), self.entity(object).0);
        self.model.statements.push(Statement { subject, says, object, support });
    }

    fn relate_nodes(&mut self, said: Said, says: Says) -> bool {
        if self.store.terms.is_literal(said.object) {
            self.skip_literal(said);
        } else {
            self.relate(said.subject, says, said.object, said.triple.into());
        }
        true
    }

    fn skip_literal(&mut self, said: Said) {
        let message = "{t} leads to a temporal entity, so a literal in that place is not compared";
        self.remarks.uncompared(said.triple, Some(self.store[said.triple].predicate), message);
    }

    fn read_endpoint(&mut self, said: Said, side: Side, word: Word) {
        if self.store.terms.is_literal(said.object) {
            return self.read_literal_endpoint(said, side, word);
        }
        self.relate(said.subject, Says::Has(side), said.object, said.triple.into());
        // Some triples are read against the ends of the whole graph, which are known already.
        if side == Side::End && said.subject != said.object && matches!(self.numbers, Numbers::Dense(_)) {
            self.ends.insert(said.object.0);
        }
    }

    fn allow_closing_midnights(&mut self) {
        let Model { statements, values, entities, .. } = &mut self.model;
        let is_end = |term: TermId| self.ends.contains(term.0) || self.context.ends.contains(term.0);
        for statement in
            statements.iter().filter(|statement| matches!(statement.says, Says::Dated | Says::DateTime))
        {
            let value = &mut values[statement.object as usize];
            if matches!(value.form, Form::Within(_)) && is_end(entities[statement.subject.index()]) {
                *value = value.closing();
            }
        }
    }

    fn object(&self, said: Said) -> Object<'a> {
        Object::of(self.store, said.object)
    }
}
