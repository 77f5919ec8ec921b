//! Operations on rows. A column operation is one on the transpose.

use super::Matrix;
use crate::error::{Error, Result};
use crate::ring::{Arithmetic, Bezout, Pid};

/// The position of the first nonzero entry.
pub(crate) fn leading<R: Pid>(row: &[R]) -> Option<usize> {
    row.iter().position(|x| !x.vanishes())
}

/// The indices below `count` that the ascending list `taken` lacks.
pub(crate) fn complement(taken: &[usize], count: usize) -> Vec<usize> {
    (0..count).filter(|index| taken.binary_search(index).is_err()).collect()
}

/// row *= factor.
pub(crate) fn scale<R: Pid>(row: &mut [R], factor: &R) -> Result<()> {
    if *factor != R::one_in(&factor.context()) {
        for x in row {
            *x = x.try_mul(factor)?;
        }
    }
    Ok(())
}

/// row /= divisor, which is known to divide every entry.
pub(crate) fn divide<R: Pid>(row: &mut [R], divisor: &R) -> Result<()> {
    if *divisor != R::one_in(&divisor.context()) {
        for x in row.iter_mut().filter(|x| !x.vanishes()) {
            *x = x.over(divisor)?;
        }
    }
    Ok(())
}

/// target += factor·source.
pub(crate) fn add_multiple<R: Pid>(target: &mut [R], factor: &R, source: &[R]) -> Result<()> {
    if factor.vanishes() {
        return Ok(());
    }
    R::pidlin_intrinsics().add_multiple(target, factor, source)
}

/// target −= factor·source.
pub(crate) fn sub_multiple<R: Pid>(target: &mut [R], factor: &R, source: &[R]) -> Result<()> {
    if factor.vanishes() {
        return Ok(());
    }
    R::pidlin_intrinsics().sub_multiple(target, factor, source)
}

/// Replaces each entry by its residue.
pub(crate) fn reduce<R: Pid>(row: &mut [R], modulus: &R) -> Result<()> {
    for x in row.iter_mut().filter(|x| !x.vanishes()) {
        *x = x.residue(modulus)?;
    }
    Ok(())
}

/// The sum of the rows of `matrix`, each times its coefficient.
pub(crate) fn combination<R: Pid>(coefficients: &[R], matrix: &Matrix<R>) -> Result<Vec<R>> {
    let mut sum = vec![R::zero_in(matrix.context()); matrix.ncols()];
    for (coefficient, source) in coefficients.iter().zip(matrix.rows()) {
        add_multiple(&mut sum, coefficient, source)?;
    }
    Ok(sum)
}

/// Makes the first entry of `vector` zero, by a unimodular step on it and `pivot_row`, whose first
/// entry is not zero. Returns whether `pivot_row` had to change.
pub(crate) fn eliminate<R: Pid>(pivot_row: &mut [R], vector: &mut [R]) -> Result<bool> {
    let quotient = vector[0].try_div(&pivot_row[0])?;
    match &quotient {
        Some(quotient) => sub_multiple(vector, quotient, pivot_row)?,
        None => Unimodular::eliminating(&pivot_row[0], &vector[0])?.apply(pivot_row, vector)?,
    }
    if vector[0].vanishes() { Ok(quotient.is_none()) } else { Err(Error::BrokenRingLaw) }
}

/// An invertible 2×2 matrix, which acts on a pair of rows.
pub(crate) struct Unimodular<R>(pub [[R; 2]; 2]);

impl<R: Pid> Unimodular<R> {
    /// The matrix that takes (a, b), not both zero, to (gcd, 0).
    pub fn eliminating(a: &R, b: &R) -> Result<Self> {
        let Bezout { gcd, s, t } = a.bezout(b)?;
        Ok(Self([[s, t], [b.over(&gcd)?.try_neg()?, a.over(&gcd)?]]))
    }

    pub fn apply(&self, upper: &mut [R], lower: &mut [R]) -> Result<()> {
        let [[a, b], [c, d]] = &self.0;
        for (x, y) in upper.iter_mut().zip(lower).filter(|(x, y)| !(x.vanishes() && y.vanishes())) {
            let (mut first, mut second) = (a.try_mul(x)?, c.try_mul(x)?);
            first.add_product(b, y)?;
            second.add_product(d, y)?;
            (*x, *y) = (first, second);
        }
        Ok(())
    }
}
