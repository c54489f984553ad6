//! Puts the proposals into words and Turtle.

use super::dates::{Dates, Path, PathDate};
use super::links::side_name;
use super::proposal::Kind;
use super::tally::{Counts, Standing};
use super::{Learner, Proposal, Proposals, Thresholds};
use crate::base::numerals::counted;
use crate::base::term::{Quoted, cell_name};
use crate::reason::facts::{Fact, Moment};
use crate::store::{Names, TermId};
use crate::time::allen::layout::Side;

/// A part of an example. Blank nodes are named last, all in one search.
pub(super) enum Piece {
    Text(String),
    Name(TermId),
}

pub(super) struct Phrasing {
    pub standing: Standing,
    pub kind: Kind,
    pub counts: Counts,
    /// What one case is.
    pub unit: &'static str,
    pub claim: String,
    pub remarks: Vec<String>,
    pub example: Vec<Piece>,
    pub statements: Vec<String>,
}

impl Phrasing {
    pub(super) fn new(standing: Standing, counts: Counts, unit: &'static str, example: Vec<Piece>) -> Self {
        Self {
            standing,
            kind: Kind::Dates,
            counts,
            unit,
            example,
            claim: String::new(),
            remarks: Vec::new(),
            statements: Vec::new(),
        }
    }
}

impl Learner<'_> {
    pub(super) fn iri(&self, namespace: &str, local: &str) -> String {
        self.prefixes.shorten(&format!("{namespace}{local}"))
    }

    /// The property as Turtle.
    pub(super) fn property(&self, property: TermId) -> String {
        self.prefixes.turtle(&self.context.store.term(property))
    }

    /// The property in a sentence.
    pub(super) fn label(&self, property: TermId) -> String {
        cell_name(&self.context.store.terms.parts(property).lexical())
            .unwrap_or_else(|| self.property(property))
    }

    pub(super) fn path_name(&self, path: Path) -> String {
        match path {
            Path::Mapped(side) => format!("the mapped {}", side_name(side)),
            _ => path.properties().into_iter().map(|step| self.label(step)).collect::<Vec<_>>().join("/"),
        }
    }

    pub(super) fn dated(&self, dated: PathDate) -> String {
        let store = self.context.store;
        let scales = &self.context.interpretation.scales;
        if let Some(literal) = dated.literal {
            return format!("{} {}", self.path_name(dated.path), Quoted(store.terms.parts(literal).text));
        }
        let side = if dated.path == Path::Mapped(Side::End) { Side::End } else { Side::Beginning };
        let shown = self.times.engine.entity_of(dated.subject).and_then(|entity| {
            let endpoint = if side == Side::End { entity.end() } else { entity.beginning() };
            self.times.show(&Moment::At(endpoint), side == Side::End, scales)
        });
        format!("its {} {}", side_name(side), shown.as_deref().unwrap_or("known roughly"))
    }

    pub(super) fn two_facts(&self, facts: [&Fact; 2]) -> Vec<Piece> {
        let scales = &self.context.interpretation.scales;
        let pieces = facts.into_iter().zip([" and ", ""]).flat_map(|(Fact { triple, span, .. }, joint)| {
            let dates = match (
                self.times.show(&span.beginning, false, scales),
                self.times.show(&span.end, true, scales),
            ) {
                (Some(beginning), Some(end)) if beginning == end => format!(" ({beginning})"),
                (Some(beginning), Some(end)) => format!(" ({beginning} to {end})"),
                (Some(beginning), None) => format!(" (from {beginning})"),
                (None, Some(end)) => format!(" (until {end})"),
                (None, None) => String::new(),
            };
            let property = Piece::Text(format!(" {} ", self.label(triple.predicate)));
            [Piece::Name(triple.subject), property, Piece::Name(triple.object), Piece::Text(dates + joint)]
        });
        pieces.collect()
    }

    /// What the reader should know of how the path's values are read.
    pub(super) fn remarks_on(&self, dates: &Dates, path: Path) -> Vec<String> {
        let habits = dates.habits[&path];
        let name = self.path_name(path);
        let mut remarks = Vec::new();
        if habits.is_bare_years {
            remarks.push(format!("{name} has bare numbers, which are read as years"));
        }
        if habits.has_rivals {
            remarks.push(format!(
                "{name} has several dates on some subjects, of which one is taken to be right"
            ));
        }
        if habits.texts > 0 {
            let texts = counted(habits.texts, "value that is no date", "values that are no dates");
            remarks.push(format!("{name} has {texts}"));
        }
        remarks
    }

    pub(super) fn finish(mut self, notes: Vec<String>) -> Proposals {
        let drafts = std::mem::take(&mut self.drafts);
        let named = drafts.iter().flat_map(|draft| &draft.example);
        let names = Names::new(
            self.context.store,
            named.filter_map(|piece| if let Piece::Name(term) = piece { Some(*term) } else { None }),
        );
        let word = |piece: Piece| match piece {
            Piece::Text(text) => text,
            Piece::Name(term) => names.of(term),
        };
        let proposal =
            |Phrasing { standing, kind, counts, unit, claim, remarks, example, statements }| Proposal {
                claim,
                statements,
                support: counts.support,
                exceptions: counts.exceptions,
                confidence: counts.confidence(),
                example: example.into_iter().map(word).collect(),
                remarks,
                objection: self.thresholds.objection(standing),
                kind,
                counts,
                unit,
            };
        let list = drafts.into_iter().map(proposal).collect();
        Proposals { list, prefixes: self.prefixes.all.clone(), notes }
    }
}

impl Thresholds {
    pub(super) fn objection(self, standing: Standing) -> Option<String> {
        Some(match standing {
            Standing::Proposed => return None,
            Standing::FewCases => format!("its support is below {}", self.support),
            Standing::LowAgreement => {
                format!("its agreement is below {}", percent(self.confidence))
            }
            Standing::MostlyUndecided => "the dates leave most of its cases undecided".into(),
            Standing::Chance => {
                "the same dates paired at random agree about as well, so they may be unrelated".into()
            }
            Standing::Inexpressible => {
                "a date behind a node can be mapped only to its subject's own period".into()
            }
        })
    }
}

impl Proposal {
    pub(super) fn figures(&self) -> String {
        let support = counted(self.support, self.unit, &format!("{}s", self.unit));
        let mut figures = format!(
            "support: {support}; exceptions: {}; agreement: {}",
            self.exceptions,
            percent(self.confidence)
        );
        for (count, name) in [
            (self.counts.undecided, "undecided"),
            (self.counts.borderline, "reversed too narrowly to report"),
        ] {
            if count > 0 {
                figures += &format!("; {name}: {count}");
            }
        }
        figures
    }
}

/// Rounded down, so that 100% means all.
fn percent(share: f64) -> String {
    format!("{}%", (share * 1000.0 + 1e-9).floor() / 10.0)
}
