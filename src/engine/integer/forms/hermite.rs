//! Echelon forms. The Hermite form is that of the pivot columns, carried to the others by the
//! reduced echelon form.

use num_bigint::BigInt;

use super::block::RegularBlock;
use super::cokernel::Cokernel;
use crate::engine::digits::product;
use crate::engine::integer::congruences::solution_basis;
use crate::error::Result;
use crate::generic::hermite::reduce_echelon;
use crate::generic::reduced::ReducedMatrix;
use crate::matrix::Matrix;
use crate::ring::integer::long::Divisor;
use crate::runtime::control::checkpoint;

/// The reduced row echelon form (dI | K), in lowest terms.
pub(crate) fn reduced(block: &dyn RegularBlock) -> Result<Option<ReducedMatrix<BigInt>>> {
    let Some(x) = block.free_columns()? else { return Ok(None) };
    let (layout, (free, rank)) = (block.layout(), x.numerators.shape());
    let k = Matrix::build(&(), rank, free, |i, j| Ok(-&x.numerators[(j, i)]))?;
    let permutation = [&layout.pivots[..], &layout.free].concat();
    Ok(Some(ReducedMatrix { d: x.denominator, k, permutation }))
}

/// The nonzero rows of the Hermite form.
pub(crate) fn hermite(block: &dyn RegularBlock) -> Result<Option<Matrix<BigInt>>> {
    let Some(ReducedMatrix { d, k, .. }) = reduced(block)? else { return Ok(None) };
    let on_pivots = Cokernel::new(block)?.hermite(block.layout())?;
    interleave(&block.layout().pivots, &on_pivots, &product(&on_pivots, &k)?, &d).map(Some)
}

/// The Hermite form of the nullspace, for a matrix whose columns are in reverse order.
///
/// A solution then starts, in the original order, at a free column. So the form is that of
/// Y = {α : K·α ≡ 0 mod d}, carried to the pivot columns.
pub(crate) fn canonical_nullspace(block: &dyn RegularBlock) -> Result<Option<Matrix<BigInt>>> {
    let Some(ReducedMatrix { d, k, .. }) = reduced(block)? else { return Ok(None) };
    let reversed = |a: &Matrix<BigInt>| a.select((0..a.nrows()).rev(), (0..a.ncols()).rev());
    let alpha = reduce_echelon(&reversed(&solution_basis(&k, &d)?))?;
    let on_pivots = product(&alpha, &reversed(&k).transpose())?;
    let layout = block.layout();
    let free = Vec::from_iter(layout.free.iter().rev().map(|j| layout.matrix.ncols() - 1 - j));
    interleave(&free, &alpha, &on_pivots, &-d).map(Some)
}

/// The matrix with `chosen` on the ascending `columns`, and `rest` over `divisor` on the others.
fn interleave(
    columns: &[usize],
    chosen: &Matrix<BigInt>,
    rest: &Matrix<BigInt>,
    divisor: &BigInt,
) -> Result<Matrix<BigInt>> {
    let divisor = Divisor::new(divisor, divisor.bits());
    Matrix::build(&(), chosen.nrows(), chosen.ncols() + rest.ncols(), |i, j| {
        match columns.binary_search(&j) {
            Ok(k) => Ok(chosen[(i, k)].clone()),
            Err(before) => checkpoint("Hermite form", i, chosen.nrows())
                .map(|()| divisor.exact(&rest[(i, j - before)])),
        }
    })
}
