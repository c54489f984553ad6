//! Tries timelines on a grid of ticks. It knows nothing of OWL-Time.

use crate::calendar::HOUR;

/// The grid's two ends stand for the infinities.
pub const INFINITY: i64 = 1 << 40;

pub type Point = usize;
/// Tick zero in UTC.
pub const UTC: Point = 0;
/// Tick zero on the clock of the values without a zone.
pub const LOCAL: Point = 1;

/// The second point lies at least so many ticks after the first.
#[derive(Clone, Copy, Debug)]
pub struct Gap(pub Point, pub Point, pub i64);

/// Gaps that hold together.
pub type Case = Vec<Gap>;

pub fn between(from: Point, to: Point, least: i64, most: i64) -> Case {
    vec![Gap(from, to, least), Gap(to, from, -most)]
}

/// The timelines on which one case of each demand holds.
#[derive(Clone, Debug)]
pub struct Timelines {
    points: usize,
    demands: Vec<Vec<Case>>,
}

impl Timelines {
    pub fn new() -> Self {
        Self { points: 2, demands: vec![vec![between(UTC, LOCAL, -14 * HOUR, 14 * HOUR)]] }
    }

    pub fn point(&mut self) -> Point {
        self.points += 1;
        self.points - 1
    }

    pub fn demand(&mut self, case: Case) {
        self.demand_one_of(vec![case]);
    }

    pub fn demand_one_of(&mut self, cases: Vec<Case>) {
        self.demands.push(cases);
    }

    /// Whether one of the timelines has these gaps too.
    pub fn allow(&self, case: &[Gap]) -> bool {
        let mut timeline = vec![-INFINITY; self.points];
        timeline[UTC] = 0;
        let (plain, open): (Vec<_>, Vec<_>) = self.demands.iter().partition(|cases| cases.len() == 1);
        let gaps: Case = plain.iter().flat_map(|cases| &cases[0]).chain(case).copied().collect();
        settle(&timeline, &gaps).is_some_and(|timeline| search(&timeline, &gaps, &open))
    }
}

/// Tries each case of the demand that has the fewest left, and backtracks.
fn search(timeline: &[i64], gaps: &[Gap], demands: &[&Vec<Case>]) -> bool {
    let is_met = |cases: &Vec<Case>| {
        cases
            .iter()
            .any(|case| case.iter().all(|&Gap(from, to, least)| timeline[to] - timeline[from] >= least))
    };
    let tries = |cases: &Vec<Case>| -> Vec<_> {
        let extended = cases.iter().map(|case| [gaps, case].concat());
        extended.filter_map(|gaps| Some((settle(timeline, &gaps)?, gaps))).collect()
    };
    let unmet = demands.iter().filter(|cases| !is_met(cases));
    let fewest = unmet.map(|cases| tries(cases)).min_by_key(Vec::len);
    fewest.is_none_or(|tries| tries.iter().any(|(timeline, gaps)| search(timeline, gaps, demands)))
}

/// Slides points later until every gap holds. That fails if a point leaves the grid, if tick zero
/// has to move, or if points chase each other for ever.
fn settle(timeline: &[i64], gaps: &[Gap]) -> Option<Vec<i64>> {
    let mut timeline = timeline.to_vec();
    for _ in 0..=timeline.len() {
        let mut has_moved = false;
        for &Gap(from, to, least) in gaps {
            if timeline[to] < timeline[from] + least {
                timeline[to] = timeline[from] + least;
                has_moved = true;
                if to == UTC || timeline[to] > INFINITY {
                    return None;
                }
            }
        }
        if !has_moved {
            return Some(timeline);
        }
    }
    None
}
