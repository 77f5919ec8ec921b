//! `FpPoly` as a Euclidean ring.

use super::{FpPoly, PrimeField};
use crate::error::{Error, Result};
use crate::modular::word::Modulus;
use crate::ring::{Bezout, Euclidean, Pid, check_same_ring};

impl FpPoly {
    fn common_modulus(&self, other: &Self) -> Result<Modulus> {
        check_same_ring::<Self>(&self.field, &other.field)?;
        Ok(self.field.modulus())
    }

    fn termwise(&self, other: &Self, combine: impl Fn(Modulus, u64, u64) -> u64) -> Result<Self> {
        let modulus = self.common_modulus(other)?;
        let mut result = self.coefficients.clone();
        result.resize(result.len().max(other.coefficients.len()), 0);
        for (a, &b) in result.iter_mut().zip(&other.coefficients) {
            *a = combine(modulus, *a, b);
        }
        Ok(Self::from_reduced(self.field, result))
    }

    fn leading_inverse(&self) -> Option<u64> {
        self.field.modulus().inverse(*self.coefficients.last()?)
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
        let mut product = vec![0; self.coefficients.len() + other.coefficients.len()];
        for (i, &a) in self.coefficients.iter().enumerate() {
            for (c, &b) in product[i..].iter_mut().zip(&other.coefficients) {
                *c = modulus.mul_add(a, b, *c);
            }
        }
        Ok(Self::from_reduced(self.field, product))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = self.try_div_rem(divisor)?;
        Ok(remainder.vanishes().then_some(quotient))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        Bezout::by_euclid(self, other)
    }

    fn normal_unit(&self) -> Self {
        Self::from_reduced(self.field, vec![self.leading_inverse().unwrap_or(1)])
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(self.try_div_rem(modulus)?.1)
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
        let inverse = divisor.leading_inverse().ok_or(Error::DivisionByZero)?;
        let degree = divisor.coefficients.len() - 1;
        let mut remainder = self.coefficients.clone();
        let mut quotient = vec![0; remainder.len().saturating_sub(degree)];
        for (i, q) in quotient.iter_mut().enumerate().rev() {
            *q = modulus.mul(remainder[i + degree], inverse);
            for (r, &d) in remainder[i..].iter_mut().zip(&divisor.coefficients) {
                *r = modulus.mul_add(modulus.neg(*q), d, *r);
            }
        }
        Ok((Self::from_reduced(self.field, quotient), Self::from_reduced(self.field, remainder)))
    }
}
