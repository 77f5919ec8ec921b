//! Shorthands that keep the generic algorithms close to their formulas.

use num_bigint::{BigInt, BigUint, Sign};

use super::{Bezout, Pid};
use crate::error::{Error, Result};
use crate::runtime::control::checkpoint;

/// What every PID can do, given its required methods.
pub(crate) trait Arithmetic: Pid {
    fn zero_in(context: &Self::Context) -> Self {
        Self::from_integer(0, context)
    }

    fn one_in(context: &Self::Context) -> Self {
        Self::from_integer(1, context)
    }

    /// The image of an integer of any size.
    fn embed(n: &BigInt, context: &Self::Context) -> Result<Self> {
        let sign = if n.sign() == Sign::Minus { -1 } else { 1 };
        let base = Self::from_integer(1 << 32, context);
        n.iter_u32_digits().rev().try_fold(Self::zero_in(context), |value, digit| {
            value.try_mul(&base)?.try_add(&Self::from_integer(sign * i64::from(digit), context))
        })
    }

    /// A power by repeated squaring, with each product passed through `reduce`.
    fn power_with(
        &self,
        exponent: &BigUint,
        reduce: impl Fn(Self) -> Result<Self>,
    ) -> Result<Self> {
        let (mut power, bits) = (reduce(Self::one_in(&self.context()))?, exponent.bits());
        for bit in (0..bits).rev() {
            checkpoint("raising to a power", (bits - bit) as usize, bits as usize)?;
            power = reduce(power.try_mul(&power)?)?;
            if exponent.bit(bit) {
                power = reduce(power.try_mul(self)?)?;
            }
        }
        Ok(power)
    }

    /// The residue of a power.
    fn power_modulo(&self, exponent: &BigUint, modulus: &Self) -> Result<Self> {
        self.power_with(exponent, |x| x.residue(modulus))
    }

    /// The quotient by a known divisor.
    fn over(&self, divisor: &Self) -> Result<Self> {
        self.try_div(divisor)?.ok_or(Error::BrokenRingLaw)
    }

    /// Whether `multiple` is one. Zero divides only zero.
    fn is_divisor_of(&self, multiple: &Self) -> Result<bool> {
        Ok(multiple.vanishes() || (!self.vanishes() && multiple.try_div(self)?.is_some()))
    }

    /// The q for which self − q·modulus is the residue.
    fn residue_quotient(&self, modulus: &Self) -> Result<Self> {
        let multiple = self.try_sub(&self.residue(modulus)?)?;
        if multiple.vanishes() { Ok(multiple) } else { multiple.over(modulus) }
    }

    /// An x with x·self ≡ 1, if the two are coprime.
    fn inverse_modulo(&self, modulus: &Self) -> Result<Option<Self>> {
        let Bezout { gcd, s, .. } = self.bezout(modulus)?;
        gcd.is_unit().then(|| s.over(&gcd)).transpose()
    }

    /// Divides by `factor`, which is no unit, as often as it can, and says how often that was.
    fn remove_factor(&mut self, factor: &Self) -> Result<usize> {
        let mut count = 0;
        while let Some(quotient) = self.try_div(factor)? {
            checkpoint("dividing out a factor", count, count + 1)?;
            (*self, count) = (quotient, count + 1);
        }
        Ok(count)
    }

    /// The text of this element as an operand: in brackets, unless it is one number or letter.
    fn bracketed(&self) -> String {
        let text = self.to_string();
        let plain = text.chars().count() == 1 || text.bytes().all(|b| b.is_ascii_digit());
        if plain { text } else { format!("({text})") }
    }

    /// self += a·b.
    fn add_product(&mut self, a: &Self, b: &Self) -> Result<()> {
        if !a.vanishes() && !b.vanishes() {
            *self = self.try_add(&a.try_mul(b)?)?;
        }
        Ok(())
    }

    /// self −= a·b.
    fn sub_product(&mut self, a: &Self, b: &Self) -> Result<()> {
        if !a.vanishes() && !b.vanishes() {
            *self = self.try_sub(&a.try_mul(b)?)?;
        }
        Ok(())
    }

    /// The normal gcd of all `elements`; zero if there are none.
    fn gcd_of<'a>(
        context: &Self::Context,
        elements: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self> {
        let mut gcd = Self::zero_in(context);
        for element in elements {
            if !gcd.is_divisor_of(element)? {
                gcd = gcd.try_gcd(element)?;
                if gcd.is_unit() {
                    break;
                }
            }
        }
        Ok(gcd)
    }

    /// The product of all `elements`; one if there are none.
    fn product_of<'a>(
        context: &Self::Context,
        elements: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self> {
        elements.into_iter().try_fold(Self::one_in(context), |product, x| product.try_mul(x))
    }
}

impl<R: Pid> Arithmetic for R {}

/// Refuses to combine elements of two different rings.
#[inline]
pub(crate) fn check_same_ring<R: Pid>(left: &R::Context, right: &R::Context) -> Result<()> {
    if left == right {
        return Ok(());
    }
    Err(Error::MixedRings { left: R::ring_name(left), right: R::ring_name(right) })
}
