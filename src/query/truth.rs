//! Whether a temporal test must or may hold between two spans.

use crate::base::error::Error;
use crate::reason::facts::{Fact, Moment, Span, Times};
use crate::reason::inference::{Engine, Known, Pair};
use crate::time::allen::Relation;
use crate::time::allen::clauses::Comparison::{AtMost, Differs, Less};
use crate::time::allen::clauses::{Atom, Clause, satisfies};
use crate::time::allen::layout::{B1, B2, Corner, E1, E2, Layout};
use crate::time::value::Clock;

/// On how many timelines something has to be true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Certain,
    Possible,
}

impl Mode {
    /// Something is certainly false when it is not possibly true, and the other way round.
    pub(super) fn flipped(self) -> Self {
        if self == Self::Certain { Self::Possible } else { Self::Certain }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Test {
    Relation(Relation),
    AlwaysAt,
    SometimeAt,
}

// A span has its beginning and lacks its end, unless the two are one moment.
const FACT_BEGINS_IN_TIME: Clause = &[Atom(B1, Less, E2), Atom(B1, AtMost, B2)];
const FACT_LASTS_LONG_ENOUGH: Clause = &[Atom(B2, Less, E1), Atom(B2, AtMost, B1)];

impl Test {
    fn clauses(self) -> &'static [Clause] {
        match self {
            Self::Relation(relation) => relation.definition(),
            Self::AlwaysAt => &[&[Atom(B1, AtMost, B2)], &[Atom(E2, AtMost, E1)], FACT_LASTS_LONG_ENOUGH],
            Self::SometimeAt => &[FACT_BEGINS_IN_TIME, FACT_LASTS_LONG_ENOUGH],
        }
    }

    pub(super) fn holds(self, mode: Mode, engine: &Engine, one: &Span, other: &Span) -> Result<bool, Error> {
        let (mut times, mut clauses) = (Times::new(engine), self.clauses());
        if self == Self::SometimeAt && is_dated_within(&mut times, &one.end, other)? {
            clauses = &[FACT_BEGINS_IN_TIME];
        }
        let layouts = if let Some((first, second)) = one.entity().zip(other.entity()) {
            let mut pair = Pair::new(engine, &mut times.scratch, first, second);
            if let Some(answer) =
                Orders::new(|earlier, later| pair.order(earlier, later)).settle(clauses, mode)?
            {
                return Ok(answer);
            }
            pair.layouts()?
        } else {
            let corners = [&one.beginning, &one.end, &other.beginning, &other.end];
            let mut orders = Orders::new(|earlier, later| times.order(corners[earlier], corners[later]));
            if let Some(answer) = orders.settle(clauses, mode)? {
                return Ok(answer);
            }
            orders.layouts()?
        };
        let passes = |&layout: &Layout| clauses.iter().all(|clause| satisfies(layout, clause));
        Ok(if mode == Mode::Certain { layouts.iter().all(passes) } else { layouts.iter().any(passes) })
    }
}

/// Whether `span` may run on into other facts of its triple, so that together they cover the period.
pub(super) fn may_cover_together(
    engine: &Engine,
    span: &Span,
    facts: &[Fact],
    period: &Span,
) -> Result<bool, Error> {
    let times = &mut Times::new(engine);
    if !times.may_touch(span, period)? {
        return Ok(false);
    }
    let mut others = Vec::new();
    for other in facts.iter().map(|fact| &fact.span).filter(|&other| other != span) {
        others.extend(times.may_touch(other, period)?.then_some(other));
    }
    let (mut run, mut next) = (vec![span], 0);
    let (mut has_beginning, mut has_end) = (false, false);
    while let Some(&member) = run.get(next) {
        for at in (0..others.len()).rev() {
            if times.may_touch(member, others[at])? {
                run.push(others.swap_remove(at));
            }
        }
        has_beginning |= times.order(&period.beginning, &member.beginning)? != Known::Earlier;
        has_end |= times.order(&member.end, &period.end)? != Known::Earlier;
        if has_beginning && has_end {
            return Ok(run.len() > 1);
        }
        next += 1;
    }
    Ok(false)
}

/// Whether a coarse end lies no earlier than a dated period begins. A job that ended in 2000
/// was held in 2000, although "in 2000" takes in that year's very first moment.
fn is_dated_within(times: &mut Times<'_>, end: &Moment, period: &Span) -> Result<bool, Error> {
    Ok(matches!(period.beginning, Moment::On(_))
        && times.order(&period.beginning, end)? == Known::NoLater
        && times.order(&period.beginning, &period.end)? == Known::Earlier
        && Clock::BOTH.into_iter().map(|clock| times.range(end, clock)).all(|range| !range.is_pinned())
        && times.range(end, Clock::Utc).latest.is_finite())
}

/// What is certain about the order of each two corners, asked for only when it is needed.
struct Orders<Ask> {
    ask: Ask,
    known: [[Option<Known>; 4]; 4],
}

impl<Ask: FnMut(Corner, Corner) -> Result<Known, Error>> Orders<Ask> {
    fn new(ask: Ask) -> Self {
        Self { ask, known: [[None; 4]; 4] }
    }

    fn of(&mut self, earlier: Corner, later: Corner) -> Result<Known, Error> {
        let known = self.known[earlier][later].map_or_else(|| (self.ask)(earlier, later), Ok)?;
        Ok(*self.known[earlier][later].insert(known))
    }

    fn shows(&mut self, Atom(one, comparison, other): Atom<Corner>) -> Result<bool, Error> {
        Ok(match comparison {
            AtMost => self.of(one, other)? >= Known::NoLater,
            Less => self.of(one, other)? == Known::Earlier,
            Differs => self.of(one, other)? == Known::Earlier || self.of(other, one)? == Known::Earlier,
        })
    }

    /// The answer, if the clauses give it one at a time. Most do, and layouts cost far more.
    fn settle(&mut self, clauses: &[Clause], mode: Mode) -> Result<Option<bool>, Error> {
        let mut are_all_shown = true;
        for clause in clauses {
            if clause.iter().try_fold(false, |any, &atom| Ok::<_, Error>(any || self.shows(atom)?))? {
                continue;
            }
            let mut denial = clause.iter().flat_map(|atom| atom.denial());
            if (mode == Mode::Certain && clause.len() == 1)
                || denial.try_fold(true, |all, atom| Ok::<_, Error>(all && self.shows(atom)?))?
            {
                return Ok(Some(false));
            }
            are_all_shown = false;
        }
        Ok(are_all_shown.then_some(true))
    }

    /// The layouts that no certain order rules out.
    fn layouts(&mut self) -> Result<Vec<Layout>, Error> {
        let mut layouts = Layout::all().to_vec();
        for (one, other) in (0..4).flat_map(|one| (0..4).map(move |other| (one, other))) {
            match self.of(one, other)? {
                Known::Earlier => layouts.retain(|layout| layout.0[one] < layout.0[other]),
                Known::NoLater => layouts.retain(|layout| layout.0[one] <= layout.0[other]),
                Known::Nothing => {}
            }
        }
        Ok(layouts)
    }
}
