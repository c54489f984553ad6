//! Gives each draft its blame and its repair.

use super::draft::Draft;
use crate::base::code::Code;
use crate::base::error::Error;
use crate::explain::blame::Confidence;
use crate::explain::blame::{Blamer, Culprits};
use crate::explain::repair::{Advice, advise, spelling};
use crate::model::Model;
use crate::reason::Context;
use crate::store::TripleId;

/// What the contradictions are judged against.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// The statements around the violations.
    pub timeline: Model,
    /// The triples that bear on the conflicts of facts.
    pub facts: Vec<TripleId>,
}

pub(super) fn of(
    context: &Context<'_>,
    drafts: &[Draft],
    around: &Surroundings,
) -> Result<Vec<(Culprits, Advice)>, Error> {
    let is_of_facts =
        |draft: &Draft| matches!(draft, Draft::Fact(conflict) if conflict.code == Code::FactConflict);
    let is_judged = |draft: &&Draft| matches!(draft, Draft::Conflict(_)) || is_of_facts(draft);
    let judged: Vec<_> = drafts.iter().filter(is_judged).collect();
    let mut contradictions = Vec::new().into_iter();
    if !judged.is_empty() {
        let evidence: Vec<_> = judged.iter().map(|draft| draft.triples()).collect();
        let (of_facts, of_time): (Vec<_>, Vec<_>) =
            (0..judged.len()).partition(|&at| is_of_facts(judged[at]));
        let mut blamer = Blamer::new(context, &evidence);
        blamer.blame_timeline(&of_time, &around.timeline)?;
        blamer.blame_facts(&of_facts, &around.facts);
        let blamed = blamer.finish();
        let advice = advise(context, &blamed)?;
        contradictions = blamed.culprits.into_iter().zip(advice).collect::<Vec<_>>().into_iter();
    }
    let remarks =
        drafts.iter().filter_map(|draft| if let Draft::Remark(it) = draft { Some(it) } else { None });
    let mut respellings = spelling::repairs(context, &remarks.collect::<Vec<_>>())?.into_iter();
    let mend = |draft: &Draft| match draft {
        _ if is_judged(&draft) => contradictions.next().unwrap_or_default(),
        Draft::Remark(remark) => {
            let advice = Advice { repair: respellings.next().flatten(), ..Advice::default() };
            (values_of(context, &remark.triples), advice)
        }
        _ => (doubtful_values(context, draft.triples()), Advice::default()),
    };
    Ok(drafts.iter().map(mend).collect())
}

/// A remark is about its triple, or about the literals among several.
fn values_of(context: &Context<'_>, triples: &[TripleId]) -> Culprits {
    let literals = triples.iter().filter(|&&id| context.store.terms.is_literal(context.store[id].object));
    let mut statements: Vec<_> = literals.map(|&id| vec![id]).collect();
    if statements.is_empty() {
        statements.push(triples[..1].to_vec());
    }
    let confidence = if statements.len() == 1 { Confidence::SingledOut } else { Confidence::Tied };
    Culprits { statements, confidence, opposed_by: 0 }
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
