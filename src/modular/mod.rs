//! Arithmetic on machine words, shared by the rings and all engines. It knows no ring or matrix type.

pub(crate) mod primes;
pub(crate) mod random;

// Single numbers and vectors of them.
pub(crate) mod carry;
pub(crate) mod float;
mod lanes;
pub(crate) mod word;

// Products of matrices, one for each way to hold the entries.
pub(crate) mod bits;
pub(crate) mod gemm;
pub(crate) mod rows;

pub(crate) mod echelon;
pub(crate) mod polynomial;
