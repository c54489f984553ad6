//! The whole check: decide, find the evidence, and put it into words.

mod case;
mod conflict;
mod draft;
mod fact_conflict;
mod notes;
mod remark;
mod repair;
mod worded;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::draft::Draft;
use crate::code::{Code, Severity};
use crate::consistency::decide;
use crate::error::{Error, ErrorKind};
use crate::evidence::{Conflict, SubsetChecker, explain, uncover};
use crate::facts::{Holdings, find_conflicts, may_conflict};
use crate::graph::Store;
use crate::inference::{Engine, undecided};
use crate::model::{Reading, Says};
use crate::network::Network;
use crate::options::Options;
use crate::report::{Checked, Report};
use crate::stats::{Stage, Stopwatch};

pub(crate) use draft::cite;

/// A graph's contradictions.
pub(crate) struct Diagnosis {
    pub conflicts: Vec<Conflict>,
    pub is_undecided: bool,
    /// The network of the whole graph, if it is consistent.
    network: Option<Network>,
}

impl Diagnosis {
    pub(crate) fn of(
        checker: &SubsetChecker<'_>,
        options: &Options,
        watch: &mut Stopwatch,
    ) -> Result<Self, Error> {
        let model = &checker.reading.model;
        let decision = decide(checker.store, model, options.strategy, options.budget, watch)?;
        let network = decision.violations.is_empty().then_some(decision.network);
        let explanation = explain(checker, model, &decision.involved)?;
        watch.lap("evidence", explanation.conflicts.iter().map(|conflict| conflict.triples.len()).sum());
        Ok(Self {
            conflicts: explanation.conflicts,
            is_undecided: decision.is_undecided || explanation.is_undecided,
            network,
        })
    }

    /// The contradictions that warnings and allowed findings among `known` hide.
    fn behind_silenced(
        checker: &SubsetChecker<'_>,
        options: &Options,
        known: &[Conflict],
    ) -> Result<Self, Error> {
        let mut hidden = Self { conflicts: Vec::new(), is_undecided: false, network: None };
        for least in [Severity::Error, Severity::Warning] {
            let is_wanted = |code| options.severity(code).is_some_and(|severity| severity <= least);
            let is_silenced = |code: Code| code.default_severity() == Severity::Error && !is_wanted(code);
            if Code::all().any(is_silenced) {
                let mut found = uncover(checker, known.iter().chain(&hidden.conflicts), &is_wanted)?;
                hidden.is_undecided |= found.is_undecided;
                hidden.conflicts.append(&mut found.conflicts);
            }
        }
        Ok(hidden)
    }

    /// The engine for what is left when the contradictions' triples are set aside.
    pub(crate) fn engine(&mut self, checker: &SubsetChecker<'_>) -> Result<Engine, Error> {
        if self.is_undecided {
            return Err(undecided());
        }
        let (model, network) = match self.network.take() {
            Some(network) => (checker.reading.model.clone(), network),
            None => {
                let evidence = self
                    .conflicts
                    .iter()
                    .flat_map(|conflict| &conflict.triples)
                    .filter(|&&id| !checker.is_schema(id));
                // By content, since the input may repeat a triple.
                let aside: FxHashSet<_> = evidence.map(|&id| checker.store[id]).collect();
                let rest = checker.reading.model.without(|id| aside.contains(&checker.store[id]));
                let network = Network::compact(&rest);
                (Arc::new(rest), network)
            }
        };
        let unexplained = || {
            Error::new(
                ErrorKind::Inconsistent,
                "the input is inconsistent even without the findings' evidence",
            )
        };
        Engine::new(model, network, checker.budget)?.ok_or_else(unexplained)
    }
}

/// Checks a graph. `stages` are those that loaded it.
pub(crate) fn check(
    checker: &SubsetChecker<'_>,
    options: &Options,
    stages: Vec<Stage>,
) -> Result<Report, Error> {
    let mut watch = Stopwatch::start(stages);
    let diagnosis = Diagnosis::of(checker, options, &mut watch)?;
    report(checker, options, diagnosis, watch)
}

pub(crate) fn report(
    checker: &SubsetChecker<'_>,
    options: &Options,
    mut diagnosis: Diagnosis,
    mut watch: Stopwatch,
) -> Result<Report, Error> {
    let (store, reading) = (checker.store, checker.reading);
    let mut drafts = Vec::new();
    let mut hidden = Diagnosis::behind_silenced(checker, options, &diagnosis.conflicts)?;
    if may_conflict(store) && !diagnosis.is_undecided {
        let engine = diagnosis.engine(checker)?;
        let holdings = Holdings::of(store, &reading.schema, &engine);
        match holdings.and_then(|holdings| find_conflicts(checker, &engine, &holdings, usize::MAX)) {
            Ok(conflicts) => drafts.extend(conflicts.into_iter().map(Draft::Fact)),
            Err(error) if error.kind() == ErrorKind::Undecided => diagnosis.is_undecided = true,
            Err(error) => return Err(error),
        }
        watch.lap("facts", drafts.len());
    }
    drop(diagnosis.network);
    diagnosis.is_undecided |= hidden.is_undecided;
    diagnosis.conflicts.append(&mut hidden.conflicts);
    drafts.extend(diagnosis.conflicts.into_iter().map(|conflict| Draft::Conflict(conflict.triples)));
    drafts.extend(reading.remarks.iter().cloned().chain(notes::wrong_namespaces(store)).map(Draft::Remark));
    let (mut findings, mut allowed) = draft::finish(checker, drafts, options)?;
    let mut notes = notes::unread(store);
    if reading.model.statements.is_empty() {
        match notes::nothing_to_check(std::mem::take(&mut notes), options) {
            Some(finding) => findings.push(finding),
            None => allowed += 1,
        }
    }
    notes
        .extend((allowed > 0).then(|| format!("findings left out because their code is allowed: {allowed}")));
    notes.extend(store.encoding_notes());
    let checked = count(store, reading);
    let names_endpoints =
        || reading.model.statements.iter().any(|statement| matches!(statement.says, Says::Has(_)));
    if checked.dated_entities == 0 && store.is_partial() && names_endpoints() {
        notes.push("no endpoint has a value in OWL-Time's terms; if other properties give them, map those to have them checked".into());
    }
    watch.lap("findings", findings.len());
    let first_file =
        store.files.iter().find(|file| !file.input.is_bundled).map_or("", |file| file.input.source.name());
    Ok(Report::new(findings, checked, diagnosis.is_undecided, notes, watch.stages, first_file.into()))
}

fn count(store: &Store, reading: &Reading) -> Checked {
    let own = || store.files.iter().filter(|file| !file.input.is_bundled);
    let model = &reading.model;
    let with_date = model
        .statements
        .iter()
        .filter(|&&s| s.says != Says::Lasts && model.value_of(s).is_some_and(|value| value.is_date()));
    let dated: crate::collections::Bits = with_date.map(|statement| statement.subject.0).collect();
    Checked {
        files: own().count() as u64,
        triples: own().map(|file| file.parsed.triples).sum(),
        temporal_triples: reading.temporal_triples as u64,
        entities: model.entities.len() as u64,
        dated_entities: dated.len() as u64,
    }
}
