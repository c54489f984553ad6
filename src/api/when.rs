//! When an entity can begin and end.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::{Lasting, Length, Reasoner};
use crate::base::error::Error;
use crate::base::term::Term;
use crate::check::report::Evidence;
use crate::explain::Prover;
use crate::model::interpret_some;
use crate::output::report::json::{Safe, evidence};
use crate::output::report::text;
use crate::reason::inference::{Extreme, Known, Pair};
use crate::store::ids::{Endpoint, Entity};
use crate::time::allen::layout::{B1, E1, Side};
use crate::time::value::show::Style;
use crate::time::value::{Bound, Clock, Scale, Value, Zone, datetime};

/// When an entity can begin and end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct When {
    /// The window of its beginning.
    pub beginning: Window,
    /// The window of its end.
    pub end: Window,
    /// How long it can last.
    pub duration: Lasting,
    name: String,
    is_instant: bool,
}

/// The earliest and the latest that an endpoint can be. What is absent is unbounded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Window {
    /// No timeline has the endpoint earlier.
    pub earliest: Option<Limit>,
    /// No timeline has the endpoint later.
    pub latest: Option<Limit>,
}

/// One end of a [`Window`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limit {
    /// The limit in the data's own terms: `1066`, `2024-03-01T12:00:00Z`, `201.3 Ma`.
    /// A year, month or day counts whole.
    pub text: String,
    /// The exact moment as an `xsd:dateTime`, with no zone if its dates have none.
    /// An infinity has none.
    pub moment: Option<String>,
    /// Whether the endpoint can be at that very moment.
    pub is_inclusive: bool,
    /// The triples that the limit follows from.
    pub proof: Vec<Evidence>,
    is_unit: bool,
}

impl Reasoner {
    /// The windows of the entity's beginning and end.
    ///
    /// ```
    /// let graph = owltime::Graph::from_path("examples/data/valid.ttl")?;
    /// let when = graph.reasoner(&owltime::Options::new())?.when(&graph.resolve(":moonwalk")?)?;
    /// assert_eq!(when.beginning.earliest.map(|limit| limit.text).as_deref(), Some("1969-07-20T20:17:40Z"));
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn when(&self, entity: &Term) -> Result<When, Error> {
        let (x, context) = (self.entity(entity)?, self.context());
        let (prover, extremes) = (Prover::new(&self.engine, &context), self.extremes(x)?);
        let prove = |&(endpoint, extreme): &(Endpoint, Option<Extreme>)| {
            extreme.map_or(Ok(Vec::new()), |extreme| prover.extreme(endpoint, extreme))
        };
        let mut proofs = extremes.iter().map(prove).collect::<Result<Vec<_>, _>>()?;
        let lengths = self.lengths(x)?;
        for (length, is_longest) in lengths.into_iter().zip([false, true]) {
            proofs.push(length.map_or(Ok(Vec::new()), |length| prover.length(x, length, is_longest))?);
        }
        let (mut names, mut cited) = self.cite(&[x], &proofs);
        let duration = lasting(lengths, cited.split_off(extremes.len()));
        let limits = extremes.into_iter().zip(&proofs).zip(cited).map(|(((_, extreme), proof), cited)| {
            let (model, scales) =
                interpret_some(self.graph.store(), proof, &self.graph.interpretation().background);
            let like = model.values.iter().copied().find(|value| value.is_date());
            Some(Limit { proof: cited, ..Limit::new(extreme?, like, &scales) })
        });
        self.windows(x, names.swap_remove(0), limits, duration)
    }

    /// The same with every [`Limit::proof`] empty. It reads no file, and so suits asking about many entities.
    pub fn when_without_proof(&self, entity: &Term) -> Result<When, Error> {
        let x = self.entity(entity)?;
        let limits = self.extremes(x)?.into_iter().map(|(endpoint, extreme)| {
            Some(Limit::new(
                extreme?,
                self.engine.date_like(endpoint, extreme?),
                &self.graph.interpretation().scales,
            ))
        });
        self.windows(x, entity.to_string(), limits, lasting(self.lengths(x)?, Vec::new()))
    }

    /// The shortest and the longest. That a length is not negative is no news.
    fn lengths(&self, x: Entity) -> Result<[Option<Bound>; 2], Error> {
        let shortest = self.engine.extreme_length(x, false)?.filter(|&shortest| shortest > Bound::at(0));
        Ok([shortest, self.engine.extreme_length(x, true)?])
    }

    /// The earliest and the latest of the beginning, and then of the end.
    fn extremes(&self, x: Entity) -> Result<Vec<(Endpoint, Option<Extreme>)>, Error> {
        let ends = Side::BOTH.into_iter().flat_map(|side| [(x.at(side), false), (x.at(side), true)]);
        ends.map(|(endpoint, is_latest)| Ok((endpoint, self.engine.extreme(endpoint, is_latest)?))).collect()
    }

    fn windows(
        &self,
        x: Entity,
        name: String,
        mut limits: impl Iterator<Item = Option<Limit>>,
        duration: Lasting,
    ) -> Result<When, Error> {
        let mut window = || Window { earliest: limits.next().flatten(), latest: limits.next().flatten() };
        let is_instant =
            Pair::new(&self.engine, &mut self.engine.scratch(), x, x).order(E1, B1)? != Known::Nothing;
        Ok(When { beginning: window(), end: window(), duration, name, is_instant })
    }
}

fn lasting([shortest, longest]: [Option<Bound>; 2], proofs: Vec<Vec<Evidence>>) -> Lasting {
    let mut proofs = proofs.into_iter();
    let mut length = |bound: Option<Bound>, is_longest| {
        let proof = proofs.next().unwrap_or_default();
        bound.map(|bound| Length::new(bound, is_longest, proof))
    };
    Lasting { shortest: length(shortest, false), longest: length(longest, true) }
}

impl Limit {
    /// It is written in the form of `like`.
    fn new(extreme: Extreme, like: Option<Value>, scales: &[Scale]) -> Self {
        let style = Style { like: like.unwrap_or(extreme.beyond()), clock: extreme.clock, scales };
        let (text, is_unit) = style.bound(extreme.moment(), extreme.is_latest);
        let zone = if extreme.clock == Clock::Local { Zone::Absent } else { Zone::Offset(0) };
        let moment = extreme.bound.is_finite().then(|| datetime::show(extreme.moment(), None, zone));
        Self { text, moment, is_inclusive: !extreme.bound.is_open(), proof: Vec::new(), is_unit }
    }
}

impl Window {
    fn in_words(&self) -> String {
        let side = |limit: &Option<Limit>, [of_unit, inclusive, exclusive]: [&str; 3]| {
            let lead = |limit: &Limit| {
                if limit.is_unit {
                    of_unit
                } else if limit.is_inclusive {
                    inclusive
                } else {
                    exclusive
                }
            };
            limit.as_ref().map(|limit| format!("{} {}", lead(limit), limit.text))
        };
        let sides = [
            side(&self.earliest, ["in or after", "at or after", "after"]),
            side(&self.latest, ["in or before", "at or before", "before"]),
        ];
        match (&self.earliest, &self.latest) {
            (None, None) => "at an unknown time".into(),
            (Some(first), Some(last))
                if first.text == last.text || (first.moment.is_some() && first.moment == last.moment) =>
            {
                format!("{} {}", if first.is_unit { "in" } else { "at" }, first.text)
            }
            _ => sides.into_iter().flatten().collect::<Vec<_>>().join(", and "),
        }
    }

    fn to_json(&self) -> Json {
        let limit = |limit: &Limit| json!({"text": limit.text, "moment": limit.moment, "inclusive": limit.is_inclusive, "evidence": evidence(&limit.proof)});
        json!({"earliest": self.earliest.as_ref().map(limit), "latest": self.latest.as_ref().map(limit)})
    }
}

impl When {
    /// Writes the answer for people, with terminal colours or without.
    pub fn write_text(&self, mut out: impl Write, colour: bool) -> io::Result<()> {
        let all = [
            ("is", "moment", &self.beginning),
            ("begins", "beginning", &self.beginning),
            ("ends", "end", &self.end),
        ];
        let windows = if self.is_instant { &all[..1] } else { &all[1..] };
        for (verb, _, window) in windows {
            writeln!(out, "{} {verb} {}", self.name, window.in_words())?;
        }
        if let Some(lasts) = self.duration.in_words().filter(|_| !self.is_instant) {
            writeln!(out, "{} lasts {lasts}", self.name)?;
        }
        let lines = |proof: &[Evidence]| proof.iter().map(Evidence::to_string).collect::<BTreeSet<_>>();
        let mut shown = BTreeSet::new();
        for (_, noun, window) in windows {
            let proofs = match (&window.earliest, &window.latest) {
                (Some(first), Some(last)) if lines(&first.proof) == lines(&last.proof) => {
                    let text = if first.text == last.text {
                        first.text.clone()
                    } else {
                        format!("{} to {}", first.text, last.text)
                    };
                    vec![("", first, text)]
                }
                (first, last) => [("earliest ", first), ("latest ", last)]
                    .into_iter()
                    .filter_map(|(which, limit)| {
                        limit.as_ref().map(|limit| (which, limit, limit.text.clone()))
                    })
                    .collect(),
            };
            for (which, limit, date) in proofs.into_iter().filter(|proof| !proof.1.proof.is_empty()) {
                let heading = format!("the {which}{noun}, {date}, follows from these lines");
                writeln!(out, "\n{}", text::render_proof(&heading, &limit.proof, colour))?;
                shown.extend(lines(&limit.proof));
            }
        }
        // A length that follows from the lines above needs no proof of its own.
        for (which, length) in ["shortest", "longest"].into_iter().zip(self.duration.worth_saying()) {
            if let Some(length) = length.filter(|it| !self.is_instant && !lines(&it.proof).is_subset(&shown))
            {
                let heading = format!("the {which} duration, {}, follows from these lines", length.text);
                writeln!(out, "\n{}", text::render_proof(&heading, &length.proof, colour))?;
                shown.extend(lines(&length.proof));
            }
        }
        Ok(())
    }

    /// Writes the answer as JSON.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let (beginning, end, duration) =
            (self.beginning.to_json(), self.end.to_json(), self.duration.to_json());
        writeln!(out, "{}", Safe(&json!({"beginning": beginning, "end": end, "duration": duration})))
    }
}
