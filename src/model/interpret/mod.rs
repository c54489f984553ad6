//! Turns triples into statements.

mod alternatives;
mod apart;
mod chains;
mod dates;
mod rules;
mod shards;
mod values;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Fields, Object};
use super::remarks::{Remark, Remarks};
use super::rules::{Expected, Rules};
use super::scales::Scales;
use super::{Model, Says, Schema, Statement, Support, infinity, same_as, slices};
use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::term::RDFS;
use crate::datalog::schema::Sense;
use crate::read::Syntax;
use crate::store::ids::Entity;
use crate::store::vocabulary::{Class, Field, Flag, Namespace, Word};
use crate::store::{Kind, Parts, Periods, Store, TermId, Triple, TripleId};
use crate::time::allen::Relation;
use crate::time::allen::layout::Side;
use crate::time::value::{Form, INFINITY, Scale, Value};

/// What reading a few triples needs to know about the whole graph. Without it, leaving a
/// triple out could make the others say more than they do.
#[derive(Clone, Default)]
pub(crate) struct Background {
    /// The zone, in minutes, of values that have none.
    pub timezone: Option<i16>,
    /// Whether approximate and uncertain values count as certain ones.
    takes_doubt: bool,
    hulls: alternatives::Hulls,
    /// The terms that are the end of another.
    ends: Bits,
    instant_like: FxHashSet<TermId>,
    pub rules: Arc<Rules>,
    apart: Arc<apart::Apart>,
    /// The nodes that put the dates behind them in doubt.
    doubted: FxHashSet<TermId>,
}

impl Background {
    /// Whether the side has several dates, of which one is right.
    pub(crate) fn has_rivals(&self, term: TermId, side: Side) -> bool {
        self.hulls.contains_key(&(term, side))
    }
}

/// All that was read from a graph.
pub(crate) struct Interpretation {
    pub model: Arc<Model>,
    pub schema: Schema,
    pub scales: Vec<Scale>,
    pub remarks: Vec<Remark>,
    pub background: Background,
    /// What the expectations are about.
    pub expected: Expected,
    /// How many triples went into a statement or a remark.
    pub temporal_triples: usize,
    /// The triples that lie on a whole chain.
    pub chained: Bits,
    /// If some values are doubtful: the same entities, with those values taken as certain.
    pub with_doubt: Option<Box<Interpretation>>,
}

/// Reads the whole graph. The store gets a node for each period that has none.
pub(crate) fn interpret_all(store: &mut Store, timezone: Option<i16>) -> Result<Interpretation, Error> {
    let schema = |store: &Store, remarks: &mut _| {
        Schema::read(store, store.ids(), &store.terms.words().collect(), remarks)
    };
    let mut remarks = Remarks::default();
    let certain = schema(store, &mut remarks);
    let apart = Arc::new(apart::Apart::of(store, &certain));
    let unnamed = dates::unnamed_periods(store, &certain, &apart);
    store.periods = Periods::mint(&mut store.terms, unnamed)?;
    let rules = Arc::new(Rules::read(store, &mut remarks));
    let background = Background { timezone, rules, apart, ..Background::default() };
    let (mut interpretation, has_doubt) = read_whole(store, certain, &background, remarks);
    if has_doubt {
        let (schema, background) =
            (schema(store, &mut Remarks::default()), Background { takes_doubt: true, ..background });
        interpretation.with_doubt =
            Some(Box::new(read_whole(store, schema, &background, Remarks::default()).0));
    }
    Ok(interpretation)
}

/// Gives too whether a doubtful value was left out.
fn read_whole(
    store: &Store,
    schema: Schema,
    background: &Background,
    remarks: Remarks,
) -> (Interpretation, bool) {
    let numbers = Numbers::Dense(vec![u32::MAX; store.terms.len()]);
    let mut interpreter = Interpreter::new(store, &schema, background, numbers, remarks);
    interpreter.model.statements.reserve(store.ids().len());
    interpreter.read_in_shards();
    let background = interpreter.finish(store.ids());
    let Interpreter {
        model,
        scales,
        remarks,
        temporal_triples,
        table_periods,
        chained,
        has_doubt,
        expected,
        ..
    } = interpreter;
    let (model, scales, remarks) = (Arc::new(model), scales.list, remarks.finish(store));
    let rows =
        store.files.iter().filter(|file| file.parsed.syntax == Syntax::Table).map(|file| file.parsed.triples);
    let temporal_triples = temporal_triples + table_periods.min(rows.sum::<u64>() as usize);
    (
        Interpretation {
            model,
            schema,
            scales,
            remarks,
            background,
            expected,
            temporal_triples,
            chained,
            with_doubt: None,
        },
        has_doubt,
    )
}

/// Reads some triples as if they were all. The scales go with the model's positions.
pub(crate) fn interpret_some(
    store: &Store,
    triples: &[TripleId],
    background: &Background,
) -> (Model, Vec<Scale>) {
    let terms = triples.iter().flat_map(|&id| [store[id].subject, store[id].predicate, store[id].object]);
    let words = terms.filter_map(|term| Some((term, store.terms.word(term)?))).collect();
    let mut remarks = Remarks::default();
    let schema = Schema::read(store, triples.iter().copied(), &words, &mut remarks);
    let mut interpreter =
        Interpreter::new(store, &schema, background, Numbers::Sparse(FxHashMap::default()), remarks);
    triples.iter().for_each(|&triple| interpreter.read_triple(triple));
    interpreter.finish(triples.iter().copied());
    (interpreter.model, interpreter.scales.list)
}

/// The entity of each term, or `u32::MAX`.
enum Numbers {
    Dense(Vec<u32>),
    Sparse(FxHashMap<TermId, u32>),
    /// In a shard, an entity goes by the number of its term.
    Terms,
}

impl Numbers {
    fn get(&self, term: TermId) -> Option<Entity> {
        let number = match self {
            Self::Dense(numbers) => numbers[term.0 as usize],
            Self::Sparse(numbers) => *numbers.get(&term)?,
            Self::Terms => term.0,
        };
        (number != u32::MAX).then_some(Entity(number))
    }
}

/// One sense of one triple, with subject and object the right way round.
#[derive(Clone, Copy)]
struct Said {
    /// For a chain, its last triple.
    triple: TripleId,
    support: Support,
    subject: TermId,
    object: TermId,
}

struct Interpreter<'a> {
    store: &'a Store,
    schema: &'a Schema,
    background: &'a Background,
    numbers: Numbers,
    model: Model,
    remarks: Remarks,
    fields: Fields,
    scales: Scales,
    same_as: Vec<same_as::SameAs>,
    /// The senses that need a node's fields, which may come later in the input.
    deferred: Vec<(Said, Sense)>,
    nodes: values::ReadOnce,
    steps: Vec<chains::ChainStep>,
    chained: Bits,
    rivals: alternatives::Rivals,
    in_scope: rules::InScope,
    expected: Expected,
    has_doubt: bool,
    has_infinity: bool,
    /// Those of tables aside, which count by the row.
    temporal_triples: usize,
    table_periods: usize,
}

impl<'a> Interpreter<'a> {
    fn new(
        store: &'a Store,
        schema: &'a Schema,
        background: &'a Background,
        numbers: Numbers,
        remarks: Remarks,
    ) -> Self {
        Self {
            store,
            schema,
            background,
            numbers,
            remarks,
            model: Model::default(),
            fields: Fields::default(),
            scales: Scales::default(),
            same_as: Vec::new(),
            deferred: Vec::new(),
            nodes: values::ReadOnce::default(),
            steps: Vec::new(),
            chained: Bits::default(),
            rivals: alternatives::Rivals::default(),
            in_scope: rules::InScope::default(),
            expected: Expected::default(),
            has_doubt: false,
            has_infinity: false,
            temporal_triples: 0,
            table_periods: 0,
        }
    }

    /// Reads what has had to wait for the last of the triples, and gives the context that they make.
    fn finish(&mut self, triples: impl Iterator<Item = TripleId> + Clone) -> Background {
        self.follow_chains();
        if !self.chained.is_empty() {
            let steps = triples.clone().filter(|id| self.chained.contains(id.0));
            self.temporal_triples +=
                steps.filter(|&id| !self.schema.is_temporal(self.store[id].predicate)).count();
        }
        let hulls = self.read_rivals();
        self.fields.sort(self.store);
        for (said, sense) in std::mem::take(&mut self.deferred) {
            self.read_deferred(said, sense);
        }
        self.drop_truncated_unix_times();
        for (one, other, support) in slices::equal_intervals(self.store, self.schema, triples.clone()) {
            let support = self.model.support(support);
            self.relate(one, Says::Related(Relation::Equals), other, support);
        }
        self.apply_rules(triples);
        for (triple, one, other) in
            same_as::between_entities(&self.same_as, |term| self.numbers.get(term).is_some())
        {
            self.temporal_triples += 1;
            self.relate(one, Says::Related(Relation::Equals), other, triple.into());
        }
        // Some triples are read against the ends of the whole graph, which are known already.
        let ends = if let Numbers::Dense(_) = self.numbers { self.ends() } else { Bits::default() };
        self.allow_closing_midnights(&ends);
        let Background { timezone, takes_doubt, .. } = *self.background;
        let rules = Arc::clone(&self.background.rules);
        let (apart, flags) = (Arc::clone(&self.background.apart), self.rivals.flags.iter());
        let doubted = flags.filter(|(_, flag)| *flag == Flag::Doubtful).map(|&(node, _)| node).collect();
        let mut background =
            Background { timezone, takes_doubt, hulls, rules, apart, doubted, ..Background::default() };
        if self.has_infinity {
            background.instant_like = infinity::add_limits(&mut self.model, &self.background.instant_like);
        }
        Background { ends, ..background }
    }

    fn read_triple(&mut self, triple: TripleId) {
        let Triple { subject, predicate, object } = self.store[triple];
        let (said, statements_before) =
            (Said { triple, support: triple.into(), subject, object }, self.model.statements.len());
        let is_temporal = self.read_senses(said, predicate, |_| true);
        if self.schema.checks_by_itself(self.store, self.store[triple]) {
            self.read_period(said);
        }
        if !is_temporal && self.model.statements.len() == statements_before {
            return;
        }
        let file = &self.store.files[self.store.file_of(triple)];
        if file.parsed.syntax != Syntax::Table {
            self.temporal_triples += usize::from(file.input.is_data());
        } else if self.store.terms.word(predicate) == Some(Word::Start) {
            self.table_periods += 1;
        }
    }

    /// Reads the wanted ones of what `property` says.
    fn read_senses(&mut self, said: Said, property: TermId, is_wanted: impl Fn(Sense) -> bool) -> bool {
        let mut is_temporal = false;
        for &(sense, flipped) in self.schema.senses(property).iter().filter(|said| is_wanted(said.0)) {
            let said =
                if flipped { Said { subject: said.object, object: said.subject, ..said } } else { said };
            let is_silenced =
                self.background.apart.silences(property, sense, said.subject, self.store[said.triple]);
            if !(is_silenced || flipped && self.store.terms.is_literal(said.subject)) {
                is_temporal |= self.read_sense(said, sense);
            }
        }
        is_temporal
    }

    /// Gives whether the triple is about time though it made no statement yet.
    fn read_sense(&mut self, said: Said, sense: Sense) -> bool {
        let word = match sense {
            Sense::Property(word) => word,
            Sense::Typed(word) => return self.classify(said, word),
            Sense::AnyOf(set) => return self.relate_nodes(said, Says::AnyOf(set)),
            Sense::PositionOn(_) => return self.defer(said, sense),
            Sense::SideOf(period, side) => {
                self.read_side(said, period, side);
                return true;
            }
            Sense::Step(cell) => {
                self.steps.push((cell, said));
                return false;
            }
            Sense::Flags(flag, value) => {
                let any_literal = Parts { kind: Kind::Iri, stem: RDFS, text: "Literal" };
                let terms = &self.store.terms;
                if said.object == value
                    || (terms.parts(value) == any_literal && terms.is_literal(said.object))
                {
                    self.rivals.flags.insert((said.subject, flag));
                }
                return false;
            }
            Sense::Links(property) => {
                self.in_scope.links.push((property, said));
                return false;
            }
            Sense::Marked(_) | Sense::Holds(_) | Sense::PeriodFor(_) => return false,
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
            Word::HasEnd | Word::End => self.read_endpoint(said, Side::End, word),
            Word::HasTime | Word::Period if self.store.terms.is_literal(said.object) => {
                self.read_period(said)
            }
            Word::HasTime => self.state(Said { subject: said.object, ..said }, Class::Entity),
            Word::Order(left, comparison, right) => {
                return self.relate_nodes(said, Says::Ordered(left, comparison, right));
            }
            Word::Bound(side, limit) => self.read_bound(said, side, limit),
            Word::Possible(side) => self.rivals.dates.push((said, side)),
            Word::Precision => {
                self.rivals.precisions.insert(said.subject, said);
                return false;
            }
            Word::Around(limit) => {
                self.rivals.bounds.insert((said.subject, limit), said);
                return false;
            }
            Word::InXsd(form) => self.read_xsd(said, form),
            Word::XsdDateTime => self.read_interval_start(said),
            Word::LimitOnLength(measures) => self.read_limit_on_length(said, measures),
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
        let number = match &mut self.numbers {
            Numbers::Dense(numbers) => &mut numbers[term.0 as usize],
            Numbers::Sparse(numbers) => numbers.entry(term).or_insert(u32::MAX),
            Numbers::Terms => return Entity(term.0),
        };
        if *number == u32::MAX {
            *number = self.model.entities.len() as u32;
            self.model.entities.push(term);
        }
        Entity(*number)
    }

    /// Says that the subject is of the class.
    fn state(&mut self, said: Said, class: Class) {
        let subject = self.entity(said.subject);
        self.model.statements.push(Statement {
            subject,
            says: Says::Is(class),
            object: 0,
            support: said.support,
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
        if let Word::Member(class) = class {
            self.in_scope.members.push((class, said));
        }
        let Word::Class(class) = class else { return false };
        self.state(said, class);
        if let Class::MinusInfinite | Class::PlusInfinite = class {
            let at = if class == Class::PlusInfinite { INFINITY } else { -INFINITY };
            self.has_infinity = true;
            self.add_value(said, Says::Dated, Value::absolute(at, Form::Infinite));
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
            self.relate(said.subject, says, said.object, said.support);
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
        self.relate(said.subject, Says::Has(side), said.object, said.support);
    }

    /// The terms that are the end of another.
    fn ends(&self) -> Bits {
        let ends = self
            .model
            .statements
            .iter()
            .filter(|it| it.says == Says::Has(Side::End) && it.subject.0 != it.object);
        ends.map(|statement| self.model.term(Entity(statement.object)).0).collect()
    }

    fn allow_closing_midnights(&mut self, ends: &Bits) {
        let Model { statements, values, entities, .. } = &mut self.model;
        let is_end = |term: TermId| ends.contains(term.0) || self.background.ends.contains(term.0);
        for statement in
            statements.iter().filter(|statement| matches!(statement.says, Says::Dated | Says::DateTime))
        {
            let value = &mut values[statement.object as usize];
            if is_end(entities[statement.subject.index()]) {
                *value = value.closing();
            }
        }
    }

    fn object(&self, said: Said) -> Object<'a> {
        Object::of(self.store, said.object)
    }
}
