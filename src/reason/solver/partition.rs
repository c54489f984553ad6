//! Splits a network into the parts that share no point.

use crate::base::collections::{DisjointSets, Lists};
use crate::model::Model;
use crate::reason::network::{self, Network, Point};
use crate::time::value::Clock;

pub(crate) struct Partition {
    /// The part of each point, and the point's place among the part's points.
    places: Vec<(u32, u32)>,
    sizes: Vec<u32>,
    /// The parts that the order and bounds alone do not decide.
    pub hard: Vec<u32>,
    /// The part with all that sets dates with a zone against dates without one.
    pub both_clocks: Option<u32>,
    pub(super) edges: Lists,
    pub dates: Lists,
    pub lengths: Lists,
    pub disjunctions: Lists,
}

impl Partition {
    /// The partition, if any part of it can be hard.
    pub(crate) fn if_hard(model: &Model, network: &Network) -> Option<Self> {
        let is_plain = network.lengths.is_empty() && network.disjunctions.is_empty();
        (!is_plain || network::clocks(model).count() > 1).then(|| Self::of(model, network))
    }

    pub(crate) fn of(model: &Model, network: &Network) -> Self {
        let mut sets = DisjointSets::new(network.points);
        network.edges.iter().for_each(|edge| sets.join(edge.from, edge.to));
        network.lengths.iter().for_each(|length| sets.join(length.beginning, length.end));
        network.disjunctions.iter().for_each(|either| sets.join(either.corners[0], either.corners[2]));
        let mixed = join_mixed_clocks(model, network, &mut sets);

        let (mut places, mut sizes) = (Vec::<(u32, u32)>::with_capacity(network.points), Vec::new());
        for point in 0..network.points as u32 {
            let root = sets.root(point);
            let part = if root == point { sizes.len() as u32 } else { places[root as usize].0 };
            sizes.resize(sizes.len().max(part as usize + 1), 0);
            places.push((part, sizes[part as usize]));
            sizes[part as usize] += 1;
        }
        let part = |point: Point| places[point as usize].0;
        let lengths = Lists::by_key(sizes.len(), &network.lengths, |length| part(length.beginning));
        let disjunctions =
            Lists::by_key(sizes.len(), &network.disjunctions, |either| part(either.corners[0]));
        let both_clocks = mixed.map(part);
        let is_hard = |&part: &u32| {
            !lengths.of(part).is_empty() || !disjunctions.of(part).is_empty() || Some(part) == both_clocks
        };
        Self {
            hard: (0..sizes.len() as u32).filter(is_hard).collect(),
            edges: Lists::by_key(sizes.len(), &network.edges, |edge| part(edge.from)),
            dates: Lists::by_key(sizes.len(), &network.dates, |dated| part(dated.point)),
            both_clocks,
            lengths,
            disjunctions,
            places,
            sizes,
        }
    }

    pub(crate) fn part_of(&self, point: Point) -> u32 {
        self.places[point as usize].0
    }

    pub(crate) fn size(&self, part: u32) -> u32 {
        self.sizes[part as usize]
    }

    /// The point's number among the points of `parts`, which hold it.
    pub(crate) fn number(&self, parts: &[u32], point: Point) -> u32 {
        let (part, place) = self.places[point as usize];
        place + parts.iter().take_while(|&&other| other != part).map(|&other| self.size(other)).sum::<u32>()
    }
}

/// Joins the sets with dates on both clocks, as they all bear on the one offset between the
/// clocks. Gives a point of the result.
fn join_mixed_clocks(model: &Model, network: &Network, sets: &mut DisjointSets) -> Option<Point> {
    let mut clocks = vec![[false; Clock::BOTH.len()]; network.points];
    for dated in &network.dates {
        let value = model.value(dated.value);
        // A bound that a proof supposes is on a clock too. An infinity is on none.
        if value.is_date() || value.range().earliest.is_finite() || value.range().latest.is_finite() {
            clocks[sets.root(dated.point) as usize][value.clock() as usize] = true;
        }
    }
    let mut mixed = (0..).zip(clocks).filter(|(_, clocks)| *clocks == [true; 2]).map(|(root, _)| root);
    let first = mixed.next()?;
    mixed.for_each(|other| sets.join(first, other));
    Some(first)
}
