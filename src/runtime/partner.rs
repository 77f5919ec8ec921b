//! A second thread that stays awake between the pieces of work that a computation shares.
//!
//! A thread of the pool that has to wait soon goes to sleep, and waking it takes longer than many a
//! piece. A partner keeps looking for work through a short wait, and is called again after a long one.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// After a wait this long, the time to wake up no longer matters.
const PATIENCE: Duration = Duration::from_micros(400);

/// Both flags are only hints: no result depends on them, and nothing waits for them.
#[derive(Default)]
pub(super) struct Partner {
    is_awake: AtomicBool,
    is_dismissed: AtomicBool,
}

thread_local! {
    /// The partner of the computation on this thread.
    pub(super) static PARTNER: RefCell<Option<Arc<Partner>>> = const { RefCell::new(None) };
}

pub(super) fn is_engaged() -> bool {
    PARTNER.with_borrow(Option::is_some)
}

/// Runs `work` with a partner, which is first woken when there is something to share.
pub(super) fn engage<T>(work: impl FnOnce() -> T) -> T {
    let partner = Arc::new(Partner::default());
    let before = PARTNER.replace(Some(Arc::clone(&partner)));
    let result = work();
    PARTNER.set(before);
    partner.is_dismissed.store(true, Relaxed);
    result
}

/// Calls the partner, if one is engaged and not yet awake.
pub(super) fn wake() {
    let is_asleep = |partner: &&Arc<Partner>| {
        !partner.is_awake.load(Relaxed) && !partner.is_awake.swap(true, Relaxed)
    };
    let Some(partner) = PARTNER.with_borrow(|p| p.as_ref().filter(is_asleep).cloned()) else {
        return;
    };
    let caller = rayon::current_thread_index();
    // Nothing waits for this job, since it may pick up a long one of another caller's.
    rayon::spawn(move || {
        if rayon::current_thread_index() != caller {
            help_until(&partner.is_dismissed);
        }
        partner.is_awake.store(false, Relaxed);
    });
}

/// Runs jobs of the pool until the flag is set, or none has come for a while.
pub(super) fn help_until(is_done: &AtomicBool) {
    let mut idle_since = Instant::now();
    while !is_done.load(Relaxed) && idle_since.elapsed() < PATIENCE {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => idle_since = Instant::now(),
            // The other thread may be waiting for this very core.
            _ => std::thread::yield_now(),
        }
    }
}
