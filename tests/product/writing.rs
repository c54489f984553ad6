//! `fix --write` on many files, on read-only ones, and when it is interrupted.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};

use owltime::{Fixing, Loader, Options};

use crate::cli::owltime;

const UNTYPED: &str = r#"_:a <http://www.w3.org/2006/time#inXSDDate> "2020-01-31" ."#;
const MENDED: &str =
    r#"_:a <http://www.w3.org/2006/time#inXSDDate> "2020-01-31"^^<http://www.w3.org/2001/XMLSchema#date> ."#;

fn folder_of(files: usize) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    (0..files).for_each(|at| fs::write(folder.path().join(format!("{at}.nt")), UNTYPED).unwrap());
    folder
}

/// What each file holds, hidden or not.
fn contents(folder: &Path) -> Vec<String> {
    fs::read_dir(folder).unwrap().map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect()
}

#[test]
fn more_files_are_written_than_can_be_open() {
    let folder = folder_of(100);
    let script = r#"ulimit -n 40 && exec "$0" fix --write --quiet -j 2 "$1""#;
    let mut shell = Command::new("sh");
    let run = shell.args(["-c", script, env!("CARGO_BIN_EXE_owltime")]).arg(folder.path()).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    assert_eq!(contents(folder.path()), [MENDED; 100]);
}

#[test]
fn an_interrupt_leaves_no_draft_and_all_files_old_or_all_new() {
    const FILES: usize = 400;
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        // A run may be over before the signal comes.
        let was_interrupted = (0..10).any(|_| {
            let folder = folder_of(FILES);
            let mut command = Command::new(env!("CARGO_BIN_EXE_owltime"));
            command.args(["fix", "--write", "--quiet"]).arg(folder.path()).stdout(Stdio::null());
            let mut child = command.spawn().unwrap();
            while child.try_wait().unwrap().is_none() {
                if fs::read_dir(folder.path()).unwrap().count() > FILES {
                    let kill = format!("kill -{name} {}", child.id());
                    Command::new("sh").args(["-c", &kill]).status().unwrap();
                    break;
                }
            }
            let (status, left) = (child.wait().unwrap(), contents(folder.path()));
            assert!(left == [UNTYPED; FILES] || left == [MENDED; FILES], "{} files", left.len());
            status.signal() == Some(number)
        });
        assert!(was_interrupted, "{name}");
    }
}

#[test]
fn a_read_only_file_is_left_and_named() {
    let folder = folder_of(2);
    let [locked, other] = ["0.nt", "1.nt"].map(|name| folder.path().join(name));
    fs::set_permissions(&locked, Permissions::from_mode(0o444)).unwrap();
    let path = folder.path().to_str().unwrap();

    let fixed = Loader::new().path(path).unwrap().fix(&Options::new(), Fixing::new()).unwrap();
    let refusal = fixed.write_files().unwrap_err().to_string();
    assert!(refusal.ends_with("0.nt: cannot be replaced: it is read-only"), "{refusal}");
    assert_eq!(contents(folder.path()), [UNTYPED; 2]);

    assert!(owltime(&["fix", path], "").err.contains("0.nt is read-only, so --write will leave it"));
    let run = owltime(&["fix", "--write", path], "");
    assert!(run.err.contains("a read-only file is not edited"), "{}", run.err);
    assert_eq!([locked, other].map(|file| fs::read_to_string(file).unwrap()), [UNTYPED, MENDED]);
}

#[test]
fn check_promises_fix_only_for_files_that_it_edits() {
    let folder = folder_of(2);
    fs::set_permissions(folder.path().join("0.nt"), Permissions::from_mode(0o444)).unwrap();
    let json = r#"{"@id": "urn:a", "http://www.w3.org/2006/time#inXSDDate": "2020-01-31"}"#;
    fs::write(folder.path().join("2.jsonld"), json).unwrap();
    let check = || owltime(&["check", folder.path().to_str().unwrap()], "").out;
    let said = check();
    assert!(said.contains("`owltime fix` can mend 1 finding\n") && said.contains("3 warnings"), "{said}");
    fs::remove_file(folder.path().join("1.nt")).unwrap();
    assert!(!check().contains("owltime fix"));
}
