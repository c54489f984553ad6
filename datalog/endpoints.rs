//! The `endpoints` strategy: the closure of the order of endpoints, and its violations, in pure
//! Datalog. Its inputs are what `meaning` derives, and the values.

use crepe::crepe;

use super::Hasher;
use super::violations::{exclude_each_other, is_too_late};
use crate::base::code::Code;
use crate::store::TermId;
use crate::store::ids::{Endpoint, Entity};
use crate::time::value::Value;

crepe! {
    @input
    pub(crate) struct TemporalEntity(pub Entity);
    @input
    pub(crate) struct Instant(pub Entity);
    @input
    pub(crate) struct Proper(pub Entity);
    @input
    /// The endpoint is this instant of the input.
    pub(crate) struct Named(pub Endpoint, pub Entity);
    @input
    pub(crate) struct Precedes(pub Endpoint, pub Endpoint);
    @input
    pub(crate) struct NoLater(pub Endpoint, pub Endpoint);
    @input
    pub(crate) struct Coincide(pub Endpoint, pub Endpoint);
    @input
    pub(crate) struct Dated(pub Entity, pub Value);
    @input
    pub(crate) struct DateTime(pub Entity, pub TermId);
    @input
    pub(crate) struct Bounded(pub Endpoint, pub Value);

    @output
    /// A chain of statements puts the first endpoint no later than the second; earlier if `strict`.
    pub(crate) struct Order(pub Endpoint, pub Endpoint, pub bool);
    @output
    pub(crate) struct Violation(pub Code, pub Entity);

    // The same as `Order`, by one statement.
    struct Step(Endpoint, Endpoint, bool);
    struct Valued(Endpoint, Value);
    // The input writes this date for the endpoint.
    struct Written(Endpoint, Value);
    // The entity's value is out of order with another value.
    struct Clash(Entity, Value, Value);

    // Table 3 (7), (6) and (2, 3): an entity's own two endpoints.
    Step(x.beginning(), x.end(), false) <- TemporalEntity(x);
    Step(x.beginning(), x.end(), true) <- Proper(x);
    Step(x.end(), x.beginning(), false) <- Instant(x);
    Step(endpoint, instant.beginning(), false) <- Named(endpoint, instant);
    Step(instant.beginning(), endpoint, false) <- Named(endpoint, instant);
    Step(one, other, false) <- Coincide(one, other);
    Step(other, one, false) <- Coincide(one, other);
    Step(earlier, later, true) <- Precedes(earlier, later);
    Step(earlier, later, false) <- NoLater(earlier, later);

    Order(endpoint, endpoint, false) <- TemporalEntity(x), for endpoint in [x.beginning(), x.end()];
    // Table 2 (2, 4, 5) and Table 3 (8, 9): a chain is strict if any step of it is.
    Order(first, last, strict || last_is_strict) <- Order(first, middle, strict), Step(middle, last, last_is_strict);

    // Table 2 (1), shape (15).
    Violation(Code::OrderCycle, first.entity()) <- Order(first, last, true), (first == last);
    // Table 3 (2, 3, 6).
    Violation(Code::InstantAndInterval, x) <- Instant(x), Proper(x);

    // Shapes (11), (33) and (35).
    Valued(instant.beginning(), value) <- Dated(instant, value);
    Valued(endpoint, value) <- Bounded(endpoint, value);
    Clash(endpoint.entity(), one, other) <-
        Valued(earlier, one), Order(earlier, later, strict), Valued(later, other), (is_too_late(one, other, strict)),
        for endpoint in [earlier, later];
    Violation(Code::DateConflict, x) <- Clash(x, one, other), (one.is_date() && other.is_date());
    Violation(Code::InfinityMisuse, x) <- Clash(x, one, other), (!one.is_date() || !other.is_date());

    // Shape (8), and values that exclude each other.
    Violation(Code::MultipleValues, x) <- DateTime(x, one), DateTime(x, other), (one != other);
    Violation(Code::MultipleValues, endpoint.entity()) <- Valued(endpoint, one), Valued(endpoint, other), (exclude_each_other(one, other));
    Violation(Code::MultipleValues, x) <- Instant(x), Valued(x.beginning(), one), Valued(x.end(), other), (exclude_each_other(one, other));

    // Shape (18), on the values as written.
    Written(endpoint, value) <- Bounded(endpoint, value), (value.is_date());
    Written(endpoint, value) <- Named(endpoint, instant), (instant != endpoint.entity()), Dated(instant, value), (value.is_date());
    Violation(Code::EndsBeforeBeginning, x) <-
        TemporalEntity(x), Written(x.beginning(), beginning), Written(x.end(), end), (end.as_written().is_before(beginning));
}

pub(crate) type Program = Crepe;

/// The violations, and the size of the closure.
pub(crate) fn evaluate(program: Program) -> (Vec<(Code, Entity)>, usize) {
    let (order, violations) = program.run_with_hasher::<Hasher>();
    (violations.into_iter().map(|Violation(code, x)| (code, x)).collect(), order.len())
}

#[cfg(test)]
mod tests;
