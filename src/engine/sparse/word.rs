//! Integers, and residues modulo a prime, in one machine word.
//!
//! A matrix whose entries are all small multiples of one is eliminated in this ring. The map from
//! here to its own ring is a homomorphism, so it takes each step to a valid step.

use std::fmt;

use crate::error::{Error, Result};
use crate::modular::word::Modulus;
use crate::ring::{Bezout, Pid};

/// An integer if the characteristic is zero, and otherwise the residue in (−p/2, p/2].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Word {
    value: i64,
    characteristic: u64,
}

impl Word {
    pub fn get(self) -> i64 {
        self.value
    }

    pub fn bits(self) -> u64 {
        (i64::BITS - self.value.unsigned_abs().leading_zeros()).into()
    }

    #[inline]
    fn wide(self) -> i128 {
        self.value.into()
    }

    /// The element `n` of the same ring.
    #[inline]
    fn sibling(self, n: i128) -> Result<Self> {
        let n = if self.characteristic == 0 { n } else { balanced(n, self.characteristic) };
        let Ok(value) = i64::try_from(n) else { return Err(Error::Overflow) };
        Ok(Self { value, ..self })
    }

    /// The inverse of a unit.
    fn inverse(self) -> Self {
        if self.value.unsigned_abs() == 1 {
            return self;
        }
        let prime = self.characteristic;
        let inverse = Modulus::new(prime).inverse(self.wide().rem_euclid(prime.into()) as u64);
        Self { value: balanced(inverse.unwrap_or(0).into(), prime) as i64, ..self }
    }
}

/// The residue of `n` in (−p/2, p/2]. A sum of two such residues needs no division.
#[inline]
fn balanced(n: i128, prime: u64) -> i128 {
    let p = i128::from(prime);
    let near = if n.abs() <= p { n } else { n % p };
    near - if 2 * near > p { p } else { 0 } + if 2 * near <= -p { p } else { 0 }
}

impl Pid for Word {
    /// The characteristic.
    type Context = u64;

    fn context(&self) -> u64 {
        self.characteristic
    }

    #[inline]
    fn from_integer(n: i64, &characteristic: &u64) -> Self {
        let value = if characteristic == 0 { n } else { balanced(n.into(), characteristic) as i64 };
        Self { value, characteristic }
    }

    #[inline]
    fn try_add(&self, other: &Self) -> Result<Self> {
        self.sibling(self.wide() + other.wide())
    }

    #[inline]
    fn try_sub(&self, other: &Self) -> Result<Self> {
        self.sibling(self.wide() - other.wide())
    }

    #[inline]
    fn try_mul(&self, other: &Self) -> Result<Self> {
        self.sibling(self.wide() * other.wide())
    }

    #[inline]
    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_unit() {
            return self.try_mul(&divisor.inverse()).map(Some);
        }
        self.wide().try_div(&divisor.wide())?.map(|quotient| self.sibling(quotient)).transpose()
    }

    /// The identity of the two integers holds modulo a prime too.
    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        let Bezout { gcd, s, t } = self.wide().bezout(&other.wide())?;
        Ok(Bezout { gcd: self.sibling(gcd)?, s: self.sibling(s)?, t: self.sibling(t)? })
    }

    fn normal_unit(&self) -> Self {
        match self.is_unit() {
            true => self.inverse(),
            false => Self { value: if self.value < 0 { -1 } else { 1 }, ..*self },
        }
    }

    #[inline]
    fn vanishes(&self) -> bool {
        self.value == 0
    }

    #[inline]
    fn is_unit(&self) -> bool {
        self.value.unsigned_abs() == 1 || (self.characteristic != 0 && self.value != 0)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
