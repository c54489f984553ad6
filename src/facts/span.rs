//! Spans of time that are made of the endpoints of entities, and what is certain about them.

use std::sync::MutexGuard;

use crate::allen::layout::{B1, B2};
use crate::datalog::{Endpoint, Entity};
use crate::error::Error;
use crate::reason::{Engine, Known, Pair, Scratch};
use crate::value::show::Style;
use crate::value::{Clock, Range, Scale, Value, ZONE_SPREAD};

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
        Style { like, clock: like.clock(), scales }.range(self.range(moment, like.clock()), is_end)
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

    /// How certainly each span begins before the other ends. `NoLater` means that they may only touch.
    pub(crate) fn contact(&mut self, one: &Span, other: &Span) -> Result<Known, Error> {
        match self.order(&one.beginning, &other.end)? {
            Known::Nothing => Ok(Known::Nothing),
            known => Ok(known.min(self.order(&other.beginning, &one.end)?)),
        }
    }

    /// Whether the spans certainly hold at one time. One that ends as the other begins does not.
    pub(crate) fn share_time(&mut self, one: &Span, other: &Span) -> Result<bool, Error> {
        Ok(match self.contact(one, other)? {
            Known::Nothing => false,
            Known::Earlier => true,
            Known::NoLater => {
                let mut are_one =
                    |a, b| Ok::<_, Error>(self.order(a, b)?.min(self.order(b, a)?) != Known::Nothing);
                are_one(&one.beginning, &other.beginning)? && are_one(&one.end, &other.end)?
            }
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
        kept.sort_by_cached_key(|moment| moment.endpoints());
        Ok(match kept[..] {
            [only] => only.clone(),
            _ if is_latest => Moment::Latest(kept.into_iter().cloned().collect()),
            _ => Moment::Earliest(kept.into_iter().cloned().collect()),
        })
    }
}
