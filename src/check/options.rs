//! How a graph is checked and reasoned over.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{SystemTime, UNIX_EPOCH};

use super::baseline::Baseline;
use crate::base::code::{Code, Severity};
use crate::base::error::{Error, ErrorKind, printable};
use crate::reason::consistency::Strategy;
use crate::reason::solver::Budget;
use crate::time::value::{Dialect, Form, SECOND, Ticks, Unit, Value, ZONE_SPREAD, Zone, parse_value};

/// How a [`Graph`](crate::Graph) is checked and reasoned over.
///
/// ```
/// use owltime::{Code, Options};
///
/// let options = Options::new().allow(Code::MissingTimezone).deny(Code::UnknownTerm);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) strategy: Strategy,
    pub(crate) budget: u64,
    pub(crate) set_aside: bool,
    pub(crate) learns: bool,
    pub(crate) min_support: u64,
    pub(crate) min_confidence: f64,
    pub(crate) baseline: Option<Baseline>,
    pub(crate) is_recording: bool,
    today: Option<Value>,
    severities: Severities,
    by_file: BTreeMap<String, Severities>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Severities {
    of_codes: BTreeMap<Code, Option<Severity>>,
    of_rules: BTreeMap<String, Option<Severity>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            budget: Budget::DEFAULT,
            set_aside: false,
            learns: false,
            min_support: 10,
            min_confidence: 0.95,
            baseline: None,
            is_recording: false,
            today: None,
            severities: Severities::default(),
            by_file: BTreeMap::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Evaluates the rules this way.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Lets each search over disjunctions take this many steps before it gives up, undecided.
    pub fn budget(self, steps: u64) -> Self {
        Self { budget: steps, ..self }
    }

    /// Reasons over an inconsistent graph without the triples of its contradictions,
    /// where otherwise that is an error. It changes nothing for a check.
    pub fn set_aside(self, set_aside: bool) -> Self {
        Self { set_aside, ..self }
    }

    /// Has a check first [learn](crate::Graph::learn) what the data nearly always keeps, and warn of
    /// the exceptions as [`Code::Implausible`]. A note lists the rules, and they never change the verdict.
    pub fn learn(self, learns: bool) -> Self {
        Self { learns, ..self }
    }

    /// The options to try learnt rules with: every finding shows, and contradictions stop nothing.
    pub(crate) fn for_trial(&self) -> Self {
        Self { budget: self.budget, today: self.today, set_aside: true, ..Self::default() }
    }

    /// [Learns](crate::Graph::learn) a rule only if this many cases agree with it: 1 or more, and 10 by default.
    pub fn min_support(self, cases: u64) -> Self {
        Self { min_support: cases, ..self }
    }

    /// Learns a rule only if this share of its cases agree: from 0.5 to 1, and 0.95 by default.
    pub fn min_confidence(self, share: f64) -> Self {
        Self { min_confidence: share, ..self }
    }

    /// Leaves findings of this code out.
    pub fn allow(self, code: Code) -> Self {
        self.with(code, None)
    }

    /// Makes findings of this code warnings.
    pub fn warn(self, code: Code) -> Self {
        self.with(code, Some(Severity::Warning))
    }

    /// Makes findings of this code errors.
    pub fn deny(self, code: Code) -> Self {
        self.with(code, Some(Severity::Error))
    }

    /// Gives the findings of an `owt:Rule` or `owt:Expectation` this severity, or with none leaves them
    /// out. It goes before their code. The name is an IRI, a prefixed name or a local name.
    pub fn for_rule(mut self, name: &str, severity: Option<Severity>) -> Self {
        self.severities.of_rules.insert(name.trim().to_owned(), severity);
        self
    }

    /// Fixes the day that expectations call today, such as `2026-12-25`. Otherwise it is the clock's.
    pub fn today(self, day: &str) -> Result<Self, Error> {
        let value =
            parse_value(day.trim(), Dialect::Xsd).ok().filter(|it| it.form == Form::Within(Unit::Day));
        let refusal =
            || Error::new(ErrorKind::Usage, format!("`{}` is no day such as 2026-12-25", printable(day)));
        Ok(Self { today: Some(value.ok_or_else(refusal)?), ..self })
    }

    /// By the clock, a day has come once it has anywhere.
    pub(crate) fn day(&self) -> Value {
        self.today.unwrap_or_else(|| {
            let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs());
            let day = Unit::Day.start(Ticks::from(seconds) * SECOND + ZONE_SPREAD);
            Value::new(day, Zone::Absent, Form::Within(Unit::Day))
        })
    }

    pub(crate) fn named_rules(&self) -> BTreeSet<&str> {
        let all = self.by_file.values().chain([&self.severities]);
        all.flat_map(|severities| severities.of_rules.keys()).map(String::as_str).collect()
    }

    /// What was asked for the rule in an input, if anything.
    pub(crate) fn severity_of_rule(&self, file: &str, name: &str) -> Option<Option<Severity>> {
        self.by_file.get(file).unwrap_or(&self.severities).of_rules.get(name).copied()
    }

    /// Gives the findings in one input the severities of `options`, in place of these. A finding
    /// that cites several inputs gets the strictest.
    pub fn for_file(mut self, name: &str, options: &Self) -> Self {
        if options.severities != self.severities {
            self.by_file.insert(name.to_owned(), options.severities.clone());
        }
        self
    }

    /// Leaves out the findings that the baseline knows. They still count for the verdict, but not
    /// for [`Report::verdict_on_new`](crate::Report::verdict_on_new).
    pub fn baseline(self, baseline: Baseline) -> Self {
        Self { baseline: Some(baseline), is_recording: false, ..self }
    }

    /// Keeps what [`Report::write_baseline`](crate::Report::write_baseline) needs. No finding counts as known.
    pub fn record_baseline(self) -> Self {
        Self { baseline: None, is_recording: true, ..self }
    }

    pub(crate) fn differs_by_file(&self) -> bool {
        !self.by_file.is_empty()
    }

    /// The code's severity in an input, unless it is allowed there.
    pub(crate) fn severity_in(&self, file: &str, code: Code, default: Severity) -> Option<Severity> {
        self.by_file
            .get(file)
            .unwrap_or(&self.severities)
            .of_codes
            .get(&code)
            .copied()
            .unwrap_or(Some(default))
    }

    /// The strictest severity that the code has in any input.
    pub(crate) fn strictest(&self, code: Code) -> Option<Severity> {
        let in_files =
            self.by_file.keys().filter_map(|file| self.severity_in(file, code, code.default_severity()));
        in_files.chain(self.severity(code)).min()
    }

    fn with(mut self, code: Code, severity: Option<Severity>) -> Self {
        self.severities.of_codes.insert(code, severity);
        self
    }

    /// The code's severity, unless it is allowed.
    pub(crate) fn severity(&self, code: Code) -> Option<Severity> {
        self.severity_or(code, code.default_severity())
    }

    /// The same, with another default.
    pub(crate) fn severity_or(&self, code: Code, default: Severity) -> Option<Severity> {
        self.severities.of_codes.get(&code).copied().unwrap_or(Some(default))
    }
}
