//! The engine for polynomials over a prime field.
//!
//! The algorithms are written once, for any [`Packing`](packing::Packing) of coefficients into words.
//! They work on rows, so the nullspace of A is the left kernel of its transpose. Each module below
//! uses only those before it.

// Matrices of bare words, and their arithmetic.
mod table;

mod packing;

mod plain;

mod binary;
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

use super::interface::Engine;
use super::solving::{self, Solved};
use crate::error::{Error, Result};
use crate::generic::hermite::hermite_with_transform_by;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Hermite};
use crate::matrix::Matrix;
use crate::ring::FpPoly;

pub(crate) struct Polynomials;

impl Engine<FpPoly> for Polynomials {
    fn product(&self, a: &Matrix<FpPoly>, b: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
        matrices::product(a, b)
    }

    fn nullspace(&self, a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Matrix<FpPoly>> {
        matrices::nullspace(a, &shift_for(a, options)?, options.form)
    }

    fn row_basis(&self, a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Matrix<FpPoly>> {
        matrices::row_basis(a, &shift_for(a, options)?, options.form)
    }

    fn solve(
        &self,
        a: &Matrix<FpPoly>,
        rhs: &Matrix<FpPoly>,
        options: &BasisOptions,
    ) -> Result<Solved<FpPoly>> {
        let shift = shift_for(a, options)?;
        solving::by_canonical_nullspace(a, rhs, |a| matrices::eliminating_nullspace(a, &shift))
    }

    fn structure(&self, a: &Matrix<FpPoly>) -> Result<Structure<FpPoly>> {
        invariants::structure(a)
    }

    fn rank(&self, a: &Matrix<FpPoly>) -> Result<usize> {
        matrices::rank(a)
    }

    fn determinant(&self, a: &Matrix<FpPoly>) -> Result<FpPoly> {
        invariants::determinant(a)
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
}

fn shift_for(a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Vec<i64>> {
    options.refuse_delta()?;
    let shift = options.shift.clone().unwrap_or_else(|| vec![0; a.ncols()]);
    if shift.len() != a.ncols() {
        let reason = format!("it has {} entries for {} columns", shift.len(), a.ncols());
        return Err(Error::invalid_option("shift", reason));
    }
    Ok(shift)
}

#[cfg(test)]
mod tests;
