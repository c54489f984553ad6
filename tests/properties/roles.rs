//! What a node is by the statements of a whole graph, even when only a part of it is judged.

use std::collections::BTreeSet;

use crate::document::{Triple, is_literal, triple};

type Nodes = BTreeSet<String>;

pub struct Roles {
    /// The ends of other nodes, whose closing midnight counts.
    pub ends: Nodes,
    /// The instants by their own statements, and what is stated to equal one.
    pub instants: Nodes,
    /// The nodes on a chain of `owl:sameAs` between two temporal entities.
    pub same: Nodes,
}

impl Roles {
    pub fn of(triples: &BTreeSet<Triple>) -> Self {
        let (mut ends, mut instants, mut temporal) = (Nodes::new(), Nodes::new(), Nodes::new());
        for [s, p, o] in triples {
            let is_union = triples.iter().any(|[union, axiom, _]| union == p && axiom == "owt:anyOf");
            let is_class = p == "rdf:type" && o.starts_with("time:");
            if o == ":Kind" && p == "rdf:type" && has_rule_for(triples, o) {
                temporal.insert(s.clone());
            }
            if is_class
                || has_rule_for(triples, p)
                || p.ends_with("Duration") && p.starts_with("owt:")
                || is_union
                || ["time:", "owt:begins", "owt:ends"].iter().any(|name| p.starts_with(name))
            {
                temporal.extend([s, o].into_iter().filter(|node| !is_literal(node)).cloned());
            }
            if p.starts_with("time:inXSD") || is_class && (o == "time:Instant" || o.ends_with("Infinite")) {
                instants.insert(s.clone());
            }
            if matches!(p.as_str(), "time:hasBeginning" | "time:hasEnd" | "time:inside") {
                instants.insert(o.clone());
            }
            if p == "time:hasEnd" && s != o {
                ends.insert(o.clone());
            }
        }
        let groups = temporal.iter().map(|node| joined([node.clone()].into(), triples, &["owl:sameAs"]));
        let same = groups.filter(|group| group.intersection(&temporal).count() > 1).flatten().collect();
        Self { ends, instants: joined(instants, triples, &["time:equals", "owl:sameAs"]), same }
    }
}

fn has_rule_for(triples: &BTreeSet<Triple>, term: &str) -> bool {
    let is_true = |rule: &String| triples.contains(&triple(rule, "rdf:type", "owt:Rule"));
    triples.iter().any(|[rule, p, o]| p.starts_with("owt:for") && o == term && is_true(rule))
}

/// The nodes, and all that these properties link to them in either direction.
fn joined(mut nodes: Nodes, triples: &BTreeSet<Triple>, properties: &[&str]) -> Nodes {
    let links = || triples.iter().filter(|triple| properties.contains(&triple[1].as_str()));
    while let Some([s, _, o]) = links().find(|[s, _, o]| nodes.contains(s) != nodes.contains(o)) {
        nodes.extend([s.clone(), o.clone()]);
    }
    nodes
}
