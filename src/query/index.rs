//! Quads of ids, sorted for each way of looking them up.

use std::cell::OnceCell;

use crate::base::sorting::Sorting;

/// Subject, predicate, object and time.
pub(super) type Quad = [u32; 4];

/// Every set of columns is the start of one of these.
const ORDERS: [[usize; 4]; 6] =
    [[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3], [3, 0, 1, 2], [3, 1, 2, 0], [3, 2, 0, 1]];

pub(super) struct Index {
    quads: Vec<Quad>,
    /// The quads in each further order, sorted when a pattern first needs it.
    others: [OnceCell<Vec<Quad>>; ORDERS.len() - 1],
}

impl Index {
    pub(super) fn new(mut quads: Vec<Quad>) -> Self {
        quads.sort_unstable();
        quads.dedup();
        Self { quads, others: Default::default() }
    }

    /// The quads that have the given ids.
    pub(super) fn matching(&self, pattern: [Option<u32>; 4]) -> &[Quad] {
        let given = pattern.iter().flatten().count();
        let fits = |order: &[usize; 4]| order[..given].iter().all(|&column| pattern[column].is_some());
        let chosen = ORDERS.iter().position(fits).unwrap_or_default();
        let order = ORDERS[chosen];
        let key = |quad: &Quad| order.map(|column| quad[column]);
        let sorted = chosen.checked_sub(1).map_or(&self.quads, |other| {
            self.others[other].get_or_init(|| {
                let mut quads = self.quads.clone();
                quads.order_by_key(key);
                quads
            })
        });
        let [least, greatest] = [0, u32::MAX].map(|open| order.map(|column| pattern[column].unwrap_or(open)));
        let from = sorted.partition_point(|quad| key(quad) < least);
        &sorted[from..sorted.partition_point(|quad| key(quad) <= greatest)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_finds_exactly_its_quads() {
        let digits = |code: u32| [27, 9, 3, 1].map(|weight| code / weight % 3);
        let quads: Vec<_> = (0..81).filter(|code| code % 7 != 0).map(digits).collect();
        let index = Index::new(quads.clone());
        for pattern in (0..81).map(|code| digits(code).map(|digit| digit.checked_sub(1))) {
            let fits = |quad: &Quad| (0..4).all(|at| pattern[at].is_none_or(|id| id == quad[at]));
            let mut found = index.matching(pattern).to_vec();
            found.sort_unstable();
            assert_eq!(found, quads.iter().copied().filter(fits).collect::<Vec<_>>());
        }
    }
}
