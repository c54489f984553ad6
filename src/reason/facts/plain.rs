//! Clears facts by a sort and a sweep, before any reasoner is built.
//!
//! A plain time has at most a date at each end, and nothing else is said of it, as with a row of a
//! table. Its dates are then all that is certain about it. The times of the facts that cannot
//! conflict by their dates are left out of the model, and the rules judge the rest.

use rustc_hash::FxHashSet;

use super::declared::Declared;
use super::extract::each_stated;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::threads;
use crate::model::{Model, Says, Schema};
use crate::reason::network;
use crate::store::ids::{Entity, ValueId};
use crate::store::vocabulary::{Class, SchemaWord, Trait, Word};
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::value::{Bound, Range, Ticks, ZONE_SPREAD};

/// What is left to compare.
pub(crate) enum Uncleared {
    Nothing,
    /// The facts whose times this model has.
    Some(Model),
    All,
}

/// `model` and `schema` are those of the triples, and the model is consistent.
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
    let aliased: Bits = declared.same.iter().flat_map(|link| [link.0.0, link.1.0]).collect();
    times.others.extend(model.all_entities().filter(|&x| aliased.contains(model.term(x).0)).map(|x| x.0));
    if times.others.len() == model.entities.len() {
        return Ok(Uncleared::All);
    }

    let (mut suspects, mut members) = (Bits::default(), Vec::new());
    each_stated(store, triples, schema, &declared, &|term| times.entity_of(term), &mut |triple, time, _| {
        let Triple { subject, predicate, object } = triple;
        let has = |of| declared.traits.contains_key(&(predicate, of));
        let (is_functional, is_inverse) = (has(Trait::Functional), has(Trait::InverseFunctional));
        members.extend(is_functional.then_some(((predicate, false, subject), time, false)));
        members.extend(is_inverse.then_some(((predicate, true, object), time, false)));
        // Entailment copies such a fact into other groups, and one value may have several spellings.
        let has_copies = entangled.contains(&predicate)
            || aliased.contains(subject.0)
            || aliased.contains(object.0)
            || (is_inverse && store.terms.is_literal(object));
        if has_copies {
            suspects.insert(time.0);
            let added = usize::from(is_functional) + usize::from(is_inverse);
            members.iter_mut().rev().take(added).for_each(|member| member.2 = true);
        }
    })?;
    threads::sort(&mut members);
    let mut cores = Vec::new();
    for group in members.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1) {
        cores.clear();
        cores.extend(group.iter().map(|member| times.core(member.1)));
        let has_one_time_twice = group.windows(2).any(|pair| pair[0].1 == pair[1].1);
        if has_one_time_twice || group.iter().any(|member| member.2) || may_share_time(&mut cores) {
            suspects.extend(group.iter().map(|member| member.1.0));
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
    let links =
        schema.links().iter().filter(|link| matches!(link.1, SubPropertyOf | EquivalentProperty | InverseOf));
    let pairs = declared.disjoint.iter().chain(&declared.precedes).flat_map(|axiom| [axiom.0, axiom.1]);
    let traits = declared.traits.keys();
    let entangled: FxHashSet<_> = (links.flat_map(|link| [store[link.0].subject, store[link.0].object]))
        .chain(pairs)
        .chain(
            traits
                .clone()
                .filter(|it| !matches!(it.1, Trait::Functional | Trait::InverseFunctional))
                .map(|it| it.0),
        )
        .collect();
    let mut with_axioms = entangled.iter().copied().chain(traits.map(|it| it.0));
    (!with_axioms.any(|property| store.terms.word(property) == Some(Word::Type))).then_some(entangled)
}

/// The latest that a time can begin, and the last moment that it certainly has not ended before.
type Core = (Bound, Bound);

fn may_share_time(cores: &mut [Core]) -> bool {
    cores.order_by_key(|&(beginning, reach)| (beginning, std::cmp::Reverse(reach)));
    cores.windows(2).any(|pair| pair[1].0 <= pair[0].1)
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
        let (mut dates, mut others) = (vec![UNDATED; 2 * model.entities.len()], Bits::default());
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
        model.entities.iter().zip(1..).for_each(|(term, number)| entities[term.0 as usize] = number);
        Self { model, entities, dates, others, play: if has_both_clocks { ZONE_SPREAD } else { 0 } }
    }

    fn entity_of(&self, term: TermId) -> Option<Entity> {
        self.entities[term.0 as usize].checked_sub(1).map(Entity)
    }

    fn core(&self, time: Entity) -> Core {
        if self.others.contains(time.0) {
            return (Bound::EVER, Bound::NEVER);
        }
        let [beginning, end] =
            [time.beginning(), time.end()].map(|endpoint| match self.dates[endpoint.index()] {
                UNDATED => Range::ANY,
                date => self.model.value(date).range(),
            });
        // A time lacks its last moment, unless that may be its first too.
        let reach =
            if end.earliest > beginning.earliest { end.earliest.just_before() } else { beginning.earliest };
        (beginning.latest.min(end.latest).shifted(-self.play), reach.shifted(self.play))
    }
}
