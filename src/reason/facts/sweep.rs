//! Finds the spans of a group that may certainly touch, without trying all pairs.

use super::{Moment, Span, Times};
use crate::base::error::Error;
use crate::base::sorting::Sorting;

/// Up to this size, all pairs of a group are tried.
const SMALL: usize = 8;

/// What came of looking at two spans.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Visited {
    Nothing,
    /// The two are alike, so the one that ends later can stand for both.
    Alike,
    /// The span with this index is not wanted any more.
    Done(usize),
    /// Neither is wanted any more.
    BothDone,
}

type Visit<'a> = dyn FnMut(&mut Times<'_>, usize, usize) -> Result<Visited, Error> + 'a;

/// Calls `visit` on at least the pairs that certainly touch, short of those that its answers excuse.
pub(crate) fn touching(times: &mut Times<'_>, spans: &[&Span], visit: &mut Visit<'_>) -> Result<(), Error> {
    let (engine, mut is_done) = (times.engine, vec![false; spans.len()]);
    let entities = |span: &Span| {
        [span.beginning.endpoints(), span.end.endpoints()]
            .into_iter()
            .flatten()
            .map(|endpoint| endpoint.entity())
    };
    if spans.len() <= SMALL
        || spans.iter().any(|span| entities(span).any(|entity| engine.needs_search([entity; 2])))
    {
        return sweep(times, (0..spans.len()).map(|at| (0, 0, at)).collect(), false, &mut is_done, visit);
    }
    // By dates: each span certainly covers the time from its latest beginning to its earliest end.
    for clock in engine.clocks() {
        let cores = spans.iter().zip(0..).map(|(span, at)| {
            (times.range(&span.beginning, clock).latest, times.range(&span.end, clock).earliest, at)
        });
        sweep(times, cores.collect(), true, &mut is_done, visit)?;
    }
    // By relations: only spans of one part of the network can be related.
    let key = |moment: &Moment| {
        moment
            .fold(&|plain| if let Moment::At(endpoint) = plain { Some(engine.key(*endpoint)) } else { None })
    };
    let mut keyed: Vec<_> = (spans.iter().zip(0..))
        .flat_map(|(span, at)| {
            entities(span)
                .map(move |x| engine.part(x))
                .map(move |part| ((part, key(&span.beginning)), (part, key(&span.end)), at))
        })
        .collect();
    keyed.dedup();
    sweep(times, keyed, true, &mut is_done, visit)
}

/// `items` are a start, an end and an index. `may_drop_alike` needs ends that order as the spans' do.
fn sweep<K: Ord + Copy>(
    times: &mut Times<'_>,
    mut items: Vec<(K, K, usize)>,
    may_drop_alike: bool,
    is_done: &mut [bool],
    visit: &mut Visit<'_>,
) -> Result<(), Error> {
    // A span that may be shorter than its dates are coarse has its start past its end. It can
    // touch only spans that take in both, so it meets those at its end, and waits for no others.
    items.order_by_key(|&(start, end, index)| (start.min(end), start > end, end, index));
    let mut active: Vec<(K, usize)> = Vec::new();
    for (start, end, index) in items {
        active.retain(|&(other_end, other)| other_end >= start.min(end) && !is_done[other]);
        let mut is_needed = start <= end;
        for (other_end, other) in active.clone() {
            if is_done[index] {
                break;
            }
            if other == index || other_end < start {
                continue;
            }
            match visit(times, other, index)? {
                Visited::BothDone => (is_done[other], is_done[index]) = (true, true),
                Visited::Done(done) => is_done[done] = true,
                Visited::Alike if may_drop_alike && other_end <= end => active.retain(|item| item.1 != other),
                Visited::Alike if may_drop_alike => is_needed = false,
                Visited::Alike | Visited::Nothing => {}
            }
        }
        if is_needed {
            active.push((end, index));
        }
    }
    Ok(())
}
