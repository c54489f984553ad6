use super::*;
use crate::base::code::Code::*;
use crate::datalog::rule_tests::{T, U, X, Y, date, plus_infinity, rule_tests, start_of};

const P: Point = Point(0);
const Q: Point = Point(1);
const C: Component = Component(0);
const PART: Part = Part(0);

/// The dates around `C` put it at the start of the year.
fn pinned_to(year: u16) -> DateBounds {
    DateBounds(C, Clock::Utc, start_of(year).range())
}

rule_tests! {
    a_cycle_of_another_shard_counts: [CyclicElsewhere(C), At(X.end(), P), InComponent(P, C)] => [Violation(OrderCycle, X)];
    a_violation_of_another_shard_outranks: [ViolatedElsewhere(EndsBeforeBeginning)]
        => [Outranked(DateConflict), Outranked(OrderCycle)] not [Outranked(EndsBeforeBeginning)];
    a_doubtful_value_puts_a_violation_in_doubt: [Bounded(X.beginning(), start_of(2001).doubted()), Bounded(X.end(), start_of(2000))]
        => [Doubted(Code::DoubtfulConflict, X)];
    certain_values_leave_no_doubt: [Bounded(X.beginning(), start_of(2001)), Bounded(X.end(), start_of(2000))]
        => [] not [Doubted(Code::DoubtfulConflict, X)];
    an_instant_that_is_proper: [Instant(X), Proper(X), Instant(T), Proper(Y)]
        => [Violation(InstantAndInterval, X), Plainest(InstantAndInterval, X)]
        not [Violation(InstantAndInterval, T), Violation(InstantAndInterval, Y)];

    two_date_time_literals: [DateTime(T, TermId(0), start_of(2000)), DateTime(T, TermId(1), start_of(2000)), DateTime(U, TermId(0), start_of(2000))]
        => [TwoValues(T, start_of(2000), start_of(2000)), Violation(MultipleValues, T)] not [Violation(MultipleValues, U)];
    two_dates_of_an_instant: [Dated(T, start_of(2000)), Dated(T, start_of(2001))] => [TwoValues(T, start_of(2000), start_of(2001))];
    two_dates_of_an_endpoint: [Bounded(X.end(), start_of(2000)), Bounded(X.end(), start_of(2001))] => [Violation(MultipleValues, X)];
    two_dates_that_overlap: [Dated(T, date("2000Z")), Dated(T, start_of(2000))] => [] not [Violation(MultipleValues, T)];
    an_instant_that_lasts: [Instant(T), Bounded(T.beginning(), start_of(2000)), Bounded(T.end(), start_of(2001))]
        => [Violation(MultipleValues, T)];
    an_interval_that_lasts: [Bounded(X.beginning(), start_of(2000)), Bounded(X.end(), start_of(2001))]
        => [] not [Violation(MultipleValues, X), Violation(EndsBeforeBeginning, X)];

    reversed_bounds: [Bounded(X.beginning(), start_of(2001)), Bounded(X.end(), start_of(2000))]
        => [Reversed(X, start_of(2001), start_of(2000)), Violation(EndsBeforeBeginning, X)];
    reversed_instants: [Named(X.beginning(), T), Named(X.end(), U), Dated(T, start_of(2001)), Dated(U, start_of(2000))]
        => [Violation(EndsBeforeBeginning, X)];
    a_closing_midnight_is_no_excuse: [Bounded(X.beginning(), start_of(2001)), Bounded(X.end(), date("2000Z").closing())]
        => [Violation(EndsBeforeBeginning, X)];
    an_infinity_is_no_written_date: [Bounded(X.beginning(), plus_infinity()), Bounded(X.end(), start_of(2000))]
        => [] not [Violation(EndsBeforeBeginning, X)];
    its_own_endpoint_writes_no_date: [Named(T.beginning(), T), Dated(T, start_of(2001)), Bounded(T.end(), start_of(2000))]
        => [] not [Violation(EndsBeforeBeginning, T)];

    a_strict_step_within_a_component: [At(X.end(), P), Precedes(P, Q), InComponent(P, C), InComponent(Q, C)] => [Violation(OrderCycle, X)];
    a_strict_step_between_components: [At(X.end(), P), Precedes(P, Q), InComponent(P, C), InComponent(Q, Component(1))]
        => [] not [Violation(OrderCycle, X)];

    a_date_outside_its_bounds: [Dated(T, start_of(2000)), At(T.beginning(), P), InComponent(P, C), pinned_to(2001)]
        => [Violation(DateConflict, T)] not [Violation(InfinityMisuse, T)];
    a_date_within_its_bounds: [Dated(T, start_of(2000)), At(T.beginning(), P), InComponent(P, C), pinned_to(2000), InfinityBounds(C, Range::ANY)]
        => [] not [Violation(DateConflict, T), Violation(InfinityMisuse, T)];
    an_infinity_among_dates: [Dated(T, plus_infinity()), At(T.beginning(), P), InComponent(P, C), pinned_to(2000)]
        => [Violation(InfinityMisuse, T)] not [Violation(DateConflict, T)];
    a_date_at_an_infinity: [Dated(T, start_of(2000)), At(T.beginning(), P), InComponent(P, C), InfinityBounds(C, plus_infinity().range())]
        => [Violation(InfinityMisuse, T)];

    a_refuted_duration: [Refuted(PART), InPart(X, PART), InPart(Y, PART), Lasts(X)]
        => [Refutation(DurationMismatch, X), Violation(DurationMismatch, X)] not [Refutation(DurationMismatch, Y), Refutation(OrderCycle, X)];
    a_refuted_choice: [Refuted(PART), InPart(X, PART), InPart(Y, PART), HasChoice(X)] => [Refutation(OrderCycle, X), Refutation(OrderCycle, Y)];
    a_refuted_date: [Refuted(PART), InPart(T, PART), Dated(T, start_of(2000))] => [Refutation(DateConflict, T)] not [Refutation(InfinityMisuse, T)];
    a_refuted_infinity: [Refuted(PART), InPart(T, PART), Dated(T, plus_infinity())] => [Refutation(InfinityMisuse, T)] not [Refutation(DateConflict, T)];
    a_part_that_is_not_refuted: [Refuted(Part(1)), InPart(X, PART), Lasts(X), HasChoice(X), Dated(X, start_of(2000)), Dated(X, plus_infinity())]
        => [] not [Violation(DurationMismatch, X), Violation(OrderCycle, X), Violation(DateConflict, X), Violation(InfinityMisuse, X)];

    kinds_outrank_infinities: [Instant(X), Proper(X), Refuted(PART), InPart(X, PART), Dated(X, plus_infinity())]
        => [Plainest(InstantAndInterval, X), Violation(InfinityMisuse, X)] not [Plainest(InfinityMisuse, X)];
    infinities_outrank_durations: [Refuted(PART), InPart(X, PART), Dated(X, plus_infinity()), Lasts(X)]
        => [Plainest(InfinityMisuse, X), Violation(DurationMismatch, X)] not [Plainest(DurationMismatch, X)];
    durations_outrank_two_values: [Refuted(PART), InPart(X, PART), Lasts(X), Dated(T, start_of(2000)), Dated(T, start_of(2001))]
        => [Plainest(DurationMismatch, X), Violation(MultipleValues, T)] not [Plainest(MultipleValues, T)];
    two_values_outrank_reversal: [Instant(T), Bounded(T.beginning(), start_of(2001)), Bounded(T.end(), start_of(2000))]
        => [Plainest(MultipleValues, T), Violation(EndsBeforeBeginning, T)] not [Plainest(EndsBeforeBeginning, T)];
    reversal_outranks_dates: [Refuted(PART), InPart(X, PART), Bounded(X.beginning(), start_of(2001)), Bounded(X.end(), start_of(2000))]
        => [Plainest(EndsBeforeBeginning, X), Violation(DateConflict, X)] not [Plainest(DateConflict, X)];
    dates_outrank_cycles: [Refuted(PART), InPart(X, PART), Dated(X, start_of(2000)), HasChoice(X)]
        => [Plainest(DateConflict, X), Violation(OrderCycle, X)] not [Plainest(OrderCycle, X)];
    outranking_is_transitive: [Instant(X), Proper(X), Refuted(PART), InPart(X, PART), HasChoice(X)]
        => [Violation(OrderCycle, X)] not [Plainest(OrderCycle, X)];
}
