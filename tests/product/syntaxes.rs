//! One graph gives the same findings in every syntax and encoding.

use std::io::Write;

use owltime::{Graph, Options};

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
