//! How long an entity can last.

use serde_json::{Value as Json, json};

use crate::check::report::Evidence;
use crate::output::report::json::evidence;
use crate::time::value::{Bound, Duration};

/// The shortest and the longest that an entity can last. What is absent is unbounded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Lasting {
    /// No timeline has the entity shorter.
    pub shortest: Option<Length>,
    /// No timeline has the entity longer.
    pub longest: Option<Length>,
}

/// One end of a [`Lasting`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Length {
    /// The length in words: `30 years`, `2 days 6 hours`.
    pub text: String,
    /// The exact length as an `xsd:dayTimeDuration`.
    pub duration: String,
    /// Whether the entity can last just that long.
    pub is_inclusive: bool,
    /// The triples that the length follows from.
    pub proof: Vec<Evidence>,
}

impl Length {
    pub(super) fn new(bound: Bound, is_longest: bool, proof: Vec<Evidence>) -> Self {
        let length = if is_longest { bound.ceiling() } else { bound.floor() };
        let text = Duration::spanning(length).to_string();
        Self { text, duration: Duration::in_xsd(length), is_inclusive: !bound.is_open(), proof }
    }
}

impl Lasting {
    /// That it lasts any time at all goes without saying.
    pub(super) fn worth_saying(&self) -> [Option<&Length>; 2] {
        [self.shortest.as_ref().filter(|it| it.duration != Duration::in_xsd(0)), self.longest.as_ref()]
    }

    pub(super) fn in_words(&self) -> Option<String> {
        let [shortest, longest] = self.worth_saying();
        if let Some((first, _)) = shortest.zip(longest).filter(|(first, last)| first.text == last.text) {
            return Some(first.text.clone());
        }
        let side = |length: Option<&Length>, inclusive, exclusive| {
            length.map(|it| format!("{} {}", if it.is_inclusive { inclusive } else { exclusive }, it.text))
        };
        let sides = [side(shortest, "at least", "more than"), side(longest, "at most", "less than")];
        sides.into_iter().flatten().reduce(|first, last| format!("{first}, and {last}"))
    }

    pub(super) fn to_json(&self) -> Json {
        let length = |it: &Length| json!({"text": it.text, "duration": it.duration, "inclusive": it.is_inclusive, "evidence": evidence(&it.proof)});
        json!({"shortest": self.shortest.as_ref().map(length), "longest": self.longest.as_ref().map(length)})
    }
}
