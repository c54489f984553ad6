//! The IRIs that names in cells stand for.

use std::fmt::Write as _;

use oxiri::Iri;

use crate::base::term::is_iri_character;

/// The namespace of cells that are not IRIs.
pub(super) const NAMES: &str = "urn:owltime:name:";

/// The IRI, if the cell is written as one.
pub(super) fn written_iri(cell: &str) -> Option<&str> {
    let has_scheme = ["http://", "https://", "urn:"].iter().any(|it| cell.starts_with(it));
    bracketed(cell).or(has_scheme.then_some(cell)).filter(|&text| Iri::parse(text).is_ok())
}

fn bracketed(cell: &str) -> Option<&str> {
    cell.strip_prefix('<')?.strip_suffix('>')
}

/// The IRI that a cell with this text stands for.
pub(crate) fn name_iri(name: &str) -> String {
    cell_iri(name.trim(), &mut String::new()).to_owned()
}

/// The IRI that a cell stands for; `buffer` is room to build it in.
pub(super) fn cell_iri<'a>(cell: &'a str, buffer: &'a mut String) -> &'a str {
    if let Some(iri) = written_iri(cell) {
        return iri;
    }
    let text = bracketed(cell).unwrap_or(cell);
    buffer.clear();
    buffer.push_str(NAMES);
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        buffer.push_str(text);
        return buffer;
    }
    let mut in_fragment = false;
    for c in text.chars() {
        // An IRI can hold one `#`.
        if is_iri_character(c) || c == '#' && !std::mem::replace(&mut in_fragment, true) {
            buffer.push(c);
        } else {
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(buffer, "%{byte:02X}");
            }
        }
    }
    buffer
}
