//! Finds the class, property or temporal entity that a name in a TOQL query means.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use oxrdf::NamedNode;
use rustc_hash::FxHashSet;

use super::lexer::Token;
use crate::base::sorting::Sorting;
use crate::base::term::{OWL, RDF, RDFS, Term};
use crate::query::dataset::Dataset;
use crate::query::fault::hint;
use crate::query::values::plain_text;
use crate::query::{Knowledge, QueryFault};
use crate::store::vocabulary::SchemaWord;
use crate::store::{Prefixes, TermId};

/// How many names the nearest is sought among.
const MOST_HINTS: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Class,
    Property,
    Entity,
}

pub(super) struct ToqlNames<'a> {
    knowledge: &'a dyn Knowledge,
    dataset: &'a Dataset<'a>,
    /// For each role, the IRIs by local name, the user's own before the built-in ones.
    by_role: [OnceCell<BTreeMap<String, Vec<Candidate>>>; 3],
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    is_built_in: bool,
    iri: String,
}

impl<'a> ToqlNames<'a> {
    pub(super) fn new(knowledge: &'a dyn Knowledge, dataset: &'a Dataset<'a>) -> Self {
        Self { knowledge, dataset, by_role: Default::default() }
    }

    pub(super) fn resolve(&self, name: &Token, role: Role) -> Result<NamedNode, QueryFault> {
        let (store, text) = (self.knowledge.store(), &name.text);
        let known = self.by_role[role as usize].get_or_init(|| self.by_local_name(role));
        let what = ["class", "property", "temporal entity"][role as usize];
        let in_full = |iri: &String| {
            known.get(&plain_text(&Term::iri(iri)))?.iter().find(|candidate| candidate.iri == *iri)
        };
        let message = match known.get(text).map(Vec::as_slice) {
            Some([one, other, ..]) if one.is_built_in == other.is_built_in => {
                let prefixes = Prefixes::of(store);
                let [one, other] = [one, other].map(|candidate| prefixes.shorten(&candidate.iri));
                format!(
                    "`{text}` is the name of more than one {what}; write `{one}` or `{other}`, with the backticks"
                )
            }
            Some([first, ..]) => return Ok(NamedNode::new_unchecked(&first.iri)),
            _ => match Prefixes::expand(store, text).iter().find_map(in_full) {
                Some(candidate) => return Ok(NamedNode::new_unchecked(&candidate.iri)),
                None if known.is_empty() => format!("`{text}` is no {what} of the input, which has none"),
                None => {
                    let hint = hint(text, known.keys().take(MOST_HINTS).map(String::as_str));
                    format!("`{text}` is no {what} of the input{hint}")
                }
            },
        };
        Err(QueryFault::usage(message).at(name.place.clone()))
    }

    fn by_local_name(&self, role: Role) -> BTreeMap<String, Vec<Candidate>> {
        let terms = &self.knowledge.store().terms;
        let mut known = BTreeMap::<_, Vec<_>>::new();
        for id in self.terms(role) {
            let term = self.dataset.term(id);
            let local = plain_text(&term);
            if let Term::Iri(iri) = term {
                let is_built_in = id == self.dataset.is_a || terms.namespace(id).is_some();
                known.entry(local).or_default().push(Candidate { is_built_in, iri });
            }
        }
        known.values_mut().for_each(|candidates| candidates.order());
        known
    }

    /// The terms that are used in the role, or declared to have it.
    fn terms(&self, role: Role) -> FxHashSet<TermId> {
        let (store, is_a) = (self.knowledge.store(), self.dataset.is_a.0);
        let column = |pattern, at: usize| {
            self.dataset.timeless.matching(pattern).iter().map(move |quad| TermId(quad[at]))
        };
        let (mut terms, declarations): (FxHashSet<_>, &[_]) = match role {
            Role::Entity => return self.knowledge.engine().model.entities.iter().copied().collect(),
            Role::Class => {
                (column([None, Some(is_a), None, None], 2).collect(), &[[OWL, "Class"], [RDFS, "Class"]])
            }
            Role::Property => (
                column([None; 4], 1).collect(),
                &[[OWL, "ObjectProperty"], [OWL, "DatatypeProperty"], [RDF, "Property"]],
            ),
        };
        for class in declarations.iter().filter_map(|class| store.terms.find_iri(&class.concat())) {
            terms.extend(column([None, Some(is_a), Some(class.0), None], 0));
        }
        for &(id, link) in self.knowledge.interpretation().schema.links() {
            let roles = match link {
                SchemaWord::SubClassOf | SchemaWord::EquivalentClass => [Role::Class; 2],
                SchemaWord::Domain | SchemaWord::Range => [Role::Property, Role::Class],
                _ => [Role::Property; 2],
            };
            let ends = [store[id].subject, store[id].object].into_iter().zip(roles);
            terms.extend(ends.filter(|end| end.1 == role).map(|end| end.0));
        }
        terms
    }
}
