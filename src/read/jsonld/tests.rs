//! The lines of triples, and the contexts that need no download.

use super::contexts::load;
use crate::read::{RawTerm, ReadOptions, Source, Syntax};

/// Each triple's predicate and object, then its line and what is underlined.
fn located(text: &str) -> Vec<(String, String, u64, String)> {
    let (source, options) = (Source::from_text("in", text), ReadOptions::default());
    let mut triples = Vec::new();
    let parsed = source.parse(&options, &mut |triple| {
        let (RawTerm::Iri(object)
        | RawTerm::Blank(object)
        | RawTerm::Literal { text: object, .. }
        | RawTerm::Tagged { text: object, .. }) = triple.object;
        triples.push((triple.predicate.to_owned(), object.to_owned()));
        Ok(())
    });
    let places: Vec<_> = (0..parsed.unwrap().triples as u32).collect();
    let excerpts = source.locate(Syntax::JsonLd, &options, &places).into_iter().map(|it| it.expect(text));
    triples.into_iter().zip(excerpts).map(|((p, o), it)| (p, o, it.line, it.text[it.span].into())).collect()
}

#[test]
fn each_triple_has_its_key_and_value() {
    let context = r#""@context": {"p": "x:p", "id": "@id", "v": "@value", "n": "@nest",
        "r": {"@reverse": "x:r", "@type": "@id"}, "l": {"@id": "x:l", "@container": "@language"},
        "i": {"@id": "x:i", "@container": "@index"}, "g": {"@id": "x:g", "@container": "@graph"},
        "T": {"@id": "x:T", "@context": {"q": "x:q"}}}"#;
    for (body, expected) in [
        ("'p': [1,\n1, null, true], 'id': 'x:a'", &["1 'p': [1", "2 1", "2 true"][..]),
        ("'@graph': [{'p': 'é\\''}],\n'p': 2", &["2 'p': 2", "1 'p': 'é\\''"]),
        ("'p': {\n'p': {},\n'@type': 'x:A'}", &["1 'p': {", "3 '@type': 'x:A'", "2 'p': {}"]),
        (
            "'p': {'@type': 'x:t', 'v': 'a'}, 'x:q': {\n'v': 'a'}",
            &["1 'p': {'@type': 'x:t', 'v': 'a'", "2 'a'"],
        ),
        (
            "'p': {'@list': [\n1,\n{'id': 'x:b'}]}",
            &["2 1", "2 1", "3 {'id': 'x:b'}", "3 {'id': 'x:b'}", "3 {'id': 'x:b'}"],
        ),
        (
            "'r': 'x:b',\n'@reverse': {'p': {'id': 'x:b'}}",
            &["1 'r': 'x:b'", "2 '@reverse': {'p': {'id': 'x:b'}"],
        ),
        ("'l': {'en': 'a',\n'de': 'a'}, 'i': {'k':\n{}}", &["1 'l': {'en': 'a'", "2 'a'", "3 {}"]),
        (
            "'q': 1, 'lost': {'p': 2},\n'@type': ['x:U', 'T']",
            &["2 '@type': ['x:U', 'T'", "2 '@type': ['x:U'", "1 'q': 1"],
        ),
        ("'n': {'p': 1},\n'g': {'p': 2}", &["1 'p': 1", "2 'g': {'p': 2}", "2 'p': 2"]),
    ] {
        let found = located(&format!("{{{},\n{context}}}", body.replace('\'', "\"")));
        let found: Vec<_> = found.iter().map(|it| format!("{} {}", it.2, it.3.replace('"', "'"))).collect();
        assert_eq!(found, expected, "{body}");
    }
}

/// A node whose literals all differ, with its keys in any order.
fn random_node(random: &mut fastrand::Rng, depth: u32) -> String {
    let mut members = vec![];
    for key in ["@id", "type", "timespan", "part", "_label", "@graph", "@reverse", "@included"] {
        let literal = format!("\"v{}\"", random.u64(..));
        let value = match (key, random.u8(..6)) {
            (_, 0 | 1) => continue,
            ("@id", _) => format!("\"x:{}\"", random.u8(..3)),
            ("type", _) => ["\"Period\"", "\"Place\"", "[\"Birth\", \"x:T\"]"][random.usize(..3)].into(),
            ("_label", 2) => format!("{{\"@language\": \"en\",\n\"@value\": {literal}}}"),
            ("_label", 3) => format!("{{\"@list\": [\n{literal}]}}"),
            ("_label", _) => literal,
            _ if depth == 0 => continue,
            ("@reverse", _) => format!("{{\"before\": {}}}", random_node(random, depth - 1)),
            _ => format!("[{},\n{}]", random_node(random, depth - 1), random_node(random, 0)),
        };
        members.push(format!("\"{key}\": {value}"));
    }
    random.shuffle(&mut members);
    format!("{{{}}}", members.join(if random.bool() { ",\n" } else { "," }))
}

#[test]
fn a_literal_is_found_wherever_it_stands() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut literals = 0;
    for _ in 0..40 {
        let node = random_node(&mut random, 2);
        let text = format!(r#"{{"@graph": {node}, "@context": "https://linked.art/ns/v1/linked-art.json"}}"#);
        for (_, object, line, underlined) in located(&text).iter().filter(|it| it.1.starts_with('v')) {
            assert!(underlined.ends_with(&format!("\"{object}\"")), "{text}");
            assert!(text.lines().nth(*line as usize - 1).unwrap().contains(object), "{text}");
            literals += 1;
        }
    }
    assert!(literals > 100);
}

#[test]
fn schema_org_is_known_by_each_spelling_unless_a_file_stands_for_it() {
    for url in [
        "http://schema.org",
        "https://schema.org/",
        "http://www.Schema.org/",
        "https://schema.org/docs/jsonldcontext.json",
        "https://schema.org/version/latest/schemaorgcontext.jsonld",
    ] {
        let found = located(&format!(r#"{{"@context": "{url}", "other": 1}}"#));
        assert_eq!(found[0].0, "http://schema.org/other");
    }
    assert!(load("https://schema.org.example/", &[]).is_err());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "{}").unwrap();
    assert_eq!(
        load("https://schema.org/", &[("https://schema.org".into(), file.path().into())]).unwrap(),
        "{}"
    );
}

#[test]
fn a_part_in_linked_art_depends_on_the_type() {
    for (class, expected) in [
        ("Production", "http://www.cidoc-crm.org/cidoc-crm/P9_consists_of"),
        ("TimeSpan", "http://www.cidoc-crm.org/cidoc-crm/P86i_contains"),
        ("HumanMadeObject", "https://linked.art/ns/terms/part"),
    ] {
        let context = "https://linked.art/ns/v1/linked-art.json";
        let found = located(&format!(r#"{{"@context": "{context}", "type": "{class}", "part": {{}}}}"#));
        assert_eq!(found[1].0, expected);
    }
}

#[test]
fn the_commands_for_another_context_are_safe_to_paste() {
    let message = load("https://example.org/c?a='$(b)'&c", &[]).unwrap_err().for_command_line().to_string();
    let quoted = r"'https://example.org/c?a='\''$(b)'\''&c";
    let file = message.split(" -o ").nth(1).unwrap().split(' ').next().unwrap();
    assert!(
        message.ends_with(&format!("{file} {quoted}'` and pass `--context {quoted}={file}'`")),
        "{message}"
    );
    assert!(
        !load("https://example.org/`b`\\", &[]).unwrap_err().for_command_line().to_string().contains("curl")
    );
}
