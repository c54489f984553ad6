//! The `condensed` strategy: runs `datalog/violations.rs` on what the sieve has left.

use std::collections::BTreeSet;

use super::Sifted;
use super::inputs::Inputs;
use crate::base::collections::Bits;
use crate::base::threads::{BATCH, in_batches};
use crate::datalog::violations::{self as rules, Part, Program, Violations};
use crate::model::Model;
use crate::store::Store;

impl Sifted {
    /// Runs the violation rules on the suspects.
    pub(crate) fn violations(&self, store: &Store, model: &Model) -> Violations {
        if self.is_clear() {
            return Violations::default();
        }
        let inputs = Inputs::of(self, store, model);
        // The rules on refuted parts and on doubt join any entity with any other.
        let joins_all = || !self.refuted.is_empty() || model.values.iter().any(|value| value.is_doubtful());
        if inputs.suspects.len() > BATCH && !joins_all() {
            return in_shards(&inputs);
        }
        let mut program = Program::new();
        inputs.give_entities(&inputs.suspects, &mut program);
        inputs.give_edges(&self.network.edges, &mut program);
        for &(x, part) in &self.refuted {
            program.extend([rules::InPart(x, Part(part))]);
            program.extend([rules::Refuted(Part(part))]);
        }
        rules::evaluate(program)
    }
}

/// Runs the rules on batches of edges, then on batches of entities, and last on the codes.
/// Each round is told what the one before has derived. Nothing here is refuted or doubted, and
/// no cause is known, so those relations stay empty.
fn in_shards(inputs: &Inputs<'_>) -> Violations {
    let (edges, mut cyclic) = (&inputs.sifted.network.edges, Bits::default());
    let of_edges = |batch, cyclic: &mut Vec<_>| {
        let mut program = Program::new();
        inputs.give_edges(&edges[batch], &mut program);
        cyclic.extend(rules::evaluate(program).cyclic.into_iter().map(|component| component.0));
    };
    in_batches(edges.len(), of_edges, |shard| cyclic.extend(shard));

    let of_entities = |batch, shard: &mut Vec<_>| {
        let (entities, mut program) = (&inputs.suspects[batch], Program::new());
        inputs.give_entities(entities, &mut program);
        inputs.give_dates_of_ends(entities, &mut program);
        let on_cycles = inputs.components(entities).filter(|component| cyclic.contains(component.0));
        program.extend(on_cycles.map(rules::CyclicElsewhere));
        shard.push(rules::evaluate(program));
    };
    let mut found = Violations::default();
    in_batches(inputs.suspects.len(), of_entities, |shard| {
        for batch in shard {
            found.all.extend(batch.all);
            found.plainest.extend(batch.plainest);
            found.two_values.extend(batch.two_values);
            found.reversed.extend(batch.reversed);
        }
    });

    let mut program = Program::new();
    let codes: BTreeSet<_> = found.plainest.iter().map(|violation| violation.0).collect();
    program.extend(codes.into_iter().map(rules::ViolatedElsewhere));
    let outranked = rules::evaluate(program).outranked;
    found.plainest.retain(|violation| !outranked.contains(&violation.0));
    found
}
