//! Finds the time that a user means by a name in a table.

use rustc_hash::FxHashSet;

use crate::base::code::nearest;
use crate::base::error::{Error, ErrorKind};
use crate::base::term::cell_name;
use crate::store::vocabulary::Word;
use crate::store::{Store, TermId, TripleId};

/// The most rows that a message offers.
const MOST_OFFERED: usize = 6;

/// A name that stands for a time: that of an interval, or the subject or object of a row.
struct Naming {
    name: String,
    entity: TermId,
    /// In a row, the other of the two, and the triple that gives the name.
    beside: Option<(String, TripleId)>,
    is_object: bool,
}

fn namings(store: &Store, entities: &[TermId]) -> Vec<Naming> {
    let text = |term| cell_name(&store.terms.parts(term).lexical());
    let own = |&entity: &TermId| Some(Naming { name: text(entity)?, entity, beside: None, is_object: false });
    let mut namings: Vec<_> = entities.iter().filter_map(own).collect();
    let (dated, mut subject): (FxHashSet<_>, _) = (entities.iter().collect(), None);
    for id in store.ids().filter(|&id| store.is_from_table(id) && dated.contains(&store[id].subject)) {
        match (store.terms.word(store[id].predicate), subject) {
            (Some(Word::Subject), _) => subject = Some(id),
            (Some(Word::Object), Some(first)) if store[first].subject == store[id].subject => {
                for (own, other, is_object) in [(first, id, false), (id, first, true)] {
                    let beside = Some((text(store[other].object).unwrap_or_default(), own));
                    let entity = store[id].subject;
                    namings.extend(text(store[own].object).map(|name| Naming {
                        name,
                        entity,
                        beside,
                        is_object,
                    }));
                }
            }
            _ => {}
        }
    }
    namings
}

/// The one time that has the name. Of several rows, `Name (Other cell)` or `Name (line 4)` picks one.
/// There is no answer if no table has names.
pub(super) fn resolve(store: &Store, entities: &[TermId], name: &str) -> Option<Result<TermId, Error>> {
    let (all, name) = (namings(store, entities), name.trim());
    let called = |name: &str| {
        let mut found: Vec<_> = all.iter().filter(|it| it.name == name).collect();
        if found.iter().any(|it| !it.is_object) {
            found.retain(|it| !it.is_object);
        }
        found
    };
    let mut offers = match called(name)[..] {
        [only] => return Some(Ok(only.entity)),
        ref several => told_apart(store, several),
    };
    if offers.is_empty() {
        for (at, _) in name.match_indices(" (") {
            let mut rows = told_apart(store, &called(&name[..at])).into_iter();
            if let Some((_, entity)) = rows.find(|(names, _)| names.iter().any(|it| it == name)) {
                return Some(Ok(entity));
            }
        }
        // The intervals that share a name were told apart as they were read.
        let start = format!("{name} (");
        let longer = all.iter().filter(|it| it.beside.is_none() && it.name.starts_with(&start));
        offers = longer.map(|it| (vec![it.name.clone()], it.entity)).collect();
    }
    let cause = match &offers[..] {
        [] if all.is_empty() => return None,
        [] => {
            let nearest = nearest(
                name,
                all.iter().map(|it| it.name.as_str()).collect::<std::collections::BTreeSet<_>>().into_iter(),
            );
            format!("`{name}` is no temporal entity of the input; the nearest is `{nearest}`")
        }
        [(_, only)] => return Some(Ok(*only)),
        _ => {
            let listed: Vec<_> =
                offers.iter().take(MOST_OFFERED).map(|it| format!("`{}`", it.0[0])).collect();
            let more = if offers.len() > MOST_OFFERED { " and so on" } else { "" };
            format!("`{name}` has {} periods; choose one of {}{more}", offers.len(), listed.join(", "))
        }
    };
    Some(Err(Error::new(ErrorKind::Usage, cause)))
}

/// For each of the rows that share a name, the longer names that it alone has, the plainest first.
fn told_apart(store: &Store, rows: &[&Naming]) -> Vec<(Vec<String>, TermId)> {
    let triples: Vec<_> = rows.iter().filter_map(|row| Some(row.beside.as_ref()?.1)).collect();
    let mut places = triples.iter().zip(store.locate(&triples));
    let details = |row: &&Naming| {
        let Some(((other, _), (&id, Some(excerpt)))) =
            row.beside.as_ref().and_then(|it| Some((it, places.next()?)))
        else {
            return Vec::new();
        };
        let (file, line) = (store.files[store.file_of(id)].input.source.name(), excerpt.line);
        let word = if excerpt.cell.is_some() { "row" } else { "line" };
        vec![other.clone(), format!("{word} {line}"), format!("{file}:{line}")]
    };
    let details: Vec<_> = rows.iter().map(details).collect();
    let mut seen = FxHashSet::default();
    let shared: FxHashSet<_> = details.iter().flatten().filter(|&detail| !seen.insert(detail)).collect();
    let names = rows.iter().zip(&details).map(|(row, details)| {
        let own = details.iter().filter(|&detail| !detail.is_empty() && !shared.contains(detail));
        (own.map(|detail| format!("{} ({detail})", row.name)).collect::<Vec<_>>(), row.entity)
    });
    names.filter(|it| !it.0.is_empty()).collect()
}
