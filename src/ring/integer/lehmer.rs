//! Euclid's algorithm on long integers: gcds, cofactors and rational reconstruction.
//!
//! The first steps depend only on the leading bits. Lehmer's algorithm takes them from two words
//! (see `steps`), and the half-gcd (Knuth, Schönhage) from a large share of the numbers, recursively.
//! num-bigint's binary gcd is dozens of times slower than either.
//!
//! A last quotient taken from leading bits may be one too small. That does no harm: the remainders
//! stay positive, and the next two steps, with quotients 0 and 1, make up for it.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::long;
use super::steps::Steps;
use super::words::from_words;
use crate::error::Result;
use crate::modular::polynomial::product::long_matrix_product;
use crate::modular::polynomial::trim;
use crate::runtime::control::{checkpoint, uninterrupted};
use crate::runtime::cutoff::Cutoff;

/// The leading bits that a recursive call must get to beat Lehmer's algorithm.
const RECURSIVE_BITS: Cutoff = Cutoff { tuned: 8000, lowered: 200 };

/// Lehmer's algorithm also takes the last steps, once they need less than this share of those bits.
const SHARE_LEFT: u64 = 32;

/// The non-negative gcd, for operators and others that cannot be cancelled.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    of_words(a, b)
        .unwrap_or_else(|| uninterrupted(|| try_gcd(a, b)).expect("only a cancellation fails"))
}

/// The non-negative gcd.
pub(super) fn try_gcd(a: &BigInt, b: &BigInt) -> Result<BigInt> {
    if let Some(gcd) = of_words(a, b) {
        return Ok(gcd);
    }
    let mut euclid = Euclid::new([a.magnitude(), b.magnitude()], 0);
    euclid.advance(None, u64::MAX)?;
    Ok(integer(&euclid.remainders[0]))
}

fn of_words(a: &BigInt, b: &BigInt) -> Option<BigInt> {
    Some(a.magnitude().to_u64()?.gcd(&b.magnitude().to_u64()?).into())
}

/// The non-negative gcd g and the least s with s·a ≡ g modulo b.
pub(crate) fn gcd_with_cofactor(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    let mut euclid = Euclid::new([b.magnitude(), a.magnitude()], 1);
    euclid.advance(None, u64::MAX)?;
    let [mut s, period] = euclid.cofactors[0].each_ref().map(|words| integer(words));
    if a.magnitude() != b.magnitude() && &s << 1u8 > period {
        s -= period;
    }
    Ok((integer(&euclid.remainders[0]), if euclid.is_odd == a.is_negative() { -s } else { s }))
}

/// Rational reconstruction: the positive d of a fraction n/d ≡ `residue` for which n·d is `margin`
/// bits shorter than `modulus`. Such a fraction shows as a large quotient (Monagan, 2004).
pub(crate) fn short_denominator(
    modulus: &BigInt,
    residue: &BigInt,
    margin: u64,
) -> Result<Option<BigInt>> {
    let mut euclid = Euclid::new([modulus.magnitude(), residue.magnitude()], 1);
    euclid.advance(None, margin)?;
    Ok(euclid.has_large_quotient(margin).then(|| integer(&euclid.cofactors[0][1])))
}

/// Two consecutive remainders of Euclid's algorithm on (a, b), as words without leading zeros.
struct Euclid {
    remainders: [Vec<u64>; 2],
    /// The magnitudes of the coefficients of b in the remainders, then those of a, as far as wanted.
    cofactors: Vec<[Vec<u64>; 2]>,
    /// Whether the number of steps is odd, which gives the signs of the cofactors.
    is_odd: bool,
}

impl Euclid {
    fn new(pair: [&BigUint; 2], cofactors: usize) -> Self {
        // No number grows beyond the longer of the pair, and a step needs one word more.
        let room = pair[0].max(pair[1]).iter_u64_digits().len() + 1;
        let roomy = |n: &BigUint| {
            let mut words = Vec::with_capacity(room);
            words.extend(n.iter_u64_digits());
            words
        };
        let unit = |k: usize| [1, 0].map(|position| roomy(&u8::from(k == position).into()));
        let cofactors = (0..cofactors).map(unit).collect();
        Self { remainders: pair.map(roomy), cofactors, is_odd: false }
    }

    fn has_large_quotient(&self, margin: u64) -> bool {
        bit_length(&self.remainders[0]).saturating_sub(bit_length(&self.remainders[1])) > margin
    }

    /// Takes steps until the gcd is reached, a quotient of more than `margin` bits is next, or the
    /// next remainder would fall below 2^`floor`. Returns whether it took any.
    fn advance(&mut self, floor: Option<u64>, margin: u64) -> Result<bool> {
        let mut has_moved = false;
        while !self.remainders[1].is_empty() && !self.has_large_quotient(margin) {
            let length = bit_length(&self.remainders[0]).max(bit_length(&self.remainders[1]));
            // The leading bits determine steps that remove half as many.
            let leading = (2 * length.saturating_sub(floor.unwrap_or(0))).min(length / 2);
            let has_leapt = if RECURSIVE_BITS <= (length / 2).min(SHARE_LEFT * leading) {
                checkpoint("greatest common divisor", 0, 1)?;
                self.half_gcd(length - leading, leading, margin)?
            } else {
                self.lehmer(length.saturating_sub(127), floor, margin)
            };
            if !has_leapt && !self.divide(floor) {
                break;
            }
            has_moved = true;
        }
        Ok(has_moved)
    }

    /// Takes the steps that show in the bits from `shift` on, if there are any.
    fn lehmer(&mut self, shift: u64, floor: Option<u64>, margin: u64) -> bool {
        let pair = self.remainders.each_ref().map(|words| window(words, shift));
        let steps = match floor {
            None if (pair[0] | pair[1]) >> 64 == 0 => {
                Steps::of_words(pair.map(|x| x as u64), margin, |_, _| true)
            }
            None => Steps::of_leading_bits(pair, 0, margin),
            Some(floor) if floor > shift + 125 => Steps::NONE,
            Some(floor) => Steps::of_leading_bits(pair, 1 << floor.saturating_sub(shift), margin),
        };
        steps.apply_to_remainders(&mut self.remainders);
        self.cofactors.iter_mut().for_each(|pair| steps.apply_to_cofactors(pair));
        self.is_odd ^= steps.is_odd;
        steps != Steps::NONE
    }

    /// Takes the steps that show in the h = `leading` bits from `shift` on, if there are any.
    ///
    /// They leave both of those numbers at least 2^f, with f = ⌊h/2⌋ + 2, so the entries of their
    /// matrix are below 2^(h−f) ≤ 2^(f−3). The low bits thus change a remainder by under an eighth.
    fn half_gcd(&mut self, shift: u64, leading: u64, margin: u64) -> Result<bool> {
        let whole = self.remainders.each_ref().map(|words| from_words(words));
        let high = whole.each_ref().map(|x| x >> shift);
        let mut top = Self::new(high.each_ref(), 2);
        if !top.advance(Some(leading / 2 + 2), margin)? {
            return Ok(false);
        }
        // The matrix has the magnitudes (s, t) in a row, and takes the low parts (x, y) to
        // ±(s·x − t·y). To keep all factors positive, y is replaced by 2^shift − y.
        let [x, y] = [0, 1].map(|i| &whole[i] - (&high[i] << shift));
        let low = [x, (BigUint::ONE << shift) - y].map(|n| n.to_u64_digits());
        let matrix = [0, 1].map(|i| [1, 0].map(|k| &top.cofactors[k][i][..]));
        let pairs = std::iter::once(&low).chain(&self.cofactors);
        let vectors = Vec::from_iter(pairs.map(|[x, y]| [&x[..], &y[..]]));
        self.cofactors = long_matrix_product(matrix, &vectors);
        let sums = self.cofactors.remove(0);
        self.cofactors.iter_mut().flatten().for_each(trim);
        self.remainders = [0, 1].map(|i| {
            let (high, t) = (from_words(&top.remainders[i]), from_words(matrix[i][1]));
            let remainder = match i == usize::from(top.is_odd) {
                true => (high << shift) + from_words(&sums[i]) - (t << shift),
                false => ((high + t) << shift) - from_words(&sums[i]),
            };
            remainder.to_u64_digits()
        });
        self.is_odd ^= top.is_odd;
        Ok(true)
    }

    /// One full step, for a quotient too large to see in the leading bits, unless it would leave
    /// a remainder below 2^`floor`.
    fn divide(&mut self, floor: Option<u64>) -> bool {
        let [a, b] = self.remainders.each_ref().map(|words| integer(words));
        let (quotient, remainder) = long::div_rem(&a, &b);
        if floor.is_some_and(|floor| remainder.bits() <= floor) {
            return false;
        }
        self.remainders = [b, remainder].map(|x| x.magnitude().to_u64_digits());
        for pair in &mut self.cofactors {
            pair[0] =
                (integer(&pair[0]) + long::mul(&quotient, &integer(&pair[1]))).to_u64_digits().1;
            pair.swap(0, 1);
        }
        self.is_odd = !self.is_odd;
        true
    }
}

fn integer(words: &[u64]) -> BigInt {
    BigInt::from_biguint(Sign::Plus, from_words(words))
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Pid;
    use crate::runtime::cutoff::lowered;
    use crate::runtime::interruption::assert_cancellable;
    use crate::testing::{integers, seeded};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn agrees_with_the_binary_gcd(a in integers(1500), b in integers(1500), c in integers(200), near: bool) {
            let (a, b) = (&a * &c, if near { a + (b >> 900) } else { b } * &c);
            let identity = a.bezout(&b).unwrap();
            prop_assert_eq!(gcd(&a, &b), a.gcd(&b));
            prop_assert_eq!(&identity.gcd, &a.gcd(&b));
            prop_assert_eq!(&identity, &lowered(|| a.bezout(&b).unwrap()));
            prop_assert!(identity.s.is_unit() || (&identity.s * &identity.gcd).abs() * 2 <= b.abs());
            prop_assert_eq!(identity.s * a + identity.t * b, identity.gcd);
        }

        #[test]
        fn reconstructs_a_fraction(n in integers(620), d in integers(600)) {
            let modulus = (BigInt::from(1) << 1279u32) - 1;
            let d = d.abs() + 1u8;
            let residue = (&n * gcd_with_cofactor(&d, &modulus).unwrap().1).mod_floor(&modulus);
            let find = || short_denominator(&modulus, &residue, 50).unwrap();
            prop_assert_eq!(find(), Some(&d / n.gcd(&d)));
            prop_assert_eq!(lowered(find), find());
        }
    }

    #[test]
    fn a_long_gcd_can_be_cancelled() {
        let (a, b) = (BigInt::from(3).pow(3000), BigInt::from(5).pow(2000));
        lowered(|| assert_cancellable(|| a.bezout(&b)));
    }
}
