//! Blank nodes for the periods that the input gives dates and no node.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::terms::{Kind, Parts, TermId, Terms};
use crate::base::error::Error;

/// A period of `owner`: the one that the literal `key` spells out, or the one that `key` names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct PeriodOf {
    pub owner: TermId,
    pub key: TermId,
}

#[derive(Clone, Default)]
pub(crate) struct Periods {
    nodes: FxHashMap<PeriodOf, TermId>,
    origins: FxHashMap<TermId, PeriodOf>,
}

impl Periods {
    pub(crate) fn mint(terms: &mut Terms, periods: Vec<PeriodOf>) -> Result<Self, Error> {
        let mut minted = Self::default();
        for period in periods {
            // The label must not depend on the order of the input.
            let names = [period.owner, period.key].map(|term| terms.parts(term));
            let hashes = names.map(|Parts { kind, stem, text }| FxBuildHasher.hash_one((kind, stem, text)));
            let label = format!("period-{:016x}{:016x}", hashes[0], hashes[1]);
            let node = terms.intern(Parts { kind: Kind::Blank(0), stem: "", text: &label })?;
            minted.nodes.insert(period, node);
            minted.origins.insert(node, period);
        }
        terms.forget_index();
        Ok(minted)
    }

    pub(crate) fn node(&self, owner: TermId, key: TermId) -> Option<TermId> {
        self.nodes.get(&PeriodOf { owner, key }).copied()
    }

    pub(crate) fn origin(&self, node: TermId) -> Option<PeriodOf> {
        self.origins.get(&node).copied()
    }

    /// The term of the input that a node stands for.
    pub(crate) fn owner(&self, node: TermId) -> TermId {
        self.origin(node).map_or(node, |period| period.owner)
    }
}
