//! The two strategies that build a transitive closure.

use rustc_hash::FxHashMap;

use super::Strategy;
use super::condensed::date_conflicts;
use crate::allen::clauses::Comparison;
use crate::allen::layout::Side;
use crate::collections::Bits;
use crate::constraints::Partition;
use crate::datalog::axioms::{self, Stated, StatedBeginning, StatedEnd, StatedType, UnionStep};
use crate::datalog::endpoints::{self, Order, Step};
use crate::datalog::skolem::Individual;
use crate::datalog::violations::{Component, StrictStep, Violations};
use crate::error::{Error, ErrorKind};
use crate::graph::vocabulary::Class;
use crate::ids::{Endpoint, Entity};
use crate::model::{Model, Says};
use crate::network::{self, Link, Network};
use crate::value::Range;

/// The most connected endpoints that `axioms` takes. Its time grows with their cube.
const MOST_FOR_AXIOMS: u128 = 700;
/// The same for `endpoints`, whose memory grows with their square.
const MOST_FOR_ENDPOINTS: u128 = 4000;

pub(super) fn by_endpoints(model: &Model, network: &Network) -> Result<(Bits, usize), Error> {
    refuse_if_large(model, network, Strategy::Endpoints, MOST_FOR_ENDPOINTS, 2)?;
    let network = Network::with_causes(model);
    let steps = network
        .edges
        .iter()
        .map(|edge| Step(Endpoint(edge.from), Endpoint(edge.to), edge.link == Link::Less));
    let closure = endpoints::evaluate(steps);
    let order = closure.iter().map(|&Order(earlier, later, is_strict)| (earlier, later, is_strict));
    Ok((suspects(model, &network, order), closure.len()))
}

pub(super) fn by_axioms(model: &Model, network: &Network) -> Result<(Bits, usize), Error> {
    refuse_if_large(model, network, Strategy::Axioms, MOST_FOR_AXIOMS, 3)?;
    let network = Network::with_causes(model);
    let mut program = axioms::Program::new();
    for statement in &model.statements {
        let (x, y) = (Individual::Stated(statement.subject), Individual::Stated(Entity(statement.object)));
        match statement.says {
            Says::Is(class) => program.extend([StatedType(x, class)]),
            Says::Has(Side::Beginning) => program.extend([StatedBeginning(x, y)]),
            Says::Has(Side::End) => program.extend([StatedEnd(x, y)]),
            Says::Related(relation) => program.extend([Stated(x, relation, y)]),
            Says::AnyOf(_) => program.extend([x, y].map(|node| StatedType(node, Class::ProperInterval))),
            Says::DateTime | Says::Dated => program.extend([StatedType(x, Class::Instant)]),
            Says::Bounded(_) | Says::Lasts => program.extend([StatedType(x, Class::Entity)]),
            Says::Supposed(left, comparison, right) => {
                let (earlier, later) = (statement.subject.at(left), Entity(statement.object).at(right));
                program.extend([UnionStep(earlier, later, comparison == Comparison::Less)]);
            }
        }
    }
    let is_union =
        |cause| model.statement(cause).is_some_and(|statement| matches!(statement.says, Says::AnyOf(_)));
    let union_edges = network.edges.iter().filter(|edge| is_union(edge.cause));
    program.extend(
        union_edges.map(|edge| UnionStep(Endpoint(edge.from), Endpoint(edge.to), edge.link == Link::Less)),
    );
    let closure = axioms::evaluate(program);

    // An endpoint's instants are all equal, so any one of them stands for it.
    let instants: FxHashMap<_, _> = closure.instants.iter().copied().collect();
    let mut endpoints = FxHashMap::<_, Vec<_>>::default();
    instants.into_iter().for_each(|(endpoint, instant)| endpoints.entry(instant).or_default().push(endpoint));
    let at = |instant| endpoints.get(&instant).into_iter().flatten().copied();
    let order = closure.order.iter().flat_map(|&(earlier, later, is_strict)| {
        at(earlier).flat_map(move |earlier| at(later).map(move |later| (earlier, later, is_strict)))
    });
    Ok((suspects(model, &network, order), closure.order.len() + closure.instants.len()))
}

fn refuse_if_large(
    model: &Model,
    network: &Network,
    strategy: Strategy,
    most: u128,
    power: u32,
) -> Result<(), Error> {
    let partition = Partition::of(model, network);
    let mut sizes = FxHashMap::<_, u128>::default();
    for entity in model.all_entities() {
        *sizes.entry(partition.part_of(network.point(entity.end()))).or_default() += 2;
    }
    // Small parts cost more than their power shows, so each endpoint counts for some too.
    let cost: u128 = sizes.values().map(|size| size.pow(power) + size * most.pow(power) / 200_000).sum();
    if cost <= most.pow(power) {
        return Ok(());
    }
    let (entities, connected) = (model.entities.len(), most / 2);
    let message = format!(
        "{entities} entities are too many for the strategy `{strategy}`, which builds a closure and takes about \
         {connected} connected ones; the default, `condensed`, takes any number"
    );
    Err(Error::new(ErrorKind::Limit, message))
}

/// The entities with an endpoint that a closure puts before itself, or between clashing dates.
fn suspects(
    model: &Model,
    network: &Network,
    order: impl Iterator<Item = (Endpoint, Endpoint, bool)> + Clone,
) -> Bits {
    let mut found = Violations::default();
    let strict = order.clone().filter(|&(.., is_strict)| is_strict);
    found.derive(strict.map(|(earlier, later, _)| StrictStep(Component(earlier.0), Component(later.0))));
    let mut faulty: Bits = found.order_cycles.iter().map(|cycle| cycle.0.0).collect();
    for clock in network::clocks(model) {
        let mut own = vec![Range::ANY; network.points];
        for dated in &network.dates {
            let range = &mut own[dated.point as usize];
            *range = range.intersection(model.value(dated.value).range_on(clock).unwrap_or(Range::ANY));
        }
        let mut ranges = own.clone();
        for (earlier, later, is_strict) in order.clone() {
            let (from, until) = (own[earlier.index()].earliest, own[later.index()].latest);
            let (from, until) =
                if is_strict { (from.just_after(), until.just_before()) } else { (from, until) };
            ranges[later.index()].earliest = ranges[later.index()].earliest.max(from);
            ranges[earlier.index()].latest = ranges[earlier.index()].latest.min(until);
        }
        faulty.extend(date_conflicts(ranges.len(), |point| ranges[point]));
    }
    network.entities_at(|point| faulty.contains(point)).collect()
}
