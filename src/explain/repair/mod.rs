//! Proposes changes for what is blamed, and keeps those that mend the graph when they are applied.

mod relations;
mod rest;
pub(crate) mod spelling;
mod trial;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use self::rest::Rest;
use crate::base::error::Error;
use crate::base::term::Term;
use crate::explain::blame::Confidence;
use crate::explain::blame::{Blamed, Culprits};
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::store::{TermId, Triple, TripleId};
use crate::time::allen::Relation;

/// Asking what holds between two entities takes a search each, so it is done for this many statements.
const MOST_SEARCHES: usize = 5000;

/// What becomes of one triple of the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Change {
    pub triple: TripleId,
    /// It keeps its blank nodes. Without a replacement the triple is dropped.
    pub replacement: Option<[Term; 3]>,
}

/// What a proposal does, for the help to be worded from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Relation(Relation),
    /// Writes the relation that fits and is most like the stated one.
    Nearest(Relation),
    Object(TermId),
    /// Drops a line whose right form is stated already.
    DropRedundant,
    Drop,
    Swap,
    /// Writes the value that the rest entails.
    Value(String),
    /// Writes the one value that fits and is a typing slip away.
    Guess(String),
    Spelling,
    Namespace,
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub changes: Vec<Change>,
    pub action: Action,
    pub is_safe: bool,
}

impl Candidate {
    fn dropping(triples: &[TripleId], action: Action, is_safe: bool) -> Self {
        Self {
            changes: triples.iter().map(|&triple| Change { triple, replacement: None }).collect(),
            action,
            is_safe,
        }
    }
}

/// How to mend one contradiction.
#[derive(Clone, Default)]
pub(crate) struct Advice {
    /// A change that was tried.
    pub repair: Option<Candidate>,
    /// For a wrong value: the earliest and the latest that the rest allows.
    pub window: [Option<String>; 2],
}

/// A blamed triple, and the statement that it makes or gives the value of.
type Blames = FxHashMap<Triple, Statement>;

/// The advice for each contradiction of `blamed`. Those that blame the same lines get the same.
pub(crate) fn advise(context: &Context<'_>, blamed: &Blamed) -> Result<Vec<Advice>, Error> {
    let mut proposer = Proposer::new(context, blamed)?;
    let (mut places, mut proposals, mut advice) = (FxHashMap::default(), Vec::new(), Vec::new());
    let mut place_of_each = Vec::new();
    for culprits in &blamed.culprits {
        let key = (culprits.statements.first(), culprits.confidence == Confidence::SingledOut);
        place_of_each.push(*places.entry(key).or_insert_with(|| {
            let (options, window) = proposer.propose(culprits);
            proposals.push(options);
            advice.push(Advice { repair: None, window });
            advice.len() - 1
        }));
    }
    drop(proposer);
    for (advice, repair) in advice.iter_mut().zip(trial::first_that_mend(context, &blamed.wrong, proposals)?)
    {
        advice.repair = repair;
    }
    Ok(place_of_each.into_iter().map(|place| advice[place].clone()).collect())
}

struct Proposer<'a> {
    context: &'a Context<'a>,
    statements: Blames,
    /// The graph without all that is disputed. Only what this entails is safe.
    undisputed: Option<Rest>,
    /// The graph without the likeliest mending, if that is more.
    likeliest: Option<Rest>,
    /// The relations that proposals so far add.
    added: FxHashSet<(TermId, Relation, TermId)>,
    searches: usize,
}

impl<'a> Proposer<'a> {
    fn new(context: &'a Context<'a>, blamed: &Blamed) -> Result<Self, Error> {
        let (store, model) = (context.store, &*context.interpretation.model);
        let statements = statements_of(context, model, &blamed.disputed);
        let first_of = |wanted: fn(&Culprits) -> bool| {
            let firsts =
                blamed.culprits.iter().filter(|it| wanted(it)).filter_map(|it| it.statements.first());
            firsts.filter_map(|triples| statements.get(&store[triples[0]]).copied()).collect::<Vec<_>>()
        };
        let singled_out = first_of(|culprits| culprits.confidence == Confidence::SingledOut);
        let mut related = first_of(|culprits| culprits.confidence != Confidence::Guess);
        related.retain(|statement| statement.other().is_some());
        let undisputed = Rest::around(context, &singled_out, &blamed.disputed)?;
        let has_ties = blamed.disputed.len() > blamed.wrong.len();
        let likeliest = if has_ties { Rest::around(context, &related, &blamed.wrong)? } else { None };
        Ok(Self { context, statements, undisputed, likeliest, added: FxHashSet::default(), searches: 0 })
    }

    /// The changes to try, the best first, and the window of a wrong value.
    fn propose(&mut self, culprits: &Culprits) -> (Vec<Candidate>, [Option<String>; 2]) {
        let (store, mut proposals, mut window) = (self.context.store, Vec::new(), [None, None]);
        let ([first, ..], Confidence::SingledOut | Confidence::Tied) =
            (&culprits.statements[..], culprits.confidence)
        else {
            return (proposals, window);
        };
        let is_singled_out = culprits.confidence == Confidence::SingledOut;
        let statement = self.statements.get(&store[first[0]]).copied();
        let is_value = store.terms.is_literal(store[first[0]].object);
        if is_value && !is_singled_out {
            return (values::for_tie(self.context, &self.statements, &culprits.statements), window);
        }
        match (statement, &self.undisputed) {
            (Some(statement), Some(rest)) if is_value => {
                (proposals, window) = values::for_wrong(self.context, rest, first, statement);
            }
            (Some(Statement { says: Says::Related(_) | Says::Has(_), .. }), _)
                if self.searches < MOST_SEARCHES =>
            {
                self.searches += 1;
                let rests = [(&self.undisputed, is_singled_out), (&self.likeliest, false)];
                let replacement = rests.into_iter().find_map(|(rest, is_safe)| {
                    let proposal = relations::replacement(
                        self.context,
                        rest.as_ref()?,
                        first,
                        &self.statements,
                        &mut self.added,
                    )?;
                    Some(Candidate { is_safe: is_safe && proposal.is_safe, ..proposal })
                });
                proposals.extend(replacement);
            }
            _ => {}
        }
        if is_singled_out {
            proposals.push(Candidate::dropping(first, Action::Drop, false));
        }
        (proposals, window)
    }
}

/// For each of the triples, the statement that says most.
fn statements_of(context: &Context<'_>, model: &Model, triples: &FxHashSet<Triple>) -> Blames {
    let mut statements = Blames::default();
    for &statement in model.statements.iter().filter(|statement| !matches!(statement.says, Says::Is(_))) {
        for triple in model.triples(statement.support).map(|id| context.store[id]) {
            if triples.contains(&triple) {
                statements.entry(triple).or_insert(statement);
            }
        }
    }
    statements
}
