//! LLL reduction of integer lattices.
//!
//! As in Lehmer's gcd, floats reduce the leading bits of the basis, and the transform they find is
//! applied exactly; then the next bits come into view. The result is proved reduced, or else
//! finished in exact arithmetic.

pub(crate) mod float;

pub(crate) mod certificate;
pub(crate) mod exact;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use self::float::{Orthogonal, Rows};
use crate::engine::digits::product;
use crate::error::{Error, Result};
use crate::generic::BasisOptions;
use crate::matrix::{Matrix, row};
use crate::runtime::control::checkpoint;

const DEFAULT_DELTA: f64 = 0.99;
/// Most of the work is done with this δ, whose swaps gain more each.
pub(crate) const QUICK_DELTA: f64 = 0.75;
/// The share of the largest entry that a round can resolve. The rest of the precision absorbs the
/// errors that its row operations magnify.
const FLOOR: f64 = 1.0 / (1u64 << 34) as f64;
/// Rows this many bits shorter than the longest are too near the floor, and are reduced on their own.
const SKEW_BITS: i64 = 20;
/// The leading bits of a multiplier that floats get right.
const MULTIPLIER_BITS: i64 = 36;

/// The δ that `options` ask for.
pub(crate) fn delta(options: &BasisOptions) -> Result<f64> {
    match options.delta.unwrap_or(DEFAULT_DELTA) {
        delta if 0.25 < delta && delta < 1.0 => Ok(delta),
        delta => Err(Error::invalid_option("delta", format!("{delta} is not between 0.25 and 1"))),
    }
}

/// An LLL-reduced basis of the span of independent rows.
pub(crate) fn reduce(basis: Matrix<BigInt>, delta: f64) -> Result<Matrix<BigInt>> {
    // The float nearest to a decimal δ may lie below it.
    let delta = delta.next_up();
    // Floats aim a little higher, so that the proof has room for its error bounds.
    let basis = shorten(shorten(basis, QUICK_DELTA)?, delta + (1.0 - delta) / 32.0)?;
    if basis.nrows() < 2 || certificate::proves_reduced(&basis, delta)? {
        return Ok(basis);
    }
    exact::reduce(&basis, delta)
}

/// Another basis of the span of independent rows, as well reduced as floats can make it.
pub(crate) fn shorten(mut basis: Matrix<BigInt>, delta: f64) -> Result<Matrix<BigInt>> {
    let (size, cols) = basis.shape();
    let total_length = |basis: &Matrix<BigInt>| basis.rows().map(length).sum::<i64>();
    while basis.nrows() > 1 {
        let (before, top) = (total_length(&basis), length(basis.entries()));
        let floats = to_floats(&basis, top);
        // A higher floor asks less of the precision.
        let attempt = |floor: f64| Orthogonal::new(&floats, floor)?.reduce(delta);
        let proposal =
            attempt(FLOOR)?.map_or_else(|| attempt(FLOOR.sqrt()), |found| Ok(Some(found)))?;
        let Some(proposal) = proposal else { break };
        basis =
            product(&Matrix::from_fn(size, size, |i, j| proposal[i * size + j] as i64)?, &basis)?;
        if total_length(&basis) < before {
            continue;
        }
        let top = length(basis.entries());
        let (short, mut long): (Vec<_>, Vec<_>) =
            basis.to_rows().into_iter().partition(|vector| length(vector) < top - SKEW_BITS);
        if short.is_empty() {
            break;
        }
        let short = shorten(Matrix::from_vectors(&(), cols, short), delta)?;
        shorten_against(&short, &mut long)?;
        basis = short.above(&Matrix::from_vectors(&(), cols, long))?;
        if total_length(&basis) >= before {
            break;
        }
    }
    Ok(basis)
}

/// Subtracts from each of `vectors` a nearby combination of the rows of a reduced `basis`.
pub(crate) fn shorten_against<'a>(
    basis: &Matrix<BigInt>,
    vectors: impl IntoIterator<Item = &'a mut Vec<BigInt>>,
) -> Result<()> {
    let top = length(basis.entries());
    let orthogonal = Orthogonal::new(&to_floats(basis, top), FLOOR * FLOOR)?;
    let norm = |vector: &[BigInt]| vector.iter().map(|x| x * x).sum::<BigInt>();
    for vector in vectors {
        loop {
            let as_matrix = Matrix::from_parts((), 1, vector.len(), vector.clone());
            let own = length(vector);
            let largest =
                orthogonal.coordinates(&to_floats(&as_matrix, own), false).max_magnitude();
            // Only the leading bits of large multipliers are known; the next pass finds more.
            let shift =
                (largest.max(FLOOR).log2().min(1e3) as i64 + own - top - MULTIPLIER_BITS).max(0);
            let multipliers = orthogonal.coordinates(&to_floats(&as_matrix, top + shift), true);
            let mut candidate = vector.clone();
            for (&multiplier, source) in multipliers.row(0).iter().zip(basis.rows()) {
                row::sub_multiple(
                    &mut candidate,
                    &(BigInt::from(multiplier as i64) << shift),
                    source,
                )?;
            }
            checkpoint("rounding against a lattice", 0, 1)?;
            let (before, after) = (norm(vector), norm(&candidate));
            if after < before {
                *vector = candidate;
            }
            if after * 2u8 >= before {
                break;
            }
        }
    }
    Ok(())
}

/// The bits of the longest entry.
fn length(entries: &[BigInt]) -> i64 {
    entries.iter().map(BigInt::bits).max().unwrap_or(0) as i64
}

/// The entries divided by 2^`exponent`, to within a rounding or 2^−500.
fn to_floats(matrix: &Matrix<BigInt>, exponent: i64) -> Rows {
    let dropped = (exponent - 500).max(0);
    let unit = 2f64.powi((dropped - exponent) as i32);
    let mut floats = Rows::zeros(matrix.nrows(), matrix.ncols());
    for (i, entries) in matrix.rows().enumerate() {
        for (target, entry) in floats.row_mut(i).iter_mut().zip(entries) {
            let leading = if dropped == 0 { entry.to_f64() } else { (entry >> dropped).to_f64() };
            *target = leading.unwrap_or(f64::INFINITY) * unit;
        }
    }
    floats
}
