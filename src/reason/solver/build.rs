//! Turns a network, or parts of one, into a system.

use super::months::Calendar;
use super::system::{Gap, System, Vertex};
use super::{Partition, carry};
use crate::model::Model;
use crate::reason::network::{Dated, Disjunction, Edge, Length, Link, Network, Point};
use crate::store::ids::Cause;

impl System {
    /// The system of a whole network. Its points keep their order.
    pub(crate) fn whole(model: &Model, network: &Network) -> Self {
        let mut system = Self::with_points(network.points);
        let node = |point| point + Self::FIRST_POINT;
        system.add(model, network.dates.iter(), network.edges.iter(), network.lengths.iter(), node);
        system.add_clauses(network.disjunctions.iter(), node);
        system
    }

    /// The system of some parts of a network, without the statements that are not live.
    pub(crate) fn of_parts(
        model: &Model,
        network: &Network,
        (partition, parts): (&Partition, &[u32]),
        is_live: impl Fn(Cause) -> bool,
    ) -> Self {
        let mut system = Self::with_points(parts.iter().map(|&part| partition.size(part) as usize).sum());
        let node = |point| Self::node_in(partition, parts, point);
        fn pick<'a, T>(
            items: &'a [T],
            lists: &'a crate::base::collections::Lists,
            parts: &'a [u32],
        ) -> impl Iterator<Item = &'a T> + Clone {
            parts.iter().flat_map(|&part| lists.of(part)).map(|&index| &items[index as usize])
        }
        system.add(
            model,
            pick(&network.dates, &partition.dates, parts).filter(|dated| is_live(dated.cause)),
            pick(&network.edges, &partition.edges, parts).filter(|edge| is_live(edge.cause)),
            pick(&network.lengths, &partition.lengths, parts).filter(|length| is_live(length.cause)),
            node,
        );
        let disjunctions = pick(&network.disjunctions, &partition.disjunctions, parts);
        system.add_clauses(disjunctions.filter(|either| is_live(either.cause)), node);
        system
    }

    /// A point's node in the system of `parts`.
    pub(crate) fn node_in(partition: &Partition, parts: &[u32], point: Point) -> Vertex {
        Self::FIRST_POINT + partition.number(parts, point)
    }

    fn add<'a>(
        &mut self,
        model: &Model,
        dates: impl Iterator<Item = &'a Dated> + Clone,
        edges: impl Iterator<Item = &'a Edge> + Clone,
        lengths: impl Iterator<Item = &'a Length>,
        node: impl Fn(Point) -> Vertex + Copy,
    ) {
        // Bounds come first, so that a point is held to its own dates before it moves others.
        for dated in dates.clone() {
            let value = model.value(dated.value);
            self.add_range(node(dated.point), value.clock(), value.range(), dated.cause);
        }
        for edge in edges.clone() {
            self.add_arc(node(edge.from), node(edge.to), Gap::new(0, edge.link == Link::Less), edge.cause);
        }
        let lengths: Vec<_> = lengths
            .map(|&length| Length { beginning: node(length.beginning), end: node(length.end), ..length })
            .collect();
        for length in &lengths {
            self.add_length(length, length.duration.lengths(), length.cause);
        }
        if lengths.iter().all(|length| length.duration.months() == 0) {
            return;
        }
        let edges = edges.map(|&edge| Edge { from: node(edge.from), to: node(edge.to), ..edge });
        let dates = dates.map(|dated| (node(dated.point), model.value(dated.value), dated.cause));
        let exact: Vec<_> =
            lengths.iter().copied().filter(|length| !carry::is_limit(length.duration)).collect();
        if exact.iter().any(|length| length.duration.months() != 0) {
            let equalities = edges.clone().filter(|edge| edge.link == Link::Same).collect();
            Calendar::new(self.nodes, &exact, equalities).narrow(self, dates.clone());
        }
        if exact.len() < lengths.len() {
            let dates: Vec<_> = dates.filter(|(_, value, _)| value.is_on_calendar()).collect();
            carry::over_limits(self, &dates, &edges.collect::<Vec<_>>(), &lengths);
        }
    }

    fn add_clauses<'a>(
        &mut self,
        clauses: impl Iterator<Item = &'a Disjunction>,
        node: impl Fn(Point) -> Vertex,
    ) {
        self.clauses
            .extend(clauses.map(|&either| Disjunction { corners: either.corners.map(&node), ..either }));
    }
}
