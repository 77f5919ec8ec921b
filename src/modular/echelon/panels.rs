//! The base of the elimination for small primes: a whole block in one kernel, by panels of rows.
//!
//! An approximant basis eliminates thousands of blocks of a few dozen rows. There the reductions and
//! conversions around each product would cost more than the product. So the block stays in floats,
//! and a row is reduced only when it is about to act on others.
//!
//! An entry starts below p, and gains one product of two balanced residues for each other row. With
//! fewer rows than the [capacity](FloatModulus::capacity) of the prime it thus stays exact.

use std::ops::Range;

use pulp::{Simd, bytemuck};

use super::halving::RankProfile;
use crate::modular::float::FloatModulus;
use crate::modular::lanes::Lanes;
use crate::modular::rows::{load, store};
use crate::modular::word::Modulus;
use crate::runtime::simd::kernel;

/// So many rows act on all the others in one pass.
const PANEL: usize = 8;

/// Up to this many entries, the passes stay in the nearer caches.
const MOST_ENTRIES: usize = 1 << 14;

/// Whether [`eliminate`] takes a matrix of this shape.
pub(super) fn suits(modulus: Modulus, nrows: usize, ncols: usize) -> bool {
    modulus.get() <= FloatModulus::MAX.into()
        && nrows * ncols <= MOST_ENTRIES
        && nrows < FloatModulus::new(modulus.get() as u32).capacity()
}

/// Turns each row of a block into zero or a row of the reduced echelon form, and records the pivots.
/// The block starts at row `top`, and is zero before `columns`, which run to the end of a row.
pub(super) fn eliminate(
    block: &mut [u64],
    top: usize,
    columns: Range<usize>,
    profile: &mut RankProfile,
) {
    kernel!(|simd,
             block: &'a mut [u64],
             top: usize,
             columns: Range<usize>,
             profile: &'a mut RankProfile|
     -> () {
        let (modulus, nrows) = (profile.modulus, block.len() / columns.end);
        let (lanes, width) =
            (Lanes::new(simd, modulus.get()), columns.len().div_ceil(S::F64_LANES));
        let mut vectors = Vec::with_capacity(nrows * width);
        for row in block.chunks(columns.end) {
            for j in columns.clone().step_by(S::F64_LANES) {
                vectors.push(lanes.floats(load::<S, 1>(simd, row, j)[0]));
            }
        }
        let float = FloatModulus::new(modulus.get() as u32);
        let mut matrix = Panels { simd, modulus, float, vectors, width, settled: 0 };
        matrix.eliminate(nrows, (top, columns.start), profile);
        for (row, vectors) in block.chunks_mut(columns.end).zip(matrix.vectors.chunks(width)) {
            for (j, &x) in columns.clone().step_by(S::F64_LANES).zip(vectors) {
                store(simd, &mut row[j..], [lanes.words(lanes.least(x))]);
            }
        }
    });
}

struct Panels<S: Simd> {
    simd: S,
    modulus: Modulus,
    float: FloatModulus,
    vectors: Vec<S::f64s>,
    /// The number of vectors in a row.
    width: usize,
    /// So many at the start of each row hold only pivot columns, which no longer change.
    settled: usize,
}

impl<S: Simd> Panels<S> {
    /// Reduces the rows of each panel against each other, then all other rows against the panel.
    /// `corner` is the place of the first entry in the whole matrix.
    #[inline(always)]
    fn eliminate(&mut self, nrows: usize, corner: (usize, usize), profile: &mut RankProfile) {
        let (simd, zero) = (self.simd, self.simd.splat_f64s(0.0));
        let (mut source, mut sources) = (vec![[zero]; self.width], vec![[zero; PANEL]; self.width]);
        for top in (0..nrows).step_by(PANEL) {
            let (panel, mut pivots, mut count) = (top..nrows.min(top + PANEL), [(0, 0); PANEL], 0);
            for i in panel.clone() {
                let Some((j, value)) = self.normalise(i) else { continue };
                self.copy_row(i, &mut source, 0);
                for other in (top..i).chain(i + 1..panel.end) {
                    self.clear(other, &[(i, j)], &source);
                }
                (pivots[count], count) = ((i, j), count + 1);
                profile.record(corner.0 + i, corner.1 + j, value);
            }
            for (k, &(i, _)) in pivots[..count].iter().enumerate() {
                self.scale(i, simd.splat_f64s(1.0));
                self.copy_row(i, &mut sources, k);
            }
            for other in (0..top).chain(panel.end..nrows) {
                self.clear(other, &pivots[..count], &sources);
            }
            self.settled = (profile.settled - corner.1) / S::F64_LANES;
        }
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

    /// Reduces a row and makes its first nonzero entry 1. Returns its column and former value.
    #[inline(always)]
    fn normalise(&mut self, i: usize) -> Option<(usize, u64)> {
        self.scale(i, self.simd.splat_f64s(1.0));
        let (modulus, float) = (self.modulus, self.float);
        let entries: &[f64] = bytemuck::cast_slice(self.tail(i));
        let j = entries.iter().position(|&x| x != 0.0)?;
        let pivot = if entries[j] < 0.0 { entries[j] + float.get() } else { entries[j] };
        let inverse = modulus.inverse(pivot as u64).expect("the modulus is prime");
        self.scale(i, self.simd.splat_f64s(float.reduce(inverse as f64)));
        Some((self.settled * S::F64_LANES + j, pivot as u64))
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
