//! Linear combinations of rows of residues modulo a prime.
//!
//! A source may be shorter than its target, and then counts as padded with zeros.

use pulp::{Simd, WithSimd, bytemuck};

use super::lanes::{Lanes, MODULUS_BOUND};
use crate::modular::simd::arch;
use crate::modular::word::Modulus;

/// Below this, several products of residues add up exactly in an `f64`.
const SMALL_PRIME_BOUND: u64 = 1 << 25;

/// The most sources that one pass over the targets reads: their factors stay in the first cache.
const SOURCES_PER_PASS: usize = 64;

/// The time of `products` in [`sub_combinations`], which add up to `sums` residues.
pub(crate) fn nanoseconds(modulus: Modulus, products: usize, sums: usize) -> usize {
    if modulus.get() < SMALL_PRIME_BOUND {
        products / 40 + sums / 6
    } else {
        products / 3 + 2 * sums
    }
}

/// target −= factor·source.
pub(crate) fn sub_multiple(modulus: Modulus, target: &mut [u64], factor: u64, source: &[u64]) {
    let target = &mut target[..source.len()];
    arch().dispatch(AddMultiple { modulus, target, factor: modulus.neg(factor), source });
}

/// row *= factor.
pub(crate) fn scale(modulus: Modulus, row: &mut [u64], factor: u64) {
    row.iter_mut().for_each(|x| *x = modulus.mul(*x, factor));
}

struct AddMultiple<'a> {
    modulus: Modulus,
    target: &'a mut [u64],
    factor: u64,
    source: &'a [u64],
}

impl WithSimd for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { modulus, mut target, factor, mut source } = self;
        if modulus.get() < MODULUS_BOUND && !S::IS_SCALAR {
            let (lanes, factor) = (Lanes::new(simd, modulus.get()), simd.splat_f64s(factor as f64));
            let (targets, sources);
            (targets, target) = S::as_mut_simd_u64s(target);
            (sources, source) = S::as_simd_u64s(source);
            for (x, &y) in targets.iter_mut().zip(sources) {
                let sum = simd.add_f64s(lanes.floats(*x), lanes.mul(lanes.floats(y), factor));
                *x = lanes.words(lanes.least(sum));
            }
        }
        for (x, &y) in target.iter_mut().zip(source) {
            *x = modulus.mul_add(factor, y, *x);
        }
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
    if !sources.is_empty() {
        arch().dispatch(SubCombinations { modulus, targets, factors, sources });
    }
}

struct SubCombinations<'a, 'b> {
    modulus: Modulus,
    targets: &'a mut [&'b mut [u64]],
    factors: &'a [u64],
    sources: &'a [&'a [u64]],
}

impl WithSimd for SubCombinations<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { modulus, targets, factors, sources } = self;
        let (p, stride) = (modulus.get(), sources.len());
        if p >= SMALL_PRIME_BOUND || S::IS_SCALAR {
            for (target, factors) in targets.iter_mut().zip(factors.chunks(stride)) {
                in_words(modulus, target, factors, sources);
            }
            return;
        }
        let lanes = Lanes::new(simd, p);
        let per_pass = ((1 << 53) / (p * p)).min(SOURCES_PER_PASS as u64) as usize;
        for (pass, sources) in sources.chunks(per_pass).enumerate() {
            let mut done = 0;
            while done < targets.len() {
                let factors = &factors[done * stride + pass * per_pass..];
                done += match &mut targets[done..] {
                    rest if rest.len() >= 8 && S::REGISTER_COUNT >= 32 => {
                        in_floats::<S, 8>(lanes, rest, factors, stride, sources)
                    }
                    rest if rest.len() >= 4 => {
                        in_floats::<S, 4>(lanes, rest, factors, stride, sources)
                    }
                    rest => in_floats::<S, 1>(lanes, rest, factors, stride, sources),
                };
            }
        }
    }
}

/// Updates the first `ROWS` targets, two vectors of each at a time, and returns their number.
#[inline(always)]
fn in_floats<S: Simd, const ROWS: usize>(
    lanes: Lanes<S>,
    targets: &mut [&mut [u64]],
    factors: &[u64],
    stride: usize,
    sources: &[&[u64]],
) -> usize {
    let simd = lanes.simd;
    let mut floats = [[0.0; SOURCES_PER_PASS]; ROWS];
    for (i, floats) in floats.iter_mut().enumerate() {
        for (float, &factor) in floats.iter_mut().zip(&factors[i * stride..][..sources.len()]) {
            *float = f64::from(factor as i32);
        }
    }
    let length = sources.iter().map(|source| source.len()).max().unwrap_or(0);
    for start in (0..length).step_by(2 * S::U64_LANES) {
        let mut sums = [[simd.splat_f64s(0.0); 2]; ROWS];
        for (k, source) in (0..SOURCES_PER_PASS).zip(sources) {
            let [y, z] = load(lanes, source, start);
            for i in 0..ROWS {
                let factor = simd.splat_f64s(floats[i][k]);
                sums[i][0] = simd.mul_add_f64s(factor, y, sums[i][0]);
                sums[i][1] = simd.mul_add_f64s(factor, z, sums[i][1]);
            }
        }
        for (target, sums) in targets[..ROWS].iter_mut().zip(sums) {
            let [y, z] = load(lanes, target, start);
            let y = lanes.words(lanes.least(simd.sub_f64s(y, sums[0])));
            let z = lanes.words(lanes.least(simd.sub_f64s(z, sums[1])));
            store(simd, &mut target[start..], [y, z]);
        }
    }
    ROWS
}

#[inline(always)]
fn load<S: Simd>(lanes: Lanes<S>, row: &[u64], start: usize) -> [S::f64s; 2] {
    let simd = lanes.simd;
    let [y, z] = match row.get(start..start + 2 * S::U64_LANES) {
        Some(words) => bytemuck::pod_read_unaligned(bytemuck::cast_slice(words)),
        None if start >= row.len() => [simd.splat_u64s(0); 2],
        None => {
            let (first, second) = row[start..].split_at(S::U64_LANES.min(row.len() - start));
            [simd.partial_load_u64s(first), simd.partial_load_u64s(second)]
        }
    };
    [lanes.floats(y), lanes.floats(z)]
}

#[inline(always)]
fn store<S: Simd>(simd: S, row: &mut [u64], vectors: [S::u64s; 2]) {
    if let Some(words) = row.get_mut(..2 * S::U64_LANES) {
        words.copy_from_slice(bytemuck::cast_slice(&vectors));
    } else {
        let (first, second) = row.split_at_mut(S::U64_LANES.min(row.len()));
        simd.partial_store_u64s(first, vectors[0]);
        simd.partial_store_u64s(second, vectors[1]);
    }
}

#[inline(always)]
fn in_words(modulus: Modulus, target: &mut [u64], factors: &[u64], sources: &[&[u64]]) {
    /// As many sums as the general registers hold.
    const WIDTH: usize = 3;
    let length = sources.iter().map(|source| source.len()).max().unwrap_or(0);
    for (tile, words) in target[..length].chunks_mut(WIDTH).enumerate() {
        let (start, mut sums) = (tile * WIDTH, [Sum::default(); WIDTH]);
        for (&factor, source) in factors.iter().zip(sources) {
            if let Some(source) = source.get(start..start + WIDTH) {
                (0..WIDTH).for_each(|j| sums[j].add(factor, source[j]));
            } else if start < source.len() {
                (0..WIDTH).for_each(|j| sums[j].add(factor, *source.get(start + j).unwrap_or(&0)));
            }
        }
        for (x, sum) in words.iter_mut().zip(sums) {
            *x = modulus.sub(*x, sum.residue(modulus));
        }
    }
}

/// A sum of products of residues, in three words.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    low: u128,
    carries: u64,
}

impl Sum {
    #[inline(always)]
    pub fn add(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        *self = Self { low, carries: self.carries + u64::from(carry) };
    }

    #[inline(always)]
    pub fn residue(self, modulus: Modulus) -> u64 {
        let mut high = u128::from(self.carries) << 64 | self.low >> 64;
        if high >= modulus.get().into() {
            high = modulus.reduce_narrow(high).into();
        }
        modulus.reduce_narrow(high << 64 | u128::from(self.low as u64))
    }
}
