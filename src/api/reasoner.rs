//! A graph that has been evaluated, to be asked about.

use std::io::Write;

use super::Graph;
use crate::base::error::{Error, ErrorKind};
use crate::base::numerals::counted;
use crate::base::term::Term;
use crate::check::options::Options;
use crate::check::report::Evidence;
use crate::check::{Diagnosis, cite};
use crate::output::rdf::Inference;
use crate::reason::Context;
use crate::reason::inference::Engine;
use crate::store::ids::Entity;
use crate::store::{Names, TripleId};

/// Answers what follows from a graph. A relation is entailed exactly when it holds on every
/// timeline that satisfies the graph's dates, durations and relations.
///
/// ```
/// use owltime::{Graph, Options, Relation};
///
/// let graph = Graph::from_path("examples/data/valid.ttl")?;
/// let reasoner = graph.reasoner(&Options::new())?;
/// let (launch, splashdown) = (graph.resolve(":launch")?, graph.resolve(":splashdown")?);
/// assert!(reasoner.relate(&launch, &splashdown)?.entailed.contains(&Relation::Before));
/// # Ok::<(), owltime::Error>(())
/// ```
pub struct Reasoner {
    pub(crate) graph: Graph,
    pub(crate) engine: Engine,
    budget: u64,
    set_aside: usize,
    /// How many more were set aside because they need a vocabulary that was only detected.
    by_detection: usize,
}

impl Reasoner {
    pub(super) fn new(graph: Graph, options: &Options) -> Result<Self, Error> {
        let context = graph.context(options.budget);
        let (mut diagnosis, by_detection) = Diagnosis::without_detected_conflicts(&context, options)?;
        let set_aside = diagnosis.conflicts.len();
        if set_aside > 0 && !options.set_aside {
            let found = counted(set_aside as u64, "contradiction", "contradictions");
            return Err(Error::new(
                ErrorKind::Inconsistent,
                format!("the input is inconsistent ({found}), so anything would follow from it"),
            ));
        }
        Ok(Self {
            engine: diagnosis.engine(&context)?,
            graph,
            budget: options.budget,
            set_aside,
            by_detection,
        })
    }

    /// Sentences on what the answers leave out of account: contradictions that were set aside,
    /// and values and terms that could not be read or compared.
    pub fn notes(&self) -> Vec<String> {
        use crate::base::code::Code::{InvalidValue, MultipleValues, UncomparedValue, UnknownTerm};
        let remarks = self.graph.interpretation().remarks.iter();
        let unread = remarks.filter(|remark| {
            matches!(remark.code, InvalidValue | MultipleValues | UncomparedValue | UnknownTerm)
        });
        let by_detection = match self.graph.store().has_guessed_cells() {
            true => "the guessed readings in ",
            false => "what detected vocabularies say in ",
        };
        let counts = [
            (self.set_aside, "the lines of ", "contradiction", "contradictions"),
            (self.by_detection, by_detection, "contradiction", "contradictions"),
            (
                unread.map(|remark| remark.elsewhere.len() + 1).sum(),
                "",
                "unreadable or uncompared value or term",
                "unreadable or uncompared values or terms",
            ),
        ];
        let note = |(count, lead, one, many)| {
            format!(
                "left out of account: {lead}{}; `owltime check` shows them",
                counted(count as u64, one, many)
            )
        };
        counts
            .into_iter()
            .filter(|counted| counted.0 > 0)
            .map(note)
            .chain(
                self.graph
                    .interpretation()
                    .with_doubt
                    .is_some()
                    .then(|| "approximate and uncertain values are left out of account".into()),
            )
            .chain(self.graph.store().file_notes())
            .collect()
    }

    /// Streams the inferred graph, and gives the number of relations in it.
    pub fn infer(&self, inference: &Inference, mut out: impl Write) -> Result<u64, Error> {
        let about = inference.about.as_ref().map(|term| self.entity(term)).transpose()?;
        inference.write(self.graph.store(), &self.engine, about, &mut out)
    }

    /// Calls `visit` on each triple that [`Self::infer`] would write.
    pub fn infer_each(&self, inference: &Inference, mut visit: impl FnMut([Term; 3])) -> Result<u64, Error> {
        let about = inference.about.as_ref().map(|term| self.entity(term)).transpose()?;
        inference.visit(self.graph.store(), &self.engine, about, &mut visit)
    }

    pub(super) fn context(&self) -> Context<'_> {
        self.graph.context(self.budget)
    }

    pub(crate) fn entity(&self, term: &Term) -> Result<Entity, Error> {
        self.engine.find(self.graph.store(), term)
    }

    /// Names for the entities, and each proof with its files and lines.
    pub(super) fn cite(
        &self,
        entities: &[Entity],
        proofs: &[Vec<TripleId>],
    ) -> (Vec<String>, Vec<Vec<Evidence>>) {
        let (store, terms) =
            (self.graph.store(), entities.iter().map(|&entity| self.engine.model.term(entity)));
        let cited = proofs.iter().flatten().flat_map(|&id| [store[id].subject, store[id].object]);
        let names = Names::new(store, terms.clone().chain(cited));
        let lists = proofs
            .iter()
            .map(|proof| proof.iter().map(|&id| (id, Some(names.of_triple(store[id])))).collect())
            .collect();
        (terms.map(|term| names.of(term)).collect(), cite(store, &names, lists))
    }
}
