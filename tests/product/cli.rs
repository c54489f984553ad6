//! The command: exit statuses, streams and files.

use std::fs;
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::PREFIXES;

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_owltime"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn owltime(args: &[&str], stdin: &str) -> Run {
    let mut child = command(args).spawn().unwrap();
    // The command may end without reading it.
    child.stdin.take().unwrap().write_all(stdin.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

const VALID: &str = "examples/data/valid.ttl";
const BROKEN: &str = "examples/data/broken.ttl";

#[test]
fn the_exit_status_tells_the_outcome() {
    let ring = fs::read_to_string("tests/cases/published/four-cycle.ttl").unwrap();
    for (args, status) in [
        (&["check", VALID][..], 0),
        (&["check", BROKEN], 1),
        (&["check", BROKEN, "--warn", "order-cycle", "--allow", "ends-before-beginning"], 0),
        (&["check", "-"], 1),
        (&["check", "-", "--budget", "0"], 3),
        (&["check", "--allow", "no-such-code", VALID], 2),
        (&["relate", ":may", ":spring", BROKEN], 1),
        (&["relate", ":may", ":spring", BROKEN, "--set-aside"], 0),
        (&["when", ":nothing", VALID], 2),
    ] {
        assert_eq!(owltime(args, &ring).status, status, "{args:?}");
    }
}

#[test]
fn bad_input_is_named_with_its_line_and_cause() {
    let nested = format!("{PREFIXES}\n:a :p {}", "[ :p ".repeat(200));
    for (path, stdin, expected) in [
        ("missing.ttl", "", "missing.ttl"),
        ("-", "<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> .", "<stdin>:2: "),
        ("-", "\u{1}\u{2}\u{0}\u{0}\u{0}\u{3}junk", "binary"),
        ("-", &nested, "128"),
        ("-", r#"{"@context": "https://example.org/context", "@id": "urn:a"}"#, "--context"),
    ] {
        let run = owltime(&["check", path], stdin);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(expected), "{}", run.err);
    }
}

#[test]
fn each_checks_the_other_files_past_a_bad_one() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("a.ttl", ":x time:before :y ."), ("b.ttl", "broken"), ("c.ttl", ":y time:before :x .")]
    {
        fs::write(folder.path().join(name), format!("{PREFIXES}{text}")).unwrap();
    }
    let run = owltime(&["check", "--each", "--format", "json", folder.path().to_str().unwrap()], "");
    let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert!(run.status == 2 && run.err.contains("b.ttl:1"));
    assert_eq!(
        [&report["verdict"], &report["graphs"][0]["verdict"], &report["graphs"][2]["verdict"]],
        ["undecided", "valid", "valid"]
    );
}

#[test]
fn a_failed_command_keeps_the_existing_file_and_leaves_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.ttl");
    let path = file.to_str().unwrap();
    fs::copy(VALID, &file).unwrap();
    assert_eq!(owltime(&["infer", VALID, "--limit", "3", "-o", path], "").status, 2);
    assert!(owltime(&["infer", path, "-o", path], "").err.contains("one of the inputs"));
    assert_eq!(fs::read(&file).unwrap(), fs::read(VALID).unwrap());
    assert_eq!(owltime(&["infer", VALID, "-o", path], "").status, 0);
    assert_eq!(fs::read_to_string(&file).unwrap(), owltime(&["infer", VALID], "").out);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let run = owltime(&["check", VALID, "-o", "/dev/full"], "");
    assert!(run.status == 2 && run.err.contains("cannot write /dev/full"), "{}", run.err);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let chain: String = (0..400).map(|at| format!(":i{at} time:before :i{} .", at + 1)).collect();
    let mut child = command(&["infer", "-"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(format!("{PREFIXES}{chain}").as_bytes()).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn answers_come_as_json() {
    let answer: serde_json::Value = serde_json::from_str(
        &owltime(&["relate", ":moonwalk", ":mission", VALID, "--format", "json"], "").out,
    )
    .unwrap();
    assert_eq!(answer["entailed"], serde_json::json!(["intervalDuring", "intervalIn", "notDisjoint"]));
    assert_eq!(answer["possible"], answer["entailed"]);
    let answer: serde_json::Value =
        serde_json::from_str(&owltime(&["when", ":stay", VALID, "--format", "json"], "").out).unwrap();
    assert_eq!(answer["end"]["latest"]["moment"], "1969-07-21T17:54:00Z");
}

#[test]
fn every_command_has_an_example_a_completion_and_a_part_of_the_man_page() {
    let (help, man, completions) =
        (owltime(&["--help"], "").out, owltime(&["man"], "").out, owltime(&["completions", "bash"], "").out);
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = listed.filter(|&name| name != "help").collect();
    assert!(commands.len() >= 9 && help.contains("Example:"));
    for name in commands {
        assert!(owltime(&[name, "--help"], "").out.contains(&format!("\n  owltime {name}")), "{name}");
        assert!(completions.contains(name) && man.contains(&name.to_uppercase()), "{name}");
    }
}

#[test]
fn a_folder_is_checked_past_its_other_files_and_notes_them() {
    let folder = tempfile::tempdir().unwrap();
    let cycle = r#"{"@id": "x:a", "http://www.w3.org/2006/time#before": {"@id": "x:a"}}"#;
    let remote = r#"{"@context": "https://example.org/context"}"#;
    for (name, text) in
        [("a.json", cycle), ("b.json", cycle), ("package.json", "{}"), ("remote.json", remote)]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let path = folder.path().to_str().unwrap();
    for flags in [&[][..], &["--each"]] {
        let run = owltime(&[&["check", "--format", "json", path], flags].concat(), "");
        let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
        assert_eq!((&report["verdict"], &report["checked"]["files"]), (&"invalid".into(), &2.into()));
        let notes = report["notes"].to_string();
        for expected in ["not RDF or a table", "looks like RDF", "remote.json: the JSON-LD context"] {
            assert_eq!(notes.matches(expected).count(), 1, "{notes}");
        }
    }
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let (before, padding) = ("<http://www.w3.org/2006/time#before>", "x".repeat(100));
    let lines = |line: &dyn Fn(usize) -> String| (0..34_000).map(line).collect::<String>();
    let turtle = lines(&|n| format!("[] {before} :i{n} . # {padding} .\n"))
        + &format!(":i7 {before} [ {before} :i7 ] .");
    let dump = lines(&|n| format!("<x:{n}> <x:p{}> \"{padding}\" .\n", n % 9))
        + &format!("<x:1> {before} <x:1> .\n");
    let broken = format!("{dump}<x:1> <x:p1> \"cut");
    for (name, text) in [("a.ttl", format!("@prefix : <x:> .\n{turtle}")), ("b.nt", dump), ("c.nt", broken)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let [one, two, eight] = ["1", "2", "8"].map(|jobs| {
        let run = owltime(
            &["check", "--each", "--format", "json", "--jobs", jobs, folder.path().to_str().unwrap()],
            "",
        );
        (run.status, run.out, run.err)
    });
    assert!(one == two && one == eight, "{one:?}\n{two:?}\n{eight:?}");
    assert!(one.1.matches("order-cycle").count() == 2 && one.2.contains("c.nt:34002"), "{one:?}");
}
