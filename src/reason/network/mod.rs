//! The order of endpoints as a graph of points, and the linear passes over it.

mod components;
mod paths;
mod skolem;

pub(crate) use components::{Components, Order, Ranges};
pub(crate) use paths::{Effort, Front, PathFinder, Search};
pub(crate) use skolem::EndpointInstants;

use crate::base::collections::Bits;
use crate::base::sorting::Sorting;
use crate::datalog::meaning::{
    Bounded, Coincide, Either, Instant, Meaning, Named, NoLater, Precedes, Proper,
};
use crate::model::Model;
use crate::store::ids::{Cause, Endpoint, Entity, ValueId};
use crate::time::allen::clauses::Clause;
use crate::time::value::{Clock, Duration};

/// A place on the timeline. Points are numbered from zero.
pub(crate) type Point = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Link {
    Less,
    AtMost,
    /// One of the two edges of an equality.
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub cause: Cause,
    pub from: Point,
    pub to: Point,
    pub link: Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Dated {
    pub cause: Cause,
    pub point: Point,
    pub value: ValueId,
}

/// How far one point lies after another. They need not be of one entity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    pub cause: Cause,
    pub beginning: Point,
    pub end: Point,
    pub duration: Duration,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Disjunction {
    pub cause: Cause,
    pub clause: Clause,
    pub corners: [Point; 4],
}

/// A model's statements, as constraints on points.
#[derive(Clone, Default)]
pub(crate) struct Network {
    pub points: usize,
    /// The point of each endpoint. While this is empty, each endpoint is a point.
    point_of: Vec<Point>,
    pub edges: Vec<Edge>,
    pub dates: Vec<Dated>,
    pub lengths: Vec<Length>,
    pub disjunctions: Vec<Disjunction>,
    /// The entities that are typed as instants, or are by domain and range.
    pub instants: Bits,
    /// The entities that are typed as proper intervals, or are by domain and range.
    pub proper: Bits,
    /// With causes only: each statement that makes an entity an instant, or a proper interval.
    pub kinds: [Vec<(Entity, Cause)>; 2],
    /// How many tuples the rules derived.
    pub tuples: usize,
}

impl Network {
    /// The smallest network: an instant is one point, and a named endpoint is its instant's.
    /// It knows no causes, so it can decide but not explain.
    pub(crate) fn compact(model: &Model) -> Self {
        let (mut network, mut named) = (Self::default(), Vec::new());
        network.dates.reserve(model.values.len());
        model.each_meaning(false, |mut meaning| {
            network.tuples += meaning.named.len();
            named.extend(meaning.named.drain(..).map(|Named(_, endpoint, instant)| (endpoint, instant)));
            network.add(meaning);
        });
        network.skolemise(model.entities.len(), &named);
        let stated = network.edges.len();
        for entity in model.all_entities() {
            let link = if network.proper.contains(entity.0) { Link::Less } else { Link::AtMost };
            network.link(Cause::NONE, entity.beginning(), link, entity.end());
        }
        // The solver is quickest with each entity's own edge first.
        network.edges.rotate_left(stated);
        for (endpoint, instant) in named {
            network.link(Cause::NONE, endpoint, Link::Same, instant.beginning());
        }
        network.add_lengths(model);
        network
    }

    /// The network in which each edge has the one statement that it stands or falls with.
    /// Its points are the endpoints themselves.
    pub(crate) fn with_causes(model: &Model) -> Self {
        let mut network = Self { points: 2 * model.entities.len(), ..Self::default() };
        for entity in model.all_entities() {
            network.link(Cause::NONE, entity.beginning(), Link::AtMost, entity.end());
        }
        model.each_meaning(true, |meaning| {
            for &Instant(cause, entity) in &meaning.instants {
                network.link(cause, entity.end(), Link::Same, entity.beginning());
                network.kinds[0].push((entity, cause));
            }
            for &Proper(cause, entity) in &meaning.proper {
                network.link(cause, entity.beginning(), Link::Less, entity.end());
                network.kinds[1].push((entity, cause));
            }
            network.add(meaning);
        });
        network.point_of = (0..network.points as u32).collect();
        network.add_lengths(model);
        // The rules give sets; evidence must not depend on their order.
        network.edges.sort_unstable();
        network.dates.sort_unstable();
        network.disjunctions.order_by_key(|disjunction| disjunction.cause);
        network.kinds.iter_mut().for_each(|kind| kind.sort_unstable());
        network
    }

    /// Gives each endpoint its instant, numbers the instants, and moves all that is said onto them.
    fn skolemise(&mut self, entities: usize, named: &[(Endpoint, Entity)]) {
        const UNSET: u32 = u32::MAX;
        let mut point_of = EndpointInstants::of(entities, &self.instants, named.iter().copied()).0;
        self.tuples += point_of.len();
        let mut numbers = vec![UNSET; point_of.len()];
        for node in &mut point_of {
            let number = &mut numbers[*node as usize];
            if *number == UNSET {
                *number = self.points as u32;
                self.points += 1;
            }
            *node = *number;
        }
        let point = |endpoint: u32| point_of[endpoint as usize];
        self.edges.retain_mut(|edge| {
            (edge.from, edge.to) = (point(edge.from), point(edge.to));
            edge.from != edge.to || edge.link == Link::Less
        });
        self.dates.iter_mut().for_each(|dated| dated.point = point(dated.point));
        self.disjunctions.iter_mut().for_each(|either| either.corners = either.corners.map(point));
        self.point_of = point_of;
    }

    /// Adds what the rules derived, while the points are still the endpoints.
    fn add(&mut self, meaning: Meaning) {
        self.tuples += meaning.tuples();
        self.instants.extend(meaning.instants.iter().map(|tuple| tuple.1.0));
        self.proper.extend(meaning.proper.iter().map(|tuple| tuple.1.0));
        for Named(cause, endpoint, instant) in meaning.named {
            self.link(cause, endpoint, Link::Same, instant.beginning());
        }
        for Coincide(cause, one, other) in meaning.coincide {
            self.link(cause, one, Link::Same, other);
        }
        for Precedes(cause, earlier, later) in meaning.precedes {
            self.link(cause, earlier, Link::Less, later);
        }
        for NoLater(cause, earlier, later) in meaning.no_later {
            self.link(cause, earlier, Link::AtMost, later);
        }
        for Bounded(cause, endpoint, value) in meaning.bounded {
            self.dates.push(Dated { cause, point: endpoint.0, value });
        }
        for Either(cause, x, clause, y) in meaning.either {
            self.disjunctions.push(Disjunction {
                cause,
                clause,
                corners: x.corners(y).map(|corner| corner.0),
            });
        }
    }

    fn add_lengths(&mut self, model: &Model) {
        if model.durations.is_empty() && !model.has_spacings() {
            return;
        }
        for (cause, statement) in model.causes() {
            if let Some(([from, to], duration)) = model.length_of(statement) {
                self.lengths.push(Length {
                    cause,
                    beginning: self.point(from),
                    end: self.point(to),
                    duration,
                });
            }
        }
    }

    fn link(&mut self, cause: Cause, from: Endpoint, link: Link, to: Endpoint) {
        let (from, to) = (self.point(from), self.point(to));
        if from != to || link == Link::Less {
            self.edges.push(Edge { cause, from, to, link });
        }
        if from != to && link == Link::Same {
            self.edges.push(Edge { cause, from: to, to: from, link });
        }
    }

    pub(crate) fn point(&self, endpoint: Endpoint) -> Point {
        if self.point_of.is_empty() { endpoint.0 } else { self.point_of[endpoint.index()] }
    }

    /// The entities with an endpoint that passes `test`.
    pub(crate) fn entities_at(&self, test: impl Fn(Point) -> bool) -> impl Iterator<Item = u32> {
        let endpoints = (0..).map(Endpoint).zip(&self.point_of);
        endpoints.filter(move |&(_, &point)| test(point)).map(|(endpoint, _)| endpoint.entity().0)
    }
}

/// The clocks that the model's values are read on.
pub(crate) fn clocks(model: &Model) -> impl Iterator<Item = Clock> {
    Clock::BOTH.into_iter().filter(|&clock| model.values.iter().any(|value| value.clock() == clock))
}
