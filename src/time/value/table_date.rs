//! The dates in the cells of a table: XSD forms in which digits may be masked.

use super::calendar::Date;
use super::{Form, Unit, Unreadable, Value, Zone, datetime};

const MASKS: [char; 4] = ['#', '?', 'X', 'x'];

/// Reads a cell. One that is empty, or whose year is wholly masked, says nothing.
pub(super) fn parse(text: &str) -> Result<Option<Value>, Unreadable> {
    let text = text.trim();
    // Most cells are such days, and nothing below bears on them.
    if let [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes()
        && let Ok(day) = datetime::parse(text)
    {
        return Ok(Some(day.value));
    }
    if text.chars().all(|c| c == '-' || MASKS.contains(&c)) {
        return Ok(None);
    }
    if has_sign_of_doubt(text) {
        return Err(Unreadable::invalid("it is no date such as 1952-03-31 or 1952?"));
    }
    let text = with_hyphens(text)?;
    let Some(mask) = text.find(MASKS) else {
        return Ok(Some(datetime::parse(&text)?.value));
    };
    let year_start = usize::from(text.starts_with('-'));
    let fields: Vec<_> = text[year_start..].split('-').collect();
    let is_field = |field: &&str| field.chars().all(|c| c.is_ascii_digit() || MASKS.contains(&c));
    if fields.len() > 3 || !fields.iter().all(is_field) || fields[1..].iter().any(|f| f.len() != 2) {
        return Err(Unreadable::invalid("it is no date such as 1952-03-31 or 1952-##-##"));
    }
    match text[year_start..mask].rfind('-') {
        Some(hyphen) => Ok(Some(datetime::parse(&text[..year_start + hyphen])?.value)),
        None => masked_year(&text[..mask], year_start + fields[0].len() - mask),
    }
}

/// Whether a `?` stands beside a whole year, and so not in place of a digit.
fn has_sign_of_doubt(text: &str) -> bool {
    if !text.contains('?') {
        return false;
    }
    let year = text.trim_start_matches('-').split('-').next().unwrap_or_default();
    let digits = year.bytes().filter(u8::is_ascii_digit).count();
    // Nobody means the years 4760 to 4769 by `476?`.
    let is_early_year = digits == 3 && text.len() == 4 && text.ends_with('?') && text >= "3";
    year.contains('?') && (digits >= 4 || is_early_year)
}

/// The years that begin with `known` and have `masked` more digits.
fn masked_year(known: &str, masked: usize) -> Result<Option<Value>, Unreadable> {
    let unit = match masked {
        _ if matches!(known, "" | "-") => return Ok(None),
        1 => Unit::Decade,
        2 => Unit::Century,
        3 => Unit::Millennium,
        _ => return Err(Unreadable::invalid("at most three digits of a year can be masked")),
    };
    let filler = if known.starts_with('-') { "9" } else { "0" };
    let first = datetime::parse(&format!("{known}{}", filler.repeat(masked)))?.value;
    let start = Date::of(first.start).midnight();
    Ok(Some(Value::new(start, Zone::Absent, Form::Within(unit))))
}

/// Turns `2020/03/04` into `2020-03-04`, and refuses the orders that put the year last.
fn with_hyphens(text: &str) -> Result<String, Unreadable> {
    let (date, time) = text.split_at(text.find([' ', 'T']).unwrap_or(text.len()));
    let fields: Vec<_> = date.split(['/', '.', '-']).collect();
    let is_number = |field: &&str| !field.is_empty() && field.bytes().all(|b| b.is_ascii_digit());
    match fields[..] {
        [first, _, _] if first.len() <= 2 && fields.iter().all(is_number) => Err(Unreadable::invalid(
            "a date that does not begin with its year is ambiguous; write it as YYYY-MM-DD",
        )),
        [year, month, day] if fields.iter().all(is_number) => {
            Ok(format!("{year}-{month:0>2}-{day:0>2}{time}"))
        }
        _ => Ok(text.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (Date, Form) {
        let value = parse(text).unwrap().unwrap();
        (Date::of(value.start), value.form)
    }

    #[test]
    fn masks_give_coarse_values() {
        assert_eq!(read("1952-##-##"), (Date::new_year(1952), Form::Within(Unit::Year)));
        assert_eq!(read("-405-##-##"), (Date::new_year(-405), Form::Within(Unit::Year)));
        assert_eq!(read("2003-07-??").1, Form::Within(Unit::Month));
        assert_eq!(read("19##-##-##"), (Date::new_year(1900), Form::Within(Unit::Century)));
        assert_eq!(read("-4##"), (Date::new_year(-499), Form::Within(Unit::Century)));
        assert_eq!(read("195?"), (Date::new_year(1950), Form::Within(Unit::Decade)));
        assert_eq!(read("2020/3/4").0, Date { year: 2020, month: 3, day: 4 });
    }

    #[test]
    fn an_empty_or_masked_cell_is_unknown() {
        for text in ["", "####-##-##", "?", "####-05-12"] {
            assert_eq!(parse(text), Ok(None), "{text}");
        }
    }

    #[test]
    fn a_date_with_the_year_last_is_ambiguous() {
        for text in ["03/04/2020", "3.4.20", "03-04-2020 10:00"] {
            assert!(matches!(parse(text), Err(Unreadable::Invalid(why)) if why.contains("ambiguous")));
        }
    }
}
