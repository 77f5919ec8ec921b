//! Independent pieces of work, spread over rayon's pool when that feature is on.
//!
//! The pieces see neither limits nor the progress callback, so keep each call well under a second.

#[cfg(feature = "rayon")]
use rayon::prelude::*;

#[cfg(feature = "rayon")]
use crate::control::Scopes;
use crate::cutoff::Cutoff;

/// Below about this many nanoseconds of work, waking another thread costs more than it saves.
const WORTH_A_THREAD: Cutoff = Cutoff { tuned: 100_000, lowered: 1 };

/// The number of threads to share `nanoseconds` of work between.
pub(crate) fn threads_for(nanoseconds: usize) -> usize {
    if nanoseconds < WORTH_A_THREAD.get() {
        return 1;
    }
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Maps `work` over `pieces`, in order. `nanoseconds` estimates the time for all of them.
pub(crate) fn map<P: Send, T: Send>(
    pieces: impl IntoIterator<Item = P>,
    nanoseconds: usize,
    work: impl Fn(P) -> T + Sync + Send,
) -> Vec<T> {
    if threads_for(nanoseconds) > 1 {
        #[cfg(feature = "rayon")]
        return Scopes::lend(|_| Vec::from_iter(pieces).into_par_iter().map(work).collect());
    }
    pieces.into_iter().map(work).collect()
}

/// Runs two pieces of work, side by side if `nanoseconds` are worth it.
pub(crate) fn join<A: Send, B: Send>(
    nanoseconds: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads_for(nanoseconds) > 1 {
        #[cfg(feature = "rayon")]
        return Scopes::lend(|_| rayon::join(first, second));
    }
    (first(), second())
}

/// Runs `work` on a thread of the pool, from where sharing small pieces puts nobody to sleep.
/// The limits and the progress callback go with it.
pub(crate) fn inside<T: Send>(nanoseconds: usize, work: impl FnOnce() -> T + Send) -> T {
    if threads_for(nanoseconds) > 1 {
        #[cfg(feature = "rayon")]
        return Scopes::lend(|scopes| rayon::scope(|_| scopes.enter(work)));
    }
    work()
}
