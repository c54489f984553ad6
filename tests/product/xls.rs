//! xls that is old, locked, damaged or too large.

use std::io::{Cursor, Write};

use owltime::{Error, ErrorKind, Loader, Options, Report};

use crate::{codes, written};

const EXCEL_5: u16 = 0x500;
const EXCEL_97: u16 = 0x600;

fn check(bytes: &[u8]) -> Result<Report, Error> {
    Loader::new().reader("book.xls", bytes)?.load()?.check(&Options::new())
}

fn record(kind: u16, fields: &[u16], rest: &[u8]) -> Vec<u8> {
    let header = [kind, (2 * fields.len() + rest.len()) as u16];
    header.iter().chain(fields).flat_map(|field| field.to_le_bytes()).chain(rest.iter().copied()).collect()
}

fn contained(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

/// A workbook whose `sheets` all begin at the same `cells`.
fn book(version: u16, globals: &[u8], sheets: usize, cells: &[u8]) -> Vec<u8> {
    let (beginning, end) = (record(0x809, &[version, 0], &[]), record(0xa, &[], &[]));
    let name: &[u8] = if version == EXCEL_5 { b"\x01A" } else { b"\x01\0A" };
    let list = |offset: usize| record(0x85, &[offset as u16, 0, 0], name).repeat(sheets);
    let offset = beginning.len() + globals.len() + list(0).len() + end.len();
    contained("Workbook", &[&beginning, globals, &list(offset), &end, &beginning, cells, &end].concat())
}

#[test]
fn excel_5_has_a_code_page_and_its_formats_count() {
    let text = |row, column, text: &[u8]| record(0x204, &[row, column, 0, text.len() as u16], text);
    let day = |column, style, serial: f64| record(0x203, &[1, column, style], &serial.to_le_bytes());
    let globals = [
        record(0x42, &[1250], &[]),
        record(0x41e, &[164], b"\x04yyyy"),
        record(0xe0, &[0, 17], &[]),
        record(0xe0, &[0, 164], &[]),
    ];
    let header = [text(0, 0, b"Name"), text(0, 1, b"Start"), text(0, 2, b"End")].concat();
    let cells = [header, text(1, 0, b"\xa3\xf3d\x9f"), day(1, 0, 43891.0), day(2, 1, 43466.0)];
    let report = check(&book(EXCEL_5, &globals.concat(), 1, &cells.concat())).unwrap();
    assert_eq!(codes(&report), ["ends-before-beginning"]);
    let text = written(|out| report.write_text(out, false));
    assert!(text.contains("Łódź|2020-03|2019\n"), "{text}");
}

#[test]
fn growth_is_refused() {
    let long = record(0xfc, &[1, 0, 1, 0, 8000], &[&[0][..], &[b'x'; 8000]].concat());
    let uses: Vec<_> = (0..6000).flat_map(|row| record(0xfd, &[row, 0, 0, 0, 0], &[])).collect();
    assert_eq!(check(&book(EXCEL_97, &long, 1, &uses)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn what_cannot_be_read_is_named() {
    let with_cells = |cells: Vec<u8>| book(EXCEL_97, &[], 1, &cells);
    for (bytes, cause) in [
        (book(EXCEL_97, &record(0x2f, &[0], &[]), 1, &[]), "is encrypted"),
        (contained("EncryptedPackage", b"secret"), "is encrypted"),
        (contained("WordDocument", b"text"), "no xls workbook"),
        (record(0x409, &[0, 0x10, 0], &[]), "Excel 4 or earlier"),
        (b"<html><table></table></html>".to_vec(), "HTML or XML"),
        (book(EXCEL_97, &[], 50, &record(0x1, &[0; 500], &[])), "its sheets share"),
        (with_cells(record(0xe5, &[9, 0], &[])), "damaged or cut short"),
        (with_cells(record(0xfd, &[0, 0, 0, 7, 0], &[])), "damaged or cut short"),
    ] {
        let error = check(&bytes).unwrap_err().to_string();
        assert!(error.starts_with("book.xls: ") && error.contains(cause), "{cause} in {error}");
    }
}

#[test]
fn no_damage_is_a_panic() {
    let whole = std::fs::read("tests/libreoffice/dates.xls").unwrap();
    for length in (8..whole.len() - 512).step_by(97) {
        let error = check(&whole[..length]).unwrap_err().to_string();
        assert!(error.contains("damaged or cut short"), "{length}: {error}");
    }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut bytes = whole.clone();
        for _ in 0..4 {
            bytes[random.usize(8..whole.len())] = random.u8(..);
        }
        check(&bytes).ok();
    }
}
