//! A loaded graph.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::{Facts, Loader, Reasoner, cell_names};
use crate::base::code::{Code, nearest};
use crate::base::error::{Error, ErrorKind};
use crate::base::stats::{Stage, Stopwatch};
use crate::base::term::Term;
use crate::check::check;
use crate::check::options::Options;
use crate::check::report::Report;
use crate::learn::Proposals;
use crate::model::{Interpretation, interpret_all};
use crate::output::timeline::{self, Selection};
use crate::reason::Context;
use crate::reason::consistency::decide;
use crate::reason::inference::undecided;
use crate::store::{Kind, Parts, PeriodOf, Prefixes, Store};

/// RDF data, read and ready to be checked and reasoned over. A clone shares the data.
///
/// ```
/// use owltime::{Graph, Options, Verdict};
///
/// let graph = Graph::from_path("examples/data/valid.ttl")?;
/// assert_eq!(graph.check(&Options::new())?.verdict(), Verdict::Valid);
/// # Ok::<(), owltime::Error>(())
/// ```
#[derive(Clone)]
pub struct Graph(Arc<Loaded>);

struct Loaded {
    store: Store,
    interpretation: Interpretation,
    stages: Vec<Stage>,
}

impl Graph {
    pub(super) fn new(mut store: Store, timezone: Option<i16>, mut watch: Stopwatch) -> Result<Self, Error> {
        watch.lap("parse and intern", store.ids().len());
        let interpretation = interpret_all(&mut store, timezone)?;
        watch.lap("schema and values", interpretation.model.statements.len());
        Ok(Self(Arc::new(Loaded { store, interpretation, stages: watch.stages })))
    }

    /// Loads a file or a folder. A [`Loader`] takes more inputs, and options.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new().path(path)?.load()
    }

    /// Finds all the independent contradictions, and what else is amiss.
    pub fn check(&self, options: &Options) -> Result<Report, Error> {
        if !options.learns {
            return check(&self.context(options.budget), options, self.0.stages.clone());
        }
        let mut watch = Stopwatch::start(self.0.stages.clone());
        let (graph, notes) = self.with_learnt(options)?;
        watch.lap("learning", graph.interpretation().background.rules.all.len());
        let mut report = check(&graph.context(options.budget), options, watch.stages)?;
        report.notes.extend(notes);
        Ok(report)
    }

    /// The code and focus of each violation that the strategy's rules derive, sorted. No evidence
    /// is sought, so one mistake may show several times, and facts are not compared.
    /// This is for comparing strategies; [`Graph::check`] is for mending data.
    ///
    /// ```
    /// use owltime::{Graph, Options, Strategy};
    ///
    /// let graph = Graph::from_path("examples/data/broken.ttl")?;
    /// let by = |strategy| graph.violations(&Options::new().strategy(strategy));
    /// assert_eq!(by(Strategy::Axioms)?, by(Strategy::Condensed)?);
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn violations(&self, options: &Options) -> Result<Vec<(Code, Term)>, Error> {
        let (store, model) = (self.store(), &self.interpretation().model);
        let decision = decide(store, model, options.strategy, options.budget, &mut Stopwatch::default())?;
        if decision.is_undecided {
            return Err(undecided());
        }
        let named = decision.violations.into_iter().map(|(code, x)| (code, store.term(model.term(x))));
        Ok(named.collect::<BTreeSet<_>>().into_iter().collect())
    }

    /// Evaluates the graph once, for any number of questions.
    ///
    /// An inconsistent graph gives [`ErrorKind::Inconsistent`], unless
    /// [`Options::set_aside`] is on; [`Graph::check`] shows why.
    pub fn reasoner(&self, options: &Options) -> Result<Reasoner, Error> {
        Reasoner::new(self.clone(), options)
    }

    /// The facts that hold for a time, with all that follows from them.
    /// It fails on an inconsistent graph as [`Graph::reasoner`] does.
    pub fn facts(&self, options: &Options) -> Result<Facts, Error> {
        Facts::new(self.complete()?.reasoner(options)?)
    }

    /// Learns the rules that the data nearly always keeps and that no mapping states yet.
    /// The triples of contradictions are left out of account.
    ///
    /// ```
    /// use owltime::{Graph, Options};
    ///
    /// let proposals = Graph::from_path("examples/data/ships.ttl")?.learn(&Options::new().min_support(15))?;
    /// assert!(proposals.iter().any(|proposal| proposal.exceptions > 0));
    /// proposals.write_turtle(std::io::stdout())?;
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn learn(&self, options: &Options) -> Result<Proposals, Error> {
        match self.store() {
            store if store.is_fit_for_learning() => self.proposals(options),
            store => self.of_store(store.for_learning(None)?)?.proposals(options),
        }
    }

    /// Writes a self-contained HTML page with the entities and the findings, and gives the report.
    ///
    /// ```
    /// let graph = owltime::Graph::from_path("examples/data/broken.ttl")?;
    /// let mut page = Vec::new();
    /// let report = graph.write_timeline(&mut page, &owltime::Options::new())?;
    /// assert!(!page.is_empty() && !report.findings().is_empty());
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn write_timeline(&self, out: impl Write, options: &Options) -> Result<Report, Error> {
        self.write_timeline_of(&Selection::new(), out, options)
    }

    /// The same with only some entities. The report is that of the whole graph.
    pub fn write_timeline_of(
        &self,
        selection: &Selection,
        mut out: impl Write,
        options: &Options,
    ) -> Result<Report, Error> {
        let graph = if options.learns { self.complete()?.with_learnt(options)?.0 } else { self.complete()? };
        timeline::write(&graph.context(options.budget), selection, options, &mut out)
    }

    /// The temporal entity that a user means by a full IRI, by a name with one of the input's
    /// prefixes, or by a local name or blank node label that only one entity has.
    /// A name in a table is given as it stands in its cell.
    pub fn resolve(&self, name: &str) -> Result<Term, Error> {
        let (store, entities) = (self.store(), &self.interpretation().model.entities);
        let mut named =
            Prefixes::expand(store, name).into_iter().filter_map(|iri| store.terms.find_iri(&iri));
        let is_called = |parts: Parts<'_>| match name.strip_prefix("_:") {
            Some(label) => parts.is_blank() && parts.text == label,
            None => parts.kind == Kind::Iri && parts.text == name,
        };
        let only_one = || {
            let mut called = entities.iter().copied().filter(|&term| is_called(store.terms.parts(term)));
            if let (only, None) = (called.next(), called.next()) { only } else { None }
        };
        // A thing that has only a period with a name, such as its validity, stands for that.
        let sole_period = |thing| {
            let is_its = |period: PeriodOf| period.owner == thing && !store.terms.is_literal(period.key);
            let mut periods = entities.iter().filter(|&&term| store.periods.origin(term).is_some_and(is_its));
            if let (Some(&only), None) = (periods.next(), periods.next()) { Some(only) } else { None }
        };
        let found = named
            .find_map(|term| if entities.contains(&term) { Some(term) } else { sole_period(term) })
            .or_else(only_one);
        // A name that only RDF could have gets its hint from there.
        let has_rdf =
            store.files.iter().any(|it| it.input.is_data() && it.parsed.syntax != crate::read::Syntax::Table);
        let in_table = match found.map(Ok).or_else(|| cell_names::resolve(store, entities, name)) {
            Some(Err(_)) if has_rdf && name.contains(':') => None,
            result => result.transpose()?,
        };
        in_table.map(|term| store.term(term)).ok_or_else(|| {
            let prefixes = Prefixes::of(store);
            let iris =
                entities.iter().map(|&term| store.terms.parts(term)).filter(|parts| parts.kind == Kind::Iri);
            let known: Vec<_> = iris.take(100_000).map(|parts| prefixes.shorten(&parts.lexical())).collect();
            let hint = if known.is_empty() {
                String::new()
            } else {
                format!("; the nearest is {}", nearest(name, known.iter().map(String::as_str)))
            };
            Error::new(ErrorKind::Usage, format!("`{name}` is no temporal entity of the input{hint}"))
        })
    }

    /// The same graph with all its triples.
    fn complete(&self) -> Result<Self, Error> {
        match self.store().completed() {
            Some(store) => self.of_store(store?),
            None => Ok(self.clone()),
        }
    }

    pub(crate) fn store(&self) -> &Store {
        &self.0.store
    }

    pub(crate) fn interpretation(&self) -> &Interpretation {
        &self.0.interpretation
    }

    pub(super) fn context(&self, budget: u64) -> Context<'_> {
        Context { store: self.store(), interpretation: self.interpretation(), budget }
    }
}
