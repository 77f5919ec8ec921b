//! The field Q.

mod integral;
mod intrinsics;
mod lowest_terms;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

pub(crate) use self::integral::make_primitive;
use self::intrinsics::Rationals;
pub(crate) use self::lowest_terms::{clear_denominators, fraction, fractions};
use self::lowest_terms::{product, sum};
use super::{Bezout, Field, FieldIntrinsics, Intrinsics, Pid};
use crate::error::{Error, Result};

impl Pid for BigRational {
    type Context = ();

    fn context(&self) {}

    fn from_integer(n: i64, (): &()) -> Self {
        BigInt::from(n).into()
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        Ok(sum(self, other, |x, y| x + y))
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        Ok(sum(self, other, |x, y| x - y))
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        Ok(product([self.numer(), self.denom()], [other.numer(), other.denom()]))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Some(product([self.numer(), self.denom()], [divisor.denom(), divisor.numer()])))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        Bezout::in_field(self, other)
    }

    fn normal_unit(&self) -> Self {
        if self.is_zero() { Self::one() } else { self.recip() }
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &Rationals
    }

    fn ring_name((): &()) -> String {
        "Q".to_owned()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn is_unit(&self) -> bool {
        !self.is_zero()
    }

    fn try_neg(&self) -> Result<Self> {
        Ok(-self)
    }
}

impl Field for BigRational {
    fn pidlin_field() -> &'static dyn FieldIntrinsics<Self> {
        &Rationals
    }
}
