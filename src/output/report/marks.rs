//! Blame in words, the same in every format.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::error::printable;
use crate::base::numerals::counted;
use crate::check::report::{Evidence, Finding};
use crate::explain::blame::Confidence;

/// A line to show for a finding.
pub(crate) struct Shown<'a> {
    pub cited: &'a Evidence,
    /// Its place in the evidence. A blamed copy or converse may have none.
    pub in_evidence: Option<usize>,
    /// Its place in the blame.
    pub in_blame: Option<usize>,
}

/// What is said at the first blamed line, and at the others.
pub(crate) struct Marks(Option<(String, &'static str)>);

impl Marks {
    pub(crate) fn at(&self, in_blame: Option<usize>) -> Option<String> {
        let (first, other) = self.0.as_ref()?;
        Some(if in_blame? == 0 { first.clone() } else { (*other).to_owned() })
    }
}

impl Finding {
    /// The evidence in its order, and then the blamed lines that are not among it.
    pub(crate) fn shown(&self) -> Vec<Shown<'_>> {
        fn key(cited: &Evidence) -> impl std::hash::Hash + Eq {
            (&cited.terms, cited.file(), cited.line())
        }
        let blamed = self.blame.triples.iter().enumerate();
        let places: FxHashMap<_, _> = blamed.clone().rev().map(|(at, cited)| (key(cited), at)).collect();
        let mut seen: FxHashSet<_> = self.evidence.iter().map(key).collect();
        let evidence = self.evidence.iter().enumerate().map(|(at, cited)| Shown {
            cited,
            in_evidence: Some(at),
            in_blame: places.get(&key(cited)).copied(),
        });
        let others = blamed.filter(|(_, cited)| seen.insert(key(cited)));
        evidence
            .chain(others.map(|(at, cited)| Shown { cited, in_evidence: None, in_blame: Some(at) }))
            .collect()
    }

    /// The line to look at first.
    pub(crate) fn main_line(&self) -> Option<&Evidence> {
        self.blame.triples.first().or(self.evidence.first())
    }

    /// Whether all the evidence is one stretch of the source, such as a row of a table.
    pub(super) fn is_in_one_place(&self) -> bool {
        let mut own =
            self.evidence.iter().chain(&self.blame.triples).filter(|cited| cited.vocabulary.is_none());
        let Some(first) = own.next() else { return true };
        own.all(|cited| {
            cited.excerpt.is_some() && (&cited.file, &cited.excerpt) == (&first.file, &first.excerpt)
        })
    }

    /// Where there is no choice of lines, none is marked.
    pub(crate) fn marks(&self) -> Marks {
        Marks(match (self.blame.confidence, self.blame.opposed_by) {
            _ if self.is_in_one_place() => None,
            (Confidence::SingledOut, 0) => None,
            (Confidence::SingledOut, count) => {
                let others = counted(count as u64, "other statement disagrees", "other statements disagree");
                Some((format!("likely wrong: {others} with this one"), "likely wrong too"))
            }
            (Confidence::Tied | Confidence::Guess, _) => Some(("may be wrong".into(), "may be wrong")),
        })
    }

    /// A sentence that says so, if no line is singled out.
    pub(crate) fn doubt(&self) -> Option<&'static str> {
        match self.blame.confidence {
            _ if self.is_in_one_place() => None,
            Confidence::SingledOut => None,
            Confidence::Tied => {
                Some("the data cannot tell which of the marked statements is wrong; check each")
            }
            Confidence::Guess => {
                Some("the marks are a guess: the search for the wrong line ran out of budget (see --budget)")
            }
        }
    }

    /// Why the main line is blamed, or that it may not be the one.
    pub(super) fn reason(&self) -> Option<String> {
        self.doubt().map(str::to_owned).or_else(|| self.marks().at(Some(0)))
    }

    /// The help, led by the line that it speaks of where others are shown too.
    pub(crate) fn placed_help(&self) -> Option<String> {
        let help = self.help.as_ref()?;
        let helped = self.helped.and_then(|at| self.blame.triples.get(at));
        let (Some(cited), false) = (helped, self.is_in_one_place()) else { return Some(help.clone()) };
        let mut own = self.evidence.iter().filter(|other| other.vocabulary.is_none());
        let file = printable(cited.file().rsplit(['/', '\\']).next().unwrap_or_default());
        Some(match (cited.line(), &cited.in_words) {
            _ if let Some(cell) = cited.in_workbook() => format!("{}: {help}", printable(&cell.to_string())),
            (Some(line), _) if own.all(|other| other.file == cited.file) => format!("line {line}: {help}"),
            (Some(line), _) => format!("line {line} of {file}: {help}"),
            (None, Some(words)) => format!("{words}: {help}"),
            (None, None) => help.clone(),
        })
    }
}

/// The findings in their order. Those that blame the same line first, or the same lines in any order, are together.
pub(super) fn by_blame<'a>(findings: impl Iterator<Item = &'a Finding>) -> Vec<Vec<&'a Finding>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for finding in findings {
        let mut at = groups.len();
        // Two remarks on one value are two things to mend.
        if let (1.., blamed @ [_, ..]) = (finding.blame.opposed_by, &finding.blame.triples[..]) {
            let keys = [blamed, &blamed[..1]].map(|lines| {
                let lines = lines.iter().map(|cited| (&cited.file, &cited.terms));
                (finding.severity, lines.collect::<BTreeSet<_>>())
            });
            at = keys.iter().find_map(|key| places.get(key).copied()).unwrap_or(at);
            for key in keys {
                places.entry(key).or_insert(at);
            }
        }
        match groups.get_mut(at) {
            Some(group) => group.push(finding),
            None => groups.push(vec![finding]),
        }
    }
    groups
}
