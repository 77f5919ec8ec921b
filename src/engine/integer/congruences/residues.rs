//! Rows of residues modulo any number, held in floats, in words or in `BigInt`.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::error::Result;
use crate::modular::float::{FloatModulus, nearest};
use crate::modular::word::Modulus;
use crate::ring::integer::long::{self, Divisor};
use crate::ring::integer::word_residue;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// The largest modulus whose residues are held in floats.
const FLOAT_MODULUS: Cutoff = Cutoff { tuned: FloatModulus::MAX as usize, lowered: 50 };
/// The bits of the largest modulus whose residues are held in signed words.
const WORD_BITS: Cutoff = Cutoff { tuned: 63, lowered: 12 };

/// The fastest type that holds the residues of a modulus.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    Float,
    Word,
    Big,
}

impl Holder {
    pub fn of(modulus: &BigInt) -> Self {
        if modulus.to_u64().is_some_and(|g| g >= 2 && FLOAT_MODULUS >= g) {
            Self::Float
        } else if WORD_BITS >= modulus.bits() {
            Self::Word
        } else {
            Self::Big
        }
    }
}

/// Evaluates `$body` with `$residues` bound to the fastest arithmetic for a positive modulus.
macro_rules! with_residues {
    ($modulus:expr, |$residues:ident| $body:expr) => {
        match Holder::of($modulus) {
            Holder::Float => with_residues!(@ $crate::modular::float::FloatModulus, $modulus, $residues, $body),
            Holder::Word => with_residues!(@ $crate::modular::word::Modulus, $modulus, $residues, $body),
            Holder::Big => with_residues!(@ $crate::ring::integer::long::Divisor, $modulus, $residues, $body),
        }
    };
    (@ $type:ty, $modulus:expr, $residues:ident, $body:expr) => {{
        let $residues = <$type as Residues>::modulo($modulus);
        $body
    }};
}
pub(super) use with_residues;

/// The arithmetic in floats for this modulus, if it is small enough.
pub(crate) fn float_modulus(modulus: &BigInt) -> Option<FloatModulus> {
    (Holder::of(modulus) == Holder::Float).then(|| FloatModulus::modulo(modulus))
}

/// Roughly the time of a product and a sum modulo a number.
pub(crate) fn nanoseconds_per_step(modulus: &BigInt) -> f64 {
    match Holder::of(modulus) {
        Holder::Float => 0.25,
        Holder::Word => 3.0,
        Holder::Big => {
            3.0 * long::product_nanoseconds(modulus.bits() as f64, modulus.bits() as f64)
        }
    }
}

/// Arithmetic on rows of balanced residues.
pub(super) trait Residues {
    type Element: Clone + Zero + std::ops::Neg<Output = Self::Element>;

    /// The arithmetic for a modulus that this type can hold.
    fn modulo(modulus: &BigInt) -> Self;
    fn residue(&self, n: &BigInt) -> Self::Element;
    /// A positive divisor of the modulus as it is, unreduced.
    fn divisor(n: &BigInt) -> Self::Element;
    fn integer(x: &Self::Element) -> BigInt;
    /// The quotient of integers, rounded, and whether it is exact.
    fn quotient(x: &Self::Element, divisor: &Self::Element) -> (Self::Element, bool);
    /// Replaces the entries by others that are congruent modulo `divisor`, if that saves time.
    fn shorten(_row: &mut [Self::Element], _divisor: &BigInt) {}
    fn scale(&self, row: &mut [Self::Element], factor: &Self::Element) -> Result<()>;
    fn add_multiple(
        &self,
        target: &mut [Self::Element],
        factor: &Self::Element,
        source: &[Self::Element],
    ) -> Result<()>;
}

impl Residues for FloatModulus {
    type Element = f64;

    fn modulo(modulus: &BigInt) -> Self {
        Self::new(modulus.to_u32().expect("the modulus fits"))
    }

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

    fn scale(&self, row: &mut [f64], factor: &f64) -> Result<()> {
        FloatModulus::scale(*self, row, *factor);
        Ok(())
    }

    fn add_multiple(&self, target: &mut [f64], factor: &f64, source: &[f64]) -> Result<()> {
        FloatModulus::add_multiple(*self, target, *factor, source);
        Ok(())
    }
}

impl Residues for Modulus {
    type Element = i64;

    fn modulo(modulus: &BigInt) -> Self {
        Self::new(modulus.to_u64().expect("the modulus fits"))
    }

    fn residue(&self, n: &BigInt) -> i64 {
        self.balanced(word_residue(n, *self))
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

    fn scale(&self, row: &mut [i64], factor: &i64) -> Result<()> {
        let factor = unsigned(*self, *factor);
        row.iter_mut().for_each(|x| *x = self.balanced(self.mul(factor, unsigned(*self, *x))));
        Ok(())
    }

    fn add_multiple(&self, target: &mut [i64], factor: &i64, source: &[i64]) -> Result<()> {
        let (g, factor) = (*self, unsigned(*self, *factor));
        for (x, &y) in target.iter_mut().zip(source).filter(|&(_, &y)| y != 0) {
            *x = g.balanced(g.mul_add(factor, unsigned(g, y), unsigned(g, *x)));
        }
        Ok(())
    }
}

#[inline]
fn unsigned(modulus: Modulus, x: i64) -> u64 {
    (x + if x < 0 { modulus.get() as i64 } else { 0 }) as u64
}

impl Residues for Divisor {
    type Element = BigInt;

    fn modulo(modulus: &BigInt) -> Self {
        Self::new(modulus, modulus.bits())
    }

    fn residue(&self, n: &BigInt) -> BigInt {
        let g = self.get();
        let remainder = if n.bits() < g.bits() { n.clone() } else { self.div_rem(n).1 };
        if remainder.bits() + 1 < g.bits() || remainder.magnitude() << 1u8 <= *g.magnitude() {
            remainder
        } else if remainder.is_negative() {
            remainder + g
        } else {
            remainder - g
        }
    }

    fn divisor(n: &BigInt) -> BigInt {
        n.clone()
    }

    fn integer(x: &BigInt) -> BigInt {
        x.clone()
    }

    fn quotient(x: &BigInt, divisor: &BigInt) -> (BigInt, bool) {
        if x.is_zero() || divisor.is_one() {
            return (x.clone(), true);
        }
        let (quotient, remainder) = long::div_rem(x, divisor);
        (quotient, remainder.is_zero())
    }

    fn shorten(row: &mut [BigInt], divisor: &BigInt) {
        if let Some(word) = divisor.to_u32() {
            row.iter_mut().for_each(|x| *x = &*x % word);
        }
    }

    fn scale(&self, row: &mut [BigInt], factor: &BigInt) -> Result<()> {
        for x in row.iter_mut().filter(|x| !x.is_zero()) {
            checkpoint("multiplying modulo a long number", 0, 1)?;
            *x = self.residue(&long::mul(x, factor));
        }
        Ok(())
    }

    fn add_multiple(
        &self,
        target: &mut [BigInt],
        factor: &BigInt,
        source: &[BigInt],
    ) -> Result<()> {
        for (x, y) in target.iter_mut().zip(source).filter(|(_, y)| !y.is_zero()) {
            checkpoint("multiplying modulo a long number", 0, 1)?;
            *x = self.residue(&(long::mul(factor, y) + &*x));
        }
        Ok(())
    }
}
