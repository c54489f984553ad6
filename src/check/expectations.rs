//! The expectations that are broken by what the errors leave.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnosis::Diagnosis;
use super::draft::Draft;
use super::options::Options;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::explain::breaches::cite;
use crate::explain::facts::FactConflict;
use crate::reason::Context;
use crate::reason::expectations::{breaches, several_values};
use crate::store::TermId;

pub(super) fn drafts(
    context: &Context<'_>,
    options: &Options,
    diagnosis: &Diagnosis,
    fact_conflicts: &[FactConflict],
) -> Result<Vec<Draft>, Error> {
    let (store, interpretation) = (context.store, context.interpretation);
    let (whole, rules) = (&interpretation.model, &interpretation.background.rules);
    let in_fact_conflicts: FxHashSet<_> =
        fact_conflicts.iter().flat_map(|it| context.stated(&it.triples)).collect();
    let mut drafts = Vec::new();
    for holdings in several_values(context) {
        let rule = &rules.all[holdings[0].rule as usize];
        let stated: Vec<_> = holdings.iter().flat_map(|holding| whole.triples(holding.by)).collect();
        if !context.stated(&stated).all(|triple| in_fact_conflicts.contains(&triple)) {
            let all = stated.into_iter().chain(rule.frame.iter().copied()).chain([rule.limits[0].1]);
            drafts.push(Draft::SeveralValues { triples: context.with_schema(all), holdings });
        }
    }
    if interpretation.expected.cases.is_empty() || diagnosis.is_undecided {
        return Ok(drafts);
    }
    let cited = diagnosis.cited(context);
    let rest = if cited.is_empty() {
        Arc::clone(whole)
    } else {
        Arc::new(whole.without(|id| cited.contains(&store[id])))
    };
    let mut in_error = Bits::default();
    if !in_fact_conflicts.is_empty() {
        for statement in whole.statements.iter().filter(|statement| !statement.is_relation()) {
            if whole.triples(statement.support).any(|id| in_fact_conflicts.contains(&store[id])) {
                in_error.insert(statement.subject.0);
            }
        }
    }
    let today = options.day();
    let found = breaches(context, &rest, today.wall_range(), &in_error)?;
    drafts
        .extend(cite(context, &rest, found, today)?.into_iter().map(|cited| Draft::Breach(Box::new(cited))));
    Ok(drafts)
}

/// For each time, how many others some expectation measures it against.
pub(super) fn dependents(context: &Context<'_>) -> FxHashMap<TermId, usize> {
    let interpretation = context.interpretation;
    let cases = interpretation.expected.cases.iter().filter(|case| case.from != case.to);
    let pairs: FxHashSet<_> = cases.flat_map(|case| [(case.from, case.to), (case.to, case.from)]).collect();
    let mut counts = FxHashMap::default();
    for (x, _) in pairs {
        *counts.entry(interpretation.model.term(x)).or_default() += 1;
    }
    counts
}
