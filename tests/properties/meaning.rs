//! What each relation says of four endpoints, and what users' own terms stand for.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::document::{Document, Triple, is_literal, triple};

/// Allen's 13 come first.
pub const RELATIONS: [&str; 22] = [
    "intervalBefore",
    "intervalMeets",
    "intervalOverlaps",
    "intervalStarts",
    "intervalDuring",
    "intervalFinishes",
    "intervalEquals",
    "intervalFinishedBy",
    "intervalContains",
    "intervalStartedBy",
    "intervalOverlappedBy",
    "intervalMetBy",
    "intervalAfter",
    "before",
    "after",
    "equals",
    "inside",
    "intervalIn",
    "intervalDisjoint",
    "hasInside",
    "disjoint",
    "notDisjoint",
];

/// The beginning's two bounds come first, and the earliest before the latest.
pub const BOUNDS: [&str; 4] =
    ["owt:beginsNoEarlierThan", "owt:beginsNoLaterThan", "owt:endsNoEarlierThan", "owt:endsNoLaterThan"];

/// Each order of endpoints, with the subject's side, the object's side, and the least gap.
pub const ORDERS: [(&str, usize, usize, i64); 8] = [
    ("owt:beginsBeforeBeginning", 0, 0, 1),
    ("owt:beginsBeforeEnd", 0, 1, 1),
    ("owt:endsBeforeBeginning", 1, 0, 1),
    ("owt:endsBeforeEnd", 1, 1, 1),
    ("owt:beginsByBeginning", 0, 0, 0),
    ("owt:beginsByEnd", 0, 1, 0),
    ("owt:endsByBeginning", 1, 0, 0),
    ("owt:endsByEnd", 1, 1, 0),
];

/// The beginning and end of one entity, then of another.
pub type Layout = [i64; 4];

pub fn holds(relation: &str, layout: Layout) -> bool {
    let [b, e, other_b, other_e] = layout;
    let back = |relation| holds(relation, [other_b, other_e, b, e]);
    let any = |relations: &[&str]| relations.iter().any(|relation| holds(relation, layout));
    if relation.starts_with("interval") && (b == e || other_b == other_e) {
        return false;
    }
    match relation {
        "before" | "intervalBefore" => e < other_b,
        "after" | "intervalAfter" => back("before"),
        "equals" | "intervalEquals" => b == other_b && e == other_e,
        "inside" => other_b == other_e && b < other_b && other_b < e,
        "intervalMeets" => e == other_b,
        "intervalOverlaps" => b < other_b && other_b < e && e < other_e,
        "intervalStarts" => b == other_b && e < other_e,
        "intervalDuring" => other_b < b && e < other_e,
        "intervalFinishes" => other_b < b && e == other_e,
        "intervalMetBy" => back("intervalMeets"),
        "intervalOverlappedBy" => back("intervalOverlaps"),
        "intervalStartedBy" => back("intervalStarts"),
        "intervalContains" => back("intervalDuring"),
        "intervalFinishedBy" => back("intervalFinishes"),
        "intervalIn" => any(&["intervalStarts", "intervalDuring", "intervalFinishes"]),
        "intervalDisjoint" => any(&["intervalBefore", "intervalAfter"]),
        "hasInside" => b <= other_b && other_e <= e && !any(&["equals"]),
        "disjoint" => any(&["before", "after"]),
        "notDisjoint" => !any(&["disjoint"]),
        _ => panic!("{relation} is no relation"),
    }
}

/// Every order that the endpoints of two entities can have, as ranks.
pub static LAYOUTS: LazyLock<Vec<Layout>> = LazyLock::new(|| {
    let all = (0..256).map(|digits| [0, 2, 4, 6].map(|shift| (digits >> shift) & 3));
    let has_no_hole = |ranks: &Layout| ranks.iter().all(|&rank| rank == 0 || ranks.contains(&(rank - 1)));
    all.filter(|ranks| ranks[0] <= ranks[1] && ranks[2] <= ranks[3]).filter(has_no_hole).collect()
});

/// The triples, with all that the schema among them adds.
pub fn expand(document: &Document) -> BTreeSet<Triple> {
    let mut known: BTreeSet<_> = document.0.iter().cloned().collect();
    loop {
        let mut new = Vec::new();
        for [term, axiom, other] in document.0.iter().filter(|triple| crate::document::is_schema(triple)) {
            if axiom == "owl:propertyChainAxiom" {
                let (first, second) = other.trim_matches(['(', ')']).split_once(' ').expect("two steps");
                for [s, _, via] in known.iter().filter(|step| step[1] == first) {
                    let onward = known.iter().filter(|step| step[0] == *via && step[1] == second);
                    new.extend(onward.map(|step| triple(s, term, &step[2])));
                }
            }
            let both_ways = axiom.starts_with("owl:").then_some((other, term));
            for (term, other) in [(term, other)].into_iter().chain(both_ways) {
                new.extend(known.iter().filter_map(|[s, p, o]| match axiom.as_str() {
                    "rdfs:subPropertyOf" | "owl:equivalentProperty" if p == term => Some(triple(s, other, o)),
                    "owl:inverseOf" if p == term && !is_literal(o) => Some(triple(o, other, s)),
                    "rdfs:domain" if p == term => Some(triple(s, "rdf:type", other)),
                    "rdfs:range" if p == term && !is_literal(o) => Some(triple(o, "rdf:type", other)),
                    "rdfs:subClassOf" | "owl:equivalentClass" if p == "rdf:type" && o == term => {
                        Some(triple(s, p, other))
                    }
                    _ => None,
                }));
            }
        }
        let before = known.len();
        known.extend(new);
        if known.len() == before {
            return known;
        }
    }
}
