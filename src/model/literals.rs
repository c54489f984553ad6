//! Reads literal values, and remarks on how they are spelt.

use super::fields::Object;
use super::remarks::{Help, Remarks};
use crate::base::code::Code;
use crate::store::vocabulary::XsdForm;
use crate::store::{Kind, TripleId};
use crate::time::value::datetime::{self, Parsed};
use crate::time::value::notation::NotationFault;
use crate::time::value::written::{self, Shows};
use crate::time::value::{
    Duration, Form, Number, Period, Unit, Unreadable, Window, Zone, notation, table_date,
};

/// What the datatypes of EDTF begin with.
const EDTF: &str = "http://id.loc.gov/datatypes/edtf";

fn is_cell(object: Object<'_>) -> bool {
    table_date::DATATYPES.iter().any(|&(_, datatype)| datatype == object.parts.stem)
}

/// Whether the cell is another date with its day first than with its month first, and nothing says which.
pub(super) fn lacks_order(object: Object<'_>) -> bool {
    object.parts.stem == table_date::DATATYPES[0].1
        && written::order_shown(object.parts.text) == Some(Shows::Either)
}

/// Reads a cell as people write dates. `why` is the reason that it has no standard form.
fn as_written(object: Object<'_>, why: Unreadable) -> Result<Period, Unreadable> {
    let cell = table_date::DATATYPES.iter().find(|&&(_, datatype)| datatype == object.parts.stem);
    let Some(&(order, _)) = cell else { return Err(why) };
    let text = object.text()?;
    match written::parse(text, order) {
        Ok(window) => Ok(Period::within(window)),
        Err(NotationFault::OtherForm)
            if !text.chars().all(|c| c.is_ascii_digit() || "-+:./ TZ#?Xx".contains(c)) =>
        {
            Err(Unreadable::invalid("it is no date such as 1801-03-31, 31 March 1801, c. 1450 or 44 BC"))
        }
        Err(fault) => Err(fault.or(why)),
    }
}

fn has_form(Parsed { value, is_xsd }: Parsed, form: XsdForm) -> bool {
    is_xsd
        && match form {
            XsdForm::DateTime => value.form == Form::Moment,
            XsdForm::DateTimeStamp => value.form == Form::Moment && value.zone != Zone::Absent,
            XsdForm::Date => value.form == Form::Within(Unit::Day),
            XsdForm::YearMonth => value.form == Form::Within(Unit::Month),
            XsdForm::Year => value.form == Form::Within(Unit::Year),
        }
}

/// Reads a year, month, date or date-time. `expected` is the form that the property calls for.
fn calendar(object: Object<'_>, expected: Option<XsdForm>) -> Result<Option<Parsed>, Unreadable> {
    let text = object.text()?;
    // A date without hyphens, a spreadsheet's day number or a Unix time would read as a year far off.
    let is_year = expected == Some(XsdForm::Year) || object.xsd_type() == Some("gYear");
    if text.len() > 4 && !is_year && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Unreadable::invalid(
            "a bare number this long is not taken for a year; write a date as YYYY-MM-DD",
        ));
    }
    if is_cell(object) {
        return Ok(table_date::parse(text)?.map(|value| Parsed { value, is_xsd: false }));
    }
    datetime::parse(text).map(Some)
}

/// What a literal says, and its XSD form if it has one.
struct Literal {
    period: Period,
    parsed: Option<Parsed>,
}

impl Literal {
    /// `expected` is the form that the property calls for. A date with no known digit gives nothing.
    fn read(
        triple: TripleId,
        object: Object<'_>,
        expected: Option<XsdForm>,
        remarks: &mut Remarks,
    ) -> Option<Self> {
        let read = match calendar(object, expected) {
            Ok(parsed) => Ok(Self { period: Period::within(parsed?.value.into()), parsed }),
            Err(why) => beyond_xsd(object, why)
                .or_else(|why| as_written(object, why))
                .map(|period| Self { period, parsed: None }),
        };
        remarks.readable(triple, read)
    }

    fn has_form(&self, form: XsdForm) -> bool {
        self.parsed.is_some_and(|parsed| has_form(parsed, form))
    }
}

/// Reads the forms that only EDTF and ISO 8601 have. `why` is the reason that the text is no XSD date.
fn beyond_xsd(object: Object<'_>, why: Unreadable) -> Result<Period, Unreadable> {
    let text = object.text()?;
    let is_edtf = object.parts.stem.starts_with(EDTF) || object.xsd_type() == Some("edtf");
    if !is_edtf && notation::could_be_two_years(text) {
        return Err(Unreadable::invalid(
            "it could be two years or a season; write years as 1936/1939, or type a season as EDTF",
        ));
    }
    if is_cell(object) && written::is_inferred(text) {
        return Err(why);
    }
    // Seven digits are an ordinal day in a text, but more likely a count in a number or a cell.
    let is_text = object.xsd_type().is_none_or(|name| name == "string" || name.starts_with("date"));
    let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
    if is_number && text.len() == 7 && (!is_text || is_cell(object)) {
        return Err(why);
    }
    notation::parse(text).map_err(|fault| if is_number { why } else { fault.or(why) })
}

/// Reads an interval, or a date as a period that begins and ends within it.
/// Any form will do, though it should be that of the literal's own datatype.
pub(super) fn any_period(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Period> {
    use XsdForm::{Date, DateTime, DateTimeStamp, Year, YearMonth};
    let literal = Literal::read(triple, object, None, remarks)?;
    let mut forms = [DateTime, DateTimeStamp, Date, YearMonth, Year].into_iter();
    if let Some(form) = forms.find(|form| object.xsd_type() == Some(form.datatype()))
        && !literal.has_form(form)
    {
        remarks.add(Code::LooseValue, [triple], ill_typed(form.datatype()));
    }
    Some(literal.period).filter(|period| *period != Period::default())
}

/// Reads a date where any form will do. An interval gives somewhere within it.
pub(super) fn any_window(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Window> {
    known_window(any_period(triple, object, remarks)?)
}

/// Reads a date that should have the form and datatype `expected`.
pub(super) fn window(
    triple: TripleId,
    object: Object<'_>,
    expected: XsdForm,
    remarks: &mut Remarks,
) -> Option<Window> {
    let literal = Literal::read(triple, object, Some(expected), remarks)?;
    let has_form = literal.has_form(expected);
    if object.xsd_type() != Some(expected.datatype()) || !has_form {
        remarks.add(Code::LooseValue, [triple], not_of_type(expected.datatype(), has_form));
    }
    known_window(literal.period)
}

/// Reads an `inXSDDateTime`, which shapes (6) and (7) hold to more.
pub(super) fn date_time_window(
    triple: TripleId,
    object: Object<'_>,
    remarks: &mut Remarks,
) -> Option<Window> {
    let literal = Literal::read(triple, object, Some(XsdForm::DateTime), remarks)?;
    let has_form = literal.has_form(XsdForm::DateTime);
    if object.xsd_type() != Some("dateTime") || !has_form {
        remarks.add(Code::WrongDatatype, [triple], not_of_type("dateTime", has_form));
    }
    let window = known_window(literal.period)?;
    if window.values().any(|value| value.zone == Zone::Absent) {
        remarks.add(Code::MissingTimezone, [triple], "{v} has no time zone").help = Some(Help::AddZone);
    }
    Some(window)
}

fn known_window(period: Period) -> Option<Window> {
    Some(period.window()).filter(|window| window.first.is_some() || window.last.is_some())
}

/// Reads a duration that should be an `xsd:duration`.
pub(super) fn duration(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Duration> {
    let duration = any_duration(triple, object, remarks)?;
    if duration_letters(object).is_none() {
        remarks.add(Code::LooseValue, [triple], not_of_type("duration", true));
    }
    Some(duration)
}

/// Reads a duration of any datatype, though it should have that datatype's form.
pub(super) fn any_duration(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Duration> {
    let duration = remarks.readable(triple, object.text().and_then(Duration::parse))?;
    if let Some((datatype, letters)) = object.xsd_type().zip(duration_letters(object)) {
        let text = object.parts.text.trim();
        let (date, time) = text.split_once('T').unwrap_or((text, ""));
        let has_letters =
            |part: &str, allowed: &str| part.chars().all(|c| c.is_ascii_digit() || allowed.contains(c));
        // Only seconds may have a fraction.
        let is_whole = time.rfind(['H', 'M']).is_none_or(|at| !time[..at].contains('.'));
        if !(has_letters(date, letters[0]) && has_letters(time, letters[1]) && is_whole) {
            remarks.add(Code::LooseValue, [triple], ill_typed(datatype));
        }
    }
    Some(duration)
}

/// What the literal's datatype allows beside digits, before the `T` and after it, if it is one of durations.
fn duration_letters(object: Object<'_>) -> Option<[&'static str; 2]> {
    match object.xsd_type()? {
        "duration" => Some(["-PYMD", "HMS."]),
        "dayTimeDuration" => Some(["-PD", "HMS."]),
        "yearMonthDuration" => Some(["-PYM", ""]),
        _ => None,
    }
}

/// Reads a position on a scale.
pub(super) fn number(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Number> {
    remarks.readable(triple, object.number())
}

/// Remarks on a number that is written as a string.
pub(super) fn expect_typed_number(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) {
    if object.xsd_type() == Some("string") || object.parts.kind == Kind::Tagged {
        remarks.add(Code::LooseValue, [triple], not_of_type("decimal", true));
    }
}

fn not_of_type(datatype: &str, has_form: bool) -> String {
    let fault = if has_form { "is not typed" } else { "does not have the form of an" };
    format!("{{v}} {fault} xsd:{datatype}, which {{p}} calls for")
}

fn ill_typed(datatype: &str) -> String {
    format!("{{v}} does not have the form of an xsd:{datatype}, which it is typed as")
}
