//! Nearest neighbours: the transitive reduction of each transitive relation.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::followers::Followers;
use super::judge::Judge;
use super::{Known, Scratch};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::reason::solver::{Direction, System};
use crate::store::ids::Entity;
use crate::time::allen::Relation;
use crate::time::value::Bound;

pub(super) type Emit<'a> = dyn FnMut(Entity, Relation, Entity) -> Result<(), Error> + 'a;

/// For a transitive relation: whether its subject is the later or the outer of the two.
/// Lists are kept at the earlier or inner entity, where they are short.
fn is_kept_at_object(relation: Relation) -> Option<bool> {
    use Relation::*;
    match relation {
        Before | IntervalBefore | IntervalDuring | IntervalStarts | IntervalFinishes | IntervalIn => {
            Some(false)
        }
        After | IntervalAfter | IntervalContains | IntervalStartedBy | IntervalFinishedBy | HasInside => {
            Some(true)
        }
        _ => None,
    }
}

/// The transitive relations found so far, by relation and by the entity that they are kept at.
#[derive(Default)]
pub(super) struct Reduction(BTreeMap<(Relation, Entity), Vec<Entity>>);

impl Reduction {
    /// Keeps the relation if it is transitive, and gives whether it did.
    pub(super) fn keep_for_later(&mut self, x: Entity, relation: Relation, y: Entity) -> bool {
        let Some(at_object) = is_kept_at_object(relation) else { return false };
        let (near, far) = if at_object { (y, x) } else { (x, y) };
        self.0.entry((relation, near)).or_default().push(far);
        true
    }

    /// Emits the relations with no entity between their two.
    pub(super) fn finish(
        self,
        judge: &mut Judge<'_>,
        about: Option<Entity>,
        emit: &mut Emit<'_>,
    ) -> Result<(), Error> {
        let engine = judge.engine;
        // Each list holds the entities on one side of `hub`; `is_object` says which side.
        let mut lists = BTreeMap::<_, Vec<_>>::new();
        for ((relation, near), list) in self.0 {
            let at_object = is_kept_at_object(relation) == Some(true);
            match about.filter(|&about| about != near) {
                Some(about) => lists.entry((relation, about, !at_object)).or_default().push(near),
                None => lists.entry((relation, near, at_object)).or_default().extend(list),
            }
        }
        let place = |&x: &Entity| (engine.position(x.end()), x);
        lists.values_mut().for_each(|list| list.order_by_key(place));
        for (&(relation, hub, is_object), list) in &lists {
            let is_later = matches!(
                (relation, is_object),
                (Relation::Before | Relation::IntervalBefore, false)
                    | (Relation::After | Relation::IntervalAfter, true)
            );
            let may_cut_short = is_later && list.iter().all(|&x| !engine.needs_search([x; 2]));
            // Only the lists of followers were cut short, so the others hold the whole relation.
            let is_listed = about.is_none() && !is_later;
            for &far in list {
                let can_be_between = |x: &&Entity| {
                    !may_cut_short || engine.position(x.end()) <= engine.position(far.beginning())
                };
                let mut is_nearest = true;
                for &middle in list.iter().take_while(can_be_between).filter(|&&middle| middle != far) {
                    let is_between = if is_listed {
                        let beyond = lists.get(&(relation, middle, is_object));
                        beyond.is_some_and(|beyond| beyond.binary_search_by_key(&place(&far), place).is_ok())
                    } else {
                        judge.entails([far, middle], relation, !is_object)?
                    };
                    if is_between {
                        is_nearest = false;
                        break;
                    }
                }
                if is_nearest {
                    if is_object { emit(far, relation, hub)? } else { emit(hub, relation, far)? }
                }
            }
        }
        Ok(())
    }
}

/// The entities that may come next after `x`: all after it, short of those that are certainly
/// after a proper interval that is.
pub(super) fn near_followers(followers: &Followers<'_>, scratch: &mut Scratch, x: Entity) -> Vec<Entity> {
    /// How many of the first followers are used to cut the search short.
    const MOST_BLOCKERS: usize = 16;
    let engine = followers.engine;
    let start = engine.node(x.end());
    let is_proper = |scratch: &mut Scratch, y: Entity| {
        engine.network.proper.contains(y.0)
            || engine.order(scratch, x, engine.node(y.beginning()), engine.node(y.end())) == Known::Earlier
    };
    let may_be_proper =
        is_proper(scratch, x) || engine.has_clauses([x; 2]) && !engine.network.instants.contains(x.0);
    // An instant does not stand between two intervals, as far as `intervalBefore` goes.
    let can_block = |scratch: &mut Scratch, y: Entity| !may_be_proper || is_proper(scratch, y);
    // A duration leads back in time, so nothing is safely behind us in a part that has one.
    let may_cut_short = engine.partition.lengths.of(engine.part(x)).is_empty();
    let (mut found, mut blockers, mut seen) = (BTreeSet::new(), Vec::new(), BTreeSet::from([start]));
    let mut frontier = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((_, node))) = frontier.pop() {
        let is_behind = |&z: &Entity| engine.order(scratch, x, engine.node(z.end()), node) == Known::Earlier;
        if may_cut_short && blockers.iter().any(is_behind) {
            continue;
        }
        found.extend(followers.beginning_at(node));
        if engine.order(scratch, x, start, node) == Known::Earlier {
            let room = MOST_BLOCKERS - blockers.len();
            blockers.extend(followers.beginning_at(node).filter(|&y| can_block(scratch, y)).take(room));
        }
        let next = engine.solved.next(node, Direction::Later).map(|next| next.0);
        frontier.extend(
            next.filter(|&next| next >= System::FIRST_POINT && seen.insert(next))
                .map(|next| Reverse((engine.solved.rank(next), next))),
        );
    }
    for (clock, dated) in followers.dated_after(x) {
        let (ends_by, mut blocked_after) = (engine.range(x.end(), clock).latest, Bound::NEVER);
        for &(earliest, y) in dated {
            if earliest > blocked_after {
                break;
            }
            found.insert(y);
            if earliest > ends_by && can_block(scratch, y) {
                blocked_after = blocked_after.min(engine.range(y.end(), clock).latest);
            }
        }
    }
    found.into_iter().collect()
}
