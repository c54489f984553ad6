//! The dates of endpoints as the input writes them, whatever else follows from it.

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::window;
use crate::model::{Model, Says};
use crate::store::ids::{Endpoint, Entity};
use crate::time::allen::layout::Side;
use crate::time::value::{Range, Scale, Value, show};

/// What the input itself says of an endpoint: one value, or else its tightest bounds.
#[derive(Clone, Copy, Default)]
pub(super) struct Written {
    value: Option<Value>,
    lower: Option<Value>,
    upper: Option<Value>,
}

impl Written {
    fn add(&mut self, new: Value) {
        let (kept, is_tighter): (_, fn(Range, Range) -> bool) = if new.is_lower_bound() {
            (&mut self.lower, |new, old| new.earliest > old.earliest)
        } else if new.is_upper_bound() {
            (&mut self.upper, |new, old| new.latest < old.latest)
        } else {
            (&mut self.value, |_, _| false)
        };
        let is_better = |old: Value| match (old.is_doubtful(), new.is_doubtful()) {
            (true, false) => true,
            (false, true) => false,
            _ => is_tighter(new.range(), old.range()),
        };
        if kept.is_none_or(is_better) {
            *kept = Some(new);
        }
    }

    pub(super) fn certain_value(self) -> Option<Value> {
        self.value.filter(|value| !value.is_doubtful())
    }

    fn values(self) -> impl Iterator<Item = Value> + Clone {
        let values = if self.value.is_some() { [self.value, None] } else { [self.lower, self.upper] };
        values.into_iter().flatten()
    }

    pub(super) fn json(self, scales: &[Scale]) -> Json {
        let show = |value: Value| show::value(value, scales);
        let text = match self {
            Self { value: None, lower: Some(lower), upper: Some(upper) } => {
                format!("between {} and {}", show(lower.unbounded()), show(upper.unbounded()))
            }
            _ => self.values().map(show).collect(),
        };
        let mut json = window(self.values().map(Value::range).fold(Range::ANY, Range::intersection), text);
        if self.value.is_none() {
            json["isBound"] = true.into();
        }
        if self.values().any(Value::is_doubtful) {
            json["isDoubtful"] = true.into();
        }
        json
    }
}

/// What is written for each endpoint of the wanted entities, on them or on their instants.
pub(super) fn written(model: &Model, is_wanted: impl Fn(Entity) -> bool) -> FxHashMap<Endpoint, Written> {
    let ends = model.statements.iter().filter_map(|statement| match statement.says {
        Says::Has(side) if is_wanted(statement.subject) => {
            Some((statement.subject.at(side), statement.other()?))
        }
        _ => None,
    });
    let mut of_instants: FxHashMap<_, _> =
        ends.clone().map(|(_, instant)| (instant, Written::default())).collect();
    let mut written = FxHashMap::<_, Written>::default();
    for &statement in &model.statements {
        let Some(value) = model.value_of(statement).filter(|value| value.is_date()) else { continue };
        let sides =
            if let Says::Bounded(side) = &statement.says { std::slice::from_ref(side) } else { &Side::BOTH };
        if let Some(instant) = of_instants.get_mut(&statement.subject) {
            instant.add(value);
        }
        if is_wanted(statement.subject) {
            for &side in sides {
                written.entry(statement.subject.at(side)).or_default().add(value);
            }
        }
    }
    for (endpoint, instant) in ends {
        for value in of_instants[&instant].values() {
            written.entry(endpoint).or_default().add(value);
        }
    }
    written
}
