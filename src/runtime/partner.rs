//! A second thread that stays awake between the pieces of work that a computation shares.
//!
//! A thread of the pool that has to wait soon goes to sleep, and waking it takes longer than many a
//! piece. A partner keeps looking for work through a short wait, and is called again after a long one.

use std::cell::{Cell, RefCell};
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

    /// Whether a computation lies below on this thread's stack, and waits for a piece of its work.
    static IS_WAITING: Cell<bool> = const { Cell::new(false) };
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
    // Nothing waits for this job, since it may pick up a long one of another caller's.
    rayon::spawn(move || {
        // In a busy pool the job ends only with the computation, so it must not hold one up.
        if !IS_WAITING.get() {
            help_until(&partner.is_dismissed);
        }
        partner.is_awake.store(false, Relaxed);
    });
}

/// Runs `work`, which shares pieces and waits for them. Meanwhile this thread becomes no partner.
pub(super) fn waiting(work: impl FnOnce()) {
    let before = IS_WAITING.replace(true);
    work();
    IS_WAITING.set(before);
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
