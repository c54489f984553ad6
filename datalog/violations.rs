//! The violations, for the `condensed` strategy and for naming every finding.
//!
//! The inputs are the graph's own relations, and the three things that Datalog cannot compute in
//! linear time: components, bounds, and the parts that the solver refutes.
//!
//! One mistake may break several rules: reversed dates are also out of order. `Violation` has
//! them all and only grows with the input. `Plainest` has those that a finding is named by.
//!
//! What an entity's own statements say comes with its `Cause`, so `Own` is evidence as it stands.

use crepe::crepe;

use super::Hasher;
use crate::base::code::Code;
use crate::store::TermId;
use crate::store::ids::{Cause, Endpoint, Entity};
use crate::time::value::{Clock, Form, Range, Value};

/// A place on the timeline, which several endpoints may share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point(pub u32);

/// Points that the order puts no later than each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Component(pub u32);

/// Entities that the solver takes together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part(pub u32);

crepe! {
    @input
    pub(crate) struct Instant(pub Cause, pub Entity);
    @input
    pub(crate) struct Proper(pub Cause, pub Entity);
    @input
    /// The endpoint is this instant of the input.
    pub(crate) struct Named(pub Cause, pub Endpoint, pub Entity);
    @input
    /// The instant has the value.
    pub(crate) struct Dated(pub Cause, pub Entity, pub Value);
    @input
    /// The instant has this literal, with this value, for its `inXSDDateTime`.
    pub(crate) struct DateTime(pub Cause, pub Entity, pub TermId, pub Value);
    @input
    /// The endpoint has the value, with no instant between.
    pub(crate) struct Bounded(pub Cause, pub Endpoint, pub Value);
    @input
    /// The entity has a duration, or a rule sets how far it lies from another.
    pub(crate) struct Lasts(pub Entity);
    @input
    /// The entity is the subject of a relation that leaves a choice.
    pub(crate) struct HasChoice(pub Entity);
    @input
    pub(crate) struct At(pub Endpoint, pub Point);
    @input
    /// One statement puts the first point strictly before the second.
    pub(crate) struct Precedes(pub Point, pub Point);

    @input
    pub(crate) struct InComponent(pub Point, pub Component);
    @input
    /// The dates at, before and after the component leave it this range on the clock.
    pub(crate) struct DateBounds(pub Component, pub Clock, pub Range);
    @input
    /// The infinities at, before and after the component leave it this range.
    pub(crate) struct InfinityBounds(pub Component, pub Range);
    @input
    pub(crate) struct InPart(pub Entity, pub Part);
    @input
    /// The solver finds no timeline for the part.
    pub(crate) struct Refuted(pub Part);

    @input
    /// Another shard has derived that the component is cyclic.
    pub(crate) struct CyclicElsewhere(pub Component);
    @input
    /// Another shard has derived a violation with this code.
    pub(crate) struct ViolatedElsewhere(pub Code);

    @output
    /// The entity is the focus of a contradiction with this code.
    pub(crate) struct Violation(pub Code, pub Entity);
    @output
    /// These statements about the entity and its endpoints contradict each other, in this order.
    pub(crate) struct Own(pub Code, pub Entity, pub [Cause; 2], pub [Cause; 2]);
    @output
    /// A violation that no other outranks.
    pub(crate) struct Plainest(pub Code, pub Entity);
    @output
    /// A violation outside the paper's fragment, which only the solver can show.
    pub(crate) struct Refutation(pub Code, pub Entity);
    @output
    /// A plainest violation, under the code that it has if it rests on a doubtful value.
    pub(crate) struct Doubted(pub Code, pub Entity);
    @output
    /// The entity has these two values, where it can have one.
    pub(crate) struct TwoValues(pub Entity, pub Value, pub Value);
    @output
    /// The entity has these values for its beginning and its end, the wrong way round.
    pub(crate) struct Reversed(pub Entity, pub Value, pub Value);
    @output
    /// The component is strictly before itself.
    pub(crate) struct Cyclic(pub Component);
    @output
    /// Some violation tells more of a mistake than one with this code.
    pub(crate) struct Outranked(pub Code);

    // The endpoint has the value by a statement about its own entity.
    struct Valued(Endpoint, Value);
    // The input writes this date for the endpoint: in one statement, or in two by way of an instant.
    struct Written([Cause; 2], Endpoint, Value);
    // The two statements give the entity different literals, with these values, for its `inXSDDateTime`.
    struct TwoLiterals([Cause; 2], Entity, Value, Value);
    // As `Reversed`, with the statements of the beginning and those of the end.
    struct Crossed([Cause; 2], [Cause; 2], Entity, Value, Value);
    // A value of the entity lies in the component.
    struct Placed(Entity, Value, Component);
    // The refuted part has what a contradiction with this code needs.
    struct Involves(Part, Code);
    // The first code tells more of a mistake than the second.
    struct Outranks(Code, Code);
    struct DoubtfulValue(Value);

    // Table 3 (2, 3, 6): an instant's endpoints are one, a proper interval's are two.
    Own(Code::InstantAndInterval, x, alone(as_instant), alone(as_proper)) <- Instant(as_instant, x), Proper(as_proper, x);
    Violation(code, x) <- Own(code, x, _, _);

    Valued(instant.beginning(), value) <- Dated(_, instant, value);
    Valued(endpoint, value) <- Bounded(_, endpoint, value);

    // Shape (8): one `inXSDDateTime` a node.
    TwoLiterals([first, second], x, one, other) <-
        DateTime(first, x, literal, one), DateTime(second, x, another, other), (literal != another);
    Own(Code::MultipleValues, x, alone(causes[0]), alone(causes[1])) <- TwoLiterals(causes, x, _, _);
    TwoValues(x, one, other) <- TwoLiterals(_, x, one, other);
    // Ours: an endpoint has one place, and so has an instant.
    TwoValues(endpoint.entity(), one, other) <- Valued(endpoint, one), Valued(endpoint, other), (exclude_each_other(one, other));
    TwoValues(x, one, other) <- Instant(_, x), Valued(x.beginning(), one), Valued(x.end(), other), (exclude_each_other(one, other));
    Violation(Code::MultipleValues, x) <- TwoValues(x, _, _);

    // Table 3 (7), shape (18), on the values as written: a closing midnight is no excuse.
    // That an instant is its own endpoint writes no value down.
    Written(alone(cause), endpoint, value) <- Bounded(cause, endpoint, value), (value.is_date());
    Written([naming, dating], endpoint, value) <-
        Named(naming, endpoint, instant), (instant != endpoint.entity()), Dated(dating, instant, value), (value.is_date());
    Crossed(of_beginning, of_end, x, beginning, end) <-
        Written(of_beginning, endpoint, beginning), let x = endpoint.entity(), (endpoint == x.beginning()),
        Written(of_end, x.end(), end), (end.as_written().is_before(beginning));
    Reversed(x, beginning, end) <- Crossed(_, _, x, beginning, end);
    Own(Code::EndsBeforeBeginning, x, of_beginning, of_end) <- Crossed(of_beginning, of_end, x, _, _);

    // Table 2 (1), shape (15): nothing is before itself.
    Cyclic(component) <- Precedes(earlier, later), InComponent(earlier, component), InComponent(later, component);
    Cyclic(component) <- CyclicElsewhere(component);
    Violation(Code::OrderCycle, endpoint.entity()) <- At(endpoint, point), InComponent(point, component), Cyclic(component);

    // Shape (11): the order of instants agrees with their values.
    Placed(endpoint.entity(), value, component) <- Valued(endpoint, value), At(endpoint, point), InComponent(point, component);
    Violation(Code::DateConflict, x) <-
        Placed(x, value, component), (value.is_date()), DateBounds(component, clock, bounds), (is_outside(value, clock, bounds));

    // Shapes (33) and (35): an infinity has no date, and nothing lies beyond it.
    Violation(Code::InfinityMisuse, x) <-
        Placed(x, value, component), (!value.is_date()), DateBounds(component, clock, bounds), (is_outside(value, clock, bounds));
    Violation(Code::InfinityMisuse, x) <-
        Placed(x, value, component), InfinityBounds(component, bounds), (is_outside(value, Clock::Utc, bounds));

    // Ours: what the solver refutes is named by what it is made of.
    Refutation(Code::DurationMismatch, x) <- Refuted(part), InPart(x, part), Lasts(x);
    Involves(part, Code::OrderCycle) <- Refuted(part), InPart(x, part), HasChoice(x);
    Involves(part, Code::DateConflict) <- Valued(endpoint, value), (value.is_date()), InPart(endpoint.entity(), part), Refuted(part);
    Involves(part, Code::InfinityMisuse) <- Dated(_, x, value), (value.form == Form::Infinite), InPart(x, part), Refuted(part);
    Refutation(code, x) <- Involves(part, code), InPart(x, part);
    Violation(code, x) <- Refutation(code, x);

    // A mistake is named by the rule that tells most about it.
    Outranks(Code::InstantAndInterval, Code::InfinityMisuse);
    Outranks(Code::InfinityMisuse, Code::DurationMismatch);
    Outranks(Code::DurationMismatch, Code::MultipleValues);
    Outranks(Code::MultipleValues, Code::EndsBeforeBeginning);
    Outranks(Code::EndsBeforeBeginning, Code::DateConflict);
    Outranks(Code::DateConflict, Code::OrderCycle);
    Outranked(lower) <- Violation(code, _), Outranks(code, lower);
    Outranked(lower) <- ViolatedElsewhere(code), Outranks(code, lower);
    Outranked(lower) <- Outranked(code), Outranks(code, lower);
    Plainest(code, x) <- Violation(code, x), !Outranked(code);

    // Evidence is irreducible, so it needs each doubtful value that it has.
    DoubtfulValue(value) <- Valued(_, value), (value.is_doubtful());
    Doubted(Code::DoubtfulConflict, x) <- DoubtfulValue(_), Plainest(_, x);
}

/// The causes of what takes one statement.
fn alone(cause: Cause) -> [Cause; 2] {
    [cause, Cause::NONE]
}

/// Whether the values are two dates with no moment in common.
pub(super) fn exclude_each_other(one: Value, other: Value) -> bool {
    one.is_date() && other.is_date() && (one.is_before(other) || other.is_before(one))
}

/// Whether the first value is too late to be before the second, or without `is_strict` even at it.
pub(super) fn is_too_late(earlier: Value, later: Value, is_strict: bool) -> bool {
    Clock::BOTH.into_iter().filter_map(|clock| earlier.range_on(clock).zip(later.range_on(clock))).any(
        |(earlier, later)| {
            earlier.earliest > if is_strict { later.latest.just_before() } else { later.latest }
        },
    )
}

fn is_outside(value: Value, clock: Clock, bounds: Range) -> bool {
    value.range_on(clock).is_some_and(|own| own.earliest > bounds.latest || own.latest < bounds.earliest)
}

pub(crate) type Program = Crepe;

/// The output relations.
#[derive(Default)]
pub(crate) struct Violations {
    pub all: Vec<(Code, Entity)>,
    pub own: Vec<Own>,
    pub plainest: Vec<(Code, Entity)>,
    pub refutations: Vec<(Code, Entity)>,
    pub doubted: Vec<(Code, Entity)>,
    pub two_values: Vec<(Entity, [Value; 2])>,
    pub reversed: Vec<(Entity, [Value; 2])>,
    pub cyclic: Vec<Component>,
    pub outranked: Vec<Code>,
}

pub(crate) fn evaluate(program: Program) -> Violations {
    let (all, own, plainest, refutations, doubted, two_values, reversed, cyclic, outranked) =
        program.run_with_hasher::<Hasher>();
    Violations {
        all: all.into_iter().map(|Violation(code, x)| (code, x)).collect(),
        own: own.into_iter().collect(),
        plainest: plainest.into_iter().map(|Plainest(code, x)| (code, x)).collect(),
        refutations: refutations.into_iter().map(|Refutation(code, x)| (code, x)).collect(),
        doubted: doubted.into_iter().map(|Doubted(code, x)| (code, x)).collect(),
        two_values: two_values.into_iter().map(|TwoValues(x, one, other)| (x, [one, other])).collect(),
        reversed: reversed.into_iter().map(|Reversed(x, beginning, end)| (x, [beginning, end])).collect(),
        cyclic: cyclic.into_iter().map(|Cyclic(component)| component).collect(),
        outranked: outranked.into_iter().map(|Outranked(code)| code).collect(),
    }
}

#[cfg(test)]
mod tests;
