//! Polynomials with integer coefficients, from degree 0 upwards, on which those over Q compute.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};

use crate::error::Result;
use crate::ring::Arithmetic;
use crate::ring::integer::lehmer;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Up to this many 32-bit digits, one product or gcd of integers ends soon enough to need no
/// checkpoint.
const PACKED_DIGITS: Cutoff = Cutoff { tuned: 1 << 15, lowered: 24 };

/// From this length of both factors, one product of long integers beats many of short ones.
const KRONECKER: Cutoff = Cutoff { tuned: 8, lowered: 3 };

/// Divides by the gcd of the coefficients.
pub(crate) fn make_primitive(f: &mut [BigInt]) -> Result<()> {
    let content = BigInt::gcd_of(&(), &*f)?;
    if content > BigInt::one() {
        f.iter_mut().for_each(|c| *c /= &content);
    }
    Ok(())
}

/// The product of nonzero polynomials.
pub(super) fn product(a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    let (terms, length) = (a.len().min(b.len()), a.len() + b.len() - 1);
    // A coefficient is a sum of at most `terms` products.
    let width = width_for(bits(a) + bits(b) + u64::from(terms.ilog2()) + 1);
    if KRONECKER <= terms && PACKED_DIGITS >= length.saturating_mul(width) {
        return Ok(unpack(&(pack(a, width) * pack(b, width)), width));
    }
    let mut sums = vec![BigInt::ZERO; length];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        checkpoint("multiplying polynomials", i, a.len())?;
        sums[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    Ok(sums)
}

/// The power g = fⁿ of a nonzero polynomial, by the recurrence of J. C. P. Miller.
///
/// From f·g′ = n·f′·g follows k·f₀·gₖ = Σ ((n + 1)·i − k)·fᵢ·gₖ₋ᵢ, summed over i ≥ 1. So no two long
/// numbers are ever multiplied.
pub(super) fn power(f: &[BigInt], n: u32) -> Result<Vec<BigInt>> {
    let zeros = f.iter().take_while(|c| c.is_zero()).count();
    let f = &f[zeros..];
    let terms = Vec::from_iter(f.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero()));
    let (mut g, degree) = (vec![f[0].pow(n)], (f.len() - 1) * n as usize);
    for k in 1..=degree {
        checkpoint("raising to a power", k, degree)?;
        let term =
            |&(i, c): &(usize, &BigInt)| c * ((i64::from(n) + 1) * i as i64 - k as i64) * &g[k - i];
        let sum: BigInt = terms.iter().take_while(|(i, _)| *i <= k).map(term).sum();
        g.push(sum / (&f[0] * k));
    }
    g.splice(..0, std::iter::repeat_n(BigInt::ZERO, zeros * n as usize));
    Ok(g)
}

/// A gcd of nonzero polynomials, from that of their values at a large ξ (Char, Geddes and Gonnet,
/// 1989), unless those values would be too long.
///
/// Let h be the polynomial whose coefficients are the digits of that gcd, and g its primitive part.
/// If g divides both, then the true gcd is g·k, and k(ξ) divides the content of h, which is at most
/// ξ/2. But the roots of k are roots of a, and so below 1 + |a| ≤ ξ/2 in magnitude (Cauchy). So
/// |k(ξ)| > ξ/2 unless k is constant.
pub(super) fn gcd(mut a: Vec<BigInt>, mut b: Vec<BigInt>) -> Result<Option<Vec<BigInt>>> {
    make_primitive(&mut a)?;
    make_primitive(&mut b)?;
    let mut width = width_for(bits(&a).max(bits(&b)) + 8);
    while PACKED_DIGITS >= a.len().max(b.len()).saturating_mul(width) {
        checkpoint("greatest common divisor", 0, 1)?;
        let (x, y) = (pack(&a, width), pack(&b, width));
        let mut g = unpack(&lehmer::gcd(&x, &y), width);
        make_primitive(&mut g)?;
        let value = pack(&g, width);
        let divides = |f: &[BigInt], at: &BigInt| -> Result<bool> {
            Ok(product(&g, &unpack(&(at / &value), width))? == f)
        };
        if g.len() == 1 || (divides(&a, &x)? && divides(&b, &y)?) {
            return Ok(Some(g));
        }
        width *= 2;
    }
    Ok(None)
}

fn bits(f: &[BigInt]) -> u64 {
    f.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// The digits of a ξ = 2^(32·width) for which numbers of so many `bits` lie below ξ/2.
fn width_for(bits: u64) -> usize {
    (bits / 32 + 1) as usize
}

/// The value at ξ (Kronecker's substitution). No coefficient may be longer than `width`.
fn pack(f: &[BigInt], width: usize) -> BigInt {
    let mut by_sign = [0, 1].map(|_| vec![0; f.len() * width]);
    for (i, c) in f.iter().enumerate() {
        let slots = &mut by_sign[usize::from(c.is_negative())][i * width..];
        slots.iter_mut().zip(c.iter_u32_digits()).for_each(|(slot, digit)| *slot = digit);
    }
    let [positive, negative] = by_sign.map(|digits| BigInt::new(Sign::Plus, digits));
    positive - negative
}

/// The polynomial with this value at ξ whose coefficients are at most ξ/2 in magnitude.
fn unpack(value: &BigInt, width: usize) -> Vec<BigInt> {
    let (base, mut carry) = (BigInt::one() << (32 * width), false);
    let mut f = Vec::from_iter(value.magnitude().to_u32_digits().chunks(width).map(|digits| {
        let c = BigInt::from_slice(Sign::Plus, digits) + u8::from(carry);
        carry = c.bits() >= 32 * width as u64;
        if carry { c - &base } else { c }
    }));
    f.extend(carry.then(BigInt::one));
    if value.is_negative() { f.into_iter().map(|c| -c).collect() } else { f }
}
