//! Parses a file whole on one thread, while another takes its triples.

use std::sync::mpsc::{channel, sync_channel};

use crate::base::error::{Error, ErrorKind};
use crate::base::threads;
use crate::read::{Batch, Parsed, ReadOptions, Source, Taker};

/// Small enough to stay in the cache that the two threads share.
const BATCH_BYTES: usize = 256 * 1024;
const BATCHES_IN_FLIGHT: usize = 16;

/// Gives `taker` the triples from the place `first` on, in order.
pub(in crate::read) fn parse(
    source: &Source,
    options: &ReadOptions,
    first: u32,
    taker: &mut impl Taker,
) -> Result<Parsed, Error> {
    if threads::count() == 1 {
        return in_batches(source, options, first, &mut |batch| taker.take_batch(batch));
    }
    let (send_full, full) = sync_channel::<Batch>(BATCHES_IN_FLIGHT);
    let (send_spent, spent) = channel::<Batch>();
    let parse = move || {
        in_batches(source, options, first, &mut |batch| {
            let next = spent.try_recv().unwrap_or_default();
            let stopped = |_| Error::new(ErrorKind::Io, "reading stopped early");
            send_full.send(std::mem::replace(batch, next)).map_err(stopped)
        })
    };
    std::thread::scope(|scope| {
        let parser = std::thread::Builder::new()
            .stack_size(threads::STACK_BYTES)
            .spawn_scoped(scope, || threads::alone(parse))?;
        for batch in full {
            taker.take_batch(&batch)?;
            // The parser may be done by now, and then needs no more.
            send_spent.send(batch).ok();
        }
        let failed = || Error::new(ErrorKind::Syntax, "the parser failed on this input");
        parser.join().map_err(|_| failed())?
    })
}

fn in_batches(
    source: &Source,
    options: &ReadOptions,
    first: u32,
    pass_on: &mut dyn FnMut(&mut Batch) -> Result<(), Error>,
) -> Result<Parsed, Error> {
    let mut batch = Batch::default();
    let parsed = source.parse(options, &mut |triple| {
        if triple.place >= first {
            batch.add(triple);
        }
        if batch.bytes() >= BATCH_BYTES {
            pass_on(&mut batch)?;
            batch.clear();
        }
        Ok(())
    })?;
    pass_on(&mut batch).map(|()| parsed)
}
