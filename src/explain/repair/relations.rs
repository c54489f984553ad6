//! Replacements for a wrong relation or endpoint: what the rest entails and does not yet state.

use rustc_hash::FxHashSet;

use super::Change;
use super::rest::Rest;
use super::{Action, Blames, Candidate};
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::model::Says;
use crate::reason::Context;
use crate::reason::inference::{Known, Pair};
use crate::store::ids::Entity;
use crate::store::vocabulary::Word;
use crate::store::{Kind, TermId, TripleId};
use crate::time::allen::Relation;
use crate::time::allen::layout::{B1, B2, Layout};

/// How well a replacement fits the way that the input is written, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// Its converse is stated.
    FillsGap,
    RelationInUse,
    Neighbour,
    NewRelation,
    OtherPair,
    Stated,
}

type Added = FxHashSet<(TermId, Relation, TermId)>;

/// A blamed triple, with its entities as the rest has them.
struct Line {
    triple: TripleId,
    subject: Entity,
    says: Says,
    object: Entity,
}

/// The best change to `triples`, which are one statement, that the rest entails, or else allows.
pub(super) fn replacement(
    context: &Context<'_>,
    rest: &Rest,
    triples: &[TripleId],
    statements: &Blames,
    added: &mut Added,
) -> Option<Candidate> {
    let (store, model) = (context.store, &context.interpretation.model);
    let line = |&triple: &TripleId| {
        // Any other property means more than time, so no order of events says what its object is.
        let word = store.terms.word(store[triple].predicate)?;
        let (Word::Relation(_) | Word::HasBeginning | Word::HasEnd) = word else { return None };
        let statement = statements.get(&store[triple])?[0];
        let [subject, object] = [statement.subject, statement.other()?].map(|x| model.term(x));
        // A triple that is turned round, or one step of a longer way, has no such simple edit.
        if (subject, object) != (store[triple].subject, store[triple].object) {
            return None;
        }
        Some(Line {
            triple,
            subject: rest.engine.entity_of(subject)?,
            says: statement.says,
            object: rest.engine.entity_of(object)?,
        })
    };
    let lines: Vec<_> = triples.iter().map(line).collect::<Option<_>>()?;
    let search = Search { context, rest, lines: &lines, added };
    let (_, proposal, adds) = match lines[0].says {
        Says::Related(_) => {
            let entailed = search.other_relations().into_iter().chain(search.other_objects());
            entailed.min_by_key(|found| found.0).or_else(|| search.nearest_relation())?
        }
        _ => search.other_endpoint()?,
    };
    added.extend(adds);
    Some(proposal)
}

type Found = (Fit, Candidate, Vec<(TermId, Relation, TermId)>);

struct Search<'a> {
    context: &'a Context<'a>,
    rest: &'a Rest,
    lines: &'a [Line],
    added: &'a Added,
}

impl Search<'_> {
    fn entails(&self, x: Entity, relation: Relation, y: Entity) -> bool {
        let engine = &self.rest.engine;
        x != y && Pair::new(engine, &mut engine.scratch(), x, y).entails(relation).unwrap_or(false)
    }

    fn is_stated(&self, x: Entity, relation: Relation, y: Entity) -> bool {
        self.rest.states(x, Says::Related(relation), y)
            || self.added.contains(&(self.rest.term(x), relation, self.rest.term(y)))
    }

    fn fit(&self, x: Entity, relation: Relation, y: Entity, otherwise: Fit) -> Fit {
        if self.is_stated(x, relation, y) {
            Fit::Stated
        } else if relation.converse().is_some_and(|converse| self.is_stated(y, converse, x)) {
            Fit::FillsGap
        } else {
            otherwise
        }
    }

    fn other_relations(&self) -> Vec<Found> {
        let first = &self.lines[0];
        let Says::Related(old) = first.says else { return Vec::new() };
        let is_of_intervals = old.is_allen() || old == Relation::IntervalIn;
        let mut relations: Vec<_> =
            Relation::all().filter(|it| !it.is_union() || *it == Relation::IntervalIn).collect();
        relations.order_by_key(|relation| relation.is_allen() != is_of_intervals);
        relations.retain(|&relation| self.entails(first.subject, relation, first.object));
        let found = |relation: Relation| {
            // `before` says less than an `intervalBefore` that is stated.
            let is_weaker = is_of_intervals && !relation.is_allen() && !relation.is_union();
            let in_use = if self.rest.uses(relation) { Fit::RelationInUse } else { Fit::NewRelation };
            let otherwise = if is_weaker { Fit::Stated } else { in_use };
            self.with_relation(relation, self.fit(first.subject, relation, first.object, otherwise))
        };
        relations.into_iter().map(found).collect()
    }

    /// The one possible relation that differs from the stated one at a single pair of endpoints.
    fn nearest_relation(&self) -> Option<Found> {
        let (engine, first) = (&self.rest.engine, &self.lines[0]);
        let Says::Related(old) = first.says else { return None };
        if !old.is_allen() || first.subject == first.object {
            return None;
        }
        let stated = *Layout::all().iter().find(|&&layout| old.holds_in(layout))?;
        let possible =
            Pair::new(engine, &mut engine.scratch(), first.subject, first.object).layouts().ok()?;
        let near = possible.into_iter().filter(|&layout| layout.differences(stated) == 1);
        let near = near.filter_map(|layout| Relation::all().find(|it| it.is_allen() && it.holds_in(layout)));
        let [relation] = near.collect::<Vec<_>>()[..] else { return None };
        let (fit, proposal, adds) = self.with_relation(relation, Fit::NewRelation);
        Some((fit, Candidate { action: Action::Nearest(relation), is_safe: false, ..proposal }, adds))
    }

    fn with_relation(&self, relation: Relation, fit: Fit) -> Found {
        let (store, mut changes, mut adds) = (self.context.store, Vec::new(), Vec::new());
        for line in self.lines {
            let new =
                if line.subject == self.lines[0].subject { Some(relation) } else { relation.converse() };
            let add = new.map(|new| (self.rest.term(line.subject), new, self.rest.term(line.object)));
            let new = new.filter(|&new| {
                !self.is_stated(line.subject, new, line.object) && add.is_some_and(|add| !adds.contains(&add))
            });
            adds.extend(add);
            let replacement = new.map(|new| {
                let [subject, _, object] = store.terms_of(line.triple);
                let namespace = store.terms.parts(store[line.triple].predicate).stem;
                [subject, Term::iri([namespace, new.name()].concat()), object]
            });
            changes.push(Change { triple: line.triple, replacement });
        }
        let is_drop = changes.iter().all(|change| change.replacement.is_none());
        let action = if is_drop { Action::DropRedundant } else { Action::Relation(relation) };
        (fit, Candidate { changes, action, is_safe: true }, adds)
    }

    fn other_objects(&self) -> impl Iterator<Item = Found> {
        self.lines.iter().flat_map(move |line| {
            let relation = if let Says::Related(relation) = line.says { Some(relation) } else { None };
            self.named_near(line.subject, 1).filter_map(move |y| {
                let relation = relation?;
                let fit = self.fit(line.subject, relation, y, Fit::Neighbour);
                // A pair that is named twice is seldom the slip.
                let fit = if self.lines.len() > 1 { fit.max(Fit::OtherPair) } else { fit };
                let add = (self.rest.term(line.subject), relation, self.rest.term(y));
                (fit != Fit::Stated && self.entails(line.subject, relation, y))
                    .then(|| (fit, self.with_object(line, y), vec![add]))
            })
        })
    }

    fn other_endpoint(&self) -> Option<Found> {
        let (engine, line) = (&self.rest.engine, &self.lines[0]);
        let Says::Has(side) = line.says else { return None };
        let is_there = |&instant: &Entity| {
            let scratch = &mut engine.scratch();
            let (mut pair, corner) = (Pair::new(engine, scratch, line.subject, instant), B1 + side as usize);
            [(corner, B2), (B2, corner)]
                .iter()
                .all(|&(a, b)| pair.order(a, b).is_ok_and(|known| known != Known::Nothing))
        };
        let instants = self.named_near(line.subject, 3).filter(|y| engine.network.instants.contains(y.0));
        let instant = instants.into_iter().find(is_there)?;
        if self.rest.states(line.subject, line.says, instant) {
            let triples: Vec<_> = self.lines.iter().map(|line| line.triple).collect();
            return Some((
                Fit::Stated,
                Candidate::dropping(&triples, Action::DropRedundant, true),
                Vec::new(),
            ));
        }
        Some((Fit::Neighbour, self.with_object(line, instant), Vec::new()))
    }

    /// A blank node has no name to write.
    fn named_near(&self, x: Entity, hops: usize) -> impl Iterator<Item = Entity> {
        let is_named = |&y: &Entity| self.context.store.terms.parts(self.rest.term(y)).kind == Kind::Iri;
        self.rest.near(x, hops).into_iter().filter(is_named)
    }

    /// Gives one line another object, and drops its converses.
    fn with_object(&self, line: &Line, object: Entity) -> Candidate {
        let (store, object) = (self.context.store, self.rest.term(object));
        let change = |other: &Line| {
            let [subject, predicate, _] = store.terms_of(other.triple);
            let replacement =
                (other.subject == line.subject).then(|| [subject, predicate, store.term(object)]);
            Change { triple: other.triple, replacement }
        };
        Candidate {
            changes: self.lines.iter().map(change).collect(),
            action: Action::Object(object),
            is_safe: true,
        }
    }
}
