//! Whether a finding is shown, and as what: by its code, its files and the baseline.

use std::cell::RefCell;

use super::baseline::matching::{Matcher, column_entry, file_name};
use super::baseline::{Entry, class};
use super::options::Options;
use super::report::BaselineMatch;
use super::rule_names::RuleNames;
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::model::{Model, Remark, lacks_date_order};
use crate::reason::Context;
use crate::store::TripleId;

pub(super) struct Triage<'a> {
    context: &'a Context<'a>,
    pub options: &'a Options,
    pub rule_names: RuleNames<'a>,
    matcher: Option<RefCell<Matcher<'a>>>,
}

/// What becomes of a finding.
pub(super) enum Fate {
    Shown(Severity),
    Allowed,
    Known,
}

impl<'a> Triage<'a> {
    pub(super) fn new(context: &'a Context<'a>, options: &'a Options) -> Result<Self, Error> {
        let needs_matcher = options.baseline.is_some() || options.is_recording;
        let matcher = needs_matcher.then(|| RefCell::new(Matcher::new(context, options.baseline.as_ref())));
        Ok(Self { context, options, rule_names: RuleNames::of(context, options)?, matcher })
    }

    /// Whether two findings of one code can fare differently.
    pub(super) fn is_selective(&self) -> bool {
        self.options.baseline.is_some() || self.options.differs_by_file()
    }

    /// Whether some contradictions may weigh less than this.
    pub(super) fn may_silence(&self, least: Severity) -> bool {
        let is_lowered = |code: Code| self.options.severity(code).is_none_or(|severity| severity > least);
        self.is_selective()
            || Code::all().any(|code| code.default_severity() == Severity::Error && is_lowered(code))
    }

    /// The strictest severity that a file of these triples asks for.
    pub(super) fn severity(&self, code: Code, default: Severity, triples: &[TripleId]) -> Option<Severity> {
        let mut stated = triples.iter().filter(|&&id| !self.context.is_schema(id)).peekable();
        if !self.options.differs_by_file() || stated.peek().is_none() {
            return self.options.severity_or(code, default);
        }
        stated
            .filter_map(|&id| self.options.severity_in(file_name(self.context.store, id), code, default))
            .min()
    }

    /// What was asked for the rules that the triples cite, if anything was. It goes before the code.
    pub(super) fn severity_by_rule(&self, triples: &[TripleId]) -> Option<Option<Severity>> {
        let mut files: Vec<_> = Vec::new();
        let names = self.rule_names.among(self.context, triples);
        if !names.is_empty() {
            let stated = triples.iter().filter(|&&id| !self.context.is_schema(id));
            files.extend(stated.map(|&id| file_name(self.context.store, id)));
        }
        // A finding needs all its rules, so the most lenient decides; of its files, the strictest does.
        let leniency = |severity: &Option<Severity>| (severity.is_none(), *severity);
        let of_rule = |name: &&str| {
            let asked = files.iter().map(|file| self.options.severity_of_rule(file, name));
            let asked = asked.chain(files.is_empty().then(|| self.options.severity_of_rule("", name)));
            asked.collect::<Option<Vec<_>>>()?.into_iter().min_by_key(leniency)
        };
        names.iter().filter_map(of_rule).max_by_key(leniency)
    }

    pub(super) fn knows(&self, class: Option<Code>, triples: &[TripleId]) -> bool {
        self.matcher.as_ref().is_some_and(|matcher| matcher.borrow_mut().knows(class, triples))
    }

    /// Whether a contradiction of these triples is new and weighs at least this.
    /// What is true of some triples is true of any set that holds them.
    pub(super) fn wants(&self, least: Severity, code: Code, triples: &[TripleId]) -> bool {
        let severity = self.severity(code, code.default_severity(), triples);
        !self.knows(None, triples) && severity.is_some_and(|severity| severity <= least)
    }

    /// Meets the contradictions, and then all the triples that another choice of evidence might cite.
    pub(super) fn meet<'b>(&self, evidence: impl Iterator<Item = &'b [TripleId]>, around: &Model) {
        if let Some(mut matcher) = self.matcher.as_ref().map(RefCell::borrow_mut) {
            evidence.for_each(|triples| matcher.prefer(triples));
            let triples = around.statements.iter().flat_map(|statement| around.triples(statement.support));
            matcher.knows(None, &self.context.with_schema(triples));
        }
    }

    /// Whether the finding is about a whole column, of which it cites whichever cell comes first.
    fn is_of_column(&self, code: Code, triples: &[TripleId]) -> bool {
        code == Code::InvalidValue
            && triples.first().is_some_and(|&id| lacks_date_order(self.context.store, id))
    }

    /// A remark that holds for several places, for only those that are new and weigh most.
    pub(super) fn narrowed(&self, mut remark: Remark) -> Remark {
        if self.is_selective()
            && !remark.elsewhere.is_empty()
            && !self.is_of_column(remark.code, &remark.triples)
        {
            let code = remark.code;
            let weight = |id: TripleId| {
                let severity = self.severity(code, code.default_severity(), &[id]);
                (severity.is_none(), self.knows(class(code), &[id]))
            };
            let places = std::iter::once(remark.triples[0]).chain(std::mem::take(&mut remark.elsewhere));
            let weighed: Vec<_> = places.map(|id| (weight(id), id)).collect();
            let most = weighed.iter().map(|place| place.0).min();
            remark.elsewhere =
                weighed.iter().filter(|place| Some(place.0) == most).map(|place| place.1).collect();
            remark.triples[0] = remark.elsewhere.remove(0);
        }
        remark
    }

    /// Decides on a finding, once. `elsewhere` are the further places that it holds for.
    pub(super) fn judge(
        &self,
        code: Code,
        default: Severity,
        triples: &[TripleId],
        elsewhere: &[TripleId],
    ) -> Fate {
        let (store, places) = (self.context.store, [triples, elsewhere].concat());
        let severity =
            self.severity_by_rule(&places).unwrap_or_else(|| self.severity(code, default, &places));
        if self.is_of_column(code, triples) {
            let is_known =
                self.matcher.as_ref().is_some_and(|it| it.borrow_mut().knows_some_cell(code, &places));
            let (file, entry) = (file_name(store, triples[0]), column_entry(store, code, triples[0]));
            return self.judge_entry(file, entry, severity, is_known);
        }
        let Some(mut matcher) = self.matcher.as_ref().map(RefCell::borrow_mut) else {
            return severity.map_or(Fate::Allowed, Fate::Shown);
        };
        let is_known = if triples.is_empty() {
            matcher.knows_of_input(code)
        } else {
            matcher.knows(class(code), &places)
        };
        let Some(severity) = severity else { return Fate::Allowed };
        if self.options.is_recording {
            std::iter::once(triples).chain(elsewhere.chunks(1)).for_each(|place| matcher.record(code, place));
        }
        if !is_known {
            return Fate::Shown(severity);
        }
        matcher.count_as_known(severity);
        Fate::Known
    }

    /// The same for a finding about a whole file.
    pub(super) fn judge_file(&self, code: Code, file: &str) -> Fate {
        let severity = self.options.severity_in(file, code, code.default_severity());
        self.judge_entry(file, Entry { code, lines: vec!["the whole file".into()] }, severity, false)
    }

    /// The same for a finding that a baseline has by its file, and not by triples.
    fn judge_entry(&self, file: &str, entry: Entry, severity: Option<Severity>, is_known: bool) -> Fate {
        let Some(mut matcher) = self.matcher.as_ref().map(RefCell::borrow_mut) else {
            return severity.map_or(Fate::Allowed, Fate::Shown);
        };
        let is_known = is_known || matcher.knows_of_file(file, &entry);
        let Some(severity) = severity else { return Fate::Allowed };
        if self.options.is_recording {
            matcher.record_in(file, entry);
        }
        if !is_known {
            return Fate::Shown(severity);
        }
        matcher.count_as_known(severity);
        Fate::Known
    }

    pub(super) fn finish(self) -> BaselineMatch {
        self.matcher.map(|matcher| matcher.into_inner().finish(self.options.is_recording)).unwrap_or_default()
    }
}
