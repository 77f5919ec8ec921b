//! Independent pieces of work, spread over rayon's pool when that feature is on.
//!
//! Each piece runs under the limits and the controls of the caller, so it may call `checkpoint`.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::control::checkpoint;
#[cfg(feature = "rayon")]
use super::{
    cutoff::{Cutoff, Tuning},
    partner, pool,
};
use crate::error::Result;

/// Below about this many nanoseconds of work, waking another thread costs more than it saves.
#[cfg(feature = "rayon")]
const WORTH_A_THREAD: Cutoff = Cutoff { tuned: 100_000, lowered: 2 };

/// From this many on, a thread that is already awake is worth it.
#[cfg(feature = "rayon")]
const WORTH_A_PARTNER: Tuning = Tuning { tuned: 10_000, lowered: 1 };

/// The nanoseconds of work that may lie between two checkpoints.
pub(crate) const BETWEEN_REPORTS: f64 = 2e8;

/// A rough estimate of a time may be too low by this factor.
const UNDERESTIMATE: f64 = 4.0;

/// The number of threads to share `nanoseconds` of work between.
#[cfg(feature = "rayon")]
pub(crate) fn threads_for(nanoseconds: f64) -> usize {
    if WORTH_A_THREAD <= nanoseconds {
        rayon::current_num_threads()
    } else if nanoseconds >= WORTH_A_PARTNER.get() as f64 && partner::is_engaged() {
        2
    } else {
        1
    }
}

#[cfg(not(feature = "rayon"))]
pub(crate) fn threads_for(_nanoseconds: f64) -> usize {
    1
}

/// Whether work that is roughly estimated at `nanoseconds` can do without checkpoints.
pub(crate) fn is_brief(nanoseconds: f64) -> bool {
    nanoseconds <= BETWEEN_REPORTS / UNDERESTIMATE
}

/// Maps `work` over `pieces`, in order. `nanoseconds` estimates the time for all of them.
pub(crate) fn map<P: Send, T: Send>(
    pieces: impl IntoIterator<Item = P>,
    nanoseconds: f64,
    work: impl Fn(P) -> T + Sync + Send,
) -> Vec<T> {
    match threads_for(nanoseconds) {
        #[cfg(feature = "rayon")]
        threads @ 2.. => map_in_pool(Vec::from_iter(pieces), threads, &work),
        _ => pieces.into_iter().map(work).collect(),
    }
}

#[cfg(feature = "rayon")]
fn map_in_pool<P: Send, T: Send>(
    pieces: Vec<P>,
    threads: usize,
    work: &(dyn Fn(P) -> T + Sync),
) -> Vec<T> {
    use std::sync::Mutex;

    let slots = Vec::from_iter(pieces.into_iter().map(|piece| Mutex::new((Some(piece), None))));
    pool::for_each_index(slots.len(), threads, &|index| {
        let mut slot = slots[index].lock().expect("each slot is locked once");
        slot.1 = slot.0.take().map(work);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

/// Like [`map`], for work that can fail. After a failure no further piece is begun.
pub(crate) fn try_map<P: Send, T: Send>(
    pieces: impl IntoIterator<Item = P>,
    nanoseconds: f64,
    work: impl Fn(P) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    if !cfg!(feature = "rayon") || threads_for(nanoseconds) == 1 {
        return pieces.into_iter().map(work).collect();
    }
    // The pieces before a failed one still run, so the first error is that of a single thread.
    let first_failure = AtomicUsize::new(usize::MAX);
    let results = map(pieces.into_iter().enumerate(), nanoseconds, |(index, piece)| {
        (index < first_failure.load(Relaxed))
            .then(|| work(piece).inspect_err(|_| _ = first_failure.fetch_min(index, Relaxed)))
    });
    results.into_iter().flatten().collect()
}

/// Runs `work` on each of `pieces`, which take about `nanoseconds` each, after a checkpoint each.
pub(crate) fn try_for_each<P: Send>(
    (stage, done, total): (&'static str, usize, usize),
    pieces: impl IntoIterator<Item = P>,
    nanoseconds: f64,
    work: impl Fn(P) -> Result<()> + Sync + Send,
) -> Result<()> {
    let pieces = pieces.into_iter();
    let count = pieces.size_hint().0;
    let in_all = if count > 1 { nanoseconds * count as f64 } else { 0.0 };
    try_map(pieces, in_all, |piece| checkpoint(stage, done, total).and_then(|()| work(piece)))?;
    Ok(())
}

/// Like [`map`], for work of any length: it reports how many of the pieces are done.
pub(crate) fn spread<P: Send, T: Send>(
    stage: &'static str,
    pieces: impl ExactSizeIterator<Item = P>,
    nanoseconds: f64,
    work: impl Fn(P) -> T + Sync + Send,
) -> Result<Vec<T>> {
    let (begun, total, is_brief) = (AtomicUsize::new(0), pieces.len(), is_brief(nanoseconds));
    try_map(pieces, nanoseconds, |piece| {
        if !is_brief {
            checkpoint(stage, begun.fetch_add(1, Relaxed), total)?;
        }
        Ok(work(piece))
    })
}

/// Runs two pieces of work, side by side if `nanoseconds` are worth it.
pub(crate) fn join<A: Send, B: Send>(
    nanoseconds: f64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second) = (Once::new(first), Once::new(second));
    match threads_for(nanoseconds) {
        #[cfg(feature = "rayon")]
        2.. => pool::join(&mut || first.run(), &mut || second.run()),
        _ => (first.run(), second.run()).0,
    }
    (first.result(), second.result())
}

/// Runs `work` on a thread of the pool, with a second one standing by for the small pieces that it
/// shares.
pub(crate) fn inside<T: Send>(nanoseconds: f64, work: impl FnOnce() -> T + Send) -> T {
    let mut work = Once::new(work);
    match threads_for(nanoseconds) {
        #[cfg(feature = "rayon")]
        2.. if !partner::is_engaged() => pool::enter(&mut || work.run()),
        _ => work.run(),
    }
    work.result()
}

/// Work and the place for its result, so that the pool need not know the type of either.
struct Once<F, T> {
    work: Option<F>,
    result: Option<T>,
}

impl<F: FnOnce() -> T, T> Once<F, T> {
    fn new(work: F) -> Self {
        Self { work: Some(work), result: None }
    }

    fn run(&mut self) {
        self.result = self.work.take().map(|work| work());
    }

    fn result(self) -> T {
        self.result.expect("the work has run")
    }
}
