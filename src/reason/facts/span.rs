//! Spans of time that are made of the endpoints of entities, and what is certain about them.

use std::sync::MutexGuard;

use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::reason::inference::{Engine, Known, Pair, Scratch};
use crate::store::ids::{Endpoint, Entity};
use crate::time::allen::layout::{B1, B2};
use crate::time::value::show::Style;
use crate::time::value::{Clock, Range, Scale, Ticks, Value, ZONE_SPREAD};

/// A point of the timeline. The earlier or later of two points may be unknown, as with two
/// dates in one year, and so be a moment of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Moment {
    At(Endpoint),
    /// An exact moment that a query names.
    #[cfg_attr(not(feature = "query"), allow(dead_code))]
    On(Value),
    Earliest(Vec<Moment>),
    Latest(Vec<Moment>),
}

impl Moment {
    /// The endpoints that the moment is one of.
    pub(crate) fn endpoints(&self) -> Vec<Endpoint> {
        match self {
            Self::At(endpoint) => vec![*endpoint],
            Self::On(_) => Vec::new(),
            Self::Earliest(members) | Self::Latest(members) => {
                members.iter().flat_map(Self::endpoints).collect()
            }
        }
    }

    /// A bound of the moment, given that bound of each endpoint and date.
    pub(crate) fn fold<T: Ord>(&self, of: &impl Fn(&Self) -> Option<T>) -> Option<T> {
        match self {
            Self::Earliest(members) => members.iter().filter_map(|member| member.fold(of)).min(),
            Self::Latest(members) => members.iter().filter_map(|member| member.fold(of)).max(),
            _ => of(self),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub beginning: Moment,
    pub end: Moment,
}

impl Span {
    pub(crate) fn of(entity: Entity) -> Self {
        Self { beginning: Moment::At(entity.beginning()), end: Moment::At(entity.end()) }
    }

    /// The entity, if the span is exactly one entity's.
    pub(crate) fn entity(&self) -> Option<Entity> {
        let Moment::At(beginning) = self.beginning else { return None };
        Some(beginning.entity()).filter(|&entity| *self == Self::of(entity))
    }
}

/// Compares moments. It holds the engine's searches while it lives.
pub(crate) struct Times<'a> {
    pub engine: &'a Engine,
    pub scratch: MutexGuard<'a, Scratch>,
}

impl<'a> Times<'a> {
    pub(crate) fn new(engine: &'a Engine) -> Self {
        Self { engine, scratch: engine.scratch() }
    }

    pub(crate) fn range(&self, moment: &Moment, clock: Clock) -> Range {
        let plain = |moment: &Moment| {
            let on = |clock| match *moment {
                Moment::At(endpoint) => self.engine.range(endpoint, clock),
                Moment::On(value) if value.clock() == clock => value.range(),
                _ => Range::ANY,
            };
            Clock::BOTH
                .map(|other| if other == clock { on(clock) } else { on(other).widened(ZONE_SPREAD) })
                .into_iter()
                .reduce(Range::intersection)
        };
        let earliest = moment.fold(&|moment| Some(plain(moment)?.earliest));
        let latest = moment.fold(&|moment| Some(plain(moment)?.latest));
        earliest.zip(latest).map_or(Range::ANY, |(earliest, latest)| Range { earliest, latest })
    }

    /// The moment as a date of the data's own kind, if it is known that well.
    pub(crate) fn show(&self, moment: &Moment, is_end: bool, scales: &[Scale]) -> Option<String> {
        let like = moment
            .endpoints()
            .into_iter()
            .find_map(|endpoint| self.engine.dates_near(endpoint.entity()).next())?;
        // The date nearby may be on the other clock, where the moment is known less well.
        let width = |Range { earliest, latest }| {
            if earliest.is_finite() && latest.is_finite() {
                latest.ceiling() - earliest.floor()
            } else {
                Ticks::MAX
            }
        };
        let ranges = self.engine.clocks().map(|clock| (clock, self.range(moment, clock)));
        let (clock, range) = ranges.min_by_key(|&(clock, range)| (width(range), clock != like.clock()))?;
        Style { like, clock, scales }.range(range, is_end)
    }

    /// What is certain about `earlier` being before `later`.
    pub(crate) fn order(&mut self, earlier: &Moment, later: &Moment) -> Result<Known, Error> {
        let (mut all, mut any) = (Known::Earlier, Known::Nothing);
        Ok(match (earlier, later) {
            (Moment::Latest(members), _) => {
                members
                    .iter()
                    .try_for_each(|member| self.order(member, later).map(|known| all = all.min(known)))?;
                all
            }
            (_, Moment::Earliest(members)) => {
                members
                    .iter()
                    .try_for_each(|member| self.order(earlier, member).map(|known| all = all.min(known)))?;
                all
            }
            (Moment::Earliest(members), _) => {
                members
                    .iter()
                    .try_for_each(|member| self.order(member, later).map(|known| any = any.max(known)))?;
                any
            }
            (_, Moment::Latest(members)) => {
                members
                    .iter()
                    .try_for_each(|member| self.order(earlier, member).map(|known| any = any.max(known)))?;
                any
            }
            (Moment::At(one), Moment::At(other)) => {
                Pair::new(self.engine, &mut self.scratch, one.entity(), other.entity())
                    .order(B1 + one.side() as usize, B2 + other.side() as usize)?
            }
            _ => Clock::BOTH.into_iter().fold(any, |known, clock| {
                let (latest, earliest) =
                    (self.range(earlier, clock).latest, self.range(later, clock).earliest);
                known.max(match latest.cmp(&earliest) {
                    std::cmp::Ordering::Less => Known::Earlier,
                    std::cmp::Ordering::Equal if !latest.is_open() => Known::NoLater,
                    _ => Known::Nothing,
                })
            }),
        })
    }

    /// Whether one timeline at hand has a gap between the spans. That takes no search for paths.
    fn are_seen_apart(&self, one: &Span, other: &Span) -> bool {
        let position = |moment: &Moment| match *moment {
            Moment::At(endpoint) if !self.engine.needs_search([endpoint.entity(); 2]) => {
                Some(self.engine.position(endpoint))
            }
            _ => None,
        };
        let is_before = |end, beginning| {
            position(end).zip(position(beginning)).is_some_and(|(end, beginning)| end < beginning)
        };
        is_before(&one.end, &other.beginning) || is_before(&other.end, &one.beginning)
    }

    /// Whether the spans certainly overlap or meet.
    pub(crate) fn touch(&mut self, one: &Span, other: &Span) -> Result<bool, Error> {
        Ok(!self.are_seen_apart(one, other)
            && self.order(&one.beginning, &other.end)? != Known::Nothing
            && self.order(&other.beginning, &one.end)? != Known::Nothing)
    }

    /// Whether neither span is certainly before the other.
    #[cfg(feature = "query")]
    pub(crate) fn may_touch(&mut self, one: &Span, other: &Span) -> Result<bool, Error> {
        Ok(self.order(&one.end, &other.beginning)? != Known::Earlier
            && self.order(&other.end, &one.beginning)? != Known::Earlier)
    }

    /// Whether the spans certainly hold at one time. A span has its first moment and lacks its
    /// last, so one that ends as the other begins does not.
    pub(crate) fn share_time(&mut self, one: &Span, other: &Span) -> Result<bool, Error> {
        Ok(!self.are_seen_apart(one, other)
            && self.begins_in_time(one, other)?
            && self.begins_in_time(other, one)?)
    }

    /// Whether `one` certainly begins before `other` is over.
    pub(crate) fn begins_in_time(&mut self, one: &Span, other: &Span) -> Result<bool, Error> {
        Ok(match self.order(&one.beginning, &other.end)? {
            Known::NoLater => self.order(&one.beginning, &other.beginning)? != Known::Nothing,
            known => known == Known::Earlier,
        })
    }

    /// The earliest or the latest of some moments. It keeps at most `most` that it cannot order.
    pub(crate) fn extreme<'m>(
        &mut self,
        moments: impl Iterator<Item = &'m Moment>,
        is_latest: bool,
        most: usize,
    ) -> Result<Moment, Error> {
        let members = moments.flat_map(|moment| match (moment, is_latest) {
            (Moment::Latest(members), true) | (Moment::Earliest(members), false) => &members[..],
            _ => std::slice::from_ref(moment),
        });
        let mut kept: Vec<&Moment> = Vec::new();
        'members: for member in members {
            let mut yields_to = |a, b| {
                Ok::<_, Error>(
                    if is_latest { self.order(a, b)? } else { self.order(b, a)? } != Known::Nothing,
                )
            };
            for &other in &kept {
                if yields_to(member, other)? {
                    continue 'members;
                }
            }
            for at in (0..kept.len()).rev() {
                if yields_to(kept[at], member)? {
                    kept.remove(at);
                }
            }
            kept.extend((kept.len() < most).then_some(member));
        }
        kept.order_by_cached_key(|moment| moment.endpoints());
        Ok(match kept[..] {
            [only] => only.clone(),
            _ if is_latest => Moment::Latest(kept.into_iter().cloned().collect()),
            _ => Moment::Earliest(kept.into_iter().cloned().collect()),
        })
    }
}
