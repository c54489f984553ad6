//! From the weights of a conflict to its range, its candidates, and the one change to offer.

use super::corrections::Meant;
use super::{Case, Explanation, Looked, Weigher};
use crate::store::TripleId;
use crate::time::value::show::Style;

/// The share that a correction needs to be offered, and to be named.
const OFFERED: f64 = 0.8;
const NAMED: f64 = 0.08;
const MOST_NAMED: usize = 3;

/// What was probably meant, if the first blamed statement is a date.
#[derive(Clone, Default)]
pub(crate) struct Correction {
    /// The earliest and the latest that the other lines allow.
    pub window: [Option<String>; 2],
    /// Whether the literal is only a field or one end of what it dates.
    pub is_of_part: bool,
    /// The texts that are likely enough to name.
    pub candidates: Vec<String>,
    pub may_be_exchanged: bool,
    /// Whether the window is only what is expected.
    pub is_expected: bool,
    /// The change that clearly beats all others, if one does.
    pub offer: Option<Offer>,
}

#[derive(Clone)]
pub(crate) enum Offer {
    Texts(Vec<(TripleId, String)>),
    Exchange([TripleId; 2]),
}

impl Weigher<'_> {
    pub(super) fn correction(
        &self,
        case: &Case<'_>,
        first: &Explanation,
        looked: &Looked,
        of_both: &[Meant],
        total: f64,
    ) -> Correction {
        let context = self.likes.context;
        let mut correction = Correction {
            may_be_exchanged: of_both.iter().any(|meant| meant.is_exchange && meant.weight >= NAMED * total),
            is_expected: case.expected.is_some(),
            ..Correction::default()
        };
        if let (Some(line), Some(range)) = (self.line(first), looked.range) {
            let style =
                Style { like: line.value, clock: line.value.clock(), scales: &context.interpretation.scales };
            // A bound can be wrong in one direction only.
            let window = [
                (range.earliest.is_finite() && !line.value.is_lower_bound())
                    .then(|| style.bound(range.earliest.floor(), false).0),
                (range.latest.is_finite() && !line.value.is_upper_bound())
                    .then(|| style.bound(range.latest.ceiling(), true).0),
            ];
            correction.is_of_part = self.likes.text(line).is_none();
            // A limit that is the written date itself would only puzzle.
            correction.window = window.map(|limit| limit.filter(|it| Some(&**it) != self.likes.text(line)));
        }
        let is_placeholder =
            |it: &Explanation| self.line(it).is_some_and(|line| self.is_placeholder(line, it));
        if case.explanations.iter().any(is_placeholder) || self.line(first).is_some_and(|line| !line.is_alone)
        {
            return Correction { may_be_exchanged: false, ..correction };
        }
        let named = looked.meant.iter().take(MOST_NAMED).filter(|meant| meant.weight >= NAMED * total);
        // Where nothing limits the date, any text would fit.
        if case.is_of_facts || correction.window != [None, None] {
            correction.candidates = named.map(|meant| meant.texts[0].1.clone()).collect();
        }
        let mut all = looked.meant.iter().chain(of_both);
        let best = all.find(|meant| meant.is_ordinary && meant.weight >= OFFERED * total);
        correction.offer = best.and_then(|meant| self.offer(case, first, meant));
        correction
    }

    fn offer(&self, case: &Case<'_>, first: &Explanation, meant: &Meant) -> Option<Offer> {
        let store = self.likes.context.store;
        let is_alone = |id: TripleId| self.likes.line(store[id]).is_some_and(|line| line.is_alone);
        let texts: Vec<_> = if let [(triple, text)] = &meant.texts[..] {
            let all = first.statements.iter().flatten();
            let has_copies_only = all.clone().all(|&id| store[id].object == triple.object);
            has_copies_only.then(|| all.map(|&id| (id, text.clone())).collect())?
        } else {
            let cited = |triple| case.evidence.iter().copied().find(|&id| store[id] == triple);
            meant
                .texts
                .iter()
                .map(|(triple, text)| Some((cited(*triple)?, text.clone())))
                .collect::<Option<_>>()?
        };
        texts.iter().all(|&(id, _)| is_alone(id)).then(|| match texts[..] {
            [(one, _), (other, _)] if meant.is_exchange => Offer::Exchange([one, other]),
            _ => Offer::Texts(texts),
        })
    }
}
