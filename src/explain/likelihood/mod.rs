//! Weighs the explanations of one conflict against each other, by the dates that they call wrong.
//!
//! A date is a likely slip if it is rare among its like, and an ordinary date that fits is a slip
//! of typing away. The same weights say what was probably meant.

mod corrections;
mod crowds;
mod date_line;
mod dependents;
mod likes;
mod neighbourhood;
mod offers;
mod rereading;
mod sides;
mod spread;
mod typing;

use rustc_hash::{FxHashMap, FxHashSet};

use self::corrections::{Meant, Supposed, is_placeholder, of_both};
pub(crate) use self::date_line::DateLine;
use self::date_line::Placed;
pub(crate) use self::likes::Likes;
use self::neighbourhood::Neighbourhoods;
pub(crate) use self::offers::{Correction, Offer};
use crate::base::sorting::Sorting;
use crate::explain::blame::Cost;
use crate::store::{TermId, Triple, TripleId, years_in_labels};
use crate::time::value::Range;

/// The share of all the weight that singles an explanation out.
const CLEAR: f64 = 0.985;
/// An explanation by several slips is listed if it has this share.
const LISTED: f64 = 0.005;
/// The weight of a wrong link, on the scale of `corrections.rs`.
const WRONG_LINK: f64 = 0.3;
/// No date is so surely right that its explanation keeps less than this share of its weight.
const LEAST_WEIGHT: f64 = 0.05;
/// Records that agree with a date put it last. They would agree with many, so they prove no more than this.
const MOST_SUPPORT: Cost = 10;
const PLACEHOLDER: f64 = 3.0;
/// A value that stands in conflicts of this many records is a placeholder too.
const OFTEN: usize = 5;
/// With more dates than this to choose from, none is looked at closely.
const MOST_DATES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// One statement, or copies of one date.
    OneValue,
    /// Dates with one wrong year.
    OneYear,
    /// Both dates of a record.
    OneRecord,
    /// The rival dates for one side.
    Rivals,
    /// One link, given to several records.
    OneLink,
    SeveralSlips,
}

/// One way to account for a conflict.
#[derive(Clone)]
pub(crate) struct Explanation {
    /// The triples of each statement that it calls wrong. The first `cited` are in the conflict.
    pub statements: Vec<Vec<TripleId>>,
    pub cited: usize,
    /// How much more it costs than the likeliest mending, and how much it was let off for odd dates.
    pub regret: Cost,
    pub oddness: Cost,
    /// The part of its cost that comes from records that agree with it.
    pub support: Cost,
    pub shape: Shape,
}

impl Explanation {
    fn cost(&self) -> Cost {
        self.regret - (self.support - MOST_SUPPORT).max(0)
    }
}

pub(crate) struct Case<'a> {
    pub evidence: &'a [TripleId],
    pub is_of_facts: bool,
    /// The first is that of the likeliest mending.
    pub explanations: &'a [Explanation],
    /// If an expectation is broken: where it would have each date.
    pub expected: Option<&'a [(Triple, Range)]>,
}

pub(crate) struct Weighed {
    /// The places of the explanations to show, the likeliest first. There is at least one.
    pub listed: Vec<usize>,
    pub is_clear: bool,
    pub correction: Correction,
}

/// An explanation, looked at closely.
#[derive(Default)]
struct Looked {
    weight: f64,
    range: Option<Range>,
    meant: Vec<Meant>,
}

pub(crate) struct Weigher<'a> {
    likes: &'a Likes<'a>,
    wrong: &'a FxHashSet<Triple>,
    /// They are needed only if a date is in question.
    neighbourhoods: Option<Neighbourhoods<'a>>,
    years_in_labels: FxHashMap<TermId, Vec<i64>>,
    /// For each literal in question, the triples that have it.
    copies: FxHashMap<TermId, FxHashSet<Triple>>,
}

impl<'a> Weigher<'a> {
    /// `wrong` is the likeliest mending, and `all` are the explanations that will be weighed.
    pub(crate) fn new<'b>(
        likes: &'a Likes<'a>,
        wrong: &'a FxHashSet<Triple>,
        all: impl Iterator<Item = &'b Explanation>,
    ) -> Self {
        let (neighbourhoods, years_in_labels, copies) = Default::default();
        let mut weigher = Self { likes, wrong, neighbourhoods, years_in_labels, copies };
        let lines: Vec<_> = all.filter_map(|explanation| weigher.line(explanation)).collect();
        for triple in lines.iter().map(|line| line.date.triple) {
            weigher.copies.entry(triple.object).or_default().insert(triple);
        }
        if !lines.is_empty() {
            let records = lines.iter().map(|line| weigher.record(line));
            weigher.years_in_labels = self::years_in_labels(likes.context.store, records);
            weigher.neighbourhoods = Some(Neighbourhoods::new(likes.context));
        }
        weigher
    }

    fn record(&self, line: &DateLine) -> TermId {
        let context = self.likes.context;
        context.store.periods.owner(context.interpretation.model.term(line.records[0]))
    }

    /// The date in the conflict that the explanation calls wrong, if it is that simple.
    fn line(&self, explanation: &Explanation) -> Option<&'a DateLine> {
        let is_simple = matches!(explanation.shape, Shape::OneValue | Shape::OneYear | Shape::OneRecord)
            && explanation.cited > 0;
        self.likes.line(self.likes.context.store[explanation.statements.first().filter(|_| is_simple)?[0]])
    }

    /// Whether the explanation calls one literal wrong that is no date.
    fn is_other_value(&self, explanation: &Explanation) -> bool {
        let store = self.likes.context.store;
        let [triples] = &explanation.statements[..] else { return false };
        store.terms.is_literal(store[triples[0]].object) && self.likes.line(store[triples[0]]).is_none()
    }

    fn is_placeholder(&self, line: &DateLine, explanation: &Explanation) -> bool {
        let copies = self.copies.get(&line.date.triple.object).map_or(0, FxHashSet::len);
        is_placeholder(line) || (copies >= OFTEN && explanation.statements.len() == 1)
    }

    pub(crate) fn weigh(&self, case: &Case<'_>) -> Weighed {
        let explanations = case.explanations;
        let is_close = explanations.iter().filter(|it| self.line(it).is_some()).count() <= MOST_DATES;
        // Only the differences count, and those may be too large for a float.
        let least = explanations.iter().map(|explanation| explanation.cost()).min().unwrap_or(0);
        let prior = |cost: Cost| (f64::from(least - cost) / 10.0).exp();
        let look = |explanation: &Explanation| {
            let line = self.line(explanation).filter(|_| is_close);
            let plain = Looked { weight: prior(explanation.cost()), ..Looked::default() };
            line.map_or(plain, |line| self.look(case, explanation, line, &prior))
        };
        let mut looked: Vec<_> = explanations.iter().map(look).collect();
        // A duration is not looked at, and may be as near to one that fits as any date is.
        let gains = explanations.iter().zip(&looked).map(|(it, looked)| looked.weight / prior(it.cost()));
        let best_gain = gains.filter(|gain| gain.is_finite()).fold(1.0, f64::max);
        for (_, looked) in explanations.iter().zip(&mut looked).filter(|(it, _)| self.is_other_value(it)) {
            looked.weight *= best_gain;
        }
        let of_both = if is_close { self.both_dates(case, &prior) } else { Vec::new() };
        let total = looked.iter().map(|it| it.weight).chain(of_both.iter().map(|it| it.weight)).sum::<f64>();

        let mut listed: Vec<_> = (0..explanations.len()).collect();
        let rank = |at: &usize| (explanations[*at].cited == 0, *at > 0 && explanations[*at].support > 0);
        listed.order_by(|one, other| {
            rank(one).cmp(&rank(other)).then(looked[*other].weight.total_cmp(&looked[*one].weight))
        });
        let first = listed[0];
        let is_listed = |&at: &usize| {
            at == first
                || explanations[at].shape != Shape::SeveralSlips
                || looked[at].weight >= LISTED * total
        };
        listed.retain(is_listed);
        // Many dates are not called wrong on the strength of one, nor a record for lying far from the others.
        let is_bold = (first > 0 && explanations[first].statements.len() > 1)
            || explanations[first].shape == Shape::OneRecord;
        let is_clear = listed.len() == 1 || (!is_bold && looked[first].weight >= CLEAR * total);
        listed.truncate(if is_clear { 1 } else { listed.len() });
        let correction = self.correction(case, &explanations[first], &looked[first], &of_both, total);
        let is_one_slip = match explanations[first].shape {
            Shape::Rivals => false,
            Shape::OneRecord => correction.may_be_exchanged || self.is_shifted(&explanations[first]),
            _ => true,
        };
        Weighed { listed, is_clear: is_clear && is_one_slip, correction }
    }

    /// Whether it calls a record's two dates wrong that agree with each other. Others may be several slips.
    fn is_shifted(&self, explanation: &Explanation) -> bool {
        let is_in_order = |triples: &Vec<TripleId>| {
            let line = self.likes.line(self.likes.context.store[triples[0]]);
            line.and_then(|line| line.length_at(line.date.at as f64)) >= Some(0.0)
        };
        explanation.statements.len() == 2
            && explanation.cited < 2
            && explanation.statements.iter().all(is_in_order)
    }

    /// Supposes that some statements are wrong, in place of those that the likeliest mending has for the case.
    fn suppose<'b>(
        &'b self,
        case: &Case<'_>,
        lines: &[&'b DateLine],
        statements: &[Vec<TripleId>],
        must_pass: &'b [i64],
    ) -> Vec<Supposed<'b>> {
        let Some(neighbourhoods) = &self.neighbourhoods else { return Vec::new() };
        let store = self.likes.context.store;
        let content =
            |statements: &[Vec<TripleId>]| statements.iter().flatten().map(|&id| store[id]).collect();
        let (supposed, spared): (FxHashSet<_>, FxHashSet<_>) =
            (content(statements), content(&case.explanations[0].statements));
        let is_wrong = |it| supposed.contains(&it) || (self.wrong.contains(&it) && !spared.contains(&it));
        let near = neighbourhoods.around(lines[0], &is_wrong);
        let suppose = |&line: &&'b DateLine| {
            let years_in_label = self.years_in_labels.get(&self.record(line)).map_or(&[][..], Vec::as_slice);
            let mut ranges = near.ranges(line);
            for (_, expected) in case.expected.into_iter().flatten().filter(|(it, _)| *it == line.date.triple)
            {
                ranges[0] = ranges[0].intersection(*expected);
            }
            Supposed { likes: self.likes, line, ranges, years_in_label, must_pass }
        };
        lines.iter().map(suppose).collect()
    }

    fn look(
        &self,
        case: &Case<'_>,
        explanation: &Explanation,
        line: &DateLine,
        prior: &dyn Fn(Cost) -> f64,
    ) -> Looked {
        let store = self.likes.context.store;
        let is_right = |partner: &Placed| {
            !explanation.statements.iter().flatten().any(|&id| store[id] == partner.triple)
        };
        let line = &DateLine { partner: line.partner.filter(is_right), ..line.clone() };
        let cited = case.evidence.iter().filter_map(|&id| self.likes.line(self.likes.context.store[id]));
        let others = cited.filter(|other| case.is_of_facts && other.records != line.records);
        let must_pass: Vec<_> = others.map(|other| other.date.at).collect();
        let mut looked = Looked { weight: prior(explanation.cost()), ..Looked::default() };
        let Some(supposed) = self.suppose(case, &[line], &explanation.statements, &must_pass).pop() else {
            return looked;
        };
        looked.range = Some(supposed.ranges[0]).filter(|_| !case.is_of_facts);
        let Some(text) = self.likes.text(line) else { return looked };
        let scale = prior(explanation.cost() + explanation.oddness) / WRONG_LINK;
        looked.weight = scale * supposed.otherwise_wrong().max(LEAST_WEIGHT * WRONG_LINK);
        if self.is_placeholder(line, explanation) {
            looked.weight += scale * PLACEHOLDER;
        }
        looked.meant = supposed.mistyped(text);
        for meant in &mut looked.meant {
            meant.weight *= scale;
            looked.weight += meant.weight;
        }
        looked.meant.order_by(|one, other| other.weight.total_cmp(&one.weight));
        looked
    }

    /// If the conflict has both dates of a reversed record, the slips that touch the two.
    fn both_dates(&self, case: &Case<'_>, prior: &dyn Fn(Cost) -> f64) -> Vec<Meant> {
        let store = self.likes.context.store;
        let cited = |triple| case.evidence.iter().copied().find(|&id| store[id] == triple);
        let reversed = case.evidence.iter().find_map(|&id| {
            let line =
                self.likes.line(store[id]).filter(|line| line.length_at(line.date.at as f64) < Some(0.0))?;
            let partner = line.partner?.triple;
            Some(([line, self.likes.line(partner)?], [vec![id], vec![cited(partner)?]]))
        });
        let Some((lines, statements)) = reversed else { return Vec::new() };
        let [one, other] = &self.suppose(case, &lines, &statements, &[])[..] else { return Vec::new() };
        let cost = case.explanations.iter().map(|explanation| explanation.cost() + explanation.oddness).min();
        let mut all = of_both([one, other]);
        for meant in &mut all {
            meant.weight *= prior(cost.unwrap_or(0)) / WRONG_LINK;
        }
        all
    }
}
