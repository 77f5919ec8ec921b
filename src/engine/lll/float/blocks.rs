//! LLL in high dimensions, by blocks on the diagonal of L (BLASter; Ducas, Pulles and Stevens).
//!
//! A sweep reduces disjoint blocks, each on its own and recursively. The next sweep takes the blocks
//! that straddle their borders. A swap thus costs the length of a block and not that of a row, and
//! all the rest is matrix products.

use std::ops::Range;

use super::exponent::{exponent_of, power_of_two};
use super::orthogonal::Orthogonal;
use super::rows::{Rows, SPEED};
use super::{seysen, swaps};
use crate::error::Result;
use crate::modular::float::nearest;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::{estimate, parallel};

/// Up to this many rows, single swaps beat blocks.
const SINGLE_BLOCK: Cutoff = Cutoff { tuned: 64, lowered: 4 };
/// The rows of a block, and of a large one, which is cut into blocks in turn.
const BLOCK_ROWS: Tuning = Tuning { tuned: 32, lowered: 4 };
const LARGE_BLOCK_ROWS: Tuning = Tuning { tuned: 128, lowered: 8 };
/// Up to this many rows, no large blocks are needed.
const SMALL_BLOCKS: Cutoff = Cutoff { tuned: 192, lowered: 12 };
/// The size at which the transform of a block stops. Size reduction must undo about its square.
const BLOCK_TRANSFORM: Tuning = Tuning { tuned: 2048, lowered: 2048 };
/// The bits by which coefficients may grow before all are reduced again.
const GROWTH_BITS: Tuning = Tuning { tuned: 8, lowered: 3 };
/// The bits of the highest cliff that blocks can take.
const CLIFF_BITS: Tuning = Tuning { tuned: 22, lowered: 14 };
/// Multipliers beyond this cancel too many bits of L, which is then factored anew.
const MAX_MULTIPLIER: Cutoff = Cutoff { tuned: 1 << 18, lowered: 1 << 6 };
/// Multipliers beyond this were imprecise, so the size reduction is repeated.
const PRECISE_MULTIPLIER: Cutoff = Cutoff { tuned: 1 << 26, lowered: 1 << 10 };
/// The diagonal of a reduced basis falls by about this factor a row.
const GENTLE_SLOPE: f64 = 0.95;
/// The Lovász condition counts as met within this margin, so that rounding cannot undo a swap.
const MARGIN: f64 = 1e-7;

/// Whether a basis of `size` rows is reduced by blocks.
pub(crate) fn are_used_for(size: usize) -> bool {
    SINGLE_BLOCK < size
}

/// Reduces `lower` for each of `deltas` in turn, as far as its transform stays exact. Returns that,
/// or `None` if it overflowed at once.
pub(crate) fn reduce(lower: &mut Rows, deltas: &[f64]) -> Result<Option<Rows>> {
    reduce_within(lower, deltas, swaps::LARGE_TRANSFORM)
}

/// The same, but it stops early once an entry of the transform has passed `limit`.
fn reduce_within(lower: &mut Rows, deltas: &[f64], limit: f64) -> Result<Option<Rows>> {
    let size = lower.count;
    if !are_used_for(size) {
        return swaps::reduce(lower, deltas, limit);
    }
    let is_size_reduced = |i: usize| (0..i).all(|j| lower.row(i)[j].abs() <= lower.row(j)[j].abs());
    if deltas.iter().all(|&delta| reduced_rows(lower, delta) == size)
        && (0..size).all(is_size_reduced)
    {
        return Ok(Some(Rows::identity(size)));
    }
    let block = if SMALL_BLOCKS >= size { BLOCK_ROWS.get() } else { LARGE_BLOCK_ROWS.get() };
    let Some(mut best) = State::size_reduced(lower, &Rows::identity(size), lower)? else {
        return Ok(None);
    };
    // Lengths even out by diffusion, in a time that grows with the square of the number of blocks.
    let mut offsets = (0..256 * size.div_ceil(block).pow(2)).map(|sweep| sweep % 2 * block / 2);
    'stages: for &delta in deltas {
        while reduced_rows(&best.lower, delta) < size {
            let Some(next) = best.advanced(block, &mut offsets, delta, lower)? else {
                break 'stages;
            };
            best = next;
            if best.transform.max_magnitude() > limit {
                break 'stages;
            }
        }
    }
    *lower = best.lower;
    Ok(Some(best.transform))
}

/// Scales columns up where the diagonal falls more steeply than blocks can take. A block that evens
/// out such a cliff leaves the later rows with coefficients as large as the cliff was high.
/// Returns whether it did; the rest of the cliff is then left for the next round.
pub(crate) fn soften_cliffs(lower: &mut Rows) -> bool {
    let (size, mut edge, mut has_scaled) = (lower.count, 0.0f64, false);
    for k in (0..size).filter(|_| are_used_for(size)) {
        let own = lower.row(k)[k].abs();
        edge = own.max(edge * GENTLE_SLOPE);
        let factor = edge / (own * power_of_two(CLIFF_BITS.get() as i64));
        if factor > 1.0 {
            (k..size).for_each(|i| lower.row_mut(i)[k] *= factor);
            has_scaled = true;
        }
    }
    has_scaled
}

/// The number of leading rows that meet the Lovász condition.
fn reduced_rows(lower: &Rows, delta: f64) -> usize {
    (1..lower.count).find(|&k| !meets_lovasz(lower, k, delta)).unwrap_or(lower.count)
}

/// Whether rows k − 1 and k meet the Lovász condition, once the second is reduced by the first.
pub(crate) fn meets_lovasz(lower: &Rows, k: usize, delta: f64) -> bool {
    let above = lower.row(k - 1)[k - 1];
    let (coefficient, ratio) = (lower.row(k)[k - 1] / above, lower.row(k)[k] / above);
    let remainder = coefficient - nearest(coefficient);
    remainder * remainder + ratio * ratio >= delta - MARGIN
}

/// L, and the transform that has led to it.
struct State {
    lower: Rows,
    transform: Rows,
}

/// What the reduction of one block makes of its rows.
struct Step {
    rows: Range<usize>,
    /// The rows of L up to the block, the block itself, and the rows of the whole transform.
    left: Rows,
    diagonal: Rows,
    transform: Rows,
    /// The change of coordinates that makes the block triangular again.
    rotation: Rows,
    /// The length of the entries of the block's own transform.
    bits: i64,
}

impl State {
    /// The state with all coefficients reduced, unless the transform would overflow.
    /// The transform has led from `original` to `lower`.
    fn size_reduced(lower: &Rows, transform: &Rows, original: &Rows) -> Result<Option<Self>> {
        let seysen = seysen::transform(lower);
        let (largest, nanoseconds) =
            (seysen.max_magnitude(), estimate::steps([lower.count; 3]) / SPEED);
        let keeps_precision = MAX_MULTIPLIER >= largest;
        let (transform, lower) = parallel::join(
            nanoseconds,
            || seysen.exactly_times(transform),
            || keeps_precision.then(|| seysen.times(lower)),
        );
        let Some(mut transform) = transform else { return Ok(None) };
        if let Some(lower) = lower {
            return Ok(Some(Self { lower, transform }));
        }
        let factor = |transform: &Rows| {
            Orthogonal::new(&transform.precisely_times(original), 0.0).map(|o| o.lower)
        };
        if PRECISE_MULTIPLIER < largest {
            let Some(shorter) = seysen::transform(&factor(&transform)?).exactly_times(&transform)
            else {
                return Ok(None);
            };
            transform = shorter;
        }
        Ok(Some(Self { lower: factor(&transform)?, transform }))
    }

    /// The state after as many sweeps as the precision allows, and one size reduction. It is `None`
    /// if the `offsets` of the sweeps run out, or the transform would overflow.
    fn advanced(
        &self,
        block: usize,
        offsets: &mut impl Iterator<Item = usize>,
        delta: f64,
        original: &Rows,
    ) -> Result<Option<Self>> {
        let mut next = Self { lower: self.lower.clone(), transform: self.transform.clone() };
        let (size, mut growth) = (self.lower.count, 0);
        while growth <= GROWTH_BITS.get() as i64 && reduced_rows(&next.lower, delta) < size {
            checkpoint("reducing a lattice", reduced_rows(&next.lower, delta), size)?;
            let Some(offset) = offsets.next() else { return Ok(None) };
            let Some(bits) = next.sweep(block, offset, delta)? else { return Ok(None) };
            growth += bits;
        }
        Self::size_reduced(&next.lower, &next.transform, original)
    }

    /// Reduces the blocks of `block` rows, of which the first lacks `offset`. Returns the bits by
    /// which coefficients may have grown, or `None` if a block's transform could not be applied.
    fn sweep(&mut self, block: usize, offset: usize, delta: f64) -> Result<Option<i64>> {
        let size = self.lower.count;
        let ranges = (0..size + offset)
            .step_by(block)
            .map(|start| start.saturating_sub(offset)..size.min(start + block - offset));
        let is_unreduced = |rows: &Range<usize>| {
            (rows.start + 1..rows.end).any(|k| !meets_lovasz(&self.lower, k, delta))
        };
        let ranges = Vec::from_iter(ranges.filter(is_unreduced));
        let count = ranges.len();
        let nanoseconds = estimate::steps([count, block, block, size]) / SPEED;
        let steps = parallel::try_map(ranges, 8.0 * nanoseconds, |rows| self.step(rows, delta))?;
        let steps = Vec::from_iter(steps.into_iter().flatten());
        for Step { rows, left, diagonal, transform, .. } in &steps {
            self.lower.set_block(rows.start, 0, left);
            self.lower.set_block(rows.start, rows.start, diagonal);
            self.transform.set_block(rows.start, 0, transform);
        }
        let rotated = parallel::map(&steps, nanoseconds, |Step { rows, rotation, .. }| {
            self.lower.block(rows.end..size, rows.clone()).times(rotation)
        });
        for (Step { rows, .. }, below) in steps.iter().zip(&rotated) {
            self.lower.set_block(rows.end, rows.start, below);
        }
        let bits = steps.iter().map(|step| step.bits).max().unwrap_or(0);
        Ok((steps.len() == count).then_some(bits))
    }

    fn step(&self, rows: Range<usize>, delta: f64) -> Result<Option<Step>> {
        let (size, block) = (self.lower.count, || self.lower.block(rows.clone(), rows.clone()));
        let Some(own) = reduce_within(&mut block(), &[delta], BLOCK_TRANSFORM.get() as f64)? else {
            return Ok(None);
        };
        let Some(transform) = own.exactly_times(&self.transform.block(rows.clone(), 0..size))
        else {
            return Ok(None);
        };
        let Orthogonal { lower: diagonal, directions } =
            Orthogonal::new(&own.times(&block()), 0.0)?;
        let left = own.times(&self.lower.block(rows.clone(), 0..rows.start));
        let (rotation, bits) = (directions.transposed(), exponent_of(own.max_magnitude()) + 1);
        let step = Step { rows, left, diagonal, transform, rotation, bits };
        Ok(step.rotation.max_magnitude().is_finite().then_some(step))
    }
}
