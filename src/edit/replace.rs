//! Replaces a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file's next content, written beside it. Dropping it removes that draft.
pub(crate) struct Replacement {
    /// With links followed, so that a link stays one.
    path: PathBuf,
    /// It is closed, so that any number of files can wait to be replaced.
    draft: TempPath,
}

impl Replacement {
    pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let path = path.canonicalize()?;
        let (old, folder) = (fs::metadata(&path)?, path.parent().unwrap_or(&path));
        // A rename needs only the right to write the folder, and the superuser needs none.
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        File::options().write(true).open(&path)?;
        // The errors of `tempfile_in` name the draft, which means nothing to the user.
        let (mut file, draft) =
            tempfile::Builder::new().prefix(".owltime").make_in(folder, create_private)?.into_parts();
        file.write_all(bytes)?;
        keep_owner(&file, &old);
        file.set_permissions(old.permissions())?;
        file.sync_all()?;
        Ok(Self { path, draft })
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
        self.draft.persist(self.path).map_err(|error| error.error)
    }
}

pub(crate) fn is_read_only(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| metadata.permissions().readonly())
}

fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

/// Only the superuser may give a file away, and others only to a group of theirs.
#[cfg(unix)]
fn keep_owner(file: &File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}
