//! Gauss–Jordan elimination of a small matrix modulo a small prime, in one kernel.
//!
//! The entries are floats, and a row is reduced only when it is about to act on others.

use pulp::{Simd, bytemuck};

use super::lanes::Lanes;
use super::rows::{load, store};
use crate::modular::float::FloatModulus;
use crate::modular::word::Modulus;
use crate::runtime::simd::kernel;

/// So many rows act on all the others in one pass.
const PANEL: usize = 8;

/// Up to this many entries, the passes stay in the nearer caches.
const MOST_ENTRIES: usize = 1 << 14;

/// Whether [`eliminate`] takes a matrix of this shape.
pub(crate) fn suits(modulus: Modulus, nrows: usize, ncols: usize) -> bool {
    modulus.get() <= FloatModulus::MAX.into()
        && nrows * ncols <= MOST_ENTRIES
        && nrows < FloatModulus::new(modulus.get() as u32).capacity()
}

/// Turns each row into zero or a row of the reduced echelon form, and returns the row and the
/// column of each pivot, by ascending rows.
pub(crate) fn eliminate(modulus: Modulus, rows: &mut [&mut [u64]]) -> Vec<(usize, usize)> {
    let rows = &mut Vec::from_iter(rows.iter_mut().map(|row| &mut **row))[..];
    kernel!(|simd, modulus: Modulus, rows: &'a mut [&'a mut [u64]]| -> Vec<(usize, usize)> {
        let (lanes, ncols) = (Lanes::new(simd, modulus.get()), rows.first().map_or(0, |r| r.len()));
        let width = ncols.div_ceil(S::F64_LANES);
        let mut vectors = Vec::with_capacity(rows.len() * width);
        for row in rows.iter() {
            for v in 0..width {
                vectors.push(lanes.floats(load::<S, 1>(simd, row, v * S::F64_LANES)[0]));
            }
        }
        let float = FloatModulus::new(modulus.get() as u32);
        let mut matrix = Floats { simd, modulus, float, vectors, width, settled: 0 };
        let pivots = matrix.eliminate(rows.len());
        for (i, row) in rows.iter_mut().enumerate() {
            for (v, &x) in matrix.vectors[i * width..][..width].iter().enumerate() {
                store(simd, &mut row[v * S::F64_LANES..], [lanes.words(lanes.least(x))]);
            }
        }
        pivots
    })
}

struct Floats<S: Simd> {
    simd: S,
    modulus: Modulus,
    float: FloatModulus,
    vectors: Vec<S::f64s>,
    /// The vectors in a row.
    width: usize,
    /// So many of them hold only columns of earlier pivots, which no longer change.
    settled: usize,
}

impl<S: Simd> Floats<S> {
    #[inline(always)]
    fn eliminate(&mut self, nrows: usize) -> Vec<(usize, usize)> {
        let (simd, zero) = (self.simd, self.simd.splat_f64s(0.0));
        let mut pivots = Vec::with_capacity(nrows);
        let mut is_pivot = vec![false; self.width * S::F64_LANES];
        let (mut source, mut sources) = (vec![[zero]; self.width], vec![[zero; PANEL]; self.width]);
        for top in (0..nrows).step_by(PANEL) {
            let (panel, before) = (top..nrows.min(top + PANEL), pivots.len());
            for i in panel.clone() {
                let Some(j) = self.normalise(i) else { continue };
                self.copy_row(i, &mut source, 0);
                for other in (top..i).chain(i + 1..panel.end) {
                    self.clear(other, &[(i, j)], &source);
                }
                pivots.push((i, j));
                is_pivot[j] = true;
            }
            for (k, &(i, _)) in pivots[before..].iter().enumerate() {
                self.scale(i, simd.splat_f64s(1.0));
                self.copy_row(i, &mut sources, k);
            }
            for other in (0..top).chain(panel.end..nrows) {
                self.clear(other, &pivots[before..], &sources);
            }
            self.settled = is_pivot.iter().take_while(|&&is_pivot| is_pivot).count() / S::F64_LANES;
        }
        pivots
    }

    /// The vectors of a row that can still change.
    #[inline(always)]
    fn tail(&mut self, i: usize) -> &mut [S::f64s] {
        &mut self.vectors[i * self.width..][self.settled..self.width]
    }

    #[inline(always)]
    fn copy_row<const COUNT: usize>(&mut self, i: usize, to: &mut [[S::f64s; COUNT]], k: usize) {
        for (vectors, &x) in to.iter_mut().zip(&*self.tail(i)) {
            vectors[k] = x;
        }
    }

    #[inline(always)]
    fn scale(&mut self, i: usize, factor: S::f64s) {
        let (simd, float) = (self.simd, self.float);
        for x in self.tail(i) {
            *x = float.div_rem_vector(simd, simd.mul_f64s(*x, factor)).1;
        }
    }

    /// Reduces a row and makes its first nonzero entry 1. Returns the column of that entry.
    #[inline(always)]
    fn normalise(&mut self, i: usize) -> Option<usize> {
        self.scale(i, self.simd.splat_f64s(1.0));
        let (modulus, float) = (self.modulus, self.float);
        let entries: &[f64] = bytemuck::cast_slice(self.tail(i));
        let j = entries.iter().position(|&x| x != 0.0)?;
        let pivot = if entries[j] < 0.0 { entries[j] + float.get() } else { entries[j] };
        let inverse = modulus.inverse(pivot as u64).expect("the modulus is prime");
        self.scale(i, self.simd.splat_f64s(float.reduce(inverse as f64)));
        Some(self.settled * S::F64_LANES + j)
    }

    /// Clears the columns of `pivots` in a row. `sources` holds the tails of their rows side by side.
    #[inline(always)]
    fn clear<const COUNT: usize>(
        &mut self,
        i: usize,
        pivots: &[(usize, usize)],
        sources: &[[S::f64s; COUNT]],
    ) {
        let (simd, mut factors) = (self.simd, [0.0; COUNT]);
        let entries: &[f64] = bytemuck::cast_slice(&self.vectors[i * self.width..]);
        for (factor, &(_, j)) in factors.iter_mut().zip(pivots) {
            *factor = -self.float.reduce(entries[j]);
        }
        for (x, sources) in self.tail(i).iter_mut().zip(sources) {
            let mut sum = *x;
            for k in 0..COUNT {
                sum = simd.mul_add_e_f64s(simd.splat_f64s(factors[k]), sources[k], sum);
            }
            *x = sum;
        }
    }
}
