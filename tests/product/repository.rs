//! Settings, folders, baselines and the formats for CI, through the command.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::PREFIXES;
use crate::cli::Run;

const CYCLE: &str = ":a time:before :b .\n:b time:before :a .\n";
const ROWS: &str = "subject,predicate,object,start,end\n";

fn run_in(folder: &Path, args: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_owltime"));
    let output = command.current_dir(folder).args(args.split(' ')).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

struct Repository(tempfile::TempDir);

impl Repository {
    fn of(files: &[(&str, &str)]) -> Self {
        let repository = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| repository.write(name, text));
        repository
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, format!("{}{text}", if name.ends_with(".ttl") { PREFIXES } else { "" })).unwrap();
    }

    fn run(&self, args: &str) -> Run {
        run_in(self.0.path(), args)
    }

    #[track_caller]
    fn expect(&self, args: &str, status: i32, said: &str) {
        let run = self.run(args);
        let all = run.out + &run.err;
        assert!(run.status == status && all.contains(said), "{args}: status {}\n{all}", run.status);
    }

    fn json(&self, args: &str) -> Value {
        serde_json::from_str(&self.run(args).out).unwrap()
    }
}

#[test]
fn stored_settings_and_baselines_keep_their_meaning() {
    let folder = Path::new("tests/stored/version-1");
    let summary = "invalid: 0 new errors, 0 new warnings; 5 known errors, 1 known warning;";
    for (at, args) in [
        (folder, "check"),
        (&folder.join("data/legacy"), "check"),
        (Path::new("."), "check --config tests/stored/version-1/owltime.toml"),
    ] {
        let run = run_in(at, args);
        assert!(run.status == 0 && run.out.contains(summary), "{}{}", run.out, run.err);
        assert!(
            !run.out.contains("gone") && run.out.contains("lookup.csv: no table of dates"),
            "{}",
            run.out
        );
    }
}

#[test]
fn each_version_of_a_stored_baseline_keeps_its_findings_known() {
    for (baseline, is_outdated) in [("version-1.txt", true), ("version-2.txt", false)] {
        let run = run_in(Path::new("tests/stored/baselines"), &format!("check --baseline {baseline}"));
        let summary = "0 new errors, 0 new warnings; 7 known errors";
        assert!(run.status == 0 && run.out.contains(summary), "{}{}", run.out, run.err);
        assert!(!run.out.contains("gone"), "{}", run.out);
        assert_eq!(run.out.contains("the baseline has format version 1"), is_outdated);
    }
}

#[test]
fn faults_in_the_settings_have_their_line() {
    let repository = Repository::of(&[("a.ttl", CYCLE)]);
    for (settings, said) in [
        ("\nexclued = []", "owltime.toml:2: there is no key `exclued`; the nearest is `exclude`"),
        (
            "[[per-path]]\npaths = 'a'\ndate_order = 'dmy'",
            ":3: there is no key `date_order`; the nearest is `date-order`",
        ),
        ("\n[[per-path]]\nallow = []", ":2: this [[per-path]] has no `paths`"),
        ("each = 'yes'", ":1: `each` must be true or false"),
        ("allow = ['order-cycel']", ":1: there is no code `order-cycel`"),
        ("timezone = 'CET'", ":1: the time zone"),
        ("mapping = 'no.ttl'", ":1: there is no file no.ttl"),
        ("exclude = ['a[']", "owltime.toml:1: "),
        ("new = 1\nversion = 2", ":2: this owltime reads settings of `version = 1`"),
        ("\n\ninclude = [", "owltime.toml:3: "),
    ] {
        repository.write("owltime.toml", settings);
        repository.expect("check a.ttl", 2, said);
    }
    repository.expect("check a.ttl --no-config", 1, "order-cycle");
    repository.expect("check --no-config", 2, "no INPUT is given");
}

#[test]
fn settings_choose_the_files_of_every_command_and_flags_win() {
    let repository = Repository::of(&[
        ("owltime.toml", "include = ['data/**/*.ttl']\nexclude = ['old']"),
        (".gitignore", "built.ttl"),
        ("data/a.ttl", ":a time:before :b ."),
        ("data/built.ttl", ":c time:before :d ."),
        ("data/other.nt", "broken"),
        ("data/deep/old/b.ttl", ":b time:before :a ."),
    ]);
    repository.expect("check", 0, "from 2 files");
    repository.expect("check .", 0, "from 2 files");
    repository.expect("relate :a :b", 0, "must hold: before");
    repository.expect("fix", 0, "the input is valid");
    repository.expect("check --exclude built.ttl", 1, "from 2 files");
    repository.expect("check --extend-exclude ./data/built.ttl", 0, "from 1 file");
    repository.expect("check data/a.ttl data/deep/old/b.ttl", 1, "from 2 files");
    repository.expect("check data/a.ttl data/deep/old/b.ttl --force-exclude", 0, "from 1 file");
    repository.expect("check data/deep", 0, "nothing in data/deep is left to read");
    repository
        .write("owltime.toml", "include = 'data'\nexclude = '*.nt'\nrespect-gitignore = true\neach = true");
    repository.expect("check", 0, "from 2 files");
    repository.expect("check --no-each", 1, "from 2 files");
}

#[test]
fn a_table_without_dates_is_skipped_unless_it_is_named() {
    let repository = Repository::of(&[("data/a.ttl", CYCLE), ("data/lookup.csv", "code,colour\n1,red\n")]);
    for flags in ["", " --each", " --columns start=From,end=To"] {
        repository.expect(&format!("check data{flags}"), 1, "skipped data/lookup.csv: no table of dates");
    }
    repository.expect("check data/lookup.csv", 2, "cannot tell which columns hold dates");
}

#[test]
fn a_severity_for_one_path_hides_nothing_in_another() {
    let settings = "include = '.'\n[[per-path]]\npaths = 'old'\nallow = ['order-cycle', 'unknown-term']\n";
    let repository =
        Repository::of(&[("owltime.toml", settings), ("old/a.ttl", &format!("{CYCLE} :a time:befor :b ."))]);
    repository.expect("check", 0, "valid: 0 errors, 0 warnings");
    repository.expect("check --deny order-cycle", 1, "1 error");
    repository.write("z.ttl", ":b time:before :c . :c time:before :a . :c time:befor :d .");
    repository.expect("check", 1, "1 error, 1 warning");
    repository.write("owltime.toml", &format!("{settings}timezone = 'Z'"));
    repository.expect("check", 2, "different time zones");
    repository.expect("check --each", 0, "0 errors, 1 warning");
}

#[test]
fn a_baseline_fails_only_on_what_is_new_and_names_what_is_gone() {
    let repository = Repository::of(&[("data/a.ttl", CYCLE)]);
    let check = "check data --baseline known";
    repository.expect("check data --write-baseline known", 0, "invalid: 1 error");
    repository.expect(check, 0, "invalid: 0 new errors, 0 new warnings; 1 known error");
    repository.expect(&format!("{check} --format shacl"), 0, "sh:conforms false");
    assert_eq!(repository.json(&format!("{check} --format json"))["verdict"], "invalid");

    repository.write("data/b.ttl", ":b time:before :c . :c time:before :a .");
    repository.expect(check, 1, "1 new error, 0 new warnings; 1 known error");
    repository.write("data/b.ttl", CYCLE);
    repository.expect(&format!("{check} --each"), 1, "1 new error, 0 new warnings; 1 known error");
    fs::remove_file(repository.0.path().join("data/a.ttl")).unwrap();
    repository.expect(check, 0, "1 known error");
    repository.write("data/b.ttl", ":a time:before :b .");
    repository.expect(check, 0, "gone since the baseline: order-cycle in data/a.ttl");

    repository.expect("check data --write-baseline data/b.ttl", 2, "it is one of the inputs");
    repository.write("known", "owltime baseline 3\n");
    repository.expect(check, 2, "known:1: this baseline has format version 3");
    repository.write("known", "owltime baseline 1\n<<<<<<< HEAD\n");
    repository.expect(check, 2, "known:2: an entry should begin here");
}

#[test]
fn rows_may_move_and_a_second_copy_is_new() {
    for (header, wrong, right) in [
        (ROWS, "Ada,in,Mill,1850,1840\n", "Bo,in,Mill,1850,1860\n"),
        (ROWS, "Ada,in,Mill,soon,1840\n", "Bo,in,Mill,1850,1860\n"),
        ("name,start,end\n", "Ada,1850,1840\n", "Ada,1870,1880\n"),
    ] {
        let repository = Repository::of(&[("a.csv", &format!("{header}{wrong}{wrong}"))]);
        repository.expect("check . --write-baseline known", 0, "2 errors");
        for (rows, status, said) in [
            (vec![right, wrong, right, wrong], 0, "0 new errors, 0 new warnings; 2 known errors"),
            (vec![wrong, right, wrong, wrong], 1, "1 new error, 0 new warnings; 2 known errors"),
            (vec![right, wrong], 0, "1 finding of the baseline is gone"),
            (vec![wrong, &wrong.replace("Ada", "Cy")], 1, "1 new error"),
        ] {
            repository.write("a.csv", &format!("{header}{}", rows.concat()));
            repository.expect("check . --baseline known", status, said);
        }
    }
}

#[test]
fn a_mistake_that_is_only_like_known_ones_is_new() {
    let dates = r#"owt:start "1850" ; owt:end "1840""#;
    let dated = |template: &str| template.replace("DATES", dates);
    let reified = "[] rdf:subject :a ; rdf:predicate :p ; rdf:object :b ; DATES .";
    for (name, text, old, new) in [
        ("a.csv", "name,start,end\nAda,1850,1840\nAda,1870,1860\n", "1850,1840\nAda,1870,1860", "1870,1840"),
        ("a.ttl", "<< :a :p :b >> DATES .", ":a :p", ":c :p"),
        ("a.ttl", "<< << :a :p :b >> :q :d >> DATES .", ":a :p", ":c :p"),
        ("a.ttl", ":a :p :b {| DATES |} .", ":a :p", ":c :p"),
        ("a.ttl", ":a :p :b ~ _:r {| DATES |} .", ":a :p", ":c :p"),
        ("a.ttl", reified, "subject :a", "subject :c"),
        ("a.ttl", ":a :job [ DATES ] .", ":a :job", ":c :job"),
    ] {
        let repository = Repository::of(&[(name, &dated(text))]);
        repository.expect("check . --write-baseline known", 0, "invalid");
        let unrelated = if name == "a.ttl" { "[] :p [] . << :x :p :y >> :q 1 .\n" } else { "" };
        repository.write(name, &format!("{unrelated}{}", dated(text)));
        repository.expect("check . --baseline known", 0, "0 new errors");
        repository.write(name, &dated(&text.replace(old, new)));
        repository.expect("check . --baseline known", 1, "1 new error, 0 new warnings; 0 known errors");
    }
}

#[test]
fn a_known_finding_stays_known_when_its_row_or_its_file_moves() {
    let offices = "name,office,start,end\nAda,King,1850,1860\nBo,King,1855,1870\n";
    let facts = format!("{ROWS}Ada,is,King,1850,1860\nBo,is,King,1855,1870\n");
    for (ending, text, inserted, flags) in [
        ("csv", offices, "Cy,King,1800,1810", " --one-at-a-time office"),
        ("csv", offices, "Ada,King,1800,1810", " --one-at-a-time office"),
        ("csv", "name,start,end\nAda,1850,1860\nAda,1855,1870\n", "Ada,1800,1810", " --one-at-a-time name"),
        ("csv", &facts, "Ada,is,King,1800,1810", " --one-at-a-time object"),
        ("csv", "name,start,end\nAda,1/2/1850,1860\n", "Bo,3/4/1850,1860", ""),
        ("csv", "name,start,end\nAda,1850,1840\n", "Ada,1800,1810", ""),
        ("ttl", "\n<#e> time:before <> . <> time:before <#e> .", "<#f> time:before <#g> .", ""),
        ("ttl", "\n<#e> :job [ owt:start '1850' ; owt:end '1840' ] .", "<#f> :job [] .", ""),
    ] {
        let (old, new) = (format!("data/a.{ending}"), format!("data/b,(c).{ending}"));
        let repository = Repository::of(&[(&old, text)]);
        repository.expect(&format!("check data --write-baseline known{flags}"), 0, "invalid: 1 error");
        let is_known = |path: &str| {
            let run = repository.run(&format!("check {path} --baseline known{flags}"));
            let is_known = run.out.contains("0 new errors, 0 new warnings; 1 known error");
            assert!(run.status == 0 && is_known && !run.out.contains("gone"), "{text}{}", run.out);
        };
        is_known("./data");
        let longer = text.replacen('\n', &format!("\n{inserted}\n"), 1);
        repository.write(&old, &longer);
        is_known("data");
        fs::rename(repository.0.path().join(old), repository.0.path().join(new)).unwrap();
        is_known("data");
    }
}

#[test]
fn a_known_ambiguous_column_hides_no_other() {
    let [ambiguous, plain] = ["1/2/1850", "1850"].map(|start| format!("name,start,end\nAda,{start},1860\n"));
    let repository = Repository::of(&[("a.csv", &plain), ("b.csv", &ambiguous)]);
    repository.expect("check . --write-baseline known", 0, "1 error");
    repository.write("a.csv", &ambiguous);
    repository.expect("check . --baseline known --format concise", 1, "a.csv:2:5: error[invalid-value]");
    repository.write("b.csv", &plain);
    repository.expect("check . --baseline known", 1, "gone since the baseline: invalid-value in b.csv");
}

#[test]
fn one_more_record_outside_a_shared_period_is_found_among_many_known() {
    let member = |at: usize, end: u32| {
        format!(":m{at} time:intervalDuring :cabinet ; owt:start '2005' ; owt:end '{end}' .\n")
    };
    let known: String = (1..=30).map(|at| member(at, 2012)).collect();
    let with = |last: &str| format!(":cabinet owt:start '2000' ; owt:end '2010' .\n{known}{last}");
    let repository = Repository::of(&[("a.ttl", &with(&member(99, 2008)))]);
    repository.expect("check . --write-baseline known", 0, "invalid");
    for (last, status, said) in [
        (member(99, 2007), 0, "0 new errors"),
        (member(99, 2008) + &member(100, 2008), 0, "0 new errors"),
        (member(99, 2018), 1, "1 new error"),
        (member(99, 2008) + &member(100, 2018), 1, "1 new error"),
    ] {
        repository.write("a.ttl", &with(&last));
        repository.expect("check . --baseline known --budget 100000", status, said);
    }
}

#[test]
fn a_known_conflict_of_facts_hides_no_other() {
    let old =
        format!("{ROWS}Ada,urn:in,Mill,1800,1850\nAda,urn:in,Bank,1810,1815\nAda,urn:in,Farm,1820,1825\n");
    let repository =
        Repository::of(&[("schema.ttl", "<urn:in> a owl:FunctionalProperty ."), ("a.csv", &old)]);
    repository.expect("check . --write-baseline known", 0, "1 error");
    for (row, status, said) in [
        ("", 0, "0 new errors"),
        ("Ada,urn:in,Zoo,1860,1870\n", 0, "0 new errors"),
        ("Ada,urn:in,Zoo,1830,1835\n", 1, "1 new error"),
        ("Ada,urn:in,Bank,1840,1845\n", 1, "1 new error"),
    ] {
        repository.write("a.csv", &format!("{old}{row}"));
        repository.expect("check . --baseline known", status, said);
    }
    repository.write("a.csv", &old.replace("Ada,urn:in,Bank,1810,1815\n", ""));
    repository.expect("check . --baseline known", 0, "1 known error");
}

#[test]
fn one_more_place_of_a_known_remark_is_new() {
    let repository = Repository::of(&[("a.ttl", ":a time:befor :b .\n:b time:befor :c ; time:after :z .\n")]);
    repository.expect("check a.ttl --write-baseline known", 0, "1 warning");
    repository.write("a.ttl", ":b time:befor :c ; time:after :z .\n:a time:befor :b .\n:c time:befor :d .");
    repository.expect("check a.ttl --baseline known --format concise", 0, "a.ttl:3:4: warning[unknown-term]");
}

#[test]
fn one_line_formats_escape_what_is_the_users() {
    let text = "\n:a time:inXSDDate \"5%\\n::stop-commands::x\"^^xsd:date .";
    let repository = Repository::of(&[("a,b%.ttl", text)]);
    repository.expect("check a,b%.ttl --format concise", 1, "a,b%.ttl:2:4: error[invalid-value] ");
    let github = repository.run("check . --format github").out;
    assert!(
        github.starts_with("::error file=a%2Cb%25.ttl,line=2,col=4,title=owltime (invalid-value)::"),
        "{github}"
    );
    assert!(github.contains("5%25") && github.lines().count() == 2, "{github}");
    let to_file = repository.run("check . --format json -o report");
    assert!(to_file.out.is_empty() && to_file.err.starts_with("invalid: 1 error"), "{}", to_file.err);
}

#[test]
fn a_maximum_changes_neither_verdict_nor_counts() {
    let repository = Repository::of(&[("a.ttl", ":a time:befor :b ; time:after :b ."), ("b.ttl", CYCLE)]);
    for format in ["text", "json", "shacl", "sarif", "concise", "github"] {
        let check = format!("check . --each --format {format} --max-findings");
        repository.expect(&format!("{check} 0"), 1, "left out past the maximum of 0: 1 error, 1 warning");
        repository.expect(&format!("{check} 1"), 1, "left out past the maximum of 1: 0 errors, 1 warning");
        repository.expect(&format!("{check} 0 -o .report"), 1, "invalid: 1 error, 1 warning");
    }
    repository.expect("check . --max-findings 0 --format shacl", 1, "sh:conforms false");
}

#[test]
fn sarif_keeps_to_what_github_asks() {
    let mut lines: Vec<_> =
        (0..150).map(|at| format!(":e{at} time:before :e{} .\n", (at + 1) % 150)).collect();
    lines.push("[] <http://www.w3.org/ns/dcat#startDate> \"2019\" ; <http://www.w3.org/ns/dcat#endDate> \"2018\" .\n".into());
    let repository = Repository::of(&[("a.ttl", &lines.concat()), ("empty.ttl", "")]);
    let fingerprints = || {
        let log = repository.json("check . --each --format sarif");
        let (run, mut fingerprints) = (&log["runs"][0], Vec::new());
        for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
            assert!((1..=1024).contains(&rule["fullDescription"]["text"].as_str().unwrap().chars().count()));
        }
        for result in run["results"].as_array().unwrap() {
            let related = result["relatedLocations"].as_array().unwrap();
            let file = if result["ruleId"] == "nothing-to-check" { "empty.ttl" } else { "a.ttl" };
            for place in related.iter().chain([&result["locations"][0]]).map(|it| &it["physicalLocation"]) {
                assert!(
                    place["artifactLocation"]["uri"] == file && place["region"]["startLine"].is_u64(),
                    "{place}"
                );
            }
            let message = result["message"]["text"].as_str().unwrap();
            assert!(related.iter().all(|it| message.contains(&format!("]({})", it["id"]))), "{message}");
            if result["ruleId"] == "order-cycle" {
                assert_eq!(
                    (related.len(), result["properties"]["evidence"].as_array().unwrap().len()),
                    (100, 150)
                );
            }
            fingerprints
                .push(result["partialFingerprints"]["owltimeFinding/v1"].as_str().unwrap().to_owned());
        }
        fingerprints.sort();
        fingerprints.dedup();
        fingerprints
    };
    let before = fingerprints();
    lines.reverse();
    repository.write("a.ttl", &format!("[] time:before [] .\n{}", lines.concat()));
    assert!(before.len() == 3 && before == fingerprints(), "{before:?}");
}

#[test]
fn sarif_has_the_line_hash_that_github_computes() {
    let (wrong, filler) =
        ("<urn:a> <urn:owltime:start> \"é😀\" .\r\n", format!("\t#{}\r\n", "- ".repeat(100)));
    let block = format!("<urn:a>\n<urn:owltime:end> \"?!\" .\n{filler}");
    let repository = Repository::of(&[]);
    repository.write("a.ttl", &format!("\n{block}{}{wrong}", block.replace("urn:a", "urn:b")));
    let log = repository.json("check a.ttl --format sarif");
    let results = log["runs"][0]["results"].as_array().unwrap().iter();
    let hashes: Vec<_> = results.map(|it| &it["partialFingerprints"]["primaryLocationLineHash"]).collect();
    assert_eq!(hashes, ["d8f339c62fe8be12:1", "d8f339c62fe8be12:2", "e236a4179d7fd521:1"]);
}

#[test]
fn a_damaged_file_that_plainly_is_rdf_is_a_warning() {
    let rdf = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>";
    for (name, text) in [
        ("b.json", r#"{"@context": {}, "@id": "urn:a", "#),
        ("b.json", r#"{"name": "a"b", "@context": {}}"#),
        ("b.xml", &format!("{rdf}<rdf:Description rdf:about='urn:a'>")),
        ("b.xml", &format!("<<<<<<< HEAD\n{rdf}</rdf:RDF>")),
        ("b.xml", &rdf[..30]),
    ] {
        let file = format!("data/{name}");
        let others =
            [("data/a.ttl", ":a time:before :b ."), ("data/package.json", "{"), ("data/pom.xml", "<a")];
        let repository = Repository::of(&[&others[..], &[(&file, text)]].concat());
        for check in ["check data", "check data --each"] {
            repository.expect(check, 0, "valid: 0 errors, 1 warning");
            let placed = format!("{file}:1:1: warning[unreadable-file] {file} looks like RDF");
            repository.expect(&format!("{check} --format concise"), 0, &placed);
            repository.expect(&format!("{check} --deny unreadable-file"), 1, "invalid: 1 error");
            repository.expect(&format!("{check} --allow unreadable-file"), 0, "0 warnings");
        }
    }
}

#[test]
fn a_known_damaged_file_hides_no_other() {
    let (whole, damaged) = (r#"{"@id": "urn:a", "urn:p": 1}"#, r#"{"@id": "urn:a", "#);
    let repository = Repository::of(&[("a.ttl", CYCLE), ("b.json", damaged), ("c.json", whole)]);
    repository.expect("check . --write-baseline known", 0, "1 warning");
    let check = "check . --baseline known --deny unreadable-file";
    repository.expect(check, 0, "0 new errors, 0 new warnings; 2 known errors");
    repository.write("b.json", whole);
    repository.write("c.json", damaged);
    repository.expect(check, 1, "gone since the baseline: unreadable-file in b.json");
}
