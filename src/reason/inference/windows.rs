//! The earliest and the latest that an endpoint can be.

use super::Engine;
use crate::base::error::Error;
use crate::reason::solver::{Solved, System};
use crate::store::ids::{Cause, Endpoint, Entity};
use crate::time::value::{Bound, Clock, Form, Range, Value, ZONE_SPREAD, Zone};

/// One end of an endpoint's window.
#[derive(Clone, Copy)]
pub(crate) struct Extreme {
    pub bound: Bound,
    pub clock: Clock,
    pub is_latest: bool,
}

impl Extreme {
    fn of(range: Range, clock: Clock, is_latest: bool) -> Option<Self> {
        let bound = if is_latest { range.latest } else { range.earliest };
        // A bound that lies at the far infinity is still news: the endpoint is there.
        let says_nothing = !bound.is_finite() && (bound > Bound::at(0)) == is_latest;
        let just_finite = !bound.is_finite() && bound.floor().abs() < crate::time::value::INFINITY - 1;
        (!says_nothing && !just_finite).then_some(Self { bound, clock, is_latest })
    }

    pub(crate) fn moment(self) -> i128 {
        if self.is_latest { self.bound.ceiling() } else { self.bound.floor() }
    }

    /// The value that covers all that the bound excludes.
    pub(crate) fn beyond(self) -> Value {
        let is_strict = !self.bound.is_open();
        let zone = if self.clock == Clock::Local { Zone::Absent } else { Zone::Offset(0) };
        Value::new(
            self.moment(),
            zone,
            if self.is_latest { Form::From(is_strict) } else { Form::Until(is_strict) },
        )
    }

    fn opened(self) -> Self {
        Self {
            bound: if self.is_latest { self.bound.just_before() } else { self.bound.just_after() },
            ..self
        }
    }
}

impl Engine {
    /// A date near the endpoint to write the extreme like: if it is found soon, the one that gives it.
    pub(crate) fn date_like(&self, endpoint: Endpoint, extreme: Extreme) -> Option<Value> {
        const MOST_TRIED: usize = 1000;
        let gives_it = |date: &Value| {
            let own = Extreme::of(date.range(), extreme.clock, extreme.is_latest);
            own.is_some_and(|own| own.moment() == extreme.moment())
        };
        let near = || self.dates_near(endpoint.entity());
        near().take(MOST_TRIED).find(gives_it).or_else(|| near().next())
    }

    /// The dates in the entity's part of the network.
    pub(crate) fn dates_near(&self, entity: Entity) -> impl Iterator<Item = Value> {
        let dates = self.partition.dates.of(self.part(entity)).iter();
        dates
            .map(|&index| self.model.value(self.network.dates[index as usize].value))
            .filter(|value| value.is_date())
    }

    /// The bound over all timelines, on the clock of the dates that it comes from.
    pub(crate) fn extreme(&self, endpoint: Endpoint, is_latest: bool) -> Result<Option<Extreme>, Error> {
        let mut on = [None; 2];
        for clock in self.clocks() {
            on[clock as usize] = if self.has_clauses([endpoint.entity(); 2]) {
                self.search_extreme(endpoint, clock, is_latest)?
            } else {
                Extreme::of(self.range(endpoint, clock), clock, is_latest)
            };
        }
        let spread = if is_latest { ZONE_SPREAD } else { -ZONE_SPREAD };
        Ok(match on {
            [Some(utc), Some(local)] if utc.bound.is_finite() && utc.bound == local.bound.shifted(spread) => {
                Some(local)
            }
            [utc, local] => utc.or(local),
        })
    }

    /// Asks for a timeline beyond the best bound so far, until there is none.
    fn search_extreme(
        &self,
        endpoint: Endpoint,
        clock: Clock,
        is_latest: bool,
    ) -> Result<Option<Extreme>, Error> {
        let parts: Vec<_> = self.parts([endpoint.entity(); 2]).collect();
        let node = System::node_in(&self.partition, &parts, self.network.point(endpoint));
        let beyond = |best: Option<Extreme>| {
            let range = best.map_or(Range::ANY, |best| best.beyond().range());
            self.solve(&parts, |system| system.add_range(node, clock, range, Cause::NONE))
        };
        let mut best = None;
        while let Some(system) = beyond(best)? {
            best = Extreme::of(Solved::new(system).ranges(clock)[node as usize], clock, is_latest);
            if best.is_none() {
                break;
            }
        }
        // A clause may forbid the bound's own moment.
        let Some(best) = best else { return Ok(None) };
        Ok(Some(if beyond(Some(best.opened()))?.is_some() { best } else { best.opened() }))
    }
}
