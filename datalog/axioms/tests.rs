use super::*;
use crate::base::code::Code::*;
use crate::datalog::rule_tests::{T, U, X, Y, plus_infinity, rule_tests, start_of};
use crate::time::allen::Relation as Is;

// The entities as individuals, and one more.
const IX: Individual = Individual::Stated(X);
const IY: Individual = Individual::Stated(Y);
const IZ: Individual = Individual::Stated(Entity(9));
const IT: Individual = Individual::Stated(T);
const IU: Individual = Individual::Stated(U);

const ENTITY_X: StatedType = StatedType(IX, Class::Entity);
const ENTITY_Y: StatedType = StatedType(IY, Class::Entity);
const INSTANT_T: StatedType = StatedType(IT, Class::Instant);
const INSTANT_U: StatedType = StatedType(IU, Class::Instant);

/// The beginning that is minted for an entity.
fn b(x: Entity) -> Individual {
    Individual::Minted(x.beginning())
}

/// The end that is minted for an entity.
fn e(x: Entity) -> Individual {
    Individual::Minted(x.end())
}

// Table 1.
rule_tests! {
    an_entity: [ENTITY_X] => [TemporalEntity(IX)] not [Instant(IX), Interval(IX)];
    the_classes_of_instants: [INSTANT_T, StatedType(IX, Class::MinusInfinite), StatedType(IY, Class::PlusInfinite)]
        => [Instant(IT), Instant(IX), Instant(IY), TemporalEntity(IT)];
    an_interval_is_an_entity: [StatedType(IX, Class::Interval)] => [Interval(IX), TemporalEntity(IX)] not [ProperInterval(IX), Instant(IX)];
    a_proper_interval_is_an_interval: [StatedType(IX, Class::ProperInterval)] => [ProperInterval(IX), Interval(IX)];
    has_beginning_types_both: [StatedBeginning(IX, IT)] => [HasBeginning(IX, IT), TemporalEntity(IX), Instant(IT)];
    has_end_types_both: [StatedEnd(IX, IT)] => [HasEnd(IX, IT), TemporalEntity(IX), Instant(IT)];
    inside_types_both: [Stated(IX, Is::Inside, IT)] => [Inside(IX, IT), Interval(IX), ProperInterval(IX), Instant(IT)];
    before_relates_entities: [Stated(IX, Is::Before, IY)]
        => [Before(IX, IY), TemporalEntity(IX), TemporalEntity(IY)] not [ProperInterval(IX), ProperInterval(IY)];
    after_is_the_inverse_of_before: [Stated(IX, Is::After, IY)] => [Before(IY, IX)] not [Before(IX, IY)];
}

// Table 2.
rule_tests! {
    before_is_transitive: [Stated(IX, Is::Before, IY), Stated(IY, Is::Before, IZ)] => [Before(IX, IZ)];
    equals_is_symmetric: [Stated(IX, Is::Equals, IY)] => [Equals(IY, IX)];
    equals_is_transitive: [Stated(IX, Is::Equals, IY), Stated(IY, Is::Equals, IZ)] => [Equals(IX, IZ)];
    equal_subjects_of_before: [Stated(IX, Is::Equals, IY), Stated(IX, Is::Before, IZ)] => [Before(IY, IZ)];
    equal_objects_of_before: [Stated(IX, Is::Equals, IY), Stated(IZ, Is::Before, IX)] => [Before(IZ, IY)];
    equal_entities_share_endpoints: [Stated(IX, Is::Equals, IY)] => [HasBeginning(IY, b(X)), HasEnd(IY, e(X))];
    what_equals_a_beginning_is_one: [StatedBeginning(IX, IT), Stated(IT, Is::Equals, IU)] => [HasBeginning(IX, IU)];
    what_equals_an_end_is_one: [StatedEnd(IX, IT), Stated(IT, Is::Equals, IU)] => [HasEnd(IX, IU)];
    equal_subjects_of_inside: [Stated(IX, Is::Inside, IT), Stated(IX, Is::Equals, IY)] => [Inside(IY, IT)];
    equal_objects_of_inside: [Stated(IX, Is::Inside, IT), Stated(IT, Is::Equals, IU)] => [Inside(IX, IU)];
}

// Table 3.
rule_tests! {
    lacking_endpoints_are_minted: [ENTITY_X] => [HasBeginning(IX, b(X)), HasEnd(IX, e(X))];
    stated_endpoints_are_not_minted: [StatedBeginning(IX, IT), StatedEnd(IX, IU)] => [] not [HasBeginning(IX, b(X)), HasEnd(IX, e(X))];
    an_instant_is_its_own_endpoints: [INSTANT_T] => [HasBeginning(IT, IT), HasEnd(IT, IT)] not [HasBeginning(IT, b(T)), HasEnd(IT, e(T))];
    a_minted_instant_is_its_own_endpoints: [ENTITY_X] => [HasBeginning(b(X), b(X)), HasEnd(b(X), b(X))];
    two_beginnings_are_equal: [StatedBeginning(IX, IT), StatedBeginning(IX, IU)] => [Equals(IT, IU)];
    two_ends_are_equal: [StatedEnd(IX, IT), StatedEnd(IX, IU)] => [Equals(IT, IU)];
    a_proper_interval_begins_before_it_ends: [StatedType(IX, Class::ProperInterval)] => [Before(b(X), e(X))]
        not [Violation(OrderCycle, X), Violation(InstantAndInterval, X)];
    an_entity_begins_no_later_than_it_ends: [ENTITY_X] => [NoLater(b(X), e(X))] not [Before(b(X), e(X))];
    before_a_beginning_is_before_the_end: [StatedBeginning(IX, IU), Stated(IT, Is::Before, IU), INSTANT_T] => [Before(IT, e(X))];
    after_an_end_is_after_the_beginning: [StatedEnd(IX, IU), Stated(IU, Is::Before, IT), INSTANT_T] => [Before(b(X), IT)];
    before_orders_endpoints: [Stated(IX, Is::Before, IY)] => [Before(e(X), b(Y))];
    inside_is_between_the_endpoints: [Stated(IX, Is::Inside, IT)] => [Before(b(X), IT), Before(IT, e(X))];
}

// Table 4.
rule_tests! {
    interval_equals: [Stated(IX, Is::IntervalEquals, IY)] => [Equals(IX, IY), ProperInterval(IX), ProperInterval(IY)];
    interval_before: [Stated(IX, Is::IntervalBefore, IY)] => [Before(IX, IY)];
    interval_meets: [Stated(IX, Is::IntervalMeets, IY)] => [Equals(e(X), b(Y))];
    interval_overlaps: [Stated(IX, Is::IntervalOverlaps, IY)] => [Before(b(X), b(Y)), Before(b(Y), e(X)), Before(e(X), e(Y))];
    interval_starts: [Stated(IX, Is::IntervalStarts, IY)] => [Equals(b(X), b(Y)), Before(e(X), e(Y))];
    interval_during: [Stated(IX, Is::IntervalDuring, IY)] => [Before(b(Y), b(X)), Before(e(X), e(Y))];
    interval_finishes: [Stated(IX, Is::IntervalFinishes, IY)] => [Before(b(Y), b(X)), Equals(e(X), e(Y))];
    an_inverse_is_turned_round: [Stated(IX, Is::IntervalMetBy, IY)] => [Equals(e(Y), b(X))] not [Equals(e(X), b(Y))];
}

// Our order.
rule_tests! {
    interval_in: [Stated(IX, Is::IntervalIn, IY)] => [NoLater(b(Y), b(X)), NoLater(e(X), e(Y))] not [Before(b(Y), b(X))];
    not_disjoint: [Stated(IX, Is::NotDisjoint, IY)] => [NoLater(b(X), e(Y)), NoLater(b(Y), e(X))];
    a_strict_step_of_a_union: [ENTITY_X, ENTITY_Y, UnionStep(X.end(), Y.beginning(), true)] => [Before(e(X), b(Y))];
    weak_steps_leave_a_chain_weak: [ENTITY_X, ENTITY_Y, UnionStep(X.end(), Y.beginning(), false)]
        => [NoLater(b(X), e(Y))] not [Before(b(X), e(Y))];
    weak_order_passes_through_equals: [INSTANT_T, Stated(IT, Is::Equals, IU), StatedBeginning(IX, IU)] => [NoLater(IT, e(X))];
    a_strict_step_then_a_weak_one: [StatedType(IX, Class::ProperInterval), ENTITY_Y, UnionStep(X.end(), Y.beginning(), false)]
        => [Before(b(X), b(Y))];
    a_weak_step_then_a_strict_one: [ENTITY_X, StatedType(IY, Class::ProperInterval), UnionStep(X.end(), Y.beginning(), false)]
        => [Before(e(X), e(Y))];
}

// The shapes.
rule_tests! {
    an_entity_before_itself: [Stated(IX, Is::Before, IX)] => [Violation(OrderCycle, X)];
    an_instant_that_is_proper: [INSTANT_T, StatedType(IT, Class::ProperInterval)] => [Violation(InstantAndInterval, T)];
    equal_dates_in_strict_order: [INSTANT_T, INSTANT_U, Stated(IT, Is::Before, IU), Dated(T, start_of(2000)), Dated(U, start_of(2000))]
        => [Violation(DateConflict, T), Violation(DateConflict, U)] not [Violation(InfinityMisuse, T)];
    equal_dates_in_weak_order: [ENTITY_X, Bounded(X.beginning(), start_of(2000)), Bounded(X.end(), start_of(2000))]
        => [] not [Violation(DateConflict, X), Violation(EndsBeforeBeginning, X), Violation(MultipleValues, X)];
    a_date_beyond_an_infinity: [ENTITY_X, Bounded(X.beginning(), plus_infinity()), Bounded(X.end(), start_of(2000))]
        => [Violation(InfinityMisuse, X)] not [Violation(DateConflict, X), Violation(EndsBeforeBeginning, X)];
    two_date_time_literals: [DateTime(T, TermId(0)), DateTime(T, TermId(1)), DateTime(U, TermId(0))]
        => [Violation(MultipleValues, T)] not [Violation(MultipleValues, U)];
    two_dates_of_an_endpoint: [Bounded(X.end(), start_of(2000)), Bounded(X.end(), start_of(2001))] => [Violation(MultipleValues, X)];
    an_instant_that_lasts: [INSTANT_T, Dated(T, start_of(2000)), Bounded(T.end(), start_of(2001))] => [Violation(MultipleValues, T)];
    reversed_bounds: [ENTITY_X, Bounded(X.beginning(), start_of(2001)), Bounded(X.end(), start_of(2000))]
        => [Violation(EndsBeforeBeginning, X), Violation(DateConflict, X)] not [Violation(MultipleValues, X)];
    reversed_instants: [StatedBeginning(IX, IT), StatedEnd(IX, IU), Dated(T, start_of(2001)), Dated(U, start_of(2000))]
        => [Violation(EndsBeforeBeginning, X)];
    its_own_endpoint_writes_no_date: [StatedBeginning(IT, IT), Dated(T, start_of(2001)), Bounded(T.end(), start_of(2000))]
        => [] not [Violation(EndsBeforeBeginning, T)];
}
