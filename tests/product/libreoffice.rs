//! Workbooks that LibreOffice 7.4 wrote, by `soffice --headless --convert-to xls dates.fods` and so on.
//! For `dates-1904.xls`, the source's null date was set to 1904-01-01.

use owltime::{Graph, Loader, Options, TableOptions};

use crate::{codes, written};

fn books(sheet: &str) -> impl Iterator<Item = (String, Graph)> {
    ["dates.ods", "dates.xlsx", "dates.xls", "dates-1904.xls"].into_iter().map(|name| {
        let path = format!("tests/libreoffice/{name}");
        let graph = Loader::new().tables(TableOptions::new().sheet(sheet)).path(&path).unwrap().load();
        (path, graph.unwrap())
    })
}

#[test]
fn a_date_is_read_as_libreoffice_shows_it() {
    for (book, graph) in books("Dates") {
        let facts = written(|out| graph.facts(&Options::new()).unwrap().write_tsv(out));
        for (name, dates) in [
            ("Julian", "1500-12-28"),
            ("Julian leap day", "1500-02"),
            ("Last Julian", "1582-10-04"),
            ("First Gregorian", "1582-10-15"),
            ("Julian year", "1200"),
            ("Ides", "-0043-03-15"),
            ("Old", "1800-01-01"),
            ("Day zero", "1899-12-30"),
            ("Day one", "1899-12-31"),
            ("New year", "1900-01-01"),
            ("February", "1900-02-28"),
            ("March", "1900-03-01"),
            ("Month", "2020-03"),
            ("Year", "2020"),
            ("Packed", "2020-03"),
            ("Kanji", "2020-01-01"),
            ("Hidden day", "2020-03-15"),
            ("Midnight", "2020-03-15T00:00:00"),
            ("Morning", "2020-03-15T09:30:00"),
            ("Formula", "2020-03"),
            ("Text formula", "1950"),
            ("Łódź", "1850"),
            ("Twice", "2019-05\t2019-05"),
            ("Quarter", "2020"),
        ] {
            assert!(
                facts.contains(&format!("\n{name}\tOffice\tClerk\t{dates}\t")),
                "{book}, {name}: {facts}"
            );
        }
    }
}

#[test]
fn every_format_names_the_sheet_and_the_cell() {
    for (book, graph) in books("Offices") {
        let report = graph.check(&Options::new()).unwrap();
        assert_eq!(codes(&report), ["ends-before-beginning", "invalid-value"], "{book}");
        let page = written(|out| graph.write_timeline(out, &Options::new()));
        for (text, place) in [
            (written(|out| report.write_text(out, false)), "Offices!D4"),
            (written(|out| report.write_concise(out)), "error[invalid-value] Offices!D4: "),
            (written(|out| report.write_github(out)), "(invalid-value)::Offices!D4: "),
            (written(|out| report.write_github(out)), &format!("{book}:Offices!C3: ")),
            (written(|out| report.write_json(out)), r#""sheet":"Offices","cell":"D4""#),
            (written(|out| report.write_sarif(out)), ":Offices!D4](1)"),
            (written(|out| report.write_shacl(out)), r#"report:sheet "Offices" ; report:cell "D4""#),
            (written(|out| report.write_csv(out)), &format!("{book},Offices,D4,#DIV/0!,invalid-value,")),
            (page, r#""sheet":"Offices","cell":"D4""#),
        ] {
            assert!(text.contains(place), "{place} in {text}");
        }
    }
}
