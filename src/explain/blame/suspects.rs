//! Triples as the statements that a person made: a triple and its converse or restatement are one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hitting_sets::{Suspect, SuspectSet};
use crate::base::sorting::Sorting;
use crate::datalog::schema::Sense;
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::store::ids::Entity;
use crate::store::vocabulary::Word;
use crate::store::{TermId, Triple, TripleId};
use crate::time::allen::Relation;
use crate::time::value::{Form, Value};

/// What a triple states, however it is spelt.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claim {
    Between(Entity, Says, Entity),
    Valued(Entity, Says, Value),
    /// The subject, predicate and object of the fact that this node stands for.
    Fact(TermId),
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

/// What people get wrong, the most often first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    Value,
    /// A relation that excludes a shared endpoint, where one that allows it was meant.
    Nesting,
    Relation,
    Other,
}

pub(super) struct Suspects {
    /// The triples of each, the likeliest suspect first.
    triples: Vec<Vec<TripleId>>,
    by_content: FxHashMap<Triple, Suspect>,
}

impl Suspects {
    /// Those of the model's statements, and of `more` triples. Schema is never a suspect: one
    /// right line of it is in every conflict that its property has.
    pub(super) fn of(context: &Context<'_>, model: &Model, more: &[TripleId]) -> Self {
        let (store, schema) = (context.store, &context.interpretation.schema);
        let mut claims = Vec::new();
        for &statement in &model.statements {
            if let (1, Some(claim)) = (model.triples(statement.support).count(), Claim::of(model, statement))
            {
                claims.extend(model.triples(statement.support).map(|id| (id, claim)));
            }
        }
        let supports = model.statements.iter().flat_map(|statement| model.triples(statement.support));
        claims.extend(supports.chain(more.iter().copied()).map(|id| {
            let part =
                [Word::Subject, Word::Predicate, Word::Object].map(|word| schema.as_word(store[id], word));
            (
                id,
                part.into_iter()
                    .flatten()
                    .next()
                    .map_or(Claim::Other(store[id]), |(node, _)| Claim::Fact(node)),
            )
        }));
        let (mut seen, mut places, mut triples) = (FxHashSet::default(), FxHashMap::default(), Vec::new());
        for (id, claim) in claims {
            if !is_declaration(context, id) && seen.insert(store[id]) {
                let place = *places.entry(claim).or_insert(triples.len());
                triples.resize(triples.len().max(place + 1), Vec::new());
                triples[place].push(id);
            }
        }
        // What is stated twice is less likely a slip.
        triples.order_by_cached_key(|ids: &Vec<TripleId>| (ids.len(), slip(context, store[ids[0]])));
        let numbered =
            triples.iter().zip(0..).flat_map(|(ids, at)| ids.iter().map(move |&id| (store[id], at)));
        Self { by_content: numbered.collect(), triples }
    }

    pub(super) fn of_triple(&self, triple: Triple) -> Option<Suspect> {
        self.by_content.get(&triple).copied()
    }

    pub(super) fn triples(&self, suspect: Suspect) -> &[TripleId] {
        &self.triples[suspect as usize]
    }

    pub(super) fn conflict(&self, context: &Context<'_>, evidence: &[TripleId]) -> SuspectSet {
        let mut conflict: Vec<_> =
            evidence.iter().filter_map(|&id| self.of_triple(context.store[id])).collect();
        conflict.order();
        conflict.dedup();
        conflict
    }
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

fn slip(context: &Context<'_>, triple: Triple) -> Slip {
    use Relation::{HasInside, IntervalContains, IntervalDuring, IntervalIn};
    let of_sense = |&(sense, _): &(Sense, bool)| match sense {
        Sense::Property(Word::Relation(IntervalDuring | IntervalContains | IntervalIn | HasInside)) => {
            Slip::Nesting
        }
        Sense::Property(Word::Relation(_) | Word::Order(..) | Word::SameAs) | Sense::AnyOf(_) => {
            Slip::Relation
        }
        _ => Slip::Other,
    };
    if context.store.terms.is_literal(triple.object) {
        return Slip::Value;
    }
    context.interpretation.schema.senses(triple.predicate).iter().map(of_sense).min().unwrap_or(Slip::Other)
}
