//! The whole check: decide, find the evidence, and put it into words.

mod case;
mod cite;
mod conflict;
mod diagnosis;
mod doubt;
mod draft;
mod fact_conflict;
mod finish;
mod headline;
mod help;
mod hints;
mod lines;
mod memory;
mod mends;
mod notes;
mod remark;
mod sentence;
mod silenced;
mod weigher;
mod worded;

use self::draft::Draft;
use self::weigher::{Fate, Weigher};
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::facts::may_conflict;
use crate::graph::Store;
use crate::model::{Reading, Says};
use crate::options::Options;
use crate::report::{Checked, Report};
use crate::stats::{Stage, Stopwatch};

pub(crate) use cite::cite;
pub(crate) use diagnosis::Diagnosis;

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
    let weigher = Weigher::new(checker, options);
    weigher.meet(diagnosis.conflicts.iter().map(|it| &it.triples[..]), &diagnosis.around.timeline);
    let compares_facts = may_conflict(store) && !diagnosis.is_undecided;
    let mut fact_conflicts = if compares_facts { diagnosis.fact_conflicts(checker)? } else { Vec::new() };
    let may_hide = silenced::add_contradictions(checker, &weigher, &mut diagnosis)?;
    if compares_facts {
        silenced::add_fact_conflicts(checker, &weigher, &mut diagnosis, &mut fact_conflicts)?;
        watch.lap("facts", fact_conflicts.len());
    }
    drafts.extend(doubt::drafts(checker, &weigher, &diagnosis, &fact_conflicts)?);
    drafts.extend(fact_conflicts.into_iter().map(Draft::Fact));
    drafts.extend(diagnosis.conflicts.into_iter().map(|conflict| Draft::Conflict(conflict.triples)));
    drafts.extend(
        reading
            .remarks
            .iter()
            .cloned()
            .chain(notes::wrong_namespaces(store))
            .map(|remark| Draft::Remark(weigher.narrowed(remark))),
    );
    let (mut findings, mut allowed) =
        finish::finish(checker, drafts, &diagnosis.around, &weigher, &mut watch)?;
    let mut notes = notes::unread(store);
    if reading.model.statements.is_empty() {
        match notes::nothing_to_check(store, std::mem::take(&mut notes), options) {
            Some(finding) => {
                if let Fate::Shown(_) = weigher.judge(finding.code, finding.severity, &[], &[]) {
                    findings.push(finding);
                }
            }
            None => allowed += 1,
        }
    }
    notes
        .extend((allowed > 0).then(|| format!("findings left out because their code is allowed: {allowed}")));
    notes.extend(notes::unchecked_dates(store, reading));
    notes.extend(may_hide);
    notes.extend(store.file_notes());
    notes.extend(store.files.iter().filter_map(|file| file.input.source.stray_text_note(file.parsed.syntax)));
    let checked = count(store, reading);
    let names_endpoints =
        || reading.model.statements.iter().any(|statement| matches!(statement.says, Says::Has(_)));
    if checked.dated_entities == 0 && store.has_unread() && names_endpoints() {
        notes.push("no endpoint has a value in OWL-Time's terms; if other properties give them, map those to have them checked".into());
    }
    watch.lap("findings", findings.len());
    let first_file = memory::first_file(store);
    Ok(Report::new(findings, checked, diagnosis.is_undecided, notes, watch.stages, first_file.into())
        .with_vocabularies(store.vocabularies())
        .with_recall(weigher.finish()))
}

fn count(store: &Store, reading: &Reading) -> Checked {
    let own = || store.files.iter().filter(|file| file.input.is_data());
    let sheets: Vec<_> = own().filter_map(|file| file.input.source.sheet()).collect();
    let further_sheets = sheets.windows(2).filter(|pair| pair[0].book == pair[1].book).count() as u64;
    let model = &reading.with_doubt.as_deref().unwrap_or(reading).model;
    let with_date = model
        .statements
        .iter()
        .filter(|&&s| s.says != Says::Lasts && model.value_of(s).is_some_and(|value| value.is_date()));
    let dated: crate::collections::Bits = with_date.map(|statement| statement.subject.0).collect();
    Checked {
        files: own().count() as u64 - further_sheets,
        triples: own().map(|file| file.parsed.triples).sum(),
        temporal_triples: reading.temporal_triples as u64,
        entities: model.entities.len() as u64,
        dated_entities: dated.len() as u64,
    }
}
