//! Lehmer's gcd, which finds a word's worth of quotients from the leading bits alone.
//!
//! It replaces num-bigint's binary gcd, which is dozens of times slower on long numbers.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::from_words;

/// The non-negative gcd.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return a.gcd(&b).into();
    }
    let mut sequence = Remainders::new(a.magnitude(), b.magnitude(), Vec::new());
    sequence.advance(u64::MAX);
    from_words(&sequence.remainders[0]).into()
}

/// The non-negative gcd g and a small s with s·a ≡ g modulo b.
pub(crate) fn gcd_with_cofactor(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let mut sequence = Remainders::new(b.magnitude(), a.magnitude(), vec![1]);
    sequence.advance(u64::MAX);
    let sign = if sequence.odd_steps == a.is_negative() { Sign::Minus } else { Sign::Plus };
    let cofactor = BigInt::from_biguint(sign, from_words(&sequence.cofactors[0]));
    (from_words(&sequence.remainders[0]).into(), cofactor)
}

/// Rational reconstruction: the positive d of a fraction n/d ≡ `residue` for which n·d is `margin`
/// bits shorter than `modulus`. Such a fraction shows as a large quotient (Monagan, 2004).
pub(crate) fn short_denominator(modulus: &BigInt, residue: &BigInt, margin: u64) -> Option<BigInt> {
    let mut sequence = Remainders::new(modulus.magnitude(), residue.magnitude(), vec![1]);
    sequence.advance(margin).then(|| from_words(&sequence.cofactors[1]).into())
}

/// Two consecutive remainders of Euclid's algorithm on (a, b), as words without leading zeros.
struct Remainders {
    remainders: [Vec<u64>; 2],
    /// The magnitudes of the coefficients of b in the remainders. Their signs alternate.
    cofactors: [Vec<u64>; 2],
    odd_steps: bool,
}

impl Remainders {
    /// `cofactor` is one to track cofactors, or empty to leave them zero at no cost.
    fn new(a: &BigUint, b: &BigUint, cofactor: Vec<u64>) -> Self {
        let remainders = [a.to_u64_digits(), b.to_u64_digits()];
        Self { remainders, cofactors: [Vec::new(), cofactor], odd_steps: false }
    }

    /// Takes steps until the gcd is reached, or until a quotient of more than `margin` bits is next.
    /// Returns whether it is the latter.
    fn advance(&mut self, margin: u64) -> bool {
        loop {
            let [a, b] = &self.remainders;
            if bit_length(a).saturating_sub(bit_length(b)) > margin {
                return true;
            } else if b.is_empty() {
                return false;
            }
            let shift = bit_length(a).max(bit_length(b)).saturating_sub(127);
            match leading_steps(window(a, shift), window(b, shift), margin, shift == 0) {
                (_, 0) => self.divide(),
                (matrix, steps) => self.apply(matrix, steps % 2 == 1),
            }
        }
    }

    /// One full step, for a quotient too large to see in the leading bits.
    fn divide(&mut self) {
        let [a, b] = self.remainders.each_ref().map(|words| from_words(words));
        let [s, t] = self.cofactors.each_ref().map(|words| from_words(words));
        let (quotient, remainder) = a.div_rem(&b);
        self.remainders = [b.to_u64_digits(), remainder.to_u64_digits()];
        self.cofactors = [t.to_u64_digits(), (s + quotient * t).to_u64_digits()];
        self.odd_steps = !self.odd_steps;
    }

    /// Takes several steps at once, given the magnitudes of their matrix.
    fn apply(&mut self, [[a, b], [c, d]]: [[i64; 2]; 2], odd: bool) {
        let signed = if odd { [[-a, b], [c, -d]] } else { [[a, -b], [-c, d]] };
        transform(&mut self.remainders, signed);
        transform(&mut self.cofactors, [[a, b], [c, d]]);
        self.odd_steps ^= odd;
    }
}

fn bit_length(words: &[u64]) -> u64 {
    words.last().map_or(0, |top| 64 * words.len() as u64 - u64::from(top.leading_zeros()))
}

/// The low 128 bits of `words >> shift`.
fn window(words: &[u64], shift: u64) -> u128 {
    let word = |i: usize| u128::from(words.get(shift as usize / 64 + i).copied().unwrap_or(0));
    let offset = shift % 64;
    (word(0) | word(1) << 64) >> offset | word(2) << 1 << (127 - offset)
}

/// The Euclidean steps that the leading bits determine with quotients of up to `margin` bits:
/// the magnitudes of their matrix, and their number.
fn leading_steps(mut a: u128, mut b: u128, margin: u64, exact: bool) -> ([[i64; 2]; 2], u32) {
    /// Keeps a sum of two products with words within an `i128`.
    const MAX_ENTRY: u128 = 1 << 61;
    let (mut upper, mut lower, mut steps) = ([1u64, 0], [0u64, 1], 0);
    while b > 0 && a >= b {
        let (quotient, remainder) = a.div_rem(&b);
        if quotient >= MAX_ENTRY || quotient >> margin.min(64) > 0 {
            break;
        }
        let next = [0, 1].map(|i| u128::from(upper[i]) + quotient * u128::from(lower[i]));
        // Jebelean's condition: the dropped bits cannot change this quotient.
        let certain = remainder >= next[1] && b - remainder >= next[1] + u128::from(lower[1]);
        if next[1] >= MAX_ENTRY || !(exact || certain) {
            break;
        }
        (a, b, upper, lower) = (b, remainder, lower, next.map(|x| x as u64));
        steps += 1;
    }
    ([upper, lower].map(|row| row.map(|x| x as i64)), steps)
}

/// Multiplies a pair of numbers by a matrix that is known to leave both non-negative.
fn transform(pair: &mut [Vec<u64>; 2], [[a, b], [c, d]]: [[i64; 2]; 2]) {
    let length = pair[0].len().max(pair[1].len()) + 1;
    pair.iter_mut().for_each(|words| words.resize(length, 0));
    let [first, second] = pair;
    let (mut first_carry, mut second_carry) = (0i128, 0i128);
    for (x, y) in first.iter_mut().zip(second.iter_mut()) {
        first_carry += i128::from(a) * i128::from(*x) + i128::from(b) * i128::from(*y);
        second_carry += i128::from(c) * i128::from(*x) + i128::from(d) * i128::from(*y);
        (*x, *y) = (first_carry as u64, second_carry as u64);
        (first_carry, second_carry) = (first_carry >> 64, second_carry >> 64);
    }
    for words in pair {
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Pid;
    use crate::testing::{integers, seeded};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn agrees_with_the_binary_gcd(a in integers(700), b in integers(700), c in integers(200)) {
            let (a, b) = (a * &c, b * &c);
            let identity = a.bezout(&b).unwrap();
            prop_assert_eq!(gcd(&a, &b), a.gcd(&b));
            prop_assert_eq!(&identity.gcd, &a.gcd(&b));
            prop_assert_eq!(identity.s * a + identity.t * b, identity.gcd);
        }

        #[test]
        fn reconstructs_a_fraction(n in integers(350), d in integers(200)) {
            let modulus = (BigInt::from(1) << 607u32) - 1;
            let d = d.abs() + 1u8;
            let residue = (&n * d.modinv(&modulus).unwrap()).mod_floor(&modulus);
            let found = short_denominator(&modulus, &residue, 50);
            prop_assert_eq!(found, Some(&d / n.gcd(&d)));
        }
    }
}
