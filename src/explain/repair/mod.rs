//! Proposes changes for what is blamed, and keeps those that mend the graph when they are applied.

mod relations;
mod rest;
pub(crate) mod spelling;
mod trial;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use self::rest::Rest;
use self::trial::Trial;
use crate::base::error::Error;
use crate::base::term::Term;
use crate::explain::blame::{Blamed, Confidence, Culprits};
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
    /// Writes the relation that would fit if this one of several lines were wrong. It is named, and never made.
    Conceivable(Relation),
    Object(TermId),
    /// Drops a line whose right form is stated already.
    DropRedundant,
    Swap,
    /// Writes the value that the rest entails.
    Value(String),
    /// Writes what was probably meant.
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

/// For each disputed triple, the statements that it makes or gives the value of.
type Blames = FxHashMap<Triple, Vec<Statement>>;

/// The repair of each contradiction of `blamed`, if it has one. Those that blame the same lines get the same.
pub(crate) fn advise(context: &Context<'_>, blamed: &Blamed) -> Result<Vec<Option<Candidate>>, Error> {
    let mut proposer = Proposer::new(context, blamed)?;
    let (mut places, mut trials, mut place_of_each) = (FxHashMap::default(), Vec::new(), Vec::new());
    for (culprits, charge) in blamed.culprits.iter().zip(&blamed.charges) {
        let place = *places.entry((&culprits.statements, culprits.is_proven)).or_insert_with(|| {
            trials.push(Trial { candidates: proposer.propose(culprits), disputed: Vec::new() });
            trials.len() - 1
        });
        trials[place].disputed.extend(charge.triples.iter().chain(culprits.statements.iter().flatten()));
        place_of_each.push(place);
    }
    drop(proposer);
    let repairs = trial::first_that_mend(context, &blamed.wrong, trials)?;
    Ok(place_of_each.into_iter().map(|place| repairs[place].clone()).collect())
}

/// For each broken expectation, the repair of a date in a table that is off by a century or more. What is
/// merely unusual may well be right. `wrong` are the lines that other findings blame first.
pub(crate) fn of_breaches(
    context: &Context<'_>,
    culprits: &[Culprits],
    wrong: &FxHashSet<Triple>,
) -> Result<Vec<Option<Candidate>>, Error> {
    let trial = |culprits: &Culprits| {
        let offer =
            culprits.correction.offer.as_ref().filter(|offer| values::is_far_off_in_table(context, offer));
        let candidates = Vec::from_iter(offer.and_then(|offer| values::offered(context, offer)));
        Trial { candidates, disputed: Vec::new() }
    };
    trial::first_that_mend(context, wrong, culprits.iter().map(trial).collect())
}

struct Proposer<'a> {
    context: &'a Context<'a>,
    statements: Blames,
    wrong: &'a FxHashSet<Triple>,
    /// The graph without all that is disputed. Only what this entails is safe.
    undisputed: Option<Rest>,
    /// The graph without the likeliest mending, if that is more.
    likeliest: Option<Rest>,
    /// The relations that proposals so far add.
    added: FxHashSet<(TermId, Relation, TermId)>,
    searches: usize,
}

impl<'a> Proposer<'a> {
    fn new(context: &'a Context<'a>, blamed: &'a Blamed) -> Result<Self, Error> {
        let (store, model) = (context.store, &*context.interpretation.model);
        let statements = statements_of(context, model, &blamed.disputed);
        let first_of = |wanted: fn(&Culprits) -> bool| {
            let firsts =
                blamed.culprits.iter().filter(|it| wanted(it)).filter_map(|it| it.statements.first());
            firsts.filter_map(|triples| Some(statements.get(&store[triples[0]])?[0])).collect::<Vec<_>>()
        };
        let proven = first_of(|culprits| culprits.is_proven);
        let mut related = first_of(|culprits| culprits.confidence != Confidence::Guess);
        related.retain(|statement| statement.other().is_some());
        let undisputed = Rest::around(context, &proven, &blamed.disputed)?;
        let has_doubt = blamed.disputed.len() > blamed.wrong.len();
        let likeliest = if has_doubt { Rest::around(context, &related, &blamed.wrong)? } else { None };
        let (wrong, added) = (&blamed.wrong, FxHashSet::default());
        Ok(Self { context, statements, wrong, undisputed, likeliest, added, searches: 0 })
    }

    fn said_by(&self, triples: &[TripleId]) -> &[Statement] {
        self.statements.get(&self.context.store[triples[0]]).map_or(&[], Vec::as_slice)
    }

    /// The changes to try, the best first.
    fn propose(&mut self, culprits: &Culprits) -> Vec<Candidate> {
        let (context, store) = (self.context, self.context.store);
        let is_value = |triples: &[TripleId]| store.terms.is_literal(store[triples[0]].object);
        let certain = match (&culprits.statements[..], culprits.confidence) {
            ([only], Confidence::SingledOut) if !is_value(only) => self.other_link(only, culprits.is_proven),
            ([only], _) if culprits.is_proven && only.len() == 1 => {
                let rest = self.undisputed.as_ref();
                rest.and_then(|rest| values::entailed(context, rest, only[0], self.said_by(only)))
            }
            ([first, ..], Confidence::Tied) if !is_value(first) => self.conceivable_relation(first),
            ([one, other], Confidence::Tied) => {
                values::repeated(context, [one, other].map(|triples| (&triples[..], self.said_by(triples))))
            }
            _ => None,
        };
        let likely = culprits.correction.offer.as_ref().and_then(|offer| values::offered(context, offer));
        certain.into_iter().chain(likely).collect()
    }

    /// The rest has nothing to tell of a line that it still holds.
    fn may_search(&mut self, triples: &[TripleId]) -> bool {
        self.searches += 1;
        self.searches <= MOST_SEARCHES && self.wrong.contains(&self.context.store[triples[0]])
    }

    fn conceivable_relation(&mut self, triples: &[TripleId]) -> Option<Candidate> {
        if !self.may_search(triples) {
            return None;
        }
        let (rest, added) = (self.likeliest.as_ref()?, &mut FxHashSet::default());
        let proposal = relations::replacement(self.context, rest, triples, &self.statements, added)?;
        let (Action::Relation(relation) | Action::Nearest(relation)) = proposal.action else { return None };
        Some(Candidate { action: Action::Conceivable(relation), is_safe: false, ..proposal })
    }

    fn other_link(&mut self, triples: &[TripleId], is_proven: bool) -> Option<Candidate> {
        if !self.may_search(triples) {
            return None;
        }
        [(&self.undisputed, is_proven), (&self.likeliest, false)].into_iter().find_map(|(rest, is_safe)| {
            let proposal = relations::replacement(
                self.context,
                rest.as_ref()?,
                triples,
                &self.statements,
                &mut self.added,
            )?;
            Some(Candidate { is_safe: is_safe && proposal.is_safe, ..proposal })
        })
    }
}

fn statements_of(context: &Context<'_>, model: &Model, triples: &FxHashSet<Triple>) -> Blames {
    let mut statements = Blames::default();
    for &statement in model.statements.iter().filter(|statement| !matches!(statement.says, Says::Is(_))) {
        for triple in model.triples(statement.support).map(|id| context.store[id]) {
            if triples.contains(&triple) {
                let said = statements.entry(triple).or_default();
                // A triple that the input repeats says nothing more.
                if !said.iter().any(|it| it.says == statement.says && it.support != statement.support) {
                    said.push(statement);
                }
            }
        }
    }
    statements
}
