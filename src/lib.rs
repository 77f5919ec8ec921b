//! Exact linear systems over principal ideal domains.
//!
//! pidlin finds a basis of *all* solutions of A x = 0 over the integers, a field, a polynomial ring
//! or a PID of your own, and says how far the obvious solutions fall short. Every answer is proved.
//!
//! ```
//! use pidlin::{BigInt, Matrix};
//!
//! let a = Matrix::<BigInt>::from_rows([[2, 3, 5, 4], [3, -5, 2, -7]])?;
//! let nullspace = a.nullspace()?;
//! assert!(a.verify(nullspace.basis())?.is_basis());
//!
//! // Clearing the denominators of the rational solutions would reach one solution in 19.
//! assert_eq!(a.structure()?.s_mod_m().to_string(), "Z/19");
//! # Ok::<(), pidlin::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | build a matrix | [`Matrix`], [`SparseMatrix`], or [`io::Reader`] for files and pasted text |
//! | choose the ring | [`BigInt`], `i128`, [`BigRational`], [`Gf`], [`FpPoly`], [`Poly`] over any [`Field`], or your own [`Pid`] |
//! | solve A x = 0 | [`Matrix::nullspace`], and [`Matrix::nullspace_with`] for a [`Form`] |
//! | solve A x = b | [`Matrix::solve`], [`Matrix::solve_many`] |
//! | solve modulo an element, as over Z/12 | [`Matrix::nullspace_mod`], [`Matrix::solve_mod`] |
//! | find normal forms | [`Matrix::hermite`], [`Matrix::invariant_factors`], [`Matrix::smith_with_transforms`], [`Matrix::row_basis`] for LLL and Popov |
//! | work with submodules | [`Lattice`], [`Quotient`], [`Matrix::cokernel`] |
//! | find the homology of a chain complex | [`homology()`], [`homology_generators`] |
//! | check a basis | [`Matrix::verify`] |
//! | follow Szechtman's paper | [`Matrix::structure`], [`Matrix::explain`], [`paper`] |
//! | watch, cancel or bound a call | [`Control`], [`CancelToken`] |
//!
//! # Conventions
//!
//! - A basis is a matrix with one vector in each row.
//! - Bad input is an [`Error`]. Only indexing and operators panic, and each has a checked twin.
//! - `i128` never wraps. Outside [`paper`], [`Error::Overflow`] means that the answer does not fit.
//! - The same input gives the same output on every run, processor and thread count. A later version
//!   may return another compact or reduced basis; store the canonical form to compare.
//!
//! # Features
//!
//! None is on by default.
//!
//! | feature | adds |
//! |---|---|
//! | `rayon` | work on large inputs is shared among the threads of rayon's current pool |
//! | `cli` | the command `pidlin` |
//! | `proptest` | the module `testing`, with the ring laws and strategies |
//! | `serde`, `ndarray`, `nalgebra`, `num-bigint-05` | see [`integrations`] |

// Each layer imports only from those above it.
mod error;

mod runtime;

mod modular;

mod ring;

mod matrix;

mod generic;

mod engine;

mod api;

pub mod paper;

pub mod io;

pub mod integrations;

#[cfg(any(test, feature = "proptest"))]
pub mod testing;

pub use num_bigint::{self, BigInt};
pub use num_rational::{self, BigRational};

pub use api::congruences::ModularNullspace;
pub use api::homology::{homology, homology_generators};
pub use api::lattice::Lattice;
pub use api::nullspace::Nullspace;
pub use api::solve::{Certificate, Solution, Solutions, SparseSolution};
pub use api::sparse::SparseNullspace;
pub use api::verify::Verdict;
pub use error::{Error, Limit, Result};
pub use generic::quotient::Quotient;
pub use generic::structure::Structure;
pub use generic::{BasisOptions, Form, Hermite, RowBasis, Smith};
pub use matrix::{IntoEntry, Matrix, SparseMatrix};
pub use ring::{
    Bezout, Euclidean, Factor, Field, FpPoly, GaloisField, Gf, Pid, Poly, PrimeField, PrimePower,
};
pub use runtime::cancellation::CancelToken;
pub use runtime::control::{Control, Progress};

/// Compiles and runs the code of the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/guide.md")]
#[doc = include_str!("../docs/rings.md")]
struct Manual;
