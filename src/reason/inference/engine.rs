//! A consistent model, solved once, that answers questions about the order of its points.
//!
//! Without its open clauses a model is a convex set of timelines, and longest paths say all
//! there is to say about it. The solver is asked only where a clause may say more.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::pair::Gaps;
use crate::base::collections::Bits;
use crate::base::error::{Error, ErrorKind};
use crate::base::term::Term;
use crate::model::Model;
use crate::reason::network::{Components, Network, Point};
use crate::reason::solver::{Budget, Direction, Distances, Gap, Outcome, Partition, Solved, System, Vertex};
use crate::store::ids::{Cause, Endpoint, Entity};
use crate::store::{Store, TermId};
use crate::time::allen::clauses::{self, Atom};
use crate::time::value::{Bound, Clock, Range};

/// How many timelines are kept to rule relations out without the solver.
const MOST_WITNESSES: usize = 48;

/// What is certain about one point being before another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Known {
    Nothing,
    NoLater,
    Earlier,
}

impl From<Option<Gap>> for Known {
    fn from(least: Option<Gap>) -> Self {
        match least {
            Some(gap) if gap > Gap::ZERO => Self::Earlier,
            Some(Gap::ZERO) => Self::NoLater,
            _ => Self::Nothing,
        }
    }
}

/// A point that is certainly no later than another has no greater key, searches aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key([Bound; 2], u32, Gap);

/// The searches in progress. Questions about one entity after another reuse them.
pub(crate) struct Scratch {
    /// From each endpoint of the entity in focus, in each direction.
    focused: [[Distances; 2]; 2],
    other: Distances,
    witnesses: Vec<(Vec<u32>, Vec<Gap>)>,
}

impl Default for Scratch {
    fn default() -> Self {
        let both_ways = || [Direction::Later, Direction::Earlier].map(Distances::new);
        Self {
            focused: [both_ways(), both_ways()],
            other: Distances::new(Direction::Later),
            witnesses: Vec::new(),
        }
    }
}

/// More threads than this take turns.
const MOST_ASKERS: usize = 256;

pub(crate) struct Engine {
    pub model: Arc<Model>,
    pub network: Network,
    pub(super) solved: Solved,
    pub partition: Partition,
    rigid: Components,
    /// Each node's range by clock; empty for a clock that no value is on.
    ranges: [Vec<Range>; 2],
    /// The parts with a clause that is not Horn.
    searched: Bits,
    pub(super) budget: u64,
    by_term: OnceLock<FxHashMap<TermId, Entity>>,
    scratch: Mutex<Scratch>,
    /// For the threads that ask meanwhile.
    spare_scratch: OnceLock<Vec<Mutex<Scratch>>>,
}

impl Engine {
    /// The engine, if propagation finds the model consistent.
    pub(crate) fn new(model: Arc<Model>, network: Network, budget: u64) -> Result<Option<Self>, Error> {
        let mut system = System::whole(&model, &network);
        let (outcome, partition) = crate::base::threads::side_by_side_if(
            network.points,
            || system.propagate(),
            || Partition::of(&model, &network),
        );
        if !matches!(outcome?, Outcome::Holds) {
            return Ok(None);
        }
        let solved = Solved::new(system);
        let on = |clock| {
            if solved.system.clocks().any(|used| used == clock) { solved.ranges(clock) } else { Vec::new() }
        };
        let (ranges, rigid) = crate::base::threads::side_by_side_if(
            network.points,
            || Clock::BOTH.map(on),
            || solved.system.rigid_components(),
        );
        let open = network.disjunctions.iter().filter(|either| !clauses::is_horn(either.clause));
        Ok(Some(Self {
            searched: open.map(|either| partition.part_of(either.corners[0])).collect(),
            by_term: OnceLock::new(),
            scratch: Mutex::default(),
            spare_scratch: OnceLock::new(),
            rigid,
            ranges,
            model,
            network,
            solved,
            partition,
            budget,
        }))
    }

    pub(crate) fn scratch(&self) -> MutexGuard<'_, Scratch> {
        let spare = || {
            let spares =
                self.spare_scratch.get_or_init(|| (1..MOST_ASKERS).map(|_| Mutex::default()).collect());
            spares.iter().find_map(|spare| spare.try_lock().ok())
        };
        let free = self.scratch.try_lock().ok().or_else(spare);
        free.unwrap_or_else(|| self.scratch.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn entity_of(&self, term: TermId) -> Option<Entity> {
        let all = || self.model.entities.iter().copied().zip(self.model.all_entities()).collect();
        self.by_term.get_or_init(all).get(&term).copied()
    }

    /// The entity that a caller asks about.
    pub(crate) fn find(&self, store: &Store, term: &Term) -> Result<Entity, Error> {
        let entity = store.find(term).and_then(|term| self.entity_of(term));
        entity
            .ok_or_else(|| Error::new(ErrorKind::Usage, format!("{term} is no temporal entity of the input")))
    }

    pub(super) fn node(&self, endpoint: Endpoint) -> Vertex {
        Self::node_of(self.network.point(endpoint))
    }

    pub(super) fn node_of(point: Point) -> Vertex {
        point + System::FIRST_POINT
    }

    pub(crate) fn part(&self, entity: Entity) -> u32 {
        self.partition.part_of(self.network.point(entity.end()))
    }

    pub(crate) fn clocks(&self) -> impl Iterator<Item = Clock> {
        self.solved.system.clocks()
    }

    /// The endpoint's range, as far as propagation knows it.
    pub(crate) fn range(&self, endpoint: Endpoint, clock: Clock) -> Range {
        self.ranges[clock as usize].get(self.node(endpoint) as usize).copied().unwrap_or(Range::ANY)
    }

    pub(crate) fn position(&self, endpoint: Endpoint) -> Gap {
        self.solved.system.positions[self.node(endpoint) as usize]
    }

    pub(crate) fn key(&self, endpoint: Endpoint) -> Key {
        // Dates on either clock can put two points in order, with no path between them.
        let earliest = Clock::BOTH.map(|clock| self.range(endpoint, clock).earliest);
        if self.clocks().any(|clock| self.range(endpoint, clock).is_pinned()) {
            return Key(earliest, 0, Gap::ZERO);
        }
        Key(earliest, self.solved.rank(self.node(endpoint)), self.position(endpoint))
    }

    /// The least that `later` lies after `earlier`, open clauses aside. Questions with one
    /// `focus` share their searches.
    pub(super) fn least_gap(
        &self,
        scratch: &mut Scratch,
        focus: Entity,
        earlier: Vertex,
        later: Vertex,
    ) -> Option<Gap> {
        let positions = &self.solved.system.positions;
        if self.rigid.are_together(earlier, later) {
            return Some(positions[later as usize] - positions[earlier as usize]);
        }
        self.gap_by_dates(earlier, later).max(self.gap_by_paths(scratch, focus, earlier, later))
    }

    fn gap_by_dates(&self, earlier: Vertex, later: Vertex) -> Option<Gap> {
        let on = |ranges: &Vec<Range>| {
            Some(
                Gap::from_latest(ranges.get(earlier as usize)?.latest)?
                    + Gap::from_earliest(ranges[later as usize].earliest)?,
            )
        };
        self.ranges.iter().filter_map(on).max()
    }

    fn gap_by_paths(
        &self,
        scratch: &mut Scratch,
        focus: Entity,
        earlier: Vertex,
        later: Vertex,
    ) -> Option<Gap> {
        let part = |node| self.partition.part_of(node - System::FIRST_POINT);
        if part(earlier) != part(later) || self.solved.rank(earlier) > self.solved.rank(later) {
            return None;
        }
        let side = |node| [focus.beginning(), focus.end()].into_iter().position(|end| self.node(end) == node);
        match (side(earlier), side(later)) {
            (Some(side), _) => scratch.focused[side][0].between(&self.solved, earlier, later),
            (_, Some(side)) => scratch.focused[side][1].between(&self.solved, later, earlier),
            _ => scratch.other.between(&self.solved, earlier, later),
        }
    }

    /// The same as `least_gap` for the order alone, which often needs no search.
    pub(super) fn order(
        &self,
        scratch: &mut Scratch,
        focus: Entity,
        earlier: Vertex,
        later: Vertex,
    ) -> Known {
        let positions = &self.solved.system.positions;
        let at_most = Known::from(Some(positions[later as usize] - positions[earlier as usize]));
        if at_most == Known::Nothing || self.rigid.are_together(earlier, later) {
            return at_most;
        }
        match Known::from(self.gap_by_dates(earlier, later)) {
            by_dates if by_dates == at_most => by_dates,
            by_dates => by_dates.max(self.gap_by_paths(scratch, focus, earlier, later).into()),
        }
    }

    /// The nodes that paths from the entity's end lead to.
    pub(super) fn reached_from_end(&self, scratch: &mut Scratch, entity: Entity) -> Vec<Vertex> {
        let side = usize::from(self.node(entity.beginning()) != self.node(entity.end()));
        scratch.focused[side][0].reached(&self.solved, self.node(entity.end())).collect()
    }

    /// The parts that a question about these entities bears on.
    pub(crate) fn parts(&self, entities: [Entity; 2]) -> impl Iterator<Item = u32> + Clone + use<> {
        let [one, other] = entities.map(|entity| self.part(entity));
        let mixed = self.partition.both_clocks.filter(|&mixed| mixed != one && mixed != other);
        [one.min(other)].into_iter().chain((one != other).then_some(one.max(other))).chain(mixed)
    }

    pub(super) fn has_clauses(&self, entities: [Entity; 2]) -> bool {
        !self.network.disjunctions.is_empty()
            && self.parts(entities).any(|part| !self.partition.disjunctions.of(part).is_empty())
    }

    pub(crate) fn needs_search(&self, entities: [Entity; 2]) -> bool {
        !self.searched.is_empty() && self.parts(entities).any(|part| self.searched.contains(part))
    }

    /// The system of `parts` with what `suppose` adds, solved, if it holds.
    pub(super) fn solve(
        &self,
        parts: &[u32],
        suppose: impl FnOnce(&mut System),
    ) -> Result<Option<System>, Error> {
        let mut system = System::of_parts(&self.model, &self.network, (&self.partition, parts), |_| true);
        suppose(&mut system);
        match system.solve(&Budget::new(self.budget))? {
            Outcome::Holds => Ok(Some(system)),
            Outcome::Undecided => Err(undecided()),
            Outcome::Fails(_) | Outcome::FailsSomewhere(_) => Ok(None),
        }
    }

    /// Whether Horn clauses allow the entities' corners to keep `gaps`, which the arcs allow, if
    /// that shows without the solver. They can object only where the gaps fix a new distance.
    pub(super) fn allows_nearby(&self, entities: [Entity; 2], gaps: &Gaps) -> Option<bool> {
        if self.needs_search(entities) {
            return None;
        }
        let nodes = entities[0].corners(entities[1]).map(|corner| self.node(corner));
        let is_fixed = |one: usize, other: usize| {
            gaps[one][other].zip(gaps[other][one]).is_some_and(|(there, back)| there + back == Gap::ZERO)
        };
        let is_by_order_alone = |one: usize, other: usize| {
            gaps[one][other] == Some(Gap::ZERO)
                && self.gap_by_dates(nodes[one], nodes[other]) < Some(Gap::ZERO)
        };
        let mut groups = Vec::new();
        for first in (0..4).filter(|&corner| !(0..corner).any(|earlier| is_fixed(earlier, corner))) {
            let group: Vec<_> = (first..4).filter(|&corner| is_fixed(first, corner)).collect();
            if group.iter().all(|&corner| self.rigid.are_together(nodes[first], nodes[corner])) {
                continue;
            }
            let has_lengths = self.parts(entities).any(|part| !self.partition.lengths.of(part).is_empty());
            if has_lengths
                || !group.iter().all(|&one| group.iter().all(|&other| is_by_order_alone(one, other)))
            {
                return None;
            }
            groups.push(group.into_iter().map(|corner| nodes[corner]).collect());
        }
        self.solved.can_merge(&groups, &self.rigid)
    }

    /// Whether the clauses too allow all the atoms, which are about points of `entities`.
    pub(super) fn allows(
        &self,
        scratch: &mut Scratch,
        entities: [Entity; 2],
        atoms: &[Atom<Point>],
    ) -> Result<bool, Error> {
        let parts: Vec<_> = self.parts(entities).collect();
        let atoms =
            atoms.iter().map(|atom| atom.map(|point| System::node_in(&self.partition, &parts, point)));
        let shows = |(of, timeline): &(Vec<u32>, Vec<Gap>)| {
            *of == parts && atoms.clone().all(|atom| atom.holds(|node| timeline[node as usize]))
        };
        if scratch.witnesses.iter().any(shows) {
            return Ok(true);
        }
        let suppose = |system: &mut System| atoms.for_each(|atom| system.add_atom(atom, Cause::NONE));
        let Some(system) = self.solve(&parts, suppose)? else { return Ok(false) };
        // Only a search leaves positions that satisfy every clause.
        if self.needs_search(entities) {
            scratch.witnesses.truncate(MOST_WITNESSES);
            scratch.witnesses.insert(0, (parts, system.positions));
        }
        Ok(true)
    }
}

pub(crate) fn undecided() -> Error {
    Error::new(ErrorKind::Undecided, "undecided: a search ran out of budget")
        .advising("raise the budget in the options", "raise it with --budget")
}
