//! `FpPoly` as a Euclidean ring.

use super::intrinsics::OverPrimeField;
use super::{FpPoly, PrimeField};
use crate::error::{Error, Result};
use crate::modular::polynomial::{division, product::product};
use crate::modular::word::Modulus;
use crate::ring::{Bezout, Euclidean, Intrinsics, Pid, check_same_ring};

impl FpPoly {
    fn common_modulus(&self, other: &Self) -> Result<Modulus> {
        check_same_ring::<Self>(&self.field, &other.field)?;
        Ok(self.field.modulus())
    }

    fn termwise(&self, other: &Self, combine: impl Fn(Modulus, u64, u64) -> u64) -> Result<Self> {
        let modulus = self.common_modulus(other)?;
        let length = self.coefficients.len().max(other.coefficients.len());
        let mut result = Vec::with_capacity(length);
        result.extend_from_slice(&self.coefficients);
        result.resize(length, 0);
        for (a, &b) in result.iter_mut().zip(&other.coefficients) {
            *a = combine(modulus, *a, b);
        }
        Ok(Self::from_reduced(self.field, result))
    }
}

impl Pid for FpPoly {
    type Context = PrimeField;

    fn context(&self) -> PrimeField {
        self.field
    }

    fn from_integer(n: i64, field: &PrimeField) -> Self {
        let modulus = field.modulus();
        let coefficients = match modulus.reduce(n.unsigned_abs()) {
            0 => Vec::new(),
            c if n < 0 => vec![modulus.neg(c)],
            c => vec![c],
        };
        Self { field: *field, coefficients }
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        self.termwise(other, Modulus::add)
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        self.termwise(other, Modulus::sub)
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        let modulus = self.common_modulus(other)?;
        Ok(Self::from_reduced(
            self.field,
            product(modulus, &self.coefficients, &other.coefficients),
        ))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = self.try_div_rem(divisor)?;
        Ok(remainder.vanishes().then_some(quotient))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        let modulus = self.common_modulus(other)?;
        let [gcd, s, t] = division::bezout(modulus, &self.coefficients, &other.coefficients)?
            .map(|coefficients| Self::from_reduced(self.field, coefficients));
        Ok(Bezout { gcd, s, t })
    }

    fn normal_unit(&self) -> Self {
        let inverse = division::leading_inverse(self.field.modulus(), &self.coefficients);
        Self::from_reduced(self.field, vec![inverse])
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(self.try_div_rem(modulus)?.1)
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &OverPrimeField
    }

    fn ring_name(field: &PrimeField) -> String {
        format!("{field}[x]")
    }

    fn vanishes(&self) -> bool {
        self.coefficients.is_empty()
    }

    fn is_unit(&self) -> bool {
        self.degree() == Some(0)
    }
}

impl Euclidean for FpPoly {
    type Size = Option<usize>;

    fn size(&self) -> Option<usize> {
        self.degree()
    }

    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let modulus = self.common_modulus(divisor)?;
        if divisor.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let (quotient, remainder) =
            division::div_rem(modulus, &self.coefficients, &divisor.coefficients);
        Ok((Self::from_reduced(self.field, quotient), Self::from_reduced(self.field, remainder)))
    }
}
