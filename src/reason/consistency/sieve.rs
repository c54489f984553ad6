//! The sieve: linear passes and the solver, which clear all that they prove consistent.

use std::borrow::Borrow;

use super::written;
use crate::base::collections::{Bits, DisjointSets};
use crate::base::error::Error;
use crate::base::stats::Stopwatch;
use crate::base::threads::side_by_side_if;
use crate::model::Model;
use crate::reason::network::{self, Link, Network, Order};
use crate::reason::solver::{Budget, Outcome, Partition, System};
use crate::store::Store;
use crate::store::ids::{Cause, Entity};

/// What the sieve could not clear, and what it worked out on the way.
pub(crate) struct Sifted {
    pub network: Network,
    /// Every contradiction lies among the statements that mention these entities.
    pub suspects: Bits,
    /// Whether a search ran out of budget on a part that is otherwise clear.
    pub is_undecided: bool,
    pub(super) order: Order,
    /// The components with a strict edge within them.
    pub(super) cyclic: Bits,
    /// The entities of the parts that the solver refutes, with their part.
    pub(super) refuted: Vec<(Entity, u32)>,
    /// The same for the parts that need the solver, and fail before it is asked.
    unsolved: Vec<(Entity, u32)>,
}

impl Sifted {
    /// `budget` gives the budget for each part that needs a search.
    pub(crate) fn of<B: Borrow<Budget>>(
        store: &Store,
        model: &Model,
        budget: impl Fn() -> B,
        watch: &mut Stopwatch,
    ) -> Result<Self, Error> {
        Self::with_solver(store, model, |system| system().renumbered().solve(budget().borrow()), watch)
    }

    /// The residue of evidence. It is known to be inconsistent, so no search is run again.
    pub(crate) fn of_evidence(store: &Store, model: &Model) -> Result<Self, Error> {
        let refuted = |_: &dyn Fn() -> System| Ok(Outcome::FailsSomewhere(Vec::new()));
        let mut sifted = Self::with_solver(store, model, refuted, &mut Stopwatch::default())?;
        if !written::suspects(store, model).is_empty() {
            sifted.refuted.clear();
        }
        Ok(sifted)
    }

    fn with_solver(
        store: &Store,
        model: &Model,
        solve: impl Fn(&dyn Fn() -> System) -> Result<Outcome, Error>,
        watch: &mut Stopwatch,
    ) -> Result<Self, Error> {
        let (network, miswritten) = side_by_side_if(
            model.statements.len(),
            || Network::compact(model),
            || written::suspects(store, model),
        );
        watch.lap("types, endpoints and order", network.tuples);
        let order = Order::of(network.points, network.edges.iter());
        let strict = network.edges.iter().filter(|edge| edge.link == Link::Less);
        let within = strict.filter(|edge| order.components.are_together(edge.from, edge.to));
        let cyclic: Bits = within.map(|edge| order.components.of_node(edge.from)).collect();
        let mut unclear = cyclic.clone();
        for clock in network::clocks(model) {
            if cyclic.is_empty() && order.has_room(model, &network.dates, clock) {
                continue;
            }
            let ranges = order.ranges(model, network.dates.iter(), clock, &cyclic);
            let all = 0..order.components.count;
            unclear.extend(all.filter(|&component| ranges.of(component).is_empty()).map(|at| at as u32));
        }
        let mut suspects = Bits::default();
        if !unclear.is_empty() {
            suspects.extend(network.entities_at(|point| unclear.contains(order.components.of_node(point))));
        }
        let (refuted, unsolved) = Default::default();
        let mut sifted = Self { network, suspects, is_undecided: false, order, cyclic, refuted, unsolved };
        watch.lap("components and bounds", sifted.order.components.count);
        if let Some(partition) = Partition::if_hard(model, &sifted.network) {
            sifted.solve_hard_parts(model, &partition, solve)?;
            let Network { lengths, disjunctions, .. } = &sifted.network;
            watch.lap("durations and disjunction", lengths.len() + disjunctions.len());
        }
        sifted.suspects.extend(miswritten.into_iter().map(|entity| entity.0));
        Ok(sifted)
    }

    fn solve_hard_parts(
        &mut self,
        model: &Model,
        partition: &Partition,
        solve: impl Fn(&dyn Fn() -> System) -> Result<Outcome, Error>,
    ) -> Result<(), Error> {
        let network = &self.network;
        let with_parts = model.all_entities().map(|x| (x, partition.part_of(network.point(x.end()))));
        let troubled: Bits =
            with_parts.clone().filter(|(x, _)| self.suspects.contains(x.0)).map(|(_, part)| part).collect();
        let (mut refuted, mut unsolved) = (Bits::default(), Bits::default());
        for &part in &partition.hard {
            if troubled.contains(part) {
                unsolved.insert(part);
                continue;
            }
            match solve(&|| System::of_parts(model, network, (partition, &[part]), |_: Cause| true))? {
                Outcome::Holds => {}
                Outcome::Undecided => self.is_undecided = true,
                Outcome::Fails(_) | Outcome::FailsSomewhere(_) => drop(refuted.insert(part)),
            }
        }
        self.refuted = with_parts.clone().filter(|&(_, part)| refuted.contains(part)).collect();
        self.unsolved = with_parts.filter(|&(_, part)| unsolved.contains(part)).collect();
        self.suspects.extend(self.refuted.iter().chain(&self.unsolved).map(|(x, _)| x.0));
        Ok(())
    }

    pub(crate) fn is_clear(&self) -> bool {
        self.suspects.is_empty()
    }

    /// Counts the parts that failed before the solver was asked as refuted by it. The rules then
    /// name every kind of contradiction that some of the statements can make.
    pub(crate) fn presume_refuted(&mut self) {
        self.refuted.append(&mut self.unsolved);
    }

    /// Sets of suspects such that no contradiction spans two.
    pub(crate) fn groups(&self, model: &Model) -> DisjointSets {
        let mut groups = DisjointSets::new(model.entities.len());
        for statement in &model.statements {
            if let Some(other) = statement.other()
                && statement.entities().all(|entity| self.suspects.contains(entity.0))
            {
                groups.join(statement.subject.0, other.0);
            }
        }
        let mut first_of_part = rustc_hash::FxHashMap::default();
        for &(x, part) in self.refuted.iter().chain(&self.unsolved) {
            groups.join(x.0, *first_of_part.entry(part).or_insert(x.0));
        }
        groups
    }
}
