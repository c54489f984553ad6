//! Finds the input files in a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::text::Text;
use crate::base::error::{Error, ErrorKind, printable};
use crate::base::sorting::Sorting;
use crate::read::syntax::{self, Syntax};
use crate::read::table::workbook;
use crate::read::{RawTriple, ReadOptions, Source, TableOptions, TableSettings, jsonld};

/// The most unreadable files that a note names.
const NAMED_FILES: usize = 5;

/// The files that `path` stands for.
///
/// A file gives itself. A folder gives, sorted and at any depth, the files with an RDF or table
/// ending, and the `.json` and `.xml` files that can be read as RDF. `.gz`, `.bz2` or `.zst` may
/// follow the ending. Hidden entries and tables without dates are skipped, and a folder that links lead to more than once is
/// read once. A folder without such files is an error.
pub fn input_files(path: &Path) -> Result<Vec<PathBuf>, Error> {
    Ok(Listing::of(path, &ReadOptions::default(), &FileFilter::default())?.files)
}

type OfPath<T> = Arc<dyn Fn(&Path) -> T + Send + Sync>;

/// Which entries of a folder are read, and how each table is.
#[derive(Clone, Default)]
pub(crate) struct FileFilter {
    pub(crate) is_wanted: Option<OfPath<bool>>,
    pub(crate) tables: TableOptions,
    pub(crate) tables_by_file: Option<OfPath<TableOptions>>,
}

impl FileFilter {
    pub(crate) fn tables_of(&self, source: &Source) -> TableOptions {
        self.tables_by_file
            .as_ref()
            .map_or_else(|| self.tables.clone(), |of| of(Path::new(source.file_name())))
    }

    /// The source, to be read by itself with its options.
    pub(crate) fn with_tables(&self, source: &Source) -> Source {
        source.with_tables(&TableSettings::new(self.tables_of(source)))
    }

    /// Whether the file is a table in which neither its headers nor the options show dates.
    /// Any other fault shows when it is read.
    fn lacks_dates(&self, file: &Path) -> bool {
        let is_workbook = workbook::has_ending(&file.to_string_lossy());
        if !is_workbook && Syntax::of_ending(&file.to_string_lossy()) != Some(Syntax::Table) {
            return false;
        }
        let Ok(source) = Source::from_path(file) else { return false };
        let fault = |source: &Source| {
            if is_workbook {
                return source.sheets(&mut Vec::new()).err().map(|error| error.kind());
            }
            let first_is_enough = &mut |_: RawTriple<'_>| Err(Error::new(ErrorKind::Limit, ""));
            source.parse(&ReadOptions::default(), first_is_enough).err().map(|error| error.kind())
        };
        match fault(&self.with_tables(&source)) {
            // The columns that the options name are those of other tables.
            Some(ErrorKind::Usage) => fault(&source) == Some(ErrorKind::NoDates),
            kind => kind == Some(ErrorKind::NoDates),
        }
    }
}

/// A file in a folder that looks like RDF, but cannot be read.
#[derive(Clone)]
pub(crate) struct UnreadableFile {
    pub(crate) name: String,
    pub(crate) reason: String,
}

/// The files that a path stands for, and those that it does not.
#[derive(Default)]
pub(crate) struct Listing {
    pub(crate) files: Vec<PathBuf>,
    /// How many files are neither RDF nor a table.
    others: usize,
    /// Why each `.json` or `.xml` file that looks like RDF cannot be read.
    unreadable: Vec<Error>,
    /// Why each workbook of a kind that is not read is skipped.
    refused: Vec<Error>,
    undated: Vec<PathBuf>,
    /// Whether the selection left anything out.
    has_unwanted: bool,
}

impl Listing {
    /// As [`input_files`], with the JSON-LD contexts of `options`.
    pub(crate) fn of(path: &Path, options: &ReadOptions, selection: &FileFilter) -> Result<Self, Error> {
        if !fs::metadata(path).map_err(naming(path))?.is_dir() {
            return Ok(Self { files: vec![path.to_owned()], ..Self::default() });
        }
        let options = ReadOptions { contexts: options.contexts.clone(), ..ReadOptions::default() };
        let mut listing = Self::default();
        let mut is_wanted = |entry: &PathBuf| {
            let is_wanted = selection.is_wanted.as_ref().is_none_or(|is_wanted| is_wanted(entry));
            listing.has_unwanted |= !is_wanted;
            is_wanted
        };
        for file in files_below(path, &mut is_wanted)? {
            match is_input(&file, &options) {
                Ok(true) if selection.lacks_dates(&file) => listing.undated.push(file),
                Ok(true) => listing.files.push(file),
                Ok(false) => listing.others += 1,
                Err(error) if workbook::has_ending(&file.to_string_lossy()) => listing.refused.push(error),
                Err(error) => listing.unreadable.push(error.in_file(&file.to_string_lossy())),
            }
        }
        if listing.files.is_empty() && listing.undated.is_empty() && !listing.has_unwanted {
            let cause = "this folder holds no RDF file or table \
                         (.ttl, .nt, .trig, .nq, .rdf, .owl, .jsonld, .csv, .tsv, .xlsx, .xls, .ods, or RDF in .json or .xml)";
            let none = Error::new(ErrorKind::Usage, cause).in_file(&path.to_string_lossy());
            return Err(listing.unreadable.into_iter().chain(listing.refused).next().unwrap_or(none));
        }
        Ok(listing)
    }

    pub(crate) fn unreadable_files(&self) -> Vec<UnreadableFile> {
        let file = |error: &Error| UnreadableFile {
            name: error.file().unwrap_or_default().into(),
            reason: error.to_string(),
        };
        self.unreadable.iter().map(file).collect()
    }

    /// What was skipped in `folder`, in words.
    pub(crate) fn notes(&self, folder: &Path) -> Vec<String> {
        let name = folder.to_string_lossy();
        let folder = printable(&name);
        let files = |count| if count == 1 { "1 file".to_owned() } else { format!("{count} files") };
        let mut notes = Vec::new();
        if self.others > 0 {
            notes.push(format!("skipped {} in {folder}: not RDF or a table", files(self.others)));
        }
        if self.files.is_empty() && self.has_unwanted {
            notes.push(format!("nothing in {folder} is left to read once the exclusions are made"));
        }
        for file in self.undated.iter().take(NAMED_FILES) {
            let file = file.to_string_lossy();
            notes.push(format!(
                "skipped {}: no table of dates; if it is one, name its columns",
                printable(&file)
            ));
        }
        if self.undated.len() > NAMED_FILES {
            notes.push(format!(
                "skipped {} in {folder} in all as no table of dates",
                files(self.undated.len())
            ));
        }
        if !self.unreadable.is_empty() {
            let count = files(self.unreadable.len());
            notes.push(format!("skipped {count} in {folder}: looks like RDF, but cannot be read"));
            notes.extend(self.unreadable.iter().take(NAMED_FILES).map(|error| format!("skipped {error}")));
        }
        notes.extend(self.refused.iter().map(|error| format!("skipped {error}")));
        notes
    }
}

/// Most `.json` and `.xml` files are not RDF, so one counts only once it has given triples.
fn is_input(file: &Path, options: &ReadOptions) -> Result<bool, Error> {
    let name = file.to_string_lossy();
    let looks_like_rdf: fn(&Source) -> bool = match syntax::ending(&name).as_deref() {
        Some("json" | "json-ld") => jsonld::has_keywords,
        Some("xml") => |source| Text::head(source).is_ok_and(|head| syntax::has_rdf_root(&head)),
        _ if workbook::has_ending(&name) => return workbook::is_workbook(&Source::from_path(file)?),
        _ => return Ok(Syntax::of_ending(&name).is_some()),
    };
    let source = Source::from_path(file)?;
    Text::head(&source).map_err(|error| error.in_file(&name))?;
    Ok(looks_like_rdf(&source) && source.parse(options, &mut |_| Ok(()))?.triples > 0)
}

fn files_below(path: &Path, is_wanted: &mut impl FnMut(&PathBuf) -> bool) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut visited = HashSet::new();
    let mut waiting = vec![path.to_owned()];
    while let Some(entry) = waiting.pop() {
        if !entry.is_dir() {
            // A pipe would block. A broken link stays, so that it is reported when opened.
            let is_special = entry.exists() && !entry.is_file();
            if !is_special {
                files.push(entry);
            }
        } else if visited.insert(fs::canonicalize(&entry).map_err(naming(&entry))?) {
            waiting.extend(
                visible_entries(&entry).map_err(naming(&entry))?.into_iter().rev().filter(&mut *is_wanted),
            );
        }
    }
    Ok(files)
}

fn visible_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            entries.push(entry.path());
        }
    }
    entries.order();
    Ok(entries)
}

fn naming(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::from(error).in_file(&path.to_string_lossy())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_gives_its_visible_data_files_in_order() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        assert_eq!(input_files(root).unwrap_err().kind(), ErrorKind::Usage);
        fs::create_dir(root.join("b")).unwrap();
        for name in ["c.csv", "b/x.NT.gz", "a.TTL", ".hidden.ttl", "notes.txt"] {
            fs::write(root.join(name), "").unwrap();
        }
        #[cfg(unix)]
        std::os::unix::fs::symlink(root, root.join("b/loop")).unwrap();
        let expected = ["a.TTL", "b/x.NT.gz", "c.csv"].map(|name| root.join(name));
        assert_eq!(input_files(root).unwrap(), expected);
    }

    #[test]
    fn json_and_xml_count_if_they_are_rdf_and_the_rest_is_noted() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        let rdf = "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:x='x:'";
        for (name, text) in [
            ("a.json", r#"{"name": "v", "@context": "https://schema.org"}"#),
            ("b.XML", &format!("<?xml version='1.0'?><!-- <a> --><rdf:RDF {rdf}><x:A/></rdf:RDF>")),
            ("c.nt.zst", ""),
            ("context.json", r#"{"@context": {"p": "x:p"}}"#),
            ("cut.xml", &format!("<rdf:RDF {rdf}><x:A></x:B>")),
            ("image.xml", &format!("<x:svg {rdf}><rdf:RDF/></x:svg>")),
            ("notes.txt", ""),
            ("package.json", r#"{"scripts": {"test:unit": "x"}, "build:all": "@id"}"#),
            ("pom.xml", "<project xmlns='x:'><name>n</name></project>"),
            ("remote.json", r#"{"@context": "x:c", "p": 1}"#),
            ("tsconfig.json", "{ // not even JSON"),
        ] {
            fs::write(root.join(name), text).unwrap();
        }
        let listing = Listing::of(root, &ReadOptions::default(), &FileFilter::default()).unwrap();
        assert_eq!(listing.files, ["a.json", "b.XML", "c.nt.zst"].map(|name| root.join(name)));
        let notes = listing.notes(Path::new("data"));
        assert_eq!(notes[0], "skipped 6 files in data: not RDF or a table");
        assert_eq!(notes[1], "skipped 2 files in data: looks like RDF, but cannot be read");
        assert!(notes[2].contains("cut.xml:1") && notes[3].contains("remote.json: the JSON-LD context"));

        let contexts = vec![("x:c".to_owned(), root.join("context.json"))];
        let listing =
            Listing::of(root, &ReadOptions { contexts, ..ReadOptions::default() }, &FileFilter::default())
                .unwrap();
        assert_eq!(listing.files.last(), Some(&root.join("remote.json")));
    }
}
