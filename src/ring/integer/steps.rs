//! Lehmer's idea: the leading 128 bits of two numbers show about 60 bits' worth of the steps of
//! Euclid's algorithm, which are then applied to the whole numbers in one pass.

use crate::modular::polynomial::trim;

/// No entry of the steps found in one word reaches this. Two such runs together stay below 2^61,
/// which keeps a sum of two products with words within an `i128`.
const ENTRY_BOUND: u64 = 1 << 30;

/// Some steps (a, b) → (b, a − q·b), as the magnitudes of their matrix. Its signs alternate like
/// the squares of a chessboard, and the first is negative after an odd number of steps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Steps {
    magnitudes: [[u64; 2]; 2],
    pub is_odd: bool,
}

impl Steps {
    pub const NONE: Self = Self { magnitudes: [[1, 0], [0, 1]], is_odd: false };

    /// Steps with quotients below 2^`margin` that leave both numbers at least `least`.
    ///
    /// `pair` holds their leading bits, below 2^127; the bits dropped are a fraction in [0, 1).
    /// A row of the matrix has opposite signs, so those move a remainder by less than its largest
    /// entry. Remainders that exceed `least` by twice that are thus safe, and nearly right.
    pub fn of_leading_bits(mut pair: [u128; 2], least: u128, margin: u64) -> Self {
        let mut steps = Self::NONE;
        for _ in 0..2 {
            let shift = 64u32.saturating_sub((pair[0] | pair[1]).leading_zeros());
            let floor = u64::try_from(least >> shift).unwrap_or(u64::MAX);
            let is_clear = |remainder: u64, entry| remainder.saturating_sub(floor) / 4 > entry;
            let more = Self::of_words(pair.map(|x| (x >> shift) as u64), margin, is_clear);
            // The products wrap, but their sums fit.
            let term = |factor: i64, x: u128| i128::from(factor).wrapping_mul(x as i128);
            let next = more.signed().map(|[s, t]| term(s, pair[0]).wrapping_add(term(t, pair[1])));
            let total = steps.then(more);
            let error = total.magnitudes.as_flattened().iter().fold(0, |max, &x| x.max(max));
            if next.iter().any(|&x| x - 2 * i128::from(error) < least as i128) {
                break;
            }
            (steps, pair) = (total, next.map(|x| x as u128));
        }
        steps
    }

    /// The steps on two words, while `accepts` each remainder with the largest entry of its row.
    #[inline]
    pub fn of_words(
        [mut a, mut b]: [u64; 2],
        margin: u64,
        accepts: impl Fn(u64, u64) -> bool,
    ) -> Self {
        let (mut steps, bound) = (Self::NONE, ENTRY_BOUND.min(1 << margin.min(63)));
        while b > 0 && a / b < bound {
            let ([upper, lower], quotient, remainder) = (steps.magnitudes, a / b, a % b);
            let next = [0, 1].map(|i| upper[i] + quotient * lower[i]);
            let entry = next[0].max(next[1]);
            if entry >= ENTRY_BOUND || !accepts(remainder, entry) {
                break;
            }
            (a, b, steps) =
                (b, remainder, Self { magnitudes: [lower, next], is_odd: !steps.is_odd });
        }
        steps
    }

    fn then(self, later: Self) -> Self {
        let [upper, lower] = self.magnitudes;
        let magnitudes = later.magnitudes.map(|[s, t]| [0, 1].map(|j| s * upper[j] + t * lower[j]));
        Self { magnitudes, is_odd: self.is_odd != later.is_odd }
    }

    fn signed(self) -> [[i64; 2]; 2] {
        let [[a, b], [c, d]] = self.magnitudes.map(|row| row.map(|x| x as i64));
        if self.is_odd { [[-a, b], [c, -d]] } else { [[a, -b], [-c, d]] }
    }

    pub fn apply_to_remainders(self, pair: &mut [Vec<u64>; 2]) {
        let [[a, b], [c, d]] = self.magnitudes;
        let difference = |s, x, t, y| product(s, x) - product(t, y);
        match self.is_odd {
            true => transform(pair, |x, y| [difference(b, y, a, x), difference(c, x, d, y)]),
            false => transform(pair, |x, y| [difference(a, x, b, y), difference(d, y, c, x)]),
        }
    }

    /// The signs of cofactors alternate, so their magnitudes add.
    pub fn apply_to_cofactors(self, pair: &mut [Vec<u64>; 2]) {
        transform(pair, |x, y| self.magnitudes.map(|[s, t]| product(s, x) + product(t, y)));
    }
}

#[inline]
fn product(entry: u64, word: u64) -> i128 {
    (u128::from(entry) * u128::from(word)) as i128
}

/// Applies a linear map, word by word, to a pair of numbers that it leaves non-negative.
#[inline]
fn transform(pair: &mut [Vec<u64>; 2], map: impl Fn(u64, u64) -> [i128; 2]) {
    let length = pair[0].len().max(pair[1].len()) + 1;
    pair.iter_mut().for_each(|words| words.resize(length, 0));
    let ([first, second], mut carries) = (&mut *pair, [0i64; 2]);
    for (x, y) in first.iter_mut().zip(second) {
        let images = map(*x, *y);
        let sums = [0, 1].map(|i| images[i] + i128::from(carries[i]));
        ([*x, *y], carries) = (sums.map(|sum| sum as u64), sums.map(|sum| (sum >> 64) as i64));
    }
    pair.iter_mut().for_each(trim);
}
