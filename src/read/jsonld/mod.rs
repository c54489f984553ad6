//! JSON-LD, which never fetches a context.

mod contexts;
mod lines;
mod outline;
#[cfg(test)]
mod tests;
mod walk;

use std::collections::HashSet;
use std::io::{self, Read};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use oxjsonld::{JsonLdParseError, JsonLdParser, JsonLdRemoteDocument};
use oxrdf::{Quad, TermRef};

pub(super) use self::lines::marks;
use super::guard::syntax_error;
use super::quads::Relay;
use super::source::text::Text;
use super::triple::Sink;
use super::{Parsed, Prefixes, Source, Syntax};
use crate::base::error::Error;

/// Followed by a number, the value that shows what became of one key.
const PROBE: &str = "urn:owltime:key:";

/// Takes each quad, and each error that the parser can go on from.
type QuadSink<'a> = &'a mut dyn FnMut(Result<Quad, Error>) -> Result<(), Error>;

pub(super) fn parse(
    source: &Source,
    contexts: &[(String, PathBuf)],
    sink: Sink<'_>,
) -> Result<Parsed, Error> {
    let mut relay = Relay::default();
    let prefixes = Reader::new(source, contexts).quads(&mut |quad| relay.pass(quad?.as_ref(), sink))?;
    Ok(Parsed::new(Syntax::JsonLd, prefixes, relay.count()))
}

/// Whether JSON has a key that only JSON-LD uses.
pub(super) fn has_keywords(source: &Source) -> bool {
    let mut found = false;
    let _ = walk::walk(source, &mut |key, _| found |= matches!(key, "@context" | "@id" | "@graph"));
    // One stray quote turns all later keys inside out.
    let has_context =
        |head: &str| head.split("\"@context\"").skip(1).any(|rest| rest.trim_start().starts_with(':'));
    found || Text::head(source).is_ok_and(|head| has_context(&head))
}

/// Whether a key means something only through a context.
fn is_term(key: &str) -> bool {
    !key.contains(':') && !key.strip_prefix('@').is_some_and(|word| word.chars().all(char::is_alphabetic))
}

struct Reader<'a> {
    source: &'a Source,
    contexts: &'a [(String, PathBuf)],
    /// The text of each remote context that was used.
    loaded: Arc<Mutex<HashSet<String>>>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, contexts: &'a [(String, PathBuf)]) -> Self {
        Self { source, contexts, loaded: Arc::default() }
    }

    /// Gives `take` the document's quads, and each error that the parser can go on from.
    ///
    /// The parser is lenient, since a strict one silently loses each triple with an odd IRI. It then
    /// keeps the keys that no context maps, so a document that has such keys is read again without them.
    fn quads(&self, take: QuadSink<'_>) -> Result<Prefixes, Error> {
        let mut has_terms = false;
        walk::walk(&self.source.with_progress(None), &mut |key, _| has_terms |= is_term(key))?;
        let mut give = |quad: Result<Quad, Error>| match quad {
            // RDF has no blank predicates.
            Ok(quad) if quad.predicate.as_str().starts_with("_:") => Ok(()),
            quad => take(quad),
        };
        if !has_terms {
            return self.read(&mut Text::open(self.source)?, &mut give);
        }
        let mut quads = Vec::new();
        let prefixes = self.read(&mut Text::open(self.source)?, &mut |quad| {
            quads.push(quad);
            Ok(())
        })?;
        let predicates = quads.iter().flatten().map(|quad| quad.predicate.as_str());
        let unmapped: HashSet<_> = predicates.filter(|name| is_term(name)).collect();
        if unmapped.is_empty() {
            quads.into_iter().try_for_each(give)?;
            return Ok(prefixes);
        }
        let text = self.without_unmapped(&unmapped)?;
        drop(quads);
        self.read(&mut text.as_bytes(), &mut give)
    }

    /// One pass of the parser over `text`.
    fn read(&self, text: &mut dyn Read, take: QuadSink<'_>) -> Result<Prefixes, Error> {
        // The parser turns a loader's error into text, so the error itself is kept aside.
        let failure = Arc::new(Mutex::new(None));
        let (files, loaded, loader_failure) = (self.contexts.to_vec(), self.loaded.clone(), failure.clone());
        let mut parser = JsonLdParser::new()
            .lenient()
            .with_base_iri(self.source.base_iri())
            .map_err(|error| syntax_error(&error.to_string()))?
            .for_reader(text)
            .with_load_document_callback(move |url, _| match contexts::load(url, &files) {
                Ok(text) => {
                    if let Ok(mut loaded) = loaded.lock() {
                        loaded.insert(text.clone());
                    }
                    Ok(JsonLdRemoteDocument { document: text.into(), document_url: url.to_owned() })
                }
                Err(error) => {
                    if let Ok(mut failure) = loader_failure.lock() {
                        failure.get_or_insert(error);
                    }
                    Err("the context is not available".into())
                }
            });
        let mut prefixes = None;
        while let Some(result) = parser.next() {
            match result {
                Ok(quad) => {
                    // A context goes out of scope with its object, so it cannot wait for the end.
                    prefixes.get_or_insert_with(|| {
                        parser.prefixes().map(|(name, iri)| (name.into(), iri.into())).collect()
                    });
                    take(Ok(quad))?;
                }
                // The JSON itself is broken.
                Err(JsonLdParseError::Syntax(error)) if error.location().is_some() => {
                    return Err(convert(error.into()));
                }
                Err(JsonLdParseError::Io(error)) => return Err(error.into()),
                Err(error) => {
                    let kept = failure.lock().ok().and_then(|mut failure| failure.take());
                    take(Err(kept.unwrap_or_else(|| convert(error))))?;
                }
            }
        }
        Ok(prefixes.unwrap_or_default())
    }

    /// The text, with a key that the parser skips wherever one of `names` is not mapped.
    ///
    /// Contexts are scoped, so each use of a name gets a numbered value, and the parser shows its fate.
    fn without_unmapped(&self, names: &HashSet<&str>) -> Result<String, Error> {
        let mut keys = Vec::new();
        walk::walk(self.source, &mut |key, place| keys.extend(names.contains(key).then_some(place)))?;
        let text = io::read_to_string(Text::open(self.source)?)?;
        let probe =
            rewrite(&text, &keys, |number, key| format!(r#"{key}:{{"@id":"{PROBE}{number}"}},{key}"#));
        let mut unmapped = HashSet::<usize>::new();
        self.read(&mut probe.as_bytes(), &mut |quad| {
            if let Ok(quad) = quad
                && is_term(quad.predicate.as_str())
            {
                unmapped.extend(
                    [quad.subject.as_ref().into(), quad.object.as_ref()].into_iter().filter_map(probe_number),
                );
            }
            Ok(())
        })?;
        Ok(rewrite(&text, &keys, |number, key| {
            if unmapped.contains(&number) { r#""@unmapped""# } else { key }.into()
        }))
    }
}

fn probe_number(term: TermRef<'_>) -> Option<usize> {
    let TermRef::NamedNode(node) = term else { return None };
    node.as_str().strip_prefix(PROBE)?.parse().ok()
}

/// Replaces each of `keys` by what `write` makes of its number and text.
fn rewrite(text: &str, keys: &[Range<usize>], write: impl Fn(usize, &str) -> String) -> String {
    let (mut rewritten, mut copied) = (String::new(), 0);
    for (number, place) in keys.iter().enumerate() {
        // The file may have changed since the keys were found.
        let Some((before, key)) = text.get(copied..place.start).zip(text.get(place.clone())) else { break };
        rewritten.extend([before, &write(number, key)]);
        copied = place.end;
    }
    rewritten + &text[copied..]
}

fn convert(error: JsonLdParseError) -> Error {
    match error {
        JsonLdParseError::Io(error) => error.into(),
        JsonLdParseError::Syntax(error) => {
            let message = error.to_string();
            let Some(location) = error.location() else {
                return syntax_error(&message);
            };
            // The message starts with the position, which is given apart.
            let cause = message.split_once(": ").map_or(&*message, |it| it.1);
            syntax_error(&format!("the JSON is malformed: {cause}")).at_line(location.start.line + 1)
        }
    }
}
