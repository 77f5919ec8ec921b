//! The paper's reduced matrix (dI | K) by lifting, which also proves the rank and the pivots.

use num_bigint::BigInt;

use crate::engine::digits::to_matrix;
use crate::engine::integer::lifting::{Fractions, System};
use crate::error::Result;
use crate::matrix::Matrix;

/// −K and d, if the rank and the pivots modulo this prime are the true ones.
pub(super) fn negated_block(system: &System) -> Result<Option<(Matrix<BigInt>, BigInt)>> {
    let Some(x) = free_columns(system)? else { return Ok(None) };
    Ok(Some((to_matrix(&x.numerators)?.transpose(), x.denominator)))
}

/// Each free column as a negated combination of the pivot columns before it, if all are such.
pub(crate) fn free_columns(system: &System) -> Result<Option<Fractions>> {
    let Some(x) = system.dependencies(&system.free)? else { return Ok(None) };
    let others = system.other_rows();
    let on_pivots = system.digits.block(&others, &system.pivots).transpose().to_operand();
    let mut image = system.digits.block(&others, &system.free).transpose().to_digits();
    image.set_depth(image.depth + system.radix.depth_for(x.denominator.bits() as f64));
    let mut image = image.scaled(&x.denominator)?;
    image.add_product(&x.numerators, &on_pivots)?;
    Ok((image.used_depth() == 0).then_some(x))
}
