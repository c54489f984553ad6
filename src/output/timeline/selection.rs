//! Which entities a page shows.

use crate::base::collections::Bits;
use crate::base::error::{Error, ErrorKind};
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::model::Says;
use crate::reason::Context;
use crate::reason::inference::Engine;
use crate::store::ids::Entity;
use crate::time::value::{Clock, Dialect, Number, Range, Scale, parse_value};

/// The part of a graph that [`Graph::write_timeline_of`](crate::Graph::write_timeline_of) draws.
/// The entities of findings are drawn whatever it says.
///
/// ```
/// use owltime::{Graph, Options, Selection};
///
/// let (graph, mut page) = (Graph::from_path("examples/data/reigns.ttl")?, Vec::new());
/// graph.write_timeline_of(&Selection::new().from("1550").to("1600"), &mut page, &Options::new())?;
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Selection {
    about: Option<Term>,
    from: Option<String>,
    to: Option<String>,
}

impl Selection {
    /// Everything, as far as a page can hold it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only this entity, those that a triple relates it to, and those that may share time with it by their dates.
    pub fn about(self, entity: Term) -> Self {
        Self { about: Some(entity), ..self }
    }

    /// Only the dated entities that may last until this date (`1550`, `44 BC`) or age (`66 Ma`), or longer.
    pub fn from(self, date: &str) -> Self {
        Self { from: Some(date.into()), ..self }
    }

    /// Only the dated entities that may have begun by this date or age.
    pub fn to(self, date: &str) -> Self {
        Self { to: Some(date.into()), ..self }
    }

    /// The entity that it is about, in the engine's model.
    pub(super) fn focus(&self, context: &Context<'_>, engine: &Engine) -> Result<Option<Entity>, Error> {
        self.about.as_ref().map(|term| engine.find(context.store, term)).transpose()
    }

    /// The selected entities, the most wanted first. `endpoints` are the instants that bound another entity.
    pub(super) fn entities(
        &self,
        context: &Context<'_>,
        engine: &Engine,
        endpoints: &Bits,
    ) -> Result<Vec<Entity>, Error> {
        let (model, focus) = (&context.interpretation.model, self.focus(context, engine)?);
        let stretch = self.stretch(&context.interpretation.scales)?;
        let lies_in = |x: Entity, stretch: Range| {
            let own = extent(engine, x);
            // What ends in 1560 may end at the midnight that opens 1561.
            let only_meets = own.latest == stretch.earliest && !own.is_pinned();
            is_dated(own) && !only_meets && !own.intersection(stretch).is_empty()
        };
        let mut chosen: Vec<_> = model.all_entities().collect();
        chosen.order_by_key(|x| endpoints.contains(x.0));
        let mut related = Vec::new();
        if let Some(focus) = focus {
            let mentions = model.statements.iter().filter(|it| it.entities().any(|x| x == focus));
            related
                .extend(mentions.filter(|it| !matches!(it.says, Says::Is(_))).flat_map(|it| it.entities()));
            let during = extent(engine, focus);
            chosen.retain(|&x| is_dated(during) && lies_in(x, during));
        }
        related.extend(chosen);
        related.retain(|&x| stretch.is_none_or(|stretch| lies_in(x, stretch)));
        Ok(focus.into_iter().chain(related).collect())
    }

    fn stretch(&self, scales: &[Scale]) -> Result<Option<Range>, Error> {
        let [from, to] = [&self.from, &self.to]
            .map(|date| date.as_deref().map_or(Ok(Range::ANY), |date| read(date, scales)));
        let stretch = Range { earliest: from?.earliest, latest: to?.latest };
        if stretch.is_empty() {
            return Err(Error::new(ErrorKind::Usage, "the stretch of time to show ends before it begins"));
        }
        Ok((self.from.is_some() || self.to.is_some()).then_some(stretch))
    }

    /// What it selects, to follow "that are not".
    pub(super) fn in_words(&self, name_of_focus: Option<String>) -> Option<String> {
        let dates = [("from", &self.from), ("to", &self.to)]
            .map(|(side, date)| Some(format!("{side} {}", date.as_ref()?)));
        let dates =
            Some(dates.into_iter().flatten().collect::<Vec<_>>().join(" ")).filter(|dates| !dates.is_empty());
        let parts =
            [name_of_focus.map(|name| format!("near {name}")), dates.map(|dates| format!("dated {dates}"))];
        parts.into_iter().flatten().reduce(|near, dated| format!("{near} and {dated}"))
    }
}

fn is_dated(range: Range) -> bool {
    range.earliest.is_finite() || range.latest.is_finite()
}

/// From the earliest that it may begin to the latest that it may end.
fn extent(engine: &Engine, x: Entity) -> Range {
    let clock = engine.dates_near(x).next().map_or(Clock::Utc, |date| date.clock());
    Range {
        earliest: engine.range(x.beginning(), clock).earliest,
        latest: engine.range(x.end(), clock).latest,
    }
}

/// A date as a table may have it, or a number on one of the input's scales.
fn read(text: &str, scales: &[Scale]) -> Result<Range, Error> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let is_named = |scale: &Scale| {
        [&*scale.suffix, scale.suffix.rsplit(' ').next().unwrap_or_default()].contains(&unit.trim())
    };
    let age = || {
        let index = scales.iter().position(is_named)?;
        scales[index].value(index as u16, Number::parse(number.trim(), None).ok()?).ok()
    };
    let value = age().or_else(|| parse_value(text, Dialect::Masked).ok()).ok_or_else(|| {
        let cause =
            format!("`{text}` is neither a date, such as 1550 or 44 BC, nor an age on a scale of the input");
        Error::new(ErrorKind::Usage, cause)
    })?;
    Ok(value.range())
}
