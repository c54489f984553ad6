//! Words for lengths and gaps, and for the expectations that they break.

use super::headline::{Wording, fit};
use super::worded::Worded;
use crate::base::code::Code;
use crate::explain::breaches::Cited;
use crate::model::rules::{Holding, Measure, Over};
use crate::reason::Context;
use crate::store::{Names, TermId, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::{Bound, Duration, Measures};

/// The ends of the names of classes whose members live.
const LIVING: [&str; 3] = ["person", "human", "/q5"];
const MOST_VALUES_NAMED: usize = 3;

fn verb(side: Side) -> &'static str {
    if side == Side::Beginning { "begins" } else { "ends" }
}

/// How far one thing lies from another, with no minus sign: "at least 3 days before".
fn offset(duration: Duration) -> String {
    let (size, is_before) = (duration.size(), duration.lengths().1 < 0);
    let is_floor = duration.measures.has_floor();
    if size == Duration::default() {
        return match (is_floor, duration.measures.is_strict()) {
            (true, true) => "after",
            (true, false) => "no earlier than",
            (false, true) => "before",
            (false, false) => "no later than",
        }
        .into();
    }
    let measures = match (is_floor != is_before, duration.measures.is_strict()) {
        (true, true) => Measures::MoreThan,
        (true, false) => Measures::AtLeast,
        (false, true) => Measures::LessThan,
        (false, false) => Measures::AtMost,
    };
    format!("{} {}", size.measuring(measures), if is_before { "before" } else { "after" })
}

/// ":walls begins at least 28 days after :pour ends", or with "must begin".
pub(crate) fn gap(names: [&str; 2], sides: [Side; 2], duration: Duration, must: bool) -> String {
    let does =
        if must { format!("must {}", verb(sides[1]).trim_end_matches('s')) } else { verb(sides[1]).into() };
    format!("{} {does} {} {} {}", names[1], offset(duration), names[0], verb(sides[0]))
}

/// The figure that is past the limit, rounded towards the limit in the limit's own unit if it then still differs.
pub(super) fn figure(figure: Bound, limit: Duration) -> Duration {
    let is_least = limit.measures.has_ceiling();
    let length = if is_least { figure.floor() } else { figure.ceiling() };
    let exact = Duration::spanning(length.abs());
    let unit =
        if limit.size() == Duration::default() { exact.unit() } else { limit.unit().max(exact.unit()) };
    let (whole, rest) = Duration::count(length.abs(), unit);
    let rounds_up = rest > 0 && is_least == (length < 0);
    let rounded = if rounds_up {
        Duration::count(length.abs() + Duration::of(unit).lengths().0, unit).0
    } else {
        whole
    };
    let signed = |size: Duration| if length < 0 { size.negated() } else { size };
    let is_past = |it: Duration| {
        if is_least { it.lengths().0 > limit.lengths().1 } else { it.lengths().1 < limit.lengths().0 }
    };
    let shown = if is_past(signed(rounded)) { signed(rounded) } else { signed(exact) };
    shown.measuring(match (is_least, is_past(shown)) {
        (true, true) => Measures::AtLeast,
        (true, false) => Measures::MoreThan,
        (false, true) => Measures::AtMost,
        (false, false) => Measures::LessThan,
    })
}

/// "at most 125 are expected", without the unit if the figure has just said it.
fn expected(limit: Duration, figure: Duration) -> String {
    let (limit_text, figure_text) = (limit.to_string(), figure.to_string());
    let is_one_unit = |text: &str| text.split(' ').count() == "at most 125 years".split(' ').count();
    match (limit_text.rsplit_once(' '), figure_text.rsplit_once(' ')) {
        (Some((count, unit)), Some((_, same)))
            if unit == same && unit.ends_with('s') && is_one_unit(&limit_text) =>
        {
            format!("{count} are expected")
        }
        _ => format!("{limit_text} is expected"),
    }
}

pub(crate) fn breach(
    context: &Context<'_>,
    names: &Names<'_>,
    Cited { breach, triples, .. }: &Cited,
) -> Worded {
    let (store, interpretation) = (context.store, context.interpretation);
    let rule = &interpretation.background.rules.all[breach.case.rule as usize];
    let ends = [breach.case.from, breach.case.to].map(|x| interpretation.model.term(x));
    let (limit, figure) = (breach.limit, figure(breach.figure, breach.limit));
    let class = rule
        .class
        .filter(|_| rule.over == Over::Members)
        .map(|it| store.terms.parts(it).lexical().to_lowercase());
    let lasts = if class.is_some_and(|class| LIVING.iter().any(|name| class.ends_with(name))) {
        "lives"
    } else {
        "lasts"
    };
    let message = fit(names, |wording: &Wording<'_>| {
        let [from, to] = ends.map(|term| wording.name(term));
        match rule.measure {
            Measure::Gap(one, other) => {
                let expected = expected_offset(limit, other, &format!("{from} {}", verb(one)));
                format!("{}; {expected}", gap([&from, &to], [one, other], figure, false))
            }
            Measure::Age(side) => {
                let [figure, limit] =
                    [figure, limit].map(|age| age.negated().measuring(age.measures.opposite()));
                format!(
                    "{from} {} {} today; {}",
                    verb(side),
                    offset(figure),
                    expected_offset(limit, side, "today")
                )
            }
            Measure::Length | Measure::Values => format!("{from} {}", length(lasts, figure, limit)),
        }
    });
    worded(message, ends[1], triples)
}

/// "at least 5 years after is expected". A limit of nothing needs the `mark` that it is measured from.
fn expected_offset(limit: Duration, side: Side, mark: &str) -> String {
    if limit.size() == Duration::default() {
        format!("it is expected to {} {} {mark}", verb(side).trim_end_matches('s'), offset(limit))
    } else {
        format!("{} is expected", offset(limit))
    }
}

/// "lasts at least 9 days; at most 7 are expected". A length of nothing or less is told by its two ends.
fn length(lasts: &str, figure: Duration, limit: Duration) -> String {
    let is_positive = |length: Duration| length.lengths().1 > 0;
    let found = if is_positive(figure) {
        format!("{lasts} {figure}")
    } else {
        format!("ends {} it begins", offset(figure))
    };
    match (is_positive(figure), is_positive(limit)) {
        (true, true) => format!("{found}; {}", expected(limit, figure)),
        (false, true) => format!("{found}; it is expected to {} {limit}", lasts.trim_end_matches('s')),
        (_, false) => format!("{found}; it is expected to end {} it begins", offset(limit)),
    }
}

pub(crate) fn several_values(
    context: &Context<'_>,
    names: &Names<'_>,
    holdings: &[Holding],
    triples: &[TripleId],
) -> Worded {
    let rule = &context.interpretation.background.rules.all[holdings[0].rule as usize];
    let message = fit(names, |wording: &Wording<'_>| {
        let mut values: Vec<_> = holdings.iter().map(|holding| wording.name(holding.value)).collect();
        values.sort_unstable();
        let more = if values.len() > MOST_VALUES_NAMED { ", …" } else { "" };
        values.truncate(MOST_VALUES_NAMED);
        let property = match rule.over {
            Over::Links(property) | Over::Facts(property) | Over::FactPairs(property, _) => {
                wording.name(property)
            }
            Over::Members => String::new(),
        };
        let (subject, count) = (wording.name(holdings[0].subject), holdings.len());
        format!("{subject} has {count} values of {property} ({}{more}); one is expected", values.join(", "))
    });
    worded(message, holdings[0].subject, triples)
}

fn worded(message: String, focus: TermId, triples: &[TripleId]) -> Worded {
    let evidence = triples.iter().map(|&triple| (triple, None)).collect();
    Worded { code: Code::Implausible, message, help: None, focus: Some(focus), evidence }
}
