//! Clears facts by a sort and a sweep, before any reasoner is built.
//!
//! A plain time has at most a date at each end, and nothing else is said of it, as with a row of a
//! table. Its dates are then all that is certain about it. The times of the facts that cannot
//! conflict by their dates are left out of the model, and the rules judge the rest.

use rustc_hash::FxHashSet;

use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::threads;
use crate::model::facts::declared::Declared;
use crate::model::facts::extract::each_stated;
use crate::model::{Model, Says, Schema};
use crate::reason::network;
use crate::store::ids::{Entity, ValueId};
use crate::store::vocabulary::{Class, SchemaWord, Trait, Word};
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::value::{Core, Range, Ticks, ZONE_SPREAD};

/// What is left to compare.
pub(crate) enum Uncleared {
    Nothing,
    /// The facts whose times this model has.
    Some(Model),
    All,
}

/// The facts that one axiom allows only one of at a time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    property: TermId,
    /// Whether the holder is the facts' object, and not their subject.
    is_inverse: bool,
    holder: TermId,
}

/// A fact in a group.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    group: Group,
    time: Entity,
    /// Entailment may copy the fact into other groups, or its value may have several spellings.
    has_copies: bool,
}

/// `model` and `schema` are made from the triples, and the model is consistent.
pub(crate) fn uncleared(
    store: &Store,
    triples: impl Iterator<Item = TripleId> + Clone + Send,
    schema: &Schema,
    model: &Model,
) -> Result<Uncleared, Error> {
    let to_declare = triples.clone();
    let (declared, mut times) = threads::side_by_side_if(
        model.statements.len(),
        || Declared::among(store, to_declare, schema),
        || PlainTimes::of(store, model),
    );
    let Some(entangled) = entangled_properties(store, schema, &declared) else { return Ok(Uncleared::All) };
    let aliased: Bits = declared.same.iter().flat_map(|&(one, other, _)| [one.0, other.0]).collect();
    times.others.extend(model.all_entities().filter(|&x| aliased.contains(model.term(x).0)).map(|x| x.0));
    if times.others.len() == model.entities.len() {
        return Ok(Uncleared::All);
    }

    let mut suspects = Bits::default();
    let mut members = Vec::new();
    each_stated(store, triples, schema, &declared, &|term| times.entity_of(term), &mut |triple, time, _| {
        let Triple { subject, predicate, object } = triple;
        let has = |of| declared.traits.contains_key(&(predicate, of));
        let is_inverse_functional = has(Trait::InverseFunctional);
        let has_copies = entangled.contains(&predicate)
            || aliased.contains(subject.0)
            || aliased.contains(object.0)
            || (is_inverse_functional && store.terms.is_literal(object));
        if has_copies {
            suspects.insert(time.0);
        }
        if has(Trait::Functional) {
            let group = Group { property: predicate, is_inverse: false, holder: subject };
            members.push(Member { group, time, has_copies });
        }
        if is_inverse_functional {
            let group = Group { property: predicate, is_inverse: true, holder: object };
            members.push(Member { group, time, has_copies });
        }
    })?;
    threads::sort(&mut members);
    let mut cores = Vec::new();
    for group in members.chunk_by(|one, other| one.group == other.group).filter(|group| group.len() > 1) {
        cores.clear();
        cores.extend(group.iter().map(|member| times.core(member.time)));
        let has_one_time_twice = group.windows(2).any(|pair| pair[0].time == pair[1].time);
        let has_copies = group.iter().any(|member| member.has_copies);
        if has_one_time_twice || has_copies || Core::may_overlap(&mut cores) {
            suspects.extend(group.iter().map(|member| member.time.0));
        }
    }
    if suspects.is_empty() {
        return Ok(Uncleared::Nothing);
    }
    Ok(Uncleared::Some(model.about(|x| suspects.contains(x.0) || times.others.contains(x.0))))
}

/// The properties whose facts entailment, merging or an axiom on two properties bears on.
/// There is no such list if `rdf:type` has an axiom, as any fact may entail a type.
fn entangled_properties(store: &Store, schema: &Schema, declared: &Declared) -> Option<FxHashSet<TermId>> {
    use SchemaWord::{EquivalentProperty, InverseOf, SubPropertyOf};
    let mut entangled = FxHashSet::default();
    for &(triple, word) in schema.links() {
        if matches!(word, SubPropertyOf | EquivalentProperty | InverseOf) {
            entangled.extend([store[triple].subject, store[triple].object]);
        }
    }
    for &(one, other, _) in declared.disjoint.iter().chain(&declared.precedes) {
        entangled.extend([one, other]);
    }
    let is_type = |property| store.terms.word(property) == Some(Word::Type);
    for &(property, its_trait) in declared.traits.keys() {
        if is_type(property) || !matches!(its_trait, Trait::Functional | Trait::InverseFunctional) {
            entangled.insert(property);
        }
    }
    if entangled.iter().copied().any(is_type) { None } else { Some(entangled) }
}

const UNDATED: ValueId = ValueId(u32::MAX);

struct PlainTimes<'a> {
    model: &'a Model,
    /// One more than the entity of each term, or zero.
    entities: Vec<u32>,
    /// The date of each endpoint.
    dates: Vec<ValueId>,
    /// The entities that are not plain.
    others: Bits,
    /// How far the rest of the graph may turn out to shift one clock against the other.
    play: Ticks,
}

impl<'a> PlainTimes<'a> {
    fn of(store: &Store, model: &'a Model) -> Self {
        let mut dates = vec![UNDATED; 2 * model.entities.len()];
        let mut others = Bits::default();
        for statement in &model.statements {
            match (statement.says, statement.value()) {
                (Says::Is(Class::Entity), _) => {}
                (Says::Bounded(side), Some(date))
                    if dates[statement.subject.at(side).index()] == UNDATED
                        && model.value(date).is_date() =>
                {
                    dates[statement.subject.at(side).index()] = date
                }
                _ => others.extend(statement.entities().map(|x| x.0)),
            }
        }
        let has_both_clocks = network::clocks(model).count() > 1;
        if has_both_clocks {
            let clock = |date: ValueId| (date != UNDATED).then(|| model.value(date).clock());
            let is_on_both = |x: &Entity| {
                let clocks = clock(dates[x.beginning().index()]).zip(clock(dates[x.end().index()]));
                clocks.is_some_and(|(one, other)| one != other)
            };
            others.extend(model.all_entities().filter(is_on_both).map(|x| x.0));
        }
        let mut entities = vec![0; store.terms.len()];
        for (term, number) in model.entities.iter().zip(1..) {
            entities[term.0 as usize] = number;
        }
        Self { model, entities, dates, others, play: if has_both_clocks { ZONE_SPREAD } else { 0 } }
    }

    fn entity_of(&self, term: TermId) -> Option<Entity> {
        self.entities[term.0 as usize].checked_sub(1).map(Entity)
    }

    fn core(&self, time: Entity) -> Core {
        if self.others.contains(time.0) {
            return Core::ALWAYS;
        }
        let [beginning, end] =
            [time.beginning(), time.end()].map(|endpoint| match self.dates[endpoint.index()] {
                UNDATED => Range::ANY,
                date => self.model.value(date).range(),
            });
        Core::between(beginning, end).widened(self.play)
    }
}
