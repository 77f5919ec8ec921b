//! The settings of a thread that must follow its work into rayon's pool.

use std::sync::Arc;

use super::control::{self, Scope};
use super::partner::{PARTNER, Partner};

/// The controls in force, the partner and, in tests, the lowered cut-offs and the forced instruction set.
#[derive(Clone, Default)]
pub(super) struct Ambient {
    scope: Option<Arc<Scope>>,
    partner: Option<Arc<Partner>>,
    #[cfg(test)]
    is_lowered: bool,
    #[cfg(test)]
    arch: Option<pulp::Arch>,
}

impl Ambient {
    /// Takes this thread's settings away while `share` hands out work, which must
    /// [`enter`](Self::enter) them. A thread that waits in the pool runs whatever jobs it finds
    /// there, and those of other callers must not see its settings.
    pub fn lend<T>(share: impl FnOnce(&Self) -> T) -> T {
        let restore = Restore(Self::default().install());
        share(&restore.0)
    }

    /// Runs `work` on this thread under these settings.
    pub fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        let _restore = Restore(self.clone().install());
        work()
    }

    /// Makes these the settings of this thread, and returns the ones that it had.
    fn install(self) -> Self {
        Self {
            scope: control::replace_scope(self.scope),
            partner: PARTNER.replace(self.partner),
            #[cfg(test)]
            is_lowered: super::cutoff::LOWERED.replace(self.is_lowered),
            #[cfg(test)]
            arch: super::simd::FORCED.replace(self.arch),
        }
    }
}

/// Puts settings back, after a panic too.
struct Restore(Ambient);

impl Drop for Restore {
    fn drop(&mut self) {
        std::mem::take(&mut self.0).install();
    }
}
