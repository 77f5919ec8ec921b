//! Products and quotients of integers of a few words, worked out on the stack.
//!
//! At these lengths num-bigint spends most of its time on allocation: it zeroes or regrows a buffer for a
//! product, and shifts copies of both operands for a quotient. Here only the result is allocated.

use num_bigint::{BigInt, BigUint, Sign};

use super::words::from_words;

/// The most words of a product or a dividend. Beyond that, arithmetic outweighs allocation.
const WORDS: usize = 12;

/// The product, if it is short but may exceed a word. num-bigint keeps a single word inline.
#[inline]
pub(super) fn mul(a: &BigInt, b: &BigInt) -> Option<BigInt> {
    let (m, n) = (a.iter_u64_digits().len(), b.iter_u64_digits().len());
    if m.min(n) == 0 || m + n > WORDS || a.bits() + b.bits() <= 64 {
        return None;
    }
    let mut product = [0; WORDS + 1];
    add_product(&mut product, a.magnitude(), b.magnitude());
    Some(BigInt::from_biguint(a.sign() * b.sign(), number(&product[..m + n])))
}

/// The sum of the products of the `added` pairs less that of `subtracted`, if all are short.
#[inline]
pub(super) fn dot<'a>(
    mut added: impl Iterator<Item = [&'a BigInt; 2]>,
    subtracted: Option<[&'a BigInt; 2]>,
) -> Option<BigInt> {
    // The positive and the negative terms are summed apart, each with a word for its carries.
    let (mut sums, mut length) = ([[0; WORDS + 1]; 2], 0);
    let mut take = |[a, b]: [&BigInt; 2], is_subtracted: bool| {
        length = length.max(a.iter_u64_digits().len() + b.iter_u64_digits().len());
        let sum = &mut sums[usize::from((a.sign() == b.sign()) == is_subtracted)];
        (length <= WORDS).then(|| add_product(sum, a.magnitude(), b.magnitude()))
    };
    added.try_for_each(|pair| take(pair, false))?;
    subtracted.into_iter().try_for_each(|pair| take(pair, true))?;
    let [mut larger, mut smaller] = sums.each_mut().map(|sum| &mut sum[..=length]);
    let is_negative = larger.iter().rev().lt(smaller.iter().rev());
    if is_negative {
        std::mem::swap(&mut larger, &mut smaller);
    }
    sub_multiple(larger, 1, smaller);
    Some(BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, number(larger)))
}

/// sum += a·b, which must fit.
#[inline]
fn add_product(sum: &mut [u64; WORDS + 1], a: &BigUint, b: &BigUint) {
    for (i, x) in a.iter_u64_digits().enumerate() {
        let (mut carry, mut place) = (0, i);
        for y in b.iter_u64_digits() {
            let wide = u128::from(x) * u128::from(y) + u128::from(sum[place]) + u128::from(carry);
            (sum[place], carry, place) = (wide as u64, (wide >> 64) as u64, place + 1);
        }
        while carry != 0 {
            let (word, overflows) = sum[place].overflowing_add(carry);
            (sum[place], carry, place) = (word, overflows.into(), place + 1);
        }
    }
}

/// The quotient rounded towards zero and the remainder, if the dividend is short and the divisor
/// has several words but no more than it. This is Knuth's Algorithm D.
pub(super) fn div_rem(a: &BigInt, b: &BigInt) -> Option<(BigInt, BigInt)> {
    let (m, n) = (a.iter_u64_digits().len(), b.iter_u64_digits().len());
    if n < 2 || m < n || m > WORDS {
        return None;
    }
    // With the top bit of the divisor set, its leading word gives each digit to within two.
    let shift = (64 * n as u64 - b.bits()) as u32;
    let (mut rest, divisor) = (shifted(a.magnitude(), shift), shifted(b.magnitude(), shift));
    let (divisor, mut quotient) = (&divisor[..=n], [0; WORDS]);
    for place in (0..=m - n).rev() {
        let window = &mut rest[place..=place + n];
        let leading = u128::from(window[n]) << 64 | u128::from(window[n - 1]);
        let mut digit = (leading / u128::from(divisor[n - 1])).try_into().unwrap_or(u64::MAX);
        let mut is_negative = sub_multiple(window, digit, divisor);
        while is_negative {
            (digit, is_negative) = (digit - 1, !add(window, divisor));
        }
        quotient[place] = digit;
    }
    for i in 0..n {
        rest[i] = ((u128::from(rest[i + 1]) << 64 | u128::from(rest[i])) >> shift) as u64;
    }
    let quotient = BigInt::from_biguint(a.sign() * b.sign(), number(&quotient[..=m - n]));
    Some((quotient, BigInt::from_biguint(a.sign(), number(&rest[..n]))))
}

/// The words of n·2^`shift`, for a shift below 64.
#[inline]
fn shifted(n: &BigUint, shift: u32) -> [u64; WORDS + 1] {
    let mut words = [0; WORDS + 1];
    for (i, word) in n.iter_u64_digits().enumerate() {
        let wide = u128::from(word) << shift;
        (words[i], words[i + 1]) = (words[i] | wide as u64, (wide >> 64) as u64);
    }
    words
}

/// target −= factor·source, in two's complement. Returns whether the result is negative.
#[inline]
fn sub_multiple(target: &mut [u64], factor: u64, source: &[u64]) -> bool {
    let mut owed = 0;
    for (x, &y) in target.iter_mut().zip(source) {
        let wide = u128::from(factor) * u128::from(y) + u128::from(owed);
        let (difference, borrow) = x.overflowing_sub(wide as u64);
        (*x, owed) = (difference, (wide >> 64) as u64 + u64::from(borrow));
    }
    owed != 0
}

/// target += source. Returns whether that carried out of the last word.
#[inline]
fn add(target: &mut [u64], source: &[u64]) -> bool {
    let mut carry = 0;
    for (x, &y) in target.iter_mut().zip(source) {
        let sum = u128::from(*x) + u128::from(y) + carry;
        (*x, carry) = (sum as u64, sum >> 64);
    }
    carry != 0
}

#[inline]
fn number(words: &[u64]) -> BigUint {
    from_words(&words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)])
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use num_traits::Signed;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// Extreme words make the estimate of a digit err, and carries run far.
    fn operands(most: usize) -> impl Strategy<Value = BigInt> {
        let extreme = proptest::sample::select(&[0, 1, 1 << 63, (1 << 63) - 1, u64::MAX]);
        let words = proptest::collection::vec(prop_oneof![extreme, any::<u64>()], 1..most);
        (words, 1..=u64::MAX, 0..64u32, any::<bool>()).prop_map(|(mut words, top, shift, sign)| {
            words.push(u64::max(top >> shift, 1));
            BigInt::from(from_words(&words)) * if sign { -1 } else { 1 }
        })
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn agrees_with_num_bigint(a in operands(6), b in operands(6), c in operands(WORDS), offset in -1..=1, word: i64) {
            prop_assert_eq!(mul(&a, &b), Some(&a * &b));
            prop_assert_eq!(mul(&word.into(), &b), (word != 0).then(|| word * &b));
            let terms = [[&a, &b], [&a, &a], [&b, &BigInt::ZERO], [&a, &a]];
            let sum = dot(terms.into_iter(), Some([&b, &b]));
            prop_assert_eq!(sum, Some(&a * (&b + &a * 2) - &b * &b));
            let all_ones = (&b << 128u32) - b.signum();
            for x in [&a * &b + offset, all_ones, c].into_iter().filter(|x| x.bits() >= b.bits()) {
                prop_assert_eq!(div_rem(&x, &b), Some(x.div_rem(&b)));
            }
        }
    }
}
