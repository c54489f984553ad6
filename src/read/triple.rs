//! The borrowed triples that every parser gives.

use crate::base::error::{Error, ErrorKind};
use crate::base::limits::MAX_TRIPLES;
use crate::base::term::Term;

/// An RDF term, valid until the sink returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawTerm<'a> {
    Iri(&'a str),
    /// A label that is unique within its file.
    Blank(&'a str),
    /// A plain string has the datatype `xsd:string`.
    Literal {
        text: &'a str,
        datatype: &'a str,
    },
    Tagged {
        text: &'a str,
        language: &'a str,
    },
}

impl RawTerm<'_> {
    /// A blank node keeps the label that it has within its file.
    pub(crate) fn to_term(self) -> Term {
        match self {
            Self::Iri(iri) => Term::iri(iri),
            Self::Blank(label) => Term::Blank(label.into()),
            Self::Literal { text, datatype } => Term::literal(text, datatype),
            Self::Tagged { text, language } => Term::Tagged { text: text.into(), language: language.into() },
        }
    }
}

/// A triple or quad, valid until the sink returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawTriple<'a> {
    pub(crate) subject: RawTerm<'a>,
    pub(crate) predicate: &'a str,
    pub(crate) object: RawTerm<'a>,
    pub(crate) graph: Option<RawTerm<'a>>,
    /// The ordinal, from 0, of the triple or table row in its file.
    pub(crate) place: u32,
}

/// Whatever takes the triples of a parse. It is not generic, so that each parser is compiled once.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(RawTriple<'_>) -> Result<(), Error>;

/// Counts one more triple and gives its place.
#[inline]
pub(super) fn next_place(count: &mut u32) -> Result<u32, Error> {
    let place = *count;
    if place == MAX_TRIPLES {
        let cause = format!("a file may hold at most {MAX_TRIPLES} triples");
        return Err(Error::new(ErrorKind::Limit, cause));
    }
    *count += 1;
    Ok(place)
}
