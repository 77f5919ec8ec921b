//! The name and text of Q, and the inner loops of its polynomials.

use std::cmp::Ordering;
use std::io;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::integral;
use super::lowest_terms::{clear_denominators, fraction};
use crate::error::Result;
use crate::ring::integer::decimal::push_integer;
use crate::ring::{FieldIntrinsics, Intrinsics};
use crate::runtime::control::checkpoint;

pub(super) struct Rationals;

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
