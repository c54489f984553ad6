//! Raw bytes that can be read many times.
//!
//! [`files`] finds them, [`unpack`] undoes compression, and [`text`] decodes them. Our own scanners
//! read that text through a [`cursor`].

pub(super) mod code_page;
pub(super) mod cursor;
pub(super) mod files;
pub(super) mod text;
pub(super) mod unpack;

use std::fmt::{self, Write as _};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use encoding_rs::Encoding;

use super::table;
use super::table::workbook::Sheet;
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::MAX_SPOOLED_BYTES;

/// A longer stream is kept in a temporary file.
const SPOOL_IN_MEMORY_BYTES: u64 = 4 << 20;

/// One input file, or what a pipe or reader gave.
#[derive(Clone)]
pub(crate) struct Source {
    name: Arc<str>,
    base_iri: Arc<str>,
    store: Arc<Store>,
    /// Set once a pass has met bytes that are no UTF-8.
    pub(super) code_page: Arc<OnceLock<&'static Encoding>>,
    /// These go with the bytes, so that every pass reads them alike.
    pub(super) tables: table::Settings,
    sheet: Option<Sheet>,
    progress: Option<Arc<Progress>>,
}

enum Store {
    /// Opened anew for each pass, so that a large folder does not use up the file handles.
    Path(PathBuf),
    Memory(Vec<u8>),
    Spool(Mutex<File>),
    /// The caller's own, and the same as N-Quads once a finding has needed lines.
    Quads(Vec<oxrdf::Quad>, OnceLock<String>),
}

/// Reports each byte once, however many passes a parser makes.
struct Progress {
    report: Arc<dyn Fn(u64) + Send + Sync>,
    furthest: AtomicU64,
}

impl Source {
    /// Opens a file. Whatever can be read only once, such as a pipe, is read now and kept.
    pub(crate) fn from_path(path: &Path) -> Result<Self, Error> {
        let name = path.to_string_lossy();
        let named = |error: io::Error| Error::from(error).in_file(&name);
        let file = File::open(path).map_err(named)?;
        let absolute = std::path::absolute(path).map_err(named)?;
        let is_descriptor = absolute.starts_with("/dev/fd") || absolute == Path::new("/dev/stdin");
        if is_descriptor || !file.metadata().map_err(named)?.is_file() {
            return Self::from_reader(&name, file);
        }
        Ok(Self::new(&name, file_url(&absolute), Store::Path(absolute)))
    }

    /// Reads `reader` to its end and keeps the bytes.
    pub(crate) fn from_reader(name: &str, mut reader: impl Read) -> Result<Self, Error> {
        let store = spool(&mut reader).map_err(|error| error.in_file(name))?;
        Ok(Self::new(name, current_directory_url(), store))
    }

    /// Keeps a copy of `text`.
    pub(crate) fn from_text(name: &str, text: &str) -> Self {
        Self::new(name, current_directory_url(), Store::Memory(text.into()))
    }

    pub(crate) fn from_quads(name: &str, quads: Vec<oxrdf::Quad>) -> Self {
        Self::new(name, current_directory_url(), Store::Quads(quads, OnceLock::new()))
    }

    pub(super) fn quads(&self) -> Option<&[oxrdf::Quad]> {
        if let Store::Quads(quads, _) = &*self.store { Some(quads) } else { None }
    }

    fn new(name: &str, base_iri: String, store: Store) -> Self {
        Self {
            name: name.into(),
            base_iri: base_iri.into(),
            store: Arc::new(store),
            code_page: Arc::default(),
            tables: table::Settings::default(),
            sheet: None,
            progress: None,
        }
    }

    /// The path or name as it was given.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The file, unless the bytes came from a stream or from memory.
    pub(crate) fn path(&self) -> Option<&Path> {
        if let Store::Path(path) = &*self.store { Some(path) } else { None }
    }

    /// How many bytes are stored, if that is known without reading them.
    pub(super) fn length(&self) -> Option<u64> {
        match &*self.store {
            Store::Path(path) => Some(path.metadata().ok()?.len()),
            Store::Memory(bytes) => Some(bytes.len() as u64),
            Store::Spool(_) | Store::Quads(..) => None,
        }
    }

    /// The same for all clones of a source, and for no other while they live.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.store).addr()
    }

    /// The bytes as they are stored.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.open().read_to_end(&mut bytes).map_err(|error| Error::from(error).in_file(self.name()))?;
        Ok(bytes)
    }

    /// Other bytes under the same name and base IRI.
    pub(crate) fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { store: Arc::new(Store::Memory(bytes)), code_page: Arc::default(), ..self.clone() }
    }

    /// One sheet of this workbook, as the text of a table.
    pub(super) fn with_sheet(&self, sheet: Sheet, text: String) -> Self {
        let name = format!("{}[{}]", sheet.book, sheet.name).into();
        Self { name, sheet: Some(sheet), ..self.with_bytes(text.into()) }
    }

    pub(crate) fn sheet(&self) -> Option<&Sheet> {
        self.sheet.as_ref()
    }

    /// The name of the file, which for a sheet is its workbook.
    pub(crate) fn file_name(&self) -> &str {
        self.sheet.as_ref().map_or(&self.name, |sheet| &sheet.book)
    }

    /// The same bytes, to be read with these settings.
    pub(crate) fn with_tables(&self, tables: &table::Settings) -> Self {
        Self { tables: tables.clone(), code_page: Arc::default(), ..self.clone() }
    }

    /// The code page that some of the text has been read in.
    pub(crate) fn code_page(&self) -> Option<&'static Encoding> {
        self.code_page.get().copied()
    }

    /// What relative IRIs resolve against.
    pub(crate) fn base_iri(&self) -> &str {
        &self.base_iri
    }

    /// The same bytes, with reading reported to `report` if there is one.
    pub(super) fn with_progress(&self, report: Option<Arc<dyn Fn(u64) + Send + Sync>>) -> Self {
        let furthest = AtomicU64::new(0);
        let progress = report.map(|report| Arc::new(Progress { report, furthest }));
        Self { progress: progress.or(self.progress.clone()), ..self.clone() }
    }

    /// Starts a pass over the bytes.
    pub(super) fn open(&self) -> RawBytes {
        RawBytes { source: self.clone(), file: None, offset: 0 }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name).finish()
    }
}

/// One pass over a [`Source`].
pub(super) struct RawBytes {
    source: Source,
    file: Option<File>,
    offset: u64,
}

impl RawBytes {
    /// How many bytes have been read.
    pub(super) fn offset(&self) -> u64 {
        self.offset
    }
}

impl Read for RawBytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match (&*self.source.store, &mut self.file) {
            (_, Some(file)) => file.read(buffer)?,
            (Store::Path(path), unopened) => unopened.insert(File::open(path)?).read(buffer)?,
            (Store::Memory(bytes), _) => (&bytes[self.offset as usize..]).read(buffer)?,
            (Store::Quads(quads, text), _) => {
                let text = text.get_or_init(|| quads.iter().map(|quad| format!("{quad} .\n")).collect());
                (&text.as_bytes()[self.offset as usize..]).read(buffer)?
            }
            (Store::Spool(file), _) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(self.offset))?;
                file.read(buffer)?
            }
        };
        self.offset += count as u64;
        if let Some(progress) = &self.source.progress {
            let furthest = progress.furthest.fetch_max(self.offset, Ordering::Relaxed);
            if self.offset > furthest {
                (progress.report)(self.offset - furthest);
            }
        }
        Ok(count)
    }
}

fn spool(reader: &mut dyn Read) -> Result<Store, Error> {
    let mut start = Vec::new();
    let mut first_part = (&mut *reader).take(SPOOL_IN_MEMORY_BYTES);
    first_part.read_to_end(&mut start)?;
    // Nothing but zeros is refused by every parser, and may never end.
    if first_part.limit() > 0 || start.iter().all(|&byte| byte == 0) {
        return Ok(Store::Memory(start));
    }
    let mut file = tempfile::tempfile().map_err(|error| {
        let cause = format!("cannot make a temporary file to hold the input: {error}");
        Error::new(ErrorKind::Io, cause)
    })?;
    file.write_all(&start)?;
    let mut rest = reader.take(MAX_SPOOLED_BYTES - SPOOL_IN_MEMORY_BYTES + 1);
    io::copy(&mut rest, &mut file)?;
    if rest.limit() == 0 {
        let gibibytes = MAX_SPOOLED_BYTES >> 30;
        let cause = format!("a stream may be at most {gibibytes} GiB long; name a file instead");
        return Err(Error::new(ErrorKind::Limit, cause));
    }
    Ok(Store::Spool(Mutex::new(file)))
}

fn current_directory_url() -> String {
    file_url(&std::env::current_dir().unwrap_or_default()) + "/"
}

/// The `file:` URL of an absolute path, without `..` so that each file has one.
fn file_url(path: &Path) -> String {
    let mut segments = Vec::new();
    for component in path.components() {
        match component {
            Component::RootDir | Component::CurDir => {}
            Component::ParentDir => drop(segments.pop()),
            Component::Prefix(_) | Component::Normal(_) => segments.push(component.as_os_str()),
        }
    }
    let mut url = String::from("file://");
    for segment in segments {
        url.push('/');
        for &byte in segment.as_encoded_bytes() {
            if byte.is_ascii_alphanumeric() || b"-._~:".contains(&byte) {
                url.push(char::from(byte));
            } else {
                let _ = write!(url, "%{byte:02X}");
            }
        }
    }
    url
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_urls_are_encoded_and_normal() {
        let url = file_url(Path::new("/a/x/../my é/#1.ttl"));
        assert_eq!(url, "file:///a/my%20%C3%A9/%231.ttl");
    }

    #[test]
    fn a_long_stream_is_read_twice_and_reported_once() {
        let length = SPOOL_IN_MEMORY_BYTES + 10;
        let total = Arc::new(AtomicU64::new(0));
        let counter = total.clone();
        let source = Source::from_reader("-", io::repeat(b' ').take(length)).unwrap().with_progress(Some(
            Arc::new(move |count| {
                counter.fetch_add(count, Ordering::Relaxed);
            }),
        ));
        for _ in 0..2 {
            assert_eq!(io::copy(&mut source.open(), &mut io::sink()).unwrap(), length);
        }
        assert_eq!(total.load(Ordering::Relaxed), length);
    }
}
