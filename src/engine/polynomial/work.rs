//! Long work in pieces, shared between threads and open to cancellation.

use crate::control::checkpoint;
use crate::error::Result;
use crate::modular::parallel;

/// The nanoseconds between checkpoints: short enough to allow for estimates that are far too low.
pub(super) const BATCH: usize = 50_000_000;

/// Maps `work` over `pieces`, in order. `nanoseconds` estimates the time for all of them.
pub(super) fn spread<P: Send, T: Send>(
    stage: &'static str,
    mut pieces: impl ExactSizeIterator<Item = P>,
    nanoseconds: usize,
    work: impl Fn(P) -> T + Sync + Send,
) -> Result<Vec<T>> {
    if nanoseconds <= BATCH {
        return Ok(parallel::map(pieces, nanoseconds, work));
    }
    let total = pieces.len();
    let batch = total.div_ceil(nanoseconds / BATCH).max(parallel::threads_for(BATCH));
    let mut results = Vec::with_capacity(total);
    while results.len() < total {
        checkpoint(stage, results.len(), total)?;
        results.extend(parallel::map(pieces.by_ref().take(batch), BATCH, &work));
    }
    Ok(results)
}
