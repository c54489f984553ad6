//! Learns which properties have one value, or one subject, at a time.
//!
//! Only values that last and follow each other speak for it. A subject with one value says nothing,
//! and neither do prizes or works, whose facts have no end or no length and so never overlap.

use rustc_hash::FxHashMap;

use super::point::Point;
use super::tally::{Outcome, Sample, Tally, lot};
use super::wording::Phrasing;
use super::{Learner, chance};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::term::OWL;
use crate::reason::facts::{Fact, FactBase, Survey};
use crate::store::TermId;
use crate::store::vocabulary::Trait;

/// Sorting alone makes the end of one fact and the beginning of the next rise together, but not this closely.
const HANDOVER_CORRELATION: f64 = 0.95;

#[derive(Default)]
struct Cases<'a> {
    /// Its sample has an end and the next beginning.
    tally: Tally<[&'a Fact; 2]>,
    /// For each holder: the time that one of its facts surely covers, its number of facts, and 1 if any overlap.
    holders: Sample<4>,
}

impl Cases<'_> {
    /// How likely facts that are dealt out at random are to overlap this seldom.
    fn chance(&self) -> f64 {
        let holders = self.holders.items();
        let count = holders.len() as f64;
        let overlap = |one: &[f64; 4], other: &[f64; 4]| one[0].max(other[0]) < one[1].min(other[1]);
        let pairs: usize =
            holders.iter().map(|one| holders.iter().filter(|other| overlap(one, other)).count()).sum();
        let with_itself = holders.iter().filter(|one| overlap(one, one)).count();
        let apart = 1.0 - (pairs - with_itself) as f64 / (count * (count - 1.0)).max(1.0);
        let rate =
            holders.iter().map(|it| 1.0 - apart.powf(it[2] * (it[2] - 1.0) / 2.0)).sum::<f64>() / count;
        let seen = holders.iter().filter(|it| it[3] > 0.0).count();
        let by_handover = chance::of_correlation(&self.tally.sample.items(), HANDOVER_CORRELATION);
        chance::at_most(seen, holders.len(), rate).min(by_handover)
    }
}

type End = fn(&Fact) -> TermId;

impl Learner<'_> {
    pub(super) fn propose_one_at_a_time(
        &mut self,
        fact_base: &FactBase,
        survey: &Survey<'_>,
    ) -> Result<(), Error> {
        let store = self.context.store;
        let (subject, object): (End, End) = (|fact| fact.triple.subject, |fact| fact.triple.object);
        for (of, class, [holder, value], [holders, values]) in [
            (Trait::Functional, "FunctionalProperty", [subject, object], ["subject", "value"]),
            (Trait::InverseFunctional, "InverseFunctionalProperty", [object, subject], ["value", "subject"]),
        ] {
            let keyed = fact_base
                .facts
                .iter()
                .map(|fact| ((survey.thing(holder(fact)), fact.triple.predicate), fact));
            let mut keyed: Vec<_> = keyed.collect();
            keyed.order_by_key(|it| it.0);
            let mut by_property = FxHashMap::<_, Cases<'_>>::default();
            for group in keyed.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1) {
                let (thing, property) = group[0].0;
                if store.terms.word(property).is_none() && !survey.has_trait(property, of) {
                    let facts = group.iter().map(|it| it.1);
                    self.add_holder(
                        by_property.entry(property).or_default(),
                        survey,
                        facts,
                        value,
                        lot(store, &[thing]),
                    )?;
                }
            }
            let mut properties: Vec<_> = by_property.iter().collect();
            properties.order_by_key(|it| store.terms.parts(*it.0));
            for (&property, cases) in properties {
                let counts = cases.tally.counts;
                let standing = self.thresholds.judge(counts, by_property.len(), || cases.chance());
                let Some((standing, example)) = standing.zip(cases.tally.example()) else { continue };
                let mut draft = Phrasing::new(
                    standing.unless_undecided(counts, 1),
                    counts,
                    holders,
                    self.two_facts(example),
                );
                draft.claim = format!("A {holders} of {} has one {values} at a time", self.label(property));
                let property = self.property(property);
                draft.statements.push(format!("{property} a {} .", self.iri(OWL, class)));
                self.drafts.push(draft);
            }
        }
        Ok(())
    }

    fn add_holder<'f>(
        &mut self,
        cases: &mut Cases<'f>,
        survey: &Survey<'_>,
        facts: impl Iterator<Item = &'f Fact>,
        value: End,
        lot: u64,
    ) -> Result<(), Error> {
        let sides = |fact: &Fact| {
            [&fact.span.beginning, &fact.span.end].map(|moment| Point::of_moment(&self.times, moment))
        };
        let mut dated: Vec<_> = facts.map(|fact| (sides(fact), fact)).collect();
        let name = |fact| self.context.store.terms.parts(value(fact));
        dated.order_by(|one, other| {
            let dates = |sides: &[Point; 2]| sides.map(|side| (side.range.earliest, side.range.latest));
            dates(&one.0).cmp(&dates(&other.0)).then_with(|| name(one.1).cmp(&name(other.1)))
        });
        let changes = || dated.windows(2).filter(|two| survey.differ(value(two[0].1), value(two[1].1)));
        let facts: Vec<_> = dated.iter().map(|it| it.1).collect();
        let overlap = survey.overlap(&mut self.times, &facts, value)?;
        let hands_over = |two: &[([Point; 2], &Fact)]| {
            let ([beginning, end], next) = (two[0].0, two[1].0[0]);
            end.is_dated() && next.is_dated() && beginning.is_before(end) && !next.is_before(end)
        };
        match (overlap, changes().next()) {
            (Some(pair), _) => cases.tally.add(Outcome::Exception, lot, pair),
            (None, Some(two)) if changes().all(hands_over) => {
                cases.tally.add_order(Outcome::Agrees, [two[0].0[1], two[1].0[0]], lot, [two[0].1, two[1].1]);
            }
            (None, Some(two)) => {
                cases.tally.add(Outcome::Undecided, lot, [two[0].1, two[1].1]);
                return Ok(());
            }
            (None, None) => return Ok(()),
        }
        let [beginning, end] = dated[(lot >> 8) as usize % dated.len()].0;
        let overlaps = f64::from(u8::from(overlap.is_some()));
        cases.holders.offer(lot, [beginning.roughly()[1], end.roughly()[0], dated.len() as f64, overlaps]);
        Ok(())
    }
}
