//! The number-theoretic transform modulo a prime q just below 2^49.
//!
//! The forward transform is Gentleman and Sande's (decimation in frequency), and the inverse is Cooley
//! and Tukey's, so neither permutes. Both take two stages at a time.
//!
//! Sums are reduced lazily. [`Lanes::mul`] needs |a·b| < 4q·2^49, and a root is at most about q/2,
//! so any value below 8q may be multiplied. Going forward, four values of at most 4q/3 sum to at
//! most 16q/3. A product of such a sum is at most 5q/6, and the one output that is neither multiplied
//! nor reduced is a sum of two products of values up to 8q/3, each at most 2q/3: again 4q/3.
//! Going back, each output is a sum of at most three products and reduced values.
//!
//! The values come in an order that depends on the vector width, which no pointwise product sees.

use std::sync::Arc;

use pulp::{Simd, bytemuck};

use super::roots::{PRIMES, Roots};
use crate::modular::lanes::Lanes;
use crate::runtime::simd::vectorized;

/// The last three stages work on eight of the widest vectors.
pub(crate) const SHORTEST: usize = 64;

/// A transform of up to this many values runs stage by stage within the first cache.
const CACHED: usize = 2048;

/// The transform of one length, a power of two from [`SHORTEST`] to 2^32.
pub(super) struct Ntt<S: Simd> {
    pub lanes: Lanes<S>,
    roots: Arc<Roots>,
}

impl<S: Simd> Ntt<S> {
    /// For the transform prime at `index`.
    pub fn new(simd: S, index: usize, length: usize) -> Self {
        Self { lanes: Lanes::new(simd, PRIMES[index].0.get()), roots: Roots::get(index, length) }
    }

    /// Turns coefficients of magnitude at most 4q/3 into values of magnitude at most 2^48.
    pub fn forward(&self, data: &mut [S::f64s]) {
        let is_cached = data.len() * S::F64_LANES <= CACHED;
        vectorized(
            self.lanes.simd,
            #[inline(always)]
            || {
                let (lanes, simd, mut size) = (self.lanes, self.lanes.simd, data.len());
                while size * S::F64_LANES >= 32 {
                    two_stages(
                        data,
                        size,
                        S::as_simd_f64s(&self.roots.forward).0,
                        #[inline(always)]
                        |x, [w, iw, ww]| {
                            let ((a0, a2), (a1, a3)) =
                                (butterfly(simd, x[0], x[2]), butterfly(simd, x[1], x[3]));
                            let (b0, b1) = butterfly(simd, a0, a1);
                            let (b2, b3) = butterfly(simd, lanes.mul(a2, w), lanes.mul(a3, iw));
                            [lanes.reduce(b0), lanes.mul(b1, ww), b2, lanes.mul(b3, ww)]
                        },
                    );
                    if !is_cached {
                        return;
                    }
                    size /= 4;
                }
                if size * S::F64_LANES == 16 {
                    one_stage(
                        data,
                        size,
                        S::as_simd_f64s(&self.roots.forward).0,
                        #[inline(always)]
                        |x, y, w| {
                            let (sum, difference) = butterfly(simd, x, y);
                            (lanes.reduce(sum), lanes.mul(difference, w))
                        },
                    );
                }
                let roots = eighth_roots(simd, S::as_simd_f64s(&self.roots.forward).0);
                for block in data.as_chunks_mut().0 {
                    *block = eight_point(lanes, simd.deinterleave_shfl_f64s(*block), roots);
                }
            },
        );
        if !is_cached {
            data.chunks_exact_mut(data.len() / 4).for_each(|quarter| self.forward(quarter));
        }
    }

    /// Turns values of magnitude at most q into the coefficients times the length, at most 2q.
    pub fn inverse(&self, data: &mut [S::f64s]) {
        let is_cached = data.len() * S::F64_LANES <= CACHED;
        if !is_cached {
            data.chunks_exact_mut(data.len() / 4).for_each(|quarter| self.inverse(quarter));
        }
        vectorized(
            self.lanes.simd,
            #[inline(always)]
            || {
                let (lanes, simd, mut size) = (self.lanes, self.lanes.simd, data.len());
                if is_cached {
                    let roots = eighth_roots(simd, S::as_simd_f64s(&self.roots.inverse).0);
                    for block in data.as_chunks_mut().0 {
                        *block = simd.interleave_shfl_f64s(eight_point(lanes, *block, roots));
                    }
                    size = 32 / S::F64_LANES;
                    if data.len().ilog2() % 2 != size.ilog2() % 2 {
                        one_stage(
                            data,
                            size / 2,
                            S::as_simd_f64s(&self.roots.inverse).0,
                            #[inline(always)]
                            |x, y, w| butterfly(simd, x, lanes.mul(y, w)),
                        );
                        size *= 2;
                    }
                }
                while size <= data.len() {
                    two_stages(
                        data,
                        size,
                        S::as_simd_f64s(&self.roots.inverse).0,
                        #[inline(always)]
                        |x, [w, iw, ww]| {
                            let (a0, a1) = butterfly(simd, lanes.reduce(x[0]), lanes.mul(x[1], ww));
                            let (a2, a3) = butterfly(simd, x[2], lanes.mul(x[3], ww));
                            let (b0, b2) = butterfly(simd, a0, lanes.mul(a2, w));
                            let (b1, b3) = butterfly(simd, a1, lanes.mul(a3, iw));
                            [b0, b1, b2, b3]
                        },
                    );
                    size *= 4;
                }
            },
        );
    }
}

/// In each block of `size`, maps entry j of both halves, given ω^j for the root of the block.
#[inline(always)]
fn one_stage<T: Copy>(data: &mut [T], size: usize, roots: &[T], map: impl Fn(T, T, T) -> (T, T)) {
    for block in data.chunks_exact_mut(size) {
        let (xs, ys) = block.split_at_mut(size / 2);
        for ((x, y), &root) in xs.iter_mut().zip(ys).zip(&roots[size / 2..]) {
            (*x, *y) = map(*x, *y, root);
        }
    }
}

/// Likewise for the quarters, given ω^j, i·ω^j and ω^2j, where i has order 4.
#[inline(always)]
fn two_stages<T: Copy>(
    data: &mut [T],
    size: usize,
    roots: &[T],
    map: impl Fn([T; 4], [T; 3]) -> [T; 4],
) {
    let quarter = size / 4;
    let roots = [2, 3, 1].map(|k| &roots[k * quarter..][..quarter]);
    for block in data.chunks_exact_mut(size) {
        let (low, high) = block.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        for j in 0..quarter {
            [a[j], b[j], c[j], d[j]] =
                map([a[j], b[j], c[j], d[j]], [roots[0][j], roots[1][j], roots[2][j]]);
        }
    }
}

#[inline(always)]
fn butterfly<S: Simd>(simd: S, x: S::f64s, y: S::f64s) -> (S::f64s, S::f64s) {
    (simd.add_f64s(x, y), simd.sub_f64s(x, y))
}

/// ω, ω² and ω³ for the root of order 8 in `table`.
#[inline(always)]
fn eighth_roots<S: Simd>(simd: S, table: &[S::f64s]) -> [S::f64s; 3] {
    let table: &[f64] = bytemuck::cast_slice(table);
    [simd.splat_f64s(table[5]), simd.splat_f64s(table[6]), simd.splat_f64s(table[7])]
}

/// The reduced transform of length 8 in each lane, in natural order.
#[inline(always)]
fn eight_point<S: Simd>(lanes: Lanes<S>, x: [S::f64s; 8], roots: [S::f64s; 3]) -> [S::f64s; 8] {
    let (simd, [w, i, w3]) = (lanes.simd, roots);
    let (a0, b0) = butterfly(simd, x[0], x[4]);
    let (a1, b1) = butterfly(simd, x[1], x[5]);
    let (a2, b2) = butterfly(simd, x[2], x[6]);
    let (a3, b3) = butterfly(simd, x[3], x[7]);
    let (c0, c2) = butterfly(simd, a0, a2);
    let (c1, c3) = butterfly(simd, a1, a3);
    let (d0, d2) = butterfly(simd, b0, lanes.mul(b2, i));
    let (d1, d3) = butterfly(simd, lanes.mul(b1, w), lanes.mul(b3, w3));
    let mut y = x;
    (y[0], y[4]) = butterfly(simd, c0, c1);
    (y[1], y[5]) = butterfly(simd, d0, d1);
    (y[2], y[6]) = butterfly(simd, c2, lanes.mul(c3, i));
    (y[3], y[7]) = butterfly(simd, d2, lanes.mul(d3, i));
    for value in &mut y {
        *value = lanes.reduce(*value);
    }
    y
}
