//! Finds the input files in a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::syntax::Syntax;
use crate::error::{Error, ErrorKind};

/// The files that `path` stands for.
///
/// A file gives itself. A folder gives, sorted and at any depth, the files with an RDF or table
/// ending, optionally followed by `.gz`. Hidden entries are skipped, and a folder that links lead
/// to more than once is read once. A folder without such files is an error.
pub fn input_files(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !fs::metadata(path).map_err(naming(path))?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    let mut visited = HashSet::new();
    let mut waiting = vec![path.to_owned()];
    while let Some(entry) = waiting.pop() {
        if !entry.is_dir() {
            // A pipe would block. A broken link stays, so that it is reported when opened.
            let is_special = entry.exists() && !entry.is_file();
            if !is_special && Syntax::of_ending(&entry.to_string_lossy()).is_some() {
                files.push(entry);
            }
        } else if visited.insert(fs::canonicalize(&entry).map_err(naming(&entry))?) {
            waiting.extend(visible_entries(&entry).map_err(naming(&entry))?.into_iter().rev());
        }
    }
    if files.is_empty() {
        let cause = "this folder holds no RDF file or table \
                     (.ttl, .nt, .trig, .nq, .rdf, .owl, .jsonld, .csv, .tsv)";
        return Err(Error::new(ErrorKind::Usage, cause).in_file(&path.to_string_lossy()));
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
    entries.sort();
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
}
