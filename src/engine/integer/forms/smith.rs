//! The invariant factors, from the cokernel on the pivot columns.
//!
//! More columns can only make a factor smaller. At a prime that does not divide the denominator of
//! the free columns, they are integer combinations of the pivot columns, and change nothing.

use num_bigint::BigInt;
use num_traits::One;

use super::block::RegularBlock;
use super::cokernel::Cokernel;
use crate::engine::Engine;
use crate::engine::integer::congruences::{shared_part, smith};
use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::cutoff::Cutoff;

/// The nanoseconds for each entry and pivot above which another cokernel beats an elimination.
const DEAR_STEP: Cutoff = Cutoff { tuned: 8, lowered: 4 };

/// The matrix without each column whose unit vector is a row, if there are any. Each such column
/// only adds a factor one. A compact basis of a nullspace, transposed, has mostly these.
pub(crate) fn without_unit_rows(a: &Matrix<BigInt>) -> Option<Matrix<BigInt>> {
    let unit_column = |vector: &[BigInt]| {
        row::leading(vector)
            .filter(|&j| vector[j].is_unit() && row::leading(&vector[j + 1..]).is_none())
    };
    let mut spanned = Vec::from_iter(a.rows().filter_map(unit_column));
    spanned.sort_unstable();
    (!spanned.is_empty()).then(|| a.select(0..a.nrows(), row::complement(&spanned, a.ncols())))
}

/// The invariant factors of a matrix with at least as many rows as columns. `engine` is asked only
/// about matrices with independent rows, which need no such help.
pub(crate) fn invariant_factors(
    engine: &dyn Engine<BigInt>,
    block: &dyn RegularBlock,
) -> Result<Option<Vec<BigInt>>> {
    let (layout, a) = (block.layout(), block.layout().matrix);
    let denominator =
        if layout.free.is_empty() { Some(BigInt::ONE) } else { block.free_denominator()? };
    let Some(denominator) = denominator else { return Ok(None) };
    let cokernel = Cokernel::new(block)?;
    let mut factors = cokernel.factors_of_characters()?;

    // The primes at which the free columns matter join those of the elimination.
    let mut doubtful = shared_part(factors.last().unwrap_or(&BigInt::ONE), &denominator)?;
    if !doubtful.is_one() {
        for factor in &mut factors {
            *factor = factor.over(&factor.try_gcd(&doubtful)?)?;
        }
        let steps = a.entries().len() as f64 * layout.rank() as f64;
        let is_dear = |modulus: &BigInt| {
            smith::nanoseconds(a.shape(), modulus).map(|time| DEAR_STEP < time / steps)
        };
        if is_dear(&doubtful)? {
            // The rows of B alone have a last factor that is a multiple of the true one, too.
            let on_rows = engine.invariant_factors(&a.select(layout.rows.clone(), 0..a.ncols()))?;
            doubtful = doubtful.try_gcd(&on_rows[layout.rank() - 1])?;
        }
        if is_dear(&doubtful)? {
            return engine.invariant_factors(&engine.hermite(a)?).map(Some);
        }
    }
    let eliminated = match cokernel.block_factors {
        Some(of_block) if a.nrows() == layout.rank() => of_block,
        _ => smith::invariant_factors(a, &cokernel.modulus.try_mul(&doubtful)?)?,
    };
    factors.iter().zip(&eliminated).map(|(x, y)| x.try_mul(y)).collect::<Result<_>>().map(Some)
}
