//! Takes the conflicts among an entity's own statements, the plainest, as the violation rules give them.
//!
//! An entity may have thousands of values, and the rules would pair them all. So its statements
//! wait in queues, the tightest first, and each round gives the rules only the heads.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::found::Found;
use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::sorting::Sorting;
use crate::base::threads::BATCH;
use crate::datalog::violations::{self as rules, Own, Program};
use crate::model::{Model, Says};
use crate::reason::consistency::written::slack;
use crate::reason::network::Network;
use crate::store::ids::{Cause, Endpoint, Entity};
use crate::time::allen::layout::Side;
use crate::time::value::{Clock, Ticks, Value};

/// Where two conflicts want one statement, the earlier code here has it.
const PRECEDENCE: [Code; 3] = [Code::MultipleValues, Code::InstantAndInterval, Code::EndsBeforeBeginning];

/// What the statements of a queue give their entity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    DateTime,
    Instant,
    Proper,
    /// Dates on different clocks have no one order, so each clock has a queue.
    Date {
        side: Side,
        is_local: bool,
    },
}

#[derive(Clone, Copy)]
struct Waiting {
    entity: Entity,
    topic: Topic,
    cause: Cause,
    /// The statement that has the value: `cause` itself, or one about the instant that it names.
    dating: Cause,
}

/// Gives whether any conflict was taken.
pub(super) fn take_conflicts(network: &Network, found: &mut Found<'_>) -> bool {
    let waiting = waiting(network, found);
    let by_entity: Vec<_> = waiting.chunk_by(|one, other| one.entity == other.entity).collect();
    let is_one_queue = |one: &Waiting, other: &Waiting| one.topic == other.topic;
    let with_two = by_entity.into_iter().filter(|own| own.len() > 1);
    let mut open: Vec<Vec<_>> = with_two.map(|own| own.chunk_by(is_one_queue).collect()).collect();
    let found_before = found.conflicts.len();
    while !open.is_empty() && !found.is_full() {
        let mut conflicts = Vec::new();
        for batch in open.chunks_mut(BATCH) {
            let mut program = Program::new();
            for queue in batch.iter_mut().flatten() {
                give_heads(queue, found, &mut program);
            }
            conflicts.extend(rules::evaluate(program).own);
        }
        let rank = |code| PRECEDENCE.iter().position(|&other| other == code);
        let is_local = |causes| date(found.model, causes).is_some_and(|date| date.clock() == Clock::Local);
        conflicts.order_by_key(|&Own(code, x, one, other)| {
            (rank(code), x, [is_local(one), is_local(other)], [one, other])
        });
        let at_fault: Bits = conflicts.iter().map(|&Own(_, x, ..)| x.0).collect();
        for Own(_, _, one, other) in conflicts {
            found.take([one, other].concat());
        }
        open.retain(|queues| {
            queues.iter().copied().flatten().next().is_some_and(|it| at_fault.contains(it.entity.0))
        });
    }
    found.conflicts.len() > found_before
}

/// Drops what is used up from the ends of the queue, and gives the rules what then stands there.
fn give_heads(queue: &mut &[Waiting], found: &Found<'_>, program: &mut Program) {
    let model = found.model;
    let is_used_up = |waiting: &Waiting| !found.is_live(waiting.cause) || !found.is_live(waiting.dating);
    while queue.first().is_some_and(is_used_up) {
        queue.split_off_first();
    }
    while queue.last().is_some_and(is_used_up) {
        queue.split_off_last();
    }
    let Some(&Waiting { entity, topic, cause, dating }) = queue.first() else { return };
    match topic {
        Topic::Instant => program.extend([rules::Instant(cause, entity)]),
        Topic::Proper => program.extend([rules::Proper(cause, entity)]),
        // The queue is sorted by literal, so if any two differ, the first and the last do.
        Topic::DateTime => {
            for waiting in queue.iter().take(2).chain(queue.last()).filter(|it| !is_used_up(it)) {
                let statement = model.statements[waiting.cause.0 as usize];
                let literal = model.literal(found.context.store, statement);
                if let Some((literal, value)) = literal.zip(model.value_of(statement)) {
                    program.extend([rules::DateTime(waiting.cause, entity, literal, value)]);
                }
            }
        }
        Topic::Date { side, .. } => {
            let Some(value) = date(model, [cause, dating]) else { return };
            if dating == cause {
                return program.extend([rules::Bounded(cause, entity.at(side), value)]);
            }
            let instant = model.statements[dating.0 as usize].subject;
            program.extend([rules::Named(cause, entity.at(side), instant)]);
            program.extend([rules::Dated(dating, instant, value)]);
        }
    }
}

/// The date that one of the statements has.
fn date(model: &Model, causes: [Cause; 2]) -> Option<Value> {
    causes
        .into_iter()
        .find_map(|cause| model.value_of(model.statement(cause)?))
        .filter(|value| value.is_date())
}

/// The statements that are not used up, sorted into their queues.
fn waiting(network: &Network, found: &Found<'_>) -> Vec<Waiting> {
    let (model, store) = (found.model, found.context.store);
    let mut waiting = Vec::new();
    for (topic, typed) in [Topic::Instant, Topic::Proper].into_iter().zip(&network.kinds) {
        let is_both = |x: Entity| network.instants.contains(x.0) && network.proper.contains(x.0);
        let typed = typed.iter().filter(|&&(entity, _)| is_both(entity));
        waiting.extend(typed.map(|&(entity, cause)| Waiting { entity, topic, cause, dating: cause }));
    }
    let tightest = tightest_dates(found);
    for (cause, statement) in model.causes().filter(|&(cause, _)| found.is_live(cause)) {
        let entity = statement.subject;
        let mut add_date = |side, dating| {
            if let Some(value) = date(model, [dating; 2]) {
                let topic = Topic::Date { side, is_local: value.clock() == Clock::Local };
                waiting.push(Waiting { entity, topic, cause, dating });
            }
        };
        match (statement.says, statement.other()) {
            (Says::Bounded(side), _) => add_date(side, cause),
            (Says::Has(side), Some(instant)) if instant != entity => {
                for clock in Clock::BOTH {
                    if let Some(&(_, dating)) = tightest.get(&(instant.at(side), clock)) {
                        add_date(side, dating);
                    }
                }
            }
            (Says::DateTime, _) => {
                waiting.push(Waiting { entity, topic: Topic::DateTime, cause, dating: cause })
            }
            _ => {}
        }
    }
    let tightness = |it: &Waiting| match it.topic {
        Topic::Date { side, .. } => {
            date(model, [it.dating; 2]).map(|value| (slack(value, side), Reverse(it.cause)))
        }
        _ => None,
    };
    let spelling = |it: &Waiting| {
        let statement = model.statement(it.cause).filter(|_| it.topic == Topic::DateTime)?;
        Some(store.terms.parts(model.literal(store, statement)?))
    };
    waiting.order_by(|one, other| {
        let by_queue = (one.entity, one.topic).cmp(&(other.entity, other.topic));
        by_queue.then_with(|| (tightness(one), spelling(one)).cmp(&(tightness(other), spelling(other))))
    });
    waiting
}

/// For each instant, side and clock, the slack and the statement of its tightest date.
fn tightest_dates(found: &Found<'_>) -> FxHashMap<(Endpoint, Clock), (Ticks, Cause)> {
    let mut tightest = FxHashMap::default();
    for (cause, statement) in found.model.causes() {
        if let Says::Dated | Says::DateTime = statement.says
            && let Some(value) = date(found.model, [cause; 2]).filter(|_| found.is_live(cause))
        {
            for side in Side::BOTH {
                let offered = (slack(value, side), cause);
                let kept = tightest.entry((statement.subject.at(side), value.clock())).or_insert(offered);
                *kept = offered.min(*kept);
            }
        }
    }
    tightest
}
