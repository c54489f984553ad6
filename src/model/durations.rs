//! Reads the nodes that give durations.

use super::field_values::{is_gregorian, unit_of};
use super::fields::{FieldReader, Object, Remarked};
use super::scales;
use crate::store::TripleId;
use crate::store::vocabulary::Field;
use crate::time::value::{Duration, Unit};

/// The lengths that a node gives, each with its triples. It may be numeric and described as well.
pub(super) type Lengths = Vec<(Duration, Vec<TripleId>)>;

const NO_LENGTH: &str = "a duration whose length the input does not give is not compared";

/// Reads a `time:Duration` or a `time:GeneralDurationDescription`.
pub(super) fn read(node: &mut FieldReader<'_, '_>) -> Result<Lengths, Remarked> {
    if let Some(other) = other_calendar(node) {
        return Err(node.uncompared(Some(other.term), "durations in the calendar {t} are not compared"));
    }
    let mut lengths = Lengths::new();
    if let Some(length) = described(node)? {
        lengths.push((length, std::mem::take(&mut node.used)));
    }
    match numeric(node) {
        Ok(Some(length)) => lengths.insert(0, (length, std::mem::take(&mut node.used))),
        Ok(None) if lengths.is_empty() => return Err(node.uncompared(None, NO_LENGTH)),
        // Beside described fields, a unit only repeats the finest of them.
        Ok(None) => node.pass_over(Field::UnitType),
        Err(Remarked) => return Ok(lengths),
    }
    node.report_unread();
    Ok(lengths)
}

fn other_calendar<'a>(node: &mut FieldReader<'a, '_>) -> Option<Object<'a>> {
    node.pass_over(Field::ReferenceSystem);
    let mut systems = node.all(Field::ReferenceSystem).map(|(_, system)| system);
    systems.find(|&system| !is_gregorian(system) && scales::built_in(system.parts).is_none())
}

fn described(node: &mut FieldReader<'_, '_>) -> Result<Option<Duration>, Remarked> {
    let mut sum: Option<Duration> = None;
    for unit in [Unit::Year, Unit::Month, Unit::Week, Unit::Day, Unit::Hour, Unit::Minute, Unit::Second] {
        if let Some(count) = node.number(Field::Count(unit))? {
            sum = Some(node.together(sum.unwrap_or_default().plus(count, Duration::of(unit)))?);
        }
    }
    Ok(sum)
}

fn numeric(node: &mut FieldReader<'_, '_>) -> Result<Option<Duration>, Remarked> {
    let Some(count) = node.number(Field::NumericDuration)? else { return Ok(None) };
    let unknown = "durations in the unit {t} are not compared";
    match node.read_known(Field::UnitType, unknown, unit_length)? {
        Some(unit) => node.together(Duration::default().plus(count, unit)).map(Some),
        None if node.has(Field::UnitType) => Err(Remarked),
        None => Err(node.uncompared(None, "a numeric duration without a time:unitType is not compared")),
    }
}

/// A unit of OWL-Time, or one whose own fields give its length in those.
fn unit_length(unit: &mut FieldReader<'_, '_>, name: Object<'_>) -> Result<Option<Duration>, Remarked> {
    if let Some(built_in) = unit_of(name) {
        return Ok(Some(Duration::of(built_in)));
    }
    if other_calendar(unit).is_some() {
        return Ok(None);
    }
    if let Some(length) = described(unit)? {
        return Ok(Some(length));
    }
    match (unit.number(Field::NumericDuration)?, unit.read(Field::UnitType, |base| Ok(unit_of(base)))?) {
        (Some(count), Some(Some(base))) => {
            unit.together(Duration::default().plus(count, Duration::of(base))).map(Some)
        }
        _ => Ok(None),
    }
}
