//! Short paths, found many times over in a graph that loses edges.

use crate::base::collections::Lists;

const UNSEEN: u32 = u32::MAX;
const START: u32 = u32::MAX - 1;

/// How far a search may go.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub length: u32,
    pub work: usize,
}

impl Effort {
    pub(crate) const NONE: Self = Self { length: u32::MAX, work: usize::MAX };
}

pub(crate) enum Search {
    Found(Vec<u32>),
    /// Nothing within the limit, after looking at this many edges.
    Wasted(usize),
}

/// A breadth-first search that goes an edge at a time.
pub(crate) struct Front {
    edges: Lists,
    /// How many of each node's edges are left, and which comes next. A search goes on where
    /// the last one stopped, or a hub's first edges would be looked at again and again.
    cursors: Vec<(u32, u32)>,
    /// The edge by which each node was reached.
    via: Vec<u32>,
    /// The nodes reached, with their depth.
    queue: Vec<(u32, u32)>,
    /// How many nodes of the queue have been begun, and how many edges the last has left.
    begun: usize,
    left: u32,
}

impl Front {
    /// `edges` lists the edges that lead on from each node.
    pub(crate) fn new(edges: Lists) -> Self {
        let cursors = (0..edges.keys() as u32).map(|node| (edges.of(node).len() as u32, 0)).collect();
        Self { via: vec![UNSEEN; edges.keys()], edges, cursors, queue: Vec::new(), begun: 0, left: 0 }
    }

    pub(crate) fn start(&mut self, node: u32) {
        for (seen, _) in self.queue.drain(..) {
            self.via[seen as usize] = UNSEEN;
        }
        (self.begun, self.left) = (0, 0);
        self.via[node as usize] = START;
        self.queue.push((node, 0));
    }

    pub(crate) fn has_seen(&self, node: u32) -> bool {
        self.via[node as usize] != UNSEEN
    }

    /// The depth of the node whose edges are being looked at.
    pub(crate) fn depth(&self) -> u32 {
        self.queue[self.begun.saturating_sub(1)].1
    }

    /// The next edge that is open. An edge that is not is dropped for good.
    pub(crate) fn next(&mut self, is_open: impl Fn(u32) -> bool) -> Option<u32> {
        loop {
            while self.left == 0 {
                self.left = self.cursors[self.queue.get(self.begun)?.0 as usize].0;
                self.begun += 1;
            }
            let node = self.queue[self.begun - 1].0;
            let (live, cursor) = &mut self.cursors[node as usize];
            if *live == 0 {
                self.left = 0;
                continue;
            }
            *cursor %= *live;
            let edges = self.edges.of_mut(node);
            let edge = edges[*cursor as usize];
            if is_open(edge) {
                *cursor += 1;
                self.left -= 1;
                return Some(edge);
            }
            // The edge that takes its place may have been seen, so this turn does not count.
            *live -= 1;
            edges.swap(*cursor as usize, *live as usize);
        }
    }

    /// Notes that the edge just given leads to `node`, which is new.
    pub(crate) fn reach(&mut self, node: u32, edge: u32) {
        self.via[node as usize] = edge;
        self.queue.push((node, self.depth() + 1));
    }

    /// The edges from `node` back to the start. `back` gives an edge's end nearer the start.
    pub(crate) fn way_back(&self, node: u32, back: impl Fn(u32) -> u32) -> Vec<u32> {
        let via = |node: u32| Some(self.via[node as usize]).filter(|&edge| edge != START);
        std::iter::successors(via(node), |&edge| via(back(edge))).collect()
    }
}

/// Searches from both ends in turn, so that a hub at one end costs little.
pub(crate) struct PathFinder<Ends> {
    fronts: [Front; 2],
    /// Where an edge comes from and where it leads.
    ends: Ends,
}

impl<Ends: Fn(u32) -> [u32; 2]> PathFinder<Ends> {
    pub(crate) fn new(nodes: usize, edges: impl Iterator<Item = u32> + Clone, ends: Ends) -> Self {
        let front =
            |side: usize| Front::new(Lists::new(nodes, edges.clone().map(|edge| (ends(edge)[side], edge))));
        Self { fronts: [front(0), front(1)], ends }
    }

    /// The edges of a path that is at most one longer than the shortest.
    pub(crate) fn find(
        &mut self,
        from: u32,
        to: u32,
        limit: Effort,
        is_open: impl Fn(u32) -> bool,
    ) -> Search {
        if from == to {
            return Search::Found(Vec::new());
        }
        let Self { fronts, ends } = self;
        fronts[0].start(from);
        fronts[1].start(to);
        let mut work = 0;
        while work < limit.work && fronts[0].depth() + fronts[1].depth() < limit.length {
            let side = work % 2;
            work += 1;
            let Some(edge) = fronts[side].next(&is_open) else { break };
            let node = ends(edge)[1 - side];
            if !fronts[side].has_seen(node) {
                fronts[side].reach(node, edge);
                if fronts[1 - side].has_seen(node) {
                    let mut path = fronts[0].way_back(node, |edge| ends(edge)[0]);
                    path.reverse();
                    path.extend(fronts[1].way_back(node, |edge| ends(edge)[1]));
                    if path.len() <= limit.length as usize {
                        return Search::Found(path);
                    }
                }
            }
        }
        Search::Wasted(work)
    }
}
