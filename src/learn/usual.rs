//! Learns how long things usually last, and how far apart they usually lie.

use rustc_hash::FxHashSet;

use super::limits::{Limit, Values, quantile, roughly};
use super::periods::side_by_name;
use super::scopes::{Case, Scope, Scopes};
use super::tally::{Counts, Sample, Standing, lot};
use super::wording::{Phrasing, Piece};
use super::{Learner, chance};
use crate::base::sorting::Sorting;
use crate::datalog::schema::Sense;
use crate::model::rules::{Measure, Over};
use crate::store::TermId;
use crate::store::vocabulary::{Class, Word};
use crate::time::allen::layout::Side::{self, Beginning, End};

/// From the shortest gap between two times to the longest.
const GAPS: [[Side; 2]; 4] = [[End, Beginning], [Beginning, Beginning], [End, End], [Beginning, End]];
/// Things last, and have an end worth measuring from, if this share of them do.
const LASTING: f64 = 0.05;
/// Zero is an edge if the values just above it are this many times as many as those just below.
const EDGE: usize = 6;

/// One measure over the cases of a scope.
pub(super) struct Measured {
    pub sides: [Side; 2],
    values: Values,
    pub limits: Vec<Limit>,
}

/// What the dates of one case give for a measure, and how far that may be off.
struct Reading {
    owner: TermId,
    from: f64,
    value: f64,
    play: f64,
}

fn readings<'a>(
    scopes: &'a Scopes<'_>,
    cases: &'a [Case],
    sides: [Side; 2],
) -> impl Iterator<Item = Reading> {
    cases.iter().filter_map(move |&Case { owner, times }| {
        let (from, to) = (scopes.place(times[0], sides[0])?, scopes.place(times[1], sides[1])?);
        Some(Reading { owner, from: from.at, value: to.at - from.at, play: from.width.midpoint(to.width) })
    })
}

/// Whether the first gap is never longer than the second.
fn is_within([from, to]: [Side; 2], [other_from, other_to]: [Side; 2]) -> bool {
    (from == End || other_from == Beginning) && (to == Beginning || other_to == End)
}

impl Learner<'_> {
    pub(super) fn propose_lengths_and_gaps(&mut self, scopes: &Scopes<'_>, ordered: &[[TermId; 2]]) {
        let terms = &self.context.store.terms;
        let mut all: Vec<_> = scopes.cases.iter().collect();
        all.retain(|(_, cases)| cases.len() as u64 >= self.thresholds.support);
        all.order_by_cached_key(|(scope, _)| {
            (
                !scope.is_of_lengths(),
                scope.terms().into_iter().map(|term| terms.parts(term)).collect::<Vec<_>>(),
            )
        });
        let mut seen = FxHashSet::default();
        for &(&scope, cases) in &all {
            if !scope.is_of_lengths() {
                self.propose_gaps(scopes, scope, cases, ordered, all.len());
                continue;
            }
            // Of classes with the same members, one speaks for all.
            let mut times: Vec<_> = cases.iter().map(|case| case.times[0]).collect();
            times.order();
            if seen.insert(times)
                && !self.has_rule(scope)
                && do_last(scopes, cases, 0)
                && let Some(mut measured) = self.measure(scopes, cases, [Beginning, End])
            {
                measured.limits.push(measured.values.ceiling());
                self.propose(scopes, scope, cases, &measured);
            }
        }
    }

    fn has_rule(&self, scope: Scope) -> bool {
        let is_everything = |class| self.context.store.terms.word(class) == Some(Word::Class(Class::Entity));
        self.context.interpretation.background.rules.all.iter().any(|rule| {
            match (scope, rule.over, rule.measure) {
                (Scope::Members(class), Over::Members, Measure::Length) => rule.class == Some(class),
                (Scope::Everything, Over::Members, Measure::Length) => rule.class.is_some_and(is_everything),
                (Scope::Facts(one), Over::Facts(other), Measure::Length)
                | (Scope::ToFacts(one), Over::Facts(other), Measure::Gap(..))
                | (Scope::Links(one), Over::Links(other), Measure::Gap(..)) => one == other,
                (Scope::FactPairs(p, q), Over::FactPairs(r, s), _) => [p, q] == [r, s] || [p, q] == [s, r],
                _ => false,
            }
        })
    }

    fn measure(&self, scopes: &Scopes<'_>, cases: &[Case], sides: [Side; 2]) -> Option<Measured> {
        let sorted = |of: fn(Reading) -> f64| {
            let mut numbers: Vec<_> = readings(scopes, cases, sides).map(of).collect();
            numbers.order_by(f64::total_cmp);
            numbers
        };
        let values = Some(sorted(|it| it.value)).filter(|it| it.len() as u64 >= self.thresholds.support)?;
        let (grain, dates) = (quantile(&sorted(|it| it.play), 0.75).max(1.0), sorted(|it| it.from));
        let spread = quantile(&dates, 0.75) - quantile(&dates, 0.25);
        Some(Measured { sides, values: Values { sorted: values, grain, spread }, limits: Vec::new() })
    }

    fn propose_gaps(
        &mut self,
        scopes: &Scopes<'_>,
        scope: Scope,
        cases: &[Case],
        ordered: &[[TermId; 2]],
        tried: usize,
    ) {
        if self.has_rule(scope) {
            return;
        }
        let gaps = self.measure_gaps(scopes, cases);
        let Some(first) = gaps.iter().find(|gap| gap.sides == [Beginning; 2]).or(gaps.first()) else {
            return;
        };
        // A rule reads best from the earlier to the later.
        let turned: Vec<_>;
        let (scope, cases, mut gaps) = match scope {
            Scope::FactPairs(one, other) if first.values.median() < 0.0 => {
                turned = cases.iter().map(|&it| Case { times: [it.times[1], it.times[0]], ..it }).collect();
                (Scope::FactPairs(other, one), &turned[..], self.measure_gaps(scopes, &turned))
            }
            _ => (scope, cases, gaps),
        };
        let store = self.context.store;
        let is_named = matches!(scope, Scope::FactPairs(first, second)
            if side_by_name(store, first) == Some(Beginning) && side_by_name(store, second) != Some(Beginning));
        if !is_named {
            gaps.retain(|gap| self.chance_of(scopes, cases, gap.sides) <= self.thresholds.luck(tried));
        }
        let is_order = |&(sense, _): &(Sense, bool)| sense.is_temporal() || matches!(sense, Sense::Step(_));
        let has_order = match scope {
            Scope::FactPairs(first, second) => ordered.contains(&[first, second]),
            Scope::Links(link) => self.context.interpretation.schema.senses(link).iter().any(is_order),
            _ => false,
        };
        choose_limits(&mut gaps, is_named);
        for mut gap in gaps {
            gap.limits.retain(|limit| !has_order || limit.length() != 0.0);
            self.propose(scopes, scope, cases, &gap);
        }
    }

    /// Times that do not last are measured by their beginnings alone.
    fn measure_gaps(&self, scopes: &Scopes<'_>, cases: &[Case]) -> Vec<Measured> {
        let lasts = [0, 1].map(|which| do_last(scopes, cases, which));
        let is_distinct = |sides: &[Side; 2]| [0, 1].iter().all(|&at| sides[at] == Beginning || lasts[at]);
        GAPS.into_iter().filter(is_distinct).filter_map(|sides| self.measure(scopes, cases, sides)).collect()
    }

    /// How likely unrelated dates are to rise together as these do. Each owner counts once.
    fn chance_of(&self, scopes: &Scopes<'_>, cases: &[Case], sides: [Side; 2]) -> f64 {
        let all = readings(scopes, cases, sides);
        let mut all: Vec<_> = all.map(|it| (it.owner, [it.from, it.from + it.value])).collect();
        // The order of the bits has nothing to do with that of the dates.
        all.order_by_key(|&(owner, dates)| (owner, dates.map(|date| date.to_bits().swap_bytes())));
        all.dedup_by_key(|&mut (owner, _)| owner);
        let mut sample = Sample::default();
        for (owner, dates) in all {
            sample.offer(lot(self.context.store, &[owner]), dates);
        }
        chance::of_correlation(&sample.items(), chance::LEAST_CORRELATION)
    }

    fn propose(&mut self, scopes: &Scopes<'_>, scope: Scope, cases: &[Case], measured: &Measured) {
        let breaks = |it: &Reading| measured.limits.iter().any(|limit| limit.excess(it.value) > it.play);
        let all = || readings(scopes, cases, measured.sides);
        let exceptions = all().filter(breaks).count() as u64;
        let counts = Counts { support: all().count() as u64 - exceptions, exceptions, ..Counts::default() };
        if measured.limits.is_empty() || !self.thresholds.is_usual(counts) {
            return;
        }
        let by_lot = |it: &Reading| (lot(self.context.store, &[it.owner]), it.value.to_bits());
        let Some(shown) = all().filter(|it| !breaks(it)).min_by_key(by_lot) else { return };
        let example = vec![Piece::Name(shown.owner), Piece::Text(format!(", with {}", roughly(shown.value)))];
        let mut draft = Phrasing::new(Standing::Proposed, counts, "case", example);
        let [low, high] = [0.25, 0.75].map(|share| roughly(quantile(&measured.values.sorted, share)));
        draft.remarks.push(format!("the middle half of the cases have from {low} to {high}"));
        self.add_limits(draft, scope, measured);
    }
}

fn do_last(scopes: &Scopes<'_>, cases: &[Case], which: usize) -> bool {
    cases.iter().filter(|case| scopes.lasts(case.times[which])).count() as f64 > LASTING * cases.len() as f64
}

/// Gives the gaps each limit that keeps an order and that no other implies. Where there is no order on
/// a side, the outermost gap gets its limit.
fn choose_limits(gaps: &mut [Measured], is_named: bool) {
    for is_floor in [true, false] {
        let limits: Vec<_> = gaps.iter().map(|gap| limit_of(&gap.values, is_floor, is_named)).collect();
        let keeps_order = |at: &usize| limits[*at].excess(0.0) >= 0.0;
        let is_implied = |at: usize, by: usize| {
            let [shorter, longer] = if is_floor { [by, at] } else { [at, by] };
            // A gap that few cases have the dates for does not speak for the others.
            let covers = gaps[by].values.sorted.len() * 10 >= gaps[at].values.sorted.len() * 9;
            at != by && covers && is_within(gaps[shorter].sides, gaps[longer].sides)
        };
        let mut chosen: Vec<_> = (0..gaps.len()).filter(keeps_order).collect();
        let orders = chosen.clone();
        chosen.retain(|&at| !orders.iter().any(|&by| is_implied(at, by)));
        if chosen.is_empty() {
            let mut outermost = (0..gaps.len()).filter(|&at| !(0..gaps.len()).any(|by| is_implied(at, by)));
            chosen.extend(if is_floor { outermost.next() } else { outermost.next_back() });
        }
        for at in chosen {
            gaps[at].limits.push(limits[at]);
        }
    }
}

/// Where the values stop short at zero, that is the limit, however widely they spread.
fn limit_of(values: &Values, is_floor: bool, is_named: bool) -> Limit {
    let (limit, zero, sign) = if is_floor {
        (values.floor(), Limit::NO_EARLIER, 1.0)
    } else {
        (values.ceiling(), Limit::NO_EARLIER.mirrored(), -1.0)
    };
    let (edge, width) = (-sign * values.grain / 2.0, (sign * values.median()).max(values.grain));
    let mut near = [values.between(edge - width, edge), values.between(edge, edge + width)];
    if !is_floor {
        near.reverse();
    }
    let [outside, inside] = near;
    let is_edge = sign * values.median() >= 0.0 && (EDGE * outside <= inside || (is_named && is_floor));
    if is_edge && limit.excess(0.0) < 0.0 { zero } else { limit }
}
