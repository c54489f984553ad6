//! The mappings of common vocabularies that ship with the crate.

use std::sync::LazyLock;

use super::{Input, Store};
use crate::error::{Error, ErrorKind};
use crate::read::{RawTerm, ReadOptions, Source};

const MAPPINGS: [(&str, &str); 5] = [
    ("dcat", include_str!("../../assets/vocab/dcat.ttl")),
    ("edm", include_str!("../../assets/vocab/edm.ttl")),
    ("prov", include_str!("../../assets/vocab/prov.ttl")),
    ("schema", include_str!("../../assets/vocab/schema.ttl")),
    ("sem", include_str!("../../assets/vocab/sem.ttl")),
];

pub(crate) fn mapping(name: &str) -> Result<Input, Error> {
    let found = MAPPINGS.iter().find(|mapping| mapping.0.eq_ignore_ascii_case(name.trim()));
    let (name, text) = found.ok_or_else(|| {
        let known = MAPPINGS.map(|mapping| mapping.0).join(", ");
        Error::new(ErrorKind::Usage, format!("`{name}` is none of the bundled vocabularies {known}"))
    })?;
    Ok(Input { source: Source::from_text(&format!("<vocab {name}>"), text), is_bundled: true })
}

/// The properties in use that are not mapped but could be, each with its mapping's name.
pub(crate) fn unmapped(store: &Store) -> Vec<(&'static str, &'static str)> {
    static PROPERTIES: LazyLock<Vec<(String, &str)>> = LazyLock::new(|| {
        let mut properties = Vec::new();
        for (name, text) in MAPPINGS {
            // A test sees to it that the bundled files parse.
            let _ = Source::from_text(name, text).parse(&ReadOptions::default(), &mut |triple| {
                if let RawTerm::Iri(property) = triple.subject {
                    properties.push((property.to_owned(), name));
                }
                Ok(())
            });
        }
        properties
    });
    let unread: Vec<_> = store.skipped().map(|term| store.terms.parts(term)).collect();
    let is_in_use = |iri: &str| unread.iter().any(|parts| iri.strip_prefix(parts.stem) == Some(parts.text));
    let all = if unread.is_empty() { &[][..] } else { &PROPERTIES[..] };
    all.iter().filter(|property| is_in_use(&property.0)).map(|(iri, name)| (iri.as_str(), *name)).collect()
}
