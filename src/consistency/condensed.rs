//! The `condensed` strategy: components and bounds in place of a closure.

use crate::collections::Bits;
use crate::datalog::violations::{Component, StrictStep, Violations, Window};
use crate::model::Model;
use crate::network::{self, Link, Network, Order};
use crate::threads::in_batches;
use crate::value::Range;

/// The entities with an endpoint on a cycle or between clashing dates, and a count of tuples.
pub(super) fn suspects(model: &Model, network: &Network) -> (Bits, usize) {
    let order = Order::of(network.points, network.edges.iter());
    let component = |point| Component(order.components.of_node(point));
    let found = in_batches(network.edges.len(), |batch, found: &mut Violations| {
        let strict = network.edges[batch].iter().filter(|edge| edge.link == Link::Less);
        found.derive(strict.map(|edge| StrictStep(component(edge.from), component(edge.to))));
    });
    let cyclic: Bits = found.iter().flat_map(|found| &found.order_cycles).map(|cycle| cycle.0.0).collect();
    let mut faulty = cyclic.clone();
    for clock in network::clocks(model) {
        let ranges = order.ranges(model, network.dates.iter(), clock, &cyclic);
        faulty.extend(date_conflicts(order.components.count, |component| ranges.of(component)));
    }
    let suspects = network.entities_at(|point| faulty.contains(component(point).0));
    (suspects.take_while(|_| !faulty.is_empty()).collect(), order.components.count + faulty.len())
}

/// The indices of the ranges that the rules find at fault.
pub(super) fn date_conflicts(
    count: usize,
    range: impl Fn(usize) -> Range + Sync,
) -> impl Iterator<Item = u32> {
    let found = in_batches(count, |batch, found: &mut Violations| {
        found.derive(batch.map(|index| Window(Component(index as u32), range(index))));
    });
    found.into_iter().flat_map(|found| found.date_conflicts).map(|conflict| conflict.0.0)
}
