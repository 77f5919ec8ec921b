//! Arithmetic on machine words, shared by the rings and all engines. It knows no ring or matrix type.

pub(crate) mod carry;
pub(crate) mod echelon;
pub(crate) mod float;
pub(crate) mod gemm;
pub(crate) mod polynomial;
pub(crate) mod primes;
pub(crate) mod random;
pub(crate) mod word;
