//! The input triples that show an expectation to be broken.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::refute;
use crate::base::collections::{DisjointSets, Lists};
use crate::base::error::Error;
use crate::base::threads;
use crate::model::rules::Rule;
use crate::model::{Model, Says, Support};
use crate::reason::Context;
use crate::reason::expectations::{Breach, Breaches};
use crate::store::ids::{Endpoint, Entity};
use crate::store::{Triple, TripleId};
use crate::time::value::{Clock, Range, Value, Zone};

/// A proof is sought among this many statements near the case, and then among ever more.
const NEAR: [usize; 3] = [64, 2048, usize::MAX];
/// To find one takes about as long as to derive this many tuples.
const WORK_OF_PROVING: usize = 300;

/// A broken expectation, with its evidence.
pub(crate) struct Cited {
    pub breach: Breach,
    /// The dates and relations, what brings them under the rule, the rule, and the schema.
    pub triples: Vec<TripleId>,
    /// Where the expectation would have each date, given the other.
    pub expected: Vec<(Triple, Range)>,
}

/// `model` is the one that the breaches were found in.
pub(crate) fn cite(
    context: &Context<'_>,
    model: &Model,
    found: Breaches<'_>,
    today: Value,
) -> Result<Vec<Cited>, Error> {
    let Breaches { all, own_dates, engine } = found;
    let (store, rules) = (context.store, &context.interpretation.background.rules);
    let reasoned = engine.as_ref().filter(|_| all.iter().any(|breach| !breach.is_by_own_dates));
    let mentions = reasoned.map(|engine| {
        let mentions = engine.model.statements.iter().zip(0..).flat_map(|(it, at)| {
            [Some(it.subject), it.other()].into_iter().flatten().map(move |x| (x.0, at))
        });
        Lists::new(engine.model.entities.len(), mentions)
    });
    let work = all.len() * WORK_OF_PROVING;
    let cited = threads::map(all, work, |breach| {
        let rule = &rules.all[breach.case.rule as usize];
        let (mut triples, mut expected) = (Vec::new(), Vec::new());
        if breach.is_by_own_dates {
            let (from, to) = rule.endpoints(&breach.case);
            let is_too_long = breach.limit.measures.has_ceiling();
            for (endpoint, is_far) in [(Some(from), false), (to, true)] {
                let causes = endpoint
                    .into_iter()
                    .flat_map(|at| own_dates.behind(at, breach.clock, is_too_long != is_far));
                let dating = causes
                    .filter_map(|cause| model.statement(cause))
                    .flat_map(|it| model.triples(it.support));
                let allowed = breach.limit.allows(breach.ranges[usize::from(!is_far)], is_far);
                for id in dating {
                    triples.push(id);
                    expected.push((store[id], allowed));
                }
            }
        } else if let Some((engine, mentions)) = reasoned.zip(mentions.as_ref()) {
            let ends = [breach.case.from, breach.case.to].map(|x| engine.entity_of(model.term(x)));
            for size in NEAR {
                let near = around(&engine.model, mentions, ends.into_iter().flatten().collect(), size);
                triples = refute(context, near, |near| suppose(near, model, rule, &breach, today))?;
                if !triples.is_empty() {
                    break;
                }
            }
        }
        if triples.is_empty() {
            return Ok(None);
        }
        let limit = rule.limits.iter().filter(|(limit, _)| *limit == breach.limit).map(|&(_, id)| id);
        let all = triples
            .into_iter()
            .chain(model.triples(breach.case.by))
            .chain(rule.frame.iter().copied())
            .chain(limit);
        Ok(Some(Cited { triples: context.with_schema(all), expected, breach }))
    });
    cited.into_iter().filter_map(Result::transpose).collect()
}

/// The places of the breaches, in groups that share no record and no stated triple. A group that is
/// too hard to judge then leaves the others their blame.
pub(super) fn tangles(context: &Context<'_>, breaches: &[&Cited]) -> Vec<Vec<usize>> {
    let (mut sets, mut firsts) = (DisjointSets::new(breaches.len()), FxHashMap::default());
    for (cited, at) in breaches.iter().zip(0..) {
        let records =
            [cited.breach.case.from, cited.breach.case.to].map(|x| context.interpretation.model.term(x));
        for node in context.stated(&cited.triples).map(|triple| triple.subject).chain(records) {
            sets.join(at, *firsts.entry(node).or_insert(at));
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for at in 0..breaches.len() {
        groups.entry(sets.root(at as u32)).or_default().push(at);
    }
    groups.into_values().collect()
}

/// Whole rings of statements around some entities, until there are `size` or more.
fn around(model: &Model, mentions: &Lists, mut ring: Vec<Entity>, size: usize) -> Model {
    let (mut seen, mut taken) = (FxHashSet::from_iter(ring.iter().copied()), FxHashSet::default());
    let mut statements = Vec::new();
    while !ring.is_empty() && statements.len() < size {
        for &at in std::mem::take(&mut ring).iter().flat_map(|x| mentions.of(x.0)) {
            if taken.insert(at) {
                let statement = model.statements[at as usize];
                statements.push(statement);
                ring.extend(statement.entities().filter(|&x| seen.insert(x)));
            }
        }
    }
    model.part(statements)
}

/// Adds that the expectation holds. The rule's own node stands for today.
fn suppose(near: &mut Model, whole: &Model, rule: &Rule, breach: &Breach, today: Value) {
    let (from, to) = rule.endpoints(&breach.case);
    let mut renumbered = |at: Endpoint| near.entity_for(whole.term(at.entity())).at(at.side());
    let (from, to) = (renumbered(from), to.map(renumbered));
    let to = to.unwrap_or_else(|| {
        let (day, zone) = (
            near.entity_for(rule.node),
            if breach.clock == Clock::Local { Zone::Absent } else { Zone::Offset(0) },
        );
        near.add_value(day, Says::Dated, Value { zone, ..today }, Support::NONE);
        day.beginning()
    });
    near.suppose_apart([from, to], breach.limit);
}
