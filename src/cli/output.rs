//! Where results go: standard output, or a file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Seek, Write, stdout};
use std::path::{Path, PathBuf};

use super::console::{Console, wants_colour};
use super::{Status, interrupt};
use crate::config::{OptionSpec, ValueKind};
use crate::{Error, ErrorKind};

/// `--format`, which takes one of these names.
pub const fn format_flag(names: fn() -> Vec<&'static str>) -> OptionSpec {
    OptionSpec::new("format", ValueKind::Choice(names), "FORMAT")
}

enum Target {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// The result grows in a file without a name, which an interrupt cannot leave behind.
    File {
        path: PathBuf,
        draft: File,
    },
}

pub struct Output<'a> {
    target: Target,
    name: String,
    console: &'a Console,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The error without the name of the temporary file that it may be about.
fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such folder".into(),
        kind => kind.to_string(),
    }
}

fn cannot_write(name: &str, cause: impl std::fmt::Display) -> Error {
    io::Error::other(format!("cannot write {name}: {cause}")).into()
}

impl<'a> Output<'a> {
    /// Fails now, and not after the work, if the file cannot be written.
    pub fn open(path: Option<&Path>, console: &'a Console) -> Result<Self, Error> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self { target: Target::Stdout, name: "to standard output".into(), console });
        };
        let name = path.display().to_string();
        let target = match fs::metadata(path) {
            Ok(existing) if !existing.is_file() => File::options().write(true).open(path).map(Target::Stream),
            _ => {
                let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
                tempfile::tempfile_in(folder_of(&path)).map(|draft| Target::File { path, draft })
            }
        };
        Ok(Self { target: target.map_err(|error| cannot_write(&name, cause(&error)))?, name, console })
    }

    pub fn has_colour(&self) -> bool {
        matches!(self.target, Target::Stdout) && wants_colour(&stdout())
    }

    pub fn is_to_file(&self) -> bool {
        !matches!(self.target, Target::Stdout)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.target, Target::Stdout) && stdout().is_terminal()
    }

    /// Fails if the result would replace this input.
    pub fn spare(&self, input: &Path) -> Result<(), Error> {
        match &self.target {
            Target::File { path, .. } if input.canonicalize().is_ok_and(|input| input == *path) => {
                Err(cannot_write(&self.name, "it is one of the inputs"))
            }
            _ => Ok(()),
        }
    }

    /// Writes the result. If `write` fails, an existing file stays as it was.
    pub fn write_whole(
        self,
        write: &mut dyn FnMut(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<Status, Error> {
        let mut buffered = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            write(&mut out)?;
            Ok(out.flush()?)
        };
        let result: Result<(), Error> = match self.target {
            Target::Stdout => {
                // The bar would be drawn over the result, or over what reads it from a pipe.
                self.console.stop_progress();
                buffered(&mut stdout().lock())
            }
            Target::Stream(mut stream) => buffered(&mut stream),
            Target::File { path, mut draft } => {
                buffered(&mut draft).and_then(|()| Ok(interrupt::deferred(|_| replace(&path, draft))?))
            }
        };
        match result {
            Err(error) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => Ok(Status::Clean),
            Err(error) if error.kind() == ErrorKind::Io && error.file().is_none() => {
                Err(cannot_write(&self.name, error))
            }
            result => result.map(|()| Status::Clean),
        }
    }
}

fn replace(path: &Path, mut draft: File) -> io::Result<()> {
    let create = |name: &Path| File::create_new(name);
    let mut named = tempfile::Builder::new().prefix(".owltime").make_in(folder_of(path), create)?;
    draft.rewind()?;
    io::copy(&mut draft, named.as_file_mut())?;
    if let Ok(existing) = fs::metadata(path) {
        named.as_file().set_permissions(existing.permissions())?;
    }
    named.persist(path).map(drop).map_err(|error| error.error)
}
