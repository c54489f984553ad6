//! Stable sorts that all share one copy of the algorithm.
//!
//! The standard sorts are compiled anew for each type and closure, at some 10 KB of machine code
//! each. These sort positions, and then move the items. `clippy.toml` refuses the standard ones,
//! all but `sort_unstable`, which is for lists as long as the input on a path that is measured.

use std::cmp::Ordering;

/// Up to this length, items are moved into place one by one, which needs no memory.
const SHORT: usize = 8;

pub(crate) trait Sorting<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }

    fn order_by_key<Key: Ord>(&mut self, mut key: impl FnMut(&T) -> Key) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    /// For keys that are costly: each is made once.
    fn order_by_cached_key<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key);
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        sort(self, &mut compare);
    }

    fn order_by_cached_key<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key) {
        if self.len() > 1 {
            let keys: Vec<_> = self.iter().map(key).collect();
            let sources = sorted_positions(keys.len(), &mut |one, other| keys[one].cmp(&keys[other]));
            rearrange(sources, &mut |one, other| self.swap(one, other));
        }
    }
}

fn sort<T>(items: &mut [T], compare: &mut dyn FnMut(&T, &T) -> Ordering) {
    if items.len() > SHORT {
        let sources = sorted_positions(items.len(), &mut |one, other| compare(&items[one], &items[other]));
        return rearrange(sources, &mut |one, other| items.swap(one, other));
    }
    for mut at in 1..items.len() {
        while at > 0 && compare(&items[at - 1], &items[at]).is_gt() {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

#[expect(clippy::disallowed_methods, reason = "this is the one copy")]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|&one, &other| compare(one, other));
    positions
}

/// Brings the item at `sources[place]` to each place, a cycle at a time.
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_in_order_and_equal_ones_keep_theirs() {
        for length in 0..200 {
            let mut rng = fastrand::Rng::with_seed(length);
            let items: Vec<_> = (0..length).map(|place| (rng.u8(..9), place)).collect();
            let (mut expected, mut by_key, mut by_cached_key) = (items.clone(), items.clone(), items);
            expected.sort_unstable();
            by_key.order_by_key(|&(key, _)| key);
            by_cached_key.order_by_cached_key(|&(key, _)| key);
            assert_eq!(by_key, expected);
            assert_eq!(by_cached_key, expected);
        }
    }
}
