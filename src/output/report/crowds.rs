//! Warnings of one kind under one property, which the text shows as one when they are many.

use rustc_hash::FxHashMap;

use crate::base::code::{Code, Severity};
use crate::base::error::printable;
use crate::base::numerals::grouped;
use crate::base::term::Term;
use crate::check::report::Finding;

/// Up to this many warnings on the form of a value stay apart.
const MOST_OF_FORM: usize = 20;
/// Each of the others calls for its own judgement, until they are so many that one cause is likely.
const MOST_OF_SUBSTANCE: usize = 200;

#[derive(PartialEq, Eq, Hash)]
struct Kind<'a> {
    code: Code,
    property: &'a str,
    rule: Option<&'a Term>,
    /// The few values that need a person are not lost among those that `fix` mends.
    has_repair: bool,
}

impl<'a> Kind<'a> {
    fn of(finding: &'a Finding) -> Option<Self> {
        let Term::Iri(property) = &finding.main_line()?.terms[1] else { return None };
        let (code, rule, has_repair) = (finding.code, finding.rule.as_ref(), finding.repair.is_some());
        // The columns of a table share our own properties, which tell its author nothing.
        let is_of_table = finding.main_line()?.is_from_table;
        (finding.severity == Severity::Warning && !is_of_table).then_some(Self {
            code,
            property,
            rule,
            has_repair,
        })
    }

    fn most_apart(&self) -> usize {
        match self.code {
            Code::InvalidValue | Code::LooseValue | Code::WrongDatatype | Code::MissingTimezone => {
                MOST_OF_FORM
            }
            _ => MOST_OF_SUBSTANCE,
        }
    }
}

/// Findings that share their blame, and a sentence on the crowd if they stand for one.
pub(super) struct Entry<'a> {
    pub alike: Vec<&'a Finding>,
    pub crowd: Option<String>,
}

/// The groups in their order, with only the first of each crowd.
pub(super) fn folded(groups: Vec<Vec<&Finding>>) -> Vec<Entry<'_>> {
    let mut counts = FxHashMap::<_, usize>::default();
    for kind in groups.iter().filter_map(|alike| Kind::of(alike[0])) {
        *counts.entry(kind).or_default() += 1;
    }
    let mut untold = FxHashMap::default();
    for (kind, count) in counts.into_iter().filter(|(kind, count)| *count > kind.most_apart()) {
        let name = kind.property.rsplit(['#', '/', ':']).find(|part| !part.is_empty()).unwrap_or_default();
        let sentence = format!(
            "this is the first of {} such warnings under `{}`; `--format json` lists them all",
            grouped(count as u64),
            printable(name)
        );
        untold.insert(kind, Some(sentence));
    }
    let mut entries = Vec::new();
    for alike in groups {
        match Kind::of(alike[0]).and_then(|kind| untold.get_mut(&kind)) {
            Some(None) => {}
            crowd => entries.push(Entry { crowd: crowd.and_then(Option::take), alike }),
        }
    }
    entries
}
