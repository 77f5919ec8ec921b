//! The matrix product modulo any prime below 2^64, as linear combinations of rows of residues.
//!
//! It stands beside [`gemm`](super::gemm), which multiplies only floats, in blocks of one stride,
//! and copies its right operand first. Here the rows are words, lie anywhere and differ in length,
//! as the rows of a polynomial matrix do, and they are read where they lie.
//!
//! A source may be shorter than its target, and then counts as padded with zeros.

mod sums;

use pulp::{Simd, WithSimd, bytemuck};
use sums::{SMALL_BOUND, Small, Summation, Wide, empty};

use super::word::Modulus;
use crate::error::Result;
use crate::runtime::estimate::steps;
use crate::runtime::parallel::spread;
use crate::runtime::simd::arch;

/// The targets in one piece of work: a multiple of those that the kernels update together.
const BAND: usize = 16;

/// The most sources that one pass over the targets reads: their factors stay in the first cache.
const SOURCES_PER_PASS: usize = 64;

/// Below this length, a row is done before the vectors are set up.
const WORTH_VECTORS: usize = 8;

/// The estimated time in which [`sub_combinations`] forms `products` and reduces `sums` of them.
pub(crate) fn nanoseconds(modulus: Modulus, products: f64, sums: f64) -> f64 {
    (products / 40.0 + sums / 6.0) * if modulus.get() < SMALL_BOUND { 1.0 } else { 4.0 }
}

/// target −= factor·source.
pub(crate) fn sub_multiple(modulus: Modulus, target: &mut [u64], factor: u64, source: &[u64]) {
    let target = &mut target[..source.len()];
    if source.len() < WORTH_VECTORS {
        let factor = modulus.neg(factor);
        target.iter_mut().zip(source).for_each(|(x, &y)| *x = modulus.mul_add(factor, y, *x));
    } else {
        arch().dispatch(Modulo(modulus, Multiple { target, factor, source }));
    }
}

/// targets −= factors·sources, where `factors` has a row for each target.
pub(crate) fn sub_combinations(
    modulus: Modulus,
    targets: &mut [&mut [u64]],
    factors: &[u64],
    sources: &[&[u64]],
) {
    debug_assert_eq!(factors.len(), targets.len() * sources.len());
    arch().dispatch(Modulo(modulus, Combinations { targets, factors, sources }));
}

/// Like [`sub_combinations`], for work of any length: it reports progress and uses threads.
pub(crate) fn sub_product(
    modulus: Modulus,
    targets: &mut [&mut [u64]],
    factors: &[u64],
    sources: &[&[u64]],
) -> Result<()> {
    if !factors.is_empty() {
        let length = sources.iter().map(|source| source.len()).max().unwrap_or(0);
        let time =
            nanoseconds(modulus, steps([factors.len(), length]), steps([targets.len(), length]));
        let bands = targets.chunks_mut(BAND).zip(factors.chunks(BAND * sources.len()));
        spread("combining rows", bands, time, |(targets, factors)| {
            sub_combinations(modulus, targets, factors, sources);
        })?;
    }
    Ok(())
}

/// Work that any summation can do.
trait Kernel {
    fn run<S: Simd, const PARTS: usize>(self, summation: impl Summation<S, PARTS>);
}

/// Runs a kernel with the best summation for a modulus.
struct Modulo<K>(Modulus, K);

impl<K: Kernel> WithSimd for Modulo<K> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match self {
            Self(modulus, kernel) if modulus.get() < SMALL_BOUND => {
                kernel.run(Small::new(simd, modulus))
            }
            Self(modulus, kernel) => kernel.run(Wide::new(simd, modulus)),
        }
    }
}

struct Multiple<'a> {
    target: &'a mut [u64],
    factor: u64,
    /// As long as the target.
    source: &'a [u64],
}

impl Kernel for Multiple<'_> {
    #[inline(always)]
    fn run<S: Simd, const PARTS: usize>(self, summation: impl Summation<S, PARTS>) {
        let simd = summation.simd();
        let factor = summation.factor(simd.splat_u64s(self.factor));
        for start in (0..self.target.len()).step_by(S::U64_LANES) {
            let [x] = load(simd, self.target, start);
            let [y] = load(simd, self.source, start);
            let product = summation.add(empty(simd), factor, summation.operand(y));
            store(simd, &mut self.target[start..], [summation.subtract(x, product)]);
        }
    }
}

struct Combinations<'a, 'b> {
    targets: &'a mut [&'b mut [u64]],
    factors: &'a [u64],
    sources: &'a [&'a [u64]],
}

impl Kernel for Combinations<'_, '_> {
    #[inline(always)]
    fn run<S: Simd, const PARTS: usize>(self, summation: impl Summation<S, PARTS>) {
        let Self { targets, factors, sources } = self;
        let (stride, per_pass) = (sources.len(), summation.capacity().min(SOURCES_PER_PASS));
        // The targets to update together: their sums, of one or two vectors for each of two
        // vectors of a row, take half of the registers.
        let most = S::REGISTER_COUNT / if PARTS == 1 { 4 } else { 8 };
        for (pass, sources) in sources.chunks(per_pass).enumerate() {
            let mut done = 0;
            while done < targets.len() {
                let factors = &factors[done * stride + pass * per_pass..];
                let band = Combinations { targets: &mut targets[done..], factors, sources };
                done += match band.targets.len().min(most) {
                    8.. => band.update::<S, PARTS, 8>(summation, stride),
                    4.. => band.update::<S, PARTS, 4>(summation, stride),
                    2.. => band.update::<S, PARTS, 2>(summation, stride),
                    _ => band.update::<S, PARTS, 1>(summation, stride),
                };
            }
        }
    }
}

impl Combinations<'_, '_> {
    /// Updates the first `ROWS` targets, two vectors of each at a time, and returns their number.
    /// Their factors lie `stride` apart.
    #[inline(always)]
    fn update<S: Simd, const PARTS: usize, const ROWS: usize>(
        self,
        summation: impl Summation<S, PARTS>,
        stride: usize,
    ) -> usize {
        let (simd, Self { targets, factors, sources }) = (summation.simd(), self);
        // parts[i][part][k] is one part of the factor of source k in target i.
        let mut parts = [[[0; SOURCES_PER_PASS]; PARTS]; ROWS];
        for (i, parts) in parts.iter_mut().enumerate() {
            for k in (0..sources.len()).step_by(S::U64_LANES) {
                let [residues] = load(simd, &factors[i * stride..], k);
                for (part, vector) in parts.iter_mut().zip(summation.factor(residues)) {
                    store(simd, &mut part[k..], [vector]);
                }
            }
        }
        let length = sources.iter().map(|source| source.len()).max().unwrap_or(0);
        for start in (0..length).step_by(2 * S::U64_LANES) {
            let mut sums = [[empty(simd); 2]; ROWS];
            for (k, source) in (0..SOURCES_PER_PASS).zip(sources) {
                let [y, z] = load(simd, source, start);
                let (y, z) = (summation.operand(y), summation.operand(z));
                for (sums, parts) in sums.iter_mut().zip(&parts) {
                    let mut factor = y;
                    for part in 0..PARTS {
                        factor[part] = simd.splat_u64s(parts[part][k]);
                    }
                    *sums = [summation.add(sums[0], factor, y), summation.add(sums[1], factor, z)];
                }
            }
            for (target, sums) in targets[..ROWS].iter_mut().zip(sums) {
                let [y, z] = load(simd, target, start);
                let differences = [summation.subtract(y, sums[0]), summation.subtract(z, sums[1])];
                store(simd, &mut target[start..], differences);
            }
        }
        ROWS
    }
}

/// The vectors from `start` on, with zeros beyond the end of the row.
#[inline(always)]
pub(super) fn load<S: Simd, const COUNT: usize>(
    simd: S,
    row: &[u64],
    start: usize,
) -> [S::u64s; COUNT] {
    let mut vectors = [simd.splat_u64s(0); COUNT];
    if let Some(words) = row.get(start..start + COUNT * S::U64_LANES) {
        bytemuck::cast_slice_mut(&mut vectors).copy_from_slice(words);
    } else if start < row.len() {
        for (i, vector) in vectors.iter_mut().enumerate() {
            *vector = simd.partial_load_u64s(&row[row.len().min(start + i * S::U64_LANES)..]);
        }
    }
    vectors
}

/// Writes as much of the vectors as the row has room for.
#[inline(always)]
pub(super) fn store<S: Simd, const COUNT: usize>(
    simd: S,
    row: &mut [u64],
    vectors: [S::u64s; COUNT],
) {
    if let Some(words) = row.get_mut(..COUNT * S::U64_LANES) {
        words.copy_from_slice(bytemuck::cast_slice(&vectors));
    } else {
        for (i, vector) in vectors.into_iter().enumerate() {
            let start = row.len().min(i * S::U64_LANES);
            simd.partial_store_u64s(&mut row[start..], vector);
        }
    }
}
