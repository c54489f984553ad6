//! The entities that may be certainly after one, by a path or by their dates.

use super::{Engine, Scratch};
use crate::base::collections::Lists;
use crate::base::sorting::Sorting;
use crate::store::ids::Entity;
use crate::time::value::{Bound, Clock};

pub(super) struct Followers<'a> {
    pub engine: &'a Engine,
    /// The entities that begin at each node.
    beginning_at: Lists,
    by_earliest: Vec<(Clock, Vec<(Bound, Entity)>)>,
    /// The entity that each was last found for.
    found_for: Vec<Option<Entity>>,
}

impl<'a> Followers<'a> {
    pub(super) fn new(engine: &'a Engine, entities: &[Entity]) -> Self {
        let sorted = |clock| {
            let mut sorted: Vec<_> =
                entities.iter().map(|&x| (engine.range(x.beginning(), clock).earliest, x)).collect();
            sorted.order();
            (clock, sorted)
        };
        let nodes = engine.solved.system.positions.len();
        Self {
            engine,
            beginning_at: Lists::new(nodes, entities.iter().map(|x| (engine.node(x.beginning()), x.0))),
            by_earliest: engine.clocks().map(sorted).collect(),
            found_for: vec![None; engine.model.entities.len()],
        }
    }

    pub(super) fn beginning_at(&self, node: u32) -> impl Iterator<Item = Entity> {
        self.beginning_at.of(node).iter().copied().map(Entity)
    }

    /// For each clock, the entities dated no earlier than the end of `x`, the earliest first.
    pub(super) fn dated_after(&self, x: Entity) -> impl Iterator<Item = (Clock, &[(Bound, Entity)])> {
        self.by_earliest.iter().map(move |(clock, sorted)| {
            let latest = self.engine.range(x.end(), *clock).latest;
            (*clock, &sorted[sorted.partition_point(|other| other.0 < latest)..])
        })
    }

    pub(super) fn of(&mut self, scratch: &mut Scratch, x: Entity) -> Vec<Entity> {
        let by_path =
            self.engine.reached_from_end(scratch, x).into_iter().flat_map(|node| self.beginning_at(node));
        let by_date = self.dated_after(x).flat_map(|(_, dated)| dated).map(|dated| dated.1);
        let mut found: Vec<_> = by_path.chain(by_date).collect();
        found.retain(|y| self.found_for[y.index()].replace(x) != Some(x));
        found
    }
}
