//! Finds the facts that certainly hold at one time and must not, or that begin in the wrong order.

use super::cite::Citer;
use super::subsets::{SubsetClash, facts_among};
use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::datalog::fact_violations::Axiom;
use crate::model::Schema;
use crate::reason::Context;
use crate::reason::facts::derivation::Derivations;
use crate::reason::facts::plain::{Uncleared, uncleared};
use crate::reason::facts::sieve::{Grain, Sieve};
use crate::reason::facts::{FactBase, Span, Times};
use crate::reason::inference::{Engine, undecided};
use crate::store::{Store, TermId, Triple, TripleId};

#[derive(Clone)]
pub(crate) struct FactConflict {
    pub code: Code,
    pub focus: TermId,
    pub axiom: Axiom,
    /// Each fact, with its beginning and end as far as they are known.
    pub facts: [(Triple, [Option<String>; 2]); 2],
    pub triples: Vec<TripleId>,
}

/// Whether the input has an axiom that facts can break, and any way to state a fact.
pub(crate) fn may_conflict(store: &Store) -> bool {
    store.may_have_fact_conflicts()
}

/// Whether the rules find any conflict. No evidence is sought.
pub(crate) fn has_conflict(store: &Store, engine: &Engine, fact_base: &FactBase) -> Result<bool, Error> {
    let (sieve, mut times) = (Sieve::new(store, fact_base), Times::new(engine));
    for grain in Grain::BOTH {
        for group in sieve.groups_at(grain) {
            if !sieve.clashes(&mut times, &mut vec![group], grain)?.is_empty() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The conflicts, with their evidence.
///
/// One wrong row shows in several facts, as with a symmetric property. So a conflict uses up the
/// stated facts that it cites, and the search goes on with the rest until they have none.
pub(crate) fn find_conflicts(
    context: &Context<'_>,
    engine: &Engine,
    fact_base: &FactBase,
) -> Result<Vec<FactConflict>, Error> {
    let (sieve, mut times) = (Sieve::new(context.store, fact_base), Times::new(engine));
    let (mut used, mut conflicts) = (Bits::default(), Vec::new());
    // Clean input needs neither.
    let mut helpers = None;
    for grain in Grain::BOTH {
        let mut groups = sieve.suspects(&mut times, grain)?;
        while !groups.is_empty() {
            let (derivations, citer) = helpers.get_or_insert_with(|| {
                (
                    Derivations::of(context.store, &engine.model, fact_base),
                    Citer::new(context, engine, fact_base, &sieve.aliases),
                )
            });
            for group in &mut groups {
                group.pieces.retain(|&piece| are_unused(&derivations.grounds(&[piece]).origins, &used));
            }
            let clashes = sieve.clashes(&mut times, &mut groups, grain)?;
            if clashes.is_empty() {
                break;
            }
            for mut clash in clashes {
                if clash.axiom != Axiom::Precedes {
                    clash.runs.order_by_key(|run| run.pieces[0]);
                }
                let grounds = clash.runs.each_ref().map(|run| derivations.grounds(&run.pieces));
                if grounds.iter().all(|side| are_unused(&side.origins, &used)) {
                    let citation = citer.cite(&mut times, clash, &grounds)?;
                    used.extend(citation.origins);
                    conflicts.push(dated(context, &mut times, fact_base, citation.shows, citation.triples)?);
                }
            }
        }
    }
    conflicts.order_by_key(|conflict| (conflict.axiom, conflict.focus, conflict.facts[0].0.predicate));
    Ok(conflicts)
}

fn are_unused(origins: &[u32], used: &Bits) -> bool {
    !origins.iter().any(|&origin| used.contains(origin))
}

/// The conflict, with the dates that the whole graph gives its facts.
pub(super) fn dated(
    context: &Context<'_>,
    times: &mut Times<'_>,
    fact_base: &FactBase,
    SubsetClash { clash, times: first_times }: SubsetClash,
    triples: Vec<TripleId>,
) -> Result<FactConflict, Error> {
    let mut facts = clash.triples().map(|triple| (triple, [None, None]));
    for ((triple, dates), time) in facts.iter_mut().zip(first_times) {
        let Some(time) = times.engine.entity_of(time).map(Span::of) else { continue };
        let moment = Span { beginning: time.beginning.clone(), end: time.beginning };
        for span in fact_base.facts_of(*triple).iter().map(|fact| &fact.span) {
            if times.touch(&moment, span)? {
                let scales = &context.interpretation.scales;
                *dates = [times.show(&span.beginning, false, scales), times.show(&span.end, true, scales)];
                break;
            }
        }
    }
    if clash.axiom != Axiom::Precedes {
        facts.order_by_key(|fact| fact.0);
    }
    Ok(FactConflict { code: clash.code, focus: clash.focus, axiom: clash.axiom, facts, triples })
}

/// The conflicts that these triples have by themselves.
pub(crate) fn conflicts_among(
    context: &Context<'_>,
    triples: &[TripleId],
) -> Result<Vec<FactConflict>, Error> {
    let (store, whole) = (context.store, context.model(triples));
    let model = match uncleared(store, triples.iter().copied(), &Schema::among(store, triples), &whole)? {
        Uncleared::Nothing => return Ok(Vec::new()),
        Uncleared::Some(part) => part,
        Uncleared::All => whole,
    };
    let Some((engine, fact_base)) = facts_among(context, triples, model)? else {
        return Err(undecided());
    };
    find_conflicts(context, &engine, &fact_base)
}

/// The triples that bear on the conflicts: all facts about their foci, their times and the schema.
pub(crate) fn surroundings(
    context: &Context<'_>,
    engine: &Engine,
    fact_base: &FactBase,
    conflicts: &[FactConflict],
) -> Vec<TripleId> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let foci: Bits = conflicts.iter().map(|conflict| conflict.focus.0).collect();
    let near = fact_base
        .stated
        .iter()
        .filter(|it| foci.contains(it.triple.subject.0) || foci.contains(it.triple.object.0));
    let parts: Bits = near.clone().map(|fact| engine.part(fact.time)).collect();
    let statements = engine.model.statements.iter().filter(|it| parts.contains(engine.part(it.subject)));
    let mut triples: Vec<_> =
        statements.flat_map(|statement| engine.model.triples(statement.support)).collect();
    triples.extend(near.flat_map(|fact| &fact.source));
    triples.extend(conflicts.iter().flat_map(|conflict| &conflict.triples));
    // Without these, two names for one value would conflict.
    triples.extend(fact_base.declared.same.iter().map(|same| same.2));
    context.with_schema(triples.into_iter())
}
