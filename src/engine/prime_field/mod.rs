//! The engine for matrices over a finite field. It speeds up the prime fields below 2^64, with the
//! very answers of the generic code, and leaves the other fields to that.

mod matrix;

mod constants;

pub(super) use constants::{Constant, Constants};
pub(super) use matrix::WordMatrix;

use super::interface::{Engine, Generic, check_hermite_options};
use super::solving::Solved;
use crate::error::Result;
use crate::generic::hermite::hermite_with_transform_by;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Hermite};
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, GaloisField, Gf, Pid, PrimeField};

pub(crate) struct FiniteFields;

// Inlined methods are compiled only in the crates that use this ring.
impl Engine<Gf> for FiniteFields {
    #[inline]
    fn product(&self, a: &Matrix<Gf>, b: &Matrix<Gf>) -> Result<Matrix<Gf>> {
        constants(a).map_or_else(|| Generic.product(a, b), |a| a.product(b))
    }

    #[inline]
    fn nullspace(&self, a: &Matrix<Gf>, options: &BasisOptions) -> Result<Matrix<Gf>> {
        let Some(constants) = constants(a) else { return Generic.nullspace(a, options) };
        constants.nullspace(&pivot_order(a, options)?)
    }

    #[inline]
    fn solve(
        &self,
        a: &Matrix<Gf>,
        rhs: &Matrix<Gf>,
        options: &BasisOptions,
    ) -> Result<Solved<Gf>> {
        let Some(constants) = constants(a) else { return Generic.solve(a, rhs, options) };
        constants.solve(rhs, &pivot_order(a, options)?)
    }

    #[inline]
    fn structure(&self, a: &Matrix<Gf>) -> Result<Structure<Gf>> {
        constants(a).map_or_else(|| Generic.structure(a), |a| a.structure())
    }

    #[inline]
    fn rank(&self, a: &Matrix<Gf>) -> Result<usize> {
        constants(a).map_or_else(|| Generic.rank(a), |a| a.rank())
    }

    #[inline]
    fn determinant(&self, a: &Matrix<Gf>) -> Result<Gf> {
        constants(a).map_or_else(|| Generic.determinant(a), |a| a.determinant())
    }

    #[inline]
    fn hermite(&self, a: &Matrix<Gf>) -> Result<Matrix<Gf>> {
        constants(a).map_or_else(|| Generic.hermite(a), |a| a.hermite())
    }

    #[inline]
    fn hermite_with_transform(&self, a: &Matrix<Gf>) -> Result<Hermite<Gf>> {
        hermite_with_transform_by(a, |a| self.hermite(a))
    }

    #[inline]
    fn invariant_factors(&self, a: &Matrix<Gf>) -> Result<Vec<Gf>> {
        Ok(vec![Gf::one_in(a.context()); self.rank(a)?])
    }

    #[inline]
    fn word_image(&self, x: &Gf) -> Option<i64> {
        if let Some(field) = x.context().word_field() {
            return Some(field.modulus().balanced(x.word()));
        }
        let (index, p) = (x.index(), x.context().characteristic());
        (index < p).then(|| if &index * 2 > p { index - p } else { index })?.try_into().ok()
    }

    #[inline]
    fn word_characteristic(&self, field: &GaloisField) -> u64 {
        field.characteristic().try_into().unwrap_or(0)
    }
}

impl Constant for Gf {
    #[inline]
    fn to_word(&self) -> u64 {
        self.word()
    }

    #[inline]
    fn from_word(field: PrimeField, residue: u64) -> Self {
        Gf::from_word(field, residue)
    }
}

/// The columns from left to right, if the options are valid: a field has only the echelon form.
fn pivot_order(a: &Matrix<Gf>, options: &BasisOptions) -> Result<Vec<usize>> {
    check_hermite_options(options)?;
    Ok(Vec::from_iter(0..a.ncols()))
}

fn constants(matrix: &Matrix<Gf>) -> Option<Constants<'_, Gf>> {
    Some(Constants { field: matrix.context().word_field()?, matrix })
}

#[cfg(test)]
mod tests;
