//! `i128` as a Euclidean ring that reports overflow.

use super::intrinsics::Other;
use crate::error::{Error, Result};
use crate::ring::{Bezout, Euclidean, Intrinsics, Pid};

fn nonzero(divisor: i128) -> Result<i128> {
    if divisor == 0 { Err(Error::DivisionByZero) } else { Ok(divisor) }
}

/// Unlike `ok_or`, this builds and drops no error on the way to a success.
#[inline]
fn fitting(value: Option<i128>) -> Result<i128> {
    let Some(value) = value else { return Err(Error::Overflow) };
    Ok(value)
}

impl Pid for i128 {
    type Context = ();

    fn context(&self) {}

    #[inline]
    fn from_integer(n: i64, (): &()) -> Self {
        n.into()
    }

    #[inline]
    fn try_add(&self, other: &Self) -> Result<Self> {
        fitting(self.checked_add(*other))
    }

    #[inline]
    fn try_sub(&self, other: &Self) -> Result<Self> {
        fitting(self.checked_sub(*other))
    }

    #[inline]
    fn try_mul(&self, other: &Self) -> Result<Self> {
        fitting(self.checked_mul(*other))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = self.try_div_rem(divisor)?;
        Ok((remainder == 0).then_some(quotient))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        // Euclid's first quotient would overflow for MIN and −1.
        if other.is_unit() {
            return Ok(Bezout { gcd: 1, s: 0, t: *other });
        }
        Bezout::by_euclid(self, other)
    }

    fn normal_unit(&self) -> Self {
        if *self < 0 { -1 } else { 1 }
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        // The one wrapping case, MIN modulo −1, gives the right residue, zero.
        Ok(self.wrapping_rem_euclid(nonzero(*modulus)?))
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &Other
    }

    fn ring_name((): &()) -> String {
        "Z".to_owned()
    }

    #[inline]
    fn is_unit(&self) -> bool {
        self.unsigned_abs() == 1
    }

    fn try_gcd(&self, other: &Self) -> Result<Self> {
        let gcd = num_integer::gcd(self.unsigned_abs(), other.unsigned_abs());
        gcd.try_into().map_err(|_| Error::Overflow)
    }
}

impl Euclidean for i128 {
    type Size = u128;

    fn size(&self) -> u128 {
        self.unsigned_abs()
    }

    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let quotient = fitting(self.checked_div_euclid(nonzero(*divisor)?))?;
        Ok((quotient, self.residue(divisor)?))
    }
}
