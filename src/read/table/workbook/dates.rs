//! Writes a typed date as in XSD, and as the program that saved it shows it.

use super::shown::Shown;
use crate::time::value::calendar::Date;

const MILLISECONDS_A_DAY: i64 = 86_400_000;
/// Past the year 9999, in days.
const LATEST_SERIAL: f64 = 3e6;
const FIRST_GREGORIAN_DAY: Date = Date { year: 1582, month: 10, day: 15 };

/// How a workbook counts days.
#[derive(Clone, Copy, Default)]
pub(super) struct Reckoning {
    pub is_1904: bool,
    /// LibreOffice has no 29 February 1900, and shows days before the reform of 1582 as Julian dates.
    pub is_libreoffice: bool,
}

/// Whether the program of this name is LibreOffice, or shares its calendar by descent.
pub(super) fn is_libreoffice(program: &str) -> bool {
    ["LibreOffice", "OpenOffice", "StarOffice", "NeoOffice", "Collabora"]
        .iter()
        .any(|it| program.contains(it))
}

impl Reckoning {
    /// A count of days from the workbook's epoch.
    pub(super) fn serial(self, serial: f64, shown: Shown) -> String {
        if !(-LATEST_SERIAL..LATEST_SERIAL).contains(&serial) {
            return format!("day {serial} of the workbook");
        }
        let milliseconds = (serial * MILLISECONDS_A_DAY as f64).round() as i64;
        let (days, time) =
            (milliseconds.div_euclid(MILLISECONDS_A_DAY), milliseconds.rem_euclid(MILLISECONDS_A_DAY));
        let (year, month, day) = match days {
            _ if shown == Shown::Elapsed => return clock(milliseconds),
            0 if shown == Shown::Clock || !self.is_1904 && time > 0 => return clock(time),
            _ if self.is_1904 => (1904, 1, 1),
            // Excel takes 1900 for a leap year.
            1..60 if !self.is_libreoffice => (1899, 12, 31),
            60 if !self.is_libreoffice => return "1900-02-29".into(),
            _ => (1899, 12, 30),
        };
        let has_time = time > 0 || shown > Shown::Day;
        self.write(Date { year, month, day }.days() + days, has_time.then(|| clock(time)).as_deref(), shown)
    }

    /// A date that is stored as in ISO 8601. Any other text stays as it is.
    pub(super) fn iso(self, stored: &str, shown: Shown) -> String {
        let (date, time) = stored.split_once('T').unwrap_or((stored, "00:00:00"));
        let Some(days) = self.days_of(date) else { return stored.to_owned() };
        let is_midnight = time.chars().all(|c| "0:.Z".contains(c));
        self.write(days, (!is_midnight || shown > Shown::Day).then_some(time), shown)
    }

    fn days_of(self, date: &str) -> Option<i64> {
        let mut parts = date.rsplitn(3, '-');
        let (day, month) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let year = i64::from(parts.next()?.parse::<i32>().ok()?);
        // LibreOffice has no year 0.
        Date { year: year + i64::from(self.is_libreoffice && year < 0), month, day }.checked_days()
    }

    /// A date that shows only its year, quarter or month is stored as the first day of that.
    /// It is read as it shows, so that a term that ends in March may begin on 15 March.
    fn write(self, days: i64, time: Option<&str>, shown: Shown) -> String {
        let is_julian = self.is_libreoffice && days < FIRST_GREGORIAN_DAY.days();
        let date @ Date { year, month, day } = if is_julian { julian(days) } else { Date::from_days(days) };
        let year = format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs());
        match (time, shown, day) {
            // XSD lacks some Julian leap days, such as that of 1500. The month is still true.
            _ if date.checked_days().is_none() => format!("{year}-{month:02}"),
            (Some(time), ..) => format!("{year}-{month:02}-{day:02}T{time}"),
            (None, Shown::Year, 1) if month == 1 => year,
            (None, Shown::Quarter, 1) if month % 3 == 1 && date.year > 0 => {
                format!("Q{} {year}", month / 3 + 1)
            }
            (None, Shown::Year | Shown::Quarter | Shown::Month, 1) => format!("{year}-{month:02}"),
            (None, ..) => format!("{year}-{month:02}-{day:02}"),
        }
    }
}

/// The Julian date of a day that is counted from 1970-01-01.
fn julian(days: i64) -> Date {
    /// From 1 March of the Julian year 0. A year that begins in March ends with its leap day.
    const DAYS_TO_1970: i64 = 719_470;
    const FOUR_YEARS: i64 = 1461;
    /// From March on, the lengths of months repeat after five.
    const FIVE_MONTHS: i64 = 153;
    let days = days + DAYS_TO_1970;
    let year = (4 * days + 3).div_euclid(FOUR_YEARS);
    let in_year = days - (FOUR_YEARS * year).div_euclid(4);
    let after_march = (5 * in_year + 2) / FIVE_MONTHS;
    let day = in_year - (FIVE_MONTHS * after_march + 2) / 5 + 1;
    Date { year: year + after_march / 10, month: (after_march as u32 + 2) % 12 + 1, day: day as u32 }
}

fn clock(milliseconds: i64) -> String {
    let sign = if milliseconds < 0 { "-" } else { "" };
    let (seconds, fraction) = (milliseconds.abs() / 1000, milliseconds.abs() % 1000);
    let clock = format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if fraction == 0 { clock } else { format!("{clock}.{fraction:03}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_serial_is_read_from_its_epoch_as_it_shows() {
        for (serial, is_1904, format, expected) in [
            (43831.0, false, "mm-dd-yy", "2020-01-01"),
            (42369.0, true, "mm-dd-yy", "2020-01-01"),
            (0.0, true, "mm-dd-yy", "1904-01-01"),
            (0.0, false, "mm-dd-yy", "1899-12-30"),
            (59.0, false, "mm-dd-yy", "1900-02-28"),
            (60.0, false, "mm-dd-yy", "1900-02-29"),
            (61.0, false, "mm-dd-yy", "1900-03-01"),
            (-36522.0, false, "mm-dd-yy", "1800-01-01"),
            (-145724.0, false, "mm-dd-yy", "1501-01-07"),
            (43831.0, false, "[$-de-DE]mmm-yy", "2020-01"),
            (43831.0, false, "yyyy\" AD\"", "2020"),
            (43922.0, false, "QQ yyyy", "Q2 2020"),
            (43832.0, false, "mmm-yy", "2020-01-02"),
            (43831.0, false, "m/d/yy h:mm", "2020-01-01T00:00:00"),
            (43831.395833333, false, "mm-dd-yy", "2020-01-01T09:30:00"),
            (0.75, true, "h:mm", "18:00:00"),
            (1.5, false, "[h]:mm", "36:00:00"),
        ] {
            let reckoning = Reckoning { is_1904, is_libreoffice: false };
            assert_eq!(reckoning.serial(serial, Shown::by_code(format).unwrap()), expected);
        }
    }

    #[test]
    fn julian_days_follow_each_other_up_to_the_reform() {
        let mut next = Date { year: 1582, month: 10, day: 5 };
        for days in (-800_000..FIRST_GREGORIAN_DAY.days()).rev() {
            let february = if next.year.rem_euclid(4) == 0 { 29 } else { 28 };
            let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30];
            next = match next {
                Date { year, month: 1, day: 1 } => Date { year: year - 1, month: 12, day: 31 },
                Date { year, month, day: 1 } => {
                    Date { year, month: month - 1, day: lengths[month as usize - 2] }
                }
                Date { day, .. } => Date { day: day - 1, ..next },
            };
            assert_eq!(julian(days), next);
        }
    }
}
