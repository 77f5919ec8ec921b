//! Arithmetic modulo an odd number of several words, without division (Montgomery, 1985).
//!
//! With R = 2^(64·words), a residue x is kept as the words of x·R mod p, least significant first.

use num_bigint::BigInt;

use super::wide::{Encoding, is_zero, padded, zeroed};
use crate::ring::integer::from_words;

pub(super) struct Montgomery {
    prime: BigInt,
    words: Box<[u64]>,
    /// −1/p modulo 2^64.
    inverse: u64,
}

impl Montgomery {
    pub fn new(prime: BigInt) -> Self {
        let words: Box<[u64]> = prime.iter_u64_digits().collect();
        // Newton's iteration doubles the correct bits, and an odd number is its own inverse modulo 8.
        let refine = |x: u64| x.wrapping_mul(2_u64.wrapping_sub(words[0].wrapping_mul(x)));
        let inverse = (0..5).fold(words[0], |x, _| refine(x)).wrapping_neg();
        Self { prime, words, inverse }
    }

    /// t = x·y/R, where t is zero at first.
    ///
    /// Each round adds x times a word of y, and the multiple of p that clears the low word, and
    /// drops that word. The sum t stays below 2p, since (2p + 2·(2^64 − 1)·p)/2^64 = 2p.
    #[inline(always)]
    fn multiply(&self, t: &mut [u64], x: &[u64], y: &[u64]) {
        let wide = |a: u64, b: u64, c: u64, d: u64| {
            let sum = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
            (sum as u64, (sum >> 64) as u64)
        };
        let length = t.len();
        let (p, x, mut top) = (&self.words[..length], &x[..length], 0);
        for &word in &y[..length] {
            let (low, mut carry) = wide(x[0], word, t[0], 0);
            let multiple = low.wrapping_mul(self.inverse);
            let (_, mut clearing_carry) = wide(multiple, p[0], low, 0);
            for i in 1..length {
                let low;
                (low, carry) = wide(x[i], word, t[i], carry);
                (t[i - 1], clearing_carry) = wide(multiple, p[i], low, clearing_carry);
            }
            (t[length - 1], top) = wide(top, 1, carry, clearing_carry);
        }
        self.subtract(t, top != 0, p);
    }

    /// x = x + carry·R − y, which lies in −p..p, and then p more if that is negative.
    #[inline(always)]
    fn subtract(&self, x: &mut [u64], carry: bool, y: &[u64]) {
        let (p, y) = (&self.words[..x.len()], &y[..x.len()]);
        let borrow = ripple(x, y.iter().copied(), u64::overflowing_sub);
        // A branch would be mispredicted every other time.
        let mask = u64::from(borrow & !carry).wrapping_neg();
        ripple(x, p.iter().map(|word| word & mask), u64::overflowing_add);
    }

    /// x −= factor·y for a known number of words, so that the loops are unrolled.
    #[inline(always)]
    fn sub_short_product<const WIDTH: usize>(&self, x: &mut [u64], factor: &[u64], y: &[u64]) {
        let mut product = [0; WIDTH];
        self.multiply(&mut product, factor, y);
        self.subtract(&mut x[..WIDTH], false, &product);
    }
}

impl Encoding for Montgomery {
    fn width(&self) -> usize {
        self.words.len()
    }

    fn encode(&self, index: &BigInt) -> Box<[u64]> {
        padded(&((index << (64 * self.width())) % &self.prime), self.width())
    }

    fn decode(&self, x: &[u64]) -> BigInt {
        from_words(self.product(&mut Vec::new(), x, &padded(&1.into(), self.width()))).into()
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        let carry = ripple(x, y.iter().copied(), u64::overflowing_add);
        self.subtract(x, carry, &self.words);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        self.subtract(x, false, y);
    }

    fn product<'a>(&self, scratch: &'a mut Vec<u64>, x: &[u64], y: &[u64]) -> &'a [u64] {
        self.multiply(zeroed(scratch, self.width()), x, y);
        scratch
    }

    fn sub_product(&self, scratch: &mut Vec<u64>, x: &mut [u64], factor: &[u64], y: &[u64]) {
        match self.width() {
            _ if is_zero(y) => {}
            2 => self.sub_short_product::<2>(x, factor, y),
            3 => self.sub_short_product::<3>(x, factor, y),
            4 => self.sub_short_product::<4>(x, factor, y),
            _ => self.sub(x, self.product(scratch, factor, y)),
        }
    }
}

/// Adds or subtracts y in place, and returns the carry or borrow.
#[inline(always)]
fn ripple(
    x: &mut [u64],
    y: impl Iterator<Item = u64>,
    step: impl Fn(u64, u64) -> (u64, bool),
) -> bool {
    x.iter_mut().zip(y).fold(false, |carry, (x, y)| {
        let (partial, first) = step(*x, y);
        let (word, second) = step(partial, carry.into());
        *x = word;
        first | second
    })
}
