//! Seeded property tests, against an oracle that shares nothing with the rules.
//!
//! `OWLTIME_ROUNDS=20` tries twenty times as many seeds, and `OWLTIME_SEED=7` only that one.

mod baseline;
mod blame;
mod calendar;
mod check;
mod detection;
mod document;
mod evidence;
mod facts;
mod generate;
mod inexact;
mod infer;
mod large;
mod learning;
mod limits;
mod meaning;
mod networks;
mod oracle;
mod precedence;
mod reason;
mod regressions;
mod roles;
mod shortcuts;
mod slips;
mod tables;
mod timelines;

use std::ops::Range;

use document::Document;

fn seeds(count: u64) -> Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a number"));
    number("OWLTIME_SEED").map_or(0..count * number("OWLTIME_ROUNDS").unwrap_or(1), |seed| seed..seed + 1)
}

/// What a property found wrong.
type Outcome = Result<(), String>;

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let is_met: bool = $condition;
        if !is_met {
            return Err(format!($($message)+));
        }
    };
}
pub(crate) use ensure;

/// Every property that the oracle judges.
fn all_properties(document: &Document) -> Outcome {
    check::verdict_is_right(document)?;
    check::order_of_lines_is_nothing(document)?;
    evidence::evidence_is_right(document)?;
    reason::relate_is_right(document)?;
    reason::when_is_right(document)?;
    infer::infer_is_right(document)
}

/// Holds a property on each seed's graph. A failure is shrunk line by line, and printed as Turtle.
fn for_all(count: u64, generate: impl Fn(u64) -> Document, property: impl Fn(&Document) -> Outcome) {
    let attempt = |document: &Document| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| property(document)))
            .unwrap_or_else(|_| Err("panicked".into()))
    };
    let mut failures = Vec::new();
    for seed in seeds(count) {
        let mut document = generate(seed);
        let Err(mut fault) = attempt(&document) else { continue };
        for line in (0..document.0.len()).rev() {
            let line = document.0[line.min(document.0.len() - 1)].clone();
            // Half a rule is a fault of its own.
            if line[0].starts_with(":rule") {
                continue;
            }
            let smaller = document.without(&[line]);
            if let (false, Err(same)) = (smaller.0.is_empty(), attempt(&smaller)) {
                (document, fault) = (smaller, same);
            }
        }
        failures.push(format!("# seed {seed}: {fault}\n{}", document.turtle()));
        if failures.len() == 5 {
            break;
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
