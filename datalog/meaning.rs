//! What each statement says about types and about the order of endpoints: Tables 1, 3 and 4,
//! with `x.beginning()` and `x.end()` for the endpoints that Table 3 (1) gives every entity.
//!
//! The first column of each relation is the statement that the tuple follows from.

use crepe::crepe;

use super::Hasher;
use crate::store::ids::{Cause, Endpoint, Entity, ValueId};
use crate::store::vocabulary::Class;
use crate::time::allen::clauses::{self, Atom, Clause, Comparison};
use crate::time::allen::layout::Corner;
use crate::time::allen::table4::TABLE;
use crate::time::allen::{APART, AllenSet, NOT_EQUAL, Relation};

crepe! {
    @input
    pub(crate) struct Typed(pub Cause, pub Entity, pub Class);
    @input
    pub(crate) struct HasBeginning(pub Cause, pub Entity, pub Entity);
    @input
    pub(crate) struct HasEnd(pub Cause, pub Entity, pub Entity);
    @input
    /// The instant has the value.
    pub(crate) struct Dated(pub Cause, pub Entity, pub ValueId);
    @input
    /// One of Allen's 13 relations holds.
    pub(crate) struct Allen(pub Cause, pub Entity, pub Relation, pub Entity);
    @input
    /// A row of `table4`.
    pub(crate) struct Earlier(pub Relation, pub Corner, pub Corner);
    @input
    /// A row of `table4`.
    pub(crate) struct Together(pub Relation, pub Corner, pub Corner);
    @input
    /// Any other relation of OWL-Time holds.
    pub(crate) struct Related(pub Cause, pub Entity, pub Relation, pub Entity);
    @input
    /// One of the set's relations holds.
    pub(crate) struct AnyOf(pub Cause, pub Entity, pub AllenSet, pub Entity);

    @output
    pub(crate) struct Instant(pub Cause, pub Entity);
    @output
    pub(crate) struct Proper(pub Cause, pub Entity);
    @output
    /// The endpoint is this instant of the input.
    pub(crate) struct Named(pub Cause, pub Endpoint, pub Entity);
    @output
    /// The first endpoint is earlier than the second.
    pub(crate) struct Precedes(pub Cause, pub Endpoint, pub Endpoint);
    @output
    /// The first endpoint is not later than the second.
    pub(crate) struct NoLater(pub Cause, pub Endpoint, pub Endpoint);
    @output
    pub(crate) struct Coincide(pub Cause, pub Endpoint, pub Endpoint);
    @output
    /// The endpoint lies where the value says.
    pub(crate) struct Bounded(pub Cause, pub Endpoint, pub ValueId);
    @output
    /// The clause, which no single order step can say, holds of the two entities.
    pub(crate) struct Either(pub Cause, pub Entity, pub Clause, pub Entity);

    // Table 1 (1, 2, 7): the classes. The infinities are instants.
    Instant(cause, x) <- Typed(cause, x, class), let Class::Instant | Class::MinusInfinite | Class::PlusInfinite = class;
    Proper(cause, x) <- Typed(cause, x, class), let Class::ProperInterval = class;

    // Table 1 (4, 5): endpoints are instants.
    Instant(cause, instant) <- HasBeginning(cause, _, instant);
    Instant(cause, instant) <- HasEnd(cause, _, instant);
    // Table 3 (4, 5): all the names of an endpoint are equal, as they name the one endpoint.
    Named(cause, x.beginning(), instant) <- HasBeginning(cause, x, instant);
    Named(cause, x.end(), instant) <- HasEnd(cause, x, instant);

    // Only an instant has a value.
    Instant(cause, instant) <- Dated(cause, instant, _);
    Bounded(cause, instant.beginning(), value) <- Dated(cause, instant, value);

    // Table 3 (10), and Table 1 (11) for `after`.
    Precedes(cause, x.end(), y.beginning()) <- Related(cause, x, relation, y), let Relation::Before = relation;
    Precedes(cause, y.end(), x.beginning()) <- Related(cause, x, relation, y), let Relation::After = relation;

    // Table 2 (6, 7): equal entities have the same endpoints.
    Coincide(cause, x.beginning(), y.beginning()) <- Related(cause, x, relation, y), let Relation::Equals = relation;
    Coincide(cause, x.end(), y.end()) <- Related(cause, x, relation, y), let Relation::Equals = relation;

    // Table 1 (6) and Table 3 (11). What has an instant inside it is proper (ours).
    Instant(cause, instant) <- Related(cause, _, relation, instant), let Relation::Inside = relation;
    Proper(cause, x) <- Related(cause, x, relation, _), let Relation::Inside = relation;
    Precedes(cause, x.beginning(), instant.beginning()) <- Related(cause, x, relation, instant), let Relation::Inside = relation;
    Precedes(cause, instant.end(), x.end()) <- Related(cause, x, relation, instant), let Relation::Inside = relation;

    // Table 4: Allen's relations hold between proper intervals ...
    Proper(cause, x) <- Allen(cause, x, _, _);
    Proper(cause, y) <- Allen(cause, _, _, y);
    // ... and order their endpoints as the table says.
    Precedes(cause, x.corners(y)[earlier], x.corners(y)[later]) <- Allen(cause, x, relation, y), Earlier(relation, earlier, later);
    Coincide(cause, x.corners(y)[one], x.corners(y)[other]) <- Allen(cause, x, relation, y), Together(relation, one, other);

    // Ours: `intervalIn` and `hasInside` allow a shared beginning or a shared end, not both.
    NoLater(cause, outer.beginning(), inner.beginning()) <- Related(cause, x, relation, y), let Some((inner, outer)) = nested(x, relation, y);
    NoLater(cause, inner.end(), outer.end()) <- Related(cause, x, relation, y), let Some((inner, outer)) = nested(x, relation, y);
    Either(cause, x, NOT_EQUAL, y) <- Related(cause, x, relation, y), (nested(x, relation, y).is_some());

    // Ours: `notDisjoint` is neither before nor after; the two kinds of disjointness are one or the other.
    NoLater(cause, x.beginning(), y.end()) <- Related(cause, x, relation, y), let Relation::NotDisjoint = relation;
    NoLater(cause, y.beginning(), x.end()) <- Related(cause, x, relation, y), let Relation::NotDisjoint = relation;
    Either(cause, x, APART, y) <- Related(cause, x, relation, y), let Relation::Disjoint | Relation::IntervalDisjoint = relation;

    // Ours: unions of Allen's relations hold between proper intervals too.
    Proper(cause, x) <- Related(cause, x, relation, _), let Relation::IntervalIn | Relation::IntervalDisjoint = relation;
    Proper(cause, y) <- Related(cause, _, relation, y), let Relation::IntervalIn | Relation::IntervalDisjoint = relation;
    Proper(cause, x) <- AnyOf(cause, x, _, _);
    Proper(cause, y) <- AnyOf(cause, _, _, y);

    // Ours: a user's union is clauses over endpoints. Those of a convex union are all plain order.
    Precedes(cause, x.corners(y)[earlier], x.corners(y)[later]) <-
        AnyOf(cause, x, set, y), for clause in clauses::of_union(set), let [Atom(earlier, Comparison::Less, later)] = clause[..];
    NoLater(cause, x.corners(y)[earlier], x.corners(y)[later]) <-
        AnyOf(cause, x, set, y), for clause in clauses::of_union(set), let [Atom(earlier, Comparison::AtMost, later)] = clause[..];
    Either(cause, x, &clause[..], y) <-
        AnyOf(cause, x, set, y), for clause in clauses::of_union(set), (!clauses::is_order(clause));
}

/// The inner and the outer entity of an `intervalIn` or `hasInside`.
pub(super) fn nested<T>(x: T, relation: Relation, y: T) -> Option<(T, T)> {
    match relation {
        Relation::IntervalIn => Some((x, y)),
        Relation::HasInside => Some((y, x)),
        _ => None,
    }
}

/// The output relations.
#[derive(Default)]
pub(crate) struct Meaning {
    pub instants: Vec<Instant>,
    pub proper: Vec<Proper>,
    pub named: Vec<Named>,
    pub precedes: Vec<Precedes>,
    pub no_later: Vec<NoLater>,
    pub coincide: Vec<Coincide>,
    pub bounded: Vec<Bounded>,
    pub either: Vec<Either>,
}

pub(crate) type Program = Crepe;

impl Meaning {
    /// Runs a program that has been given its statements, and adds what it derives.
    pub(crate) fn derive(&mut self, mut program: Program) {
        let in_use = program.allen.iter().fold(AllenSet::EMPTY, |set, allen| set.union(allen.2.into()));
        let rows = |rows: &'static [(Relation, _, _)]| rows.iter().filter(|row| in_use.contains(row.0));
        program.extend(rows(&TABLE.earlier).map(|&(relation, one, other)| Earlier(relation, one, other)));
        program.extend(rows(&TABLE.together).map(|&(relation, one, other)| Together(relation, one, other)));
        let (instants, proper, named, precedes, no_later, coincide, bounded, either) =
            program.run_with_hasher::<Hasher>();
        self.instants.extend(instants);
        self.proper.extend(proper);
        self.named.extend(named);
        self.precedes.extend(precedes);
        self.no_later.extend(no_later);
        self.coincide.extend(coincide);
        self.bounded.extend(bounded);
        self.either.extend(either);
    }

    pub(crate) fn tuples(&self) -> usize {
        let order = self.precedes.len() + self.no_later.len() + self.coincide.len();
        self.instants.len()
            + self.proper.len()
            + self.named.len()
            + order
            + self.bounded.len()
            + self.either.len()
    }
}

#[cfg(test)]
mod tests;
