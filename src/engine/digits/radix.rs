//! The bases that integers are written in, and conversion to and from balanced digits.
//!
//! A balanced digit is at most about half the radix in magnitude, so a negative number needs no sign.
//! Conversion goes two digits at a time. It is linear for the binary radix. For a prime it is
//! quadratic, so long numbers are first halved again and again, by powers of the radix.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use crate::modular::float::FloatModulus;
use crate::modular::primes::is_prime;
use crate::modular::random::Random;
use crate::ring::integer::long::{self, Divisor};
use crate::ring::integer::{for_each_chunk, from_words};
use crate::runtime::cutoff::{Cutoff, Tuning};

/// With digits of 23 bits, 500 products sum exactly, which keeps carrying a small share of the work.
const RADIX_BITS: Tuning = Tuning { tuned: 23, lowered: 10 };
/// This many digits always fit an `i128`.
const DOUBLE_WORD_DEPTH: Cutoff = Cutoff { tuned: 5, lowered: 2 };
/// Numbers of up to this many words are assembled on the stack.
const STACK_WORDS: usize = 8;
/// Numbers of more digits than this are converted in pieces.
const HALVED_DEPTH: Cutoff = Cutoff { tuned: 600, lowered: 20 };
/// The pairs of digits in such a piece.
const PIECE_PAIRS: Tuning = Tuning { tuned: 64, lowered: 3 };
/// Converting a number of up to this many bits is not worth a checkpoint.
pub(super) const BRIEF_BITS: u64 = 4096;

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

    /// The primes of the size of the binary radix, descending.
    pub fn primes() -> impl Iterator<Item = Self> {
        let bound = 1u32 << RADIX_BITS.get();
        (bound / 2..bound).rev().step_by(2).filter(|&n| is_prime(n.into())).map(Self::new)
    }

    /// One of those primes.
    pub fn random_prime(random: &mut Random) -> Self {
        let half = 1 << (RADIX_BITS.get() - 1);
        loop {
            let candidate = half + random.below(half);
            if is_prime(candidate) {
                return Self::new(candidate as u32);
            }
        }
    }

    /// Enough digits for any magnitude up to 2^`bits`. Balanced digits reach only half of
    /// radix^depth, which costs one bit; the hundredth covers the rounding of floats.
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
        let (mut place, mut carry) = (0, 0.0);
        let mut balance = |pair: u64| {
            carry += pair as i64 as f64;
            for _ in 0..2 {
                let digit;
                (carry, digit) = self.modulus.div_rem(carry);
                if digit != 0.0 {
                    write(place, sign * digit);
                }
                place += 1;
            }
        };
        if self.value.is_power_of_two() {
            for_each_chunk(n.magnitude(), 2 * self.value.ilog2(), &mut balance);
        } else if HALVED_DEPTH >= n.bits() as f64 / self.bits {
            self.pairs(n.magnitude(), 0, &mut balance);
        } else {
            for piece in self.pieces(n) {
                self.pairs(piece.magnitude(), PIECE_PAIRS.get(), &mut balance);
            }
        }
        if carry != 0.0 {
            write(place, sign * carry);
        }
    }

    /// Passes on the digits of `n` in base radix², from the lowest, and at least `count` of them.
    fn pairs(self, n: &BigUint, mut count: usize, take: &mut impl FnMut(u64)) {
        let base = u128::from(self.value).pow(2);
        let (mut stack, mut heap) = ([0; STACK_WORDS], Vec::new());
        let mut words = scratch(&mut stack, &mut heap, n.iter_u64_digits().len());
        words.iter_mut().zip(n.iter_u64_digits()).for_each(|(slot, word)| *slot = word);
        while !words.is_empty() || count > 0 {
            let mut remainder = 0;
            for word in words.iter_mut().rev() {
                let wide = remainder << 64 | u128::from(*word);
                *word = (wide / base) as u64;
                remainder = wide - u128::from(*word) * base;
            }
            if let [rest @ .., 0] = words {
                words = rest;
            }
            take(remainder as u64);
            count = count.saturating_sub(1);
        }
    }

    /// The pieces of `n`, from the lowest, each with the sign of `n`.
    fn pieces(self, n: &BigInt) -> Vec<BigInt> {
        let mut powers = vec![long::pow(self.value, 2 * PIECE_PAIRS.get())];
        while let Some(last) = powers.last().filter(|last| 2 * (last.bits() - 1) < n.bits()) {
            powers.push(long::mul(last, last));
        }
        powers.iter().rfold(vec![n.clone()], |pieces, power| {
            let divisor = Divisor::new(power, power.bits());
            pieces
                .iter()
                .map(|piece| divisor.div_rem(piece))
                .flat_map(|(high, low)| [low, high])
                .collect()
        })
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
        if !self.value.is_power_of_two() && HALVED_DEPTH <= top {
            return self.join_pieces(&Vec::from_iter((0..=top).map(digit)));
        }
        let (mut stack, mut heap) = ([0; STACK_WORDS], Vec::new());
        let needed = ((top + 1) as f64 * self.bits) as usize / 64 + 1;
        let words = scratch(&mut stack, &mut heap, needed);
        // With a positive leading digit, the number is positive, and so is each of its high parts.
        let sign = digit(top).signum();
        let pair = |k: usize| {
            let high = if 2 * k < top { digit(2 * k + 1) } else { 0.0 };
            i128::from((sign * (high * self.modulus.get() + digit(2 * k))) as i64)
        };
        match self.value.is_power_of_two() {
            true => self.pack((0..=top / 2).map(pair), words),
            false => self.horner((0..=top / 2).rev().map(pair), words),
        }
        let length = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        let sign = if sign < 0.0 { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, from_words(&words[..length]))
    }

    /// Writes the number with these pairs of digits, from the highest, to zeroed words.
    #[inline]
    fn horner(self, pairs: impl Iterator<Item = i128>, words: &mut [u64]) {
        let (base, mut length) = (u64::from(self.value).pow(2), 0);
        for mut carry in pairs {
            for word in &mut words[..length] {
                carry += (u128::from(*word) * u128::from(base)) as i128;
                (*word, carry) = (carry as u64, carry >> 64);
            }
            if carry != 0 {
                words[length] = carry as u64;
                length += 1;
            }
        }
    }

    /// Writes the number with these pairs of binary digits, from the lowest, to zeroed words.
    #[inline]
    fn pack(self, pairs: impl Iterator<Item = i128>, words: &mut [u64]) {
        let (width, mut words, mut buffer, mut filled) =
            (2 * self.value.ilog2(), words.iter_mut(), 0, 0);
        for pair in pairs {
            if filled >= 64 {
                words.next().into_iter().for_each(|word| *word = buffer as u64);
                (buffer, filled) = (buffer >> 64, filled - 64);
            }
            (buffer, filled) = (buffer + (pair << filled), filled + width);
        }
        words.zip([buffer, buffer >> 64]).for_each(|(word, rest)| *word = rest as u64);
    }

    fn join_pieces(self, digits: &[f64]) -> BigInt {
        let width = 2 * PIECE_PAIRS.get();
        let mut pieces = Vec::from_iter(
            digits.chunks(width).map(|piece| self.join(piece.len(), |place| piece[place])),
        );
        let mut power = long::pow(self.value, width);
        loop {
            let merge = |pair: &[BigInt]| {
                pair.get(1).map_or(BigInt::ZERO, |high| long::mul(high, &power)) + &pair[0]
            };
            pieces = pieces.chunks(2).map(merge).collect();
            if pieces.len() == 1 {
                return pieces.swap_remove(0);
            }
            power = long::mul(&power, &power);
        }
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::cutoff::lowered;
    use crate::testing::{integers, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn digits_spell_their_number(n in integers(900), shift in 0..200usize, offset in -1..=1) {
            let n: BigInt = (n << shift) + offset;
            let check = || for radix in [Radix::binary(), Radix::primes().next().unwrap()] {
                let mut digits = vec![0.0; radix.depth_for(n.bits() as f64)];
                radix.split(&n, |place, digit| digits[place] = digit);
                assert!(digits.iter().all(|digit| digit.abs() <= radix.modulus.residue_bound()));
                assert_eq!(digits.iter().rfold(BigInt::ZERO, |x, &digit| x * radix.value + digit as i64), n);
                assert_eq!(radix.join(digits.len(), |place| digits[place]), n);
            };
            check();
            lowered(check);
        }
    }
}
