//! Leading terms under a shift s, where the entry in column j counts as s_j degrees higher.

use num_bigint::BigInt;
use num_traits::Signed;

use super::integral::{Integral, ZPoly, negate, remove_content, trimmed};
use crate::generic::popov::Term;
use crate::matrix::Matrix;
use crate::ring::FpPoly;

/// The shifted degree of a row, and the last column that reaches it. The shift may be any.
pub(super) type Pivot = Term<i128>;

impl Pivot {
    pub(super) fn of(row: &[ZPoly], shift: &[i64]) -> Option<Self> {
        Self::pivot(row.iter().map(|f| f.len().checked_sub(1)), shift)
    }

    pub(super) fn of_image(row: &[FpPoly], shift: &[i64]) -> Option<Self> {
        Self::pivot(row.iter().map(FpPoly::degree), shift)
    }
}

/// The column of each row's pivot. They ascend in a weak Popov basis.
pub(super) fn pivot_columns(basis: &Matrix<FpPoly>, shift: &[i64]) -> Vec<usize> {
    basis.rows().filter_map(|row| Some(Pivot::of_image(row, shift)?.column)).collect()
}

/// For each column of a Popov basis, the degree of the pivot in it.
pub(super) fn pivot_degrees(basis: &Matrix<FpPoly>, shift: &[i64]) -> Vec<Option<usize>> {
    let mut degrees = vec![None; basis.ncols()];
    for (row, j) in basis.rows().zip(pivot_columns(basis, shift)) {
        degrees[j] = row[j].degree();
    }
    degrees
}

/// The coefficients of each row's shifted degree, as constants. If these rows are independent, no
/// basis of the span of `a` has lower degrees.
pub(super) fn leading_matrix(a: &Integral, shift: &[i64]) -> Integral {
    let pivots = Vec::from_iter(a.rows.iter().map(|row| Pivot::of(row, shift)));
    Integral::from_fn(a.nrows(), a.ncols, |i, j| {
        let power =
            pivots[i].and_then(|pivot| usize::try_from(pivot.degree - i128::from(shift[j])).ok());
        trimmed(Vec::from_iter(power.and_then(|power| a.rows[i][j].get(power).cloned())))
    })
}

/// Scales a row to coprime coefficients, with a positive one leading its pivot.
pub(super) fn normalise(row: &mut [ZPoly], shift: &[i64]) {
    let Some(Pivot { column, .. }) = Pivot::of(row, shift) else { return };
    remove_content(row, BigInt::ZERO);
    if row[column].last().is_some_and(BigInt::is_negative) {
        row.iter_mut().for_each(negate);
    }
}
