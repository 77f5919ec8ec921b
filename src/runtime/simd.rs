//! The choice of instruction set, made at run time.

use pulp::{Arch, Simd};

#[cfg(test)]
thread_local! {
    pub(super) static FORCED: std::cell::Cell<Option<Arch>> = const { std::cell::Cell::new(None) };
}

/// The widest instruction set of this processor. Every kernel dispatches on it.
#[inline]
pub(crate) fn arch() -> Arch {
    #[cfg(test)]
    if let Some(arch) = FORCED.get() {
        return arch;
    }
    Arch::new()
}

/// Compiles `work`, a closure marked `#[inline(always)]`, for the instruction set of `simd`.
///
/// Handed straight to pulp, a closure is called through a shim that is inlined only if it is small.
#[inline(always)]
pub(crate) fn vectorized<T>(simd: impl Simd, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}

/// Like [`vectorized`], for the widest instruction set.
#[inline(always)]
pub(crate) fn dispatched<T>(work: impl FnOnce() -> T) -> T {
    arch().dispatch(work)
}

/// Runs a body written for any instruction set `S` on the widest one. It names what it captures,
/// with the lifetime `'a` for references.
macro_rules! kernel {
    (|$simd:ident, $($name:ident: $type:ty),*| -> $output:ty $body:block) => {{
        struct Kernel<'a>($($type),*);
        impl<'a> pulp::WithSimd for Kernel<'a> {
            type Output = $output;

            #[inline(always)]
            fn with_simd<S: pulp::Simd>(self, $simd: S) -> $output {
                let Self($($name),*) = self;
                $body
            }
        }
        $crate::runtime::simd::arch().dispatch(Kernel($($name),*))
    }};
}
pub(crate) use kernel;

/// Runs `work` once on each instruction set of this processor, the portable one included.
#[cfg(test)]
pub(crate) fn on_every_arch(mut work: impl FnMut()) {
    #[cfg(target_arch = "x86_64")]
    let narrower = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let narrower = None;
    for arch in [Some(Arch::Scalar), narrower, Some(Arch::new())].into_iter().flatten() {
        FORCED.set(Some(arch));
        work();
    }
    FORCED.set(None);
}
