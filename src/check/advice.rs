//! Gives each draft its blame and its repair.

use std::cell::OnceCell;

use super::draft::Draft;
use super::expectations;
use super::suspicion::{Suspicion, put_odd_records_first};
use crate::base::code::Code;
use crate::base::error::Error;
use crate::base::threads;
use crate::explain::blame::{Charge, Confidence, Culprits, Surroundings, blame, blame_breaches};
use crate::explain::evidence::Conflict;
use crate::explain::facts::conflicts_among;
use crate::explain::repair::{Candidate, advise, of_breaches, spelling};
use crate::model::rules::Holding;
use crate::reason::Context;
use crate::store::TripleId;

/// To prove a conflict takes about as long as to derive this many tuples.
const WORK_OF_PROVING: usize = 1000;

pub(super) struct Advised {
    pub draft: Draft,
    pub culprits: Culprits,
    /// A change that was tried.
    pub repair: Option<Candidate>,
}

/// The drafts, and one more for each wrong record that their evidence has hidden.
pub(super) fn of(
    context: &Context<'_>,
    drafts: Vec<Draft>,
    around: &Surroundings,
) -> Result<Vec<Advised>, Error> {
    let is_judged = |draft: &Draft| match draft {
        Draft::Conflict(_) => true,
        Draft::Fact(conflict) => conflict.code == Code::FactConflict,
        _ => false,
    };
    let (judged, others): (Vec<_>, Vec<_>) = drafts.into_iter().partition(is_judged);
    let mut all = if judged.is_empty() { Vec::new() } else { contradictions(context, judged, around)? };
    let (breaches, others): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|it| matches!(it, Draft::Breach(_)));
    if !breaches.is_empty() {
        let cited = breaches
            .iter()
            .filter_map(|draft| if let Draft::Breach(it) = draft { Some(&**it) } else { None });
        let cited: Vec<_> = cited.collect();
        let mut culprits = blame_breaches(context, &cited, expectations::dependents(context));
        put_odd_records_first(context, &cited, &mut culprits);
        let blamed = all.iter().filter_map(|advised| advised.culprits.statements.first());
        let repairs =
            of_breaches(context, &culprits, &blamed.flatten().map(|&id| context.store[id]).collect())?;
        let advised = breaches.into_iter().zip(culprits).zip(repairs);
        all.extend(advised.map(|((draft, culprits), repair)| Advised { draft, culprits, repair }));
    }
    let suspicion = OnceCell::new();
    let remarks =
        others.iter().filter_map(|draft| if let Draft::Remark(it) = draft { Some(it) } else { None });
    let mut respellings = spelling::repairs(context, &remarks.collect::<Vec<_>>())?.into_iter();
    for draft in others {
        let (culprits, repair) = match &draft {
            Draft::Remark(remark) => (values_of(context, &remark.triples), respellings.next().flatten()),
            Draft::SeveralValues { holdings, .. } => {
                let stated = |holding: &Holding| {
                    let mut triples = context.interpretation.model.triples(holding.by);
                    Vec::from_iter(
                        triples
                            .clone()
                            .find(|&id| context.store[id].object == holding.value)
                            .or(triples.next()),
                    )
                };
                let holdings = suspicion.get_or_init(|| Suspicion::of(context, &all)).order(holdings);
                let statements = holdings.iter().map(stated).collect();
                (Culprits { statements, confidence: Confidence::Tied, ..Culprits::default() }, None)
            }
            _ => (doubtful_values(context, draft.triples()), None),
        };
        all.push(Advised { draft, culprits, repair });
    }
    Ok(all)
}

fn contradictions(
    context: &Context<'_>,
    drafts: Vec<Draft>,
    around: &Surroundings,
) -> Result<Vec<Advised>, Error> {
    let charge = |draft: &Draft| Charge {
        triples: draft.triples().to_vec(),
        is_of_facts: matches!(draft, Draft::Fact(_)),
    };
    let mut blamed = blame(context, drafts.iter().map(charge).collect(), around)?;
    let repairs = advise(context, &blamed)?;
    let hidden = blamed.charges.split_off(drafts.len());
    let work = hidden.len() * WORK_OF_PROVING;
    let hidden = threads::map(hidden, work, |Charge { triples, is_of_facts }| {
        if is_of_facts {
            return conflicts_among(context, &triples).ok()?.pop().map(Draft::Fact);
        }
        Conflict::within(context, triples).ok().map(|conflict| Draft::Conflict(Box::new(conflict)))
    });
    let drafts = drafts.into_iter().map(Some).chain(hidden);
    let advised = drafts.zip(blamed.culprits).zip(repairs);
    Ok(advised
        .filter_map(|((draft, culprits), repair)| Some(Advised { draft: draft?, culprits, repair }))
        .collect())
}

/// A remark is about its triple, or about the literals among several.
fn values_of(context: &Context<'_>, triples: &[TripleId]) -> Culprits {
    let literals = triples.iter().filter(|&&id| context.store.terms.is_literal(context.store[id].object));
    let mut statements: Vec<_> = literals.map(|&id| vec![id]).collect();
    if statements.is_empty() {
        statements.push(triples[..1].to_vec());
    }
    let confidence = if statements.len() == 1 { Confidence::SingledOut } else { Confidence::Tied };
    Culprits { statements, confidence, ..Culprits::default() }
}

/// What the author has doubted is the first thing to doubt.
fn doubtful_values(context: &Context<'_>, triples: &[TripleId]) -> Culprits {
    let model = context.with_doubt().as_ref().unwrap_or(context).model(triples);
    let doubtful =
        model.statements.iter().filter(|&&it| model.value_of(it).is_some_and(|value| value.is_doubtful()));
    let mut blamed: Vec<_> =
        doubtful.filter_map(|statement| model.triples(statement.support).next()).collect();
    blamed.dedup();
    values_of(context, if blamed.is_empty() { triples } else { &blamed })
}
