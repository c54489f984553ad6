//! Gives triples their files and lines.

use std::sync::Arc;

use super::report::Evidence;
use crate::base::sorting::Sorting;
use crate::base::threads;
use crate::store::bundled::Mapping;
use crate::store::{Names, Store, TripleId};

/// To cite a triple takes about as long as to derive this many tuples.
const WORK_OF_CITING: usize = 10;

/// Gives lists of triples their files and lines, reading each file once for all of them.
pub(crate) fn cite(
    store: &Store,
    names: &Names<'_>,
    lists: Vec<Vec<(TripleId, Option<String>)>>,
) -> Vec<Vec<Evidence>> {
    let mut ids: Vec<_> = lists.iter().flatten().map(|cited| cited.0).collect();
    ids.order();
    ids.dedup();
    let excerpts: Vec<_> = store.locate(&ids).into_iter().map(|excerpt| excerpt.map(Arc::new)).collect();
    let files: Vec<Arc<str>> = store.files.iter().map(|file| file.input.source.name().into()).collect();
    let evidence = |(id, says): (TripleId, Option<String>)| {
        let excerpt = ids.binary_search(&id).ok().and_then(|at| excerpts[at].clone());
        let in_words = excerpt.is_none().then(|| names.of_triple(store[id]));
        Evidence {
            terms: store.terms_of(id),
            file: files[store.file_of(id)].clone(),
            excerpt,
            in_words,
            says,
            vocabulary: store.files[store.file_of(id)].input.bundled().map(Mapping::name),
            is_from_table: store.is_from_table(id),
        }
    };
    let work = |count: usize| count * WORK_OF_CITING;
    let cite_list = |list: Vec<_>| {
        let size = work(list.len());
        threads::map(list, size, evidence)
    };
    threads::map(lists, work(ids.len()), cite_list)
}
