//! Exact linear systems over principal ideal domains.

// Each group imports only from the groups above it.
mod error;

mod control;
mod cutoff;

mod modular;

mod ring;

mod matrix;

mod normal_form;

mod extension;
mod fractions;
mod quotient;
mod reduced;
mod structure;

mod engine;

mod forms;
mod lattice;
mod nullspace;
mod product;
mod solve;
mod sparse;
mod verify;

pub mod io;

pub mod paper;

pub mod integrations;

#[cfg(any(test, feature = "proptest"))]
pub mod testing;

pub use num_bigint::{self, BigInt};

pub use control::{Control, Progress};
pub use error::{Error, Limit, Result};
pub use lattice::Lattice;
pub use matrix::{IntoEntry, Matrix, SparseMatrix};
pub use normal_form::{BasisOptions, Form, Hermite, Smith};
pub use nullspace::Nullspace;
pub use quotient::Quotient;
pub use ring::{Bezout, Euclidean, Factor, FpPoly, Pid, PrimeField, PrimePower};
pub use solve::{Certificate, Solution, Solutions, SparseSolution};
pub use sparse::SparseNullspace;
pub use structure::Structure;
pub use verify::Verdict;
