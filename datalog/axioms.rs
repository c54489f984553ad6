//! The `axioms` strategy: the paper's tables, a rule an axiom, with the full closure.
//! It is the specification that the other strategies are tested against.

use crepe::crepe;

use super::Hasher;
use super::meaning::{forward, nested};
use super::skolem::Individual;
use crate::allen::Relation;
use crate::allen::layout::Side;
use crate::graph::vocabulary::Class;
use crate::ids::{Endpoint, Entity};

crepe! {
    @input
    pub(crate) struct StatedType(pub Individual, pub Class);
    @input
    pub(crate) struct StatedBeginning(pub Individual, pub Individual);
    @input
    pub(crate) struct StatedEnd(pub Individual, pub Individual);
    @input
    pub(crate) struct Stated(pub Individual, pub Relation, pub Individual);
    @input
    /// A user's union puts the first endpoint no later than the second; earlier if `strict`.
    pub(crate) struct UnionStep(pub Endpoint, pub Endpoint, pub bool);

    @output
    pub(crate) struct HasBeginning(pub Individual, pub Individual);
    @output
    pub(crate) struct HasEnd(pub Individual, pub Individual);
    @output
    pub(crate) struct Before(pub Individual, pub Individual);
    @output
    /// Ours: the first instant is before the second or equals it.
    pub(crate) struct NoLater(pub Individual, pub Individual);

    struct TemporalEntity(Individual);
    struct Instant(Individual);
    struct Interval(Individual);
    struct ProperInterval(Individual);
    struct Equals(Individual, Individual);
    struct Inside(Individual, Individual);
    // A stated relation, with the inverses turned round.
    struct Holds(Individual, Relation, Individual);
    // The entity lacks this endpoint, so it gets this node.
    struct Minted(Individual, Side, Individual);
    // The stated entity has this instant at this endpoint.
    struct At(Endpoint, Individual);

    // What is stated. The six inverses of Table 4 are turned round here.
    TemporalEntity(x) <- StatedType(x, _);
    Instant(x) <- StatedType(x, class), let Class::Instant | Class::MinusInfinite | Class::PlusInfinite = class;
    Interval(x) <- StatedType(x, Class::Interval);
    ProperInterval(x) <- StatedType(x, Class::ProperInterval);
    HasBeginning(x, t) <- StatedBeginning(x, t);
    HasEnd(x, t) <- StatedEnd(x, t);
    Holds(x, relation, y) <- Stated(a, stated, b), let (x, relation, y) = forward(a, stated, b);
    Before(x, y) <- Holds(x, Relation::Before, y);
    Equals(x, y) <- Holds(x, Relation::Equals, y);
    Inside(x, t) <- Holds(x, Relation::Inside, t);

    // Table 1. Typing reads only what is stated, so it ends before anything is minted.
    // (1) Instants are temporal entities.
    TemporalEntity(x) <- Instant(x);
    // (2) Intervals are temporal entities.
    TemporalEntity(x) <- Interval(x);
    // (3), that each is one or the other, is a disjunction that rules nothing out.
    // (4) `hasBeginning` leads from a temporal entity to an instant.
    TemporalEntity(x) <- StatedBeginning(x, _);
    Instant(t) <- StatedBeginning(_, t);
    // (5) So does `hasEnd`.
    TemporalEntity(x) <- StatedEnd(x, _);
    Instant(t) <- StatedEnd(_, t);
    // (6) `inside` leads from an interval to an instant.
    Interval(x) <- Holds(x, Relation::Inside, _);
    Instant(t) <- Holds(_, Relation::Inside, t);
    // (7) Proper intervals are intervals.
    Interval(x) <- ProperInterval(x);
    // (8, 9, 10) `equals`, `before` and `after` relate temporal entities, as the rest do.
    TemporalEntity(x) <- Holds(x, _, _);
    TemporalEntity(y) <- Holds(_, _, y);
    // (11) `after` is the inverse of `before`.
    Before(y, x) <- Holds(x, Relation::After, y);

    // Table 2. (1), that nothing is before itself, is in `violations`.
    // (2) `before` is transitive.
    Before(x, z) <- Before(x, y), Before(y, z);
    // (3) `equals` is symmetric.
    Equals(y, x) <- Equals(x, y);
    // (4) `equals` is transitive.
    Equals(x, z) <- Equals(x, y), Equals(y, z);
    // (5) Equal entities stand for each other in `before`.
    Before(same, y) <- Equals(x, same), Before(x, y);
    Before(x, same) <- Equals(y, same), Before(x, y);
    // (6) And in `hasBeginning`.
    HasBeginning(same, t) <- Equals(x, same), HasBeginning(x, t);
    HasBeginning(x, same) <- Equals(t, same), HasBeginning(x, t);
    // (7) And in `hasEnd`.
    HasEnd(same, t) <- Equals(x, same), HasEnd(x, t);
    HasEnd(x, same) <- Equals(t, same), HasEnd(x, t);
    // (8) And in `inside`.
    Inside(same, t) <- Equals(x, same), Inside(x, t);
    Inside(x, same) <- Equals(t, same), Inside(x, t);

    // Table 3.
    // (1) Every temporal entity has a beginning and an end: skolem-once.
    Minted(x, Side::Beginning, Individual::Minted(entity.beginning())) <-
        TemporalEntity(x), !Instant(x), !StatedBeginning(x, _), let Individual::Stated(entity) = x;
    Minted(x, Side::End, Individual::Minted(entity.end())) <-
        TemporalEntity(x), !Instant(x), !StatedEnd(x, _), let Individual::Stated(entity) = x;
    HasBeginning(x, t) <- Minted(x, Side::Beginning, t);
    HasEnd(x, t) <- Minted(x, Side::End, t);
    // (2) An instant is its own beginning.
    HasBeginning(t, t) <- Instant(t);
    HasBeginning(t, t) <- Minted(_, _, t);
    // (3) An instant is its own end.
    HasEnd(t, t) <- Instant(t);
    HasEnd(t, t) <- Minted(_, _, t);
    // (4) Two beginnings of one entity are equal.
    Equals(one, other) <- HasBeginning(x, one), HasBeginning(x, other);
    // (5) Two ends of one entity are equal.
    Equals(one, other) <- HasEnd(x, one), HasEnd(x, other);
    // (6) A proper interval begins before it ends.
    Before(beginning, end) <- ProperInterval(x), HasBeginning(x, beginning), HasEnd(x, end);
    // (7) No end is before its beginning.
    NoLater(beginning, end) <- HasBeginning(x, beginning), HasEnd(x, end);
    // (8) What is before a beginning is before the end.
    Before(t, end) <- HasBeginning(x, beginning), HasEnd(x, end), Before(t, beginning);
    // (9) What is after an end is after the beginning.
    Before(beginning, t) <- HasBeginning(x, beginning), HasEnd(x, end), Before(end, t);
    // (10) An entity before another ends before the other begins.
    Before(end, beginning) <- Before(x, y), HasEnd(x, end), HasBeginning(y, beginning);
    // (11) An instant inside an interval lies between its endpoints.
    Before(beginning, t) <- Inside(x, t), HasBeginning(x, beginning);
    Before(t, end) <- Inside(x, t), HasEnd(x, end);

    // Table 4.
    // Allen's relations, and their unions, hold between proper intervals.
    ProperInterval(x) <- Holds(x, relation, _), (is_between_intervals(relation));
    ProperInterval(y) <- Holds(_, relation, y), (is_between_intervals(relation));
    // intervalEquals
    Equals(x, y) <- Holds(x, Relation::IntervalEquals, y);
    // intervalBefore
    Before(x, y) <- Holds(x, Relation::IntervalBefore, y);
    // intervalMeets
    Equals(end, beginning) <- Holds(x, Relation::IntervalMeets, y), HasEnd(x, end), HasBeginning(y, beginning);
    // intervalOverlaps
    Before(first, second) <- Holds(x, Relation::IntervalOverlaps, y), HasBeginning(x, first), HasBeginning(y, second);
    Before(beginning, end) <- Holds(x, Relation::IntervalOverlaps, y), HasBeginning(y, beginning), HasEnd(x, end);
    Before(first, second) <- Holds(x, Relation::IntervalOverlaps, y), HasEnd(x, first), HasEnd(y, second);
    // intervalStarts
    Equals(first, second) <- Holds(x, Relation::IntervalStarts, y), HasBeginning(x, first), HasBeginning(y, second);
    Before(first, second) <- Holds(x, Relation::IntervalStarts, y), HasEnd(x, first), HasEnd(y, second);
    // intervalDuring
    Before(second, first) <- Holds(x, Relation::IntervalDuring, y), HasBeginning(x, first), HasBeginning(y, second);
    Before(first, second) <- Holds(x, Relation::IntervalDuring, y), HasEnd(x, first), HasEnd(y, second);
    // intervalFinishes
    Before(second, first) <- Holds(x, Relation::IntervalFinishes, y), HasBeginning(x, first), HasBeginning(y, second);
    Equals(first, second) <- Holds(x, Relation::IntervalFinishes, y), HasEnd(x, first), HasEnd(y, second);

    // Ours: a chain with no strict step still orders its ends. The paper misses these.
    NoLater(x, z) <- NoLater(x, y), NoLater(y, z);
    NoLater(same, y) <- Equals(x, same), NoLater(x, y), HasBeginning(same, same);
    Before(x, z) <- Before(x, y), NoLater(y, z);
    Before(x, z) <- NoLater(x, y), Before(y, z);

    // Ours: the order that `intervalIn`, `hasInside`, `notDisjoint` and users' unions give.
    NoLater(first, second) <-
        Holds(x, relation, y), let Some((inner, outer)) = nested(x, relation, y),
        HasBeginning(outer, first), HasBeginning(inner, second);
    NoLater(first, second) <-
        Holds(x, relation, y), let Some((inner, outer)) = nested(x, relation, y),
        HasEnd(inner, first), HasEnd(outer, second);
    NoLater(beginning, end) <- Holds(x, Relation::NotDisjoint, y), HasBeginning(x, beginning), HasEnd(y, end);
    NoLater(beginning, end) <- Holds(x, Relation::NotDisjoint, y), HasBeginning(y, beginning), HasEnd(x, end);
    At(entity.beginning(), t) <- HasBeginning(x, t), let Individual::Stated(entity) = x;
    At(entity.end(), t) <- HasEnd(x, t), let Individual::Stated(entity) = x;
    Before(first, second) <- UnionStep(earlier, later, strict), (strict), At(earlier, first), At(later, second);
    NoLater(first, second) <- UnionStep(earlier, later, _), At(earlier, first), At(later, second);
}

fn is_between_intervals(relation: Relation) -> bool {
    relation.is_allen() || matches!(relation, Relation::IntervalIn | Relation::IntervalDisjoint)
}

pub(crate) type Program = Crepe;

/// The closure.
pub(crate) struct Closure {
    /// Each endpoint, with each instant that is it.
    pub instants: Vec<(Endpoint, Individual)>,
    /// The first node is no later than the second; earlier if the flag is set.
    pub order: Vec<(Individual, Individual, bool)>,
}

pub(crate) fn evaluate(program: Program) -> Closure {
    let (beginnings, ends, before, no_later) = program.run_with_hasher::<Hasher>();
    let at = |x: Individual, endpoint: fn(Entity) -> Endpoint, instant| match x {
        Individual::Stated(entity) => Some((endpoint(entity), instant)),
        Individual::Minted(_) => None,
    };
    let beginnings = beginnings.into_iter().filter_map(|HasBeginning(x, t)| at(x, Entity::beginning, t));
    let ends = ends.into_iter().filter_map(|HasEnd(x, t)| at(x, Entity::end, t));
    let before = before.into_iter().map(|Before(x, y)| (x, y, true));
    let no_later = no_later.into_iter().map(|NoLater(x, y)| (x, y, false));
    Closure { instants: beginnings.chain(ends).collect(), order: before.chain(no_later).collect() }
}
