//! A contradiction with its proof. It is made once, and every later stage reads it.

use super::first_trace;
use super::found::{Step, Trace};
use super::gather::Traces;
use crate::base::code::Code;
use crate::base::collections::Bits;
use crate::base::error::{Error, ErrorKind};
use crate::base::sorting::Sorting;
use crate::base::threads;
use crate::model::{Model, interpret_some};
use crate::reason::Context;
use crate::reason::consistency::Sifted;
use crate::store::TripleId;
use crate::store::ids::Entity;
use crate::time::value::{Scale, Value};

/// To prove a conflict takes about as long as to derive this many tuples.
const WORK_OF_PROVING: usize = 300;

pub(crate) struct Conflict {
    /// The evidence, with the schema last.
    pub triples: Vec<TripleId>,
    /// What the evidence says by itself. The steps and the violation speak of this model.
    pub model: Model,
    pub scales: Vec<Scale>,
    pub instants: Bits,
    /// The argument, and its triples in that order.
    pub steps: Vec<Step>,
    pub in_order: Vec<TripleId>,
    pub violation: Violation,
}

/// What the rules derive from a conflict's evidence.
pub(crate) struct Violation {
    pub code: Code,
    /// The code that it has if it rests on a doubtful value.
    pub doubted: Option<Code>,
    /// The entities that it can be said to be about, sorted. There is at least one.
    pub foci: Vec<Entity>,
    /// The pairs of values that the rules hold against an entity.
    pub values: Vec<(Entity, [Value; 2])>,
}

#[derive(Default)]
pub(crate) struct Explanation {
    pub conflicts: Vec<Conflict>,
    /// Whether a search ran out of budget on what the conflicts leave.
    pub is_undecided: bool,
}

impl Explanation {
    pub(super) fn of(context: &Context<'_>, traces: Traces) -> Result<Self, Error> {
        let work = traces.conflicts.len() * WORK_OF_PROVING;
        let conflicts = threads::map(traces.conflicts, work, |trace| Conflict::of(context, trace.triples));
        Ok(Self {
            conflicts: conflicts.into_iter().collect::<Result<_, _>>()?,
            is_undecided: traces.is_undecided,
        })
    }
}

impl Conflict {
    /// The conflict of triples that are known to contradict each other, cut down to those that it needs.
    pub(crate) fn within(context: &Context<'_>, mut triples: Vec<TripleId>) -> Result<Self, Error> {
        context.reduce(&mut triples, true, |model, budget| context.fails(&model, budget));
        Self::of(context, triples)
    }

    /// The argument is taken from the evidence alone, so that the rest of the graph has no say in it.
    fn of(context: &Context<'_>, triples: Vec<TripleId>) -> Result<Self, Error> {
        let (model, scales) = interpret_some(context.store, &triples, &context.interpretation.background);
        let Trace { triples: in_order, steps } = first_trace(context, &model)?.unwrap_or_default();
        let sifted = Sifted::of_evidence(context.store, &model)?;
        let derived = sifted.violations(context.store, &model);
        let unnamed = || Error::new(ErrorKind::Undecided, "no rule names a contradiction that was found");
        let &(code, _) = derived.plainest.first().ok_or_else(unnamed)?;
        let mut foci: Vec<_> = derived.plainest.iter().map(|&(_, focus)| focus).collect();
        foci.order();
        let violation = Violation {
            code,
            doubted: derived.doubted.first().map(|&(code, _)| code),
            foci,
            values: if code == Code::EndsBeforeBeginning { derived.reversed } else { derived.two_values },
        };
        Ok(Self { triples, model, scales, instants: sifted.network.instants, steps, in_order, violation })
    }

    /// A violation that no search could trace. All the statements around it stand for its evidence.
    pub(super) fn untraced(context: &Context<'_>, around: Model, code: Code, focus: Entity) -> Self {
        let triples = context.triples(&around, around.causes().map(|(cause, _)| cause));
        Self {
            triples,
            model: around,
            scales: context.interpretation.scales.clone(),
            instants: Bits::default(),
            steps: Vec::new(),
            in_order: Vec::new(),
            violation: Violation { code, doubted: None, foci: vec![focus], values: Vec::new() },
        }
    }
}
