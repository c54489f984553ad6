//! Finds short cycles of relations, and short chains between clashing dates.
//!
//! Components and bounds say where to look. They go stale as triples are used up, and are
//! worked out again only when as much work has been wasted as that takes.

use super::ledger::{Ledger, Shape, Step};
use crate::collections::{Bits, Lists};
use crate::network::{Dated, Edge, Front, Limit, Link, Network, Order, PathFinder, Search};
use crate::value::{Bound, Clock, Range};

/// The work that each of the rounds for short conflicts may do, shared among the leads.
const WORK_FOR_SHORT: usize = 4_000_000;

enum Attempt {
    /// The lead shows no conflict.
    Clear,
    Found(Vec<Step>),
    Wasted(usize),
}

/// Follows each lead, for short conflicts first, until a fresh `survey` leaves none.
fn sweep<Survey, Lead: Copy>(
    network: &Network,
    ledger: &mut Ledger<'_>,
    mut leads: Vec<Lead>,
    survey: impl Fn(&Ledger<'_>) -> Survey,
    is_open: impl Fn(&Survey, &Ledger<'_>, Lead) -> bool,
    mut follow: impl FnMut(&Survey, &Ledger<'_>, Lead, Limit) -> Attempt,
) {
    let mut lengths = [1, 2, 3, 6, 12].into_iter();
    let (mut known, mut surveyed_at) = (survey(ledger), ledger.conflicts.len());
    loop {
        let mut refresh = |known: &mut Survey, ledger: &Ledger<'_>| {
            if std::mem::replace(&mut surveyed_at, ledger.conflicts.len()) != ledger.conflicts.len() {
                *known = survey(ledger);
            }
        };
        refresh(&mut known, ledger);
        leads.retain(|&lead| is_open(&known, ledger, lead));
        let work = (WORK_FOR_SHORT / leads.len().max(1)).max(32);
        let short = lengths.next().map(|length| Limit { length, work });
        let (found_before, mut wasted) = (ledger.conflicts.len(), 0);
        for &lead in &leads {
            loop {
                let is_open = is_open(&known, ledger, lead);
                match if is_open {
                    follow(&known, ledger, lead, short.unwrap_or(Limit::NONE))
                } else {
                    Attempt::Clear
                } {
                    Attempt::Found(steps) => ledger.record(steps, Shape::Chain),
                    Attempt::Wasted(work) => break wasted += work,
                    Attempt::Clear => break,
                }
            }
            if wasted > 2 * network.edges.len() {
                refresh(&mut known, ledger);
                wasted = 0;
            }
        }
        if leads.is_empty() || (short.is_none() && ledger.conflicts.len() == found_before) {
            return;
        }
    }
}

fn live_order(network: &Network, ledger: &Ledger<'_>) -> Order {
    Order::of(network.points, network.edges.iter().filter(|edge| ledger.is_live(edge.cause)))
}

/// Records cycles with a strict edge until none is left.
pub(super) fn cycles(network: &Network, ledger: &mut Ledger<'_>) {
    let edge = |index: u32| network.edges[index as usize];
    let mut paths = None;
    sweep(
        network,
        ledger,
        network.edges.iter().filter(|edge| edge.link == Link::Less).collect(),
        |ledger| live_order(network, ledger).components,
        |components, ledger, lead: &Edge| {
            components.are_together(lead.from, lead.to) && ledger.is_live(lead.cause)
        },
        |components, ledger, lead, limit| {
            let paths = paths.get_or_insert_with(|| {
                PathFinder::new(network.points, 0..network.edges.len() as u32, |index| {
                    [edge(index).from, edge(index).to]
                })
            });
            // Components only ever split, so an edge between two is of no more use.
            let is_of_use =
                |edge: Edge| components.are_together(edge.from, edge.to) && ledger.is_live(edge.cause);
            match paths.find(lead.to, lead.from, limit, |index| is_of_use(edge(index))) {
                Search::Found(path) => Attempt::Found(
                    [*lead].into_iter().chain(path.into_iter().map(edge)).map(Step::from).collect(),
                ),
                Search::Wasted(work) => Attempt::Wasted(work),
            }
        },
    );
}

/// Records chains from a later date to an earlier one until none is left.
pub(super) fn dates(network: &Network, clock: Clock, ledger: &mut Ledger<'_>) {
    let model = ledger.model;
    let range = |dated: &Dated| model.value(dated.value).range_on(clock).unwrap_or(Range::ANY);
    let mut chase = None;
    sweep(
        network,
        ledger,
        network.dates.iter().collect(),
        |ledger| {
            let order = live_order(network, ledger);
            let live = network.dates.iter().filter(|dated| ledger.is_live(dated.cause));
            let ranges = order.ranges(model, live, clock, &Bits::default());
            (0..network.points as u32)
                .map(|point| ranges.of(order.components.of_node(point) as usize).earliest)
                .collect()
        },
        |earliest: &Vec<Bound>, ledger, lead: &Dated| {
            earliest[lead.point as usize] > range(lead).latest && ledger.is_live(lead.cause)
        },
        |earliest, ledger, lead, limit| {
            chase.get_or_insert_with(|| Chase::new(network, range)).back_from(lead, earliest, ledger, limit)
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
                .sort_by_key(|&index| std::cmp::Reverse(range(&network.dates[index as usize]).earliest));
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

    fn latest_date(&mut self, point: u32, ledger: &Ledger<'_>) -> Option<&'a Dated> {
        loop {
            let index = *self.dates.of(point).get(self.used_up[point as usize] as usize)?;
            let dated = &self.network.dates[index as usize];
            if ledger.is_live(dated.cause) {
                return Some(dated);
            }
            self.used_up[point as usize] += 1;
        }
    }

    fn back_from(&mut self, lead: &Dated, earliest: &[Bound], ledger: &Ledger<'_>, limit: Limit) -> Attempt {
        let (network, latest) = (self.network, (self.range)(lead).latest);
        let edge = |index: u32| network.edges[index as usize];
        let is_too_late =
            |bound: Bound, is_strict: bool| bound > if is_strict { latest.just_before() } else { latest };
        self.front.start(lead.point);
        self.is_strict[lead.point as usize] = false;
        let (mut reached, mut work) = (Some(lead.point), 0);
        while work < limit.work && self.front.depth() < limit.length {
            if let Some(point) = reached.take()
                && let Some(source) = self.latest_date(point, ledger)
                && is_too_late((self.range)(source).earliest, self.is_strict[point as usize])
            {
                let path = self
                    .front
                    .way_back(point, |index| edge(index).to)
                    .into_iter()
                    .map(|index| edge(index).into());
                return Attempt::Found(
                    [source.cause.into()].into_iter().chain(path).chain([lead.cause.into()]).collect(),
                );
            }
            let Some(index) = self.front.next(|index| ledger.is_live(edge(index).cause)) else { break };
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
