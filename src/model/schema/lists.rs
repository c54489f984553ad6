//! The RDF lists of unions and chains.

use rustc_hash::FxHashMap;

use crate::store::vocabulary::{Namespace, Word};
use crate::store::{Store, TermId, TripleId};
use crate::time::allen::{AllenSet, Relation};

/// The list that is the object of a triple.
pub(super) struct List {
    /// Each cell, with its member.
    pub members: Vec<(TermId, TermId)>,
    /// That triple, then those of the list.
    pub triples: Vec<TripleId>,
}

pub(super) fn read_list(
    store: &Store,
    link: TripleId,
    cells: &FxHashMap<(TermId, Word), TripleId>,
) -> Option<List> {
    let (mut list, mut cell) = (List { members: Vec::new(), triples: vec![link] }, store[link].object);
    while store.terms.namespace(cell) != Some(Namespace::Rdf) {
        let (first, rest) = (*cells.get(&(cell, Word::First))?, *cells.get(&(cell, Word::Rest))?);
        if list.triples.len() > cells.len() {
            return None;
        }
        list.members.push((cell, store[first].object));
        list.triples.extend([first, rest]);
        cell = store[rest].object;
    }
    Some(list)
}

/// The relations that an `owt:anyOf` lists, and the triples of the list.
pub(super) fn read_union(
    store: &Store,
    any_of: TripleId,
    cells: &FxHashMap<(TermId, Word), TripleId>,
) -> Option<(AllenSet, Vec<TripleId>)> {
    let (List { members, triples }, mut set) = (read_list(store, any_of, cells)?, AllenSet::EMPTY);
    for (_, member) in members {
        let Word::Relation(relation) = store.terms.word(member)? else { return None };
        if !(relation.is_allen() || matches!(relation, Relation::IntervalIn | Relation::IntervalDisjoint)) {
            return None;
        }
        set = set.union(relation.into());
    }
    (!set.is_empty()).then_some((set, triples))
}
