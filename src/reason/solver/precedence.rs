//! The transitive order of the nodes that a search chooses among, kept as rows of bits.
//!
//! It only saves the search from dead ends, so it may know less than the arcs do.

use rustc_hash::FxHashMap;

use super::system::{Gap, System, Vertex};
use crate::base::sorting::Sorting;
use crate::store::ids::Cause;

/// With more nodes than this in clauses the rows cost more than they save, and none are kept.
const MOST_NODES: usize = 1024;

/// One node is earlier than another, or no later.
#[derive(Clone, Copy)]
pub(super) struct Precedes {
    pub from: Vertex,
    pub to: Vertex,
    pub is_strict: bool,
}

impl Precedes {
    pub(super) fn denial(self) -> Self {
        Self { from: self.to, to: self.from, is_strict: !self.is_strict }
    }
}

/// 64 columns of a row.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Word {
    no_later: u64,
    earlier: u64,
}

#[derive(Clone, Copy)]
struct Link<Why> {
    to: usize,
    is_strict: bool,
    /// How many links were added before it.
    serial: usize,
    why: Why,
}

pub(super) struct Precedence<Why> {
    nodes: Vec<Vertex>,
    rows: FxHashMap<Vertex, usize>,
    words_a_row: usize,
    words: Vec<Word>,
    watched: Vec<u64>,
    outgoing: Vec<Vec<Link<Why>>>,
    /// For each link, its row and how many words had changed before it.
    added: Vec<(usize, usize)>,
    changed: Vec<(usize, Word)>,
}

impl<Why: Copy> Precedence<Why> {
    /// The order that the system's arcs give the nodes of its clauses.
    pub(super) fn of(system: &System, why: impl Fn(Cause) -> Why) -> Self {
        let mut nodes: Vec<_> = system.clauses.iter().flat_map(|either| either.corners).collect();
        nodes.order();
        nodes.dedup();
        if nodes.len() > MOST_NODES {
            nodes.clear();
        }
        let (size, words_a_row) = (nodes.len(), nodes.len().div_ceil(64));
        let mut order = Self {
            rows: nodes.iter().copied().zip(0..).collect(),
            nodes,
            words_a_row,
            words: vec![Word::default(); size * words_a_row],
            watched: vec![0; size * words_a_row],
            outgoing: vec![Vec::new(); size],
            added: Vec::new(),
            changed: Vec::new(),
        };
        for row in 0..size {
            let (word, bit) = order.cell(row, row);
            order.words[word].no_later |= bit;
        }
        for &arc in system.arcs.iter().filter(|&&arc| system.gap(arc) >= Gap::ZERO) {
            let link = Precedes { from: arc.from, to: arc.to, is_strict: system.gap(arc) > Gap::ZERO };
            if !order.implies(link) {
                order.add(link, why(arc.cause));
                // The system's own links are never taken back.
                order.changed.clear();
            }
        }
        order
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn links(&self) -> usize {
        self.added.len()
    }

    fn rows_of(&self, one: Vertex, other: Vertex) -> Option<(usize, usize)> {
        Some((*self.rows.get(&one)?, *self.rows.get(&other)?))
    }

    fn cell(&self, row: usize, column: usize) -> (usize, u64) {
        (row * self.words_a_row + column / 64, 1 << (column % 64))
    }

    fn has(&self, row: usize, column: usize, is_strict: bool) -> bool {
        let (word, bit) = self.cell(row, column);
        bit & if is_strict { self.words[word].earlier } else { self.words[word].no_later } != 0
    }

    pub(super) fn implies(&self, link: Precedes) -> bool {
        self.rows_of(link.from, link.to).is_some_and(|(from, to)| self.has(from, to, link.is_strict))
    }

    /// Has `add` report when it orders these two.
    pub(super) fn watch(&mut self, one: Vertex, other: Vertex) {
        let Some((one, other)) = self.rows_of(one, other) else { return };
        for (word, bit) in [self.cell(one, other), self.cell(other, one)] {
            self.watched[word] |= bit;
        }
    }

    /// Adds a link that the order allows. Gives what newly follows for the watched pairs.
    pub(super) fn add(&mut self, link: Precedes, why: Why) -> Vec<Precedes> {
        let mut news = Vec::new();
        let Some((from, to)) = self.rows_of(link.from, link.to) else { return news };
        self.outgoing[from].push(Link { to, is_strict: link.is_strict, serial: self.added.len(), why });
        self.added.push((from, self.changed.len()));
        for row in 0..self.size() {
            let is_strict = link.is_strict || self.has(row, from, true);
            if !self.has(row, from, false) || self.has(row, to, is_strict) {
                continue;
            }
            for offset in 0..self.words_a_row {
                let at = row * self.words_a_row + offset;
                let (old, beyond) = (self.words[at], self.words[to * self.words_a_row + offset]);
                let new = Word {
                    no_later: old.no_later | beyond.no_later,
                    earlier: old.earlier | if is_strict { beyond.no_later } else { beyond.earlier },
                };
                if new == old {
                    continue;
                }
                self.words[at] = new;
                self.changed.push((at, old));
                for (gained, is_strict) in
                    [(new.no_later ^ old.no_later, false), (new.earlier ^ old.earlier, true)]
                {
                    let later = ones(gained & self.watched[at]).map(|bit| self.nodes[offset * 64 + bit]);
                    news.extend(later.map(|to| Precedes { from: self.nodes[row], to, is_strict }));
                }
            }
        }
        news
    }

    /// Takes back all but the first `links` links.
    pub(super) fn keep(&mut self, links: usize) {
        for (row, changed) in self.added.drain(links..).rev() {
            self.outgoing[row].pop();
            for (at, old) in self.changed.drain(changed..).rev() {
                self.words[at] = old;
            }
        }
    }

    /// The reasons for a shortest chain, among the first `links` links, that implies `implied`.
    pub(super) fn chain(&self, implied: Precedes, links: usize) -> Vec<Why> {
        let Some((from, to)) = self.rows_of(implied.from, implied.to) else { return Vec::new() };
        // A state is a row, and whether the way to it is as strict as it must be.
        let state = |row: usize, is_strict_enough: bool| 2 * row + usize::from(is_strict_enough);
        let (start, goal) = (state(from, !implied.is_strict), state(to, true));
        let mut reached_by = vec![None; 2 * self.size()];
        let (mut queue, mut next) = (vec![start], 0);
        while reached_by[goal].is_none()
            && let Some(&current) = queue.get(next)
        {
            for link in self.outgoing[current / 2].iter().take_while(|link| link.serial < links) {
                let reached = state(link.to, link.is_strict || current % 2 == 1);
                if reached != start && reached_by[reached].is_none() && self.has(link.to, to, false) {
                    reached_by[reached] = Some((current, link.why));
                    queue.push(reached);
                }
            }
            next += 1;
        }
        std::iter::successors(reached_by[goal], |&(state, _)| reached_by[state]).map(|(_, why)| why).collect()
    }
}

/// The places of the bits that are set.
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
