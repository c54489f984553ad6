//! Help, worded from the repair that was tried, or from what was probably meant.

use super::years::Years;
use crate::base::error::printable;
use crate::explain::blame::{Confidence, Culprits};
use crate::explain::likelihood::Correction;
use crate::explain::repair::{Action, Candidate};
use crate::store::{Names, Store, TripleId};

/// The one triple that the help speaks of.
pub(crate) fn subject(repair: Option<&Candidate>, culprits: &Culprits) -> Option<TripleId> {
    let Correction { window, candidates, .. } = &culprits.correction;
    match repair {
        Some(repair) if repair.action == Action::Swap => None,
        Some(repair) => repair.changes.first().map(|change| change.triple),
        None if *window == [None, None] && candidates.is_empty() => None,
        None => culprits.statements.first()?.first().copied(),
    }
}

/// `hint` is what can be said without a repair.
pub(crate) fn word(
    store: &Store,
    names: &Names<'_>,
    repair: Option<&Candidate>,
    culprits: &Culprits,
    hint: Option<String>,
) -> Option<String> {
    let mend = match repair.map(|repair| (&repair.action, &repair.changes[0])) {
        None | Some((Action::Namespace, _)) => unmended(store, culprits),
        Some((Action::Relation(relation), change)) => {
            let old = store.terms.parts(store[change.triple].predicate).text;
            Some(format!("write `{relation}` for `{old}`, as the other lines entail"))
        }
        Some((Action::Nearest(relation), _)) => Some(format!("`{relation}` would fit")),
        Some((Action::Conceivable(relation), change)) => {
            let old = store.terms.parts(store[change.triple].predicate).text;
            Some(format!("if this line is the wrong one, write `{relation}` for `{old}`"))
        }
        Some((Action::Object(term), _)) => {
            Some(format!("write {} for its object, which the other lines entail", names.of(*term)))
        }
        Some((Action::DropRedundant, _)) => Some("drop it; what it should say is stated already".into()),
        Some((Action::Swap, _)) => Some("the two values were probably swapped".into()),
        Some((Action::Value(text), _)) => Some(format!("write {text}, which the other lines entail")),
        Some((Action::Guess(text), change)) => {
            let (written, text) = (written(store, change.triple), printable(text));
            let is_pinned = culprits.correction.window[0] == culprits.correction.window[1];
            let range = range(store, culprits).filter(|_| !is_pinned && !text.contains(" and "));
            let range = range.map_or(String::new(), |range| format!("; the other lines put it {range}"));
            Some(format!("{written} is probably a slip for {text}{range}"))
        }
        Some((Action::Spelling, change)) => {
            let [_, property, value] = change.replacement.as_ref()?;
            return Some(format!(
                "write {} {}",
                names.prefixes.turtle(property),
                names.prefixes.turtle(value)
            ));
        }
    };
    let parts: Vec<_> = [mend, hint].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}

fn written(store: &Store, triple: TripleId) -> String {
    printable(store.terms.parts(store[triple].object).text.trim()).to_string()
}

fn range(store: &Store, culprits: &Culprits) -> Option<String> {
    let years = Years::of(store, &culprits.statements.concat());
    match culprits.correction.window.clone().map(|limit| Some(years.written(limit?))) {
        [Some(first), Some(last)] if first == last => Some(format!("at {first}")),
        [Some(first), Some(last)] => Some(format!("between {first} and {last}")),
        [Some(first), None] => Some(format!("no earlier than {first}")),
        [None, Some(last)] => Some(format!("no later than {last}")),
        [None, None] => None,
    }
}

/// The range of the likeliest wrong date, and what may have been meant.
fn unmended(store: &Store, culprits: &Culprits) -> Option<String> {
    let correction = &culprits.correction;
    let puts = if correction.is_expected { "it is expected" } else { "the other lines put it" };
    let range = range(store, culprits).map(|range| format!("{puts} {range}"));
    let is_pinned = range.is_some() && correction.window[0] == correction.window[1];
    let candidates = (!is_pinned && !correction.candidates.is_empty())
        .then(|| format!("it may be a slip for {}", printable(&correction.candidates.join(" or "))));
    let mut parts: Vec<_> = [range, candidates].into_iter().flatten().collect();
    if let (Some(first), Confidence::Tied) = (parts.first_mut(), culprits.confidence) {
        let date = if correction.is_of_part {
            "this date".into()
        } else {
            written(store, culprits.statements[0][0])
        };
        *first = format!("if {date} is wrong, {first}");
    }
    if correction.may_be_exchanged {
        parts.push(format!("{}the two values may be swapped", if parts.is_empty() { "" } else { "or " }));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}
