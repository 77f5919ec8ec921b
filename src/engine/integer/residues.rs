//! Rows of residues modulo any number, held in floats, in words or in `BigInt`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::modular::float::{FloatModulus, nearest};
use crate::modular::word::Modulus;
use crate::runtime::cutoff::Cutoff;

/// The largest modulus whose residues are held in floats.
const FLOAT_MODULUS: Cutoff = Cutoff { tuned: FloatModulus::MAX as usize, lowered: 50 };
/// The bits of the largest modulus whose residues are held in signed words.
const WORD_BITS: Cutoff = Cutoff { tuned: 63, lowered: 12 };

/// The arithmetic in floats for this modulus, if it is small enough.
pub(super) fn float_modulus(modulus: &BigInt) -> Option<FloatModulus> {
    let fits = |&g: &u32| g >= 2 && FLOAT_MODULUS >= u64::from(g);
    modulus.to_u32().filter(fits).map(FloatModulus::new)
}

/// The arithmetic in words for this positive modulus, if it is small enough.
pub(super) fn word_modulus(modulus: &BigInt) -> Option<Modulus> {
    modulus.to_u64().filter(|_| WORD_BITS >= modulus.bits()).map(Modulus::new)
}

/// Roughly the time of a product and a sum modulo a number that is too large for floats.
pub(super) fn nanoseconds_per_step(modulus: &BigInt) -> f64 {
    let words = modulus.iter_u64_digits().len() as f64;
    if word_modulus(modulus).is_some() { 4.0 } else { 100.0 + 2.0 * words * words }
}

/// Arithmetic on rows of balanced residues.
pub(super) trait Residues {
    type Element: Clone + Zero + std::ops::Neg<Output = Self::Element>;

    fn residue(&self, n: &BigInt) -> Self::Element;
    /// A positive divisor of the modulus as it is, unreduced.
    fn divisor(n: &BigInt) -> Self::Element;
    fn integer(x: &Self::Element) -> BigInt;
    /// The quotient of integers, rounded, and whether it is exact.
    fn quotient(x: &Self::Element, divisor: &Self::Element) -> (Self::Element, bool);
    fn scale(&self, row: &mut [Self::Element], factor: &Self::Element);
    fn add_multiple(
        &self,
        target: &mut [Self::Element],
        factor: &Self::Element,
        source: &[Self::Element],
    );
}

impl Residues for FloatModulus {
    type Element = f64;

    #[inline]
    fn residue(&self, n: &BigInt) -> f64 {
        let small = n.to_i32().or_else(|| (n % self.get() as u32).to_i32());
        self.reduce(small.expect("a remainder is below the modulus").into())
    }

    fn divisor(n: &BigInt) -> f64 {
        n.to_u32().expect("a divisor is at most the modulus").into()
    }

    fn integer(x: &f64) -> BigInt {
        (*x as i64).into()
    }

    fn quotient(x: &f64, divisor: &f64) -> (f64, bool) {
        let quotient = nearest(x / divisor);
        (quotient, quotient * divisor == *x)
    }

    fn scale(&self, row: &mut [f64], factor: &f64) {
        FloatModulus::scale(*self, row, *factor);
    }

    fn add_multiple(&self, target: &mut [f64], factor: &f64, source: &[f64]) {
        FloatModulus::add_multiple(*self, target, *factor, source);
    }
}

impl Residues for Modulus {
    type Element = i64;

    fn residue(&self, n: &BigInt) -> i64 {
        let magnitude = balanced(*self, self.reduce_words(n.iter_u64_digits().rev()));
        if n.is_negative() { -magnitude } else { magnitude }
    }

    fn divisor(n: &BigInt) -> i64 {
        n.to_i64().expect("a divisor is at most the modulus")
    }

    fn integer(x: &i64) -> BigInt {
        (*x).into()
    }

    fn quotient(x: &i64, divisor: &i64) -> (i64, bool) {
        (x / divisor, x % divisor == 0)
    }

    fn scale(&self, row: &mut [i64], factor: &i64) {
        let factor = unsigned(*self, *factor);
        row.iter_mut().for_each(|x| *x = balanced(*self, self.mul(factor, unsigned(*self, *x))));
    }

    fn add_multiple(&self, target: &mut [i64], factor: &i64, source: &[i64]) {
        let (g, factor) = (*self, unsigned(*self, *factor));
        for (x, &y) in target.iter_mut().zip(source).filter(|&(_, &y)| y != 0) {
            *x = balanced(g, g.mul_add(factor, unsigned(g, y), unsigned(g, *x)));
        }
    }
}

#[inline]
fn unsigned(modulus: Modulus, x: i64) -> u64 {
    (x + if x < 0 { modulus.get() as i64 } else { 0 }) as u64
}

#[inline]
fn balanced(modulus: Modulus, x: u64) -> i64 {
    x as i64 - if x > modulus.get() / 2 { modulus.get() as i64 } else { 0 }
}

impl Residues for BigInt {
    type Element = BigInt;

    fn residue(&self, n: &BigInt) -> BigInt {
        let remainder = n % self;
        if remainder.bits() + 1 < self.bits() || remainder.magnitude() << 1u8 <= *self.magnitude() {
            remainder
        } else if remainder.is_negative() {
            remainder + self
        } else {
            remainder - self
        }
    }

    fn divisor(n: &BigInt) -> BigInt {
        n.clone()
    }

    fn integer(x: &BigInt) -> BigInt {
        x.clone()
    }

    fn quotient(x: &BigInt, divisor: &BigInt) -> (BigInt, bool) {
        let (quotient, remainder) = x.div_rem(divisor);
        (quotient, remainder.is_zero())
    }

    fn scale(&self, row: &mut [BigInt], factor: &BigInt) {
        row.iter_mut().for_each(|x| *x = Residues::residue(self, &(&*x * factor)));
    }

    fn add_multiple(&self, target: &mut [BigInt], factor: &BigInt, source: &[BigInt]) {
        for (x, y) in target.iter_mut().zip(source).filter(|(_, y)| !y.is_zero()) {
            *x = Residues::residue(self, &(factor * y + &*x));
        }
    }
}
