//! Lists the entailed relations, in a time that follows their number and not all pairs.
//!
//! An entity that is certainly after another is reached from it by a path, or has a later
//! date. Two that certainly share time have keys that overlap. Only the entities whose parts
//! have too many choices to split into cases are tried against all others.

use super::direct::{self, Emit, Reduction};
use super::followers::Followers;
use super::judge::Judge;
use super::{Engine, Key};
use crate::base::error::Error;
use crate::store::ids::Entity;
use crate::time::allen::Relation;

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
    let cases = engine.cases()?.unwrap_or_default();
    if let [only] = &cases[..] {
        return entailed_relations(only, request, emit);
    }
    let (judge, relations) = (&mut Judge::new(engine, &cases), &request.relations[..]);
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
        entities.filter(|&y| y != x).try_for_each(|y| judge.emit([x, y], relations, &mut collect))?;
        return reduction.finish(judge, request.about, emit);
    }
    // A Horn clause can keep two instants apart without ordering them.
    let wants_disjoint = relations.contains(&Relation::Disjoint);
    let is_hard = |&x: &Entity| engine.needs_search([x; 2]) || (wants_disjoint && engine.has_clauses([x; 2]));
    let (hard, plain): (Vec<_>, Vec<_>) = entities.partition(is_hard);
    emit_among(judge, &plain, relations, request.is_direct, &mut collect)?;

    // What holds in all cases holds in the first, which lists that quickly.
    let first_case = if wants_disjoint { None } else { cases.first() };
    if let Some(case) = first_case {
        let mut others = Judge::new(engine, &cases[1..]);
        let mut if_in_all = |x: Entity, relation, y: Entity| {
            // The first case has gone through the pairs by the one that begins first.
            let is_back = case.key(y.beginning()) < case.key(x.beginning());
            let pair = if is_back { [y, x] } else { [x, y] };
            if others.entails(pair, relation, is_back)? { collect(x, relation, y) } else { Ok(()) }
        };
        emit_among(&mut Judge::new(case, &[]), &hard, relations, false, &mut if_in_all)?;
    }
    let is_dated = |x| !engine.partition.dates.of(engine.part(x)).is_empty();
    for (at, &x) in hard.iter().enumerate() {
        let rivals = if first_case.is_some() { &[] } else { &hard[at + 1..] };
        let others = rivals.iter().chain(if is_dated(x) { &plain[..] } else { &[] });
        for &y in others.filter(|&&y| engine.part(x) == engine.part(y) || (is_dated(x) && is_dated(y))) {
            judge.emit([x, y], relations, &mut collect)?;
        }
    }
    reduction.finish(judge, None, emit)
}

/// Emits the relations among entities that need no search.
fn emit_among(
    judge: &mut Judge<'_>,
    entities: &[Entity],
    relations: &[Relation],
    is_direct: bool,
    emit: &mut Emit<'_>,
) -> Result<(), Error> {
    let (apart, sharing): (Vec<_>, Vec<_>) = relations.iter().partition(|&&relation| is_apart(relation));
    emit_sharing(judge, entities, &sharing, emit)?;
    if apart.is_empty() {
        return Ok(());
    }
    let mut followers = Followers::new(judge.engine, entities);
    let (reduced, whole): (Vec<_>, Vec<_>) =
        apart.iter().partition(|relation| is_direct && !relation.is_union());
    for &x in entities {
        for (relations, only_near) in
            [(&reduced, true), (&whole, false)].into_iter().filter(|kind| !kind.0.is_empty())
        {
            let later = if only_near {
                direct::near_followers(&followers, &mut judge.scratch, x)
            } else {
                followers.of(&mut judge.scratch, x)
            };
            for y in later {
                if judge.entails([x, y], Relation::Before, false)? {
                    judge.emit([x, y], relations, emit)?;
                }
            }
        }
    }
    Ok(())
}

fn emit_sharing(
    judge: &mut Judge<'_>,
    entities: &[Entity],
    relations: &[Relation],
    emit: &mut Emit<'_>,
) -> Result<(), Error> {
    use Relation::*;
    if relations.is_empty() {
        return Ok(());
    }
    let engine = judge.engine;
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
            judge.emit([x, y], relations, emit)?;
        }
    }
    Ok(())
}
