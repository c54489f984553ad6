//! Learns the order that goes with a link between two dated things.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Learner;
use super::dates::{Dates, Path, PathDate};
use super::periods::{Roles, side_of_path};
use super::tally::{Agreement, Counts, RuleCases, Standing, lot, order};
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
    /// The strongest claims come first.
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

/// A property that links things.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Link {
    property: TermId,
    /// The property that leads from each thing to its dates, if they are on another node.
    via: Option<TermId>,
}

/// A path that is taken for one side of things that have no other date.
struct LoneDate {
    path: Path,
    side: Side,
}

struct SideDate {
    side: Side,
    date: PathDate,
}

/// The beginning and the end of a thing, as far as they are dated.
#[derive(Clone, Copy)]
struct Life([Option<PathDate>; 2]);

impl Life {
    /// A thing has no life if it has no date, or ends before it begins.
    fn of(dates: &Dates, roles: &Roles, node: TermId) -> Option<Self> {
        let side = |side| {
            dates
                .of(node)
                .iter()
                .find(|date| date.when.is_dated() && roles.own.get(&date.path) == Some(&side))
        };
        match [side(Beginning), side(End)] {
            [None, None] => None,
            [Some(beginning), Some(end)] if end.when.closing().is_before(beginning.when) => None,
            sides => Some(Self(sides.map(|side| side.copied()))),
        }
    }

    /// The side, or the other one where that bounds it in the way that `bounding` does.
    fn side(self, side: Side, bounding: Side) -> Option<SideDate> {
        [side, bounding].into_iter().find_map(|side| Some(SideDate { side, date: self.0[side as usize]? }))
    }
}

/// One triple of a link, with the date that should come first and the date that should follow.
#[derive(Clone, Copy)]
struct LinkCase {
    triple: Triple,
    dates: [PathDate; 2],
}

const CLAIMS: usize = 8;

/// All the cases of one link.
#[derive(Default)]
struct LinkCases {
    /// In the order of [`Claim::all`].
    by_claim: [RuleCases<LinkCase>; CLAIMS],
    /// The paths that gave the cases their dates.
    paths: FxHashSet<Path>,
}

impl LinkCases {
    fn add(&mut self, triple: Triple, [subject, object]: [Life; 2], lot: u64) {
        self.paths.extend(subject.0.iter().chain(&object.0).flatten().map(|date| date.path));
        for (claim, tally) in Claim::all().zip(&mut self.by_claim) {
            let [first, second] = if claim.is_backward { [object, subject] } else { [subject, object] };
            let Some(first) = first.side(claim.sides[0], Beginning) else { continue };
            let Some(second) = second.side(claim.sides[1], End) else { continue };
            let agreement = order(first.date.when, second.date.when, second.side);
            let case = LinkCase { triple, dates: [first.date, second.date] };
            if [first.side, second.side] == claim.sides {
                // One thing often begins on the very date that the other ends.
                let agreement = if agreement == Agreement::Undecided { Agreement::Agrees } else { agreement };
                tally.add_order(agreement, [first.date.when, second.date.when], lot, case);
            } else if agreement == Agreement::Exception {
                tally.add(agreement, lot, case);
            }
        }
    }
}

/// A claim that is at least a near miss.
struct JudgedClaim {
    claim: Claim,
    standing: Standing,
    counts: Counts,
    example: LinkCase,
}

impl Learner<'_> {
    pub(super) fn propose_links(&mut self, dates: &Dates, roles: &mut Roles) {
        if dates.links.is_empty() || dates.all.is_empty() {
            return;
        }
        let terms = &self.context.store.terms;
        let lone = self.adopt_lone_dates(dates, roles);
        let mut links: Vec<_> = self.tally_links(dates, roles).into_iter().collect();
        links.order_by_key(|(link, _)| (terms.parts(link.property), link.via.map(|via| terms.parts(via))));
        for (link, cases) in &links {
            for judged in self.strongest_claims(cases, CLAIMS * links.len()) {
                let mut draft = self.link_draft(*link, &judged);
                for &LoneDate { path, side } in lone.iter().filter(|lone| cases.paths.contains(&lone.path)) {
                    draft.remarks.push(format!(
                        "{} is taken for the {}",
                        self.path_name(path),
                        side_name(side)
                    ));
                    draft.remarks.extend(self.remarks_on(dates, path));
                    draft.statements.extend(self.own_side(dates, path, side));
                    if judged.standing == Standing::Proposed {
                        roles.taken.insert(path);
                    }
                }
                self.drafts.push(draft);
            }
        }
    }

    /// The proposed claims and then the near misses, without any that an earlier one implies.
    fn strongest_claims(&self, cases: &LinkCases, tried: usize) -> Vec<JudgedClaim> {
        let mut all = Vec::new();
        for (claim, tally) in Claim::all().zip(&cases.by_claim) {
            if let Some(standing) = self.thresholds.judge(tally.counts, tried, || tally.chance_of_order())
                && let Some(example) = tally.example()
            {
                all.push(JudgedClaim { claim, standing, counts: tally.counts, example });
            }
        }
        all.order_by_key(|judged| judged.standing != Standing::Proposed);
        let mut strongest: Vec<JudgedClaim> = Vec::new();
        for judged in all {
            if !strongest.iter().any(|stronger| stronger.claim.implies(judged.claim)) {
                strongest.push(judged);
            }
        }
        strongest
    }

    fn link_draft(&self, link: Link, judged: &JudgedClaim) -> Phrasing {
        let LinkCase { triple, dates: [first, second] } = judged.example;
        let [of_subject, of_object] =
            if judged.claim.is_backward { [second, first] } else { [first, second] };
        let example = vec![
            Piece::Name(triple.subject),
            Piece::Text(format!(" ({}) {} ", self.dated(of_subject), self.property(link.property))),
            Piece::Name(triple.object),
            Piece::Text(format!(" ({})", self.dated(of_object))),
        ];
        let mut draft = Phrasing::new(judged.standing, judged.counts, "link", example);
        draft.claim = self.link_claim(link, judged.claim);
        draft.statements.push(self.link_statement(link, judged.claim));
        draft
    }

    /// Things with no beginning or end are placed by the date that they have, such as a birth.
    fn adopt_lone_dates(&self, dates: &Dates, roles: &mut Roles) -> Vec<LoneDate> {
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
                lone.push(LoneDate { path, side });
            }
        }
        lone
    }

    fn tally_links(&self, dates: &Dates, roles: &Roles) -> FxHashMap<Link, LinkCases> {
        let holders = self.holders(dates, roles);
        let life_and_via = |node| match Life::of(dates, roles, node) {
            Some(life) => Some((life, None)),
            None => {
                let way = holders.get(&node)?;
                Some((Life::of(dates, roles, way.object)?, Some(way.predicate)))
            }
        };
        // A link that leads to its subject's own date relates no two things.
        let to_dates: FxHashSet<_> =
            roles.own.keys().filter_map(|path| path.properties().first().copied()).collect();
        let mut links = FxHashMap::<Link, LinkCases>::default();
        for &triple in &dates.links {
            if triple.subject == triple.object || to_dates.contains(&triple.predicate) {
                continue;
            }
            let Some((subject, via)) = life_and_via(triple.subject) else { continue };
            let Some((object, object_via)) = life_and_via(triple.object) else { continue };
            if via == object_via {
                let cases = links.entry(Link { property: triple.predicate, via }).or_default();
                cases.add(
                    triple,
                    [subject, object],
                    lot(self.context.store, &[triple.subject, triple.object]),
                );
            }
        }
        links
    }

    /// For each undated thing with one `time:hasTime`, or one link to a dated node that is its alone: that triple.
    fn holders(&self, dates: &Dates, roles: &Roles) -> FxHashMap<TermId, Triple> {
        let store = self.context.store;
        let schema = &self.context.interpretation.schema;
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
        for way in &ways {
            *owners.entry(way.object).or_default() += 1;
        }
        ways.retain(|way| owners[&way.object] == 1 || has_time(way));
        let only = ways.chunk_by(|one, other| one.subject == other.subject).filter(|ways| ways.len() == 1);
        only.map(|ways| (ways[0].subject, ways[0])).collect()
    }

    fn link_claim(&self, Link { property, via }: Link, claim: Claim) -> String {
        let [first, second] = if claim.is_backward { ["B", "A"] } else { ["A", "B"] };
        let [one, other] = claim.sides.map(|side| if side == Beginning { "begins" } else { "ends" });
        let by = via.map_or(String::new(), |via| format!(", by the dates of their {}", self.property(via)));
        format!("Where A {} B, {first} {one} no later than {second} {other}{by}", self.property(property))
    }

    fn link_statement(&self, Link { property, via }: Link, claim: Claim) -> String {
        let inverse = |name: &str| format!("[ {} {name} ]", self.iri(OWL, "inverseOf"));
        let turned = |name: &str| if claim.is_backward { inverse(name) } else { name.to_owned() };
        let property = self.property(property);
        let meaning = self.iri(OWT, claim.term);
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
