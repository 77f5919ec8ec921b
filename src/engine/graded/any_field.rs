//! The engine for K\[x\] that knows nothing of K, by the minimal bases of the generic code.

use super::minimal;
use crate::engine::interface::Engine;
use crate::engine::solving::Solved;
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, popov, smith};
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, Pid, grading};

/// The engine of any ring with a grading, and the reference for the other engines of polynomials.
pub(crate) struct Graded;

impl<R: Pid> Engine<R> for Graded {
    fn nullspace(&self, a: &Matrix<R>, options: &BasisOptions) -> Result<Matrix<R>> {
        popov::nullspace(a, &options.checked_shift(a.ncols())?, options.form)
    }

    fn row_basis(&self, a: &Matrix<R>, options: &BasisOptions) -> Result<Matrix<R>> {
        popov::row_basis(a, &options.checked_shift(a.ncols())?, options.form)
    }

    fn solve(&self, a: &Matrix<R>, rhs: &Matrix<R>, options: &BasisOptions) -> Result<Solved<R>> {
        minimal::solve(self, a, rhs, options, degree)
    }

    fn structure(&self, a: &Matrix<R>) -> Result<Structure<R>> {
        minimal::structure(self, a)
    }

    fn rank(&self, a: &Matrix<R>) -> Result<usize> {
        // The fewer the rows, the fewer have to be reduced to zero.
        if a.nrows() > a.ncols() {
            return self.rank(&a.transpose());
        }
        Ok(minimal_span(a)?.nrows())
    }

    fn determinant(&self, a: &Matrix<R>) -> Result<R> {
        minimal::determinant(self, a, degree)
    }

    /// Works on a regular matrix of minimal degrees that has the same invariant factors.
    ///
    /// All but the last of them divide g = gcd(det, det′), so they can be found modulo g. That is
    /// nearly always of low degree.
    fn invariant_factors(&self, a: &Matrix<R>) -> Result<Vec<R>> {
        let (field, square) = (a.context(), minimal_span(&minimal_span(a)?.transpose())?);
        let rank = square.nrows();
        let mut factors = vec![R::one_in(field); rank];
        if square.entries().iter().all(|f| degree(f) <= Some(0)) {
            return Ok(factors);
        }
        let determinant = self.determinant(&square)?.normal_associate()?;
        let repeated = determinant.try_gcd(&grading().derivative(&determinant)?)?;
        if !repeated.is_unit() {
            let multiples = Matrix::identity_in(field.clone(), rank)?.scaled(&repeated)?;
            let residues = square.try_map(field, |f| f.residue(&repeated))?;
            factors = smith::invariant_factors(&minimal_span(&multiples.above(&residues)?)?)?;
        }
        factors[rank - 1] = determinant.over(&R::product_of(field, &factors[..rank - 1])?)?;
        Ok(factors)
    }
}

fn degree<R: Pid>(f: &R) -> Option<usize> {
    grading().degree(f)
}

fn minimal_span<R: Pid>(a: &Matrix<R>) -> Result<Matrix<R>> {
    Graded.row_basis(a, &BasisOptions::default())
}
