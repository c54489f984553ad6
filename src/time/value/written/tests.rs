use super::*;

/// The first and last value, with `~` for doubt.
fn read(text: &str) -> String {
    let window = parse(text, None).unwrap_or_else(|fault| panic!("{text}: {fault:?}"));
    let show = |value: Option<Value>| {
        value.map_or(String::new(), |value| {
            let unit = if let Form::Within(unit) = value.form { Some(unit) } else { None };
            datetime::show(value.start, unit, value.zone) + if value.is_doubtful() { "~" } else { "" }
        })
    };
    if window.first == window.last {
        show(window.first)
    } else {
        format!("{}..{}", show(window.first), show(window.last))
    }
}

#[test]
fn each_spelling_gives_its_date() {
    for (expected, spellings) in [
        ("1801-03-03", "3 March 1801|March 3rd, 1801|Tue, 3 Mar. 1801|03-MAR-1801|3. März 1801|3.3.1801"),
        (
            "1801-03-03",
            "the 3rd of March 1801|3 de marzo de 1801|1801 March 3|1801. 03. 03.|3\u{a0}mars 1801",
        ),
        ("1903-05-17", "17.05.1903|5/17/1903|17-5-1903|17. 5. 1903"),
        ("1801-09", "Sept 1801|Sep-1801|09/1801|1801/09|late September 1801"),
        ("2019-01-31T13:05:00", "31/01/2019 13:05:00|1/31/2019 1:05:00 PM|Jan 31, 2019 at 1:05:00 p.m."),
        ("2019-01-31T00:05:00Z", "2019-01-31 0:05:00 UTC|31 Jan 2019 12:05:00 AM GMT"),
        ("-0043", "44 BC|44 B.C.|44BCE|44 v. Chr.|44 av. J.-C.|−43"),
        ("-0043-03-15", "15 March 44 BC"),
        ("0014", "AD 14|14 CE|A.D. 14"),
        ("1100..1200", "12th century|early 12th c.|12. Jh.|XIIe siècle|siglo XII"),
        ("-0499..-0399", "5th century BC"),
        ("1450..1459", "1450s|1450's|1450er|mid-1450s"),
        ("1900..1999", "1900s"),
        ("1450~", "c. 1450|c1450|ca. 1450|Circa 1450|1450?|1450 (?)|~1450|?1450|[1450?]|1450??"),
        ("0476~", "476?|c. 476"),
        ("-0043~", "c. 44 BC|44 BC?"),
        ("..1450", "before 1450"),
        ("1450..", "aft. 1450"),
        ("1450..1451", "1450 or 1451"),
        ("2020-04..2020-06", "Q2 2020|2020-Q2"),
        ("1850", "1850.0|1850-00-00|00.00.1850"),
        ("1850-03", "1850-03-00|00/03/1850|03/00/1850"),
        ("1700..1710", "between 1700 and 1710|Bet 1700 and 1710|BET. 1700 AND 1710|Bet. 1700-1710"),
        ("1732-02-11..1733-02-11", "11 Feb 1732/33|11 Feb 1732/3|11 February 1732/1733"),
        ("0100..0200", "end of the 2nd c. AD|beg. of 2nd century"),
        ("", "present|Unknown|NULL|n/a|–|?|ongoing|Still in office"),
    ] {
        spellings.split('|').for_each(|text| assert_eq!(read(text), expected, "{text}"));
    }
}

#[test]
fn what_is_unclear_or_impossible_is_not_read() {
    let texts = "3/4/20|3 March 01|Mar-20|50s|01/04/1803|31 April 1801|0 BC|jui 1801|1910/11|1914-1918|1936-39|\
                 soon|c.|c. 45000|March|-3 March 1801|1455s|1450 or 51|13/13/1900|1801 10:00|44 BC AD|1,450";
    texts.split('|').for_each(|text| assert!(parse(text, None).is_err(), "{text}"));
}

#[test]
fn a_date_in_figures_may_show_its_order() {
    assert_eq!(order_shown("25/12/1801"), Some(Shows::Only(DateOrder::DayFirst)));
    assert_eq!(order_shown("c. 12/25/1801"), Some(Shows::Only(DateOrder::MonthFirst)));
    assert_eq!(order_shown("1.4.1803 10:00"), Some(Shows::Either));
    for text in ["04/04/1803", "1803-01-04", "3 March 1801", "31/02/1801", "25/12/01"] {
        assert_eq!(order_shown(text), None, "{text}");
    }
}

#[test]
fn a_range_gives_both_its_dates_in_full() {
    for (text, expected) in [
        ("1914-1918", ["1914", "1918"]),
        ("1914–18", ["1914", "1918"]),
        ("1936-39", ["1936", "1939"]),
        ("1918/1914", ["1918", "1914"]),
        ("c. 1450 - 1460", ["c. 1450", "1460"]),
        ("44-30 BC", ["44 BC", "30 BC"]),
        ("500–400 BC", ["500 BC", "400 BC"]),
        ("27 BC – AD 14", ["27 BC", "AD 14"]),
        ("3–5 March 1801", ["3 March 1801", "5 March 1801"]),
        ("3 March to 5 May 1801", ["3 March 1801", "5 May 1801"]),
        ("12th-13th century", ["12th century", "13th century"]),
        ("2020-01-05 - 2020-02-01", ["2020-01-05", "2020-02-01"]),
        ("1990-present", ["1990", "present"]),
        ("1990-", ["1990", ""]),
        ("71/2 AD", ["71 AD", "72 AD"]),
        ("114-7 AD", ["114 AD", "117 AD"]),
        ("133/2 BC", ["133 BC", "132 BC"]),
        ("120-90 BC", ["120 BC", "90 BC"]),
        ("AD 14-37", ["AD 14", "AD 37"]),
        ("1899/00", ["1899", "1900"]),
        ("1919-1943, 1944", ["1919", "1944"]),
        ("1950; 1920-1930, undated", ["1920", "1950"]),
        ("1940-1960 (bulk 1945-1950)", ["1940", "1960"]),
        ("1900, 1950-1940", ["1950", "1940"]),
        ("since 1990", ["1990", ""]),
    ] {
        assert_eq!(split_range(text), Some(expected.map(String::from)), "{text}");
    }
    for text in [
        "1901-05",
        "2020-13",
        "2021-02-30",
        "2001-13-14",
        "31/02/1801",
        "3/4/20",
        "-44",
        "1999-02",
        "n/a",
        "1,450",
        "12, 1450",
    ] {
        assert_eq!(split_range(text), None, "{text}");
    }
}
