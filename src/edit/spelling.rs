//! Writes a new term as the file would: with its prefixes, and in the manner of the term that it replaces.

use oxiri::Iri;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Obstacle;
use crate::base::term::{EscapedIri, Quoted, TIME, Term, XSD};
use crate::read::locate::outline::{ByteRange, Outline};

pub(super) struct Speller<'a> {
    pub text: &'a str,
    pub outline: &'a Outline,
    /// N-Triples and N-Quads have no relative IRIs.
    pub has_base: bool,
    /// The declarations that are about to name OWL-Time.
    pub respelt: FxHashSet<usize>,
}

impl Speller<'_> {
    /// The text for `new`, in the place of the token at `span`, which says `old`.
    pub(super) fn term(&self, span: &ByteRange, old: &Term, new: &Term) -> Result<String, Obstacle> {
        let token = &self.text[span.clone()];
        match new {
            _ if new == old => Ok(token.into()),
            Term::Iri(iri) => Ok(self.iri(iri, token, span.start)),
            Term::Literal { text, datatype } => Ok(self.literal(span, old, text, datatype)),
            Term::Tagged { .. } => Ok(new.to_string()),
            Term::Blank(_) => Err(Obstacle::BlankNode),
        }
    }

    /// The declaration that each prefix has at an offset.
    pub(super) fn in_force(&self, at: usize) -> FxHashMap<&str, usize> {
        let earlier = self.outline.declarations.iter().take_while(|declaration| declaration.iri.start < at);
        earlier.enumerate().map(|(index, declaration)| (declaration.prefix.as_str(), index)).collect()
    }

    fn iri(&self, iri: &str, like: &str, at: usize) -> String {
        let old_prefix = like.split_once(':').map(|name| name.0);
        let name = |(prefix, index): (&str, usize)| {
            let declared = &self.outline.declarations[index].namespace;
            let local = iri.strip_prefix(if self.respelt.contains(&index) { TIME } else { declared })?;
            let rank = (Some(prefix) != old_prefix, local.len(), index);
            is_local_name(local).then(|| (rank, format!("{prefix}:{local}")))
        };
        if let Some((_, name)) = self.in_force(at).into_iter().filter_map(name).min() {
            return name;
        }
        // Written in full, an IRI below the file's own would tie the file to its folder.
        let was_relative = like.starts_with('<') && old_prefix.is_none();
        let is_relative = self.has_base && (was_relative || iri.starts_with("file:"));
        let relative = if is_relative { self.relative(iri, at) } else { None };
        format!("<{}>", EscapedIri(relative.as_deref().unwrap_or(iri)))
    }

    fn relative(&self, iri: &str, at: usize) -> Option<String> {
        let base = Iri::parse(self.outline.bases.iter().rfind(|base| base.0 <= at)?.1.as_str()).ok()?;
        Some(base.relativize(&Iri::parse(iri).ok()?).ok()?.into_inner())
    }

    fn literal(&self, span: &ByteRange, old: &Term, text: &str, datatype: &str) -> String {
        let token = &self.text[span.clone()];
        let (old_text, old_datatype) = match old {
            Term::Literal { text, datatype } => (Some(text.as_str()), Some(datatype.as_str())),
            Term::Tagged { text, .. } => (Some(text.as_str()), None),
            Term::Iri(_) | Term::Blank(_) => (None, None),
        };
        let (string, suffix) = match split_string(token) {
            Some((string, _, suffix)) if old_text == Some(text) => (string.to_owned(), suffix),
            Some((_, quotes, suffix)) if !text.contains('\'') => {
                let quoted = Quoted(text).to_string();
                (format!("{quotes}{}{quotes}", &quoted[1..quoted.len() - 1]), suffix)
            }
            None if self.has_base
                && bare_type(text).is_some_and(|it| datatype.strip_prefix(XSD) == Some(it)) =>
            {
                return text.into();
            }
            _ => (Quoted(text).to_string(), ""),
        };
        if old_datatype == Some(datatype) && !suffix.is_empty() {
            string + suffix
        } else if datatype.strip_prefix(XSD) == Some("string") {
            string
        } else {
            format!("{string}^^{}", self.iri(datatype, suffix.trim_start_matches('^'), span.start))
        }
    }
}

/// Without escapes, a local name has the letters of a blank node's label.
fn is_local_name(text: &str) -> bool {
    text.is_empty() || oxrdf::BlankNodeRef::new(text).is_ok()
}

/// A literal's string, the quotes around that, and what follows it.
fn split_string(token: &str) -> Option<(&str, &str, &str)> {
    let quotes = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quotes| token.starts_with(quotes))?;
    let (bytes, mut at) = (token.as_bytes(), quotes.len());
    while !bytes.get(at..)?.starts_with(quotes.as_bytes()) {
        at += if *bytes.get(at)? == b'\\' { 2 } else { 1 };
    }
    let (string, suffix) = token.split_at(at + quotes.len());
    Some((string, quotes, suffix))
}

/// The datatype that Turtle gives the text as a number without quotes.
fn bare_type(text: &str) -> Option<&'static str> {
    let is_number = text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    is_number.then(|| match text {
        _ if text.contains(['e', 'E']) => "double",
        _ if text.contains('.') => "decimal",
        _ => "integer",
    })
}
