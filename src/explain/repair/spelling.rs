//! Repairs of how a value or a term is spelt.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Change;
use super::trial::{apply, cover_copies};
use super::{Action, Candidate};
use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::term::{TIME, Term, XSD};
use crate::explain::evidence::conflicts_as_found;
use crate::model::{Model, Remark, Says};
use crate::reason::Context;
use crate::store::vocabulary::{Field, Namespace, Word, XsdForm};
use crate::store::{Kind, Store, Triple, TripleId};
use crate::time::value::{Dialect, Duration, Form, Range, Unit, Zone, loose, parse};

/// For each remark, a respelling that ends it, and brings no other or any contradiction.
pub(crate) fn repairs(context: &Context<'_>, remarks: &[&Remark]) -> Result<Vec<Option<Candidate>>, Error> {
    // They are tried apart, so that a wrong guess takes no safe repair with it.
    let (safe, guessed) = (tried(context, remarks, respelling)?, tried(context, remarks, exchange)?);
    Ok(safe.into_iter().zip(guessed).map(|(safe, guessed)| safe.or(guessed)).collect())
}

/// The proposals that stand the trial. A safe one must keep the value.
fn tried(
    context: &Context<'_>,
    remarks: &[&Remark],
    propose: fn(&Store, &Remark) -> Option<Candidate>,
) -> Result<Vec<Option<Candidate>>, Error> {
    let store = context.store;
    let mut proposals: Vec<_> = remarks.iter().map(|remark| propose(store, remark)).collect();
    if proposals.iter().all(Option::is_none) {
        return Ok(proposals);
    }
    cover_copies(store, proposals.iter_mut().flatten());
    // Where a value and its namespace are both respelt, it is the value that has to prove itself.
    let mut by_code: Vec<_> =
        proposals.iter().zip(remarks).filter_map(|(it, remark)| Some((it.as_ref()?, remark.code))).collect();
    by_code.order_by_key(|&(_, code)| code != Code::WrongNamespace);
    let (edited, interpretation) =
        apply(context, by_code.iter().flat_map(|(proposal, _)| &proposal.changes))?;
    let noted =
        |remarks: &[Remark]| remarks.iter().map(|it| (it.triples[0], it.code)).collect::<FxHashSet<_>>();
    let (before, after) = (noted(&context.interpretation.remarks), noted(&interpretation.remarks));
    let mut with_new: FxHashSet<_> = after.difference(&before).map(|&(triple, _)| triple).collect();
    // A value that is read anew may contradict another.
    let respelt = Context { store: &edited, interpretation: &interpretation, budget: context.budget };
    let was_consistent = |triples: &Vec<TripleId>| {
        conflicts_as_found(context, &context.model(triples)).is_some_and(|found| found.is_empty())
    };
    with_new.extend(
        conflicts_as_found(&respelt, &interpretation.model)
            .into_iter()
            .flatten()
            .filter(was_consistent)
            .flatten(),
    );
    let respelt_values = remarks.iter().filter(|remark| remark.code != Code::WrongNamespace);
    let wanted = respelt_values.map(|remark| remark.triples[0].0).collect();
    let [old_values, new_values] =
        [context.interpretation, &interpretation].map(|it| values(&it.model, &wanted));
    for (proposal, remark) in proposals.iter_mut().zip(remarks) {
        let triple = remark.triples[0];
        let is_safe = proposal.as_ref().is_some_and(|it| it.is_safe);
        let keeps_value = old_values.get(&triple) == new_values.get(&triple);
        if (is_safe && !keeps_value) || after.contains(&(triple, remark.code)) || with_new.contains(&triple) {
            *proposal = None;
        }
    }
    Ok(proposals)
}

/// The range of a date, or a duration.
type Given = (Option<Range>, Option<Duration>);

/// The ranges and the durations that each of the `wanted` triples gives.
fn values(model: &Model, wanted: &Bits) -> FxHashMap<TripleId, Vec<Given>> {
    let mut values = FxHashMap::<_, Vec<_>>::default();
    for &statement in &model.statements {
        let value = match model.value_of(statement) {
            Some(value) => (Some(value.range()), None),
            None if statement.says == Says::Lasts => (None, Some(model.durations[statement.object as usize])),
            None => continue,
        };
        for triple in model.triples(statement.support).filter(|triple| wanted.contains(triple.0)) {
            values.entry(triple).or_default().push(value);
        }
    }
    values
}

/// Exchanges the day and the month of a date that cannot be read otherwise.
fn exchange(store: &Store, remark: &Remark) -> Option<Candidate> {
    let triple = remark.triples[0];
    if remark.code != Code::InvalidValue || store.is_from_table(triple) {
        return None;
    }
    let mut terms = store.terms_of(triple);
    let (Term::Literal { text, .. } | Term::Tagged { text, .. }) = &mut terms[2] else { return None };
    *text = loose::with_day_and_month_exchanged(text.trim())?;
    let action = Action::Guess(text.clone());
    Some(Candidate { changes: vec![Change { triple, replacement: Some(terms) }], action, is_safe: false })
}

fn respelling(store: &Store, remark: &Remark) -> Option<Candidate> {
    let triple = remark.triples[0];
    let changes = match remark.code {
        Code::WrongNamespace => in_right_namespace(store, store.file_of(triple)),
        Code::WrongDatatype | Code::LooseValue | Code::MissingTimezone if !store.is_from_table(triple) => {
            let new = retyped(store, triple).filter(|new| *new != store.terms_of(triple))?;
            vec![Change { triple, replacement: Some(new) }]
        }
        _ => return None,
    };
    let action = if remark.code == Code::WrongNamespace { Action::Namespace } else { Action::Spelling };
    Some(Candidate { changes, action, is_safe: true })
}

fn in_right_namespace(store: &Store, file: usize) -> Vec<Change> {
    let is_misspelt =
        |term| store.terms.namespace(term) == Some(Namespace::AlmostTime) && store.terms.word(term).is_some();
    let respelt = |term| match is_misspelt(term) {
        true => Term::iri([TIME, store.terms.parts(term).text].concat()),
        false => store.term(term),
    };
    let change = |triple: TripleId| {
        let Triple { subject, predicate, object } = store[triple];
        let terms = [subject, predicate, object];
        (terms.into_iter().any(is_misspelt) && store.file_of(triple) == file)
            .then(|| Change { triple, replacement: Some(terms.map(respelt)) })
    };
    store.ids().filter_map(change).collect()
}

/// The triple with the datatype that its text has, under the property that calls for that.
fn retyped(store: &Store, triple: TripleId) -> Option<[Term; 3]> {
    let [subject, mut predicate, Term::Literal { text, .. } | Term::Tagged { text, .. }] =
        store.terms_of(triple)
    else {
        return None;
    };
    let (Triple { predicate: property, object, .. }, text) = (store[triple], text.trim());
    let standard = loose::in_standard_order(text).and_then(Result::ok);
    let (literal, text) = (store.terms.parts(object), standard.as_deref().unwrap_or(text));
    // A datatype that we do not know may stand for another calendar or unit.
    if literal.kind == Kind::Literal && !literal.stem.starts_with(XSD) {
        return None;
    }
    if is_no_year(text, literal.stem) {
        return None;
    }
    let datatype = match (store.terms.word(property), form_of(text)) {
        (Some(Word::Field(Field::NumericPosition)), _) => {
            if text.contains(['e', 'E']) {
                "double"
            } else {
                "decimal"
            }
        }
        (Some(Word::InXsd(XsdForm::DateTimeStamp)), Some((XsdForm::DateTime, Zone::Absent))) => return None,
        (Some(Word::InXsd(XsdForm::DateTimeStamp)), Some((XsdForm::DateTime, _))) => "dateTimeStamp",
        (Some(Word::InXsd(called_for)), Some((form, _))) => {
            if form != called_for {
                let name = Namespace::Time.words().find(|word| word.1 == Word::InXsd(form))?.0;
                predicate = Term::iri([store.terms.parts(property).stem, name].concat());
            }
            form.datatype()
        }
        (_, Some((form, _))) => form.datatype(),
        (_, None) => Duration::parse(text).ok().map(|_| "duration")?,
    };
    Some([subject, predicate, Term::literal(text, [XSD, datatype].concat())])
}

/// Whether digits that would pass for a year are as likely a day, a month or an hour without separators.
fn is_no_year(text: &str, datatype: &str) -> bool {
    const DIGITS_OF_A_MONTH: usize = "YYYYMM".len();
    let is_within_year = matches!(datatype.strip_prefix(XSD), Some("time" | "gMonthDay" | "gMonth" | "gDay"));
    let is_year = form_of(text).is_some_and(|(form, _)| form == XsdForm::Year);
    is_year && (is_within_year || text.bytes().take_while(u8::is_ascii_digit).count() >= DIGITS_OF_A_MONTH)
}

fn form_of(text: &str) -> Option<(XsdForm, Zone)> {
    let value = parse(text, Dialect::Xsd).ok()??.xsd?;
    let form = match value.form {
        Form::Moment => XsdForm::DateTime,
        Form::Within(Unit::Day) => XsdForm::Date,
        Form::Within(Unit::Month) => XsdForm::YearMonth,
        Form::Within(Unit::Year) => XsdForm::Year,
        _ => return None,
    };
    Some((form, value.zone))
}
