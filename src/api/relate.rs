//! How two entities are related.

use std::io::{self, Write};

use serde_json::json;

use super::Reasoner;
use crate::base::error::Error;
use crate::base::term::Term;
use crate::check::report::Evidence;
use crate::explain::Prover;
use crate::output::report::json::{Safe, evidence};
use crate::output::report::text;
use crate::reason::inference::Pair;
use crate::time::allen::Relation;

/// The relations from one entity to another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relations {
    /// Those that hold on every timeline.
    pub entailed: Vec<Relation>,
    /// Those that hold on at least one, the entailed ones included.
    pub possible: Vec<Relation>,
    /// The triples that the entailed ones follow from, if they were asked for.
    pub proof: Vec<Evidence>,
    names: [String; 2],
}

impl Reasoner {
    /// The relations that must and may hold from `a` to `b`.
    pub fn relate(&self, a: &Term, b: &Term) -> Result<Relations, Error> {
        let (x, y) = (self.entity(a)?, self.entity(b)?);
        let layouts = Pair::new(&self.engine, &mut self.engine.scratch(), x, y).layouts()?;
        let holding =
            |relation: Relation| layouts.iter().filter(|&&layout| relation.holds_in(layout)).count();
        Ok(Relations {
            entailed: Relation::all().filter(|&relation| holding(relation) == layouts.len()).collect(),
            possible: Relation::all().filter(|&relation| holding(relation) > 0).collect(),
            proof: Vec::new(),
            names: [a, b].map(Term::to_string),
        })
    }

    /// The same with the proof, which takes some passes over the graph and one over its files.
    pub fn relate_with_proof(&self, a: &Term, b: &Term) -> Result<Relations, Error> {
        let (relations, [x, y]) = (self.relate(a, b)?, [self.entity(a)?, self.entity(b)?]);
        let proof = Prover::new(&self.engine, &self.context()).relations(x, y, &relations.entailed)?;
        let (names, proofs) = self.cite(&[x, y], &[proof]);
        Ok(Relations { proof: proofs.concat(), names: [names[0].clone(), names[1].clone()], ..relations })
    }
}

impl Relations {
    /// Writes the answer for people, with terminal colours or without.
    pub fn write_text(&self, mut out: impl Write, colour: bool) -> io::Result<()> {
        let open = self.possible.iter().filter(|relation| !self.entailed.contains(relation));
        let list = |names: Vec<&str>| if names.is_empty() { "none".into() } else { names.join(", ") };
        writeln!(out, "from {} to {}", self.names[0], self.names[1])?;
        writeln!(
            out,
            "  must hold: {}",
            list(self.entailed.iter().map(|relation| relation.name()).collect())
        )?;
        writeln!(out, "  may hold too: {}", list(open.map(|relation| relation.name()).collect()))?;
        if !self.proof.is_empty() {
            writeln!(
                out,
                "\n{}",
                text::render_proof("what must hold follows from these lines", &self.proof, colour)
            )?;
        }
        Ok(())
    }

    /// Writes the answer as JSON.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let [entailed, possible] = [&self.entailed, &self.possible]
            .map(|list| list.iter().map(|relation| relation.name()).collect::<Vec<_>>());
        writeln!(
            out,
            "{}",
            Safe(&json!({"entailed": entailed, "possible": possible, "evidence": evidence(&self.proof)}))
        )
    }
}
