//! Holds Ctrl-C back while there are drafts on disk, which it would leave behind.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

struct Handler {
    ends_at_once: Arc<AtomicBool>,
    /// The signal that was held back, or 0.
    held: Arc<AtomicUsize>,
}

/// A handler cannot be taken back, so between uses it does what the system would.
static HANDLER: LazyLock<Handler> = LazyLock::new(|| {
    let handler = Handler { ends_at_once: Arc::new(true.into()), held: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // Where there can be no handler, the files are still written whole.
        let _ = flag::register_conditional_default(signal, Arc::clone(&handler.ends_at_once))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&handler.held), signal as usize));
    }
    handler
});

/// Runs `work`, which can ask whether it is interrupted. If it is, the process ends once it returns.
pub fn deferred<T>(work: impl FnOnce(&dyn Fn() -> bool) -> T) -> T {
    let Handler { ends_at_once, held } = &*HANDLER;
    ends_at_once.store(false, SeqCst);
    let result = work(&|| held.load(SeqCst) != 0);
    ends_at_once.store(true, SeqCst);
    if let signal @ 1.. = held.load(SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    result
}
