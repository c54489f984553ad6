//! Chunks, which are tiny here, must give what a whole parse gives.

use fastrand::Rng;

use super::*;
use crate::base::threads::with_threads;
use crate::read::ReadOptions;

const IGNORED: &str = "http://e/ignored";

#[derive(Default)]
struct Recorder(Vec<String>);

impl Taker for Recorder {
    fn take(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        if triple.predicate != IGNORED || Self::is_notable(triple.object) {
            self.0.push(format!("{triple:?}"));
        }
        Ok(())
    }

    fn is_notable(object: RawTerm<'_>) -> bool {
        matches!(object, RawTerm::Literal { datatype: "http://e/date", .. })
    }

    fn ignores(&self, predicate: &str) -> bool {
        predicate == IGNORED
    }

    fn revision(&self) -> usize {
        0
    }
}

/// Gives whether the chunks got to the end by themselves.
fn agrees_with_a_whole_parse(text: &str) -> bool {
    let (source, options) = (Source::from_text("a.ttl", text), ReadOptions::default());
    let outcome = |recorder: Recorder, parsed: Result<Parsed, Error>| {
        parsed.map(|it| (it, recorder.0)).map_err(|error| error.to_string())
    };
    let mut whole = Recorder::default();
    let parsed = source.parse(&options, &mut |triple| whole.take(triple));
    let expected = outcome(whole, parsed);
    for threads in [1, 3] {
        let mut recorder = Recorder::default();
        let parsed = with_threads(threads, || source.parse_into(&options, &mut recorder));
        assert_eq!(outcome(recorder, parsed), expected, "{text}");
    }
    let Ok((_, syntax)) = source.head_and_syntax(&options) else { return false };
    with_threads(2, || {
        matches!(parse(&source, (syntax, false), text, &mut Recorder::default()), Ok(Reached::End(_)))
    })
}

/// Holds for texts of random pieces, and for copies that are cut short or garbled.
fn holds_for(piece: impl Fn(&mut Rng) -> String, first: &str) {
    let mut ended = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut text: Vec<char> = [first.to_owned()]
            .into_iter()
            .chain((0..30).map(|_| piece(&mut rng)))
            .flat_map(|it| Vec::from_iter(it.chars()))
            .collect();
        ended += usize::from(agrees_with_a_whole_parse(&String::from_iter(&text)));
        let at = rng.usize(..text.len());
        agrees_with_a_whole_parse(&String::from_iter(&text[..at]));
        text[at] = char::from(*rng.choice(b",<>\"\\ \n.@-_:#{[;\0").unwrap());
        agrees_with_a_whole_parse(&String::from_iter(&text));
    }
    assert!(ended > 150, "only {ended} were read in chunks");
}

#[test]
fn lines_in_chunks_are_the_lines_of_a_whole_parse() {
    let nodes = [
        "<http://e/a>",
        "<urn:é>",
        "<http://e/\\u00e9>",
        "_:b1",
        "_:riog00000001",
        "_:quoted-1",
        "_:a.b",
        "<a+b:c>",
    ];
    let literals = [
        "\"\"",
        "\"a\\\"\\n\"",
        "\"é\"@en",
        "\"a\"@en-GB",
        "\"1\"^^<http://e/date>",
        "\"1\"^^<http://e/d\\u0061te>",
        "\"\\U0001F600 .\"",
    ];
    let line = |rng: &mut Rng| {
        let (subject, predicate) = (rng.choice(nodes).unwrap(), rng.choice([IGNORED, "http://e/p"]).unwrap());
        let object = if rng.bool() { rng.choice(nodes) } else { rng.choice(literals) }.unwrap();
        let end = rng.choice([" .\n", ".\n", "\t. # note\n", " <http://e/g> .\n", " .\n\n# note\n"]).unwrap();
        format!("{subject} <{predicate}> {object}{end}")
    };
    holds_for(line, "");
}

#[test]
fn statements_in_chunks_are_the_statements_of_a_whole_parse() {
    let statement = |rng: &mut Rng| match rng.u8(..9) {
        0 => format!("@prefix : <http://e/{}#> .\n", rng.u8(..3)),
        1 => format!("BASE <{}/>\n<a> :p <#b> .\n", rng.u8(..3)),
        2 => ":a :p \"\"\"one .\n:b :p :c .\ntwo\"\"\" .\n".into(),
        3 => ":a :p # wait .\n  :b .\n".into(),
        4 => "[] :p [ :q ( 1 [] ) ], _:riog00000002 .\n".into(),
        5 => "[] { :a :p :b .\n:a :p [] .\n}\n".into(),
        _ => format!(":s{} a :C ;\n  :p \"x\"@EN, 1.5 .\n", rng.u8(..)),
    };
    holds_for(statement, "@prefix : <http://e/> .\n");
}

#[test]
fn rows_in_chunks_are_the_rows_of_a_whole_parse() {
    for header in ["# title\nsubject,predicate,object,start,end\n", "Name,Office,Place,From,To\n"] {
        let row = |rng: &mut Rng| {
            let name = match rng.u8(..60) {
                0 => String::new(),
                1 => "a \"stray\" one".into(),
                2..8 => "\"two\nlines, \"\"é\"\"\"".into(),
                8 => "Heading\n\nb".into(),
                number => format!("n{}", number % 20),
            };
            let date = rng.choice(["1801", "", "03/04/1801", "1801-02-03", "13/04/1801", "76"]).unwrap();
            format!("{name},p,o,{date}{}", rng.choice([",1900\n", ",1900\n", ",1900\r\n", "\n"]).unwrap())
        };
        holds_for(row, header);
    }
}
