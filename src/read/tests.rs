//! Reading and locating, from bytes to triples, in each syntax.

use super::*;

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

/// The parse, and its triples with each IRI cut to its last part.
fn read_with(source: &Source, options: &ReadOptions) -> Result<(Parsed, Vec<String>), Error> {
    let short = |iri: &str| iri.rsplit(['#', ':']).next().unwrap().to_owned();
    let show = |term: RawTerm<'_>| match term {
        RawTerm::Iri(iri) => short(iri),
        RawTerm::Blank(label) => format!("_:{label}"),
        RawTerm::Literal { text, .. } => format!("'{text}'"),
        RawTerm::Tagged { text, language } => format!("'{text}'@{language}"),
    };
    let mut triples = Vec::new();
    let parsed = source.parse(options, &mut |triple| {
        let terms = [triple.subject, RawTerm::Iri(triple.predicate), triple.object];
        let terms: Vec<_> = terms.into_iter().chain(triple.graph).map(show).collect();
        triples.push(terms.join(" "));
        Ok(())
    })?;
    Ok((parsed, triples))
}

fn read(text: &str) -> Result<(Parsed, Vec<String>), Error> {
    read_with(&Source::from_text("in", text), &ReadOptions::default())
}

fn failure(text: &str) -> (ErrorKind, String) {
    let error = read(text).unwrap_err();
    (error.kind(), error.for_command_line().to_string())
}

/// The line and underlined text of every triple. Nothing may be found past the last one.
fn underlined(text: &str) -> Vec<String> {
    let (parsed, _) = read(text).unwrap();
    let places: Vec<u32> = (0..=parsed.triples as u32).collect();
    let mut found = Source::from_text("in", text).locate(parsed.syntax, &ReadOptions::default(), &places);
    assert_eq!(found.pop(), Some(None));
    let show = |it: Excerpt| format!("{} {}", it.line, &it.text[it.span]);
    found.into_iter().map(|it| show(it.unwrap())).collect()
}

fn turtle(body: &str) -> String {
    format!("@prefix : <x:> . {body}")
}

fn xml(doctype: &str, body: &str) -> String {
    format!(
        "<?xml version='1.0' encoding='ISO-8859-1'?>{doctype}\n\
         <rdf:RDF xmlns:rdf='{RDF}' xmlns:x='x:'>\n{body}\n</rdf:RDF>"
    )
}

#[test]
fn the_content_decides_the_syntax() {
    let rdf_xml = xml("", "<rdf:Description rdf:about='x:a' x:p='v'/>");
    for (text, syntax, triple) in [
        ("# comment\nPREFIX : <x:> :a :p 1 .", Syntax::Turtle, "a p '1'"),
        ("<x:a> <x:p> \"v\"@en .", Syntax::NTriples, "a p 'v'@en"),
        ("<x:a> <x:p> <x:b> <x:g> .", Syntax::NQuads, "a p b g"),
        ("<x:g> { <x:a> <x:p> <#b> }", Syntax::TriG, "a p b g"),
        (r#"{"@id": "x:a", "x:p": {}}"#, Syntax::JsonLd, "a p _:riog00000001"),
        (&rdf_xml, Syntax::RdfXml, "a p 'v'"),
    ] {
        let (parsed, triples) = read(text).unwrap();
        assert_eq!((parsed.syntax, triples), (syntax, vec![triple.to_owned()]));
    }
    assert_eq!(read("").unwrap().0.triples, 0);
}

#[test]
fn turtle_that_starts_like_n_triples_gives_each_triple_once() {
    let (_, triples) = read("_:riog00000001 <x:p> _:quoted-1 .\n_:riog00000001 <x:p> [] .").unwrap();
    assert_eq!(triples, ["_:riog00000001d p _:_quoted-1", "_:riog00000001d p _:riog00000001"]);
}

#[test]
fn a_quoted_triple_is_reified_under_a_label_that_follows_its_content() {
    let (parsed, triples) =
        read(&turtle(":a :p :b {| :q 1 |} . << :a :p :b >> :q 1 . << :a :p :c >> :q 1 .")).unwrap();
    assert_eq!(parsed.triples, 4);
    let label = triples[1].strip_suffix(" subject a").unwrap();
    assert!(label.starts_with("_:quoted-"));
    assert_eq!(triples[2..5], ["predicate p", "object b", "q '1'"].map(|it| format!("{label} {it}")));
    assert_eq!(triples[1..5], triples[5..9]);
    assert_ne!(triples[1], triples[9]);
}

#[test]
fn bad_input_names_file_line_and_cause() {
    for (text, expected) in [
        ("<x:a> <x:p> 1 .\r\ry:a <x:p> 1 .", "in:3: unknown prefix 'y'"),
        ("<!DOCTYPE html>\n<html>", "in:1: this is an HTML page"),
        ("PK\u{3}\u{4}\0\0\u{1}", "in:1: this is binary data"),
        ("{\"x:p\":\n[1,,]}", "in:2: "),
        (r#"{"@context": "x:c"}"#, "`--context x:c=FILE`"),
        (&xml("", "<x:A>\n</x:B>"), "in:4: "),
        (&xml("<!DOCTYPE r [<!ENTITY e SYSTEM \"e.txt\">]>", ""), "in:1: external XML entities"),
        ("title\nsubject,predicate,object,start\n", "in:2: the table has no `end` column"),
    ] {
        let (_, message) = failure(text);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let entities: String = (0..40).map(|n| format!("<!ENTITY e{} \"&e{n};&e{n};\">", n + 1)).collect();
    let terms: String = (0..9999).map(|n| format!(r#""t{n}": "t{}:a","#, n + 1)).collect();
    for text in [
        turtle(&format!(":a :p {}", "[ :p ".repeat(9999))),
        turtle(&"<< ".repeat(9999)),
        turtle(&format!(":a :p {}", ":b {| :p ".repeat(9999))),
        turtle(&format!(":a :p {}", (":b {| :p ".repeat(30) + "[ :p ").repeat(127))),
        turtle(&format!(":a :p '{}' .", "x".repeat(17 << 20))),
        r#"{"x:p":"#.repeat(9999),
        format!(r#"{{"@context": {{{terms} "z": "x:z"}}}}"#),
        xml("", &"<x:A><x:p>".repeat(9999)),
        xml(&format!("<!DOCTYPE r [{entities}]>"), ""),
    ] {
        assert_eq!(failure(&text).0, ErrorKind::Limit, "{}", &text[..60]);
    }
}

#[test]
fn nesting_up_to_the_limit_is_read() {
    let json = r#"{"x:p":"#.repeat(128) + "1" + &"}".repeat(128);
    let brackets = turtle(&format!(":a :p {}1{} .", "[ :p ".repeat(127), "]".repeat(127)));
    for text in [json, brackets] {
        assert_eq!(read(&text).unwrap().0.triples, 128);
    }
}

#[test]
fn a_remote_context_is_read_from_its_local_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, r#"{"@context": {"name": "x:p", "y": "x:y/"}}"#).unwrap();
    let contexts = vec![("x:c".to_owned(), file.path().to_owned())];
    let source = Source::from_text("in", r#"{"@context": "x:c", "@id": "_:b1", "name": "v"}"#);
    let (parsed, triples) = read_with(&source, &ReadOptions { contexts, ..Default::default() }).unwrap();
    assert_eq!(triples, ["_:b1 p 'v'"]);
    assert_eq!(parsed.prefixes, [("y".to_owned(), "x:y/".to_owned())]);
}

#[test]
fn brackets_and_collections_are_located_in_the_order_of_the_parse() {
    assert_eq!(
        underlined(&turtle(":a :p [\n:q (1 [ :r 2 ]) ], () .\n[] :s\n[] .")),
        ["2 1", "2 [", "2 :r 2", "2 [", "2 )", "2 :q (", "1 :p [", "2 (", "4 ["]
    );
}

#[test]
fn tokens_that_look_like_punctuation_are_located() {
    let text = turtle(
        ":a :p '''x ' . #\n''' ; # a \"comment\" ;\n:q \"\\\"\" @en .\n:a.b :r 1.\n\
         :a :s .5, -1.e3.:a :t :b\\,c. BASE <x:#> :é a '' ^^ <x:#t>.:a :u true.:a :v 1.",
    );
    assert_eq!(
        underlined(&text),
        [
            "1 :p '''x ' . #",
            "3 :q \"\\\"\" @en",
            "4 :r 1",
            "5 :s .5",
            "5 :s .5, -1.e3",
            "5 :t :b\\,c",
            "5 a '' ^^ <x:#t>",
            "5 :u true",
            "5 :v 1"
        ]
    );
}

#[test]
fn graphs_and_annotations_are_located() {
    let text = turtle("GRAPH :g { :a :p :b {| :q 1 |},\n:c }\n[] { << :a :p '>>' >> :r << [] :p 1>> }");
    assert_eq!(underlined(&text), ["1 :p :b", "1 :q 1", "2 :c", "3 :r << [] :p 1>>"]);
    let quads = "<x:a> <x:p> _:b <x:g> .\r\n<x:a> <x:q> \"v\" _:g .";
    assert_eq!(underlined(quads), ["1 <x:p> _:b", "2 <x:q> \"v\""]);
}

#[test]
fn a_long_line_is_cut_around_the_triple() {
    let filler = "é".repeat(70_000);
    let source = Source::from_text("in", &turtle(&format!(":a :p '{filler}'; :q 1; :r '{filler}'.")));
    let excerpt = source.locate(Syntax::Turtle, &ReadOptions::default(), &[1]).remove(0).unwrap();
    assert_eq!(&excerpt.text[excerpt.span], ":q 1");
    assert_eq!(excerpt.text.chars().count(), 200);
}

#[test]
fn rdf_xml_is_located_by_line() {
    let text = xml("<!DOCTYPE r [<!ENTITY x \"x:\">]>", "<x:A rdf:about='&x;a'>\n  <x:p>v</x:p>\n</x:A>");
    assert_eq!(underlined(&text), ["3 <x:A rdf:about='&x;a'>", "4 <x:p>v</x:p>"]);
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    let text = "\u{feff}sep=;\r\nMy facts\r\nEnd;Note;\"Subject\";PREDICATE;object;start\r\n;;;\r\n\
                2001;\"two\r\nlines\";\"A;\"\"B\"\" 5%\";a;<x:C>\r\n;;é;p;urn:x:o; 1999 ";
    let (_, triples) = read(text).unwrap();
    let first = ["subject A;%22B%22%205%25", "predicate type", "object C", "start ''", "end '2001'"];
    assert_eq!(triples[..5], first.map(|it| format!("_:row0 {it}")));
    let second = ["subject é", "predicate p", "object o", "start '1999'", "end ''"];
    assert_eq!(triples[5..], second.map(|it| format!("_:row1 {it}")));
    assert_eq!(underlined(text), ["5 2001;\"two", "7 ;;é;p;urn:x:o; 1999"]);
}

#[test]
fn a_stray_quote_in_tsv_stays_in_its_cell() {
    let (_, triples) = read("subject\tpredicate\tobject\tstart\tend\n\"a\tp\tb\nc\tp\td\"\n").unwrap();
    assert_eq!([&triples[0], &triples[7]], ["_:row0 subject %22a", "_:row1 object d%22"]);
}

#[test]
fn json_ld_drops_a_key_with_all_under_it_wherever_no_context_maps_it() {
    for (body, expected) in [
        (r#""k": {"@id": "x:b", "@type": "x:T", "p": 1, "@graph": {"p": 2}}, "p": 3"#, &["a p '3'"][..]),
        (r#""k": [{"@list": [{"p": 1}]}], "@reverse": {"r": {"@id": "x:b", "p": 2}}"#, &[]),
        (r#""k": 1, "p": {"@context": {"@vocab": "x:"}, "@id": "x:b", "k": 2}"#, &["a p b", "b k '2'"]),
        (r#""id": 1, "p": {"@context": {"id": "@id"}, "id": "x:b"}"#, &["a p b"]),
        (r#""k": {"@id": 5, "@context": "x:remote"}, "\u006b2": 1, "p": {"@id": "x:b c"}"#, &["a p b c"]),
        (r#""_:k": {"@id": "x:b", "p": 1}"#, &["b p '1'"]),
    ] {
        let text = format!(r#"{{"@context": {{"p": "x:p"}}, "@id": "x:a", {body}}}"#);
        assert_eq!(read(&text).unwrap().1, expected, "{body}");
    }
    assert_eq!(read(r#"{"@graph": [{"@id": "x:a", "x:p": 1}], "note": 1}"#).unwrap().1, ["a p '1'"]);
    assert_eq!(failure(r#"{"k": 1, "x:p": {"@id": 5}}"#).0, ErrorKind::Syntax);
}

#[test]
fn a_context_is_limited_by_its_longest_chain_and_not_by_its_size() {
    let context = |count: usize, define: &dyn Fn(usize) -> String| {
        let terms: String = (0..count).map(define).collect();
        format!(r#"{{"@context": {{{terms} "t{count}": "x:z/"}}, "@id": "x:a", "x:p": 1}}"#)
    };
    let flat =
        context(999, &|n| format!(r#""n{n}": "x:{n}/", "t{n}": {{"@id": "n{n}:p", "@context": {{}}}},"#));
    let chain = |count| context(count, &|n| format!(r#""t{n}": "t{}:a/","#, n + 1));
    let circle = context(999, &|n| format!(r#""t{n}": "t{}:a/","#, (n + 1) % 999));
    assert_eq!([flat, chain(128)].map(|text| read(&text).unwrap().0.triples), [1, 1]);
    assert_eq!([circle, chain(129)].map(|text| failure(&text).0), [ErrorKind::Limit; 2]);
}

#[test]
fn any_blank_label_can_be_written_as_turtle_and_stays_apart() {
    let names = ["a", "a.", "a..b", "a_2E", "escaped-a_2E", "é", "a.b", "riog00000001", "quoted-1"];
    let odd = ["", "urn:x/1", "urn:x_2F1", "a b", "a:b", "×", "-"];
    let json: Vec<_> =
        names.iter().chain(&odd).map(|it| format!(r#"{{"@id": "_:{it}", "x:p": 1}}"#)).collect();
    let nodes = names.map(|it| format!("<rdf:Description rdf:nodeID='{it}' x:p='1'/>")).concat();
    let nodes = xml("", &nodes).replace("ISO-8859-1", "UTF-8");
    for (text, count) in [(format!("[{}]", json.join(",")), json.len()), (nodes, names.len())] {
        let written = read(&text).unwrap().1.join(" .\n").replace(" p ", " <x:p> ") + " .";
        let triples: std::collections::HashSet<_> = read(&written).unwrap().1.into_iter().collect();
        assert_eq!(triples.len(), count, "{written}");
    }
}

#[test]
fn a_label_ends_at_a_colon() {
    let text = std::fs::read_to_string("tests/cases/exact/scanner-lines.ttl").unwrap();
    let expected = ["6 :p :o", "7 time:before :y", "8 :p 1", "9 time:before :x", "10 :p 2"];
    assert_eq!(underlined(&text), expected);
}

#[test]
fn a_slip_loses_and_repeats_no_triple_and_no_line() {
    let text = turtle(":a :p [ :q 1 ] ;\n:r <x:b c>, <x:b#c#d>,\n'v'@es-a, [] .");
    let expected = [
        "_:riog00000001 q '1'",
        "a p _:riog00000001",
        "a r b c",
        "a r d",
        "a r 'v'@es-a",
        "a r _:riog00000002",
    ];
    assert_eq!(read(&text).unwrap().1, expected);
    assert_eq!(
        underlined(&text),
        ["1 :q 1", "1 :p [", "2 :r <x:b c>", "2 :r <x:b c>, <x:b#c#d>", "3 'v'@es-a", "3 ["]
    );
    for quad in ["<x:a> <x:p> <x:c> <x:g h> .", " <x:a> <x:p> <x:c> <x:g h> .\n"] {
        let (parsed, quads) = read(&format!("<x:a> <x:p> <x:b> .\n# c\n{quad}")).unwrap();
        assert_eq!((parsed.syntax, quads), (Syntax::NQuads, vec!["a p b".into(), "a p c g h".to_owned()]));
    }
}

#[test]
fn rdf_12_is_located() {
    let text = turtle(
        "VERSION '1.2'\n:a :p :b ~ :r {| :q 1 |} ~,\n'v'@en--rtl .\n<< :a :p 1 ~ :s >> .\n:r :q <<( :a :p 2 )>> .",
    );
    let expected = ["2 :p :b", "2 :q 1", "3 'v'@en--rtl", "4 << :a :p 1 ~ :s >>", "5 :q <<( :a :p 2 )>>"];
    assert_eq!(underlined(&text), expected);
}

#[test]
fn legal_xml_is_read_right() {
    let dtd =
        "<!DOCTYPE r [<!-- it's > <!ENTITY e 'no'> --><!ENTITY e '&f;\"]>'><!ENTITY e 'no'><!ENTITY f 'é'>]>";
    for (property, value) in [
        ("<x:p>20<!-- c -->20<?p?>-<![CDATA[<&]]>&amp;&#33;</x:p>", "2020-<&&!"),
        ("<x:p>\n<![CDATA[v]]>\n</x:p>", "\nv\n"),
        ("<x:p>&e;</x:p>", "é\"]>"),
    ] {
        let text = xml(dtd, &format!("<rdf:Description rdf:about='x:&f;'>{property}</rdf:Description>"));
        assert_eq!(read(&text.replace("ISO-8859-1", "UTF-8")).unwrap().1, [format!("é p '{value}'")]);
    }
    assert_eq!(failure(&xml("<!DOCTYPE r [<!ENTITY e '&e;'>]>", "&e;")).0, ErrorKind::Limit);
}

#[test]
fn stray_text_is_dropped_only_within_rdf() {
    let body =
        "s<x:A rdf:about='x:a'>s<x:p>s<x:B rdf:about='x:b'/>s</x:p><x:q rdf:resource='x:c'>s</x:q></x:A>";
    assert_eq!(read(&xml("", body)).unwrap().1, ["a type A", "b type B", "a p b", "a q c"]);
    assert_eq!(failure("<a xmlns='x:'>text</a>").0, ErrorKind::Syntax);
}
