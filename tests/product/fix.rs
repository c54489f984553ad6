//! `fix`, from the library and as a command.

use std::fs;

use owltime::{Fixed, Fixing, Loader, Options, Verdict};

use crate::{PREFIXES, loader, written};

const SLIP: &str = "examples/data/slip.ttl";
/// The other rows make Ada's dates ordinary, once they are swapped.
const REVERSED: &str = "subject,predicate,object,start,end\r\nAda,worksFor,Acme,\"2006\",1997\r\n\
    Ben,worksFor,Acme,1992,2001\r\nCy,worksFor,Acme,1995,2003\r\nDee,worksFor,Acme,1998,2008\r\n\
    Eve,worksFor,Acme,2001,2009\r\n";

fn fix(loader: &Loader, includes_unsafe: bool) -> Fixed {
    loader.fix(&Options::new(), Fixing::new().include_unsafe(includes_unsafe)).unwrap()
}

fn slip() -> [String; 2] {
    let old = fs::read_to_string(SLIP).unwrap();
    let new = old.replace("intervalMeets :summer .", "intervalMetBy :summer .");
    [old, new]
}

fn reasons(fixed: &Fixed) -> String {
    fixed.left().filter_map(|(_, reason)| reason).collect()
}

#[test]
fn only_the_marked_line_of_a_case_changes_and_a_second_run_changes_nothing() {
    for (case, is_safe, wrong, right) in [
        ("wrong-end", true, ":midnight .  # here", ":dusk .  # here"),
        ("wrong-object", true, ":first .  # here", ":second .  # here"),
        ("one-wrong-year", false, "1865", "1685"),
    ] {
        let old = fs::read_to_string(format!("tests/cases/blame/{case}.ttl")).unwrap();
        let loader = Loader::new().text(case, &old);
        assert_eq!(fix(&loader, false).files().len(), usize::from(is_safe), "{case}");
        let fixed = fix(&loader, true);
        assert_eq!(fixed.files()[0].text(), old.replace(wrong, right));
        assert_eq!(fixed.report().verdict(), Verdict::Valid);
        assert!(fix(&Loader::new().text(case, &fixed.files()[0].text()), true).files().is_empty());
    }
}

#[test]
fn repairs_that_touch_one_token_are_made_in_turn() {
    let [old, new] = slip();
    let stamp =
        |property| format!("<urn:t> time:{property} '2020-01-31'^^<http://www.w3.org/2001/XMLSchema#date> .");
    let old = old.replace("http://www.w3", "https://www.w3") + &stamp("inXSDDateTime");
    let fixed = fix(&Loader::new().text("a.ttl", &old), false);
    assert_eq!(fixed.files()[0].text(), new + &stamp("inXSDDate"));
    assert_eq!(fixed.left().count(), 0);
    let diff = written(|out| fixed.write_diff(out));
    assert_eq!(diff.lines().filter(|line| line.starts_with('+')).count(), 4, "{diff}");
}

#[test]
fn a_triple_is_mended_wherever_it_is_stated() {
    let copy = |relation| {
        format!(
            "<http://example.org/autumn> <http://www.w3.org/2006/time#{relation}> <http://example.org/summer> <urn:g> .\n"
        )
    };
    let fixed = fix(&Loader::new().path(SLIP).unwrap().text("copy.nq", &copy("intervalMeets")), false);
    let texts: Vec<_> = fixed.files().iter().map(|file| file.text()).collect();
    assert_eq!(texts, [slip()[1].clone(), copy("intervalMetBy")]);
}

#[test]
fn a_guess_is_made_only_on_request() {
    let table = Loader::new().text("jobs.csv", REVERSED);
    assert!(reasons(&fix(&table, false)).contains("--unsafe"));
    let swapped = REVERSED.replace("\"2006\",1997", "\"1997\",2006");
    assert_eq!(fix(&table, true).files()[0].bytes(), swapped.as_bytes());
}

#[test]
fn other_inputs_have_their_edits_listed() {
    let json = r#"{"@id": "urn:a", "https://www.w3.org/2006/time#before": {"@id": "urn:b"}}"#;
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut gzip, slip()[0].as_bytes()).unwrap();
    for (bytes, reason) in [(json.into(), "only Turtle"), (gzip.finish().unwrap(), "compressed")] {
        let fixed = fix(&Loader::new().reader("input", &bytes[..]).unwrap(), true);
        assert!(fixed.files().is_empty() && reasons(&fixed).contains(reason), "{}", reasons(&fixed));
    }
}

#[test]
fn a_respelling_that_would_bring_a_contradiction_is_left() {
    let fixed = fix(
        &loader(
            ":a time:inXSDDateTime '2020-01-31T00:00:00Z'^^xsd:dateTime . :b time:inXSDgYear '2020'^^xsd:gYear .
             :a time:inXSDDate '2020-01-31T01:00:00+01:00'^^xsd:dateTime . :c time:inXSDDate '2020-01-31' .",
        ),
        false,
    );
    let text = fixed.files()[0].text();
    assert!(text.starts_with(PREFIXES) && text.ends_with("'2020-01-31'^^xsd:date ."), "{text}");
    assert_eq!(fixed.report().verdict(), Verdict::Valid, "{text}");
    assert!(text.contains(":a time:inXSDDate '2020-01-31T01:00:00+01:00'^^xsd:dateTime ."), "{text}");
    assert!(fixed.report().findings().iter().all(|finding| finding.repair.is_none()));
}

#[test]
fn no_file_is_replaced_if_one_has_changed_meanwhile() {
    let (folder, [old, _]) = (tempfile::tempdir().unwrap(), slip());
    let [a, b] = ["a.ttl", "b.ttl"].map(|name| folder.path().join(name));
    [&a, &b].iter().for_each(|path| fs::write(path, &old).unwrap());
    let fixed = fix(&Loader::new().path(folder.path()).unwrap(), false);
    fs::write(&b, "# new").unwrap();
    assert!(
        fixed.write_files().unwrap_err().to_string().contains("b.ttl: cannot be replaced: it has changed")
    );
    assert_eq!([&a, &b].map(|path| fs::read_to_string(path).unwrap()), [old, "# new".into()]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn sarif_carries_the_same_edits() {
    let old = slip()[0].replace("    time:intervalMeets", "    :p '𝄞é' ; time:intervalMeets");
    let loader = Loader::new().text("a b.ttl", &old);
    let report = loader.load().unwrap().check(&Options::new()).unwrap();
    let sarif: serde_json::Value = serde_json::from_str(&written(|out| report.write_sarif(out))).unwrap();
    let change = &sarif["runs"][0]["results"][0]["fixes"][0]["artifactChanges"][0];
    let region = serde_json::json!({"startLine": 7, "startColumn": 16, "endLine": 7, "endColumn": 34});
    let edit =
        serde_json::json!({"deletedRegion": region, "insertedContent": {"text": "time:intervalMetBy"}});
    assert_eq!(
        *change,
        serde_json::json!({"artifactLocation": {"uri": "a%20b.ttl"}, "replacements": [edit]})
    );
}

#[cfg(feature = "cli")]
mod command {
    use super::*;
    use crate::cli::owltime;

    #[test]
    fn the_status_is_that_of_the_result() {
        let [old, _] = slip();
        for (args, stdin, status, has_diff, said) in [
            (&["-"][..], &old[..], 0, true, "--write would mend 1 finding in 1 file"),
            (
                &["-", "--write"],
                &old,
                1,
                false,
                "+ <http://example.org/autumn> <http://www.w3.org/2006/time#intervalMetBy>",
            ),
            (&["-", "--allow", "order-cycle"], &old, 0, false, "nothing changed"),
            (&["-"], REVERSED, 1, false, "left: <stdin>:2: error[ends-before-beginning]"),
            (&["-", "--unsafe"], REVERSED, 0, true, "would be valid"),
            (&["--each", "-", SLIP], "not RDF", 2, true, "error: <stdin>:1"),
        ] {
            let run = owltime(&[&["fix"], args].concat(), stdin);
            assert_eq!((run.status, !run.out.is_empty()), (status, has_diff), "{args:?}");
            assert!(run.err.contains(said), "{args:?}: {}", run.err);
        }
        assert_eq!(fs::read_to_string(SLIP).unwrap(), old);
    }

    #[test]
    fn the_manuals_diff_is_what_is_printed() {
        let transcript = format!("$ owltime fix {SLIP}\n{}```", owltime(&["fix", SLIP], "").out);
        assert!(fs::read_to_string("docs/fixing.md").unwrap().contains(&transcript), "{transcript}");
    }

    #[cfg(unix)]
    #[test]
    fn writing_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let (folder, [old, new]) = (tempfile::tempdir().unwrap(), slip());
        let [file, link] = ["file.ttl", "link.ttl"].map(|name| folder.path().join(name));
        fs::write(&file, old).unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&file, &link).unwrap();
        for is_first in [true, false] {
            let run = owltime(&["fix", "--write", link.to_str().unwrap()], "");
            assert_eq!((run.status, !run.out.is_empty()), (0, is_first));
            assert_eq!(fs::read_to_string(&file).unwrap(), new);
            assert!(link.is_symlink() && fs::metadata(&file).unwrap().permissions().mode() & 0o777 == 0o640);
        }
    }
}
