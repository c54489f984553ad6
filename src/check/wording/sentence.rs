//! The one sentence on what a contradiction makes impossible.

use rustc_hash::FxHashSet;

use super::case::Case;
use super::conflict::phrase;
use super::headline::{Detail, Wording};
use crate::base::code::Code;
use crate::base::sorting::Sorting;
use crate::explain::evidence::Step;
use crate::model::{Says, Statement};
use crate::reason::network::Link;
use crate::store::ids::{Endpoint, Entity};
use crate::time::allen::layout::Side;
use crate::time::value::{Form, Value};

type Dated = (Endpoint, Value);

impl Case<'_> {
    pub(super) fn called(&self, wording: &Wording<'_>, entity: Entity) -> String {
        wording.name(self.model.term(entity))
    }

    fn point(&self, wording: &Wording<'_>, endpoint: Endpoint) -> String {
        let name = self.called(wording, endpoint.entity());
        match endpoint.side() {
            _ if self.instants.contains(endpoint.entity().0) => name,
            Side::Beginning => format!("the beginning of {name}"),
            Side::End => format!("the end of {name}"),
        }
    }

    /// The entities that are no mere names of endpoints, in the order of the argument.
    fn protagonists(&self) -> Vec<Entity> {
        let in_argument = self.steps.iter().filter_map(|step| self.model.statement(step.cause));
        let statements = || in_argument.clone().chain(self.model.statements.iter().copied());
        let main = statements().flat_map(|statement| match statement.says {
            Says::Has(_) | Says::Lasts => vec![statement.subject],
            _ if statement.is_relation() => statement.entities().collect(),
            _ => Vec::new(),
        });
        let mut seen = FxHashSet::default();
        let main: Vec<_> = main.filter(|&entity| seen.insert(entity)).collect();
        if main.is_empty() { self.model.all_entities().collect() } else { main }
    }

    /// The protagonists in words. Where room is short, those with a name of their own are named.
    fn list(&self, wording: &Wording<'_>) -> String {
        let mut entities = self.protagonists();
        let most = match wording.detail {
            Detail::Full => 4,
            Detail::Less => 2,
            Detail::Least => 1,
        };
        if wording.detail < Detail::Full {
            entities.order_by_key(|&entity| self.names.is_a_part(self.model.term(entity)));
        }
        let mut names: Vec<_> =
            entities.iter().take(most).map(|&entity| self.called(wording, entity)).collect();
        names.extend((entities.len() > most).then(|| format!("{} more", entities.len() - most)));
        match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        }
    }

    pub(super) fn preferred_foci(&self) -> Vec<Entity> {
        let first = self.steps.first().and_then(|step| self.model.statement(step.cause));
        let lasting =
            self.model.statements.iter().filter(|&&statement| self.model.length_of(statement).is_some());
        match (self.code(), first) {
            (Code::DateConflict, Some(date)) if self.dated_chain().is_some() => vec![date.subject],
            (Code::DurationMismatch, _) => lasting.map(|statement| statement.subject).collect(),
            _ => self.protagonists(),
        }
    }

    /// The earliest and the latest that one point may be, if the first is after the second.
    pub(super) fn crossed_bounds(&self, focus: Entity) -> Option<[Value; 2]> {
        let values = self.values(focus)?;
        let lower = values.into_iter().find(|value| value.is_lower_bound())?;
        let upper = values.into_iter().find(|value| value.is_upper_bound())?;
        Some([lower, upper].map(Value::unbounded))
    }

    pub(super) fn message(&self, wording: &Wording<'_>, focus: Entity) -> String {
        let (name, all) = (self.called(wording, focus), || self.list(wording));
        match (self.code(), self.values(focus)) {
            (Code::InstantAndInterval, _) => {
                format!("{name} cannot be both an instant and a proper interval")
            }
            (Code::MultipleValues, _) if let Some(bounds) = self.crossed_bounds(focus) => {
                let [earliest, latest] = bounds.map(|value| self.show(value));
                format!("{name} has an earliest date ({earliest}) after its latest ({latest})")
            }
            (Code::MultipleValues, Some([one, other])) => {
                let why = match one.is_before(other) || other.is_before(one) {
                    _ if wording.detail == Detail::Least => "",
                    true => " that exclude each other",
                    false => ", where one is allowed",
                };
                format!("{name} has two values{why}: {} and {}", self.show(one), self.show(other))
            }
            (Code::EndsBeforeBeginning, Some(values)) => {
                let [beginning, end] = values
                    .map(|it| self.show(if wording.detail < Detail::Full { it.unbounded() } else { it }));
                format!("{name} ends ({end}) before it begins ({beginning})")
            }
            (Code::InfinityMisuse, _) => self.infinity_message(wording, &all()),
            (Code::DurationMismatch, _) => {
                self.limits_message(wording, &all()).unwrap_or_else(|| self.duration_message(&name, &all()))
            }
            (Code::DateConflict, _) => self
                .dates_message(wording)
                .unwrap_or_else(|| format!("the dates of {} contradict the relations between them", all())),
            _ => self
                .slip_message(wording)
                .unwrap_or_else(|| format!("the relations of {} cannot all hold", all())),
        }
    }

    /// The sentence for one or two relations, which need no talk of a cycle.
    fn slip_message(&self, wording: &Wording<'_>) -> Option<String> {
        let parts = |statement: &Statement| match statement.says {
            Says::Related(relation) => Some((statement.subject, phrase(relation), statement.other()?)),
            _ => None,
        };
        let stated = self.model.statements.iter().filter(|it| !matches!(it.says, Says::Is(_)));
        let name = |entity| self.called(wording, entity);
        match stated.map(parts).collect::<Option<Vec<_>>>()?[..] {
            [(x, verb, y)] if x == y => Some(format!("the data says that {} {verb} itself", name(x))),
            [one, other] if wording.detail == Detail::Full => {
                let [one, other] = [one, other].map(|(x, verb, y)| format!("{} {verb} {}", name(x), name(y)));
                Some(format!("{one}, yet {other}"))
            }
            _ => None,
        }
    }

    /// The sentence for a whole whose first part is its last.
    pub(super) fn equal_parts_message(&self, wording: &Wording<'_>, whole: Entity) -> String {
        let time = self.model.values.first().map_or("one time".into(), |&value| match value.form {
            Form::Turn(unit) => self.show(Value { form: Form::Within(unit), ..value }),
            _ => "one time".to_owned(),
        });
        let name = self.called(wording, whole);
        format!("{name} has {time} as both its first and its last part, but a part is shorter than its whole")
    }

    fn infinity_message(&self, wording: &Wording<'_>, all: &str) -> String {
        let has = |test: fn(Form) -> bool| {
            let mut statements = self.steps.iter().filter_map(|step| self.model.statement(step.cause));
            statements.find(|&statement| self.model.value_of(statement).is_some_and(|value| test(value.form)))
        };
        if let Some(Statement { subject, says, .. }) =
            has(|form| matches!(form, Form::From(_) | Form::Until(_)))
        {
            let barred = if says == Says::Bounded(Side::End) { "end at minus" } else { "begin at plus" };
            format!("{} is no instant, so it cannot {barred} infinity", self.called(wording, subject))
        } else if !self.model.durations.is_empty() {
            format!("the statements about {all} give a duration to something that reaches an infinity")
        } else if has(|form| form == Form::Anywhere).is_some() {
            format!("the statements about {all} put something beyond an infinity")
        } else {
            format!("the statements about {all} put an infinity where it cannot be")
        }
    }

    fn duration_message(&self, name: &str, all: &str) -> String {
        match self.model.durations[..] {
            [only] if only.lengths().1 < 0 => format!("{name} has a negative duration"),
            [only] => format!("{name} cannot last {only}, given what else is said of it"),
            [one, other] if self.model.statements.len() == 2 && self.model.entities.len() == 1 => {
                format!("{name} cannot last both {one} and {other}")
            }
            _ => format!("the durations of {all} do not fit what else is said of them"),
        }
    }

    /// The two ends of a chain from one date to another, and the strongest link between them.
    fn dated_chain(&self) -> Option<([Dated; 2], Option<Link>)> {
        let dated = |step: &Step| {
            let statement = self.model.statement(step.cause)?;
            let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
            Some((statement.subject.at(side), self.model.value_of(statement)?))
        };
        let [first, chain @ .., last] = &self.steps[..] else { return None };
        let links: Vec<_> = chain.iter().map(|step| Some(step.edge?.link)).collect::<Option<_>>()?;
        Some(([dated(first)?, dated(last)?], links.into_iter().min()))
    }

    fn dates_message(&self, wording: &Wording<'_>) -> Option<String> {
        let (ends, link) = self.dated_chain()?;
        if wording.detail < Detail::Full {
            let [one, other] = ends.map(|(_, value)| self.show(value));
            return Some(format!(
                "the relations of {} do not fit the dates ({one}; {other})",
                self.list(wording)
            ));
        }
        let [one, other] =
            ends.map(|(end, value)| format!("{} ({})", self.point(wording, end), self.show(value)));
        let must = match link {
            Some(Link::Less) => "come before",
            Some(Link::AtMost) => "come no later than",
            _ => "be the same moment as",
        };
        Some(format!("{one} must {must} {other}, which their values rule out"))
    }
}
