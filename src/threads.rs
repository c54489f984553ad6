//! Spreads work over two threads, so that no result depends on them.

use std::ops::Range;

const BATCH: usize = 2048;
/// Below this many tuples a second thread costs more than it saves.
const WORTH_A_THREAD: usize = 16 * BATCH;

/// Runs `evaluate` on `0..count` in batches, the two halves side by side if there are many.
/// The results come in the order of the input, so no output depends on the threads.
pub(crate) fn in_batches<Output: Default + Send>(
    count: usize,
    evaluate: impl Fn(Range<usize>, &mut Output) + Sync,
) -> [Output; 2] {
    let run = |range: Range<usize>| {
        let mut output = Output::default();
        for start in range.clone().step_by(BATCH) {
            evaluate(start..range.end.min(start + BATCH), &mut output);
        }
        output
    };
    if count < WORTH_A_THREAD {
        return [run(0..count), Output::default()];
    }
    let (first, second) = side_by_side_if(count, || run(0..count / 2), || run(count / 2..count));
    [first, second]
}

/// Runs two jobs on two threads if `size` is worth it and a thread can be had, or else in turn.
pub(crate) fn side_by_side_if<First, Second: Send>(
    size: usize,
    first: impl FnOnce() -> First,
    second: impl Fn() -> Second + Sync,
) -> (First, Second) {
    if size < WORTH_A_THREAD {
        return (first(), second());
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        (first, thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(&second))
    })
}
