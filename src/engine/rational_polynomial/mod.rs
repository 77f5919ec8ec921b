//! The engine for Q\[x\]. This file only clears denominators and chooses among its algorithms.
//!
//! No algorithm eliminates over Q, where coefficients explode. Each works modulo word-sized primes
//! or on an integer matrix, and then proves its answer.

mod integral;

mod pivots;
mod remainders;
mod scaled;

mod minors;
mod product;
mod reconstruction;
mod toeplitz;

mod kernel;
mod span;

mod invariants;

#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::integral::{Integral, QPoly};
use self::pivots::normalise;
use self::scaled::{Scaled, numerators, rational_entries, rational_matrix};
use super::graded::minimal;
use super::interface::Engine;
use super::solving::Solved;
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Form, Hermite, hermite};
use crate::matrix::{Matrix, check_dense_size};
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

pub(crate) struct RationalPolynomials;

// Inlined methods are compiled only in the crates that use this ring.
impl Engine<QPoly> for RationalPolynomials {
    #[inline]
    fn product(&self, a: &Matrix<QPoly>, b: &Matrix<QPoly>) -> Result<Matrix<QPoly>> {
        product::rational_product(a, b)
    }

    #[inline]
    fn nullspace(&self, a: &Matrix<QPoly>, options: &BasisOptions) -> Result<Matrix<QPoly>> {
        check_dense_size(a.ncols().saturating_sub(a.nrows()), a.ncols())?;
        let (shift, a) = (options.checked_shift(a.ncols())?, Integral::of(a)?);
        in_pool(&a, || match options.form {
            Form::Compact => Ok(kernel::compact(&a, &shift)?.into_rational()),
            form => in_form(a.ncols, kernel::popov(&a, &shift)?, form),
        })
    }

    #[inline]
    fn row_basis(&self, a: &Matrix<QPoly>, options: &BasisOptions) -> Result<Matrix<QPoly>> {
        let (shift, mut a) = (options.checked_shift(a.ncols())?, Integral::of(a)?);
        if options.form == Form::Compact && minors::is_row_reduced(&a, &shift)? {
            a.rows.iter_mut().for_each(|row| normalise(row, &shift));
            return Ok(a.into_rational());
        }
        in_pool(&a, || in_form(a.ncols, span::popov(&a, &shift)?, options.form))
    }

    #[inline]
    fn solve(
        &self,
        a: &Matrix<QPoly>,
        rhs: &Matrix<QPoly>,
        options: &BasisOptions,
    ) -> Result<Solved<QPoly>> {
        let solved = minimal::solve(self, a, rhs, options, QPoly::degree)?;
        let basis = match options.form {
            Form::Canonical => solved.basis,
            Form::Compact if solved.basis.nrows() > 1 => self.nullspace(a, options)?,
            _ => Integral::of(&solved.basis)?.into_rational(),
        };
        Ok(Solved { basis, ..solved })
    }

    #[inline]
    fn structure(&self, a: &Matrix<QPoly>) -> Result<Structure<QPoly>> {
        minimal::structure_by_basis(self, a, self.rank(a)?)
    }

    #[inline]
    fn rank(&self, a: &Matrix<QPoly>) -> Result<usize> {
        self.rank_within(a, usize::MAX)
    }

    #[inline]
    fn rank_within(&self, a: &Matrix<QPoly>, bound: usize) -> Result<usize> {
        Ok(minors::rank(&Integral::of(a)?, bound)?.0)
    }

    #[inline]
    fn determinant(&self, a: &Matrix<QPoly>) -> Result<QPoly> {
        let (a, denominators) = Integral::with_denominators(a)?;
        let denominator: BigInt = denominators.into_iter().product();
        let value = Scaled { numerators: vec![minors::determinant(&a)?], denominator };
        Ok(value.into_rational()?.remove(0))
    }

    #[inline]
    fn hermite(&self, a: &Matrix<QPoly>) -> Result<Matrix<QPoly>> {
        let a = Integral::of(a)?;
        in_pool(&a, || rational_matrix(a.ncols, span::hermite(&a)?))
    }

    #[inline]
    fn hermite_with_transform(&self, a: &Matrix<QPoly>) -> Result<Hermite<QPoly>> {
        hermite::hermite_with_transform_by(a, |a| self.hermite(a))
    }

    #[inline]
    fn invariant_factors(&self, a: &Matrix<QPoly>) -> Result<Vec<QPoly>> {
        let a = Integral::of(a)?;
        in_pool(&a, || rational_entries(invariants::invariant_factors(&a)?))
    }
}

/// A Popov basis, which stays monic only in the canonical form.
fn in_form(ncols: usize, popov: Vec<Scaled>, form: Form) -> Result<Matrix<QPoly>> {
    match form {
        Form::Canonical => rational_matrix(ncols, popov),
        _ => Ok(numerators(ncols, popov).into_rational()),
    }
}

/// Runs `work` from where its many rounds of primes are cheap to share.
fn in_pool<T: Send>(a: &Integral, work: impl FnOnce() -> T + Send) -> T {
    parallel::inside(steps([a.nrows(), a.ncols, a.ncols, a.degree() + 1]), work)
}
