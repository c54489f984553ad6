//! Finds the evidence that lies among an entity's own statements, which is the plainest.

use super::found::Found;
use crate::base::collections::Lists;
use crate::base::sorting::Sorting;
use crate::model::{Model, Says};
use crate::reason::consistency::written::slack;
use crate::reason::network::Network;
use crate::store::ids::{Cause, Entity};
use crate::time::allen::layout::Side;
use crate::time::value::{Clock, Value};

pub(super) fn two_date_times(found_so_far: &mut Found<'_>) {
    let (model, store) = (found_so_far.model, found_so_far.context.store);
    let literal = |cause| model.literal(store, model.statement(cause)?);
    let mut earlier = vec![Cause::NONE; model.entities.len()];
    for (cause, statement) in model.causes().filter(|(_, statement)| statement.says == Says::DateTime) {
        let other = earlier[statement.subject.index()];
        if other == Cause::NONE || !found_so_far.is_live(other) {
            earlier[statement.subject.index()] = cause;
        } else if found_so_far.is_live(cause) && literal(other) != literal(cause) {
            found_so_far.take(vec![other, cause]);
        }
    }
}

pub(super) fn both_kinds(network: &Network, found_so_far: &mut Found<'_>) {
    let [mut instants, mut proper] = network.kinds.each_ref().map(|kind| kind.iter().peekable());
    while let (Some(&&(one, as_instant)), Some(&&(other, as_proper))) = (instants.peek(), proper.peek()) {
        if one < other || !found_so_far.is_live(as_instant) {
            instants.next();
        } else if other < one || !found_so_far.is_live(as_proper) {
            proper.next();
        } else {
            found_so_far.take(vec![as_instant, as_proper]);
        }
    }
}

/// A value of an endpoint, with the statements that give it: one, or two by way of an instant.
type Given = (Value, [Cause; 2]);

fn date(model: &Model, cause: Cause) -> Option<Value> {
    model.value_of(model.statement(cause)?).filter(|value| value.is_date())
}

/// The dates of each instant by side and clock, the tightest first, and how many are used up.
struct InstantDates {
    dates: Lists,
    used_up: Vec<u32>,
}

impl InstantDates {
    fn key(instant: Entity, side: Side, clock: Clock) -> u32 {
        instant.at(side).0 << 1 | clock as u32
    }

    fn of(model: &Model) -> Self {
        let mut dated = Vec::new();
        for (cause, statement) in model.causes() {
            if let (Says::Dated | Says::DateTime, Some(value)) = (statement.says, date(model, cause)) {
                dated.extend(Side::BOTH.map(|side| {
                    (Self::key(statement.subject, side, value.clock()), slack(value, side), cause.0)
                }));
            }
        }
        dated.order();
        let keys = 4 * model.entities.len();
        Self { dates: Lists::new(keys, dated.iter().map(|dated| (dated.0, dated.2))), used_up: vec![0; keys] }
    }

    fn tightest(&mut self, key: u32, found_so_far: &Found<'_>) -> Cause {
        let used_up = &mut self.used_up[key as usize];
        while let Some(&cause) = self.dates.of(key).get(*used_up as usize) {
            if found_so_far.is_live(Cause(cause)) {
                return Cause(cause);
            }
            *used_up += 1;
        }
        Cause::NONE
    }
}

/// Takes the entities whose written end is before their written beginning. Gives whether any was.
pub(super) fn reversed(found_so_far: &mut Found<'_>) -> bool {
    let model = found_so_far.model;
    let sides = model.causes().filter_map(|(cause, statement)| match statement.says {
        // Every instant is its own beginning and end, so to say so writes no value down.
        Says::Has(_) if statement.other() == Some(statement.subject) => None,
        Says::Has(side) | Says::Bounded(side) => Some((statement.subject.at(side).0, cause.0)),
        _ => None,
    });
    let (statements, mut instants) = (Lists::new(2 * model.entities.len(), sides), InstantDates::of(model));
    let mut has_taken = false;
    // Values on different clocks have no one order, so each clock has its own list.
    let mut given: [[Vec<Given>; Clock::BOTH.len()]; 2] = Default::default();
    for entity in model.all_entities() {
        for (side, given) in Side::BOTH.into_iter().zip(&mut given) {
            given.iter_mut().for_each(Vec::clear);
            for &index in statements.of(entity.at(side).0) {
                let datings = match model.statements[index as usize].other() {
                    Some(instant) => Clock::BOTH.map(|clock| {
                        instants.tightest(InstantDates::key(instant, side, clock), found_so_far)
                    }),
                    None => [Cause(index), Cause::NONE],
                };
                for dating in datings {
                    if let Some(value) = date(model, dating) {
                        given[value.clock() as usize].push((value, [Cause(index), dating]));
                    }
                }
            }
            for given in given {
                given.order_by_key(|&(value, _)| std::cmp::Reverse(slack(value, side)));
            }
        }
        let [beginnings, ends] = &mut given;
        for beginnings in beginnings.iter_mut().filter(|given| !given.is_empty()) {
            for ends in ends.iter_mut() {
                has_taken |= take_reversed([beginnings, ends], found_so_far);
            }
        }
    }
    has_taken
}

/// `given` has an entity's beginnings and ends, the tightest last.
fn take_reversed(mut given: [&mut Vec<Given>; 2], found_so_far: &mut Found<'_>) -> bool {
    let mut has_taken = false;
    loop {
        for given in given.iter_mut() {
            while given
                .pop_if(|(_, causes)| !causes.iter().all(|&cause| found_so_far.is_live(cause)))
                .is_some()
            {}
        }
        match (given[0].last(), given[1].last()) {
            (Some(&(beginning, first)), Some(&(end, second))) if end.as_written().is_before(beginning) => {
                found_so_far.take([first, second].concat());
                has_taken = true;
            }
            _ => return has_taken,
        }
    }
}
