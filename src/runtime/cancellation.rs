//! A token by which any thread can cancel calls on any other.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// A flag that cancels every call under a [`Control`](crate::Control) that holds a clone of it.
///
/// A clone is a reference to the same flag. Once tripped, it stays so.
///
/// ```
/// use pidlin::{BigInt, CancelToken, Control, Error, Matrix};
///
/// let (a, token) = (Matrix::<BigInt>::identity(50)?, CancelToken::new());
/// let control = Control::new().cancel_on(token.clone());
/// std::thread::spawn(move || token.cancel()).join().unwrap();
/// assert_eq!(control.run(|| a.nullspace()), Err(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not tripped.
    pub fn new() -> Self {
        Self::default()
    }

    /// Trips the token. Long calls soon return [`Error::Cancelled`](crate::Error::Cancelled); a very
    /// short one may still finish.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether the token is tripped.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Runs `work` to its end, then cancels it at its first, a middle and its last checkpoint.
///
/// Only that one checkpoint fails, so a cancellation that is swallowed on its way up shows.
#[cfg(test)]
#[track_caller]
pub(crate) fn assert_cancellable<T>(work: impl Fn() -> crate::Result<T>) {
    use std::sync::atomic::AtomicUsize;

    use super::control::{Hook, with_hook};

    let cancel_at = |index: usize| {
        let passed = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&passed);
        let hook: Hook = Arc::new(move || counter.fetch_add(1, Relaxed) == index);
        (with_hook(hook, || work().err()), passed.load(Relaxed))
    };
    let (error, count) = cancel_at(usize::MAX);
    assert_eq!(error, None);
    assert!(count >= 3, "the work has only {count} checkpoints");
    for index in [0, count / 2, count - 1] {
        assert_eq!(cancel_at(index).0, Some(crate::Error::Cancelled), "at {index} of {count}");
    }
}
