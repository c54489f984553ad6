//! Strongly connected components, and the earliest and latest bounds that the order gives them.

use super::{Dated, Edge, Link, Point};
use crate::base::collections::{Bits, Lists};
use crate::base::threads::side_by_side_if;
use crate::model::Model;
use crate::time::value::{Bound, Clock, Range};

/// The strongly connected components of a graph. Edges lead to lower numbers, or stay.
#[derive(Default)]
pub(crate) struct Components {
    component: Vec<u32>,
    /// The nodes by component, from the lowest number up.
    pub nodes: Vec<u32>,
    pub count: usize,
}

impl Components {
    /// Tarjan's algorithm, with a stack of its own in place of recursion.
    /// `target` gives the node that an item of `outgoing` leads to, or nothing to leave it out.
    pub(crate) fn of(outgoing: &Lists, target: impl Fn(u32) -> Option<u32>) -> Self {
        const DONE: u32 = 1 << 31;
        let size = outgoing.keys();
        // Zero, then the lowest visit number reached, then `DONE` with the component.
        let mut state = vec![0_u32; size];
        let (mut nodes, mut count, mut visits) = (Vec::with_capacity(size), 0, 0);
        let (mut open, mut path) = (Vec::new(), Vec::<(u32, u32, u32)>::new());
        for root in 0..size as u32 {
            let mut entering = (state[root as usize] == 0).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    visits += 1;
                    state[node as usize] = visits;
                    open.push(node);
                    path.push((node, visits, 0));
                }
                let Some((node, visit, seen)) = path.last_mut() else { break };
                let mut lowest = state[*node as usize];
                for &item in &outgoing.of(*node)[*seen as usize..] {
                    match target(item).map(|next| (next, state[next as usize])) {
                        // The edge is looked at again on the way back, for the child's lowest.
                        Some((next, 0)) => {
                            entering = Some(next);
                            break;
                        }
                        Some((_, reached)) => lowest = lowest.min(reached),
                        None => {}
                    }
                    *seen += 1;
                }
                state[*node as usize] = lowest;
                if entering.is_some() {
                    continue;
                }
                if lowest == *visit {
                    while let Some(member) = open.pop() {
                        state[member as usize] = DONE | count;
                        nodes.push(member);
                        if member == *node {
                            break;
                        }
                    }
                    count += 1;
                }
                path.pop();
            }
        }
        state.iter_mut().for_each(|state| *state &= !DONE);
        Self { component: state, nodes, count: count as usize }
    }

    pub(crate) fn of_node(&self, node: u32) -> u32 {
        self.component[node as usize]
    }

    pub(crate) fn are_together(&self, one: u32, other: u32) -> bool {
        self.of_node(one) == self.of_node(other)
    }
}

/// Order edges, condensed.
#[derive(Default)]
pub(crate) struct Order {
    /// For each point, twice the point that an edge leads to, plus one if it is strict.
    steps: Lists,
    pub components: Components,
}

impl Order {
    pub(crate) fn of<'a>(points: usize, edges: impl Iterator<Item = &'a Edge> + Clone) -> Self {
        let steps = Lists::new(
            points,
            edges.map(|edge| (edge.from, edge.to << 1 | u32::from(edge.link == Link::Less))),
        );
        Self { components: Components::of(&steps, |step| Some(step >> 1)), steps }
    }

    /// The components that a point's edges lead to, and whether strictly.
    fn after(&self, point: Point) -> impl Iterator<Item = (usize, bool)> {
        self.steps.of(point).iter().map(|step| (self.components.of_node(step >> 1) as usize, step & 1 == 1))
    }

    /// The range that the dates leave each component. `cyclic` are those before themselves.
    pub(crate) fn ranges<'a>(
        &self,
        model: &Model,
        dates: impl Iterator<Item = &'a Dated> + Clone + Sync,
        clock: Clock,
        cyclic: &Bits,
    ) -> Ranges {
        let own = self.own_ranges(model, dates, clock);
        let (earliest, latest) = side_by_side_if(
            self.components.count,
            || self.earliest(own.clone().map(|(component, range)| (component, range.earliest)), cyclic),
            || self.latest(own.clone().map(|(component, range)| (component, range.latest)), cyclic),
        );
        Ranges { earliest, latest }
    }

    /// Whether no range is empty, where no component is cyclic. That takes half the work of finding them.
    pub(crate) fn has_room(&self, model: &Model, dates: &[Dated], clock: Clock) -> bool {
        let own = self.own_ranges(model, dates.iter(), clock);
        let earliest = self
            .earliest(own.clone().map(|(component, range)| (component, range.earliest)), &Bits::default());
        own.into_iter().all(|(component, range)| earliest[component] <= range.latest)
    }

    fn own_ranges<'a>(
        &self,
        model: &Model,
        dates: impl Iterator<Item = &'a Dated> + Clone,
        clock: Clock,
    ) -> impl Iterator<Item = (usize, Range)> + Clone {
        dates.filter_map(move |dated| {
            Some((self.components.of_node(dated.point) as usize, model.value(dated.value).range_on(clock)?))
        })
    }

    fn earliest(&self, own: impl Iterator<Item = (usize, Bound)>, cyclic: &Bits) -> Vec<Bound> {
        let mut bounds = vec![Bound::EVER; self.components.count];
        own.for_each(|(component, bound)| bounds[component] = bounds[component].max(bound));
        for &point in self.components.nodes.iter().rev() {
            let component = self.components.of_node(point);
            let own = &mut bounds[component as usize];
            *own = if cyclic.contains(component) { own.just_after() } else { *own };
            let own = *own;
            for (later, is_strict) in self.after(point) {
                bounds[later] = bounds[later].max(if is_strict { own.just_after() } else { own });
            }
        }
        bounds
    }

    fn latest(&self, own: impl Iterator<Item = (usize, Bound)>, cyclic: &Bits) -> Vec<Bound> {
        let mut bounds = vec![Bound::NEVER; self.components.count];
        own.for_each(|(component, bound)| bounds[component] = bounds[component].min(bound));
        for &point in &self.components.nodes {
            let component = self.components.of_node(point);
            let after =
                self.after(point).map(
                    |(later, is_strict)| if is_strict { bounds[later].just_before() } else { bounds[later] },
                );
            let own = after.fold(bounds[component as usize], Ord::min);
            bounds[component as usize] = if cyclic.contains(component) { own.just_before() } else { own };
        }
        bounds
    }
}

/// The range of each component.
pub(crate) struct Ranges {
    earliest: Vec<Bound>,
    latest: Vec<Bound>,
}

impl Ranges {
    pub(crate) fn of(&self, component: usize) -> Range {
        Range { earliest: self.earliest[component], latest: self.latest[component] }
    }
}
