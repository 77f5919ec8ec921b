//! The determinant, the invariant factors and the quotient structure, from minimal bases.

use std::ops::Range;

use super::Polynomials;
use crate::engine::{Engine, Generic};
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, fraction_free, smith};
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, FpPoly, Pid};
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
    if ELIMINATION >= n {
        return fraction_free::determinant(a);
    }
    let basis = Polynomials.nullspace(&a.select(0..half, 0..n), &BasisOptions::default())?;
    if basis.nrows() > n - half {
        return Ok(FpPoly::zero_in(a.context()));
    }
    let pivot = |vector: &[FpPoly]| (0..n).max_by_key(|&j| vector[j].degree());
    let pivots = Vec::from_iter(basis.rows().filter_map(pivot));
    let others = row::complement(&pivots, n);
    let is_odd = others.iter().enumerate().map(|(place, j)| j - place).sum::<usize>() % 2 == 1;

    let upper = determinant(&a.select(0..half, others))?;
    let lower = determinant(&Polynomials.product(&a.select(half..n, 0..n), &basis.transpose())?)?;
    let scale = determinant(&basis.select(0..n - half, pivots))?;
    let magnitude = upper.over(&scale)?.try_mul(&lower)?;
    Ok(if is_odd { -magnitude } else { magnitude })
}

/// The invariant factors, from a regular matrix of minimal degrees that has the same ones.
///
/// All but the last of them divide g = gcd(det, det′), so they can be found modulo g. That is
/// nearly always of low degree.
pub(super) fn invariant_factors(a: &Matrix<FpPoly>) -> Result<Vec<FpPoly>> {
    let minimal = |a: &Matrix<FpPoly>| Polynomials.row_basis(a, &BasisOptions::default());
    let (field, square) = (a.context(), minimal(&minimal(a)?.transpose())?);
    let rank = square.nrows();
    let mut factors = vec![FpPoly::one_in(field); rank];
    if square.entries().iter().all(|f| f.degree() <= Some(0)) {
        return Ok(factors);
    }
    let determinant = determinant(&square)?.normal_associate()?;
    let repeated = determinant.try_gcd(&determinant.derivative())?;
    if !repeated.is_unit() {
        let multiples = Matrix::identity_in(*field, rank)?.scaled(&repeated)?;
        let residues = square.try_map(field, |f| f.residue(&repeated))?;
        let small = minimal(&multiples.above(&residues)?)?;
        factors = smith::invariant_factors_by(&small, |a| Polynomials.hermite(a))?;
    }
    factors[rank - 1] = determinant.over(&FpPoly::product_of(field, &factors[..rank - 1])?)?;
    Ok(factors)
}

/// The structure from a basis of S, whose free columns present U/S.
pub(super) fn structure(a: &Matrix<FpPoly>) -> Result<Structure<FpPoly>> {
    let (rank, n) = (Polynomials.rank(a)?, a.ncols());
    if LOW_RANK >= (rank * rank).div_ceil(n.max(1)) {
        return Generic.structure(a);
    }
    let pivots = pivots(a, 0..n, 0..rank)?;
    let basis = Polynomials.nullspace(a, &BasisOptions::default())?;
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
    let rank = Polynomials.rank(&a.select(0..a.nrows(), 0..middle))?;
    let first = pivots(a, columns.start..middle, ranks.start..rank)?;
    Ok([first, pivots(a, middle..columns.end, rank..ranks.end)?].concat())
}
