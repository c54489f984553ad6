//! The two strategies that build a transitive closure.

use rustc_hash::FxHashMap;

use super::Strategy;
use super::extremes::Extremes;
use crate::base::code::Code;
use crate::base::error::{Error, ErrorKind};
use crate::datalog::axioms::{self, Stated, StatedBeginning, StatedEnd, StatedType, UnionStep};
use crate::datalog::endpoints;
use crate::datalog::skolem::Individual;
use crate::model::{Model, Says};
use crate::reason::network::Network;
use crate::reason::solver::Partition;
use crate::store::Store;
use crate::store::ids::Entity;
use crate::store::vocabulary::Class;
use crate::time::allen::clauses::Comparison;
use crate::time::allen::layout::Side;

/// The violations, and the size of the closure.
type Derived = (Vec<(Code, Entity)>, usize);

/// The most connected endpoints that `axioms` takes. Its time grows with their cube.
const MOST_FOR_AXIOMS: u128 = 700;
/// The same for `endpoints`, whose memory grows with their square.
const MOST_FOR_ENDPOINTS: u128 = 4000;
/// Neither takes this many entities, even if none is connected to another.
const TOO_MANY: usize = 100_000;

pub(super) fn by_endpoints(store: &Store, model: &Model, network: &Network) -> Result<Derived, Error> {
    use endpoints::*;
    refuse_if_large(model, network, Strategy::Endpoints, MOST_FOR_ENDPOINTS, 2)?;
    let mut program = Program::new();
    program.extend(model.all_entities().map(TemporalEntity));
    for meaning in model.meaning(false) {
        program.extend(meaning.instants.iter().map(|tuple| Instant(tuple.1)));
        program.extend(meaning.proper.iter().map(|tuple| Proper(tuple.1)));
        program.extend(meaning.named.iter().map(|tuple| Named(tuple.1, tuple.2)));
        program.extend(meaning.precedes.iter().map(|tuple| Precedes(tuple.1, tuple.2)));
        program.extend(meaning.no_later.iter().map(|tuple| NoLater(tuple.1, tuple.2)));
        program.extend(meaning.coincide.iter().map(|tuple| Coincide(tuple.1, tuple.2)));
    }
    let values = Extremes::of(store, model, |_| true);
    program.extend(values.dated.iter().map(|&(x, value)| Dated(x, value)));
    program.extend(values.bounded.iter().map(|&(endpoint, value)| Bounded(endpoint, value)));
    program.extend(values.date_times.iter().map(|stated| DateTime(stated.instant, stated.literal)));
    Ok(evaluate(program))
}

pub(super) fn by_axioms(store: &Store, model: &Model, network: &Network) -> Result<Derived, Error> {
    refuse_if_large(model, network, Strategy::Axioms, MOST_FOR_AXIOMS, 3)?;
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
            Says::Apart(_) => program.extend([x, y].map(|node| StatedType(node, Class::Entity))),
            Says::Ordered(left, comparison, right) => {
                let (earlier, later) = (statement.subject.at(left), Entity(statement.object).at(right));
                program.extend([x, y].map(|node| StatedType(node, Class::Entity)));
                program.extend([UnionStep(earlier, later, comparison == Comparison::Less)]);
            }
        }
    }
    let is_union =
        |cause| model.statement(cause).is_some_and(|statement| matches!(statement.says, Says::AnyOf(_)));
    for meaning in model.meaning(true) {
        let strict = meaning.precedes.iter().map(|tuple| (tuple.0, UnionStep(tuple.1, tuple.2, true)));
        let weak = meaning.no_later.iter().map(|tuple| (tuple.0, UnionStep(tuple.1, tuple.2, false)));
        program.extend(strict.chain(weak).filter(|step| is_union(step.0)).map(|step| step.1));
    }
    let values = Extremes::of(store, model, |_| true);
    program.extend(values.dated.iter().map(|&(x, value)| axioms::Dated(x, value)));
    program.extend(values.bounded.iter().map(|&(endpoint, value)| axioms::Bounded(endpoint, value)));
    program.extend(values.date_times.iter().map(|stated| axioms::DateTime(stated.instant, stated.literal)));
    Ok(axioms::evaluate(program))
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
    let cost: u128 =
        sizes.values().map(|size| size.pow(power) + size * most.pow(power) / (2 * TOO_MANY as u128)).sum();
    if cost <= most.pow(power) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, refusal(&model.entities.len().to_string(), strategy, most)))
}

fn refusal(entities: &str, strategy: Strategy, most: u128) -> String {
    format!(
        "{entities} entities are too many for the strategy `{strategy}`, which builds a closure and takes about \
         {} connected ones; the default, `condensed`, takes any number",
        most / 2
    )
}

/// How many entities the strategy refuses however they are connected, and in what words.
pub(crate) fn too_many_for(strategy: Strategy) -> Option<(usize, String)> {
    let most = match strategy {
        Strategy::Axioms => MOST_FOR_AXIOMS,
        Strategy::Endpoints => MOST_FOR_ENDPOINTS,
        Strategy::Condensed => return None,
    };
    Some((TOO_MANY, refusal(&format!("{TOO_MANY} or more"), strategy, most)))
}
