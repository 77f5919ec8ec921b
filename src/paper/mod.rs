//! The procedures of F. Szechtman, *Linear systems of diophantine equations*, one function each.
//!
//! [`Matrix::nullspace`](crate::Matrix::nullspace) is the fast way to a basis. This module is for
//! following the mathematics, and for lattices that are not nullspaces.
//!
//! A lattice here is a free module of vectors over the field of fractions, given by a basis of
//! [`Fractions`]. From a basis of M, these functions reach one of an [`Overlattice`] L:
//!
//! | function | what must be known of L/M | each step removes |
//! |---|---|---|
//! | [`by_primes`] | the primes of its order | a prime |
//! | [`by_invariant_factors`] | its invariant factors | an invariant factor |
//! | [`by_repeated_division`] | the same, in a Euclidean ring | an invariant factor |
//! | [`by_elementary_divisors`] | its elementary divisors | a prime power |
//!
//! For a linear system, L is the nullspace S, and the [`ReducedMatrix`] gives both M and S/M.
//! If its d is prime, [`prime_shortcut`] writes a basis of S down at once.
//!
//! ```
//! use pidlin::Matrix;
//! use pidlin::paper::{self, ReducedMatrix, Saturation};
//!
//! let a = Matrix::<i128>::from_rows([[1, 1, 1, 1, 2, 3], [1, 3, 7, 4, 5, 6], [1, 9, 49, 7, 8, 9]])?;
//! let reduced = ReducedMatrix::new(&a)?;
//! let structure = reduced.structure()?;
//! assert_eq!(structure.s_mod_m().to_string(), "Z/4 ⊕ Z/4");
//!
//! let m = reduced.m_basis()?.into();
//! let extension = paper::by_invariant_factors(&m, structure.s_mod_m(), &Saturation)?;
//! assert_eq!(extension.steps().len(), 2);
//! assert!(a.verify(extension.basis().numerators())?.is_basis());
//! # Ok::<(), pidlin::Error>(())
//! ```

mod explanation;
mod method;
mod overlattice;
mod procedures;
mod reduced;
mod shortcut;
mod steps;

pub use explanation::Explanation;
pub use method::Method;
pub use overlattice::{Membership, Overlattice, Saturation, Span};
pub use procedures::{
    by_elementary_divisors, by_invariant_factors, by_primes, by_repeated_division,
};
pub use shortcut::{PrimeShortcut, prime_shortcut};
pub use steps::{Extension, Step};

pub use crate::generic::fractions::Fractions;
pub use crate::generic::reduced::ReducedMatrix;
pub use crate::ring::FiniteResidues;
