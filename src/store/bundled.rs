//! The mappings of common vocabularies that ship with the crate, and the terms that call for each.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::input::{Input, Origin};
use super::terms::Parts;
use super::vocabulary::Namespace;
use crate::base::error::{Error, ErrorKind};
use crate::read::{RawTerm, ReadOptions, Source};

const MAPPINGS: [(&str, &str); 14] = [
    ("crm", include_str!("../../assets/vocab/crm.ttl")),
    ("dbpedia", include_str!("../../assets/vocab/dbpedia.ttl")),
    ("dcat", include_str!("../../assets/vocab/dcat.ttl")),
    ("edm", include_str!("../../assets/vocab/edm.ttl")),
    ("edtf", include_str!("../../assets/vocab/edtf.ttl")),
    ("geology", include_str!("../../assets/vocab/geology.ttl")),
    ("nomisma", include_str!("../../assets/vocab/nomisma.ttl")),
    ("periodo", include_str!("../../assets/vocab/periodo.ttl")),
    ("prov", include_str!("../../assets/vocab/prov.ttl")),
    ("rico", include_str!("../../assets/vocab/rico.ttl")),
    ("schema", include_str!("../../assets/vocab/schema.ttl")),
    ("sem", include_str!("../../assets/vocab/sem.ttl")),
    ("sosa", include_str!("../../assets/vocab/sosa.ttl")),
    ("wikidata", include_str!("../../assets/vocab/wikidata.ttl")),
];

/// How another spelling of a namespace begins, and the spelling that its mapping has.
/// Erlangen CRM has a namespace for each version.
const SPELLINGS: [(&str, &str); 11] = [
    ("http://schema.org/", "https://schema.org/"),
    ("http://www.schema.org/", "https://schema.org/"),
    ("https://www.schema.org/", "https://schema.org/"),
    ("http://erlangen-crm.org/", "http://www.cidoc-crm.org/cidoc-crm/"),
    ("https://erlangen-crm.org/", "http://www.cidoc-crm.org/cidoc-crm/"),
    ("https://www.cidoc-crm.org/cidoc-crm/", "http://www.cidoc-crm.org/cidoc-crm/"),
    ("http://cidoc-crm.org/cidoc-crm/", "http://www.cidoc-crm.org/cidoc-crm/"),
    ("https://cidoc-crm.org/cidoc-crm/", "http://www.cidoc-crm.org/cidoc-crm/"),
    ("http://www.ica.org/standards/RiC/ontology#", "https://www.ica.org/standards/RiC/ontology#"),
    ("http://wikiba.se/ontology-beta#", "http://wikiba.se/ontology#"),
    ("https://dbpedia.org/ontology/", "http://dbpedia.org/ontology/"),
];

/// What differs in the versions of Erlangen CRM that follow CIDOC CRM 6. They are named by their dates.
const CRM_6: &str = include_str!("../../assets/vocab/crm-6.ttl");
const FIRST_OF_CRM_7: &str = "211015";

/// A bundled mapping, for one spelling of its vocabulary's namespace.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mapping {
    index: usize,
    /// The spelling in the file, and the one to put in its place.
    respelling: Option<(&'static str, String)>,
}

/// The terms that a mapping speaks of.
#[derive(Default)]
pub(super) struct Vocabulary {
    /// Its properties and datatypes, whose use calls for it.
    pub(super) terms: Vec<String>,
    pub(super) classes: Vec<String>,
}

#[derive(Default)]
struct Index {
    /// The mapping that has each term.
    terms: FxHashMap<String, usize>,
    classes: FxHashSet<String>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut all = Index::default();
    for index in 0..MAPPINGS.len() {
        let Vocabulary { terms, classes } = Mapping { index, respelling: None }.vocabulary();
        all.terms.extend(terms.into_iter().map(|iri| (iri, index)));
        all.classes.extend(classes);
    }
    all
});

impl Mapping {
    pub(crate) fn named(name: &str) -> Result<Self, Error> {
        let index = MAPPINGS.iter().position(|mapping| mapping.0.eq_ignore_ascii_case(name.trim()));
        let index = index.ok_or_else(|| {
            let known = MAPPINGS.map(|mapping| mapping.0).join(", ");
            Error::new(ErrorKind::Usage, format!("`{name}` is none of the bundled vocabularies {known}"))
        })?;
        Ok(Self { index, respelling: None })
    }

    /// The mapping that gives a property or a datatype its meaning.
    pub(crate) fn of_term(iri: &str) -> Option<Self> {
        if let Some(&index) = INDEX.terms.get(iri) {
            return Some(Self { index, respelling: None });
        }
        let &(_, usual) = SPELLINGS.iter().find(|spelling| iri.starts_with(spelling.0))?;
        let Parts { stem, text, .. } = Parts::of(RawTerm::Iri(iri), 0);
        // The namespace goes into Turtle text, so it may hold nothing that could end an IRI.
        let is_plain = stem.chars().all(|c| c.is_ascii_alphanumeric() || ":/#.-_".contains(c));
        let &index = INDEX.terms.get(&[usual, text].concat())?;
        is_plain.then(|| Self { index, respelling: Some((usual, stem.to_owned())) })
    }

    /// Whether some mapping speaks of the class, in any spelling.
    pub(super) fn has_class(iri: &str) -> bool {
        let usual = SPELLINGS.iter().find(|spelling| iri.starts_with(spelling.0));
        let respelt = usual.map(|&(_, usual)| [usual, Parts::of(RawTerm::Iri(iri), 0).text].concat());
        INDEX.classes.contains(respelt.as_deref().unwrap_or(iri))
    }

    /// Whether some mapping has a rule of this name.
    pub(crate) fn has_rule(name: &str) -> bool {
        let declaration = format!(":{name} a owt:Expectation");
        MAPPINGS.iter().any(|(_, text)| text.contains(&declaration))
    }

    pub(crate) fn name(&self) -> &'static str {
        MAPPINGS[self.index].0
    }

    fn source(&self) -> Source {
        let (name, text) = MAPPINGS[self.index];
        let respelt = self.respelling.as_ref().map(|(usual, other)| {
            let version = other.split_once("erlangen-crm.org/").map(|(_, it)| it.trim_end_matches('/'));
            // `current` may be either.
            let is_crm_6 = version.is_some_and(|it| it < FIRST_OF_CRM_7 || it == "current");
            [text, if is_crm_6 { CRM_6 } else { "" }].concat().replace(usual, other)
        });
        Source::from_text(&format!("<vocab {name}>"), respelt.as_deref().unwrap_or(text))
    }

    pub(crate) fn input(&self, origin: fn(Self) -> Origin) -> Input {
        Input { source: self.source(), origin: origin(self.clone()) }
    }

    pub(super) fn vocabulary(&self) -> Vocabulary {
        let mut all = Vocabulary::default();
        // A test sees to it that the bundled files parse.
        let _ = self.source().parse(&ReadOptions::default(), &mut |triple| {
            let (list, term) = match triple.predicate.rsplit(['#', ':']).next() {
                Some("first" | "forProperty") => (&mut all.terms, triple.object),
                Some("forClass" | "periodFor") => (&mut all.classes, triple.object),
                Some("subClassOf") => (&mut all.classes, triple.subject),
                _ => (&mut all.terms, triple.subject),
            };
            if let RawTerm::Iri(iri) = term
                && Namespace::of(Parts::of(term, 0).stem).is_none()
            {
                list.push(iri.to_owned());
            }
            Ok(())
        });
        all
    }
}
