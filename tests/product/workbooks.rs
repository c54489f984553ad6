//! xlsx and ods. The files in `tests/workbooks` hold the same three sheets.

use std::io::{Cursor, Read, Write};

use owltime::{Error, ErrorKind, Fixing, Loader, Options, Report, TableOptions};
use zip::write::SimpleFileOptions;

use crate::{codes, written};

const XLSX: &str = "tests/workbooks/terms-1900.xlsx";
const ODS: &str = "tests/workbooks/terms.ods";
const BOOKS: [&str; 3] = [XLSX, "tests/workbooks/terms-1904.xlsx", ODS];
const OFFICES: &str = "xl/worksheets/sheet2.xml";

fn check(bytes: &[u8], tables: TableOptions) -> Result<Report, Error> {
    Loader::new().tables(tables).reader("book", bytes)?.load()?.check(&Options::new())
}

/// The workbook with some text in one of its parts replaced.
fn edited(book: &str, edits: &[(&str, &str, &str)]) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(std::fs::File::open(book).unwrap()).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let (mut part, mut text) = (old.by_index(index).unwrap(), String::new());
        // A thumbnail is no text.
        if part.read_to_string(&mut text).is_err() {
            continue;
        }
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        for (_, from, to) in edits.iter().filter(|edit| edit.0 == name) {
            assert!(text.contains(from), "{from} in {text}");
            text = text.replacen(from, to, 1);
        }
        new.start_file(name, SimpleFileOptions::default()).unwrap();
        new.write_all(text.as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn every_format_and_epoch_gives_the_same_findings_at_the_same_cells() {
    for book in BOOKS {
        let loader = Loader::new().tables(TableOptions::new().one_at_a_time("Office")).path(book).unwrap();
        let report = loader.load().unwrap().check(&Options::new()).unwrap();
        assert_eq!(
            codes(&report),
            ["ends-before-beginning", "ends-before-beginning", "fact-conflict", "invalid-value"],
            "{book}"
        );
        let text = written(|out| report.write_text(out, false));
        for expected in [
            "Piers | Holt and Alys Verne",
            "Alys Verne|Warden|1958-01-02|1962-05-06T09:30:00",
            &format!("{book}:Offices!C6,D6\n"),
            &format!("{book}:Offices!C8"),
            &format!("{book}:Ships!D2,E2"),
            &format!("skipped the sheet {book}[Read me]"),
            "[Ships]: there is no column `Office`",
            "from 1 file",
        ] {
            assert!(text.contains(expected), "{expected} in {text}");
        }
        let json = written(|out| report.write_json(out));
        assert!(
            json.contains(&format!(r#""file":"{book}","line":8,"sheet":"Offices","cell":"C8""#)),
            "{json}"
        );
        assert!(written(|out| report.write_sarif(out)).contains(r#""fullyQualifiedName":"Offices!C8""#));
    }
}

#[test]
fn sheets_can_be_picked() {
    for book in BOOKS {
        let by = |sheet| check(&std::fs::read(book).unwrap(), TableOptions::new().sheet(sheet));
        assert_eq!(codes(&by("ships").unwrap()), ["ends-before-beginning"]);
        assert!(by("Shops").unwrap_err().to_string().contains("the nearest is `Ships`"));
        assert_eq!(by("Read me").unwrap_err().kind(), ErrorKind::NoDates);
    }
}

#[test]
fn a_folder_gives_its_workbooks_and_fix_leaves_them_alone() {
    let loader = Loader::new().path("tests/workbooks").unwrap();
    let fixed = loader.fix(&Options::new(), Fixing::new().include_unsafe(true).only_files(true)).unwrap();
    assert_eq!((fixed.report().checked().files, fixed.files().len()), (3, 0));
    let reasons: Vec<_> = fixed.left().filter_map(|left| left.1).collect();
    assert!(
        !reasons.is_empty() && reasons.iter().all(|it| it.contains("a workbook is not edited")),
        "{reasons:?}"
    );
}

#[test]
fn a_formula_without_its_value_is_no_open_end() {
    let report =
        check(&edited(XLSX, &[(OFFICES, "<v>1840</v>", "<v></v>")]), TableOptions::new().sheet("Offices"));
    assert_eq!(codes(&report.unwrap()), ["invalid-value"; 2]);
}

#[test]
fn a_date_in_an_ods_takes_the_format_of_its_column_or_of_a_parent_style() {
    let day = |more: &str| {
        format!(r#"<table:table-cell office:value-type="date" office:date-value="1900-03-01" {more}/>"#)
    };
    let text =
        |text| format!(r#"<table:table-cell office:value-type="string" office:string-value="{text}"/>"#);
    let column = r#"<table:table-column table:number-columns-repeated="2" table:default-cell-style-name"#;
    let sheet = format!(
        r#"<table:table table:name="New">{column}="Default"/>{column}="child"/>
           <table:table-row>{}</table:table-row>
           <table:table-row table:number-rows-repeated="2">{}{}{}</table:table-row>
           </table:table></office:spreadsheet>"#,
        ["Name", "Start", "End", "Office"].map(text).concat(),
        text("Fair"),
        day(r#"table:number-columns-repeated="2""#),
        text("Clerk"),
    );
    let style = r#"<style:style style:name="child" style:family="table-cell" style:parent-style-name="month"/>
                   </office:automatic-styles>"#;
    let bytes = edited(
        "tests/libreoffice/dates.ods",
        &[
            ("content.xml", "</office:spreadsheet>", &sheet),
            ("content.xml", "</office:automatic-styles>", style),
        ],
    );
    let loader = Loader::new().tables(TableOptions::new().sheet("New")).reader("book", &bytes[..]).unwrap();
    let facts = loader.load().unwrap().facts(&Options::new()).unwrap();
    let dates: Vec<_> = facts.iter().map(|fact| [fact.start.unwrap(), fact.end.unwrap()]).collect();
    assert!(!dates.is_empty() && dates.iter().all(|it| it == &["1900-03-01", "1900-03"]), "{dates:?}");
}

#[test]
fn a_huge_range_costs_nothing_and_growth_is_refused() {
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#;
    let report = check(
        &edited(XLSX, &[(OFFICES, "A1:D8", "A1:XFD1048576"), (OFFICES, "</sheetData>", far)]),
        TableOptions::new(),
    )
    .unwrap();
    assert_eq!(report.findings().len(), 3);
    assert!(report.notes().iter().any(|note| note.contains("first 1000 columns")));

    let (long, padding) = ("x".repeat(1 << 20), " ".repeat(80 << 20) + "</sheetData>");
    let uses = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(100) + "</sheetData>";
    let repeated = |cell: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row></table:table>"#
        )
    };
    let wide = repeated(r#"<table:table-cell table:number-columns-repeated="90" office:value="1"/>"#);
    let sparse = repeated("<table:table-cell/>").replace("</table:table>", r#"<table:table-row><table:table-cell table:number-columns-repeated="90"/><table:table-cell office:value="1"/></table:table-row></table:table>"#);
    for bytes in [
        edited(XLSX, &[(OFFICES, "</sheetData>", &padding)]),
        edited(XLSX, &[("xl/sharedStrings.xml", "Kept by", &long), (OFFICES, "</sheetData>", &uses)]),
        edited(ODS, &[("content.xml", "</table:table>", &wide)]),
        edited(ODS, &[("content.xml", "</table:table>", &sparse)]),
    ] {
        assert_eq!(check(&bytes, TableOptions::new()).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let compound = |stream: &str| {
        [vec![0xd0, 0xcf, 0x11, 0xe0], stream.encode_utf16().flat_map(u16::to_le_bytes).collect()].concat()
    };
    let locked =
        ("META-INF/manifest.xml", "</manifest:manifest>", "<manifest:encryption-data/></manifest:manifest>");
    for (bytes, cause) in [
        (compound("Workbook"), "damaged or cut short"),
        (compound("EncryptedPackage"), "is encrypted"),
        (edited(ODS, &[locked]), "is encrypted"),
        (edited(ODS, &[("mimetype", "spreadsheet", "text")]), "no xlsx or ods"),
        (std::fs::read(XLSX).unwrap()[..3000].to_vec(), "damaged or cut short"),
    ] {
        let error = check(&bytes, TableOptions::new()).unwrap_err().to_string();
        assert!(error.starts_with("book: ") && error.contains(cause), "{error}");
    }
}
