//! Ours: the expectations that the data certainly breaks. This stratum comes after consistency, and
//! joins what the consistent rest entails. Nothing that it derives is a premise of anything else.

use crepe::crepe;

use super::Hasher;
use crate::store::TermId;
use crate::store::ids::{Endpoint, Entity};
use crate::time::value::{Bound, Clock, Duration, Range};

/// The place of a rule, or of one of its cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub u32);
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CaseId(pub u32);

crepe! {
    @input
    /// The rule expects this of what it measures.
    pub(crate) struct Limit(pub RuleId, pub Duration);
    @input
    /// In this case the rule measures from the first endpoint to the second.
    pub(crate) struct Between(pub CaseId, pub RuleId, pub Endpoint, pub Endpoint);
    @input
    /// In this case the rule measures from the endpoint to today.
    pub(crate) struct Since(pub CaseId, pub RuleId, pub Endpoint);
    @input
    pub(crate) struct Today(pub Range);
    @input
    /// Every timeline has the endpoint in this range.
    pub(crate) struct Lies(pub Endpoint, pub Clock, pub Range);
    @input
    /// Every timeline has the second endpoint at least so long after the first.
    pub(crate) struct Follows(pub Endpoint, pub Endpoint, pub Bound);
    @input
    /// An error is about a date of the entity.
    pub(crate) struct InError(pub Entity);
    @input
    /// The subject has this value of a property that the rule expects only one of.
    pub(crate) struct HasValue(pub RuleId, pub TermId, pub TermId);

    @output
    /// No timeline keeps the case within the limit, and no error has said so.
    pub(crate) struct Breach(pub CaseId, pub Duration);
    @output
    pub(crate) struct SeveralValues(pub RuleId, pub TermId);

    struct Breaks(CaseId, Duration);
    struct Excused(CaseId);

    Breaks(case, limit) <-
        Between(case, rule, from, to), Limit(rule, limit), Lies(from, clock, earlier), Lies(to, clock, later),
        (!limit.can_lead(earlier, later));
    Breaks(case, limit) <-
        Since(case, rule, from), Limit(rule, limit), Lies(from, _, earlier), Today(today), (!limit.can_lead(earlier, today));
    Breaks(case, limit) <-
        Between(case, rule, from, to), Limit(rule, limit), (limit.measures.has_ceiling()),
        Follows(from, to, least), (least > Bound::at(limit.lengths().1));
    Breaks(case, limit) <-
        Between(case, rule, from, to), Limit(rule, limit), (limit.measures.has_floor()),
        Follows(to, from, least), (least > Bound::at(-limit.lengths().0));

    // One slip gives one finding.
    Excused(case) <- Between(case, _, from, _), InError(from.entity());
    Excused(case) <- Between(case, _, _, to), InError(to.entity());
    Excused(case) <- Since(case, _, from), InError(from.entity());
    Breach(case, limit) <- Breaks(case, limit), !Excused(case);

    SeveralValues(rule, subject) <- HasValue(rule, subject, one), HasValue(rule, subject, other), (one != other);
}

pub(crate) type Program = Crepe;

pub(crate) fn evaluate(program: Program) -> (Vec<Breach>, Vec<SeveralValues>) {
    let (breaches, several) = program.run_with_hasher::<Hasher>();
    (breaches.into_iter().collect(), several.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::datalog::rule_tests::{X, Y, date, rule_tests};
    use crate::time::value::{DAY, Measures};

    const CASE: CaseId = CaseId(0);
    const RULE: RuleId = RuleId(0);

    fn least(text: &str) -> Duration {
        Duration::parse(text).unwrap().measuring(Measures::AtLeast)
    }

    fn most(text: &str) -> Duration {
        least(text).measuring(Measures::AtMost)
    }

    fn lies(endpoint: Endpoint, text: &str) -> Lies {
        Lies(endpoint, Clock::Local, date(text).range())
    }

    fn gap() -> Between {
        Between(CASE, RULE, X.end(), Y.beginning())
    }

    rule_tests! {
        dates_too_far_apart: [gap(), Limit(RULE, most("P9Y")), Limit(RULE, most("P9Y1D")), lies(X.end(), "1900"), lies(Y.beginning(), "1910")]
            => [Breach(CASE, most("P9Y"))] not [Breach(CASE, most("P9Y1D"))];
        a_date_after_today: [Since(CASE, RULE, X.end()), Limit(RULE, least("P0D")), lies(X.end(), "2047"), Today(date("2026-01-01").range())]
            => [Breach(CASE, least("P0D"))];
        a_path_too_long: [gap(), Limit(RULE, most("P1D")), Limit(RULE, most("P2D")), Follows(X.end(), Y.beginning(), Bound::at(2 * DAY))]
            => [Breach(CASE, most("P1D"))] not [Breach(CASE, most("P2D"))];
        a_path_the_wrong_way: [gap(), Limit(RULE, least("P0D")), Follows(Y.beginning(), X.end(), Bound::at(0).just_after())]
            => [Breach(CASE, least("P0D"))];
        an_error_at_the_first_end: [gap(), Limit(RULE, most("P1D")), Follows(X.end(), Y.beginning(), Bound::at(2 * DAY)), InError(X)]
            => [] not [Breach(CASE, most("P1D"))];
        an_error_at_the_second_end: [gap(), Limit(RULE, most("P1D")), Follows(X.end(), Y.beginning(), Bound::at(2 * DAY)), InError(Y)]
            => [] not [Breach(CASE, most("P1D"))];
        an_error_at_a_date_after_today: [Since(CASE, RULE, X.end()), Limit(RULE, least("P0D")), lies(X.end(), "2047"), Today(date("2026").range()), InError(X)]
            => [] not [Breach(CASE, least("P0D"))];
        two_values: [HasValue(RULE, TermId(0), TermId(1)), HasValue(RULE, TermId(0), TermId(2)), HasValue(RULE, TermId(1), TermId(2))]
            => [SeveralValues(RULE, TermId(0))] not [SeveralValues(RULE, TermId(1))];
    }
}
