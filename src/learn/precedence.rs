//! Learns which properties of facts precede which. A subject is one case, however many facts it has.

use rustc_hash::FxHashMap;

use super::periods::side_by_name;
use super::point::Point;
use super::tally::{Outcome, Tally, lot, order};
use super::wording::Phrasing;
use super::{Learner, MOST_PROPERTIES};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::term::OWT;
use crate::reason::facts::{Fact, FactBase, Moment, Survey};
use crate::reason::inference::Known;
use crate::store::TermId;
use crate::time::allen::layout::Side;

/// Properties that nearly always begin together have no order, whatever their few differences say.
const MOST_TIES: u64 = 10;
/// Up to this many pairs of facts of two properties are compared by their relations, where dates leave it open.
const MOST_RELATED: usize = 64;

/// The facts of one property on one subject.
struct Starts<'a> {
    facts: &'a [Fact],
    /// The first and the last beginning among those with a date.
    dated: Option<[Point; 2]>,
    /// The facts that are certain to have begun soonest, and not to have begun for longest.
    extremes: [(Point, &'a Fact); 2],
}

impl Learner<'_> {
    pub(super) fn propose_precedence(
        &mut self,
        fact_base: &FactBase,
        survey: &Survey<'_>,
    ) -> Result<(), Error> {
        let (store, mut tallies) = (self.context.store, FxHashMap::<[TermId; 2], Tally<_>>::default());
        for facts in fact_base.facts.chunk_by(|one, other| one.triple.subject == other.triple.subject) {
            let subject = facts[0].triple.subject;
            if survey.thing(subject) != subject
                || facts[0].triple.predicate == facts[facts.len() - 1].triple.predicate
            {
                continue;
            }
            let by_property = facts.chunk_by(|one, other| one.triple.predicate == other.triple.predicate);
            let worldly = by_property.filter(|facts| store.terms.word(facts[0].triple.predicate).is_none());
            let starts: Vec<_> = worldly.filter_map(|facts| self.starts(facts)).collect();
            if starts.len() > MOST_PROPERTIES {
                self.is_cut_short = true;
                continue;
            }
            let lot = lot(store, &[subject]);
            for (first, second) in
                starts.iter().flat_map(|first| starts.iter().map(move |second| (first, second)))
            {
                let properties = [first, second].map(|starts| starts.facts[0].triple.predicate);
                if properties[0] != properties[1] {
                    self.add_case(tallies.entry(properties).or_default(), [first, second], lot)?;
                }
            }
        }
        let mut pairs: Vec<_> =
            tallies.iter().filter(|([first, second], _)| !survey.is_ordered(*first, *second)).collect();
        pairs.order_by_key(|pair| pair.0.map(|property| store.terms.parts(property)));
        for (&[first, second], tally) in pairs {
            let is_named = side_by_name(store, first) == Some(Side::Beginning)
                && side_by_name(store, second) != Some(Side::Beginning);
            let is_undated = tally.sample.items().is_empty();
            let chance = || match (is_named, is_undated) {
                (true, _) => 0.0,
                (_, true) => super::chance::at_most(
                    tally.counts.exceptions as usize,
                    tally.counts.support as usize,
                    0.5,
                ),
                _ => tally.chance_of_order(),
            };
            let Some((standing, example)) =
                self.thresholds.judge(tally.counts, tallies.len(), chance).zip(tally.example())
            else {
                continue;
            };
            let standing = standing.unless_undecided(tally.counts, MOST_TIES);
            let mut draft = Phrasing::new(standing, tally.counts, "subject", self.two_facts(example));
            draft.claim = format!(
                "For one subject, no fact of {} begins before one of {}",
                self.label(second),
                self.label(first)
            );
            let [first, second] = [first, second].map(|property| self.property(property));
            draft.statements.push(format!("{first} {} {second} .", self.iri(OWT, "precedes")));
            self.drafts.push(draft);
        }
        Ok(())
    }

    fn starts<'f>(&self, facts: &'f [Fact]) -> Option<Starts<'f>> {
        let listed = facts.iter().filter(|fact| !fact.is_merged_away);
        let mut points = listed.map(|fact| (Point::of_moment(&self.times, &fact.span.beginning), fact));
        let name = |fact: &Fact| self.context.store.terms.parts(fact.triple.object);
        let head = points.next()?;
        let mut starts = Starts { facts, dated: None, extremes: [head; 2] };
        for next @ (point, fact) in [head].into_iter().chain(points) {
            let [soonest, last] = &mut starts.extremes;
            if (point.range.latest, name(fact)) < (soonest.0.range.latest, name(soonest.1)) {
                *soonest = next;
            }
            if (point.range.earliest, name(fact)) > (last.0.range.earliest, name(last.1)) {
                *last = next;
            }
            if point.is_dated() {
                starts.dated = Some(
                    starts
                        .dated
                        .map_or([point; 2], |[first, last]| [first.earlier(point), last.later(point)]),
                );
            }
        }
        Some(starts)
    }

    fn add_case<'f>(
        &mut self,
        tally: &mut Tally<[&'f Fact; 2]>,
        [first, second]: [&Starts<'f>; 2],
        lot: u64,
    ) -> Result<(), Error> {
        let (late, early) = (first.extremes[1], second.extremes[0]);
        let points = first
            .dated
            .zip(second.dated)
            .map_or([Point::UNKNOWN; 2], |(first, second)| [first[1], second[0]]);
        let (mut outcome, mut case) = (order(points[0], points[1], points[1]), [late.1, early.1]);
        if early.0.is_before(late.0) {
            outcome = Outcome::Exception;
        } else if outcome == Outcome::Undecided && first.facts.len() * second.facts.len() <= MOST_RELATED {
            (outcome, case) = self.by_relations(first.facts, second.facts)?.unwrap_or((outcome, case));
        }
        if outcome != Outcome::Undecided || points[0].is_dated() {
            tally.add_order(outcome, points, lot, case);
        }
        Ok(())
    }

    /// What the relations between the facts' times decide.
    fn by_relations<'f>(
        &mut self,
        first: &'f [Fact],
        second: &'f [Fact],
    ) -> Result<Option<(Outcome, [&'f Fact; 2])>, Error> {
        let engine = self.times.engine;
        let part = |fact: &Fact| {
            if let Moment::At(at) = fact.span.beginning { Some(engine.part(at.entity())) } else { None }
        };
        let mut all_agree = true;
        for pair @ [one, other] in first.iter().flat_map(|one| second.iter().map(move |other| [one, other])) {
            let (leads, follows) = (&one.span.beginning, &other.span.beginning);
            if part(one) != part(other) {
                all_agree = false;
            } else if self.times.order(follows, leads)? == Known::Earlier {
                return Ok(Some((Outcome::Exception, pair)));
            } else {
                all_agree &= self.times.order(leads, follows)? == Known::Earlier;
            }
        }
        Ok(all_agree.then(|| (Outcome::Agrees, [&first[0], &second[0]])))
    }
}
