//! `owl:propertyChainAxiom`, in OWL's direction only: a path of triples gives one triple.
//! A chain is known by the cells of its list.

use crepe::crepe;

use super::Hasher;
use crate::store::TermId;

/// The most steps in a chain.
pub(crate) const LONGEST: usize = 6;

/// The indices of the edges that a walk has taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Path([Option<u32>; LONGEST]);

impl Path {
    fn then(mut self, edge: u32) -> Self {
        self.0.rotate_right(1);
        self.0[0] = Some(edge);
        self
    }

    /// The last edge first.
    pub(crate) fn edges(self) -> impl Iterator<Item = u32> {
        self.0.into_iter().flatten()
    }
}

crepe! {
    @input
    pub(crate) struct FirstCell(pub TermId);
    @input
    pub(crate) struct NextCell(pub TermId, pub TermId);
    @input
    /// The cell ends a chain of this property.
    pub(crate) struct LastCell(pub TermId, pub TermId);
    @input
    /// The cell's property leads from the subject to the object, by the edge with this index.
    pub(crate) struct Edge(pub TermId, pub TermId, pub TermId, pub u32);

    @output
    /// The path gives the subject this property and object.
    pub(crate) struct Chained(pub TermId, pub TermId, pub TermId, pub Path);

    // The chain, up to this cell, leads from the first node to the second.
    struct Walk(TermId, TermId, TermId, Path);

    Walk(cell, start, end, Path::default().then(edge)) <- FirstCell(cell), Edge(cell, start, end, edge);
    Walk(next, start, end, path.then(edge)) <- Walk(cell, start, middle, path), NextCell(cell, next), Edge(next, middle, end, edge);
    Chained(start, property, end, path) <- Walk(cell, start, end, path), LastCell(cell, property);
}

pub(crate) type Program = Crepe;

pub(crate) fn evaluate(program: Program) -> Vec<Chained> {
    program.run_with_hasher::<Hasher>().0.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::datalog::rule_tests::rule_tests;

    const CELLS: [TermId; 2] = [TermId(0), TermId(1)];
    const PROPERTY: TermId = TermId(2);
    const A: TermId = TermId(3);
    const B: TermId = TermId(4);
    const C: TermId = TermId(5);

    rule_tests! {
        one_step: [FirstCell(CELLS[0]), LastCell(CELLS[0], PROPERTY), Edge(CELLS[0], A, B, 0)]
            => [Chained(A, PROPERTY, B, Path::default().then(0))];
        two_steps: [FirstCell(CELLS[0]), NextCell(CELLS[0], CELLS[1]), LastCell(CELLS[1], PROPERTY), Edge(CELLS[0], A, B, 0), Edge(CELLS[1], B, C, 1)]
            => [Chained(A, PROPERTY, C, Path::default().then(0).then(1))] not [Chained(B, PROPERTY, C, Path::default().then(1))];
    }
}
