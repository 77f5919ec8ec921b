//! The operations that an engine may speed up, with the generic code as their defaults.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::solving::{self, Solved};
use crate::error::{Error, Result};
use crate::generic::congruences::{self, Modulo};
use crate::generic::reduced::{ReducedMatrix, reduce};
use crate::generic::structure::Structure;
use crate::generic::{
    BasisOptions, Form, Hermite, RowBasis, Smith, fraction_free, hermite, kernel, smith,
};
use crate::matrix::{Matrix, SparseVector, nonzeros};
use crate::ring::Pid;

/// The operations that a ring may have a fast path for. The defaults are the generic code.
///
/// Callers have checked the shapes, and that all entries lie in the matrix's ring.
pub(crate) trait Engine<R: Pid> {
    fn product(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        a.classical_product(b)
    }

    /// A basis of the nullspace, one vector a row.
    fn nullspace(&self, a: &Matrix<R>, options: &BasisOptions) -> Result<Matrix<R>> {
        self.row_basis(&kernel::nullspace(a)?, options)
    }

    /// A basis of the span of the rows, which may be dependent.
    fn row_basis(&self, a: &Matrix<R>, options: &BasisOptions) -> Result<Matrix<R>> {
        check_hermite_options(options)?;
        self.hermite(a)
    }

    /// The same basis, with a unimodular transform that gives it.
    fn row_basis_with_transform(
        &self,
        a: &Matrix<R>,
        options: &BasisOptions,
    ) -> Result<RowBasis<R>> {
        RowBasis::by_hermite(
            self.row_basis(a, options)?,
            self.hermite_with_transform(a)?,
            |a, b| self.product(a, b),
        )
    }

    /// The nullspace, and a solution for each row of `rhs` that has one.
    fn solve(&self, a: &Matrix<R>, rhs: &Matrix<R>, options: &BasisOptions) -> Result<Solved<R>> {
        let solved = solving::by_canonical_nullspace(a, rhs, |a| {
            self.nullspace(a, &Form::Canonical.into())
        })?;
        Ok(Solved { basis: self.row_basis(&solved.basis, options)?, ..solved })
    }

    /// The Hermite basis of all x with A x ≡ 0 modulo a normal, nonzero g.
    fn solutions_modulo(&self, a: &Matrix<R>, g: &R) -> Result<Matrix<R>> {
        // In a ring of a user's, a residue modulo a pivot need not also be one modulo g.
        hermite::reduce_echelon(&congruences::solutions(a, g, &Modulo(g))?)
    }

    /// The reduced row echelon form without denominators.
    fn reduced(&self, a: &Matrix<R>) -> Result<ReducedMatrix<R>> {
        reduce(a)
    }

    fn structure(&self, a: &Matrix<R>) -> Result<Structure<R>> {
        kernel::structure(a)
    }

    fn rank(&self, a: &Matrix<R>) -> Result<usize> {
        fraction_free::rank(a)
    }

    /// The rank, which is known to be at most `bound`. It does not rest on the nullspace algorithm,
    /// so it can serve to check that.
    fn rank_within(&self, a: &Matrix<R>, _bound: usize) -> Result<usize> {
        self.rank(a)
    }

    fn determinant(&self, a: &Matrix<R>) -> Result<R> {
        fraction_free::determinant(a)
    }

    fn hermite(&self, a: &Matrix<R>) -> Result<Matrix<R>> {
        hermite::hermite(a)
    }

    fn hermite_with_transform(&self, a: &Matrix<R>) -> Result<Hermite<R>> {
        hermite::hermite_with_transform(a)
    }

    fn invariant_factors(&self, a: &Matrix<R>) -> Result<Vec<R>> {
        smith::invariant_factors_by(a, |a| self.hermite(a))
    }

    fn smith(&self, a: &Matrix<R>) -> Result<Smith<R>> {
        smith::smith_by(a, |a| self.hermite_with_transform(a), |a, b| self.product(a, b))
    }

    // What the sparse engine asks of a ring.

    /// The compact basis of the nullspace, by the nonzero entries of each vector.
    fn sparse_nullspace(&self, a: &Matrix<R>) -> Result<Vec<SparseVector<R>>> {
        Ok(self.nullspace(a, &BasisOptions::default())?.rows().map(nonzeros).collect())
    }

    /// The way to the integers, if the ring is Q.
    fn as_rationals(&self) -> Option<AsRationals<R>> {
        None
    }

    /// Whether a basis must have the least degrees.
    fn has_degrees(&self) -> bool {
        R::PIDLIN_GRADING.is_some()
    }

    /// About the length of an element, if it has one that can grow.
    fn bits(&self, _x: &R) -> Option<u64> {
        None
    }

    /// For a nonzero x, the integer n nearest to zero with x = n·1, if there is one that fits a word.
    /// A matrix of such entries is eliminated in machine words.
    fn word_image(&self, _x: &R) -> Option<i64> {
        None
    }

    /// The way to `i128` and back, if the ring is Z. Back substitution tries it after a word overflows.
    fn double_words(&self) -> Option<DoubleWords<R>> {
        None
    }

    /// The characteristic, if it fits a word. Otherwise it is zero, as no word is a multiple of it.
    fn word_characteristic(&self, _context: &R::Context) -> u64 {
        0
    }
}

/// Refuses the options that make no sense for a ring whose only form is Hermite's, such as a field.
pub(super) fn check_hermite_options(options: &BasisOptions) -> Result<()> {
    options.refuse_delta()?;
    options.refuse_shift()?;
    match options.form {
        Form::Compact | Form::Canonical => Ok(()),
        Form::Reduced => Err(Error::invalid_option("form", "this ring has no reduced form")),
    }
}

/// Proof that `R` is Q, with the engine that takes its matrices once they have no denominators.
pub(crate) struct AsRationals<R> {
    pub value: fn(&R) -> &BigRational,
    pub embed: fn(BigInt) -> R,
    pub integers: &'static dyn Engine<BigInt>,
}

/// The integers of two words, as elements of `R`.
pub(crate) struct DoubleWords<R> {
    pub narrow: fn(&R) -> Option<i128>,
    pub widen: fn(i128) -> R,
}

/// The generic code alone: the engine of a user's ring, and the reference for the others.
pub(crate) struct Generic;

impl<R: Pid> Engine<R> for Generic {}
