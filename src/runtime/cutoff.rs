//! Thresholds between algorithms, which tests lower so that small inputs reach every branch.

/// A threshold with its tuned value and the value that tests use instead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    pub tuned: usize,
    pub lowered: usize,
}

impl Cutoff {
    #[inline(always)]
    pub fn get(self) -> usize {
        if is_lowered() { self.lowered } else { self.tuned }
    }
}

#[cfg(test)]
thread_local! {
    static LOWERED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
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

/// Runs `work` with every cut-off lowered on this thread.
#[cfg(test)]
pub(crate) fn lowered<T>(work: impl FnOnce() -> T) -> T {
    let before = LOWERED.replace(true);
    let result = work();
    LOWERED.set(before);
    result
}
