//! The statements that can share a contradiction with new ones.
//!
//! Without durations, disjunction or mixed zones, a contradiction is a chain of points in order. So it
//! lies before and after its new statement, and a known one that merely shares a period with it does not.

use crate::base::collections::{Bits, Lists};
use crate::model::{Model, Statement};
use crate::reason::network::{Network, Point};
use crate::reason::solver::Partition;
use crate::store::ids::Cause;

pub(crate) struct Vicinity {
    pub model: Model,
    /// Whether it holds every contradiction that has a new statement.
    pub is_complete: bool,
}

impl Vicinity {
    pub(crate) fn of(model: &Model, is_new: impl Fn(Statement) -> bool) -> Self {
        let new: Bits = model.causes().filter(|it| is_new(it.1)).map(|(cause, _)| cause.0).collect();
        let network = Network::with_causes(model);
        let is_stated_anew = |cause: Cause| cause != Cause::NONE && new.contains(cause.0);
        // Each new statement as the point where a chain enters it and the one where it leaves.
        let mut links: Vec<(Point, Point)> = Vec::new();
        links.extend(network.edges.iter().filter(|it| is_stated_anew(it.cause)).map(|it| (it.from, it.to)));
        links.extend(
            network.dates.iter().filter(|it| is_stated_anew(it.cause)).map(|it| (it.point, it.point)),
        );
        let mut entities = Bits::default();
        for (_, statement) in model.causes().filter(|it| is_stated_anew(it.0)) {
            entities.extend(statement.entities().map(|entity| entity.0));
            if statement.other().is_none() && statement.value().is_none() {
                links.push((
                    network.point(statement.subject.end()),
                    network.point(statement.subject.beginning()),
                ));
            }
        }
        let edges = network.edges.iter();
        let earlier = Lists::new(network.points, edges.clone().map(|edge| (edge.to, edge.from)));
        let later = Lists::new(network.points, edges.map(|edge| (edge.from, edge.to)));
        let before = reached(&earlier, links.iter().map(|link| link.0).collect());
        let after = reached(&later, links.iter().map(|link| link.1).collect());
        entities.extend(network.entities_at(|point| before.contains(point) || after.contains(point)));

        let is_near = |statement: &Statement| statement.entities().any(|entity| entities.contains(entity.0));
        let is_plain = Partition::if_hard(model, &network).is_none_or(|partition| partition.hard.is_empty());
        Self {
            model: model.part(model.statements.iter().copied().filter(is_near)),
            is_complete: is_plain || new.is_empty(),
        }
    }
}

fn reached(neighbours: &Lists, mut waiting: Vec<Point>) -> Bits {
    let mut reached = Bits::default();
    while let Some(point) = waiting.pop() {
        if reached.insert(point) {
            waiting.extend(neighbours.of(point));
        }
    }
    reached
}
