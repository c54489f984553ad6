//! The result of mending the inputs.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::base::error::{Error, ErrorKind};
use crate::check::report::{Finding, Report};
use crate::edit::diff::Trail;
use crate::edit::replace::Replacement;
use crate::edit::{Document, Edited, Obstacle, Rewrite};
use crate::read::Source;

/// The inputs with their repairs made, in memory. [`Loader::fix`](crate::Loader::fix) gives it.
#[derive(Clone, Debug)]
pub struct Fixed {
    pub(super) files: Vec<FixedFile>,
    pub(super) mended: Vec<Finding>,
    pub(super) report: Report,
    /// For each finding of the report, what keeps its repair from being made.
    pub(super) obstacles: Vec<Option<Obstacle>>,
}

impl Fixed {
    /// The inputs that have changed.
    pub fn files(&self) -> &[FixedFile] {
        &self.files
    }

    /// The findings whose repairs were made.
    pub fn mended(&self) -> &[Finding] {
        &self.mended
    }

    /// The check of the result.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The findings of the result. One that has a repair comes with the reason that it was not made.
    pub fn left(&self) -> impl Iterator<Item = (&Finding, Option<String>)> {
        let reasons = self.obstacles.iter().map(|obstacle| obstacle.map(|obstacle| obstacle.to_string()));
        self.report.findings().iter().zip(reasons)
    }

    /// Writes a unified diff, in the files' own encodings. One of UTF-16 is only for reading, and is in UTF-8.
    pub fn write_diff(&self, mut out: impl Write) -> io::Result<()> {
        self.files.iter().try_for_each(|file| {
            let text = file.is_wide.then(|| file.text());
            file.trail.write(file.name(), text.as_ref().map_or(file.bytes(), String::as_bytes), &mut out)
        })
    }

    /// Replaces each file, with its permissions. If one has changed since it was read, is read-only
    /// or cannot be written, none is replaced.
    pub fn write_files(&self) -> Result<(), Error> {
        self.write_files_unless(&|| false)
    }

    /// The same, but it gives up if it is interrupted before the last draft is begun.
    pub(crate) fn write_files_unless(&self, is_interrupted: &dyn Fn() -> bool) -> Result<(), Error> {
        let mut drafts = Vec::new();
        for file in &self.files {
            if is_interrupted() {
                return Err(file.cannot_write("the run was interrupted"));
            }
            let path = file.path.as_ref().ok_or_else(|| file.cannot_write(Obstacle::Stream))?;
            drafts
                .push((file, Replacement::write(path, &file.new).map_err(|error| file.cannot_write(error))?));
        }
        for (file, draft) in &drafts {
            draft.expect(&file.old).map_err(|error| file.cannot_write(error))?;
        }
        drafts
            .into_iter()
            .try_for_each(|(file, draft)| draft.replace().map_err(|error| file.cannot_write(error)))
    }
}

/// One input after its edits.
#[derive(Clone, Debug)]
pub struct FixedFile {
    source: Source,
    path: Option<PathBuf>,
    old: Vec<u8>,
    new: Vec<u8>,
    is_wide: bool,
    trail: Trail,
}

impl FixedFile {
    pub(super) fn new(source: &Source, document: &Document) -> Self {
        let encoded = &document.encoded;
        Self {
            source: source.clone(),
            path: source.path().map(PathBuf::from),
            old: encoded.bytes.clone(),
            new: Vec::new(),
            is_wide: encoded.is_wide(),
            trail: Trail::new(if encoded.is_wide() { encoded.text.as_bytes() } else { &encoded.bytes }),
        }
    }

    /// Whether the rewrite is of this file as it now stands.
    pub(super) fn holds(&self, rewrite: &Rewrite) -> bool {
        self.source.identity() == rewrite.source.identity()
    }

    pub(super) fn follow(&mut self, edited: Edited) -> Result<(), Error> {
        if self.is_wide {
            self.trail.follow(&edited.in_text);
        } else {
            self.trail.follow(&edited.in_bytes);
        }
        (self.new, self.source) = (edited.source.bytes()?, edited.source);
        Ok(())
    }

    /// The path or name as it was given.
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// The new content, in the input's own encoding and with its line ends.
    pub fn bytes(&self) -> &[u8] {
        &self.new
    }

    /// The new content as text, with `\n` for each line end.
    pub fn text(&self) -> String {
        // It is in memory, and has been decoded before.
        self.source.text().unwrap_or_default()
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_read_only(&self) -> bool {
        self.path.as_deref().is_some_and(crate::edit::replace::is_read_only)
    }

    fn cannot_write(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::Io, format!("cannot be replaced: {cause}")).in_file(self.name())
    }
}
