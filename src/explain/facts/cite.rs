//! The input triples behind a conflict of two facts.
//!
//! The derivation gives the facts' sources and the schema, and proofs give what their times rest
//! on. Then each triple is left out in turn, and goes if the rest still conflict.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::subsets::{SubsetClash, clashes_among};
use crate::base::error::Error;
use crate::datalog::fact_violations::Axiom;
use crate::explain::Prover;
use crate::model::{Model, Statement};
use crate::reason::Context;
use crate::reason::facts::aliases::Aliases;
use crate::reason::facts::derivation::Grounds;
use crate::reason::facts::sieve::Clash;
use crate::reason::facts::{FactBase, Times};
use crate::reason::inference::{Engine, Known, Pair};
use crate::store::ids::Entity;
use crate::store::vocabulary::Trait;
use crate::store::{TermId, TripleId};
use crate::time::allen::clauses::{Atom, Comparison};
use crate::time::allen::layout::{B1, B2, E1, E2};
use crate::time::value::Form;

/// Up to this many triples, evidence is irreducible.
const MOST_TO_REDUCE: usize = 64;
/// Into how many pieces at most larger evidence is cut, to try leaving each out.
const MOST_PIECES: usize = 256;
/// Up to this many times, the order of each two is proved.
const MOST_TO_PROVE: usize = 6;

pub(super) struct Citation {
    pub triples: Vec<TripleId>,
    /// The conflict that the triples have. It may be a plainer one than they were gathered for.
    pub shows: SubsetClash,
    /// The stated facts among the triples.
    pub origins: Vec<u32>,
}

pub(super) struct Citer<'a> {
    context: &'a Context<'a>,
    engine: &'a Engine,
    fact_base: &'a FactBase,
    aliases: &'a Aliases,
    prover: Prover<'a>,
    /// For each temporal entity, triples that make it one.
    mentions: OnceCell<FxHashMap<TermId, Vec<TripleId>>>,
    by_part: OnceCell<FxHashMap<u32, Vec<Statement>>>,
}

impl<'a> Citer<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        engine: &'a Engine,
        fact_base: &'a FactBase,
        aliases: &'a Aliases,
    ) -> Self {
        let (prover, mentions, by_part) = (Prover::new(engine, context), OnceCell::new(), OnceCell::new());
        Self { context, engine, fact_base, aliases, prover, mentions, by_part }
    }

    pub(super) fn cite(
        &self,
        times: &mut Times<'_>,
        clash: Clash,
        grounds: &[Grounds; 2],
    ) -> Result<Citation, Error> {
        let stated = |origin: u32| &self.fact_base.stated[origin as usize];
        let (mut triples, mut entities) = (Vec::new(), Vec::new());
        for (side, run) in grounds.iter().zip(&clash.runs) {
            triples.extend(side.origins.iter().flat_map(|&origin| &stated(origin).source));
            entities.extend(side.origins.iter().map(|&origin| stated(origin).time));
            triples.extend(&side.schema);
            if run.pieces.len() > 1 {
                triples.extend(self.fact_base.declared.traits.get(&(run.pieces[0].1, Trait::Continuous)));
            }
        }
        if let (Axiom::Precedes, &[early, late]) = (clash.axiom, &entities[..]) {
            triples.extend(self.prover.clause(early, late, &[Atom(B1, Comparison::Less, B2)])?);
        } else if entities.len() <= MOST_TO_PROVE {
            for (at, &one) in entities.iter().enumerate() {
                for &other in entities[at + 1..].iter().filter(|&&other| other != one) {
                    triples.extend(self.contact(times, one, other)?);
                }
            }
        }
        triples.push(clash.by);
        self.add_mentions(&mut triples, &entities);
        let (triples, shows) = self.enough_and_no_more(triples, &entities, &clash);

        let all = grounds.iter().flat_map(|side| side.origins.iter().copied());
        let cited: FxHashSet<_> = triples.iter().collect();
        let mut origins: Vec<_> =
            all.clone().filter(|&origin| stated(origin).source.iter().all(|id| cited.contains(id))).collect();
        if origins.is_empty() {
            origins.extend(all);
        }
        Ok(Citation {
            triples,
            shows: shows.unwrap_or_else(|| SubsetClash::new(clash, self.engine)),
            origins,
        })
    }

    /// The triples that prove as much as is certain of each time beginning before the other ends.
    fn contact(&self, times: &mut Times<'_>, one: Entity, other: Entity) -> Result<Vec<TripleId>, Error> {
        let mut triples = Vec::new();
        let mut pair = Pair::new(times.engine, &mut times.scratch, one, other);
        for (beginning, others) in [(B1, [B2, E2]), (B2, [B1, E1])] {
            let atom = match [pair.order(beginning, others[0])?, pair.order(beginning, others[1])?] {
                [_, Known::Earlier] => Atom(beginning, Comparison::Less, others[1]),
                [_, Known::Nothing] => continue,
                [Known::Nothing, _] => Atom(beginning, Comparison::AtMost, others[1]),
                _ => Atom(beginning, Comparison::AtMost, others[0]),
            };
            triples.extend(self.prover.clause(one, other, &[atom])?);
        }
        Ok(triples)
    }

    /// A node is its facts' time only if some triple makes it a temporal entity.
    fn add_mentions(&self, triples: &mut Vec<TripleId>, entities: &[Entity]) {
        let known = self.context.model(&self.context.with_schema(triples.iter().copied())).entities;
        let known: FxHashSet<_> = known.into_iter().collect();
        for term in entities.iter().map(|&entity| self.engine.model.term(entity)) {
            if !known.contains(&term) {
                triples.extend(
                    self.mentions.get_or_init(|| self.find_mentions()).get(&term).into_iter().flatten(),
                );
            }
        }
    }

    /// The engine's statements come first, as it lacks those that contradict each other.
    fn find_mentions(&self) -> FxHashMap<TermId, Vec<TripleId>> {
        let mut mentions = FxHashMap::default();
        for model in [&self.engine.model, &self.context.interpretation.model] {
            for statement in &model.statements {
                for entity in statement.entities() {
                    let triples = || model.triples(statement.support).collect();
                    mentions.entry(model.term(entity)).or_insert_with(triples);
                }
            }
        }
        mentions
    }

    /// The triples of the parts of the network that the entities are in.
    fn around(&self, entities: &[Entity]) -> Vec<TripleId> {
        let model = &self.engine.model;
        let by_part = self.by_part.get_or_init(|| {
            let mut by_part = FxHashMap::<_, Vec<_>>::default();
            for &statement in &model.statements {
                by_part.entry(self.engine.part(statement.subject)).or_default().push(statement);
            }
            by_part
        });
        let mut seen = FxHashSet::default();
        let parts = entities.iter().map(|&entity| self.engine.part(entity)).filter(|&part| seen.insert(part));
        let statements = parts.filter_map(|part| by_part.get(&part)).flatten();
        statements.flat_map(|statement| model.triples(statement.support)).collect()
    }

    /// The triples of the whole timeline, and the whole schema.
    fn everything(&self) -> Vec<TripleId> {
        let model = &self.engine.model;
        let timeline = model.statements.iter().flat_map(|statement| model.triples(statement.support));
        timeline.chain(self.context.interpretation.schema.links().iter().map(|link| link.0)).collect()
    }

    /// Widens the triples until they conflict by themselves, and reduces them.
    fn enough_and_no_more(
        &self,
        core: Vec<TripleId>,
        entities: &[Entity],
        clash: &Clash,
    ) -> (Vec<TripleId>, Option<SubsetClash>) {
        let widenings: [&dyn Fn() -> Vec<TripleId>; 3] =
            [&Vec::new, &|| self.around(entities), &|| self.everything()];
        for widening in widenings {
            let mut triples = self.context.with_schema(core.iter().copied().chain(widening()));
            let as_written = self.context.model(&triples);
            if let Some(mut shows) = self.conflict_in(&triples, &as_written, clash) {
                reduce(&mut triples, |rest| {
                    self.conflict_in(rest, &as_written, clash).map(|found| shows = found).is_some()
                });
                return (triples, Some(shows));
            }
        }
        (self.context.with_schema(core.into_iter()), None)
    }

    /// A conflict of these triples alone that the whole graph has too; `wanted`, if that is one.
    fn conflict_in(&self, triples: &[TripleId], as_written: &Model, wanted: &Clash) -> Option<SubsetClash> {
        let model = self.context.model(triples);
        // A description that loses a field may name another interval or duration.
        let mut turns = model.values.iter().filter(|value| matches!(value.form, Form::Turn(_)));
        if !turns.all(|turn| as_written.values.contains(turn))
            || !model.durations.iter().all(|duration| as_written.durations.contains(duration))
        {
            return None;
        }
        // A search that runs out of budget shows nothing, so the triple in question stays.
        let found = clashes_among(self.context, triples, model).ok()?.into_iter();
        found.filter(|found| self.is_real(&found.clash, wanted)).min_by_key(
            |SubsetClash { clash, .. }| {
                let is_wanted = |triple| wanted.triples().contains(triple);
                (!clash.triples().iter().all(is_wanted), clash.axiom != wanted.axiom)
            },
        )
    }

    /// Without an `owl:sameAs` one thing may look like two, and without its type an event a value.
    /// Without the fact that it carries on, a fact may seem to begin anew.
    fn is_real(&self, clash: &Clash, wanted: &Clash) -> bool {
        let [one, other] = clash.triples();
        let differ = |one, other| self.aliases.named_by(one) != self.aliases.named_by(other);
        [one, other].iter().all(|&triple| !self.fact_base.facts_of(triple).is_empty())
            && match clash.axiom {
                Axiom::Functional => differ(one.object, other.object),
                Axiom::InverseFunctional => differ(one.subject, other.subject),
                Axiom::DisjointProperties => true,
                Axiom::Precedes => {
                    let late = wanted.triples()[1];
                    let is_wanted = wanted.axiom == Axiom::Precedes
                        && late.predicate == other.predicate
                        && !differ(late.subject, other.subject)
                        && !differ(late.object, other.object);
                    let merged = self.fact_base.facts_of(other).iter().filter(|fact| !fact.is_merged_away);
                    is_wanted || merged.count() == self.fact_base.pieces_of(other).len()
                }
            }
    }
}

/// Leaves out ever smaller pieces, the last first, for as long as the rest is enough.
fn reduce(triples: &mut Vec<TripleId>, mut is_enough: impl FnMut(&[TripleId]) -> bool) {
    let mut piece = triples.len() / 2;
    loop {
        if triples.len() <= MOST_TO_REDUCE {
            piece = 1;
        } else if piece == 0 || triples.len() / piece > MOST_PIECES {
            return;
        }
        let before = triples.len();
        for start in (0..before).step_by(piece).rev() {
            let rest = [&triples[..start], &triples[before.min(start + piece).min(triples.len())..]].concat();
            if is_enough(&rest) {
                *triples = rest;
            }
        }
        if piece == 1 && triples.len() == before {
            return;
        }
        piece /= 2;
    }
}
