//! The values of expressions, and the limits on what they may expand to.

use num_bigint::BigUint;

use crate::error::{Error, Limit, Result};
use crate::ring::{Arithmetic, Field, Pid, Poly};
use crate::runtime::control::{check_limit, checkpoint};

/// The rational function x^shift·numerator/denominator, not in lowest terms.
///
/// With the power of x apart, a term of any degree takes constant time to build and to add.
pub(super) struct Value<K: Field> {
    shift: i64,
    numerator: Poly<K>,
    /// `None` stands for one.
    denominator: Option<Poly<K>>,
}

impl<K: Field> Value<K> {
    /// coefficient·x^degree.
    pub fn term(coefficient: K, degree: i64) -> Self {
        Self { shift: degree, numerator: Poly::constant(coefficient), denominator: None }
    }

    pub fn negated(self) -> Result<Self> {
        Ok(Self { numerator: self.numerator.try_neg()?, ..self })
    }

    pub fn inverse(self) -> Result<Self> {
        let one = || Poly::one_in(&self.numerator.context());
        let above = self.denominator.unwrap_or_else(one);
        let (numerator, denominator) = match self.numerator.degree() {
            None | Some(0) => (above.over(&self.numerator)?, None),
            Some(_) => (above, Some(self.numerator)),
        };
        Ok(Self { shift: -self.shift, numerator, denominator })
    }
}

/// Arithmetic on values that checks the size of each result before it is computed.
#[derive(Default)]
pub(super) struct Expansion {
    /// The machine words of all results so far. Bounding their sum bounds time as well as memory.
    words: u64,
}

impl Expansion {
    /// Pays for `new_terms` of a polynomial of this `degree`, with coefficients of so many `bits`.
    fn admit<K: Field>(&mut self, degree: u64, new_terms: u64, bits: f64) -> Result<()> {
        check_limit(Limit::Degree, degree)?;
        u32::try_from(degree).map_err(|_| Error::Overflow)?;
        let each = (size_of::<K>().div_ceil(8) as u64).saturating_add((bits / 64.0) as u64);
        self.words = self.words.saturating_add(new_terms.saturating_mul(each));
        check_limit(Limit::DenseEntries, self.words)
    }

    fn times<K: Field>(&mut self, a: &Poly<K>, b: &Poly<K>) -> Result<Poly<K>> {
        checkpoint("expanding an expression", 0, 1)?;
        let degree = degree(a) + degree(b);
        self.admit::<K>(degree, degree + 1, growth(a) + growth(b))?;
        a.try_mul(b)
    }

    fn times_optional<K: Field>(&mut self, a: Poly<K>, b: Option<&Poly<K>>) -> Result<Poly<K>> {
        b.map_or(Ok(None), |b| self.times(&a, b).map(Some)).map(|product| product.unwrap_or(a))
    }

    fn shift_up<K: Field>(&mut self, f: &mut Poly<K>, shift: u64) -> Result<()> {
        self.admit::<K>(degree(f).saturating_add(shift), shift, 0.0)?;
        f.shift_up(shift as usize);
        Ok(())
    }

    /// Refuses a power of x that is above the limit, even if it would cancel later.
    fn checked_shift(shift: i128) -> Result<i64> {
        check_limit(Limit::Degree, shift.unsigned_abs().try_into().unwrap_or(u64::MAX))?;
        i32::try_from(shift).map(i64::from).map_err(|_| Error::Overflow)
    }

    pub fn product<K: Field>(&mut self, a: Value<K>, b: Value<K>) -> Result<Value<K>> {
        let denominator = match a.denominator {
            Some(below) => Some(self.times_optional(below, b.denominator.as_ref())?),
            None => b.denominator,
        };
        let shift = Self::checked_shift((a.shift + b.shift).into())?;
        Ok(Value { shift, numerator: self.times(&a.numerator, &b.numerator)?, denominator })
    }

    pub fn sum<K: Field>(&mut self, mut a: Value<K>, mut b: Value<K>) -> Result<Value<K>> {
        if a.denominator != b.denominator {
            a.numerator = self.times_optional(a.numerator, b.denominator.as_ref())?;
            b.numerator = self.times_optional(b.numerator, a.denominator.as_ref())?;
            a.denominator = match a.denominator {
                Some(below) => Some(self.times_optional(below, b.denominator.as_ref())?),
                None => b.denominator,
            };
        }
        // Going down to x^0 at once leaves room for all later terms of a polynomial.
        let shift = a.shift.min(b.shift).min(0);
        self.shift_up(&mut a.numerator, a.shift.abs_diff(shift))?;
        let offset = b.shift.abs_diff(shift);
        let top = degree(&b.numerator) + offset;
        self.admit::<K>(top, top.saturating_sub(degree(&a.numerator)), 0.0)?;
        let minus_one = K::from_integer(-1, &a.numerator.context());
        a.numerator.sub_shifted(&minus_one, offset as usize, &b.numerator)?;
        Ok(Value { shift, ..a })
    }

    pub fn power<K: Field>(&mut self, base: Value<K>, exponent: &BigUint) -> Result<Value<K>> {
        let times = u64::try_from(exponent).unwrap_or(u64::MAX);
        let shift = Self::checked_shift(i128::from(base.shift) * i128::from(times))?;
        let mut raise = |f: Poly<K>| {
            if f == Poly::one_in(&f.context()) {
                return Ok(f);
            }
            let (degree, bits) = (degree(&f).saturating_mul(times), growth(&f) * times as f64);
            if degree == 0 && K::pidlin_field().order(&f.context()).is_none() {
                check_limit(Limit::Degree, times)?;
            }
            self.admit::<K>(degree, degree.saturating_add(1), bits)?;
            // A power may be as long as a number written with an exponent: 10ⁿ has below 4n bits.
            check_limit(Limit::DecimalExponent, (bits / 4.0) as u64)?;
            if degree > 0
                && let Some(power) = K::pidlin_field().power(f.coefficients(), times as u32)?
            {
                return Ok(Poly::from_parts(f.context(), power));
            }
            f.power_with(exponent, Ok)
        };
        let numerator = raise(base.numerator)?;
        Ok(Value { shift, numerator, denominator: base.denominator.map(raise).transpose()? })
    }

    /// The numerator in lowest terms, and the monic denominator unless that is one.
    pub fn finish<K: Field>(&mut self, value: Value<K>) -> Result<(Poly<K>, Option<Poly<K>>)> {
        let Value { shift, mut numerator, denominator } = value;
        self.shift_up(&mut numerator, shift.max(0).unsigned_abs())?;
        if shift >= 0 && denominator.is_none() {
            return Ok((numerator, None));
        }
        let mut denominator = denominator.unwrap_or_else(|| Poly::one_in(&numerator.context()));
        self.shift_up(&mut denominator, shift.min(0).unsigned_abs())?;
        let common = numerator.try_gcd(&denominator)?.over(&denominator.normal_unit())?;
        let denominator = Some(denominator.over(&common)?).filter(|below| !below.is_unit());
        Ok((numerator.over(&common)?, denominator))
    }
}

fn degree<K: Field>(f: &Poly<K>) -> u64 {
    f.degree().unwrap_or(0) as u64
}

fn growth<K: Field>(f: &Poly<K>) -> f64 {
    K::pidlin_field().growth(f.coefficients())
}
