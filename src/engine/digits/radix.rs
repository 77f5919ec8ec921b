//! The bases that integers are written in, and conversion to and from balanced digits.

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use crate::modular::float::FloatModulus;
use crate::modular::primes::is_prime;
use crate::ring::integer::from_words;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// With digits of 23 bits, 500 products sum exactly, which keeps carrying a small share of the work.
const RADIX_BITS: Tuning = Tuning { tuned: 23, lowered: 10 };
/// This many digits always fit an `i128`.
const DOUBLE_WORD_DEPTH: Cutoff = Cutoff { tuned: 5, lowered: 2 };
/// Numbers of up to this many words are assembled on the stack.
const STACK_WORDS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Radix {
    pub value: u32,
    pub modulus: FloatModulus,
    /// The binary logarithm.
    pub bits: f64,
    /// How many products of digits may be added to a digit between carries.
    pub capacity: usize,
}

impl Radix {
    fn new(value: u32) -> Self {
        let modulus = FloatModulus::new(value);
        Self { value, modulus, bits: f64::from(value).log2(), capacity: modulus.capacity() }
    }

    /// The radix for work that needs no prime.
    pub fn binary() -> Self {
        Self::new(1 << RADIX_BITS.get())
    }

    /// The primes of the engine, in the order in which it tries them.
    pub fn primes() -> impl Iterator<Item = Self> {
        let bound = 1u32 << RADIX_BITS.get();
        (bound / 2..bound).rev().step_by(2).filter(|&n| is_prime(n.into())).map(Self::new)
    }

    /// Enough digits for any magnitude up to 2^`bits`.
    pub fn depth_for(self, bits: f64) -> usize {
        ((bits + 1.01) / self.bits) as usize + 1
    }

    /// `n` as a digit, if it is one.
    #[inline]
    pub fn single_digit(self, n: &BigInt) -> Option<f64> {
        // A branch on the sign would be mispredicted half of the time.
        let magnitude = n.magnitude().to_u64().filter(|&m| m <= u64::from(self.value / 2))?;
        Some((magnitude as i64 as f64).copysign(f64::from(i8::from(n.sign() != Sign::Minus) - 1)))
    }

    /// Passes each digit of `n` to `write` with its place. Zeros may be left out.
    #[inline]
    pub fn split(self, n: &BigInt, mut write: impl FnMut(usize, f64)) {
        match self.single_digit(n) {
            Some(digit) => write(0, digit),
            None => self.split_long(n, &mut write),
        }
    }

    fn split_long(self, n: &BigInt, write: &mut impl FnMut(usize, f64)) {
        let sign = if n.sign() == Sign::Minus { -1.0 } else { 1.0 };
        let pair = u128::from(self.value).pow(2);
        let (mut stack, mut heap) = ([0; STACK_WORDS], Vec::new());
        let mut words = scratch(&mut stack, &mut heap, n.iter_u64_digits().len());
        words.iter_mut().zip(n.iter_u64_digits()).for_each(|(slot, word)| *slot = word);
        let (mut place, mut carry) = (0, 0.0);
        while !words.is_empty() || carry != 0.0 {
            let mut remainder = 0;
            for word in words.iter_mut().rev() {
                let wide = remainder << 64 | u128::from(*word);
                *word = (wide / pair) as u64;
                remainder = wide - u128::from(*word) * pair;
            }
            if let [rest @ .., 0] = words {
                words = rest;
            }
            carry += remainder as i64 as f64;
            for _ in 0..2 {
                let digit;
                (carry, digit) = self.modulus.div_rem(carry);
                if digit != 0.0 {
                    write(place, sign * digit);
                }
                place += 1;
            }
        }
    }

    /// The integer with `depth` balanced digits.
    #[inline]
    pub fn join(self, depth: usize, digit: impl Fn(usize) -> f64) -> BigInt {
        let Some(top) = (0..depth).rfind(|&place| digit(place) != 0.0) else { return BigInt::ZERO };
        let radix = i128::from(self.value);
        if DOUBLE_WORD_DEPTH > top {
            let value =
                (0..=top).rfold(0, |value, place| value * radix + digit(place) as i64 as i128);
            return match i64::try_from(value) {
                Ok(word) => word.into(),
                Err(_) => {
                    let magnitude = value.unsigned_abs();
                    let sign = if value < 0 { Sign::Minus } else { Sign::Plus };
                    BigInt::from_biguint(
                        sign,
                        from_words(&[magnitude as u64, (magnitude >> 64) as u64]),
                    )
                }
            };
        }
        let (mut stack, mut heap) = ([0; STACK_WORDS], Vec::new());
        let needed = ((top + 1) as f64 * self.bits) as usize / 64 + 1;
        let words = scratch(&mut stack, &mut heap, needed);
        // Horner's rule, two digits a step. With a positive leading digit no partial sum is negative.
        let (sign, pair, mut length) = (digit(top).signum(), (radix * radix) as u64, 0);
        for low in (0..=top / 2).rev().map(|k| 2 * k) {
            let high = if low < top { digit(low + 1) } else { 0.0 };
            let mut carry = i128::from((sign * (high * self.modulus.get() + digit(low))) as i64);
            for word in &mut words[..length] {
                carry += (u128::from(*word) * u128::from(pair)) as i128;
                (*word, carry) = (carry as u64, carry >> 64);
            }
            if carry != 0 {
                words[length] = carry as u64;
                length += 1;
            }
        }
        let sign = if sign < 0.0 { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, from_words(&words[..length]))
    }
}

/// `length` zero words, from the stack if they fit there.
fn scratch<'a>(stack: &'a mut [u64], heap: &'a mut Vec<u64>, length: usize) -> &'a mut [u64] {
    if length > stack.len() {
        heap.resize(length, 0);
        return heap;
    }
    &mut stack[..length]
}
