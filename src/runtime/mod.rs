//! What surrounds a computation: limits, progress, cancellation, cut-offs, threads and the choice
//! of instruction set. It knows no mathematics.

pub(crate) mod cancellation;
pub(crate) mod control;
pub(crate) mod cutoff;
pub(crate) mod estimate;
pub(crate) mod simd;

#[cfg(feature = "rayon")]
mod partner;

#[cfg(feature = "rayon")]
mod ambient;

#[cfg(feature = "rayon")]
mod pool;

pub(crate) mod parallel;

#[cfg(test)]
pub(crate) mod interruption;
#[cfg(all(test, feature = "rayon"))]
mod tests;
