//! Making, adding and multiplying fractions in lowest terms.
//!
//! The operators of `BigRational` cancel by a binary gcd, which is slow on long numbers. These
//! functions use Lehmer's, and on the smallest operands that will do (Henrici, 1956).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::ring::Pid;
use crate::ring::integer::lehmer;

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
pub(super) fn sum(
    x: &BigRational,
    y: &BigRational,
    combine: fn(BigInt, BigInt) -> BigInt,
) -> BigRational {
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
pub(super) fn product([a, b]: [&BigInt; 2], [c, d]: [&BigInt; 2]) -> BigRational {
    let (first, second) = (gcd(a, d), gcd(c, b));
    if first.is_one() && second.is_one() {
        return coprime(a * c, b * d);
    }
    coprime((a / &first) * (c / &second), (b / &second) * (d / &first))
}
