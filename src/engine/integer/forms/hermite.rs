//! Hermite forms: that of the pivot columns, carried to the others by the reduced echelon form.

use num_bigint::BigInt;

use super::cokernel::{Cokernel, congruences, solutions_as_rows};
use super::reduced::negated_block;
use crate::engine::digits::product;
use crate::engine::integer::lifting::System;
use crate::error::Result;
use crate::generic::hermite::reduce_echelon;
use crate::matrix::Matrix;
use crate::runtime::control::checkpoint;

/// The nonzero rows of the Hermite form.
pub(crate) fn hermite(system: &System) -> Result<Option<Matrix<BigInt>>> {
    let Some((k, d)) = negated_block(system)? else { return Ok(None) };
    let Some(cokernel) = Cokernel::new(system)? else { return Ok(None) };
    let on_pivots = cokernel.hermite()?;
    let on_free = product(&on_pivots, &k)?;
    interleave(&system.pivots, &on_pivots, &on_free, &-d).map(Some)
}

/// The Hermite form of the nullspace, for a system whose columns are in reverse order.
///
/// A solution then starts, in the original order, at a free column. So the form is that of
/// Y = {α : K·α ≡ 0 mod d}, carried to the pivot columns.
pub(crate) fn canonical_nullspace(system: &System) -> Result<Option<Matrix<BigInt>>> {
    let Some((k, d)) = negated_block(system)? else { return Ok(None) };
    let reversed = |a: &Matrix<BigInt>| a.select((0..a.nrows()).rev(), (0..a.ncols()).rev());
    let lattice = solutions_as_rows(&congruences(&k, &d).solutions()?, k.ncols())?;
    let alpha = reduce_echelon(&reversed(&lattice))?;
    let x = product(&alpha, &reversed(&k).transpose())?;
    let free = Vec::from_iter(system.free.iter().rev().map(|j| system.matrix.ncols() - 1 - j));
    interleave(&free, &alpha, &x, &d).map(Some)
}

/// The matrix with `chosen` on the ascending `columns`, and `rest` over `divisor` on the others.
fn interleave(
    columns: &[usize],
    chosen: &Matrix<BigInt>,
    rest: &Matrix<BigInt>,
    divisor: &BigInt,
) -> Result<Matrix<BigInt>> {
    Matrix::build(&(), chosen.nrows(), chosen.ncols() + rest.ncols(), |i, j| {
        if j == 0 {
            checkpoint("Hermite form", i, chosen.nrows())?;
        }
        Ok(match columns.binary_search(&j) {
            Ok(k) => chosen[(i, k)].clone(),
            Err(before) => &rest[(i, j - before)] / divisor,
        })
    })
}
