//! One graph gives the same findings in every syntax and encoding.

use std::io::Write;

use owltime::{ErrorKind, Graph, Loader, Options};

use crate::{check, codes, graph, written};

const TURTLE: &str = r#"@prefix : <http://example.org/> .
@prefix time: <http://www.w3.org/2006/time#> .
:café time:before :b .
:b time:before :café .
:c time:inXSDDate "2023-02-30" .
"#;

const TRIPLES: [&str; 3] = [
    "<http://example.org/café> <http://www.w3.org/2006/time#before> <http://example.org/b>",
    "<http://example.org/b> <http://www.w3.org/2006/time#before> <http://example.org/café>",
    "<http://example.org/c> <http://www.w3.org/2006/time#inXSDDate> \"2023-02-30\"",
];

const XML: &str = r#"<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:time="http://www.w3.org/2006/time#">
<rdf:Description rdf:about="http://example.org/café"><time:before rdf:resource="http://example.org/b"/></rdf:Description>
<rdf:Description rdf:about="http://example.org/b"><time:before rdf:resource="http://example.org/café"/></rdf:Description>
<rdf:Description rdf:about="http://example.org/c"><time:inXSDDate>2023-02-30</time:inXSDDate></rdf:Description>
</rdf:RDF>"#;

const JSON_LD: &str = r#"{"@context": {"time": "http://www.w3.org/2006/time#", "@base": "http://example.org/"}, "@graph": [
{"@id": "café",
 "time:before": {"@id": "b",
  "time:before": {"@id": "café"}}},
{"@id": "c", "time:inXSDDate": "2023-02-30"}]}"#;

fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(text.as_bytes()).unwrap();
    vec![
        ("plain", text.into()),
        ("marked", format!("\u{feff}{text}").into()),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("cr", text.replace('\n', "\r").into()),
        ("little", utf16(u16::to_le_bytes)),
        ("big", utf16(u16::to_be_bytes)),
        ("latin", text.chars().map(|c| c as u8).collect()),
        ("padded", [&gzip[..], &[0; 512]].concat()),
        ("gzip", gzip),
        ("bzip2", bzip2.finish().unwrap()),
        (
            "zstd",
            ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest),
        ),
    ]
}

#[test]
fn syntax_and_encoding_change_nothing() {
    let lines = |end: &str| format!("\n\n{}", TRIPLES.map(|triple| format!("{triple}{end}")).concat());
    let documents = [
        ("TTL", TURTLE.to_owned()),
        ("rdf", TURTLE.to_owned()),
        ("nt", lines(" .\n")),
        ("nq", lines(" <urn:graph> .\n")),
        ("trig", format!("<urn:graph> {{{}}}", lines(" .\n"))),
        ("rdf", XML.to_owned()),
        ("jsonld", JSON_LD.to_owned()),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (ending, text) in documents {
        for (encoding, bytes) in encodings(&text) {
            let path = folder.path().join(format!("a {encoding} file.{ending}"));
            std::fs::write(&path, bytes).unwrap();
            let report = Graph::from_path(&path).and_then(|graph| graph.check(&Options::new())).unwrap();
            assert_eq!(report.notes().iter().any(|note| note.contains("Windows-1252")), encoding == "latin");
            let cited = report.findings().iter().flat_map(|finding| {
                finding.evidence.iter().map(|cited| (finding.code.name(), cited.to_string(), cited.line()))
            });
            let mut cited: Vec<_> = cited.collect();
            cited.sort();
            let expected = [("invalid-value", 2), ("order-cycle", 1), ("order-cycle", 0)];
            let expected =
                expected.map(|(code, at)| (code, format!("{} .", TRIPLES[at]), Some(at as u64 + 3)));
            assert_eq!(cited, expected, "{path:?}");
        }
    }
}

#[test]
fn each_refused_case_shows_its_marked_line() {
    for (name, column, cure) in [
        ("missing-semicolon.ttl", 3, "`;` or `.` is missing before"),
        ("xml-first-fault.rdf", 4, "add `xmlns:other="),
    ] {
        let path = format!("tests/refused/{name}");
        let text = std::fs::read_to_string(&path).unwrap();
        let (line, marked) = (1..).zip(text.lines()).find(|(_, line)| line.contains(" here")).unwrap();
        let error = Graph::from_path(&path).err().unwrap();
        assert_eq!(
            (error.kind(), error.line(), error.column()),
            (ErrorKind::Syntax, Some(line), Some(column))
        );
        assert!(error.to_string().contains(cure) && error.to_string().contains(marked.trim()), "{error}");
        let pointer = format!("{line} | {marked}\n  | {}^", " ".repeat(column as usize - 1));
        assert!(format!("{error:#}").ends_with(&pointer), "{error:#}");
    }
}

#[test]
fn a_fault_has_its_place_and_its_cure() {
    let turtle = |body: &str| format!("@prefix : <x:> . :a :p <x:a slip> .\n{body}\n:z :p 1 .\n");
    let xml = |body: &str| XML.replacen("<rdf:Desc", &format!("{body}\n<rdf:Desc"), 1).replacen('\n', "", 1);
    for (text, column, cure) in [
        (turtle(":é time:before :b ."), 4, "add `@prefix time: <http://www.w3.org/2006/time#> .`"),
        (turtle(":a :p 'x' 'y' ."), 11, "`,` is missing"),
        (turtle(":a :p [ :q 1 ."), 14, "`]` is missing"),
        (turtle(":a :p \"x ."), 7, "string is not closed"),
        (turtle(":a :p <x:b ; :q <x:c> ."), 7, "`>` is missing"),
        (turtle(":a :p 2020-01-01 ."), 11, "a date needs quotes"),
        (turtle(":a :p “x” ."), 7, "straight quotes"),
        (turtle(":a :p http://x/b ."), 7, "between `<` and `>`"),
        (turtle(":a :p 'C:\\dir' ."), 10, "no valid escape"),
        (turtle(":a :p \u{1b}[2J ."), 7, "\\u{1b}[2J"),
        (xml("<time:A time:p='R&D'/>"), 18, "`&amp;`"),
        (xml("<time:A time:p=1/>"), 9, "in quotes"),
        (xml("<time:A><time:p></time:A>"), 17, "expected `</time:p>`"),
        (xml("<time:A rdf:ID='a' rdf:nodeID='b'/>"), 1, "rdf:nodeID"),
        (xml("<skos:A/>"), 2, "xmlns:skos=\"http://www.w3.org/2004/02/skos/core#\""),
    ] {
        let error = Loader::new().text("in", &text).load().err().unwrap();
        assert_eq!((error.line(), error.column()), (Some(2), Some(column)), "{error}");
        assert!(error.to_string().contains(cure), "{error}");
        assert!(!error.to_string().contains(char::is_control) && !format!("{error:#}").contains('\u{1b}'));
    }
}

fn fact_rows(graph: &Graph) -> Vec<String> {
    let table = written(|out| graph.facts(&Options::new()).unwrap().write_tsv(out))
        .replace("http://example.org/", "");
    let mut rows: Vec<_> =
        table.lines().skip(1).map(|row| row.split('\t').take(5).collect::<Vec<_>>().join(" ")).collect();
    rows.sort();
    rows
}

#[test]
fn a_quoted_triple_is_one_node_unless_the_file_has_new_syntax() {
    let twice = "<< :a :p :b >> owt:start '1990' ; owt:end '1992' . :a :p :b {| owt:start '1995' ; owt:end '1997' |} .";
    for old in ["", ":c :q <x:a slip> .", ":c :q '~ <<( VERSION @en--ltr', :a\\~b, <x:~> . # ~"] {
        assert_eq!(codes(&check(&format!("{twice} {old}"))), ["ends-before-beginning"], "{old}");
    }
    for new in
        ["VERSION '1.2'", "@version '1.2' .", ":c :q 1 ~ .", ":c :q 'v'@en--ltr .", ":c :q <<( :a :p 1 )>> ."]
    {
        for text in [format!("{twice} {new}"), format!("{new} {twice}")] {
            assert_eq!(fact_rows(&graph(&text)), ["a p b 1990 1992", "a p b 1995 1997"], "{text}");
        }
    }
}

#[test]
fn a_reifier_carries_each_of_its_triples_and_no_mix_of_them() {
    let expected = ["a p b 1995 2003", "c q d 1995 2003"];
    let time = "owt:start '1995' ; owt:end '2003'";
    for name in [":r", "_:r"] {
        let long = format!("{name} rdf:reifies <<( :a :p :b )>>, <<( :c :q :d )>> ; {time} .");
        let short = format!(":a :p :b ~ {name} {{| {time} |}} . << :c :q :d ~ {name} >> .");
        assert_eq!([long, short].map(|text| fact_rows(&graph(&text))), [expected; 2]);
    }
    let xml = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/"
        xmlns:owt="urn:owltime:" xml:base="http://example.org/" rdf:version="1.2">
        <rdf:Description rdf:about="a"><p rdf:resource="b" rdf:annotation="r"/></rdf:Description>
        <rdf:Description rdf:about="r" owt:start="1995" owt:end="2003"><rdf:reifies rdf:parseType="Triple">
        <rdf:Description rdf:about="c"><q rdf:resource="d"/></rdf:Description></rdf:reifies></rdf:Description></rdf:RDF>"#;
    assert_eq!(fact_rows(&Loader::new().text("in", xml).load().unwrap()), expected);
    let other = "PREFIX : <http://example.org/> << :c :q :d ~ :r >> .";
    let split = crate::loader(&format!(":a :p :b ~ :r {{| {time} |}} .")).text("other", other);
    assert_eq!(fact_rows(&split.load().unwrap()), expected);
    let cited = graph(&format!(":a :p :b ~ :r {{| {time} |}} . :c :q :r ~ {{| {time} |}} ."));
    assert_eq!(fact_rows(&cited), ["a p b 1995 2003", "c q r 1995 2003"]);
    assert_eq!(
        fact_rows(&Graph::from_path("tests/cases/reach/rdf12-reifier.ttl").unwrap()),
        ["ada worksFor acme 1995 2003"]
    );
}

#[test]
fn what_we_write_parses_though_the_input_had_slips() {
    let graph = graph(
        "@prefix odd: <x:a b#c#> . odd:d time:intervalBefore <http://x:y/5%[1]> .
         <x:#a#b> time:inXSDDate 'never'@es-a . odd:d :p 'v'@es-a {| owt:start '1995' |} .",
    );
    let options = Options::new();
    let reasoner = graph.reasoner(&options.clone().allow("invalid-value".parse().unwrap())).unwrap();
    for text in [
        written(|out| graph.check(&options).unwrap().write_shacl(out)),
        written(|out| reasoner.infer(&owltime::Inference::new(), out)),
    ] {
        let triples: Result<Vec<_>, _> = oxttl::TurtleParser::new().for_slice(&text).collect();
        assert!(triples.unwrap().len() > 3, "{text}");
    }
}

#[test]
fn stray_text_is_noted_with_its_line() {
    let report =
        Graph::from_path("tests/cases/reach/xml-stray-text.rdf").unwrap().check(&Options::new()).unwrap();
    assert!(report.notes().iter().any(|note| note.contains("xml-stray-text.rdf:5: stray text")));
}
