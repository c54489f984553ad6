//! Holds the scanner and our parser to rio, on random TriG whose tokens often touch.

use std::collections::HashMap;

use fastrand::Rng;
use oxiri::Iri;
use rio_api::parser::QuadsParser;
use rio_turtle::{TriGParser, TurtleError};

use super::*;
use crate::base::error::Error;
use crate::read::turtle::parser;
use crate::read::{RawTerm, RawTriple, ReadOptions};

const PREFIXES: &str =
    "@prefix : <x:> . PREFIX a: <x:a> @prefix true.a:<x:t>. prefix graph: <x:g> PREFIX e.é: <x:e>\n";
const NAMES: &str = r"<x:i> <#j> : :b :b.c :b..c :1 :: :b:c :b- :%41 :b\. :\#\' a: a:a true.a:b graph: e.é:é";
const LABELS: &str = "_:a _:a.b _:1 _:a- _:é [] [\n]";
const LITERALS: &str = r##"1 -1 +1.5 .5 1.e3 -.5E-3 true false "" '' "#" '\'' "a"@en-GB 'a'^^: "a"^^true.a:b
    ""^^<x:d> """a"".""" '''>>\\''' "]|}""##;

struct Writer {
    random: Rng,
    text: String,
    /// Whether to write new syntax and slips too.
    is_rdf12: bool,
}

impl Writer {
    fn put(&mut self, token: &str) {
        self.text += token;
        self.text += ["", "", "", " ", "\n", "\t", "#'<[ .\n"][self.random.usize(..7)];
    }

    fn one_of(&mut self, tokens: &str) {
        let tokens: Vec<_> = tokens.split(' ').map(str::trim).filter(|token| !token.is_empty()).collect();
        let token = tokens[self.random.usize(..tokens.len())];
        self.put(token);
    }

    fn within(&mut self, open: &str, close: &str, write: impl FnOnce(&mut Self)) {
        self.put(open);
        write(self);
        self.put(close);
    }

    fn term(&mut self, depth: u8, is_object: bool) {
        match self.random.u8(..if depth < 2 { 11 } else { 8 }) {
            0..3 if is_object => self.one_of(LITERALS),
            5 if self.is_rdf12 && is_object => {
                self.one_of("'a'@en--ltr 'a'@en_GB <x:a#b#c> <<(:a<x:p>1)>> <<[]:\t''~:r>>")
            }
            3..5 => self.one_of(LABELS),
            8 => self.within("[", "]", |it| it.properties(depth + 1)),
            9 => self.within("(", ")", |it| (0..it.random.u8(..4)).for_each(|_| it.term(depth + 1, true))),
            10 => self.within("<<", ">>", |it| {
                it.term(depth + 1, false);
                it.one_of(NAMES);
                it.term(depth + 1, true);
            }),
            _ => self.one_of(NAMES),
        }
    }

    fn properties(&mut self, depth: u8) {
        let verbs = if self.random.u8(..5) == 0 { "a" } else { NAMES };
        self.one_of(verbs);
        self.term(depth, true);
        match self.random.u8(..12) {
            0 => self.within("{|", "|}", |it| it.properties(depth + 1)),
            1 => self.within(",", "", |it| it.term(depth, true)),
            2 => self.within(";", "", |it| it.properties(depth)),
            3 => self.one_of("; ;;"),
            5 | 6 if self.is_rdf12 => self.one_of("~ ~:r ~[] ~_:r{|a\t1|}~ {|a\t1|}{|a\t2|}"),
            4 if depth > 0 => self.properties(depth),
            _ => {}
        }
    }

    fn triples(&mut self) {
        self.term(0, false);
        self.properties(0);
    }

    fn statement(&mut self) {
        match self.random.u8(..12) {
            0 => self.one_of("BASE<x:/> @base<x:/>. @prefix#<\nb:<x:>. PREFIX\tb:<x:#>"),
            3 if self.is_rdf12 => self.one_of("VERSION'1.2' @version'1.2'. <<:a<x:p>1>>."),
            1 => self.within("GRAPH :g{", "}", Self::triples),
            2 => self.within("_:g{", ".}", Self::triples),
            _ => self.within("", ".", Self::triples),
        }
    }
}

/// The object of each triple, if the text parses. One that has no text of its own is `None`.
fn objects(text: &str) -> Option<Vec<Option<String>>> {
    let mut objects = HashMap::new();
    let parsed = Source::from_text("in", text).parse(&ReadOptions::default(), &mut |triple| {
        // The parts of a quoted triple and the alias of a reifier share the place.
        if !["#subject", "#predicate", "#object", "#sameAs"].iter().any(|it| triple.predicate.ends_with(it)) {
            match triple.object {
                RawTerm::Blank(label) if label.starts_with("riog") || label.starts_with("quoted") => {}
                RawTerm::Iri(iri) if iri.ends_with("#nil") || iri.ends_with("#j") => {}
                object => assert_eq!(objects.insert(u64::from(triple.place), format!("{object:?}")), None),
            }
        }
        Ok(())
    });
    Some((0..parsed.ok()?.triples).map(|place| objects.remove(&place)).collect())
}

#[test]
fn our_parser_gives_what_rio_gives() {
    let mut compared = 0;
    for seed in 0..6000 {
        let text = random_trig(seed, false);
        let by_rio = TriGParser::new(text.as_bytes(), Iri::parse("x:/".into()).ok())
            .parse_all(&mut |_| Ok::<_, TurtleError>(()));
        if by_rio.is_err() {
            continue;
        }
        compared += 1;
        let source = Source::from_text("in", &text);
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        let parsed = source.parse(&ReadOptions::default(), &mut listing(&mut expected)).unwrap();
        let ours = parser::parse(&source, None, 0, &mut listing(&mut found));
        assert_eq!(ours.map(|it| it.syntax).map_err(|it| it.to_string()), Ok(parsed.syntax), "{text}");
        assert_eq!(found, expected, "{text}");
        assert!(!uses_rdf12(&source).unwrap(), "{text}");
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn a_change_of_parser_in_mid_file_changes_nothing() {
    let mut compared = 0;
    for seed in 0..6000 {
        let text = random_trig(seed, true);
        let source = Source::from_text("in", &text);
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        if parser::parse(&source, None, 0, &mut listing(&mut expected)).is_ok() {
            source.parse(&ReadOptions::default(), &mut listing(&mut found)).unwrap();
            // The parts of a reified triple may come later.
            found.sort();
            expected.sort();
            assert_eq!(found, expected, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}

fn listing(list: &mut Vec<String>) -> impl FnMut(RawTriple<'_>) -> Result<(), Error> {
    |triple| {
        list.push(format!("{triple:?}"));
        Ok(())
    }
}

fn random_trig(seed: u64, is_rdf12: bool) -> String {
    let mut writer = Writer { random: Rng::with_seed(seed), text: PREFIXES.into(), is_rdf12 };
    (0..2).for_each(|_| writer.statement());
    writer.text
}

#[test]
fn each_mark_is_on_the_object_that_the_parser_gave() {
    let mut parsed = 0;
    for seed in 0..9000 {
        let text = random_trig(seed, seed % 2 == 0);
        let Some(expected) = objects(&text) else { continue };
        parsed += 1;
        let places: Vec<_> = (0..=expected.len() as u32).collect();
        let marks = marks(&Source::from_text("in", &text), &places).unwrap();
        assert_eq!(marks.len(), expected.len(), "{text}");
        for (mark, object) in marks.into_iter().zip(expected).filter(|pair| pair.1.is_some()) {
            let Mark::Object { start, end, .. } = mark else { panic!("{text}") };
            let alone = format!("{PREFIXES} :s :p {} .", &text[start as usize..end as usize]);
            assert_eq!(objects(&alone), Some(vec![object]), "{text}");
        }
    }
    assert!(parsed > 1000, "{parsed}");
}
