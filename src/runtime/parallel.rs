//! Independent pieces of work, spread over rayon's pool when that feature is on.
//!
//! The pieces see neither limits nor the progress callback, so keep each call well under a second.

#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::error::Result;
#[cfg(feature = "rayon")]
use crate::runtime::control::Scopes;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Below about this many nanoseconds of work, waking another thread costs more than it saves.
const WORTH_A_THREAD: Cutoff = Cutoff { tuned: 100_000, lowered: 1 };

/// Nanoseconds of work for each thread between two reports of progress.
pub(crate) const BETWEEN_REPORTS: usize = 200_000_000;

/// A rough estimate of a time may be too low by this factor.
const UNDERESTIMATE: usize = 4;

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
    in_batches(pieces, nanoseconds, |_| checkpoint(stage, done, total), work).map(drop)
}

/// Like [`map`], for work of any length: it reports how many of the pieces are done.
pub(crate) fn spread<P: Send, T: Send>(
    stage: &'static str,
    pieces: impl ExactSizeIterator<Item = P>,
    nanoseconds: usize,
    work: impl Fn(P) -> T + Sync + Send,
) -> Result<Vec<T>> {
    if is_brief(nanoseconds) {
        return Ok(map(pieces, nanoseconds, work));
    }
    let total = pieces.len();
    let each = (nanoseconds / total.max(1)).saturating_mul(UNDERESTIMATE);
    in_batches(pieces, each, |done| checkpoint(stage, done, total), |piece| Ok(work(piece)))
}

/// Whether work that is roughly estimated at `nanoseconds` can do without reports of progress.
pub(crate) fn is_brief(nanoseconds: usize) -> bool {
    nanoseconds <= BETWEEN_REPORTS / UNDERESTIMATE
}

/// Maps `work` over `pieces` of `nanoseconds` each. Between batches, `report` gets the number done.
fn in_batches<P: Send, T: Send>(
    pieces: impl IntoIterator<Item = P>,
    nanoseconds: usize,
    report: impl Fn(usize) -> Result<()>,
    work: impl Fn(P) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    let mut pieces = pieces.into_iter().peekable();
    let threads = threads_for(nanoseconds.saturating_mul(pieces.size_hint().0));
    let count = threads * (BETWEEN_REPORTS / nanoseconds.max(1)).max(1);
    let mut results = Vec::with_capacity(pieces.size_hint().0);
    while let Some(first) = pieces.next() {
        report(results.len())?;
        if threads == 1 || pieces.peek().is_none() {
            results.push(work(first)?);
        } else {
            let batch = std::iter::once(first).chain(pieces.by_ref().take(count - 1));
            for result in map(batch, usize::MAX, &work) {
                results.push(result?);
            }
        }
    }
    Ok(results)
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
