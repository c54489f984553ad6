//! Compact containers over dense `u32` ids.

/// A set of ids.
#[derive(Clone, Default)]
pub(crate) struct Bits(Vec<u64>);

impl Bits {
    /// Adds the id, and gives whether it is new.
    pub(crate) fn insert(&mut self, id: u32) -> bool {
        let (word, is_new) = (id as usize / 64, !self.contains(id));
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (id % 64);
        is_new
    }

    pub(crate) fn contains(&self, id: u32) -> bool {
        self.0.get(id as usize / 64).is_some_and(|word| word >> (id % 64) & 1 == 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Extend<u32> for Bits {
    fn extend<I: IntoIterator<Item = u32>>(&mut self, ids: I) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl FromIterator<u32> for Bits {
    fn from_iter<I: IntoIterator<Item = u32>>(ids: I) -> Self {
        let mut bits = Self::default();
        bits.extend(ids);
        bits
    }
}

/// Union-find.
pub(crate) struct DisjointSets(Vec<u32>);

impl DisjointSets {
    pub(crate) fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The least id of the set that holds `id`.
    pub(crate) fn root(&mut self, mut id: u32) -> u32 {
        while self.0[id as usize] != id {
            let grandparent = self.0[self.0[id as usize] as usize];
            self.0[id as usize] = grandparent;
            id = grandparent;
        }
        id
    }

    pub(crate) fn join(&mut self, one: u32, other: u32) {
        let (one, other) = (self.root(one), self.root(other));
        self.0[one.max(other) as usize] = one.min(other);
    }
}

/// A list of ids for each key, all in one array.
#[derive(Clone, Default)]
pub(crate) struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// Groups `(key, item)` pairs, keeping their order. The pairs are gone through twice.
    pub(crate) fn new(keys: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0_u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![0; starts[keys + 1] as usize];
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Groups the indices of `items` by a key of each.
    pub(crate) fn by_key<T>(keys: usize, items: &[T], key: impl Fn(&T) -> u32) -> Self {
        Self::new(keys, items.iter().map(&key).zip(0..))
    }

    pub(crate) fn keys(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    fn span(&self, key: u32) -> std::ops::Range<usize> {
        self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize
    }

    pub(crate) fn of(&self, key: u32) -> &[u32] {
        &self.items[self.span(key)]
    }

    pub(crate) fn of_mut(&mut self, key: u32) -> &mut [u32] {
        let span = self.span(key);
        &mut self.items[span]
    }
}

/// A value for each id, where most ids have that of the one before.
#[derive(Clone, Default)]
pub(crate) struct Runs<T>(Vec<(u32, T)>);

impl<T: Copy + Default + PartialEq> Runs<T> {
    /// Gives the value to this id and all later ones. Ids come in order.
    pub(crate) fn set_from(&mut self, id: u32, value: T) {
        if value != self.0.last().map_or_else(T::default, |run| run.1) {
            self.0.push((id, value));
        }
    }

    pub(crate) fn of(&self, id: u32) -> T {
        self.0[..self.0.partition_point(|run| run.0 <= id)].last().map_or_else(T::default, |run| run.1)
    }

    /// Whether every id has the default.
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
