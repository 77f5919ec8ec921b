//! The test that work can be cancelled wherever it says that it can.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::control::{Hook, with_hook};

/// Runs `work` to its end, then cancels it at its first, a middle and its last checkpoint.
///
/// Only that one checkpoint fails, so a cancellation that is swallowed on its way up shows.
#[track_caller]
pub(crate) fn assert_cancellable<T>(work: impl Fn() -> crate::Result<T>) {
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
