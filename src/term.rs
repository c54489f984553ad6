//! RDF terms as callers give and get them.

use std::fmt::{self, Write};

pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const TIME: &str = "http://www.w3.org/2006/time#";
pub(crate) const OWT: &str = "urn:owltime:";

/// An RDF term. It prints in N-Triples syntax.
///
/// ```
/// use owltime::Term;
///
/// let year = Term::literal("1066", "http://www.w3.org/2001/XMLSchema#gYear");
/// assert_eq!(year.to_string(), r#""1066"^^<http://www.w3.org/2001/XMLSchema#gYear>"#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Term {
    /// An absolute IRI.
    Iri(String),
    /// A blank node, by its label.
    Blank(String),
    /// A literal with a datatype.
    Literal {
        /// The lexical form.
        text: String,
        /// The datatype's IRI.
        datatype: String,
    },
    /// A string in a language.
    Tagged {
        /// The lexical form.
        text: String,
        /// The language tag.
        language: String,
    },
}

impl Term {
    /// The term for an IRI.
    pub fn iri(iri: impl Into<String>) -> Self {
        Self::Iri(iri.into())
    }

    /// The term for a literal with a datatype.
    pub fn literal(text: impl Into<String>, datatype: impl Into<String>) -> Self {
        Self::Literal { text: text.into(), datatype: datatype.into() }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Iri(iri) => write!(out, "<{}>", EscapedIri(iri)),
            Self::Blank(label) => write!(out, "_:{label}"),
            Self::Literal { text, datatype } if datatype.strip_prefix(XSD) == Some("string") => {
                Quoted(text).fmt(out)
            }
            Self::Literal { text, datatype } => {
                write!(out, "{}^^<{}>", Quoted(text), EscapedIri(datatype))
            }
            Self::Tagged { text, language } => {
                let tag = language.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
                write!(out, "{}@{tag}", Quoted(text))
            }
        }
    }
}

/// The name in a table's cell that the IRI was made from, if it was.
pub(crate) fn cell_name(iri: &str) -> Option<String> {
    iri.strip_prefix("urn:owltime:name:").map(percent_decoded)
}

fn percent_decoded(name: &str) -> String {
    let mut pieces = name.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Whether a terminal would act on the character, not show it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Text as a Turtle string.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(out, "\\{c}"),
                '\n' => out.write_str("\\n"),
                _ if is_unprintable(c) => write!(out, "\\u{:04X}", u32::from(c)),
                _ => out.write_char(c),
            }?;
        }
        out.write_char('"')
    }
}

/// An IRI with what no IRI may hold percent-encoded. Lenient parsers let such characters in.
pub(crate) struct EscapedIri<'a>(pub &'a str);

impl fmt::Display for EscapedIri<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_barred = |c: char| {
            matches!(c, ' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\') || is_unprintable(c)
        };
        let mut written = 0;
        for (at, barred) in self.0.match_indices(is_barred) {
            out.write_str(&self.0[written..at])?;
            barred.bytes().try_for_each(|byte| write!(out, "%{byte:02X}"))?;
            written = at + barred.len();
        }
        out.write_str(&self.0[written..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_term() {
        assert_eq!(Term::iri("a:b> <c\u{1b}").to_string(), "<a:b%3E%20%3Cc%1B>");
        let text = Term::literal("\"\\\n\u{1b}", format!("{XSD}string"));
        assert_eq!(text.to_string(), r#""\"\\\n\u001B""#);
    }
}
