//! Finds the conflicts that share a fact with a silenced one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cite::Citer;
use super::conflicts::{FactConflict, dated};
use crate::base::error::Error;
use crate::datalog::entailment::Holds;
use crate::reason::Context;
use crate::reason::facts::derivation::Derivations;
use crate::reason::facts::entail::triple_of;
use crate::reason::facts::sieve::{Grain, Sieve};
use crate::reason::facts::{FactBase, Times};
use crate::reason::inference::{Engine, undecided};
use crate::store::TripleId;

/// How many steps of the budget it takes to find a conflict's evidence. To compare two facts takes one.
const STEPS_TO_CITE: u64 = 20;

/// Adds conflicts whose triples are wanted, and that share no stated fact with those `found`.
/// Each fact that may be in one is compared with each of its rivals. `is_wanted` sees all such facts.
pub(crate) fn add_wanted_conflicts(
    context: &Context<'_>,
    engine: &Engine,
    fact_base: &FactBase,
    is_wanted: &dyn Fn(&[TripleId]) -> bool,
    found: &mut Vec<FactConflict>,
) -> Result<(), Error> {
    let (sieve, mut times) = (Sieve::new(context.store, fact_base), Times::new(engine));
    let suspects = [sieve.suspects(&mut times, Grain::Pieces)?, sieve.suspects(&mut times, Grain::Merged)?];
    if suspects.iter().all(Vec::is_empty) {
        return Ok(());
    }
    let derivations = Derivations::of(context.store, &engine.model, fact_base);
    let citer = Citer::new(context, engine, fact_base, &sieve.aliases);
    let stated = |pieces: &[Holds]| {
        derivations.grounds(pieces).origins.into_iter().map(|at| &fact_base.stated[at as usize])
    };

    let pieces = suspects.iter().flatten().flat_map(|group| &group.pieces);
    let mut parts: FxHashMap<_, _> =
        pieces.flat_map(|&piece| stated(&[piece])).map(|fact| (engine.part(fact.time), Vec::new())).collect();
    for statement in &engine.model.statements {
        if let Some(triples) = parts.get_mut(&engine.part(statement.subject)) {
            triples.extend(engine.model.triples(statement.support));
        }
    }
    parts.retain(|_, triples| is_wanted(&context.with_schema(triples.iter().copied())));
    let declared = &fact_base.declared;
    let axioms = (declared.traits.values().copied())
        .chain(declared.disjoint.iter().map(|it| it.2))
        .chain(declared.same.iter().map(|it| it.2));
    let has_wanted_axiom = is_wanted(&axioms.collect::<Vec<_>>());
    let may_be_wanted = |pieces: &[Holds]| {
        let sources = stated(pieces).flat_map(|fact| fact.source.iter().copied());
        is_wanted(&context.with_schema(sources.chain(derivations.grounds(pieces).schema)))
            || has_wanted_axiom
            || stated(pieces).any(|fact| parts.contains_key(&engine.part(fact.time)))
    };

    let mut used: FxHashSet<_> = found.iter().flat_map(|conflict| conflict.triples.iter().copied()).collect();
    let mut steps = context.budget;
    let mut spend = |count| steps.checked_sub(count).map(|rest| steps = rest).ok_or_else(undecided);
    for (grain, groups) in Grain::BOTH.into_iter().zip(&suspects) {
        for group in groups {
            let is_merged =
                |one: &Holds, other: &Holds| grain == Grain::Merged && triple_of(*one) == triple_of(*other);
            let facts: Vec<_> = group.pieces.chunk_by(is_merged).map(|it| (it, may_be_wanted(it))).collect();
            for (at, &(one, _)) in facts.iter().enumerate().filter(|(_, fact)| fact.1) {
                for (_, &(other, _)) in
                    facts.iter().enumerate().filter(|(rival, fact)| *rival >= at || !fact.1)
                {
                    spend(1)?;
                    let is_free = |piece: &Holds| {
                        !stated(&[*piece]).any(|fact| fact.source.iter().all(|id| used.contains(id)))
                    };
                    let mut pair =
                        group.with_pieces(one.iter().chain(other).copied().filter(is_free).collect());
                    pair.pieces.dedup();
                    for clash in sieve.clashes(&mut times, &mut vec![pair], grain)? {
                        spend(STEPS_TO_CITE)?;
                        let grounds = clash.runs.each_ref().map(|run| derivations.grounds(&run.pieces));
                        let citation = citer.cite(&mut times, clash, &grounds)?;
                        if is_wanted(&citation.triples) {
                            used.extend(&citation.triples);
                            found.push(dated(
                                context,
                                &mut times,
                                fact_base,
                                citation.shows,
                                citation.triples,
                            )?);
                            break;
                        }
                    }
                }
            }
        }
    }
    Ok(())
}
