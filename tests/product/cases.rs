//! Each file in `tests/cases` has its verdict and codes on its first line. To add a test, add a file.

use owltime::{Code, Loader, Options, Strategy, TableOptions, input_files};

use crate::{check, codes, written};

/// What a case's first line asks for: `expect: VERDICT CODE... | FLAGS`.
struct Case {
    verdict: String,
    codes: Vec<String>,
    loader: Loader,
    options: Options,
}

impl Case {
    fn of(file: &std::path::Path) -> Self {
        let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
        let line = text.split_once("expect: ").unwrap().1.split(['\n', '"']).next().unwrap();
        let line = line.trim_end().trim_end_matches("-->");
        let (answer, flags) = line.split_once('|').unwrap_or((line, ""));
        let mut codes: Vec<_> = answer.split_whitespace().map(str::to_owned).collect();
        let verdict = codes.remove(0);
        codes.sort_unstable();
        let (mut loader, mut options) = (Loader::new().path(file).unwrap(), Options::new());
        let mut tables = TableOptions::new();
        for flag in flags.split_whitespace().collect::<Vec<_>>().chunks(2) {
            match *flag {
                ["--allow", code] => options = options.allow(code.parse().unwrap()),
                ["--vocab", "none"] => {}
                ["--vocab", name] => loader = loader.vocabulary(name).unwrap(),
                ["--columns", list] => tables = tables.columns(list).unwrap(),
                ["--one-at-a-time", header] => tables = tables.one_at_a_time(header),
                ["--date-order", order] => tables = tables.date_order(order.parse().unwrap()),
                _ => panic!("{file:?} has the unknown flag {flag:?}"),
            }
        }
        if !flags.contains("--vocab none") {
            loader = loader.detect_vocabularies();
        }
        Self { verdict, codes, loader: loader.tables(tables), options }
    }
}

#[test]
fn every_case_gives_its_answer_under_every_strategy() {
    let files = input_files("tests/cases".as_ref()).unwrap();
    assert!(files.len() > 50);
    for file in files {
        let case = Case::of(&file);
        let graph = case.loader.load().unwrap();
        let by_default = written(|out| graph.check(&case.options).unwrap().write_json(out));
        for strategy in Strategy::all() {
            let report = graph.check(&case.options.clone().strategy(strategy)).unwrap();
            assert_eq!(codes(&report), case.codes, "{file:?}");
            assert_eq!(report.verdict().to_string(), case.verdict, "{file:?}");
            assert_eq!(written(|out| report.write_json(out)), by_default, "{file:?} under {strategy}");
        }
    }
}

#[test]
fn each_explanation_has_an_example_that_gives_its_code_and_one_that_is_clean() {
    for code in Code::all() {
        let examples: Vec<_> = code.explanation().split("```").skip(1).step_by(2).collect();
        let [broken, mended] = examples[..] else { panic!("{code} needs two examples") };
        assert_eq!(codes(&check(broken.trim_start_matches("turtle"))), [code.name()]);
        assert_eq!(codes(&check(mended.trim_start_matches("turtle"))), [""; 0], "{code}");
    }
}
