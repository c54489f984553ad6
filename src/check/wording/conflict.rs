//! Words for a contradiction: one sentence on what is impossible, and what each line adds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::Case;
use super::headline::fit;
use super::worded::Worded;
use super::years::Years;
use super::{hints, lengths};
use crate::base::code::Code;
use crate::base::error::Error;
use crate::explain::evidence::{Conflict, Step};
use crate::model::{Says, Statement};
use crate::reason::Context;
use crate::reason::network::{Edge, Link};
use crate::store::Names;
use crate::store::ids::{Endpoint, Entity};
use crate::store::vocabulary::Class;
use crate::time::allen::Relation;
use crate::time::allen::layout::Side;
use crate::time::value::{Form, Value, show};

pub(crate) fn word(context: &Context<'_>, names: &Names<'_>, conflict: &Conflict) -> Result<Worded, Error> {
    let case = Case { names, conflict };
    let triples = &conflict.triples;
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
    let (message, help) = match hints::first_part_is_last(context, &case, triples)? {
        Some(whole) => (
            fit(names, |wording| case.equal_parts_message(wording, whole)),
            Some(hints::FOR_EQUAL_PARTS.into()),
        ),
        None => (fit(names, |wording| case.message(wording, focus)), hints::suggest(context, &case, focus)),
    };
    Ok(Worded {
        code: conflict.violation.doubted.unwrap_or(case.code()),
        message,
        help,
        focus: Some(case.model.term(focus)),
        evidence,
    })
}

impl Case<'_> {
    pub(crate) fn show(&self, value: Value) -> String {
        Years::of(self.names.store, &self.triples).written(show::value(value, &self.scales))
    }

    fn gloss(&self, step: Step, focus: Entity) -> Option<String> {
        let statement = self.model.statement(step.cause)?;
        if self.code() == Code::InstantAndInterval {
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
        let is_instant = |endpoint: Endpoint| self.instants.contains(endpoint.entity().0);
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
            Says::Apart(_) => {
                let ([from, to], duration) = self.model.length_of(statement)?;
                lengths::gap([&x, &self.name(to.entity())], [from.side(), to.side()], duration, true)
            }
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

pub(crate) fn phrase(relation: Relation) -> &'static str {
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
