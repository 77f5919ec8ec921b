//! `Poly` as a Euclidean ring.

use super::Poly;
use super::intrinsics::OverField;
use super::product::product;
use crate::error::{Error, Result};
use crate::ring::{
    Arithmetic, Bezout, Euclidean, Field, Grading, Intrinsics, Pid, check_same_ring,
};
use crate::runtime::control::checkpoint;

impl<K: Field> Poly<K> {
    fn with(&self, coefficients: Vec<K>) -> Self {
        Self::from_parts(self.field.clone(), coefficients)
    }

    fn termwise(&self, other: &Self, combine: fn(&K, &K) -> Result<K>) -> Result<Self> {
        check_same_ring::<Self>(&self.field, &other.field)?;
        let (a, b, zero) = (&self.coefficients, &other.coefficients, K::zero_in(&self.field));
        let term = |i| combine(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero));
        Ok(self.with((0..a.len().max(b.len())).map(term).collect::<Result<_>>()?))
    }

    /// The inverse of the leading coefficient; one for zero.
    pub(super) fn leading_inverse(&self) -> Result<K> {
        self.coefficients.last().map_or_else(|| Ok(K::one_in(&self.field)), K::try_inverse)
    }
}

impl<K: Field> Pid for Poly<K> {
    type Context = K::Context;

    const PIDLIN_GRADING: Option<&'static dyn Grading<Self>> = Some(&OverField);

    fn context(&self) -> K::Context {
        self.field.clone()
    }

    fn from_integer(n: i64, field: &K::Context) -> Self {
        let coefficients = if n == 0 { Vec::new() } else { vec![K::from_integer(n, field)] };
        Self::from_parts(field.clone(), coefficients)
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        self.termwise(other, K::try_add)
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        self.termwise(other, K::try_sub)
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        check_same_ring::<Self>(&self.field, &other.field)?;
        let (a, b) = (&self.coefficients, &other.coefficients);
        if a.is_empty() || b.is_empty() {
            return Ok(self.with(Vec::new()));
        }
        let fast = K::pidlin_field().product(a, b)?;
        Ok(self.with(fast.map_or_else(|| product(&self.field, a, b), Ok)?))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = self.try_div_rem(divisor)?;
        Ok(remainder.vanishes().then_some(quotient))
    }

    /// Euclid's algorithm with monic remainders. Their coefficients are then quotients of
    /// subresultants, so over Q their length grows only linearly.
    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        check_same_ring::<Self>(&self.field, &other.field)?;
        if let Some(found) = K::pidlin_field().bezout(&self.coefficients, &other.coefficients)? {
            let [gcd, s, t] = found.map(|f| self.with(f));
            return Ok(Bezout { gcd, s, t });
        }
        let (zero, one) = (Self::zero_in(&self.field), Self::one_in(&self.field));
        let (mut last, mut next) = ([self.clone(), one], [other.clone(), zero.clone()]);
        while !next[0].vanishes() {
            let unit = Self::constant(next[0].leading_inverse()?);
            next = [next[0].try_mul(&unit)?, next[1].try_mul(&unit)?];
            let (quotient, remainder) = last[0].try_div_rem(&next[0])?;
            last[0] = remainder;
            last[1].sub_product(&quotient, &next[1])?;
            std::mem::swap(&mut last, &mut next);
        }
        let [gcd, s] = last;
        let t =
            if other.vanishes() { zero } else { gcd.try_sub(&s.try_mul(self)?)?.over(other)? };
        Ok(Bezout { gcd, s, t })
    }

    fn normal_unit(&self) -> Self {
        let one = || K::one_in(&self.field);
        Self::constant(self.coefficients.last().map_or_else(one, K::normal_unit))
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(self.try_div_rem(modulus)?.1)
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &OverField
    }

    fn ring_name(field: &K::Context) -> String {
        format!("{}[{}]", K::ring_name(field), Self::free_letter(field, 'x'))
    }

    fn vanishes(&self) -> bool {
        self.coefficients.is_empty()
    }

    fn is_unit(&self) -> bool {
        self.degree() == Some(0)
    }

    fn normal_associate(&self) -> Result<Self> {
        self.try_mul(&Self::constant(self.leading_inverse()?))
    }

    fn try_gcd(&self, other: &Self) -> Result<Self> {
        check_same_ring::<Self>(&self.field, &other.field)?;
        let (mut a, mut b) = match K::pidlin_field().gcd(&self.coefficients, &other.coefficients)? {
            Some(gcd) => (self.with(gcd), Self::zero_in(&self.field)),
            None => (self.clone(), other.clone()),
        };
        while !b.vanishes() {
            b = b.normal_associate()?;
            let remainder = a.residue(&b)?;
            (a, b) = (b, remainder);
        }
        a.normal_associate()
    }
}

impl<K: Field> Euclidean for Poly<K> {
    type Size = Option<usize>;

    fn size(&self) -> Option<usize> {
        self.degree()
    }

    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        check_same_ring::<Self>(&self.field, &divisor.field)?;
        let (leading, lower) = divisor.coefficients.split_last().ok_or(Error::DivisionByZero)?;
        if self.coefficients.len() <= lower.len() {
            return Ok((self.with(Vec::new()), self.clone()));
        }
        if let Some([q, r]) = K::pidlin_field().div_rem(&self.coefficients, &divisor.coefficients) {
            return Ok((self.with(q), self.with(r)));
        }
        // Each coefficient of the quotient takes the place of the one that it cancels.
        let (inverse, mut terms) = (leading.try_inverse()?, self.coefficients.clone());
        for top in (lower.len()..terms.len()).rev() {
            checkpoint("dividing polynomials", terms.len() - top, terms.len())?;
            if !terms[top].vanishes() {
                let factor = terms[top].try_mul(&inverse)?;
                K::pidlin_intrinsics().sub_multiple(
                    &mut terms[top - lower.len()..],
                    &factor,
                    lower,
                )?;
                terms[top] = factor;
            }
        }
        Ok((self.with(terms.split_off(lower.len())), self.with(terms)))
    }
}
