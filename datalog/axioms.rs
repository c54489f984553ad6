//! The `axioms` strategy: the paper's tables, a rule an axiom, with the full closure.
//! It is the specification that the other strategies are tested against.

use crepe::crepe;

use super::Hasher;
use super::meaning::nested;
use super::skolem::Individual;
use super::violations::{exclude_each_other, is_too_late};
use crate::base::code::Code;
use crate::store::TermId;
use crate::store::ids::{Endpoint, Entity};
use crate::store::vocabulary::Class;
use crate::time::allen::Relation;
use crate::time::allen::layout::Side;
use crate::time::value::Value;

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
    @input
    pub(crate) struct Dated(pub Entity, pub Value);
    @input
    pub(crate) struct DateTime(pub Entity, pub TermId);
    @input
    pub(crate) struct Bounded(pub Endpoint, pub Value);

    @output
    pub(crate) struct Violation(pub Code, pub Entity);
    @output
    pub(crate) struct HasBeginning(pub Individual, pub Individual);
    @output
    pub(crate) struct HasEnd(pub Individual, pub Individual);
    @output
    pub(crate) struct Before(pub Individual, pub Individual);
    @output
    /// Ours: the first instant is before the second or equals it.
    pub(crate) struct NoLater(pub Individual, pub Individual);
    // These are outputs so that each axiom can be tested alone.
    @output
    pub(crate) struct TemporalEntity(pub Individual);
    @output
    pub(crate) struct Instant(pub Individual);
    @output
    pub(crate) struct Interval(pub Individual);
    @output
    pub(crate) struct ProperInterval(pub Individual);
    @output
    pub(crate) struct Equals(pub Individual, pub Individual);
    @output
    pub(crate) struct Inside(pub Individual, pub Individual);

    // One statement puts the first instant no later than the second.
    struct WeakStep(Individual, Individual);
    // A stated relation, with the inverses turned round.
    struct Holds(Individual, Relation, Individual);
    // The entity lacks this endpoint, so it gets this node.
    struct Minted(Individual, Side, Individual);
    // The stated entity has this instant at this endpoint.
    struct At(Endpoint, Individual);
    struct Valued(Endpoint, Value);
    // The input writes this date for the entity's side.
    struct Written(Individual, Side, Value);
    // The entity's value is out of order with another value.
    struct Clash(Entity, Value, Value);

    // What is stated. The six inverses of Table 4 are turned round here.
    TemporalEntity(x) <- StatedType(x, Class::Entity);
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

    // Table 2. (1), that nothing is before itself, is among the shapes below.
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

    // Ours: an interval with an instant inside it is proper.
    ProperInterval(x) <- Interval(x), Holds(x, Relation::Inside, _);

    // Ours: a chain with no strict step still orders its ends. The paper misses these.
    NoLater(x, y) <- WeakStep(x, y);
    NoLater(x, z) <- NoLater(x, y), NoLater(y, z);
    // Ours: Table 3 (8, 9) again, for the weak steps below.
    Before(x, z) <- Before(x, y), WeakStep(y, z);
    Before(x, z) <- WeakStep(x, y), Before(y, z);

    // Ours: the order that `intervalIn`, `hasInside`, `notDisjoint` and users' unions give.
    WeakStep(first, second) <-
        Holds(x, relation, y), let Some((inner, outer)) = nested(x, relation, y),
        HasBeginning(outer, first), HasBeginning(inner, second);
    WeakStep(first, second) <-
        Holds(x, relation, y), let Some((inner, outer)) = nested(x, relation, y),
        HasEnd(inner, first), HasEnd(outer, second);
    WeakStep(beginning, end) <- Holds(x, Relation::NotDisjoint, y), HasBeginning(x, beginning), HasEnd(y, end);
    WeakStep(beginning, end) <- Holds(x, Relation::NotDisjoint, y), HasBeginning(y, beginning), HasEnd(x, end);
    At(entity.beginning(), t) <- HasBeginning(x, t), let Individual::Stated(entity) = x;
    At(entity.end(), t) <- HasEnd(x, t), let Individual::Stated(entity) = x;
    Before(first, second) <- UnionStep(earlier, later, strict), (strict), At(earlier, first), At(later, second);
    WeakStep(first, second) <- UnionStep(earlier, later, _), At(earlier, first), At(later, second);

    // The shapes.
    // (15) Nothing is before itself.
    Violation(Code::OrderCycle, endpoint.entity()) <- At(endpoint, t), Before(t, t);
    // Table 3 (2, 3, 6): no instant is a proper interval.
    Violation(Code::InstantAndInterval, entity) <- Instant(x), ProperInterval(x), let Individual::Stated(entity) = x;
    // (11), (33) and (35) The order of instants agrees with their values, and with the infinities.
    Valued(entity.beginning(), value) <- Dated(entity, value);
    Valued(endpoint, value) <- Bounded(endpoint, value);
    Clash(endpoint.entity(), one, other) <-
        Valued(earlier, one), At(earlier, first), Before(first, second), At(later, second), Valued(later, other),
        (is_too_late(one, other, true)), for endpoint in [earlier, later];
    Clash(endpoint.entity(), one, other) <-
        Valued(earlier, one), At(earlier, first), NoLater(first, second), At(later, second), Valued(later, other),
        (is_too_late(one, other, false)), for endpoint in [earlier, later];
    Violation(Code::DateConflict, x) <- Clash(x, one, other), (one.is_date() && other.is_date());
    Violation(Code::InfinityMisuse, x) <- Clash(x, one, other), (!one.is_date() || !other.is_date());
    // (8) One `inXSDDateTime` a node. Ours: no values that exclude each other.
    Violation(Code::MultipleValues, x) <- DateTime(x, one), DateTime(x, other), (one != other);
    Violation(Code::MultipleValues, endpoint.entity()) <- Valued(endpoint, one), Valued(endpoint, other), (exclude_each_other(one, other));
    Violation(Code::MultipleValues, entity) <-
        Instant(x), let Individual::Stated(entity) = x,
        Valued(entity.beginning(), one), Valued(entity.end(), other), (exclude_each_other(one, other));
    // (18) No end is written before its beginning.
    Written(Individual::Stated(endpoint.entity()), endpoint.side(), value) <- Bounded(endpoint, value);
    Written(x, Side::Beginning, value) <- StatedBeginning(x, t), (x != t), let Individual::Stated(instant) = t, Dated(instant, value);
    Written(x, Side::End, value) <- StatedEnd(x, t), (x != t), let Individual::Stated(instant) = t, Dated(instant, value);
    Violation(Code::EndsBeforeBeginning, entity) <-
        Written(x, Side::Beginning, beginning), Written(x, Side::End, end), let Individual::Stated(entity) = x,
        (beginning.is_date() && end.is_date() && end.as_written().is_before(beginning));
}

/// The same statement without an inverse relation: the six inverses of Table 4.
fn forward(x: Individual, relation: Relation, y: Individual) -> (Individual, Relation, Individual) {
    match relation {
        Relation::IntervalAfter => (y, Relation::IntervalBefore, x),
        Relation::IntervalMetBy => (y, Relation::IntervalMeets, x),
        Relation::IntervalOverlappedBy => (y, Relation::IntervalOverlaps, x),
        Relation::IntervalStartedBy => (y, Relation::IntervalStarts, x),
        Relation::IntervalContains => (y, Relation::IntervalDuring, x),
        Relation::IntervalFinishedBy => (y, Relation::IntervalFinishes, x),
        _ => (x, relation, y),
    }
}

fn is_between_intervals(relation: Relation) -> bool {
    relation.is_allen() || matches!(relation, Relation::IntervalIn | Relation::IntervalDisjoint)
}

pub(crate) type Program = Crepe;

/// The violations, and the size of the closure.
pub(crate) fn evaluate(program: Program) -> (Vec<(Code, Entity)>, usize) {
    let (violations, beginnings, ends, before, no_later, ..) = program.run_with_hasher::<Hasher>();
    let violations = violations.into_iter().map(|Violation(code, x)| (code, x));
    (violations.collect(), beginnings.len() + ends.len() + before.len() + no_later.len())
}

#[cfg(test)]
mod tests;
