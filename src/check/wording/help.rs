//! Help, worded from the repair that was tried.

use crate::explain::blame::Confidence;
use crate::explain::blame::Culprits;
use crate::explain::repair::{Action, Advice};
use crate::store::{Names, Store, TripleId};

/// The one triple that the help speaks of.
pub(crate) fn subject(advice: &Advice, culprits: &Culprits) -> Option<TripleId> {
    match &advice.repair {
        Some(repair) if repair.action == Action::Swap => None,
        Some(repair) => repair.changes.first().map(|change| change.triple),
        None if advice.window == [None, None] => None,
        None => culprits.statements.first()?.first().copied(),
    }
}

/// `hint` is what can be said without a repair.
pub(crate) fn word(
    store: &Store,
    names: &Names<'_>,
    advice: &Advice,
    confidence: Confidence,
    mut hint: Option<String>,
) -> Option<String> {
    let window = match &advice.window {
        [Some(first), Some(last)] if first == last => Some(format!("at {first}")),
        [Some(first), Some(last)] => Some(format!("between {first} and {last}")),
        [Some(first), None] => Some(format!("no earlier than {first}")),
        [None, Some(last)] => Some(format!("no later than {last}")),
        [None, None] => None,
    };
    let mut window = window.map(|window| format!("the other lines put it {window}"));
    let doubt = if confidence == Confidence::Tied { "if this line is the wrong one, " } else { "" };
    let mend = advice.repair.as_ref().and_then(|repair| {
        Some(match &repair.action {
            Action::Relation(relation) => format!(
                "{doubt}write `{relation}` for `{}`, as the other lines entail",
                store.terms.parts(store[repair.changes[0].triple].predicate).text
            ),
            Action::Nearest(relation) => format!("{doubt}`{relation}` would fit"),
            Action::Object(term) => {
                format!("{doubt}write {} for its object, which the other lines entail", names.of(*term))
            }
            Action::DropRedundant => format!("{doubt}drop it; what it should say is stated already"),
            Action::Drop if window.is_some() => "correct it, or drop it".into(),
            Action::Drop => "correct it, or drop it; the other lines agree without it".into(),
            Action::Swap => "the two values may be swapped; that way round they fit all other lines".into(),
            Action::Value(text) => {
                window = None;
                format!("write {text}, which the other lines entail")
            }
            Action::Guess(text) => format!("{doubt}{text} would fit"),
            Action::Namespace => return None,
            Action::Spelling => {
                hint = None;
                let [_, property, value] = repair.changes[0].replacement.as_ref()?;
                format!("write {} {}", names.prefixes.turtle(property), names.prefixes.turtle(value))
            }
        })
    });
    let parts: Vec<_> = [window, mend, hint].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}
