//! Replacements for a wrong value: the one that the rest entails, or the one that was probably meant.

use super::rest::Rest;
use super::{Action, Candidate, Change};
use crate::base::term::Term;
use crate::explain::likelihood::Offer;
use crate::model::{Says, Statement, read_date_like};
use crate::reason::Context;
use crate::store::TripleId;
use crate::store::vocabulary::Word;
use crate::time::allen::layout::Side;
use crate::time::value::MEAN_YEAR;
use crate::time::value::show::Style;
use crate::time::value::{Form, Number, Value};

pub(super) fn offered(context: &Context<'_>, offer: &Offer) -> Option<Candidate> {
    let store = context.store;
    let (changes, action) = match offer {
        Offer::Texts(texts) => {
            let changes = texts.iter().map(|(triple, text)| with_text(context, *triple, text));
            let mut shown: Vec<_> = texts.iter().map(|(_, text)| text.as_str()).collect();
            shown.dedup();
            (changes.collect::<Option<_>>()?, Action::Guess(shown.join(" and ")))
        }
        &Offer::Exchange([one, other]) => {
            let calls_for_type =
                |id| matches!(store.terms.word(store[id].predicate), Some(Word::InXsd(_) | Word::Field(_)));
            if store[one].predicate != store[other].predicate
                && (calls_for_type(one) || calls_for_type(other))
            {
                return None;
            }
            let giving = |triple, from| with_object(context, triple, store.term(store[from].object));
            (vec![giving(one, other), giving(other, one)], Action::Swap)
        }
    };
    Some(Candidate { changes, action, is_safe: false })
}

pub(super) fn is_far_off_in_table(context: &Context<'_>, offer: &Offer) -> bool {
    let store = context.store;
    let Offer::Texts(texts) = offer else { return false };
    texts.iter().all(|(triple, new)| {
        let literal = store[*triple].object;
        let [old, new] =
            [store.terms.parts(literal).text, new].map(|text| read_date_like(store, literal, text));
        let is_far = old.zip(new).is_some_and(|(old, new)| (old.start - new.start).abs() > 99 * MEAN_YEAR);
        is_far && store.is_from_table(*triple)
    })
}

fn with_object(context: &Context<'_>, triple: TripleId, object: Term) -> Change {
    let [subject, predicate, _] = context.store.terms_of(triple);
    Change { triple, replacement: Some([subject, predicate, object]) }
}

fn with_text(context: &Context<'_>, triple: TripleId, text: &str) -> Option<Change> {
    let Term::Literal { datatype, .. } = context.store.term(context.store[triple].object) else {
        return None;
    };
    Some(with_object(context, triple, Term::literal(text, &datatype)))
}

/// For two spellings of one moment, where only one may stand: the first dropped.
pub(super) fn repeated(context: &Context<'_>, blamed: [(&[TripleId], &[Statement]); 2]) -> Option<Candidate> {
    let [([one], [first]), (_, [second])] = blamed else { return None };
    let meaning = |statement: &Statement| {
        let value = context.interpretation.model.value_of(*statement)?;
        Some((statement.subject, statement.says, value.clock(), value.range()))
    };
    (meaning(first)? == meaning(second)?).then(|| Candidate::dropping(&[*one], Action::DropRedundant, true))
}

/// The value with which the triple says only what the rest entails. `statements` are all that it says.
pub(super) fn entailed(
    context: &Context<'_>,
    rest: &Rest,
    triple: TripleId,
    statements: &[Statement],
) -> Option<Candidate> {
    let (model, scales) = (&context.interpretation.model, &context.interpretation.scales);
    // A triple that says more, such as "at some time within", or that is only a bound, has no one right value.
    let &[statement] = statements else { return None };
    let old = model.value_of(statement).filter(|old| *old == old.unbounded())?;
    let x = rest.engine.entity_of(model.term(statement.subject))?;
    let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
    let range =
        Some(rest.engine.range(x.at(side), old.clock())).filter(|range| range.earliest.is_finite())?;
    let literal = context.store[triple].object;
    let read = |text: &str| match old.form {
        Form::Position(scale) => {
            let index = usize::from(scale);
            scales[index].value(index as u16, Number::parse(text, None).ok()?).ok()
        }
        _ => {
            let new = read_date_like(context.store, literal, text)?;
            (new.form == old.as_written().form).then_some(Value { start: new.start, ..old })
        }
    };
    // A field of a description, or one end of an interval literal, is not the whole value.
    read(context.store.terms.parts(literal).text.trim()).filter(|written| written.start == old.start)?;
    let (shown, _) = Style { like: old, clock: old.clock(), scales }.bound(range.earliest.floor(), false);
    let text = shown.split(' ').next()?;
    read(text).filter(|new| range.is_within(new.range()))?;
    let changes = vec![with_text(context, triple, text)?];
    Some(Candidate { changes, action: Action::Value(text.to_owned()), is_safe: true })
}
