//! Two threads that share a chain of steps, each of which takes only microseconds.
//!
//! A thread of the pool that has to wait soon goes to sleep, and waking it takes longer than such a
//! step. Here a thread stays awake through a short wait.

#[cfg(feature = "rayon")]
pub(crate) use awake::{join, run};

#[cfg(not(feature = "rayon"))]
pub(crate) use super::parallel::{inside as run, join};

#[cfg(feature = "rayon")]
mod awake {
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::Relaxed;
    use std::time::{Duration, Instant};

    use crate::runtime::parallel;

    /// After a wait this long, the time to wake up no longer matters.
    const PATIENCE: Duration = Duration::from_micros(400);

    /// Like [`parallel::inside`], with a second thread standing by for what `work` shares.
    pub(crate) fn run<T: Send>(nanoseconds: usize, work: impl FnOnce() -> T + Send) -> T {
        if parallel::threads_for(nanoseconds) == 1 {
            return work();
        }
        let is_done = AtomicBool::new(false);
        crate::runtime::control::Scopes::lend(|scopes| {
            rayon::scope(|scope| {
                scope.spawn(|_| help_until(&is_done));
                let result = scopes.enter(work);
                is_done.store(true, Relaxed);
                result
            })
        })
    }

    /// Like [`parallel::join`], for one step within [`run`].
    pub(crate) fn join<A: Send, B: Send>(
        nanoseconds: usize,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if parallel::threads_for(nanoseconds) == 1 {
            return (first(), second());
        }
        let is_done = AtomicBool::new(false);
        let first = || (first(), help_until(&is_done)).0;
        let second = || (second(), is_done.store(true, Relaxed)).0;
        parallel::join(nanoseconds, first, second)
    }

    /// Runs jobs of the pool until the flag is set, or none has come for a while. So the flag is
    /// only a hint, and nothing hangs if it is never set.
    fn help_until(is_done: &AtomicBool) {
        let mut idle_since = Instant::now();
        while !is_done.load(Relaxed) && idle_since.elapsed() < PATIENCE {
            match rayon::yield_now() {
                Some(rayon::Yield::Executed) => idle_since = Instant::now(),
                // The other thread may be waiting for this very core.
                _ => std::thread::yield_now(),
            }
        }
    }
}
