//! Polynomials over F_2, packed 64 coefficients to a word from the lowest bit up.
//!
//! Their product is Karatsuba's, down to the schoolbook one on carry-less products of words.

#![allow(unsafe_code)]

use crate::modular::bits::{self, add};
use crate::runtime::cutoff::Cutoff;

/// From this many words in the shorter factor, Karatsuba's additions cost less than they save.
const KARATSUBA: Cutoff = Cutoff { tuned: 48, lowered: 2 };

/// The coefficients, a word each, if the last word is not zero.
pub(crate) fn unpack(words: &[u64]) -> Vec<u64> {
    bits::unpack(words, length(words))
}

/// The number of coefficients, if the last word is not zero.
#[inline]
pub(crate) fn length(words: &[u64]) -> usize {
    words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
}

/// target += x^shift·source. The sum must fit.
#[inline]
pub(crate) fn add_shifted(target: &mut [u64], shift: usize, source: &[u64]) {
    let (target, bits) = (&mut target[shift / 64..], shift % 64);
    for (x, y) in target.iter_mut().zip(source) {
        *x ^= y << bits;
    }
    if bits > 0 {
        for (x, y) in target[1..].iter_mut().zip(source) {
            *x ^= y >> (64 - bits);
        }
    }
}

/// Products by the best carry-less multiplication of this processor.
#[derive(Clone, Copy)]
pub(crate) struct Multiplier {
    /// Safe to call: its target features were detected.
    schoolbook: unsafe fn(&mut [u64], &[u64], &[u64]),
}

impl Multiplier {
    pub fn new() -> Self {
        #[cfg(target_arch = "x86_64")]
        match crate::runtime::simd::arch() {
            pulp::Arch::V4(_) if is_x86_feature_detected!("vpclmulqdq") => {
                return Self { schoolbook: x86::by_vectors };
            }
            pulp::Arch::Scalar => {}
            _ if is_x86_feature_detected!("pclmulqdq") => {
                return Self { schoolbook: x86::by_words };
            }
            _ => {}
        }
        Self { schoolbook: portable }
    }

    /// target += a·b, where the target has at least as many words as both factors together.
    #[inline]
    pub fn add_product(self, target: &mut [u64], a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if KARATSUBA <= short.len() {
            self.karatsuba(target, short, long);
        } else if !short.is_empty() {
            // SAFETY: `new` chose a function whose target features it had detected.
            unsafe { (self.schoolbook)(&mut target[..a.len() + b.len()], short, long) }
        }
    }

    fn karatsuba(self, target: &mut [u64], short: &[u64], long: &[u64]) {
        let half = long.len().div_ceil(2);
        let (b0, b1) = long.split_at(half);
        if short.len() <= half {
            self.add_product(target, short, b0);
            return self.add_product(&mut target[half..], short, b1);
        }
        // With y = x^(64·half): a·b = (1 + y)·(a0·b0 + y·a1·b1) + y·(a0 + a1)·(b0 + b1).
        let (a0, a1) = short.split_at(half);
        let mut scratch = vec![0; short.len() + long.len() + half];
        let (sums, outer) = scratch.split_at_mut(2 * half);
        let (a_sum, b_sum) = sums.split_at_mut(half);
        self.add_product(outer, a0, b0);
        self.add_product(&mut outer[half..], a1, b1);
        add(target, outer);
        add(&mut target[half..], outer);
        for (sum, low, high) in [(&mut *a_sum, a0, a1), (&mut *b_sum, b0, b1)] {
            sum.copy_from_slice(low);
            add(sum, high);
        }
        self.add_product(&mut target[half..], a_sum, b_sum);
    }
}

/// Four bits at a time, from a table of the multiples of each word of `short`.
fn portable(target: &mut [u64], short: &[u64], long: &[u64]) {
    for (i, &a) in short.iter().enumerate() {
        let mut multiples = [0u128; 16];
        for k in 1..16 {
            multiples[k] = multiples[k / 2] << 1 ^ if k % 2 == 1 { a.into() } else { 0 };
        }
        for (j, &b) in long.iter().enumerate() {
            let term = |k: usize| multiples[(b >> (4 * k)) as usize % 16] << (4 * k);
            let product = (0..16).fold(0, |sum, k| sum ^ term(k));
            target[i + j] ^= product as u64;
            target[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    /// Below this many words in the longer factor, most lanes of a vector would multiply zeros.
    const FILLS_A_VECTOR: usize = 3;

    #[target_feature(enable = "pclmulqdq")]
    pub fn by_words(target: &mut [u64], short: &[u64], long: &[u64]) {
        let mut sum = _mm_setzero_si128();
        for (degree, x) in target.iter_mut().enumerate() {
            for i in (degree + 1).saturating_sub(long.len())..short.len().min(degree + 1) {
                let a = _mm_cvtsi64_si128(short[i] as i64);
                let b = _mm_cvtsi64_si128(long[degree - i] as i64);
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b));
            }
            *x ^= _mm_cvtsi128_si64(sum) as u64;
            sum = _mm_srli_si128::<8>(sum);
        }
    }

    /// Eight words of the target at a time. Products at odd degrees straddle the lanes, so they
    /// are summed apart and moved up one word.
    #[target_feature(enable = "avx512f,vpclmulqdq")]
    pub fn by_vectors(target: &mut [u64], short: &[u64], long: &[u64]) {
        if long.len() < FILLS_A_VECTOR {
            return by_words(target, short, long);
        }
        let mut last_odd = _mm512_setzero_si512();
        for (tile, words) in target.chunks_mut(8).enumerate() {
            let degree = 8 * tile;
            let (mut even, mut odd) = (load(words, 0), _mm512_setzero_si512());
            let first = (degree + 1).saturating_sub(long.len());
            for (k, &word) in short[first..short.len().min(degree + 8)].iter().enumerate() {
                let a = _mm512_set1_epi64(word as i64);
                let b = load(long, degree as isize - (first + k) as isize);
                even = _mm512_xor_si512(even, _mm512_clmulepi64_epi128::<0x00>(a, b));
                odd = _mm512_xor_si512(odd, _mm512_clmulepi64_epi128::<0x10>(a, b));
            }
            let sum = _mm512_xor_si512(even, _mm512_alignr_epi64::<7>(odd, last_odd));
            // SAFETY: the mask writes only the lanes that lie within `words`.
            unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), within(words, 0), sum) };
            last_odd = odd;
        }
    }

    /// The eight words from `start` on, with zeros for those outside the slice.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn load(words: &[u64], start: isize) -> __m512i {
        let first = words.as_ptr().wrapping_offset(start);
        // SAFETY: the mask reads only the lanes that lie within `words`.
        unsafe { _mm512_maskz_loadu_epi64(within(words, start), first.cast()) }
    }

    /// The mask of the lanes l for which `start` + l is an index of `words`.
    #[inline]
    fn within(words: &[u64], start: isize) -> u8 {
        let below = |lanes: isize| (1u32 << lanes.clamp(0, 8)) - 1;
        (below(words.len() as isize - start) & !below(-start)) as u8
    }
}
