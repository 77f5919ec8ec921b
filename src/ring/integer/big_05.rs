//! The `BigInt` of num-bigint 0.5 as a ring. Beyond sums and products it computes in that of 0.4.

use num_bigint::{BigInt, Sign};
use num_bigint_05::{BigInt as BigInt05, BigUint as BigUint05, Sign as Sign05};

use super::intrinsics::Other;
use crate::error::Result;
use crate::ring::{Bezout, Euclidean, Factor, FiniteResidues, Intrinsics, Pid, PrimePower};

pub(crate) fn from_05(n: &BigInt05) -> BigInt {
    let (sign, digits) = n.to_u32_digits();
    BigInt::new(if sign == Sign05::Minus { Sign::Minus } else { Sign::Plus }, digits)
}

pub(crate) fn to_05(n: &BigInt) -> BigInt05 {
    let (sign, digits) = n.to_u32_digits();
    BigInt05::new(if sign == Sign::Minus { Sign05::Minus } else { Sign05::Plus }, digits)
}

impl Pid for BigInt05 {
    type Context = ();

    fn context(&self) {}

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
        Ok(self * other)
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        Ok(from_05(self).try_div(&from_05(divisor))?.as_ref().map(to_05))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        let Bezout { gcd, s, t } = from_05(self).bezout(&from_05(other))?;
        Ok(Bezout { gcd: to_05(&gcd), s: to_05(&s), t: to_05(&t) })
    }

    fn normal_unit(&self) -> Self {
        Self::from(if self.sign() == Sign05::Minus { -1 } else { 1 })
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(to_05(&from_05(self).residue(&from_05(modulus))?))
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &Other
    }

    fn ring_name((): &()) -> String {
        BigInt::ring_name(&())
    }

    fn vanishes(&self) -> bool {
        self.sign() == Sign05::NoSign
    }

    fn is_unit(&self) -> bool {
        self.bits() == 1
    }
}

impl Euclidean for BigInt05 {
    type Size = BigUint05;

    fn size(&self) -> BigUint05 {
        self.magnitude().clone()
    }

    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (quotient, remainder) = from_05(self).try_div_rem(&from_05(divisor))?;
        Ok((to_05(&quotient), to_05(&remainder)))
    }
}

impl Factor for BigInt05 {
    fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
        let convert =
            |power: &PrimePower<_>| PrimePower::new(to_05(power.prime()), power.exponent());
        Ok(from_05(self).factor()?.iter().map(convert).collect())
    }

    fn is_prime(&self) -> Result<bool> {
        from_05(self).is_prime()
    }
}

impl FiniteResidues for BigInt05 {
    fn residue_count(&self) -> u64 {
        from_05(self).residue_count()
    }

    fn nth_residue(&self, index: u64) -> Self {
        index.into()
    }
}
