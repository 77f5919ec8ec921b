//! Sums, products and blocks of dense matrices, by their definitions.

use super::{IntoEntry, Matrix, row};
use crate::error::{Error, Result};
use crate::ring::{Pid, check_same_ring};
use crate::runtime::control::checkpoint;

impl<R: Pid> Matrix<R> {
    /// The sum. The checked twin of `+`.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.check_operand(other, "a sum", self.shape() == other.shape())?;
        Self::build(self.context(), self.nrows(), self.ncols(), |i, j| {
            self[i][j].try_add(&other[i][j])
        })
    }

    /// The difference. The checked twin of `-`.
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.check_operand(other, "a difference", self.shape() == other.shape())?;
        Self::build(self.context(), self.nrows(), self.ncols(), |i, j| {
            self[i][j].try_sub(&other[i][j])
        })
    }

    /// The matrix with every entry multiplied by `factor`.
    pub fn scaled(&self, factor: impl IntoEntry<R>) -> Result<Self> {
        let factor = factor.convert(self.context(), &mut None)?;
        self.try_map(self.context(), |x| x.try_mul(&factor))
    }

    /// The columns of this matrix, then those of `right`.
    pub fn beside(&self, right: &Self) -> Result<Self> {
        self.check_operand(right, "joining columns", self.nrows() == right.nrows())?;
        let split = self.ncols();
        Self::build(self.context(), self.nrows(), split + right.ncols(), |i, j| {
            Ok(if j < split { &self[(i, j)] } else { &right[(i, j - split)] }.clone())
        })
    }

    /// The rows of this matrix, then those of `lower`.
    pub fn above(&self, lower: &Self) -> Result<Self> {
        self.check_operand(lower, "joining rows", self.ncols() == lower.ncols())?;
        let entries = [self.entries(), lower.entries()].concat();
        Ok(Self::from_parts(
            self.context().clone(),
            self.nrows() + lower.nrows(),
            self.ncols(),
            entries,
        ))
    }

    /// The product, row by row. The inner dimensions must agree.
    pub(crate) fn classical_product(&self, other: &Self) -> Result<Self> {
        let mut product = Self::zeros_in(self.context().clone(), self.nrows(), other.ncols())?;
        for (i, coefficients) in self.rows().enumerate() {
            checkpoint("multiplying", i, self.nrows())?;
            for (coefficient, source) in coefficients.iter().zip(other.rows()) {
                row::add_multiple(product.row_mut(i), coefficient, source)?;
            }
        }
        Ok(product)
    }

    /// Refuses an operand of another ring, or one whose shape does not `fit`.
    pub(crate) fn check_operand(
        &self,
        other: &Self,
        operation: &'static str,
        fit: bool,
    ) -> Result<()> {
        check_same_ring::<R>(self.context(), other.context())?;
        if fit {
            return Ok(());
        }
        Err(Error::ShapeMismatch { operation, left: self.shape(), right: other.shape() })
    }
}
