//! Counts the records that rest on one: the events under a period, or the facts after a birth.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::Bits;
use crate::model::{Model, Says};
use crate::reason::Context;
use crate::store::ids::Entity;
use crate::store::vocabulary::Word;
use crate::store::{TermId, Triple};

/// A dated record, and a neighbour that has over twice as many relations.
#[derive(Clone, Copy)]
pub(super) struct Resting {
    pub hub: Entity,
    pub leaf: Entity,
}

/// `near` are the triples that may be wrong, which hold all facts about the subjects in question.
pub(super) fn count(
    context: &Context<'_>,
    resting: &[Resting],
    near: &FxHashSet<Triple>,
) -> FxHashMap<TermId, usize> {
    let by_hub = resting.chunk_by(|one, other| one.hub == other.hub);
    let mut counts: FxHashMap<_, _> =
        by_hub.map(|all| (context.interpretation.model.term(all[0].hub), all.len())).collect();
    counts.extend(by_facts(context, near));
    counts
}

/// Those of one hub stand together.
pub(super) fn by_relations(model: &Model) -> Vec<Resting> {
    let relations = || model.statements.iter().filter(|statement| statement.is_relation());
    let mut degrees = vec![0_u32; model.entities.len()];
    for x in relations().flat_map(|statement| statement.entities()) {
        degrees[x.index()] += 1;
    }
    let dating = model.statements.iter().filter(|it| it.value().is_some() || matches!(it.says, Says::Has(_)));
    let dated: Bits = dating.map(|statement| statement.subject.0).collect();
    let mut pairs = Vec::new();
    for (x, y) in relations().filter_map(|statement| Some((statement.subject, statement.other()?))) {
        for (hub, leaf) in [(x, y), (y, x)] {
            if dated.contains(leaf.0) && 2 * degrees[leaf.index()] < degrees[hub.index()] {
                pairs.push(u64::from(hub.0) << 32 | u64::from(leaf.0));
            }
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
        .into_iter()
        .map(|pair| Resting { hub: Entity((pair >> 32) as u32), leaf: Entity(pair as u32) })
        .collect()
}

/// A fact rests on one of the same subject that must precede it. The count goes to that fact's time.
fn by_facts(context: &Context<'_>, near: &FxHashSet<Triple>) -> FxHashMap<TermId, usize> {
    let saying =
        |word| near.iter().filter_map(move |&triple| context.interpretation.schema.as_word(triple, word));
    let precedes: Vec<_> = saying(Word::Precedes).collect();
    if precedes.is_empty() {
        return FxHashMap::default();
    }
    let subjects: FxHashMap<_, _> = saying(Word::Subject).collect();
    let facts = || {
        saying(Word::Predicate).filter_map(|(node, property)| Some((node, *subjects.get(&node)?, property)))
    };
    let mut of_property = FxHashMap::<_, usize>::default();
    for (_, subject, property) in facts() {
        *of_property.entry((subject, property)).or_default() += 1;
    }
    let mut counts = FxHashMap::default();
    for (node, subject, property) in facts() {
        let later = precedes.iter().filter(|&&(first, _)| first == property);
        counts.insert(node, later.filter_map(|&(_, second)| of_property.get(&(subject, second))).sum());
    }
    let times = saying(Word::HasTime).filter_map(|(node, time)| Some((time, *counts.get(&node)?)));
    counts.extend(times.collect::<Vec<_>>());
    counts
}
