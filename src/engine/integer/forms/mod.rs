//! Determinants and normal forms, all read off the cokernel of a regular block.
//!
//! Each function takes the matrix modulo one prime, and returns `None` if that prime is unlucky.

pub(super) mod determinant;
pub(super) mod hermite;
pub(super) mod reduced;
pub(super) mod smith;

mod cokernel;
