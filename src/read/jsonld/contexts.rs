//! What stands in for a remote context: the user's file, or one of ours.

use std::io;
use std::path::PathBuf;

use flate2::Crc;
use oxiri::Iri;

use super::walk;
use crate::base::error::{Error, ErrorKind};
use crate::read::Source;
use crate::read::source::text::Text;

// These define the terms that bear on time, and keep all other keys through `@vocab`.
const SCHEMA: &str = include_str!("../../../assets/contexts/schema.jsonld");
const LINKED_ART: &str = include_str!("../../../assets/contexts/linked-art.jsonld");

/// The text of the context at `url`. `files` has the local file for each URL that the user gave.
pub(super) fn load(url: &str, files: &[(String, PathBuf)]) -> Result<String, Error> {
    let is_wanted = |known: &str| known.trim_end_matches('/') == url.trim_end_matches('/');
    let Some((_, path)) = files.iter().find(|(known, _)| is_wanted(known)) else {
        return bundled(url).map(str::to_owned).ok_or_else(|| not_fetched(url));
    };
    let source = Source::from_path(path)?;
    let read = || {
        walk::walk(&source, &mut |_, _| {})?;
        Ok(io::read_to_string(Text::open(&source)?)?)
    };
    read().map_err(|error: Error| error.in_file(source.name()))
}

/// What follows the scheme, if `url` is on the web.
fn web_address(url: &str) -> Option<&str> {
    let (scheme, address) = url.split_once("://")?;
    matches!(scheme.to_ascii_lowercase().as_str(), "http" | "https").then_some(address)
}

fn bundled(url: &str) -> Option<&'static str> {
    let address = web_address(url)?.to_ascii_lowercase();
    let address = address.strip_prefix("www.").unwrap_or(&address).trim_end_matches(['/', '#']);
    let address = [".jsonld", ".json"].iter().find_map(|it| address.strip_suffix(it)).unwrap_or(address);
    match address.split('/').collect::<Vec<_>>()[..] {
        ["schema.org"]
        | ["schema.org", "docs", "jsonldcontext"]
        | ["schema.org", "version", _, "schemaorgcontext"] => Some(SCHEMA),
        ["linked.art", "ns", "v1", "linked-art"] => Some(LINKED_ART),
        _ => None,
    }
}

fn not_fetched(url: &str) -> Error {
    let cause = format!("the JSON-LD context <{url}> is remote and is never fetched");
    if Iri::parse(url).is_err() {
        return Error::new(ErrorKind::Usage, format!("{cause}; its URL is malformed"));
    }
    let cure = if web_address(url).is_some() {
        // Each URL gets a name of its own, as a document may need several.
        let mut checksum = Crc::new();
        checksum.update(url.as_bytes());
        let file = format!("context-{:08x}.jsonld", checksum.sum());
        format!(
            "run `curl -fgL -H 'Accept: application/ld+json, application/json' -o {file} {}` \
             and pass `--context {}`",
            shell_word(url),
            shell_word(&format!("{url}={file}"))
        )
    } else {
        format!("pass a copy with `--context {}`", shell_word(&format!("{url}=FILE")))
    };
    Error::new(ErrorKind::Usage, cause).advising("give a local copy as that context", cure)
}

/// `text` as one word that a POSIX shell takes literally.
fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:=".contains(c)) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
