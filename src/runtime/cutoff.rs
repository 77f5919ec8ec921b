//! Thresholds and tuned sizes, which tests lower so that small inputs reach every branch.

use std::cmp::Ordering;

/// A size or a cost, with its tuned value and the value that tests use instead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub tuned: usize,
    pub lowered: usize,
}

impl Tuning {
    #[inline(always)]
    pub fn get(self) -> usize {
        if is_lowered() { self.lowered } else { self.tuned }
    }
}

/// A threshold between two algorithms, with its tuned value and the value that tests use instead.
///
/// It can only be compared, as in `CUTOFF > size`, with a `usize`, `u64` or `f64`. Tests log each
/// outcome, and `.ci/cutoffs.py` fails unless they have seen both. It stands on the left, because a
/// new comparison for `usize` itself would upset type inference in every dependent crate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    pub tuned: usize,
    pub lowered: usize,
}

impl Cutoff {
    #[inline(always)]
    fn get(self) -> usize {
        Tuning { tuned: self.tuned, lowered: self.lowered }.get()
    }
}

macro_rules! comparisons {
    ($($size:ty),*) => {$(
        impl PartialEq<$size> for Cutoff {
            fn eq(&self, size: &$size) -> bool {
                self.get() as $size == *size
            }
        }

        impl PartialOrd<$size> for Cutoff {
            fn partial_cmp(&self, size: &$size) -> Option<Ordering> {
                (self.get() as $size).partial_cmp(size)
            }

            comparisons!(@logged $size: lt <, le <=, gt >, ge >=);
        }
    )*};
    (@logged $size:ty: $($method:ident $operator:tt),*) => {$(
        #[inline(always)]
        #[cfg_attr(test, track_caller)]
        fn $method(&self, size: &$size) -> bool {
            let outcome = (self.get() as $size) $operator *size;
            #[cfg(test)]
            log::record(std::panic::Location::caller(), outcome);
            outcome
        }
    )*};
}

comparisons!(usize, u64, f64);

#[cfg(test)]
thread_local! {
    pub(super) static LOWERED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[cfg(test)]
fn is_lowered() -> bool {
    LOWERED.get()
}

#[cfg(not(test))]
#[inline(always)]
fn is_lowered() -> bool {
    false
}

/// Runs `work` with every cut-off and tuning lowered, on this thread and wherever it shares work.
#[cfg(test)]
pub(crate) fn lowered<T>(work: impl FnOnce() -> T) -> T {
    let before = LOWERED.replace(true);
    let result = work();
    LOWERED.set(before);
    result
}

#[cfg(test)]
mod log {
    use std::cell::RefCell;
    use std::collections::BTreeSet;
    use std::fs::File;
    use std::io::Write;
    use std::panic::Location;
    use std::sync::LazyLock;

    /// The file that the variable `PIDLIN_CUTOFF_LOG` names, if it is set.
    static LOG: LazyLock<Option<File>> = LazyLock::new(|| {
        let path = std::env::var_os("PIDLIN_CUTOFF_LOG")?;
        Some(File::options().create(true).append(true).open(path).unwrap())
    });

    thread_local! {
        static SEEN: RefCell<BTreeSet<(usize, bool)>> = const { RefCell::new(BTreeSet::new()) };
    }

    /// Logs the outcome of the comparison at `site`, if it is new to this thread.
    pub fn record(site: &'static Location, outcome: bool) {
        if let Some(mut log) = LOG.as_ref()
            && SEEN.with_borrow_mut(|seen| seen.insert((std::ptr::from_ref(site).addr(), outcome)))
        {
            log.write_all(format!("{site} {outcome}\n").as_bytes()).unwrap();
        }
    }
}
