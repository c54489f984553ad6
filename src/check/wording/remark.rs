//! Words for remarks on single triples.

use super::headline::{Detail, Wording, fit, fits_with};
use super::worded::Worded;
use crate::base::code::{Code, nearest};
use crate::base::term::TIME;
use crate::model::{Help, Remark};
use crate::store::vocabulary::Namespace;
use crate::store::{Names, Store, TermId, Triple};

/// The characters for the owner of a value, in a headline that is too long.
const SHORT_NAME: usize = 44;

pub(crate) fn word(store: &Store, names: &Names<'_>, remark: Remark) -> Worded {
    let subject = store[remark.triples[0]].subject;
    let unknown = remark.topic.filter(|_| remark.code == Code::UnknownTerm);
    let mut ending = String::new();
    if !remark.elsewhere.is_empty() {
        ending = format!(" ({} places)", remark.elsewhere.len() + 1);
    }
    ending.extend(unknown.map(|term| format!("; the nearest is {}", nearest_term(store, names, term))));
    let sentence =
        |wording: &Wording<'_>, template: &str| fill(store, names, wording, &remark, template) + &ending;
    // What does not fit moves to the help: advice before any detail goes, the cause before a name is cut.
    let mut point = remark.message.as_str();
    for (separator, detail) in [("; ", Detail::Full), (": ", Detail::Least)] {
        if let Some((start, rest)) = point.split_once(separator)
            && !rest.contains('{')
            && !fits_with(names, detail, |wording| sentence(wording, point))
        {
            point = start;
        }
    }
    let reason = remark.message.get(point.len() + "; ".len()..).map(str::to_owned);
    let message = fit(names, |wording| sentence(wording, point));
    let help = match remark.help {
        Some(Help::AddZone) => Some("end it with Z for UTC, or with an offset such as +02:00".into()),
        Some(Help::UseNamespace) => Some(format!("the namespace is <{TIME}>")),
        Some(Help::DeclareScale) => {
            Some("declare the scale with owt:origin, owt:unit and owt:direction; see `owltime explain uncompared-value`".into())
        }
        None => unknown.filter(|&term| synonym(store, term).is_some()).map(|term| format!("OWL-Time calls this {}", nearest_term(store, names, term))),
    };
    let help = [reason, help].into_iter().flatten().reduce(|reason, help| format!("{reason}; {help}"));
    let evidence = remark.triples.into_iter().map(|triple| (triple, None)).collect();
    Worded { code: remark.code, message, help, focus: unknown.or(Some(subject)), evidence }
}

/// One pass over the template, so that braces in the user's text stay as they are.
fn fill(store: &Store, names: &Names<'_>, wording: &Wording<'_>, remark: &Remark, template: &str) -> String {
    let Triple { subject, predicate, object } = store[remark.triples[0]];
    let value = || {
        let value = match store.terms.parts(object) {
            parts if parts.is_literal() => format!("the value {}", wording.name(object)),
            parts if !parts.is_blank() => format!("the {} {}", wording.name(predicate), wording.name(object)),
            _ => match names.content(object) {
                Some(content) => format!("the {} that holds {content}", wording.name(predicate)),
                None => format!("the {}", wording.name(predicate)),
            },
        };
        match wording.detail {
            Detail::Full => format!("{value} of {}", wording.name(subject)),
            Detail::Less => format!("{value} of {}", names.briefly(subject, SHORT_NAME)),
            Detail::Least => value,
        }
    };
    let mut pieces = template.split('{');
    let mut message = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (slot, rest) = piece.split_once('}').unwrap_or(("", piece));
        message.extend(match slot {
            "s" => Some(wording.name(subject)),
            "p" => Some(wording.name(predicate)),
            "o" => Some(wording.name(object)),
            // The namespace may be what is wrong with it.
            "t" if remark.code == Code::UnknownTerm && wording.detail == Detail::Full => {
                remark.topic.map(|topic| names.prefixes.turtle(&store.term(topic)))
            }
            "t" => remark.topic.map(|topic| wording.name(topic)),
            "v" => Some(value()),
            _ => None,
        });
        message.push_str(rest);
    }
    if let (Code::MultipleValues, &[one, other, ..]) = (remark.code, &remark.triples[..]) {
        let [one, other] = [one, other].map(|id| wording.name(store[id].object));
        message.push_str(&format!(": {one} and {other}"));
    }
    message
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
