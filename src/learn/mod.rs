//! Learns rules from the data, and proposes them as a mapping.
//!
//! Each kind of rule counts its cases into tallies. A tally is then held against the thresholds,
//! and against what the same dates would do if they were paired at random.

mod chance;
mod dates;
mod links;
mod one_at_a_time;
mod periods;
mod precedence;
mod proposal;
mod ranges;
mod tally;
mod wording;

use self::dates::Dates;
use self::wording::Phrasing;
use crate::base::error::{Error, ErrorKind};
use crate::check::options::Options;
use crate::reason::Context;
use crate::reason::facts::{FactBase, Survey, Times};
use crate::reason::inference::Engine;
use crate::store::Prefixes;

pub use proposal::{Proposal, Proposals};

/// Only this many properties of one subject are paired, so that the work stays linear.
const MOST_PROPERTIES: usize = 64;

/// How much evidence a rule needs.
#[derive(Clone, Copy)]
pub(crate) struct Thresholds {
    support: u64,
    confidence: f64,
}

impl Thresholds {
    pub(crate) fn of(options: &Options) -> Result<Self, Error> {
        let (support, confidence) = (options.min_support, options.min_confidence);
        let cause = if support == 0 {
            "the minimum support is 0, and must be at least 1".into()
        } else if !(0.5..=1.0).contains(&confidence) {
            format!("the minimum confidence is {confidence}, and must be from 0.5 to 1, such as 0.95")
        } else {
            return Ok(Self { support, confidence });
        };
        Err(Error::new(ErrorKind::Usage, cause))
    }
}

/// What the kinds of rule share.
struct Learner<'a> {
    context: &'a Context<'a>,
    times: Times<'a>,
    thresholds: Thresholds,
    prefixes: Prefixes,
    drafts: Vec<Phrasing>,
    /// Whether some subject had more properties than are paired.
    is_cut_short: bool,
}

/// `context` has every triple, and `engine` is its timeline without the contradictions.
pub(crate) fn learn(
    context: &Context<'_>,
    engine: &Engine,
    thresholds: Thresholds,
) -> Result<Proposals, Error> {
    let store = context.store;
    let fact_base = FactBase::of(store, &context.interpretation.schema, engine)?;
    let times = Times::new(engine);
    let prefixes = Prefixes::of(store);
    let mut learner =
        Learner { context, times, thresholds, prefixes, drafts: Vec::new(), is_cut_short: false };

    let dates = Dates::gather(context, &learner.times);
    let mut roles = learner.propose_periods(&dates);
    learner.propose_links(&dates, &mut roles);
    learner.propose_bounds(&dates, &roles);
    let survey = Survey::new(store, &fact_base);
    learner.propose_precedence(&fact_base, &survey)?;
    learner.propose_one_at_a_time(&fact_base, &survey)?;

    let mut notes = Vec::new();
    if learner.is_cut_short {
        notes.push(format!("a subject with dates of more than {MOST_PROPERTIES} properties was passed over"));
    }
    if roles.dates_statements(context, &dates) {
        notes.push(
            "the proposals give facts their times; map again with this mapping to learn rules for those"
                .into(),
        );
    }
    Ok(learner.finish(notes))
}
