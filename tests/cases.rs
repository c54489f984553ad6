//! Each file in `tests/cases` is a test: its first line has its answer, and `tests/snapshots` its report.
//! A workbook has that line in a `.expect` file beside it.
//!
//! `OWLTIME_BLESS=1 cargo test --test cases` writes the snapshots anew. `OWLTIME` names another binary.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use libtest_mimic::{Arguments, Trial};
use serde_json::Value;

/// The case that is kept in every format. It has a repair, a warning and a note.
const IN_EVERY_FORMAT: &str = "tests/snapshots/formats/input.ttl";

/// The ending of the file that has a workbook's answer.
const BESIDE: &str = "expect";

/// What a case's first line asks for: `expect: VERDICT CODE... | FLAGS`.
struct Case {
    file: PathBuf,
    verdict: String,
    codes: Vec<String>,
    flags: Vec<String>,
}

impl Case {
    fn of(file: &Path) -> Self {
        let bytes = fs::read(file.with_added_extension(BESIDE)).or_else(|_| fs::read(file)).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let line = text.split_once("expect: ").unwrap().1.split(['\n', '"']).next().unwrap();
        let line = line.trim_end().trim_end_matches("-->");
        let (answer, flags) = line.split_once('|').unwrap_or((line, ""));
        let mut codes: Vec<_> = answer.split_whitespace().map(str::to_owned).collect();
        let verdict = codes.remove(0);
        codes.sort_unstable();
        let flags = flags.split_whitespace().map(str::to_owned).collect();
        Self { file: file.to_owned(), verdict, codes, flags }
    }

    /// The standard output of a command on the case.
    fn run(&self, arguments: &[&str]) -> String {
        let binary = env::var_os("OWLTIME").unwrap_or(env!("CARGO_BIN_EXE_owltime").into());
        let mut command = Command::new(binary);
        let output = command.args(arguments).arg("--no-config").args(&self.flags).arg(&self.file).output();
        let output = output.unwrap();
        assert_ne!(output.status.code(), Some(2), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn gives_its_answer_under_every_strategy(&self) {
        let json = self.run(&["check", "--format", "json"]);
        let report: Value = serde_json::from_str(&json).unwrap();
        let findings = report["findings"].as_array().unwrap();
        let mut codes: Vec<_> = findings.iter().map(|finding| finding["code"].as_str().unwrap()).collect();
        codes.sort_unstable();
        assert_eq!(codes, self.codes);
        assert_eq!(report["verdict"], self.verdict);
        for strategy in ["axioms", "endpoints"] {
            assert_eq!(self.run(&["check", "--format", "json", "--strategy", strategy]), json, "{strategy}");
        }
    }

    fn matches(&self, format: &str, snapshot: &Path) {
        let report = self.run(&["check", "--format", format]);
        if env::var_os("OWLTIME_BLESS").is_some() {
            fs::create_dir_all(snapshot.parent().unwrap()).unwrap();
            fs::write(snapshot, &report).unwrap();
        }
        let kept = fs::read_to_string(snapshot).unwrap_or_default();
        assert!(
            report == kept,
            "{} has:\n{kept}\nbut the report is:\n{report}\nif that is right, run again with OWLTIME_BLESS=1",
            snapshot.display()
        );
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort_unstable();
    entries
}

fn trial(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for file in entries("tests/cases".as_ref()).iter().flat_map(|folder| entries(folder)) {
        if file.extension().is_some_and(|ending| ending == BESIDE) {
            continue;
        }
        let name = file.strip_prefix("tests/cases").unwrap().display().to_string();
        let snapshot = format!("tests/snapshots/{name}.txt");
        trials.push(trial(name, move || {
            let case = Case::of(&file);
            case.gives_its_answer_under_every_strategy();
            case.matches("text", snapshot.as_ref());
        }));
    }
    assert!(trials.len() > 100);
    for format in ["text", "json", "shacl", "sarif", "concise", "github", "csv"] {
        let snapshot = format!("tests/snapshots/formats/{format}.txt");
        let test = move || Case::of(IN_EVERY_FORMAT.as_ref()).matches(format, snapshot.as_ref());
        trials.push(trial(format!("formats/{format}"), test));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
