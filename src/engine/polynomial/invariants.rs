//! The determinant, the invariant factors and the quotient structure, from minimal bases.

use std::ops::Range;

use super::matrices::{self, constants};
use crate::engine::interface::{Engine, Generic};
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::generic::{Form, fraction_free, smith};
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, FpPoly, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Up to this size, fraction-free elimination takes fewer products than a kernel.
const ELIMINATION: Cutoff = Cutoff { tuned: 4, lowered: 1 };

/// Up to a squared rank of this times the columns, the reduced matrix costs less than a basis.
const LOW_RANK: Cutoff = Cutoff { tuned: 2, lowered: 0 };

/// The determinant, by block triangulation (after Labahn, Neiger and Zhou, 2017).
///
/// Let N be a basis of the nullspace of the upper rows, with pivots in the columns J, and I the
/// other columns. Then A·(identity_I | Nᵀ) is block triangular, and the second factor has
/// determinant ± det N_J.
pub(super) fn determinant(a: &Matrix<FpPoly>) -> Result<FpPoly> {
    let (n, half) = (a.nrows(), a.nrows() / 2);
    if let Some(a) = constants(a) {
        return a.determinant();
    } else if ELIMINATION >= n {
        return fraction_free::determinant(a);
    }
    let basis = minimal_nullspace(&a.select(0..half, 0..n))?;
    if basis.nrows() > n - half {
        return Ok(FpPoly::zero_in(a.context()));
    }
    let pivot = |vector: &[FpPoly]| (0..n).max_by_key(|&j| vector[j].degree());
    let pivots = Vec::from_iter(basis.rows().filter_map(pivot));
    let others = row::complement(&pivots, n);
    let is_odd = others.iter().enumerate().map(|(place, j)| j - place).sum::<usize>() % 2 == 1;

    let upper = determinant(&a.select(0..half, others))?;
    let lower = determinant(&matrices::product(&a.select(half..n, 0..n), &basis.transpose())?)?;
    let scale = determinant(&basis.select(0..n - half, pivots))?;
    let magnitude = upper.over(&scale)?.try_mul(&lower)?;
    Ok(if is_odd { -magnitude } else { magnitude })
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
    diagonal.sort_by_key(FpPoly::degree);
    smith::divisibility_chain(diagonal, |_, _, _, _| Ok(()))
}

fn degree_sum(a: &Matrix<FpPoly>) -> usize {
    a.rows().filter_map(|row| row.iter().filter_map(FpPoly::degree).max()).sum()
}

fn divides_all(divisor: &FpPoly, row: &[FpPoly]) -> Result<bool> {
    let divides = |so_far: bool, f| Ok(so_far && (divisor.is_unit() || divisor.is_divisor_of(f)?));
    row.iter().try_fold(true, divides)
}

fn minimal_nullspace(a: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
    matrices::nullspace(a, &vec![0; a.ncols()], Form::Compact)
}

/// The structure from a basis of S, whose free columns present U/S.
pub(super) fn structure(a: &Matrix<FpPoly>) -> Result<Structure<FpPoly>> {
    if let Some(a) = constants(a) {
        return a.structure();
    }
    let (rank, n) = (matrices::rank(a)?, a.ncols());
    if LOW_RANK >= (rank * rank).div_ceil(n.max(1)) {
        return Generic.structure(a);
    }
    let pivots = pivots(a, 0..n, 0..rank)?;
    let basis = minimal_nullspace(a)?;
    let relations = basis.select(0..basis.nrows(), row::complement(&pivots, n));
    Structure::new(a.context(), n, pivots, invariant_factors(&relations)?)
}

/// The pivots among `columns`, given the ranks of all columns before its start and before its end.
fn pivots(a: &Matrix<FpPoly>, columns: Range<usize>, ranks: Range<usize>) -> Result<Vec<usize>> {
    if ranks.is_empty() || ranks.len() == columns.len() {
        return Ok(columns.take(ranks.len()).collect());
    }
    // The pivots usually come first.
    let middle = columns.start + ranks.len().max(columns.len() / 2);
    let rank = matrices::rank(&a.select(0..a.nrows(), 0..middle))?;
    let first = pivots(a, columns.start..middle, ranks.start..rank)?;
    Ok([first, pivots(a, middle..columns.end, rank..ranks.end)?].concat())
}
