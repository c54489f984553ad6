//! Finds the key and value that each triple comes from.
//!
//! The parser gives no positions, and holds back and reorders what it reads. So it reads a copy in
//! which each value ends in its own number, and each object has a last key with its number:
//! `{"p": "v"}` becomes `{"p": "v␁1", "owltime://object": "␂0"}`. The copy gives the same triples in
//! the same order, and they tell where they came from.

use std::collections::{HashMap, HashSet};
use std::io;
use std::path::PathBuf;
use std::sync::PoisonError;

use oxrdf::vocab::rdf;
use oxrdf::{GraphName, Quad, TermRef};
use rustc_hash::FxHashMap;

use super::Reader;
use super::outline::{JsonValue, outline, string};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::read::Source;
use crate::read::locate::excerpt::Mark;
use crate::read::source::text::Text;

const OBJECT_KEY: &str = "owltime://object";
// These sort before all text, so the types of a node stay in their order.
const VALUE_SIGN: char = '\u{1}';
const OBJECT_SIGN: char = '\u{2}';

/// Marks the key and value of each of `places`.
pub(in crate::read) fn marks(
    source: &Source,
    contexts: &[(String, PathBuf)],
    places: &[u32],
) -> Result<Vec<Mark>, Error> {
    let reader = Reader::new(source, contexts);
    let mut count = 0;
    reader.quads(&mut |quad| quad.map(|_| count += 1))?;

    let text = io::read_to_string(Text::open(source)?)?;
    let values = outline(&text);
    let mut scoped: HashSet<_> = scoped_terms(&text, &values).collect();
    for context in reader.loaded.lock().unwrap_or_else(PoisonError::into_inner).iter() {
        scoped.extend(scoped_terms(context, &outline(context)));
    }
    let (copy, unnumbered) = numbered(&text, &values, &scoped);
    let mut quads = Vec::new();
    // The added key is an error in a value or list object, where the parser skips it and goes on.
    Reader::new(&Source::from_text(source.name(), &copy), contexts).quads(&mut |quad| {
        quads.extend(quad);
        Ok(())
    })?;
    let (added, triples): (Vec<_>, Vec<_>) = quads.iter().partition(|quad| is_added(quad));
    if triples.len() != count {
        // No line is better than a wrong one.
        return Ok(Vec::new());
    }
    let origins = Origins::new(&values, unnumbered, &added, &triples);
    Ok(places.iter().map_while(|&place| origins.mark(triples.get(place as usize)?)).collect())
}

/// No fewer than the terms that bring a context of their own.
fn scoped_terms<'a>(text: &'a str, values: &'a [JsonValue]) -> impl Iterator<Item = String> + 'a {
    let key = |value: &JsonValue| string(text, value.key.clone()?);
    let contexts = values.iter().filter(move |it| it.in_context && key(it).as_deref() == Some("@context"));
    contexts.filter_map(move |context| key(&values[context.owner?]))
}

/// For each object, its strings that a number would change the meaning of, with their indexes.
type Unnumbered = HashMap<usize, Vec<(usize, String)>>;

fn numbered(text: &str, values: &[JsonValue], scoped: &HashSet<String>) -> (String, Unnumbered) {
    let escaped = |sign: char, index: usize| format!("\\u{:04x}{index}", u32::from(sign));
    let mut unnumbered = Unnumbered::new();
    let mut edits = Vec::new();
    for (index, value) in values.iter().enumerate().filter(|(_, value)| !value.in_context) {
        let last = value.span.end - 1..value.span.end;
        match text.as_bytes()[value.span.start] {
            b'[' | b'n' => {}
            b'{' => {
                let is_empty = values.get(index + 1).is_none_or(|next| next.owner != Some(index));
                let comma = if is_empty { "" } else { "," };
                edits.push((last, format!(r#"{comma}"{OBJECT_KEY}":"{}"}}"#, escaped(OBJECT_SIGN, index))));
            }
            b'"' => match (string(text, value.span.clone()), value.owner) {
                (Some(word), Some(owner)) if is_keyword(&word) || scoped.contains(&word) => {
                    unnumbered.entry(owner).or_default().push((index, word));
                }
                _ => edits.push((last, escaped(VALUE_SIGN, index) + "\"")),
            },
            _ => edits.push((value.span.clone(), format!("\"{}\"", escaped(VALUE_SIGN, index)))),
        }
    }
    edits.order_by_key(|(span, _)| span.start);
    let (mut copy, mut copied) = (String::new(), 0);
    for (span, replacement) in edits {
        copy.extend([text.get(copied..span.start).unwrap_or_default(), &replacement]);
        copied = span.end;
    }
    (copy + &text[copied..], unnumbered)
}

fn is_keyword(word: &str) -> bool {
    word.strip_prefix('@').is_some_and(|name| name.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

fn spelling(term: TermRef<'_>) -> &str {
    match term {
        TermRef::NamedNode(node) => node.as_str(),
        TermRef::BlankNode(node) => node.as_str(),
        TermRef::Literal(literal) => literal.value(),
    }
}

fn number(term: TermRef<'_>, sign: char) -> Option<usize> {
    spelling(term).rsplit_once(sign)?.1.parse().ok()
}

/// Whether a quad comes from the added key, which in an index map counts as one more entry.
fn is_added(quad: &Quad) -> bool {
    [quad.subject.as_ref().into(), quad.object.as_ref()].iter().any(|&it| number(it, OBJECT_SIGN).is_some())
}

/// The value that each term of the copy comes from.
struct Origins<'a> {
    values: &'a [JsonValue],
    unnumbered: Unnumbered,
    nodes: FxHashMap<TermRef<'a>, usize>,
    /// The objects whose keys are properties.
    node_objects: HashSet<usize>,
}

impl<'a> Origins<'a> {
    fn new(
        values: &'a [JsonValue],
        unnumbered: Unnumbered,
        added: &[&'a Quad],
        triples: &[&'a Quad],
    ) -> Self {
        let mut origins =
            Self { values, unnumbered, nodes: FxHashMap::default(), node_objects: HashSet::new() };
        for quad in added.iter().filter(|quad| quad.predicate.as_str() == OBJECT_KEY) {
            if let Some(index) = number(quad.object.as_ref(), OBJECT_SIGN) {
                origins.nodes.insert(quad.subject.as_ref().into(), index);
                origins.node_objects.insert(index);
            }
        }
        // The cell of a list and an implied graph have no value, so they take that of their content.
        for quad in triples.iter().rev() {
            let subject = quad.subject.as_ref().into();
            if quad.predicate == rdf::FIRST
                && let Some(item) = origins.of(quad.object.as_ref())
            {
                origins.nodes.entry(subject).or_insert(item);
            }
            if let GraphName::BlankNode(graph) = &quad.graph_name
                && let Some(member) = origins.of(subject)
            {
                origins.nodes.entry(graph.as_ref().into()).or_insert(member);
            }
        }
        origins
    }

    fn of(&self, term: TermRef<'a>) -> Option<usize> {
        self.nodes.get(&term).copied().or_else(|| number(term, VALUE_SIGN))
    }

    fn mark(&self, triple: &'a Quad) -> Option<Mark> {
        let subject = self.of(triple.subject.as_ref().into());
        let object = self.of(triple.object.as_ref()).or_else(|| {
            let words = self.unnumbered.get(&subject?)?;
            let name = spelling(triple.object.as_ref());
            let alike = words.iter().find(|(_, word)| name.ends_with(word));
            let renamed = if triple.predicate == rdf::TYPE { words.first() } else { None };
            Some(alike.or(renamed)?.0)
        });
        // Under a reverse property, it is the subject that is written inside the object.
        let value = self.values.get(subject.max(object).unwrap_or_default())?;
        let mut member = value;
        while let Some(owner) = member.owner.filter(|owner| !self.node_objects.contains(owner)) {
            member = &self.values[owner];
        }
        let predicate = member.key.as_ref().or(value.key.as_ref()).unwrap_or(&value.span).start;
        Some(Mark::Object {
            predicate: predicate as u64,
            start: value.span.start as u64,
            end: value.span.end as u64,
        })
    }
}
