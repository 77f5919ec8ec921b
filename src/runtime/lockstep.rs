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
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::Relaxed;
    use std::time::{Duration, Instant};

    use crate::runtime::ambient::Ambient;
    use crate::runtime::parallel;

    /// After a wait this long, the time to wake up no longer matters.
    const PATIENCE: Duration = Duration::from_micros(400);

    /// Like [`parallel::inside`], with a second thread standing by for what `work` shares.
    pub(crate) fn run<T: Send>(nanoseconds: f64, work: impl FnOnce() -> T + Send) -> T {
        if parallel::threads_for(nanoseconds) == 1 {
            return work();
        }
        parallel::inside(nanoseconds, || {
            let is_done = Arc::new(AtomicBool::new(false));
            let flag = Arc::clone(&is_done);
            // Nothing waits for this job, since it may pick up a long one of another caller's.
            rayon::spawn(move || help_until(&flag));
            let result = work();
            is_done.store(true, Relaxed);
            result
        })
    }

    /// Like [`parallel::join`], for one step within [`run`].
    pub(crate) fn join<A: Send, B: Send>(
        nanoseconds: f64,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if parallel::threads_for(nanoseconds) == 1 {
            return (first(), second());
        }
        let is_done = AtomicBool::new(false);
        let first = || (first(), Ambient::lend(|_| help_until(&is_done))).0;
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
