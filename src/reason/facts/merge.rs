//! Merges the spans of one triple where they certainly leave no gap.

use super::sweep::{Visited, touching};
use super::{FactBase, Span, Times};
use crate::base::collections::DisjointSets;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::datalog::entailment::Holds;
use crate::reason::inference::Known;
use crate::store::vocabulary::Trait;

/// How many beginnings, or ends, that cannot be ordered a merged fact keeps. Dropping the
/// others only makes the fact shorter than it may be.
const MOST_UNORDERED: usize = 8;

/// A stretch in which a triple certainly holds.
#[derive(Clone)]
pub(crate) struct Run {
    pub span: Span,
    /// What it was merged from.
    pub pieces: Vec<Holds>,
}

impl FactBase {
    pub(crate) fn span(&self, piece: Holds) -> &Span {
        &self.spans[piece.3.0 as usize]
    }

    pub(crate) fn run_of_one(&self, piece: Holds) -> Run {
        Run { span: self.span(piece).clone(), pieces: vec![piece] }
    }

    /// The longest runs of `pieces`, which are all of one triple.
    pub(crate) fn merge(&self, times: &mut Times<'_>, pieces: &[Holds]) -> Result<Vec<Run>, Error> {
        if let [only] = *pieces {
            return Ok(vec![self.run_of_one(only)]);
        }
        let members: Vec<_> = pieces.iter().map(|&piece| self.span(piece)).collect();
        let mut sets = DisjointSets::new(pieces.len());
        if self.declared.traits.contains_key(&(pieces[0].1, Trait::Continuous)) {
            (1..pieces.len() as u32).for_each(|at| sets.join(0, at));
        } else {
            touching(times, &members, &mut |times, one, other| {
                if !times.touch(members[one], members[other])? {
                    return Ok(Visited::Nothing);
                }
                sets.join(one as u32, other as u32);
                Ok(Visited::Alike)
            })?;
        }
        let mut by_run: Vec<_> = (0..pieces.len()).map(|at| (sets.root(at as u32), at)).collect();
        by_run.order();
        let mut runs = Vec::new();
        for run in by_run.chunk_by(|one, other| one.0 == other.0) {
            let spans = || run.iter().map(|member| members[member.1]);
            let beginning = times.extreme(spans().map(|span| &span.beginning), false, MOST_UNORDERED)?;
            let end = times.extreme(spans().map(|span| &span.end), true, MOST_UNORDERED)?;
            let pieces = run.iter().map(|member| pieces[member.1]).collect();
            runs.push(Run { span: Span { beginning, end }, pieces });
        }
        Ok(runs)
    }

    /// The pieces that may be no more than the run's last moment. They have that moment, as their
    /// first, and the run lacks it. Of those that begin together, one is enough.
    pub(crate) fn closing_pieces(&self, times: &mut Times<'_>, run: &Run) -> Result<Vec<&Span>, Error> {
        let mut closing: Vec<&Span> = Vec::new();
        if run.pieces.len() == 1 {
            return Ok(closing);
        }
        'pieces: for span in run.pieces.iter().map(|&piece| self.span(piece)) {
            if times.order(&span.beginning, &span.end)? == Known::Earlier
                || times.begins_in_time(span, &run.span)?
            {
                continue;
            }
            for &other in closing.iter().rev().take(MOST_UNORDERED) {
                if times.begins_in_time(span, other)?
                    && times.order(&other.beginning, &span.beginning)? != Known::Nothing
                {
                    continue 'pieces;
                }
            }
            closing.push(span);
        }
        Ok(closing)
    }
}
