//! Independent pieces of work, spread over rayon's pool when that feature is on.
//!
//! The pieces see neither limits nor the progress callback, so keep each call well under a second.

#[cfg(feature = "rayon")]
use rayon::prelude::*;

#[cfg(feature = "rayon")]
use crate::control::Scopes;
use crate::control::checkpoint;
use crate::cutoff::Cutoff;
use crate::error::Result;

/// Below about this many nanoseconds of work, waking another thread costs more than it saves.
const WORTH_A_THREAD: Cutoff = Cutoff { tuned: 100_000, lowered: 1 };

/// Nanoseconds of work for each thread between two reports of progress.
pub(crate) const BETWEEN_REPORTS: usize = 200_000_000;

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

/// Runs `work` on each of `pieces`, which take about `nanoseconds` each, and reports progress.
pub(crate) fn try_for_each<P: Send>(
    (stage, done, total): (&'static str, usize, usize),
    pieces: impl IntoIterator<Item = P>,
    nanoseconds: usize,
    work: impl Fn(P) -> Result<()> + Sync + Send,
) -> Result<()> {
    let mut pieces = pieces.into_iter().peekable();
    let threads = threads_for(nanoseconds.saturating_mul(pieces.size_hint().0));
    let count = threads * (BETWEEN_REPORTS / nanoseconds.max(1)).max(1);
    while let Some(first) = pieces.next() {
        checkpoint(stage, done, total)?;
        if threads == 1 || pieces.peek().is_none() {
            work(first)?;
        } else {
            let batch = std::iter::once(first).chain(pieces.by_ref().take(count - 1));
            map(batch, usize::MAX, &work).into_iter().collect::<Result<()>>()?;
        }
    }
    Ok(())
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
