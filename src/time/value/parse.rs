//! The one way from a text to a date: which grammars are tried, and in what order.

use super::notation::{self, NotationFault};
use super::written::{self, DateOrder};
use super::{
    CellStyle, Numbers, Period, Unreadable, Value, Window, ages, cell_style, datetime, edtf_variants, loose,
    table_date,
};

/// Where a text comes from, which decides the forms that it may have.
#[derive(Clone, Copy)]
pub(crate) enum Dialect {
    /// The XSD forms, with the slips that leave no doubt.
    Xsd,
    /// The XSD forms, in which digits may be masked: `1952-##-##`.
    Masked,
    /// The masked forms, then EDTF and ISO 8601.
    Standard,
    /// A literal of a graph: the XSD forms, then days in figures that have one reading, EDTF and ISO 8601.
    Literal {
        /// A year is called for, so a long number is one.
        is_year: bool,
        /// It is typed as EDTF, so `1936-39` is a part of a year, and `197` a decade.
        is_edtf: bool,
        /// Its datatype is no number's, so seven digits are an ordinal day.
        is_text: bool,
    },
    /// A cell of a table: the standard forms, then dates as people write them.
    Cell { is_year: bool, style: CellStyle },
}

/// What a text says of time.
pub(crate) struct Parsed {
    /// A date is a period that begins and ends within it.
    pub period: Period,
    /// The date, if it was read as XSD and is spelt just as XSD demands.
    pub xsd: Option<Value>,
    /// Whether it is a literal's day in figures that no standard allows.
    pub is_loose: bool,
}

impl Parsed {
    fn date(value: Value, is_xsd: bool) -> Self {
        Self { period: Period::within(value.into()), xsd: is_xsd.then_some(value), is_loose: false }
    }

    fn period(period: Period) -> Self {
        Self { period, xsd: None, is_loose: false }
    }
}

/// Reads a date or an interval. Where digits may be masked, a text with no known year gives nothing.
#[inline]
pub(crate) fn parse(text: &str, dialect: Dialect) -> Result<Option<Parsed>, Unreadable> {
    let Dialect::Cell { style, .. } = dialect else { return in_any_form(text, dialect) };
    let text = style.widened(text);
    let by_style = match style.numbers {
        Numbers::Ages(unit) => ages::parse(&text, Some(unit)),
        Numbers::Serials => cell_style::serial(&text).map(Window::from),
        Numbers::Years => None,
    };
    match by_style.or_else(|| written::in_plain_figures(&text, style.order).map(Window::from)) {
        Some(window) => Ok(Some(Parsed::period(Period::within(window)))),
        None => in_any_form(&text, dialect),
    }
}

#[inline]
fn in_any_form(text: &str, dialect: Dialect) -> Result<Option<Parsed>, Unreadable> {
    plain_date(text, dialect).or_else(|why| {
        if let Dialect::Literal { .. } = dialect
            && let Some(standard) = loose::in_standard_order(text)
            && standard.as_deref() != Ok(text)
        {
            let date = datetime::parse(&standard?)?;
            return Ok(Some(Parsed { is_loose: true, ..Parsed::date(date.value, false) }));
        }
        Ok(Some(Parsed::period(other_form(text, dialect, why)?)))
    })
}

/// Reads a text that must be a single year, month, day or moment.
pub(crate) fn parse_value(text: &str, dialect: Dialect) -> Result<Value, Unreadable> {
    match parse(text, dialect)?.map(|parsed| parsed.period.window()) {
        Some(Window { first: Some(first), last }) if last == Some(first) => Ok(first),
        _ => Err(Unreadable::invalid("it is no single date")),
    }
}

/// Whether a cell is one date that says something, in either order of day and month. An interval is none.
pub(crate) fn is_date(text: &str) -> bool {
    if is_long_number(text) {
        return text.len() == "20240331".len() && notation::parse(text).is_ok();
    }
    matches!(table_date::parse(text), Ok(Some(_)))
        || written::order_shown(text).is_some()
        || written::parse(text, None).is_ok_and(|window| window != Window::default())
        || ages::parse(text, None).is_some()
}

/// A date without hyphens, a spreadsheet's day number or a Unix time would read as a year far off.
pub(super) fn is_long_number(text: &str) -> bool {
    text.len() > 4 && is_number(text)
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Tries the dialect's first grammar, which nearly all texts have.
#[inline]
fn plain_date(text: &str, dialect: Dialect) -> Result<Option<Parsed>, Unreadable> {
    match dialect {
        Dialect::Literal { is_year: false, .. } | Dialect::Cell { is_year: false, .. }
            if is_long_number(text) =>
        {
            Err(Unreadable::invalid(
                "a bare number this long is not taken for a year; write a date as YYYY-MM-DD",
            ))
        }
        Dialect::Literal { .. } if loose::lacks_year(text) => Err(Unreadable::invalid("it has no year")),
        Dialect::Literal { is_edtf: true, .. } if edtf_variants::with_masks(text).is_some() => {
            Err(Unreadable::invalid("it is a century or a decade"))
        }
        Dialect::Xsd | Dialect::Literal { .. } => {
            let date = datetime::parse(text)?;
            Ok(Some(Parsed::date(date.value, date.is_xsd)))
        }
        Dialect::Masked | Dialect::Standard | Dialect::Cell { .. } => {
            Ok(table_date::parse(text)?.map(|value| Parsed::date(value, false)))
        }
    }
}

/// Tries the dialect's later grammars. Here and below, `why` is the reason that the earlier ones gave,
/// which stands unless a later one knows the form.
fn other_form(text: &str, dialect: Dialect, why: Unreadable) -> Result<Period, Unreadable> {
    let is_ambiguous = notation::could_be_two_years(text);
    let ambiguity = || {
        Unreadable::invalid(
            "it could be two years or a season; write years as 1936/1939, or type a season as EDTF",
        )
    };
    match dialect {
        Dialect::Xsd | Dialect::Masked => Err(why),
        Dialect::Standard if is_ambiguous => Err(why),
        Dialect::Standard => notation::parse(text).map_err(|fault| fault.or(why)),
        Dialect::Literal { is_edtf: false, .. } if is_ambiguous => Err(ambiguity()),
        Dialect::Literal { is_text, is_edtf, .. } => {
            in_notation(&edtf_variants::respelt(text, is_edtf), is_text, why)
        }
        Dialect::Cell { style, .. } if is_ambiguous => as_written(text, style.order, ambiguity()),
        Dialect::Cell { style, .. } if written::is_inferred(text) => as_written(text, style.order, why),
        Dialect::Cell { style, .. } => {
            in_notation(text, false, why).or_else(|why| as_written(text, style.order, why))
        }
    }
}

/// Reads the forms that only EDTF and ISO 8601 have.
fn in_notation(text: &str, is_text: bool, why: Unreadable) -> Result<Period, Unreadable> {
    let is_number = is_number(text);
    // Seven digits are an ordinal day in a text, but more likely a count in a number or a cell.
    if is_number && text.len() == 7 && !is_text {
        return Err(why);
    }
    notation::parse(text).map_err(|fault| if is_number { why } else { fault.or(why) })
}

/// Reads a cell as people write dates.
fn as_written(text: &str, order: Option<DateOrder>, why: Unreadable) -> Result<Period, Unreadable> {
    let other_forms =
        |fault| ages::parse(text, None).or_else(|| written::within_range(text, order)).ok_or(fault);
    match written::parse(text, order).or_else(other_forms) {
        Ok(window) => Ok(Period::within(window)),
        Err(NotationFault::OtherForm)
            if !text.chars().all(|c| c.is_ascii_digit() || "-+:./ TZ#?Xx".contains(c)) =>
        {
            Err(Unreadable::invalid("it is no date such as 1801-03-31, 31 March 1801, c. 1450 or 44 BC"))
        }
        Err(fault) => Err(fault.or(why)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dialect_has_its_forms() {
        let dialects = [
            ("xsd", Dialect::Xsd),
            ("masked", Dialect::Masked),
            ("standard", Dialect::Standard),
            ("number", Dialect::Literal { is_year: false, is_edtf: false, is_text: false }),
            ("edtf", Dialect::Literal { is_year: false, is_edtf: true, is_text: true }),
            ("cell", Dialect::Cell { is_year: false, style: CellStyle::default() }),
        ];
        for (text, expected) in [
            ("1952-03-31", "xsd masked standard number edtf cell"),
            ("1952/3/31", "masked standard number edtf cell"),
            ("1914/1918", "standard number edtf cell"),
            ("1936-39", "edtf cell"),
            ("2020123", "xsd masked standard edtf"),
            ("31 March 1952", "cell"),
        ] {
            let readers = dialects.iter().filter(|(_, dialect)| parse(text, *dialect).is_ok());
            let names: Vec<_> = readers.map(|(name, _)| *name).collect();
            assert_eq!(names.join(" "), expected, "{text}");
        }
    }
}
