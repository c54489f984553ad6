use super::*;
use crate::base::code::Code::*;
use crate::datalog::rule_tests::{T, U, X, Y, plus_infinity, rule_tests, start_of};

const HAS_X: TemporalEntity = TemporalEntity(X);
const HAS_Y: TemporalEntity = TemporalEntity(Y);
const HAS_T: TemporalEntity = TemporalEntity(T);

rule_tests! {
    an_entity_begins_no_later_than_it_ends: [HAS_X] => [Order(X.beginning(), X.end(), false), Order(X.end(), X.end(), false)]
        not [Order(X.beginning(), X.end(), true), Order(X.end(), X.beginning(), false)];
    a_proper_interval_begins_before_it_ends: [HAS_X, Proper(X)] => [Order(X.beginning(), X.end(), true)]
        not [Violation(OrderCycle, X), Violation(InstantAndInterval, X)];
    an_instant_ends_as_it_begins: [HAS_T, Instant(T)] => [Order(T.end(), T.beginning(), false)]
        not [Violation(OrderCycle, T), Violation(InstantAndInterval, T)];
    an_endpoint_is_at_its_name: [HAS_X, HAS_T, Named(X.end(), T)] => [Order(X.end(), T.beginning(), false), Order(T.beginning(), X.end(), false)];
    coinciding_goes_both_ways: [HAS_X, HAS_Y, Coincide(X.end(), Y.end())] => [Order(X.end(), Y.end(), false), Order(Y.end(), X.end(), false)];
    a_strict_step_makes_a_chain_strict: [HAS_X, HAS_Y, Precedes(X.end(), Y.beginning())] => [Order(X.beginning(), Y.end(), true)];
    weak_steps_leave_a_chain_weak: [HAS_X, HAS_Y, NoLater(X.end(), Y.beginning())]
        => [Order(X.beginning(), Y.end(), false)] not [Order(X.beginning(), Y.end(), true)];

    an_entity_before_itself: [HAS_X, Precedes(X.end(), X.beginning())] => [Violation(OrderCycle, X)];
    an_instant_that_is_proper: [Instant(X), Proper(X)] => [Violation(InstantAndInterval, X)];
    equal_dates_in_strict_order: [HAS_T, Precedes(T.end(), U.beginning()), Dated(T, start_of(2000)), Dated(U, start_of(2000))]
        => [Violation(DateConflict, T), Violation(DateConflict, U)] not [Violation(InfinityMisuse, T)];
    equal_dates_in_weak_order: [HAS_T, NoLater(T.end(), U.beginning()), Dated(T, start_of(2000)), Dated(U, start_of(2000))]
        => [] not [Violation(DateConflict, T), Violation(MultipleValues, T)];
    a_date_beyond_an_infinity: [HAS_X, Bounded(X.beginning(), plus_infinity()), Bounded(X.end(), start_of(2000))]
        => [Violation(InfinityMisuse, X)] not [Violation(DateConflict, X), Violation(EndsBeforeBeginning, X)];

    two_date_time_literals: [DateTime(T, TermId(0)), DateTime(T, TermId(1)), DateTime(U, TermId(0))]
        => [Violation(MultipleValues, T)] not [Violation(MultipleValues, U)];
    two_dates_of_an_endpoint: [Bounded(X.end(), start_of(2000)), Bounded(X.end(), start_of(2001))] => [Violation(MultipleValues, X)];
    an_instant_that_lasts: [Instant(T), Dated(T, start_of(2000)), Bounded(T.end(), start_of(2001))] => [Violation(MultipleValues, T)];
    an_interval_that_lasts: [HAS_X, Bounded(X.beginning(), start_of(2000)), Bounded(X.end(), start_of(2001))]
        => [] not [Violation(MultipleValues, X), Violation(EndsBeforeBeginning, X), Violation(DateConflict, X)];
    reversed_dates: [HAS_X, Named(X.beginning(), T), Dated(T, start_of(2001)), Bounded(X.end(), start_of(2000))]
        => [Violation(EndsBeforeBeginning, X)];
    its_own_endpoint_writes_no_date: [HAS_T, Named(T.beginning(), T), Dated(T, start_of(2001)), Bounded(T.end(), start_of(2000))]
        => [] not [Violation(EndsBeforeBeginning, T)];
}
