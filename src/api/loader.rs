//! Gathers inputs into a graph.

use std::fmt::Write;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Graph;
use crate::base::error::{Error, ErrorKind};
use crate::base::stats::Stopwatch;
use crate::base::term::Term;
use crate::read::{FileFilter, Listing, Source, Syntax, TableOptions};
use crate::reason::consistency::{Strategy, too_many_for};
use crate::store::bundled::Mapping;
use crate::store::{Input, LoadSettings, Origin, Store};
use crate::time::value::datetime;

/// Gathers files, readers and triples into one [`Graph`].
///
/// ```
/// let graph = owltime::Loader::new()
///     .vocabulary("dcat")?
///     .text("period.ttl", r#"
///         @prefix dcat: <http://www.w3.org/ns/dcat#> .
///         <urn:period> dcat:startDate "2019-01-01" ; dcat:endDate "2018-01-01" ."#)
///     .load()?;
/// let report = graph.check(&owltime::Options::new())?;
/// assert_eq!(report.findings()[0].code, owltime::Code::EndsBeforeBeginning);
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Loader {
    inputs: Vec<Input>,
    /// The files so far. One that is given twice is read once, or its blank nodes would double.
    files: FxHashSet<PathBuf>,
    settings: LoadSettings,
    timezone: Option<i16>,
    selection: FileFilter,
}

impl Loader {
    /// A loader with no input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or the RDF files and tables in a folder and below it.
    /// A note counts the folder's other files. Give the [contexts](Self::context) that they need first.
    /// A file is read again to find the lines of findings, so it should not change meanwhile.
    pub fn path(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let listing = Listing::of(path.as_ref(), &self.settings.read, &self.selection)?;
        self.settings.read.skipped.extend(listing.notes(path.as_ref()));
        self.settings.read.unreadable.extend(listing.unreadable_files());
        for file in listing.files {
            if self.files.insert(file.canonicalize().unwrap_or_else(|_| file.clone())) {
                self = self.add(Source::from_path(&file)?);
            }
        }
        Ok(self)
    }

    /// Each file that `path` stands for, with a copy of this loader to add it to, so as to check it alone.
    /// The first copy has the notes and warnings on what else a folder holds.
    pub fn each(&self, path: &Path) -> Result<impl Iterator<Item = (PathBuf, Self)>, Error> {
        let listing = Listing::of(path, &self.settings.read, &self.selection)?;
        let (mut notes, mut unreadable) = (listing.notes(path), listing.unreadable_files());
        let is_folder = listing.files.len() > 1;
        Ok(listing.files.into_iter().map(move |file| {
            let mut loader = self.clone();
            loader.settings.tables.is_one_of_many = is_folder;
            loader.settings.read.skipped.append(&mut notes);
            loader.settings.read.unreadable.append(&mut unreadable);
            (file, loader)
        }))
    }

    /// Adds all that a reader gives. `name` stands for the file in findings.
    pub fn reader(self, name: &str, reader: impl Read) -> Result<Self, Error> {
        Ok(self.add(Source::from_reader(name, reader)?))
    }

    /// Adds a document that is in memory. `name` stands for the file in findings.
    pub fn text(self, name: &str, text: &str) -> Self {
        self.add(Source::from_text(name, text))
    }

    /// Adds triples. In findings, `name` is their file and a triple's number is its line.
    ///
    /// ```
    /// use owltime::{Loader, Options, Term};
    ///
    /// let [a, before] = ["urn:a", "http://www.w3.org/2006/time#before"].map(Term::iri);
    /// let graph = Loader::new().triples("code", [[a.clone(), before, a]]).load()?;
    /// assert_eq!(graph.check(&Options::new())?.findings()[0].evidence[0].line(), Some(1));
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn triples(self, name: &str, triples: impl IntoIterator<Item = [Term; 3]>) -> Self {
        let mut text = String::new();
        for [subject, predicate, object] in triples {
            // Writing to a string cannot fail.
            let _ = writeln!(text, "{subject} {predicate} {object} .");
        }
        self.text(name, &text)
    }

    /// Adds `oxrdf` quads as they are. In findings, `name` is their file and a quad's number is its line.
    /// A blank node `_:b` of the first input comes back as `_:f0-b`, so that inputs never share one.
    ///
    /// ```
    /// use owltime::oxrdf::{GraphName, NamedNode, Quad, Term};
    ///
    /// let [a, before] = ["urn:a", "http://www.w3.org/2006/time#before"].map(NamedNode::new_unchecked);
    /// let quad = Quad::new(a.clone(), before, a.clone(), GraphName::DefaultGraph);
    /// let report = owltime::Loader::new().quads("store", [quad]).load()?.check(&owltime::Options::new())?;
    /// assert_eq!(report.findings()[0].focus.clone().map(Term::from), Some(a.into()));
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn quads(self, name: &str, quads: impl IntoIterator<Item = impl Into<oxrdf::Quad>>) -> Self {
        self.add(Source::from_quads(name, quads.into_iter().map(Into::into).collect()))
    }

    /// Adds a bundled mapping: `crm`, `dbpedia`, `dcat`, `edm`, `edtf`, `geology`, `nomisma`, `periodo`,
    /// `prov`, `rico`, `schema`, `sem`, `sosa` or `wikidata`.
    pub fn vocabulary(mut self, name: &str) -> Result<Self, Error> {
        self.inputs.insert(0, Mapping::named(name)?.input(Origin::Named));
        Ok(self)
    }

    /// Adds each bundled mapping whose terms appear in the input, as the command line does.
    /// A value that such a mapping cannot read is only a warning, and reasoning sets aside the
    /// contradictions that need one.
    ///
    /// ```
    /// let graph = owltime::Loader::new()
    ///     .detect_vocabularies()
    ///     .text("ada.ttl", r#"<urn:ada> <https://schema.org/birthDate> "1815" ."#)
    ///     .load()?;
    /// assert_eq!(graph.check(&owltime::Options::new())?.vocabularies(), ["schema"]);
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn detect_vocabularies(mut self) -> Self {
        self.settings.detects_vocabularies = true;
        self
    }

    /// Adds a file that gives the data's own terms a meaning. It is not counted among what is checked.
    pub fn mapping(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let first_data = self.inputs.iter().position(Input::is_data).unwrap_or(self.inputs.len());
        self.inputs
            .insert(first_data, Input { source: Source::from_path(path.as_ref())?, origin: Origin::Mapping });
        Ok(self)
    }

    /// Reads every input in this syntax, where otherwise the content tells.
    pub fn syntax(mut self, syntax: Syntax) -> Self {
        self.settings.read.syntax = Some(syntax);
        self
    }

    /// Reads tables with these columns, this order of day and month and this encoding.
    pub fn tables(mut self, tables: TableOptions) -> Self {
        self.selection.tables = tables;
        self
    }

    /// Reads each file with the options that `of` gives for its path, in place of [those for all](Self::tables).
    pub fn tables_by_file(mut self, of: impl Fn(&Path) -> TableOptions + Send + Sync + 'static) -> Self {
        self.selection.tables_by_file = Some(Arc::new(of));
        self
    }

    /// In the folders that are added from now on, passes over the files and folders that are not wanted.
    pub fn select(mut self, is_wanted: impl Fn(&Path) -> bool + Send + Sync + 'static) -> Self {
        self.selection.is_wanted = Some(Arc::new(is_wanted));
        self
    }

    /// Reads the JSON-LD context at `url` from a local file. Nothing is ever fetched.
    pub fn context(mut self, url: &str, file: impl AsRef<Path>) -> Self {
        self.settings.read.contexts.push((url.to_owned(), file.as_ref().to_owned()));
        self
    }

    /// Puts the values that have no time zone in this one: `Z`, or an offset such as `+02:00`.
    pub fn timezone(self, offset: &str) -> Result<Self, Error> {
        let minutes = datetime::parse_zone(if offset.eq_ignore_ascii_case("UTC") { "Z" } else { offset });
        let wrong = || {
            Error::new(
                ErrorKind::Usage,
                format!("the time zone `{offset}` is neither Z nor an offset from -14:00 to +14:00"),
            )
        };
        Ok(Self { timezone: Some(minutes.ok_or_else(wrong)?), ..self })
    }

    /// Calls `report` now and then, on another thread, with the number of bytes newly read.
    pub fn progress(mut self, report: impl Fn(u64) + Send + Sync + 'static) -> Self {
        self.settings.read.progress = Some(Arc::new(report));
        self
    }

    /// Keeps the triples that are not about time too. Facts and timelines need them, and
    /// otherwise read the input a second time.
    pub fn keep_all(mut self) -> Self {
        self.settings.keeps_all = true;
        self
    }

    /// Stops reading as soon as the input is too large for the strategy that it will be checked with.
    pub fn for_strategy(mut self, strategy: Strategy) -> Self {
        self.settings.too_many = too_many_for(strategy);
        self
    }

    /// Reads the inputs.
    pub fn load(&self) -> Result<Graph, Error> {
        let watch = Stopwatch::start(Vec::new());
        let mut settings = self.settings.clone();
        let inputs = self.inputs_to_read(&mut settings.read.skipped)?;
        Graph::new(Store::load(&inputs, settings)?, self.timezone, watch)
    }

    /// Reads `new` where it would have read `old`.
    pub(super) fn replace(&mut self, old: &Source, new: &Source) {
        if let Some(input) = self.inputs.iter_mut().find(|input| input.source.identity() == old.identity()) {
            input.source = new.clone();
        }
    }

    /// The inputs, each workbook as its sheets, with the settings for tables on those that are data.
    fn inputs_to_read(&self, notes: &mut Vec<String>) -> Result<Vec<Input>, Error> {
        let mut inputs = Vec::new();
        for input in &self.inputs {
            if input.is_data() {
                let whole = self.selection.with_tables(&input.source);
                let sources = whole.sheets(notes)?.unwrap_or_else(|| vec![whole]);
                inputs.extend(sources.into_iter().map(|source| Input { source, origin: Origin::Data }));
            } else {
                inputs.push(input.clone());
            }
        }
        for input in inputs.iter_mut().filter(|input| input.is_data()) {
            input.source = self.selection.with_tables(&input.source);
        }
        let has_tables = self.settings.prepare_tables(&mut inputs)?;
        if !has_tables && inputs.iter().any(|input| input.source.compares_rows()) {
            notes.push("no input is a table, so no rows are compared with each other".into());
        }
        Ok(inputs)
    }

    fn add(mut self, source: Source) -> Self {
        self.inputs.push(Input { source, origin: Origin::Data });
        self
    }
}

impl std::fmt::Debug for Loader {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Loader").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}
