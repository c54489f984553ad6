//! What a table's rows are held to beside their own order: what is usual, and their links.

use owltime::{Fixing, Loader, Options, Report, TableOptions};

use crate::profiles::table;
use crate::tables::{NONE, assert_notes, check, check_with, columns};
use crate::{codes, written};

fn messages(report: &Report) -> Vec<&str> {
    report.findings().iter().map(|finding| &*finding.message).collect()
}

fn together(tables: TableOptions, texts: [&str; 2]) -> Report {
    let loader = Loader::new().tables(tables).text("people.csv", texts[0]).text("terms.csv", texts[1]);
    loader.load().unwrap().check(&Options::new()).unwrap()
}

fn lives(last_death: u32) -> String {
    let death = |at| if at == 29 { last_death } else { 1860 + at + at * 7 % 30 };
    table("Name,Born,Died", 30, |at| format!("n{at},{},{}", 1800 + at, death(at)))
}

#[test]
fn a_length_far_outside_its_column_is_doubted_mended_and_can_be_allowed() {
    assert_eq!(codes(&check(&lives(1899))), NONE);
    let loader = Loader::new().text("t.csv", &lives(7899));
    let report = loader.load().unwrap().check(&Options::new()).unwrap();
    assert_eq!(
        messages(&report),
        ["n29: 1829 to 7899 is at least 6069 years, where at most 115 years is usual"]
    );
    assert!(report.findings()[0].evidence.iter().all(|cited| cited.line() == Some(31)));
    let fixed = |fixing| written(|out| loader.fix(&Options::new(), fixing).unwrap().write_diff(out));
    assert_eq!(fixed(Fixing::new()), "");
    assert!(fixed(Fixing::new().include_unsafe(true)).contains("+n29,1829,1899\n"));
    for death in [1899, 7899] {
        let graph = Loader::new().text("t.csv", &lives(death)).load().unwrap();
        assert_eq!(codes(&graph.check(&Options::new().for_rule("usual-length", None)).unwrap()), NONE);
    }
}

#[test]
fn a_birth_in_the_future_depends_on_today() {
    let graph =
        Loader::new().text("t.csv", "Name,Born,Died\na,1950,\nb,1960,2001\nc,2011-03-04,").load().unwrap();
    let on = |day| graph.check(&Options::new().today(day).unwrap()).unwrap();
    assert_eq!(messages(&on("2005-01-01")), ["c: `Born` (2011-03-04) is in the future"]);
    assert_eq!(codes(&on("2026-01-01")), NONE);
}

#[test]
fn a_lone_date_far_from_the_others_is_doubted() {
    let rows = table("Name,Start,End", 40, |at| {
        format!("n{at},{}-02-03,", if at == 7 { 1907 } else { 2000 + at % 20 })
    });
    assert_eq!(messages(&check(&rows)), ["n7: `Start` (1907-02-03) is far from the dates of the other rows"]);
}

#[test]
fn a_text_that_repeats_the_dates_must_agree() {
    let bios = "Name,Bio,Born,Died\na,\"Dutch, 1868–1944\",1868,1944\nb,\"Swiss, born 1938\",1938,\n\
        c,\"French, c. 1648 - 1722\",1650,1722\nd,\"German, active 1584 - 1604\",1564,1604\ne,1900-1950,1900,1950\n\
        f,1901-1951,1901,1951\ng,\"Italian, 1850 - 1926\",1850,1925";
    assert_eq!(messages(&check(bios)), ["g: `Died` (1925) disagrees with `Bio` (Italian, 1850 - 1926)"]);
    assert_eq!(
        codes(&check(
            "Find,Dating,DAT_min,DAT_max\na,27 BC-14 AD,-27,14\nb,100-200,100,200\nc,200-300,200,300"
        )),
        NONE
    );
}

#[test]
fn a_length_may_be_inclusive_rounded_or_in_working_days() {
    for (header, lengths) in
        [("Days", [28, 29, 57]), ("Duration", [20, 20, 39]), ("Months", [1, 1, 2]), ("Weeks", [4, 4, 8])]
    {
        let [a, b, c] = lengths;
        let rows = format!(
            "Task,Start,End,{header}\na,2021-02-01,2021-03-01,{a}\nb,2021-03-01,2021-03-29,{b}\nc,2021-04-05,2021-05-31,{c}\n"
        );
        assert_eq!(codes(&check(&rows)), NONE, "{header}");
        let wrong = rows + "d,2021-06-07,2021-06-14,90";
        assert_eq!(codes(&check(&wrong)), ["implausible"], "{header}");
        let stated = check_with(columns(&format!("length={header}")), wrong.as_bytes()).unwrap();
        assert_eq!(codes(&stated), ["duration-mismatch"], "{header}");
    }
}

const PEOPLE: &str = "person_id,born,dead\np1,1800,1870\np2,1810,1850\np3,1820,1900";
const TERMS: &str = "person_id,role,start,end\np1,clerk,1830,1840\np2,clerk,1841,1856\np3,clerk,1857,1860";

#[test]
fn a_term_lies_within_its_holders_life_in_another_table() {
    let guessed = together(TableOptions::new(), [PEOPLE, TERMS]);
    assert_eq!(messages(&guessed), ["p2, clerk: `end` (1856) is after `dead` of people.csv:3 (1850)"]);
    assert_eq!(
        codes(&together(columns("id=person_id,within=person_id"), [PEOPLE, TERMS])),
        ["date-conflict"]
    );
    let numbered = [PEOPLE.replace("\np", "\n"), TERMS.replace("\np", "\n").replace("person_id", "seat")];
    assert_eq!(codes(&together(TableOptions::new(), [&numbered[0], &numbered[1]])), NONE);
}

#[test]
fn a_stated_link_may_lead_to_a_fact_of_another_table() {
    let posts = "ID,Name,Office,From,To\n1,Ann,Warden,1900,1910\n2,Bo,Warden,1910,1920";
    let acts = "Act,Start,End,Post\na,1901,1902,1\nb,1925,1926,2\nc,1901,1902,3";
    let report = together(columns("id=ID,within=Post"), [posts, acts]);
    assert_eq!(codes(&report), ["date-conflict"]);
    assert_notes(&report, "no one row has the id in line 4");
    let plan = "ID,Task,Start,End,Needs\n1,a,2024-04-01,2024-04-05,\n2,b,2024-04-05,2024-04-19,1\n3,c,2024-04-10,2024-05-17,\"1,2\"";
    assert_eq!(codes(&check_with(columns("id=ID,after=Needs"), plan.as_bytes()).unwrap()), ["date-conflict"]);
}

#[test]
fn too_many_exceptions_are_a_note() {
    let burial = |at| if at % 10 == 0 { 1900 } else { 1850 };
    let report =
        check(&table("Name,Born,Died,Award date", 60, |at| format!("n{at},1800,1870,{}-01-02", burial(at))));
    assert_eq!(codes(&report), NONE);
    assert_notes(&report, "`Award date` is after `Died` in 6 rows");
}

#[test]
fn present_has_not_ended() {
    let by_office = |rows: &str| {
        let text = format!("Name,Office,From,To\n{rows}");
        codes(&check_with(TableOptions::new().one_at_a_time("Office"), text.as_bytes()).unwrap())
    };
    assert_eq!(by_office("a,x,2001,present\nb,x,2003,Still in office"), ["fact-conflict"]);
    assert_eq!(by_office("a,x,2001,present\nb,x,2003,2005\nc,y,2010,present"), ["implausible"]);
    assert_eq!(by_office("a,x,2001,\nb,x,2003,unknown\nc,y,1990,2003\nd,y,2003,present"), NONE);
    assert_eq!(by_office("a,x,2001-01-01T10:00,2001-01-01T10:00\nb,x,2001-01-01T10:00,2002"), NONE);
}

#[test]
fn only_a_certain_gap_is_one() {
    let gaps = |rows: &str| {
        let options = TableOptions::new().one_at_a_time("*").no_gaps(true);
        check_with(options, format!("Name,From,To\n{rows}").as_bytes()).unwrap().findings().len()
    };
    assert_eq!(gaps("a,1500,1510\nb,1511,1520\nc,1522,1530"), 1);
    assert_eq!(gaps("a,2020-01-01 00:00,2020-06-30 00:00\nb,2020-07-01 00:00,2021"), 0);
    assert_eq!(gaps("a,1500,1510\nb,1510,\nc,1522,1530"), 0);
    assert!(check_with(TableOptions::new().no_gaps(true), b"Name,From,To\na,1500,1510").is_err());
}

#[test]
fn learning_finds_the_overlap_in_a_succession() {
    let start = |at| 1800 + 5 * at - if at == 7 { 3 } else { 0 };
    let graph = Loader::new()
        .text("t.csv", &table("Cabinet,From,To", 20, |at| format!("k{at},{},{}", start(at), 1805 + 5 * at)));
    let graph = graph.load().unwrap();
    assert_eq!(codes(&graph.check(&Options::new()).unwrap()), NONE);
    let report = graph.check(&Options::new().learn(true)).unwrap();
    assert_eq!(
        messages(&report),
        ["k7: `From` (1832) is before `To` of k6 (1835), though such rows seldom overlap"]
    );
}

#[cfg(feature = "query")]
#[test]
fn a_query_sees_no_check() {
    let graph = Loader::new().text("t.csv", &lives(7899)).load().unwrap();
    let facts = graph.facts(&Options::new()).unwrap();
    let answers = facts.query("SELECT DISTINCT ?p { ?s ?p ?o }").unwrap();
    assert!(!written(|out| answers.write_tsv(out)).contains("check"));
}
