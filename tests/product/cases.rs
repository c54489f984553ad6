//! Each file in `tests/cases` has its verdict and codes on its first line. To add a test, add a file.

use owltime::{Code, Graph, Options, Strategy, input_files};

use crate::{check, codes, written};

#[test]
fn every_case_gives_its_answer_under_every_strategy() {
    let files = input_files("tests/cases".as_ref()).unwrap();
    assert!(files.len() > 50);
    for file in files {
        let text = std::fs::read_to_string(&file).unwrap();
        let mut expected: Vec<_> = text.lines().next().unwrap().split_whitespace().skip(2).collect();
        let verdict = expected.remove(0);
        expected.sort_unstable();
        let graph = Graph::from_path(&file).unwrap();
        let by_default = written(|out| graph.check(&Options::new()).unwrap().write_json(out));
        for strategy in Strategy::all() {
            let report = graph.check(&Options::new().strategy(strategy)).unwrap();
            assert_eq!(
                (report.verdict().to_string().as_str(), codes(&report)),
                (verdict, expected.clone()),
                "{file:?}"
            );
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
