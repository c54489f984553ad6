use super::diff::Trail;
use super::*;
use crate::base::term::{RDF, TIME, XSD};
use crate::read::{RawTerm, ReadOptions};

const PREFIXES: &str = "@prefix : <urn:x:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n";

type Triple = [Term; 3];

fn name(local: &str) -> Term {
    Term::iri(format!("urn:x:{local}"))
}

fn triples(source: &Source) -> (Syntax, Vec<(u32, Triple)>) {
    let mut all = Vec::new();
    let parsed = source.parse(&ReadOptions::default(), &mut |raw| {
        all.push((raw.place, [raw.subject, RawTerm::Iri(raw.predicate), raw.object].map(RawTerm::to_term)));
        Ok(())
    });
    (parsed.unwrap().syntax, all)
}

/// The file with each triple that `change` picks replaced or dropped.
fn edit(bytes: &[u8], mut change: impl FnMut(&Triple) -> Option<Option<Triple>>) -> Result<Edited, Obstacle> {
    let source = Source::from_reader("test", bytes).unwrap();
    let (syntax, all) = triples(&source);
    let rewrite = |(place, old)| {
        Some(Rewrite { source: source.clone(), syntax, is_data: true, place, new: change(&old)?, old })
    };
    let rewrites: Vec<_> = all.into_iter().filter_map(rewrite).collect();
    Documents::open(&rewrites).of(&rewrites[0])?.edit(&Vec::from_iter(&rewrites))
}

/// Changes the triples whose object is `:bad`, or a literal with a 9.
fn edit_bad(turtle: &str, change: impl Fn(Triple) -> Option<Triple>) -> Result<String, Obstacle> {
    let is_bad = |term: &Term| {
        *term == name("bad") || matches!(term, Term::Literal { text, .. } if text.contains('9'))
    };
    let edited =
        edit(format!("{PREFIXES}{turtle}").as_bytes(), |old| is_bad(&old[2]).then(|| change(old.clone())))?;
    Ok(edited.source.text().unwrap()[PREFIXES.len()..].into())
}

#[test]
fn a_dropped_triple_leaves_right_punctuation_and_its_comments() {
    for (old, new) in [
        (":a :p :bad .\n:b :p :c .\n", ":b :p :c .\n"),
        (":a :p :b . :a :p :bad . :a :p :bad . # why\n", ":a :p :b . # why\n"),
        (":a :p :b ;\n  :q :bad ;\n  :r :c .\n", ":a :p :b ;\n  :r :c .\n"),
        (":a :p :b ; # one\n  :q :bad . # two\n", ":a :p :b . # one\n  # two\n"),
        (":a :p :b ;\n  :q :bad .\n", ":a :p :b .\n"),
        (":a\n  :p :b ;\n  :q :bad ;\n.\n", ":a\n  :p :b ;\n.\n"),
        (":a :p :bad, :b, :bad, :c, :bad.", ":a :p :b, :c."),
        (":a :p :b, :bad ; a :C .", ":a :p :b; a :C ."),
        (":a :p [ :q :bad ] .", ":a :p [ ] ."),
        ("[ :q :bad ] .\n[ :q :b ] :p :bad .", "[ :q :b ] ."),
        (":g { :a :p :b ; :q :bad }", ":g { :a :p :b }"),
        (":a :p '''9\n. # ;''' , :b .", ":a :p :b ."),
        (":a :p :b {| :q :bad ; :r :c |} .", ":a :p :b {| :r :c |} ."),
    ] {
        assert_eq!(edit_bad(old, |_| None).as_deref(), Ok(new), "{old}");
    }
}

#[test]
fn a_term_that_is_shared_changes_for_one_triple_only() {
    let predicate = |old| edit_bad(old, |[s, _, o]| Some([s, name("new"), o])).unwrap();
    assert_eq!(predicate(":a a :bad ."), ":a :new :bad .");
    assert_eq!(predicate(":a :p :b , :bad , :c ."), ":a :p :b ; :new :bad ; :p :c .");
    assert_eq!(predicate(":a<urn:x:p>:bad,:b."), ":a :new :bad;<urn:x:p> :b.");
    let subject = |old| edit_bad(old, |[_, p, o]| Some([name("new"), p, o])).unwrap();
    assert_eq!(subject(":a :p :bad ."), ":new :p :bad .");
    assert_eq!(subject(" :a :p :b ;\n  :q :bad ."), " :new :q :bad .\n :a :p :b .\n");
}

#[test]
fn a_literal_keeps_its_manner() {
    for (old, text, datatype, new) in [
        ("9.5", "1.5", "decimal", "1.5"),
        ("9.5", "1", "decimal", "\"1\"^^xsd:decimal"),
        ("'''9'''^^xsd:gYear", "1", "gYear", "'''1'''^^xsd:gYear"),
        ("'9'", "9", "gYear", "'9'^^xsd:gYear"),
        ("\"\\u0039\"^^xsd:date", "9", "gYear", "\"\\u0039\"^^xsd:gYear"),
    ] {
        let literal = Term::literal(text, [XSD, datatype].concat());
        let edited = edit_bad(&format!(":a :p {old} ."), |[s, p, _]| Some([s, p, literal.clone()]));
        assert_eq!(edited, Ok(format!(":a :p {new} .")));
    }
}

#[test]
fn an_iri_is_written_with_what_is_declared_at_its_place() {
    let object = |old, iri: &str| edit_bad(old, |[s, p, _]| Some([s, p, Term::iri(iri)])).unwrap();
    assert_eq!(object(":a :p :bad . PREFIX y: <urn:y:>", "urn:y:b"), ":a :p <urn:y:b> . PREFIX y: <urn:y:>");
    assert_eq!(object("PREFIX y: <urn:y:> :a :p (:bad) .", "urn:y:b"), "PREFIX y: <urn:y:> :a :p (y:b) .");
    assert_eq!(object("BASE <file:///d/f> :a :p :bad .", "file:///d/f#b"), "BASE <file:///d/f> :a :p <#b> .");
}

#[test]
fn what_would_change_other_triples_is_left() {
    let renamed = |old| edit_bad(old, |[s, p, _]| Some([s, p, name("b")]));
    for annotated in [":a :p :b {| :q :c |} .", ":a :p :b ~ :r ."] {
        let edited =
            edit(format!("{PREFIXES}{annotated}").as_bytes(), |old| (old[1] == name("p")).then_some(None));
        assert_eq!(edited.err(), Some(Obstacle::Annotated));
    }
    assert_eq!(renamed("<< :a :p :bad >> :q :c ."), Err(Obstacle::NotFound));
    assert_eq!(edit_bad(":a :p (:bad) .", |_| None), Err(Obstacle::Nested));
}

#[test]
fn a_wrong_namespace_is_mended_in_its_declaration_if_that_changes_nothing_else() {
    let wrong = "https://www.w3.org/2006/time#";
    let respell = |term: &Term| match term {
        Term::Iri(iri) if !iri.ends_with('#') => Term::iri(iri.replace(wrong, TIME)),
        _ => term.clone(),
    };
    let mended = |rest: &str| {
        let text = format!("PREFIX t: <{wrong}> <a:a> t:before <a:b>, <a:c> {rest}");
        let change = |old: &Triple| Some(old.each_ref().map(respell)).filter(|new| new != old).map(Some);
        edit(text.as_bytes(), change).unwrap().source.text().unwrap()
    };
    assert_eq!(
        mended("; a t:Instant ."),
        format!("PREFIX t: <{TIME}> <a:a> t:before <a:b>, <a:c> ; a t:Instant .")
    );
    assert_eq!(
        mended("; <a:p> t: ."),
        format!("PREFIX t: <{wrong}> <a:a> <{TIME}before> <a:b>, <a:c> ; <a:p> t: .")
    );
}

/// The text as it may be saved.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let in_each_encoding = |text: String| {
        let marked = format!("\u{feff}{text}");
        [
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
            text.into_bytes(),
        ]
    };
    ["\n", "\r\n", "\r"].into_iter().flat_map(|end| in_each_encoding(text.replace('\n', end))).collect()
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let old = format!("{PREFIXES}# é€\n:é :p :b ;\n :q :bad .\n# ü\n");
    let new = format!("{PREFIXES}# é€\n:ñ :q :bad .\n:é :p :b .\n# ü\n");
    for (old, new) in savings(&old).into_iter().zip(savings(&new)) {
        let edited =
            edit(&old, |[_, p, o]| (*o == name("bad")).then(|| Some([name("ñ"), p.clone(), o.clone()])));
        assert_eq!(edited.unwrap().source.bytes().unwrap(), new);
    }
    let unwritable = edit(&savings(&old)[0], |[s, p, _]| Some(Some([s.clone(), p.clone(), name("ł")])));
    assert_eq!(unwritable.err(), Some(Obstacle::Encoding));
}

#[test]
fn cells_keep_their_quotes_and_spaces() {
    let old = "Jobs\nend;note;start;subject;predicate;object\n \"1999\" ;\"a;\nb\"; 2009 ;é;p;o\n\n1;;2;s;p;bad\n1;;3;s;p;o";
    let new = "Jobs\nend;note;start;subject;predicate;object\n \"1000\" ;\"a;\nb\"; 2000 ;é;p;o\n\n1;;;s;p;o";
    let change = |[s, p, o]: &Triple| match o {
        Term::Literal { text, datatype } if text.contains('9') => {
            Some(Some([s.clone(), p.clone(), Term::literal(text.replace('9', "0"), datatype)]))
        }
        Term::Literal { text, .. } => (text == "3").then_some(None),
        _ => o.to_string().contains("bad").then_some(None),
    };
    for (old, new) in savings(old).into_iter().zip(savings(new)) {
        assert_eq!(edit(&old, change).unwrap().source.bytes().unwrap(), new);
    }
}

/// A document of any layout. Each comment and each predicate is unlike all others, save for restatements.
struct Writer {
    random: fastrand::Rng,
    text: String,
}

impl Writer {
    fn put(&mut self, choices: &[&str]) {
        let token = self.random.choice(choices).unwrap();
        self.text += &token.replace('%', &self.random.u8(..3).to_string());
        let comment = format!(" # note {} ; \"é .\n", self.text.len());
        self.text += self.random.choice([" ", " ", " ", "\t", "\n", "\n   ", &comment]).unwrap();
    }

    fn properties(&mut self, depth: u8) {
        for group in 0..self.random.u8(1..4) {
            if group > 0 {
                self.put(&[";", ";", "; ;"]);
            }
            self.put(&[":p%", "<urn:x:p%>", "a"]);
            for object in 0..self.random.u8(1..3) {
                if object > 0 {
                    self.put(&[","]);
                }
                match self.random.u8(..10) {
                    0 if depth < 2 => self.within("[", "]", depth),
                    1 if depth < 2 => {
                        self.put(&[":held", "<< :a :b :c >>"]);
                        self.within("{| :source :kept ;", "|}", depth);
                    }
                    _ => self.put(&[
                        ":o%",
                        "<urn:x:o%>",
                        "_:b%",
                        "%.5",
                        "'%'@en",
                        "\"\"\"%\n; \"\\\"\"\"\"^^xsd:date",
                    ]),
                }
            }
        }
        if self.random.u8(..4) == 0 {
            self.put(&[";"]);
        }
    }

    fn within(&mut self, opening: &str, closing: &str, depth: u8) {
        self.put(&[opening]);
        self.properties(depth + 1);
        self.put(&[closing]);
    }

    fn document(seed: u64) -> String {
        let mut writer = Self { random: fastrand::Rng::with_seed(seed), text: PREFIXES.into() };
        writer.put(&["", "VERSION '1.2'"]);
        for _ in 0..4 {
            let is_graph = writer.random.u8(..4) == 0;
            writer.put(if is_graph { &[":g {", "GRAPH :g {"] } else { &[""] });
            writer.put(&[":s%", "<urn:x:s%>", "_:b%", "[]"]);
            writer.properties(0);
            writer.put(if is_graph { &["}", ". }"] } else { &["."] });
        }
        writer.text + "\n:last :p0 :o0 ."
    }
}

/// Applies a unified diff, and holds it to its context.
fn patched(old: &str, diff: &str) -> String {
    let diff = diff.replace("\n\\ No newline at end of file\n", "\0");
    let (old, mut new, mut at) = (Vec::from_iter(old.split_inclusive('\n')), String::new(), 0);
    for line in diff.split_inclusive(['\n', '\0']).skip(2).map(|line| line.trim_end_matches('\0')) {
        if let Some(header) = line.strip_prefix("@@ -") {
            let start = header.split(',').next().unwrap().parse::<usize>().unwrap() - 1;
            new += &old[std::mem::replace(&mut at, start)..start].concat();
            continue;
        }
        if !line.starts_with('+') {
            assert_eq!(&line[1..], old[at]);
            at += 1;
        }
        if !line.starts_with('-') {
            new += &line[1..];
        }
    }
    new + &old[at..].concat()
}

#[test]
fn whatever_the_layout_just_the_rewritten_triples_change() {
    let is_unnamed = |term: &Term| matches!(term, Term::Blank(label) if crate::read::is_made_up(label));
    let is_part =
        |term: &Term| matches!(term, Term::Iri(iri) if iri.starts_with(RDF) && !iri.ends_with("type"));
    let sorted = |triples: Vec<Triple>| {
        let plain = |term: Term| if is_unnamed(&term) { name("blank") } else { term };
        let mut triples: Vec<_> = triples.into_iter().map(|triple| triple.map(plain)).collect();
        triples.sort();
        // The reader repeats the parts of a quoted triple with each triple about it.
        triples.dedup_by(|a, b| a == b && is_part(&a[1]));
        triples
    };
    for seed in 0..500 {
        let (old, mut random, mut expected) =
            (Writer::document(seed), fastrand::Rng::with_seed(seed), Vec::new());
        let edited = edit(old.as_bytes(), |triple| {
            let [s, p, o] = triple.clone();
            let is_fixed = is_unnamed(&o) || [name("held"), name("kept")].contains(&o) || is_part(&p);
            let change = match random.u8(..12) {
                _ if s == name("last") => Some(None),
                _ if is_fixed => None,
                0..3 => Some(None),
                3 => Some(Some([s, name("new"), o])),
                4 => Some(Some([s, p, Term::iri("urn:y:new")])),
                5 => Some(Some([s, name("new"), Term::literal("7", [XSD, "integer"].concat())])),
                6 if !is_unnamed(&s) => Some(Some([name("new"), p, o])),
                _ => None,
            };
            expected.extend(change.clone().unwrap_or(Some(triple.clone())));
            change
        });
        let edited = edited.unwrap_or_else(|obstacle| panic!("seed {seed}: {obstacle}\n{old}"));
        let new = edited.source.text().unwrap();
        assert_eq!(
            sorted(triples(&edited.source).1.into_iter().map(|it| it.1).collect()),
            sorted(expected),
            "{seed}"
        );
        let comments = |text: &str| {
            Vec::from_iter(text.lines().filter_map(|it| Some(it.split_once("# note")?.1.to_owned())))
        };
        assert_eq!(comments(&new), comments(&old), "seed {seed}");

        let (mut trail, mut diff) = (Trail::new(old.as_bytes()), Vec::new());
        trail.follow(&edited.in_bytes);
        trail.write("test", new.as_bytes(), &mut diff).unwrap();
        assert_eq!(patched(&old, &String::from_utf8(diff).unwrap()), new, "seed {seed}");
    }
}
