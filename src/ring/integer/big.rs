//! `BigInt` as a Euclidean ring.

use num_bigint::{BigInt, BigUint};
use num_traits::{Euclid, One, Signed, Zero};

use super::intrinsics::Big;
use super::{lehmer, long};
use crate::error::{Error, Result};
use crate::ring::{Bezout, Euclidean, Intrinsics, Pid};

fn nonzero(divisor: &BigInt) -> Result<&BigInt> {
    if divisor.is_zero() { Err(Error::DivisionByZero) } else { Ok(divisor) }
}

impl Pid for BigInt {
    type Context = ();

    fn context(&self) {}

    #[inline]
    fn from_integer(n: i64, (): &()) -> Self {
        n.into()
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        Ok(self + other)
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        Ok(self - other)
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        Ok(long::mul(self, other))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = long::div_rem(self, nonzero(divisor)?);
        Ok(remainder.is_zero().then_some(quotient))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        let (gcd, s) = lehmer::gcd_with_cofactor(self, other)?;
        let t = if other.is_zero() {
            Self::ZERO
        } else {
            long::div_rem(&(&gcd - long::mul(&s, self)), other).0
        };
        Ok(Bezout { gcd, s, t })
    }

    fn normal_unit(&self) -> Self {
        Self::from(if self.is_negative() { -1 } else { 1 })
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(long::residue(self, nonzero(modulus)?))
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &Big
    }

    fn ring_name((): &()) -> String {
        "Z".to_owned()
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    #[inline]
    fn is_unit(&self) -> bool {
        self.magnitude().is_one()
    }

    fn try_gcd(&self, other: &Self) -> Result<Self> {
        lehmer::try_gcd(self, other)
    }
}

impl Euclidean for BigInt {
    type Size = BigUint;

    fn size(&self) -> BigUint {
        self.magnitude().clone()
    }

    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        Ok(self.div_rem_euclid(nonzero(divisor)?))
    }
}
