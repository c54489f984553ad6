//! Lists the entailed relations, in a time that follows their number and not all pairs.
//!
//! An entity that is certainly after another is reached from it by a path, or has a later
//! date. Two that certainly share time have keys that overlap. Only the entities whose parts
//! need a search are tried against all others.

use super::direct::{self, Emit, Reduction};
use super::followers::Followers;
use super::{Engine, Key, Pair, Scratch};
use crate::allen::Relation;
use crate::error::Error;
use crate::ids::Entity;

pub(crate) struct Request {
    pub relations: Vec<Relation>,
    /// Leave out what follows by the transitivity of one relation.
    pub is_direct: bool,
    /// Only the relations to and from this entity.
    pub about: Option<Entity>,
}

/// Whether the relation holds only of entities that share no time.
fn is_apart(relation: Relation) -> bool {
    use Relation::*;
    matches!(relation, Before | After | Disjoint | IntervalBefore | IntervalAfter | IntervalDisjoint)
}

/// Calls `emit` once for each entailed relation between two distinct entities.
pub(crate) fn entailed_relations(
    engine: &Engine,
    request: &Request,
    emit: &mut Emit<'_>,
) -> Result<(), Error> {
    let scratch = &mut *engine.scratch();
    let mut reduction = Reduction::default();
    let mut collect = |x, relation, y| {
        if request.is_direct && reduction.keep_for_later(x, relation, y) {
            Ok(())
        } else {
            emit(x, relation, y)
        }
    };
    let entities = engine.model.all_entities();
    if let Some(x) = request.about {
        entities
            .filter(|&y| y != x)
            .try_for_each(|y| emit_pair(engine, scratch, [x, y], &request.relations, &mut collect))?;
        return reduction.finish(engine, scratch, request.about, emit);
    }
    // A Horn clause can keep two instants apart without ordering them.
    let wants_disjoint = request.relations.contains(&Relation::Disjoint);
    let is_hard = |&x: &Entity| engine.needs_search([x; 2]) || (wants_disjoint && engine.has_clauses([x; 2]));
    let (hard, plain): (Vec<_>, Vec<_>) = entities.partition(is_hard);
    let (apart, sharing): (Vec<_>, Vec<_>) =
        request.relations.iter().partition(|&&relation| is_apart(relation));

    emit_sharing(engine, scratch, &plain, &sharing, &mut collect)?;
    if !apart.is_empty() {
        let mut followers = Followers::new(engine, &plain);
        let (reduced, whole): (Vec<_>, Vec<_>) =
            apart.iter().partition(|relation| request.is_direct && !relation.is_union());
        for &x in &plain {
            for (relations, only_near) in
                [(&reduced, true), (&whole, false)].into_iter().filter(|kind| !kind.0.is_empty())
            {
                for y in if only_near {
                    direct::near_followers(&followers, scratch, x)
                } else {
                    followers.of(scratch, x)
                } {
                    emit_in_order(engine, scratch, [x, y], relations, &mut collect)?;
                }
            }
        }
    }
    let is_dated = |x| !engine.partition.dates.of(engine.part(x)).is_empty();
    for (at, &x) in hard.iter().enumerate() {
        let others = hard[at + 1..].iter().chain(if is_dated(x) { &plain[..] } else { &[] });
        for &y in others.filter(|&&y| engine.part(x) == engine.part(y) || (is_dated(x) && is_dated(y))) {
            emit_pair(engine, scratch, [x, y], &request.relations, &mut collect)?;
        }
    }
    reduction.finish(engine, scratch, None, emit)
}

fn emit_pair(
    engine: &Engine,
    scratch: &mut Scratch,
    [x, y]: [Entity; 2],
    relations: &[Relation],
    emit: &mut Emit<'_>,
) -> Result<(), Error> {
    let mut pair = Pair::new(engine, scratch, x, y);
    for &relation in relations {
        if pair.entails(relation)? {
            emit(x, relation, y)?;
        }
        if pair.entails_back(relation)? {
            emit(y, relation, x)?;
        }
    }
    Ok(())
}

/// Emits those of `relations` that hold because `x` is before `y`.
fn emit_in_order(
    engine: &Engine,
    scratch: &mut Scratch,
    [x, y]: [Entity; 2],
    relations: &[Relation],
    emit: &mut Emit<'_>,
) -> Result<(), Error> {
    if Pair::new(engine, scratch, x, y).entails(Relation::Before)? {
        emit_pair(engine, scratch, [x, y], relations, emit)
    } else {
        Ok(())
    }
}

fn emit_sharing(
    engine: &Engine,
    scratch: &mut Scratch,
    entities: &[Entity],
    relations: &[Relation],
    emit: &mut Emit<'_>,
) -> Result<(), Error> {
    use Relation::*;
    if relations.is_empty() {
        return Ok(());
    }
    let mut by_beginning: Vec<(Key, Entity)> =
        entities.iter().map(|&x| (engine.key(x.beginning()), x)).collect();
    by_beginning.sort_unstable();
    let only_meeting = relations.iter().all(|r| matches!(r, IntervalMeets | IntervalMetBy));
    let only_starting =
        relations.iter().all(|r| matches!(r, IntervalStarts | IntervalStartedBy | IntervalEquals | Equals));
    for (at, &(beginning, x)) in by_beginning.iter().enumerate() {
        let last = if only_starting { beginning } else { engine.key(x.end()) };
        let mut later = &by_beginning[at + 1..];
        if only_meeting && later.first().is_some_and(|next| next.0 < last) {
            later = &later[later.partition_point(|other| other.0 < last)..];
        }
        for &(_, y) in later.iter().take_while(|other| other.0 <= last) {
            emit_pair(engine, scratch, [x, y], relations, emit)?;
        }
    }
    Ok(())
}
