//! Finds the expectations that a consistent model certainly breaks.
//!
//! A sieve clears the cases that their own dates keep within the limits. The rules judge the rest,
//! and only those that their own dates leave open need a reasoner.

mod own_dates;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use self::own_dates::OwnDates;
use super::Context;
use super::inference::Engine;
use super::network::Network;
use crate::base::collections::{Bits, DisjointSets};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::threads::in_batches;
use crate::datalog::expectations::{self as rules, CaseId, Program, RuleId};
use crate::model::Model;
use crate::model::facts::declared::Declared;
use crate::model::rules::{Case, Holding, Rule};
use crate::store::ids::Endpoint;
use crate::time::value::{Bound, Clock, Duration, Range};

/// A case that no timeline keeps within a limit.
pub(crate) struct Breach {
    pub case: Case,
    pub limit: Duration,
    pub clock: Clock,
    /// Where the two ends of the measure lie.
    pub ranges: [Range; 2],
    /// The least or the most that the measure is, whichever is past the limit.
    pub figure: Bound,
    /// Whether the ends' own dates show it.
    pub is_by_own_dates: bool,
}

pub(crate) struct Breaches<'a> {
    pub all: Vec<Breach>,
    pub own_dates: OwnDates<'a>,
    /// For the cases that their own dates leave open.
    pub engine: Option<Engine>,
}

/// The cases that the sieve has not cleared.
#[derive(Default)]
struct Uncleared {
    by_own_dates: Vec<u32>,
    open: Vec<u32>,
}

/// What is certain of the two ends of a case.
#[derive(Default)]
struct Entailed {
    on_clocks: Vec<(Clock, [Range; 2])>,
    /// The least that the second lies after the first, and before it, where that is past a limit.
    after: Option<Bound>,
    before: Option<Bound>,
}

struct Judge<'a> {
    context: &'a Context<'a>,
    own_dates: &'a OwnDates<'a>,
    today: Range,
}

/// `model` has the entities of the whole one. `in_error` are those of them that an error is about.
pub(crate) fn breaches<'a>(
    context: &Context<'_>,
    model: &'a Model,
    today: Range,
    in_error: &Bits,
) -> Result<Breaches<'a>, Error> {
    let own_dates = OwnDates::of(model);
    let judge = Judge { context, own_dates: &own_dates, today };
    let mut uncleared = Uncleared::default();
    let sift = |batch: std::ops::Range<usize>, shard: &mut Uncleared| {
        for at in batch {
            judge.sift(at as u32, shard);
        }
    };
    in_batches(context.interpretation.expected.cases.len(), sift, |shard| {
        uncleared.by_own_dates.extend(shard.by_own_dates);
        uncleared.open.extend(shard.open);
    });
    let engine = judge.engine_for(model, &uncleared.open)?;
    let mut all = judge.run(&uncleared.by_own_dates, None, in_error);
    if engine.is_some() {
        all.extend(judge.run(&uncleared.open, engine.as_ref(), in_error));
    }
    Ok(Breaches { all, own_dates, engine })
}

impl Judge<'_> {
    fn case(&self, at: u32) -> (Case, &Rule) {
        let interpretation = self.context.interpretation;
        let case = interpretation.expected.cases[at as usize];
        (case, &interpretation.background.rules.all[case.rule as usize])
    }

    fn own_ranges(&self, case: Case, rule: &Rule) -> (Clock, [Range; 2]) {
        let (own, (from, to)) = (self.own_dates, rule.endpoints(&case));
        let clock = own.clock(case.from).or_else(|| own.clock(case.to)).unwrap_or(Clock::Utc);
        let of_first = own.ranges(case.from, clock);
        let range = |at: Endpoint| {
            if at.entity() == case.from { of_first[at.side() as usize] } else { own.range(at, clock) }
        };
        (clock, [range(from), to.map_or(self.today, range)])
    }

    fn sift(&self, at: u32, uncleared: &mut Uncleared) {
        let (case, rule) = self.case(at);
        let (_, [from, to]) = self.own_ranges(case, rule);
        let mut in_doubt = rule.limits.iter().filter(|(limit, _)| !limit.must_lead(from, to)).peekable();
        if in_doubt.peek().is_none() {
            return;
        }
        if in_doubt.any(|(limit, _)| !limit.can_lead(from, to)) {
            uncleared.by_own_dates.push(at);
        } else if !self.own_dates.is_plain(case.from) || !self.own_dates.is_plain(case.to) {
            uncleared.open.push(at);
        }
    }

    /// A reasoner for all that is connected with the cases.
    fn engine_for(&self, model: &Model, open: &[u32]) -> Result<Option<Engine>, Error> {
        if open.is_empty() {
            return Ok(None);
        }
        let mut parts = DisjointSets::new(model.entities.len());
        for statement in &model.statements {
            if let Some(other) = statement.other() {
                parts.join(statement.subject.0, other.0);
            }
        }
        let ends = open.iter().map(|&at| self.case(at).0).flat_map(|case| [case.from, case.to]);
        let wanted: Bits = ends.map(|x| parts.root(x.0)).collect();
        let near: Bits =
            model.all_entities().map(|x| x.0).filter(|&x| wanted.contains(parts.root(x))).collect();
        let part = model.about(|x| near.contains(x.0));
        let network = Network::compact(&part);
        Engine::new(Arc::new(part), network, self.context.budget)
    }

    /// Puts the cases to the rules, with what the engine or else their own dates say.
    fn run(&self, cases: &[u32], engine: Option<&Engine>, in_error: &Bits) -> Vec<Breach> {
        let mut all = Vec::new();
        let judge = |batch: std::ops::Range<usize>, found: &mut Vec<Breach>| {
            let mut program = Program::new();
            program.extend([rules::Today(self.today)]);
            for &at in &cases[batch] {
                self.give(at, engine, in_error, &mut program);
            }
            let (mut breaches, _) = rules::evaluate(program);
            breaches.order_by_key(|&rules::Breach(case, limit)| (case, limit));
            found.extend(
                breaches.into_iter().map(|rules::Breach(at, limit)| self.breach(at.0, limit, engine)),
            );
        };
        in_batches(cases.len(), judge, |found| all.extend(found));
        all
    }

    fn entailed(&self, at: u32, engine: Option<&Engine>) -> Entailed {
        let (case, rule) = self.case(at);
        let Some(engine) = engine else {
            return Entailed { on_clocks: vec![self.own_ranges(case, rule)], ..Entailed::default() };
        };
        let whole = &self.context.interpretation.model;
        let in_engine = |at: Endpoint| Some(engine.entity_of(whole.term(at.entity()))?.at(at.side()));
        let (from, to) = rule.endpoints(&case);
        let (Some(from), to) = (in_engine(from), to.and_then(in_engine)) else { return Default::default() };
        let on =
            |clock| (clock, [engine.range(from, clock), to.map_or(self.today, |to| engine.range(to, clock))]);
        // A search is needed only where the timeline at hand is past a limit.
        let follows = |earlier: Endpoint, later: Endpoint, most: Option<i128>| {
            let at_hand = (engine.position(later) - engine.position(earlier)).as_earliest();
            (at_hand > Bound::at(most?)).then(|| engine.least_apart(earlier, later))?
        };
        let limits = || rule.limits.iter().map(|&(limit, _)| (limit.measures, limit.lengths()));
        let ceiling = limits().find(|(measures, _)| measures.has_ceiling()).map(|(_, (_, longest))| longest);
        let floor = limits().find(|(measures, _)| measures.has_floor()).map(|(_, (shortest, _))| -shortest);
        let [after, before] =
            to.map_or([None; 2], |to| [follows(from, to, ceiling), follows(to, from, floor)]);
        Entailed { on_clocks: engine.clocks().map(on).collect(), after, before }
    }

    fn give(&self, at: u32, engine: Option<&Engine>, in_error: &Bits, program: &mut Program) {
        let (case, rule) = self.case(at);
        let ((from, to), id) = (rule.endpoints(&case), RuleId(case.rule));
        program.extend(rule.limits.iter().map(|&(limit, _)| rules::Limit(id, limit)));
        program
            .extend([case.from, case.to].into_iter().filter(|x| in_error.contains(x.0)).map(rules::InError));
        let Entailed { on_clocks: ranges, after, before } = self.entailed(at, engine);
        program.extend(ranges.iter().map(|&(clock, [range, _])| rules::Lies(from, clock, range)));
        let Some(to) = to else { return program.extend([rules::Since(CaseId(at), id, from)]) };
        program.extend([rules::Between(CaseId(at), id, from, to)]);
        program.extend(ranges.iter().map(|&(clock, [_, range])| rules::Lies(to, clock, range)));
        program.extend(after.map(|least| rules::Follows(from, to, least)));
        program.extend(before.map(|least| rules::Follows(to, from, least)));
    }

    fn breach(&self, at: u32, limit: Duration, engine: Option<&Engine>) -> Breach {
        let Entailed { on_clocks, after, before } = self.entailed(at, engine);
        let is_too_long = limit.measures.has_ceiling();
        // The least that the end which is too late lies after the other.
        let excess = |&(_, [from, to]): &(Clock, [Range; 2])| {
            if is_too_long { from.least_before(to) } else { to.least_before(from) }
        };
        let (clock, ranges) =
            on_clocks.iter().copied().max_by_key(excess).unwrap_or((Clock::Utc, [Range::ANY; 2]));
        let least =
            excess(&(clock, ranges)).max(if is_too_long { after } else { before }).unwrap_or(Bound::at(0));
        let figure = if is_too_long { least } else { least.negated() };
        Breach { case: self.case(at).0, limit, clock, ranges, figure, is_by_own_dates: engine.is_none() }
    }
}

/// For each subject that has several values where one is expected, a holding for each value.
pub(crate) fn several_values(context: &Context<'_>) -> Vec<Vec<Holding>> {
    let (store, interpretation) = (context.store, context.interpretation);
    let mut holdings = interpretation.expected.holdings.clone();
    if holdings.is_empty() {
        return Vec::new();
    }
    // A blank node, or a name that has another, may be any of the other values.
    let same = Declared::among(store, store.ids(), &interpretation.schema).same;
    let aliased: FxHashSet<_> = same.into_iter().flat_map(|(one, other, _)| [one, other]).collect();
    holdings.retain(|it| !store.terms.parts(it.value).is_blank() && !aliased.contains(&it.value));
    holdings.order_by_key(|it| (it.rule, it.subject, it.value));
    holdings.dedup_by_key(|it| (it.rule, it.subject, it.value));
    let groups = || holdings.chunk_by(|one, other| (one.rule, one.subject) == (other.rule, other.subject));
    let mut program = Program::new();
    // Two values of a subject show as much as all would.
    let firsts = groups().filter(|group| group.len() > 1).flat_map(|group| &group[..2]);
    program.extend(firsts.map(|it| rules::HasValue(RuleId(it.rule), it.subject, it.value)));
    let several: FxHashSet<_> = rules::evaluate(program).1.into_iter().collect();
    let is_derived =
        |group: &&[Holding]| several.contains(&rules::SeveralValues(RuleId(group[0].rule), group[0].subject));
    groups().filter(is_derived).map(<[Holding]>::to_vec).collect()
}
