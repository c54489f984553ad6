//! Spreads work over threads, so that no result depends on how many there are.

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

pub(crate) const BATCH: usize = 1792;
const SHARD: usize = 8 * BATCH;
/// Below this many tuples a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 16 * BATCH;
/// Address space only. Parsers recurse as deep as their limits let them.
pub(crate) const STACK_BYTES: usize = 32 << 20;
/// More are no faster, and each has its stack.
const MOST_THREADS: usize = 1024;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and lets the library's calls in it use this many threads. Results are the same
/// for any number.
///
/// With 1, or if no thread can be had, all is done on the calling thread. 0 means one for each
/// core. Outside this function the library uses the current `rayon` pool.
///
/// ```
/// use owltime::{Graph, Options, with_threads};
///
/// let check = || Graph::from_path("examples/data/broken.ttl")?.check(&Options::new());
/// assert_eq!(with_threads(1, check)?.verdict(), with_threads(8, check)?.verdict());
/// # Ok::<(), owltime::Error>(())
/// ```
pub fn with_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.min(MOST_THREADS)).stack_size(STACK_BYTES);
    if count != 1
        && let Ok(pool) = pool.build()
    {
        return pool.install(work);
    }
    alone(work)
}

/// Runs `work` on this thread, which meanwhile takes up no other job. Work that holds a lock needs that.
pub(crate) fn alone<T>(work: impl FnOnce() -> T) -> T {
    let _restore = Restore(IS_ALONE.replace(true));
    work()
}

/// The result of `work` on each item, in their order, using the threads that the library may use.
/// It suits checking many files, each as a graph of its own.
pub fn side_by_side<Item: Send, Output: Send>(
    items: Vec<Item>,
    work: impl Fn(Item) -> Output + Sync + Send,
) -> Vec<Output> {
    match count() {
        1 => items.into_iter().map(work).collect(),
        threads if items.len() < 4 * threads => items.into_par_iter().map(work).collect(),
        // There is work for every thread, and small inputs are faster alone.
        _ => items.into_par_iter().map(|item| alone(|| work(item))).collect(),
    }
}

struct Restore(bool);

impl Drop for Restore {
    fn drop(&mut self) {
        IS_ALONE.set(self.0);
    }
}

/// How many threads the work at hand may use.
pub(crate) fn count() -> usize {
    if IS_ALONE.get() { 1 } else { rayon::current_num_threads() }
}

/// `work` on each item, side by side if their `size` in all is worth it.
pub(crate) fn map<Item: Send, Output: Send>(
    items: Vec<Item>,
    size: usize,
    work: impl Fn(Item) -> Output + Sync + Send,
) -> Vec<Output> {
    if size < WORTH_A_THREAD { items.into_iter().map(work).collect() } else { side_by_side(items, work) }
}

pub(crate) fn sort<Item: Ord + Send>(items: &mut [Item]) {
    if items.len() < WORTH_A_THREAD || count() == 1 {
        items.sort_unstable()
    } else {
        items.par_sort_unstable()
    }
}

/// Equal items keep their order. Only numbers are sorted, so that all uses share one sort.
pub(crate) fn sort_by_key<Item: Copy>(items: &mut Vec<Item>, key: impl Fn(&Item) -> u64) {
    let mut keyed: Vec<_> = items.iter().map(key).zip(0_u32..).collect();
    sort(&mut keyed);
    *items = keyed.into_iter().map(|(_, place)| items[place as usize]).collect();
}

/// Gives `take` the output of `work` on each shard of `0..count`, in order.
pub(crate) fn in_shards<Output: Send>(
    count: usize,
    work: impl Fn(Range<usize>) -> Output + Sync,
    mut take: impl FnMut(Output),
) {
    let shards = (0..count).step_by(SHARD).map(|first| first..count.min(first + SHARD));
    in_order(shards, work, |output| {
        take(output);
        true
    });
}

/// The same with each shard in batches, which fit the processor's cache.
pub(crate) fn in_batches<Output: Default + Send>(
    count: usize,
    evaluate: impl Fn(Range<usize>, &mut Output) + Sync,
    take: impl FnMut(Output),
) {
    let work = |shard: Range<usize>| {
        let mut output = Output::default();
        for start in shard.clone().step_by(BATCH) {
            evaluate(start..shard.end.min(start + BATCH), &mut output);
        }
        output
    };
    in_shards(count, work, take);
}

/// Runs two jobs side by side if `size` is worth it, or else in turn.
pub(crate) fn side_by_side_if<First: Send, Second: Send>(
    size: usize,
    first: impl FnOnce() -> First + Send,
    second: impl FnOnce() -> Second + Send,
) -> (First, Second) {
    if size < WORTH_A_THREAD || count() == 1 { (first(), second()) } else { rayon::join(first, second) }
}

/// An item, and then its output once some thread has worked on it.
struct Job<Item, Output> {
    item: Option<Item>,
    output: Option<Output>,
}

impl<Item, Output> Job<Item, Output> {
    fn finish(&mut self, work: impl Fn(Item) -> Output) {
        if let Some(item) = self.item.take() {
            self.output = Some(alone(|| work(item)));
        }
    }

    fn finish_unless_begun(job: &Mutex<Self>, work: impl Fn(Item) -> Output) {
        if let Ok(mut job) = job.try_lock() {
            job.finish(work);
        }
    }
}

/// Gives `take` the output of `work` on each item, in order, until it returns false. Other threads
/// work ahead on a few items. This one does whatever they have not begun, so it never waits for a
/// thread to come free.
pub(crate) fn in_order<Item: Send, Output: Send>(
    mut items: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Output + Sync,
    mut take: impl FnMut(Output) -> bool,
) {
    // The first item is done alone: it may be the only one, or tell the others how to go on.
    let Some(first) = items.next() else { return };
    let (mut items, work) = (items.peekable(), &work);
    if !take(work(first)) || items.peek().is_none() {
        return;
    }
    if count() == 1 {
        items.map(work).all(take);
        return;
    }
    rayon::in_place_scope(|scope| {
        let mut queue = VecDeque::new();
        loop {
            for item in items.by_ref().take(2 * count() + 2 - queue.len()) {
                let job = Arc::new(Mutex::new(Job { item: Some(item), output: None }));
                queue.push_back(Arc::clone(&job));
                scope.spawn(move |_| Job::finish_unless_begun(&job, work));
            }
            let Some(next) = queue.pop_front() else { return };
            for later in &queue {
                if next.try_lock().is_ok() {
                    break;
                }
                Job::finish_unless_begun(later, work);
            }
            let mut next = next.lock().unwrap_or_else(PoisonError::into_inner);
            next.finish(work);
            if !next.output.take().is_some_and(&mut take) {
                return;
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outputs_come_in_order_on_any_number_of_threads_and_stop_when_asked() {
        for threads in [1, 2, 8] {
            let mut taken = Vec::new();
            let take = |square| {
                taken.push(square);
                square < 250_000
            };
            with_threads(threads, || in_order(0.., |n: u64| n * n, take));
            assert_eq!(taken, Vec::from_iter((0..=500).map(|n| n * n)));
            let count = 3 * WORTH_A_THREAD + 1;
            let (mut all, gather) = (Vec::new(), |batch, shard: &mut Vec<_>| shard.extend(batch));
            with_threads(threads, || in_batches(count, gather, |shard| all.extend(shard)));
            assert_eq!(all, Vec::from_iter(0..count));
        }
    }

    #[test]
    fn one_thread_is_the_callers_own() {
        let caller = std::thread::current().id();
        let threads = with_threads(1, || map(vec![(); 64], usize::MAX, |()| std::thread::current().id()));
        assert_eq!(threads, [caller; 64]);
        assert!(!IS_ALONE.get());
    }
}
