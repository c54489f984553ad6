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

impl From<oxrdf::TermRef<'_>> for Term {
    fn from(term: oxrdf::TermRef<'_>) -> Self {
        match term {
            oxrdf::TermRef::NamedNode(iri) => Self::iri(iri.as_str()),
            oxrdf::TermRef::BlankNode(node) => Self::Blank(node.as_str().into()),
            oxrdf::TermRef::Literal(literal) => match literal.language() {
                Some(language) => Self::Tagged { text: literal.value().into(), language: language.into() },
                None => Self::literal(literal.value(), literal.datatype().as_str()),
            },
            // Another crate of the caller's may turn on the triple terms of `oxrdf`.
            #[allow(unreachable_patterns)]
            quoted => Self::literal(quoted.to_string(), [XSD, "string"].concat()),
        }
    }
}

impl From<&oxrdf::Term> for Term {
    fn from(term: &oxrdf::Term) -> Self {
        term.as_ref().into()
    }
}

impl From<oxrdf::Term> for Term {
    fn from(term: oxrdf::Term) -> Self {
        term.as_ref().into()
    }
}

impl From<oxrdf::NamedNode> for Term {
    fn from(iri: oxrdf::NamedNode) -> Self {
        Self::Iri(iri.into_string())
    }
}

/// The term is not validated: an IRI that was read leniently stays as it is.
impl From<Term> for oxrdf::Term {
    fn from(term: Term) -> Self {
        use oxrdf::{BlankNode, Literal, NamedNode};
        match term {
            Term::Iri(iri) => NamedNode::new_unchecked(iri).into(),
            Term::Blank(label) => BlankNode::new_unchecked(label).into(),
            Term::Literal { text, datatype } => {
                Literal::new_typed_literal(text, NamedNode::new_unchecked(datatype)).into()
            }
            Term::Tagged { text, language } => {
                Literal::new_language_tagged_literal_unchecked(text, language).into()
            }
        }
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
            Self::Tagged { text, language } => write!(out, "{}@{}", Quoted(text), writable_tag(language)),
        }
    }
}

fn is_language_tag(tag: &str) -> bool {
    oxrdf::Literal::new_language_tagged_literal("", tag).is_ok()
}

/// As much of a language tag as is well formed. Lenient parsers let any in.
fn writable_tag(language: &str) -> String {
    if is_language_tag(language) {
        return language.into();
    }
    let mut tag: String =
        language.chars().take(64).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
    while !is_language_tag(&tag) {
        let Some(end) = tag.rfind('-') else { return "und".into() };
        tag.truncate(end);
    }
    tag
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
        let is_valid = |iri: &str| oxiri::IriRef::parse(iri).is_ok();
        if is_valid(self.0) && !self.0.contains(is_unprintable) {
            return out.write_str(self.0);
        }
        let mended = percent_encoded(self.0, "");
        if is_valid(&mended) {
            return out.write_str(&mended);
        }
        // What is left is a malformed host or scheme.
        match self.0.split_once(':').filter(|(scheme, _)| oxiri::Iri::parse(format!("{scheme}:")).is_ok()) {
            Some((scheme, rest)) => write!(out, "{scheme}:{}", percent_encoded(rest, ":@")),
            None => out.write_str(&percent_encoded(self.0, ":@")),
        }
    }
}

/// Encodes the characters of `also`, and those that an IRI cannot hold where they stand.
fn percent_encoded(iri: &str, also: &str) -> String {
    let (mut encoded, fragment) = (String::new(), iri.find('#'));
    for (at, c) in iri.char_indices() {
        let is_kept = match c {
            '#' => Some(at) == fragment,
            '%' => iri[at + 1..].bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2,
            _ => is_iri_character(c) && !is_unprintable(c) && !also.contains(c),
        };
        if is_kept {
            encoded.push(c);
        } else {
            encoded.extend(c.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    encoded
}

/// Whether RFC 3987 allows `c` in a path, a query and a fragment alike.
pub(crate) fn is_iri_character(c: char) -> bool {
    match u32::from(c) {
        0..0x80 => c.is_ascii_alphanumeric() || "-._~!$&'()*+,;=:@/?".contains(c),
        0xa0..=0xd7ff | 0xf900..=0xfdcf | 0xfdf0..=0xffef => true,
        code @ (0x1_0000..0xe_0000 | 0xe_1000..0xf_0000) => code & 0xffff <= 0xfffd,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_are_written_so_that_they_parse() {
        for (iri, written) in [
            ("a:b#c#d", "<a:b#c%23d>"),
            ("a:5%/%41[1]", "<a:5%25/%41%5B1%5D>"),
            ("http://a:b/c d", "<http://a%3Ab/c%20d>"),
            ("http://[::1]/", "<http://[::1]/>"),
        ] {
            assert_eq!(Term::iri(iri).to_string(), written);
        }
        assert_eq!(["es-a", "en_GB", "123", "de-CH"].map(writable_tag), ["es", "en-GB", "und", "de-CH"]);
    }

    #[test]
    fn text_cannot_leave_its_term() {
        assert_eq!(Term::iri("a:b> <c\u{1b}").to_string(), "<a:b%3E%20%3Cc%1B>");
        let text = Term::literal("\"\\\n\u{1b}", format!("{XSD}string"));
        assert_eq!(text.to_string(), r#""\"\\\n\u001B""#);
    }
}
