//! Shows terms as their author would name them.

mod labels;
mod roles;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::labels::years_in_labels;
use self::labels::{Labels, Node, cut, node};
use super::periods::PeriodOf;
use super::terms::{Kind, Parts, TermId};
use super::triples::{Store, Triple};
use super::vocabulary::{Namespace, Word};
use crate::base::error::printable;
use crate::base::term::{EscapedIri, OWL, OWT, Quoted, RDF, RDFS, TIME, Term, XSD, cell_name};
use crate::read::{RawTerm, Syntax};
use crate::time::allen::Relation;

/// How many steps of "the end of the time of ..." are spelt out.
const LONGEST_ROUTE: usize = 3;
const LONGEST_TEXT: usize = 120;
/// A prefixed name that is longer gives way to a label.
const LONGEST_NAME: usize = 40;

/// The input's prefixes, and the usual ones where it leaves them free.
pub(crate) struct Prefixes {
    /// Prefix and namespace, each prefix once.
    pub all: Vec<(String, String)>,
    by_namespace: FxHashMap<String, usize>,
}

impl Prefixes {
    pub(crate) fn of(store: &Store) -> Self {
        let (bundled, own): (Vec<_>, Vec<_>) =
            store.files.iter().partition(|file| file.input.bundled().is_some());
        let declared = own.into_iter().chain(bundled).flat_map(|file| file.parsed.prefixes.iter().cloned());
        let usual = [("time", TIME), ("xsd", XSD), ("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("owt", OWT)];
        let mut taken = FxHashSet::default();
        let all: Vec<_> = declared
            .chain(usual.map(|(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())))
            .filter(|(prefix, _)| is_plain(prefix) && taken.insert(prefix.clone()))
            .filter(|(prefix, _)| prefix.chars().next().is_none_or(|first| first.is_alphabetic()))
            .collect();
        let by_namespace = all.iter().enumerate().rev().map(|(at, pair)| (pair.1.clone(), at)).collect();
        Self { all, by_namespace }
    }

    /// The `@prefix` lines, and an empty one.
    pub(crate) fn declarations(&self) -> String {
        let line = |(prefix, namespace): &(String, String)| {
            format!("@prefix {prefix}: <{}> .\n", EscapedIri(namespace))
        };
        self.all.iter().map(line).chain(["\n".into()]).collect()
    }

    /// The IRI as Turtle: a prefixed name where there is one.
    pub(crate) fn shorten(&self, iri: &str) -> String {
        self.prefixed(iri).unwrap_or_else(|| format!("<{}>", EscapedIri(iri)))
    }

    fn prefixed(&self, iri: &str) -> Option<String> {
        let cuts = iri.rmatch_indices(['#', '/', ':', '_', '-']).map(|(at, _)| iri.split_at(at + 1));
        cuts.take_while(|(_, local)| is_plain(local))
            .filter(|(_, local)| !local.starts_with(['-', '.']))
            .find_map(|(namespace, local)| {
                Some(format!("{}:{local}", self.all[*self.by_namespace.get(namespace)?].0))
            })
    }

    /// The term as Turtle.
    pub(crate) fn turtle(&self, term: &Term) -> String {
        match term {
            Term::Iri(iri) => self.shorten(iri),
            Term::Literal { text, datatype } if datatype.strip_prefix(XSD) != Some("string") => {
                format!("{}^^{}", Quoted(text), self.shorten(datatype))
            }
            _ => term.to_string(),
        }
    }

    /// The IRIs that a name typed by the user may stand for, the likeliest first.
    pub(crate) fn expand(store: &Store, name: &str) -> Vec<String> {
        if let Some(iri) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return vec![iri.to_owned()];
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let declared = store.files.iter().flat_map(|file| &file.parsed.prefixes);
        let expanded = declared.filter(|pair| pair.0 == prefix).map(|pair| format!("{}{local}", pair.1));
        expanded.chain([name.to_owned(), crate::read::name_iri(name)]).collect()
    }
}

/// Whether Turtle takes the text as a prefix or local name without escapes.
fn is_plain(name: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || (c >= 'À' && c.is_alphabetic());
    !name.ends_with('.') && name.chars().all(|c| is_letter(c) || matches!(c, '_' | '-' | '.'))
}

/// Whether the term is a blank node whose label the reader made up.
fn is_unlabelled(term: Parts<'_>) -> bool {
    term.is_blank() && term.text.starts_with("riog")
}

fn word_of(term: Parts<'_>) -> Option<Word> {
    Namespace::of(term.stem)?.word(term.text)
}

/// Whether a prefixed name is a number or code, which tells a reader nothing.
fn is_opaque(name: &str) -> bool {
    let local = name.split_once(':').map_or(name, |parts| parts.1);
    let digits = local.chars().filter(char::is_ascii_digit).count();
    name.len() > LONGEST_NAME || 3 * digits >= local.len()
}

/// The text with its middle left out, if it has more than `room` characters.
fn elide(text: &str, room: usize) -> String {
    let characters: Vec<_> = text.chars().collect();
    if characters.len() <= room {
        return text.to_owned();
    }
    let (start, end) = (&characters[..room / 2], &characters[characters.len() - (room - 1) / 2..]);
    start.iter().chain(&['…']).chain(end).collect()
}

/// How a blank node is reached.
enum Route {
    /// It is the object of this property on this subject.
    From(Option<Word>, Node, Subject),
    /// It stands for this statement.
    Statement([Option<Node>; 3]),
}

enum Subject {
    Kept(TermId),
    Skipped(Node),
}

/// Names for terms. A blank node is named by how it is reached.
pub(crate) struct Names<'a> {
    pub store: &'a Store,
    pub prefixes: Prefixes,
    routes: FxHashMap<TermId, Route>,
    labels: Labels,
}

impl<'a> Names<'a> {
    /// Names for sentences about these triples. They use labels and the ends of IRIs, so a user
    /// cannot type them back.
    pub(crate) fn for_sentences(store: &'a Store, triples: impl Iterator<Item = Triple> + Clone) -> Self {
        let mut names = Self::new(store, []);
        let terms = triples.clone().flat_map(|it| [it.subject, it.object]);
        let dated = names.find_routes_to_spans(terms.clone());
        names.find_routes_to_blanks(terms.chain(dated));
        let cited: FxHashSet<_> = triples.flat_map(|it| [it.subject, it.predicate, it.object]).collect();
        let kept = |term| node(store.terms.parts(store.periods.owner(term)));
        let on_routes = names.routes.values().flat_map(|route| match route {
            Route::From(_, property, Subject::Kept(from)) => vec![property.clone(), kept(*from)],
            Route::From(_, property, Subject::Skipped(from)) => vec![property.clone(), from.clone()],
            Route::Statement(parts) => parts.iter().flatten().cloned().collect(),
        });
        let needs_name = |(kind, text): &Node| match kind {
            Kind::Iri => names.says_little(text),
            Kind::Blank(_) => true,
            Kind::Literal | Kind::Tagged => false,
        };
        let nodes = cited.into_iter().map(kept).chain(on_routes).filter(needs_name).collect();
        let routed: FxHashSet<_> =
            names.routes.keys().map(|&term| store.terms.parts(term).lexical()).collect();
        names.labels =
            Labels::of(store, &nodes, |iri| names.prefixes.prefixed(iri).is_none() && !routed.contains(iri));
        names
    }

    fn says_little(&self, iri: &str) -> bool {
        cell_name(iri).is_none() && self.prefixes.prefixed(iri).is_none_or(|name| is_opaque(&name))
    }

    /// A time span whose IRI says little goes by what it dates, if each has no other. Gives what they date.
    fn find_routes_to_spans(&mut self, terms: impl Iterator<Item = TermId>) -> Vec<TermId> {
        let store = self.store;
        let is_wanted = |&term: &TermId| {
            let parts = store.terms.parts(term);
            parts.kind == Kind::Iri && self.says_little(&parts.lexical())
        };
        let wanted: FxHashSet<_> = terms.filter(is_wanted).collect();
        if wanted.is_empty() {
            return Vec::new();
        }
        let is_link = |it: &Triple| {
            wanted.contains(&it.object)
                && roles::of(&store.terms.parts(it.predicate).lexical()) == Some(roles::TIME)
        };
        let links: FxHashSet<_> = store.ids().map(|id| store[id]).filter(is_link).collect();
        let mut counts = FxHashMap::<_, usize>::default();
        for term in links.iter().flat_map(|link| [link.subject, link.object]) {
            *counts.entry(term).or_default() += 1;
        }
        let mut dated = Vec::new();
        for link in links.iter().filter(|link| counts[&link.subject] == 1 && counts[&link.object] == 1) {
            let property = node(store.terms.parts(link.predicate));
            self.routes.insert(link.object, Route::From(None, property, Subject::Kept(link.subject)));
            dated.push(link.subject);
        }
        dated
    }

    /// Names that cover the blank nodes among `terms`.
    pub(crate) fn new(store: &'a Store, terms: impl IntoIterator<Item = TermId>) -> Self {
        let (routes, labels) = Default::default();
        let mut names = Self { store, prefixes: Prefixes::of(store), routes, labels };
        names.find_routes_to_blanks(terms.into_iter());
        names
    }

    fn find_routes_to_blanks(&mut self, terms: impl Iterator<Item = TermId>) {
        let store = self.store;
        let is_blank = |&term: &TermId| store.terms.parts(term).is_blank();
        let mut wanted: FxHashSet<_> = terms.map(|term| store.periods.owner(term)).filter(is_blank).collect();
        let mut unreached = FxHashSet::default();
        for _ in 0..LONGEST_ROUTE {
            let next = self.find_routes(&wanted);
            unreached.extend(wanted.into_iter().filter(|node| !self.routes.contains_key(node)));
            wanted = next.into_iter().filter(is_blank).collect();
        }
        if store.has_unread() {
            self.find_skipped_routes(&unreached);
        }
    }

    /// Finds routes among the kept triples, and gives the subjects that they come from.
    fn find_routes(&mut self, wanted: &FxHashSet<TermId>) -> Vec<TermId> {
        let mut subjects = Vec::new();
        if wanted.is_empty() {
            return subjects;
        }
        for triple in self.store.ids().map(|id| self.store[id]) {
            let word = self.store.terms.word(triple.predicate);
            if wanted.contains(&triple.subject) {
                self.note_part(triple.subject, word, self.store.terms.parts(triple.object));
            }
            // A label that the author chose says more than a relation that the node is in.
            let is_relation = matches!(word, Some(Word::Relation(_) | Word::SameAs));
            let is_a_step = !is_relation || is_unlabelled(self.store.terms.parts(triple.object));
            if is_a_step && wanted.contains(&triple.object) && !self.routes.contains_key(&triple.object) {
                let property = node(self.store.terms.parts(triple.predicate));
                self.routes.insert(triple.object, Route::From(word, property, Subject::Kept(triple.subject)));
                subjects.push(triple.subject);
            }
        }
        subjects
    }

    /// Notes a part of the statement that `fact` stands for, if `word` gives one.
    fn note_part(&mut self, fact: TermId, word: Option<Word>, value: Parts<'_>) {
        let parts = [Word::Subject, Word::Predicate, Word::Object];
        let Some(part) = parts.into_iter().position(|part| word == Some(part)) else { return };
        if let Route::Statement(parts) =
            self.routes.entry(fact).or_insert(Route::Statement(Default::default()))
        {
            parts[part] = Some(node(value));
        }
    }

    fn find_skipped_routes(&mut self, wanted: &FxHashSet<TermId>) {
        let store = self.store;
        let by_parts: std::collections::BTreeMap<_, _> =
            wanted.iter().map(|&node| (store.terms.parts(node), node)).collect();
        let file_of = |parts: &Parts<'_>| if let Kind::Blank(file) = parts.kind { Some(file) } else { None };
        let mut files: Vec<_> = by_parts.keys().filter_map(file_of).collect();
        files.dedup();
        for file in files {
            store.scan(file, |triple| {
                let predicate = Parts::of(RawTerm::Iri(triple.predicate), file);
                if let RawTerm::Blank(_) = triple.subject
                    && let Some(&node) = by_parts.get(&Parts::of(triple.subject, file))
                {
                    self.note_part(node, word_of(predicate), Parts::of(triple.object, file));
                }
                if let RawTerm::Blank(_) = triple.object
                    && let Some(&reached) = by_parts.get(&Parts::of(triple.object, file))
                    && !self.routes.contains_key(&reached)
                {
                    let subject = Subject::Skipped(node(Parts::of(triple.subject, file)));
                    self.routes.insert(reached, Route::From(word_of(predicate), node(predicate), subject));
                }
            });
        }
    }

    fn role(&self, word: Option<Word>, property: &Node) -> String {
        match word {
            _ if let Some(role) = roles::of(&property.1) => role.into(),
            Some(Word::HasBeginning) => "the beginning of".into(),
            Some(Word::HasEnd) => "the end of".into(),
            Some(Word::HasTime) => "the time of".into(),
            Some(Word::InPosition) => "the position of".into(),
            Some(Word::HasDescription) => "the description of".into(),
            Some(Word::HasDuration) => "the duration of".into(),
            Some(Word::Relation(Relation::IntervalStartedBy)) => "the first part of".into(),
            Some(Word::Relation(Relation::IntervalFinishedBy)) => "the last part of".into(),
            Some(Word::Relation(relation)) if !relation.name().ends_with("By") => {
                format!("the object of {} on", self.plain(property))
            }
            _ => format!("the {} of", self.plain(property)),
        }
    }

    fn plain(&self, node: &Node) -> String {
        let (kind, text) = node;
        match kind {
            _ if let Some(name) = self.labels.names.get(node) => name.clone(),
            Kind::Iri if let Some(name) = cell_name(text) => printable(&name).into_owned(),
            Kind::Iri => self.prefixes.shorten(text),
            _ if is_unlabelled(Parts { kind: *kind, stem: "", text }) => match self.labels.dates.get(node) {
                Some(date) => format!("a blank node labelled {date}"),
                None => "a blank node".into(),
            },
            Kind::Blank(_) => format!("the blank node _:{}", printable(text)),
            Kind::Literal | Kind::Tagged => Quoted(&cut(text, LONGEST_TEXT)).to_string(),
        }
    }

    /// The value that a node wraps, in quotes.
    pub(crate) fn content(&self, term: TermId) -> Option<String> {
        let content = self.labels.contents.get(&node(self.store.terms.parts(term)))?;
        Some(Quoted(&cut(content, LONGEST_NAME)).to_string())
    }

    /// Whether the term is named by way of another.
    pub(crate) fn is_a_part(&self, term: TermId) -> bool {
        matches!(self.routes.get(&term), Some(Route::From(..)))
    }

    /// The term in about `room` characters. The steps between a node and its owner go first.
    pub(crate) fn briefly(&self, term: TermId, room: usize) -> String {
        let whole = self.of(term);
        if whole.chars().count() <= room {
            return whole;
        }
        let mut owner = term;
        for _ in 0..LONGEST_ROUTE {
            owner = match self.routes.get(&owner) {
                Some(Route::From(.., Subject::Kept(from))) => *from,
                _ => break,
            };
        }
        let name = match self.routes.get(&owner) {
            Some(Route::From(.., Subject::Skipped(from))) => self.plain(from),
            _ if owner == term => return elide(&whole, room),
            _ => self.within(owner, 0),
        };
        format!("a part of {}", elide(&name, room))
    }

    /// The term in a sentence.
    pub(crate) fn of(&self, term: TermId) -> String {
        self.within(term, LONGEST_ROUTE)
    }

    /// The triple in a sentence.
    pub(crate) fn of_triple(&self, triple: Triple) -> String {
        [triple.subject, triple.predicate, triple.object].map(|term| self.of(term)).join(" ")
    }

    fn within(&self, term: TermId, steps: usize) -> String {
        if let Some(PeriodOf { owner, key }) = self.store.periods.origin(term) {
            let (key, owner) = (self.store.terms.parts(key), self.within(owner, steps));
            return match key.is_literal() {
                true => format!("the period {} of {owner}", self.plain(&node(key))),
                false => format!("the {} of {owner}", printable(key.text)),
            };
        }
        let own = node(self.store.terms.parts(term));
        match if steps > 0 && !self.labels.names.contains_key(&own) { self.routes.get(&term) } else { None } {
            Some(Route::From(word, property, subject)) => {
                let from = match subject {
                    Subject::Kept(from) => self.within(*from, steps - 1),
                    Subject::Skipped(from) => self.plain(from),
                };
                format!("{} {from}", self.role(*word, property))
            }
            Some(Route::Statement(parts)) => {
                let Kind::Blank(file) = own.0 else { return self.plain(&own) };
                let file = &self.store.files[file as usize].parsed;
                // A header says no more of a row than of any other.
                let is_said = |&at: &usize| at != 1 || !file.rows.has_header_as_predicate;
                let parts: Vec<_> =
                    (0..3).filter(is_said).filter_map(|at| Some(self.plain(parts[at].as_ref()?))).collect();
                if file.syntax == Syntax::Table {
                    parts.join(", ")
                } else {
                    format!("the fact ({})", parts.join(" "))
                }
            }
            None => self.plain(&own),
        }
    }
}
