//! The statements to search for evidence, in an order that the input's order has no part in.

use std::collections::BTreeMap;

use crate::base::collections::Bits;
use crate::base::sorting::Sorting;
use crate::model::{Model, Statement};
use crate::reason::consistency::Sifted;
use crate::store::Store;

/// The statements that mention a suspect, each once.
pub(super) fn around(store: &Store, model: &Model, suspects: &Bits) -> Model {
    model.part(statements(store, model, suspects))
}

/// The statements that the sieve has not cleared, in groups that no contradiction spans.
pub(super) fn groups(store: &Store, model: &Model, sifted: &Sifted) -> Vec<Model> {
    let (mut roots, mut groups) = (sifted.groups(model), BTreeMap::<_, Vec<_>>::new());
    for statement in statements(store, model, &sifted.suspects) {
        let suspect = statement.entities().find(|x| sifted.suspects.contains(x.0));
        groups.entry(suspect.map(|x| roots.root(x.0))).or_default().push(statement);
    }
    groups.into_values().map(|statements| model.part(statements)).collect()
}

fn statements(store: &Store, model: &Model, suspects: &Bits) -> Vec<Statement> {
    let is_near = |statement: &Statement| statement.entities().any(|entity| suspects.contains(entity.0));
    let mut statements: Vec<_> = model.statements.iter().copied().filter(is_near).collect();

    let mut seen = Bits::default();
    let entities =
        statements.iter().flat_map(|statement| statement.entities()).filter(|entity| seen.insert(entity.0));
    let mut by_name: Vec<_> =
        entities.map(|entity| (store.terms.parts(model.term(entity)), entity)).collect();
    // Shorter names first keeps :e9 next to :e10, and so neighbours in time near in memory.
    by_name.order_by_key(|&(name, _)| (name.kind, name.text.len(), name.text, name.stem));
    let mut ranks = vec![0; model.entities.len()];
    by_name.into_iter().zip(0_u32..).for_each(|((_, entity), rank)| ranks[entity.index()] = rank);

    let shape =
        |s: &Statement| (ranks[s.subject.index()], s.says, s.other().map(|other| ranks[other.index()]));
    let spelling = |statement: &Statement| {
        let triples = model.triples(statement.support).map(|id| store[id]);
        triples
            .flat_map(|triple| [triple.predicate, triple.object, triple.subject])
            .map(|term| store.terms.parts(term))
    };
    let form = |statement: &Statement| model.value_of(*statement).map(|value| value.range().earliest);
    let order = |a: &Statement, b: &Statement| {
        shape(a).cmp(&shape(b)).then_with(|| spelling(a).cmp(spelling(b))).then_with(|| form(a).cmp(&form(b)))
    };
    statements.order_by(order);
    // A triple that the input repeats is one triple.
    statements.dedup_by(|a, b| order(a, b).is_eq());
    statements
}
