//! Limits, progress and cancellation for the calls made within a scope.

use std::cell::RefCell;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, TryLockError};
use std::time::{Duration, Instant};

use super::cancellation::CancelToken;
use crate::error::{Error, Limit, Result};

/// Often enough for a smooth bar, rarely enough that a slow callback costs nothing.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

type Callback = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send + Sync>;

thread_local! {
    /// The innermost scope on this thread.
    static SCOPE: RefCell<Option<Arc<Scope>>> = const { RefCell::new(None) };
}

/// How far a computation has come within its current stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Progress {
    stage: &'static str,
    done: usize,
    total: usize,
}

impl Progress {
    /// A few words for people to read. Stages may recur, and their names may change.
    pub fn stage(&self) -> &'static str {
        self.stage
    }

    /// The steps of this stage that are finished; never more than [`total`](Self::total).
    pub fn done(&self) -> usize {
        self.done
    }

    /// The steps that this stage is expected to take.
    pub fn total(&self) -> usize {
        self.total
    }
}

/// Limits, a progress callback and cancellation for every call that this thread makes inside
/// [`run`](Self::run).
///
/// ```
/// use std::ops::ControlFlow;
/// use pidlin::{BigInt, Control, Error, Limit, Matrix};
///
/// let strict = Control::new().limit(Limit::DenseEntries, 100);
/// assert!(strict.run(|| Matrix::<BigInt>::zeros(20, 20)).is_err());
///
/// let a = Matrix::<BigInt>::identity(50)?;
/// let impatient = Control::new().on_progress(|_| ControlFlow::Break(()));
/// assert_eq!(impatient.run(|| a.nullspace()), Err(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
///
/// # Parallel calls
///
/// A control follows the work that pidlin itself shares between threads, but not a `par_iter` or
/// `join` of your own. Worse, a thread that waits in one of those runs other callers' jobs, which
/// would then be under its control. So call `run` *inside* each task, on a clone. Clones share the
/// callback and the token, so one token stops the whole batch.
///
/// ```
/// # #[cfg(feature = "rayon")] {
/// use pidlin::{BigInt, CancelToken, Control, Limit, Matrix};
/// use rayon::prelude::*;
///
/// let batch = [Matrix::<BigInt>::from_rows([[2, 3]])?, Matrix::from_rows([[1; 20]])?];
/// let token = CancelToken::new(); // for a timer or a signal handler to trip
/// let control = Control::new().limit(Limit::DenseEntries, 100).cancel_on(token.clone());
/// let results: Vec<_> = batch.par_iter().map(|a| control.clone().run(|| a.nullspace())).collect();
/// assert!(results[0].is_ok() && results[1].is_err());
/// # }
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use = "a control acts only within `run`"]
pub struct Control(Scope);

/// What controls have set. A later limit overrides an earlier one, and any token cancels.
#[derive(Clone, Default)]
pub(super) struct Scope {
    limits: Vec<(Limit, u64)>,
    tokens: Vec<CancelToken>,
    reporter: Option<Arc<Mutex<Reporter>>>,
    #[cfg(test)]
    hook: Option<Hook>,
}

struct Reporter {
    callback: Callback,
    last_report: Option<Instant>,
}

impl Control {
    /// A control that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises or lowers a limit.
    pub fn limit(mut self, limit: Limit, bound: u64) -> Self {
        self.0.limits.push((limit, bound));
        self
    }

    /// Calls `callback` up to twenty times a second during long work, never concurrently, but on
    /// any thread that shares the work. If it breaks, the call in progress returns
    /// [`Error::Cancelled`]. Nothing else in the default build reads a clock.
    pub fn on_progress(
        mut self,
        callback: impl FnMut(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        let reporter = Reporter { callback: Box::new(callback), last_report: None };
        self.0.reporter = Some(Arc::new(Mutex::new(reporter)));
        self
    }

    /// Makes calls return [`Error::Cancelled`] once `token` is tripped. The tokens of enclosing
    /// controls hold too.
    pub fn cancel_on(mut self, token: CancelToken) -> Self {
        self.0.tokens.push(token);
        self
    }

    /// Runs `work` under this control. What it leaves unset comes from any enclosing `run`.
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        let mut scope = current_scope();
        scope.limits.extend(self.0.limits);
        scope.tokens.extend(self.0.tokens);
        scope.reporter = self.0.reporter.or(scope.reporter);
        scope.run(work)
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("limits", &self.0.limits).finish_non_exhaustive()
    }
}

impl Scope {
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        struct Leave(Option<Arc<Scope>>);
        impl Drop for Leave {
            fn drop(&mut self) {
                replace_scope(self.0.take());
            }
        }
        let _leave = Leave(replace_scope(Some(Arc::new(self))));
        work()
    }

    fn is_cancelled(&self) -> bool {
        #[cfg(test)]
        if self.hook.as_ref().is_some_and(|hook| hook()) {
            return true;
        }
        self.tokens.iter().any(CancelToken::is_cancelled)
    }
}

/// Calls the callback if it is due. It is passed over while it runs, whether on another thread or
/// on this one, since it may call into this crate.
fn report(reporter: &Mutex<Reporter>, progress: Progress) -> Result<()> {
    let mut reporter = match reporter.try_lock() {
        Ok(reporter) => reporter,
        Err(TryLockError::Poisoned(panicked)) => panicked.into_inner(),
        Err(TryLockError::WouldBlock) => return Ok(()),
    };
    if reporter.last_report.is_some_and(|last| last.elapsed() < REPORT_INTERVAL) {
        return Ok(());
    }
    let proceed = (reporter.callback)(progress).is_continue();
    // After a cancellation the next checkpoint asks again at once.
    reporter.last_report = proceed.then(Instant::now);
    if proceed { Ok(()) } else { Err(Error::Cancelled) }
}

fn current_scope() -> Scope {
    SCOPE.with_borrow(|scope| scope.as_deref().cloned().unwrap_or_default())
}

/// Makes `scope` that of this thread, and returns the one that it had.
pub(super) fn replace_scope(scope: Option<Arc<Scope>>) -> Option<Arc<Scope>> {
    SCOPE.replace(scope)
}

/// Refuses a size above the bound in force.
pub(crate) fn check_limit(limit: Limit, requested: u64) -> Result<()> {
    let allowed = SCOPE.with_borrow(|scope| {
        let changes = scope.iter().flat_map(|scope| &scope.limits);
        changes.rev().find(|change| change.0 == limit).map_or(limit.default_bound(), |c| c.1)
    });
    if requested > allowed {
        return Err(Error::LimitExceeded { limit, requested, allowed });
    }
    Ok(())
}

/// Reports progress, and fails if the work is cancelled. Cheap enough for any loop over rows.
pub(crate) fn checkpoint(stage: &'static str, done: usize, total: usize) -> Result<()> {
    let reporter = SCOPE.with_borrow(|scope| match scope {
        Some(scope) if scope.is_cancelled() => Err(Error::Cancelled),
        Some(scope) => Ok(scope.reporter.clone()),
        None => Ok(None),
    })?;
    let progress = Progress { stage, done: done.min(total), total };
    reporter.map_or(Ok(()), |reporter| report(&reporter, progress))
}

/// Runs `work` where it cannot be cancelled, as an operator must.
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    if SCOPE.with_borrow(Option::is_none) {
        return work();
    }
    Scope { limits: current_scope().limits, ..Scope::default() }.run(work)
}

/// What a test runs at every checkpoint, to say whether that one cancels.
#[cfg(test)]
pub(super) type Hook = Arc<dyn Fn() -> bool + Send + Sync>;

#[cfg(test)]
pub(super) fn with_hook<T>(hook: Hook, work: impl FnOnce() -> T) -> T {
    Scope { hook: Some(hook), ..current_scope() }.run(work)
}
