//! Learns which properties of facts a subject has one value of, ever, as it has one birth.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::YEAR;
use super::scopes::{Scopes, TimedFact};
use super::tally::{Agreement, RuleCases, Standing, lot};
use super::wording::{Phrasing, Piece};
use super::{Learner, chance};
use crate::base::sorting::Sorting;
use crate::model::rules::{Measure, Over};
use crate::store::TermId;
use crate::time::allen::layout::Side;

/// Second values must be this many times as rare as chance would have them.
const RARER: f64 = 3.0;
/// Values that are dated closer than this may tell of one event.
const SAME_EVENT: f64 = 1.5 * YEAR;

#[derive(Default)]
struct Holders {
    cases: RuleCases<TermId>,
    facts: usize,
    lasting: usize,
    /// How many subjects have several values that are all dated within a year or so.
    retold: u64,
    /// Among the subjects that have other facts too: how many have one value, and how many have several.
    single: usize,
    several: usize,
    values: usize,
    /// How many subjects have facts of this property only.
    only: usize,
}

impl Holders {
    /// How likely values that are dealt out at random among the subjects are to meet this seldom.
    /// A subject that is in the data for this property alone has a value for that reason, and is left out.
    fn chance(&self, subjects: usize) -> f64 {
        let mean = self.values as f64 / (subjects - self.only).max(1) as f64;
        let expected = 1.0 - mean / mean.exp_m1();
        let holders = self.single + self.several;
        if self.several as f64 * RARER <= expected * holders as f64 {
            chance::at_most(self.several, holders, expected)
        } else {
            1.0
        }
    }
}

impl Learner<'_> {
    pub(super) fn propose_one_value(&mut self, scopes: &Scopes<'_>) {
        let (store, rules) = (self.context.store, &self.context.interpretation.background.rules.all);
        let (mut by_property, mut subjects) = (FxHashMap::<_, Holders>::default(), 0);
        for all in scopes.facts.chunk_by(|one, other| one.triple.subject == other.triple.subject) {
            subjects += 1;
            for facts in all.chunk_by(|one, other| one.triple.predicate == other.triple.predicate) {
                let holders = by_property.entry(facts[0].triple.predicate).or_default();
                self.add_values(holders, scopes, facts, facts.len() == all.len());
            }
        }
        let mut properties: Vec<_> = by_property.keys().copied().collect();
        properties.order_by_key(|&property| store.terms.parts(property));
        for property in properties {
            let holders = &by_property[&property];
            let has_rule =
                rules.iter().any(|it| it.over == Over::Facts(property) && it.measure == Measure::Values);
            // What lasts can be followed by something else, and one event in other words is no wrong date.
            if !has_rule
                && holders.lasting * 20 <= holders.facts
                && holders.retold * 2 <= holders.cases.counts.exceptions
                && self.thresholds.is_usual(holders.cases.counts)
                && holders.chance(subjects) <= self.thresholds.luck(by_property.len())
                && let Some(subject) = holders.cases.example()
            {
                let example = vec![Piece::Name(subject)];
                let draft = Phrasing::new(Standing::Proposed, holders.cases.counts, "subject", example);
                self.add_one_value(draft, property);
            }
        }
    }

    fn add_values(&self, holders: &mut Holders, scopes: &Scopes<'_>, facts: &[TimedFact], is_only: bool) {
        let subject = facts[0].triple.subject;
        let values = facts.iter().map(|fact| fact.triple.object).collect::<FxHashSet<_>>().len();
        let agreement = if values == 1 { Agreement::Agrees } else { Agreement::Exception };
        holders.cases.add(agreement, lot(self.context.store, &[subject]), subject);
        let dates = facts.iter().filter_map(|fact| Some(scopes.place(fact.time, Side::Beginning)?.at));
        let span = dates.clone().fold(f64::MIN, f64::max) - dates.fold(f64::MAX, f64::min);
        holders.retold += u64::from(values > 1 && span < SAME_EVENT);
        holders.facts += facts.len();
        holders.lasting += facts.iter().filter(|fact| scopes.lasts(fact.time)).count();
        if is_only {
            holders.only += 1;
        } else {
            holders.values += values;
            holders.single += usize::from(values == 1);
            holders.several += usize::from(values > 1);
        }
    }
}
