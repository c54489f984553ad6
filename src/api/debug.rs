//! Short `Debug` forms for the types that hold a whole graph.

use std::fmt::{Debug, Formatter, Result};

use super::{Facts, Graph, Reasoner};

impl Debug for Graph {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let files: Vec<_> = self.store().files.iter().map(|file| file.input.source.name()).collect();
        let entities = self.interpretation().model.entities.len();
        out.debug_struct("Graph").field("files", &files).field("entities", &entities).finish_non_exhaustive()
    }
}

impl Debug for Reasoner {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.debug_struct("Reasoner").field("graph", &self.graph).finish_non_exhaustive()
    }
}

impl Debug for Facts {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let (graph, count) = (&self.reasoner.graph, self.fact_base.facts.len());
        out.debug_struct("Facts").field("graph", graph).field("facts", &count).finish_non_exhaustive()
    }
}
