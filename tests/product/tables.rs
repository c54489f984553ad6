//! Tables as people keep them.

use owltime::{ErrorKind, Loader, Options, Report, TableOptions};

use crate::{codes, written};

pub(crate) const REVERSED: &str = "ends-before-beginning";
pub(crate) const NONE: [&str; 0] = [];

pub(crate) fn check_with(tables: TableOptions, bytes: &[u8]) -> Result<Report, owltime::Error> {
    Loader::new().tables(tables).reader("t.csv", bytes)?.load()?.check(&Options::new())
}

pub(crate) fn check(text: &str) -> Report {
    check_with(TableOptions::new(), text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub(crate) fn columns(list: &str) -> TableOptions {
    TableOptions::new().columns(list).unwrap()
}

/// The code and first line of each finding.
pub(crate) fn found(report: &Report) -> Vec<(&'static str, u64)> {
    let findings = report.findings().iter();
    let mut found: Vec<_> = findings.map(|it| (it.code.name(), it.evidence[0].line().unwrap())).collect();
    #[expect(clippy::disallowed_methods, reason = "it is the only one in the tests")]
    found.sort_by_key(|it| it.1);
    found
}

#[track_caller]
pub(crate) fn assert_notes(report: &Report, words: &str) {
    assert!(report.notes().iter().any(|note| note.contains(words)), "{:#?}", report.notes());
}

fn facts(text: &str) -> Vec<String> {
    let graph = Loader::new().text("t.csv", text).load().unwrap();
    let table = written(|out| graph.facts(&Options::new()).unwrap().write_tsv(out));
    table.lines().skip(1).map(|line| line.trim_end().replace('\t', "|")).collect()
}

#[test]
fn the_usual_headers_are_known_with_any_separator() {
    let pairs = "From,To|START DATE,END DATE|Born,Died|valid_from,valid_to|validFrom,validUntil|Begin,Until|\
        Date of birth,Date of death|Start (year),End (year)|Date (from),Date (to)|Von,Bis|Geburtsdatum,Sterbedatum|\
        Date de début,Date de fin|Fecha de inicio,Fecha de fin|Begindatum,Einddatum|Took office,Left office|\
        reign.start,reign.end|effective_from,effective_to|Effective date,Expiry date|startyear,endyear|DOB,DOD";
    for (pair, separator) in pairs.split('|').zip([",", ";", "\t", "|"].into_iter().cycle()) {
        let text =
            format!("ID,Name,Remark,{pair}\n1,Ann,x,1900,1950\n2,Bo,y,1960,1955\n").replace(',', separator);
        let report = check(&text);
        assert_eq!(found(&report), [(REVERSED, 3)], "{pair}");
        assert!(report.findings()[0].message.contains("Bo"), "{pair}");
        assert_notes(&report, "named by `Name`");
        let unnamed = Loader::new().text("-", &text).load().unwrap().check(&Options::new()).unwrap();
        assert_eq!(codes(&unnamed), [REVERSED], "{pair}");
    }
}

#[test]
fn the_likeliest_columns_are_taken() {
    for (text, reading) in [
        ("Era,Name,Start,End\nOld,a,1900,1901", "an interval named by `Name`, from `Start` to `End`"),
        ("Company,Country,Founded,Dissolved\na,b,1900,1901", "an interval named by `Company`"),
        ("No,Remark,Ship,From,To\n1,,a,1900,1901", "an interval named by `Ship`"),
        ("Name,Address,Date,Year\na,b,1900-01-02,1900", "an interval named by `Name`, within `Date`;"),
        ("Officer,Title,From,To\na,b,1900,1901", "a fact that `Officer` has `Title`"),
    ] {
        assert_notes(&check(text), reading);
    }
}

#[test]
fn a_row_with_an_object_is_a_fact() {
    let rows =
        "First name,Last name,Office,From,To\nAlys,Verne,Warden,3 March 1529,1532\n,,Clerk,1533,present";
    assert_eq!(facts(rows), ["Alys Verne|Office|Warden|1529-03-03|1532", "Alys Verne|Office|Clerk|1533"]);
    assert_notes(&check(rows), "read as the one above it (line 3)");
    assert_eq!(facts("subject,predicate,object,from,to\na,p,b,1990,1995"), ["a|p|b|1990|1995"]);
}

#[test]
fn each_pair_of_dates_is_a_period_of_its_own() {
    let report = check(
        "Name,Born,Birth place,Died,Office,From,To\na,1500,Ely,1490,x,1520,1530\nb,1500,Rye,1560,x,1540,1530\n\
         c,1500,Rye,1560,x,1520,1530\nc,1500,Rye,1560,y,1535,1540",
    );
    assert_eq!(found(&report), [(REVERSED, 2), (REVERSED, 3)]);
    let plan = "Task,Planned start,Actual start,Planned finish,Actual finish\na,2020,2023,2021,2024\nb,2020,2023,2021,2022";
    assert_eq!(found(&check(plan)), [(REVERSED, 3)]);
}

#[test]
fn rows_that_share_a_name_are_one_interval_only_by_an_iri() {
    let report = check("Event,Start,End\nFair,1900,1901\nFair,1950,1951");
    assert_eq!(codes(&report), NONE);
    assert_notes(&report, "separate intervals (lines 2, 3)");
    let files = Loader::new().text("a.csv", "Event,Date\nFair,1900").text("b.csv", "Event,Date\nFair,1950");
    assert_eq!(codes(&files.load().unwrap().check(&Options::new()).unwrap()), NONE);
    assert_ne!(codes(&check("Event,Start,End\nurn:x:fair,1900,1901\nurn:x:fair,1950,1951")), NONE);
}

#[test]
fn what_is_passed_over_is_said_and_a_bad_row_hides_no_other() {
    let report = check(
        "Wardens\nAs of 1600,,\n\nName,From,To\na,1500,1510\nHolt, Piers,1515,1529\nb,soon,1510\nName,From,To\n\
         c,1520,1510\nd,1530\nTotal,12,4\nSource: the town book, vol. 2, 1850",
    );
    assert_eq!(found(&report), [("invalid-value", 6), ("invalid-value", 7), (REVERSED, 9)]);
    assert_notes(&report, "without dates (lines 8, 11, 12)");
    assert_notes(&report, "are unknown (line 10)");
    assert_eq!(found(&check("Name,From,To\nTotal,1990,1924")), [(REVERSED, 2)]);
    assert_eq!(found(&check("Name,From,To\na,1529,1532\nb,1529,1515\nTotal,3058,3047")), [(REVERSED, 3)]);
    let broken = check("subject,predicate,object,start,end\na,p,b,307-13047-09,");
    assert_eq!(found(&broken), [("invalid-value", 2)]);
    let standard =
        check("subject,predicate,object,start,end\n,p,b,,\na,,b,1990,1991\na,p,b,1990,1980\nThe end");
    assert_eq!(found(&standard), [("invalid-value", 2), ("invalid-value", 3), (REVERSED, 4)]);
}

#[test]
fn the_order_of_day_and_month_comes_from_the_table_or_the_user() {
    let rows = "Name,Start,End\nb,01/04/1803,02/03/1803\n";
    let far_below = |date: &str| format!("{rows}{}z,{date},", "y,1800,1801\n".repeat(1000));
    assert_eq!(found(&check(&far_below("25/12/1801"))), [(REVERSED, 2)]);
    assert_eq!(codes(&check(&far_below("12/25/1801"))), NONE);
    let given =
        |order: &str| check_with(TableOptions::new().date_order(order.parse().unwrap()), rows.as_bytes());
    assert_eq!(codes(&given("dmy").unwrap()), [REVERSED]);
    assert_eq!(codes(&given("mdy").unwrap()), NONE);
    assert_eq!(codes(&check(&rows.replace("Start", "Start (dd/mm/yyyy)"))), [REVERSED]);
    for unsettled in ["", "d,25/12/1801,\ne,12/25/1801,"] {
        let report =
            check(&format!("Name,Start,End\na,01/04/1803,1900\nb,02/03/1803,\nc,1900,1800\n{unsettled}"));
        assert_eq!(found(&report), [("invalid-value", 2), (REVERSED, 4)]);
        assert!(report.findings().iter().any(|it| it.message.contains("--date-order")));
    }
}

#[test]
fn a_single_date_may_be_a_range() {
    let report =
        check("Date,Event\n1914-18,a\n1918–1914,b\n30-44 BC,c\n31 April 1801,d\n3/4/20,e\nc. 1450,f");
    assert_eq!(found(&report), [(REVERSED, 3), (REVERSED, 4), ("invalid-value", 5), ("invalid-value", 6)]);
}

#[test]
fn doubt_gives_warnings_and_masks_give_errors() {
    let report = check("Name,Start,End\na,1450?,1440\nb,c. 1450,1440\nc,195?,1940\nd,195?,1951\ne,476?,500");
    assert_eq!(found(&report), [("doubtful-conflict", 2), ("doubtful-conflict", 3), (REVERSED, 4)]);
}

#[test]
fn a_header_may_count_years_backwards() {
    assert_eq!(found(&check("Name,Start (BC),End (BC)\na,500,400\nb,300,350")), [(REVERSED, 3)]);
    let ages = "Name,Start (Ma),End (Ma)\nJurassic,201,145\nCretaceous,66,145";
    assert_eq!(found(&check(ages)), [(REVERSED, 3)]);
}

#[test]
fn a_table_that_cannot_be_guessed_shows_its_headers_and_the_flag() {
    for (text, kind) in [
        ("Item,Price\nTea,1250", ErrorKind::NoDates),
        ("From,To,Fare\nEly,Rye,12", ErrorKind::NoDates),
        ("From,To\n7,3\n2,9", ErrorKind::NoDates),
        ("Item,Start page,End page\nTea,1250,1200", ErrorKind::NoDates),
        ("Item,Start time,End time\nTea,22:00,06:00", ErrorKind::NoDates),
        ("Item;Order date;Ship date\nTea;2020-05-01;2020-04-01", ErrorKind::Usage),
        ("Item,Start,Handover\nTea,2020-05-01,2020-04-01", ErrorKind::Usage),
    ] {
        let error = check_with(TableOptions::new(), text.as_bytes()).unwrap_err();
        assert!(!error.to_string().contains("--"), "{error}");
        let error = error.for_command_line();
        let (first, message) = (text.split([',', ';']).next().unwrap(), error.to_string());
        assert_eq!(error.kind(), kind, "{text}");
        assert!(message.contains(&format!("`{first}`, ")) && message.contains("--columns"), "{message}");
    }
}

#[test]
fn named_columns_settle_the_rest() {
    let text = b"Ships\nShip,\"Keel, laid\",Launch,End\nGull,1903,1902,1901";
    for list in ["start=keel, laid,end=LAUNCH", "subject=Ship,start=Launch"] {
        assert_eq!(found(&check_with(columns(list), text).unwrap()), [(REVERSED, 3)], "{list}");
    }
    assert_notes(&check_with(columns("date=Launch"), text).unwrap(), "`Keel, laid`, `End` were not checked");
    assert!(check_with(columns("start=Kiel"), text).unwrap_err().to_string().contains("no column `Kiel`"));
    assert!(TableOptions::new().columns("begin=Keel").is_err());
}

#[test]
fn code_pages_are_detected_or_named() {
    for (name, label) in [
        ("Möwe und Bär", "windows-1252"),
        ("Łukasz Żółkiewski z Łodzi", "windows-1250"),
        ("Александр Невский", "windows-1251"),
        ("徳川家康の時代", "shift_jis"),
    ] {
        let text = format!("Name,From,To\n{}{name},1990,1980\n", "a,1900,1901\n".repeat(7000));
        let (bytes, ..) = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text);
        let guessed = check_with(TableOptions::new(), &bytes).unwrap();
        assert_notes(&guessed, "--encoding");
        let named = check_with(TableOptions::new().encoding(label).unwrap(), &bytes).unwrap();
        for report in [guessed, named] {
            assert!(report.findings()[0].message.contains(name), "{}", report.findings()[0].message);
            assert_eq!(found(&report), [(REVERSED, 7002)]);
        }
    }
    let mac =
        check_with(TableOptions::new().encoding("macintosh").unwrap(), b"Name,From,To\nM\x9awe,1990,1980");
    assert!(mac.unwrap().findings()[0].message.contains("Möwe"));
}

#[cfg(feature = "cli")]
#[test]
fn the_flags_reach_check_and_fix() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("ships.csv");
    let others =
        b"Schiff;Kiel;Stapel\nAlk;5.6.1901;1.9.1902\nIbis;9.1.1903;3.2.1904\nKauz;7.8.1904;4.5.1906\n";
    std::fs::write(&file, [others, &b"M\x9awe;1.4.7902;2.3.1903\n"[..]].concat()).unwrap();
    let run = |command: &[&str]| {
        let flags = ["--columns", "start=Kiel,end=Stapel", "--date-order", "dmy", "--encoding", "macintosh"];
        std::process::Command::new(env!("CARGO_BIN_EXE_owltime"))
            .args(command)
            .args(flags)
            .arg(&file)
            .output()
    };
    assert!(String::from_utf8(run(&["check"]).unwrap().stdout).unwrap().contains("Möwe ends (1903-03-02)"));
    assert!(run(&["fix", "--unsafe", "--write"]).unwrap().status.success());
    assert_eq!(std::fs::read(&file).unwrap(), [others, &b"M\x9awe;1.4.1902;2.3.1903\n"[..]].concat());
}

#[test]
fn a_row_with_two_periods_counts_once_and_a_year_in_brackets_is_doubtful() {
    let table = "Name,From,To,Born,Died\nA,[1850],1801,1780,1860\n";
    let report = owltime::Loader::new().text("a.csv", table).load().unwrap().check(&Options::new()).unwrap();
    assert_eq!(crate::codes(&report), ["doubtful-conflict"]);
    assert!(report.summary().contains("in 1 of 1 row"), "{}", report.summary());
}

#[test]
fn a_tab_within_quotes_is_named_as_the_cause() {
    let table = "Name\tOffice\tFrom\tTo\nAda\t\"Warden\tnorth\"\t1850\t1801\nBob\tClerk\t1801\t1850\n";
    let report = owltime::Loader::new().text("a.tsv", table).load().unwrap().check(&Options::new()).unwrap();
    let help = report.findings()[0].help.as_deref().unwrap();
    assert!(help.contains("a tab ends a cell even within quotes"), "{help}");
}
