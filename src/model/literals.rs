//! Reads literal values, and remarks on how they are spelt.

use super::fields::Object;
use super::remarks::{Help, Remarks};
use crate::base::code::Code;
use crate::store::vocabulary::XsdForm;
use crate::store::{Kind, Store, TermId, TripleId};
use crate::time::value::written::{self, Shows};
use crate::time::value::{
    self, CellStyle, Dialect, Duration, Form, Number, Parsed, Period, Unit, Value, Window, Zone,
};

/// What the datatypes of EDTF begin with.
const EDTF: &str = "http://id.loc.gov/datatypes/edtf";

/// Whether the cell is another date with its day first than with its month first, and nothing says which.
pub(crate) fn lacks_date_order(store: &Store, cell: TripleId) -> bool {
    let date = store.terms.parts(store[cell].object);
    let is_ambiguous = |style: CellStyle| {
        style.order.is_none() && written::order_shown(&style.widened(date.text)) == Some(Shows::Either)
    };
    CellStyle::of(date.stem).is_some_and(is_ambiguous) && store.is_from_table(cell)
}

/// Whether the literal is spelt as XSD demands of the form.
fn has_form(literal: &Parsed, form: XsdForm) -> bool {
    literal.xsd.is_some_and(|value| match form {
        XsdForm::DateTime => value.form == Form::Moment,
        XsdForm::DateTimeStamp => value.form == Form::Moment && value.zone != Zone::Absent,
        XsdForm::Date => value.form == Form::Within(Unit::Day),
        XsdForm::YearMonth => value.form == Form::Within(Unit::Month),
        XsdForm::Year => value.form == Form::Within(Unit::Year),
    })
}

/// The forms that the literal's datatype allows. `expected` is the form that the property calls for.
fn dialect(object: Object<'_>, expected: Option<XsdForm>) -> Dialect {
    let is_year = expected == Some(XsdForm::Year);
    if let Some(name) = object.xsd_type() {
        return Dialect::Literal {
            is_year: is_year || name == "gYear",
            is_edtf: name == "edtf",
            is_text: name == "string" || name.starts_with("date"),
        };
    }
    match CellStyle::of(object.parts.stem) {
        Some(style) => Dialect::Cell { is_year, style },
        None => Dialect::Literal { is_year, is_edtf: object.parts.stem.starts_with(EDTF), is_text: true },
    }
}

/// The single date that a text would be, if it had the datatype of this literal.
pub(crate) fn read_date_like(store: &Store, literal: TermId, text: &str) -> Option<Value> {
    value::parse_value(text, dialect(Object::of(store, literal), None)).ok()
}

/// A date with no known digit gives nothing, and no remark.
fn read(
    triple: TripleId,
    object: Object<'_>,
    expected: Option<XsdForm>,
    remarks: &mut Remarks,
) -> Option<Parsed> {
    let parsed = object.text().and_then(|text| value::parse(text, dialect(object, expected)));
    remarks.readable(triple, parsed)?
}

/// Reads an interval, or a date as a period that begins and ends within it.
/// Any form will do, though it should be that of the literal's own datatype.
pub(super) fn any_period(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Period> {
    use XsdForm::{Date, DateTime, DateTimeStamp, Year, YearMonth};
    let literal = read(triple, object, None, remarks)?;
    let mut forms = [DateTime, DateTimeStamp, Date, YearMonth, Year].into_iter();
    if let Some(form) = forms.find(|form| object.xsd_type() == Some(form.datatype()))
        && !has_form(&literal, form)
    {
        remarks.add(Code::LooseValue, [triple], ill_typed(form.datatype()));
    } else if literal.is_loose {
        remarks.add(Code::LooseValue, [triple], "{v} is read as a date, but is not written as YYYY-MM-DD");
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
    let literal = read(triple, object, Some(expected), remarks)?;
    let has_form = has_form(&literal, expected);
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
    let literal = read(triple, object, Some(XsdForm::DateTime), remarks)?;
    let has_form = has_form(&literal, XsdForm::DateTime);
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
