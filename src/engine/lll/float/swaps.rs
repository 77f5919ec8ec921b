//! LLL on the triangular factor L of a basis, with odd and even swaps in turn (Villard).
//!
//! A phase tests every second pair of neighbours, and swaps all that fail. These swaps do not depend
//! on each other, so the processor overlaps them, where the classical order would wait for each
//! square root and mispredict each test. The other coefficients are reduced only now and then.

use pulp::Simd;

use super::cancelling::MAX_EXACT;
use super::rows::{LANES, Rows};
use crate::error::Result;
use crate::modular::float::nearest;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;
use crate::runtime::simd::kernel;

/// Coefficients are shrunk by this before they are rounded, which keeps exact halves from flipping.
const SHRINK: f64 = 1.0 - 2e-9;
/// All coefficients are reduced once a row may have grown by this factor. Each bit of it costs
/// about a bit of precision.
const TOLERATED_GROWTH: Tuning = Tuning { tuned: 1024, lowered: 16 };
/// Rows that are size-reduced side by side, to hide the latency of each step.
const CHAINS: usize = 8;
/// No swap gains less than 1 − δ, and no Gram determinant has more bits a row than this to lose.
const BITS_TO_LOSE: f64 = 128.0;

/// A transform that stops here has room for the swaps under way.
pub(super) const LARGE_TRANSFORM: f64 = (1u64 << 36) as f64;

/// Reduces `lower` for each of `deltas` in turn, but stops early once an entry of the transform has
/// passed `limit`. Returns the transform, or `None` if it did not stay exact.
pub(super) fn reduce(lower: &mut Rows, deltas: &[f64], limit: f64) -> Result<Option<Rows>> {
    kernel!(|simd, lower: &'a mut Rows, deltas: &'a [f64], limit: f64| -> Result<Option<Rows>> {
        let mut reduction = Reduction::new(simd, lower);
        reduction.run(deltas, limit)?;
        Ok((reduction.peak < MAX_EXACT).then_some(reduction.transform))
    })
}

/// A swap of rows k − 1 and k, after `quotient` times the first is taken from the second.
#[derive(Clone, Copy, Default)]
struct Swap {
    k: usize,
    quotient: f64,
    /// The square of the new entry (k − 1, k − 1).
    square: f64,
}

struct Reduction<'a, S: Simd> {
    simd: S,
    lower: &'a mut Rows,
    /// The reciprocals of the diagonal of `lower`.
    reciprocals: Vec<f64>,
    transform: Rows,
    /// The largest entry of `transform` after the last size reduction, and for each row a bound on
    /// the factor by which it has grown since.
    largest: f64,
    growths: Vec<f64>,
    /// A bound on all that `transform` ever held.
    peak: f64,
}

impl<'a, S: Simd> Reduction<'a, S> {
    #[inline(always)]
    fn new(simd: S, lower: &'a mut Rows) -> Self {
        let reciprocals = Vec::from_iter((0..lower.count).map(|i| 1.0 / lower.row(i)[i]));
        let (transform, growths) = (Rows::identity(lower.count), vec![1.0; lower.count]);
        Self { simd, lower, reciprocals, transform, largest: 1.0, growths, peak: 1.0 }
    }

    #[inline(always)]
    fn run(&mut self, deltas: &[f64], limit: f64) -> Result<()> {
        let (count, mut stage, mut parity) = (self.lower.count, 0, 0);
        let (mut swaps, mut done) = (vec![Swap::default(); count / 2 + 1], 0usize);
        let budget =
            BITS_TO_LOSE * (count * count) as f64 / (1.0 - deltas[deltas.len() - 1]).max(1e-3);
        for turn in 1usize.. {
            self.size_reduce();
            let is_spent = (turn > 1 && self.largest > limit)
                || self.peak >= MAX_EXACT
                || done as f64 > budget;
            if stage == deltas.len() || is_spent {
                break;
            } else if turn % 256 == 0 {
                checkpoint("reducing a lattice", stage, deltas.len())?;
            }
            let (before, mut growth, mut quiet) = (done, 1.0f64, 0);
            while growth < TOLERATED_GROWTH.get() as f64
                && stage < deltas.len()
                && done < before + count * count
            {
                parity ^= 1;
                let found = self.find_swaps(2 - parity, deltas[stage], &mut swaps);
                for &swap in &swaps[..found] {
                    growth = growth.max(self.exchange_rows(swap));
                }
                for &swap in &swaps[..found] {
                    self.restore_triangle(swap);
                }
                (done, quiet) = (done + found, if found == 0 { quiet + 1 } else { 0 });
                if quiet == 2 {
                    (stage, quiet) = (stage + 1, 0);
                }
            }
            self.peak = self.peak.max(growth * self.largest);
            if done == before {
                break;
            }
        }
        Ok(())
    }

    /// Lists each second k from `first` on that fails the Lovász condition. Returns their number.
    #[inline(always)]
    fn find_swaps(&self, first: usize, delta: f64, swaps: &mut [Swap]) -> usize {
        let (data, stride, mut found) = (self.lower.data(), self.lower.stride, 0);
        for k in (first..self.lower.count).step_by(2) {
            let corner = &data[(k - 1) * (stride + 1)..][..stride + 2];
            let (above, beside, own) = (corner[0], corner[stride], corner[stride + 1]);
            let quotient = nearest(beside * self.reciprocals[k - 1]);
            let remainder = beside - quotient * above;
            let square = remainder * remainder + own * own;
            swaps[found] = Swap { k, quotient, square };
            found += usize::from(square < delta * above * above);
        }
        found
    }

    /// Returns the bound on the growth of the row that moves up.
    #[inline(always)]
    fn exchange_rows(&mut self, Swap { k, quotient, .. }: Swap) -> f64 {
        let (simd, factor) = (self.simd, self.simd.splat_f64s(quotient));
        let lengths = [(k + 1).next_multiple_of(LANES), self.transform.stride];
        for (matrix, length) in [&mut *self.lower, &mut self.transform].into_iter().zip(lengths) {
            let stride = matrix.stride;
            let (upper, own) = matrix.data_mut()[(k - 1) * stride..].split_at_mut(stride);
            let upper = S::as_mut_simd_f64s(&mut upper[..length]).0;
            for (x, y) in upper.iter_mut().zip(S::as_mut_simd_f64s(own).0) {
                (*x, *y) = (simd.sub_f64s(*y, simd.mul_f64s(factor, *x)), *x);
            }
        }
        let growth = self.growths[k] + quotient.abs() * self.growths[k - 1];
        (self.growths[k - 1], self.growths[k]) = (growth, self.growths[k - 1]);
        growth
    }

    /// Reflects columns k − 1 and k, so that row k − 1 ends on the diagonal again.
    #[inline(always)]
    fn restore_triangle(&mut self, Swap { k, square, .. }: Swap) {
        let stride = self.lower.stride;
        let (upper, rest) = self.lower.data_mut()[(k - 1) * stride..].split_at_mut(stride);
        let (norm, above) = (square.sqrt(), rest[k - 1]);
        let reciprocal = 1.0 / norm;
        let (cos, sin) = (upper[k - 1] * reciprocal, upper[k] * reciprocal);
        upper[k - 1..=k].copy_from_slice(&[norm, 0.0]);
        self.reciprocals[k - 1..=k].copy_from_slice(&[reciprocal, 1.0 / (sin * above)]);
        for row in rest.chunks_exact_mut(stride) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cos * x + sin * y, sin * x + -cos * y);
        }
    }

    /// Reduces all coefficients, in groups of rows from the top down.
    #[inline(always)]
    fn size_reduce(&mut self) {
        let (simd, count, stride) = (self.simd, self.lower.count, self.lower.stride);
        let (lower, transform) = (self.lower.data_mut(), self.transform.data_mut());
        let mut peak = simd.splat_f64s(0.0);
        for top in (1..count).step_by(CHAINS) {
            let end = count.min(top + CHAINS);
            for j in (0..end - 1).rev() {
                let (first, reciprocal) = (top.max(j + 1), self.reciprocals[j] * SHRINK);
                let (mut quotients, mut any) = ([0.0; CHAINS], 0.0);
                for (i, quotient) in (first..end).zip(&mut quotients) {
                    *quotient = nearest(lower[i * stride + j] * reciprocal);
                    any += quotient.abs();
                }
                if any == 0.0 {
                    continue;
                }
                let (earlier, group) = lower[..end * stride].split_at_mut(first * stride);
                let source = &earlier[j * stride..][..(j + 1).next_multiple_of(LANES)];
                subtract_multiples(simd, group, stride, quotients, source);
                let (earlier, group) = transform[..end * stride].split_at_mut(first * stride);
                let held = subtract_multiples(
                    simd,
                    group,
                    stride,
                    quotients,
                    &earlier[j * stride..][..stride],
                );
                peak = simd.max_f64s(peak, held);
            }
        }
        let mut largest = simd.splat_f64s(0.0);
        for &x in S::as_simd_f64s(transform).0 {
            largest = simd.max_f64s(largest, simd.abs_f64s(x));
        }
        self.largest = simd.reduce_max_f64s(largest);
        self.peak = self.peak.max(simd.reduce_max_f64s(peak));
        // A NaN spreads along its row, where a maximum might overlook it.
        if (0..count).any(|i| transform[i * stride].is_nan()) {
            self.peak = f64::INFINITY;
        }
        self.growths.fill(1.0);
    }
}

/// Subtracts from each of `rows`, which lie `stride` apart, its own multiple of `source`. Returns the
/// largest magnitudes among the results.
#[inline(always)]
fn subtract_multiples<S: Simd>(
    simd: S,
    rows: &mut [f64],
    stride: usize,
    quotients: [f64; CHAINS],
    source: &[f64],
) -> S::f64s {
    let mut peaks = [simd.splat_f64s(0.0); 2];
    let (rows, source, vectors) =
        (S::as_mut_simd_f64s(rows).0, S::as_simd_f64s(source).0, stride / S::F64_LANES);
    for (v, &y) in source.iter().enumerate() {
        for (i, &quotient) in quotients.iter().enumerate() {
            if let Some(x) = rows.get_mut(i * vectors + v) {
                *x = simd.sub_f64s(*x, simd.mul_f64s(simd.splat_f64s(quotient), y));
                peaks[i % 2] = simd.max_f64s(peaks[i % 2], simd.abs_f64s(*x));
            }
        }
    }
    simd.max_f64s(peaks[0], peaks[1])
}
