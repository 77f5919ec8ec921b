//! Hands work to rayon's pool, with the settings of the caller.
//!
//! Nothing here is generic, so that rayon's machinery is compiled once and not for every closure.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::ambient::Ambient;
use super::partner;

type Work<'a> = &'a mut (dyn FnMut() + Send);

/// Runs `work` on a thread of the pool, with a partner.
pub(super) fn enter(work: Work<'_>) {
    Ambient::lend(|ambient| rayon::scope(|_| ambient.enter(|| partner::engage(work))));
}

/// Runs both, side by side if another thread is free.
pub(super) fn join(first: Work<'_>, second: Work<'_>) {
    partner::wake();
    let is_done = AtomicBool::new(false);
    Ambient::lend(|ambient| {
        let first = || {
            ambient.enter(first);
            partner::help_until(&is_done);
        };
        let second = || {
            ambient.enter(second);
            is_done.store(true, Relaxed);
        };
        partner::waiting(|| _ = rayon::join(first, second));
    });
}

/// Runs `work` on each index below `count`. Each of the `threads` takes the next one that is left.
pub(super) fn for_each_index(count: usize, threads: usize, work: &(dyn Fn(usize) + Sync)) {
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Relaxed)).filter(|&index| index < count);
    on_threads(threads.min(count), &|| std::iter::from_fn(take).for_each(work));
}

fn on_threads(threads: usize, work: &(dyn Fn() + Sync)) {
    match threads / 2 {
        0 => work(),
        half => join(&mut || on_threads(threads - half, work), &mut || on_threads(half, work)),
    }
}
