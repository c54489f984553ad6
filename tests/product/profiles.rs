//! Tables whose columns must be profiled to be read rightly.

use owltime::{Fixing, Loader, Options, Severity, TableOptions};

use crate::tables::{NONE, REVERSED, assert_notes, check, check_with, columns, found};
use crate::{codes, written};

const IMPLAUSIBLE: &str = "implausible";

/// A header, and a row for each number.
pub(crate) fn table(header: &str, count: u32, row: impl Fn(u32) -> String) -> String {
    (0..count).fold(format!("{header}\n"), |text, at| text + &row(at) + "\n")
}

#[test]
fn a_column_that_fails_throughout_gives_one_warning_unless_it_is_stated() {
    let turned = table("Name,Start,End", 12, |at| format!("n{at},{}-05-01,{}-01-02", 1950 + at, 1940 + at));
    let report = check(&turned);
    assert_eq!(found(&report), [(IMPLAUSIBLE, 2)]);
    assert!(report.findings()[0].message.contains("(12 places)"), "{}", report.findings()[0].message);
    assert!(report.findings()[0].help.as_ref().unwrap().contains("--columns 'start=End,end=Start'"));
    let stated = check_with(columns("start=Start,end=End"), turned.as_bytes()).unwrap();
    assert_eq!(codes(&stated), [REVERSED; 12]);

    let day_first = table("Name,Start,End", 12, |at| format!("n{at},1925-01-01,{}-31-12", 1930 + at));
    assert_eq!(found(&check(&day_first)), [("uncompared-value", 2)]);
    let stated = check_with(columns("start=Start,end=End"), day_first.as_bytes()).unwrap();
    assert_eq!(codes(&stated), ["invalid-value"; 12]);
}

#[test]
fn only_an_impossible_day_is_an_error_among_cells_that_cannot_be_read() {
    let report =
        check("Name,Start,End\na,1900,Bush admin\nb,1900,1901-02-30\nc,1900,soon\nd,1690,29 Feb 1700");
    assert_eq!(found(&report), [("uncompared-value", 2), ("invalid-value", 3)]);
    let report = check("Name,Start,End\na,1900,Michaelmas 1901\nb,1900,19y0");
    let severities: Vec<_> =
        report.findings().iter().map(|it| (it.severity, it.evidence[0].line())).collect();
    assert_eq!(severities, [(Severity::Error, Some(3)), (Severity::Warning, Some(2))]);
}

#[test]
fn placeholders_are_known_by_their_column() {
    for filler in ["0", "-9", "1753-01-01", "1899-12-30", "1900-01-01", "0000-00-00", "01/01/1900"] {
        let end = |at| if at % 3 == 0 { filler.to_owned() } else { format!("{}-03-04", 1960 + at) };
        let report = check(&table("Name,From,To", 9, |at| format!("n{at},{}-01-02,{}", 1950 + at, end(at))));
        assert_eq!(codes(&report), NONE, "{filler}");
        assert_notes(&report, &format!("no date: {filler} in `To` (3 rows)"));
    }
    assert_eq!(found(&check("Name,From,To\na,-20,0\nb,15,0\nc,-5,30\nd,10,45")), [(REVERSED, 3)]);
    let own = b"Name,From,To\na,1950,1111\nb,1950,1960";
    assert_eq!(codes(&check_with(TableOptions::new(), own).unwrap()), [REVERSED]);
    assert_eq!(codes(&check_with(TableOptions::new().no_date("1111"), own).unwrap()), NONE);
    assert_eq!(codes(&check("subject,predicate,object,start,end\na,p,b,1950,0")), [REVERSED]);
}

#[test]
fn a_guess_is_no_premise_of_an_error_and_stops_no_answer() {
    let orders = table("Item,Ordered,Shipped", 9, |at| {
        format!("n{at},2020-0{}-10,2020-0{0}-{}", at + 1, if at == 4 { "02" } else { "20" })
    });
    let report = check(&orders);
    assert_eq!(found(&report), [(IMPLAUSIBLE, 6)]);
    assert_notes(&report, "`--columns 'start=Ordered,end=Shipped'` states it");
    assert!(Loader::new().text("t.csv", &orders).load().unwrap().reasoner(&Options::new()).is_ok());
    let overlap = b"Name,Office,From,To\na,x,1/21/77,9/23/85\nb,x,9/24/79,1/20/89";
    let report = check_with(TableOptions::new().one_at_a_time("Office"), overlap).unwrap();
    assert_eq!(codes(&report), [IMPLAUSIBLE]);
}

#[test]
fn a_date_that_may_be_padded_gives_only_a_warning() {
    let rows = table("Name,Opened,Closed", 6, |at| {
        format!("n{at},2020-03-0{} 14:30,2020-03-0{} 00:00", at + 1, at + 1 + at.min(1))
    });
    assert_eq!(found(&check(&rows)), [(IMPLAUSIBLE, 2)]);
}

#[test]
fn numbers_that_count_back_are_ages() {
    let rows = "name,start,end\na,541,485.4\nb,485.4,443.8\nc,443.8,419.2\nd,358.9,419.2\ne,2.58,0";
    assert_eq!(found(&check(rows)), [(IMPLAUSIBLE, 5)]);
    assert_eq!(found(&check(&rows.replace("start,end", "start (Ma),end (Ma)"))), [(REVERSED, 5)]);
    assert_eq!(found(&check("name,min_ma,max_ma\na,66,72.1\nb,90,83.6")), [(REVERSED, 3)]);
    assert_eq!(found(&check("Layer,From,To\na,12 ka,9500 BP\nb,9000 BP,9.5 ka")), [(REVERSED, 3)]);
}

#[test]
fn the_subject_identifies_the_holder() {
    let terms = table("district,start,end,person_id", 12, |at| format!("d{},1900,1901,p{at}", at % 2));
    assert_notes(&check(&terms), "named by `person_id`");
    assert_notes(&check("birthCountry,laureate,born,died\nPeru,a,1900,1950"), "named by `laureate`");
    let cabinet = table("leader,minister,start,end", 12, |at| format!("l{},m{at},1900,1901", at / 6));
    assert_notes(&check(&cabinet), "named by `minister`");
    let report = check("id,Name,From,To\n1,Ann,1900,1901\n2,,1900,1850");
    assert!(report.findings()[0].message.starts_with("line 3 ends"), "{}", report.findings()[0].message);
}

#[test]
fn ditto_marks_lose_no_row_and_quoted_cells_stay_whole() {
    for (rows, count) in [
        ("Name,Office,From,To\na,x,1850,1860\n\",\",1870,1840\nb,y,1870,1880", 3),
        ("From,To,Name\n1850,1860,a\n1870,1840,\"\n1870,1880,\"\n", 3),
        ("Name,From,To,Note\na,1870,1840,\"\none, two\n\"\nb,1870,1880,\",\"", 2),
    ] {
        let report = check(rows);
        assert_eq!((codes(&report), report.checked().triples), (vec![REVERSED], count), "{rows}");
    }
}

#[test]
fn columns_are_named_by_number_or_joined_and_a_real_header_wins() {
    let by = |list, text: &str| codes(&check_with(columns(list), text.as_bytes()).unwrap());
    assert_eq!(by("start=#2,end=#3", "a,2011-05-31,2012-05-29\nb,2012-05-30,2011-05-29"), [REVERSED]);
    assert_eq!(by("start=Y+M,end=Z+N", "Name,Y,M,Z,N\na,1900,5,1900,2"), [REVERSED]);
    assert_eq!(by("start=#3,end=A+B", "#3,A+B,A,B\n1900,1850,1950,1"), [REVERSED]);
    let both = Loader::new()
        .tables(columns("subject=Ship,start=Keel,end=Launch"))
        .text("a.csv", "Ship,Keel,Launch\nGull,1903,1902")
        .text("b.csv", "Name,Born,Died\nAnn,1900,1850");
    assert_eq!(codes(&both.load().unwrap().check(&Options::new()).unwrap()), [REVERSED; 2]);
}

#[test]
fn a_repair_changes_only_its_part_of_a_date() {
    let row = |at, year| format!("w{at},{},4,7,{year},11,13", 1820 + at);
    let rows = |slip| {
        table("War,StartYear,StartMonth,StartDay,EndYear,EndMonth,EndDay", 30, |at| {
            row(at, if at == 9 { slip } else { 1820 + at })
        })
    };
    let fixed = Loader::new()
        .text("t.csv", &rows(1329))
        .fix(&Options::new(), Fixing::new().include_unsafe(true))
        .unwrap();
    let diff = written(|out| fixed.write_diff(out));
    assert!(diff.contains(&format!("\n+{}\n", row(9, 1829))), "{diff}");
}

#[test]
fn findings_speak_the_tables_words() {
    let report = check("Name,Office,From,To\nPiers Holt,Warden,30 BC,15 March 44 BC");
    assert_eq!(
        report.findings()[0].message,
        "Piers Holt, Warden ends (15 Mar 44 BC) before it begins (30 BC)"
    );
    assert!(report.summary().contains("in 1 of 1 row "), "{}", report.summary());
}

#[test]
fn the_first_days_of_months_show_their_order() {
    let report =
        check(&table("Name,From,To", 6, |at| format!("n{at},01/0{}/2020,01/0{}/2020", at + 2, 7 - at)));
    assert_eq!(codes(&report), [REVERSED; 3]);
    assert_notes(&report, "with the day first");
}
