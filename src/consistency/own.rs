//! Conflicts among an entity's own statements. They make the plainest findings, and two of
//! them are errors even where some timeline would do.

use crate::allen::layout::Side;
use crate::collections::{Bits, Lists};
use crate::datalog::violations::{DateTimes, Kinds, Violations, Written};
use crate::graph::Store;
use crate::ids::{Cause, Entity};
use crate::model::{Model, Says};
use crate::network::Network;
use crate::value::{Clock, Form, Value};

/// Takes conflicts as they are found, and knows which statements are not yet used up.
pub(crate) trait Tally {
    fn is_live(&self, cause: Cause) -> bool;

    /// Uses up at least one of the statements.
    fn take(&mut self, conflict: Vec<Cause>);
}

impl Tally for Bits {
    fn is_live(&self, cause: Cause) -> bool {
        !self.contains(cause.0)
    }

    fn take(&mut self, conflict: Vec<Cause>) {
        self.extend(conflict.into_iter().map(|cause| cause.0));
    }
}

/// The entities with an own conflict that the order and bounds do not show.
pub(super) fn suspects(store: &Store, model: &Model) -> Vec<u32> {
    let mut used = Bits::default();
    two_date_times(store, model, &mut used);
    if model.values.iter().any(|value| matches!(value.form, Form::Closing(_))) {
        while reversed(model, &mut used) {}
    }
    let at_fault =
        model.causes().take_while(|_| !used.is_empty()).filter(|(cause, _)| used.contains(cause.0));
    at_fault.flat_map(|(_, statement)| statement.entities()).map(|entity| entity.0).collect()
}

pub(crate) fn two_date_times(store: &Store, model: &Model, tally: &mut impl Tally) {
    let literal =
        |cause| model.triples(model.statement(cause)?.support).next().map(|triple| store[triple].object);
    let mut earlier = vec![Cause::NONE; model.entities.len()];
    for (cause, statement) in model.causes().filter(|(_, statement)| statement.says == Says::DateTime) {
        let other = earlier[statement.subject.index()];
        if other == Cause::NONE || !tally.is_live(other) {
            earlier[statement.subject.index()] = cause;
        } else if let (Some(one), Some(another)) = (literal(other), literal(cause))
            && tally.is_live(cause)
            && Violations::faults(DateTimes(statement.subject, one, another))
        {
            tally.take(vec![other, cause]);
        }
    }
}

pub(crate) fn both_kinds(network: &Network, tally: &mut impl Tally) {
    let [mut instants, mut proper] = network.kinds.each_ref().map(|kind| kind.iter().peekable());
    while let (Some(&&(one, as_instant)), Some(&&(other, as_proper))) = (instants.peek(), proper.peek()) {
        if one < other || !tally.is_live(as_instant) {
            instants.next();
        } else if other < one || !tally.is_live(as_proper) || !Violations::faults(Kinds(one, true, true)) {
            proper.next();
        } else {
            tally.take(vec![as_instant, as_proper]);
        }
    }
}

/// A value of an endpoint, with the statements that give it: one, or two by way of an instant.
type Given = (Value, [Cause; 2]);

/// Takes the entities whose written end is before their written beginning. Gives whether any was.
pub(crate) fn reversed(model: &Model, tally: &mut impl Tally) -> bool {
    let date = |cause| model.value_of(model.statement(cause)?).filter(|value| value.is_date());
    let live_date = |cause| date(cause).filter(|_| tally.is_live(cause));
    // The later a beginning and the earlier an end, the lower its key.
    let key = |value: Value, side| match side {
        Side::Beginning => -value.range().earliest.floor(),
        Side::End => value.as_written().range().latest.floor(),
    };
    // Values on different clocks have no one order, so each clock has its own extremes.
    let mut extremes = vec![[[Cause::NONE; 2]; Clock::BOTH.len()]; model.entities.len()];
    for (cause, statement) in
        model.causes().filter(|(_, statement)| matches!(statement.says, Says::Dated | Says::DateTime))
    {
        let Some(new) = live_date(cause) else { continue };
        let extremes = &mut extremes[statement.subject.index()][new.clock() as usize];
        for (side, extreme) in Side::BOTH.into_iter().zip(extremes) {
            if live_date(*extreme).is_none_or(|old| key(new, side) < key(old, side)) {
                *extreme = cause;
            }
        }
    }
    let sides = model.causes().filter_map(|(cause, statement)| match statement.says {
        // Every instant is its own beginning and end, so to say so writes no value down.
        Says::Has(_) if statement.other() == Some(statement.subject) => None,
        Says::Has(side) | Says::Bounded(side) => Some((statement.subject.at(side).0, cause.0)),
        _ => None,
    });
    let statements = Lists::new(2 * model.entities.len(), sides);
    let mut has_taken = false;
    let mut given: [[Vec<Given>; Clock::BOTH.len()]; 2] = Default::default();
    for entity in model.all_entities() {
        for (side, given) in Side::BOTH.into_iter().zip(&mut given) {
            given.iter_mut().for_each(Vec::clear);
            for &index in statements.of(entity.at(side).0) {
                let datings = match model.statements[index as usize].other() {
                    Some(instant) => extremes[instant.index()].map(|on_clock| on_clock[side as usize]),
                    None => [Cause(index), Cause::NONE],
                };
                for dating in datings {
                    if let Some(value) = date(dating) {
                        given[value.clock() as usize].push((value, [Cause(index), dating]));
                    }
                }
            }
            for given in given {
                given.sort_by_key(|&(value, _)| std::cmp::Reverse(key(value, side)));
            }
        }
        let [beginnings, ends] = &mut given;
        for beginnings in beginnings.iter_mut().filter(|given| !given.is_empty()) {
            for ends in ends.iter_mut() {
                has_taken |= take_reversed(entity, [beginnings, ends], tally);
            }
        }
    }
    has_taken
}

/// `given` has the entity's beginnings and ends, the most extreme last.
fn take_reversed(entity: Entity, mut given: [&mut Vec<Given>; 2], tally: &mut impl Tally) -> bool {
    let mut has_taken = false;
    loop {
        for given in given.iter_mut() {
            while given.pop_if(|(_, causes)| !causes.iter().all(|&cause| tally.is_live(cause))).is_some() {}
        }
        match (given[0].last(), given[1].last()) {
            (Some(&(beginning, first)), Some(&(end, second)))
                if Violations::faults(Written(entity, beginning, end)) =>
            {
                tally.take([first, second].concat());
                has_taken = true;
            }
            _ => return has_taken,
        }
    }
}
