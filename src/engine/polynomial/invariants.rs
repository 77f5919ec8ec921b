//! The determinant and the invariant factors.

use super::matrices::{self, constants};
use crate::engine::graded::minimal;
use crate::engine::interface::Engine;
use crate::engine::prime_field::WordMatrix;
use crate::error::Result;
use crate::generic::smith;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, FpPoly, Pid};
use crate::runtime::control::checkpoint;

/// The determinant.
///
/// If the leading matrix is regular, its determinant is the leading coefficient. The rest is the
/// product of the invariant factors, which [deflation](super::deflation) keeps.
pub(super) fn determinant(engine: &dyn Engine<FpPoly>, a: &Matrix<FpPoly>) -> Result<FpPoly> {
    let by_triangulation = |a: &Matrix<FpPoly>| minimal::determinant(engine, a, FpPoly::degree);
    if let Some(a) = constants(a) {
        return a.determinant();
    } else if matrices::is_tiny(a) {
        return by_triangulation(a);
    }
    let transpose = a.transpose();
    if is_upper_triangular(a) || is_upper_triangular(&transpose) {
        return FpPoly::product_of(a.context(), (0..a.nrows()).map(|i| &a[(i, i)]));
    }
    let a = if degree_sum(&transpose) < degree_sum(a) { &transpose } else { a };
    let leading = leading_determinant(a)?;
    if leading.vanishes() {
        return by_triangulation(a);
    }
    by_triangulation(&matrices::deflate(a)?.1)?.normal_associate()?.try_mul(&leading)
}

fn is_upper_triangular(a: &Matrix<FpPoly>) -> bool {
    a.rows().enumerate().all(|(i, vector)| row::leading(&vector[..i]).is_none())
}

/// The determinant of the coefficients that have the degree of their row.
fn leading_determinant(a: &Matrix<FpPoly>) -> Result<FpPoly> {
    let (field, degrees) = (*a.context(), Vec::from_iter(a.rows().map(row_degree)));
    let entry = |i: usize, j| a[(i, j)].coefficients().get(degrees[i]).copied().unwrap_or(0);
    let leading = WordMatrix::from_fn(field.modulus(), a.shape(), entry);
    Ok(FpPoly::new(field, [leading.determinant()?]))
}

/// The invariant factors.
///
/// Most are 1, and [deflation](super::deflation) splits those off. What is left is put in Hermite
/// form, by rows and by columns in turn. A pivot that is alone in its column and divides its row is
/// a diagonal entry. In each round the first pivot is one, or gives way to a proper divisor.
pub(super) fn invariant_factors(a: &Matrix<FpPoly>) -> Result<Vec<FpPoly>> {
    let one = FpPoly::one_in(a.context());
    if let Some(a) = constants(a) {
        return Ok(vec![one; a.rank()?]);
    }
    // The work grows with the sum of the degrees of the rows.
    let transpose = a.transpose();
    let is_better = (a.ncols(), degree_sum(&transpose)) < (a.nrows(), degree_sum(a));
    let (units, mut rest) = matrices::deflate(if is_better { &transpose } else { a })?;
    if rest.nrows() < rest.ncols() {
        rest = rest.transpose();
    }
    let mut diagonal = vec![one; units];
    while !rest.is_zero() {
        let form = matrices::hermite(&rest)?;
        let (mut kept, mut done) = (Vec::new(), Vec::new());
        for (i, j) in form.rows().filter_map(row::leading).enumerate() {
            checkpoint("Smith form", i, form.nrows())?;
            let pivot = &form[(i, j)];
            if kept.iter().all(|&k| form[(k, j)].vanishes()) && divides_all(pivot, &form[i])? {
                diagonal.push(pivot.clone());
                done.push(j);
            } else {
                kept.push(i);
            }
        }
        rest = form.select(kept, row::complement(&done, form.ncols())).transpose();
    }
    diagonal.sort_by_cached_key(|f| f.coefficients().len());
    smith::divisibility_chain(diagonal)
}

fn degree_sum(a: &Matrix<FpPoly>) -> usize {
    a.rows().map(row_degree).sum()
}

fn row_degree(row: &[FpPoly]) -> usize {
    row.iter().filter_map(FpPoly::degree).max().unwrap_or(0)
}

fn divides_all(divisor: &FpPoly, row: &[FpPoly]) -> Result<bool> {
    let divides = |so_far: bool, f| Ok(so_far && (divisor.is_unit() || divisor.is_divisor_of(f)?));
    row.iter().try_fold(true, divides)
}
