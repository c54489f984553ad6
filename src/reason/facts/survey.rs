//! What learning asks of the facts: which axioms they have, and which they would break.

use super::aliases::Aliases;
use super::sweep::{Visited, touching};
use super::{Fact, FactBase, Times};
use crate::base::error::Error;
use crate::store::vocabulary::Trait;
use crate::store::{Store, TermId};

pub(crate) struct Survey<'a> {
    store: &'a Store,
    fact_base: &'a FactBase,
    aliases: Aliases,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(store: &'a Store, fact_base: &'a FactBase) -> Self {
        Self { store, fact_base, aliases: Aliases::of(store, fact_base) }
    }

    pub(crate) fn has_trait(&self, property: TermId, of: Trait) -> bool {
        self.fact_base.declared.traits.contains_key(&(property, of))
    }

    pub(crate) fn is_ordered(&self, first: TermId, second: TermId) -> bool {
        self.fact_base.declared.precedes.iter().any(|axiom| (axiom.0, axiom.1) == (first, second))
    }

    /// One term for all the names of a thing.
    pub(crate) fn thing(&self, term: TermId) -> TermId {
        self.aliases.named_by(term)
    }

    /// Whether the terms are two things. A blank node may be any.
    pub(crate) fn differ(&self, one: TermId, other: TermId) -> bool {
        self.thing(one) != self.thing(other)
            && ![one, other].iter().any(|&term| self.store.terms.parts(term).is_blank())
    }

    /// Two of the facts that differ in `value` and certainly hold at one time.
    pub(crate) fn overlap<'f>(
        &self,
        times: &mut Times<'_>,
        facts: &[&'f Fact],
        value: impl Fn(&Fact) -> TermId,
    ) -> Result<Option<[&'f Fact; 2]>, Error> {
        let (spans, mut found): (Vec<_>, _) = (facts.iter().map(|fact| &fact.span).collect(), None);
        touching(times, &spans, &mut |times, one, other| {
            if found.is_none()
                && self.differ(value(facts[one]), value(facts[other]))
                && times.share_time(spans[one], spans[other])?
            {
                found = Some([facts[one], facts[other]]);
            }
            Ok(if found.is_some() { Visited::BothDone } else { Visited::Nothing })
        })?;
        Ok(found)
    }
}
