//! Words for a contradiction: one sentence on what is impossible, and what each line adds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::Case;
use super::hints;
use super::worded::Worded;
use crate::allen::Relation;
use crate::allen::layout::Side;
use crate::code::Code;
use crate::error::Error;
use crate::evidence::{Step, SubsetChecker};
use crate::graph::vocabulary::Class;
use crate::graph::{Names, TripleId};
use crate::ids::{Endpoint, Entity};
use crate::model::{Says, Statement};
use crate::network::{Edge, Link};
use crate::value::{Form, Value, show};

/// How many entities a sentence names.
const MOST_NAMED: usize = 4;

pub(super) fn word(
    checker: &SubsetChecker<'_>,
    names: &Names<'_>,
    triples: &[TripleId],
) -> Result<Worded, Error> {
    let case = Case::of(checker, names, triples)?;
    let focus = case.focus(case.preferred_foci().into_iter());

    let mut glosses = FxHashMap::<_, Vec<_>>::default();
    for &step in &case.steps {
        let triple = case
            .model
            .statement(step.cause)
            .and_then(|statement| case.model.triples(statement.support).next());
        if let Some((triple, gloss)) = triple.zip(case.gloss(step, focus)) {
            glosses.entry(triple).or_default().push(gloss);
        }
    }
    let (cited, mut seen): (FxHashSet<_>, _) = (triples.iter().copied().collect(), FxHashSet::default());
    let ordered =
        case.in_order.iter().chain(triples).filter(|&&triple| cited.contains(&triple) && seen.insert(triple));
    let mut gloss = |triple| {
        let mut glosses = glosses.remove(&triple)?;
        glosses.dedup();
        Some(glosses.join("; "))
    };
    let evidence = ordered.map(|&triple| (triple, gloss(triple))).collect();
    let message = case.message(focus);
    let help = hints::suggest(checker, &case, focus, triples)?;
    Ok(Worded { code: case.reported_code(), message, help, focus: Some(case.model.term(focus)), evidence })
}

impl Case<'_> {
    fn show(&self, value: Value) -> String {
        show::value(value, &self.scales)
    }

    fn point(&self, endpoint: Endpoint) -> String {
        let name = self.name(endpoint.entity());
        match endpoint.side() {
            _ if self.network.instants.contains(endpoint.entity().0) => name,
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
            Says::Related(_) | Says::AnyOf(_) | Says::Ordered(..) => statement.entities().collect(),
            _ => Vec::new(),
        });
        let mut seen = FxHashSet::default();
        let main: Vec<_> = main.filter(|&entity| seen.insert(entity)).collect();
        if main.is_empty() { self.model.all_entities().collect() } else { main }
    }

    fn list(&self, entities: &[Entity]) -> String {
        let mut names: Vec<_> = entities.iter().take(MOST_NAMED).map(|&entity| self.name(entity)).collect();
        names.extend((entities.len() > MOST_NAMED).then(|| format!("{} more", entities.len() - MOST_NAMED)));
        match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        }
    }

    fn preferred_foci(&self) -> Vec<Entity> {
        let first = self.steps.first().and_then(|step| self.model.statement(step.cause));
        let lasting = self.model.statements.iter().filter(|statement| statement.says == Says::Lasts);
        match (self.code, first) {
            (Code::DateConflict, Some(date)) if self.dates_message().is_some() => vec![date.subject],
            (Code::DurationMismatch, _) => lasting.map(|statement| statement.subject).collect(),
            _ => self.protagonists(),
        }
    }

    fn message(&self, focus: Entity) -> String {
        let (name, all) = (self.name(focus), self.list(&self.protagonists()));
        match (self.code, self.values(focus)) {
            (Code::InstantAndInterval, _) => {
                format!("{name} cannot be both an instant and a proper interval")
            }
            (Code::MultipleValues, Some([one, other])) => {
                let why = if one.is_before(other) || other.is_before(one) {
                    " that exclude each other"
                } else {
                    ", where one is allowed"
                };
                format!("{name} has two values{why}: {} and {}", self.show(one), self.show(other))
            }
            (Code::EndsBeforeBeginning, Some([beginning, end])) => {
                format!("{name} ends ({}) before it begins ({})", self.show(end), self.show(beginning))
            }
            (Code::InfinityMisuse, _) => self.infinity_message(&all),
            (Code::DurationMismatch, _) => self.duration_message(&name, &all),
            (Code::DateConflict, _) => self
                .dates_message()
                .unwrap_or_else(|| format!("the dates of {all} contradict the relations between them")),
            _ => match self.steps.first().and_then(|step| step.edge) {
                Some(edge) => {
                    format!("the relations of {all} put {} before itself", self.point(Endpoint(edge.from)))
                }
                None => format!("no timeline has all the stated relations of {all}"),
            },
        }
    }

    fn infinity_message(&self, all: &str) -> String {
        let has = |test: fn(Form) -> bool| {
            let mut statements = self.steps.iter().filter_map(|step| self.model.statement(step.cause));
            statements.find(|&statement| self.model.value_of(statement).is_some_and(|value| test(value.form)))
        };
        if let Some(Statement { subject, says, .. }) =
            has(|form| matches!(form, Form::From(_) | Form::Until(_)))
        {
            let barred = if says == Says::Bounded(Side::End) { "end at minus" } else { "begin at plus" };
            format!("{} is no instant, so it cannot {barred} infinity", self.name(subject))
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

    /// The sentence for a chain from one date to another.
    fn dates_message(&self) -> Option<String> {
        let dated = |step: &Step| {
            let statement = self.model.statement(step.cause)?;
            let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
            let value = self.show(self.model.value_of(statement)?);
            Some(format!("{} ({value})", self.point(statement.subject.at(side))))
        };
        let [first, chain @ .., last] = &self.steps[..] else { return None };
        let (one, other) = (dated(first)?, dated(last)?);
        let links: Vec<_> = chain.iter().map(|step| Some(step.edge?.link)).collect::<Option<_>>()?;
        let must = match links.into_iter().min() {
            Some(Link::Less) => "come before",
            Some(Link::AtMost) => "come no later than",
            _ => "be the same moment as",
        };
        Some(format!("{one} must {must} {other}, which their values rule out"))
    }

    fn gloss(&self, step: Step, focus: Entity) -> Option<String> {
        let statement = self.model.statement(step.cause)?;
        if self.code == Code::InstantAndInterval {
            let is_first = self.steps.first().is_some_and(|first| first.cause == step.cause);
            return Some(format!(
                "this makes {} {}",
                self.name(focus),
                if is_first { "an instant" } else { "a proper interval" }
            ));
        }
        match step.edge {
            Some(edge) if !matches!(statement.says, Says::Has(_)) => Some(self.edge_gloss(edge)),
            _ => self.statement_gloss(statement),
        }
    }

    fn edge_gloss(&self, edge: Edge) -> String {
        let (from, to) = (Endpoint(edge.from), Endpoint(edge.to));
        let (x, y) = (self.name(from.entity()), self.name(to.entity()));
        let is_instant = |endpoint: Endpoint| self.network.instants.contains(endpoint.entity().0);
        let verb = |endpoint: Endpoint| if endpoint.side() == Side::Beginning { " begins" } else { " ends" };
        if from.entity() == to.entity() && is_instant(from) && edge.link == Link::Same {
            return format!("{x} is an instant");
        }
        let how = match (edge.link, is_instant(to)) {
            (Link::Less, _) => "before",
            (Link::AtMost, _) => "no later than",
            (Link::Same, true) => "at",
            (Link::Same, false) => "when",
        };
        let (first, second) =
            (if is_instant(from) { " is" } else { verb(from) }, if is_instant(to) { "" } else { verb(to) });
        format!("{x}{first} {how} {y}{second}")
    }

    fn statement_gloss(&self, statement: Statement) -> Option<String> {
        let x = self.name(statement.subject);
        let at = |value: Value| match value.form {
            Form::Within(_) | Form::Closing(_) => format!("in {}", self.show(value)),
            Form::From(_) | Form::Until(_) => format!("short of {}, as it is no instant", self.show(value)),
            Form::Finite => "at a finite time".into(),
            _ => format!("at {}", self.show(value)),
        };
        let value = self.model.value_of(statement).map(at);
        Some(match statement.says {
            Says::DateTime | Says::Dated => format!("{x} is {}", value?),
            Says::Bounded(Side::Beginning) => format!("{x} begins {}", value?),
            Says::Bounded(Side::End) => format!("{x} ends {}", value?),
            Says::Has(Side::Beginning) => format!("{x} begins at this instant"),
            Says::Has(Side::End) => format!("{x} ends at this instant"),
            Says::Lasts => format!("{x} lasts {}", self.model.durations[statement.object as usize]),
            Says::Is(Class::Instant) => format!("{x} is an instant"),
            Says::Is(Class::ProperInterval) => format!("{x} is a proper interval"),
            Says::Related(relation) => format!("{x} {} {}", phrase(relation), self.name(statement.other()?)),
            Says::AnyOf(set) => {
                format!(
                    "{x} {} {}",
                    set.iter().map(phrase).collect::<Vec<_>>().join(" or "),
                    self.name(statement.other()?)
                )
            }
            Says::Is(_) | Says::Ordered(..) => return None,
        })
    }
}

fn phrase(relation: Relation) -> &'static str {
    use Relation::*;
    match relation {
        Before | IntervalBefore => "is before",
        After | IntervalAfter => "is after",
        Equals | IntervalEquals => "equals",
        IntervalMeets => "meets",
        IntervalMetBy => "is met by",
        IntervalOverlaps => "overlaps",
        IntervalOverlappedBy => "is overlapped by",
        IntervalStarts => "starts",
        IntervalStartedBy => "is started by",
        IntervalDuring => "is during",
        IntervalContains | Inside => "contains",
        IntervalFinishes => "finishes",
        IntervalFinishedBy => "is finished by",
        IntervalIn => "is within, and not equal to,",
        HasInside => "covers, and is not equal to,",
        Disjoint | IntervalDisjoint => "is before or after",
        NotDisjoint => "shares a moment with",
    }
}
