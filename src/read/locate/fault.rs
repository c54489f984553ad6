//! Faults in a text: where they lie, and what may cure them.

use super::excerpt::{self, Mark};
use crate::base::error::Error;
use crate::base::term::{OWL, OWT, RDF, RDFS, TIME, XSD};
use crate::read::guard::syntax_error;
use crate::read::source::Source;
use crate::read::source::cursor::Cursor;

/// An error, and where in the decoded text it lies if the text is to blame.
pub(in crate::read) struct Fault {
    error: Error,
    offset: Option<u64>,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, offset: None }
    }
}

impl Fault {
    pub(in crate::read) fn at(offset: u64, error: Error) -> Self {
        Self { error, offset: Some(offset) }
    }

    pub(in crate::read) fn syntax(offset: u64, cause: &str) -> Self {
        Self::at(offset, syntax_error(cause))
    }

    /// The error with its line, column and source text. This reads the file again.
    pub(in crate::read) fn locate(self, source: &Source) -> Error {
        let (Some(offset), Ok(mut cursor)) = (self.offset, Cursor::open(source)) else { return self.error };
        let mut column = 1;
        while let Some(byte) = cursor.peek(0)
            && cursor.offset() < offset
        {
            column = if byte == b'\n' { 1 } else { column + u64::from(byte & 0xc0 != 0x80) };
            cursor.advance(1);
        }
        let error = self.error.at_line(cursor.line());
        let mark = Mark::Object { predicate: offset, start: offset, end: offset };
        match excerpt::cut(source, &[mark]).ok().and_then(|mut found| found.pop()?) {
            Some(excerpt) => error.showing(column, &excerpt.text, excerpt.span.start),
            None => error,
        }
    }
}

/// The namespace that a prefix usually stands for.
pub(in crate::read) fn usual_namespace(prefix: &str) -> Option<&'static str> {
    Some(match prefix {
        "rdf" => RDF,
        "rdfs" => RDFS,
        "owl" => OWL,
        "xsd" => XSD,
        "time" => TIME,
        "owt" => OWT,
        "crm" => "http://www.cidoc-crm.org/cidoc-crm/",
        "dbo" => "http://dbpedia.org/ontology/",
        "dc" => "http://purl.org/dc/elements/1.1/",
        "dcat" => "http://www.w3.org/ns/dcat#",
        "dct" | "dcterms" => "http://purl.org/dc/terms/",
        "edm" => "http://www.europeana.eu/schemas/edm/",
        "foaf" => "http://xmlns.com/foaf/0.1/",
        "nmo" => "http://nomisma.org/ontology#",
        "org" => "http://www.w3.org/ns/org#",
        "prov" => "http://www.w3.org/ns/prov#",
        "rico" => "https://www.ica.org/standards/RiC/ontology#",
        "schema" => "http://schema.org/",
        "sem" => "http://semanticweb.cs.vu.nl/2009/11/sem/",
        "sh" => "http://www.w3.org/ns/shacl#",
        "skos" => "http://www.w3.org/2004/02/skos/core#",
        "sosa" => "http://www.w3.org/ns/sosa/",
        "wd" => "http://www.wikidata.org/entity/",
        "wdt" => "http://www.wikidata.org/prop/direct/",
        _ => return None,
    })
}
