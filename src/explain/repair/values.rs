//! Replacements for a wrong value, and the range that it must lie in.

use std::collections::BTreeSet;

use super::Change;
use super::rest::Rest;
use super::{Action, Blames, Candidate};
use crate::base::term::Term;
use crate::model::{Says, Statement};
use crate::reason::Context;
use crate::store::TripleId;
use crate::store::vocabulary::Word;
use crate::time::allen::layout::Side;
use crate::time::value::show::Style;
use crate::time::value::{Dialect, Form, Number, Scale, Value, parse_value};

/// Longer literals are not searched for typing slips.
const LONGEST_TO_GUESS: usize = 40;

/// For two values of which either may be wrong: the two swapped, or one less if they are one moment.
pub(super) fn for_tie(
    context: &Context<'_>,
    statements: &Blames,
    blamed: &[Vec<TripleId>],
) -> Vec<Candidate> {
    let store = context.store;
    let values: Vec<_> =
        blamed.iter().filter(|triples| store.terms.is_literal(store[triples[0]].object)).collect();
    let [one, other] = values[..] else { return Vec::new() };
    let said = [one, other].map(|triples| {
        let statement = statements.get(&store[triples[0]])?;
        Some((statement.subject, statement.says, context.interpretation.model.value_of(*statement)?))
    });
    let [Some((x, x_says, x_value)), Some((y, y_says, y_value))] = said else { return Vec::new() };
    if (x, x_says) == (y, y_says) {
        let is_same = (x_value.clock(), x_value.range()) == (y_value.clock(), y_value.range());
        return Vec::from_iter(is_same.then(|| Candidate::dropping(one, Action::DropRedundant, true)));
    }
    let [first, second] = [one, other].map(|triples| store[triples[0]]);
    let calls_for_type =
        |predicate| matches!(store.terms.word(predicate), Some(Word::InXsd(_) | Word::Field(_)));
    let is_alike = match (x_value.form, y_value.form) {
        (Form::Position(scale), Form::Position(another)) => scale == another,
        (Form::Position(_), _) | (_, Form::Position(_)) => false,
        _ => {
            first.predicate == second.predicate
                || !(calls_for_type(first.predicate) || calls_for_type(second.predicate))
        }
    };
    if !is_alike {
        return Vec::new();
    }
    let giving = |triples: &[TripleId], literal| with_object(context, triples, &store.term(literal));
    let changes = [giving(one, second.object), giving(other, first.object)].concat();
    vec![Candidate { changes, action: Action::Swap, is_safe: false }]
}

fn with_object(context: &Context<'_>, triples: &[TripleId], object: &Term) -> Vec<Change> {
    let change = |&triple: &TripleId| {
        let [subject, predicate, _] = context.store.terms_of(triple);
        Change { triple, replacement: Some([subject, predicate, object.clone()]) }
    };
    triples.iter().map(change).collect()
}

/// For a value that the data singles out: what to try in its place, and its earliest and latest.
pub(super) fn for_wrong(
    context: &Context<'_>,
    rest: &Rest,
    triples: &[TripleId],
    statement: Statement,
) -> (Vec<Candidate>, [Option<String>; 2]) {
    let (model, scales) = (&context.interpretation.model, &context.interpretation.scales);
    let (Some(old), Some(x)) =
        (model.value_of(statement), rest.engine.entity_of(model.term(statement.subject)))
    else {
        return Default::default();
    };
    let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
    let (range, style) =
        (rest.engine.range(x.at(side), old.clock()), Style { like: old, clock: old.clock(), scales });
    let window = [
        range.earliest.is_finite().then(|| style.bound(range.earliest.floor(), false).0),
        range.latest.is_finite().then(|| style.bound(range.latest.ceiling(), true).0),
    ];
    let Term::Literal { text, datatype } = context.store.term(context.store[triples[0]].object) else {
        return (Vec::new(), window);
    };
    // A field of a description, or one end of an interval literal, is not the whole value.
    let read = |text: &str| read_like(text, old, scales);
    if read(&text).is_none_or(|value| value.start != old.start) || window.contains(&None) {
        return (Vec::new(), window);
    }
    let writing = |text: String, action: fn(String) -> Action, is_safe| Candidate {
        changes: with_object(context, triples, &Term::literal(&text, &datatype)),
        action: action(text),
        is_safe,
    };
    let number_or_date = |shown: String| shown.split(' ').next().unwrap_or_default().to_owned();
    let is_entailed = |text: &String| read(text).is_some_and(|new| new.range().intersection(range) == range);
    if let Some(entailed) = window[0].clone().map(number_or_date).filter(is_entailed) {
        return (vec![writing(entailed, Action::Value, true)], window);
    }
    let fits = |text: &String| {
        read(text).is_some_and(|new| !new.as_written().range().intersection(range).is_empty())
    };
    let mut fitting =
        slips(&text).into_iter().map(|texts| texts.into_iter().filter(fits).collect::<Vec<_>>());
    match fitting.find(|texts| !texts.is_empty()).as_deref() {
        Some([only]) => (vec![writing(only.clone(), Action::Guess, false)], window),
        _ => (Vec::new(), window),
    }
}

/// The value that the text would be in the place of `old`, if it has the same form.
fn read_like(text: &str, old: Value, scales: &[Scale]) -> Option<Value> {
    if let Form::Position(scale) = old.form {
        let index = usize::from(scale);
        return scales[index].value(index as u16, Number::parse(text, None).ok()?).ok();
    }
    let new = parse_value(text, Dialect::Xsd).ok()?;
    (new.form == old.as_written().form).then_some(Value { start: new.start, ..old })
}

/// The texts that are one typing slip away, by kind of slip: a moved point, two digits swapped, a wrong digit.
fn slips(text: &str) -> [BTreeSet<String>; 3] {
    let mut slips: [BTreeSet<String>; 3] = Default::default();
    if !text.is_ascii() || text.len() > LONGEST_TO_GUESS {
        return slips;
    }
    if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        let digits = format!("0{}0", text.replace('.', ""));
        for (whole, fraction) in (1..=digits.len()).map(|point| digits.split_at(point)) {
            let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
            let point = if fraction.is_empty() && !text.contains('.') { "" } else { "." };
            slips[0].insert(format!("{whole:0>1}{point}{fraction:0<places$}", places = point.len()));
        }
    }
    for (at, digit) in text.char_indices().filter(|(_, c)| c.is_ascii_digit()) {
        let (before, after) = (&text[..at], &text[at + 1..]);
        if let Some(next) = after.chars().next().filter(char::is_ascii_digit) {
            slips[1].insert(format!("{before}{next}{digit}{}", &after[1..]));
        }
        slips[2].extend((0..10).map(|other| format!("{before}{other}{after}")));
    }
    slips
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_of_a_number_move_its_point_and_swap_its_digits() {
        let [moved, swapped, other] = slips("14.5");
        assert!(["145.0", "1.45", "0.145", "1450.0"].iter().all(|text| moved.contains(*text)), "{moved:?}");
        assert_eq!(Vec::from_iter(swapped), ["41.5"]);
        assert!(other.contains("74.5"));
    }
}
