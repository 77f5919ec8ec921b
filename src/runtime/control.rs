//! Limits, progress and cancellation for the calls made within a scope.

use std::cell::RefCell;
use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::error::{Error, Limit, Result};

/// Often enough for a smooth bar, rarely enough that a slow callback costs nothing.
const REPORT_INTERVAL: Duration = Duration::from_millis(50);

type Callback = Box<dyn FnMut(Progress) -> ControlFlow<()> + Send + Sync>;

thread_local! {
    /// The controls whose `run` is in progress on this thread, innermost last.
    static SCOPES: RefCell<Vec<Control>> = const { RefCell::new(Vec::new()) };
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

/// Limits and a progress callback for every call that this thread makes inside [`run`](Self::run).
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
#[derive(Default)]
#[must_use = "a control acts only within `run`"]
pub struct Control {
    limits: Vec<(Limit, u64)>,
    callback: Option<Callback>,
    last_report: Option<Instant>,
}

impl Control {
    /// A control that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises or lowers a limit.
    pub fn limit(mut self, limit: Limit, bound: u64) -> Self {
        self.limits.push((limit, bound));
        self
    }

    /// Calls `callback` up to twenty times a second during long work, never concurrently.
    /// If it breaks, the call in progress returns [`Error::Cancelled`].
    pub fn on_progress(
        mut self,
        callback: impl FnMut(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.callback = Some(Box::new(callback));
        self
    }

    /// Runs `work` under this control. What it leaves unset comes from any enclosing `run`.
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        struct Leave;
        impl Drop for Leave {
            fn drop(&mut self) {
                SCOPES.with_borrow_mut(Vec::pop);
            }
        }
        SCOPES.with_borrow_mut(|scopes| scopes.push(self));
        let _leave = Leave;
        work()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("limits", &self.limits).finish_non_exhaustive()
    }
}

/// The controls of one thread, on loan. A thread that waits in rayon's pool runs whatever jobs it
/// finds there, and those must not see its controls.
#[cfg(feature = "rayon")]
pub(crate) struct Scopes(Vec<Control>);

#[cfg(feature = "rayon")]
impl Scopes {
    /// Takes this thread's controls away while `work` runs.
    pub fn lend<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        Self(Vec::new()).exchanged(work)
    }

    /// Runs `work` on this thread under the lent controls.
    pub fn enter<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.exchanged(|_| work())
    }

    fn exchanged<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        struct Back<'a>(&'a mut Scopes);
        impl Drop for Back<'_> {
            fn drop(&mut self) {
                self.0.exchange();
            }
        }
        self.exchange();
        let back = Back(self);
        work(back.0)
    }

    fn exchange(&mut self) {
        self.0 = SCOPES.replace(std::mem::take(&mut self.0));
    }
}

/// Refuses a size above the bound in force.
pub(crate) fn check_limit(limit: Limit, requested: u64) -> Result<()> {
    let allowed = SCOPES.with_borrow(|scopes| {
        let changes = scopes.iter().flat_map(|scope| &scope.limits);
        changes.rev().find(|change| change.0 == limit).map_or(limit.default_bound(), |c| c.1)
    });
    if requested > allowed {
        return Err(Error::LimitExceeded { limit, requested, allowed });
    }
    Ok(())
}

/// Reports progress, and fails if the callback cancels. Cheap enough for any loop over rows.
pub(crate) fn checkpoint(stage: &'static str, done: usize, total: usize) -> Result<()> {
    // The callback is taken out while it runs, since it may call into this crate.
    let due = SCOPES.with_borrow_mut(|scopes| {
        let depth = scopes.iter().rposition(|scope| scope.callback.is_some())?;
        let scope = &mut scopes[depth];
        if scope.last_report.is_some_and(|last| last.elapsed() < REPORT_INTERVAL) {
            return None;
        }
        Some((depth, scope.callback.take()?))
    });
    let Some((depth, mut callback)) = due else { return Ok(()) };
    let proceed = callback(Progress { stage, done: done.min(total), total }).is_continue();
    SCOPES.with_borrow_mut(|scopes| {
        scopes[depth].callback = Some(callback);
        // After a cancellation the next call in this scope asks again at once.
        scopes[depth].last_report = proceed.then(Instant::now);
    });
    if proceed { Ok(()) } else { Err(Error::Cancelled) }
}

/// Runs `work` where it cannot be cancelled, as an operator must.
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    Control::new().on_progress(|_| ControlFlow::Continue(())).run(work)
}
