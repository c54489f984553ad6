use super::*;
use crate::datalog::rule_tests::{T, X, Y, rule_tests};
use crate::time::allen::Relation::*;
use crate::time::allen::layout::{B2, E1};

const C: Cause = Cause(7);

fn any_of(relations: [Relation; 2]) -> AnyOf {
    AnyOf(C, X, relations.into_iter().collect(), Y)
}

/// The one clause of a union that is no plain order.
fn choice(relations: [Relation; 2]) -> Either {
    let clauses = clauses::of_union(relations.into_iter().collect());
    Either(C, X, clauses.iter().find(|clause| !clauses::is_order(clause)).unwrap(), Y)
}

rule_tests! {
    the_classes_of_instants: [Typed(C, T, Class::Instant), Typed(C, X, Class::MinusInfinite), Typed(C, Y, Class::PlusInfinite)]
        => [Instant(C, T), Instant(C, X), Instant(C, Y)] not [Proper(C, T)];
    only_a_proper_interval_is_proper: [Typed(C, X, Class::ProperInterval), Typed(C, Y, Class::Interval)]
        => [Proper(C, X)] not [Proper(C, Y), Instant(C, X), Instant(C, Y)];
    a_beginning_is_a_named_instant: [HasBeginning(C, X, T)] => [Instant(C, T), Named(C, X.beginning(), T)] not [Instant(C, X)];
    an_end_is_a_named_instant: [HasEnd(C, X, T)] => [Instant(C, T), Named(C, X.end(), T)] not [Instant(C, X)];
    a_value_bounds_an_instant: [Dated(C, T, ValueId(0))] => [Instant(C, T), Bounded(C, T.beginning(), ValueId(0))];

    before: [Related(C, X, Before, Y)] => [Precedes(C, X.end(), Y.beginning())]
        not [Precedes(C, Y.end(), X.beginning()), Coincide(C, X.end(), Y.end()), Proper(C, X), Proper(C, Y), Instant(C, Y)];
    after: [Related(C, X, After, Y)] => [Precedes(C, Y.end(), X.beginning())] not [Precedes(C, X.end(), Y.beginning())];
    equals: [Related(C, X, Equals, Y)] => [Coincide(C, X.beginning(), Y.beginning()), Coincide(C, X.end(), Y.end())]
        not [Either(C, X, NOT_EQUAL, Y), Either(C, X, APART, Y), NoLater(C, X.beginning(), Y.end())];
    inside: [Related(C, X, Inside, T)]
        => [Instant(C, T), Proper(C, X), Precedes(C, X.beginning(), T.beginning()), Precedes(C, T.end(), X.end())];

    allens_relations_are_between_proper_intervals: [Allen(C, X, IntervalMeets, Y)] => [Proper(C, X), Proper(C, Y)];
    an_earlier_row_orders_endpoints: [Allen(C, X, IntervalBefore, Y), Earlier(IntervalBefore, E1, B2), Together(IntervalMeets, E1, B2)]
        => [Precedes(C, X.end(), Y.beginning())] not [Coincide(C, X.end(), Y.beginning())];
    a_together_row_joins_endpoints: [Allen(C, X, IntervalMeets, Y), Earlier(IntervalBefore, E1, B2), Together(IntervalMeets, E1, B2)]
        => [Coincide(C, X.end(), Y.beginning())] not [Precedes(C, X.end(), Y.beginning())];

    interval_in: [Related(C, X, IntervalIn, Y)]
        => [NoLater(C, Y.beginning(), X.beginning()), NoLater(C, X.end(), Y.end()), Either(C, X, NOT_EQUAL, Y), Proper(C, X), Proper(C, Y)];
    has_inside: [Related(C, X, HasInside, Y)]
        => [NoLater(C, X.beginning(), Y.beginning()), NoLater(C, Y.end(), X.end()), Either(C, X, NOT_EQUAL, Y)] not [Proper(C, Y)];
    not_disjoint: [Related(C, X, NotDisjoint, Y)] => [NoLater(C, X.beginning(), Y.end()), NoLater(C, Y.beginning(), X.end())];
    disjoint: [Related(C, X, Disjoint, Y)] => [Either(C, X, APART, Y)] not [Proper(C, X), Proper(C, Y)];
    interval_disjoint: [Related(C, X, IntervalDisjoint, Y)] => [Either(C, X, APART, Y), Proper(C, X), Proper(C, Y)];

    a_union_is_between_proper_intervals: [any_of([IntervalBefore, IntervalAfter])] => [Proper(C, X), Proper(C, Y)];
    a_union_gives_strict_order: [any_of([IntervalStarts, IntervalDuring])] => [Precedes(C, X.end(), Y.end())];
    a_union_gives_weak_order: [any_of([IntervalBefore, IntervalMeets])]
        => [NoLater(C, X.end(), Y.beginning())] not [Precedes(C, X.end(), Y.beginning())];
    a_union_leaves_a_choice: [any_of([IntervalBefore, IntervalAfter])]
        => [choice([IntervalBefore, IntervalAfter])] not [NoLater(C, X.end(), Y.beginning())];
}
