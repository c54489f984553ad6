//! Learns which dates of a subject are a beginning and an end.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dates::{Dates, Path, PathDate};
use super::tally::{RuleCases, Standing, lot, order};
use super::wording::{Phrasing, Piece};
use super::{Learner, MOST_PROPERTIES};
use crate::base::sorting::Sorting;
use crate::base::term::{OWL, OWT, RDFS, TIME};
use crate::read::naming::DateName;
use crate::reason::Context;
use crate::store::vocabulary::Word;
use crate::store::{Store, TermId};
use crate::time::allen::layout::Side;

/// Two properties that nearly always agree are one date twice, whatever their few differences say.
const MOST_TIES: u64 = 10;

/// The side that a word in the property's name suggests.
pub(super) fn side_by_name(store: &Store, property: TermId) -> Option<Side> {
    side_of_name(store.terms.parts(property).text)
}

pub(super) fn side_of_name(name: &str) -> Option<Side> {
    DateName::of(&name.replace("%20", " "))?.side
}

pub(super) fn side_of_path(store: &Store, path: Path) -> Option<Side> {
    match path {
        Path::Mapped(side) => Some(side),
        _ => path.properties().into_iter().find_map(|property| side_by_name(store, property)),
    }
}

type Pair = [Path; 2];

struct JudgedPair {
    pair: Pair,
    standing: Standing,
}

/// What the paths are to their subjects.
#[derive(Default)]
pub(super) struct Roles {
    /// The paths that give the subject's own beginning or end.
    pub own: FxHashMap<Path, Side>,
    /// The paths that some proposal gives a meaning.
    pub taken: FxHashSet<Path>,
    /// For each two paths that share a subject, the cases of the first being no later.
    tallies: FxHashMap<Pair, RuleCases<[PathDate; 2]>>,
    /// The pairs of a mapped side and another path that keep their order, but are no beginning and end.
    bounds: Vec<Pair>,
}

impl Roles {
    /// Whether the path can be its subjects' own side, without meeting another than `partner` on any.
    pub(super) fn is_free(&self, path: Path, side: Side, partner: Option<Path>) -> bool {
        let meets = |other: &Path| Some(*other) != partner && self.tallies.contains_key(&[path, *other]);
        self.own.get(&path).map_or_else(|| !self.own.keys().any(meets), |&own| own == side)
    }

    /// Whether a node that stands for a statement gets its time from a proposal.
    pub(super) fn dates_statements(&self, context: &Context<'_>, dates: &Dates) -> bool {
        let store = context.store;
        let is_dated = |node| {
            dates
                .of(node)
                .iter()
                .any(|date| self.taken.contains(&date.path) && self.own.contains_key(&date.path))
        };
        !self.taken.is_empty()
            && store.given_ids().any(|id| {
                context
                    .interpretation
                    .schema
                    .as_word(store[id], Word::Subject)
                    .is_some_and(|(node, _)| is_dated(node))
                    || store.graph_of(id).is_some_and(is_dated)
            })
    }
}

impl Learner<'_> {
    pub(super) fn propose_periods(&mut self, dates: &Dates) -> Roles {
        let store = self.context.store;
        let mut roles = Roles { tallies: self.tally_pairs(dates), ..Roles::default() };
        roles.own.extend([Side::Beginning, Side::End].map(|side| (Path::Mapped(side), side)));
        let mut judged = self.judge_pairs(dates, &roles);
        let proposed: FxHashSet<_> = judged
            .iter()
            .filter(|judged| judged.standing == Standing::Proposed)
            .map(|judged| judged.pair)
            .collect();
        let paths: FxHashSet<_> = proposed.iter().flatten().copied().collect();
        let between = |[first, last]: Pair| {
            paths
                .iter()
                .copied()
                .filter(|&middle| proposed.contains(&[first, middle]) && proposed.contains(&[middle, last]))
                .collect::<Vec<_>>()
        };
        // The subject's own period is the one that the names suggest, or else the widest.
        judged.order_by_cached_key(|&JudgedPair { pair, standing }| {
            let fit = (named_sides(store, pair), between(pair).len(), roles.tallies[&pair].counts.support);
            (standing != Standing::Proposed, Reverse(fit), pair.map(|path| path.name(store)))
        });
        for JudgedPair { pair: pair @ [first, last], standing } in judged {
            let cases = |pair: Pair| roles.tallies[&pair].counts.support;
            let is_own = roles.is_free(first, Side::Beginning, Some(last))
                && roles.is_free(last, Side::End, Some(first));
            let is_implied = named_sides(store, pair) < 2
                && between(pair)
                    .into_iter()
                    .any(|middle| cases([first, middle]).min(cases([middle, last])) * 10 >= cases(pair) * 9);
            if !is_own && pair.iter().any(|path| matches!(path, Path::Mapped(_))) {
                if standing == Standing::Proposed {
                    roles.bounds.push(pair);
                }
            } else if is_own || !is_implied {
                if let Some(draft) = self.period_draft(dates, &roles, pair, is_own, standing) {
                    self.drafts.push(draft);
                }
                if standing == Standing::Proposed && is_own {
                    roles.own.extend([(first, Side::Beginning), (last, Side::End)]);
                }
                if standing == Standing::Proposed {
                    roles.taken.extend(pair);
                }
            }
        }
        roles
    }

    fn tally_pairs(&mut self, dates: &Dates) -> FxHashMap<Pair, RuleCases<[PathDate; 2]>> {
        let mut tallies = FxHashMap::<_, RuleCases<_>>::default();
        for own in dates.by_subject().filter(|own| own.len() > 1) {
            if own.len() > MOST_PROPERTIES {
                self.is_cut_short = true;
                continue;
            }
            let lot = lot(self.context.store, &[own[0].subject]);
            for (first, last) in own.iter().flat_map(|first| own.iter().map(move |last| (first, last))) {
                if first.path != last.path && (first.literal.is_some() || last.literal.is_some()) {
                    let side =
                        if last.path == Path::Mapped(Side::Beginning) { Side::Beginning } else { Side::End };
                    let agreement = order(first.when, last.when, side);
                    let tally = tallies.entry([first.path, last.path]).or_default();
                    tally.add_order(agreement, [first.when, last.when], lot, [*first, *last]);
                }
            }
        }
        tallies
    }

    fn judge_pairs(&self, dates: &Dates, roles: &Roles) -> Vec<JudgedPair> {
        // A node that many subjects share, such as an author, is a thing of its own unless both dates are such nodes.
        let may_be_period = |pair: &Pair| match *pair {
            [Path::Behind(_, one), Path::Behind(_, other)] if one == other => true,
            _ => pair.iter().all(|path| !dates.habits[path].is_shared),
        };
        let judge = |(&pair, tally): (&Pair, &RuleCases<_>)| {
            let is_named = pair.iter().any(|path| !matches!(path, Path::Mapped(_)))
                && named_sides(self.context.store, pair) == 2;
            let chance = || if is_named { 0.0 } else { tally.chance_of_order() };
            let standing = self.thresholds.judge(tally.counts, roles.tallies.len(), chance)?;
            let standing =
                if is_named { standing } else { standing.unless_undecided(tally.counts, MOST_TIES) };
            Some(JudgedPair { pair, standing })
        };
        roles.tallies.iter().filter(|(pair, _)| may_be_period(pair)).filter_map(judge).collect()
    }

    fn period_draft(
        &self,
        dates: &Dates,
        roles: &Roles,
        pair: Pair,
        is_own: bool,
        standing: Standing,
    ) -> Option<Phrasing> {
        let [first, last] = pair.map(|path| self.path_name(path));
        let mut draft = self.pair_draft(dates, roles, pair, standing)?;
        let sides = pair.into_iter().zip([Side::Beginning, Side::End]);
        if is_own {
            draft.claim = format!("{first} is the beginning and {last} the end of their subject");
            draft.statements = sides.flat_map(|(path, side)| self.own_side(dates, path, side)).collect();
            return Some(draft);
        }
        draft.claim = format!("{first} begins and {last} ends a period of their subject");
        let [Path::Direct(one), Path::Direct(other)] = pair else {
            return Some(Phrasing { standing: Standing::Inexpressible, ..draft });
        };
        let period = self.period_name(roles, [one, other]);
        for (property, term) in [(one, "beginsPeriod"), (other, "endsPeriod")] {
            let name = self.property(property);
            let path = Path::Direct(property);
            draft.statements.push(format!("{name} {} {period} .", self.iri(OWT, term)));
            if dates.habits[&path].has_rivals {
                draft.statements.push(format!("{name} a {} .", self.iri(OWT, "RivalProperty")));
            }
            draft.statements.extend(self.text_mark(dates, path));
        }
        Some(draft)
    }

    /// A draft with the pair's figures, and no claim yet.
    fn pair_draft(&self, dates: &Dates, roles: &Roles, pair: Pair, standing: Standing) -> Option<Phrasing> {
        let tally = &roles.tallies[&pair];
        let [first, last] = tally.example()?;
        let shown = format!(" has {} and {}", self.dated(first), self.dated(last));
        let mut draft = Phrasing::new(
            standing,
            tally.counts,
            "subject",
            vec![Piece::Name(first.subject), Piece::Text(shown)],
        );
        draft.remarks = pair.into_iter().flat_map(|path| self.remarks_on(dates, path)).collect();
        Some(draft)
    }

    /// An IRI that findings word as "the hired-to-left of :ada". Namesakes get their namespaces too.
    fn period_name(&self, roles: &Roles, properties: [TermId; 2]) -> String {
        let terms = &self.context.store.terms;
        let [one, other] = properties.map(|property| terms.parts(property));
        let has_namesake = roles.tallies.keys().flat_map(|pair| pair[0].properties()).any(|property| {
            !properties.contains(&property) && [one.text, other.text].contains(&terms.parts(property).text)
        });
        let scope =
            if has_namesake { format!("{:x}:", lot(self.context.store, &properties)) } else { String::new() };
        self.iri(OWT, &format!("period:{scope}{}-to-{}", one.text, other.text))
    }

    /// The statements that make the path give its subject's own side.
    pub(super) fn own_side(&self, dates: &Dates, path: Path, side: Side) -> Vec<String> {
        let meaning = match (side, dates.habits[&path].has_rivals) {
            (Side::Beginning, false) => self.iri(TIME, "hasBeginning"),
            (Side::End, false) => self.iri(TIME, "hasEnd"),
            (Side::Beginning, true) => self.iri(OWT, "possibleStart"),
            (Side::End, true) => self.iri(OWT, "possibleEnd"),
        };
        self.give_meaning(dates, path, &meaning)
    }

    fn give_meaning(&self, dates: &Dates, path: Path, meaning: &str) -> Vec<String> {
        let statement = match path {
            Path::Mapped(_) => return Vec::new(),
            Path::Direct(property) => {
                format!("{} {} {meaning} .", self.property(property), self.iri(RDFS, "subPropertyOf"))
            }
            Path::Behind(link, property) => {
                let [link, property] = [link, property].map(|step| self.property(step));
                format!("{meaning} {} ( {link} {property} ) .", self.iri(OWL, "propertyChainAxiom"))
            }
        };
        [statement].into_iter().chain(self.text_mark(dates, path)).collect()
    }

    fn text_mark(&self, dates: &Dates, path: Path) -> Option<String> {
        let property = path.properties().pop()?;
        (dates.habits[&path].texts > 0)
            .then(|| format!("{} a {} .", self.property(property), self.iri(OWT, "TextProperty")))
    }

    /// A date that has no other meaning may still keep to one side of a mapped beginning or end.
    pub(super) fn propose_bounds(&mut self, dates: &Dates, roles: &Roles) {
        for &pair in &roles.bounds {
            let (path, term) = match pair {
                [Path::Mapped(Side::Beginning), path] => (path, "beginsNoLaterThan"),
                [Path::Mapped(Side::End), path] => (path, "endsNoLaterThan"),
                [path, Path::Mapped(Side::Beginning)] => (path, "beginsNoEarlierThan"),
                [path, _] => (path, "endsNoEarlierThan"),
            };
            // A bound is never read as a value, and each of several would count.
            if roles.taken.contains(&path) || dates.habits[&path].has_rivals {
                continue;
            }
            let Some(mut draft) = self.pair_draft(dates, roles, pair, Standing::Proposed) else { continue };
            if term == "beginsNoLaterThan" {
                // It is no end, so it has no closing midnight.
                draft.counts.exceptions += std::mem::take(&mut draft.counts.borderline);
            }
            draft.claim = format!("{} is no later than {}", self.path_name(pair[0]), self.path_name(pair[1]));
            draft.statements = self.give_meaning(dates, path, &self.iri(OWT, term));
            self.drafts.push(draft);
        }
    }
}

/// For how many of the two paths the name suggests the side that it has in the pair.
fn named_sides(store: &Store, pair: Pair) -> usize {
    let sides = pair.into_iter().zip([Side::Beginning, Side::End]);
    sides.filter(|&(path, side)| side_of_path(store, path) == Some(side)).count()
}
