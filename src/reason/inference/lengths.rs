//! The shortest and the longest that an entity can last.

use super::Engine;
use crate::base::error::Error;
use crate::reason::solver::{Gap, Solved, System};
use crate::store::ids::{Endpoint, Entity};
use crate::time::value::Bound;

impl Engine {
    /// The least that one endpoint lies after another, open clauses aside.
    pub(crate) fn least_apart(&self, earlier: Endpoint, later: Endpoint) -> Option<Bound> {
        let gap = self.least_gap(&mut self.scratch(), earlier.entity(), self.node(earlier), self.node(later));
        gap.map(Gap::as_earliest).filter(|least| least.is_finite())
    }

    /// The bound over all timelines. There is none on the longest if nothing limits it.
    pub(crate) fn extreme_length(&self, x: Entity, is_longest: bool) -> Result<Option<Bound>, Error> {
        let (earlier, later) = if is_longest { (x.end(), x.beginning()) } else { (x.beginning(), x.end()) };
        let least = if self.has_clauses([x; 2]) {
            self.search_least(earlier, later)?
        } else {
            self.least_apart(earlier, later)
        };
        Ok(if is_longest { least.map(Bound::negated) } else { least })
    }

    /// Asks for a timeline with the two closer than in the best so far, until there is none.
    fn search_least(&self, earlier: Endpoint, later: Endpoint) -> Result<Option<Bound>, Error> {
        let parts: Vec<_> = self.parts([earlier.entity(); 2]).collect();
        let [from, to] =
            [earlier, later].map(|at| System::node_in(&self.partition, &parts, self.network.point(at)));
        let closer_than = |best: Option<Bound>| {
            self.solve(&parts, |system| {
                if let Some(best) = best {
                    system.suppose_gap(to, from, Gap::new(-best.floor(), !best.is_open()));
                }
            })
        };
        let mut best = None;
        while let Some(system) = closer_than(best)? {
            best = Solved::new(system)
                .least_gap(from, to)
                .map(Gap::as_earliest)
                .filter(|least| least.is_finite());
            if best.is_none() {
                break;
            }
        }
        // A clause may forbid that very length.
        let Some(best) = best else { return Ok(None) };
        Ok(Some(if closer_than(Some(best.just_after()))?.is_some() { best } else { best.just_after() }))
    }
}
