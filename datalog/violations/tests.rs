use super::*;
use crate::base::code::Code::*;
use crate::datalog::rule_tests::{T, U, X, Y, date, plus_infinity, rule_tests, start_of};

const P: Point = Point(0);
const Q: Point = Point(1);
const C: Component = Component(0);
const PART: Part = Part(0);
const BY: Cause = Cause(0);

/// The dates around `C` put it at the start of the year.
fn pinned_to(year: u16) -> DateBounds {
    DateBounds(C, Clock::Utc, start_of(year).range())
}

rule_tests! {
    two_kinds_have_their_causes: [Instant(Cause(1), X), Proper(Cause(2), X)] => [Own(InstantAndInterval, X, alone(Cause(1)), alone(Cause(2)))];
    two_literals_have_their_causes: [DateTime(Cause(1), T, TermId(0), start_of(2000)), DateTime(Cause(2), T, TermId(1), start_of(2000))]
        => [Own(MultipleValues, T, alone(Cause(1)), alone(Cause(2)))];
    a_reversal_has_its_causes: [Named(Cause(1), X.beginning(), T), Dated(Cause(2), T, start_of(2001)), Bounded(Cause(3), X.end(), start_of(2000))]
        => [Own(EndsBeforeBeginning, X, [Cause(1), Cause(2)], alone(Cause(3)))];

    a_cycle_of_another_shard_counts: [CyclicElsewhere(C), At(X.end(), P), InComponent(P, C)] => [Violation(OrderCycle, X)];
    a_violation_of_another_shard_outranks: [ViolatedElsewhere(EndsBeforeBeginning)]
        => [Outranked(DateConflict), Outranked(OrderCycle)] not [Outranked(EndsBeforeBeginning)];
    a_doubtful_value_puts_a_violation_in_doubt: [Bounded(BY, X.beginning(), start_of(2001).doubted()), Bounded(BY, X.end(), start_of(2000))]
        => [Doubted(Code::DoubtfulConflict, X)];
    certain_values_leave_no_doubt: [Bounded(BY, X.beginning(), start_of(2001)), Bounded(BY, X.end(), start_of(2000))]
        => [] not [Doubted(Code::DoubtfulConflict, X)];
    an_instant_that_is_proper: [Instant(BY, X), Proper(BY, X), Instant(BY, T), Proper(BY, Y)]
        => [Violation(InstantAndInterval, X), Plainest(InstantAndInterval, X)]
        not [Violation(InstantAndInterval, T), Violation(InstantAndInterval, Y)];

    two_date_time_literals: [DateTime(BY, T, TermId(0), start_of(2000)), DateTime(BY, T, TermId(1), start_of(2000)), DateTime(BY, U, TermId(0), start_of(2000))]
        => [TwoValues(T, start_of(2000), start_of(2000)), Violation(MultipleValues, T)] not [Violation(MultipleValues, U)];
    two_dates_of_an_instant: [Dated(BY, T, start_of(2000)), Dated(BY, T, start_of(2001))] => [TwoValues(T, start_of(2000), start_of(2001))];
    two_dates_of_an_endpoint: [Bounded(BY, X.end(), start_of(2000)), Bounded(BY, X.end(), start_of(2001))] => [Violation(MultipleValues, X)];
    two_dates_that_overlap: [Dated(BY, T, date("2000Z")), Dated(BY, T, start_of(2000))] => [] not [Violation(MultipleValues, T)];
    an_instant_that_lasts: [Instant(BY, T), Bounded(BY, T.beginning(), start_of(2000)), Bounded(BY, T.end(), start_of(2001))]
        => [Violation(MultipleValues, T)];
    an_interval_that_lasts: [Bounded(BY, X.beginning(), start_of(2000)), Bounded(BY, X.end(), start_of(2001))]
        => [] not [Violation(MultipleValues, X), Violation(EndsBeforeBeginning, X)];

    reversed_bounds: [Bounded(BY, X.beginning(), start_of(2001)), Bounded(BY, X.end(), start_of(2000))]
        => [Reversed(X, start_of(2001), start_of(2000)), Violation(EndsBeforeBeginning, X)];
    reversed_instants: [Named(BY, X.beginning(), T), Named(BY, X.end(), U), Dated(BY, T, start_of(2001)), Dated(BY, U, start_of(2000))]
        => [Violation(EndsBeforeBeginning, X)];
    a_closing_midnight_is_no_excuse: [Bounded(BY, X.beginning(), start_of(2001)), Bounded(BY, X.end(), date("2000Z").closing())]
        => [Violation(EndsBeforeBeginning, X)];
    an_infinity_is_no_written_date: [Bounded(BY, X.beginning(), plus_infinity()), Bounded(BY, X.end(), start_of(2000))]
        => [] not [Violation(EndsBeforeBeginning, X)];
    its_own_endpoint_writes_no_date: [Named(BY, T.beginning(), T), Dated(BY, T, start_of(2001)), Bounded(BY, T.end(), start_of(2000))]
        => [] not [Violation(EndsBeforeBeginning, T)];

    a_strict_step_within_a_component: [At(X.end(), P), Precedes(P, Q), InComponent(P, C), InComponent(Q, C)] => [Violation(OrderCycle, X)];
    a_strict_step_between_components: [At(X.end(), P), Precedes(P, Q), InComponent(P, C), InComponent(Q, Component(1))]
        => [] not [Violation(OrderCycle, X)];

    a_date_outside_its_bounds: [Dated(BY, T, start_of(2000)), At(T.beginning(), P), InComponent(P, C), pinned_to(2001)]
        => [Violation(DateConflict, T)] not [Violation(InfinityMisuse, T)];
    a_date_within_its_bounds: [Dated(BY, T, start_of(2000)), At(T.beginning(), P), InComponent(P, C), pinned_to(2000), InfinityBounds(C, Range::ANY)]
        => [] not [Violation(DateConflict, T), Violation(InfinityMisuse, T)];
    an_infinity_among_dates: [Dated(BY, T, plus_infinity()), At(T.beginning(), P), InComponent(P, C), pinned_to(2000)]
        => [Violation(InfinityMisuse, T)] not [Violation(DateConflict, T)];
    a_date_at_an_infinity: [Dated(BY, T, start_of(2000)), At(T.beginning(), P), InComponent(P, C), InfinityBounds(C, plus_infinity().range())]
        => [Violation(InfinityMisuse, T)];

    a_refuted_duration: [Refuted(PART), InPart(X, PART), InPart(Y, PART), Lasts(X)]
        => [Refutation(DurationMismatch, X), Violation(DurationMismatch, X)] not [Refutation(DurationMismatch, Y), Refutation(OrderCycle, X)];
    a_refuted_choice: [Refuted(PART), InPart(X, PART), InPart(Y, PART), HasChoice(X)] => [Refutation(OrderCycle, X), Refutation(OrderCycle, Y)];
    a_refuted_date: [Refuted(PART), InPart(T, PART), Dated(BY, T, start_of(2000))] => [Refutation(DateConflict, T)] not [Refutation(InfinityMisuse, T)];
    a_refuted_infinity: [Refuted(PART), InPart(T, PART), Dated(BY, T, plus_infinity())] => [Refutation(InfinityMisuse, T)] not [Refutation(DateConflict, T)];
    a_part_that_is_not_refuted: [Refuted(Part(1)), InPart(X, PART), Lasts(X), HasChoice(X), Dated(BY, X, start_of(2000)), Dated(BY, X, plus_infinity())]
        => [] not [Violation(DurationMismatch, X), Violation(OrderCycle, X), Violation(DateConflict, X), Violation(InfinityMisuse, X)];

    kinds_outrank_infinities: [Instant(BY, X), Proper(BY, X), Refuted(PART), InPart(X, PART), Dated(BY, X, plus_infinity())]
        => [Plainest(InstantAndInterval, X), Violation(InfinityMisuse, X)] not [Plainest(InfinityMisuse, X)];
    infinities_outrank_durations: [Refuted(PART), InPart(X, PART), Dated(BY, X, plus_infinity()), Lasts(X)]
        => [Plainest(InfinityMisuse, X), Violation(DurationMismatch, X)] not [Plainest(DurationMismatch, X)];
    durations_outrank_two_values: [Refuted(PART), InPart(X, PART), Lasts(X), Dated(BY, T, start_of(2000)), Dated(BY, T, start_of(2001))]
        => [Plainest(DurationMismatch, X), Violation(MultipleValues, T)] not [Plainest(MultipleValues, T)];
    two_values_outrank_reversal: [Instant(BY, T), Bounded(BY, T.beginning(), start_of(2001)), Bounded(BY, T.end(), start_of(2000))]
        => [Plainest(MultipleValues, T), Violation(EndsBeforeBeginning, T)] not [Plainest(EndsBeforeBeginning, T)];
    reversal_outranks_dates: [Refuted(PART), InPart(X, PART), Bounded(BY, X.beginning(), start_of(2001)), Bounded(BY, X.end(), start_of(2000))]
        => [Plainest(EndsBeforeBeginning, X), Violation(DateConflict, X)] not [Plainest(DateConflict, X)];
    dates_outrank_cycles: [Refuted(PART), InPart(X, PART), Dated(BY, X, start_of(2000)), HasChoice(X)]
        => [Plainest(DateConflict, X), Violation(OrderCycle, X)] not [Plainest(OrderCycle, X)];
    outranking_is_transitive: [Instant(BY, X), Proper(BY, X), Refuted(PART), InPart(X, PART), HasChoice(X)]
        => [Violation(OrderCycle, X)] not [Plainest(OrderCycle, X)];
}
