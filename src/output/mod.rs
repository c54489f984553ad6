//! Results as text, as RDF and as a web page.

pub(crate) mod cells;
pub(crate) mod rdf;
pub(crate) mod report;
pub(crate) mod timeline;
