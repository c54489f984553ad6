//! Blank node labels that are the same on every run and never clash with the user's.
//!
//! In every syntax a node without a label is `riog` and eight digits, as rio names them, and a
//! quoted triple is `quoted-` and a digest. A user's label of either shape is lengthened.

use std::borrow::Cow;

use super::triple::RawTerm;

/// How the label of a quoted triple begins.
pub(crate) const QUOTED: &str = "quoted-";

/// How the label begins of a node that carries one triple for its reifier.
pub(crate) const ALIAS: &str = "quoted-for-";

/// The label of the unlabelled node with this number.
pub(super) fn generated(number: usize) -> String {
    Generated(number).to_string()
}

pub(super) struct Generated(pub usize);

impl std::fmt::Display for Generated {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "riog{:08}", self.0)
    }
}

/// The inverse of [`generated`].
#[inline]
pub(super) fn number_of(label: &str) -> Option<usize> {
    label.strip_prefix("riog").filter(|digits| digits.len() == 8)?.parse().ok()
}

/// Whether the reader made the label up, so that an edit elsewhere in the file may change it.
pub(crate) fn is_made_up(label: &str) -> bool {
    label.starts_with(QUOTED) || label.starts_with("riog")
}

/// Keeps a user's label apart from generated ones, exactly as rio's Turtle parser does itself.
#[inline]
pub(super) fn unlike_generated(label: &str) -> Cow<'_, str> {
    let digits = label.strip_prefix("riog").map(|rest| rest.trim_end_matches('d'));
    if digits.is_some_and(|it| it.len() == 8 && it.bytes().all(|byte| byte.is_ascii_digit())) {
        Cow::Owned(format!("{label}d"))
    } else {
        Cow::Borrowed(label)
    }
}

/// Keeps a user's label apart from those of quoted triples.
#[inline]
pub(super) fn unlike_quoted(label: Cow<'_, str>) -> Cow<'_, str> {
    if label.trim_start_matches('_').starts_with(QUOTED) { Cow::Owned(format!("_{label}")) } else { label }
}

/// A label that Turtle can hold, for any that JSON-LD or RDF/XML can. Different ones stay different.
pub(super) fn writable(label: &str) -> Cow<'_, str> {
    const ESCAPED: &str = "escaped-";
    // oxrdf allows colons, which Turtle does not, and rio stops at two dots.
    let is_writable =
        oxrdf::BlankNodeRef::new(label).is_ok() && !label.contains(':') && !label.contains("..");
    if is_writable && !label.starts_with(ESCAPED) {
        return label.into();
    }
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("_{byte:02X}") }
    };
    std::iter::once(ESCAPED.to_owned()).chain(label.bytes().map(escape)).collect()
}

/// The label of a quoted triple: the 128-bit FNV-1a digest of its terms.
pub(super) fn quoted(terms: [RawTerm<'_>; 3]) -> String {
    let mut digest: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    for term in terms {
        // The tags are not valid in UTF-8, so they also mark where each string ends.
        let (tag, first, second) = match term {
            RawTerm::Iri(iri) => (0xfc, iri, ""),
            RawTerm::Blank(label) => (0xfd, label, ""),
            RawTerm::Literal { text, datatype } => (0xfe, text, datatype),
            RawTerm::Tagged { text, language } => (0xff, text, language),
        };
        for byte in first.bytes().chain([tag]).chain(second.bytes()).chain([tag]) {
            digest = (digest ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
        }
    }
    format!("{QUOTED}{digest:032x}")
}
