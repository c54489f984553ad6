//! Properties that nothing maps are paired by their names, and give warnings only.

use owltime::{Options, Report, Verdict};

use crate::{codes, loader, written};

fn guessed(turtle: &str) -> Report {
    loader(turtle).detect_vocabularies().load().unwrap().check(&Options::new()).unwrap()
}

#[test]
fn a_reversed_pair_is_implausible_and_named_in_a_note() {
    for pair in [
        ":dateOfBirth '1803-02-01' ; :dateOfDeath '1777-04-05'",
        ":born -400 ; :died -470",
        ":start '1996-03-04' ; :einde '1995-08-11'",
        ":plannedStartDate '2012-09-03' ; :plannedEndDate '2012-08-20' ; time:hasDuration [ time:days 3 ]",
        ":hasBirth [ :date '1803-02-01' ] ; :hasDeath [ :date '1777-04-05' ]",
    ] {
        let report = guessed(&format!(":x {pair} ."));
        assert_eq!((report.verdict(), codes(&report)), (Verdict::Valid, vec!["implausible"]), "{pair}");
        assert!(report.checked().dated_entities > 0, "{pair}");
        assert!(report.notes().iter().any(|note| note.contains("a guess from their names")), "{pair}");
    }
}

#[test]
fn what_is_no_period_is_not_paired() {
    for pair in
        [":startPage 1850 ; :endPage 1790", ":startAge 40 ; :endAge 20", ":born '1803' ; :published '1777'"]
    {
        assert_eq!(guessed(&format!(":x {pair} .")).checked().dated_entities, 0, "{pair}");
    }
}

#[test]
fn the_library_guesses_only_when_it_detects() {
    let report = loader(":x :born '1803' ; :died '1777' .").load().unwrap().check(&Options::new()).unwrap();
    assert_eq!(codes(&report), ["nothing-to-check"]);
}

#[test]
fn a_guess_is_no_premise_of_an_error() {
    let report =
        guessed(":x :born '1900' ; :died '1950' ; time:before [ time:inXSDgYear '1800'^^xsd:gYear ] .");
    assert_eq!((report.verdict(), codes(&report)), (Verdict::Valid, vec!["implausible"]));
}

#[test]
fn map_writes_down_a_pair_of_bare_years_before_and_after_the_era() {
    let life = |at: i32| format!(":p{at} :born {} ; :died {} .\n", at * 50 - 600, at * 51 - 560);
    let graph = loader(&(0..40).map(life).collect::<String>()).detect_vocabularies().load().unwrap();
    let mapping = written(|out| graph.learn(&Options::new()).unwrap().write_turtle(out));
    assert!(mapping.contains(":born rdfs:subPropertyOf time:hasBeginning"), "{mapping}");
}
