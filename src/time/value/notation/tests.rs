use super::*;
use crate::time::value::calendar::Date;
use crate::time::value::{DAY, HOUR, MINUTE, SECOND, Ticks, show};

fn words(window: Window) -> String {
    window.values().map(|value| show::value(value, &[])).collect::<Vec<_>>().join(", ")
}

fn assert_windows(examples: &[(&str, &str)]) {
    for (text, expected) in examples {
        assert_eq!(parse(text).map(|period| words(period.window())).as_deref(), Ok(*expected), "{text}");
    }
}

#[test]
fn masks_give_the_first_and_last_date_that_fits() {
    assert_windows(&[
        ("178X", "1780 to 1789"),
        ("19uu", "1900 to 1999"),
        ("-01XX", "-0199 to -0100"),
        ("1931-XX-XX", "1931"),
        ("1931-02-XX", "1931-02"),
        ("1931-1X", "1931-10 or later, 1931-12 or earlier"),
        ("1X31", "1031 or later, 1931 or earlier"),
        ("-1X31-05", "-1931-05 or later, -1031-05 or earlier"),
        ("19XX-02-29", "1904-02-29 or later, 1996-02-29 or earlier"),
        ("1931-X2-3X", "1931-12-30 or later, 1931-12-31 or earlier"),
        ("XXXX-02-29", ""),
    ]);
}

#[test]
fn a_qualifier_anywhere_makes_the_date_doubtful() {
    for text in ["1931-05-17?", "1931-05-17%", "1931~-05-17", "?1931-05-~17", "1931-%05-17", "19310517~"] {
        assert_windows(&[(text, "about 1931-05-17")]);
    }
    assert_windows(&[("~-0044", "about -0044"), ("193X?", "about 1930 to 1939")]);
}

#[test]
fn parts_of_a_year_have_their_loosest_reading() {
    assert_windows(&[
        ("1999-21", "1999-03 or later, 1999-12 or earlier"),
        ("1999-24", "1998-12 or later, 2000-03 or earlier"),
        ("1999-26", "1999-06 or later, 1999-09 or earlier"),
        ("-0001-30", "-0002-12 or later, 0000-03 or earlier"),
        ("1999-36", "1999-10 or later, 1999-12 or earlier"),
        ("1999-38", "1999-05 or later, 1999-08 or earlier"),
        ("199X-40", "1990-01 or later, 1999-06 or earlier"),
    ]);
    assert!(could_be_two_years("1936-39") && !could_be_two_years("1999-21"));
}

#[test]
fn long_years_have_exponents_and_significant_digits() {
    assert_windows(&[
        ("Y250000001", "250000001"),
        ("Y-66E6", "-66000000"),
        ("1848S2", "1800 to 1899"),
        ("0848S2", "0800 to 0899"),
        ("Y-1234E2S2", "-129999 or later, -120000 or earlier"),
    ]);
    for text in ["Y1E11", "Y1E99999999999", "Y123456789012345678901"] {
        assert_eq!(parse(text), Err(Unreadable::TOO_LARGE.into()), "{text}");
    }
}

#[test]
fn a_set_counts_by_its_first_and_last() {
    assert_windows(&[
        ("[1702,1700, 1705..1707]", "1700 or later, 1707 or earlier"),
        ("{-0300,-0400-05}", "-0400-05 or later, -0300 or earlier"),
        ("[..1700-02-03]", "1700-02-03 or earlier"),
        ("[1700-01,1700-06..]", "1700-01 or later"),
        ("[1700,1710~]", "about 1700 or later, about 1710 or earlier"),
    ]);
}

#[test]
fn iso_forms_name_the_same_days_and_times() {
    assert_windows(&[
        ("20240331", "2024-03-31"),
        ("2024-091", "2024-03-31"),
        ("2024W137", "2024-03-31"),
        ("2020-W01", "2019-12-30 to 2020-01-05"),
        ("-0004-366", "-0004-12-31"),
        ("20240331T120000,5+0530", "2024-03-31T12:00:00.5+05:30"),
        ("2024-W13-7T12,25Z", "2024-03-31T12:15:00Z"),
        ("2024-03-31T12:30,5", "2024-03-31T12:30:30"),
    ]);
    assert_eq!(parse("2024-03-31T12").unwrap().end.last.unwrap().form, Form::Within(Unit::Hour));
}

#[test]
fn an_interval_has_two_ends() {
    for (text, beginning, end) in [
        ("1990/1975", "1990", "1975"),
        ("-0500/-0400-06", "-0500", "-0400-06"),
        ("1900?/1910-XX", "about 1900", "1910"),
        ("../-5300", "", "-5300"),
        ("2015-11/", "2015-11", ""),
        ("2015-11-02/2016", "2015-11-02", "2016"),
        ("2015-11-02/12-24", "2015-11-02", "2015-12-24"),
        ("-0044-03-01/15", "-0044-03-01", "-0044-03-15"),
        ("20151102/1224", "2015-11-02", "2015-12-24"),
        ("20151102/2016", "2015-11-02", "2016"),
        ("2015-11-02T09:00:00Z/17:30:00", "2015-11-02T09:00:00Z", "2015-11-02T17:30:00Z"),
        ("20151102T090000/173000", "2015-11-02T09:00:00", "2015-11-02T17:30:00"),
        ("2015-11-02T09:00:00+01:00/04T17:30:00", "2015-11-02T09:00:00+01:00", "2015-11-04T17:30:00+01:00"),
    ] {
        let period = parse(text).unwrap();
        assert_eq!([words(period.beginning), words(period.end)], [beginning, end], "{text}");
    }
}

#[test]
fn a_duration_gives_the_other_end() {
    assert_eq!(parse("2021/P1,5D").unwrap().duration, Duration::parse("P1DT12H").ok());
    assert_windows(&[
        ("2021-01-30/P1M", "2021-01-30 or later, 2021-03-01T00:00:00 or earlier"),
        ("2021-01-31T10:00:00Z/P1MT1H", "2021-01-31T10:00:00Z or later, 2021-02-28T11:00:00Z or earlier"),
        ("P2Y/0001~", "about -0001-01-01T00:00:00 or later, about 0001 or earlier"),
    ]);
}

#[test]
fn ambiguous_and_impossible_text_is_unreadable() {
    let texts = "1914-1918 1914/18 03/04 2020/03 2020/03/04 202403 45000 1700000000 / P1Y/P1Y 2020/-P1Y ../P1Y \
        [] [..] [1710..1700] [1700 2021-W53 2021-W10-8 2021-366 2021-W10T10 2021-42 2021-21-01 2021-02-3X 19X \
        2021-02-29~ 2021-02-15/30 2021-02/21 Y2021 1950S5 1950S0 20210230 20210101T2500 20210101T24,5 ~ ©2017";
    for text in texts.split_whitespace() {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn every_spelling_of_a_moment_reads_back_and_every_mask_holds_it() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..2000 {
        let date = Date::from_days(random.i64(-4_000_000..2_900_000));
        let (Date { month, day, .. }, midnight) = (date, date.midnight());
        let year = datetime::show_year(date.year);
        let ordinal = (midnight - Unit::Year.start(midnight)) / DAY + 1;
        // A week belongs to the year of its Thursday.
        let monday = Unit::Week.start(midnight);
        let thursday = monday + 3 * DAY;
        let week_year = datetime::show_year(Date::of(thursday).year);
        let week = (thursday - Unit::Year.start(thursday)) / (7 * DAY) + 1;
        let weekday = (midnight - monday) / DAY + 1;
        let [h, m, s]: [Ticks; 3] = [24, 60, 60].map(|limit| random.i128(0..limit));
        let moment = Value::absolute(midnight + h * HOUR + m * MINUTE + s * SECOND, Form::Moment);
        for (dash, colon) in [("-", ":"), ("", "")] {
            for date in [
                format!("{year}{dash}{month:02}{dash}{day:02}"),
                format!("{year}{dash}{ordinal:03}"),
                format!("{week_year}{dash}W{week:02}{dash}{weekday}"),
            ] {
                let text = format!("{date}T{h:02}{colon}{m:02}{colon}{s:02}Z");
                assert_eq!(parse(&text), Ok(Period::within(moment.into())), "{text}");
                assert_eq!(parse(&format!("{text}/{text}")), parse(&text), "{text}");
            }
        }
        let mask = |c: char| if c != '-' && random.u8(..3) == 0 { 'X' } else { c };
        let masked: String = format!("{year}-{month:02}-{day:02}").chars().map(mask).collect();
        let day = Value::new(midnight, Zone::Absent, Form::Within(Unit::Day)).range();
        for value in parse(&masked).unwrap().window().values() {
            assert_eq!(value.range().intersection(day), day, "{masked}");
        }
    }
}
