//! Finds short cycles of relations, and short chains between clashing dates.
//!
//! Components and bounds say where to look. They go stale as triples are used up, and are
//! worked out again only when as much work has been wasted as that takes.

use super::found::{Found, Step, Tightness};
use crate::base::collections::{Bits, Lists};
use crate::base::sorting::Sorting;
use crate::reason::network::{Dated, Edge, Effort, Front, Link, Network, Order, PathFinder, Search};
use crate::time::value::{Bound, Clock, Range};

/// The work that each of the rounds for short conflicts may do, shared among the edges or dates to start from.
const WORK_FOR_SHORT: usize = 4_000_000;

enum Attempt {
    Found(Vec<Step>),
    Wasted(usize),
}

/// Searches from each start, for short conflicts first, until a fresh `survey` leaves none.
fn sweep<Survey, Start: Copy>(
    network: &Network,
    found: &mut Found<'_>,
    mut starts: Vec<Start>,
    survey: impl Fn(&Found<'_>) -> Survey,
    is_open: impl Fn(&Survey, &Found<'_>, Start) -> bool,
    mut follow: impl FnMut(&Survey, &Found<'_>, Start, Effort) -> Attempt,
) {
    let mut lengths = [1, 2, 3, 6, 12].into_iter();
    let (mut known, mut surveyed_at) = (survey(found), found.conflicts.len());
    loop {
        let mut refresh = |known: &mut Survey, found: &Found<'_>| {
            if std::mem::replace(&mut surveyed_at, found.conflicts.len()) != found.conflicts.len() {
                *known = survey(found);
            }
        };
        refresh(&mut known, found);
        starts.retain(|&start| is_open(&known, found, start));
        let work = (WORK_FOR_SHORT / starts.len().max(1)).max(32);
        let short = lengths.next().map(|length| Effort { length, work });
        let (found_before, mut wasted) = (found.conflicts.len(), 0);
        for &start in &starts {
            while is_open(&known, found, start) {
                match follow(&known, found, start, short.unwrap_or(Effort::NONE)) {
                    Attempt::Found(steps) => found.record(steps, Tightness::Chain),
                    Attempt::Wasted(work) => {
                        wasted += work;
                        break;
                    }
                }
            }
            if wasted > 2 * network.edges.len() {
                refresh(&mut known, found);
                wasted = 0;
            }
        }
        if starts.is_empty() || (short.is_none() && found.conflicts.len() == found_before) {
            return;
        }
    }
}

fn live_order(network: &Network, found: &Found<'_>) -> Order {
    Order::of(network.points, network.edges.iter().filter(|edge| found.is_live(edge.cause)))
}

/// Records cycles with a strict edge until none is left.
pub(super) fn cycles(network: &Network, found: &mut Found<'_>) {
    let edge = |index: u32| network.edges[index as usize];
    let mut paths = None;
    sweep(
        network,
        found,
        network.edges.iter().filter(|edge| edge.link == Link::Less).collect(),
        |found| live_order(network, found).components,
        |components, found, start: &Edge| {
            components.are_together(start.from, start.to) && found.is_live(start.cause)
        },
        |components, found, start, limit| {
            let paths = paths.get_or_insert_with(|| {
                PathFinder::new(network.points, 0..network.edges.len() as u32, |index| {
                    [edge(index).from, edge(index).to]
                })
            });
            // Components only ever split, so an edge between two is of no more use.
            let is_of_use =
                |edge: Edge| components.are_together(edge.from, edge.to) && found.is_live(edge.cause);
            match paths.find(start.to, start.from, limit, |index| is_of_use(edge(index))) {
                Search::Found(path) => Attempt::Found(
                    [*start].into_iter().chain(path.into_iter().map(edge)).map(Step::from).collect(),
                ),
                Search::Wasted(work) => Attempt::Wasted(work),
            }
        },
    );
}

/// Records chains from a later date to an earlier one until none is left.
pub(super) fn dates(network: &Network, clock: Clock, found: &mut Found<'_>) {
    let model = found.model;
    let range = |dated: &Dated| model.value(dated.value).range_on(clock).unwrap_or(Range::ANY);
    let mut chase = None;
    sweep(
        network,
        found,
        network.dates.iter().collect(),
        |found| {
            let order = live_order(network, found);
            let live = network.dates.iter().filter(|dated| found.is_live(dated.cause));
            let ranges = order.ranges(model, live, clock, &Bits::default());
            (0..network.points as u32)
                .map(|point| ranges.of(order.components.of_node(point) as usize).earliest)
                .collect()
        },
        |earliest: &Vec<Bound>, found, start: &Dated| {
            earliest[start.point as usize] > range(start).latest && found.is_live(start.cause)
        },
        |earliest, found, start, limit| {
            chase.get_or_insert_with(|| Chase::new(network, range)).back_from(start, earliest, found, limit)
        },
    );
}

/// Searches back from a date for the nearest that is too late to come before it.
struct Chase<'a, RangeOf> {
    network: &'a Network,
    range: RangeOf,
    front: Front,
    /// Each point's dates, the latest first, and how many of them are used up.
    dates: Lists,
    used_up: Vec<u32>,
    /// For each point reached, whether the way from it has a strict edge.
    is_strict: Vec<bool>,
}

impl<'a, RangeOf: Fn(&Dated) -> Range> Chase<'a, RangeOf> {
    fn new(network: &'a Network, range: RangeOf) -> Self {
        let mut dates = Lists::by_key(network.points, &network.dates, |dated| dated.point);
        for point in 0..network.points as u32 {
            dates
                .of_mut(point)
                .order_by_key(|&index| std::cmp::Reverse(range(&network.dates[index as usize]).earliest));
        }
        let front = Front::new(Lists::by_key(network.points, &network.edges, |edge| edge.to));
        Self {
            network,
            range,
            front,
            dates,
            used_up: vec![0; network.points],
            is_strict: vec![false; network.points],
        }
    }

    fn latest_date(&mut self, point: u32, found: &Found<'_>) -> Option<&'a Dated> {
        loop {
            let index = *self.dates.of(point).get(self.used_up[point as usize] as usize)?;
            let dated = &self.network.dates[index as usize];
            if found.is_live(dated.cause) {
                return Some(dated);
            }
            self.used_up[point as usize] += 1;
        }
    }

    fn back_from(&mut self, start: &Dated, earliest: &[Bound], found: &Found<'_>, limit: Effort) -> Attempt {
        let (network, latest) = (self.network, (self.range)(start).latest);
        let edge = |index: u32| network.edges[index as usize];
        let is_too_late =
            |bound: Bound, is_strict: bool| bound > if is_strict { latest.just_before() } else { latest };
        self.front.start(start.point);
        self.is_strict[start.point as usize] = false;
        let (mut reached, mut work) = (Some(start.point), 0);
        while work < limit.work && self.front.depth() < limit.length {
            if let Some(point) = reached.take()
                && let Some(source) = self.latest_date(point, found)
                && is_too_late((self.range)(source).earliest, self.is_strict[point as usize])
            {
                let path = self
                    .front
                    .way_back(point, |index| edge(index).to)
                    .into_iter()
                    .map(|index| edge(index).into());
                return Attempt::Found(
                    [source.cause.into()].into_iter().chain(path).chain([start.cause.into()]).collect(),
                );
            }
            let Some(index) = self.front.next(|index| found.is_live(edge(index).cause)) else { break };
            let Edge { from, to, link, .. } = edge(index);
            let is_strict = link == Link::Less || self.is_strict[to as usize];
            if !self.front.has_seen(from) && is_too_late(earliest[from as usize], is_strict) {
                self.front.reach(from, index);
                self.is_strict[from as usize] = is_strict;
                reached = Some(from);
            }
            work += 1;
        }
        Attempt::Wasted(work)
    }
}
