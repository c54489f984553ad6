//! Takes each proposal's exceptions from a check with the proposals, so that the two never differ.

use rustc_hash::FxHashMap;

use super::proposal::Kind;
use super::tally::Standing;
use super::{Proposals, Thresholds};
use crate::base::code::Code;
use crate::check::report::Report;

/// What findings call the mapping.
pub(crate) const FILE: &str = "<learnt>";

impl Proposals {
    /// What is proposed as Turtle, with one statement a line after the prefixes.
    pub(crate) fn mapping(&self) -> String {
        let statements = self.proposed().flat_map(|proposal| &proposal.statements);
        statements.fold(self.prefix_lines(), |text, statement| text + statement + "\n")
    }

    /// `report` is that of a check with [`Self::mapping`]. Gives whether a proposal was withdrawn.
    pub(crate) fn recount(&mut self, report: &Report, thresholds: Thresholds) -> bool {
        let mut owners = vec![None; self.prefix_lines().lines().count() + 1];
        for (at, proposal) in self.list.iter().enumerate().filter(|(_, it)| it.objection.is_none()) {
            owners.extend(proposal.statements.iter().map(|_| Some(at)));
        }
        let mut messages = FxHashMap::<_, Vec<_>>::default();
        for finding in report.findings() {
            let cited = finding.evidence.iter().filter(|cited| cited.file() == FILE);
            // A rule comes after those that give it its dates.
            let last = cited.filter_map(|cited| *owners.get(cited.line()? as usize)?).max();
            let is_its_own = |&at: &usize| match &self.list[at].kind {
                Kind::Expectation(_) => finding.code == Code::Implausible,
                Kind::Dates | Kind::Facts => finding.code.is_contradiction(),
            };
            if let Some(at) = last.filter(is_its_own) {
                messages.entry(at).or_default().push(&finding.message);
            }
        }
        let mut has_withdrawn = false;
        for (at, proposal) in self.list.iter_mut().enumerate().filter(|(_, it)| it.objection.is_none()) {
            let messages = messages.remove(&at).unwrap_or_default();
            let (mut counts, reported) = (proposal.counts, messages.len() as u64);
            if let Some(&first) = messages.iter().min()
                && (counts.exceptions == 0 || matches!(proposal.kind, Kind::Expectation(_)))
            {
                proposal.example.clone_from(first);
            }
            // Among facts, one case can have many findings.
            if proposal.kind != Kind::Facts && reported > counts.exceptions {
                counts.support = counts.support.saturating_sub(reported - counts.exceptions);
                counts.exceptions = reported;
                (proposal.support, proposal.confidence) = (counts.support, counts.confidence());
            }
            proposal.exceptions = reported;
            if proposal.kind == Kind::Dates && proposal.confidence < thresholds.confidence {
                proposal.objection = thresholds.objection(Standing::LowAgreement);
                has_withdrawn = true;
            }
        }
        has_withdrawn
    }
}
