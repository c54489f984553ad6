//! Triples as the statements that a person made: a triple and its converse or restatement are one.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hitting_sets::Cost;
use super::value_paths::ValuePaths;
use crate::base::sorting::Sorting;
use crate::datalog::schema::Sense;
use crate::explain::likelihood::Likes;
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::store::ids::Entity;
use crate::store::vocabulary::Word;
use crate::store::{TermId, Triple, TripleId};
use crate::time::allen::Relation;
use crate::time::value::{Form, Value};

/// A statement that may be wrong. The lower its number, the likelier.
pub(super) type Suspect = u32;
/// Suspects in rising order, such as those that cannot all be right.
pub(super) type SuspectSet = Vec<Suspect>;

/// What people get wrong, the most often first.
const VALUE: Cost = 60;
/// A relation that excludes a shared endpoint, where one that allows it was meant.
const NESTING: Cost = 62;
const RELATION: Cost = 65;
const OTHER: Cost = 70;
/// What is stated twice is less likely a slip. A value is easily copied, and a relation is not turned by itself.
const RESTATED_VALUE: Cost = 10;
const RESTATED: Cost = 20;

/// What a triple states, however it is spelt.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claim {
    Between(Entity, Says, Entity),
    Valued(Entity, Says, Value),
    /// The subject, predicate and object of the fact that this node stands for.
    Fact(TermId),
    /// The rival dates for this side, of which one is right.
    Rivals(Entity, Says),
    Other(Triple),
}

impl Claim {
    fn of(model: &Model, statement: Statement) -> Option<Self> {
        let (x, says) = (statement.subject, statement.says);
        Some(match (says, statement.other()) {
            (Says::Related(relation), Some(y)) => {
                let relation = match relation {
                    Relation::IntervalBefore => Relation::Before,
                    Relation::IntervalAfter => Relation::After,
                    Relation::IntervalEquals => Relation::Equals,
                    other => other,
                };
                let converse = relation.converse().map(|converse| (converse, y, x));
                let (relation, x, y) = converse.into_iter().fold((relation, x, y), Ord::min);
                Self::Between(x, Says::Related(relation), y)
            }
            (_, Some(y)) => Self::Between(x, says, y),
            // What an infinity adds to a statement is alike for many, and none of them states it.
            _ => Self::Valued(x, says, model.value_of(statement).filter(|value| !is_limit(value.form))?),
        })
    }
}

fn is_limit(form: Form) -> bool {
    matches!(form, Form::Finite | Form::From(_) | Form::Until(_))
}

/// What statements have in common that one slip could lie behind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kin {
    /// The very same date, in seconds.
    Date(i64),
    Year(i64),
    Record(Entity),
    /// A property and its object.
    Link(TermId, TermId),
    /// The same, if the property only says which of two comes first.
    Order(TermId, TermId),
}

/// What is known of a suspect.
pub(super) struct Suspected {
    pub triples: Vec<TripleId>,
    pub is_value: bool,
    /// Whether it is several rival dates, so that no one line can be the wrong one.
    pub has_rivals: bool,
    pub cost: Cost,
    /// How much likelier it is for lying far from its like.
    pub oddness: Cost,
    /// How many records rest on it.
    pub dependents: usize,
    pub kin: Vec<Kin>,
}

impl Suspected {
    fn new(context: &Context<'_>, likes: &Likes<'_>, claim: Claim, triples: Vec<TripleId>) -> Self {
        let first = context.store[triples[0]];
        let (is_value, is_restated) = (context.store.terms.is_literal(first.object), triples.len() > 1);
        let mut suspected = Self {
            is_value,
            has_rivals: is_restated && matches!(claim, Claim::Rivals(..)),
            cost: match (is_value, is_restated) {
                (true, false) => VALUE,
                (true, true) => VALUE + RESTATED_VALUE,
                (false, false) => link_cost(context, first),
                (false, true) => link_cost(context, first) + RESTATED,
            },
            triples,
            oddness: 0,
            dependents: 0,
            kin: Vec::new(),
        };
        if let Some(line) = likes.line(first) {
            suspected.oddness = likes.oddness(line);
            suspected.dependents = likes.dependents(line);
            suspected.kin.push(Kin::Date(line.date.at));
            suspected.kin.extend(line.year().map(Kin::Year));
            suspected.kin.extend(line.records.iter().copied().map(Kin::Record));
        } else if !is_value && !matches!(claim, Claim::Fact(_)) {
            let kin = if is_order(context, first) { Kin::Order } else { Kin::Link };
            suspected.kin.push(kin(first.predicate, first.object));
        }
        suspected
    }
}

pub(super) struct Suspects<'a> {
    context: &'a Context<'a>,
    value_paths: &'a ValuePaths<'a>,
    /// Whether relations join them all, so that dates which are alike may have one source.
    pub are_connected: bool,
    all: Vec<Suspected>,
    by_content: FxHashMap<Triple, Suspect>,
}

impl Index<Suspect> for Suspects<'_> {
    type Output = Suspected;

    fn index(&self, suspect: Suspect) -> &Suspected {
        &self.all[suspect as usize]
    }
}

impl<'a> Suspects<'a> {
    /// Those of the model's statements, and of `more` triples. Schema is never a suspect: one
    /// right line of it is in every conflict that its property has.
    pub(super) fn of(
        likes: &'a Likes<'a>,
        value_paths: &'a ValuePaths<'a>,
        model: &Model,
        more: &[TripleId],
    ) -> Self {
        let (context, store) = (likes.context, likes.context.store);
        let (mut seen, mut places) = (FxHashSet::default(), FxHashMap::default());
        let mut stated = Vec::<(Claim, Vec<TripleId>)>::new();
        for (id, claim) in claims(likes, model, more) {
            if !is_declaration(context, id) && seen.insert(store[id]) {
                let place = *places.entry(claim).or_insert(stated.len());
                if place == stated.len() {
                    stated.push((claim, Vec::new()));
                }
                stated[place].1.push(id);
            }
        }
        let mut all: Vec<_> = stated
            .into_iter()
            .map(|(claim, triples)| Suspected::new(context, likes, claim, triples))
            .collect();
        // Names break ties, so that the order of the input has no say in which mending is chosen.
        let names = |&id: &TripleId| {
            let Triple { subject, predicate, object } = store[id];
            [subject, predicate, object].map(|term| store.terms.parts(term))
        };
        all.order_by_cached_key(|suspected| (suspected.cost, suspected.triples.iter().map(names).min()));
        let numbered =
            all.iter().zip(0..).flat_map(|(it, at)| it.triples.iter().map(move |&id| (store[id], at)));
        Self { context, value_paths, are_connected: false, by_content: numbered.collect(), all }
    }

    pub(super) fn connected(self) -> Self {
        Self { are_connected: true, ..self }
    }

    pub(super) fn content(&self, suspect: Suspect) -> impl Iterator<Item = Triple> {
        self[suspect].triples.iter().map(|&id| self.context.store[id])
    }

    /// The suspects among some evidence. A triple that only leads to a value among it is none.
    pub(super) fn conflict(&self, evidence: &[TripleId]) -> SuspectSet {
        let paths = self.value_paths.among(evidence);
        let triples = evidence.iter().map(|&id| self.context.store[id]).filter(|it| !paths.contains(it));
        let mut conflict: Vec<_> =
            triples.filter_map(|triple| self.by_content.get(&triple)).copied().collect();
        conflict.order();
        conflict.dedup();
        conflict
    }
}

/// What each triple states. Of several entries for one triple, the first says most.
fn claims(likes: &Likes<'_>, model: &Model, more: &[TripleId]) -> Vec<(TripleId, Claim)> {
    let (store, interpretation) = (likes.context.store, likes.context.interpretation);
    let mut claims = Vec::new();
    for &statement in &model.statements {
        let triples = model.triples(statement.support);
        if let Says::Bounded(side) = statement.says
            && interpretation.background.has_rivals(model.term(statement.subject), side)
        {
            let dates = triples.filter(|&id| likes.line(store[id]).is_some());
            claims.extend(dates.map(|id| (id, Claim::Rivals(statement.subject, statement.says))));
        } else if let (1, Some(claim)) = (triples.clone().count(), Claim::of(model, statement)) {
            claims.extend(triples.map(|id| (id, claim)));
        }
    }
    let supports = model.statements.iter().flat_map(|statement| model.triples(statement.support));
    for id in supports.chain(more.iter().copied()) {
        let mut parts = [Word::Subject, Word::Predicate, Word::Object].into_iter();
        let fact = parts.find_map(|word| interpretation.schema.as_word(store[id], word));
        claims.push((id, fact.map_or(Claim::Other(store[id]), |(node, _)| Claim::Fact(node))));
    }
    claims
}

/// Whether the triple is schema, or says what kind of property another is.
pub(super) fn is_declaration(context: &Context<'_>, id: TripleId) -> bool {
    let (schema, triple) = (&context.interpretation.schema, context.store[id]);
    let is_trait = |word: &Word| matches!(word, Word::Trait(_));
    context.is_schema(id)
        || schema.as_word(triple, Word::PropertyDisjointWith).is_some()
        || schema.as_word(triple, Word::Precedes).is_some()
        || schema
            .as_word(triple, Word::Type)
            .is_some_and(|(_, class)| schema.classes(class).iter().any(is_trait))
}

fn is_order(context: &Context<'_>, triple: Triple) -> bool {
    use Relation::{After, Before, IntervalAfter, IntervalBefore};
    let word = context.store.terms.word(triple.predicate);
    matches!(word, Some(Word::Relation(Before | After | IntervalBefore | IntervalAfter)))
}

fn link_cost(context: &Context<'_>, triple: Triple) -> Cost {
    use Relation::{HasInside, IntervalContains, IntervalDuring, IntervalIn};
    let of_sense = |&(sense, _): &(Sense, bool)| match sense {
        Sense::Property(Word::Relation(IntervalDuring | IntervalContains | IntervalIn | HasInside)) => {
            NESTING
        }
        Sense::Property(Word::Relation(_) | Word::Order(..) | Word::SameAs) | Sense::AnyOf(_) => RELATION,
        _ => OTHER,
    };
    context.interpretation.schema.senses(triple.predicate).iter().map(of_sense).min().unwrap_or(OTHER)
}
