//! Words for remarks on single triples.

use super::worded::Worded;
use crate::code::{Code, nearest};
use crate::graph::vocabulary::Namespace;
use crate::graph::{Names, Store, TermId, Triple};
use crate::model::{Help, Remark};
use crate::term::TIME;

pub(super) fn word(store: &Store, names: &Names<'_>, remark: Remark) -> Worded {
    let Triple { subject, predicate, object } = store[remark.triples[0]];
    // One pass over the template, so that braces in the user's text stay as they are.
    let mut pieces = remark.message.split('{');
    let mut message = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (slot, rest) = piece.split_once('}').unwrap_or(("", piece));
        let terms = [("s", Some(subject)), ("p", Some(predicate)), ("o", Some(object)), ("t", remark.topic)];
        message.extend(
            terms.into_iter().find(|term| term.0 == slot).and_then(|term| term.1).map(|term| names.of(term)),
        );
        message.extend((slot == "v").then(|| match store.terms.is_literal(object) {
            true => format!("the value {} of {}", names.of(object), names.of(subject)),
            false => format!("the {} of {}", names.of(predicate), names.of(subject)),
        }));
        message.push_str(rest);
    }
    if remark.others > 0 {
        message.push_str(&format!(" ({} places)", remark.others + 1));
    }
    let unknown = remark.topic.filter(|_| remark.code == Code::UnknownTerm);
    message.extend(unknown.map(|term| format!("; the nearest is {}", nearest_term(store, names, term))));
    let help = match remark.help {
        Some(Help::AddZone) => Some("end it with Z for UTC, or with an offset such as +02:00".into()),
        Some(Help::UseNamespace) => Some(format!("the namespace is <{TIME}>")),
        Some(Help::DeclareScale) => {
            Some("declare the scale with owt:origin, owt:unit and owt:direction; see `owltime explain uncompared-value`".into())
        }
        None => unknown.filter(|&term| synonym(store, term).is_some()).map(|term| format!("OWL-Time calls this {}", nearest_term(store, names, term))),
    };
    let evidence = remark.triples.into_iter().map(|triple| (triple, None)).collect();
    Worded { code: remark.code, message, help, focus: unknown.or(Some(subject)), evidence }
}

/// Terms of OWL-Time, each with the words that people reach for in its place.
const SYNONYMS: [(&str, &[&str]); 12] = [
    ("hasBeginning", &["start", "begin", "begins", "beginning", "from", "since", "startedat", "startsat"]),
    ("hasEnd", &["end", "ends", "ending", "finish", "stop", "to", "until", "endedat", "endsat"]),
    ("before", &["precedes", "earlier", "earlierthan", "priorto"]),
    ("after", &["follows", "succeeds", "later", "laterthan"]),
    ("hasDuration", &["duration", "length", "lasts"]),
    ("hasTime", &["at", "when"]),
    ("inXSDDate", &["date", "xsddate"]),
    ("inXSDDateTimeStamp", &["timestamp", "datetimestamp"]),
    ("intervalDuring", &["during", "within"]),
    ("Interval", &["period", "timespan", "timeinterval", "span"]),
    ("Instant", &["moment", "point", "timepoint", "timeinstant"]),
    ("unitType", &["unit"]),
];

/// The term that means what an unknown one of OWL-Time seems to.
fn synonym(store: &Store, unknown: TermId) -> Option<&'static str> {
    if !store.terms.namespace(unknown)?.is_time() {
        return None;
    }
    let name = store.terms.parts(unknown).text.to_ascii_lowercase().replace(['_', '-'], "");
    let name = name.trim_start_matches("has");
    let bare = ["datetime", "time", "date", "instant"].iter().find_map(|ending| name.strip_suffix(ending));
    let lookup = |word| SYNONYMS.iter().find(|(_, words)| words.contains(&word)).map(|(term, _)| *term);
    lookup(name).or_else(|| lookup(bare?))
}

fn nearest_term(store: &Store, names: &Names<'_>, unknown: TermId) -> String {
    let parts = store.terms.parts(unknown);
    let (stem, namespace) = match store.terms.namespace(unknown) {
        None | Some(Namespace::BelowTime) => (TIME, Namespace::Time),
        Some(namespace) => (parts.stem, namespace),
    };
    let name =
        synonym(store, unknown).unwrap_or_else(|| nearest(parts.text, namespace.words().map(|word| word.0)));
    names.prefixes.shorten(&format!("{stem}{name}"))
}
