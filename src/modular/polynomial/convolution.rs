//! Sums of cyclic products modulo any prime p below 2^64.
//!
//! They are computed over Z, modulo as many transform primes as their size needs, and put together by
//! Garner's algorithm. A coefficient that sums t products lies in 0..t·p², so it is determined
//! modulo primes whose product exceeds that.

use std::ops::Range;

use pulp::{Scalar, Simd, bytemuck};

use super::ntt::Ntt;
use super::roots::PRIMES;
use crate::modular::lanes::Lanes;
use crate::modular::word::Modulus;
use crate::runtime::simd::vectorized;

/// Floats from 2^101 to 2^102 are the multiples of 2^49, and this is their middle. So a sum that
/// starts here and stays within 2^100 of it is always rounded to such a multiple.
const ANCHOR: f64 = (3u128 << 100) as f64;

/// So many products of values up to 2^48 keep a sum within that distance: 2^4·2^96 = 2^100.
const PRODUCTS_PER_SUM: usize = 16;

/// All sums are formed on so many values before any goes on, so that the factors which they share
/// are still in the cache.
const CACHED_RUN: usize = 256;

/// The number of transform primes whose product exceeds any sum of `terms` products of residues.
pub(crate) fn primes_for(modulus: Modulus, terms: usize) -> usize {
    // The factor covers the rounding of these few operations.
    let mut bound = 1.001 * terms as f64 * (modulus.get() as f64).powi(2);
    let insufficient = PRIMES.iter().take_while(|(prime, _)| {
        bound /= prime.get() as f64;
        bound >= 1.0
    });
    insufficient.count() + 1
}

/// The values of a polynomial modulo each transform prime in turn.
pub(crate) type Spectrum<S> = Vec<<S as Simd>::f64s>;

/// The spectra of two factors.
pub(crate) type Pair<'a, S> = [&'a [<S as Simd>::f64s]; 2];

/// Products modulo p and x^length − 1.
pub(crate) struct Convolution<S: Simd> {
    simd: S,
    modulus: Modulus,
    /// The length, in vectors.
    vectors: usize,
    digits: Vec<GarnerDigit<S>>,
}

/// One transform prime q, as a digit of the mixed-radix number that Garner's algorithm builds.
struct GarnerDigit<S: Simd> {
    prime: u64,
    ntt: Ntt<S>,
    /// The digit is this times the inverse transform, less `carries` times the earlier digits.
    scale: f64,
    carries: Vec<f64>,
    /// The product of the earlier primes, modulo p.
    weight: u64,
}

impl<S: Simd> Convolution<S> {
    /// No coefficient of a result may sum more than `terms` products.
    pub fn new(simd: S, modulus: Modulus, length: usize, terms: usize) -> Self {
        let weights = |m: Modulus, count: usize| {
            let mut weights = vec![1];
            for (j, (prime, _)) in PRIMES[..count].iter().enumerate() {
                weights.push(m.mul(weights[j], m.reduce(prime.get())));
            }
            weights
        };
        let digit = |i: usize| {
            let (q, earlier) = (PRIMES[i].0, weights(PRIMES[i].0, i));
            let inverse = q.inverse(earlier[i]).expect("the primes are distinct");
            let inverse_length = q.neg((q.get() - 1) / length as u64);
            GarnerDigit {
                prime: q.get(),
                ntt: Ntt::new(simd, i, length),
                scale: q.mul(inverse, inverse_length) as f64,
                carries: earlier[..i].iter().map(|&weight| q.mul(weight, inverse) as f64).collect(),
                weight: weights(modulus, i)[i],
            }
        };
        let digits = (0..primes_for(modulus, terms)).map(digit).collect();
        Self { simd, modulus, vectors: length / S::F64_LANES, digits }
    }

    pub fn zero(&self) -> Spectrum<S> {
        vec![self.simd.splat_f64s(0.0); self.vectors * self.digits.len()]
    }

    /// The spectrum of a polynomial, which is first taken modulo x^length − 1.
    pub fn spectrum(&self, coefficients: &[u64]) -> Spectrum<S> {
        let mut spectrum = self.zero();
        for (digit, values) in self.digits.iter().zip(spectrum.chunks_mut(self.vectors)) {
            let floats: &mut [f64] = bytemuck::cast_slice_mut(values);
            vectorized(
                self.simd,
                #[inline(always)]
                || {
                    let scalar = Lanes::new(Scalar, digit.prime);
                    for turn in coefficients.chunks(floats.len()) {
                        for (x, &c) in floats.iter_mut().zip(turn) {
                            let high = scalar.floats(c >> 32) * (1u64 << 32) as f64;
                            let low = scalar.floats(c & 0xffff_ffff);
                            *x = scalar.reduce(*x + scalar.reduce(high) + low);
                        }
                    }
                },
            );
            digit.ntt.forward(values);
        }
        spectrum
    }

    /// Sets each of `spectra` to the sum of the products in one list of pairs.
    pub fn sum_products(&self, spectra: &mut [Spectrum<S>], sums: &[&[Pair<S>]]) {
        let step = self.vectors.min(CACHED_RUN / S::F64_LANES);
        vectorized(
            self.simd,
            #[inline(always)]
            || {
                for start in (0..self.vectors * self.digits.len()).step_by(step) {
                    let lanes = self.digits[start / self.vectors].ntt.lanes;
                    for (spectrum, pairs) in spectra.iter_mut().zip(sums) {
                        sum_pointwise(lanes, &mut spectrum[start..start + step], pairs, start);
                    }
                }
            },
        );
    }

    /// Adds to `target` the coefficients from degree `start` on, and spoils their spectrum.
    pub fn add_coefficients(&self, target: &mut [u64], start: usize, spectrum: &mut Spectrum<S>) {
        let length = self.vectors * S::F64_LANES;
        let end = length.min(start + target.len());
        let digits = self.garner_digits(spectrum, start..end);
        vectorized(
            self.simd,
            #[inline(always)]
            || self.add_digits(&mut target[..end - start], &digits[start..], length),
        );
    }

    /// Adds to the number `target` the sum of coefficient j times 2^(64·j), and spoils their
    /// spectrum. The coefficients are taken over Z, and the sum must fit.
    pub fn add_carried(&self, target: &mut [u64], spectrum: &mut Spectrum<S>) {
        let length = self.vectors * S::F64_LANES;
        let (low, high) = target.split_at_mut(length.min(target.len()));
        let mut digits = self.garner_digits(spectrum, 0..low.len()).chunks(length);
        // Products of words need three primes, and the longest sums of them four.
        let [d0, d1, d2, d3] = [(); 4].map(|()| digits.next().unwrap_or_default());
        let [q0, q1, q2, _] = PRIMES.map(|(prime, _)| u128::from(prime.get()));
        let halves = |x: u128| (x & u128::from(u64::MAX), x >> 64);
        // In a float from 2^52 to 2^53, the low bits are those of the integer.
        let whole = |digit: f64| u128::from((digit + (1u64 << 52) as f64).to_bits() << 12 >> 12);
        // What is carried to the next word and to the one after it. Both stay below 2^100.
        let ((w0, w1), mut next, mut later) = (halves(q0 * q1), 0, 0);
        for (j, (((word, &d0), &d1), &d2)) in low.iter_mut().zip(d0).zip(d1).zip(d2).enumerate() {
            // The coefficient is low + w·t, where w = q0·q1, and all three are below 2^98.
            let (low, mut t0, mut beyond) = (whole(d0) + q0 * whole(d1), whole(d2), 0);
            if let Some(&d3) = d3.get(j) {
                let t1;
                (t0, t1) = halves(t0 + q2 * whole(d3));
                (later, beyond) = (later + w0 * t1, w1 * t1);
            }
            let (bottom, top) = halves(w0 * t0);
            let (sum, carry) = halves(u128::from(*word) + next + low + bottom);
            (*word, next, later) = (sum as u64, later + carry + top + w1 * t0, beyond);
        }
        for word in high {
            if next == 0 && later == 0 {
                break;
            }
            let (sum, carry) = halves(u128::from(*word) + next);
            (*word, next, later) = (sum as u64, later + carry, 0);
        }
    }

    /// Turns a spectrum into the digits of the `wanted` coefficients. Digit i of coefficient j is
    /// at i·length + j.
    fn garner_digits<'a>(&self, spectrum: &'a mut Spectrum<S>, wanted: Range<usize>) -> &'a [f64] {
        let wanted = wanted.start / S::F64_LANES..wanted.end.div_ceil(S::F64_LANES);
        vectorized(
            self.simd,
            #[inline(always)]
            || {
                for (i, digit) in self.digits.iter().enumerate() {
                    let (earlier, values) = spectrum.split_at_mut(i * self.vectors);
                    digit.ntt.inverse(&mut values[..self.vectors]);
                    let earlier =
                        earlier.chunks(self.vectors).map(|digits| &digits[wanted.clone()]);
                    digit.extract(&mut values[wanted.clone()], earlier);
                }
            },
        );
        bytemuck::cast_slice(spectrum)
    }

    /// Adds to `target` the numbers whose digits lie `stride` apart.
    #[inline(always)]
    fn add_digits(&self, target: &mut [u64], digits: &[f64], stride: usize) {
        let (modulus, scalar) = (self.modulus, Lanes::new(Scalar, self.modulus.get()));
        if self.digits.len() == 1 {
            for (x, &digit) in target.iter_mut().zip(digits) {
                *x = scalar.words(scalar.least(scalar.floats(*x) + digit));
            }
            return;
        }
        for (j, x) in target.iter_mut().enumerate() {
            let mut sum = u128::from(*x);
            for (i, digit) in self.digits.iter().enumerate() {
                sum += u128::from(scalar.words(digits[i * stride + j])) * u128::from(digit.weight);
            }
            *x = modulus.reduce_narrow(sum);
        }
    }
}

impl<S: Simd> GarnerDigit<S> {
    /// Replaces the output of the inverse transform by this digit, in 0..q.
    #[inline(always)]
    fn extract<'a>(&self, values: &mut [S::f64s], earlier: impl Iterator<Item = &'a [S::f64s]>) {
        let (lanes, simd) = (self.ntt.lanes, self.ntt.lanes.simd);
        let scale = simd.splat_f64s(self.scale);
        for x in values.iter_mut() {
            *x = lanes.least(lanes.mul(*x, scale));
        }
        for (digits, &carry) in earlier.zip(&self.carries) {
            for (x, &digit) in values.iter_mut().zip(digits) {
                *x = lanes.least(simd.sub_f64s(*x, lanes.mul(digit, simd.splat_f64s(carry))));
            }
        }
    }
}

/// sums = Σ a·b pointwise, on the values from `offset` on.
///
/// A product is added to a sum near [`ANCHOR`], and what that rounds away goes exactly into a
/// second sum. So it takes four operations, where reducing it would take seven.
#[inline(always)]
fn sum_pointwise<S: Simd>(lanes: Lanes<S>, sums: &mut [S::f64s], pairs: &[Pair<S>], offset: usize) {
    /// Independent sums, to hide the latency of each.
    const WIDTH: usize = 4;
    let simd = lanes.simd;
    let (anchor, zero) = (simd.splat_f64s(ANCHOR), simd.splat_f64s(0.0));
    sums.fill(zero);
    for pairs in pairs.chunks(PRODUCTS_PER_SUM) {
        for (tile, sums) in sums.as_chunks_mut::<WIDTH>().0.iter_mut().enumerate() {
            let (start, mut high, mut low) = (offset + tile * WIDTH, [anchor; WIDTH], *sums);
            for [a, b] in pairs {
                let (a, b) = (&a[start..start + WIDTH], &b[start..start + WIDTH]);
                for j in 0..WIDTH {
                    let rounded = simd.mul_add_f64s(a[j], b[j], high[j]);
                    let lost = simd.mul_add_f64s(a[j], b[j], simd.sub_f64s(high[j], rounded));
                    (high[j], low[j]) = (rounded, simd.add_f64s(low[j], lost));
                }
            }
            for j in 0..WIDTH {
                let high = lanes.reduce(simd.sub_f64s(high[j], anchor));
                sums[j] = lanes.reduce(simd.add_f64s(high, low[j]));
            }
        }
    }
}
