//! What must and may hold between two entities.

use super::{Engine, Known, Scratch};
use crate::base::error::Error;
use crate::reason::solver::Gap;
use crate::store::ids::Entity;
use crate::time::allen::Relation;
use crate::time::allen::clauses::{Atom, Comparison};
use crate::time::allen::layout::{B1, B2, Corner, E1, E2, Layout};

/// The least distance from each corner to each.
pub(super) type Gaps = [[Option<Gap>; 4]; 4];

pub(crate) struct Pair<'a> {
    engine: &'a Engine,
    scratch: &'a mut Scratch,
    /// The first is the one in focus.
    entities: [Entity; 2],
    known: [[Option<Known>; 4]; 4],
    gaps: Option<Box<Gaps>>,
    /// The answers that the solver has given.
    solved: Vec<(Vec<Atom<Corner>>, bool)>,
}

impl<'a> Pair<'a> {
    pub(crate) fn new(engine: &'a Engine, scratch: &'a mut Scratch, first: Entity, second: Entity) -> Self {
        Self {
            engine,
            scratch,
            entities: [first, second],
            known: [[None; 4]; 4],
            gaps: None,
            solved: Vec::new(),
        }
    }

    /// Whether the relation holds from the first entity to the second on every timeline.
    pub(crate) fn entails(&mut self, relation: Relation) -> Result<bool, Error> {
        self.entails_all(relation.definition(), |corner| corner)
    }

    /// The same, from the second entity to the first.
    pub(crate) fn entails_back(&mut self, relation: Relation) -> Result<bool, Error> {
        self.entails_all(relation.definition(), |corner| corner ^ 2)
    }

    /// All that is certain about one corner being before another.
    pub(crate) fn order(&mut self, earlier: Corner, later: Corner) -> Result<Known, Error> {
        for (known, comparison) in [(Known::Earlier, Comparison::Less), (Known::NoLater, Comparison::AtMost)]
        {
            if self.entails_all(&[&[Atom(earlier, comparison, later)]], |corner| corner)? {
                return Ok(known);
            }
        }
        Ok(Known::Nothing)
    }

    /// The layouts that some timeline has.
    pub(crate) fn layouts(&mut self) -> Result<Vec<Layout>, Error> {
        let mut possible = Vec::new();
        for &layout in Layout::all() {
            let pairs = (0..4)
                .flat_map(|one| (0..4).map(move |other| (one, other)))
                .filter(|(one, other)| one != other);
            let atoms =
                pairs.filter_map(|(one, other)| match layout.0[other].checked_sub(layout.0[one])? {
                    0 => Some(Atom(one, Comparison::AtMost, other)),
                    1 => Some(Atom(one, Comparison::Less, other)),
                    _ => None,
                });
            if self.allows(atoms.collect())? {
                possible.push(layout);
            }
        }
        Ok(possible)
    }

    fn entails_all(
        &mut self,
        clauses: &[&[Atom<Corner>]],
        corner: impl Fn(Corner) -> Corner + Copy,
    ) -> Result<bool, Error> {
        let mut open = Vec::new();
        for &clause in clauses {
            if clause.iter().any(|atom| self.is_plain(atom.map(corner))) {
                continue;
            }
            // Horn clauses only take thin slices out of the convex set. They can make a known
            // order strict, but they make none.
            if let [only] = clause
                && let Atom(earlier, _, later) = only.map(corner)
                && !self.engine.needs_search(self.entities)
                && (self.known(earlier, later) == Known::Nothing
                    || !self.engine.has_clauses(self.entities)
                    || self.known(later, earlier) != Known::Nothing)
            {
                return Ok(false);
            }
            open.push(clause);
        }
        for clause in open {
            if self.allows(clause.iter().flat_map(|atom| atom.map(corner).denial()).collect())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether paths and dates alone show the atom.
    fn is_plain(&mut self, Atom(one, comparison, other): Atom<Corner>) -> bool {
        match comparison {
            Comparison::AtMost => self.known(one, other) >= Known::NoLater,
            Comparison::Less => self.known(one, other) == Known::Earlier,
            Comparison::Differs => self.known(one, other).max(self.known(other, one)) == Known::Earlier,
        }
    }

    /// What paths and dates alone show, without the solver.
    pub(crate) fn known(&mut self, earlier: Corner, later: Corner) -> Known {
        let Self { engine, entities: [first, second], .. } = *self;
        *self.known[earlier][later].get_or_insert_with(|| {
            if matches!((earlier, later), (B1, E1) | (B2, E2))
                && engine.network.proper.contains([first, second][earlier / 2].0)
            {
                return Known::Earlier;
            }
            let corners = first.corners(second);
            engine.order(self.scratch, first, engine.node(corners[earlier]), engine.node(corners[later]))
        })
    }

    /// Whether some timeline makes all the atoms true. None of them is a "differs".
    fn allows(&mut self, atoms: Vec<Atom<Corner>>) -> Result<bool, Error> {
        let Self { engine, entities: entities @ [first, second], .. } = *self;
        let corners = first.corners(second);
        let mut gaps = **self.gaps.get_or_insert_with(|| {
            let nodes = corners.map(|corner| engine.node(corner));
            Box::new(
                nodes.map(|earlier| nodes.map(|later| engine.least_gap(self.scratch, first, earlier, later))),
            )
        });
        for &Atom(earlier, comparison, later) in &atoms {
            gaps[earlier][later] =
                gaps[earlier][later].max(Some(Gap::new(0, comparison == Comparison::Less)));
        }
        close(&mut gaps);
        if (0..4).any(|corner| gaps[corner][corner] > Some(Gap::ZERO)) {
            return Ok(false);
        }
        if !engine.has_clauses(entities) {
            return Ok(true);
        }
        if let Some(answer) = engine.allows_nearby(entities, &gaps) {
            return Ok(answer);
        }
        if let Some(&(_, answer)) = self.solved.iter().find(|asked| asked.0 == atoms) {
            return Ok(answer);
        }
        let on_points: Vec<_> =
            atoms.iter().map(|atom| atom.map(|corner| engine.network.point(corners[corner]))).collect();
        let answer = engine.allows(self.scratch, entities, &on_points)?;
        self.solved.push((atoms, answer));
        Ok(answer)
    }
}

/// Raises each distance to what the others add up to.
fn close(gaps: &mut Gaps) {
    for middle in 0..4 {
        for (from, to) in (0..4).flat_map(|from| (0..4).map(move |to| (from, to))) {
            let through = gaps[from][middle].zip(gaps[middle][to]).map(|(first, second)| first + second);
            gaps[from][to] = gaps[from][to].max(through);
        }
    }
}
