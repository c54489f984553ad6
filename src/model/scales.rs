//! Numeric time scales: the built-in ones and those that users declare.

use rustc_hash::FxHashMap;

use super::fields::{FieldReader, Fields, Object, Remarked};
use super::remarks::Remarks;
use crate::store::vocabulary::{Field, Word};
use crate::store::{Parts, Store, TermId, TripleId};
use crate::time::value::{Dialect, Duration, Number, Scale, Unreadable, Value, parse_value};

/// The addresses of the built-in scales, without their scheme.
const BUILT_IN: [(&str, u16); 4] = [
    ("dbpedia.org/resource/Unix_time", Scale::UNIX),
    ("www.opengis.net/def/crs/OGC/0/ChronometricGeologicTime", Scale::MILLIONS_OF_YEARS_AGO),
    ("resource.geosciml.org/classifier/cgi/geologicage/ma", Scale::MILLIONS_OF_YEARS_AGO),
    ("resource.geosciml.org/classifier/cgi/geologicage/bp", Scale::YEARS_AGO),
];

/// The index of the built-in scale with this name.
pub(super) fn built_in(name: Parts<'_>) -> Option<u16> {
    let iri = name.lexical();
    let address = iri.trim_start_matches("https://").trim_start_matches("http://");
    BUILT_IN.iter().find(|known| known.0 == address).map(|known| known.1)
}

pub(super) struct Scales {
    pub list: Vec<Scale>,
    /// Each scale met so far: its index if it is known, and the triples that declare it.
    known: FxHashMap<TermId, Option<(u16, Vec<TripleId>)>>,
}

impl Default for Scales {
    fn default() -> Self {
        Self { list: Scale::built_in().into(), known: FxHashMap::default() }
    }
}

impl Scales {
    /// Makes sure that the scale, which `link` refers to, has been looked up.
    pub(super) fn learn(
        &mut self,
        store: &Store,
        fields: &Fields,
        link: TripleId,
        scale: TermId,
        remarks: &mut Remarks,
    ) {
        if self.known.contains_key(&scale) {
            return;
        }
        let parts = store.terms.parts(scale);
        let mut node = fields.of(store, link, scale, remarks);
        let found = match built_in(parts) {
            Some(index) => Some((index, Vec::new())),
            None => declared(&mut node, parts.text).ok().flatten().and_then(|declared| {
                let index = u16::try_from(self.list.len()).ok()?;
                self.list.push(declared);
                Some((index, node.used))
            }),
        };
        self.known.insert(scale, found);
    }

    pub(super) fn is_known(&self, scale: TermId) -> bool {
        self.known.get(&scale).is_some_and(Option::is_some)
    }

    /// The value at `position`, and the triples that declare the scale.
    pub(super) fn value(
        &self,
        scale: TermId,
        position: Number,
    ) -> Option<Result<(Value, &[TripleId]), Unreadable>> {
        let (index, declaration) = self.known.get(&scale)?.as_ref()?;
        let value = self.list[usize::from(*index)].value(*index, position);
        Some(value.map(|value| (value, &declaration[..])))
    }
}

fn declared(node: &mut FieldReader<'_, '_>, name: &str) -> Result<Option<Scale>, Remarked> {
    let origin = node.read(Field::ScaleOrigin, |object| {
        Ok(parse_value(object.text()?, Dialect::Xsd)?.range().earliest.floor())
    })?;
    let unit = node.read(Field::ScaleUnit, unit_length)?;
    let direction = node.read(Field::ScaleDirection, |object| match object.word {
        Some(Word::Forward) => Ok(1),
        Some(Word::Backward) => Ok(-1),
        _ => Err(Unreadable::invalid("it is neither owt:forward nor owt:backward")),
    })?;
    match origin.zip(unit) {
        Some((origin, unit)) => {
            let suffix = format!("on the scale {}", crate::base::error::printable(name));
            Ok(Some(Scale { origin, step: unit * direction.unwrap_or(1), suffix }))
        }
        None if node.used.is_empty() => Ok(None),
        None => node.together(Err(Unreadable::invalid("a scale needs both owt:origin and owt:unit"))),
    }
}

fn unit_length(object: Object<'_>) -> Result<i128, Unreadable> {
    let duration = match object.word {
        Some(Word::Unit(unit)) => Duration::of(unit),
        _ => Duration::parse(object.text()?)?,
    };
    let length = Some(duration.mean_length()).filter(|&length| length > 0);
    length.ok_or_else(|| Unreadable::invalid("a unit is longer than nothing"))
}
