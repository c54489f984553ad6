//! Judges each contradiction against the whole graph: which of its lines is wrong?
//!
//! The answer is the likeliest slips without which the graph is consistent. No contradiction
//! spans two groups of the sieve's suspects, so each group is judged by itself.

mod confidence;
mod explanations;
mod groups;
mod hitting_sets;
mod mending;
mod slips;
mod suspects;
mod value_paths;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::confidence::Confidence;
use self::explanations::Account;
use self::groups::Blamer;
pub(crate) use self::hitting_sets::Cost;
use self::slips::AGREE_BY_CHANCE;
use self::suspects::{Suspects, is_declaration};
use self::value_paths::ValuePaths;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::threads;
use crate::explain::breaches::{Cited, tangles};
use crate::explain::likelihood::{Case, Correction, Likes, Weigher};
use crate::model::Model;
use crate::reason::Context;
use crate::store::{TermId, Triple, TripleId};
use crate::time::value::Range;

/// To weigh the explanations of a conflict takes about as long as to derive this many tuples.
const WORK_OF_WEIGHING: usize = 300;

/// What the contradictions are judged against.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// The statements around the violations.
    pub timeline: Model,
    /// The triples that bear on the conflicts of facts.
    pub facts: Vec<TripleId>,
}

/// The evidence of a contradiction.
#[derive(Clone)]
pub(crate) struct Charge {
    pub triples: Vec<TripleId>,
    pub is_of_facts: bool,
}

/// The blame of one contradiction.
#[derive(Clone, Default)]
pub(crate) struct Culprits {
    /// The triples of each statement, the likeliest first.
    pub statements: Vec<Vec<TripleId>>,
    pub confidence: Confidence,
    pub opposed_by: usize,
    /// Whether the one statement is wrong, unless three slips or more lie elsewhere.
    pub is_proven: bool,
    /// What is likely to be right, if a date is wrong.
    pub correction: Correction,
}

#[derive(Default)]
pub(crate) struct Blamed {
    /// The contradictions in the order given, and then one for each wrong record that those hid.
    pub charges: Vec<Charge>,
    pub culprits: Vec<Culprits>,
    /// The triples of the likeliest mending.
    pub wrong: FxHashSet<Triple>,
    /// Those of any plausible one.
    pub disputed: FxHashSet<Triple>,
}

pub(crate) fn blame(
    context: &Context<'_>,
    charges: Vec<Charge>,
    around: &Surroundings,
) -> Result<Blamed, Error> {
    let timeline = &around.timeline;
    let near = (timeline.statements.iter().flat_map(|statement| timeline.triples(statement.support)))
        .chain(around.facts.iter().copied())
        .chain(charges.iter().flat_map(|charge| charge.triples.iter().copied()));
    let near = near.map(|id| context.store[id]).collect();
    let likes = Likes::new(context, &near);
    let blamer =
        Blamer { context, charges: &charges, likes: &likes, value_paths: ValuePaths::new(context, &near) };
    let (of_facts, of_time): (Vec<_>, Vec<_>) = (0..charges.len()).partition(|&at| charges[at].is_of_facts);
    let mut rulings = blamer.judge_timeline(&of_time, timeline)?;
    rulings.extend((!of_facts.is_empty()).then(|| blamer.judge_facts(&of_facts, &around.facts)));

    let mut accounts = vec![Account::default(); charges.len()];
    let mut blamed = Blamed { charges, ..Blamed::default() };
    for ruling in rulings {
        for (at, account) in ruling.accounts {
            accounts[at] = account;
        }
        for (charge, account) in ruling.unlisted {
            blamed.charges.push(charge);
            accounts.push(account);
        }
        blamed.wrong.extend(ruling.wrong);
        blamed.disputed.extend(ruling.disputed);
    }
    let weigher =
        Weigher::new(&likes, &blamed.wrong, accounts.iter().flat_map(|account| &account.explanations));
    let cases: Vec<_> = blamed.charges.iter().zip(accounts).collect();
    let work = cases.len() * WORK_OF_WEIGHING;
    blamed.culprits =
        threads::map(cases, work, |(charge, account)| culprits(context, &weigher, charge, account, None));
    for guess in blamed.culprits.iter().filter(|culprits| culprits.confidence == Confidence::Guess) {
        let stated = guess.statements.iter().flatten().map(|&id| context.store[id]);
        blamed.wrong.extend(stated.clone());
        blamed.disputed.extend(stated);
    }
    Ok(blamed)
}

/// The blame of each broken expectation. All of them are known, so none is left to search for.
/// `dependents` counts what each time is measured against.
pub(crate) fn blame_breaches(
    context: &Context<'_>,
    breaches: &[&Cited],
    dependents: FxHashMap<TermId, usize>,
) -> Vec<Culprits> {
    let charges: Vec<_> =
        breaches.iter().map(|it| Charge { triples: it.triples.clone(), is_of_facts: false }).collect();
    let mut cited: Vec<_> = breaches.iter().flat_map(|it| it.triples.iter().copied()).collect();
    cited.order();
    cited.dedup();
    let near = cited.iter().map(|&id| context.store[id]).collect();
    // An exception to what is usual needs no slip, so here every record that agrees with a date counts.
    let dependents = dependents.into_iter().map(|(time, count)| (time, count + AGREE_BY_CHANCE)).collect();
    let likes = Likes::new(context, &near).with_dependents(dependents);
    let blamer =
        Blamer { context, charges: &charges, likes: &likes, value_paths: ValuePaths::new(context, &near) };
    let suspects = Suspects::of(&likes, &blamer.value_paths, &context.model(&cited), &cited);
    let rulings = threads::map(tangles(context, breaches), charges.len() * WORK_OF_WEIGHING, |indices| {
        blamer.judge(&indices, &suspects, indices.len(), &|_| Some(Vec::new()))
    });
    let (mut accounts, mut wrong) = (vec![Account::default(); charges.len()], FxHashSet::default());
    for ruling in rulings {
        wrong.extend(ruling.wrong);
        for (at, account) in ruling.accounts {
            accounts[at] = account;
        }
    }
    let weigher = Weigher::new(&likes, &wrong, accounts.iter().flat_map(|account| &account.explanations));
    let cases: Vec<_> = accounts.into_iter().enumerate().collect();
    threads::map(cases, charges.len() * WORK_OF_WEIGHING, |(at, account)| {
        culprits(context, &weigher, &charges[at], account, Some(&breaches[at].expected))
    })
}

fn culprits(
    context: &Context<'_>,
    weigher: &Weigher<'_>,
    charge: &Charge,
    account: Account,
    expected: Option<&[(Triple, Range)]>,
) -> Culprits {
    let Account { explanations, at_best, is_proven, opposed_by } = account;
    let guess = |statements| Culprits { statements, confidence: Confidence::Guess, ..Culprits::default() };
    if explanations.is_empty() {
        let stated = charge.triples.iter().filter(|&&id| !is_declaration(context, id));
        return guess(stated.map(|&id| vec![id]).collect());
    }
    if at_best == Confidence::Guess {
        let statements = explanations.into_iter().flat_map(|explanation| explanation.statements);
        return Culprits { opposed_by: opposed_by[0], ..guess(statements.collect()) };
    }
    let case = Case {
        evidence: &charge.triples,
        is_of_facts: charge.is_of_facts,
        explanations: &explanations,
        expected,
    };
    let weighed = weigher.weigh(&case);
    // The lines of the conflict itself come before those that would be wrong with them.
    let listed = weighed.listed.iter().map(|&at| &explanations[at]);
    let cited = listed.clone().flat_map(|explanation| &explanation.statements[..explanation.cited]);
    let others = listed.flat_map(|explanation| &explanation.statements[explanation.cited..]);
    let mut seen = FxHashSet::default();
    let statements: Vec<_> = cited.chain(others).filter(|triples| seen.insert(triples[0])).cloned().collect();
    Culprits {
        is_proven: is_proven && statements.len() == 1,
        statements,
        confidence: if weighed.is_clear { at_best } else { Confidence::Tied },
        opposed_by: opposed_by[weighed.listed[0]],
        correction: weighed.correction,
    }
}
