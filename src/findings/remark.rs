//! Words for remarks on single triples.

use super::worded::Worded;
use crate::code::{Code, nearest};
use crate::graph::vocabulary::Namespace;
use crate::graph::{Names, Store, TermId, Triple};
use crate::model::Remark;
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
    let help = match remark.code {
        Code::MissingTimezone => Some("end it with Z for UTC, or with an offset such as +02:00".into()),
        Code::WrongNamespace => Some(format!("the namespace is <{TIME}>")),
        Code::UncomparedValue if remark.message.contains("scale") => {
            Some("declare the scale with owt:origin, owt:unit and owt:direction; see `owltime explain uncompared-value`".into())
        }
        _ => None,
    };
    let evidence = remark.triples.into_iter().map(|triple| (triple, None)).collect();
    Worded { code: remark.code, message, help, focus: unknown.or(Some(subject)), evidence }
}

fn nearest_term(store: &Store, names: &Names<'_>, unknown: TermId) -> String {
    let (parts, namespace) =
        (store.terms.parts(unknown), store.terms.namespace(unknown).unwrap_or(Namespace::Time));
    names.prefixes.shorten(&format!(
        "{}{}",
        parts.stem,
        nearest(parts.text, namespace.words().map(|word| word.0))
    ))
}
