//! The engine for polynomials over a prime field.
//!
//! The algorithms are written once, for either [`Packing`](packing::Packing) of coefficients into words.
//! They work on rows, so the nullspace of A is the left kernel of its transpose. Each module below
//! uses only those before it.

// Matrices of bare words, and their arithmetic.
mod choice;
mod table;

mod plain;

mod binary;

mod packing;

mod degrees;
mod division;

// Bases of kernels and of spans.
mod approximant;

mod kernel;
mod popov;

mod weak_popov;

mod deflation;
mod hermite;

mod bases;

// The same for a `Matrix`, and what follows from it.
mod matrices;

mod invariants;

use degrees::descending;

use super::graded::minimal;
use super::interface::Engine;
use super::solving::Solved;
use crate::error::Result;
use crate::generic::hermite::hermite_with_transform_by;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Hermite};
use crate::matrix::Matrix;
use crate::ring::{FpPoly, PrimeField};

pub(crate) struct Polynomials;

impl Engine<FpPoly> for Polynomials {
    fn product(&self, a: &Matrix<FpPoly>, b: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
        matrices::product(a, b)
    }

    fn nullspace(&self, a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Matrix<FpPoly>> {
        matrices::nullspace(a, &options.checked_shift(a.ncols())?, options.form)
    }

    fn row_basis(&self, a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Matrix<FpPoly>> {
        matrices::row_basis(a, &options.checked_shift(a.ncols())?, options.form)
    }

    fn solve(
        &self,
        a: &Matrix<FpPoly>,
        rhs: &Matrix<FpPoly>,
        options: &BasisOptions,
    ) -> Result<Solved<FpPoly>> {
        match matrices::constants(a).filter(|_| matrices::is_constant(rhs)) {
            Some(constants) => {
                constants.solve(rhs, &descending(&options.checked_shift(a.ncols())?))
            }
            None => minimal::solve(self, a, rhs, options, FpPoly::degree),
        }
    }

    fn structure(&self, a: &Matrix<FpPoly>) -> Result<Structure<FpPoly>> {
        matrices::constants(a).map_or_else(|| minimal::structure(self, a), |a| a.structure())
    }

    fn rank(&self, a: &Matrix<FpPoly>) -> Result<usize> {
        matrices::rank(a)
    }

    fn determinant(&self, a: &Matrix<FpPoly>) -> Result<FpPoly> {
        invariants::determinant(self, a)
    }

    fn hermite(&self, a: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
        matrices::hermite(a)
    }

    fn hermite_with_transform(&self, a: &Matrix<FpPoly>) -> Result<Hermite<FpPoly>> {
        hermite_with_transform_by(a, matrices::hermite)
    }

    fn invariant_factors(&self, a: &Matrix<FpPoly>) -> Result<Vec<FpPoly>> {
        invariants::invariant_factors(a)
    }

    /// `FpPoly` needs no grading, since it never reaches the generic code for polynomials.
    fn has_degrees(&self) -> bool {
        true
    }

    fn bits(&self, f: &FpPoly) -> Option<u64> {
        Some(f.coefficients().len() as u64 * u64::from(f.field().prime().ilog2() + 1))
    }

    fn word_image(&self, f: &FpPoly) -> Option<i64> {
        (f.coefficients().len() <= 1).then(|| f.field().modulus().balanced(f.evaluate(0)))
    }

    fn word_characteristic(&self, field: &PrimeField) -> u64 {
        field.prime()
    }
}

#[cfg(test)]
mod tests;
