//! What surrounds a computation: limits, progress, cancellation, cut-offs, threads and the choice
//! of instruction set. It knows no mathematics.

pub(crate) mod control;
pub(crate) mod cutoff;
pub(crate) mod lockstep;
pub(crate) mod parallel;
pub(crate) mod simd;
