//! The field Q.
//!
//! The operators of `BigRational` cancel by a binary gcd, which is slow on long numbers. These
//! methods use Lehmer's, and on the smallest operands that will do (Henrici, 1956).

mod integral;

use std::cmp::Ordering;
use std::io;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(crate) use self::integral::make_primitive;
use super::field::euclidean_field;
use super::integer::{decimal::push_integer, lehmer};
use super::{Arithmetic, Bezout, Field, FieldIntrinsics, Intrinsics, Pid};
use crate::error::{Error, Result};
use crate::runtime::control::checkpoint;

/// The fraction in lowest terms. The denominator is not zero.
pub(crate) fn fraction(numerator: BigInt, denominator: &BigInt) -> BigRational {
    if denominator.is_one() || numerator.is_zero() {
        return numerator.into();
    }
    let common = lehmer::gcd(&numerator, denominator);
    coprime(numerator / &common, denominator / &common)
}

/// The fractions in lowest terms over one positive denominator.
///
/// Whatever cancels in any of them divides the gcd of the denominator with the product of the
/// numerators. That is nearly always short, and a product costs much less than a long gcd.
pub(crate) fn fractions(numerators: &[BigInt], denominator: &BigInt) -> Vec<BigRational> {
    let is_plain = |n: &BigInt| n.is_zero() || n == denominator;
    let others = numerators.iter().filter(|n| !is_plain(n));
    let shared =
        gcd(&others.fold(BigInt::one(), |product, n| product * n % denominator), denominator);
    let lowest = |n: &BigInt| {
        let common = if is_plain(n) { denominator.clone() } else { gcd(n, &shared) };
        coprime(n / &common, denominator / &common)
    };
    numerators.iter().map(lowest).collect()
}

/// The least positive common denominator of `values`, and their numerators over it.
pub(crate) fn clear_denominators<'a>(
    values: impl IntoIterator<Item = &'a BigRational> + Clone,
) -> (Vec<BigInt>, BigInt) {
    let mut common = BigInt::one();
    for denominator in values.clone().into_iter().map(BigRational::denom) {
        if !denominator.is_one() && *denominator != common {
            common *= denominator.abs() / gcd(&common, denominator);
        }
    }
    let numerator = |x: &BigRational| match *x.denom() == common {
        true => x.numer().clone(),
        false => &common / x.denom() * x.numer(),
    };
    (values.into_iter().map(numerator).collect(), common)
}

fn coprime(numerator: BigInt, denominator: BigInt) -> BigRational {
    match denominator.is_negative() {
        false => BigRational::new_raw(numerator, denominator),
        true => BigRational::new_raw(-numerator, -denominator),
    }
}

fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_unit() || b.is_unit() { BigInt::one() } else { lehmer::gcd(a, b) }
}

/// a/b ± c/d. Only a factor of gcd(b, d) can cancel.
fn sum(x: &BigRational, y: &BigRational, combine: fn(BigInt, BigInt) -> BigInt) -> BigRational {
    let (a, b, c, d) = (x.numer(), x.denom(), y.numer(), y.denom());
    if b == d {
        return fraction(combine(a.clone(), c.clone()), b);
    }
    let shared = gcd(b, d);
    if shared.is_one() {
        return coprime(combine(a * d, c * b), b * d);
    }
    let b = b / &shared;
    let numerator = combine(a * (d / &shared), c * &b);
    let common = gcd(&numerator, &shared);
    coprime(numerator / &common, b * (d / &common))
}

/// (a/b)·(c/d). Only a with d, and c with b, can cancel.
fn product([a, b]: [&BigInt; 2], [c, d]: [&BigInt; 2]) -> BigRational {
    let (first, second) = (gcd(a, d), gcd(c, b));
    if first.is_one() && second.is_one() {
        return coprime(a * c, b * d);
    }
    coprime((a / &first) * (c / &second), (b / &second) * (d / &first))
}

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

euclidean_field!(BigRational);

impl Field for BigRational {
    fn pidlin_field() -> &'static dyn FieldIntrinsics<Self> {
        &Rationals
    }
}

struct Rationals;

impl Intrinsics<BigRational> for Rationals {
    fn push_text(&self, text: &mut Vec<u8>, x: &BigRational, _: char) -> io::Result<()> {
        push_integer(text, x.numer());
        if !x.denom().is_one() {
            text.push(b'/');
            push_integer(text, x.denom());
        }
        Ok(())
    }

    fn ring_named(&self, name: &str) -> Result<Option<()>> {
        Ok((name == "Q").then_some(()))
    }
}

impl FieldIntrinsics<BigRational> for Rationals {
    fn embed(&self, n: &BigInt, (): &()) -> Result<BigRational> {
        Ok(n.clone().into())
    }

    fn as_rational<'a>(&self, x: &'a BigRational) -> Option<&'a BigRational> {
        Some(x)
    }

    fn compare(&self, x: &BigRational, y: &BigRational) -> Ordering {
        x.cmp(y)
    }

    fn heap_words(&self, x: &BigRational) -> u64 {
        (x.numer().bits() + x.denom().bits()) / 64
    }

    /// Over a common denominator, the sum of the absolute values of a product is at most the
    /// product of those sums.
    fn growth(&self, f: &[BigRational]) -> f64 {
        // At least log₂(n), and zero for one, whose powers do not grow.
        let log = |n: &BigInt| match n.to_u32() {
            Some(..=1) => 0.0,
            Some(n) => f64::from((n - 1).ilog2() + 1),
            None => n.bits() as f64,
        };
        let (numerators, denominator) = clear_denominators(f);
        log(&numerators.iter().map(BigInt::abs).sum()) + log(&denominator)
    }

    /// Multiplies over common denominators, which takes one gcd for each coefficient of the result.
    fn product(&self, a: &[BigRational], b: &[BigRational]) -> Result<Option<Vec<BigRational>>> {
        if a.len().min(b.len()) == 1 {
            return Ok(None);
        }
        let ((a, below_a), (b, below_b)) = (clear_denominators(a), clear_denominators(b));
        over(integral::product(&a, &b)?, &(below_a * below_b)).map(Some)
    }

    fn power(&self, f: &[BigRational], exponent: u32) -> Result<Option<Vec<BigRational>>> {
        let (f, denominator) = clear_denominators(f);
        over(integral::power(&f, exponent)?, &denominator.pow(exponent)).map(Some)
    }

    fn gcd(&self, a: &[BigRational], b: &[BigRational]) -> Result<Option<Vec<BigRational>>> {
        if a.len().min(b.len()) <= 1 {
            return Ok(None);
        }
        let gcd = integral::gcd(clear_denominators(a).0, clear_denominators(b).0)?;
        Ok(gcd.map(|gcd| gcd.into_iter().map(BigRational::from).collect()))
    }
}

/// An integer polynomial divided by a number.
fn over(f: Vec<BigInt>, denominator: &BigInt) -> Result<Vec<BigRational>> {
    let length = f.len();
    let divided = f.into_iter().enumerate().map(|(i, c)| {
        checkpoint("cancelling fractions", i, length).map(|()| fraction(c, denominator))
    });
    divided.collect()
}
