//! Learns rules from the data, and proposes them as a mapping.
//!
//! Each kind of rule counts its cases into tallies. A tally is then held against the thresholds,
//! and against what the same dates would do if they were paired at random.

mod audit;
mod chance;
mod dates;
mod expectations;
mod limits;
mod links;
mod one_at_a_time;
mod one_value;
mod periods;
mod precedence;
mod proposal;
mod ranges;
mod scopes;
mod selection;
mod tally;
mod usual;
mod wording;

use self::dates::Dates;
use self::scopes::Scopes;
use self::wording::Phrasing;
use crate::base::error::{Error, ErrorKind};
use crate::check::options::Options;
use crate::model::facts::declared::Declared;
use crate::reason::Context;
use crate::reason::facts::{FactBase, Survey, Times};
use crate::reason::inference::Engine;
use crate::store::Prefixes;

pub(crate) use audit::FILE;
pub use proposal::{Proposal, Proposals};
pub(crate) use selection::terms_near_dates;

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

impl<'a> Learner<'a> {
    /// `engine` is the timeline of `context` without its contradictions.
    fn new(context: &'a Context<'a>, engine: &'a Engine, thresholds: Thresholds) -> Self {
        let (times, prefixes) = (Times::new(engine), Prefixes::of(context.store));
        Self { context, times, thresholds, prefixes, drafts: Vec::new(), is_cut_short: false }
    }
}

/// What is usual among the things that have their dates already.
pub(crate) fn expectations(
    context: &Context<'_>,
    engine: &Engine,
    thresholds: Thresholds,
) -> Result<Proposals, Error> {
    let mut learner = Learner::new(context, engine, thresholds);
    let scopes = Scopes::gather(context, &learner.times)?;
    let declared = Declared::among(context.store, context.store.ids(), &context.interpretation.schema);
    let ordered: Vec<_> = declared.precedes.iter().map(|axiom| [axiom.0, axiom.1]).collect();
    learner.propose_lengths_and_gaps(&scopes, &ordered);
    learner.propose_one_value(&scopes);
    Ok(learner.finish(Vec::new()))
}

/// What the dates, links and facts mean that no mapping reads.
pub(crate) fn meanings(
    context: &Context<'_>,
    engine: &Engine,
    thresholds: Thresholds,
    with_axioms_of_facts: bool,
) -> Result<Proposals, Error> {
    let store = context.store;
    let fact_base = with_axioms_of_facts
        .then(|| FactBase::of(store, &context.interpretation.schema, engine))
        .transpose()?;
    let mut learner = Learner::new(context, engine, thresholds);

    let dates = Dates::gather(context, &learner.times);
    let mut roles = learner.propose_periods(&dates);
    learner.propose_links(&dates, &mut roles);
    learner.propose_bounds(&dates, &roles);
    if let Some(fact_base) = &fact_base {
        let survey = Survey::new(store, fact_base);
        learner.propose_precedence(fact_base, &survey)?;
        learner.propose_one_at_a_time(fact_base, &survey)?;
    }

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
