//! The timeline page: the data that its scripts in `assets/timeline` draw.

mod selection;
mod written;

use std::io::Write;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value as Json, json};

pub use self::selection::Selection;
use self::written::{Written, written};
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::stats::Stopwatch;
use crate::base::term::{RDFS, Term};
use crate::check::options::Options;
use crate::check::report::{Finding, Report};
use crate::check::{Diagnosis, report};
use crate::model::Says;
use crate::output::report::json::Safe;
use crate::output::report::marks::Shown;
use crate::reason::Context;
use crate::reason::inference::{Engine, Known, Pair};
use crate::reason::solver::Gap;
use crate::store::ids::{Endpoint, Entity};
use crate::store::{Kind, Names, Store, TermId};
use crate::time::value::show::Style;
use crate::time::value::{Bound, Form, Range, SECOND, Value};

const MOST_ENTITIES: usize = 10_000;
const MOST_FINDINGS: usize = 1000;
const MOST_EVIDENCE: usize = 200;

const PAGE: &str = include_str!("../../../assets/timeline/page.html");
const STYLE: &str = include_str!("../../../assets/timeline/style.css");
const SCRIPT: &str = concat!(
    include_str!("../../../assets/timeline/axis.js"),
    include_str!("../../../assets/timeline/layout.js"),
    include_str!("../../../assets/timeline/draw.js"),
    include_str!("../../../assets/timeline/panel.js"),
    include_str!("../../../assets/timeline/main.js"),
);

pub(crate) fn write(
    context: &Context<'_>,
    selection: &Selection,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Report, Error> {
    let mut diagnosis = Diagnosis::of(context, options, &mut Stopwatch::default())?;
    // Drawing needs only what propagation knows, so an undecided search does not stop it.
    let is_undecided = std::mem::take(&mut diagnosis.is_undecided);
    let engine = diagnosis.engine(context)?;
    diagnosis.is_undecided = is_undecided;
    let report = report(context, options, diagnosis, Stopwatch::default())?;
    // No `<` is left, so no text of the user's can end the script element.
    let data = Safe(&Page::new(context, &engine, selection, &report)?.data(&report))
        .to_string()
        .replace('<', "\\u003c");
    let page =
        PAGE.replacen("/*STYLE*/", STYLE, 1).replacen("/*SCRIPT*/", SCRIPT, 1).replacen("/*DATA*/", &data, 1);
    out.write_all(page.as_bytes())?;
    Ok(report)
}

struct Page<'a> {
    context: &'a Context<'a>,
    engine: &'a Engine,
    names: Names<'a>,
    shown: Vec<Entity>,
    /// Where each shown entity stands in `shown`.
    index: FxHashMap<Entity, usize>,
    endpoints: Bits,
    focus: Option<Entity>,
    /// What was asked for in words, and how many entities that leaves out.
    unselected: (Option<String>, usize),
}

impl<'a> Page<'a> {
    fn new(
        context: &'a Context<'a>,
        engine: &'a Engine,
        selection: &Selection,
        report: &Report,
    ) -> Result<Self, Error> {
        let (store, model) = (context.store, &context.interpretation.model);
        let named = model
            .statements
            .iter()
            .filter(|s| matches!(s.says, Says::Has(_)) && s.other() != Some(s.subject));
        let endpoints: Bits = named.map(|statement| statement.object).collect();
        let cited_by = |findings: &[Finding]| {
            let terms = findings.iter().flat_map(terms_of);
            terms.filter_map(|term| engine.entity_of(store.find(term)?)).collect::<Vec<_>>()
        };
        let (listed, unlisted) = report.findings().split_at(MOST_FINDINGS.min(report.findings().len()));
        let (focus, mut seen) = (selection.focus(context, engine)?, Bits::default());
        let mut shown: Vec<_> =
            cited_by(listed).into_iter().chain(focus).filter(|x| seen.insert(x.0)).collect();
        let room = MOST_ENTITIES.max(shown.len());
        let wanted = cited_by(unlisted).into_iter().chain(selection.entities(context, engine, &endpoints)?);
        shown.extend(wanted.filter(|x| seen.insert(x.0)));
        let unselected = model.entities.len() - shown.len();
        shown.truncate(room);
        let names = Names::new(store, shown.iter().map(|&entity| model.term(entity)));
        let unselected = (selection.in_words(focus.map(|focus| names.of(model.term(focus)))), unselected);
        let index = shown.iter().copied().zip(0..).collect();
        Ok(Self { context, engine, names, index, shown, endpoints, focus, unselected })
    }

    fn data(&self, report: &Report) -> Json {
        let (store, interpretation) = (self.context.store, self.context.interpretation);
        let all = interpretation.with_doubt.as_deref().unwrap_or(interpretation);
        let (labels, written) =
            (labels(store), written(&all.model, |entity| self.index.contains_key(&entity)));
        let mut positions: Vec<Gap> = self
            .shown
            .iter()
            .flat_map(|x| [x.beginning(), x.end()])
            .map(|end| self.engine.position(end))
            .collect();
        positions.order();
        positions.dedup();
        let entities = self.shown.iter().map(|&x| {
            let (term, ends) = (interpretation.model.term(x), [x.beginning(), x.end()]);
            let own = ends.map(|end| written.get(&end));
let [beginning, end] = own.map(|written| written.map(|written| written.json(&all.scales)));
            json!({
                "name": self.names.of(term),
                "label": labels.get(&term).map(|&label| store.terms.parts(label).text),
                "kind": self.kind(x),
                "isEndpoint": self.endpoints.contains(x.0),
                "beginning": self.window(ends[0], own[0]),
                "end": self.window(ends[1], own[1]),
                "written": {"beginning": beginning, "end": end},
                "order": ends.map(|end| positions.partition_point(|&other| other < self.engine.position(end))),
            })
        });
        let is_age = |value: &&Value| matches!(value.form, Form::Position(scale) if interpretation.scales[usize::from(scale)].step < 0);
        let own_files =
            store.files.iter().filter(|file| file.input.is_data()).map(|file| file.input.source.name());
        let titles: Vec<_> = own_files.map(file_name).collect();
        json!({
            "title": if titles.len() > 3 { format!("{} and {} more", titles[0], titles.len() - 1) } else { titles.join(", ") },
            "verdict": report.verdict().to_string(),
            "ago": 2 * interpretation.model.values.iter().filter(is_age).count() > interpretation.model.values.len(),
            "omitted": {
                "entities": interpretation.model.entities.len() - self.shown.len(),
                "unselected": self.unselected.1,
                "selection": self.unselected.0,
                "findings": report.findings().len().saturating_sub(MOST_FINDINGS),
            },
            "focus": self.focus.map(|focus| self.index[&focus]),
            "entities": entities.collect::<Json>(),
            "findings": report.findings().iter().take(MOST_FINDINGS).map(|finding| self.finding(finding)).collect::<Json>(),
        })
    }

    fn kind(&self, x: Entity) -> &'static str {
        use crate::time::allen::layout::{B1, E1};
        let scratch = &mut self.engine.scratch();
        let mut pair = Pair::new(self.engine, scratch, x, x);
        if pair.known(B1, E1) == Known::Earlier {
            "interval"
        } else if pair.known(E1, B1) == Known::NoLater {
            "instant"
        } else {
            "unknown"
        }
    }

    /// It is shown in the terms that the endpoint is written in, so that one moment reads as one.
    fn window(&self, endpoint: Endpoint, written: Option<&Written>) -> Json {
        let Some(near) = self.engine.dates_near(endpoint.entity()).next() else {
            return window(Range::ANY, "unknown".into());
        };
        let like = written.and_then(|written| written.certain_value()).unwrap_or(near);
        let style = Style { like, clock: like.clock(), scales: &self.context.interpretation.scales };
        let range = self.engine.range(endpoint, style.clock);
        let first = range.earliest.is_finite().then(|| style.bound(range.earliest.floor(), false).0);
        let last = range.latest.is_finite().then(|| style.bound(range.latest.ceiling(), true).0);
        let text = match (first, last) {
            (Some(first), Some(last)) if first == last || range.is_pinned() => first,
            (Some(first), Some(last)) => format!("between {first} and {last}"),
            (Some(first), None) => format!("{first} or later"),
            (None, Some(last)) => format!("{last} or earlier"),
            (None, None) => "unknown".into(),
        };
        window(range, text)
    }

    fn finding(&self, finding: &Finding) -> Json {
        let index =
            |term: &Term| self.index.get(&self.engine.entity_of(self.context.store.find(term)?)?).copied();
        let (marks, mut shown) = (finding.marks(), finding.shown());
        let count = shown.len();
        let is_early = |place: Option<usize>| place.is_some_and(|at| at < MOST_EVIDENCE);
        shown.retain(|line| is_early(line.in_evidence) || is_early(line.in_blame));
        let evidence = shown.iter().map(|&Shown { cited, in_evidence, in_blame }| {
            // Only the argument is drawn.
            let index = |term| if is_early(in_evidence) { index(term) } else { None };
            let [subject, property, object] = cited.triple();
            json!({
                // A page is made to be passed on, so it does not tell where its author keeps things.
"file": if Path::new(cited.file()).is_absolute() { file_name(cited.file()) } else { cited.file() },
                "line": cited.line(),
                "sheet": cited.sheet(),
                "cell": cited.cell(),
                "source": cited.excerpt.as_ref().map(|excerpt| excerpt.text.trim()).or(cited.in_words.as_deref()),
                "says": cited.says(),
                "blame": in_blame,
                "mark": marks.at(in_blame),
                "subject": index(subject),
                "object": index(object),
                "property": self.names.prefixes.turtle(property),
            })
        });
        let cut = Some(count - shown.len()).filter(|&cut| cut > 0);
        let mut seen = FxHashSet::default();
        json!({
            "code": finding.code.name(),
            "severity": finding.severity.to_string(),
            "message": cut.map_or(finding.message.clone(), |cut| format!("{} ({cut} more lines are not shown)", finding.message)),
            "help": finding.placed_help(),
            "doubt": finding.doubt(),
            "entities": terms_of(finding).filter_map(index).filter(|&at| seen.insert(at)).collect::<Json>(),
            "evidence": evidence.collect::<Json>(),
        })
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn terms_of(finding: &Finding) -> impl Iterator<Item = &Term> {
    let cited = finding
        .evidence
        .iter()
        .take(MOST_EVIDENCE)
        .chain(finding.blame.triples.iter().take(MOST_EVIDENCE))
        .flat_map(|cited| [&cited.triple()[0], &cited.triple()[2]]);
    finding.focus.iter().chain(cited)
}

fn window(range: Range, text: String) -> Json {
    let seconds = |bound: Bound, ticks: i128| {
        bound
            .is_finite()
            .then(|| ticks.div_euclid(SECOND) as f64 + ticks.rem_euclid(SECOND) as f64 / SECOND as f64)
    };
    json!({"earliest": seconds(range.earliest, range.earliest.floor()), "latest": seconds(range.latest, range.latest.ceiling()), "text": text})
}

/// Each term's label: in English or in no language if there is one, and the preferred one first.
fn labels(store: &Store) -> FxHashMap<TermId, TermId> {
    let properties = ["http://www.w3.org/2004/02/skos/core#prefLabel".to_owned(), format!("{RDFS}label")]
        .map(|iri| store.terms.find_iri(&iri));
    let mut best = FxHashMap::default();
    for triple in store.ids().map(|id| store[id]).filter(|triple| store.terms.is_literal(triple.object)) {
        let Some(rank) = properties.iter().position(|&property| property == Some(triple.predicate)) else {
            continue;
        };
        let label = store.terms.parts(triple.object);
        let is_foreign = label.kind == Kind::Tagged && label.stem.split('-').next() != Some("en");
        let offer = ((is_foreign, rank), triple.object);
        best.entry(triple.subject)
            .and_modify(|known: &mut (_, _)| *known = offer.min(*known))
            .or_insert(offer);
    }
    best.into_iter().map(|(term, (_, label))| (term, label)).collect()
}
