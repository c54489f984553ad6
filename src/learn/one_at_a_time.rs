//! Learns which properties have one value, or one subject, at a time.
//!
//! Only values that last and follow each other speak for it. A subject with one value says nothing,
//! and neither do prizes or works, whose facts have no end or no length and so never overlap.

use rustc_hash::FxHashMap;

use super::proposal::Kind;
use super::ranges::{milliseconds, range_of};
use super::tally::{Agreement, RuleCases, Sample, lot};
use super::wording::Phrasing;
use super::{Learner, chance};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::term::OWL;
use crate::reason::facts::{Fact, FactBase, Survey};
use crate::store::TermId;
use crate::store::vocabulary::Trait;
use crate::time::value::ClockRange;

/// Sorting alone makes the end of one fact and the beginning of the next rise together, but not this closely.
const HANDOVER_CORRELATION: f64 = 0.95;

/// The subject or the object of a fact.
type Role = fn(&Fact) -> TermId;

/// An axiom that gives each holder one value at a time.
struct Axiom {
    declared_as: Trait,
    /// Its local name in OWL.
    class: &'static str,
    holder: Role,
    value: Role,
    holder_noun: &'static str,
    value_noun: &'static str,
}

const AXIOMS: [Axiom; 2] = [
    Axiom {
        declared_as: Trait::Functional,
        class: "FunctionalProperty",
        holder: |fact| fact.triple.subject,
        value: |fact| fact.triple.object,
        holder_noun: "subject",
        value_noun: "value",
    },
    Axiom {
        declared_as: Trait::InverseFunctional,
        class: "InverseFunctionalProperty",
        holder: |fact| fact.triple.object,
        value: |fact| fact.triple.subject,
        holder_noun: "value",
        value_noun: "subject",
    },
];

#[derive(Clone, Copy)]
struct DatedFact<'a> {
    fact: &'a Fact,
    beginning: ClockRange,
    end: ClockRange,
}

impl DatedFact<'_> {
    /// Whether this fact lasts, and is over by the time that `next` begins.
    fn hands_over_to(&self, next: &Self) -> bool {
        self.end.is_dated()
            && next.beginning.is_dated()
            && self.beginning.is_before(self.end)
            && !next.beginning.is_before(self.end)
    }
}

/// What the comparison with chance keeps of a holder.
struct Holder {
    /// One of its facts, drawn by lot, surely covers the milliseconds from `from` to `until`.
    from: f64,
    until: f64,
    fact_count: f64,
    has_overlap: bool,
}

impl Holder {
    fn to_numbers(&self) -> [f64; 4] {
        [self.from, self.until, self.fact_count, f64::from(self.has_overlap)]
    }

    fn from_numbers([from, until, fact_count, overlap]: [f64; 4]) -> Self {
        Self { from, until, fact_count, has_overlap: overlap > 0.0 }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.from.max(other.from) < self.until.min(other.until)
    }

    fn pairs_of_facts(&self) -> f64 {
        self.fact_count * (self.fact_count - 1.0) / 2.0
    }
}

/// The holders of one property.
#[derive(Default)]
struct Cases<'a> {
    /// The sample of the tally pairs the end of a fact with the beginning of the next.
    tally: RuleCases<[&'a Fact; 2]>,
    /// Each item is a [`Holder`].
    holders: Sample<4>,
}

impl Cases<'_> {
    /// How likely facts that are dealt out at random are to overlap this seldom.
    fn chance(&self) -> f64 {
        let holders: Vec<_> = self.holders.items().into_iter().map(Holder::from_numbers).collect();
        let count = holders.len() as f64;
        let overlapping_pairs: usize =
            holders.iter().map(|one| holders.iter().filter(|other| one.overlaps(other)).count()).sum();
        let with_itself = holders.iter().filter(|holder| holder.overlaps(holder)).count();
        let two_are_apart = 1.0 - (overlapping_pairs - with_itself) as f64 / (count * (count - 1.0)).max(1.0);
        let expected: f64 =
            holders.iter().map(|holder| 1.0 - two_are_apart.powf(holder.pairs_of_facts())).sum();
        let seen = holders.iter().filter(|holder| holder.has_overlap).count();
        let by_handover = chance::of_correlation(&self.tally.sample.items(), HANDOVER_CORRELATION);
        chance::at_most(seen, holders.len(), expected / count).min(by_handover)
    }
}

impl Learner<'_> {
    pub(super) fn propose_one_at_a_time(
        &mut self,
        fact_base: &FactBase,
        survey: &Survey<'_>,
    ) -> Result<(), Error> {
        for axiom in &AXIOMS {
            let by_property = self.cases_by_property(axiom, fact_base, survey)?;
            let mut properties: Vec<_> = by_property.keys().copied().collect();
            properties.order_by_key(|&property| self.context.store.terms.parts(property));
            for property in properties {
                self.propose_axiom(axiom, property, &by_property[&property], by_property.len());
            }
        }
        Ok(())
    }

    fn cases_by_property<'f>(
        &mut self,
        axiom: &Axiom,
        fact_base: &'f FactBase,
        survey: &Survey<'_>,
    ) -> Result<FxHashMap<TermId, Cases<'f>>, Error> {
        let store = self.context.store;
        let key = |fact: &Fact| (survey.thing((axiom.holder)(fact)), fact.triple.predicate);
        let mut keyed: Vec<_> = fact_base.facts.iter().map(|fact| (key(fact), fact)).collect();
        keyed.order_by_key(|&(key, _)| key);
        let mut by_property = FxHashMap::default();
        for group in keyed.chunk_by(|(one, _), (other, _)| one == other).filter(|group| group.len() > 1) {
            let ((holder, property), _) = group[0];
            if store.terms.word(property).is_none() && !survey.has_trait(property, axiom.declared_as) {
                let facts = group.iter().map(|&(_, fact)| fact);
                let cases = by_property.entry(property).or_default();
                self.add_holder(cases, survey, facts, axiom.value, lot(store, &[holder]))?;
            }
        }
        Ok(by_property)
    }

    /// Drafts the axiom for one of the `tried` properties, if its cases make it at least a near miss.
    fn propose_axiom(&mut self, axiom: &Axiom, property: TermId, cases: &Cases<'_>, tried: usize) {
        let Axiom { class, holder_noun, value_noun, .. } = *axiom;
        let counts = cases.tally.counts;
        let Some(standing) = self.thresholds.judge(counts, tried, || cases.chance()) else { return };
        let Some(example) = cases.tally.example() else { return };
        let standing = standing.unless_undecided(counts, 1);
        let mut draft = Phrasing::new(standing, counts, holder_noun, self.two_facts(example));
        draft.claim = format!("A {holder_noun} of {} has one {value_noun} at a time", self.label(property));
        draft.statements.push(format!("{} a {} .", self.property(property), self.iri(OWL, class)));
        self.drafts.push(Phrasing { kind: Kind::Facts, ..draft });
    }

    /// Counts the facts of one holder as one case.
    fn add_holder<'f>(
        &mut self,
        cases: &mut Cases<'f>,
        survey: &Survey<'_>,
        facts: impl Iterator<Item = &'f Fact>,
        value: Role,
        lot: u64,
    ) -> Result<(), Error> {
        let dated = self.in_order_of_dates(facts, value);
        let facts: Vec<_> = dated.iter().map(|dated| dated.fact).collect();
        let overlap = survey.overlap(&mut self.times, &facts, value)?;
        if let Some(pair) = overlap {
            cases.tally.add(Agreement::Exception, lot, pair);
        } else {
            let neighbours = dated.iter().zip(&dated[1..]);
            let mut changes =
                neighbours.filter(|(one, next)| survey.differ(value(one.fact), value(next.fact)));
            let Some((first, second)) = changes.next() else { return Ok(()) };
            let pair = [first.fact, second.fact];
            if !(first.hands_over_to(second) && changes.all(|(one, next)| one.hands_over_to(next))) {
                cases.tally.add(Agreement::Undecided, lot, pair);
                return Ok(());
            }
            cases.tally.add_order(Agreement::Agrees, [first.end, second.beginning], lot, pair);
        }
        let drawn = dated[(lot >> 8) as usize % dated.len()];
        let holder = Holder {
            from: milliseconds(drawn.beginning.range.latest),
            until: milliseconds(drawn.end.range.earliest),
            fact_count: dated.len() as f64,
            has_overlap: overlap.is_some(),
        };
        cases.holders.offer(lot, holder.to_numbers());
        Ok(())
    }

    /// Facts with the same dates go by the names of their values.
    fn in_order_of_dates<'f>(
        &self,
        facts: impl Iterator<Item = &'f Fact>,
        value: Role,
    ) -> Vec<DatedFact<'f>> {
        let with_dates = |fact: &'f Fact| DatedFact {
            fact,
            beginning: range_of(&self.times, &fact.span.beginning),
            end: range_of(&self.times, &fact.span.end),
        };
        let bounds = |dated: &DatedFact<'_>| {
            [dated.beginning, dated.end].map(|side| (side.range.earliest, side.range.latest))
        };
        let name = |dated: &DatedFact<'_>| self.context.store.terms.parts(value(dated.fact));
        let mut dated: Vec<_> = facts.map(with_dates).collect();
        dated
            .order_by(|one, other| bounds(one).cmp(&bounds(other)).then_with(|| name(one).cmp(&name(other))));
        dated
    }
}
