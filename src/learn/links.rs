//! Learns the order that goes with a link between two dated things.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Learner;
use super::dates::{Dated, Dates, Path};
use super::periods::{Roles, side_of_path};
use super::point::Point;
use super::tally::{Outcome, Standing, Tally, lot, order};
use super::wording::{Phrasing, Piece};
use crate::base::sorting::Sorting;
use crate::base::term::{OWL, OWT, RDFS};
use crate::store::vocabulary::Word;
use crate::store::{TermId, Triple};
use crate::time::allen::layout::Side::{self, Beginning, End};

/// One side of one thing is no later than one side of the other.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Claim {
    /// Whether the link's object comes first.
    is_backward: bool,
    sides: [Side; 2],
    term: &'static str,
}

impl Claim {
    /// The strongest come first.
    fn all() -> impl Iterator<Item = Self> {
        let kinds = [
            ([End, Beginning], "endsByBeginning"),
            ([Beginning, Beginning], "beginsByBeginning"),
            ([End, End], "endsByEnd"),
            ([Beginning, End], "beginsByEnd"),
        ];
        kinds
            .into_iter()
            .flat_map(|(sides, term)| [false, true].map(|is_backward| Self { is_backward, sides, term }))
    }

    fn implies(self, other: Self) -> bool {
        self.is_backward == other.is_backward
            && (self.sides[0] == End || other.sides[0] == Beginning)
            && (self.sides[1] == Beginning || other.sides[1] == End)
    }
}

/// A property that links things, and the one that leads from each to its dates, if they are on another node.
type Link = (TermId, Option<TermId>);

/// The beginning and the end of a thing, as far as they are dated.
#[derive(Clone, Copy)]
struct Life([Option<Dated>; 2]);

impl Life {
    /// Nothing, if it has no date or ends before it begins.
    fn of(dates: &Dates, roles: &Roles, node: TermId) -> Option<Self> {
        let side = |side| {
            dates.of(node).iter().find(|it| it.point.is_dated() && roles.own.get(&it.path) == Some(&side))
        };
        match [side(Beginning), side(End)] {
            [None, None] => None,
            [Some(beginning), Some(end)] if end.point.closing().is_before(beginning.point) => None,
            sides => Some(Self(sides.map(|side| side.copied()))),
        }
    }

    /// The side, or the other one where that bounds it in the way that `bounding` does.
    fn side(self, side: Side, bounding: Side) -> Option<(Dated, Side)> {
        [side, bounding].into_iter().find_map(|side| Some((self.0[side as usize]?, side)))
    }
}

type Tallies = [Tally<(Triple, [Dated; 2])>; 8];

impl Learner<'_> {
    pub(super) fn propose_links(&mut self, dates: &Dates, roles: &mut Roles) {
        if dates.links.is_empty() || dates.all.is_empty() {
            return;
        }
        let store = self.context.store;
        let lone = self.adopt_lone_dates(dates, roles);
        let mut links: Vec<_> = self.tally_links(dates, roles).into_iter().collect();
        links.order_by_key(|((property, via), _)| {
            (store.terms.parts(*property), via.map(|via| store.terms.parts(via)))
        });
        for (link, (tallies, paths)) in &links {
            let judge = |(claim, tally): (Claim, _)| {
                let tally: &Tally<_> = tally;
                Some((
                    claim,
                    tally,
                    self.thresholds.judge(tally.counts, 8 * links.len(), || tally.chance_of_order())?,
                ))
            };
            let mut judged: Vec<_> = Claim::all().zip(tallies).filter_map(judge).collect();
            judged.order_by_key(|it| it.2 != Standing::Proposed);
            let mut made: Vec<Claim> = Vec::new();
            for (claim, tally, standing) in judged {
                let Some((triple, [first, second])) = tally.example() else { continue };
                if made.iter().any(|stronger| stronger.implies(claim)) {
                    continue;
                }
                made.push(claim);
                let [one, other] = if claim.is_backward { [second, first] } else { [first, second] };
                let example = vec![
                    Piece::Name(triple.subject),
                    Piece::Text(format!(" ({}) {} ", self.dated(one), self.property(link.0))),
                    Piece::Name(triple.object),
                    Piece::Text(format!(" ({})", self.dated(other))),
                ];
                let mut draft = Phrasing::new(standing, tally.counts, "link", example);
                draft.claim = self.link_claim(*link, claim);
                draft.statements.push(self.link_statement(*link, claim));
                for &(path, side) in lone.iter().filter(|it| paths.contains(&it.0)) {
                    draft.remarks.push(format!(
                        "{} is taken for the {}",
                        self.path_name(path),
                        side_name(side)
                    ));
                    draft.remarks.extend(self.remarks_on(dates, path));
                    draft.statements.extend(self.own_side(dates, path, side));
                    roles.taken.extend((standing == Standing::Proposed).then_some(path));
                }
                self.drafts.push(draft);
            }
        }
    }

    /// Things with no beginning or end are placed by the date that they have, such as a birth.
    fn adopt_lone_dates(&self, dates: &Dates, roles: &mut Roles) -> Vec<(Path, Side)> {
        let store = self.context.store;
        let mut paths: Vec<_> =
            dates.habits.keys().copied().filter(|path| !roles.own.contains_key(path)).collect();
        paths.retain(|path| matches!(path, Path::Direct(_)) || !dates.habits[path].is_shared);
        paths.order_by_cached_key(|&path| {
            let is_named = side_of_path(store, path).is_some();
            (
                !is_named,
                !matches!(path, Path::Direct(_)),
                Reverse(dates.habits[&path].subjects),
                path.name(store),
            )
        });
        let mut lone = Vec::new();
        for path in paths {
            let side = side_of_path(store, path).unwrap_or(Beginning);
            if roles.is_free(path, side, None) {
                roles.own.insert(path, side);
                lone.push((path, side));
            }
        }
        lone
    }

    /// The cases of each claim for each link, and the paths that gave their dates.
    fn tally_links(&self, dates: &Dates, roles: &Roles) -> FxHashMap<Link, (Tallies, FxHashSet<Path>)> {
        let (store, holders) = (self.context.store, self.holders(dates, roles));
        let mut tallies = FxHashMap::<_, (Tallies, FxHashSet<_>)>::default();
        let life = |node| match Life::of(dates, roles, node) {
            Some(life) => Some((life, None)),
            None => {
                holders.get(&node).and_then(|&(via, time)| Some((Life::of(dates, roles, time)?, Some(via))))
            }
        };
        // A link that leads to its subject's own date relates no two things.
        let to_dates: FxHashSet<_> =
            roles.own.keys().filter_map(|path| path.properties().first().copied()).collect();
        for &triple in dates
            .links
            .iter()
            .filter(|link| link.subject != link.object && !to_dates.contains(&link.predicate))
        {
            let Some(((subject, via), (object, other_via))) = life(triple.subject).zip(life(triple.object))
            else {
                continue;
            };
            if via != other_via {
                continue;
            }
            let (tallies, paths) = tallies.entry((triple.predicate, via)).or_default();
            paths.extend(subject.0.iter().chain(&object.0).flatten().map(|dated| dated.path));
            let lot = lot(store, &[triple.subject, triple.object]);
            for (claim, tally) in Claim::all().zip(tallies) {
                let [first, second] = if claim.is_backward { [object, subject] } else { [subject, object] };
                let Some((first, second)) =
                    first.side(claim.sides[0], Beginning).zip(second.side(claim.sides[1], End))
                else {
                    continue;
                };
                let points: [Point; 2] = [first.0.point, second.0.point];
                let outcome = order(
                    points[0],
                    points[1],
                    if second.1 == End { points[1].closing() } else { points[1] },
                );
                let case = (triple, [first.0, second.0]);
                if [first.1, second.1] == claim.sides {
                    // One thing often begins on the very date that the other ends.
                    let outcome = if outcome == Outcome::Undecided { Outcome::Agrees } else { outcome };
                    tally.add_order(outcome, points, lot, case);
                } else if outcome == Outcome::Exception {
                    tally.add(outcome, lot, case);
                }
            }
        }
        tallies
    }

    /// For each undated thing with one `time:hasTime`, or one link to a dated node that is its alone: the two.
    fn holders(&self, dates: &Dates, roles: &Roles) -> FxHashMap<TermId, (TermId, TermId)> {
        let (store, schema) = (self.context.store, &self.context.interpretation.schema);
        let has_time =
            |triple: &Triple| schema.as_word(*triple, Word::HasTime) == Some((triple.subject, triple.object));
        let mut ways: Vec<_> = store.given_ids().map(|id| store[id]).filter(has_time).collect();
        ways.extend(&dates.links);
        ways.retain(|way| {
            Life::of(dates, roles, way.object).is_some() && Life::of(dates, roles, way.subject).is_none()
        });
        ways.order();
        ways.dedup();
        let mut owners = FxHashMap::<_, u32>::default();
        ways.iter().for_each(|way| *owners.entry(way.object).or_default() += 1);
        ways.retain(|way| owners[&way.object] == 1 || has_time(way));
        let only = ways.chunk_by(|one, other| one.subject == other.subject).filter(|ways| ways.len() == 1);
        only.map(|ways| (ways[0].subject, (ways[0].predicate, ways[0].object))).collect()
    }

    fn link_claim(&self, (property, via): Link, claim: Claim) -> String {
        let [first, second] = if claim.is_backward { ["B", "A"] } else { ["A", "B"] };
        let [one, other] = claim.sides.map(|side| if side == Beginning { "begins" } else { "ends" });
        let by = via.map_or(String::new(), |via| format!(", by the dates of their {}", self.property(via)));
        format!("Where A {} B, {first} {one} no later than {second} {other}{by}", self.property(property))
    }

    fn link_statement(&self, (property, via): Link, claim: Claim) -> String {
        let inverse = |name: &str| format!("[ {} {name} ]", self.iri(OWL, "inverseOf"));
        let turned = |name: &str| if claim.is_backward { inverse(name) } else { name.to_owned() };
        let (property, meaning) = (self.property(property), self.iri(OWT, claim.term));
        match via.map(|via| self.property(via)) {
            None => format!("{property} {} {} .", self.iri(RDFS, "subPropertyOf"), turned(&meaning)),
            Some(via) => {
                let chain = self.iri(OWL, "propertyChainAxiom");
                format!("{meaning} {chain} ( {} {} {via} ) .", inverse(&via), turned(&property))
            }
        }
    }
}

pub(super) fn side_name(side: Side) -> &'static str {
    if side == Beginning { "beginning" } else { "end" }
}
