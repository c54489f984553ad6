//! JSON-LD, with remote contexts taken only from local files.

use std::collections::HashSet;
use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use oxjsonld::{JsonLdParseError, JsonLdParser, JsonLdRemoteDocument};

use super::cursor::Cursor;
use super::guard::{syntax_error, too_deep, too_long};
use super::oxigraph::Relay;
use super::text::Text;
use super::triple::Sink;
use super::{Parsed, Source, Syntax};
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_NESTING, MAX_TERM_BYTES};

pub(super) fn parse(
    source: &Source,
    contexts: &[(String, PathBuf)],
    sink: &mut impl Sink,
) -> Result<Parsed, Error> {
    check_limits(&source.with_progress(None))?;
    // The parser turns a loader's error into text, so the error itself is kept aside.
    let failure = Arc::new(Mutex::new(None));
    let (contexts, loader_failure) = (contexts.to_vec(), failure.clone());
    let mut parser = JsonLdParser::new()
        .lenient()
        .with_base_iri(source.base_iri())
        .map_err(|error| syntax_error(&error.to_string()))?
        .for_reader(Text::open(source)?)
        .with_load_document_callback(move |url, _| {
            load_context(url, &contexts).map_err(|error| {
                if let Ok(mut failure) = loader_failure.lock() {
                    failure.get_or_insert(error);
                }
                "the context is not available".into()
            })
        });
    let mut relay = Relay::default();
    let mut prefixes = Vec::new();
    while let Some(result) = parser.next() {
        let quad = result.map_err(|error| {
            let kept = failure.lock().ok().and_then(|mut failure| failure.take());
            kept.unwrap_or_else(|| convert(error))
        })?;
        // A context goes out of scope with its object, so it cannot wait for the end.
        if relay.count() == 0 {
            prefixes.extend(parser.prefixes().map(|(name, iri)| (name.into(), iri.into())));
        }
        relay.pass(quad.as_ref(), sink)?;
    }
    Ok(Parsed { syntax: Syntax::JsonLd, prefixes, triples: relay.count() })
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
            syntax_error(cause).at_line(location.start.line + 1)
        }
    }
}

fn load_context(url: &str, contexts: &[(String, PathBuf)]) -> Result<JsonLdRemoteDocument, Error> {
    let is_wanted = |known: &str| known.trim_end_matches('/') == url.trim_end_matches('/');
    let Some((_, path)) = contexts.iter().find(|(known, _)| is_wanted(known)) else {
        let cause = format!(
            "the JSON-LD context <{url}> is remote and is never fetched; \
             download it and pass `--context {url}=FILE`"
        );
        return Err(Error::new(ErrorKind::Usage, cause));
    };
    let source = Source::from_path(path)?;
    let read = || {
        check_limits(&source)?;
        let mut document = Vec::new();
        Text::open(&source)?.read_to_end(&mut document)?;
        Ok(JsonLdRemoteDocument { document, document_url: url.to_owned() })
    };
    read().map_err(|error: Error| error.in_file(source.name()))
}

/// Refuses what would make the parser recurse or buffer without bound.
fn check_limits(source: &Source) -> Result<(), Error> {
    let mut cursor = Cursor::open(source)?;
    walk(&mut cursor).map_err(|error| error.at_line(cursor.line()))?;
    cursor.check()
}

fn walk(cursor: &mut Cursor) -> Result<(), Error> {
    let mut depth = 0_usize;
    let mut context: Option<ContextTerms> = None;
    while let Some(byte) = cursor.peek(0) {
        if byte == b'"' {
            let string = take_string(cursor)?;
            cursor.skip_while(|byte| byte.is_ascii_whitespace());
            let is_key = cursor.peek(0) == Some(b':');
            match &mut context {
                Some(terms) => terms.note(string, is_key),
                None if is_key && string == "@context" => {
                    context = Some(ContextTerms { depth, ..ContextTerms::default() });
                }
                None => {}
            }
            continue;
        }
        match byte {
            b'{' | b'[' if depth == MAX_NESTING => return Err(too_deep()),
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if let Some(terms) = context.take_if(|it| depth <= it.depth && b",]}".contains(&byte)) {
            terms.check()?;
        }
        cursor.advance(1);
    }
    Ok(())
}

fn take_string(cursor: &mut Cursor) -> Result<String, Error> {
    let mut end = 1;
    while let Some(byte) = cursor.peek(end).filter(|&byte| byte != b'"') {
        end += if byte == b'\\' { 2 } else { 1 };
        if end >= MAX_TERM_BYTES {
            return Err(too_long("a string"));
        }
    }
    // A malformed string is left for the parser to report.
    let string = serde_json::from_slice(cursor.ahead(end + 1)).unwrap_or_default();
    cursor.advance(end + 1);
    Ok(string)
}

/// The terms of one context. The parser recurses once for each term defined by another.
#[derive(Default)]
struct ContextTerms {
    depth: usize,
    latest: String,
    defined: HashSet<String>,
    used: HashSet<String>,
}

impl ContextTerms {
    fn note(&mut self, string: String, is_key: bool) {
        if let Some((prefix, _)) = string.split_once(':') {
            self.used.insert(prefix.to_owned());
        }
        if is_key && !string.starts_with('@') {
            self.latest.clone_from(&string);
            self.defined.insert(string);
        } else if !is_key && string != self.latest {
            self.used.insert(string);
        }
    }

    fn check(&self) -> Result<(), Error> {
        if self.defined.intersection(&self.used).count() <= MAX_NESTING {
            return Ok(());
        }
        let cause = format!("a context may define its terms by at most {MAX_NESTING} other terms");
        Err(Error::new(ErrorKind::Limit, cause))
    }
}
