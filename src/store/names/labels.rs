//! Short names for the few nodes that findings speak of: their labels, or the ends of their IRIs.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::error::printable;
use crate::base::term::{EscapedIri, cell_name};
use crate::read::{RawTerm, Syntax};
use crate::store::{Kind, Parts, Store, TermId};
use crate::time::value::{is_date, written};

/// A term by its kind and whole text, since the store may not have kept it.
pub(super) type Node = (Kind, String);

pub(super) fn node(parts: Parts<'_>) -> Node {
    (parts.kind, parts.lexical())
}

/// The properties that name a node, the best first.
const LABELS: [&str; 10] = [
    "http://www.w3.org/2004/02/skos/core#prefLabel",
    "http://www.w3.org/2000/01/rdf-schema#label",
    "http://schema.org/name",
    "https://schema.org/name",
    "http://purl.org/dc/terms/title",
    "http://purl.org/dc/elements/1.1/title",
    "http://xmlns.com/foaf/0.1/name",
    "https://www.ica.org/standards/RiC/ontology#title",
    "https://www.ica.org/standards/RiC/ontology#name",
    "http://www.loc.gov/mads/rdf/v1#authoritativeLabel",
];
/// The properties by which a node wraps a value.
const CONTENTS: [&str; 3] = [
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#value",
    "http://schema.org/value",
    "https://schema.org/value",
];

const LONGEST_LABEL: usize = 40;
/// An IRI up to this length is left whole.
const SHORT_IRI: usize = 28;
/// How many segments at the end of an IRI are tried.
const MOST_SEGMENTS: usize = 3;
/// A larger input is not read once more only for the years in its labels.
const MOST_TRIPLES_FOR_YEARS: u64 = 200_000;

#[derive(Default)]
pub(super) struct Labels {
    /// No two nodes have the same.
    pub names: FxHashMap<Node, String>,
    /// The labels that only repeat a date, and so name nothing.
    pub dates: FxHashMap<Node, String>,
    pub contents: FxHashMap<Node, String>,
}

impl Labels {
    /// Names for `nodes`. Those that are `unprefixed` may be named by their ends.
    pub(super) fn of(store: &Store, nodes: &FxHashSet<Node>, is_unprefixed: impl Fn(&str) -> bool) -> Self {
        let [labels, contents] = read(store, nodes);
        let quoted = |label: &String| format!("“{}”", printable(&cut(label, LONGEST_LABEL)));
        let (mut dates, labels): (FxHashMap<_, _>, FxHashMap<_, _>) =
            labels.into_iter().partition(|(_, label)| is_only_dates(label));
        dates.values_mut().for_each(|label| *label = quoted(label));
        let offers = |node: &Node| {
            let label = labels.get(node).map(quoted);
            let has_ends = node.0 == Kind::Iri && node.1.len() > SHORT_IRI && is_unprefixed(&node.1);
            label.into_iter().chain(if has_ends { ends(&node.1) } else { Vec::new() }).collect::<Vec<_>>()
        };
        let offered: Vec<_> = nodes.iter().map(|node| (node, offers(node))).collect();
        let mut takers = FxHashMap::<_, usize>::default();
        for name in offered.iter().flat_map(|(_, names)| names) {
            *takers.entry(name).or_default() += 1;
        }
        let names = offered.iter().filter_map(|(node, names)| {
            Some(((*node).clone(), names.iter().find(|name| takers[name] == 1)?.clone()))
        });
        Self { names: names.collect(), dates, contents }
    }
}

/// Whether the label is such as `1801`, `c. 1450` or `3 May 1801 - 1850`.
fn is_only_dates(label: &str) -> bool {
    label.contains(|c: char| c.is_ascii_digit())
        && (is_date(label)
            || written::split_range(label)
                .is_some_and(|ends| ends.iter().all(|end| is_date(end) || written::is_open(end))))
}

/// The numbers that could be years in the label of each term, or in its name in a table.
pub(crate) fn years_in_labels(
    store: &Store,
    terms: impl Iterator<Item = TermId>,
) -> FxHashMap<TermId, Vec<i64>> {
    let nodes: FxHashMap<_, _> = terms.map(|term| (term, node(store.terms.parts(term)))).collect();
    let of_rdf = store.files.iter().filter(|file| file.parsed.syntax != Syntax::Table);
    let is_dump = of_rdf.map(|file| file.parsed.triples).sum::<u64>() > MOST_TRIPLES_FOR_YEARS;
    let [labels, _] =
        if is_dump { Default::default() } else { read(store, &nodes.values().cloned().collect()) };
    let years = |node: &Node| {
        // A table adds a row's number in brackets, and a name of one word is an identifier.
        let name = cell_name(&node.1).map(|name| name.split(" (").next().unwrap_or_default().to_owned());
        let label = labels
            .get(node)
            .cloned()
            .or(name.filter(|name| name.contains(' ') && !name.starts_with("line ")))?;
        let words = label.split(|c: char| !c.is_alphanumeric());
        Some(
            words.filter(|word| (3..=4).contains(&word.len())).filter_map(|word| word.parse().ok()).collect(),
        )
    };
    nodes.iter().filter_map(|(&term, node)| Some((term, years(node)?))).collect()
}

/// The start of the text, with a mark if there is more.
pub(super) fn cut(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Ever longer ends of an IRI, which stop short of its host.
fn ends(iri: &str) -> Vec<String> {
    let path = iri.find("//").map_or(0, |at| at + 2);
    let cuts = iri.trim_end_matches(['/', '#']).rmatch_indices(['/', '#']).map(|(at, _)| at);
    cuts.filter(|&at| at > path)
        .take(MOST_SEGMENTS)
        .map(|at| format!("<…{}>", EscapedIri(&iri[at..])))
        .collect()
}

/// The best label and the content of each node. This reads the input again, if it has any.
fn read(store: &Store, nodes: &FxHashSet<Node>) -> [FxHashMap<Node, String>; 2] {
    let place = |property: &str| {
        let lists = [&LABELS[..], &CONTENTS[..]].into_iter().enumerate();
        lists.into_iter().find_map(|(list, all)| Some((list, all.iter().position(|it| *it == property)?)))
    };
    let mut best: [FxHashMap<Node, (bool, usize, String)>; 2] = Default::default();
    if !nodes.is_empty() && store.unread().any(|term| place(&store.terms.parts(term).lexical()).is_some()) {
        let files = store.files.iter().zip(0..);
        for (_, file) in
            files.filter(|(it, _)| it.input.bundled().is_none() && it.parsed.syntax != Syntax::Table)
        {
            store.scan_for(file, &|property| place(property).is_some(), &mut |triple| {
                let (text, is_foreign) = match triple.object {
                    RawTerm::Literal { text, .. } => (text, false),
                    RawTerm::Tagged { text, language } => {
                        (text, !language.split('-').next().is_some_and(|it| it.eq_ignore_ascii_case("en")))
                    }
                    _ => return,
                };
                let Some((list, rank)) = place(triple.predicate) else { return };
                let subject = node(Parts::of(triple.subject, file));
                if nodes.contains(&subject) && !text.trim().is_empty() {
                    let offer = (is_foreign, rank, text.split_whitespace().collect::<Vec<_>>().join(" "));
                    if best[list].get(&subject).is_none_or(|known| offer < *known) {
                        best[list].insert(subject, offer);
                    }
                }
            });
        }
    }
    best.map(|found| found.into_iter().map(|(node, (.., text))| (node, text)).collect())
}
