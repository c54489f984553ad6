//! A table's errors are its reversed rows, whatever else its checks find and however it was saved.

use fastrand::Rng;
use owltime::{Baseline, Code, Fixing, Loader, Options, Report, Severity};

use crate::seeds;

/// A name, a birth, a death, an age and a text, of which a few are mistyped.
fn lives(rng: &mut Rng) -> Vec<[String; 5]> {
    let life = |at| {
        let (born, age) = (rng.u32(1700..1850), rng.u32(20..90));
        let death = match rng.u8(..40) {
            0 => born + age - 100,
            1 => born + age + 1000,
            2 => born + age + 7,
            _ => born + age,
        };
        let death = if at % 9 == 8 { 0 } else { death };
        [format!("n{at}"), born.to_string(), death.to_string(), age.to_string(), format!("born {born}")]
    };
    (0..60).map(life).collect()
}

fn saved(rows: &[[String; 5]], separator: &str, line_end: &str) -> Loader {
    let header = ["Name", "Born", "Died", "Age", "Life"].map(String::from);
    let lines = Vec::from_iter([&header].into_iter().chain(rows).map(|row| row.join(separator)));
    Loader::new().text("t.csv", &lines.join(line_end))
}

fn check(loader: &Loader, options: &Options) -> Report {
    loader.load().unwrap().check(options).unwrap()
}

fn messages(loader: &Loader) -> Vec<String> {
    let mut all =
        Vec::from_iter(check(loader, &Options::new()).findings().iter().map(|it| it.message.clone()));
    all.sort();
    all
}

#[test]
fn errors_are_the_reversed_rows_and_saving_changes_no_finding() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let mut rows = lives(&mut rng);
        let loader = saved(&rows, ",", "\n");
        let report = check(&loader, &Options::new());
        let errors = report.findings().iter().filter(|it| it.severity == Severity::Error);
        let reversed = rows.iter().filter(|row| row[2] != "0" && row[2] < row[1]).count();
        assert_eq!(
            Vec::from_iter(errors.map(|it| it.code)),
            vec![Code::EndsBeforeBeginning; reversed],
            "seed {seed}"
        );
        rng.shuffle(&mut rows);
        assert_eq!(messages(&saved(&rows, ";", "\r\n")), messages(&loader), "seed {seed}");
    }
}

#[test]
fn a_baseline_knows_every_finding_and_no_safe_repair_is_guessed() {
    for seed in seeds(20) {
        let loader = saved(&lives(&mut Rng::with_seed(seed)), ",", "\n");
        let (mut baseline, mut diff) = (Vec::new(), Vec::new());
        check(&loader, &Options::new().record_baseline()).write_baseline(&mut baseline, ".").unwrap();
        let baseline = Baseline::from_text("known.txt", &String::from_utf8(baseline).unwrap()).unwrap();
        assert!(check(&loader, &Options::new().baseline(baseline)).findings().is_empty(), "seed {seed}");
        loader.fix(&Options::new(), Fixing::new()).unwrap().write_diff(&mut diff).unwrap();
        assert_eq!(String::from_utf8(diff).unwrap(), "", "seed {seed}");
    }
}
