//! Reads literal values, and remarks on how they are spelt.

use super::fields::Object;
use super::remarks::Remarks;
use crate::code::Code;
use crate::graph::vocabulary::XsdForm;
use crate::graph::{Kind, Parts, TripleId};
use crate::term::{OWT, XSD};
use crate::value::datetime::{self, Parsed};
use crate::value::{Decimal, Duration, Form, Unit, Unreadable, Value, Zone, table_date};

/// The local name of the literal's datatype, if XSD has it.
fn xsd_type(literal: Parts<'_>) -> Option<&str> {
    literal.stem.strip_prefix(XSD).filter(|_| literal.kind == Kind::Literal)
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
    let is_cell = object.parts.stem.strip_prefix(OWT) == Some("tableDate");
    // 20240331, a spreadsheet's day number or a Unix time would read as a year far off.
    let is_year = expected == Some(XsdForm::Year) || xsd_type(object.parts) == Some("gYear");
    if text.len() > 4 && !is_year && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Unreadable::invalid(
            "a bare number this long is not taken for a year; write a date as YYYY-MM-DD",
        ));
    }
    if is_cell {
        return Ok(table_date::parse(text)?.map(|value| Parsed { value, is_xsd: false }));
    }
    datetime::parse(text).map(Some)
}

/// Reads a date where any form will do.
pub(super) fn any_date(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Value> {
    Some(remarks.readable(triple, calendar(object, None))??.value)
}

/// Reads a date that should have the form and datatype `expected`.
pub(super) fn date(
    triple: TripleId,
    object: Object<'_>,
    expected: XsdForm,
    remarks: &mut Remarks,
) -> Option<Value> {
    let parsed = remarks.readable(triple, calendar(object, Some(expected)))??;
    if xsd_type(object.parts) != Some(expected.datatype()) || !has_form(parsed, expected) {
        remarks.add(Code::LooseValue, [triple], not_of_type(expected.datatype(), has_form(parsed, expected)));
    }
    Some(parsed.value)
}

/// Reads an `inXSDDateTime`, which shapes (6) and (7) hold to more.
pub(super) fn date_time(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Value> {
    let parsed = remarks.readable(triple, calendar(object, Some(XsdForm::DateTime)))??;
    let has_form = has_form(parsed, XsdForm::DateTime);
    if xsd_type(object.parts) != Some("dateTime") || !has_form {
        remarks.add(Code::WrongDatatype, [triple], not_of_type("dateTime", has_form));
    }
    if parsed.value.zone == Zone::Absent {
        remarks.add(Code::MissingTimezone, [triple], "{v} has no time zone");
    }
    Some(parsed.value)
}

pub(super) fn duration(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Duration> {
    let duration = remarks.readable(triple, object.text().and_then(Duration::parse))?;
    if !matches!(xsd_type(object.parts), Some("duration" | "dayTimeDuration" | "yearMonthDuration")) {
        remarks.add(Code::LooseValue, [triple], not_of_type("duration", true));
    }
    Some(duration)
}

/// Reads a position on a scale.
pub(super) fn number(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) -> Option<Decimal> {
    remarks.readable(triple, object.number())
}

/// Remarks on a number that is written as a string.
pub(super) fn expect_typed_number(triple: TripleId, object: Object<'_>, remarks: &mut Remarks) {
    if xsd_type(object.parts) == Some("string") || object.parts.kind == Kind::Tagged {
        remarks.add(Code::LooseValue, [triple], not_of_type("decimal", true));
    }
}

fn not_of_type(datatype: &str, has_form: bool) -> String {
    let fault = if has_form { "is not typed" } else { "does not have the form of an" };
    format!("{{v}} {fault} xsd:{datatype}, which {{p}} calls for")
}
