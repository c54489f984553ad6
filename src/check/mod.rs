//! The whole check: decide, find the evidence, and put it into words.

mod advice;
pub(crate) mod baseline;
mod cite;
mod diagnosis;
mod doubt;
mod draft;
mod expectations;
mod finish;
mod guesses;
mod notes;
pub(crate) mod options;
pub(crate) mod report;
mod rule_names;
mod severity;
mod silenced;
mod suspicion;
pub(crate) mod wording;

use self::draft::Draft;
use self::options::Options;
use self::report::{Checked, Report};
use self::severity::{Fate, Triage};
use crate::base::error::Error;
use crate::base::stats::{Stage, Stopwatch};
use crate::explain::facts::may_conflict;
use crate::model::{Interpretation, Says};
use crate::read::Syntax;
use crate::reason::Context;
use crate::store::Store;

pub(crate) use cite::cite;
pub(crate) use diagnosis::Diagnosis;

/// Checks a graph. `stages` are those that loaded it.
pub(crate) fn check(context: &Context<'_>, options: &Options, stages: Vec<Stage>) -> Result<Report, Error> {
    let mut watch = Stopwatch::start(stages);
    let diagnosis = Diagnosis::of(context, options, &mut watch)?;
    report(context, options, diagnosis, watch)
}

pub(crate) fn report(
    context: &Context<'_>,
    options: &Options,
    mut diagnosis: Diagnosis,
    mut watch: Stopwatch,
) -> Result<Report, Error> {
    let (store, interpretation) = (context.store, context.interpretation);
    let mut drafts = Vec::new();
    let triage = Triage::new(context, options)?;
    // What was guessed waits until the errors are known, so that it hides none of them.
    let guessed = if diagnosis.conflicts.is_empty() { Default::default() } else { guesses::triples(context) };
    if !guessed.is_empty() {
        diagnosis = Diagnosis::without(context, &guessed, options)?;
    }
    silenced::add_behind_rules(context, &triage, &mut diagnosis)?;
    triage.meet(diagnosis.conflicts.iter().map(|it| &it.triples[..]), &diagnosis.around.timeline);
    let compares_facts = may_conflict(store) && !diagnosis.is_undecided;
    let mut fact_conflicts = if compares_facts { diagnosis.fact_conflicts(context)? } else { Vec::new() };
    let may_hide = silenced::add_contradictions(context, &triage, &mut diagnosis)?;
    if compares_facts {
        silenced::add_fact_conflicts(context, &triage, &mut diagnosis, &mut fact_conflicts)?;
        watch.lap("facts", fact_conflicts.len());
    }
    if !guessed.is_empty() {
        diagnosis.add_remaining(context, options)?;
    }
    drafts.extend(doubt::drafts(context, &triage, &diagnosis, &fact_conflicts)?);
    if !interpretation.background.rules.all.is_empty() {
        let before = drafts.len();
        drafts.extend(expectations::drafts(context, options, &diagnosis, &fact_conflicts)?);
        watch.lap("expectations", drafts.len() - before);
    }
    drafts.extend(fact_conflicts.into_iter().map(Draft::Fact));
    drafts.extend(diagnosis.conflicts.into_iter().map(|conflict| Draft::Conflict(Box::new(conflict))));
    drafts.extend(
        interpretation
            .remarks
            .iter()
            .cloned()
            .chain(notes::wrong_namespaces(store))
            .map(|remark| Draft::Remark(triage.narrowed(remark))),
    );
    let (mut findings, mut allowed) =
        finish::finish(context, drafts, &diagnosis.around, &triage, &mut watch)?;
    allowed += notes::add_unreadable_files(store, &triage, &mut findings);
    let mut notes = notes::unread(store);
    if interpretation.model.statements.is_empty() {
        match notes::nothing_to_check(store, std::mem::take(&mut notes), options) {
            Some(finding) => {
                if let Fate::Shown(_) = triage.judge(finding.code, finding.severity, &[], &[]) {
                    findings.push(finding);
                }
            }
            None => allowed += 1,
        }
    }
    notes
        .extend((allowed > 0).then(|| format!("findings left out because their code is allowed: {allowed}")));
    notes.extend(notes::unchecked_dates(store, interpretation));
    notes.extend(may_hide);
    notes.extend(triage.rule_names.note());
    notes.extend(store.file_notes());
    notes.extend(store.files.iter().filter_map(|file| file.input.source.stray_text_note(file.parsed.syntax)));
    let checked = count(store, interpretation);
    let names_endpoints =
        || interpretation.model.statements.iter().any(|statement| matches!(statement.says, Says::Has(_)));
    if checked.dated_entities == 0 && store.has_unread() && names_endpoints() {
        notes.push("no endpoint has a value in OWL-Time's terms; if other properties give them, map those to have them checked".into());
    }
    watch.lap("findings", findings.len());
    let first_file = baseline::matching::first_file(store);
    Ok(Report::new(findings, checked, diagnosis.is_undecided, notes, watch.stages, first_file.into())
        .with_vocabularies(store.vocabularies())
        .of_tables(
            store.files.iter().all(|file| !file.input.is_data() || file.parsed.syntax == Syntax::Table),
        )
        .with_baseline_match(triage.finish()))
}

fn count(store: &Store, interpretation: &Interpretation) -> Checked {
    let own = || store.files.iter().filter(|file| file.input.is_data());
    let sheets: Vec<_> = own().filter_map(|file| file.input.source.sheet()).collect();
    let further_sheets = sheets.windows(2).filter(|pair| pair[0].book == pair[1].book).count() as u64;
    let model = &interpretation.with_doubt.as_deref().unwrap_or(interpretation).model;
    let with_date = model
        .statements
        .iter()
        .filter(|&&s| s.says != Says::Lasts && model.value_of(s).is_some_and(|value| value.is_date()));
    let dated: crate::base::collections::Bits = with_date.map(|statement| statement.subject.0).collect();
    Checked {
        files: own().count() as u64 - further_sheets,
        triples: own().map(|file| file.parsed.triples).sum(),
        temporal_triples: interpretation.temporal_triples as u64,
        entities: model.entities.len() as u64,
        dated_entities: dated.len() as u64,
    }
}
