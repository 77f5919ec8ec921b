//! The integers behind a type that the library does not know, so that it runs its generic code.

use std::fmt;

use pidlin::{Bezout, BigInt, Pid, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Opaque(pub BigInt);

impl fmt::Display for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Pid for Opaque {
    type Context = ();

    fn context(&self) {}

    fn from_integer(n: i64, (): &()) -> Self {
        Self(n.into())
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        self.0.try_add(&other.0).map(Self)
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        self.0.try_sub(&other.0).map(Self)
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        self.0.try_mul(&other.0).map(Self)
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        Ok(self.0.try_div(&divisor.0)?.map(Self))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        let Bezout { gcd, s, t } = self.0.bezout(&other.0)?;
        Ok(Bezout { gcd: Self(gcd), s: Self(s), t: Self(t) })
    }

    fn normal_unit(&self) -> Self {
        Self(self.0.normal_unit())
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        self.0.residue(&modulus.0).map(Self)
    }
}
