//! What the Horn clauses say to some nodes being at one time, without solving the system again.

use rustc_hash::FxHashSet;

use super::horn::{atoms, differing};
use super::system::{Gap, System, Vertex};
use super::{Direction, Solved};
use crate::base::collections::Lists;
use crate::reason::network::Components;
use crate::time::allen::clauses::{Atom, Comparison};

impl Solved {
    /// Whether the nodes of each group can be at one time, if that can be told from nearby.
    ///
    /// The arcs must allow it, with no date or duration having a say, and the clauses on these
    /// nodes must be Horn. `rigid` is the system's rigid components.
    pub(crate) fn can_merge(&self, groups: &[Vec<Vertex>], rigid: &Components) -> Option<bool> {
        let system = &self.system;
        let clauses_at = self.clauses_at.get_or_init(|| {
            let clauses = system.clauses.iter().zip(0..);
            let nodes =
                clauses.flat_map(|(&either, index)| differing(either).map(move |atom| (atom.0, index)));
            Lists::new(system.nodes, nodes)
        });
        let merged: Vec<_> = groups.iter().map(|group| self.squeezed(group)).collect();
        let is_one = |Atom(one, _, other): Atom<Vertex>| {
            system.are_one(rigid, one, other)
                || merged.iter().any(|nodes| nodes.contains(&one) && nodes.contains(&other))
        };
        let touched = merged.iter().flatten().flat_map(|&node| clauses_at.of(node));
        let mut answer = Some(true);
        for either in touched.map(|&index| system.clauses[index as usize]) {
            if differing(either).all(is_one) {
                if atoms(either).all(|atom| atom.1 == Comparison::Differs) {
                    return Some(false);
                }
                answer = None;
            }
        }
        answer
    }

    /// The group, and the nodes that lie between two of it.
    fn squeezed(&self, group: &[Vertex]) -> FxHashSet<Vertex> {
        let last = group.iter().map(|&node| self.rank(node)).max();
        let later = self.touching(group, Direction::Later, |node| Some(self.rank(node)) <= last);
        self.touching(group, Direction::Earlier, |node| later.contains(&node))
    }

    /// The points that arcs with no gap lead to from the group, by way of those that `is_of_use`.
    fn touching(
        &self,
        group: &[Vertex],
        direction: Direction,
        is_of_use: impl Fn(Vertex) -> bool,
    ) -> FxHashSet<Vertex> {
        let (mut seen, mut pending): (FxHashSet<_>, _) = (group.iter().copied().collect(), group.to_vec());
        while let Some(node) = pending.pop() {
            let next = self.leading_on(node, direction).filter(|&(_, arc)| self.system.gap(arc) == Gap::ZERO);
            let points = next.map(|(next, _)| next).filter(|&next| next >= System::FIRST_POINT);
            pending.extend(points.filter(|&next| is_of_use(next) && seen.insert(next)));
        }
        seen
    }
}
