//! Clears the facts that cannot conflict, and puts the rest to `datalog/fact_violations.rs`.

use rustc_hash::FxHashMap;

use super::aliases::{Aliases, name_order};
use super::entail::triple_of;
use super::merge::Run;
use super::sweep::{Visited, touching};
use super::{FactBase, Times};
use crate::base::code::Code;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::datalog::entailment::Holds;
use crate::datalog::fact_violations::{self as rules, Axiom, FactId, Violation};
use crate::store::vocabulary::Trait;
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::value::Clock;

/// Facts that one axiom bears on together, such as the values of one property on one subject.
#[derive(Clone)]
pub(crate) struct Group {
    axiom: Axiom,
    /// What the facts have in common.
    key: [TermId; 4],
    pub pieces: Vec<Holds>,
}

impl Group {
    pub(crate) fn with_pieces(&self, pieces: Vec<Holds>) -> Self {
        Self { pieces, ..*self }
    }

    /// The term in which the group's facts vary.
    fn varying(&self, Holds(subject, property, object, _): Holds) -> TermId {
        match self.axiom {
            Axiom::Functional => object,
            Axiom::InverseFunctional => subject,
            Axiom::DisjointProperties | Axiom::Precedes => property,
        }
    }

    /// Whether the group is of a property that is disjoint with itself, so one fact is too many.
    fn allows_none(&self) -> bool {
        self.axiom == Axiom::DisjointProperties && self.key[2] == self.key[3]
    }
}

/// Whether facts are compared as the rules give them, or merged. Some times are certain to meet a
/// merged fact, though no one piece of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grain {
    Pieces,
    Merged,
}

impl Grain {
    pub(crate) const BOTH: [Self; 2] = [Self::Pieces, Self::Merged];
}

/// A violation, with the facts that it names.
pub(crate) struct Clash {
    pub code: Code,
    pub focus: TermId,
    pub axiom: Axiom,
    /// The triple that states the axiom.
    pub by: TripleId,
    pub runs: [Run; 2],
}

impl Clash {
    pub(crate) fn triples(&self) -> [Triple; 2] {
        self.runs.each_ref().map(|run| triple_of(run.pieces[0]))
    }
}

pub(crate) struct Sieve<'a> {
    store: &'a Store,
    fact_base: &'a FactBase,
    pub aliases: Aliases,
}

impl<'a> Sieve<'a> {
    pub(crate) fn new(store: &'a Store, fact_base: &'a FactBase) -> Self {
        Self { store, fact_base, aliases: Aliases::of(store, fact_base) }
    }

    /// The groups in which some facts share time, or are out of order. Where several pairs could be reported, the first
    /// is, so the order is by names and dates and not that of the input.
    pub(crate) fn suspects(&self, times: &mut Times<'_>, grain: Grain) -> Result<Vec<Group>, Error> {
        let mut groups = Vec::new();
        for group in self.groups_at(grain) {
            if !self.pairs(times, &group, grain)?.is_empty() {
                groups.push(group);
            }
        }
        let name = |term| name_order(self.store, term);
        for group in &mut groups {
            group.pieces.order_by_cached_key(|&piece| {
                let span = self.fact_base.span(piece);
                let dates = [&span.beginning, &span.end].map(|moment| times.range(moment, Clock::Utc));
                let endpoints = [span.beginning.endpoints(), span.end.endpoints()].concat();
                let time: Vec<_> =
                    endpoints.iter().map(|at| name(times.engine.model.term(at.entity()))).collect();
                (
                    [piece.0, piece.1, piece.2].map(name),
                    dates.map(|range| (range.earliest, range.latest)),
                    time,
                )
            });
        }
        groups.order_by_cached_key(|group| (group.axiom, group.key.map(name)));
        Ok(groups)
    }

    /// The groups that this grain has something new to say of.
    pub(crate) fn groups_at(&self, grain: Grain) -> impl Iterator<Item = Group> {
        self.groups().into_iter().filter(move |group| {
            let has_merges = group.pieces.windows(2).any(|pair| triple_of(pair[0]) == triple_of(pair[1]));
            grain == Grain::Pieces || (has_merges && group.axiom != Axiom::Precedes)
        })
    }

    /// Entailment has copied each fact to all the names of a thing, so a group needs only one.
    fn groups(&self) -> Vec<Group> {
        let declared = &self.fact_base.declared;
        let [disjoint, ordered] = [&declared.disjoint, &declared.precedes].map(|axioms| {
            let mut by_property = FxHashMap::<_, Vec<_>>::default();
            for &(one, other, _) in axioms {
                for property in [one, other] {
                    by_property.entry(property).or_default().push([one, other]);
                }
            }
            by_property
        });
        let mut keyed = Vec::new();
        for &piece @ Holds(subject, property, object, _) in &self.fact_base.pieces {
            let object = self.aliases.spelling(object);
            for (of, axiom, holder) in [
                (Trait::Functional, Axiom::Functional, subject),
                (Trait::InverseFunctional, Axiom::InverseFunctional, object),
            ] {
                if declared.traits.contains_key(&(property, of)) {
                    keyed.push((axiom, [holder, holder, property, property], piece));
                }
            }
            for &[one, other] in disjoint.get(&property).into_iter().flatten() {
                keyed.push((Axiom::DisjointProperties, [subject, object, one, other], piece));
            }
            for &[first, second] in ordered.get(&property).into_iter().flatten() {
                keyed.push((Axiom::Precedes, [subject, subject, first, second], piece));
            }
        }
        keyed.order();
        keyed.dedup();
        let groups = keyed.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)).map(|members| Group {
            axiom: members[0].0,
            key: members[0].1,
            pieces: members.iter().map(|member| member.2).collect(),
        });
        groups.filter(|group| group.pieces.len() > 1 || group.allows_none()).collect()
    }

    /// The pairs of the group's facts that the rules have to judge.
    fn pairs(&self, times: &mut Times<'_>, group: &Group, grain: Grain) -> Result<Vec<[Run; 2]>, Error> {
        match group.axiom {
            Axiom::Precedes => {
                self.fact_base.out_of_order(times, &group.pieces, [group.key[2], group.key[3]])
            }
            _ => self.sharing(times, group, grain),
        }
    }

    /// Pairs of the group's facts that certainly share time. To keep them few, a fact is paired no
    /// further once it has met one with another value; a later round takes up what is left.
    fn sharing(&self, times: &mut Times<'_>, group: &Group, grain: Grain) -> Result<Vec<[Run; 2]>, Error> {
        let mut runs = Vec::new();
        for pieces in group.pieces.chunk_by(|&one, &other| triple_of(one) == triple_of(other)) {
            match grain {
                Grain::Pieces => runs.extend(pieces.iter().map(|&piece| self.fact_base.run_of_one(piece))),
                Grain::Merged => runs.extend(self.fact_base.merge(times, pieces)?),
            }
        }
        if group.allows_none() {
            return Ok(runs.into_iter().map(|run| [run.clone(), run]).collect());
        }
        let spans: Vec<_> = runs.iter().map(|run| &run.span).collect();
        let value = |at: usize| group.varying(runs[at].pieces[0]);
        let is_of_things = group.axiom != Axiom::DisjointProperties;
        let mut pairs = Vec::new();
        touching(times, &spans, &mut |times, one, other| {
            if value(one) == value(other) {
                return Ok(if times.touch(spans[one], spans[other])? {
                    Visited::Alike
                } else {
                    Visited::Nothing
                });
            }
            let is_one_thing =
                is_of_things && self.aliases.named_by(value(one)) == self.aliases.named_by(value(other));
            if is_one_thing || !times.share_time(spans[one], spans[other])? {
                return Ok(Visited::Nothing);
            }
            pairs.push([one, other].map(|at| runs[at].clone()));
            let blank = [one, other].into_iter().find(|&at| is_of_things && self.is_blank(value(at)));
            Ok(blank.map_or(Visited::BothDone, Visited::Done))
        })?;
        Ok(pairs)
    }

    fn is_blank(&self, term: TermId) -> bool {
        self.store.terms.parts(term).is_blank()
    }

    /// One round: what the rules make of the groups. Those that are cleared are dropped.
    pub(crate) fn clashes(
        &self,
        times: &mut Times<'_>,
        groups: &mut Vec<Group>,
        grain: Grain,
    ) -> Result<Vec<Clash>, Error> {
        let (mut runs, mut program) = (Vec::new(), rules::Program::new());
        for group in std::mem::take(groups) {
            let pairs = self.pairs(times, &group, grain)?;
            if pairs.is_empty() {
                continue;
            }
            for pair in pairs {
                let [one, other] = [0, 1].map(|side| FactId(runs.len() as u32 + side));
                match group.axiom {
                    Axiom::Precedes => program.extend([rules::BeginsBefore(one, other)]),
                    _ => program.extend([rules::ShareTime(one, other)]),
                }
                runs.extend(pair);
            }
            groups.push(group);
        }
        if runs.is_empty() {
            return Ok(Vec::new());
        }
        self.describe(&runs, &mut program);
        let mut violations = rules::evaluate(program);
        violations.order_by_key(|&Violation(_, _, one, _, axiom, by)| (one, axiom, by));
        let clash = |Violation(code, focus, one, other, axiom, by)| Clash {
            code,
            focus,
            axiom,
            by,
            runs: [one, other].map(|id| runs[id.0 as usize].clone()),
        };
        Ok(violations.into_iter().map(clash).collect())
    }

    /// Gives the rules the facts and the axioms.
    fn describe(&self, runs: &[Run], program: &mut rules::Program) {
        let declared = &self.fact_base.declared;
        for (run, id) in runs.iter().zip(0..) {
            let Holds(subject, property, object, _) = run.pieces[0];
            program.extend([rules::Holds(FactId(id), subject, property, object)]);
            program.extend([subject, object].map(|term| rules::Names(term, self.aliases.named_by(term))));
            program
                .extend([subject, object].into_iter().filter(|&term| self.is_blank(term)).map(rules::Blank));
        }
        for (&(property, of), &by) in &declared.traits {
            match of {
                Trait::Functional => program.extend([rules::Functional(property, by)]),
                Trait::InverseFunctional => program.extend([rules::InverseFunctional(property, by)]),
                _ => {}
            }
        }
        program.extend(
            declared.disjoint.iter().map(|&(one, other, by)| rules::DisjointProperties(one, other, by)),
        );
        program
            .extend(declared.precedes.iter().map(|&(first, second, by)| rules::Precedes(first, second, by)));
    }
}
