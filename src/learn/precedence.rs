//! Learns which properties of facts precede which. A subject is one case, however many facts it has.

use rustc_hash::FxHashMap;

use super::periods::side_by_name;
use super::proposal::Kind;
use super::ranges::range_of;
use super::tally::{Agreement, RuleCases, lot, order};
use super::wording::Phrasing;
use super::{Learner, MOST_PROPERTIES};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::term::OWT;
use crate::reason::facts::{Fact, FactBase, Moment, Survey};
use crate::reason::inference::Known;
use crate::store::TermId;
use crate::time::allen::layout::Side;
use crate::time::value::{ClockRange, Range};

/// Properties that nearly always begin together have no order, whatever their few differences say.
const MOST_TIES: u64 = 10;
/// Up to this many pairs of facts of two properties are compared by their relations, where dates leave it open.
const MOST_RELATED: usize = 64;

/// The facts of one property on one subject.
struct Starts<'a> {
    facts: &'a [Fact],
    /// The first and the last of the beginnings that have a date.
    dated: Option<[ClockRange; 2]>,
    /// The fact that is certain to have begun soonest.
    soonest: Start<'a>,
    /// The fact that is certain not to have begun for longest.
    last: Start<'a>,
}

#[derive(Clone, Copy)]
struct Start<'a> {
    fact: &'a Fact,
    when: ClockRange,
}

/// How a subject bears on one property preceding another, and a fact of each that shows it.
struct Case<'a> {
    agreement: Agreement,
    facts: [&'a Fact; 2],
}

impl Learner<'_> {
    pub(super) fn propose_precedence(
        &mut self,
        fact_base: &FactBase,
        survey: &Survey<'_>,
    ) -> Result<(), Error> {
        let store = self.context.store;
        let mut tallies = FxHashMap::<[TermId; 2], RuleCases<_>>::default();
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
            for first in &starts {
                for second in &starts {
                    let properties = [first, second].map(|starts| starts.facts[0].triple.predicate);
                    if properties[0] != properties[1] {
                        self.add_case(tallies.entry(properties).or_default(), [first, second], lot)?;
                    }
                }
            }
        }
        let mut pairs: Vec<_> =
            tallies.iter().filter(|([first, second], _)| !survey.is_ordered(*first, *second)).collect();
        pairs.order_by_key(|(properties, _)| properties.map(|property| store.terms.parts(property)));
        for (&[first, second], tally) in pairs {
            let is_named = side_by_name(store, first) == Some(Side::Beginning)
                && side_by_name(store, second) != Some(Side::Beginning);
            let is_undated = tally.sample.items().is_empty();
            let chance = || {
                if is_named {
                    0.0
                } else if is_undated {
                    super::chance::at_most(
                        tally.counts.exceptions as usize,
                        tally.counts.support as usize,
                        0.5,
                    )
                } else {
                    tally.chance_of_order()
                }
            };
            let Some(standing) = self.thresholds.judge(tally.counts, tallies.len(), chance) else { continue };
            let Some(example) = tally.example() else { continue };
            let standing = standing.unless_undecided(tally.counts, MOST_TIES);
            let mut draft = Phrasing::new(standing, tally.counts, "subject", self.two_facts(example));
            draft.claim = format!(
                "For one subject, no fact of {} begins before one of {}",
                self.label(second),
                self.label(first)
            );
            let [first, second] = [first, second].map(|property| self.property(property));
            draft.statements.push(format!("{first} {} {second} .", self.iri(OWT, "precedes")));
            self.drafts.push(Phrasing { kind: Kind::Facts, ..draft });
        }
        Ok(())
    }

    fn starts<'f>(&self, facts: &'f [Fact]) -> Option<Starts<'f>> {
        let listed = facts.iter().filter(|fact| !fact.is_merged_away);
        let mut each = listed.map(|fact| Start { fact, when: range_of(&self.times, &fact.span.beginning) });
        let name = |start: Start<'_>| self.context.store.terms.parts(start.fact.triple.object);
        let by_latest = |start: Start<'_>| (start.when.range.latest, name(start));
        let by_earliest = |start: Start<'_>| (start.when.range.earliest, name(start));
        let head = each.next()?;
        let mut starts = Starts { facts, dated: None, soonest: head, last: head };
        for start in [head].into_iter().chain(each) {
            if by_latest(start) < by_latest(starts.soonest) {
                starts.soonest = start;
            }
            if by_earliest(start) > by_earliest(starts.last) {
                starts.last = start;
            }
            if start.when.is_dated() {
                let [first, last] = starts.dated.unwrap_or([start.when; 2]);
                starts.dated =
                    Some([first.combine(start.when, Range::earlier), last.combine(start.when, Range::later)]);
            }
        }
        Some(starts)
    }

    fn add_case<'f>(
        &mut self,
        tally: &mut RuleCases<[&'f Fact; 2]>,
        [first, second]: [&Starts<'f>; 2],
        lot: u64,
    ) -> Result<(), Error> {
        let [leading, following] = match (first.dated, second.dated) {
            (Some([_, last]), Some([soonest, _])) => [last, soonest],
            _ => [ClockRange::UNKNOWN; 2],
        };
        let mut case = Case {
            agreement: order(leading, following, Side::Beginning),
            facts: [first.last.fact, second.soonest.fact],
        };
        if second.soonest.when.is_before(first.last.when) {
            case.agreement = Agreement::Exception;
        } else if case.agreement == Agreement::Undecided
            && first.facts.len() * second.facts.len() <= MOST_RELATED
        {
            case = self.by_relations(first.facts, second.facts)?.unwrap_or(case);
        }
        if case.agreement != Agreement::Undecided || leading.is_dated() {
            tally.add_order(case.agreement, [leading, following], lot, case.facts);
        }
        Ok(())
    }

    /// What the relations between the facts' times decide.
    fn by_relations<'f>(&mut self, first: &'f [Fact], second: &'f [Fact]) -> Result<Option<Case<'f>>, Error> {
        let engine = self.times.engine;
        let part = |fact: &Fact| {
            if let Moment::At(at) = fact.span.beginning { Some(engine.part(at.entity())) } else { None }
        };
        let mut all_agree = true;
        for pair @ [one, other] in first.iter().flat_map(|one| second.iter().map(move |other| [one, other])) {
            let leads = &one.span.beginning;
            let follows = &other.span.beginning;
            if part(one) != part(other) {
                all_agree = false;
            } else if self.times.order(follows, leads)? == Known::Earlier {
                return Ok(Some(Case { agreement: Agreement::Exception, facts: pair }));
            } else {
                all_agree &= self.times.order(leads, follows)? == Known::Earlier;
            }
        }
        Ok(all_agree.then(|| Case { agreement: Agreement::Agrees, facts: [&first[0], &second[0]] }))
    }
}
