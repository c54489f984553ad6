//! Splits a model with a few open choices into cases that need no search.
//!
//! Each timeline lies in some case, so what holds in every case is entailed.

use std::sync::Arc;

use super::{Engine, Known};
use crate::base::error::Error;
use crate::reason::network::{Disjunction, Edge, Link, Network};
use crate::store::ids::Entity;
use crate::time::allen::clauses::{self, Atom, Comparison};

/// The most cases, and the most points that they may have in all.
const MOST_CASES: usize = 32;
const MOST_POINTS: usize = 4_000_000;
/// How many engines may be built on the way, for each case.
const TRIES_A_CASE: usize = 4;

impl Engine {
    /// The cases, if the model needs a search and they are few.
    pub(super) fn cases(&self) -> Result<Option<Vec<Self>>, Error> {
        if self.network.disjunctions.iter().all(|either| clauses::is_horn(either.clause)) {
            return Ok(None);
        }
        let most = (MOST_POINTS / self.network.points).clamp(1, MOST_CASES);
        let (mut cases, mut pending) = (Vec::new(), self.narrowed().unwrap_or_default());
        for _ in 0..TRIES_A_CASE * most {
            let Some(network) = pending.pop() else { break };
            let Some(engine) = Self::new(Arc::clone(&self.model), network, self.budget)? else { continue };
            match engine.narrowed() {
                Some(networks) => pending.extend(networks),
                None if cases.len() == most => return Ok(None),
                None => cases.push(engine),
            }
        }
        Ok((pending.is_empty() && !cases.is_empty()).then_some(cases))
    }

    /// Networks with fewer choices that have the same timelines between them, unless this has no choice.
    fn narrowed(&self) -> Option<Vec<Network>> {
        let (horn, choices): (Vec<_>, Vec<_>) =
            self.network.disjunctions.iter().partition(|either| clauses::is_horn(either.clause));
        if choices.is_empty() {
            return None;
        }
        let (mut network, mut open) = (self.network.clone(), Vec::new());
        network.disjunctions = horn;
        let (scratch, mut has_forced) = (&mut *self.scratch(), false);
        for either in choices {
            let mut truth = |&Atom(one, comparison, other): &Atom<usize>| {
                let [one, other] = [one, other].map(|corner| Self::node_of(either.corners[corner]));
                let [there, back] =
                    [(one, other), (other, one)].map(|(a, b)| self.order(scratch, Entity(0), a, b));
                match (comparison, there, back) {
                    (_, Known::Earlier, _) | (Comparison::AtMost, Known::NoLater, _) => Some(true),
                    (_, _, Known::Earlier) => Some(comparison == Comparison::Differs),
                    (Comparison::Less, _, Known::NoLater) | (_, Known::NoLater, Known::NoLater) => {
                        Some(false)
                    }
                    _ => None,
                }
            };
            let truths: Vec<_> = either.clause.iter().map(&mut truth).collect();
            match Vec::from_iter((0..truths.len()).filter(|&at| truths[at].is_none()))[..] {
                _ if truths.contains(&Some(true)) => {}
                [] => return Some(Vec::new()),
                [only] => {
                    choose(&mut network, either, only);
                    has_forced = true;
                }
                _ => open.push(either),
            }
        }
        let branch = if has_forced { None } else { open.pop() };
        network.disjunctions.extend(open);
        let Some(either) = branch else { return Some(vec![network]) };
        let with_choice = |atom| {
            let mut case = network.clone();
            choose(&mut case, either, atom);
            case
        };
        Some((0..either.clause.len()).map(with_choice).collect())
    }
}

/// Adds one atom of the clause, by its index.
fn choose(network: &mut Network, either: Disjunction, atom: usize) {
    let Atom(from, comparison, to) = either.clause[atom].map(|corner| either.corners[corner]);
    let link = match comparison {
        Comparison::Less => Link::Less,
        Comparison::AtMost => Link::AtMost,
        Comparison::Differs => {
            return network.disjunctions.push(Disjunction { clause: &either.clause[atom..=atom], ..either });
        }
    };
    network.edges.push(Edge { cause: either.cause, from, to, link });
}
