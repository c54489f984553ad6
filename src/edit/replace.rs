//! Replaces a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file's next content, written beside it.
pub(crate) struct Replacement {
    /// With links followed, so that a link stays one.
    path: PathBuf,
    file: NamedTempFile,
}

impl Replacement {
    pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let path = path.canonicalize()?;
        let (old, folder) = (fs::metadata(&path)?, path.parent().unwrap_or(&path));
        // The error would name the temporary file, which means nothing to the user.
        let mut file =
            tempfile::Builder::new().prefix(".owltime").tempfile_in(folder).map_err(|error| error.kind())?;
        file.as_file_mut().write_all(bytes)?;
        keep_owner(file.as_file(), &old);
        file.as_file().set_permissions(old.permissions())?;
        file.as_file().sync_all()?;
        Ok(Self { path, file })
    }

    /// Fails unless the file still holds `old`.
    pub(crate) fn expect(&self, old: &[u8]) -> io::Result<()> {
        if fs::read(&self.path)? == old {
            Ok(())
        } else {
            Err(io::Error::other("it has changed since it was read"))
        }
    }

    pub(crate) fn replace(self) -> io::Result<()> {
        self.file.persist(self.path).map(drop).map_err(|error| error.error)
    }
}

/// Only the superuser may give a file away, and others only to a group of theirs.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
